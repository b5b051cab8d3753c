"""Formulas through one matrix of a continuum, plainest first. None of them is proved yet."""

from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any, NamedTuple

import sympy

from exactinv._data.problem import Problem
from exactinv._parameters.continuum.cayley import Formulas, TurnedMatrix
from exactinv._parameters.continuum.proof import points
from exactinv._parameters.continuum.rank import independent
from exactinv._parameters.continuum.turns import Table, Turn, turns_of
from exactinv._steps.branches import Continuum
from exactinv._text.printing import to_sympy


class Sample(NamedTuple):
    """An exact matrix that fits, and the continua that the search met on the way to it."""

    matrix: Table
    continua: Sequence[Continuum]


class Proposal(NamedTuple):
    """A SymPy matrix in u1, u2, ..., and where its entries are real and finite."""

    entries: Any
    condition: Any


def proposals(
    problem: Problem, sample: Sample, dimension: int, rational: bool
) -> Iterator[Proposal]:
    """Those with at least so many parameters."""
    steps = {n for met in sample.continua for n in range(met.first, met.last + 1)}
    steps = {n for n in steps if not problem.directions[n - 1]}
    for aligned in (True, False):
        matrix, turns = turns_of(problem, sample.matrix, sorted(steps), rational, aligned)
        entries = _filled(matrix, _turned(problem, matrix, turns))
        if len(entries.free_symbols) >= dimension:
            yield Proposal(entries, sympy.true)


def _turned(problem: Problem, matrix: Table, turns: Sequence[Turn]) -> Formulas:
    """The entries that the turns change, without any tangent that adds no dimension."""
    while True:
        numbers = count(1)
        names = [[f"u{k}" for k in islice(numbers, len(turn.tangents))] for turn in turns]
        formulas = TurnedMatrix(matrix, turns, names, problem.bandwidth).formulas()
        symbols = [sympy.Symbol(name, real=True) for own in names for name in own]
        needed = {u.name for u in independent(formulas.values(), next(points(symbols)))}
        if len(needed) == len(symbols):
            return formulas
        turns = [
            turn._replace(tangents=[t for t, name in zip(turn.tangents, own) if name in needed])
            for turn, own in zip(turns, names)
            if needed.intersection(own)
        ]


def _filled(matrix: Table, formulas: Formulas) -> Any:
    def entry(i: int, j: int) -> Any:
        i, j = sorted((int(i), int(j)))
        return formulas[i, j] if (i, j) in formulas else to_sympy(matrix[i][j])

    return sympy.Matrix(len(matrix), len(matrix), entry)

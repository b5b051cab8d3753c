"""Formulas through one matrix of a continuum, plainest first. None of them is proved yet."""

from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any, NamedTuple

import sympy

from exactinv._data.problem import Problem
from exactinv._parameters.continuum.cayley import Formulas, TurnedMatrix
from exactinv._parameters.continuum.elimination import solved
from exactinv._parameters.continuum.proof import points
from exactinv._parameters.continuum.rank import independent
from exactinv._parameters.continuum.turns import Table, turns_of
from exactinv._steps.branches import Continuum
from exactinv._symbols.conditions import joined
from exactinv._text.printing import to_sympy

_JOINED = 6  # proposals from the equations, for one sample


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
    """The proposals with at least so many parameters."""
    for aligned in (True, False):
        entries = _turned(problem, sample.matrix, sample.continua, 1, rational, aligned)
        if len(entries.free_symbols) >= dimension:
            yield Proposal(entries, sympy.true)
    if all(continuum.is_kept for continuum in sample.continua):
        yield from islice(_joined(problem, sample.matrix, sample.continua, 1, rational), _JOINED)


def _joined(
    problem: Problem, matrix: Table, continua: Sequence[Continuum], first: int, rational: bool
) -> Iterator[Proposal]:
    """Proposals for kept continua, one by one, since none sees how an earlier one has moved.

    The parameters are numbered from ``first``.
    """
    if not continua:
        yield Proposal(_filled(matrix, {}), sympy.true)
        return
    own, following = continua[0], first + continua[0].dimension
    for rest in islice(_joined(problem, matrix, continua[1:], following, rational), 1):
        for formulas, condition in _of_one(problem, matrix, own, first, rational):
            entries = rest.entries.copy()
            for (i, j), entry in formulas.items():
                entries[i, j] = entries[j, i] = entry
            yield Proposal(entries, joined(condition, rest.condition))


def _of_one(
    problem: Problem, matrix: Table, continuum: Continuum, first: int, rational: bool
) -> Iterator[tuple[Formulas, Any]]:
    turned = _turned(problem, matrix, [continuum], first, rational, True)
    if problem.is_nested and len(turned.free_symbols) == continuum.dimension:
        columns = range(continuum.first, continuum.last + 1)
        yield {(i, j): turned[i, j] for j in columns for i in range(j)}, sympy.true
    symbols = [_symbol(f"u{first + k}") for k in range(continuum.dimension)]
    yield from solved(problem, matrix, continuum, symbols, rational)


def _turned(
    problem: Problem,
    sample: Table,
    continua: Sequence[Continuum],
    first: int,
    rational: bool,
    aligned: bool,
) -> Any:
    """The sample after the turns of these steps, without any tangent that adds no dimension."""
    steps = [n for continuum in continua for n in range(continuum.first, continuum.last + 1)]
    free = sorted({n for n in steps if not problem.directions[n - 1]})
    matrix, turns = turns_of(problem, sample, free, rational, aligned)
    while True:
        numbers = count(first)
        names = [[f"u{k}" for k in islice(numbers, len(turn.tangents))] for turn in turns]
        formulas = TurnedMatrix(matrix, turns, names, problem.bandwidth).formulas()
        symbols = [_symbol(name) for own in names for name in own]
        needed = {u.name for u in independent(formulas.values(), next(points(symbols)))}
        if len(needed) == len(symbols):
            return _filled(matrix, formulas)
        turns = [
            turn._replace(tangents=[t for t, name in zip(turn.tangents, own) if name in needed])
            for turn, own in zip(turns, names)
            if needed.intersection(own)
        ]


def _symbol(name: str) -> Any:
    return sympy.Symbol(name, real=True)


def _filled(matrix: Table, formulas: Formulas) -> Any:
    def entry(i: int, j: int) -> Any:
        i, j = sorted((int(i), int(j)))
        return formulas[i, j] if (i, j) in formulas else to_sympy(matrix[i][j])

    return sympy.Matrix(len(matrix), len(matrix), entry)

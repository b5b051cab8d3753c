"""The paper's recursion on eigenvalues that hold symbols."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key
from itertools import pairwise
from typing import Any

import sympy

from exactinv import formulas
from exactinv._data import SpectralData
from exactinv._errors import InputError, NoSolution
from exactinv._inverse.counting import dense_classes
from exactinv._matrix.symbolic import SymbolicMatrix
from exactinv._numbers.printing import to_sympy
from exactinv._steps.interlacing import Level, characters, known_levels
from exactinv._steps.telescope import Arithmetic, Frame, Move, Telescope
from exactinv._symbols.expressions import definedness

MAX_LISTED_ORDER = 7
_SYMPY = Arithmetic(lambda x: x if isinstance(x, sympy.Basic) else to_sympy(x), sympy.sqrt)


def solve_symbolically(data: SpectralData) -> SymbolicMatrix:
    """The matrix for spectra that are listed ascending. Only identical expressions are equal."""
    if data.column_signs is not None:
        raise InputError("spectra with symbols take no column signs")
    if data.order > MAX_LISTED_ORDER:
        raise InputError(
            f"eigenvalues with symbols and signs go up to order {MAX_LISTED_ORDER}: an entry has "
            "up to (N-1)! terms"
        )
    if any(data._directions):
        raise InputError("spectra with symbols take no directions")
    spectra = [sorted(values, key=cmp_to_key(_known_order)) for values in data.spectra]
    matrix = sympy.zeros(data.order)
    frame: Frame = []
    conditions, steps = [], []
    for n, (inner, outer, text) in enumerate(zip([[], *spectra], spectra, ["", *data.signs])):
        values, levels = _levels(n, inner, outer)
        conditions += [low < high for low, high in pairwise(values)]
        steps.append(levels)
        sides = zip(characters(text or "+" * n, levels), known_levels(levels))
        move = Move(levels, [-1 if s == "-" and not level.is_sphere else 1 for s, level in sides])
        later = [value for value, level in zip(values, levels) if level.after]
        telescope = Telescope(frame, move, later, _SYMPY)
        for i, entry in enumerate([*telescope.column(), formulas.diagonal_entry(inner, outer)]):
            matrix[i, n] = matrix[n, i] = entry
        frame = telescope.next_frame()
    assert data._symbolic is not None
    conditions += [data._symbolic.stated, *definedness(sympy.Tuple(*map(tuple, spectra)))]
    vectors = sympy.Matrix([vector for space in frame for vector in space.basis]).T
    unique = dense_classes(data.signs, steps[1:]) == 1
    return SymbolicMatrix(
        matrix.as_immutable(), sympy.And(*conditions), unique, vectors.as_immutable()
    )


def _known_order(first: Any, second: Any) -> int:
    """Where the symbols' assumptions leave the order open, it stays as given."""
    gap = sympy.expand(first - second)
    return -1 if gap.is_negative else 1 if gap.is_positive else 0


def _levels(n: int, inner: Sequence[Any], outer: Sequence[Any]) -> tuple[list[Any], list[Level]]:
    """The distinct values in the order that interlacing demands, and their multiplicities."""
    values, levels = [outer[0]], [Level(0, 1)]
    for k, value in enumerate(x for pair in zip(inner, outer[1:]) for x in pair):
        gap = sympy.expand(value - values[-1])
        if gap.is_real is False:
            raise InputError(f"step {n}: {values[-1]} and {value} must be real")
        if gap.is_negative or any(sympy.expand(value - low).is_zero for low in values[:-1]):
            raise NoSolution(
                f"step {n}: in the order given, the spectra of A({n}) and A({n + 1}) do not "
                f"interlace: {values[-1]} is above {value}",
                n,
            )
        if not gap.is_zero:
            values.append(value)
            levels.append(Level(0, 0))
        levels[-1] = Level(levels[-1].before + 1 - k % 2, levels[-1].after + k % 2)
    return values, levels

"""The paper's recursion on eigenvalues that hold symbols."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from exactinv import formulas
from exactinv._data import SpectralData
from exactinv._errors import InputError, NoSolution
from exactinv._numbers.printing import to_sympy
from exactinv._steps.interlacing import strict_levels
from exactinv._steps.telescope import Arithmetic, Frame, Move, Telescope

_MAX_ORDER = 7
_SYMPY = Arithmetic(lambda x: x if isinstance(x, sympy.Basic) else to_sympy(x), sympy.sqrt)


class SymbolicSolution(NamedTuple):
    matrix: Any
    eigenvectors: Any
    conditions: Any


def solve_symbolically(data: SpectralData) -> SymbolicSolution:
    """The matrix for spectra that are listed ascending and interlace strictly."""
    if data.bandwidth < data.order - 1 or data.column_signs is not None:
        raise InputError("spectra with symbols must be dense and nested, with signs or without")
    if data.order > _MAX_ORDER:
        raise InputError(
            f"spectra with symbols go up to order {_MAX_ORDER}: an entry has up to (N-1)! terms"
        )
    spectra = data._symbolic
    conditions = [_interlacing(n, *pair) for n, pair in enumerate(pairwise(spectra), 1)]
    matrix = sympy.zeros(data.order)
    frame: Frame = []
    for n, (inner, outer, text) in enumerate(zip([(), *spectra], spectra, ["", *data.signs])):
        signs = [-1 if character == "-" else 1 for character in text or "+" * n]
        telescope = Telescope(frame, Move(strict_levels(n), signs), outer, _SYMPY)
        for i, entry in enumerate([*telescope.column(), formulas.diagonal_entry(inner, outer)]):
            matrix[i, n] = matrix[n, i] = entry
        frame = telescope.next_frame()
    vectors = sympy.Matrix([space.basis[0] for space in frame]).T
    return SymbolicSolution(matrix.as_immutable(), vectors.as_immutable(), sympy.And(*conditions))


def _interlacing(n: int, inner: Sequence[Any], outer: Sequence[Any]) -> Any:
    chain = [outer[0], *(value for pair in zip(inner, outer[1:]) for value in pair)]
    conditions = []
    for low, high in pairwise(chain):
        gap = sympy.expand(high - low)
        if gap.is_real is False:
            raise InputError(f"step {n}: {low} and {high} must be real")
        if gap.is_zero:
            raise InputError(
                f"step {n}: {low} is an eigenvalue of both A({n}) and A({n + 1}), but spectra with "
                "symbols must interlace strictly"
            )
        if gap.is_negative:
            raise NoSolution(
                f"step {n}: in the order given, the spectra of A({n}) and A({n + 1}) do not "
                f"interlace: {low} is above {high}",
                n,
            )
        conditions.append(low < high)
    return sympy.And(*conditions)

"""Jacobi matrices from spectra with parameters: Euclid's algorithm over rational functions."""

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from itertools import pairwise
from typing import Any

import sympy

from exactinv._base import progress
from exactinv._base.errors import NoSolution, Undecided
from exactinv._jacobi.tridiagonal import Recurrence, by_size, mirrored
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.roots import real_roots
from exactinv._numbers.tridiagonal import continued_fraction
from exactinv._parameters.step import ParametricSpectrum
from exactinv._parameters.symbolic import SymbolicMatrix
from exactinv._symbols import conditions, work
from exactinv._symbols.cells import is_never_positive, sample_points
from exactinv._symbols.factoring import factored, factors
from exactinv._symbols.functions import RationalFunction
from exactinv._symbols.room import is_impossible
from exactinv._symbols.spectra import ParametricSpectra


def jacobi_with_parameters(spectra: ParametricSpectra, budget: int | None) -> ExactMatrix:
    """A matrix with the spectra identically: the Jacobi matrix wherever its ``conditions`` hold."""
    with work.budgeted(budget):
        return _from_spectra(spectra)


def _from_spectra(spectra: ParametricSpectra) -> ExactMatrix:
    outer, inner = by_size(*map(ParametricSpectrum, spectra.polynomials))
    x, order = spectra.field.x, outer.size
    if inner is None:
        rows = mirrored(*_halves(spectra), x, order, _strict)
    else:
        rows = _strict(outer.polynomial, inner.polynomial, x, order)
    diagonal, squares = [a for a, _ in rows[::-1]], [c for _, c in rows[-2::-1]]
    if is_never_positive(squares):
        raise NoSolution("the spectra interlace strictly for no values of the parameters")
    valid = conditions.joined(spectra.condition, conditions.positive(squares))
    if spectra.stated is not sympy.true and is_impossible(valid):
        raise NoSolution("the spectra interlace strictly for no values that their conditions allow")
    found = jacobi_matrix([*zip(diagonal, [*squares, None])], valid)
    return found if spectra.symbols else found.subs({})


def jacobi_matrix(rows: Recurrence, stated: Any) -> ExactMatrix:
    """The matrix whose rows have these diagonal entries, and these squares to their right.

    ``stated`` is a condition that makes the squares positive.
    """
    matrix = sympy.diag(*(factored(a) for a, _ in rows))
    for k, (_, square) in enumerate(rows[:-1]):
        matrix[k, k + 1] = matrix[k + 1, k] = factored(square.field.radical(square))
    valid = conditions.joined(stated, conditions.real_and_finite([a for a, _ in rows]))
    return SymbolicMatrix(matrix.as_immutable(), valid, True, None)


def recurrence(outer: Any, inner: Any, x: RationalFunction, order: int) -> Recurrence:
    """The rows of the Jacobi matrix, from the last one up to the first square that is zero."""
    rows: Recurrence = []
    for row in continued_fraction(outer, inner, x, order) if order else ():
        progress.report("dividing polynomials", len(rows), order)
        rows.append(row)
        if not row[1]:
            return rows if len(rows) == order else [*rows, row]
    return rows


def _strict(outer: Any, inner: Any, x: RationalFunction, order: int) -> Recurrence:
    rows = recurrence(outer, inner, x, order)
    if not all(square for _, square in rows[:-1]):
        raise NoSolution(
            "whatever the parameters are, the spectra share an eigenvalue or do not interlace, "
            "but those of a Jacobi matrix interlace strictly"
        )
    return rows


def _halves(spectra: ParametricSpectra) -> tuple[RationalFunction, RationalFunction]:
    """The polynomials of every other eigenvalue, from the largest down and from the next.

    Listed eigenvalues are taken as ascending or descending if they can be. Otherwise their order
    is that at the first sample point, where the parameters are positive and ascend by name.
    """
    (polynomial,), (listed,) = spectra.polynomials, spectra.roots
    field = polynomial.field
    if polynomial.distinct() != polynomial:
        raise NoSolution("an eigenvalue is repeated; a Jacobi matrix repeats none")
    pieces = [field.x - y for y in listed] or [
        piece.monic() for piece, _ in factors(polynomial).powers if piece.degree > 0
    ]
    parities = _as_listed(listed) or _at_a_point(pieces)
    even, odd = ([f for f, k in zip(pieces, parities) if k == side] for side in (0, 1))
    return reduce(RationalFunction.__mul__, even, field.one), reduce(
        RationalFunction.__mul__, odd, field.one
    )


def _as_listed(values: Sequence[RationalFunction]) -> list[int] | None:
    if not values:
        return None
    gaps = [high - low for low, high in pairwise(values)]
    for side in (1, -1):
        for point in sample_points(values[0].field.symbols):
            with suppress(ZeroDivisionError):
                if all(gap.value(point) * side > 0 for gap in gaps):
                    return [k % 2 for k in range(len(values))][::-side]
    return None


def _at_a_point(pieces: Sequence[RationalFunction]) -> list[int]:
    order = sum(piece.degree for piece in pieces)
    for point in sample_points(pieces[0].field.symbols):
        with suppress(ZeroDivisionError):
            found = [real_roots(piece.at(point).in_variable(0)) for piece in pieces]
            roots = sorted(((y, k) for k, own in enumerate(found) for y, _ in own), reverse=True)
            if len(roots) == order and all(a[0] != b[0] for a, b in pairwise(roots)):
                sides = {(k, place % 2) for place, (_, k) in enumerate(roots)}
                if len(sides) == len(pieces):
                    return [side for _, side in sorted(sides)]
    raise Undecided(
        "the mirror-symmetric matrix needs the polynomial of every other eigenvalue, and no such "
        "factor was found that is rational in the parameters; let parameters stand for eigenvalues"
    )

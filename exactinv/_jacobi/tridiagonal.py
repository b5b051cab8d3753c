"""Jacobi matrices from two spectra, or mirror-symmetric ones from one, by Euclid's algorithm."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from flint import arb, arb_poly, fmpq

from exactinv._base import progress
from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv._data.rows import Rows
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.entries import BallRows, Entries, Explicit
from exactinv._numbers.algebraic import Number, ball, sign
from exactinv._numbers.balls import Imprecise, working_precision
from exactinv._numbers.polynomial import UNIT, Polynomial, X
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import polynomial_with, rationalised
from exactinv._numbers.terms import allowance
from exactinv._numbers.tridiagonal import continued_fraction
from exactinv._steps.exactness import CLOSED_FORM
from exactinv._steps.interlacing import NotInterlaced, interlace
from exactinv._steps.proposers.recognition import guess_numbers
from exactinv._text.printing import describe

# From the last row up: the diagonal entry, and the square of the entry to its left.
Recurrence = list[tuple[Any, Any]]


def by_size(spectrum: Spectrum, minor: Spectrum | None = None) -> tuple[Spectrum, Spectrum | None]:
    """The spectrum of A(N), then that of A(N-1) if there is one."""
    if minor is None:
        return spectrum, None
    if abs(spectrum.size - minor.size) != 1:
        message = (
            f"the spectra have {spectrum.size} and {minor.size} eigenvalues, but those of A(N) and "
            "A(N-1) differ in size by one"
        )
        if spectrum.size == minor.size:
            message += ". If the second are weights, pass them as weights="
        raise InputError(message)
    return (spectrum, minor) if spectrum.size > minor.size else (minor, spectrum)


def jacobi_entries(outer: Spectrum, inner: Spectrum | None) -> Entries:
    entries = JacobiEntries(outer, inner)
    # A recurrence with positive squares proves the interlacing, without isolating any root.
    if (rows := entries.by_algebra()) is not None:
        explicit = Explicit(rows)
        explicit.spectrum = outer
        return explicit
    _check_strict(outer, inner)
    return entries


def _check_strict(outer: Spectrum, inner: Spectrum | None) -> None:
    n = outer.size - 1
    for value, count in outer.roots:
        if count > 1:
            raise NoSolution(
                f"the eigenvalue {describe(value)} is repeated; a Jacobi matrix repeats none"
            )
    if inner is None:
        return
    try:
        levels = interlace(inner.roots, outer.roots)
    except NotInterlaced as error:
        raise NoSolution(f"step {n}: {error.explain(f'A({n})', f'A({n + 1})')}", n) from None
    for value, level in zip(outer.values, (level for level in levels if level.after)):
        if level.before:
            raise NoSolution(
                f"step {n}: A({n}) and A({n + 1}) share the eigenvalue {describe(value)}, but the "
                "spectra of a Jacobi matrix interlace strictly",
                n,
            )


def _recurrence(outer: Any, inner: Any, x: Any, order: int) -> Recurrence:
    """The rows, by Euclid's algorithm. Raises Imprecise at a square that is not proved positive."""
    rows: Recurrence = []
    for diagonal, square in continued_fraction(outer, inner, x, order) if order else ():
        progress.report("dividing polynomials", len(rows), order)
        rows.append((diagonal, square))
        if len(rows) < order and not square > 0:
            raise Imprecise
    return rows


def mirrored(
    even: Any, odd: Any, x: Any, order: int, recur: Callable[..., Recurrence] = _recurrence
) -> Recurrence:
    """The mirror-symmetric matrix, from the polynomials of its even and its odd eigenvectors.

    Each is that of the upper half of the matrix with its last row changed.
    """
    half = order // 2
    if order % 2:
        (centre, square), *upper = recur(even, odd, x, half + 1)
        diagonals = [centre, *(a for a, _ in upper)]
        squares = [square / 2, *(c for _, c in upper)][:-1]
        return list(zip([*diagonals[:0:-1], *diagonals], [*squares[::-1], *squares, square * 0]))
    difference = (odd - even).truncate(half)
    coupling = difference[half - 1] / 2
    upper = recur(even + difference * fmpq(1, 2), difference * (1 / (2 * coupling)), x, half)
    diagonals, squares = [a for a, _ in upper], [c for _, c in upper][:-1]
    middle = [*squares[::-1], coupling * coupling, *squares, coupling * 0]
    return list(zip([*diagonals[::-1], *diagonals], middle))


def three_diagonals(diagonal: Sequence[Any], beside: Iterable[Any]) -> list[dict[int, Any]]:
    rows = [{i: value} for i, value in enumerate(diagonal)]
    for i, value in enumerate(beside):
        rows[i][i + 1] = rows[i + 1][i] = value
    return rows


class JacobiEntries(Entries):
    """The Jacobi matrix with these spectra; without ``inner``, the mirror-symmetric one."""

    def __init__(self, outer: Spectrum, inner: Spectrum | None) -> None:
        self.outer, self.inner, self.spectrum = outer, inner, outer
        self.order, self.bandwidth = outer.size, min(1, outer.size - 1)

    def __reduce__(self) -> tuple[Any, ...]:
        return JacobiEntries, (self.outer, self.inner)

    def _halves(self) -> tuple[list[Number], list[Number]]:
        descending = self.outer.values[::-1]
        return descending[::2], descending[1::2]

    def _ball_recurrence(self) -> Recurrence:
        def polynomial(values: list[Number]) -> arb_poly:
            return arb_poly.from_roots([ball(value) for value in values])

        x = arb_poly([0, 1])
        if self.inner is None:
            even, odd = map(polynomial, self._halves())
            return mirrored(even, odd, x, self.order)
        return _recurrence(
            polynomial(self.outer.values), polynomial(self.inner.values), x, self.order
        )

    def enclose(self) -> BallRows:
        rows = self._ball_recurrence()[::-1]
        return three_diagonals([a for a, _ in rows], (c.sqrt() for _, c in rows[1:]))

    def by_algebra(self) -> Rows | None:
        with (
            suppress(Undecided, Imprecise),
            allowance(CLOSED_FORM.products // 4 + 100 * self.order**2),
        ):
            if self.inner is not None:
                return _rows(
                    _recurrence(self.outer.polynomial, self.inner.polynomial, X, self.order)
                )
            _check_strict(self.outer, None)
            # Half of a set of conjugates gives a form far longer than recognition does.
            if all(isinstance(x, fmpq) or x.is_surd for x in self.outer.values):
                even, odd = (polynomial_with([(x, 1) for x in half]) for half in self._halves())
                return _rows(mirrored(even, odd, X, self.order))
        return None

    def find_exact(self) -> Rows | None:
        with suppress(Undecided), allowance(CLOSED_FORM.products):
            outer = self.outer.polynomial
            for bits, dimension in CLOSED_FORM.rounds(outer, 2 * self.order):
                with working_precision(bits), suppress(Imprecise):
                    balls: list[arb] = [x for row in self._ball_recurrence() for x in row]
                    guess = guess_numbers(balls, list(outer.parts), dimension)
                    if guess and self._has(rows := list(zip(guess[::2], guess[1::2]))):
                        return _rows(rows)
        return None

    def _has(self, rows: Recurrence) -> bool:
        """Whether this is the matrix: only one has these spectra and positive squares."""
        before, polynomial = last_polynomials(rows)
        diagonals, squares = [a for a, _ in rows], [c for _, c in rows[:-1]]
        if polynomial != self.outer.polynomial or not all(sign(c) > 0 for c in squares):
            return False
        if self.inner is None:
            return diagonals == diagonals[::-1] and squares == squares[::-1]
        return before == self.inner.polynomial

    def is_defined_by(self, other: Entries) -> bool:
        return isinstance(other, JacobiEntries) and (self.outer, self.inner) == (
            other.outer,
            other.inner,
        )


def _rows(recurrence: Recurrence) -> Rows:
    rows = recurrence[::-1]
    return jacobi_rows([a for a, _ in rows], [c for _, c in rows[1:]])


def jacobi_rows(diagonal: Sequence[Number], squares: Sequence[Number]) -> Rows:
    band = three_diagonals([rationalised(a) for a in diagonal], map(sqrt, squares))
    return [{j: value for j, value in row.items() if value} for row in band]


def last_polynomials(recurrence: Recurrence) -> tuple[Polynomial, Polynomial]:
    """The characteristic polynomials without and with the row that is listed first."""
    before, polynomial = Polynomial(), UNIT
    for diagonal, square in reversed(recurrence):
        before, polynomial = polynomial, (X - diagonal) * polynomial - before * square
    return before, polynomial

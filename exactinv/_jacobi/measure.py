"""The Jacobi matrix of a measure: the continued fraction of the series of its moments.

The exact entry of row k has about k^2 times the digits of the data. So digits come from the same
algorithm in balls, and exact entries are expanded only when they are asked for.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from flint import arb, arb_poly, ctx, fmpq_poly

from exactinv._base import progress
from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._data.rows import Rows
from exactinv._jacobi.tridiagonal import Recurrence, jacobi_rows, three_diagonals
from exactinv._matrix.entries import BallRows, Entries
from exactinv._numbers.algebraic import ZERO, Number, terms_of
from exactinv._numbers.balls import MAX_BITS, working_precision
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import rationalised
from exactinv._numbers.terms import allowance, height
from exactinv._numbers.tridiagonal import series_fraction

PRINTABLE = 7_000  # bits; Python prints no integer of twice as many, as under a square root
PRODUCTS = 100_000  # for exact entries; beyond it they are enclosed
_GUARD = 64


def bits_of(row: tuple[Number, Number]) -> int:
    return max(height(terms_of(x)) for x in row)


def exact_fraction(top: Polynomial, bottom: Polynomial, terms: int) -> Iterator[tuple[Number, Any]]:
    """The continued fraction of top / bottom, for exact series."""
    if top.rational is not None and bottom.rational is not None:
        return series_fraction(top.rational, bottom.rational, terms, fmpq_poly.right_shift)
    return series_fraction(top, bottom, terms, lambda series, count: series.shifted(-count))


def ball_fraction(top: arb_poly, bottom: arb_poly, terms: int, bits: int) -> Recurrence:
    """The continued fraction in balls, until a square is not positive with ``bits`` good bits."""
    rows: Recurrence = []
    with working_precision(ctx.prec):
        for diagonal, rest in series_fraction(top, bottom, terms, arb_poly.right_shift):
            progress.report("enclosing the recurrence", len(rows), terms // 2)
            rows.append((diagonal, square := rest[0]))
            if not square > 0 or square.rel_accuracy_bits() < bits:
                break
            # Every row loses bits, and carrying those along would take most of the time.
            ctx.prec = min(ctx.prec, square.rel_accuracy_bits() + 4 * _GUARD)
    return rows


def next_precision(spent: int, reached: int, order: int, bits: int) -> int:
    """The bits to try after ``spent`` bits lasted for ``reached`` rows.

    Losses are often in proportion to the rows.
    """
    if spent > MAX_BITS:
        raise Undecided(f"the recurrence loses more than {spent:,} bits, which is the limit")
    loss = (spent - bits) * (9 * order) // (8 * reached)
    # A few rows tell little, and a trial of an eighth of them costs next to nothing.
    return bits + _GUARD + (loss // 8 if 16 * reached < order else loss)


class MeasureEntries(Entries):
    """Entries whose squares beside the diagonal are known to be positive."""

    is_graded = True

    def __init__(self, order: int) -> None:
        self.order, self.bandwidth = order, min(1, order - 1)

    @abstractmethod
    def _series(self, terms: int) -> tuple[Polynomial, Polynomial]:
        """Two series that start with 1. To so many terms, their quotient is sum(m_k t^k) / m_0."""

    @abstractmethod
    def _ball_rows(self, bits: int) -> Recurrence:
        """The output of ``ball_fraction`` at the working precision."""

    @abstractmethod
    def _is_affordable(self, row: int, bits: int) -> bool:
        """Whether to go on to the last row, if the entries of this one have so many bits."""

    def _expanded(self, goes_on: Callable[[int, int], bool]) -> Recurrence:
        """Exact rows, as far as they are printable or ``goes_on`` accepts their length."""
        rows: Recurrence = []
        with suppress(Undecided), allowance(PRODUCTS + 100 * self.order):
            # The first rows need only the first terms, and tell how long the others will be.
            while len(rows) < self.order:
                terms = 2 * min(self.order, 8 * len(rows) or 8)
                for k, (a, rest) in enumerate(exact_fraction(*self._series(terms), terms)):
                    progress.report("expanding the recurrence", k, self.order)
                    row = rationalised(a), rationalised(rest[0])
                    if bits_of(row) > PRINTABLE and not goes_on(k + 1, bits_of(row)):
                        return rows[:k]
                    rows[k : k + 1] = [row]
        return rows

    @cached_property
    def _printable(self) -> Recurrence:
        return self._expanded(lambda row, bits: False)

    @cached_property
    def _recurrence(self) -> Recurrence:
        if len(self._printable) == self.order:
            return self._printable
        return self._expanded(self._is_affordable)

    def find_exact(self) -> Rows | None:
        if len(rows := self._recurrence) < self.order:
            return None
        return jacobi_rows([a for a, _ in rows], [c for _, c in rows[:-1]])

    @cached_property
    def closed_form(self) -> Rows | None:
        return super().closed_form if len(self._printable) == self.order else None

    def known_entry(self, i: int, j: int) -> Number | None:
        if abs(i - j) > 1:
            return ZERO
        rows = self._printable if max(i, j) < len(self._printable) else self._recurrence
        if max(i, j) >= len(rows):
            return None
        diagonal, square = rows[min(i, j)]
        entry: Number = diagonal if i == j else sqrt(square)
        return entry

    def _balls(self) -> Recurrence:
        """The recurrence in balls, each square at about the working precision, however small."""
        bits = ctx.prec
        spent = bits + 4 * _GUARD
        while True:
            with working_precision(spent):
                rows = self._ball_rows(bits)
            if len(rows) == self.order:
                return rows
            spent = next_precision(spent, len(rows), self.order, bits)

    def enclose(self) -> BallRows:
        rows = self._balls()
        beside: Iterator[arb] = (c.sqrt() for _, c in rows[:-1])
        return three_diagonals([a for a, _ in rows], beside)

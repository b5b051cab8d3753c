"""Jacobi matrices from moments, or the proof that no measure has them.

After a squared off-diagonal entry that is zero, the rest of the series must vanish.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from flint import arb_poly

from exactinv._base import limits, progress
from exactinv._base.cached import cached_property
from exactinv._base.errors import NoSolution, Undecided, warn
from exactinv._data.fields import counted
from exactinv._data.spectrum import Spectrum
from exactinv._jacobi.measure import (
    PRINTABLE,
    PRODUCTS,
    MeasureEntries,
    ball_fraction,
    bits_of,
    exact_fraction,
    next_precision,
)
from exactinv._jacobi.tridiagonal import Recurrence, last_polynomials
from exactinv._matrix.entries import Entries
from exactinv._numbers.algebraic import ZERO, Number, ball, sign
from exactinv._numbers.balls import working_precision
from exactinv._numbers.polynomial import UNIT, Polynomial
from exactinv._numbers.roots import rationalised
from exactinv._numbers.terms import allowance
from exactinv._text.printing import describe

_ATTEMPTS = 5  # in balls, before a square is suspected of being zero


def from_moments(moments: Sequence[Number]) -> Entries:
    """The Jacobi matrix, with a warning if some moments are not needed. Raises NoSolution.

    A measure exists exactly when the squares beside the diagonal are all positive, or are so up
    to one that is zero, after which the moments follow from the earlier ones.
    """
    if sign(moments[0]) <= 0:
        raise no_mass(describe(moments[0]))
    rows = None
    with suppress(Undecided), allowance(PRODUCTS):
        rows = _checked_rows(moments, PRINTABLE)
    if rows is None and not _is_positive_in_balls(moments):
        with allowance(40 * PRODUCTS):
            rows = _checked_rows(moments, None)
    order = len(moments) // 2 if rows is None else len(rows)
    warn_of_unused(len(moments), order)
    return MomentEntries(tuple(moments[: 2 * order]), rows)


def _checked_rows(moments: Sequence[Number], limit: int | None) -> Recurrence | None:
    """The exact rows; None once an entry has more bits than the limit."""
    rows: Recurrence = []
    for diagonal, rest in exact_fraction(_scaled(moments), UNIT, len(moments)):
        progress.report("expanding the recurrence", len(rows), len(moments) // 2)
        rows.append((rationalised(diagonal), square := rationalised(rest[0])))
        if not rest:
            break
        if sign(square) < 0:
            raise too_small(len(rows))
        if sign(square) == 0:
            raise beyond_points(len(rows), next(k for k in range(len(moments)) if rest[k]))
        if limit is not None and bits_of(rows[-1]) > limit:
            return None
    return rows


def _is_positive_in_balls(moments: Sequence[Number]) -> bool:
    """Whether balls prove every square positive. Raises NoSolution at a negative one."""
    squares, spent = (len(moments) - 1) // 2, 512
    for _ in range(_ATTEMPTS):
        with working_precision(spent):
            rows = _ball_rows(moments, 1)
        for k, (_, square) in enumerate(rows[:squares], 1):
            if square < 0:
                raise too_small(k)
        if len(rows) >= squares and all(square > 0 for _, square in rows[:squares]):
            return True
        spent = max(2 * spent, next_precision(spent, len(rows), len(moments) // 2, 1))
    return False


def _scaled(moments: Sequence[Number]) -> Polynomial:
    return Polynomial(moments) * (1 / moments[0])


def _ball_rows(moments: Sequence[Number], bits: int) -> Recurrence:
    series = arb_poly([ball(m) for m in moments]) * (1 / ball(moments[0]))
    return ball_fraction(series, arb_poly([1]), len(moments), bits)


def no_mass(mass: str) -> NoSolution:
    return NoSolution(f"m_0 is {mass}, but the total weight of a measure is positive")


def too_small(order: int) -> NoSolution:
    return NoSolution(
        f"no measure has these moments: m_{2 * order} is too small for those before it, as the "
        f"Hankel determinant of m_0, ..., m_{2 * order} is negative. The first {2 * order} "
        f"moments give a matrix of order {order}"
    )


def beyond_points(order: int, later: int) -> NoSolution:
    return NoSolution(
        f"no measure has these moments: m_0, ..., m_{2 * order} belong only to one of "
        f"{counted(order, 'point')}, which has another m_{2 * order + later}"
    )


def warn_of_unused(count: int, order: int) -> None:
    if order < count // 2:
        warn(
            f"these are the moments of a measure of only {counted(order, 'point')}, so the matrix "
            f"has order {order:,} rather than {count // 2:,}"
        )
    elif count % 2:
        warn(
            f"the last moment, m_{count - 1}, is not used: order {order:,} takes {2 * order:,} "
            f"moments, and order {order + 1:,} would take one more"
        )


class MomentEntries(MeasureEntries):
    """The Jacobi matrix of 2N moments, which belong to a measure of N points or more."""

    def __init__(self, moments: tuple[Number, ...], rows: Recurrence | None = None) -> None:
        super().__init__(len(moments) // 2)
        self.moments = moments
        if rows is not None:
            self._recurrence = rows = [*rows[:-1], (rows[-1][0], ZERO)]
            if all(bits_of(row) <= PRINTABLE for row in rows):
                self._printable = rows

    def __reduce__(self) -> tuple[Any, ...]:
        return MomentEntries, (self.moments,)

    @cached_property
    def spectrum(self) -> Spectrum | None:
        """Long entries give a polynomial that costs far more than balls do."""
        if len(self._printable) < self.order:
            return None
        return Spectrum(last_polynomials(self._printable)[1])

    def _series(self, terms: int) -> tuple[Polynomial, Polynomial]:
        return _scaled(self.moments[:terms]), UNIT

    def _ball_rows(self, bits: int) -> Recurrence:
        return _ball_rows(self.moments, bits)

    def _is_affordable(self, row: int, bits: int) -> bool:
        return limits.digits_of(bits) <= limits.MAX_DIGITS

    def is_defined_by(self, other: Entries) -> bool:
        return isinstance(other, MomentEntries) and all(
            m * other.moments[0] == n * self.moments[0] for m, n in zip(self.moments, other.moments)
        )

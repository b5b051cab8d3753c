"""Entries that come from rounded data: their uncertainty, and the digits that it leaves them."""

import math
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import Any

from flint import fmpq

from exactinv._data.rows import Rows
from exactinv._matrix.entries import Explicit
from exactinv._numbers.algebraic import ZERO, Number
from exactinv._text.printing import decimal_exponent, round_to_places, terminating_decimal, to_text

# The rows of a symmetric band. A tolerance may lie beyond the range of doubles.
Uncertainty = list[dict[int, Decimal]]
ESTIMATES = Context(prec=3, Emax=MAX_EMAX, Emin=MIN_EMIN, traps=[])


class UncertainEntries(Explicit):
    """Exact entries, each with the ``sizes`` by which the data let it move.

    If they are ``is_shortened``, people are shown only the digits that this leaves.
    """

    def __init__(self, rows: Rows, sizes: Uncertainty | None, is_shortened: bool) -> None:
        super().__init__(rows)
        self.sizes, self.is_shortened = sizes, is_shortened

    def __reduce__(self) -> tuple[Any, ...]:
        return UncertainEntries, (self.rows, self.sizes, self.is_shortened)

    def uncertainty(self) -> list[dict[int, float]] | None:
        if self.sizes is None:
            return None
        # Sizes that are too small for a double are raised, since 0 would claim an exact entry.
        return [{j: max(float(x), math.ulp(0)) for j, x in row.items()} for row in self.sizes]

    def supported_decimals(self) -> list[dict[int, str]] | None:
        if self.sizes is None or not self.is_shortened:
            return None
        return _supported_decimals(self.rows, self.sizes)


class Decimals(UncertainEntries):
    """Entries that are exact as they stand, but only stand for the numbers behind the data."""

    closed_form = None

    def __init__(self, rows: Rows, sizes: Uncertainty | None = None) -> None:
        super().__init__(rows, sizes, True)

    def __reduce__(self) -> tuple[Any, ...]:
        return Decimals, (self.rows, self.sizes)

    def known_entry(self, i: int, j: int) -> Number:
        return self.rows[i].get(j, ZERO)

    def fixed_decimals(self) -> list[dict[int, str]]:
        return [{j: _in_full(x) for j, x in row.items()} for row in self.rows]


def _in_full(value: Number) -> str:
    text = terminating_decimal(value) if isinstance(value, fmpq) else None
    assert text is not None
    return text


def _supported_decimals(rows: Rows, uncertainty: Uncertainty) -> list[dict[int, str]]:
    """The entries, each cut so that its last digit is uncertain by less than five.

    An entry of which nothing is known is rounded at the first digit of the largest entry.
    """
    fractions = (x for row in rows for x in row.values() if isinstance(x, fmpq))
    coarsest = decimal_exponent(max(map(abs, fractions), default=fmpq(0)) or fmpq(1))

    def text(i: int, j: int) -> str:
        value, size = rows[i][j], uncertainty[i].get(j)
        if size is None or not isinstance(value, fmpq):
            return to_text(value)
        if size.is_infinite():
            return _down_to(value, coarsest)
        return _down_to(value, min(coarsest, ESTIMATES.multiply(size, 2).adjusted()))

    return [{j: text(i, j) for j in row} for i, row in enumerate(rows)]


def _down_to(value: fmpq, exponent: int) -> str:
    """The value with the digits down to that of 10^exponent: no more, and no fewer.

    >>> [_down_to(fmpq(4398, 10), exponent) for exponent in (-2, 0, 1, 2)]
    ['439.80', '440', '4.4e2', '4e2']
    """
    if exponent > 0:
        whole = (value / fmpq(10) ** exponent + fmpq(1, 2)).floor()
        length = len(str(abs(whole))) - 1
        return f"{_down_to(fmpq(whole, 10**length), -length)}e{exponent + length}"
    mantissa, mark, power = round_to_places(value, -exponent).partition("e")
    units, _, fraction = mantissa.partition(".")
    if (length := int(power or 0) - exponent) > 0:
        mantissa = f"{units}.{fraction.ljust(length, '0')}"
    return mantissa + mark + power

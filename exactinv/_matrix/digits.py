"""The entries of a matrix to so many digits: as fractions, as text, in mpmath and in doubles."""

import math
from typing import Any

from flint import fmpq

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._base.limits import to_count
from exactinv._matrix.entries import Entries, Explicit
from exactinv._numbers.algebraic import accurate_ball
from exactinv._numbers.balls import may_vanish, midpoint
from exactinv._text.printing import decimal_exponent, round_to_places, to_decimal

DEFAULT_DIGITS = 30


def _bits(digits: int) -> int:
    digits = to_count(digits, "digits", 1)
    limits.check("the number of digits", digits, limits.MAX_DECIMALS)
    return math.ceil(digits * math.log2(10))


def approximations(entries: Entries, bits: int) -> list[dict[int, fmpq]]:
    """Fractions within 2^-bits of the largest entry; of each entry itself, if it is explicit."""
    if isinstance(entries, Explicit):
        return [
            {j: x if isinstance(x, fmpq) else midpoint(accurate_ball(x, bits)) for j, x in row}
            for row in map(dict.items, entries.rows)
        ]
    rows = entries.precise(bits + 32)
    return [{j: midpoint(x) for j, x in row.items() if not may_vanish(x)} for row in rows]


def decimals(entries: Entries, digits: int) -> list[dict[int, str]]:
    """Decimals within 10^-digits times the largest entry, and so the largest |eigenvalue|."""
    if digits >= DEFAULT_DIGITS and (fixed := entries.fixed_decimals()) is not None:
        return fixed
    rows = approximations(entries, _bits(digits) + 32)
    if isinstance(entries, Explicit) or entries.is_graded:
        return [{j: to_decimal(x, digits + 1) for j, x in row.items()} for row in rows]
    largest = max((abs(x) for row in rows for x in row.values()), default=fmpq(1))
    places = digits - decimal_exponent(largest)
    return [{j: round_to_places(x, places) for j, x in row.items()} for row in rows]


def mpmath_matrix(entries: Entries, digits: int) -> Any:
    import mpmath

    bits = _bits(digits) + 16
    matrix = mpmath.matrix(entries.order)
    for i, row in enumerate(approximations(entries, bits)):
        for j, x in row.items():
            value = mpmath.libmp.from_rational(int(x.p), int(x.q), bits, "n")
            matrix[i, j] = mpmath.mp.make_mpf(value)
    return matrix


def zeros(order: int) -> Any:
    """A square NumPy array, if it fits."""
    import numpy

    limits.check("the order of a dense array", order, 5 * limits.MAX_DEGREE)
    return numpy.zeros((order, order))


def numpy_array(entries: Entries) -> Any:
    array = zeros(entries.order)
    for i, row in enumerate(approximations(entries, 96)):
        for j, x in row.items():
            try:
                array[i, j] = int(x.p) / int(x.q)
            except OverflowError:
                raise InputError(
                    f"entry ({i + 1}, {j + 1}) is too large for a double; use to_mpmath"
                ) from None
    return array

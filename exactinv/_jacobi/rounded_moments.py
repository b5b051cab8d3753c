"""Moments that are written as decimals, and the row from which their rounding spoils the matrix.

They are still taken as exact. This is an estimate to first order, and only leads to a warning.
"""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from flint import arb, arb_poly, fmpq

from exactinv._base import limits
from exactinv._base.errors import NoSolution, RoundingWarning, each, warn
from exactinv._base.limits import digits_of
from exactinv._data.spectrum import Spectrum
from exactinv._jacobi.decimals import written_place
from exactinv._jacobi.moments import from_moments
from exactinv._matrix.advice import suggested_tolerance
from exactinv._matrix.entries import NIL, Entries
from exactinv._numbers.algebraic import ZERO, Number, ball
from exactinv._numbers.balls import midpoint, working_precision
from exactinv._text.convert import is_from, to_number
from exactinv._text.printing import decimal_exponent, to_decimal

_FEWEST_DIGITS = 3  # shorter decimals are taken as meant
_HALVINGS = 2**10  # a denominator that divides this is no accident of rounding
_FULL_BITS = 50  # unless the number is so long that a double holds no finer one
_DOUBLE = fmpq(1, 2**53)
_BITS = 128
# A row is spoilt once it has lost three digits and keeps fewer than four, or keeps hardly any.
_LOSS, _FINE, _COARSE = 1000, fmpq(1, 10**4), fmpq(1, 20)


class _Rounded(NamedTuple):
    """A moment, with the exponents of ten of its first and its last digit."""

    value: fmpq
    first: int
    last: int


def _rounded(given: Any, value: Number) -> _Rounded | None:
    """The moment with its digits, if it looks rounded.

    None for an integer, a fraction, an expression, or a float such as 24.0 or 0.375.
    """
    if not isinstance(value, fmpq) or value == 0:
        return None
    first = decimal_exponent(value)
    if isinstance(given, float | Decimal | str) or is_from(given, "numpy", "floating"):
        last = written_place(str(given))
    elif hasattr(given, "_mpf_"):  # a binary float of any length
        last = first + 1 - digits_of(int(given._mpf_[1]).bit_length())
    else:
        return None
    is_short = _HALVINGS % value.q == 0 and value.p.bit_length() < _FULL_BITS
    if last is None or (last <= 0 and is_short):
        return None
    return _Rounded(value, first, last)


def _is_a_double(value: fmpq, error: fmpq) -> bool:
    nearest = float(to_decimal(value, 25))
    return math.isfinite(nearest) and abs(fmpq(*nearest.as_integer_ratio()) - value) <= error


def _errors(rounded: dict[int, _Rounded]) -> dict[int, fmpq]:
    """Half a unit in the last place, of a list with a fixed number of digits or of places.

    The longest moment tells that number, as 0.2 among doubles is not known to one digit only.
    """
    digits = max((x.first + 1 - x.last for x in rounded.values()), default=0)
    if digits < _FEWEST_DIGITS:
        return {}
    finest = min(x.last for x in rounded.values())
    errors = {k: fmpq(10) ** max(finest, x.first + 1 - digits) / 2 for k, x in rounded.items()}
    # Doubles are often printed with more digits than they have.
    if digits <= 17 or all(_is_a_double(x.value, errors[k]) for k, x in rounded.items()):
        return {k: max(errors[k], abs(x.value) * _DOUBLE) for k, x in rounded.items()}
    return errors


def _moves(rows: Sequence[dict[int, arb]], errors: Sequence[arb]) -> Iterator[tuple[arb, arb]]:
    """How far the diagonal entry of each row can move, and the entry to its left.

    With the orthonormal polynomials p, and L(x^k) the change of m_k / m_0, the entry b_n left of
    a_n moves by b_n L(p_n^2 - p_(n-1)^2) / 2, and a_0 + ... + a_n by L(p_n b_(n+1) p_(n+1)).
    """

    def bound(polynomial: arb_poly) -> arb:
        return sum((abs(c.mid()) * error for c, error in zip(polynomial.coeffs(), errors)), NIL)

    before, p, trace = arb_poly([]), arb_poly([1]), arb_poly([])
    for n, row in enumerate(rows):
        left = row.get(n - 1, NIL)
        following = arb_poly([-row.get(n, NIL), 1]) * p - before * left
        yield bound(p * following - trace), bound(p * p - before * before) * left / 2
        before, p, trace = p, following * (1 / row.get(n + 1, arb(1))), p * following


def from_written_moments(given: Sequence[Any]) -> Entries:
    """The Jacobi matrix of the moments as the user wrote them, with advice if they look rounded."""
    with limits.one_input():
        moments = each(to_number, given, "moment")
    try:
        entries = from_moments(moments)
    except NoSolution as error:
        if suggested_tolerance([Spectrum(tuple(moments))]) is None:
            raise
        raise NoSolution(
            f"{error}. The moments were read as exact numbers, but they look rounded: every row "
            "uses up digits, so give fractions, or more digits"
        ) from None
    _warn_of_spoilt_rows(given, moments, entries)
    return entries


def _warn_of_spoilt_rows(given: Sequence[Any], moments: Sequence[Number], entries: Entries) -> None:
    """Name the first row that the last digit of the moments, as they were ``given``, spoils."""
    used = range(2 * entries.order)
    errors = _errors({k: x for k in used if (x := _rounded(given[k], moments[k]))})
    if not errors or entries.order == 1:
        return
    rows = entries.precise(_BITS)
    with working_precision(_BITS):
        accuracy = min(midpoint(error / abs(ball(moments[k]))) for k, error in errors.items())
        share = min(max(_LOSS * accuracy, _FINE), _COARSE)
        scaled = [ball(errors.get(k, ZERO)) / ball(moments[0]) for k in used]
        for n, (diagonal, beside) in enumerate(_moves(rows, scaled)):
            size = max(abs(x).mid() for x in rows[n].values())
            if diagonal > share * size or beside > share * rows[n].get(n - 1, NIL):
                move = to_decimal(max(midpoint(diagonal), midpoint(beside)), 1)
                break
        else:
            return
    warn(
        "the moments were read as exact numbers, but they look rounded. If so, that spoils the "
        f"matrix from row {n + 1:,} on: the last digit moves this row by about {move}, and each "
        "further row as a rule by more. Give fractions, or more digits",
        RoundingWarning,
    )

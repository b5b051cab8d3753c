"""Plain integers, fractions and decimals: nearly all input, read without the expression parser."""

import re

from flint import fmpq, fmpz

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._numbers.algebraic import shared

_PLAIN = re.compile(
    r"([+-]?)(?=\.?[0-9])([0-9]*+)(?:/([0-9]++)|(?:\.([0-9]*+))?(?:[eEdD]([+-]?[0-9]++))?)"
)
_TEN = fmpz(10)


def plain_number(text: str) -> fmpq | None:
    """The value of an integer, a fraction or a decimal; None for any other text.

    >>> [plain_number(text) for text in ("-12", "6/8", ".25", "1.0D+01", "1 + 2")]
    [-12, 3/4, 1/4, 10, None]
    """
    if len(text) < 400 and text.isascii() and text.removeprefix("-").isdigit():
        return shared(int(text))
    match = _PLAIN.fullmatch(text)
    if match is None:
        return None
    sign, whole, denominator, decimals, exponent = match.groups()
    numerator = _integer(whole + decimals if decimals else whole)
    if sign == "-":
        numerator = -numerator
    if denominator is not None:
        if not (divisor := _integer(denominator)):
            raise InputError("division by zero")
        return fmpq(numerator, divisor)
    if not decimals and exponent is None:
        return fmpq(numerator)
    shift = _exponent(exponent or "0") - len(decimals or "")
    return fmpq(numerator * _TEN**shift) if shift >= 0 else fmpq(numerator, _TEN**-shift)


def quoted(text: str) -> str:
    """``text`` as a message shows it: short, and without control characters."""
    return repr(text if len(text) <= 60 else f"{text[:40]} ... {text[-15:]}")


def _integer(digits: str) -> int | fmpz:
    if len(digits) < 19:
        return int(digits)
    limits.check("the number of digits", len(digits), limits.MAX_DIGITS)
    return fmpz(digits)  # int() is quadratic, and stops at 4300 digits


def _exponent(text: str) -> int:
    size = int(text.lstrip("+-0")[:20] or 0)
    limits.check("the exponent", size, limits.MAX_EXPONENT)
    limits.expand(size)
    return -size if text[0] == "-" else size

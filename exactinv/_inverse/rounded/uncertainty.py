"""What a user is told of how far entries are known: a size, a warning, and fewer digits."""

import math

import numpy
from flint import fmpq

from exactinv._errors import RoundingWarning, warn
from exactinv._fields import counted
from exactinv._inverse.rounded.floating import Array
from exactinv._numbers.printing import decimal_exponent, round_to_places, to_decimal
from exactinv._numbers.rows import Rows

_ALARMING_GAIN = 100


def uncertainties(gains: Array, tolerance: fmpq) -> list[dict[int, float]]:
    """The gains times the tolerance, as the rows of a symmetric band."""
    # Through Python's parser, a tolerance beyond the range of doubles is 0 or inf, not an error.
    unit = float(to_decimal(tolerance, 17))
    rows: list[dict[int, float]] = [{} for _ in gains]
    for j, column in enumerate(gains.tolist()):
        for k, gain in enumerate(column[: j + 1]):
            rows[j][j - k] = rows[j - k][j] = gain if gain == math.inf else gain * unit
    return rows


def _exact_size(gain: float, tolerance: fmpq) -> fmpq:
    return fmpq(*gain.as_integer_ratio()) * tolerance


def supported_decimals(rows: Rows, gains: Array, tolerance: fmpq) -> list[dict[int, str]]:
    """Decimal entries, each cut so that its last digit is uncertain by less than five.

    An entry of which nothing is known is rounded at the first digit of the largest entry.
    """
    fractions = [{j: x for j, x in row.items() if isinstance(x, fmpq)} for row in rows]
    largest = max((abs(x) for row in fractions for x in row.values()), default=tolerance)
    texts: list[dict[int, str]] = [{} for _ in rows]
    for i, row in enumerate(fractions):
        for j, value in row.items():
            if j >= i:
                # Three digits keep noise in a gain of 1 from deciding on a whole digit.
                gain, size = float(f"{gains[j, j - i]:.3g}"), largest
                if gain < math.inf:
                    size = min(size, 2 * _exact_size(gain, tolerance))
                texts[i][j] = texts[j][i] = _with_places(value, -decimal_exponent(size))
    return texts


def _with_places(value: fmpq, places: int) -> str:
    """The rounded value with its trailing zeros, without which it would look exact."""
    mantissa, mark, exponent = round_to_places(value, places).partition("e")
    whole, _, fraction = mantissa.partition(".")
    if (length := places + int(exponent or 0)) > 0:
        mantissa = f"{whole}.{fraction.ljust(length, '0')}"
    return mantissa + mark + exponent


def warn_of_loose_entries(gains: Array, tolerance: fmpq, *, is_simple: bool) -> None:
    """Name the least certain entry, if the data fix it far worse than the tolerance suggests."""
    if (count := int((gains > _ALARMING_GAIN).sum())) == 0:
        return
    j, k = map(int, numpy.unravel_index(gains.argmax(), gains.shape))
    text = f"entry ({j - k + 1}, {j + 1}) is uncertain "
    if (gain := float(gains[j, k])) == math.inf:
        text += "by far more than the tolerance: the first order gives no bound"
    else:
        size, ratio = (to_decimal(_exact_size(gain, unit), 2) for unit in (tolerance, fmpq(1)))
        text += f"by about {size}, which is {ratio} times the tolerance"
    if count > 1:
        others = counted(count - 1, "other")
        text += f"; {others} may move by over {_ALARMING_GAIN} times the tolerance too"
    if is_simple:
        text += ". This matrix is the simplest found, but others fit as well"
    warn(f"{text}. See the uncertainty (--format json; in Python, .uncertainty)", RoundingWarning)

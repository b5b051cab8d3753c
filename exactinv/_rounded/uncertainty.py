"""From the gains of the entries to their uncertainty, and to a warning where that is large."""

import math
from decimal import Decimal

import numpy
from flint import fmpq

from exactinv._base.errors import RoundingWarning, warn
from exactinv._data.fields import counted
from exactinv._rounded.entries import ESTIMATES, Uncertainty
from exactinv._rounded.floating import Array
from exactinv._text.printing import to_decimal

_ALARMING_GAIN = 100  # of an entry's uncertainty over the tolerance, before a warning


def uncertainties(gains: Array, tolerance: fmpq) -> Uncertainty:
    """The gains times the tolerance."""
    unit = Decimal(to_decimal(tolerance, 17))
    rows: Uncertainty = [{} for _ in gains]
    for j, column in enumerate(gains.tolist()):
        for k, gain in enumerate(column[: j + 1]):
            rows[j][j - k] = rows[j - k][j] = ESTIMATES.multiply(Decimal.from_float(gain), unit)
    return rows


def warn_of_loose_entries(gains: Array, tolerance: fmpq, *, is_simple: bool) -> None:
    """Name the least certain entry, if the data fix it far worse than the tolerance suggests."""
    if (count := int((gains > _ALARMING_GAIN).sum())) == 0:
        return
    j, k = map(int, numpy.unravel_index(gains.argmax(), gains.shape))
    text = f"entry ({j - k + 1}, {j + 1}) is uncertain "
    if gains[j, k] == math.inf:
        text += "by an amount for which the first order gives no bound"
    else:
        gain = fmpq(*float(gains[j, k]).as_integer_ratio())
        size, ratio = to_decimal(gain * tolerance, 2), to_decimal(gain, 2)
        text += f"by about {size}, which is {ratio} times the tolerance"
    if count > 1:
        others = counted(count - 1, "other")
        text += f"; {others} may move by over {_ALARMING_GAIN} times the tolerance"
    if is_simple:
        text += ". This matrix is the simplest found, but others may fit as well"
    warn(f"{text}. See the uncertainty (--format json; in Python, .uncertainty)", RoundingWarning)

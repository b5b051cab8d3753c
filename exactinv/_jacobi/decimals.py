"""Telling a decimal from an integer or a fraction, by the way in which it is written."""

import re

_DECIMAL = re.compile(r"[+-]?(?=\.?[0-9])[0-9]*+(\.[0-9]*+)?(?:[ed]([+-]?[0-9]{1,9}))?", re.I)


def written_place(text: str) -> int | None:
    """The exponent of ten of the last digit; None unless there is a point or an exponent.

    >>> [written_place(text) for text in ("0.250", "1.5e+20", "120", "1/8")]
    [-3, 19, None, None]
    """
    match = _DECIMAL.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
    if match is None or match.lastindex is None:
        return None
    return int(match[2] or 0) - len((match[1] or ".")[1:])

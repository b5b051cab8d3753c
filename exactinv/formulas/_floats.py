"""Long products of machine floats, whose exponents are bounded."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import inf

from exactinv._errors import InputError
from exactinv.formulas._arithmetic import Scalar


def _is_float(value: Scalar) -> bool:
    return isinstance(value, float | complex) or type(value).__module__ == "numpy"


def can_overflow(*lists: Sequence[Scalar]) -> bool:
    """Whether arithmetic on these lists, which are in one field, is Python's or NumPy's floats."""
    values = [value for values in lists for value in values]
    return all(_is_float(v) or type(v) is Fraction for v in values) and any(map(_is_float, values))


def ratio(tops: Iterable[Scalar], bottoms: Iterable[Scalar], cause: str) -> Scalar:
    """prod(tops) / prod(bottoms), in an order that leaves the range only if the result does.

    A zero among ``bottoms`` is an InputError that says ``cause``.

    >>> ratio([2.0**1000] * 3, [2.0**-900, *[2.0**975] * 4], "")
    1.0
    """
    tops, bottoms = list(tops), list(bottoms)
    if not all(bottoms):
        raise InputError(cause)
    factors = [(x, False) for x in tops] + [(x, True) for x in bottoms]
    growing = [(x, divides) for x, divides in factors if (abs(x) > 1) != divides]
    shrinking = [(x, divides) for x, divides in factors if (abs(x) > 1) == divides]
    result = factors[0][0] ** 0 if factors else 1
    while growing or shrinking:
        x, divides = (
            shrinking if shrinking and (abs(result) > 1 or not growing) else growing
        ).pop()
        result = result / x if divides else result * x
    if abs(result) == inf:
        raise InputError("the result is too large for a float: use fractions, mpmath or balls")
    return result


def residues(nodes: Sequence[Scalar], zeros: Sequence[Scalar], cause: str) -> list[Scalar]:
    """For y in ``nodes``: prod(y - x for x in zeros) / prod(y - z for the other z in nodes)."""
    return [
        y**0 * ratio((y - x for x in zeros), (y - z for j, z in enumerate(nodes) if j != k), cause)
        for k, y in enumerate(nodes)
    ]

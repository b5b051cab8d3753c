"""Ratios of long products. Machine floats take the factors in an order that cannot overflow."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from math import inf
from operator import mul

from exactinv._base.errors import InputError
from exactinv.formulas._arithmetic import Scalar, quotient


def _gaps(point: Scalar, nodes: Sequence[Scalar], omit: int | None = None) -> list[Scalar]:
    gaps = [point - node for position, node in enumerate(nodes) if position != omit]
    return gaps or [point * 0 + 1]


def residues(nodes: Sequence[Scalar], zeros: Sequence[Scalar], cause: str) -> list[Scalar]:
    """For y in ``nodes``: prod(y - x for x in zeros) / prod(y - z for the other z in nodes)."""
    return [ratio(_gaps(y, zeros), _gaps(y, nodes, k), cause) for k, y in enumerate(nodes)]


def ratio(tops: Sequence[Scalar], bottoms: Sequence[Scalar], cause: str) -> Scalar:
    """prod(tops) / prod(bottoms), neither empty. A zero below is an InputError that says ``cause``.

    >>> ratio([2.0**1000] * 3, [2.0**-900, *[2.0**975] * 4], "")
    1.0
    """
    if not can_overflow([*tops, *bottoms]):
        return quotient(reduce(mul, tops), reduce(mul, bottoms), cause)
    if not all(bottoms):
        raise InputError(cause)
    factors = [(x, False) for x in tops] + [(x, True) for x in bottoms]
    growing = [(x, divides) for x, divides in factors if (abs(x) > 1) != divides]
    shrinking = [(x, divides) for x, divides in factors if (abs(x) > 1) == divides]
    result = tops[0] ** 0
    while growing or shrinking:
        is_large = abs(result) > 1 or not growing
        x, divides = (shrinking if shrinking and is_large else growing).pop()
        result = result / x if divides else result * x
    if abs(result) == inf:
        raise InputError("the result is too large for a float: use fractions, mpmath or balls")
    return result


def can_overflow(values: Iterable[Scalar]) -> bool:
    """Whether arithmetic on these values, which are in one field, is that of machine floats."""
    first = next((value for value in values if type(value) is not Fraction), None)
    return isinstance(first, float | complex) or type(first).__module__ == "numpy"

"""Polynomials and truncated power series, as lists of coefficients from the constant up."""

from collections.abc import Sequence
from itertools import zip_longest

from exactinv.formulas._arithmetic import Scalar

Series = list[Scalar]


def add(first: Sequence[Scalar], second: Sequence[Scalar]) -> Series:
    return [a + b for a, b in zip_longest(first, second, fillvalue=0)]


def multiply(first: Sequence[Scalar], second: Sequence[Scalar], terms: int | None = None) -> Series:
    """The product, or its first ``terms`` coefficients."""
    length = len(first) + len(second) - 1 if terms is None else terms
    return [
        sum(first[i] * second[k - i] for i in range(len(first)) if 0 <= k - i < len(second))
        for k in range(length)
    ]


def divide(top: Sequence[Scalar], bottom: Sequence[Scalar], terms: int) -> Series:
    """The first coefficients of top / bottom, where bottom[0] is not zero.

    >>> from fractions import Fraction
    >>> [int(c) for c in divide([1], [Fraction(1), -1, -1], 6)]
    [1, 1, 2, 3, 5, 8]
    """
    result: Series = []
    for k in range(terms):
        known = sum(b * c for b, c in zip(bottom[1:], reversed(result)))
        result.append(((top[k] if k < len(top) else bottom[0] * 0) - known) / bottom[0])
    return result


def long_division(top: Sequence[Scalar], monic: Sequence[Scalar]) -> tuple[Series, Series]:
    """Quotient and remainder of two polynomials."""
    rest, whole = list(top), []
    while len(rest) >= len(monic):
        whole.append(rest.pop())
        for k, coefficient in enumerate(monic[:-1], len(rest) + 1 - len(monic)):
            rest[k] = rest[k] - whole[-1] * coefficient
    return whole[::-1], rest


def taylor(polynomial: Sequence[Scalar], point: Scalar, terms: int) -> Series:
    """The first coefficients of the polynomial in powers of t - point.

    >>> taylor([0, 0, 1], 3, 4)
    [9, 6, 1, 0]
    """
    result = []
    for _ in range(terms):
        polynomial, rest = long_division(polynomial, [-point, 1])
        result.append(sum(rest))
    return result


def exponential(power_sums: Sequence[Scalar], one: Scalar) -> Series:
    """exp(sum(d_k z^k / k)) for d_1, d_2, ... given, to one more term than there are of them.

    With d_k = sum(x^k) - sum(y^k) and z = 1/t, this is prod(t - y) / prod(t - x) at infinity.
    """
    result = [one]
    for k in range(1, len(power_sums) + 1):
        result.append(sum(d * c for d, c in zip(power_sums, reversed(result))) / k)
    return result

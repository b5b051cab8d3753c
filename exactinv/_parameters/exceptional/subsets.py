"""Products over the subset sums of the residues of f / p, from their power sums alone.

For an entry f of adj(xI - A) a, the residue at an eigenvalue is that entry of (a . v) v. Negating
some of the residues gives the entry of each other column that fits a dense step.
"""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

from flint import fmpq

from exactinv._base import progress
from exactinv._parameters.step import ParametricBlock
from exactinv._symbols.functions import RationalFunction


def whole_adjugate(block: ParametricBlock) -> list[list[RationalFunction]]:
    corner: Any = ParametricBlock(block.columns, block.order, block.field).corner
    return list(corner)


def times_column(row: Sequence[RationalFunction], column: Sequence[Any]) -> RationalFunction:
    """The dot product of a row with a column that ends where it does, and may be shorter."""
    return sum((x * y for x, y in zip(row[::-1], column[::-1])), row[0].field.zero)


def mixed_sums(p: RationalFunction, f: RationalFunction) -> list[RationalFunction]:
    """Functions of which one vanishes exactly where a sum of the residues with mixed signs does.

    That holds wherever the roots of the monic p are distinct.
    """
    field, order = p.field, p.degree
    # The roots of p are sent to the residues by this polynomial, over its denominator.
    residue = RationalFunction(field, f.top, f.bottom) * _inverse(p.derivative(), p) % p
    scale, residue = residue.denominator, residue.numerator
    total = (residue * p.derivative() % p)[order - 1]
    found = []
    for size in range(1, order // 2 + 1):
        count = math.comb(order, size)
        # A subset's sum of these values is its sum of residues, less that of the others.
        sums = _power_sums(p, residue * 2 - total / size, count)
        found.append(_product(_of_subsets(sums, size)) / scale**count * f.radical)
    return found


def _inverse(value: RationalFunction, modulus: RationalFunction) -> RationalFunction:
    rest, factor = modulus, modulus.field.zero
    following, next_factor = value, modulus.field.one
    while True:
        lead = following[following.degree]
        following, next_factor = following / lead, next_factor / lead
        if following.degree == 0:
            return next_factor
        quotient, remainder = divmod(rest, following)
        rest, following = following, remainder
        factor, next_factor = next_factor, factor - quotient * next_factor


def _power_sums(p: RationalFunction, g: RationalFunction, count: int) -> list[RationalFunction]:
    """The sums of g(y)^j over the roots y of p, for j = 0, ..., count."""
    power, sums = p.derivative(), []
    for _ in range(count + 1):
        sums.append(power[p.degree - 1])
        power = power * g % p
    return sums


def _of_subsets(sums: Sequence[RationalFunction], size: int) -> list[RationalFunction]:
    """The power sums of all sums of ``size`` of the values, from those of the values.

    These are Newton's identities for the exponentials exp(value * z), as series in z.
    """
    field, every = sums[0].field, range(len(sums))
    series = [[field.one if j == 0 else field.zero for j in every]]
    for k in range(1, size + 1):
        progress.report("summing over subsets", k, size)
        following = [field.zero for _ in every]
        for i, j in product(range(1, k + 1), every):
            for power in range(j + 1):
                weight = fmpq((-1) ** (i - 1) * math.comb(j, power) * i**power, k)
                following[j] += sums[power] * series[k - i][j - power] * weight
        series.append(following)
    return series[size]


def _product(sums: Sequence[RationalFunction]) -> RationalFunction:
    """The product of as many values as there are power sums after the first, by Newton."""
    field = sums[0].field
    symmetric = [field.one]
    for k in range(1, len(sums)):
        terms = (symmetric[k - i] * sums[i] * fmpq((-1) ** (i - 1), k) for i in range(1, k + 1))
        symmetric.append(sum(terms, field.zero))
    return symmetric[-1]

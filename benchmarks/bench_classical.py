"""The test matrices of numerical analysis: graded, ill-conditioned or with close eigenvalues."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

from benchmarks.bench_dense import against_eigh, both_ways
from benchmarks.harness import Figure, Rows, flint_check, random_matrix, ratio, seconds


def table(order: int, entry: Callable[[int, int], int | Fraction]) -> Rows:
    return [[entry(i, j) for j in range(1, order + 1)] for i in range(1, order + 1)]


def against_both(name: str, rows: Rows, **target: float) -> Figure:
    *ways, baseline = both_ways(rows, 5)
    floor = baseline + seconds(flint_check(rows), 5)
    return ratio(f"{name}, the slower way / (E + FLINT)", max(ways), floor, **target)


def figures() -> Iterator[Figure]:
    targeted = {
        "Hilbert 40": table(40, lambda i, j: Fraction(1, i + j - 1)),
        "Hilbert 60": table(60, lambda i, j: Fraction(1, i + j - 1)),
        "Pascal 36": table(36, lambda i, j: math.comb(i + j - 2, i - 1)),
        "Wilkinson 71": table(71, lambda i, j: abs(i - 36) if i == j else int(abs(i - j) == 1)),
    }
    for name, rows in targeted.items():
        yield against_both(name, rows, at_most=6)
    yield from against_eigh("min(i, j), order 100", table(100, min), at_most=20)
    digits = random_matrix(30)
    others = {
        "Lehmer 60": table(60, lambda i, j: Fraction(min(i, j), max(i, j))),
        "Cauchy 30": table(30, lambda i, j: Fraction(1, i * i + j * j)),
        "graded 30": table(30, lambda i, j: Fraction(digits[i - 1][j - 1], 4 ** (i + j))),
    }
    for name, rows in others.items():
        yield against_both(name, rows)

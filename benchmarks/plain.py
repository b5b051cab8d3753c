"""The paper's methods written plainly, as a reader would: what exactinv is compared with."""

import random
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise, product
from math import prod
from typing import Any

import mpmath


def rational_spectra(order: int, seed: int = 1) -> list[list[Fraction]]:
    """Strictly interlacing spectra of fractions with modest denominators."""
    draw = random.Random(seed)
    spectra = [[Fraction(1000 * k) for k in range(order)]]
    while len(spectra[0]) > 1:
        gaps = pairwise(spectra[0])
        inside = [low + (high - low) * Fraction(draw.randint(40, 60), 100) for low, high in gaps]
        spectra.insert(0, [Fraction(round(10 * x), 10) for x in inside])
    return spectra


def overlaps(inner: Sequence[Any], outer: Sequence[Any], sqrt: Callable[[Any], Any]) -> list[Any]:
    return [
        sqrt(-prod(y - x for x in outer) / prod(y - z for s, z in enumerate(inner) if s != r))
        for r, y in enumerate(inner)
    ]


def combine(weights: Sequence[Any], vectors: Sequence[Sequence[Any]]) -> list[Any]:
    return [sum(w * x for w, x in zip(weights, entries)) for entries in zip(*vectors)]


def next_vectors(
    inner: Sequence[Any],
    outer: Sequence[Any],
    signed: Sequence[Any],
    vectors: Sequence[Sequence[Any]],
    sqrt: Callable[[Any], Any],
) -> list[list[Any]]:
    following = []
    for k, x in enumerate(outer):
        last = sqrt(prod(x - y for y in inner) / prod(x - z for j, z in enumerate(outer) if j != k))
        weights = [c * last / (x - y) for c, y in zip(signed, inner)]
        following.append([*combine(weights, vectors), last])
    return following


def recursion(
    spectra: Sequence[Sequence[Any]], signs: Sequence[str] | None, sqrt: Callable[[Any], Any]
) -> list[list[Any]]:
    """The columns of the upper triangle, diagonal included, in the arithmetic of the spectra."""
    columns, vectors = [list(spectra[0])], [[1]]
    for n, (inner, outer) in enumerate(pairwise(spectra), 1):
        sides = signs[n - 1] if signs else "+" * n
        signed = [xi if s == "+" else -xi for xi, s in zip(overlaps(inner, outer, sqrt), sides)]
        columns.append([*combine(signed, vectors), sum(outer) - sum(inner)])
        vectors = next_vectors(inner, outer, signed, vectors, sqrt)
    return columns


def mpmath_recursion(spectra: Sequence[Sequence[Fraction]], digits: int) -> list[list[Any]]:
    with mpmath.workdps(digits):
        floats = [[mpmath.mpf(x.numerator) / x.denominator for x in values] for values in spectra]
        return recursion(floats, None, mpmath.sqrt)


def algorithm_one(
    inner: Sequence[Any], outer: Sequence[Any], vectors: Sequence[Sequence[Any]], bandwidth: int
) -> list[list[Any]]:
    """The paper's band step in mpmath: all 2^n signs, against an epsilon."""
    lengths = overlaps(inner, outer, mpmath.sqrt)
    norm, epsilon = sum(xi**2 for xi in lengths), mpmath.sqrt(mpmath.eps)
    tails = [vector[-bandwidth:] for vector in vectors]
    columns = (
        combine([s * xi for s, xi in zip(signs, lengths)], tails)
        for signs in product((1, -1), repeat=len(inner))
    )
    return [column for column in columns if abs(sum(x * x for x in column) - norm) <= epsilon]

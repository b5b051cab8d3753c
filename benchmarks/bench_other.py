"""Weights, moments, the way back to a quadrature rule, and bands from their last spectra."""

import random
from collections.abc import Callable, Iterator
from fractions import Fraction

import mpmath
import numpy as np
import sympy
from flint import arb, ctx, fmpq

import exactinv as ei
from benchmarks.harness import Figure, alternating, random_matrix, ratio, seconds

DIGITS = 30


def stieltjes(nodes: list[fmpq], weights: list[fmpq], bits: int) -> list[arb]:
    """The squares beside the diagonal, in balls. It stops at the first that has too few digits."""
    with ctx.workprec(bits):
        x, w = [*map(arb, nodes)], [*map(arb, weights)]
        before, now, last_norm, squares = [arb(0)] * len(x), [arb(1)] * len(x), arb(1), []
        for _ in x:
            terms = [v * p * p for v, p in zip(w, now)]
            norm = sum(terms)
            diagonal, square = sum(t * y for t, y in zip(terms, x)) / norm, norm / last_norm
            if square.rel_accuracy_bits() < 3.33 * DIGITS:
                break
            squares.append(square)
            before, now = now, [(y - diagonal) * p - square * q for y, p, q in zip(x, now, before)]
            last_norm = norm
    return squares


def against_stieltjes(name: str, nodes: list, weights: list, repeat: int) -> Figure:
    """The loop is told the precision that it needs, to within a quarter."""
    x, w = ([fmpq(*v.as_integer_ratio()) for v in values] for values in (nodes, weights))
    bits = 4 * len(x)
    while len(stieltjes(x, w, bits)) < len(x):
        bits += bits // 4
    times = alternating(
        lambda: ei.jacobi(nodes, weights=weights).to_mpmath(digits=DIGITS),
        lambda: stieltjes(x, w, bits),
        repeat,
    )
    return ratio(f"{name} / Stieltjes at {bits:,} bits", *times, at_most=3)


def weights() -> Iterator[Figure]:
    nodes, masses = np.polynomial.legendre.leggauss(1000)
    yield against_stieltjes("1,000 nodes in doubles", nodes.tolist(), masses.tolist(), 1)
    # Wilson's levels for a flat band with Lambda = 2, and their shares of it.
    levels = [Fraction(3 * side, 4 * 2**k) for k in range(70) for side in (1, -1)]
    yield against_stieltjes("bath of 140 levels", levels, [*map(abs, levels)], 5)


def chebyshev(moments: list) -> list[tuple]:
    """Chebyshev's algorithm: each diagonal entry, with the square before it."""
    before, now = [0] * len(moments), moments
    rows = [(moments[1] / moments[0], moments[0])]
    for k in range(1, len(moments) // 2):
        a, b = rows[-1]
        following = [0] * len(moments)
        for j in range(k, len(moments) - k):
            following[j] = now[j + 1] - a * now[j] - b * before[j]
        before, now = now, following
        rows.append((now[k + 1] / now[k] - before[k] / before[k - 1], now[k] / before[k - 1]))
    return rows


def moments() -> Figure:
    given = [sympy.Rational(1, k + 1) for k in range(400)]
    assert ei.jacobi(moments=given)[198, 199] ** 2 == chebyshev(given)[-1][1]

    def fresh(job: Callable[[], object]) -> Callable[[], object]:
        return lambda: (sympy.core.cache.clear_cache(), job())

    times = alternating(
        fresh(lambda: chebyshev(given)), fresh(lambda: ei.jacobi(moments=given)[198, 199])
    )
    return ratio("Chebyshev's algorithm in SymPy / 400 moments", *times, at_least=10)


def way_back() -> Figure:
    order = 129
    matrix = ei.jacobi(moments=[Fraction(1 - k % 2, k + 1) for k in range(2 * order)])
    with mpmath.workdps(DIGITS):
        rival = seconds(lambda: mpmath.eigsy(matrix.to_mpmath(digits=DIGITS)), repeat=1)

    def rule() -> list[tuple]:
        vectors = matrix.eigenvectors()
        pairs = enumerate(matrix.eigenvalues())
        return [(x.evalf(DIGITS), (2 * vectors[0, k] ** 2).evalf(DIGITS)) for k, x in pairs]

    own = seconds(rule, repeat=1)  # a second run would find the roots isolated
    return ratio("mpmath's eigsy / Gauss rule of order 129", rival, own, at_least=10)


def band(order: int, width: int) -> Figure:
    rows, draw = random_matrix(order, bandwidth=width), random.Random(1)
    for i in range(order - width):
        rows[i][i + width] = rows[i + width][i] = draw.randint(1, 9)
    last = ei.spectral_data(rows).polynomials[-width - 1 :]
    dense = ei.spectral_data(random_matrix(order)).polynomials
    assert np.array_equal(abs(ei.band(last).to_numpy()), np.abs(rows))
    times = alternating(lambda: ei.band(last), lambda: [*ei.solve(dense, rational=True)], 3)
    return ratio(f"band, order {order}, d = {width} / dense solve --rational", *times, at_most=10)


def figures() -> Iterator[Figure]:
    yield from weights()
    yield moments()
    yield way_back()
    yield band(50, 2)
    yield band(20, 3)

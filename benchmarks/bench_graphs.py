"""Graphs from their nested spectra alone: the slowest of some random ones of each density."""

import random
from collections.abc import Iterator
from functools import partial
from itertools import combinations

import exactinv as ei
from benchmarks.harness import Figure, seconds

_DENSITIES = (0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9)


def _spectra(order: int, density: float, draw: random.Random) -> ei.SpectralData:
    rows = [[0] * order for _ in range(order)]
    for i, j in combinations(range(order), 2):
        rows[i][j] = rows[j][i] = int(draw.random() < density)
    return ei.SpectralData(ei.spectral_data(rows).polynomials)


def _count(data: ei.SpectralData) -> None:
    assert ei.solve(data, entries=(0, 1)).count >= 1


def figures() -> Iterator[Figure]:
    draw = random.Random(1)
    small = [_spectra(10, density, draw) for density in _DENSITIES for _ in range(100)]
    slowest = max(seconds(partial(_count, data), 1) for data in small)
    yield Figure(f"count, the slowest of {len(small)} graphs of order 10", slowest, "s", at_most=2)
    large = [_spectra(30, density, draw) for density in _DENSITIES for _ in range(10)]
    slowest = max(seconds(partial(ei.reconstruct, data, entries=(0, 1)), 1) for data in large)
    yield Figure(f"find, the slowest of {len(large)} graphs of order 30", slowest, "s", at_most=3)

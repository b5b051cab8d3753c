"""census at order 10 on one core, against batched eigh on the same number of leading blocks."""

from collections.abc import Iterator

import numpy as np

import exactinv as ei
from benchmarks.harness import Figure, peak_memory, ratio, seconds

ORDER, SAMPLES = 10, 50_000


def _census(largest: int, samples: int) -> None:
    ei.census(order=ORDER, bandwidth=2, entries=(-largest, largest), samples=samples, jobs=1)


def _eigh_seconds(largest: int) -> float:
    shape = (SAMPLES, ORDER, ORDER)
    lower = np.random.default_rng(0).integers(-largest, largest + 1, shape).astype(float)
    lower = np.tril(np.triu(lower, -2))  # eigh reads the lower triangle
    return seconds(lambda: [np.linalg.eigh(lower[:, :n, :n]) for n in range(1, ORDER + 1)])


def figures() -> Iterator[Figure]:
    _census(9, 200_000)
    before = peak_memory("census, peak memory, 200,000 samples")
    yield before
    taken = seconds(lambda: _census(9, 2_000_000), 1)
    yield peak_memory("census, peak memory, 2,000,000 samples", at_most=1.1 * before.value)
    yield Figure("census, 2,000,000 samples of order 10, one core", taken, "s")
    for largest in (1, 9, 10**6):
        taken = seconds(lambda largest=largest: _census(largest, SAMPLES))
        name = f"census / eigh, entries -{largest}..{largest}"
        yield ratio(name, taken, _eigh_seconds(largest), at_most=3)

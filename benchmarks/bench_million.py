"""Sliding windows of order d + 2 in a matrix of order 1,000,000, once."""

from collections.abc import Iterator

from benchmarks.bench_sliding import reconstruction
from benchmarks.harness import Figure, peak_memory, seconds


def figures() -> Iterator[Figure]:
    yield Figure("windows d+2, order 1,000,000", seconds(reconstruction(10**6), 1), "s", 69)
    yield peak_memory("peak memory, with the matrix and its data", at_most=1450)

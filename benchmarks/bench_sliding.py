"""Sliding windows of order d + 2: time and memory must be linear in the order."""

import json
import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy
import scipy.sparse

import exactinv as ei
from benchmarks.harness import Figure, alternating, eigh, peak_memory, ratio, seconds, tenfold


def pentadiagonal(order: int) -> list[dict[int, int]]:
    draw = random.Random(order)
    rows: list[dict[int, int]] = [{} for _ in range(order)]
    for j in range(order):
        for i in range(max(0, j - 2), j + 1):
            rows[i][j] = rows[j][i] = draw.randint(-9, 9)
    return rows


def reconstruction(order: int) -> Callable[[], ei.ExactMatrix]:
    rows = pentadiagonal(order)
    with tempfile.TemporaryDirectory() as folder:
        ei.spectral_data(rows, bandwidth=2, window=4).save(path := Path(folder, "data.json"))
        fields = json.loads(path.read_text())
    del fields["format"]
    assert ei.reconstruct(ei.SpectralData(**fields)) == rows
    return lambda: ei.reconstruct(ei.SpectralData(**fields))


def from_lists(order: int, baseline: float) -> Iterator[Figure]:
    lists = [[row.get(j, 0) for j in range(order)] for row in pentadiagonal(order)]
    sparse = scipy.sparse.csr_array(numpy.array(lists, numpy.int8))
    listed, least = alternating(
        lambda: ei.spectral_data(lists, bandwidth=2, window=4),
        lambda: ei.spectral_data(sparse, bandwidth=2, window=4),
    )
    yield ratio("  spectral_data, sparse / E", least, baseline)
    allowed = 2 * least + seconds(lambda: [sum(row) for row in lists])
    yield ratio("  from nested lists / (twice that, and one pass)", listed, allowed, at_most=1)


def figures() -> Iterator[Figure]:
    windows = numpy.random.default_rng(1).integers(-9, 10, (5_000, 4, 4)).astype(float)
    times = alternating(reconstruction(5_000), eigh(list(numpy.tril(numpy.triu(windows, -2)))))
    yield ratio("windows d+2, order 5,000 / E", *times, at_most=10)
    yield from from_lists(5_000, times[1])
    for order in (2_000, 20_000, 100_000):
        times = tenfold(reconstruction(order), reconstruction(order // 10), repeat=2)
        yield ratio(f"windows d+2, order {order:,} / order {order // 10:,}", *times, at_most=13)
    yield peak_memory("peak memory", at_most=1000)

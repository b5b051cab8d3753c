"""Sliding windows of order d + 2: time and memory must be linear in the order."""

import json
import random
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import exactinv as ei
from benchmarks.harness import Figure, peak_memory, ratio, seconds


def reconstruction(order: int) -> float:
    draw = random.Random(order)
    rows: list[dict[int, int]] = [{} for _ in range(order)]
    for j in range(order):
        for i in range(max(0, j - 2), j + 1):
            rows[i][j] = rows[j][i] = draw.randint(-9, 9)
    with tempfile.TemporaryDirectory() as folder:
        ei.spectral_data(rows, bandwidth=2, window=4).save(path := Path(folder, "data.json"))
        fields = json.loads(path.read_text())
    del fields["format"]
    found = []

    def job() -> None:
        found[:] = [ei.reconstruct(ei.SpectralData(**fields))]

    spent = seconds(job, repeat=3 if order <= 2000 else 1)
    assert found[0] == rows
    return spent


def figures() -> Iterator[Figure]:
    for orders in ((200, 2_000, 20_000), (10_000, 100_000)):
        times = [(order, reconstruction(order)) for order in orders]
        for (small, short), (large, long) in pairwise(times):
            yield ratio(f"windows d+2, order {large:,} / order {small:,}", long, short, at_most=13)
    yield peak_memory("peak memory", at_most=1000)

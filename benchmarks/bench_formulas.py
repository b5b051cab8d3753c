"""How often a continuum of small random matrices is written as a formula of its full dimension.

Each run draws new matrices, unless EXACTINV_SEED gives the seed that an earlier run printed.
"""

import math
import os
import random
import statistics
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise

import numpy

import exactinv as ei
from benchmarks.harness import Figure, peak_memory

LIMIT = 10  # seconds for a formula, once the dimension is known
# The bandwidth, the orders, the number of cases, and the share in percent that must be written.
CELLS = [(2, (4, 5, 6, 8), 200, 90), (3, (5, 6, 8), 60, 60), (None, (4, 5, 6), 100, 90)]


def _has_sphere(matrix: numpy.ndarray) -> bool:
    """Whether a repeated eigenvalue loses a copy, as it must for a continuum."""
    spectra = [numpy.linalg.eigvalsh(matrix[:n, :n]) for n in range(1, len(matrix) + 1)]
    return any(
        sum(abs(outer - y) < 1e-9) < sum(abs(inner - y) < 1e-9) > 1
        for inner, outer in pairwise(spectra)
        for y in inner
    )


def _continua(
    draw: random.Random, bandwidth: int | None, orders: tuple[int, ...]
) -> Iterator[ei.Solutions]:
    """The solutions for the spectra of graphs and of matrices of -1..1, where they are infinite."""
    while True:
        order, is_graph = draw.choice(orders), draw.random() < 0.5
        matrix = numpy.zeros((order, order), numpy.int64)
        for j in range(order):
            for i in range(max(0, j - (bandwidth or order)), j + (not is_graph)):
                matrix[i, j] = matrix[j, i] = draw.randint(0 if is_graph else -1, 1)
        if not _has_sphere(matrix):
            continue
        found = ei.solve(ei.spectral_data(matrix).polynomials, bandwidth=bandwidth)
        with suppress(ei.Undecided):
            if found.count == math.inf:
                yield found


def _seconds_to_write(found: ei.Solutions) -> float:
    """The time for a formula of the full dimension; infinite if either is undecided."""
    try:
        dimension, start = found.dimension, time.process_time()
        assert len(found.families[0].parameters) == dimension
    except ei.Undecided:
        return math.inf
    return time.process_time() - start


def figures() -> Iterator[Figure]:
    seed = int(os.environ.get("EXACTINV_SEED") or random.randrange(10**6))
    yield Figure("seed", seed, "")
    for bandwidth, orders, cases, at_least in CELLS:
        name = f"d = {bandwidth}" if bandwidth else "dense"
        continua = _continua(random.Random(f"{seed} {name}"), bandwidth, orders)
        times = [t for t in map(_seconds_to_write, islice(continua, cases)) if t <= LIMIT]
        detail = f"{len(times)} of {cases}; median {statistics.median(times):.2g} s"
        detail += f", slowest {max(times):.2g} s"
        share = 100 * len(times) / cases
        yield Figure(f"continua written, {name}", share, "%", at_least=at_least, detail=detail)
    yield peak_memory("formulas, peak memory")

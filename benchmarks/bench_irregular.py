"""Large matrices that are not regular, or whose eigenvalues doubles cannot tell apart."""

import random
from collections.abc import Iterator
from itertools import product

import exactinv as ei
from benchmarks.bench_dense import against_eigh, both_ways
from benchmarks.harness import Figure, process, ratio, seconds


def graph(order: int, probability: float) -> list[list[int]]:
    draw = random.Random(1)
    edges = {(i, j) for j in range(order) for i in range(j) if draw.random() < probability}
    return [[int((min(i, j), max(i, j)) in edges) for j in range(order)] for i in range(order)]


def cube(dimension: int) -> list[list[int]]:
    corners = range(2**dimension)
    return [[int((i ^ j).bit_count() == 1) for j in corners] for i in corners]


def l_shape() -> list[list[int]]:
    """The five-point Laplacian on an L, of order 161 and bandwidth 15."""
    points = [(y, x) for y, x in product(range(15), repeat=2) if y < 7 or x < 7]
    entries = {0: 4, 1: -1}
    return [[entries.get(abs(y - v) + abs(x - u), 0) for v, u in points] for y, x in points]


def clustered(order: int) -> str:
    """A chain in doubles whose eigenvalues lie within rounding of 0 and of 1, as a table."""
    draw = random.Random(1)
    rows = [[0.0] * order for _ in range(order)]
    for k in range(order):
        rows[k][k] = (2 * k < order) + draw.uniform(-1e-15, 1e-15)
        if k:
            rows[k][k - 1] = rows[k - 1][k] = draw.uniform(-1e-15, 1e-15)
    return "\n".join(" ".join(map(repr, row)) for row in rows)


def figures() -> Iterator[Figure]:
    yield from against_eigh("random graph of order 100", graph(100, 0.05), at_most=30)
    yield from against_eigh("6-cube", cube(6), 5, at_most=30)
    yield from against_eigh("Laplacian of order 161", rows := l_shape(), at_most=30)
    round_trip = sum(both_ways(rows)[:2])
    for name, job in (
        ("spectral_data, bandwidth 15", lambda: ei.spectral_data(rows, bandwidth=15)),
        ("classify, with its text", lambda: str(ei.classify(rows))),
    ):
        yield ratio(f"  {name} / dense round trip", seconds(job, 2), round_trip, at_most=3)
    command, table = ("-m", "exactinv", "spectra", "-"), clustered(41)
    dense, band = (process(*command, *x, stdin=table, repeat=3) for x in ((), ("--bandwidth", "1")))
    yield ratio("spectra, clustered, order 41 / with --bandwidth 1", dense, band, at_most=5)

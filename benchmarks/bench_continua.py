"""How often solve leaves the spectra of a small random band matrix undecided.

Each run draws new matrices, unless EXACTINV_SEED gives the seed that an earlier run printed.
"""

import math
import os
import random
import signal
import statistics
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice, product

import exactinv as ei
from benchmarks.harness import Figure, peak_memory, ratio

Rows = list[list[int]]
LIMIT = 10  # seconds for a case
AT_MOST = {2: 0, 3: 0, 4: 5}  # undecided in 100, by bandwidth
ENTRIES = {"graphs": range(2), "-1..1": range(-1, 2), "-3..3": range(-3, 4)}


def _places(order: int, bandwidth: int) -> list[tuple[int, int]]:
    return [(i, j) for j in range(order) for i in range(max(0, j - bandwidth), j + 1)]


def _filled(order: int, bandwidth: int, entries: Iterable[int]) -> Rows:
    rows = [[0] * order for _ in range(order)]
    for (i, j), entry in zip(_places(order, bandwidth), entries):
        rows[i][j] = rows[j][i] = entry
    return rows


def _drawn(draw: random.Random, kind: str, order: int, bandwidth: int) -> Iterator[Rows]:
    places, values = _places(order, bandwidth), ENTRIES.get(kind, range(1, 10))
    while True:
        entries = (0 if i == j and kind == "graphs" else draw.choice(values) for i, j in places)
        yield _filled(order, bandwidth, entries)


def _case(
    rows: Rows, bandwidth: int, window: int | None, with_dimension: bool
) -> tuple[float, bool, bool]:
    """The time for the count and a finite list; whether they, and the dimension, came in time."""
    polynomials = ei.spectral_data(rows, window=window).polynomials
    found = ei.solve(ei.SpectralData(polynomials, bandwidth=bandwidth))
    start, took = time.process_time(), math.inf
    try:
        with _stopped_after(LIMIT):
            assert found.count == math.inf or found.count == sum(1 for _ in found) > 0
            took = time.process_time() - start
            assert not with_dimension or found.dimension is not None
    except (ei.Undecided, _OutOfTime):
        return min(took, time.process_time() - start), took <= LIMIT, False
    return took, took <= LIMIT, time.process_time() - start <= LIMIT


class _OutOfTime(BaseException):
    """Not an Exception, so that nothing inside the library handles it."""


@contextmanager
def _stopped_after(seconds: float) -> Iterator[None]:
    """A case that is too late already need not run until its budget ends."""

    def stop(*_: object) -> None:
        raise _OutOfTime

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, seconds, 0.5)  # again, as a finaliser may swallow it
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _undecided(
    name: str,
    matrices: Iterable[Rows],
    bandwidth: int,
    at_most: int | None,
    window: int | None = None,
) -> tuple[Figure, float]:
    with_dimension = bandwidth <= 3
    cases = (_case(rows, bandwidth, window, with_dimension) for rows in matrices)
    times, counts, dimensions = zip(*cases)
    slowest = max(took for took, is_decided in zip(times, counts) if is_decided)
    detail = f"dimension: {dimensions.count(False)}; " if with_dimension else ""
    detail += f"median {statistics.median(times):.2g} s, slowest decided {slowest:.2g} s"
    unit = f"/ {len(times)}"
    figure = Figure(f"undecided, {name}", counts.count(False), unit, at_most, detail=detail)
    return figure, statistics.median(times)


def _of_order_four() -> Sequence[Rows]:
    """One for each set of nested spectra."""
    matrices = (_filled(4, 2, entries) for entries in product((-1, 0, 1), repeat=9))
    return list({str(ei.spectral_data(rows).polynomials): rows for rows in matrices}.values())


def figures() -> Iterator[Figure]:
    seed = int(os.environ.get("EXACTINV_SEED") or random.randrange(10**6))
    yield Figure("seed", seed, "")
    cells = [(2, kind, order) for kind in ENTRIES for order in (5, 6, 8)]
    cells += [(2, "graphs", 12), (2, "-1..1", 30)]
    cells += [(3, kind, order) for kind in ENTRIES for order in (5, 6, 7, 8)]
    cells += [(bandwidth, kind, 8) for bandwidth in (4, 5) for kind in ("graphs", "-1..1")]
    for bandwidth, kind, order in cells:
        name = f"d = {bandwidth}, {kind}, order {order}"
        draw = random.Random(f"{seed} {name}")
        matrices = islice(_drawn(draw, kind, order, bandwidth), 100)
        figure, median = _undecided(name, matrices, bandwidth, AT_MOST.get(bandwidth))
        yield figure
        if bandwidth == 2:
            regular = (A for A in _drawn(draw, "positive", order, 2) if ei.classify(A).regular)
            _, usual = _undecided(name, islice(regular, 21), 2, 0)
            yield ratio("  its median time, to that of regular matrices", median, usual, at_most=10)
    yield _undecided("d = 2, all spectra of -1..1, order 4", _of_order_four(), 2, 0)[0]
    matrices = islice(_drawn(random.Random(seed), "-1..1", 8, 2), 100)
    yield _undecided("d = 2, windows of order 4, -1..1, order 8", matrices, 2, 2, window=4)[0]
    yield peak_memory("continua, peak memory")

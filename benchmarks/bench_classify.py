"""classify on a pentadiagonal integer matrix of order 200, with its verdict and its report."""

from collections.abc import Iterator
from functools import partial

import exactinv as ei
from benchmarks.harness import Figure, alternating, flint_check, peak_memory, random_matrix, ratio


def _report(rows: list[list[int]]) -> None:
    report = ei.classify(rows)
    assert report.unique is not None
    str(report)
    report.to_dict()


def figures() -> Iterator[Figure]:
    # The second has zero columns, so its report lists hundreds of shared eigenvalues.
    for kind, seed in (("regular", 2), ("not regular", 1)):
        rows = random_matrix(200, 2, seed)
        times = alternating(partial(_report, rows), flint_check(rows), repeat=3)
        name = f"classify, pentadiagonal 200, {kind}"
        yield ratio(name, *times, at_most=0.5)
    yield peak_memory("classify, peak memory")

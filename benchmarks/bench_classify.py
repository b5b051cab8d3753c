"""classify on a pentadiagonal integer matrix of order 200, with its verdict and its report."""

from collections.abc import Iterator
from functools import partial

import exactinv as ei
from benchmarks.harness import Figure, flint_baseline, peak_memory, random_matrix, ratio, seconds


def _report(rows: list[list[int]]) -> None:
    report = ei.classify(rows)
    assert report.unique is not None
    str(report)
    report.to_dict()


def figures() -> Iterator[Figure]:
    # The second has zero columns, so its report lists hundreds of shared eigenvalues.
    for kind, seed in (("regular", 2), ("not regular", 1)):
        rows = random_matrix(200, 2, seed)
        taken = seconds(partial(_report, rows))
        name = f"classify, pentadiagonal 200, {kind}"
        yield ratio(name, taken, flint_baseline(rows, 1), at_most=0.5)
    yield peak_memory("classify, peak memory")

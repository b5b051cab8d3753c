"""Reading is linear: ten times the file may cost 13 times the time and the memory."""

import json
import random
import tempfile
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks.harness import Figure, random_matrix, tenfold
from exactinv import ExactinvWarning, read_matrix, read_spectra

TARGET = 13


def dense(entries: int) -> list[list[str]]:
    return [[f"{x}.25" for x in row] for row in random_matrix(round(entries**0.5))]


def windows(entries: int) -> list[list[str]]:
    draw = random.Random(1)
    sizes = (min(k, 4) for k in range(1, entries // 4))
    return [[str(draw.randint(1000, 9999)) for _ in range(size)] for size in sizes]


def table(rows: list[list[str]], separator: str) -> str:
    return "\n".join(map(separator.join, rows))


def matrix_market(entries: int) -> str:
    order = entries // 2
    lines = [f"{i:7} {j:7} 1.25" for i in range(1, order + 1) for j in (i - 1, i) if j]
    header = ["%%MatrixMarket matrix coordinate real symmetric", f"{order} {order} {len(lines)}"]
    return "\n".join(header + lines)


FORMATS: dict[str, tuple[Callable[[Path], object], Callable[[int], str]]] = {
    "CSV matrix": (read_matrix, lambda entries: table(dense(entries), ",")),
    "pasted matrix": (read_matrix, lambda entries: str(dense(entries)).replace("'", "")),
    "Matrix Market band": (read_matrix, matrix_market),
    "spectra as lines": (read_spectra, lambda entries: table(windows(entries), " ")),
    "data file": (read_spectra, lambda entries: json.dumps({"spectra": windows(entries)})),
}


def megabytes(read: Callable[[], object]) -> float:
    """The peak of Python's allocations."""
    tracemalloc.start()
    read()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def figures() -> Iterator[Figure]:
    quietly = warnings.catch_warnings(action="ignore", category=ExactinvWarning)  # of the windows
    with quietly, tempfile.TemporaryDirectory() as folder:
        for name, (read, write) in FORMATS.items():
            jobs = []
            for entries in (250_000, 25_000):
                (path := Path(folder, str(entries))).write_text(write(entries))
                jobs.append(partial(read, path))
            costs = ("time", "s", *tenfold(*jobs)), ("memory", "MB", *map(megabytes, jobs))
            for what, unit, high, low in costs:
                yield Figure(
                    f"{name}, 250,000 / 25,000 numbers: {what}",
                    high / low,
                    at_most=TARGET,
                    detail=f"{high:.3g} {unit} / {low:.3g} {unit}",
                )

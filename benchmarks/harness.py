"""What every benchmark shares: timing, peak memory, test matrices and the baselines."""

import random
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy
from flint import fmpq, fmpq_mat
from threadpoolctl import threadpool_limits

Rows = Sequence[Sequence[int | Fraction]]


@dataclass(frozen=True)
class Figure:
    """One measured number, with the bound that it should keep, if it has one."""

    name: str
    value: float
    unit: str = "x"
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""

    @property
    def met(self) -> bool:
        return (self.at_most is None or self.value <= self.at_most) and (
            self.at_least is None or self.value >= self.at_least
        )


def seconds(work: Callable[[], object], repeat: int = 3) -> float:
    """The shortest of ``repeat`` runs."""
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def alternating(
    first: Callable[[], object], second: Callable[[], object], repeat: int = 5
) -> tuple[float, float]:
    """The shortest times of two jobs. Taking turns exposes both to the same drift in speed."""
    times = [(seconds(first, 1), seconds(second, 1)) for _ in range(repeat)]
    return min(t for t, _ in times), min(t for _, t in times)


def tenfold(
    large: Callable[[], object], small: Callable[[], object], repeat: int = 3
) -> tuple[float, float]:
    """Times for a job and one of a tenth the size, which runs ten times so as to last as long."""
    long, short = alternating(large, lambda: [small() is None for _ in range(10)], repeat)
    return long, short / 10


def ratio(name: str, top: float, bottom: float, **target: float) -> Figure:
    """The ratio of two times in seconds."""
    return Figure(name, top / bottom, detail=f"{top:.3g} s / {bottom:.3g} s", **target)


def peak_memory(name: str, at_most: float | None = None) -> Figure:
    """The peak resident memory of this process so far. Each benchmark has its own process."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Figure(name, peak / (2**20 if sys.platform == "darwin" else 2**10), "MB", at_most)


def random_matrix(order: int, bandwidth: int | None = None, seed: int = 1) -> list[list[int]]:
    """A symmetric matrix with entries in -9..9."""
    draw = random.Random(seed)
    rows = [[0] * order for _ in range(order)]
    for j in range(order):
        for i in range(0 if bandwidth is None else max(0, j - bandwidth), j + 1):
            rows[i][j] = rows[j][i] = draw.randint(-9, 9)
    return rows


def eigh(blocks: Sequence[numpy.ndarray]) -> Callable[[], None]:
    """The baseline E: NumPy's eigenvectors of all these blocks, on one thread."""

    def job() -> None:
        with threadpool_limits(1):
            for block in blocks:
                numpy.linalg.eigh(block)

    return job


def leading_blocks(rows: Rows) -> list[numpy.ndarray]:
    matrix = numpy.array(rows, float)
    return [matrix[:n, :n] for n in range(1, len(rows) + 1)]


def process(*arguments: str, stdin: str = "", status: int = 0, repeat: int = 7) -> float:
    """The time that Python takes with these arguments."""

    def run() -> None:
        done = subprocess.run(
            [sys.executable, *arguments], input=stdin, capture_output=True, text=True
        )
        assert done.returncode == status, done.stderr

    return seconds(run, repeat)


def flint_check(rows: Rows) -> Callable[[], object]:
    """A baseline: FLINT computing the characteristic polynomials of all leading blocks."""
    entries = [[fmpq(x.numerator, x.denominator) for x in row] for row in rows]
    blocks = [fmpq_mat([row[:n] for row in entries[:n]]) for n in range(1, len(rows) + 1)]
    if all(x.q == 1 for row in entries for x in row):
        blocks = [block.numer_denom()[0] for block in blocks]
    return lambda: [block.charpoly() for block in blocks]

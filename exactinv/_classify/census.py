"""census: how often the degenerate cases occur among integer band matrices."""

import math
import re
from dataclasses import dataclass
from typing import Any

from exactinv._base import limits, progress
from exactinv._base.errors import InputError
from exactinv._base.limits import to_count
from exactinv._base.workers import results
from exactinv._classify.population import KINDS, Population, Tally, free_entries
from exactinv._classify.twins import NOT_FIXED, Slices

_CLUSTER_FACTOR = 100  # a cluster may take so many times what one machine may
_MAX_JOBS = 1024  # each is a process, so a slip of the finger could exhaust the machine


@dataclass(frozen=True, repr=False)
class Census:
    """The counts of a census.

    ``alpha_condition`` counts the regular matrices in which some A(n), 3 <= n < N, meets it. It is
    None unless the bandwidth is 2. ``examples`` holds the first matrix of each kind found:
    "generic", "alpha_condition" and "not_regular". ``not_fixed`` counts the regular matrices that
    their spectra do not fix, and is also a kind of example. It is None unless verdicts were asked.
    """

    matrices: int
    regular: int
    alpha_condition: int | None
    examples: dict[str, list[list[int]]]
    _population: tuple[Any, ...]  # the fields of the Population that was counted
    not_fixed: int | None = None

    __module__ = "exactinv"

    def to_dict(self) -> dict[str, Any]:
        """The document that ``exactinv census --format json`` writes."""
        return {
            "matrices": self.matrices,
            "regular": self.regular,
            "alpha_condition": self.alpha_condition,
            "not_fixed": self.not_fixed,
            "examples": {
                kind: [[str(x) for x in row] for row in rows]
                for kind, rows in self.examples.items()
            },
        }

    def __repr__(self) -> str:
        order, bandwidth, low, high, _, seed = self._population
        which = "All" if seed is None else "Random"
        lines = [
            f"{which} matrices of order {order}, bandwidth {bandwidth}, entries {low}..{high}"
            + ("" if seed is None else f", seed {seed}"),
            "",
        ]
        counts = {
            "matrices": self.matrices,
            "not regular": self.matrices - self.regular,
            "regular": self.regular,
            "  with the alpha-condition": self.alpha_condition,
            "  not fixed by the spectra": self.not_fixed,
        }
        width = len(f"{self.matrices:,}")
        lines += [
            f"{name:<26}  {count:>{width},}  {100 * count / self.matrices:8.4f}%"
            for name, count in counts.items()
            if count is not None
        ]
        for kind, rows in self.examples.items():
            size = max(len(str(x)) for row in rows for x in row)
            lines += ["", f"First example, {_NAMES[kind]}:"]
            lines += ["  " + " ".join(f"{x:>{size}}" for x in row) for row in rows]
        return "\n".join(lines)


_NAMES = dict(zip(KINDS, ("regular", "regular with the alpha-condition", "not regular")))
_NAMES[NOT_FIXED] = "regular but not fixed by its spectra"


def census(
    *,
    order: int,
    bandwidth: int,
    entries: Any,
    samples: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    verdicts: bool = False,
) -> Census:
    """Count degenerate cases, exactly, among all integer band matrices or ``samples`` random ones.

    ``entries`` is (low, high), both included, or "low..high". The result depends on ``seed``
    (default 0), and not on the number of ``jobs`` (default: all cores) or the Dask ``scheduler``.
    With ``verdicts``, each regular matrix is also searched for a second one with its spectra.

    >>> found = census(order=4, bandwidth=2, entries=(-1, 1))
    >>> found.matrices, found.regular, found.alpha_condition
    (19683, 6888, 1008)
    """
    order = to_count(order, "the order", 1)
    limits.check("the order in a census", order, limits.MAX_CENSUS_ORDER)
    bandwidth = min(to_count(bandwidth, "the bandwidth", 0), order - 1)
    low, high = _range(entries)
    if jobs is not None:
        if scheduler is not None:
            raise InputError("--jobs counts local processes, so it cannot go with --scheduler")
        jobs = to_count(jobs, "the number of jobs", 1)
        limits.check("the number of jobs", jobs, _MAX_JOBS)
    if samples is not None:
        size = to_count(samples, "the number of samples", 1)
        seed = to_count(seed or 0, "the seed", 0)
    elif seed is not None:
        raise InputError("a seed is for drawing samples: give --samples too, or leave it out")
    else:
        limit = limits.MAX_CENSUS * (1 if scheduler is None else _CLUSTER_FACTOR)
        size = _whole_size(high - low + 1, free_entries(order, bandwidth), limit)
    population = Population(order, bandwidth, low, high, size, seed)

    tally = Tally({}, {})
    for part in results(population.tally, population.chunks, jobs, scheduler):
        tally = tally.followed_by(part)
        progress.report("counting", sum(tally.counts.values()), size)
    if verdicts:
        slices = Slices(population)
        for done, part in enumerate(results(slices.tally, slices.tasks, jobs, scheduler), 1):
            tally = tally.followed_by(part)
            progress.report("deciding the verdicts", done, slices.tasks)
    generic, alpha, irregular = (tally.counts.get(kind, 0) for kind in KINDS)
    return Census(
        generic + alpha + irregular,
        generic + alpha,
        alpha if bandwidth == 2 else None,
        {kind: tally.examples[kind] for kind in _NAMES if kind in tally.examples},
        tuple(population),
        tally.counts.get(NOT_FIXED, 0) if verdicts else None,
    )


def _range(entries: Any) -> tuple[int, int]:
    if isinstance(entries, range) and entries.step == 1:
        entries = entries.start, entries.stop - 1
    text = "..".join(map(str, entries)) if isinstance(entries, list | tuple) else str(entries)
    whole = r"\s*([-+]?[0-9]{1,30})\s*"
    if (match := re.fullmatch(rf"{whole}\.\.{whole}", text.replace("\N{MINUS SIGN}", "-"))) is None:
        raise InputError(f"the entries must be two integers LO..HI, as in -1..1, not {text[:40]!r}")
    low, high = map(int, match.groups())
    if low > high:
        raise InputError(f"the entries {low}..{high} are an empty range; put the least first")
    limits.check("the largest entry in a census", max(-low, high), limits.MAX_CENSUS_ENTRY)
    return low, high


def _whole_size(base: int, entries: int, limit: int) -> int:
    if (size := int(base**entries)) <= limit:
        return size
    digits = math.log10(size)
    about = f"{size:,}" if digits < 40 else f"about 10^{digits:.0f}"
    raise InputError(
        f"an exhaustive census would take {base}^{entries} = {about} matrices, above the limit of "
        f"{limit:,}. Draw some at random with --samples K"
    )

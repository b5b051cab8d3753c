"""The regular matrices of a census that their spectra do not fix, each decided by ``classify``."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from exactinv._base.errors import Undecided
from exactinv._classify.analysis import Analysis
from exactinv._classify.population import Population, Tally, full_matrix
from exactinv._classify.screening import screen
from exactinv._classify.subject import Subject

NOT_FIXED = "not_fixed"
_SLICE = 2048  # matrices in one task: a verdict costs a thousand times what screening does


class Slices(NamedTuple):
    """A population, cut into numbered tasks that any worker can make."""

    population: Population

    @property
    def _per_chunk(self) -> int:
        return -(-self.population.chunk_size // _SLICE)

    @property
    def tasks(self) -> int:
        whole, rest = divmod(self.population.size, self.population.chunk_size)
        return whole * self._per_chunk + -(-rest // _SLICE)

    def tally(self, task: int) -> Tally:
        chunk, index = divmod(task, self._per_chunk)
        start, tally = index * _SLICE, Tally({}, {})
        known: dict[Hashable, bool] = {}
        for batch in self.population.batches(chunk):
            part = batch[:, :, max(0, start) : max(0, start + _SLICE)]
            start -= batch.shape[2]
            for k in np.flatnonzero(screen(part)[0]) if part.size else ():
                rows = full_matrix(part[:, :, k])
                if (key := _class_of(rows)) not in known:
                    known[key] = _is_fixed(rows, self.population.bandwidth)
                if not known[key]:
                    tally = tally.followed_by(Tally({NOT_FIXED: 1}, {NOT_FIXED: rows}))
        return tally


def _class_of(rows: Sequence[Sequence[int]]) -> Hashable:
    """The entries of the equivalent matrix whose columns start positive. None of them is zero."""
    flips, entries = [1], [rows[0][0]]
    for j, row in enumerate(rows[1:], 1):
        column = [x * flip for x, flip in zip(row, flips)]
        flips.append(1 if next(filter(None, column)) > 0 else -1)
        entries += [*(x * flips[j] for x in column), row[j]]
    return tuple(entries)


def _is_fixed(rows: list[list[int]], bandwidth: int) -> bool:
    if (is_fixed := Analysis(Subject(rows, bandwidth, None)).finding.is_fixed) is None:
        raise Undecided(
            f"whether the spectra fix the matrix {rows} was not decided, so the verdicts cannot be "
            "counted. Leave them out, or take a smaller bandwidth"
        )
    return is_fixed

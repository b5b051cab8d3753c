"""The matrices of a census, in numbered chunks that any worker can make and count alike."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from exactinv._classify.screening import Integers, screen

KINDS = ("generic", "alpha_condition", "not_regular")
# In entries of dense matrices: a chunk is a fraction of a second, and a batch stays in the cache.
_CHUNK, _BATCH = 2**22, 2**18


class Tally(NamedTuple):
    """How often each kind of matrix was met, and the first matrix of each kind."""

    counts: dict[str, int]
    examples: dict[str, list[list[int]]]

    def followed_by(self, other: "Tally") -> "Tally":
        counts = {kind: self.counts.get(kind, 0) + n for kind, n in other.counts.items()}
        return Tally(self.counts | counts, other.examples | self.examples)


class Population(NamedTuple):
    """The ``size`` band matrices of a census: drawn from a seed, or without one, all."""

    order: int
    bandwidth: int
    low: int
    high: int
    size: int
    seed: int | None

    @property
    def chunk_size(self) -> int:
        return min(_CHUNK // self.order**2, 2**17)

    @property
    def chunks(self) -> int:
        return -(-self.size // self.chunk_size)

    def tally(self, chunk: int) -> Tally:
        tally = Tally({}, {})
        for batch in self.batches(chunk):
            tally = tally.followed_by(_tally(batch))
        return tally

    def batches(self, chunk: int) -> Iterator[Integers]:
        start = chunk * self.chunk_size
        stop = min(start + self.chunk_size, self.size)
        random = None if self.seed is None else np.random.default_rng([chunk, self.seed])
        stride = max(16, _BATCH // self.order**2)
        for first in range(start, stop, stride):
            yield self._batch(first, min(stride, stop - first), random)

    def _batch(self, first: int, count: int, random: np.random.Generator | None) -> Integers:
        entries = free_entries(self.order, self.bandwidth)
        base = self.high - self.low + 1
        if random is None:
            weights = base ** np.arange(entries, dtype=np.int64)[::-1, None]
            digits = np.arange(first, first + count, dtype=np.int64) // weights % base
        else:
            digits = random.integers(base, size=(count, entries), dtype=np.int64).T
        batch = np.zeros((self.bandwidth + 1, self.order, count), np.int64)
        batch[np.triu_indices(self.bandwidth + 1, m=self.order)] = digits + self.low
        return batch


def free_entries(order: int, bandwidth: int) -> int:
    return (2 * order - bandwidth) * (bandwidth + 1) // 2


def _tally(batch: Integers) -> Tally:
    regular, alpha = screen(batch)
    masks = {k: mask for k, mask in zip(KINDS, (regular & ~alpha, alpha, ~regular)) if mask.any()}
    return Tally(
        {kind: int(mask.sum()) for kind, mask in masks.items()},
        {kind: full_matrix(batch[:, :, mask.argmax()]) for kind, mask in masks.items()},
    )


def full_matrix(band: Integers) -> list[list[int]]:
    every = range(band.shape[1])
    return [
        [int(band[abs(i - j), max(i, j)]) if abs(i - j) < len(band) else 0 for j in every]
        for i in every
    ]

"""The search that proposes matrices column by column, and its form for simple entries."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy
from flint import fmpq

from exactinv._base import progress
from exactinv._data.spectral_data import SpectralData, problem_of
from exactinv._numbers.algebraic import ZERO, absolute, sign
from exactinv._rounded.draft import Draft
from exactinv._rounded.floating import Array, Doubles, Scalar
from exactinv._rounded.planes import Eigenspaces, Intersection, slabs_of
from exactinv._rounded.problem import column_sign
from exactinv._rounded.simple import NumberKind, Point, fractions, points, surds
from exactinv._steps.block import Column

_RECENT = 12  # columns whose denominators are looked for in the next
_FINEST = 10**9  # a larger common denominator is no longer simple


class ColumnSearch(ABC):
    """Depth first. ``is_cut_short`` tells afterwards whether a limit left something untried."""

    blurred: bool

    def __init__(self, data: SpectralData, using: Doubles, budget: int) -> None:
        self.data, self.using, self.draft = data, using, Draft(using)
        self.left, self.is_cut_short, self.depth = budget, False, 0
        given = zip(data.signs, problem_of(data).directions)
        self._free_from = max((n + 1 for n, pair in enumerate(given, 1) if any(pair)), default=1)

    @abstractmethod
    def _columns(self, n: int) -> Iterator[bool]:
        """Put one column after another at index n of the draft, and say of each if it fits."""

    def _complete(self) -> Iterator[None]:
        """Pause whenever every column is in place."""
        stack = [self._columns(0)]
        while stack:
            if self.left <= 0:
                self.is_cut_short = True
                return
            if (fits := next(stack[-1], None)) is None:
                stack.pop()
            elif fits and len(stack) > self.depth:
                self.depth = len(stack)  # getting further than before costs nothing
                progress.report("fitting columns", self.depth, self.data.order)
            else:
                self.left -= 1 + min(len(stack), self.data.bandwidth) // 3  # long tries are dear
            if fits and len(stack) == self.data.order:
                yield
                self.left -= self.left // 4 + 1  # it was not proved, and proofs are dear
            elif fits:
                stack.append(self._columns(len(stack)))

    def _known(self, n: int) -> tuple[Eigenspaces | None, Scalar, int]:
        """The block if an entry of column n meets it, the diagonal entry, and the support."""
        block = self.draft.block(self.using.problem.windows[n].start, n)
        diagonal = self.using.spectra[n].sum() - block.trace()
        support = min(len(block), self.data.bandwidth)
        return Eigenspaces(block, self.using, self.blurred) if support else None, diagonal, support

    def _intersections(self, n: int, spaces: Eigenspaces, support: int) -> Iterator[Intersection]:
        """The points on the hyperplanes.

        Without a direction, spheres are first met along the last rows, then anywhere.
        """
        directions: list[Array | None] = [None]
        if given := problem_of(self.data).directions[n - 1]:
            scale = self.using.unit / (max(map(absolute, given)) or 1)
            directions = [self.using.array(x * scale for x in given)]
        elif spheres := [(low, high) for low, high in spaces.clusters if high - low > 1]:
            default = sum(_last_projection(spaces.vectors[:, low:high]) for low, high in spheres)
            directions = [numpy.asarray(default), -numpy.asarray(default), None]
        for direction in directions:
            signs, outer = self.data.signs[n - 1], self.using.spectra[n]
            yield Intersection(slabs_of(spaces, outer, signs, direction, support), self.using)

    def _wanted(self, n: int) -> int:
        """The sign of the topmost entry; where nothing later depends on it, + serves for both."""
        return column_sign(self.data, n) or int(n >= self._free_from)


def _last_projection(basis: Array) -> Array:
    """The projection, on the span of the basis, of the last unit vector that clearly has one."""
    weights = (basis * basis).sum(axis=1)
    projection: Array = basis @ basis[numpy.flatnonzero(weights > weights.max() / 1000)[-1]]
    return projection


class SimpleSearch(ColumnSearch):
    """Every column is made exact before the next is sought, so errors never accumulate."""

    blurred = False

    def __init__(self, data: SpectralData, using: Doubles, budget: int, family: NumberKind) -> None:
        super().__init__(data, using, budget)
        self.family = family
        self._exact = [Column((), ZERO)] * data.order
        self._doubts = [0.0] * (data.order + 1)

    def __iter__(self) -> Iterator[list[Column]]:
        return (list(self._exact) for _ in self._complete())

    def _columns(self, n: int) -> Iterator[bool]:
        spaces, diagonal, support = self._known(n)
        using, size = self.using, len(self.using.spectra[n])
        # The errors of a trace rarely all have one sign.
        width = using.exact(using.margin * (size + 3 * size**0.5) / 6)
        if not (diagonals := self.family(using.exact(diagonal), width)[:4]):
            return
        self.draft.band[n] = using.zeros(1)
        for above in self._above(n, spaces, support):
            if above is None:
                yield False
                continue
            for guess in diagonals:
                self.draft.band[n, : support + 1] = [using.scalar(guess.value), *above.floats[::-1]]
                self._exact[n] = Column(tuple(above.values), guess.value)
                self._doubts[n + 1] = doubt = above.doubt + guess.doubt
                is_likely = doubt <= 0 or n + 1 < self.data.order
                yield is_likely and self.draft.distance([n]) <= using.margin

    def _above(self, n: int, spaces: Eigenspaces | None, support: int) -> Iterator[Point | None]:
        if spaces is None:
            yield Point([], self.using.zeros(0), self._doubts[n])
            return
        signs, wanted, seen = self.data.signs[n - 1], self._wanted(n), set()
        for found in self._intersections(n, spaces, support):
            streams = (
                points(mean, found.fit, self.family, self.using, room, self._doubts[n])
                for mean, room in self._starts(n, found, wanted)
            )
            for point in _in_turn(streams):
                if point is None or (key := tuple(point.floats)) in seen:
                    yield None
                    continue
                seen.add(key)
                is_wrong = next(filter(None, map(sign, point.values)), 0) * wanted < 0
                yield (
                    None
                    if is_wrong or (signs and spaces.contradict(point.floats, signs))
                    else point
                )

    def _starts(self, n: int, found: Intersection, wanted: int) -> Iterator[tuple[Array, float]]:
        """The ellipsoids that may hold a point, with the room that their misfits leave.

        Denominators tend to recur, so those come first whose point needs no new one.
        """
        patterns, common = None, 1
        if self.family is fractions:
            entries = (x for column in self._exact[max(0, n - _RECENT) : n] for x in column.above)
            common = math.lcm(*(int(x.q) for x in entries if isinstance(x, fmpq)))
            common = common if common < _FINEST else 1
        if not found.is_complete:
            self.is_cut_short = True
            patterns = numpy.ones((1, len(found.free)), int)
            if self.family is not surds:
                patterns = numpy.vstack([found.integer_patterns(common), patterns])
        means, misfits = found.centres(patterns)
        is_kept = misfits <= found.room
        if len(means) > 1:
            is_kept &= means[:, 0] * wanted >= -found.reaches[0]
        kept = numpy.flatnonzero(is_kept)
        if len(means) > 2 and self.family is not surds and self.using.unit * common >= 1:
            one = self.using.scalar(fmpq(1, common))
            is_off = (abs((means[kept] + one / 2) % one - one / 2) > found.reaches).any(axis=1)
            kept = numpy.concatenate([kept[~is_off], kept[is_off & (self.family is fractions)]])
        return ((means[k], found.room - misfits[k]) for k in kept)


def _in_turn(streams: Iterable[Iterator[Point | None]]) -> Iterator[Point | None]:
    """The first item of each, then the second of each, and so on."""
    while True:
        unfinished = []
        for stream in streams:
            for item in islice(stream, 1):
                unfinished.append(stream)
                yield item
        if not (streams := unfinished):
            return

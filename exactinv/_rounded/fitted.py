"""The search for a matrix with any entries. Earlier columns move to take in each new spectrum."""

from collections.abc import Iterator

import numpy

from exactinv._rounded.floating import Array
from exactinv._rounded.planes import Eigenspaces
from exactinv._rounded.search import ColumnSearch
from exactinv._steps.block import Column

_MOVING_ENTRIES = 600  # at most this many are fitted at once
_HOPELESS = 1e8  # times the misfit that an exact block could explain
_RIVALS = 64


class FittedSearch(ColumnSearch):
    blurred = True

    def __iter__(self) -> Iterator[list[Column]]:
        for _ in self._complete():
            band, margin = self.draft.band.copy(), self.using.margin
            # Entries that may be nothing but noise are first taken for zeros.
            masks = [abs(band) <= size for size in (margin**0.5, 30 * margin, 0)]
            for is_zero in {mask.sum(): mask for mask in masks}.values():
                self.draft.band = numpy.where(is_zero, band * 0, band)
                if self._is_tightened(is_zero):
                    rows = enumerate([*map(self.using.exact, row)] for row in self.draft.band)
                    yield [Column(tuple(row[j:0:-1]), row[0]) for j, row in rows]
            self.draft.band = band

    def _columns(self, n: int) -> Iterator[bool]:
        spaces, diagonal, support = self._known(n)
        for above in self._above(n, spaces, support):
            self.draft.band[n] = self.using.zeros(1)
            self.draft.band[n, : support + 1] = [diagonal, *above[::-1]]
            yield self.draft.distance([n]) <= 1.5 * self.using.margin or self._is_absorbed(n)

    def _above(self, n: int, spaces: Eigenspaces | None, support: int) -> Iterator[Array]:
        if spaces is None:
            yield self.using.zeros(0)
            return
        for found in self._intersections(n, spaces, support):
            means, misfits = found.centres()
            limit = min(max(found.room, 10 * misfits.min()), _HOPELESS * found.room)
            taken: list[Array] = []
            for k in numpy.argsort(numpy.maximum(misfits, 1), kind="stable"):
                if not misfits[k] <= limit or len(taken) == _RIVALS:
                    break
                clear = means[k][abs(means[k]) > found.reaches]
                is_wrong = len(clear) and clear[0] * self._wanted(n) < 0
                if not is_wrong and all((abs(means[k] - x) > found.reaches).any() for x in taken):
                    taken.append(means[k])
                    # Noise in place of a zero would split an eigenvalue of a later window.
                    if len(clear) < support and self.data.window < self.data.order:
                        yield means[k] * (abs(means[k]) > found.reaches)
                    yield means[k]

    @property
    def _span(self) -> int:
        """The most columns that are fitted at once."""
        return max(2, min(16 * self.data.window, _MOVING_ENTRIES // (self.data.bandwidth + 1)))

    def _is_absorbed(self, n: int) -> bool:
        """Whether the last few columns, or else many, can move so that all spectra fit fairly."""
        margin, near = self.using.margin, min(4 * self.data.bandwidth + 4, self._span)
        first = max(0, n + 1 - self._span)
        before = self.draft.band[first : n + 1].copy()
        for start in dict.fromkeys([max(0, n + 1 - near), first]):
            errors = self.draft.fit(range(start, n + 1), self.draft.labels(start, n + 1)) / margin
            if (errors * errors).mean() <= 1 and (abs(errors).max() <= 2 or start == 0):
                return True
        self.draft.band[first : n + 1] = before
        return False

    def _is_tightened(self, is_zero: Array) -> bool:
        """Whether the largest error, not just the mean, can be brought within the tolerance."""
        order, span, tolerance = self.data.order, self._span, self.using.tolerance
        for start in range(0, max(1, order - span // 2), span // 2):
            stop = min(order, start + span)
            windows = range(start, min(order, stop + self.data.window - 1))
            labels = self.draft.labels(start, stop, is_zero)
            if self.draft.distance(range(start, stop)) < tolerance:
                continue
            errors = self.draft.fit(windows, labels) / self.using.margin
            if (errors * errors).mean() > 1:
                return False
            self.draft.tighten(windows, labels)
        return bool(self.draft.distance(range(order)) < self.using.margin)

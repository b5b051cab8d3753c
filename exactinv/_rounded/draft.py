"""A band matrix in floating point, and the fitting of its entries to the data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

import numpy

from exactinv._rounded.floating import Array, Doubles, Scalar

_ROUNDS = 40
_TIGHTENINGS = 5
_LEAST_DAMPING = 1e-14


@lru_cache(maxsize=4)
def band_places(size: int, bandwidth: int) -> tuple[Array, Array]:
    """The rows and the columns of the entries on and above the diagonal."""
    inside = numpy.tri(size, k=bandwidth, dtype=bool) & ~numpy.tri(size, k=-1, dtype=bool)
    rows, columns = numpy.nonzero(inside)
    return rows, columns


class Draft:
    """A band matrix in floating point. ``band[j, k]`` lies in column j, k rows above the diagonal.

    A fit moves the entries whose ``labels`` are not negative, and those with one label together.
    Windows are named by their index in the problem.
    """

    def __init__(self, using: Doubles) -> None:
        self.using, self.problem = using, using.problem
        self.band = using.zeros(self.problem.order, self.problem.bandwidth + 1)

    def labels(self, start: int, stop: int, is_fixed: Array | None = None) -> Array:
        """Labels that let the entries of these columns move, each on its own."""
        labels = numpy.full(self.band.shape, -1)
        moving = numpy.tri(stop - start, self.band.shape[1], start, dtype=bool)
        if is_fixed is not None:
            moving &= ~is_fixed[start:stop]
        labels[start:stop][moving] = range(moving.sum())
        return labels

    def mirrored_labels(self) -> Array:
        """Labels that let each entry move together with its mirror image."""
        labels = self.labels(0, self.problem.order)
        for k in range(labels.shape[1]):
            labels[k:, k] = numpy.minimum(labels[k:, k], labels[k:, k][::-1])
        return labels

    def block(self, start: int, stop: int) -> Array:
        rows, columns = band_places(stop - start, self.problem.bandwidth)
        block = self.using.zeros(stop - start, stop - start)
        block[rows, columns] = block[columns, rows] = self.band[start + columns, columns - rows]
        return block

    def errors(self, windows: Iterable[int]) -> Array:
        """Each eigenvalue of these windows, less the one that the data give."""
        blocks = ((n, self.problem.windows[n]) for n in windows)
        eigenvalues, spectra = self.using.eigenvalues, self.using.spectra
        return numpy.concatenate(
            [eigenvalues(self.block(w.start, w.stop)) - spectra[n] for n, w in blocks]
        )

    def distance(self, windows: Iterable[int]) -> Scalar:
        return abs(self.errors(windows)).max()

    def slopes(self, windows: Iterable[int], labels: Array) -> Array:
        """The derivatives of ``errors`` by the labelled entries. Doubles are enough for these."""
        count, pieces = labels.max() + 1, []
        for window in map(self.problem.windows.__getitem__, windows):
            vectors = numpy.linalg.eigh(self.block(window.start, window.stop).astype(float))[1]
            rows, columns = band_places(len(vectors), self.problem.bandwidth)
            own = labels[window.start + columns, columns - rows]
            rows, columns, own = rows[own >= 0], columns[own >= 0], own[own >= 0]
            piece = numpy.zeros((count, len(vectors)))
            products = vectors[rows] * vectors[columns] * (1 + (rows != columns))[:, None]
            numpy.add.at(piece, own, products)
            pieces.append(piece.T)
        return numpy.vstack(pieces)

    def fit(self, windows: Sequence[int], labels: Array) -> Array:
        """Lessen the mean square of the errors, until that gains little; returns the errors."""
        errors = self.errors(windows)
        for _ in range(_ROUNDS if labels.max() >= 0 else 0):
            if (size := abs(errors).max()) <= self.using.noise:
                break
            start, before = self.band[labels >= 0], (errors * errors).sum()
            for found in self._steps(windows, labels, errors, size):
                if (found * found).sum() < 0.9 * before:
                    errors = found
                    break
                self.band[labels >= 0] = start
            else:
                break
        return errors

    def _steps(
        self, windows: Sequence[int], labels: Array, errors: Array, size: Scalar
    ) -> Iterator[Array]:
        """Take Gauss-Newton steps that are ever more damped, and give the errors after each.

        Where the data hardly fix the entries, a long step leaves a curved valley, and a few
        short ones lead back into it.
        """
        left, singular, right = numpy.linalg.svd(self.slopes(windows, labels), full_matrices=False)

        def step(errors: Array, power: float) -> Array:
            size = abs(errors).max()
            damping = max(float(size**power), _LEAST_DAMPING)
            weights = (errors / size).astype(float) @ left
            self._move(labels, -(singular / (singular**2 + damping**2) * weights) @ right, size)
            return self.errors(windows)

        for power in (1, 0.85, 0.7, 0.45):
            found = step(errors, power)
            for _ in range(3):
                if abs(found).max() > 2 * size:
                    found = step(found, 0.5)
            yield found

    def _move(self, labels: Array, change: Array, unit: Scalar) -> None:
        self.band[labels >= 0] += change[labels[labels >= 0]].astype(self.band.dtype) * unit

    def tighten(self, windows: Sequence[int], labels: Array) -> None:
        """Lessen the largest error, after ``fit``, until it is within the tolerance."""
        errors = self.errors(windows)
        for _ in range(_TIGHTENINGS if labels.max() >= 0 else 0):
            if (size := abs(errors).max()) < 0.999 * self.using.tolerance:
                return
            start, scaled = self.band[labels >= 0], (errors / size).astype(float)
            change = _minimax_step(self.slopes(windows, labels), scaled, float(size**0.5))
            for share in (1, 1 / 4, 1 / 16):
                self._move(labels, change * share, size)
                if abs(errors := self.errors(windows)).max() < size:
                    break
                self.band[labels >= 0] = start
            else:
                return


def _minimax_step(slopes: Array, errors: Array, damping: float) -> Array:
    """The x with the least t + |damping x|^2 / 2, where t bounds every |errors + slopes x|.

    This is a primal-dual interior point method, with t as the last unknown.
    """
    ones = numpy.ones((len(errors), 1))
    rows, offsets = numpy.block([[-slopes, ones], [slopes, ones]]), numpy.r_[-errors, errors]
    cost = numpy.r_[numpy.zeros(slopes.shape[1]), 1.0]
    ridge = (1 - cost) * max(damping, 1e-6) ** 2
    x, duals = 2 * cost, numpy.full(len(rows), 1 / len(rows))
    for _ in range(_ROUNDS):
        slacks = rows @ x + offsets
        if (gap := slacks @ duals) < 1e-6:
            break
        weights, aim = duals / slacks, gap / (5 * len(rows) * slacks)
        try:
            move = numpy.linalg.solve(
                (rows.T * weights) @ rows + numpy.diag(ridge), aim @ rows - cost - ridge * x
            )
        except numpy.linalg.LinAlgError:
            break
        image = rows @ move
        dual_move = aim - duals - weights * image
        length = 1 / max(1, 1.02 * (-image / slacks).max(), 1.02 * (-dual_move / duals).max())
        x, duals = x + length * move, duals + length * dual_move
    return numpy.asarray(x[:-1])

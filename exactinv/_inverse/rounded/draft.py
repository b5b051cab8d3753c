"""A band matrix in floating point, and the fitting of its entries to the data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy

from exactinv._inverse.rounded.floating import Array, Doubles, Scalar

_ROUNDS = 40
_HALVINGS = 6


@lru_cache(maxsize=4)
def _places(size: int, bandwidth: int) -> tuple[Array, Array]:
    """The rows and the columns of the entries on and above the diagonal."""
    inside = numpy.tri(size, k=bandwidth, dtype=bool) & ~numpy.tri(size, k=-1, dtype=bool)
    rows, columns = numpy.nonzero(inside)
    return rows, columns


class Draft:
    """``band[j, k]`` is the entry of column j that lies k rows above the diagonal.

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

    def block(self, start: int, stop: int) -> Array:
        rows, columns = _places(stop - start, self.problem.bandwidth)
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
            rows, columns = _places(len(vectors), self.problem.bandwidth)
            own = labels[window.start + columns, columns - rows]
            rows, columns, own = rows[own >= 0], columns[own >= 0], own[own >= 0]
            piece = numpy.zeros((count, len(vectors)))
            products = vectors[rows] * vectors[columns] * (1 + (rows != columns))[:, None]
            numpy.add.at(piece, own, products)
            pieces.append(piece.T)
        return numpy.vstack(pieces)

    def fit(self, windows: Sequence[int], labels: Array, allowed: Scalar = 0) -> Array:
        """Lessen the squares of what the errors have above ``allowed``; returns the errors.

        These are Levenberg-Marquardt steps, and they end when they no longer gain much.
        """
        moving, errors = labels >= 0, self.errors(windows)
        for _ in range(_ROUNDS if moving.any() else 0):
            size = abs(errors).max()
            if size <= max(self.using.noise, (allowed + self.using.tolerance) / 2 * (allowed > 0)):
                break
            scaled, limit = (errors / size).astype(float), float(allowed / size)
            change = _step(self.slopes(windows, labels), scaled, limit, float(size))
            start, before = self.band[moving], _excess(scaled, limit)
            for halving in range(_HALVINGS):
                self.band[moving] = (
                    start + change[labels[moving]].astype(start.dtype) * size / 2**halving
                )
                found = self.errors(windows)
                if (after := _excess((found / size).astype(float), limit)) < before:
                    errors = found
                    break
            else:
                self.band[moving] = start
            if not after < 0.9 * before:
                break
        return errors


def _over(errors: Array, limit: float) -> Array:
    return numpy.asarray(errors - numpy.clip(errors, -limit, limit))


def _excess(errors: Array, limit: float) -> float:
    return float((_over(errors, limit) ** 2).sum())


def _step(slopes: Array, errors: Array, limit: float, damping: float) -> Array:
    """The change that is best if the errors are linear in it, by Newton's method on the excess."""
    change = numpy.zeros(slopes.shape[1])
    for _ in range(_ROUNDS * 2 if limit else 1):
        over = _over(errors, limit)
        if limit and abs(over).max() < (1 - limit) / 1000:
            break
        active = over != 0 if limit else slice(None)
        left, singular, right = numpy.linalg.svd(slopes[active], full_matrices=False)
        gains = singular / (singular**2 + max(damping, 1e-14) ** 2)
        move = -(gains * (over[active] @ left)) @ right
        image = slopes @ move
        length = min(2.0 ** -numpy.arange(20), key=lambda t: _excess(errors + t * image, limit))
        change, errors = change + length * move, errors + length * image
    return change

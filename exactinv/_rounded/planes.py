"""One step on rounded data: the paper's hyperplanes a . v = +-xi, each with a thickness."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

import numpy
from flint import fmpz_mat

from exactinv._base.cached import cached_property
from exactinv._rounded.floating import Array, Doubles, LeastSquares, Scalar

MAX_OPEN_SIGNS = 12  # of a step, for all their patterns to be tried in one array
_LATTICE_ENTRIES = 24  # the last so many; lattice reduction is slow beyond


class Slab(NamedTuple):
    """|normal . a - offset| <= width. If ``is_open``, the offset may have the other sign."""

    normal: Array
    offset: Scalar
    width: Scalar
    is_open: bool = False


class Eigenspaces:
    """The eigenspaces of a known block. One that is not exact is ``blurred`` by the tolerance."""

    def __init__(self, block: Array, using: Doubles, blurred: bool) -> None:
        self.using, self.block, self.blurred = using, block, blurred
        self.values, vectors = using.eigenpairs(block)
        fenced = numpy.concatenate([[-4], self.values, [4]])
        self.gaps = fenced[1:] - fenced[:-1]
        # How far a computed eigenvector may be from the true one.
        nearest = numpy.minimum(self.gaps[1:], self.gaps[:-1])
        self.errors = 4 * using.noise / numpy.maximum(nearest, using.noise)
        floor = 4 * using.margin**0.5 * self.is_doubtful + self.errors
        last = len(block) - 1 - (abs(vectors) > floor)[::-1].argmax(axis=0)
        self.vectors = vectors * numpy.where(vectors[last, range(len(block))] < 0, -1, 1)

    @cached_property
    def is_doubtful(self) -> Array:
        """Which eigenvectors may end in zero, for all the data tell, and so point either way."""
        if not self.blurred or len(self.block) == 1:
            return numpy.zeros(len(self.block), bool)
        corner = self.using.eigenvalues(self.block[:-1, :-1])
        near: Array = abs(self.values[:, None] - corner) <= 2 * self.using.margin
        return numpy.asarray(near.any(axis=1))

    @property
    def clusters(self) -> Iterator[tuple[int, int]]:
        """Ranges of eigenvalues that the data cannot tell apart."""
        return pairwise(numpy.flatnonzero(self.gaps > 4 * self.using.margin).tolist())

    def length(self, start: int, stop: int, outer: Array) -> Scalar:
        """The length of the column's part in a cluster, if the next spectrum is ``outer``.

        This is ``formulas.xi_squared`` with the cluster cancelled, as a product of ratios that
        neither overflows nor changes sign where rounding has broken the interlacing.
        """
        y = self.values
        below = y[start] - numpy.minimum(outer[: start + 1], y[: start + 1])
        above = numpy.maximum(outer[stop:], y[stop - 1 :]) - y[stop - 1]
        left = numpy.prod(below[:-1] / (y[start] - y[:start]))
        right = numpy.prod(above[1:] / (y[stop:] - y[stop - 1]))
        return (below[-1] * above[0] * left * right) ** 0.5

    def contradict(self, column: Array, signs: str) -> bool:
        """Whether an overlap clearly has the wrong sign."""
        overlaps = column @ self.vectors[len(self.block) - len(column) :]
        wanted = numpy.array([-1 if sign == "-" else 1 for sign in signs])
        return bool((overlaps * wanted < -self.errors).any())


def slabs_of(
    spaces: Eigenspaces, outer: Array, signs: str | None, direction: Array | None, support: int
) -> list[Slab]:
    """The conditions on a column with this many entries. ``outer`` is the next spectrum."""
    using, y = spaces.using, spaces.values
    margin = using.margin * (2 if spaces.blurred else 1)
    inside = numpy.concatenate([outer[:1], numpy.maximum(outer[1:], y)])
    inside[:-1] = numpy.minimum(inside[:-1], y)
    slabs = []
    for start, stop in spaces.clusters:
        outward = numpy.where(numpy.arange(len(outer)) <= start, -margin, margin)
        length = spaces.length(start, stop, inside)
        high = spaces.length(start, stop, inside + outward)
        near = numpy.clip(inside - outward, [-4, *y], [*y, 4])
        low = spaces.length(start, stop, near)
        floor = 4 * using.noise / min(spaces.gaps[start], spaces.gaps[stop])
        width = max(high - length, length - low) + floor
        basis = spaces.vectors[:, start:stop]
        rows = basis[-support:].T
        if stop - start == 1:
            side = -1 if signs and signs[start] == "-" else 1
            is_open = not signs or bool(spaces.is_doubtful[start])
            if is_open and low == 0 and not spaces.blurred:
                slabs.append(Slab(rows[0], length * 0, high + floor))
            else:
                slabs.append(Slab(rows[0], side * length, width, is_open and length > floor))
            continue
        weights = None if direction is None else direction @ basis
        if low == 0 or weights is None or (size := (weights @ weights) ** 0.5) <= floor**0.5:
            slabs += [Slab(row, length * 0, high + floor) for row in rows]
        else:
            slabs += [Slab(row, length * w / size, width) for row, w in zip(rows, weights)]
    return slabs


class Intersection:
    """The columns that lie in all slabs: for each choice of signs, an ellipsoid of them."""

    def __init__(self, slabs: list[Slab], using: Doubles) -> None:
        self.using = using
        widths: Array = numpy.array([slab.width for slab in slabs], using.dtype)
        self.normals = numpy.array([slab.normal for slab in slabs]) / widths[:, None]
        self.offsets = numpy.array([slab.offset for slab in slabs], using.dtype) / widths
        self.is_open = numpy.array([slab.is_open for slab in slabs])
        self.fit = LeastSquares(self.normals)
        self.room = 2.0 * len(slabs) + 2
        size = self.normals.shape[1]
        # The best placed slabs fix a column, and so tell on which side of the others it lies.
        self.pivots = [*range(size)] if size == len(slabs) else LeastSquares(self.normals.T).order
        self.free = [k for k in self.pivots if self.is_open[k]]

    @property
    def is_complete(self) -> bool:
        """Whether ``centres`` tries every choice of signs."""
        return len(self.free) <= MAX_OPEN_SIGNS

    @cached_property
    def reaches(self) -> Array:
        """How far each entry can lie from the centre of an ellipsoid."""
        spreads = self.fit.solve(self.using.zeros(1) + numpy.eye(len(self.offsets)))
        return numpy.asarray((self.room * (spreads * spreads).sum(axis=0)) ** 0.5)

    def centres(self, patterns: Array | None = None) -> tuple[Array, Array]:
        """The centres of the ellipsoids, as rows, and how badly each fits the slabs."""
        if patterns is None:
            tried = min(len(self.free), MAX_OPEN_SIGNS)
            fixed = (1,) * (len(self.free) - tried)
            patterns = numpy.array([fixed + rest for rest in product((1, -1), repeat=tried)], int)
        sides = numpy.tile(self.offsets, (len(patterns), 1))
        sides[:, self.free] *= patterns
        others = [k for k in numpy.flatnonzero(self.is_open) if k not in self.pivots]
        if others:
            rough = LeastSquares(self.normals[self.pivots]).solve(sides[:, self.pivots])
            flips = numpy.where(rough @ self.normals[others].T < 0, -1, 1)
            sides[:, others] = abs(sides[:, others]) * flips
        means = self.fit.solve(sides)
        return means, ((means @ self.normals.T - sides) ** 2).sum(axis=1).astype(float)

    def integer_patterns(self, denominator: int) -> Array:
        """Signs that seem to give the column this denominator, by lattice reduction."""
        sides = numpy.diag(self.offsets)[self.free]
        parts = self.fit.solve(sides)[:, -_LATTICE_ENTRIES:]
        errors = self.reaches[-_LATTICE_ENTRIES:]
        count, scale = len(parts), 2**10
        weights = [1 + int(16 * scale / (denominator * self.using.exact(e))) for e in errors]
        rows = [
            [scale if j == k else 0 for j in range(count)]
            + [int(self.using.exact(x) * denominator * weight) for x, weight in zip(part, weights)]
            for k, part in enumerate(parts)
        ]
        for i, weight in enumerate(weights):
            rows.append([weight if j == count + i else 0 for j in range(count + len(weights))])
        short = (row[:count] for row in fmpz_mat(rows).lll().tolist())
        found = [[int(x) // scale for x in row] for row in short if {*map(abs, row)} == {scale}]
        patterns = [[side * x for x in row] for row in found for side in (1, -1)]
        return numpy.array(patterns, int).reshape(-1, count)

"""The chart in doubles, at many points at once: the defect, its slopes, and their bounds.

The last axis of every array counts the points. Unit vectors only meet rotations and orthogonal
matrices, so errors add up and never multiply: below 2^-45 for each step and each angle.
"""

from typing import NamedTuple

import numpy
from flint import arb_mat
from numpy.typing import NDArray

from exactinv._continua.sweep.chart import Chart, length_of
from exactinv._numbers.balls import Imprecise, refined

Doubles = NDArray[numpy.float64]
Mask = NDArray[numpy.bool_]
Signs = NDArray[numpy.int8]
_TAYLOR = 10  # terms of each series, which leave less than 2^-55 at an argument below pi/2


class Survey(NamedTuple):
    """The defect near some points, by row and by column, in the columns that were asked for.

    ``slopes`` are its derivatives. An angle turns parts of the rows and of each column:
    ``row_parts`` is the operator norm of the former, and ``column_parts`` the length of the latter.
    ``rows`` are those of V R at the last step, by eigenvector, before the signs of that step.
    """

    defect: Doubles
    slopes: Doubles
    row_parts: Doubles
    column_parts: Doubles
    rows: Doubles

    def flat(self) -> tuple[Doubles, Doubles]:
        """The defect and its Jacobian as a stack of matrices, with the points first."""
        size, count = len(self.slopes), self.defect.shape[-1]
        defect = self.defect.reshape(-1, 1, count)
        return defect.transpose(2, 0, 1), self.slopes.reshape(size, len(defect), count).T


class Batches:
    """A chart rounded to doubles. ``units[n]`` is xi over its length."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.units, self._following = refined(self._rounded, 128)
        self._planes = [chart.planes_of(n) for n in range(chart.order)]

    def _rounded(self) -> tuple[list[Doubles], list[Doubles]]:
        frames = list(enumerate(self.chart.frames()))
        units = [_doubles(frame.xi / length_of(frame))[:n, 0] for n, frame in frames]
        return units, [_doubles(frame.following)[: n + 1, : n + 1] for n, frame in frames]

    def patterns(self, n: int) -> Signs:
        """The signs of step n, as columns. Negating row n makes the first one positive."""
        count = len(self.chart.axes[n])
        numbers = 2 * numpy.arange(2 ** max(0, count - 1), dtype=numpy.int64)
        bits = numbers >> numpy.arange(count, dtype=numpy.int64)[:, None] & 1
        return numpy.array(1 - 2 * bits, numpy.int8)

    def next_defects(self, n: int, rows: Doubles) -> Doubles:
        """The length of the defect in column n, for each of its patterns at each point."""
        axes = self.chart.axes[n]
        weights = self.patterns(n).T * self.units[n][axes]
        entries = _times(weights, rows[axes])
        return lengths(entries.swapaxes(0, 1))

    def first_column(self, n: int, signs: Signs, angles: Doubles) -> Doubles:
        """Column n over its length, given that all columns before it are zero."""
        chart, turns = self.chart, _cos_and_sin(angles[: len(self._planes[n])])
        column = numpy.zeros((n, signs.shape[1]))
        column[chart.axes[n]] = self.units[n][chart.axes[n], None] * signs[chart.slots[n]]
        for k, (_, i, j) in reversed(self._planes[n]):
            (cos, sin), x, y = turns[:, k], column[i], column[j]
            column[i], column[j] = cos * x + sin * y, cos * y - sin * x
        for m in range(n, 0, -1):
            column[:m] = self._following[m - 1] @ column[:m]
        return column

    def survey(self, signs: Signs, angles: Doubles, columns: range, last: int) -> Survey:
        """Look at these columns, with the rows that lie outside the band of step ``last``."""
        chart, count = self.chart, angles.shape[1]
        turns, height = _cos_and_sin(angles), last - chart.bandwidth
        left = numpy.zeros((2, len(angles), height, count))
        defect = numpy.zeros((height, len(columns), count))
        rows = numpy.zeros((0, height, count))
        for n in range(1, last + 1):
            rows = _times(self._following[n - 1][: n - 1].T, rows)
            if n <= height:
                rows[:, n - 1] = self._following[n - 1][n - 1, :, None]
            for k, (_, i, j) in self._planes[n]:
                cos, sin = turns[:, k]
                rows[i], rows[j] = cos * rows[i] - sin * rows[j], sin * rows[i] + cos * rows[j]
                left[:, k] = rows[i], rows[j]
            unsigned = rows.copy() if n == last else rows
            for axis, sides in list(zip(chart.axes[n], signs[chart.slots[n]]))[1:]:
                rows[axis] *= sides
            if n in columns:
                top = n - chart.bandwidth
                defect[:top, columns.index(n)] = _times(self.units[n][None], rows)[0, :top]
        right = self._column_parts(signs, turns, columns)
        slopes = left[0][:, :, None] * right[1][:, None] - left[1][:, :, None] * right[0][:, None]
        for c, n in enumerate(columns):
            slopes[:, n - chart.bandwidth :, c] = 0
        return Survey(defect, slopes, _operator_norms(left), lengths(right), unsigned)

    def _column_parts(self, signs: Signs, turns: Doubles, columns: range) -> Doubles:
        """Each column's two coordinates in each plane, by going back from its own step."""
        chart, count = self.chart, signs.shape[1]
        right = numpy.zeros((2, len(chart.planes), len(columns), count))
        if not chart.planes or not columns:
            return right
        vectors = numpy.zeros((columns[-1] + 1, len(columns), count))
        for n in range(columns[-1], chart.planes[0].step - 1, -1):
            vectors = _times(self._following[n][:n], vectors)
            if n in columns:
                vectors[:, columns.index(n)] = self.units[n][:, None]
            for axis, sides in list(zip(chart.axes[n], signs[chart.slots[n]]))[1:]:
                vectors[axis] *= sides
            for k, (_, i, j) in reversed(self._planes[n]):
                right[:, k] = vectors[i], vectors[j]
                (cos, sin), (x, y) = turns[:, k], right[:, k]
                vectors[i], vectors[j] = cos * x + sin * y, cos * y - sin * x
        return right


def lengths(vectors: Doubles) -> Doubles:
    """Euclidean lengths along the first axis."""
    found: Doubles = numpy.sqrt(numpy.einsum("i...,i...->...", vectors, vectors))
    return found


def _times(matrix: Doubles, stack: Doubles) -> Doubles:
    """The matrix applied along the first axis."""
    size, height, count = stack.shape
    return (matrix @ stack.reshape(size, height * count)).reshape(len(matrix), height, count)


def _operator_norms(pairs: Doubles) -> Doubles:
    """The largest singular value of each matrix of two columns."""
    (a, b), (_, c) = numpy.einsum("akrp,bkrp->abkp", pairs, pairs)
    found: Doubles = numpy.sqrt((a + c) / 2 + numpy.sqrt((a - c) ** 2 / 4 + b * b))
    return found


def _cos_and_sin(angles: Doubles) -> Doubles:
    """By Taylor's series at half the angle, as no library bounds its error. Angles are below pi."""
    half = angles / 2
    square, cos, sin = half * half, numpy.ones_like(half), numpy.ones_like(half)
    for k in range(2 * _TAYLOR, 0, -2):
        cos = 1 - square * cos / (k * (k - 1))
        sin = 1 - square * sin / (k * (k + 1))
    sin *= half
    return numpy.stack([cos * cos - sin * sin, 2 * cos * sin])


def _doubles(matrix: arb_mat) -> Doubles:
    if not all(entry.rad() < 2.0**-60 for entry in matrix.entries()):
        raise Imprecise
    return numpy.array([[float(entry.mid()) for entry in row] for row in matrix.tolist()], float)

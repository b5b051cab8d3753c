"""How far the entries of a matrix can move, to first order, if each eigenvalue moves by 1.

An eigenvalue with the unit eigenvector v moves by v' E v when its block moves by E. These equations
are solved for E by least squares, and an entry's *gain* is the sum of the absolute values of its
row of the solution. That is the first-order bound itself where there are as many eigenvalues as
entries, and errs on the large side where there are more. Nothing here is proved.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy
from flint import arb, arb_mat

from exactinv._numbers.balls import working_precision
from exactinv._rounded.draft import Draft, band_places
from exactinv._rounded.floating import Array, Doubles, Precise
from exactinv._rounded.problem import RoundedProblem
from exactinv._steps.block import Column

_WHOLE, _FRONT, _FRONT_EQUATIONS = 400, 100, 6000  # entries or equations that are solved at once
_PROBES = 200  # which estimate a gain to about a tenth
_CLUSTER = 8  # a longer run of equal eigenvalues loses equations, which only raises the gains
# The equations ridge * entry = 0 give a huge gain to entries that nothing else holds.
_RIDGE, _UNBOUNDED = 1e-14, 1e11
_PRECISE_ENTRIES, _PRECISE_WORK, _PRECISE_BITS = 160, 2 * 40**3, 900


class _Equations(NamedTuple):
    """The derivatives of a window's eigenvalues by the entries whose labels start at ``first``."""

    first: int
    slopes: Array


def gains(problem: RoundedProblem, columns: Sequence[Column], *, is_simple: bool) -> Array:
    """The gain of each entry, laid out as ``Draft.band``; inf where no bound is found.

    Doubles cannot tell a huge gain from none. A small problem whose tolerance could make up for
    such a gain is taken again with more bits. That is dear, and a simple matrix loses no digits
    without it, so for one it is done only if the tolerance lies beyond doubles.
    """
    using = Doubles(problem)
    with using.active():
        system = _System(using, columns)
        found = system.at_once() if system.is_small else system.front_by_front()
        found[~(found < _UNBOUNDED)] = math.inf
    is_fine = using.tolerance < (using.noise / 16 if is_simple else 1 / _UNBOUNDED)
    is_in_doubt = is_fine and numpy.isinf(found).any()
    work = sum(window.spectrum.size**3 for window in problem.windows)
    if is_in_doubt and len(found) <= _PRECISE_ENTRIES and work <= _PRECISE_WORK:
        using = Precise(problem, min(problem.bits, _PRECISE_BITS))
        with using.active():
            found = _System(using, columns).precisely()
    return numpy.where(system.labels < 0, 0.0, found[system.labels])


class _System:
    """The equations of all windows. Entries are labelled column by column."""

    def __init__(self, using: Doubles, columns: Sequence[Column]) -> None:
        self.using, self.problem, self.draft = using, using.problem, Draft(using)
        for j, (above, diagonal) in enumerate(columns):
            # A shift changes no eigenvector, and a large one would use up the digits.
            entries = [diagonal - columns[0].diagonal, *above[::-1]]
            self.draft.band[j, : len(entries)] = using.array(entries)
        is_mirrored = len(self.problem.windows) == 1
        labels = self.draft.mirrored_labels() if is_mirrored else self.draft.labels(0, len(columns))
        self.labels: Array = numpy.full(labels.shape, -1)
        self.labels[labels >= 0] = numpy.unique(labels[labels >= 0], return_inverse=True)[1]
        self.count = int(self.labels.max()) + 1

    @property
    def is_small(self) -> bool:
        sizes = [window.spectrum.size for window in self.problem.windows]
        return len(sizes) <= 2 or (self.count <= _WHOLE and sum(sizes) <= _FRONT_EQUATIONS)

    def _equations(self, n: int) -> _Equations:
        window = self.problem.windows[n]
        vectors = self.using.eigenpairs(self.draft.block(window.start, window.stop))[1]
        rows, columns = band_places(len(vectors), self.problem.bandwidth)
        labels = self.labels[window.start + columns, columns - rows]
        left, right = (vectors[:, indices] for indices in self._pairs(n))
        products = left[rows] * right[columns] + left[columns] * right[rows]
        products[rows == columns] /= 2
        first = int(labels.min())
        slopes = self.using.zeros(labels.max() + 1 - first, products.shape[1])
        if len(slopes) == len(labels):
            slopes[labels - first] = products
        else:  # mirror images share a label
            numpy.add.at(slopes, labels - first, products)
        return _Equations(first, slopes.T)

    def _pairs(self, n: int) -> tuple[list[int], list[int]]:
        """The i and j for which v_i' E v_j is bounded: i = j, or their eigenvalues may be equal."""
        values, reach = self.problem.values[n], 2 * self.problem.tolerance
        left, right = [*range(len(values))], [*range(len(values))]
        for i in numpy.flatnonzero(
            numpy.diff(self.using.spectra[n]) <= 2 * self.using.margin
        ).tolist():
            for j in range(i + 1, min(i + _CLUSTER, len(values))):
                if values[j] - values[i] <= reach:
                    left.append(i)
                    right.append(j)
        return left, right

    def _stacked(self, parts: Sequence[_Equations], start: int, stop: int) -> Array:
        """The slopes by the entries with these labels."""
        stacked, row = self.using.zeros(sum(len(part.slopes) for part in parts), stop - start), 0
        for first, slopes in parts:
            own, offset = slopes[:, max(0, start - first) :], max(0, first - start)
            stacked[row : row + len(own), offset : offset + own.shape[1]] = own
            row += len(own)
        return stacked

    def _whole(self) -> Array:
        parts = [self._equations(n) for n in range(len(self.problem.windows))]
        return self._stacked(parts, 0, self.count)

    def at_once(self) -> Array:
        """The gains by label."""
        q, r = _factors(self._whole())
        return numpy.asarray(abs(numpy.linalg.solve(r, q.T)).sum(axis=1))

    def precisely(self) -> Array:
        """The gains by label, from the normal equations, which take twice the bits."""
        bits = self.using.bits
        rows = [[self.using.exact(x) / self.using.unit for x in row] for row in self._whole()]
        with working_precision(2 * bits):
            ridge, labels = arb(2) ** (16 - bits), range(self.count)
            slopes = arb_mat([*rows, *([ridge * int(i == j) for j in labels] for i in labels)])
            normal = slopes.transpose() * slopes
            solution = normal.solve(slopes.transpose(), algorithm="approx")
        found = numpy.array([sum(abs(float(x)) for x in row) for row in solution.tolist()])
        return numpy.where(found < 2.0 ** (bits - 32), found, math.inf)

    def front_by_front(self) -> Array:
        """The gains by label, for a window that ends at every row, in time linear in the windows.

        A few columns are solved for at a time, and the earlier half of them is kept. The right
        sides are random with Cauchy's distribution: a sum of such numbers with the weights c has
        that distribution again, scaled by sum(|c|), which is thus its geometric mean.
        """
        windows, draw = self.problem.windows, numpy.random.default_rng(0)
        span = min(_FRONT // self.labels.shape[1], _FRONT_EQUATIONS // windows[-1].spectrum.size)
        half = max(1, span // 2)
        bounds = [*self.labels[:, 0].tolist(), self.count]  # of the labels of each column
        found, moves = numpy.zeros(self.count), numpy.zeros((0, _PROBES))
        front: list[tuple[_Equations, Array]] = []
        for column in range(0, len(windows), half):
            end = min(column + 2 * half, len(windows))
            for part in map(self._equations, range(column + len(front), end)):
                front.append((part, draw.standard_cauchy((len(part.slopes), _PROBES))))
            start, kept, stop = bounds[column], bounds[min(column + half, end)], bounds[end]
            moves = moves[len(moves) - (start - front[0][0].first) :]  # the others are out of reach
            sides = [probes - _effect(part, moves, start) for part, probes in front]
            sides.append(draw.standard_cauchy((stop - start, _PROBES)))  # for the ridge
            q, r = _factors(self._stacked([part for part, _ in front], start, stop))
            solved = numpy.linalg.solve(r, q.T @ numpy.vstack(sides))[: kept - start]
            found[start:kept] = numpy.exp(numpy.log(abs(solved)).mean(axis=1))
            # An overflow would spread to entries that do not depend on these.
            moves = numpy.vstack([moves, solved.clip(-1 / _RIDGE, 1 / _RIDGE)])
            del front[:half]
        return found


def _factors(slopes: Array) -> tuple[Array, Array]:
    """Q and R of the slopes with the ridge below them."""
    return numpy.linalg.qr(numpy.vstack([slopes, _RIDGE * numpy.eye(slopes.shape[1])]))


def _effect(part: _Equations, moves: Array, stop: int) -> Array:
    """How a window's eigenvalues follow these moves of the entries just before label ``stop``."""
    count = max(0, stop - part.first)
    return numpy.asarray(part.slopes[:, :count] @ moves[len(moves) - count :])

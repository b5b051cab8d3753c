"""All dense matrices with given nested spectra, by signs and angles, in balls.

If V holds eigenvectors of A(n), the next column is V R xi, and the next V is (V R + 1) T, a direct
sum times T. The spectra fix xi and the orthogonal T. R is the choice: plane rotations within each
sphere, and then a sign for each eigenvalue that loses a copy. Angles in [-pi/2, pi/2] reach all.
"""

from collections.abc import Sequence
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

from flint import arb, arb_mat, ctx

from exactinv._data.problem import Problem
from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import Imprecise, ball_sign
from exactinv._steps.interlacing import Level, interlace, known_levels
from exactinv._steps.recursion import BALLS, Eigenspace, ImplicitColumn, Telescope


class Plane(NamedTuple):
    """An angle of a step's sphere. It turns two eigenvectors, of which ``axis`` carries xi."""

    step: int
    other: int
    axis: int


class Frame(NamedTuple):
    """xi and T of one step, filled up to the order of the whole matrix."""

    xi: arb_mat
    following: arb_mat


class Chart:
    """The choices of all steps. Raises NoSolution if the spectra do not interlace.

    ``axes[n]`` are the eigenvectors that have a sign at step n, and ``slots[n]`` the places of
    these signs among all. ``outside`` lists the entries that the band forbids.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.order, self.bandwidth = problem, problem.order, problem.bandwidth
        self.levels: list[list[Level]] = [[]]
        self.levels += [interlace(p.roots, q.roots) for p, q in pairwise(problem.spectra)]
        self.planes: list[Plane] = []
        self.axes: list[list[int]] = []
        for n, levels in enumerate(self.levels):
            lost = [space for space, level in _spaces(levels) if level.is_lost]
            self.axes.append([space[-1] for space in lost])
            self.planes += [Plane(n, other, space[-1]) for space in lost for other in space[:-1]]
        ends = list(accumulate(map(len, self.axes), initial=0))
        self.slots = [slice(start, end) for start, end in pairwise(ends)]
        self.sign_count = ends[-1]
        self.outside = [(i, j) for j in range(self.order) for i in range(j - self.bandwidth)]
        self._frames: dict[int, list[Frame]] = {}

    def planes_of(self, n: int) -> list[tuple[int, Plane]]:
        """The planes of step n, each with the number of its angle."""
        return [(k, plane) for k, plane in enumerate(self.planes) if plane.step == n]

    def frames(self) -> list[Frame]:
        """The frame of each step from 0, at the working precision."""
        if ctx.prec not in self._frames:
            start = Frame(arb_mat(self.order, 1), self._identity())
            self._frames[ctx.prec] = [start, *map(self._frame, range(1, self.order))]
        return self._frames[ctx.prec]

    def _frame(self, n: int) -> Frame:
        inner, outer = ([y for y, _ in x.roots] for x in self.problem.spectra[n - 1 : n + 1])
        spaces = _spaces(self.levels[n])
        basis = [
            Eigenspace(ball(y), [[arb(int(i == k)) for i in range(n)] for k in space])
            for y, (space, _) in zip(inner, spaces)
        ]
        positive = ImplicitColumn(self.levels[n], [int(level.is_lost) for _, level in spaces])
        telescope = Telescope(basis, positive, outer, BALLS)
        following = self._identity()
        for j, vector in enumerate(v for x in telescope.next_eigenbasis() for v in x.basis):
            for i, entry in enumerate(vector):
                following[i, j] = entry
        # Sparse matrices would lie at the poles of the next spheres, unless those are tilted.
        for space, level in _spaces(self.levels[n + 1]) if n + 1 < self.order else ():
            for i, j in combinations(space, 2) if level.is_sphere else ():
                following *= self._rotation(Plane(n + 1, i, j), arb(2 + i + 2 * j).sqrt())
        column = [*telescope.column(), *[0] * (self.order - n)]
        return Frame(arb_mat(self.order, 1, column), following)

    def _identity(self) -> arb_mat:
        identity = arb_mat(self.order, self.order)
        for k in range(self.order):
            identity[k, k] = 1
        return identity

    def _rotation(self, plane: Plane, angle: arb) -> arb_mat:
        rotation, (_, i, j) = self._identity(), plane
        rotation[i, i] = rotation[j, j] = angle.cos()
        rotation[i, j] = angle.sin()
        rotation[j, i] = -rotation[i, j]
        return rotation

    def _signed(self, vectors: arb_mat, n: int, signs: Sequence[int]) -> arb_mat:
        diagonal = self._identity()
        for axis, side in zip(self.axes[n], signs):
            diagonal[axis, axis] = side
        return vectors * diagonal

    def columns(self, signs: Sequence[int], angles: Sequence[arb]) -> list[list[arb]]:
        """The entries above the diagonal in each column of the matrix with these choices."""
        vectors, columns = self._identity(), []
        for n, frame in enumerate(self.frames()):
            for k, plane in self.planes_of(n):
                vectors *= self._rotation(plane, angles[k])
            vectors = self._signed(vectors, n, signs[self.slots[n]])
            columns.append((vectors * frame.xi).entries()[:n])
            vectors *= frame.following
        return columns

    def defect(self, signs: Sequence[int], angles: Sequence[arb]) -> list[arb]:
        """The entries ``outside`` the band, each over the length of its column.

        Within one column, the derivative of order m along t has a length of at most sum(|t_k|)^m.
        """
        columns, lengths = self.columns(signs, angles), list(map(length_of, self.frames()))
        return [columns[j][i] / lengths[j] for i, j in self.outside]

    def choices(
        self, columns: Sequence[Sequence[arb]], near: Sequence[float]
    ) -> tuple[list[int], list[arb]]:
        """Signs and angles of a matrix that has the spectra. Each column has all its entries."""
        vectors, signs, angles = self._identity(), [], []
        for n, frame in enumerate(self.frames()):
            column = arb_mat(1, self.order, [*columns[n], *[0] * (self.order - n)])
            for k, plane in self.planes_of(n):
                parts = column * vectors * self._rotation(plane, arb(near[k]))
                angles.append(near[k] + (parts[0, plane.other] / parts[0, plane.axis]).atan())
                vectors *= self._rotation(plane, angles[k])
            parts = column * vectors
            for axis in self.axes[n]:
                if not (side := ball_sign(parts[0, axis])):
                    raise Imprecise
                signs.append(side)
            vectors = self._signed(vectors, n, signs[self.slots[n]]) * frame.following
        return signs, angles


def length_of(frame: Frame) -> arb:
    """The length of the step's column; 1 in place of 0."""
    square: arb = (frame.xi.transpose() * frame.xi)[0, 0]
    return arb(1) if square.is_zero() else square.sqrt()


def _spaces(levels: Sequence[Level]) -> list[tuple[range, Level]]:
    """The eigenspaces of the known block, each as the numbers of its vectors."""
    known = known_levels(levels)
    ends = accumulate(level.before for level in known)
    return [(range(end - level.before, end), level) for end, level in zip(ends, known)]

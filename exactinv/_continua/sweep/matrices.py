"""The isolated matrices of a sweep: each is made exact, and settles the boxes around it."""

from typing import NamedTuple

import numpy
from flint import arb

from exactinv._base.errors import Undecided
from exactinv._continua.sweep import guesses, isolation
from exactinv._continua.sweep.batches import Batches, Doubles, Mask
from exactinv._continua.sweep.exact import exact_matrices
from exactinv._continua.sweep.guesses import SAME, Guess
from exactinv._continua.sweep.sieve import ROUNDING, Boxes
from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import Imprecise, working_precision
from exactinv._numbers.terms import allowance, spend
from exactinv._steps.partial_matrix import PartialMatrix

_MATRIX_COST, _ZERO_COST, _NEWTON_COST = 30_000, 3_000, 10_000  # in the units of the sieve
_NARROW = 0.01  # a box beside its distance from known zeros, for Newton's method to start there
_BITS = 512
_FAR, _TOO_NARROW = 9.0, 2.0**-24


class OnFamily(Undecided):
    """A zero seems not to be isolated, so no sieve can end."""

    def __init__(self, guess: Guess) -> None:
        super().__init__("infinitely many matrices seem to fit")
        self.guess = guess


class _Zero(NamedTuple):
    """The angles of an exact matrix, and a distance within which its signs give no other."""

    angles: Doubles
    radius: float


class Matrices:
    """The exact matrices ``found`` so far. One may cost so many ``products``."""

    def __init__(self, batches: Batches, products: int) -> None:
        self._batches, self._chart, self._products = batches, batches.chart, products
        self.found: list[PartialMatrix] = []
        self._entries: list[Doubles] = []
        self._zeros: dict[tuple[int, ...], list[_Zero]] = {}

    def exact(self, guess: Guess) -> tuple[PartialMatrix, list[int]]:
        """An exact matrix, and signs for its rows with which it seems to be the guess."""
        entries = guesses.entries_of(self._chart, guess)
        if (found := self._like(entries)) is not None:
            return found
        with allowance(self._products) as left:
            matrices = exact_matrices(self._chart, guess)
        spend(_MATRIX_COST + 2 * (self._products - left[0]))
        for matrix in matrices:
            with working_precision(_BITS):
                own = guesses.symmetric(_balls(matrix, [1] * matrix.order))
            if self._like(own) is None:
                self.found.append(matrix)
                self._entries.append(own)
        if (found := self._like(entries)) is None:
            raise Undecided("a matrix seems to fit, but its entries were not recognised")
        return found

    def _like(self, entries: Doubles) -> tuple[PartialMatrix, list[int]] | None:
        for matrix, known in zip(self.found, self._entries):
            if (sides := _sides(known, entries)) is not None:
                return matrix, sides
        return None

    def unsettled(self, boxes: Boxes, defects: Doubles) -> Mask:
        """Which boxes may hold a matrix that is not known. Narrow ones are searched for it."""
        widths = boxes.radii.sum(0)
        is_inside, distances = self._near_known(boxes)
        narrow = numpy.flatnonzero(~is_inside & (widths <= _NARROW * distances))
        # Of each pattern, the box with the least defect comes last, and stays.
        starts = {boxes.signs[:, k].tobytes(): k for k in narrow[numpy.argsort(-defects[narrow])]}
        if starts:
            spend(_NEWTON_COST)
            best = boxes.taken(numpy.array(list(starts.values()), numpy.intp))
            for guess in guesses.zeros_near(self._batches, best.signs, best.centres):
                angles = numpy.array(guess.angles, float)[:, None]
                point = Boxes(numpy.array(guess.signs, numpy.int8)[:, None], angles, 0 * angles)
                if not self._near_known(point)[0].all():
                    self._isolate(guess)
            is_inside, _ = self._near_known(boxes)
        if (widths[~is_inside] < _TOO_NARROW).any():
            raise Undecided("a box is neither refuted nor near a known matrix")
        return ~is_inside

    def _near_known(self, boxes: Boxes) -> tuple[Mask, Doubles]:
        """Which boxes can hold only a known matrix, and how far each reaches from the nearest."""
        is_inside, distances = numpy.zeros(boxes.size, bool), numpy.full(boxes.size, _FAR, float)
        for signs, zeros in self._zeros.items():
            own = numpy.flatnonzero(numpy.equal(boxes.signs.T, signs).all(1))
            for zero in zeros if len(own) else ():
                reach = (abs(boxes.centres[:, own] - zero.angles) + boxes.radii[:, own]).sum(0)
                is_inside[own] |= reach < zero.radius
                distances[own] = numpy.minimum(distances[own], reach)
        return is_inside, distances

    def _isolate(self, guess: Guess) -> None:
        """Prove where an exact matrix near the guess lies, and how far it is from any other."""
        if guesses.neighbours(self._batches, guess):
            raise OnFamily(guess)
        spend(_ZERO_COST)
        chart, (matrix, sides) = self._chart, self.exact(guess)
        with allowance(self._products):
            rank = isolation.exact_rank(chart, matrix) if guess.nullity else len(guess.angles)
        try:
            with working_precision(_BITS):
                signs, angles = chart.choices(_balls(matrix, sides), guess.angles)
                if not all(angle.rad() < 2.0**-60 for angle in angles):
                    raise Imprecise
                radius = isolation.radius(chart, signs, angles, rank)
        except Imprecise:
            raise Undecided("a matrix fits, but is not proved to be isolated") from None
        zero = _Zero(numpy.array(list(map(float, angles)), float)[:, None], radius - ROUNDING)
        self._zeros.setdefault(tuple(signs), []).append(zero)


def _balls(matrix: PartialMatrix, sides: list[int]) -> list[list[arb]]:
    """All entries above the diagonal of D A D, by column."""
    columns = []
    for n, partial in enumerate(matrix.chain()):
        above = [*[arb(0)] * (n - len(partial.column.above)), *map(ball, partial.column.above)]
        columns.append([x * side * sides[n] for x, side in zip(above, sides)])
    return columns


def _sides(known: Doubles, entries: Doubles) -> list[int] | None:
    """The signs of a D that seems to turn one matrix into the other."""
    noise = SAME * abs(entries).max()
    if (abs(abs(known) - abs(entries)) > noise).any():
        return None
    sides = numpy.zeros(len(known))
    while not sides.all():
        votes = (known * entries * (abs(known) > noise)) @ sides * (sides == 0)
        k = abs(votes).argmax() if votes.any() else abs(sides).argmin()
        sides[k] = -1 if votes[k] < 0 else 1
    if (abs(known * numpy.outer(sides, sides) - entries) > noise).any():
        return None
    return list(map(int, sides))

"""The sweep of one question: guesses are made exact, and the sieve proves that none is missing."""

from collections import defaultdict
from contextlib import suppress
from typing import NamedTuple

import numpy
from flint import arb

from exactinv._base.errors import Undecided
from exactinv._continua import samples
from exactinv._continua.sweep import guesses, isolation
from exactinv._continua.sweep.batches import Batches, Doubles, Survey, lengths
from exactinv._continua.sweep.chart import Chart
from exactinv._continua.sweep.exact import exact_family, exact_matrix
from exactinv._continua.sweep.guesses import Guess
from exactinv._continua.sweep.sieve import ROUNDING, Boxes, Mask, sift
from exactinv._data.problem import Problem
from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import Imprecise, working_precision
from exactinv._numbers.limbs import single_threaded
from exactinv._numbers.linear import simplicity
from exactinv._numbers.terms import allowance, spend
from exactinv._steps.branches import Branch
from exactinv._steps.equivalence import SignFreedom
from exactinv._steps.partial_matrix import PartialMatrix

# For each unit of the budget: boxes; and products for one matrix or family.
_BOXES, _PRODUCTS = 500, 100
_MATRIX_COST, _ZERO_COST = 20_000, 2_000  # in boxes
_LOOKED_AT, _FAMILIES = 40, 8  # guesses, and of those the families that are tried
_NARROW, _TOO_NARROW = 0.1, 2.0**-20  # sums of a box's half widths
_SAME = 1e-5  # between entries, relative to the largest


class _Matrix(NamedTuple):
    """An exact matrix, and its entries off the diagonal in doubles."""

    exact: PartialMatrix
    entries: Doubles


class _Zero(NamedTuple):
    """The angles of an exact matrix, and a distance within which its signs give no other."""

    angles: Doubles
    radius: float


class Sweep:
    """The band matrices with these nested spectra. Raises NoSolution unless they interlace."""

    def __init__(self, problem: Problem, budget: int) -> None:
        self._chart, self._budget = Chart(problem), budget
        self._batches = Batches(self._chart)
        self._matrices: list[_Matrix] = []
        self._given = 0  # of the matrices
        self._zeros: dict[tuple[int, ...], list[_Zero]] = {}
        self._tried: set[bytes] = set()
        self._families: list[Branch] = []
        self.is_complete = False

    def guessed(self) -> list[Branch]:
        """What random starts reach: a family if one is proved, and otherwise single matrices."""
        with single_threaded():
            found = guesses.scattered_zeros(self._batches)
            self._try_families(found)
            if not self._families:
                with suppress(Undecided), allowance(self._budget * _BOXES):
                    simple = (guess for guess in found if not guess.nullity)
                    for guess in list({tuple(x.signs): x for x in simple}.values())[:_LOOKED_AT]:
                        self._matrix_at(guess)
        return self._new_branches()

    def sifted(self) -> list[Branch]:
        """The other matrices. If they are finitely many and all found, ``is_complete`` is set."""
        if self._tried and self._has_family:
            return []
        with single_threaded(), suppress(Undecided), allowance(self._budget * _BOXES):
            sift(self._batches, self._unsettled)
            self.is_complete = True
        return self._new_branches()

    _has_family = False

    def _new_branches(self) -> list[Branch]:
        partials = [matrix.exact for matrix in self._matrices[self._given :]]
        partials.sort(key=lambda p: simplicity([x for s in p.chain() for x in s.column.above]))
        found = [*self._families, *(Branch(partial, may_repeat=True) for partial in partials)]
        self._given, self._families = len(self._matrices), []
        return found

    def _try_families(self, found: list[Guess]) -> None:
        """Prove one family through these guesses: of the most dimensions, with few moving entries."""
        chart, candidates = self._chart, []
        distinct = {(tuple(x.signs), x.nullity): x for x in found if x.nullity}.values()
        for guess in sorted(distinct, key=lambda x: -x.nullity)[:_LOOKED_AT]:
            if near := guesses.neighbours(self._batches, guess):
                # A neighbour is less likely than the guess to lie where families cross.
                start, near = near[0], guesses.neighbours(self._batches, near[0])
                entries = guesses.entries_of(chart, start)
                moves = [abs(guesses.entries_of(chart, other) - entries) for other in near[:2]]
                is_moving = sum(moves, 0 * entries) > _SAME * abs(entries).max()
                if is_moving.any():
                    candidates.append((start, is_moving))
        for guess, is_moving in sorted(candidates, key=lambda x: (-x[0].nullity, x[1].sum())):
            if is_moving.tobytes() in self._tried or len(self._tried) == _FAMILIES:
                continue
            self._tried.add(is_moving.tobytes())
            with suppress(Undecided), allowance(self._budget * _PRODUCTS):
                if (proved := exact_family(chart, guess, is_moving)) is not None:
                    block, family = proved
                    start = Branch(block, _freedom(block), may_repeat=True)
                    members = [samples.simplest(family)]
                    self._families += samples.on_family(start, family, members, False)
                    self._has_family = True
                    return

    def _matrix_at(self, guess: Guess) -> tuple[PartialMatrix, list[int]]:
        """The exact matrix that seems to be the guess, once its rows get these signs."""
        entries = guesses.entries_of(self._chart, guess)
        for known in self._matrices:
            if (sides := _sides(known.entries, entries)) is not None:
                return known.exact, sides
        spend(_MATRIX_COST)
        with allowance(self._budget * _PRODUCTS):
            exact = exact_matrix(self._chart, guess)
        own = numpy.zeros_like(entries)
        with working_precision(128):
            for n, column in enumerate(_balls(exact, [1] * exact.order)):
                own[n, :n] = own[:n, n] = list(map(float, column))
        if (sides := _sides(own, entries)) is None:
            raise Undecided("a matrix seems to fit, but another was recognised")
        self._matrices.append(_Matrix(exact, own))
        return exact, sides

    def _isolate(self, guess: Guess) -> None:
        """Prove that an exact matrix lies near the guess, and how far it is from any other."""
        if guesses.neighbours(self._batches, guess):
            self._try_families([guess])
            raise Undecided("a family seems to fit")
        spend(_ZERO_COST)
        chart, (exact, sides) = self._chart, self._matrix_at(guess)
        with allowance(self._budget * _PRODUCTS):
            rank = isolation.exact_rank(chart, exact) if guess.nullity else len(guess.angles)
        try:
            with working_precision(256):
                signs, angles = chart.choices(_balls(exact, sides), guess.angles)
                radius = isolation.radius(chart, signs, angles, rank)
                if not all(angle.rad() < 2.0**-60 for angle in angles):
                    raise Imprecise
        except Imprecise:
            raise Undecided("a matrix fits, but is not proved to be isolated") from None
        zero = _Zero(numpy.array(list(map(float, angles)), float)[:, None], radius - ROUNDING)
        self._zeros.setdefault(tuple(signs), []).append(zero)

    def _is_isolated(self, boxes: Boxes) -> Mask:
        """Which boxes lie so near a known matrix, with its signs, that they hold no other."""
        found, places = numpy.zeros(boxes.size, bool), defaultdict(list)
        for k, signs in enumerate(boxes.signs.T.tolist()):
            places[tuple(signs)].append(k)
        for signs in places.keys() & self._zeros.keys():
            _, centres, radii = boxes.taken(own := numpy.array(places[signs], numpy.intp))
            for zero in self._zeros[signs]:
                found[own] |= (abs(centres - zero.angles) + radii).sum(0) < zero.radius
        return found

    def _unsettled(self, boxes: Boxes, survey: Survey) -> Mask:
        """Which boxes may hold a matrix that is not known. Narrow ones are searched for it."""
        widths, defects = boxes.radii.sum(0), lengths(lengths(survey.defect))
        is_left, starts = ~self._is_isolated(boxes), {}
        narrow = numpy.flatnonzero(is_left & (widths < _NARROW))
        for k in narrow[numpy.argsort(-defects[narrow])]:
            starts[boxes.signs[:, k].tobytes()] = k  # the least defect of each pattern stays
        if starts:
            best = boxes.taken(numpy.array(list(starts.values()), numpy.intp))
            for guess in guesses.zeros_near(self._batches, best.signs, best.centres):
                angles = numpy.array(guess.angles, float)[:, None]
                point = Boxes(numpy.array(guess.signs, numpy.int8)[:, None], angles, 0 * angles)
                if not self._is_isolated(point)[0]:
                    self._isolate(guess)
            is_left = ~self._is_isolated(boxes)
        if (widths[is_left] < _TOO_NARROW).any():
            raise Undecided("a box is neither refuted nor near a known matrix")
        return is_left


def _freedom(block: PartialMatrix) -> SignFreedom:
    freedom = SignFreedom()
    for partial in block.chain():
        freedom = freedom.after(partial)
    return freedom


def _balls(matrix: PartialMatrix, sides: list[int]) -> list[list[arb]]:
    """All entries above the diagonal of D A D, by column."""
    columns = []
    for n, partial in enumerate(matrix.chain()):
        above = [*[arb(0)] * (n - len(partial.column.above)), *map(ball, partial.column.above)]
        columns.append([x * side * sides[n] for x, side in zip(above, sides)])
    return columns


def _sides(known: Doubles, entries: Doubles) -> list[int] | None:
    """The signs of a D that seems to turn one matrix into the other."""
    noise = _SAME * abs(entries).max()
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

"""Guesses at the band matrices in a chart, by Newton's method. Nothing here is proved."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy
from flint import arb, arb_mat

from exactinv._base.errors import Undecided
from exactinv._continua.sweep.batches import Batches, Doubles, Signs, lengths
from exactinv._continua.sweep.chart import Chart
from exactinv._numbers.balls import working_precision

SAME = 1e-5  # a difference of entries, beside the largest, that is taken for noise
_BEAM = 300  # points that go on to the next step
_ZERO, _SINGULAR, _EXACTLY_SINGULAR = 1e-11, 1e-4, 1e-11  # a defect; two singular values
_NUDGES, _NUDGE = 6, 0.03


class Guess(NamedTuple):
    """A point at which the defect seems to vanish, with its Jacobian and what rank that lacks."""

    signs: list[int]
    angles: list[float]
    jacobian: Doubles
    nullity: int


def _descended(batches: Batches, signs: Signs, angles: Doubles, last: int, rounds: int) -> Doubles:
    """The angles after some rounds of Levenberg's method on the columns up to ``last``."""
    columns = range(batches.chart.bandwidth + 1, last + 1)
    for _ in range(rounds if len(angles) else 0):
        defect, jacobian = batches.survey(signs, angles, columns, last).flat()
        transposed, squares = jacobian.swapaxes(1, 2), (defect * defect).sum(1, keepdims=True)
        gram = transposed @ jacobian + (squares / 3 + 1e-13) * numpy.eye(len(angles))
        moves = numpy.linalg.solve(gram, transposed @ defect)[..., 0].T
        angles = (angles - moves + numpy.pi) % (2 * numpy.pi) - numpy.pi
        if abs(moves).max() < 1e-12:
            break
    return angles


def zeros_near(batches: Batches, signs: Signs, angles: Doubles) -> list[Guess]:
    """The zeros that Newton's method reaches from these points."""
    chart = batches.chart
    last, columns = chart.order - 1, range(chart.bandwidth + 1, chart.order)
    angles = _descended(batches, signs, angles, last, 40)
    defect, jacobian = batches.survey(signs, angles, columns, last).flat()
    zeros = numpy.flatnonzero(abs(defect).max((1, 2)) < _ZERO)
    ranks = (numpy.linalg.svd(jacobian[zeros], compute_uv=False) > _SINGULAR).sum(1)
    return [
        Guess(signs[:, k].tolist(), angles[:, k].tolist(), jacobian[k], len(angles) - int(rank))
        for k, rank in zip(zeros, ranks)
    ]


def scattered_zeros(batches: Batches) -> list[Guess]:
    """Zeros from random starts. At each step, the signs with the least defects go on."""
    chart, draw = batches.chart, numpy.random.default_rng(0)
    signs = numpy.ones((chart.sign_count, _BEAM), numpy.int8)
    angles = draw.uniform(-numpy.pi / 2, numpy.pi / 2, (len(chart.planes), _BEAM))
    for n in range(1, chart.order):
        patterns = batches.patterns(n)
        if n <= chart.bandwidth:
            signs[chart.slots[n]] = draw.choice(patterns, _BEAM, axis=1)
            continue
        survey = batches.survey(signs, angles, range(chart.bandwidth + 1, n), n)
        errors = batches.next_defects(n, survey.rows) + lengths(lengths(survey.defect))
        choices, places = numpy.unravel_index(_least(errors.ravel(), 4 * _BEAM), errors.shape)
        signs, angles = signs[:, places], angles[:, places]
        signs[chart.slots[n]] = patterns[:, choices]
        angles = _descended(batches, signs, angles, n, 5)
        survey = batches.survey(signs, angles, range(chart.bandwidth + 1, n + 1), n)
        best = _least(lengths(lengths(survey.defect)), _BEAM)
        signs, angles = signs[:, best], angles[:, best]
    return zeros_near(batches, signs, angles)


def _least(errors: Doubles, count: int) -> list[int]:
    """The places of the least errors. Chance picks among those that are nearly zero."""
    noise = 1e-3 * numpy.random.default_rng(0).random(len(errors))
    places: list[int] = numpy.argsort(errors + noise)[:count].tolist()
    return places


def neighbours(batches: Batches, guess: Guess) -> list[Guess]:
    """Other zeros on a family through this one. There are none if it seems isolated."""
    if not guess.nullity:
        return []
    centre = numpy.array(guess.angles, float)[:, None]
    starts = centre + _NUDGE * numpy.random.default_rng(0).normal(size=(len(centre), _NUDGES))
    signs = numpy.tile(numpy.array(guess.signs, numpy.int8)[:, None], _NUDGES)
    found = [zero for zero in zeros_near(batches, signs, starts) if zero.nullity]
    return [zero for zero in found if abs(numpy.sin(zero.angles - centre.T)).max() > _NUDGE / 10]


def entries_of(chart: Chart, guess: Guess) -> Doubles:
    """The matrix of a guess, without its diagonal."""
    with working_precision(128):
        return symmetric(chart.columns(guess.signs, list(map(arb, guess.angles))))


def symmetric(columns: Sequence[Sequence[arb]]) -> Doubles:
    """The matrix with these entries above its diagonal, and zeros on it."""
    matrix = numpy.zeros((len(columns), len(columns)))
    for n, column in enumerate(columns):
        matrix[n, :n] = matrix[:n, n] = list(map(float, column))
    return matrix


def polished(chart: Chart, guess: Guess, bits: int) -> list[list[arb]]:
    """The columns of a zero near the guess, as balls that seem to have so many bits."""
    _, sizes, axes = numpy.linalg.svd(guess.jacobian)
    size, rank = len(guess.angles), len(guess.angles) - guess.nullity
    # At a double zero the kernel of the Jacobian is unknown too, which makes the zero simple.
    kernel = axes[rank:] if (sizes[rank:] > _EXACTLY_SINGULAR).any() else axes[:0]
    with working_precision((bits + 64) * (2 if len(kernel) else 1)):
        tiny = arb(2) ** -(bits + 32)

        def equations(point: Sequence[arb]) -> list[arb]:
            found = defect = chart.defect(guess.signs, point[:size])
            for k, vector in enumerate(kernel):
                weights = arb_mat(1, rank + 1, [1, *point[size + k * rank :][:rank]])
                way = (weights * arb_mat([vector.tolist(), *axes[:rank].tolist()])).entries()
                moved = chart.defect(guess.signs, [x + tiny * y for x, y in zip(point, way)])
                found = [*found, *((x - y) / tiny for x, y in zip(moved, defect))]
            return found

        start = [*map(arb, guess.angles), *[arb(0)] * (rank * len(kernel))]
        columns = chart.columns(guess.signs, _solved(equations, start, bits + 16)[:size])
        return [[x + arb(0, arb(2) ** -bits) for x in column] for column in columns]


def _solved(
    equations: Callable[[Sequence[arb]], list[arb]], point: list[arb], bits: int
) -> list[arb]:
    """Newton's method, along the directions in which the Jacobian is not singular at the start."""
    step, frames = arb(2) ** -(bits // 2), None
    for _ in range(bits.bit_length()):
        values = equations(point)
        if not point or all(abs(value.mid()) < arb(2) ** -bits for value in values):
            return point
        moved = (equations([*point[:i], x + step, *point[i + 1 :]]) for i, x in enumerate(point))
        slopes = [[((x - y) / step).mid() for x, y in zip(row, values)] for row in moved]
        left, right = frames = frames or _regular_part(slopes)
        square = left * arb_mat(slopes).transpose() * right
        with suppress(ZeroDivisionError):
            moves = right * square.solve(left * arb_mat(len(values), 1, values))
            point = [(x - move).mid() for x, move in zip(point, moves.entries())]
    raise Undecided("Newton's method does not converge")


def _regular_part(slopes: Sequence[Sequence[arb]]) -> tuple[arb_mat, arb_mat]:
    """The singular vectors of the Jacobian, apart from those of singular values near zero."""
    right, sizes, left = numpy.linalg.svd([list(map(float, row)) for row in slopes])
    rank = max(1, int((sizes > _SINGULAR / 100).sum()))
    return arb_mat(left[:rank].tolist()), arb_mat(right[:, :rank].tolist())

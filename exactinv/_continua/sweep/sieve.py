"""Branch and bound over the signs and angles of a chart. What is dropped holds no band matrix.

Over a box with half widths t_k, let r_k and c_k be the parts of the rows and of a column that angle
k turns, and s_k the sum of t_l r_l over l < k. Moving the angles one after another shows that the
column's defect changes by at most sum(t_k c_k min(1, r_k + s_k)), and leaves its tangent by at most
sum(t_k c_k (s_k + t_k r_k / 2)).
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from exactinv._base.errors import Undecided
from exactinv._continua.sweep.batches import Batches, Doubles, Mask, Signs, Survey, lengths
from exactinv._continua.sweep.chart import Chart
from exactinv._numbers.terms import spend

ROUNDING = 2.0**-36  # above the error of any sum here at a point, for 12 steps and 20 angles
_QUARTER_TURN = 101 / 64  # above pi/2, and so short that halving a box is exact
_BATCH, _CHILDREN = 2**11, 2**17  # boxes in one array, and their patterns at the next step
_FINE = 0.25  # how far a defect may change over a box, for the next signs to be tried on it
_FEW = 2  # patterns of the next step, which even a coarse box is given
_HOPELESS = 2.0**-20  # the width of a box that is taken to hold a zero
_LATEST_TEST = 7  # the signs before this step are few enough to list without any test


class Boxes(NamedTuple):
    """Patterns of signs, each with a box of angles."""

    signs: Signs
    centres: Doubles
    radii: Doubles

    @property
    def size(self) -> int:
        return int(self.signs.shape[1])

    def taken(self, which: Mask | NDArray[numpy.intp] | slice) -> Boxes:
        return Boxes(self.signs[:, which], self.centres[:, which], self.radii[:, which])

    def halved(self, effects: Doubles) -> Boxes:
        """Both halves of each box, cut across the angle that has the largest effect."""
        if not self.size:
            return self
        both = self.taken(numpy.repeat(numpy.arange(self.size, dtype=numpy.intp), 2))
        cut = numpy.repeat(effects.argmax(0), 2), numpy.arange(both.size, dtype=numpy.intp)
        both.radii[cut] /= 2
        both.centres[cut] += both.radii[cut] * (2 * (cut[1] % 2) - 1)
        return both


# Which of these boxes, with defects of these lengths at their centres, must still be halved.
Unsettled = Callable[[Boxes, Doubles], Mask]


class _Stage(NamedTuple):
    """Boxes are tested on ``columns`` and halved; then they get the signs of the steps ``opened``.

    Only the angles of the steps ``moving`` count. If ``ahead``, its defect sifts the new signs.
    """

    columns: range
    moving: range
    opened: range
    ahead: bool


def _stages(chart: Chart) -> list[_Stage]:
    """The choices of the first k steps come last, if a sphere is among them.

    They multiply the first k rows by an orthogonal matrix, so they cannot change whether the defect
    vanishes in a column from k + d on.
    """
    order, width = chart.order, chart.bandwidth
    latest = min(width, min(order - 1, _LATEST_TEST) - width)
    k = max((plane.step for plane in chart.planes if plane.step <= latest), default=1)
    stages = [
        _Stage(range(k + width, n), range(k + 1, n + 1), range(n, n + 1), n >= k + width)
        for n in range(k + 1, order)
    ]
    if k > 1:
        stages.append(_Stage(range(k + width, order), range(k + 1, order), range(k + 1), False))
    return [*stages, _Stage(range(width + 1, order), range(order), range(0), False)]


def sift(batches: Batches, unsettled: Unsettled, radius: float = _QUARTER_TURN) -> None:
    """Halve boxes until each is refuted, or has all its signs and is no longer ``unsettled``.

    They start with all angles within the radius of 0. The allowance pays a unit for a microsecond.
    """
    chart, stages = batches.chart, _stages(batches.chart)
    centres = numpy.zeros((len(chart.planes), 1))
    whole = Boxes(numpy.ones((chart.sign_count, 1), numpy.int8), centres, centres + radius)
    waiting: list[list[Boxes]] = [[whole], *([] for _ in stages[1:])]
    while any(waiting):
        # A full batch of a late stage goes first, which bounds the memory.
        sizes = [sum(boxes.size for boxes in queue) for queue in waiting]
        full = [k for k, size in enumerate(sizes) if size >= _BATCH]
        k = full[-1] if full else next(k for k, size in enumerate(sizes) if size)
        patterns = math.prod(batches.patterns(n).shape[1] for n in stages[k].opened)
        boxes = _next_batch(waiting[k], min(_BATCH, _CHILDREN // patterns))
        spend((boxes.size + 256) * (1 + len(stages[k].columns)) * (2 + len(chart.planes)) // 6)
        if radius == _QUARTER_TURN:  # or else the equivalent matrix may lie out of reach
            boxes = boxes.taken(~_is_duplicate(batches, stages[k], boxes))
        if not boxes.size:
            continue
        halves, children = _sifted(batches, stages[k], boxes, unsettled)
        if halves.size:
            waiting[k].append(halves)
        if children.size:
            waiting[k + 1].append(children)


def refutes(batches: Batches, radius: float = _QUARTER_TURN) -> bool:
    """True proves that no band matrix has all its angles within the radius of 0."""

    def unsettled(boxes: Boxes, _: Doubles) -> Mask:
        if (boxes.radii.sum(0) < _HOPELESS).any():
            raise Undecided("a matrix seems to fit")
        return numpy.ones(boxes.size, bool)

    with suppress(Undecided):
        sift(batches, unsettled, radius)
        return True
    return False


def _next_batch(queue: list[Boxes], room: int) -> Boxes:
    parts = []
    while queue and room:
        if (boxes := queue.pop()).size > room:
            queue.append(boxes.taken(slice(room, None)))
        parts.append(boxes.taken(slice(room)))
        room -= parts[-1].size
    return Boxes(*(numpy.concatenate(arrays, 1) for arrays in zip(*parts)))


def _sifted(
    batches: Batches, stage: _Stage, boxes: Boxes, unsettled: Unsettled
) -> tuple[Boxes, Boxes]:
    """The halves that stay at this stage, and the boxes for the next one."""
    none, last = boxes.taken(slice(0)), stage.moving[-1]
    if not stage.columns and not stage.ahead:
        return none, _with_signs(batches, stage.opened, boxes)
    survey = batches.survey(boxes.signs, boxes.centres, stage.columns, last)
    is_moving = numpy.array([plane.step in stage.moving for plane in batches.chart.planes], bool)
    radii = boxes.radii * is_moving[:, None]
    is_left, effects = _tested(survey, radii)
    boxes, radii, effects = boxes.taken(is_left), radii[:, is_left], effects[:, is_left]
    if stage.ahead:
        rows, turned = survey.rows[..., is_left], radii * survey.row_parts[:, is_left]
        return _looked_ahead(batches, last, boxes, rows, turned, radii)
    if stage.opened:
        is_coarse = effects.sum(0) > _FINE
        halves = boxes.taken(is_coarse).halved(effects[:, is_coarse])
        return halves, _with_signs(batches, stage.opened, boxes.taken(~is_coarse))
    is_open = unsettled(boxes, lengths(lengths(survey.defect))[is_left])
    # An angle that has no effect at a zero must still be narrowed there.
    return boxes.taken(is_open).halved((effects + radii / 16)[:, is_open]), none


def _is_duplicate(batches: Batches, stage: _Stage, boxes: Boxes) -> Mask:
    """Where the first column that is not zero has entries of both signs.

    The block above it is diagonal, so negating its rows gives an equivalent matrix without them.
    """
    chart = batches.chart
    n = next((n for n, axes in enumerate(chart.axes) if axes), 0)
    if n < 2 or n not in stage.moving or n in stage.opened:
        return numpy.zeros(boxes.size, bool)
    column = batches.first_column(n, boxes.signs, boxes.centres)
    change = boxes.radii[: len(chart.planes_of(n))].sum(0) + ROUNDING
    found: Mask = (column.max(0) > change) & (column.min(0) < -change)
    return found


def _with_signs(batches: Batches, steps: range, boxes: Boxes) -> Boxes:
    for n in steps:
        patterns, size = batches.patterns(n), boxes.size
        boxes = boxes.taken(numpy.repeat(numpy.arange(size, dtype=numpy.intp), patterns.shape[1]))
        boxes.signs[batches.chart.slots[n]] = numpy.tile(patterns, size)
    return boxes


def _looked_ahead(
    batches: Batches, n: int, boxes: Boxes, rows: Doubles, turned: Doubles, radii: Doubles
) -> tuple[Boxes, Boxes]:
    """Boxes get the patterns of step n that may fit, if those are few. The others are halved.

    The defect of column n changes by at most what the angles have ``turned`` of the rows.
    """
    planes, patterns = batches.chart.planes, batches.patterns(n)
    parts = [batches.units[n][plane.axis] if plane.step == n else 1 for plane in planes]
    effects = turned * numpy.array(parts, float)[:, None]
    may_fit = ~(batches.next_defects(n, rows) > effects.sum(0) + _slack(radii))
    spend(may_fit.size // 64)
    is_coarse = (effects.sum(0) > _FINE) & (may_fit.sum(0) > _FEW)
    places, choices = numpy.nonzero((may_fit & ~is_coarse).T)
    children = boxes.taken(places)
    children.signs[batches.chart.slots[n]] = patterns[:, choices]
    return boxes.taken(is_coarse).halved(effects[:, is_coarse]), children


def _tested(survey: Survey, radii: Doubles) -> tuple[Mask, Doubles]:
    """Which boxes may hold a zero, and how much each angle can change the defect over them."""
    own = radii * survey.row_parts
    before = own.cumsum(0) - own
    turned = radii[:, None] * survey.column_parts
    changes = turned * numpy.minimum(1, survey.row_parts + before)[:, None]
    slack = _slack(radii)
    is_left = ~(lengths(survey.defect) > changes.sum(0) + slack).any(0)
    if changes.size and is_left.any():
        bends = (turned * (before + own / 2)[:, None]).sum(0)
        slopes = survey.slopes[..., is_left] * radii[:, None, None, is_left]
        margins = _margins(survey.defect[..., is_left], slopes, bends[:, is_left])
        is_left[is_left] = ~(margins > slack[is_left])
    return is_left, changes.max(1, initial=0)


def _slack(radii: Doubles) -> Doubles:
    """A bound on the rounding errors of a test, which is at most quadratic in the half widths."""
    found: Doubles = ROUNDING * (1 + radii.sum(0)) ** 2
    return found


def _margins(defect: Doubles, slopes: Doubles, bends: Doubles) -> Doubles:
    """A lower bound, over each box, on one weighted sum of the defect's entries.

    Any weights are sound. Good ones are what least squares leave of the defect.
    """
    gram = numpy.einsum("krcp,lrcp->pkl", slopes, slopes)
    size = lengths(lengths(defect))
    damping = size * (size / 8 + bends.max(0) / 4) + 2.0**-40 * gram.max((1, 2)) + 2.0**-100
    gram += damping[:, None, None] * numpy.eye(len(slopes))
    move = numpy.linalg.solve(gram, numpy.einsum("krcp,rcp->pk", slopes, defect)[..., None])
    weights = defect - numpy.einsum("krcp,pk->rcp", slopes, move[..., 0])
    weights /= lengths(lengths(weights)) + 2.0**-100
    linear = abs(numpy.einsum("krcp,rcp->kp", slopes, weights)).sum(0)
    value = numpy.einsum("rcp,rcp->p", defect, weights)
    found: Doubles = value - linear - (lengths(weights) * bends).sum(0)
    return found

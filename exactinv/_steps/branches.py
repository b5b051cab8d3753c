"""The branches of the search: a partial matrix for each class, and the ways to extend it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from exactinv._base.errors import Undecided
from exactinv._numbers.linear import Vector
from exactinv._steps.equivalence import Gauge, are_equivalent, negated
from exactinv._steps.exactness import QUICK, settled_column, top_entry
from exactinv._steps.partial_matrix import Stage
from exactinv._steps.recursion import Move
from exactinv._steps.step import Step


class Continuum(NamedTuple):
    """Near a branch, the columns of the steps ``first`` to ``last`` can move in so many dimensions.

    If it ``is_kept``, the steps after ``last`` see the same from each of these points. ``others``
    gives branches through a few more of them.
    """

    first: int
    last: int
    dimension: int
    is_kept: bool = False
    others: Callable[[], Iterable[Branch]] = tuple


class Route(NamedTuple):
    """The next columns of a branch, up to the signs of their entries, which the checker finds.

    With a ``goal``, the partial matrix that they give must be equivalent to it.
    """

    columns: tuple[Vector, ...] = ()
    goal: Stage | None = None


class Branch(NamedTuple):
    """A partial matrix that fits the data so far, and the continua that it is a point of.

    It ``may_repeat`` a class that another branch has too.
    """

    stage: Stage
    gauge: Gauge = Gauge()
    continua: tuple[Continuum, ...] = ()
    may_repeat: bool = False
    route: Route = Route()


def extended(
    branch: Branch, step: Step, tied: Collection[int], columns: Iterable[Vector | Move]
) -> Iterator[Branch]:
    """The branches with these columns of the step, each with its column sign.

    A column sign that the data do not give excludes nothing: the column is taken with a positive
    top entry if it can be, which reads best.
    """
    wanted = step.demand.column_sign
    is_free = not tied and not step.signs  # whether -a fits as a does
    may_repeat = branch.may_repeat or (step.direction is not None and step.has_sphere)
    ahead, goal = branch.route
    route = Route(ahead[1:], goal) if ahead[1:] else Route()
    for column in columns:
        stage = step.child(column)
        if len(ahead) == 1 and goal is not None and not are_equivalent(stage, goal):
            continue
        if not stage.is_nested:
            stage = settled_column(stage, QUICK) or stage
        row, side = top_entry(stage) if wanted else _preferred(stage) if is_free else (0, 0)
        if side == -(wanted or 1):
            if not is_free:
                continue
            stage = negated(stage, {stage.order - 1})
        gauge = branch.gauge.after(stage, {*tied, row} if wanted and side else tied, step)
        yield Branch(stage, gauge, branch.continua, may_repeat, route)


def _preferred(stage: Stage) -> tuple[int, int]:
    """The top entry, unless it is in a dense matrix and would have to be computed for this."""
    if stage.above is not None or stage.bandwidth < stage.reach - 1:
        with suppress(Undecided):
            return top_entry(stage)
    return 0, 0

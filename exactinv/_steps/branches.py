"""The branches of the search: a partial matrix for each class, and the ways to extend it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from exactinv._base.errors import NoSolution, Undecided
from exactinv._numbers.linear import Vector
from exactinv._steps.derived import ZeroProjection
from exactinv._steps.equivalence import SignFreedom, are_equivalent, negated
from exactinv._steps.exactness import QUICK, top_entry, with_exact_column
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.recursion import ImplicitColumn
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
    goal: PartialMatrix | None = None


class Branch(NamedTuple):
    """A partial matrix that fits the data so far, and the continua that it is a point of.

    It ``may_repeat`` a class that another branch has too.
    """

    partial: PartialMatrix
    sign_freedom: SignFreedom = SignFreedom()
    continua: tuple[Continuum, ...] = ()
    may_repeat: bool = False
    route: Route = Route()


def extended(
    branch: Branch, step: Step, tied: Collection[int], columns: Iterable[Vector | ImplicitColumn]
) -> Iterator[Branch]:
    """The branches with these columns of the step, each with its column sign.

    A column sign that the data do not give excludes nothing: the column is taken with a positive
    top entry if it can be, which reads best.
    """
    wanted = step.step_data.column_sign
    is_free = not tied and not step.signs  # whether -a fits as a does
    may_repeat = branch.may_repeat or (step.direction is not None and step.has_sphere)
    ahead, goal = branch.route
    route = Route(ahead[1:], goal) if ahead[1:] else Route()
    for column in columns:
        partial = step.child(column)
        if len(ahead) == 1 and goal is not None and not are_equivalent(partial, goal):
            continue
        if not partial.is_nested:
            partial = with_exact_column(partial, QUICK) or partial
        row, side = 0, 0
        if wanted:
            row, side = top_entry(partial)
        elif is_free:
            row, side = _preferred(partial)
        if side == -(wanted or 1):
            if not is_free:
                continue
            partial = negated(partial, {partial.order - 1})
        sign_freedom = branch.sign_freedom.after(
            partial, {*tied, row} if wanted and side else tied, step
        )
        yield Branch(partial, sign_freedom, branch.continua, may_repeat, route)


def _preferred(partial: PartialMatrix) -> tuple[int, int]:
    """The top entry, unless it is in a dense matrix and would have to be computed for this."""
    if partial.above is not None or partial.bandwidth < partial.reach - 1:
        with suppress(Undecided):
            return top_entry(partial)
    return 0, 0


class DeadEnd(NamedTuple):
    """A step n that no column fits: after this partial matrix, or after the continuum from it."""

    n: int
    partial: PartialMatrix
    error: NoSolution | ZeroProjection | None = None

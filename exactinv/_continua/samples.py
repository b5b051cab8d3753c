"""Branches through single points of a continuum."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import islice

from exactinv._base.errors import ExactinvError
from exactinv._continua.following import Member, RealFamily
from exactinv._data.problem import Problem
from exactinv._numbers.linear import simplicity
from exactinv._steps.branches import Branch, Continuum, Route, extended
from exactinv._steps.columns import columns
from exactinv._steps.exactness import step_from
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers.dense import directions
from exactinv._steps.step import Step

_SAMPLES = 6
_FEW_FRACTIONS, _MANY_FRACTIONS = 4, 400


def are_alike(problem: Problem, family: RealFamily) -> bool:
    """Whether, up to equivalence, all members have the same continuations that fit the data."""
    first, last = family.equations.first, family.equations.order - 1
    if problem.last_directed >= first or any(problem.signs[first - 1 : last]):
        return False
    return not problem.column_signs or problem.last_signed < first


def simplest(family: RealFamily) -> Member:
    members = [*family.simple_members(2, _FEW_FRACTIONS, rational=False), family.member]
    return min(members, key=lambda member: simplicity([x for column in member for x in column]))


def several(family: RealFamily, rational: bool) -> list[Member]:
    if rational:
        return family.simple_members(_SAMPLES, _MANY_FRACTIONS, rational=True)
    return family.smooth_members(4 * _SAMPLES)


def _partials(branch: Branch, family: RealFamily, member: Member) -> Iterator[PartialMatrix]:
    partial = branch.partial
    for column in member:
        yield (
            partial := Step(partial, family.equations.problem.step_data(partial.order)).child(
                column
            )
        )


def unsigned_start(branch: Branch, family: RealFamily) -> Branch:
    """A member, whatever its signs."""
    for partial in _partials(branch, family, simplest(family)):
        branch = Branch(partial, branch.sign_freedom.after(partial))
    return branch


def on_family(
    branch: Branch, family: RealFamily, members: Iterable[Member], rational: bool
) -> Iterator[Branch]:
    """The branch, routed to the class of each of these members."""

    def others() -> Iterator[Branch]:
        more = family.simple_members(_SAMPLES, _MANY_FRACTIONS, rational=rational)
        return on_family(branch, family, more, rational)

    continuum = Continuum(
        family.equations.first, family.equations.order - 1, family.dimension, True, others
    )
    for member in members:
        *_, goal = _partials(branch, family, member)
        yield branch._replace(continua=(*branch.continua, continuum), route=Route(member, goal))


def on_spheres(
    branch: Branch, step: Step, tied: Collection[int], rational: bool
) -> Iterator[Branch]:
    """The branch with other columns of a step that has spheres and no direction."""

    def along_directions() -> Iterator[Branch]:
        for direction in directions(step) if step.is_dense else ():
            with suppress(ExactinvError):
                aimed = step_from(step.partial, step.step_data._replace(direction=tuple(direction)))
                found = columns(aimed, rational=rational)
                yield from islice(extended(branch, step, tied, found.first), 1)

    return islice(along_directions(), _SAMPLES)

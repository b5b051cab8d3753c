"""The branches that a continuum comes to: what the search follows in its place."""

from collections.abc import Generator, Iterator
from typing import Protocol

from exactinv._base.errors import RAISE_BUDGET
from exactinv._continua import samples
from exactinv._continua.following import FollowedContinuum, RealFamily
from exactinv._data.problem import Problem
from exactinv._steps.branches import Branch, DeadEnd, Route
from exactinv._steps.step import Step

_PRODUCTS = 2_000  # of terms, allowed to one continuum for each unit of the budget


class Searcher(Protocol):
    """What a continuum needs of the search that has met it."""

    problem: Problem
    rational: bool
    work: int
    budget: int
    wants_budget: bool

    def note_incomplete(self, reason: str) -> None: ...

    def dead_end(self, end: DeadEnd) -> None: ...

    def probe(self, start: Branch) -> bool: ...


def only_sampled(n: int, dimension: int, what: str) -> str:
    """Why a search is incomplete, where ``what`` says how much of a continuum was tried."""
    return (
        f"step {n} leaves a continuum of dimension {dimension}, and {what}; "
        "give a direction for that step"
    )


def branches_through(branch: Branch, step: Step, search: Searcher) -> Generator[Branch, None, bool]:
    """The branches that this exact step's continuum comes to. It returns whether they are all."""
    limit = search.budget * _PRODUCTS
    followed = FollowedContinuum(search.problem, step, branch.sign_freedom.components, limit)
    is_complete = followed.why_incomplete is None
    if is_complete:
        search.work += followed.work // (4 * _PRODUCTS)
    else:
        _give_up(followed, step.partial.order, followed.work > limit, search)
    branch = branch._replace(partial=step.partial)
    if not is_complete or followed.families:
        branch = branch._replace(may_repeat=True)
    points = followed.points(rational=search.rational)
    if not points and not followed.families:
        search.dead_end(DeadEnd(followed.depth, step.partial))
    for family in sorted(followed.families, key=lambda family: -family.dimension):
        yield from _members(branch, family, search)
    yield from (branch._replace(route=Route(member)) for member in points)
    return is_complete


def _give_up(followed: FollowedContinuum, n: int, is_over_budget: bool, search: Searcher) -> None:
    search.budget //= 2  # so that all the failures together cost twice the first
    cause = f"{followed.why_incomplete};"
    if is_over_budget:
        cause = f"the algebra is over its budget. {RAISE_BUDGET}, or"
        search.wants_budget = True
    search.note_incomplete(
        f"step {n} leaves a continuum, and at step {followed.depth} {cause} give a "
        f"direction for step {n}"
    )


def _members(branch: Branch, family: RealFamily, search: Searcher) -> Iterator[Branch]:
    """One member of the family; or several, if the data can tell them apart."""
    rational = search.rational
    if not rational and samples.are_alike(search.problem, family):
        return samples.on_family(branch, family, [samples.simplest(family)], rational)
    if not search.probe(samples.unsigned_start(branch, family)):
        return iter(())
    tried = "only some rational points of it" if rational else "only samples of it"
    what = f"{tried} were tried against the data"
    search.note_incomplete(only_sampled(family.equations.first, family.dimension, what))
    return samples.on_family(branch, family, samples.several(family, rational), rational)

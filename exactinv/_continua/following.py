"""Carrying a continuum of columns exactly, until later steps keep it, cut it down or end it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from exactinv._algebra.finite import Point, Values
from exactinv._algebra.real_points import (
    Sheets,
    free_unknowns,
    plain_fractions,
    real_locus,
    small_fractions,
)
from exactinv._base.errors import Undecided
from exactinv._continua.equations import ColumnEquations
from exactinv._data.problem import Problem
from exactinv._numbers.algebraic import absolute
from exactinv._numbers.linear import Vector, all_rational, simplicity
from exactinv._numbers.terms import allowance
from exactinv._steps.step import Step

Member = tuple[Vector, ...]  # the columns of some steps in a row
_SAMPLING = 200_000  # products


class RealFamily(NamedTuple):
    """A real family of partial matrices, of this dimension, that no later step can tell apart.

    So if one member can be completed, all can, and the search follows ``point`` alone.
    """

    equations: ColumnEquations
    dimension: int
    point: Values
    sheets: Sheets

    @property
    def member(self) -> Member:
        return _member(self.equations, self.point)

    def simple_members(self, count: int, tries: int, *, rational: bool) -> list[Member]:
        """The members that lie over small fractions. They can be isolated, or singular."""
        points = self.sheets.over(islice(small_fractions(self.dimension), tries))
        return self._taken((z for z in points if not rational or z.degree == 1), count)

    def smooth_members(self, count: int) -> list[Member]:
        """Members around each of which the family has its full dimension."""
        tuples = chain(plain_fractions(self.dimension), small_fractions(self.dimension))
        return self._taken(self.sheets.smooth_points(islice(tuples, count)), count) or [self.member]

    def _taken(self, points: Iterator[Point], count: int) -> list[Member]:
        found: list[Member] = []
        with suppress(Undecided), allowance(_SAMPLING):
            members = (_member(self.equations, point.values) for point in points)
            found += islice(_unlike(members), count)
        return found


def _member(family: ColumnEquations, point: Values) -> Member:
    return tuple([point[name] for name in names] for names in family.columns)


def _unlike(members: Iterable[Member]) -> Iterator[Member]:
    """The members, without any whose entries begin as an earlier one's do, up to signs."""
    met: list[Vector] = []
    for member in members:
        sizes = [absolute(x) for column in member for x in column]
        if not any(other == sizes[: len(other)] for other in met):
            met.append(sizes)
            yield member


class FollowedContinuum:
    """What the later spectra leave of all the columns that fit an exact step.

    Unless ``why_incomplete`` is set, every matrix that extends the step's block goes on with the
    columns of one of the ``points``, up to the signs of entries, or is equivalent to one that goes
    on with a member of one of the ``families``. ``depth`` is the last step tried, and ``work`` the
    part of the ``limit`` that was used. ``components`` label the block's rows.
    """

    def __init__(self, problem: Problem, step: Step, components: Sequence[int], limit: int):
        self.problem, self.components = problem, components
        self.families: list[RealFamily] = []
        self.depth = step.partial.order
        self.why_incomplete: Undecided | None = None
        self._points: list[Member] = []
        self._met: set[object] = set()
        with allowance(limit) as left:
            try:
                self._follow(ColumnEquations.before(problem, step))
            except Undecided as undecided:
                self.why_incomplete = undecided
        self.work = limit - left[0]

    def points(self, *, rational: bool) -> list[Member]:
        """The isolated ways to go on, simplest first. No two lead to equivalent matrices."""
        entries = ((member, [x for column in member for x in column]) for member in self._points)
        wanted = [(m, simplicity(x)) for m, x in entries if not rational or all_rational(x)]
        distinct = set(map(id, _unlike(sorted((member for member, _ in wanted), key=len))))
        return [m for m, _ in sorted(wanted, key=lambda pair: pair[1]) if id(m) in distinct]

    def _follow(self, start: ColumnEquations) -> None:
        families = [start]
        while families:
            family = families.pop()
            self.depth = max(self.depth, family.order)
            for child in filter(self._is_new, family.extended()):
                if self._is_closed(child):
                    self._record(child)
                elif self._is_due(child) and (parts := child.split()):
                    for part in filter(self._is_new, parts):
                        self._record(part)
                else:
                    families.append(child)

    def _is_new(self, family: ColumnEquations) -> bool:
        count = len(self._met)
        self._met.add(family.key(self.components))
        return len(self._met) > count

    def _is_closed(self, family: ColumnEquations) -> bool:
        """Whether the search can take over: from each of its points, or from any one of them."""
        if family.order == self.problem.order or not free_unknowns(family.ring, family.ideal):
            return True
        return not family.varying()

    def _is_due(self, family: ColumnEquations) -> bool:
        """Whether the next step may see finitely many things; d steps after a sphere, it does."""
        problem, order = self.problem, family.order
        for n in range(max(family.first, order - problem.bandwidth + 1), order):
            p, q = (spectrum.polynomial for spectrum in problem.spectra[n - 1 : n + 1])
            if problem.is_nested and (p // p.gcd(q)).gcd(p.derivative()).degree:
                return False
        return True

    def _record(self, family: ColumnEquations) -> None:
        dimension, points, sheets = real_locus(family.ring, family.ideal)
        if sheets is None:
            self._points += [_member(family, point.values) for point in points]
        else:
            self.families.append(RealFamily(family, dimension, points[0].values, sheets))

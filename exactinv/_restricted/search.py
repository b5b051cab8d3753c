"""The search for matrices with restricted entries: exact, and always over finitely many columns."""

from __future__ import annotations

from collections.abc import Generator, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count as integers
from typing import NamedTuple

from exactinv._base import progress
from exactinv._base.cached import cached_property
from exactinv._base.errors import RAISE_BUDGET, NoSolution, Undecided
from exactinv._base.turns import turn
from exactinv._data.problem import Problem, StepData
from exactinv._matrix.entries import Entries, entries_of
from exactinv._numbers.linear import Vector
from exactinv._restricted.flips import Flips, demands_of, turned_directions
from exactinv._restricted.proposer import restricted_columns
from exactinv._restricted.relabelling import isomorphism_key
from exactinv._restricted.restriction import Restriction
from exactinv._search.refusal import check_interlacing
from exactinv._search.search import DEFAULT_BUDGET
from exactinv._steps import check, derived
from exactinv._steps.block import rows_of
from exactinv._steps.derived import ZeroProjection
from exactinv._steps.equivalence import SignFreedom, negated
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers.dense import Free
from exactinv._steps.step import Step

_VALUES_PER_BRANCH = 1000  # tried by the proposer, for each unit of the budget
_KEY_COST = 100  # in those values


class _Branch(NamedTuple):
    """One matrix of a class. The class counts if one of the ``flips`` can be completed."""

    partial: PartialMatrix
    sign_freedom: SignFreedom
    flips: Sequence[Flips]


@dataclass
class _Frame:
    """A branch that is being searched, with the classes found below it so far."""

    key: Hashable
    children: Iterator[_Branch]
    count: int = 0


class RestrictedClasses:
    """The classes that hold a matrix with the allowed entries and the data's signs.

    Branches that later steps cannot tell apart, as isomorphic graphs, are searched once.
    """

    def __init__(self, problem: Problem, restriction: Restriction, budget: int | None) -> None:
        self.problem, self.restriction = problem, restriction
        self._allowance = ((budget or DEFAULT_BUDGET) + 2 * problem.order) * _VALUES_PER_BRANCH
        self._left = self._depth = self.least_count = 0
        self._counts: dict[Hashable, int] = {}
        column_signed = problem.order - 1 if problem.column_signs else 0
        self._last_tied = max(problem.last_signed, problem.last_directed, column_signed)
        if restriction.is_symmetric and not problem.last_signed and not problem.last_directed:
            self._last_tied = 0  # negating the new row then mends any column sign

    def _pay(self, values: int) -> None:
        self._left -= values
        if self._left < 0:
            raise Undecided(
                f"the search for {self.restriction} is over its budget: it has reached order "
                f"{self._depth:,} of {self.problem.order:,}. {RAISE_BUDGET}, or give more signs"
            )

    def _children(self, branch: _Branch) -> Iterator[_Branch]:
        n, restriction = branch.partial.order, self.restriction
        self._pay(_VALUES_PER_BRANCH)
        given = self.problem.step_data(n)
        step = Step(branch.partial, StepData(given.spectrum))
        if not step.is_exact:
            raise Undecided(f"step {n}: the polynomials have too many terms to compute with")
        free = [None] * step.size if restriction.is_rigid else branch.sign_freedom.components
        options: list[tuple[Flips | None, Step]] = [(None, step)]
        if given.direction is not None and step.has_sphere:
            options = list(self._directed(step, given.direction, branch.flips))
        taken: list[Vector] = []
        for column in self._columns(step, options, free):
            if column in taken:
                continue
            if len(options) > 1:
                taken.append(column)
            demands = demands_of(step, given, column, restriction)
            starts = branch.flips if options[0][0] is None else _along(options, column)
            if flips := [x for start in starts if (x := start.tied(n, demands)) is not None]:
                partial = step.child(column)
                yield _Branch(partial, branch.sign_freedom.after(partial), flips)

    def _directed(
        self, step: Step, direction: Vector, flips: Sequence[Flips]
    ) -> Iterator[tuple[Flips, Step]]:
        for option in (x for each in flips for x in turned_directions(step, direction, each)):
            self._pay(_KEY_COST)
            yield option

    def _columns(
        self, step: Step, options: Sequence[tuple[Flips | None, Step]], free: Free
    ) -> Iterator[Vector]:
        """The columns of the step. Directions save listing all the integers on a long sphere."""
        for each in [x for _, x in options] if self.restriction.values is None else [step]:
            with suppress(NoSolution, ZeroProjection):
                yield from restricted_columns(each, free, self.restriction, self._pay)

    def _key(self, branch: _Branch) -> Hashable:
        """What the classes that extend the branch depend on; None if that is not worked out."""
        partial, restriction = branch.partial, self.restriction
        is_uniform = restriction.is_rigid or restriction.is_symmetric
        if not is_uniform or not self._last_tied < partial.order < self.problem.order:
            return None
        if not self.problem.is_dense_nested and partial.is_nested:
            return None
        if (block := derived.block_of(partial)) is None or not block.is_rational:
            return None
        self._pay(_KEY_COST)
        if self.problem.is_dense_nested:
            return isomorphism_key(rows_of(block.columns), up_to_signs=not restriction.is_rigid)
        labels = branch.sign_freedom.components
        return partial.order, block.columns, tuple(map(labels.index, labels))

    def _walk(self, *, is_listing: bool) -> Generator[_Branch, None, int]:
        """The whole matrices, and then their number. Unless ``is_listing``, it skips known ones."""
        problem = self.problem
        start = _Branch(PartialMatrix(problem.reach, problem.bandwidth), SignFreedom(), [Flips()])
        top = _Frame(None, iter([start]))
        stack = [top]
        while stack:
            frame = stack[-1]
            if (branch := next(frame.children, None)) is None:
                stack.pop()
                if frame.key is not None:
                    self._counts[frame.key] = frame.count
                if stack:
                    stack[-1].count += frame.count
                continue
            self._depth = max(self._depth, branch.partial.order)
            progress.report("searching the entries", self._depth, problem.order)
            if branch.partial.order == problem.order:
                frame.count += 1
                yield branch
                continue
            key = self._key(branch)
            if (known := self._counts.get(key)) is None or (known and is_listing):
                stack.append(_Frame(key, self._children(branch)))
            else:
                frame.count += known
        return top.count

    def __iter__(self) -> Iterator[Entries]:
        walk = self._walk(is_listing=True)
        for listed in integers(1):
            with turn():
                self._left = self._allowance
                if (branch := next(walk, None)) is None:
                    return
                self.least_count = max(self.least_count, listed)
                partial = negated(branch.partial, branch.flips[0].negated_rows())
            yield entries_of(partial)

    def one(self) -> Entries:
        """The first matrix. NoSolution proves that there is none."""
        if (entries := next(iter(self), None)) is None:
            raise self._refusal()
        return entries

    @cached_property
    def _count(self) -> int | Undecided:
        self._left, walk = self._allowance, self._walk(is_listing=False)
        try:
            while True:
                next(walk)
                self.least_count = max(self.least_count, 1)
        except StopIteration as end:
            return int(end.value)
        except Undecided as undecided:
            return undecided

    def count(self) -> int:
        """The number of classes. Raises Undecided beyond the budget."""
        if isinstance(self._count, Undecided):
            raise self._count
        return self._count

    def dimension(self) -> int | None:
        return 0 if self.count() else None

    def reason(self) -> str | None:
        return str(self._refusal()) if self._count == 0 else None

    def _refusal(self) -> NoSolution:
        problem, n = self.problem, self._depth
        try:
            check_interlacing(problem)
        except NoSolution as error:
            return error
        signs = " and has the given signs" if self._last_tied else ""
        cause = f"no column with {self.restriction} gives {problem.names(n)[1]} its spectrum{signs}"
        return NoSolution(f"{problem.place(n)}step {n}: {cause}", n)


def _along(options: Sequence[tuple[Flips | None, Step]], column: Vector) -> Iterator[Flips]:
    """The flips under which the column points along the direction."""
    for flips, step in options:
        with suppress(ZeroProjection):
            if flips is not None and check.has_direction(step, column):
                yield flips

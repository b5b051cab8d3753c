"""What a search proves: the count of the classes that fit, and whether one is unique."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count as integers
from itertools import pairwise

from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv._base.turns import turn
from exactinv._continua.proofs import proved, what_moves
from exactinv._continua.sweeping import band_cuts_spheres
from exactinv._data.problem import Problem
from exactinv._matrix.advice import advised, advising
from exactinv._matrix.entries import Entries, entries_of
from exactinv._matrix.exact import Verdict
from exactinv._search import counting
from exactinv._search.refusal import check_interlacing, refusal
from exactinv._search.search import DEFAULT_BUDGET, OverBudget, Search
from exactinv._steps.branches import Branch, Continuum
from exactinv._steps.equivalence import are_equivalent
from exactinv._steps.interlacing import Level, interlace
from exactinv._steps.partial_matrix import PartialMatrix

# Uniqueness comes unasked with every reconstruction, so by default it gets less work.
_UNIQUENESS_BUDGET = 2_000
_SAMPLE_BUDGET = 200


class Classes:
    """The classes of matrices that answer a question: one search, and what it proves.

    Threads take turns with the search, whose state means nothing in the middle of a move.
    """

    def __init__(
        self, problem: Problem, rational: bool, budget: int | None, jobs: int | None = 1
    ) -> None:
        self.problem, self.rational, self.budget, self.jobs = problem, rational, budget, jobs
        self._continua: list[list[Continuum]] = []  # proved, for each branch that may be moving

    @property
    def least_count(self) -> int:
        """How many classes have been found so far."""
        return len(self.search.found)

    def _allowance(self, default: int = DEFAULT_BUDGET) -> int:
        """Going straight through, with a false start here and there, costs no budget."""
        return (self.budget or default) + 2 * self.problem.order

    @cached_property
    def _independent_from(self) -> int:
        """The order from which a step succeeds on all branches or on none."""
        problem = self.problem
        if not problem.is_dense_nested:
            return problem.order
        if self.rational:
            return counting.regular_from(problem)
        return problem.last_directed + 1  # then only interlacing can fail

    @cached_property
    def search(self) -> Search:
        return self._search_from(None)

    def _search_from(self, start: Branch | None) -> Search:
        budget = self.budget or DEFAULT_BUDGET
        return Search(self.problem, self.rational, self._independent_from, budget, start, self.jobs)

    def _advance(self, limit: int) -> bool:
        try:
            return self.search.advance(limit)
        except OverBudget as error:
            try:
                check_interlacing(self.problem)
            except NoSolution:
                self.search.why_incomplete = str(error)  # the dead ends so far are not the reason
                return False
            raise

    def _branch(self, index: int, limit: int) -> Branch | None:
        """Solution number ``index``, or None if the search ends before it."""
        found = self.search.found
        with turn():
            while len(found) <= index and self._advance(limit):
                pass
        return found[index] if index < len(found) else None

    def one(self) -> Entries:
        """The matrix that ``reconstruct`` returns: for dense nested data, open signs are ``+``."""
        problem = self.problem
        if problem.is_dense_nested and None in problem.signs and not problem.column_signs:
            signs = [text or "+" * n for n, text in enumerate(problem.signs, 1)]
            # These signs can leave a later direction orthogonal to its eigenspace.
            with suppress(InputError):
                return Classes(replace(problem, signs=signs), False, self.budget, self.jobs).one()
        if (branch := self._branch(0, self._allowance())) is None:
            raise refusal(self.search)
        return entries_of(branch.partial)

    def __iter__(self) -> Iterator[Entries]:
        for index in integers():
            if (branch := self._branch(index, self.search.work + self._allowance())) is None:
                break
            yield entries_of(branch.partial)
        with turn():
            if not (continua := self._moving()):
                self._check_complete()
                return
        yield from self._samples(continua)

    def _samples(self, continua: Sequence[Continuum]) -> Iterator[Entries]:
        """A few more matrices on these, each proved to be of a class not listed so far."""
        listed = [branch.partial for branch in self.search.found]
        starts = iter(continua[0].others())
        while (partial := self._next_sample(starts, listed)) is not None:
            listed.append(partial)
            yield entries_of(partial)

    def _next_sample(
        self, starts: Iterator[Branch], listed: Sequence[PartialMatrix]
    ) -> PartialMatrix | None:
        with turn():
            for start in starts:
                with suppress(Undecided):
                    search = self._search_from(start)
                    if search.advance(self._allowance(_SAMPLE_BUDGET)):
                        partial = search.found[0].partial
                        if not any(are_equivalent(partial, other) for other in listed):
                            return partial
        return None

    def _check_complete(self) -> None:
        """Raise Undecided if the search, which has ended, may have missed a class."""
        search = self.search
        if not search.found:
            if not isinstance(error := refusal(search), NoSolution):
                raise error
        elif search.why_incomplete is not None:
            raise Undecided(
                f"{len(search.found):,} found, but there may be more: {search.why_incomplete}"
            )

    def _moving(self) -> list[Continuum]:
        """The continua that are proved on one branch so far, with most dimensions."""
        for branch in self.search.moving[len(self._continua) :]:
            self._continua.append([])
            with suppress(Undecided):
                found = proved(self.problem, branch.partial, branch.continua, self.rational)
                self._continua[-1] = found
        return max(self._continua, key=lambda found: sum(c.dimension for c in found), default=[])

    def proved_dimension(self) -> int:
        """The largest dimension of a family that the search has proved so far."""
        with turn():
            return sum(c.dimension for c in self._moving())

    def moving_branches(self) -> Iterator[Branch]:
        """The whole matrices that were reached through continua, as far as the budget goes."""
        moving = self.search.moving
        for index in integers():
            with turn(), suppress(Undecided):
                while len(moving) <= index and self._advance(self._allowance()):
                    pass
            if len(moving) <= index:
                return
            yield moving[index]

    @cached_property
    def _dense_count(self) -> int | None:
        problem = self.problem
        if self.rational or not problem.is_dense_nested or None not in problem.signs:
            return None
        if problem.column_signs and problem.last_signed:
            return None  # a column sign narrows what later signs allow
        with suppress(NoSolution):
            return counting.dense_classes(problem.signs, self._levels)
        return None

    @cached_property
    def _levels(self) -> list[list[Level]]:
        return [interlace(p.roots, q.roots) for p, q in pairwise(self.problem.spectra)]

    def count(self, enough: float = math.inf, limit: int | None = None) -> int | float:
        """The count; or, once ``enough`` are found, a lower bound."""
        if self._dense_count is not None:
            return self._dense_count
        problem, order, limit = self.problem, self._independent_from, limit or self._allowance()
        if self.rational and order < problem.order and self._branch(0, limit):
            start = Classes(problem.leading(order), True, self.budget).count()
            return (
                start if start == math.inf else start * counting.rational_extensions(problem, order)
            )
        with turn():
            while not self._moving():
                if len(self.search.found) >= enough:
                    return enough
                if not self._advance(limit):
                    self._check_complete()
                    return len(self.search.found)
        return math.inf

    def dimension(self) -> int | None:
        """The largest dimension of a real family that fits. Raises Undecided unless proved."""
        if (count := self.count()) < math.inf:
            return 0 if count else None
        problem, search = self.problem, self.search
        if self.rational:
            return Classes(problem, False, self.budget).dimension()
        bound = self.dimension_of_spheres() if problem.is_nested else math.inf
        with turn():
            if self.proved_dimension() < bound and band_cuts_spheres(problem, search.budget):
                bound -= 1
            while (largest := sum(c.dimension for c in self._moving())) < bound:
                if not self._advance(self._allowance()):
                    if search.why_incomplete is None:
                        break
                    raise Undecided(
                        f"the dimension is {largest} or more, but {search.why_incomplete}"
                    )
        return largest

    def dimension_of_spheres(self) -> int:
        """The dimension of the product of all spheres. No family of nested data is larger."""
        steps = zip(self._levels, self.problem.directions)
        free = (level for levels, direction in steps if not direction for level in levels)
        return sum(level.before - 1 for level in free if level.is_sphere)

    def reason(self) -> str | None:
        with turn(), suppress(Undecided):
            if (count := self.count()) == 0:
                # solve takes no tolerance, so the advice points to reconstruct.
                error = advised(refusal(self.search), self.problem.spectra, "reconstruct with ")
                return str(error)
            if count == math.inf:
                return self._what_moves()
        return None

    def _what_moves(self) -> str:
        with turn():
            return what_moves(self.problem, self._moving())

    def verdict(self) -> Verdict:
        """Whether one class fits, and a note on it if not."""
        try:
            count = self.count(2, self.search.work + self._allowance(_UNIQUENESS_BUDGET))
        except Undecided as error:
            return None, (f"whether other matrices fit was not decided: {error}",)
        if count == math.inf:
            return False, (f"infinitely many matrices fit: {self._what_moves()}",)
        if count > 1:
            return False, ("other matrices, not equivalent to this one, fit too; solve lists them",)
        return True, ()


def one_matrix(
    problem: Problem, budget: int | None, jobs: int | None = 1
) -> tuple[Entries, Callable[[], Verdict]]:
    """Entries that fit exact data, and a way to find out whether they are unique."""
    classes = Classes(problem, False, budget, jobs)
    with advising(problem.spectra):
        entries = classes.one()
    if not problem.is_nested and classes.search.has_ended and not classes.search.moving:
        # The verdict costs nothing now, and the search of a long band is too large to keep.
        verdict = classes.verdict()
        return entries, lambda: verdict
    return entries, classes.verdict

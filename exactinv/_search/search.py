"""The depth-first search through the columns of each step, for dense, band and sliding data."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from exactinv._base import progress
from exactinv._base.errors import RAISE_BUDGET, NoSolution, Undecided
from exactinv._continua import samples
from exactinv._continua.branching import branches_through, only_sampled
from exactinv._continua.sweeping import is_swept, swept
from exactinv._data.problem import Problem
from exactinv._steps.branches import Branch, Continuum, DeadEnd, extended
from exactinv._steps.columns import Columns, columns, columns_like
from exactinv._steps.derived import ZeroProjection
from exactinv._steps.equivalence import are_equivalent, negated
from exactinv._steps.exactness import exact_step, step_from
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.runs import after_forced_steps

DEFAULT_BUDGET = 10_000  # branches beyond two for each row: open signs multiply them
_CARRIED_FIRST = 3  # in wider bands the algebra often fails, so samples are followed before it
Answer = tuple[Columns, set[int]]  # with the rows that the step's data tie


class OverBudget(Undecided):
    """The search can go on if it is given more work."""


class Search:
    """A search for the matrices that fit: one per equivalence class, with simple entries first.

    When it has ended, every class is in ``found`` or on a continuum of a branch in ``moving``,
    unless ``why_incomplete`` is set. From order ``independent_from`` on, whether a step succeeds
    must not depend on the branch. With a ``start``, only what extends that branch is searched.
    """

    def __init__(
        self,
        problem: Problem,
        rational: bool,
        independent_from: int,
        budget: int = DEFAULT_BUDGET,
        start: Branch | None = None,
        jobs: int | None = 1,
    ) -> None:
        self.problem, self.rational, self.independent_from = problem, rational, independent_from
        self.budget = budget  # for the algebra of one continuum
        self.jobs = jobs
        self.work = self.depth = self.dead_ends = 0
        self.deepest: DeadEnd | None = None
        self.why_incomplete: str | None = None  # why some branches could not be followed
        self.wants_budget = False  # whether something was given up for lack of it
        self.found: list[Branch] = []
        self.moving: list[Branch] = []  # whole matrices on continua, whether or not in ``found``
        self._now: list[tuple[Branch, Iterator[Branch]]] = []
        # Branches with irrational entries wait until the simple ones are done.
        self._later: list[Iterator[Branch]] = []
        root = Branch(PartialMatrix(problem.reach, problem.bandwidth))
        if start is not None:
            self._now.append((start, iter(())))
        elif not rational and is_swept(problem):
            self._later += reversed(swept(root, self, self._children))
        else:
            self._push(self._children(root))

    @property
    def has_ended(self) -> bool:
        return not self._now and not self._later

    def advance(self, limit: int) -> bool:
        """Reach one more matrix, unless none is left or the total work passes ``limit``."""
        order = self.problem.order
        while not self.has_ended:
            if not self._now:
                self._push(self._later.pop())
                continue
            if self.work > limit:
                self.wants_budget = True
                raise OverBudget(
                    f"the search is over its budget: it has tried {self.work:,} partial matrices, "
                    f"reached order {self.depth:,} of {order:,} and found "
                    f"{len(self.found):,} that fit. {RAISE_BUDGET}, or give more signs"
                )
            branch, siblings = self._now.pop()
            self._push(siblings)
            start, branch = (
                branch.partial.order,
                after_forced_steps(branch, self.problem, self.jobs),
            )
            self.work += 1 + branch.partial.order - start
            self.depth = max(self.depth, branch.partial.order)
            progress.report("reconstructing", self.depth, order)
            if branch.partial.order < order:
                self._push(self._children(branch))
            elif self._record(branch) or branch.continua:
                return True
        return False

    def _push(self, branches: Iterator[Branch]) -> None:
        try:
            # Looking one ahead lets go of a finished step, which matters over a million of them.
            first = next(branches, None)
        except Undecided as undecided:
            self.note_incomplete(str(undecided))
        else:
            if first is not None:
                self._now.append((first, branches))

    def note_incomplete(self, reason: str) -> None:
        self.why_incomplete = self.why_incomplete or reason

    def _answers(self, branch: Branch) -> Iterator[Answer]:
        """The step from each member of the branch's class that the signs can tell apart."""
        n = branch.partial.order
        variants: Iterator[set[int]] = iter(())
        partial: PartialMatrix | None = branch.partial
        while partial is not None:
            try:
                step = step_from(partial, self.problem.step_data(n))
                tied = branch.sign_freedom.tied_rows(step)
                if partial is branch.partial:
                    variants = filter(None, branch.sign_freedom.variants(tied))
                free = branch.sign_freedom.free(step, tied)
                if branch.route.columns:
                    yield columns_like(step, free, branch.route.columns[0]), tied
                else:
                    yield columns(step, free, rational=self.rational), tied
            except (NoSolution, ZeroProjection) as error:
                self.dead_end(DeadEnd(n, partial, error))
            partial = next((negated(branch.partial, rows) for rows in variants), None)

    def _children(self, branch: Branch) -> Iterator[Branch]:
        answers: Iterable[Answer] = self._answers(branch)
        is_carried = False
        if not self.problem.is_dense_nested and not branch.route.columns:
            first = list(islice(answers, 1))
            if first and first[0][0].step.signs and first[0][0].step.dimension:
                first += answers
            answers = chain(first, answers)
            if any(x.dimension or (x.why_incomplete and x.step.dimension) for x, _ in first) and (
                step := exact_step(first[0][0].step)
            ):
                is_carried = True
                if step.support > _CARRIED_FIRST or self.problem.bandwidth == self.problem.reach:
                    self._later.append(
                        branches_through(branch._replace(may_repeat=True), step, self)
                    )
                elif (yield from branches_through(branch, step, self)):
                    return
        for found, tied in answers:
            try:
                yield from self._extensions(branch, found, tied, is_carried)
            except (NoSolution, ZeroProjection) as error:
                self.dead_end(DeadEnd(branch.partial.order, found.step.partial, error))

    def _extensions(
        self, branch: Branch, found: Columns, tied: set[int], is_carried: bool
    ) -> Iterator[Branch]:
        """The branches with these columns. They are only samples if a continuum ``is_carried``."""
        step, n = found.step, found.step.partial.order
        if found.why_incomplete is not None and not is_carried:
            self.note_incomplete(f"step {n}: {found.why_incomplete}")
        if found.dimension and not is_carried:
            self.note_incomplete(
                only_sampled(n, found.dimension, "only samples of it were followed")
            )
        branch = branch._replace(may_repeat=True) if is_carried or found.dimension else branch
        if found.dimension:
            others = functools.partial(samples.on_spheres, branch, step, tied, self.rational)
            continuum = Continuum(n, n, found.dimension, False, others)
            branch = branch._replace(continua=(*branch.continua, continuum))
        if found.later is not None:
            self._later.append(extended(branch, step, tied, found.later))
        is_dead = found.later is None and found.why_incomplete is None and not found.dimension
        for child in extended(branch, step, tied, found.first):
            is_dead = False
            yield child
        if is_dead:
            self.dead_end(DeadEnd(n, step.partial))

    def probe(self, start: Branch) -> bool:
        """Whether the spectra alone may have a matrix that extends this branch. False is proved."""
        order = self.problem.order
        search = Search(self.problem.unsigned(), False, order, self.budget, start)
        with suppress(OverBudget):
            if not search.advance(4 * order + 100) and search.why_incomplete is None:
                self.dead_end(search.deepest or DeadEnd(start.partial.order, start.partial))
                return False
        self.work += search.work
        return True

    def dead_end(self, end: DeadEnd) -> None:
        self.dead_ends += 1
        if self.deepest is None or end.n > self.deepest.n:
            self.deepest = end
        if end.n >= self.independent_from:
            self._now, self._later, self.why_incomplete = [], [], None

    def _record(self, branch: Branch) -> bool:
        """Add a whole matrix to those found, unless its class is among them."""
        rivals = [other for other in self.found if other.may_repeat] if branch.may_repeat else []
        self.work += len(rivals) // 20
        if branch.continua:
            self.moving.append(branch)
        try:
            if any(are_equivalent(branch.partial, other.partial) for other in rivals):
                return False
        except Undecided as undecided:
            self.note_incomplete(str(undecided))
            return False
        self.found.append(branch)
        return True

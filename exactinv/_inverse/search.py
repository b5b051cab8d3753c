"""The depth-first search through the columns of each step, for dense, band and sliding data."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from exactinv import _progress
from exactinv._errors import NoSolution, Undecided
from exactinv._inverse.branches import Branch, extended
from exactinv._inverse.continua import Continuum
from exactinv._steps.columns import columns
from exactinv._steps.derived import ZeroProjection
from exactinv._steps.equivalence import are_equivalent, negated
from exactinv._steps.question import Question
from exactinv._steps.settling import outlined
from exactinv._steps.stage import Stage
from exactinv._steps.step import Step

DEFAULT_BUDGET = 10_000


class DeadEnd(NamedTuple):
    """A step that no column fits."""

    stage: Stage
    error: NoSolution | ZeroProjection | None = None


class OverBudget(Undecided):
    """The search can go on if it is given more work."""


class Search:
    """Finds the matrices that fit, one per equivalence class, those with simple entries first.

    When it has ended, ``found`` has every class, unless there is a ``gap``. From order
    ``independent_from`` on, whether a step succeeds must not depend on the branch.
    """

    def __init__(self, question: Question, rational: bool, independent_from: int) -> None:
        self.question, self.rational, self.independent_from = question, rational, independent_from
        self.work = self.depth = self.dead_ends = 0
        self.deepest: DeadEnd | None = None
        self.gap: str | None = None  # why some branches could not be followed
        self.found: list[Branch] = []
        self._now: list[tuple[Branch, Iterator[Branch]]] = []
        # Branches with irrational entries wait until the simple ones are done.
        self._later: list[Iterator[Branch]] = []
        self._push(self._children(Branch(Stage(question.reach, question.bandwidth))))

    def advance(self, limit: int) -> bool:
        """Find one more matrix, unless none is left or the total work passes ``limit``."""
        order = self.question.order
        while self._now or self._later:
            if not self._now:
                self._push(self._later.pop())
                continue
            if self.work > limit:
                raise OverBudget(
                    f"the search is over its budget: it has tried {self.work:,} partial matrices, "
                    f"reached order {self.depth:,} of {order:,} and found "
                    f"{len(self.found):,} that fit. Raise it with --budget (in Python, budget=), "
                    "or give more signs"
                )
            branch, siblings = self._now.pop()
            self._push(siblings)
            self.work += 1
            self.depth = max(self.depth, branch.stage.order)
            _progress.report("reconstructing", self.depth, order)
            if branch.stage.order < order:
                self._push(self._children(branch))
            elif self._record(branch):
                return True
        return False

    def _push(self, branches: Iterator[Branch]) -> None:
        try:
            # Looking one ahead lets go of a finished step, which matters over a million of them.
            first = next(branches, None)
        except Undecided as undecided:
            self._note_gap(str(undecided))
        else:
            if first is not None:
                self._now.append((first, branches))

    def _note_gap(self, reason: str) -> None:
        self.gap = self.gap or reason

    def _children(self, branch: Branch) -> Iterator[Branch]:
        """The step from each member of the branch's class that the signs can tell apart."""
        demand = self.question.demand(branch.stage.order)
        variants: Iterator[set[int]] = iter(())
        stage: Stage | None = branch.stage
        while stage is not None:
            try:
                step = outlined(stage, demand)
                tied = branch.gauge.tied_rows(step)
                if stage is branch.stage:
                    variants = filter(None, branch.gauge.variants(tied))
                yield from self._extensions(branch, step, tied)
            except (NoSolution, ZeroProjection) as error:
                self._dead_end(DeadEnd(stage, error))
            stage = next((negated(branch.stage, rows) for rows in variants), None)

    def _extensions(self, branch: Branch, step: Step, tied: set[int]) -> Iterator[Branch]:
        n = step.stage.order
        found = columns(step, branch.gauge.free(step, tied), rational=self.rational)
        if found.gap is not None:
            self._note_gap(f"step {n}: {found.gap}")
        if found.freedom:
            self._note_gap(
                f"step {n} leaves a continuum of dimension {found.freedom}, and only samples of it "
                "were followed; give a direction for that step"
            )
            continua = (*branch.continua, Continuum(n, n, found.freedom))
            branch = branch._replace(continua=continua, may_repeat=True)
        if found.later is not None:
            self._later.append(extended(branch, found.step, tied, found.later))
        is_dead = found.later is None and found.gap is None and not found.freedom
        for child in extended(branch, found.step, tied, found.first):
            is_dead = False
            yield child
        if is_dead:
            self._dead_end(DeadEnd(found.step.stage))

    def _dead_end(self, end: DeadEnd) -> None:
        self.dead_ends += 1
        if self.deepest is None or end.stage.order > self.deepest.stage.order:
            self.deepest = end
        if end.stage.order >= self.independent_from:
            self._now, self._later, self.gap = [], [], None

    def _record(self, branch: Branch) -> bool:
        """Add a whole matrix to those found, unless its class is among them."""
        rivals = [other for other in self.found if other.may_repeat] if branch.may_repeat else []
        self.work += len(rivals) // 20
        try:
            if any(are_equivalent(branch.stage, other.stage) for other in rivals):
                return False
        except Undecided as undecided:
            self._note_gap(str(undecided))
            return False
        self.found.append(branch)
        return True

"""The search through the columns of each step: one driver for dense, band and sliding data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactinv import _progress
from exactinv._data import SpectralData
from exactinv._errors import NoSolution, Undecided
from exactinv._inverse.branching import Branch, Branching
from exactinv._inverse.equivalence import are_equivalent
from exactinv._numbers.algebraic import as_rational
from exactinv._steps.stage import Stage, ZeroProjection
from exactinv._steps.step import Step

DEFAULT_BUDGET = 10_000


class DeadEnd(NamedTuple):
    step: Step
    error: NoSolution | ZeroProjection | None


class OverBudget(Undecided):
    """The search can go on if it is given more work."""


class Search:
    """Finds the matrices that fit, one per equivalence class, those with simple entries first.

    ``signs`` replaces the data's. With ``distinct``, it is known that no two fits are equivalent.
    From order ``independent_from`` on, whether a step succeeds does not depend on the branch.
    """

    def __init__(
        self,
        data: SpectralData,
        signs: Sequence[str | None],
        *,
        rational: bool = False,
        distinct: bool = False,
        independent_from: int | None = None,
    ) -> None:
        self.data, self.signs, self.rational, self.distinct = data, signs, rational, distinct
        self.independent_from = data.order if independent_from is None else independent_from
        self.work = self.depth = self.dead_ends = 0
        self.deepest: DeadEnd | None = None
        self.gap: str | None = None  # why some branches could not be followed
        self.found: list[Branch] = []
        given = enumerate(zip(signs, data._directions), 1)
        self._pruned_from = max((n + 1 for n, pair in given if any(pair)), default=1)
        self._now: list[tuple[Branch, Iterator[Branch]]] = []
        self._later: list[Iterator[Branch]] = []
        reach = data.order if data.window == data.order else data.window - 1
        first = Stage(reach, data.bandwidth).child((), data._spectra[0].trace, data._spectra[0])
        if not rational or as_rational(first.diagonal) is not None:
            self._push(iter([Branch(first, (1,))]))

    def advance(self, limit: int) -> bool:
        """Find one more matrix, unless none is left or the total work passes ``limit``."""
        while self._now or self._later:
            if not self._now:
                self._push(self._later.pop())
                continue
            if self.work > limit:
                raise OverBudget(
                    f"the search is over its budget: it has tried {self.work:,} partial matrices, "
                    f"reached order {self.depth:,} of {self.data.order:,} and found "
                    f"{len(self.found):,} that fit. Raise it with --budget (in Python, budget=), "
                    "or give more signs"
                )
            branch, siblings = self._now.pop()
            self._push(siblings)
            self.work += 1
            self.depth = max(self.depth, branch.stage.order)
            _progress.report("reconstructing", self.depth, self.data.order)
            if branch.stage.order < self.data.order:
                self._expand(branch)
            elif self._is_new(branch):
                self.found.append(branch)
                return True
        return False

    def _push(self, branches: Iterator[Branch]) -> bool:
        """Whether there is a branch, or may be one. Undecided leaves a gap in the search."""
        try:
            # Looking one ahead lets go of a finished step, which matters over a million of them.
            first = next(branches, None)
        except Undecided as undecided:
            self._note_gap(str(undecided))
            return True
        if first is not None:
            self._now.append((first, branches))
        return first is not None

    def _note_gap(self, reason: str) -> None:
        self.gap = self.gap or reason

    def _expand(self, branch: Branch) -> None:
        n, data = branch.stage.order, self.data
        step = Step(branch.stage, data._spectra[n], self.signs[n - 1], data._directions[n - 1])
        column_sign = None
        if step.signs is None and (data.column_signs or data.bandwidth < data.window - 1):
            column_sign = -1 if data.column_signs and data.column_signs[n - 1] == "-" else 1
        is_pruned = n >= self._pruned_from
        branching = Branching(branch, step, column_sign, is_pruned, self.rational, self._note_gap)
        try:
            if not self._push(self._branches(branching)):
                self._dead_end(DeadEnd(step, None))
        except (NoSolution, ZeroProjection) as error:
            self._dead_end(DeadEnd(step, error))

    def _branches(self, branching: Branching) -> Iterator[Branch]:
        # Where every direction leads to a matrix, the default one is enough.
        branches = branching.branches(sample=self.data.bandwidth < self.data.order - 1)
        self._later += branching.deferred
        yield from branches

    def _dead_end(self, end: DeadEnd) -> None:
        order = end.step.stage.order
        self.dead_ends += 1
        if self.deepest is None or order > self.deepest.step.stage.order:
            self.deepest = end
        if order >= self.independent_from:
            self._now, self._later, self.gap = [], [], None

    def _is_new(self, branch: Branch) -> bool:
        if self.distinct or not branch.may_repeat:
            return True
        rivals = [other for other in self.found if other.may_repeat]
        self.work += len(rivals) // 20
        try:
            return not any(are_equivalent(branch.stage, other.stage) for other in rivals)
        except Undecided as undecided:
            self._note_gap(str(undecided))
            return False

"""The depth-first search through the columns of each step, for dense, band and sliding data."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from exactinv._base import progress
from exactinv._base.errors import NoSolution, Undecided
from exactinv._continua import samples
from exactinv._continua.following import Carried, Kept
from exactinv._steps.branches import Branch, Continuum, Route, extended
from exactinv._steps.columns import Columns, columns, columns_like
from exactinv._steps.derived import ZeroProjection
from exactinv._steps.equivalence import are_equivalent, negated
from exactinv._steps.exactness import exact_step, outlined
from exactinv._steps.partial_matrix import Stage
from exactinv._steps.problem import Question
from exactinv._steps.step import Step

DEFAULT_BUDGET = 10_000
_PRODUCTS = 2_000  # of terms, allowed to one continuum for each unit of the budget
_CARRIED_FIRST = 3  # in wider bands the algebra often fails, so samples are followed before it
_RAISE_BUDGET = "Raise it with --budget (in Python, budget=)"
Answer = tuple[Columns, set[int]]  # with the rows that the step's data tie


def _sampled(n: int, dimension: int, what: str) -> str:
    return (
        f"step {n} leaves a continuum of dimension {dimension}, and {what}; "
        "give a direction for that step"
    )


class DeadEnd(NamedTuple):
    """Step n fits no column of the stage; or, past its order, of the continuum that follows it."""

    n: int
    stage: Stage
    error: NoSolution | ZeroProjection | None = None


class OverBudget(Undecided):
    """The search can go on if it is given more work."""


class Search:
    """Finds the matrices that fit, one per equivalence class, those with simple entries first.

    When it has ended, every class is in ``found`` or on a continuum of a branch in ``moving``,
    unless there is a ``gap``. From order ``independent_from`` on, whether a step succeeds must not
    depend on the branch. With a ``start``, only what extends that branch is searched.
    """

    def __init__(
        self,
        question: Question,
        rational: bool,
        independent_from: int,
        budget: int = DEFAULT_BUDGET,
        start: Branch | None = None,
    ) -> None:
        self.question, self.rational, self.independent_from = question, rational, independent_from
        self.budget = budget  # for the algebra of one continuum
        self.work = self.depth = self.dead_ends = 0
        self.deepest: DeadEnd | None = None
        self.gap: str | None = None  # why some branches could not be followed
        self.wants_budget = False  # whether something was given up for lack of it
        self.found: list[Branch] = []
        self.moving: list[Branch] = []  # whole matrices on continua, whether or not in ``found``
        self._now: list[tuple[Branch, Iterator[Branch]]] = []
        # Branches with irrational entries wait until the simple ones are done.
        self._later: list[Iterator[Branch]] = []
        if start is None:
            self._push(self._children(Branch(Stage(question.reach, question.bandwidth))))
        else:
            self._now.append((start, iter(())))

    def advance(self, limit: int) -> bool:
        """Reach one more matrix, unless none is left or the total work passes ``limit``."""
        order = self.question.order
        while self._now or self._later:
            if not self._now:
                self._push(self._later.pop())
                continue
            if self.work > limit:
                self.wants_budget = True
                raise OverBudget(
                    f"the search is over its budget: it has tried {self.work:,} partial matrices, "
                    f"reached order {self.depth:,} of {order:,} and found "
                    f"{len(self.found):,} that fit. {_RAISE_BUDGET}, or give more signs"
                )
            branch, siblings = self._now.pop()
            self._push(siblings)
            self.work += 1
            self.depth = max(self.depth, branch.stage.order)
            progress.report("reconstructing", self.depth, order)
            if branch.stage.order < order:
                self._push(self._children(branch))
            elif self._record(branch) or branch.continua:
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

    def _answers(self, branch: Branch) -> Iterator[Answer]:
        """The step from each member of the branch's class that the signs can tell apart."""
        n = branch.stage.order
        variants: Iterator[set[int]] = iter(())
        stage: Stage | None = branch.stage
        while stage is not None:
            try:
                step = outlined(stage, self.question.demand(n))
                tied = branch.gauge.tied_rows(step)
                if stage is branch.stage:
                    variants = filter(None, branch.gauge.variants(tied))
                free = branch.gauge.free(step, tied)
                if branch.route.columns:
                    yield columns_like(step, free, branch.route.columns[0]), tied
                else:
                    yield columns(step, free, rational=self.rational), tied
            except (NoSolution, ZeroProjection) as error:
                self._dead_end(DeadEnd(n, stage, error))
            stage = next((negated(branch.stage, rows) for rows in variants), None)

    def _children(self, branch: Branch) -> Iterator[Branch]:
        answers: Iterable[Answer] = self._answers(branch)
        is_carried = False
        if not self.question.is_dense_nested and not branch.route.columns:
            first = list(islice(answers, 1))
            if first and first[0][0].step.signs and first[0][0].step.freedom:
                first += answers
            answers = chain(first, answers)
            if any(x.freedom or (x.gap and x.step.freedom) for x, _ in first) and (
                step := exact_step(first[0][0].step)
            ):
                is_carried = True
                if step.support > _CARRIED_FIRST or self.question.bandwidth == self.question.reach:
                    self._later.append(self._carried(branch._replace(may_repeat=True), step))
                elif (yield from self._carried(branch, step)):
                    return
        for found, tied in answers:
            try:
                yield from self._extensions(branch, found, tied, is_carried)
            except (NoSolution, ZeroProjection) as error:
                self._dead_end(DeadEnd(branch.stage.order, found.step.stage, error))

    def _extensions(
        self, branch: Branch, found: Columns, tied: set[int], is_carried: bool
    ) -> Iterator[Branch]:
        """If the step's continuum ``is_carried``, these are only samples beside it."""
        step, n = found.step, found.step.stage.order
        if found.gap is not None and not is_carried:
            self._note_gap(f"step {n}: {found.gap}")
        if found.freedom and not is_carried:
            self._note_gap(_sampled(n, found.freedom, "only samples of it were followed"))
        branch = branch._replace(may_repeat=True) if is_carried or found.freedom else branch
        if found.freedom:
            others = partial(samples.on_spheres, branch, step, tied, self.rational)
            continuum = Continuum(n, n, found.freedom, False, others)
            branch = branch._replace(continua=(*branch.continua, continuum))
        if found.later is not None:
            self._later.append(extended(branch, step, tied, found.later))
        is_dead = found.later is None and found.gap is None and not found.freedom
        for child in extended(branch, step, tied, found.first):
            is_dead = False
            yield child
        if is_dead:
            self._dead_end(DeadEnd(n, step.stage))

    def _carried(self, branch: Branch, step: Step) -> Generator[Branch, None, bool]:
        """The branches that the step's continuum comes to, and whether the algebra got through."""
        n, limit = step.stage.order, self.budget * _PRODUCTS
        carried = Carried(self.question, step, branch.gauge.components, limit)
        branch = branch._replace(stage=step.stage)
        if carried.gap is None:
            self.work += carried.work // (4 * _PRODUCTS)
        else:
            self.budget //= 2  # so that all the failures together cost twice the first
            cause = f"{carried.gap};"
            if carried.work > limit:
                cause = f"the algebra is over its budget. {_RAISE_BUDGET}, or"
                self.wants_budget = True
            self._note_gap(
                f"step {n} leaves a continuum, and at step {carried.depth} {cause} give a "
                f"direction for step {n}"
            )
        if carried.gap is not None or carried.kept:
            branch = branch._replace(may_repeat=True)
        points = carried.points(rational=self.rational)
        if not points and not carried.kept:
            self._dead_end(DeadEnd(carried.depth, step.stage))
        for kept in sorted(carried.kept, key=lambda kept: -kept.dimension):
            yield from self._through(branch, kept)
        yield from (branch._replace(route=Route(member)) for member in points)
        return carried.gap is None

    def _through(self, branch: Branch, kept: Kept) -> Iterator[Branch]:
        """One member of a family; or several, if the data can tell them apart."""
        if not self.rational and samples.are_alike(self.question, kept):
            return samples.on_family(branch, kept, [samples.simplest(kept)], self.rational)
        start = samples.unsigned_start(branch, kept)
        search = Search(self.question.unsigned(), False, self.question.order, self.budget, start)
        with suppress(OverBudget):
            if not search.advance(4 * self.question.order + 100) and search.gap is None:
                self._dead_end(search.deepest or DeadEnd(start.stage.order, start.stage))
                return iter(())
        self.work += search.work
        tried = "only some rational points of it" if self.rational else "only samples of it"
        self._note_gap(
            _sampled(kept.family.first, kept.dimension, f"{tried} were tried against the data")
        )
        return samples.on_family(branch, kept, samples.several(kept, self.rational), self.rational)

    def _dead_end(self, end: DeadEnd) -> None:
        self.dead_ends += 1
        if self.deepest is None or end.n > self.deepest.n:
            self.deepest = end
        if end.n >= self.independent_from:
            self._now, self._later, self.gap = [], [], None

    def _record(self, branch: Branch) -> bool:
        """Add a whole matrix to those found, unless its class is among them."""
        rivals = [other for other in self.found if other.may_repeat] if branch.may_repeat else []
        self.work += len(rivals) // 20
        self.moving += [branch] * bool(branch.continua)
        try:
            if any(are_equivalent(branch.stage, other.stage) for other in rivals):
                return False
        except Undecided as undecided:
            self._note_gap(str(undecided))
            return False
        self.found.append(branch)
        return True

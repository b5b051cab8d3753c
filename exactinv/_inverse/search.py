"""The search through the columns of each step: one driver for dense, band and sliding data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from flint import fmpq

from exactinv import _progress
from exactinv._data import SpectralData
from exactinv._errors import NoSolution, Undecided
from exactinv._inverse.equivalence import are_equivalent
from exactinv._numbers.algebraic import Number, as_rational, sign
from exactinv._numbers.balls import Imprecise, ball_sign
from exactinv._numbers.linear import all_rational, denominator
from exactinv._steps.band import band_columns
from exactinv._steps.block import NARROW
from exactinv._steps.components import relabelled, touched
from exactinv._steps.dense import DenseColumns
from exactinv._steps.interlacing import strict_levels
from exactinv._steps.settling import QUICK, decide, settle_column
from exactinv._steps.stage import Stage, ZeroProjection
from exactinv._steps.step import Found, Step
from exactinv._steps.telescope import Move

DEFAULT_BUDGET = 10_000
_SAMPLED_ORDER = 3


class Continuum(NamedTuple):
    """A step with infinitely many columns, and the label of the component that they belong to."""

    step: int
    dimension: int
    label: int


class Branch(NamedTuple):
    stage: Stage
    labels: tuple[int, ...] = ()
    # One whose other points are proved to get as far as this one has.
    continuum: Continuum | None = None
    may_repeat: bool = False


class DeadEnd(NamedTuple):
    step: Step
    error: NoSolution | ZeroProjection | None


class OverBudget(Undecided):
    """The search can go on if it is given more work."""


class Search:
    """Finds the matrices that fit, one per equivalence class, those with simple entries first.

    ``signs`` replaces the data's. With ``distinct``, it is known that no two fits are equivalent.
    Beyond order ``independent_from``, whether a step succeeds does not depend on the branch.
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
        given = zip(signs, data._directions)
        self._free_from = max((n + 1 for n, pair in enumerate(given, 1) if any(pair)), default=1)
        reach = data.order if data.window == data.order else data.window - 1
        first = Stage(reach, data.bandwidth).child((), data._spectra[0].trace, data._spectra[0])
        self._now: list[tuple[Branch, Iterator[Branch]]] = []
        self._later: list[Iterator[Branch]] = []
        if not rational or as_rational(first.diagonal) is not None:
            self._push(iter([Branch(first, relabelled((), first))]))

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
                self._push(self._guarded(self._step(branch), self._children(branch)))
            elif self._is_new(branch):
                self.found.append(branch)
                return True
        return False

    def _push(self, branches: Iterator[Branch]) -> None:
        # Looking one ahead lets go of a finished step, which matters over a million of them.
        if (first := next(branches, None)) is not None:
            self._now.append((first, branches))

    def _is_new(self, branch: Branch) -> bool:
        rivals = [other for other in self.found if other.may_repeat] if branch.may_repeat else []
        self.work += len(rivals) // 20
        try:
            return not any(are_equivalent(branch.stage, other.stage) for other in rivals)
        except Undecided as error:
            self.gap = self.gap or str(error)
            return False

    def _step(self, branch: Branch) -> Step:
        n, data = branch.stage.order, self.data
        return Step(branch.stage, data._spectra[n], self.signs[n - 1], data._directions[n - 1])

    def _guarded(self, step: Step, branches: Iterator[Branch]) -> Iterator[Branch]:
        """The branches, with a record of why there are none, or may be more."""
        error, is_empty = None, True
        try:
            for branch in branches:
                is_empty = False
                yield branch
        except (NoSolution, ZeroProjection) as refusal:
            error = refusal
        except Undecided as undecided:
            self.gap = self.gap or f"step {step.stage.order}: {undecided}"
            return
        if is_empty:
            self._dead_end(DeadEnd(step, error))

    def _dead_end(self, end: DeadEnd) -> None:
        order = end.step.stage.order
        self.dead_ends += 1
        if self.deepest is None or order > self.deepest.step.stage.order:
            self.deepest = end
        if order >= self.independent_from:
            self._now.clear()
            self._later.clear()

    def _children(self, branch: Branch) -> Iterator[Branch]:
        step = self._step(branch)
        if self.rational and not step.is_rational:
            if all_rational(step.direction or ()) is None:
                raise Undecided("rational columns are searched only along rational directions")
            return
        is_pruned = not self.distinct and step.stage.order >= self._free_from
        offset = len(branch.labels) - step.size
        dense = DenseColumns(step, (lambda row: branch.labels[row + offset]) if is_pruned else None)
        if not step.is_dense:
            columns = self._band_columns(step)
            if is_pruned:
                columns = [c for c in columns if _is_representative(c, branch.labels)]
            yield from self._branches(branch, step, columns, is_pruned)
            return
        exact = dense.exact()
        first = [found for _, found in zip(range(1), exact)]
        has_spheres = step.is_exact and step.direction is None and step.spheres.degree > 0
        if self.rational and has_spheres:
            self._note_continuum(step, step.freedom)
        if (
            has_spheres
            and step.size <= _SAMPLED_ORDER
            and self.data.bandwidth < self.data.order - 1
        ):
            samples = self._branches(branch._replace(may_repeat=True), step, _sampled(step), False)
            self._later.append(self._guarded(step, samples))
        others = self._branches(branch, step, dense.others(), is_pruned)
        if first and not (self.rational or dense.is_exhausted):
            self._later.append(self._guarded(step, others))
        yield from self._branches(branch, step, first, is_pruned)
        yield from self._branches(branch, step, exact, is_pruned)
        if not (first or self.rational):
            yield from others

    def _band_columns(self, step: Step) -> list[Found]:
        if step.is_signed and step.support > NARROW and (columns := _rational_in_band(step)):
            return columns
        try:
            columns = band_columns(step)
        except Undecided as undecided:
            if not (self.rational and not step.freedom):
                self.gap = self.gap or f"step {step.stage.order}: {undecided}"
            return _rational_in_band(step)
        return sorted(
            columns, key=lambda c: 0 if isinstance(c.column, Move) else denominator(c.column)
        )

    def _note_continuum(self, step: Step, dimension: int) -> None:
        self.gap = self.gap or (
            f"step {step.stage.order} leaves a continuum of columns, of dimension {dimension}, "
            "and only samples of it were followed; give a direction for that step"
        )

    def _branches(
        self, branch: Branch, step: Step, columns: Iterable[Found], is_pruned: bool
    ) -> Iterator[Branch]:
        n, data = step.stage.order, self.data
        has_column_sign = step.signs is None and (
            data.column_signs or data.bandwidth < data.window - 1
        )
        wanted = -1 if data.column_signs and data.column_signs[n - 1] == "-" else 1
        for column, freedom in columns:
            if freedom:
                self._note_continuum(step, freedom)
            if self.rational and not _is_rational(Found(column)):
                continue
            stage = step.stage.child(column, step.diagonal, step.spectrum)
            if has_column_sign and _column_sign(stage) == -wanted:
                if not is_pruned:
                    continue
                stage = step.stage.child(_negated(column), step.diagonal, step.spectrum)
            if stage.above is None and not stage.is_nested:
                settle_column(stage, QUICK)
            met = {branch.labels[row] for row in touched(stage) if -row <= len(branch.labels)}
            has_twins = step.direction is not None or len(met) > bool(has_column_sign)
            continuum = _carried(branch.continuum, step, met)
            if freedom and continuum is None and not self.rational:
                continuum = Continuum(n, freedom, stage.order)
            may_repeat = has_twins and not (is_pruned or self.distinct or step.is_signed)
            labels = relabelled(branch.labels, stage)
            yield Branch(stage, labels, continuum, branch.may_repeat or may_repeat or freedom > 0)


def _carried(continuum: Continuum | None, step: Step, met: set[int]) -> Continuum | None:
    """The continuum, if this step would also succeed from the points near the one followed."""
    if continuum is None or (step.stage.is_nested and continuum.label not in met):
        return continuum
    if step.is_dense and (step.stage.is_nested or step.levels == strict_levels(step.size)):
        return continuum._replace(label=step.stage.order + 1)
    return None


def _sampled(step: Step) -> Iterator[Found]:
    """Columns along a few simple directions, for when later steps refuse the default one."""
    for direction in product(map(fmpq, (1, 0, -1)), repeat=step.size):
        dense = DenseColumns(replace(step, direction=direction), None)
        with suppress(ZeroProjection):
            for lot in (dense.exact(), dense.others()):
                yield from (Found(found.column, step.freedom) for found in lot)


def _rational_in_band(step: Step) -> list[Found]:
    """What the dense method finds among rational columns, without its 2^d patterns of signs."""
    outside = step.size - step.support
    columns = [found for found in DenseColumns(step, None).exact() if not found.freedom]
    vectors = [found.column for found in columns if not isinstance(found.column, Move)]
    return [Found(vector[outside:]) for vector in vectors if not any(vector[:outside])]


def _is_rational(found: Found) -> bool:
    return not isinstance(found.column, Move) and all_rational(found.column) is not None


def _is_representative(found: Found, labels: tuple[int, ...]) -> bool:
    """Whether the first entry that the column has in each component is positive."""
    if isinstance(found.column, Move):
        return True
    first: dict[int, int] = {}
    for label, value in zip(labels[len(labels) - len(found.column) :], found.column):
        if side := sign(value):
            first.setdefault(label, side)
    return -1 not in first.values()


def _negated(column: Sequence[Number] | Move) -> Sequence[Number] | Move:
    if isinstance(column, Move):
        return replace(column, signs=[-side for side in column.signs])
    return [-value for value in column]


def _column_sign(stage: Stage) -> int:
    """The sign of the topmost entry that is not zero; 0 for a zero column."""

    def from_balls() -> int:
        for side in map(ball_sign, stage.enclose_column()):
            if side is None:
                raise Imprecise
            if side:
                return side
        return 0

    if stage.above is None:
        side = decide(stage, from_balls, "whether the top entry of the column is zero")
        if side is not None:
            return side
    return next(filter(None, map(sign, stage.column.above)), 0)

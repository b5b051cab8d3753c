"""The ways in which one step can extend a partial matrix, without repeating equivalent ones."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, islice, product
from typing import NamedTuple

from flint import fmpq

from exactinv._errors import Undecided
from exactinv._numbers.algebraic import sign
from exactinv._numbers.balls import Imprecise, ball_sign
from exactinv._numbers.linear import Vector, all_rational, leading_sign, simplicity
from exactinv._steps.band import band_columns
from exactinv._steps.block import NARROW
from exactinv._steps.components import met_labels, relabelled
from exactinv._steps.dense import DenseColumns
from exactinv._steps.interlacing import strict_levels
from exactinv._steps.settling import QUICK, decide, settle_column
from exactinv._steps.stage import Stage, ZeroProjection
from exactinv._steps.step import Found, Step
from exactinv._steps.telescope import Move

_SAMPLED_ORDER = 3


class Continuum(NamedTuple):
    """A step with infinitely many columns. They may change the matrix up to order ``extent``."""

    step: int
    dimension: int
    extent: int


class Branch(NamedTuple):
    """A partial matrix, with labels for the components of its last rows.

    It has a ``continuum`` if the other points of that are proved to get as far as this one.
    """

    stage: Stage
    labels: tuple[int, ...] = ()
    continuum: Continuum | None = None
    may_repeat: bool = False


@dataclass
class Branching:
    """One step from one branch.

    If it ``is_pruned``, no later signs depend on the gauge, so of equivalent columns one is enough.
    ``note_gap`` is told whenever columns may have been left out.
    """

    branch: Branch
    step: Step
    column_sign: int | None
    is_pruned: bool
    is_rational: bool
    note_gap: Callable[[str], None]
    # Branches with irrational entries, to be followed only once the simple ones are done.
    deferred: list[Iterator[Branch]] = field(default_factory=list)

    def branches(self, *, sample: bool) -> Iterator[Branch]:
        """With ``sample``, a continuum is tried in a few directions besides the default one."""
        step = self.step
        if self.is_rational and not step.is_rational:
            if all_rational(step.direction or ()) is None:
                raise Undecided("rational columns are searched only along rational directions")
            return iter(())
        return self._extended(self._dense(sample) if step.is_dense else self._band())

    def _dense(self, sample: bool) -> Iterable[Found]:
        step, labels = self.step, self.branch.labels
        dense = DenseColumns(
            step, (lambda row: labels[row - step.size]) if self.is_pruned else None
        )
        exact = dense.exact()
        first = list(islice(exact, 1))
        if step.is_exact and step.direction is None and step.spheres.degree > 0:
            self._note_continuum(step.freedom)
            if sample and step.size <= _SAMPLED_ORDER:
                unpruned = replace(self, is_pruned=False)
                self.deferred.append(unpruned._extended(_sampled(step)))
        if self.is_rational or dense.is_exhausted:
            return chain(first, exact)
        if not first:
            return dense.others()
        self.deferred.append(self._extended(dense.others()))
        return chain(first, exact)

    def _band(self) -> list[Found]:
        step = self.step
        if step.is_signed and step.support > NARROW and (columns := _rational_in_band(step)):
            return columns
        try:
            columns = band_columns(step)
        except Undecided as undecided:
            if not self.is_rational or step.freedom:
                self.note_gap(f"step {step.stage.order}: {undecided}")
            columns = _rational_in_band(step)
        if self.is_pruned:
            columns = [found for found in columns if self._is_representative(found.column)]
        return sorted(columns, key=_simplicity) if len(columns) > 1 else columns

    def _is_representative(self, column: Vector | Move) -> bool:
        """Whether the first entry that the column has in each component is positive."""
        if isinstance(column, Move):
            return True
        first: dict[int, int] = {}
        for row, value in enumerate(column, -len(column)):
            if side := sign(value):
                first.setdefault(self.branch.labels[row], side)
        return -1 not in first.values()

    def _note_continuum(self, dimension: int) -> None:
        self.note_gap(
            f"step {self.step.stage.order} leaves a continuum of dimension {dimension}, "
            "and only samples of it were followed; give a direction for that step"
        )

    def _extended(self, columns: Iterable[Found]) -> Iterator[Branch]:
        step = self.step
        for found in columns:
            if found.freedom:
                self._note_continuum(found.freedom)
            if self.is_rational and _simplicity(found)[0] == math.inf:
                continue
            stage = step.stage.child(found.column, step.diagonal, step.spectrum)
            # Where the sign is free and costs nothing to know, a positive top entry reads best.
            wanted = self.column_sign or (self.is_pruned and stage.above is not None)
            if wanted and _column_sign(stage) == -wanted:
                if not self.is_pruned:
                    continue
                stage = step.stage.child(_negated(found.column), step.diagonal, step.spectrum)
            if stage.above is None and not stage.is_nested:
                settle_column(stage, QUICK)
            yield self._branch(stage, found.freedom)

    def _branch(self, stage: Stage, freedom: int) -> Branch:
        branch, step = self.branch, self.step
        met = met_labels(branch.labels, stage)
        continuum = _carried(branch.continuum, step, met)
        if freedom and continuum is None and not self.is_rational:
            continuum = Continuum(step.stage.order, freedom, stage.order)
        # Negating a component that the column meets gives an equivalent sibling.
        has_twins = step.direction is not None or len(met) > bool(self.column_sign)
        # Where a direction blurs the components, later pruning may leave twins too.
        is_blurred = stage.above is None and stage.move.direction is not None
        repeats = has_twins and not self.is_pruned and not step.is_signed
        labels = relabelled(branch.labels, stage)
        return Branch(
            stage, labels, continuum, branch.may_repeat or repeats or is_blurred or freedom > 0
        )


def _simplicity(found: Found) -> tuple[float, int]:
    return (math.inf, 0) if isinstance(found.column, Move) else simplicity(found.column)


def _carried(continuum: Continuum | None, step: Step, met: set[int]) -> Continuum | None:
    """The continuum, if this step would also succeed from the points near the one followed."""
    if continuum is None:
        return None
    # A component's label is the order at which it last grew.
    is_apart = step.direction is None and all(label > continuum.extent for label in met)
    if step.stage.is_nested and is_apart:
        return continuum
    if step.is_dense and (step.stage.is_nested or step.levels == strict_levels(step.size)):
        return continuum._replace(extent=step.stage.order + 1)
    return None


def _sampled(step: Step) -> Iterator[Found]:
    """Columns along a few simple directions, for when later steps refuse the default one."""
    for direction in product(map(fmpq, (1, 0, -1)), repeat=step.size):
        dense = DenseColumns(replace(step, direction=direction), None)
        with suppress(ZeroProjection):
            for found in chain(dense.exact(), dense.others()):
                yield found._replace(freedom=step.freedom)


def _rational_in_band(step: Step) -> list[Found]:
    """What the dense method finds among rational columns, without any patterns of signs."""
    outside = step.size - step.support
    columns = (found.column for found in DenseColumns(step, None).exact() if not found.freedom)
    vectors = (column for column in columns if not isinstance(column, Move))
    return [Found(vector[outside:]) for vector in vectors if not any(vector[:outside])]


def _negated(column: Vector | Move) -> Vector | Move:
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
    return leading_sign(stage.column.above)

"""The real line of one parameter, cut into the pieces on which a family's report stays the same."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from exactinv._base import progress
from exactinv._base.cached import cached_property
from exactinv._classify.report import Classification
from exactinv._classify.step_report import StepReport
from exactinv._classify.subject import Subject
from exactinv._numbers.algebraic import Number
from exactinv._parameters.classify.step import Facts, FamilyStep, is_easy
from exactinv._symbols.cells import between
from exactinv._symbols.line import Region, open_interval, roots_of
from exactinv._text.printing import to_sympy


class Piece(NamedTuple):
    """A point; or the open interval between two ``ends``, with a rational ``value`` in it."""

    value: Number
    facts: list[Facts]
    ends: tuple[Number | None, Number | None] | None = None

    def is_like(self, other: Piece) -> bool:
        return all(a.key == b.key for a, b in zip(self.facts, other.facts))

    def to_sympy(self) -> Any:
        return open_interval(*self.ends) if self.ends else sympy.FiniteSet(to_sympy(self.value))


def cut(steps: Sequence[FamilyStep], region: Region) -> list[Piece]:
    """Nothing changes between the roots of the walls. Each root and each gap is classified once."""
    walls = list(region.walls)
    for step in steps:
        progress.report("finding where steps degenerate", step.n, len(steps))
        walls += [*step._case_walls, *step._condition_walls]
    cuts = roots_of(walls)
    places: list[tuple[Number, Any]] = []
    for sample, ends in zip(between(cuts), pairwise([None, *cuts, None])):
        places += [(sample, ends), *((x, None) for x in ends[1:] if x is not None)]
    pieces: list[Piece] = []
    run = 0  # of pieces that touch
    for k, (value, ends) in enumerate(places):
        progress.report("classifying the pieces", k, len(places))
        run = run + 1 if value in region else 0
        if run:
            pieces.append(piece := Piece(value, [step._facts(value) for step in steps], ends))
            if run > 2 and ends and piece.is_like(pieces[-2]) and piece.is_like(pieces[-3]):
                first: Any = pieces[-3]
                pieces[-3:] = [first._replace(ends=(first.ends[0], ends[1]))]
    return pieces


class KnownReport(Classification):
    """The ordinary report at one value. What the family has not settled is found on first use."""

    def __init__(
        self, shape: Any, value: Number, facts: Sequence[Facts], subject: Callable[[], Subject]
    ) -> None:
        self._value, self._make_subject = value, subject
        self.order, self.bandwidth, self.window = shape.order, shape.bandwidth, shape.window
        self.steps = tuple(_KnownStep(n, x, self) for n, x in enumerate(facts, 1))
        self.regular = all(step.regular for step in self.steps)

    @cached_property
    def _subject(self) -> Subject:  # type: ignore[override]
        return self._make_subject()

    @cached_property
    def _pairs(self) -> list[Any]:
        return list(self._subject.steps())

    def __repr__(self) -> str:
        if is_easy(self._value):
            return super().__repr__()
        special = [f"step {step.n}" for step in self.steps if not step.regular]
        verdict = f"not regular at {', '.join(special)}" if special else "regular"
        return f"<Classification at a root of high degree: {verdict}>"


class _KnownStep(StepReport):
    def __init__(self, n: int, facts: Facts, report: KnownReport) -> None:
        self.n, self._report = n, report
        self._overlap, self.alpha_condition, self.conics_commute = facts
        self.regular, self._has_conics = not facts.cases, facts.alpha_condition is not None
        if self.regular and self._has_conics:
            self.columns = 4 if self.alpha_condition else 2  # the paper's pentadiagonal theorem

    def __getattr__(self, name: str) -> Any:
        """Only for what is not set: the columns, and the step that the witnesses need."""
        if name.startswith("__") or name == "_report":
            raise AttributeError(name)
        if "_ordinary" not in vars(self):
            self._ordinary = StepReport(*self._report._pairs[self.n - 1])
        return getattr(self._ordinary, name)

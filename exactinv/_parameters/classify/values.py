"""The ordinary report at one value of a family's one parameter.

The family has settled most of it. The rest needs the matrix at that value, which can be a root of
high degree, and so it is found on first use.
"""

from collections.abc import Sequence
from typing import Any

from exactinv._base.cached import cached_property
from exactinv._classify.analysis import Analysis
from exactinv._classify.step import StepAnalysis
from exactinv._classify.subject import Subject
from exactinv._classify.verdict import Finding, fixed_by_spectra
from exactinv._numbers.algebraic import Number
from exactinv._parameters.classify.analysis import FamilyAnalysis
from exactinv._parameters.classify.step import Facts, is_easy
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step


class AnalysisAt(Analysis):
    def __init__(
        self, family: FamilyAnalysis, value: Number, facts: Sequence[Facts] | None = None
    ) -> None:
        self.family, self.value = family, value
        self.order, self.bandwidth, self.window = family.order, family.bandwidth, family.window
        self.facts = family.facts_at(value) if facts is None else facts
        self.steps = [StepAt(self, n, own) for n, own in enumerate(self.facts, 1)]

    def __reduce__(self) -> tuple[Any, ...]:
        return AnalysisAt, (self.family, self.value)

    @cached_property
    def subject(self) -> Subject:  # type: ignore[override]
        return self.family.subject_at(self.value)

    @cached_property
    def pairs(self) -> list[tuple[Step, PartialMatrix]]:
        """Each step of the matrix at this value, with the partial matrix that it leads to."""
        return list(self.subject.steps())

    @cached_property
    def finding(self) -> Finding:
        """The family's verdict, where the value is too hard for the search."""
        if self.regular and not is_easy(self.value):
            is_fixed = self.family.is_fixed_at(self.value, self.facts)
            if is_fixed is not None:
                return Finding(is_fixed)
        return fixed_by_spectra(self.subject, self.steps)

    @property
    def unique(self) -> bool | None:
        return self.finding.is_fixed

    def text(self, step: int | None = None) -> str:
        if is_easy(self.value):
            return super().text(step)
        return f"<{self._summary()}>"

    def latex(self, step: int | None = None) -> str:
        return super().latex(step) if is_easy(self.value) else rf"\text{{{self._summary()}}}"

    def _summary(self) -> str:
        special = [f"step {each.n}" for each in self.steps if not each.regular]
        verdict = f"not regular at {', '.join(special)}" if special else "regular"
        return f"Classification at a root of high degree: {verdict}"


class StepAt(StepAnalysis):
    def __init__(self, whole: AnalysisAt, n: int, facts: Facts) -> None:
        self.whole, self.n = whole, n
        self.overlap, self.alpha_condition, self.conics_commute = facts
        self.regular, self.has_conics = not facts.cases, facts.alpha_condition is not None

    def __reduce__(self) -> tuple[Any, ...]:
        return step_at, (self.whole, self.n)

    @cached_property
    def partial(self) -> PartialMatrix:  # type: ignore[override]
        return self.whole.pairs[self.n - 1][1]

    @cached_property
    def columns(self) -> int | float | None:  # type: ignore[override]
        if self.regular and self.has_conics:
            return 4 if self.alpha_condition else 2  # the paper's pentadiagonal theorem
        if self._known_ambiguity is False and self.whole.family.steps[self.n - 1].support:
            return 2
        return StepAnalysis(*self.whole.pairs[self.n - 1]).columns

    @property
    def ambiguous(self) -> bool | None:
        return self._known_ambiguity or super().ambiguous

    @property
    def _known_ambiguity(self) -> bool | None:
        """What the family says of a regular step, where the value is too hard for the search."""
        if not self.regular or is_easy(self.whole.value):
            return None
        step = self.whole.family.steps[self.n - 1]
        return step.is_ambiguous_at(self.whole.value, self.whole.facts[self.n - 1])


def step_at(whole: AnalysisAt, n: int) -> StepAnalysis:
    return whole.steps[n - 1]

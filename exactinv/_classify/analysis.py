"""All that ``classify`` finds of a matrix of numbers, or of spectral data."""

from collections.abc import Sequence
from typing import Any

from exactinv._base.cached import cached_property
from exactinv._classify import latex, text
from exactinv._classify.step import StepAnalysis
from exactinv._classify.subject import Subject
from exactinv._classify.verdict import Finding, fixed_by_spectra
from exactinv._data.fields import check_step
from exactinv._data.spectral_data import problem_of


class Analysis:
    """The steps and the verdict, each found on first use. ``Classification`` shows it to users."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.order, self.bandwidth, self.window = subject.order, subject.bandwidth, subject.window

    def __reduce__(self) -> tuple[Any, ...]:
        return Analysis, (self.subject,)

    @cached_property
    def steps(self) -> Sequence[StepAnalysis]:
        return [StepAnalysis(step, partial) for step, partial in self.subject.steps()]

    @property
    def regular(self) -> bool:
        return all(step.regular for step in self.steps)

    @cached_property
    def finding(self) -> Finding:
        """Whether the spectra alone fix the matrix."""
        if self.subject.data is not None:
            unique = self.subject.matrix.unique
            if unique is False or (unique and not self._has_signs):
                return Finding(unique)
        return fixed_by_spectra(self.subject, self.steps)

    @property
    def unique(self) -> bool | None:
        """Whether the spectra fix the matrix, together with any signs of the data."""
        return self.finding.is_fixed if self.subject.data is None else self.subject.matrix.unique

    @property
    def _has_signs(self) -> bool:
        if (data := self.subject.data) is None:
            return False
        return any(data.signs) or any(problem_of(data).directions)

    def document(self, step: int | None = None) -> dict[str, Any]:
        if step is not None:
            check_step(step, self.order)
        return {
            "order": self.order,
            "bandwidth": self.bandwidth,
            **({"window": self.window} if self.window < self.order else {}),
            "regular": self.regular,
            "unique": self.unique,
            "fixed_by_spectra": self.finding.is_fixed,
            "steps": [each.document(each.n == step) for each in self.steps],
        }

    def text(self, step: int | None = None) -> str:
        if step is None:
            body = [text.table(self.steps), *text.remarks(self.steps)]
        else:
            index = check_step(step, self.order) - 1
            body = [text.table([self.steps[index]]), text.details(self.steps[index])]
        parts = [text.heading(self.subject, self.steps), *body, self._verdict()]
        return "\n\n".join(filter(None, parts))

    def latex(self, step: int | None = None) -> str:
        steps = self.steps if step is None else [self.steps[check_step(step, self.order) - 1]]
        heading = text.heading(self.subject, self.steps)
        return latex.report(heading, steps, self._verdict(), in_full=step is not None)

    def _verdict(self) -> str:
        with_signs = self.unique if self._has_signs else False
        return text.verdict(self.subject, self.finding, with_signs)

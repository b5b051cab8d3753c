"""The step-by-step report on a matrix or on spectral data."""

from typing import Any

from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError
from exactinv._base.limits import to_count
from exactinv._classify import text
from exactinv._classify.step_report import StepReport
from exactinv._classify.subject import Subject
from exactinv._classify.verdict import Finding, fixed_by_spectra


class Classification:
    """``steps[n - 1]``, or ``step(n)``, describes step n. Printing gives the report for people."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self.order: int = subject.order
        self.bandwidth: int = subject.bandwidth
        self.window: int = subject.window
        self.steps: tuple[StepReport, ...] = tuple(StepReport(*pair) for pair in subject.steps())
        self.regular: bool = all(step.regular for step in self.steps)

    def step(self, n: int) -> StepReport:
        """The step from A(n) to A(n+1)."""
        return self.steps[check_step(n, self.order) - 1]

    @property
    def fixed_by_spectra(self) -> bool | None:
        """Whether all matrices with these spectra and this bandwidth are equivalent.

        None if that was not decided within the budget.
        """
        return self._finding.is_fixed

    @cached_property
    def _finding(self) -> Finding:
        if self._subject.data is not None:
            unique = self._subject.matrix.unique
            if unique is False or (unique and not self._has_signs):
                return Finding(unique)
        return fixed_by_spectra(self._subject, self.steps)

    @property
    def unique(self) -> bool | None:
        """The same; but for spectral data, their signs and directions count too."""
        return self.fixed_by_spectra if self._subject.data is None else self._subject.matrix.unique

    @property
    def _has_signs(self) -> bool:
        data = self._subject.data
        return data is not None and (any(data.signs) or any(data._directions))

    def to_dict(self) -> dict[str, Any]:
        """The document that ``exactinv classify --format json`` writes."""
        return self._document(None)

    def _document(self, detailed: int | None) -> dict[str, Any]:
        return {
            "order": self.order,
            "bandwidth": self.bandwidth,
            **({"window": self.window} if self.window < self.order else {}),
            "regular": self.regular,
            "unique": self.unique,
            "fixed_by_spectra": self.fixed_by_spectra,
            "steps": [step._document(step.n == detailed) for step in self.steps],
        }

    def _text(self, detailed: int | None) -> str:
        if detailed is None:
            body = [text.table(self.steps), *text.remarks(self.steps)]
        else:
            step = self.step(detailed)
            body = [text.table([step]), text.details(step)]
        with_signs = self.unique if self._has_signs else False
        parts = [
            text.heading(self._subject, self.steps),
            *body,
            text.verdict(self._subject, self._finding, with_signs),
        ]
        return "\n\n".join(filter(None, parts))

    def __repr__(self) -> str:
        return self._text(None)


def check_step(n: int, order: int) -> int:
    if (n := to_count(n, "the step", 1)) >= order:
        steps = f"steps 1 to {order - 1}" if order > 1 else "no steps"
        raise InputError(f"there is no step {n}: a matrix of order {order} has {steps}")
    return n

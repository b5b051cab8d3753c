"""The working for a matrix of numbers."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactinv import formulas
from exactinv._base import progress
from exactinv._base.cached import cached_property
from exactinv._classify.subject import Subject
from exactinv._data.fields import check_step
from exactinv._explain import writing
from exactinv._explain.quantities import Value, inner_values, squares
from exactinv._matrix.entries import Submatrix
from exactinv._matrix.exact import ExactMatrix, entries_in
from exactinv._numbers.algebraic import ZERO, Algebraic
from exactinv._numbers.roots import rationalised
from exactinv._steps import check
from exactinv._steps.exactness import exact_step
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step
from exactinv._steps.walking import from_recipe, last_step, recipe_of
from exactinv._text.printing import to_sympy


def _in_sympy(values: list[Value]) -> list[Any]:
    return [to_sympy(x) if isinstance(x, fmpq | Algebraic) else x for x in values]


class NumericStep:
    """A step, and the partial matrix that it leads to. Each quantity is computed on first use."""

    def __init__(self, matrix: ExactMatrix, step: Step, partial: PartialMatrix) -> None:
        self._matrix, self._given, self._partial = matrix, step, partial
        self.n: int = step.partial.order

    @classmethod
    def from_recipe(cls, matrix: ExactMatrix, recipe: Any) -> "NumericStep":
        partial = from_recipe(*recipe)
        return cls(matrix, last_step(partial), partial)

    def recipe(self) -> list[Any]:
        return [self._matrix, recipe_of(self._partial)]

    @cached_property
    def _step(self) -> Step:
        return (
            self._given if self._given.partial.is_nested else exact_step(self._given) or self._given
        )

    @cached_property
    def _inner(self) -> list[Value]:
        return inner_values(self._step)

    @cached_property
    def _xi_squared(self) -> list[Value]:
        return squares(self._step, formulas.xi_squared, of_outer=False)

    @cached_property
    def _last_entry_squared(self) -> list[Value]:
        return squares(self._step, formulas.last_entry_squared, of_outer=True)

    @property
    def _h(self) -> Value:
        return rationalised(self._partial.diagonal)

    @cached_property
    def _column(self) -> list[Value]:
        start = self.n - self._step.support
        return [ZERO] * start + [self._entry(i) for i in range(start, self.n)]

    def _entry(self, i: int) -> Value:
        entries = entries_in(self._matrix)
        if (value := entries.value(i, self.n)) is not None:
            return value
        from exactinv._matrix.entry_symbol import enclosed_entry

        return enclosed_entry(entries, i, self.n)

    @cached_property
    def _signs(self) -> str:
        if (implicit := self._partial.implicit) is not None:
            return implicit.text
        return check.signs_of(self._given, self._partial.column.above).replace(check.IGNORED, "+")

    def inner(self) -> list[Any]:
        return _in_sympy(self._inner)

    def outer(self) -> list[Any]:
        return _in_sympy(self._step.spectrum.values)

    def h(self) -> Any:
        return to_sympy(self._h)

    def column(self) -> list[Any]:
        return _in_sympy(self._column)

    def signs(self) -> str:
        return self._signs

    def xi_squared(self) -> list[Any]:
        return _in_sympy(self._xi_squared)

    def last_entry_squared(self) -> list[Any]:
        return _in_sympy(self._last_entry_squared)

    def conditions(self) -> bool:
        return True

    def eigenvectors(self) -> ExactMatrix:
        rows = range(self.n - self._step.size, self.n + 1)
        return ExactMatrix(Submatrix.of(entries_in(self._matrix), rows)).eigenvectors()

    def worked(self) -> writing.Worked:
        step, squares = self._step, self._xi_squared
        start = self.n, step.levels, self._inner, step.spectrum.values, self._h
        return writing.Worked(*start, squares, self._signs, self._column, self._last_entry_squared)

    def text(self) -> str:
        return writing.text([self.worked()])

    def latex(self) -> str:
        return writing.latex([self.worked()])


class NumericWorking:
    """The steps, and the ``corner`` A(1). One from a pickle without a version has no ``source``."""

    def __init__(self, steps: Sequence[NumericStep], corner: Value, source: Subject | None) -> None:
        self.steps, self.corner, self.source = steps, corner, source

    @classmethod
    def of(cls, subject: Subject) -> "NumericWorking":
        matrix = subject.matrix
        steps = [NumericStep(matrix, *pair) for pair in subject.steps()]
        return cls(steps, subject.first_spectrum.trace, subject)

    def _worked(self, only: int | None) -> list[writing.Worked]:
        found, count = [], len(self.steps)
        for step in self.steps if only is None else [self.steps[check_step(only, count + 1) - 1]]:
            progress.report("working out the steps", step.n, count)
            found.append(step.worked())
        return found

    def text(self, only: int | None = None, digits: int | None = None) -> str:
        return writing.text(self._worked(only), self.corner if only is None else None, digits)

    def latex(self, only: int | None = None, digits: int | None = None) -> str:
        return writing.latex(self._worked(only), self.corner if only is None else None, digits)

    def document(self, only: int | None = None, digits: int | None = None) -> dict[str, Any]:
        return writing.document(self._worked(only), digits)

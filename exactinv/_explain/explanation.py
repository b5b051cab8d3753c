"""explain: the paper's quantities at each step of a matrix."""

from typing import Any

from flint import fmpq

from exactinv import formulas
from exactinv._base import pickles, progress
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


class WorkedStep:
    """Step ``n``, from A(n) to A(n+1), in SymPy numbers. Each is computed on first use.

    Of a repeated eigenvalue, the first copy carries the sum over its eigenspace, and the others 0.
    With windows, read A(n+1) as the window that ends at row n + 1, and A(n) as its known corner.
    """

    __module__ = "exactinv"

    def __init__(self, matrix: ExactMatrix, step: Step, partial: PartialMatrix) -> None:
        self._matrix, self._given, self._partial = matrix, step, partial
        self.n: int = step.partial.order

    def __getstate__(self) -> object:
        return pickles.packed([self._matrix, recipe_of(self._partial)])

    def __setstate__(self, state: Any) -> None:
        if pickles.is_unversioned(state):
            matrix, recipe = state["_matrix"], state["_stage"].recipe()
        else:
            matrix, recipe = pickles.unpacked(state)
        partial = from_recipe(*recipe)
        WorkedStep.__init__(self, matrix, last_step(partial), partial)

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

    @property
    def inner(self) -> list[Any]:
        """The eigenvalues of A(n): ascending, with multiplicity."""
        return _in_sympy(self._inner)

    @property
    def outer(self) -> list[Any]:
        """The eigenvalues of A(n+1): ascending, with multiplicity."""
        return _in_sympy(self._step.spectrum.values)

    @property
    def h(self) -> Any:
        """The new diagonal entry."""
        return to_sympy(self._h)

    @property
    def column(self) -> list[Any]:
        """The n entries above it."""
        return _in_sympy(self._column)

    @property
    def signs(self) -> str:
        """The sign of a . v for each item of ``inner``, as the data file has them."""
        return self._signs

    @property
    def xi_squared(self) -> list[Any]:
        """(a . v)^2 for each item of ``inner``."""
        return _in_sympy(self._xi_squared)

    @property
    def last_entry_squared(self) -> list[Any]:
        """The squared last entry of the unit eigenvector, for each item of ``outer``."""
        return _in_sympy(self._last_entry_squared)

    @cached_property
    def eigenvectors(self) -> ExactMatrix:
        """The unit eigenvectors of A(n+1), by ascending eigenvalue, ending in positive entries."""
        rows = range(self.n - self._step.size, self.n + 1)
        return ExactMatrix(Submatrix.of(entries_in(self._matrix), rows)).eigenvectors()

    def _worked(self) -> writing.Worked:
        step, squares = self._step, self._xi_squared
        start = self.n, step.levels, self._inner, step.spectrum.values, self._h
        return writing.Worked(*start, squares, self._signs, self._column, self._last_entry_squared)

    def __repr__(self) -> str:
        return writing.text([self._worked()])

    def _repr_latex_(self) -> str:
        return writing.latex([self._worked()])


class Explanation:
    """The working of every step. Printing gives a worked example.

    ``steps[n - 1]``, or ``step(n)``, is step n.
    """

    __module__ = "exactinv"

    def __init__(self, subject: Subject) -> None:
        self._subject: Subject | None = subject
        matrix = subject.matrix
        self.steps: tuple[WorkedStep, ...] = tuple(WorkedStep(matrix, *x) for x in subject.steps())
        self._corner = subject.first_spectrum.trace

    def __getstate__(self) -> object:
        return vars(self) if self._subject is None else pickles.packed(self._subject)

    def __setstate__(self, state: Any) -> None:
        if pickles.is_unversioned(state):
            self.steps, self._corner, self._subject = state["steps"], state["_corner"], None
        else:
            Explanation.__init__(self, pickles.unpacked(state))

    def step(self, n: int) -> WorkedStep:
        """The step from A(n) to A(n+1)."""
        return self.steps[check_step(n, len(self.steps) + 1) - 1]

    def _worked(self, only: int | None = None) -> list[writing.Worked]:
        found = []
        for step in self.steps if only is None else [self.step(only)]:
            progress.report("working out the steps", step.n, len(self.steps))
            found.append(step._worked())
        return found

    def to_dict(self) -> dict[str, Any]:
        """The document that ``exactinv explain --format json`` writes."""
        return writing.document(self._worked())

    def __str__(self) -> str:
        return writing.text(self._worked(), self._corner)

    def __repr__(self) -> str:
        if len(self.steps) > writing.SHOWN_STEPS:
            return f"<Explanation of {len(self.steps):,} steps: print it, or take step(n)>"
        return str(self)

    def _repr_latex_(self) -> str | None:
        is_short = len(self.steps) <= writing.SHOWN_STEPS
        return writing.latex(self._worked(), self._corner) if is_short else None


def working_of(explanation: Explanation, only: int | None) -> tuple[list[writing.Worked], Value]:
    """What is written of all steps, and A(1); or of ``only`` one step, and None."""
    return explanation._worked(only), explanation._corner if only is None else None

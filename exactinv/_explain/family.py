"""The working for a matrix with parameters."""

from collections.abc import Callable, Iterator
from typing import Any, Protocol, TypeVar

import sympy

from exactinv._base import progress
from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError
from exactinv._data.fields import check_step
from exactinv._explain import family_writing as writing
from exactinv._explain.family_writing import Row, Worked
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.terms import spend
from exactinv._symbols.conditions import joined
from exactinv._symbols.eigenvalues import Eigenvalues
from exactinv._symbols.factoring import expression
from exactinv._symbols.functions import RationalFunction
from exactinv._symbols.real_root import RealRoot, variable_beside
from exactinv._symbols.residues import Ratio, apart, residue
from exactinv._symbols.work import budgeted

Result = TypeVar("Result")


class Blocks(Protocol):
    """The eigenvalues of both blocks of each step. ``_api`` supplies them from ``_parameters``."""

    matrix: ExactMatrix
    window: int
    budget: int | None

    @property
    def listed(self) -> object:
        """True if the matrix was made from eigenvalues, which its conditions then keep apart."""

    @property
    def meaning(self) -> dict[Any, Any]:
        """The expressions for which some symbols of the polynomials stand."""

    def inner(self, n: int) -> Eigenvalues: ...
    def outer(self, n: int) -> Eigenvalues: ...


class ParametricStep:
    """Step n of a family. Each quantity is computed on first use, within the budget."""

    def __init__(self, blocks: Blocks, n: int, known: dict[tuple[int, int], Any]) -> None:
        """``known`` holds the condition of each range of rows, which two steps may share."""
        self._blocks, self.n, self._known = blocks, n, known
        self._start = max(0, n + 1 - blocks.window)

    def recipe(self) -> list[Any]:
        return [self._blocks, self.n]

    def _within_budget(self, find: Callable[[], Result]) -> Result:
        with budgeted(self._blocks.budget):
            return find()

    @cached_property
    def _inner(self) -> Eigenvalues:
        return self._within_budget(lambda: self._blocks.inner(self.n))

    @cached_property
    def _outer(self) -> Eigenvalues:
        return self._within_budget(lambda: self._blocks.outer(self.n))

    @cached_property
    def _inner_rows(self) -> list[Row]:
        return self._within_budget(lambda: [*self._rows(-self._outer.polynomial, self._inner)])

    @cached_property
    def _outer_rows(self) -> list[Row]:
        return self._within_budget(lambda: [*self._rows(self._inner.polynomial, self._outer)])

    def _rows(self, top: RationalFunction, block: Eigenvalues) -> Iterator[Row]:
        """Each eigenvalue with the residue of ``top`` over the block's polynomial."""
        meaning = self._blocks.meaning

        def meant(values: list[Any]) -> list[Any]:
            return [value.xreplace(meaning) for value in values]

        shared = {}
        for roots in block.factors():
            size, above, below = residue(top, block, roots)
            square = Ratio(size.xreplace(meaning), meant(above), meant(below))
            image, base = (
                meant([*map(expression, p.coefficients()[::-1])]) for p in (roots.image, roots.base)
            )
            shared[id(roots)] = square, image, base, meant(roots.points)
        nothing = Ratio(sympy.S.Zero, [], [sympy.S.One])
        for value, roots, position, multiplicity in block.distinct:
            square, image, base, points = shared[id(roots)]
            for copy in range(multiplicity):
                yield Row(value, nothing if copy else square, points[position], image, base, copy)

    def inner(self) -> list[Any]:
        return self._inner.values()

    def outer(self) -> list[Any]:
        return self._outer.values()

    def h(self) -> Any:
        return self._blocks.matrix[self.n, self.n]

    def column(self) -> list[Any]:
        return [self._blocks.matrix[i, self.n] for i in range(self.n)]

    def signs(self) -> None:
        return None

    def xi_squared(self) -> list[Any]:
        return [row.square.at(row.point) for row in self._inner_rows]

    def last_entry_squared(self) -> list[Any]:
        return [row.square.at(row.point) for row in self._outer_rows]

    def conditions(self) -> Any:
        return joined(self._blocks.matrix.conditions, self._apart)

    @cached_property
    def _apart(self) -> Any:
        """The condition that no two different eigenvalues of either block meet."""
        parts = []
        for block, end in ((self._inner, self.n), (self._outer, self.n + 1)):
            if self._blocks.listed or self._is_chain(end):
                continue
            if (self._start, end) not in self._known:
                with budgeted(self._blocks.budget):
                    condition = apart(block)
                self._known[self._start, end] = _meant(condition, self._blocks.meaning)
            parts.append(self._known[self._start, end])
        return joined(*parts)

    def _is_chain(self, end: int) -> bool:
        """Whether the block is tridiagonal, and never zero beside the diagonal.

        Its eigenvalues are then simple.
        """
        matrix, rows = self._blocks.matrix, range(self._start, end)
        if not all(matrix[i, i + 1].is_nonzero for i in rows[:-1]):
            return False
        return all(matrix[i, j] == 0 for i in rows for j in range(i + 2, end))

    def eigenvectors(self) -> ExactMatrix:
        if len(self._outer.values()) < self._blocks.matrix.order:
            raise InputError("these eigenvectors need numbers: give the symbols values with subs")
        return self._blocks.matrix.eigenvectors()

    def worked(self) -> Worked:
        with budgeted(self._blocks.budget):
            p, q = self._inner.polynomial, self._outer.polynomial
            shares = any(not q % roots.factor for roots in self._inner.factors())
            shares = shares or any(not p % roots.factor for roots in self._outer.factors())
            rows = self._inner_rows, self._outer_rows
            valid = self._blocks.matrix.conditions, self._apart
        x = variable_beside(self._blocks.matrix.parameters)
        return Worked(self.n, x, self.h(), self.column(), *rows, shares, *valid)

    def text(self) -> str:
        return writing.text([self.worked()])

    def latex(self) -> str:
        return writing.latex([self.worked()])


def _meant(condition: Any, meaning: dict[Any, Any]) -> Any:
    """The condition in the user's terms. SymPy would be slow to ask whether a RealRoot is zero."""
    if not meaning or condition.has(RealRoot):
        return condition
    return condition.xreplace(meaning)


class FamilyWorking:
    """The steps of a family. One budget covers all that are written at once."""

    def __init__(self, source: Blocks) -> None:
        self.source = source
        known: dict[tuple[int, int], Any] = {}
        self.steps = [ParametricStep(source, n, known) for n in range(1, source.matrix.order)]

    def _worked(self, only: int | None, digits: int | None) -> list[Worked]:
        if digits is not None:
            raise InputError("--digits needs numbers: give the parameters values, with --at")
        found, count = [], len(self.steps)
        steps = self.steps if only is None else [self.steps[check_step(only, count + 1) - 1]]
        with budgeted(self.source.budget):
            for step in steps:
                progress.report("working out the steps", step.n, count)
                found.append(step.worked())
        return found

    def _corner(self, only: int | None) -> Any:
        return self.source.matrix[0, 0] if only is None else None

    def text(self, only: int | None = None, digits: int | None = None) -> str:
        return writing.text(self._worked(only, digits), self._corner(only))

    def latex(self, only: int | None = None, digits: int | None = None) -> str:
        return writing.latex(self._worked(only, digits), self._corner(only))

    def document(self, only: int | None = None, digits: int | None = None) -> dict[str, Any]:
        with budgeted(self.source.budget):
            steps = self._worked(only, digits)
            # Every row repeats its polynomial, and SymPy is slow to print it.
            for row in (row for step in steps for row in (*step.inner, *step.outer)):
                spend(200 * sum(len(sympy.Add.make_args(c)) for c in row.base))
        return writing.document(steps, self.source.matrix.parameters)

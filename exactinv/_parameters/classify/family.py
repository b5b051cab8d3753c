"""classify for a matrix with parameters."""

from __future__ import annotations

import math
from collections import Counter
from functools import partial, reduce
from itertools import islice
from typing import Any

import sympy

from exactinv._base import limits, progress
from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError
from exactinv._classify.report import Classification, check_step
from exactinv._classify.subject import Subject
from exactinv._numbers.algebraic import Number
from exactinv._parameters.classify import text
from exactinv._parameters.classify.pieces import KnownReport, Piece, cut
from exactinv._parameters.classify.step import FamilyStep
from exactinv._parameters.matrix import ParametricMatrix
from exactinv._parameters.symbolic import SymbolicMatrix
from exactinv._symbols import conditions
from exactinv._symbols.line import Region
from exactinv._symbols.values import assignment
from exactinv._symbols.work import budgeted, lcm
from exactinv._text.convert import to_number
from exactinv._text.printing import to_sympy


class Family:
    """Where the steps of a matrix with parameters are degenerate. Printing gives a short table.

    ``regular`` and ``conditions`` are SymPy Booleans: true for exactly the real values at which
    every step is regular, and at which the matrix is defined.

    >>> from sympy.abc import t
    >>> from exactinv import classify
    >>> family = classify([[0, 1, t], [1, 0, 2], [t, 2, 0]])
    >>> family.regular, family.at({t: 2}).step(2).shared[0].case
    (Ne((t - 2)*(t + 2), 0), 'II')
    """

    __module__ = "exactinv"

    def __init__(
        self, given: Any, bandwidth: int | None, window: int | None, budget: int | None
    ) -> None:
        self._budget = budget
        with budgeted(budget):
            self._build(given, bandwidth, window)

    def _build(self, given: Any, bandwidth: int | None, window: int | None) -> None:
        self._matrix = matrix = ParametricMatrix(given)
        self.order: int = matrix.order
        self.window, self.bandwidth = matrix.shape(
            matrix.bandwidth if bandwidth is None else bandwidth, window
        )
        self.parameters: tuple[Any, ...] = matrix.field.symbols
        self.conditions: Any = matrix.condition
        _check_size(matrix, self.window - 1)
        pairs = islice(matrix.steps(self.window, self.bandwidth), 1, None)
        self.steps = tuple(
            FamilyStep(matrix, *pair, self.bandwidth, self._budget) for pair in pairs
        )

    def step(self, n: int) -> FamilyStep:
        """The step from A(n) to A(n+1)."""
        return self.steps[check_step(n, self.order) - 1]

    @cached_property
    def regular(self) -> Any:
        parts = []
        with budgeted(self._budget):
            for step in self.steps:
                progress.report("finding where steps degenerate", step.n, len(self.steps))
                parts.append(step.regular)
        return conditions.joined(self.conditions, *parts)

    def at(self, *values: Any) -> Classification:
        """The ordinary report, as in ``at({t: 2})``. InputError where the matrix is undefined."""
        given = assignment(values, self.parameters)
        if missing := [str(t) for t in self.parameters if t not in given or given[t].free_symbols]:
            raise InputError(f"the report needs a number for {', '.join(missing)}")
        if len(given) == 1 and (value := to_number(*given.values())) in self._region:
            with budgeted(self._budget):
                facts = [step._facts(value) for step in self.steps]
            return self._report(Piece(value, facts))
        return Classification(self._subject(given))

    @cached_property
    def pieces(self) -> list[tuple[Any, Classification]]:
        """For one parameter: points and open intervals as SymPy sets, each with its report.

        They ascend, and partition the values at which the matrix is defined. On each, every step
        keeps its cases with their multiplicities, and both conditions. An interval's report is
        that of a rational point in it. No point is listed at which nothing changes.
        """
        return [(piece.to_sympy(), self._report(piece)) for piece in self._pieces]

    @cached_property
    def _pieces(self) -> list[Piece]:
        if len(self.parameters) != 1:
            raise InputError(
                f"this needs one parameter, but the matrix has {len(self.parameters)}: "
                f"{', '.join(map(str, self.parameters))}. Give the others values, with subs or --at"
            )
        with budgeted(self._budget):
            return cut(self.steps, self._region)

    @cached_property
    def _region(self) -> Region:
        return Region(self.conditions, self.parameters[0])

    def _report(self, piece: Piece) -> Classification:
        return KnownReport(self, piece.value, piece.facts, partial(self._subject_at, piece.value))

    def _subject_at(self, value: Number) -> Subject:
        """A piece's sample may lie outside assumptions that are not about signs."""
        (t,), free = self.parameters, sympy.Dummy(real=True)
        matrix = self._written.subs({t: free}).subs({free: to_sympy(value)})
        return Subject(matrix, self.bandwidth, self.window, self._budget)

    @property
    def _written(self) -> SymbolicMatrix:
        entries = sympy.ImmutableMatrix(self._matrix.written)
        return SymbolicMatrix(entries, self.conditions, None, None)

    def _subject(self, values: dict[Any, Any]) -> Subject:
        return Subject(self._written.subs(values), self.bandwidth, self.window, self._budget)

    def to_dict(self) -> dict[str, Any]:
        """The document that ``exactinv classify --format json`` writes."""
        with budgeted(self._budget):
            return text.document(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Family, (self._written, self.bandwidth, self.window, self._budget)

    def __repr__(self) -> str:
        return self._text(None)

    def _text(self, only: int | None) -> str:
        with budgeted(self._budget):
            return text.text(self, only)

    def _latex_source(self, only: int | None) -> str:
        with budgeted(self._budget):
            return text.latex(self, only)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex_source(None)}$"


def _check_size(matrix: ParametricMatrix, n: int) -> None:
    """From the degree of det(a, Aa, ...) at the last step. That of a tridiagonal one factors."""
    entries = [entry for i, row in enumerate(matrix.rows) for j, entry in row.items() if j >= i]
    if matrix.bandwidth < 2:
        return
    poles = reduce(lcm, (entry.bottom for entry in entries))
    # A parameter that stands in few entries cannot reach the full degree.
    uses = Counter(
        k for x in entries for k, d in enumerate((x.top * x.bottom).degrees()[:-1]) if d > 0
    )
    degree = max(x.total_degree - x.bottom.total_degree() for x in entries) + poles.total_degree()
    share = min(1, max(uses.values(), default=0) / matrix.order) if n + 1 == matrix.order else 1
    degree = math.ceil(int(degree) * n * (n + 1) // 2 * share)
    what = "the family is too large: the estimated {} of its condition for a regular step"
    limits.check(what.format("degree"), degree, limits.MAX_CUT_DEGREE)
    terms = math.comb(degree + (wide := sum(k >= matrix.order for k in uses.values())), wide)
    limits.check(what.format("number of terms"), terms, limits.MAX_CONDITION_TERMS)

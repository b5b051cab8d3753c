"""All that ``classify`` finds of a matrix with parameters."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import islice
from typing import Any

import sympy

from exactinv._base import limits, progress
from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError, Undecided
from exactinv._classify.analysis import Analysis
from exactinv._classify.subject import Subject
from exactinv._data.fields import check_step
from exactinv._numbers.algebraic import Number
from exactinv._parameters.classify import text
from exactinv._parameters.classify.pieces import Piece, cut
from exactinv._parameters.classify.step import Facts, StepConditions, is_easy
from exactinv._parameters.exceptional.loci import ClosedSet
from exactinv._parameters.exceptional.rivals import KnownFamily, rival_set
from exactinv._parameters.matrix import ParametricMatrix
from exactinv._parameters.symbolic import SymbolicMatrix
from exactinv._symbols import conditions
from exactinv._symbols.line import Region
from exactinv._symbols.work import afresh, budgeted, lcm
from exactinv._text.printing import to_sympy


class FamilyAnalysis:
    """The conditions of each step, and for one parameter the pieces. ``Family`` shows it."""

    def __init__(
        self, given: Any, bandwidth: int | None, window: int | None, budget: int | None
    ) -> None:
        self.budget = budget
        with budgeted(budget):
            self.matrix = matrix = ParametricMatrix(given)
            self.order = matrix.order
            width = matrix.bandwidth if bandwidth is None else bandwidth
            self.window, self.bandwidth = matrix.shape(width, window)
            self.parameters: tuple[Any, ...] = matrix.field.symbols
            self.conditions: Any = matrix.condition
            _check_size(matrix, self.window - 1)
            pairs = islice(matrix.steps(self.window, self.bandwidth), 1, None)
            self.steps = tuple(
                StepConditions(matrix, *pair, self.bandwidth, budget) for pair in pairs
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return FamilyAnalysis, (self.written, self.bandwidth, self.window, self.budget)

    @property
    def written(self) -> SymbolicMatrix:
        """The matrix as the user wrote it, with the condition that it is defined."""
        entries = sympy.ImmutableMatrix(self.matrix.written)
        return SymbolicMatrix(entries, self.conditions, None, None)

    @cached_property
    def regular(self) -> Any:
        parts = []
        with budgeted(self.budget):
            for step in self.steps:
                progress.report("finding where steps degenerate", step.n, len(self.steps))
                parts.append(step.regular)
        return conditions.joined(self.conditions, *parts)

    @cached_property
    def rivals(self) -> ClosedSet | str:
        """The regular values at which a second matrix fits; or why they were not found."""
        sets = [step.ambiguous_set for step in self.steps]
        with budgeted(self.budget):
            excluded = [x for step in self.steps for x in step.excluded]
            known = [step.known for step in self.steps]
            family = KnownFamily(self.matrix, self.bandwidth, self.window, known, sets, excluded)
            try:
                with afresh(2):
                    return rival_set(family, self._is_fixed_by_search)
            except Undecided as undecided:
                return str(undecided)
        return "the algebra is over its budget, which --budget raises"

    def _is_fixed_by_search(self, value: Number) -> bool | None:
        return Analysis(self.subject_at(value)).finding.is_fixed if is_easy(value) else None

    @cached_property
    def fixed_by_spectra(self) -> Any:
        if isinstance(self.rivals, str):
            return None
        with budgeted(self.budget):
            return conditions.joined(self.regular, self.rivals.outside())

    def is_fixed_at(self, value: Number, facts: Sequence[Facts]) -> bool | None:
        """The truth of ``fixed_by_spectra`` at a value of the one parameter."""
        if isinstance(self.rivals, str):
            return None
        return not any(own.cases for own in facts) and not self.rivals.has(value)

    @cached_property
    def region(self) -> Region:
        """The values of the one parameter at which the matrix is defined."""
        if len(self.parameters) != 1:
            raise InputError(
                f"this needs one parameter, but the matrix has {len(self.parameters)}: "
                f"{', '.join(map(str, self.parameters))}. Give the others values, with subs or --at"
            )
        return Region(self.conditions, self.parameters[0])

    @cached_property
    def pieces(self) -> list[Piece]:
        region, walls = self.region, list(self.region.walls)
        sets = [self.rivals, *(step.ambiguous_set for step in self.steps)]
        for closed in sets:
            if isinstance(closed, ClosedSet):
                walls += [f.in_variable(1) for f in closed.hypersurfaces]
        with budgeted(self.budget):
            for step in self.steps:
                progress.report("finding where steps degenerate", step.n, len(self.steps))
                walls += [*step.case_walls, *step.condition_walls]
            return cut(walls, region, self._piece_at)

    def _piece_at(self, value: Number) -> Piece:
        facts = self.facts_at(value)
        ambiguous = [step.is_ambiguous_at(value, own) for step, own in zip(self.steps, facts)]
        return Piece(value, facts, ambiguous, self.is_fixed_at(value, facts))

    def facts_at(self, value: Number) -> list[Facts]:
        """What holds at each step, for one value of the one parameter."""
        with budgeted(self.budget):
            return [step.facts(value) for step in self.steps]

    def subject_at(self, value: Number) -> Subject:
        """The matrix at one value, which may lie outside assumptions that are not about signs."""
        (t,), free = self.parameters, sympy.Dummy(real=True)
        matrix = self.written.subs({t: free}).subs({free: to_sympy(value)})
        return Subject(matrix, self.bandwidth, self.window, self.budget)

    def text(self, step: int | None = None) -> str:
        with budgeted(self.budget):
            return text.text(self, step and check_step(step, self.order))

    def latex(self, step: int | None = None) -> str:
        with budgeted(self.budget):
            return text.latex(self, step and check_step(step, self.order))

    def document(self, step: int | None = None) -> dict[str, Any]:
        """The JSON document. It holds every step in full, whichever is asked for."""
        if step is not None:
            check_step(step, self.order)
        with budgeted(self.budget):
            return text.document(self)


def _check_size(matrix: ParametricMatrix, n: int) -> None:
    """Refuse a family whose condition for a regular step would be too large.

    The estimate is from the degree of det(a, Aa, ...) at the last step. For a tridiagonal matrix
    that factors.
    """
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

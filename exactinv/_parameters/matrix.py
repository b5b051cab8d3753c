"""A symmetric matrix whose entries are functions of parameters, read from what a user gives."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement
from typing import Any

import sympy

from exactinv._base import limits, progress
from exactinv._base.errors import InputError, located
from exactinv._data.fields import to_bandwidth, to_window
from exactinv._data.graphs import adjacency_rows, is_graph
from exactinv._data.rows import bandwidth_of, check_band, check_shape
from exactinv._matrix.exact import ExactMatrix, has_symbols
from exactinv._parameters.step import parametric_steps
from exactinv._steps.block import Column, columns_of
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step
from exactinv._symbols import conditions
from exactinv._symbols.expressions import Reader, check_names, definedness, exact
from exactinv._symbols.formal import FormalExpressions, are_identical
from exactinv._symbols.functions import NotRational, RationalFunction, UnlikeRoots
from exactinv._symbols.printers import shown
from exactinv._symbols.work import check_terms, most_terms
from exactinv._text.convert import is_sequence


class ParametricMatrix:
    """A symmetric matrix over a field of rational functions.

    ``rows`` hold the entries that are not zero. ``condition`` is true where all are defined.

    With ``opaque``, a part such as cos(t) stands as a parameter of its own.
    """

    def __init__(self, matrix: Any, *, opaque: bool = False) -> None:
        self.written = written_entries(matrix)
        self.order = len(self.written)
        given = _stated(matrix)
        reader = Reader(roots=not opaque, opaque=opaque)
        cells = [
            (i, j, x) for i, row in enumerate(self.written) for j, x in enumerate(row) if x != 0
        ]
        for i, j, value in cells:
            with located(f"row {i + 1}, column {j + 1}"):
                reader.see(value)
        for symbol in () if opaque else given.free_symbols:
            reader.see(symbol)
        reader.finish()
        self.field = reader.field
        self.rows: list[dict[int, RationalFunction]] = [{} for _ in self.written]
        for i, j, value in cells:
            with located(f"row {i + 1}, column {j + 1}"):
                if entry := reader.read(value):
                    self.rows[i][j] = entry
        self._check_symmetry()
        self.bandwidth = bandwidth_of(self.rows)
        entries = [x for i, row in enumerate(self.rows) for j, x in row.items() if j >= i]
        self.poles = conditions.zeros(reader.divisors)
        parts = (part for symbol in self.field.symbols for part in definedness(symbol))
        real = conditions.real_and_finite(entries, reader.divisors)
        self.condition = conditions.joined(given, real, *parts)

    def _check_symmetry(self) -> None:
        for i, j in combinations(range(self.order), 2):
            if self.rows[i].get(j) != self.rows[j].get(i):
                _check_pair(self.written, i, j)

    def shape(self, bandwidth: int | None, window: int | None) -> tuple[int, int]:
        """The window and the bandwidth, from what was asked for."""
        size = to_window(window, self.order)
        width = to_bandwidth(bandwidth, self.order, size)
        check_band(self.rows, width, self.written)
        return size, width

    def columns(self, bandwidth: int) -> list[Column]:
        rows: Any = self.rows
        zero: Any = self.field.zero
        return [
            Column(tuple(x or zero for x in above), diagonal or zero)
            for above, diagonal in columns_of(rows, bandwidth)
        ]

    def check_size(self, window: int) -> None:
        """Refuse at once what would outgrow the limits later."""
        limits.check("the order of a block with parameters", window, limits.MAX_FAMILY_ORDER)
        for start in range(self.order - window + 1):
            check_terms(terms := _most_terms(self.rows[start : start + window]))
            # Each entry of the adjugate's corner takes a product of two such polynomials.
            work = (terms * max(0, self.bandwidth - 1)) ** 2
            what = "the family is too large: the estimated number of products of terms in one step"
            limits.check(what, work, limits.MAX_STEP_PRODUCTS)

    def steps(self, window: int, bandwidth: int) -> Iterator[tuple[Step, PartialMatrix]]:
        """The steps, from step 0. The blocks keep only the needed rows of their adjugates."""
        self.check_size(window)
        width = 2 if bandwidth == 2 else self.bandwidth  # the conics need two rows
        try:
            for step, partial in parametric_steps(
                self.columns(width), window - 1, width, self.field
            ):
                progress.report("computing polynomials", partial.order, self.order)
                yield step, partial
        except UnlikeRoots:
            raise NotRational(
                "the square roots of the parameters do not cancel in the characteristic "
                "polynomials; let a new parameter stand for each root"
            ) from None


def _check_pair(written: Sequence[Sequence[Any]], i: int, j: int) -> None:
    upper, lower = written[i][j], written[j][i]
    if not are_identical([upper], [lower]) and sympy.expand(upper - lower) != 0:
        raise InputError(
            f"the matrix is not symmetric: entry ({i + 1}, {j + 1}) is {shown(upper)} "
            f"but entry ({j + 1}, {i + 1}) is {shown(lower)}"
        )


def _stated(matrix: Any) -> Any:
    """The condition that came with the matrix."""
    has_own = isinstance(matrix, ExactMatrix) and has_symbols(matrix)
    return matrix.conditions if has_own else sympy.true


def checked_entries(matrix: Any) -> tuple[Any, Any]:
    """Any symmetric matrix of real expressions as SymPy's, and the condition that it is defined."""
    written = written_entries(matrix)
    try:
        condition = ParametricMatrix(matrix).condition
    except InputError:
        # Entries with sums of roots, as from listed eigenvalues. Other faults are met again.
        check_names(sympy.Tuple(*map(tuple, written)).free_symbols)
        for i, j in combinations_with_replacement(range(len(written)), 2):
            with located(f"row {i + 1}, column {j + 1}"):
                FormalExpressions([written[i][j]])
            _check_pair(written, i, j)
        parts = definedness(sympy.Tuple(*{x for row in written for x in row}))
        condition = conditions.joined(_stated(matrix), *parts)
    order = len(written)
    upper = sympy.ImmutableMatrix(order, order, lambda i, j: written[min(i, j)][max(i, j)])
    return upper, condition


def _most_terms(rows: Sequence[dict[int, RationalFunction]]) -> int:
    """A rough bound on the terms of the characteristic polynomial of these rows."""
    tops = [[entry.top for entry in row.values()] for row in rows if row]
    each = [[max(column) for column in zip(*(top.degrees() for top in row))] for row in tops]
    degrees = [len(rows), *(int(sum(column)) for column in zip(*each))][:-1]
    total = len(rows) + sum(max(0, max(int(top.total_degree()) for top in r) - 1) for r in tops)
    counts = [1 + sum(map(len, row)) for row in tops]
    permanent = math.exp(min(100, sum(math.lgamma(k + 1) / k for k in counts)))  # Bregman's bound
    return min(most_terms(degrees, total), math.ceil(permanent))


def written_entries(matrix: Any) -> list[list[Any]]:
    """The rows as SymPy expressions, in which every number is exact."""
    if is_graph(matrix):
        matrix = adjacency_rows(matrix)
    matrix = matrix.to_sympy() if hasattr(matrix, "to_sympy") else matrix
    rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    if not is_sequence(rows) or not all(map(is_sequence, rows)):
        raise InputError("the block must be a matrix, or a list of rows")
    for row in rows:
        check_shape(len(rows), len(row))
    return [[_entry(x, i, j) for j, x in enumerate(row, 1)] for i, row in enumerate(rows, 1)]


def _entry(value: Any, i: int, j: int) -> Any:
    with located(f"row {i}, column {j}"):
        value = exact(value)
        return value.xreplace({x: exact(x) for x in value.atoms(sympy.Float)})

"""A matrix whose entries hold symbols."""

from contextlib import suppress
from typing import Any

import sympy
from sympy import Expr, ImmutableMatrix, SympifyError, sympify

from exactinv._base.errors import InputError
from exactinv._data.fields import to_bandwidth, to_window
from exactinv._data.rows import check_band, square_rows
from exactinv._matrix.entries import Entries, Explicit
from exactinv._matrix.exact import ExactMatrix, has_symbols
from exactinv._parameters.blocks import FamilyBlocks
from exactinv._parameters.matrix import checked_entries
from exactinv._symbols import work
from exactinv._symbols.conditions import joined
from exactinv._symbols.formal import are_identical
from exactinv._symbols.printers import latex, shown
from exactinv._symbols.text import condition_text
from exactinv._symbols.values import assignment, remaining, substituted
from exactinv._text.convert import is_sequence
from exactinv._text.tables import aligned

_GRID_WIDTH = 100
_SHOWN_ORDER = 96


class SymbolicMatrix(ExactMatrix):
    """Entries that are SymPy expressions in symbols.

    Without ``conditions``, the matrix is a user's: it is checked, and they are found. ``spectra``
    are the ascending eigenvalues of each nested block, if it was made from them.
    """

    _has_symbols = True
    _vectors: Any
    _spectra: list[list[Any]] | None = None  # older pickles have none

    def __init__(
        self,
        matrix: Any,
        conditions: Any = None,
        unique: bool | None = None,
        vectors: Any = None,
        spectra: list[list[Any]] | None = None,
    ) -> None:
        if conditions is None:
            if isinstance(matrix, SymbolicMatrix):
                vectors, spectra = matrix._vectors, matrix._spectra
            with work.budgeted():
                matrix, conditions = checked_entries(matrix)
        self._matrix, self._conditions = matrix, conditions
        self._vectors, self._spectra = vectors, spectra
        self._verdict, self._distance = (unique, ()), None

    @property
    def _entries(self) -> Entries:  # type: ignore[override]
        raise InputError("the entries hold symbols: give them values with subs")

    @property
    def order(self) -> int:
        return int(self._matrix.rows)

    @property
    def bandwidth(self) -> int:
        return int(max((abs(i - j) for i, j in self._matrix.todok()), default=0))

    @property
    def conditions(self) -> Any:
        return self._conditions

    @property
    def parameters(self) -> tuple[Any, ...]:
        held: set[Any] = getattr(self._conditions, "free_symbols", set())
        return tuple(sorted(self._matrix.free_symbols | held, key=str))

    def subs(self, *values: Any) -> ExactMatrix:
        given = assignment(values, self.parameters)
        left = remaining(self._conditions, given)
        matrix = self._matrix.applyfunc(lambda entry: substituted(entry, given))
        if not matrix.free_symbols and not left.free_symbols:
            return ExactMatrix(Explicit(square_rows(matrix)))
        vectors = None if self._vectors is None else self._vectors.xreplace(given)
        spectra = self._spectra and [[x.xreplace(given) for x in row] for row in self._spectra]
        return SymbolicMatrix(matrix, left, None, vectors, spectra)

    @property
    def has_closed_form(self) -> bool:
        return True

    def _entry(self, i: int, j: int) -> Any:
        return self._matrix[i, j]

    def to_sympy(self) -> Any:
        return self._matrix.as_mutable()

    @property
    def T(self) -> Any:
        return self if self._matrix == self._matrix.T else self.to_sympy().T

    def _charpoly(self, symbol: Any) -> Any:
        if symbol.name in {other.name for other in self._matrix.free_symbols}:
            raise InputError(f"the entries hold {symbol}: pass charpoly another symbol")
        return sympy.Poly(self._matrix.charpoly().all_coeffs(), symbol)

    def eigenvalues(self, *, budget: int | None = None) -> list[Any]:
        with work.budgeted(budget):
            return blocks_of(self, None, None, budget).outer(self.order - 1).values()

    def eigenvectors(self) -> ExactMatrix:
        if self._vectors is None:
            raise InputError("these eigenvectors need numbers: give the symbols values with subs")
        return SymbolicMatrix(self._vectors, self._conditions, None, None)

    def __eq__(self, other: object) -> bool:
        """Whether the entries are proved to be the same functions. Conditions do not count."""
        rows: Any = other.to_sympy() if isinstance(other, ExactMatrix) else other
        rows = rows.tolist() if hasattr(rows, "tolist") else rows
        if not is_sequence(rows) or len(rows) != self.order:
            return False
        if not all(is_sequence(row) and len(row) == self.order for row in rows):
            return False
        with work.attempt(1), suppress(InputError, SympifyError):
            entries = [sympify(x, strict=True) for row in rows for x in row]
            if all(isinstance(x, Expr) for x in entries):
                return are_identical(list(self._matrix), entries)
        return False

    __hash__ = ExactMatrix.__hash__

    def __str__(self) -> str:
        return symbolic_text(self)

    def __repr__(self) -> str:
        return super().__repr__() if self.order > _SHOWN_ORDER else str(self)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {symbolic_latex(self)}$"


def blocks_of(
    given: Any, bandwidth: int | None, window: int | None, budget: int | None
) -> FamilyBlocks:
    """The blocks of any symmetric matrix with parameters, checked against the shape asked for."""
    with work.budgeted(budget):
        matrix = given if isinstance(given, SymbolicMatrix) else SymbolicMatrix(given)
    entries = matrix.to_sympy()
    if not entries.is_symmetric(simplify=False):
        raise InputError("the matrix is not symmetric")
    size = to_window(window, matrix.order)
    rows = [{j: x for j, x in enumerate(row) if x != 0} for row in entries.tolist()]
    width = to_bandwidth(matrix.bandwidth if bandwidth is None else bandwidth, matrix.order, size)
    check_band(rows, width, entries.tolist())
    return FamilyBlocks(matrix, size, budget, matrix._spectra)


def symbolic_text(matrix: ExactMatrix, first: int = 0) -> str:
    """A grid if that is narrow enough; else a list of entries, with indices from ``first``."""
    entries = matrix.to_sympy()
    cells = [[*map(shown, row)] for row in entries.tolist()]
    lines = aligned(cells, str.rjust)
    if len(lines[0]) > _GRID_WIDTH:
        is_symmetric, width = entries == entries.T, matrix.bandwidth
        lines = [
            f"[{i + first}, {j + first}] = {text}"
            for i, row in enumerate(cells)
            for j, text in enumerate(row)
            if 0 <= j - i <= width or not is_symmetric
        ]
    if getattr(matrix.conditions, "free_symbols", None):
        lines.append(f"valid where {condition_text(matrix.conditions)}")
    return "\n".join(lines)


def symbolic_latex(matrix: ExactMatrix) -> str:
    text: str = latex(matrix.to_sympy(), mat_str="array")
    if getattr(matrix.conditions, "free_symbols", None):
        text += rf" \text{{ where }} {latex(matrix.conditions)}"
    return text


def restricted(matrix: ExactMatrix, condition: Any) -> ExactMatrix:
    """The matrix, valid only where the condition holds too."""

    valid = joined(matrix.conditions, condition) if has_symbols(matrix) else condition
    return SymbolicMatrix(ImmutableMatrix(matrix.to_sympy()), valid, matrix.unique, None)

"""A matrix whose entries hold symbols."""

from contextlib import suppress
from typing import Any

from exactinv._base.errors import InputError
from exactinv._data.rows import square_rows
from exactinv._matrix.entries import Entries, Explicit
from exactinv._matrix.exact import ExactMatrix
from exactinv._text.convert import is_from, is_sequence, is_symbolic

_GRID_WIDTH = 100


class SymbolicMatrix(ExactMatrix):
    """Entries that are SymPy expressions in symbols."""

    def __init__(self, matrix: Any, conditions: Any, unique: bool | None, vectors: Any) -> None:
        self._matrix, self._conditions, self._vectors = matrix, conditions, vectors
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
    def _symbols(self) -> list[Any]:
        held: set[Any] = getattr(self._conditions, "free_symbols", set())
        return sorted(self._matrix.free_symbols | held, key=str)

    def subs(self, *values: Any) -> ExactMatrix:
        from exactinv._symbols.values import assignment, remaining, substituted

        given = assignment(values, self._symbols)
        left = remaining(self._conditions, given)
        matrix = self._matrix.applyfunc(lambda entry: substituted(entry, given))
        if not matrix.free_symbols and not left.free_symbols:
            return ExactMatrix(Explicit(square_rows(matrix)))
        vectors = None if self._vectors is None else self._vectors.xreplace(given)
        return SymbolicMatrix(matrix, left, None, vectors)

    @property
    def has_closed_form(self) -> bool:
        return True

    def _entry(self, i: int, j: int) -> Any:
        return self._matrix[i, j]

    def to_sympy(self) -> Any:
        return self._matrix.as_mutable()

    def eigenvectors(self) -> ExactMatrix:
        if self._vectors is None:
            raise InputError("these eigenvectors need numbers: give the symbols values with subs")
        return SymbolicMatrix(self._vectors, self._conditions, None, None)

    def __eq__(self, other: object) -> bool:
        """Whether the entries are proved to be the same functions. Conditions do not count."""
        from sympy import Expr, SympifyError, sympify

        from exactinv._symbols import work
        from exactinv._symbols.formal import are_identical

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

    def _text(self, first: int = 0) -> str:
        """A grid if that is narrow enough; else a list of entries, with indices from ``first``."""
        from exactinv._symbols.printers import shown
        from exactinv._symbols.text import condition_text

        cells = [[*map(shown, row)] for row in self._matrix.tolist()]
        widths = [max(map(len, column)) for column in zip(*cells)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in cells]
        if len(lines[0]) > _GRID_WIDTH:
            is_symmetric, width = self._matrix == self._matrix.T, self.bandwidth
            lines = [
                f"[{i + first}, {j + first}] = {text}"
                for i, row in enumerate(cells)
                for j, text in enumerate(row)
                if 0 <= j - i <= width or not is_symmetric
            ]
        if getattr(self._conditions, "free_symbols", None):
            lines.append(f"valid where {condition_text(self._conditions)}")
        return "\n".join(lines)

    def __str__(self) -> str:
        return self._text()

    def _latex_source(self) -> str:
        from exactinv._symbols.printers import latex

        text: str = latex(self._matrix, mat_str="array")
        if getattr(self._conditions, "free_symbols", None):
            text += rf" \text{{ where }} {latex(self._conditions)}"
        return text

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_source()}$"


def restricted(matrix: ExactMatrix, condition: Any) -> ExactMatrix:
    """Valid only where the condition holds too, if there is one."""
    if condition is None:
        return matrix
    from sympy import ImmutableMatrix

    from exactinv._symbols.conditions import joined

    valid = joined(matrix.conditions, condition) if has_symbols(matrix) else condition
    return SymbolicMatrix(ImmutableMatrix(matrix.to_sympy()), valid, matrix.unique, None)


def has_symbols(matrix: Any) -> bool:
    if isinstance(matrix, SymbolicMatrix) or is_symbolic(matrix):
        return True
    if is_from(matrix, "numpy", "ndarray"):
        return matrix.dtype == object and any(map(is_symbolic, matrix.flat))
    rows = matrix if isinstance(matrix, list | tuple) else ()
    return any(isinstance(row, list | tuple) and any(map(is_symbolic, row)) for row in rows)

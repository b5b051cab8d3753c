"""A matrix whose entries hold symbols."""

from typing import Any

from exactinv._errors import InputError
from exactinv._matrix.entries import Entries
from exactinv._matrix.exact import ExactMatrix


class SymbolicMatrix(ExactMatrix):
    """Entries that are SymPy expressions in symbols."""

    def __init__(self, matrix: Any, conditions: Any, unique: bool | None, vectors: Any) -> None:
        self._matrix, self._conditions, self._vectors = matrix, conditions, vectors
        self._verdict, self._distance = (unique, ()), None

    @property
    def _entries(self) -> Entries:  # type: ignore[override]
        raise InputError("the entries hold symbols: put numbers into to_sympy() with subs")

    @property
    def order(self) -> int:
        return int(self._matrix.rows)

    @property
    def bandwidth(self) -> int:
        return max((abs(i - j) for i, j in self._matrix.todok()), default=0)

    @property
    def conditions(self) -> Any:
        return self._conditions

    @property
    def has_closed_form(self) -> bool:
        return True

    def _entry(self, i: int, j: int) -> Any:
        return self._matrix[i, j]

    def to_sympy(self) -> Any:
        return self._matrix.as_mutable()

    def eigenvectors(self) -> ExactMatrix:
        if self._vectors is None and self._matrix == self._matrix.T:
            raise InputError("these eigenvectors need numbers in place of the symbols")
        if self._vectors is None:
            raise InputError("only a symmetric matrix has these eigenvectors")
        return SymbolicMatrix(self._vectors, self._conditions, None, None)

    def __eq__(self, other: object) -> bool:
        """The same expressions, as for SymPy's matrices."""
        return bool(self._matrix == (other._matrix if isinstance(other, SymbolicMatrix) else other))

    __hash__ = ExactMatrix.__hash__

    def __str__(self) -> str:
        places = ((i, j) for i in range(self.order) for j in range(self.order))
        width, is_symmetric = self.bandwidth, self._matrix == self._matrix.T
        shown = ((i, j) for i, j in places if 0 <= j - i <= width or not is_symmetric)
        lines = [f"[{i}, {j}] = {self[i, j]}" for i, j in shown]
        return "\n".join([*lines, f"valid where {self._conditions}"])

    def _repr_latex_(self) -> str:
        from sympy import latex

        return rf"$\displaystyle {latex(self._matrix)} \text{{ where }} {latex(self._conditions)}$"

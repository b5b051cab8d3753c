"""Transposes and products: exact where the factors are, and enclosed in balls where not."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from flint import fmpq, fmpq_mat

from exactinv._base.errors import InputError, Undecided
from exactinv._data.rows import Rows, bandwidth_of
from exactinv._matrix.entries import BallRows, Entries, Explicit
from exactinv._numbers.terms import allowance
from exactinv._steps.exactness import CLOSED_FORM
from exactinv._text.convert import is_sequence, is_symbolic, to_number
from exactinv._text.printing import to_sympy

_DENSE = 8  # FLINT multiplies faster than a loop, unless under one entry in this many is there


class Asymmetric(Explicit):
    """Exact numbers that are not mirrored in the diagonal."""

    is_symmetric = False

    def __init__(self, rows: Rows) -> None:
        super().__init__(rows)
        self.bandwidth = max(self.bandwidth, bandwidth_of(_flipped(rows)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Asymmetric, (self.rows,)


class Transpose(Entries):
    is_symmetric = False

    def __init__(self, matrix: Entries) -> None:
        self.matrix, self.order, self.bandwidth = matrix, matrix.order, matrix.bandwidth

    def __reduce__(self) -> tuple[Any, ...]:
        return Transpose, (self.matrix,)

    def enclose(self) -> BallRows:
        return _flipped(self.matrix.enclose())

    def find_exact(self) -> Rows | None:
        return self.matrix.exact and _flipped(self.matrix.exact)

    def is_defined_by(self, other: Entries) -> bool:
        return isinstance(other, Transpose) and self.matrix.equals(other.matrix)


class Product(Entries):
    """A product whose exact entries were not found."""

    is_symmetric = False

    def __init__(self, left: Entries, right: Entries) -> None:
        self.left, self.right, self.order = left, right, left.order
        self.bandwidth = min(left.order - 1, left.bandwidth + right.bandwidth)

    def __reduce__(self) -> tuple[Any, ...]:
        return Product, (self.left, self.right)

    def enclose(self) -> BallRows:
        return _times(self.left.enclose(), self.right.enclose())

    def find_exact(self) -> None:
        return None

    def is_defined_by(self, other: Entries) -> bool:
        if not isinstance(other, Product):
            return False
        return self.left.equals(other.left) and self.right.equals(other.right)


def explicit(rows: Rows) -> Explicit:
    """The entries of any square matrix."""
    return Explicit(rows) if rows == _flipped(rows) else Asymmetric(rows)


def transpose(matrix: Entries) -> Entries:
    if isinstance(matrix, Transpose):
        return matrix.matrix
    return (
        Asymmetric(_flipped(matrix.rows)) if isinstance(matrix, Asymmetric) else Transpose(matrix)
    )


def product(left: Entries, right: Entries) -> Entries:
    if left.order != right.order:
        raise InputError(f"cannot multiply matrices of orders {left.order:,} and {right.order:,}")
    if (first := left.exact) and (second := right.exact):
        count = sum(len(second[k]) for row in first for k in row)
        with suppress(Undecided), allowance(CLOSED_FORM.products + 8 * count):
            is_dense = _DENSE**2 * count > left.order**3
            is_rational = all(isinstance(x, fmpq) for row in first + second for x in row.values())
            rows = (_by_flint if is_dense and is_rational else _times)(first, second)
            return explicit([{j: x for j, x in row.items() if x != 0} for row in rows])
    return Product(left, right)


def _flipped(rows: Sequence[Mapping[int, Any]]) -> list[dict[int, Any]]:
    columns: list[dict[int, Any]] = [{} for _ in rows]
    for i, row in enumerate(rows):
        for j, x in row.items():
            columns[j][i] = x
    return columns


def _times(left: list[dict[int, Any]], right: list[dict[int, Any]]) -> list[dict[int, Any]]:
    rows: list[dict[int, Any]] = [{} for _ in left]
    for row, factors in zip(rows, left):
        for k, x in factors.items():
            for j, y in right[k].items():
                row[j] = row[j] + x * y if j in row else x * y
    return rows


def _by_flint(left: list[dict[int, Any]], right: list[dict[int, Any]]) -> list[dict[int, Any]]:
    first, second = (
        fmpq_mat([[row.get(j, 0) for j in range(len(rows))] for row in rows])
        for rows in (left, right)
    )
    return [dict(enumerate(row)) for row in (first * second).tolist()]


def sympy_factor(given: Sequence[Any], *, is_left: bool) -> Any:
    """Rows as a SymPy matrix. A plain list is a row on the left, and a column on the right."""
    import sympy

    if not any(map(is_sequence, given)):
        given = [given] if is_left else [[x] for x in given]
    if not all(map(is_sequence, given)) or len({*map(len, given)}) != 1:
        raise InputError("a factor must be a list of numbers, or of rows that have one length")
    return sympy.Matrix(
        [[x if is_symbolic(x) else to_sympy(to_number(x)) for x in row] for row in given]
    )

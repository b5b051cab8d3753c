"""Matrices as aligned text and as LaTeX."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Protocol

from exactinv._errors import Undecided
from exactinv._numbers.algebraic import Algebraic, Number
from exactinv._numbers.printing import to_decimal, to_latex, to_text
from exactinv._numbers.roots import isolated_forms
from exactinv._numbers.rows import Rows, bandwidth_of
from exactinv._numbers.terms import allowance

DEFAULT_DIGITS = 30
_LONG = 24  # characters of a closed form that still fits in a grid
_LARGE_ORDER = 1000
_PRODUCTS = 3000

Cells = Sequence[Mapping[int, str]]


class Displayed(Protocol):
    def _closed_form(self) -> Rows | None: ...

    def _decimals(self, digits: int) -> list[dict[int, str]]: ...


def _cells(matrix: Displayed, digits: int | None, write: Callable[[Number], str]) -> Cells:
    rows = matrix._closed_form() if digits is None else None
    if rows is None:
        return matrix._decimals(digits or DEFAULT_DIGITS)
    return [{j: _shortest(value, write) for j, value in row.items()} for row in rows]


def _shortest(value: Number, write: Callable[[Number], str]) -> str:
    forms = [write(value)]
    if isinstance(value, Algebraic) and not value.is_surd and len(forms[0]) > 5 * _LONG:
        with suppress(Undecided), allowance(_PRODUCTS):
            forms += map(write, isolated_forms(value))
    return min(forms, key=len)


def _aligned(table: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*table)]
    return "\n".join("  ".join(map(str.rjust, row, widths)).rstrip() for row in table)


def _grid(cells: Cells) -> str:
    order = len(cells)
    width = bandwidth_of(cells)
    if order <= _LARGE_ORDER or width == order - 1:
        return _aligned([[row.get(j, "0") for j in range(order)] for row in cells])
    offsets = range(width + 1)
    table = [["i", *(f"A[i, i+{k}]" if k else "A[i, i]" for k in offsets)]]
    for i, row in enumerate(cells):
        table.append([str(i + 1), *(row.get(i + k, "0") if i + k < order else "" for k in offsets)])
    return _aligned(table)


def matrix_text(matrix: Displayed, digits: int | None = None) -> str:
    """A grid. Long closed forms appear in it as decimals, and in full below it."""
    cells = [dict(row) for row in _cells(matrix, digits, to_text)]
    rows = matrix._closed_form() if digits is None else None
    legend: dict[str, str] = {}
    for i, row in enumerate(rows or ()):
        for j in sorted(row):
            if len(text := cells[i][j]) > _LONG and not text.lstrip("-").isdigit():
                cells[i][j] = f"~{to_decimal(row[j], 10)}"
                if j >= i or rows is None or rows[j].get(i) != row[j]:
                    legend[f"({i + 1}, {j + 1})"] = f"{cells[i][j]} is {text}"
    lines = [f"{place}  {text}" for place, text in legend.items()]
    return "\n".join([_grid(cells), *(["", *lines] if lines else [])])


def _decimal_latex(text: str) -> str:
    mantissa, mark, exponent = text.partition("e")
    return rf"{mantissa} \cdot 10^{{{exponent}}}" if mark else mantissa


def matrix_latex(matrix: Displayed, digits: int | None = None) -> str:
    cells = _cells(matrix, digits, to_latex)
    if digits is not None or matrix._closed_form() is None:
        cells = [{j: _decimal_latex(text) for j, text in row.items()} for row in cells]
    order = len(cells)
    body = " \\\\\n".join(" & ".join(row.get(j, "0") for j in range(order)) for row in cells)
    # Unlike bmatrix, an array may have more than ten columns.
    return f"\\left[\\begin{{array}}{{{'c' * order}}}\n{body}\n\\end{{array}}\\right]"

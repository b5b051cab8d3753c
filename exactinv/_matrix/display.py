"""Matrices as aligned text and as LaTeX."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise

from exactinv._base.errors import Undecided
from exactinv._matrix.digits import DEFAULT_DIGITS, decimals
from exactinv._matrix.entries import Entries
from exactinv._numbers.algebraic import Algebraic, Number
from exactinv._numbers.roots import isolated_forms
from exactinv._numbers.terms import allowance
from exactinv._text.printing import to_decimal, to_latex, to_text
from exactinv._text.tables import GAP, aligned

_LONG = 24  # characters of a closed form that still fits in a grid
_LARGE_ORDER = 1000  # a longer band is shown by its diagonals
_PRODUCTS = 3000  # for a shorter form of one entry, which must not hold up printing

Cells = Sequence[Mapping[int, str]]


def _cells(matrix: Entries, digits: int | None, write: Callable[[Number], str]) -> Cells:
    rows = matrix.closed_form if digits is None else None
    if rows is None:
        return decimals(matrix, digits or DEFAULT_DIGITS)
    return [{j: _shortest(value, write) for j, value in row.items()} for row in rows]


def _shortest(value: Number, write: Callable[[Number], str]) -> str:
    forms = [write(value)]
    if isinstance(value, Algebraic) and not value.is_surd and len(forms[0]) > 5 * _LONG:
        with suppress(Undecided), allowance(_PRODUCTS):
            forms += map(write, isolated_forms(value))
    return min(forms, key=len)


def terminal_width() -> int | None:
    """The columns of standard output, if it is a terminal or COLUMNS says so."""
    is_terminal = getattr(sys.stdout, "isatty", bool)()
    return shutil.get_terminal_size().columns if is_terminal or "COLUMNS" in os.environ else None


def _diagonals(cells: Cells, bandwidth: int) -> list[str]:
    order = len(cells)
    is_symmetric = all(cells[j].get(i) == x for i, row in enumerate(cells) for j, x in row.items())
    offsets = range(0 if is_symmetric else -bandwidth, bandwidth + 1)
    table = [["i", *(f"A[i, i{k:+}]" if k else "A[i, i]" for k in offsets)]]
    for i, row in enumerate(cells):
        entries = (row.get(i + k, "0") if 0 <= i + k < order else "" for k in offsets)
        table.append([str(i + 1), *entries])
    return aligned(table, str.rjust)


def _folded(table: list[list[str]], width: int) -> list[str]:
    """Blocks of columns, headed as in MATLAB, so that they can be read back."""
    starts, used = [0], 0
    for j, column in enumerate(zip(*table)):
        size = max(map(len, column))
        if used and used + size > width:
            starts, used = [*starts, j], 0
        used += size + len(GAP)
    lines = []
    for start, stop in pairwise([*starts, len(table)]):
        heading = f"Columns {start + 1} through {stop}" if stop > start + 1 else f"Column {stop}"
        lines += ["", heading, *aligned([row[start:stop] for row in table], str.rjust)]
    return lines[1:]


def _grid(cells: Cells, width: int | None) -> list[str]:
    order = len(cells)
    bandwidth = max((abs(i - j) for i, row in enumerate(cells) for j in row), default=0)
    if order > _LARGE_ORDER and bandwidth < order - 1:
        return _diagonals(cells, bandwidth)
    table = [[row.get(j, "0") for j in range(order)] for row in cells]
    lines = aligned(table, str.rjust)
    if width is None or order == 1 or max(map(len, lines)) <= width:
        return lines
    if 4 * bandwidth < order and max(map(len, lines := _diagonals(cells, bandwidth))) <= width:
        return lines
    return _folded(table, width)


def matrix_text(matrix: Entries, digits: int | None = None, width: int | None = None) -> str:
    """A grid. Long closed forms appear in it as decimals, and in full below it.

    A grid that is wider than ``width`` is cut into blocks of columns, or listed by diagonals.
    """
    if digits is None and (supported := matrix.supported_decimals()):
        return "\n".join(_grid(supported, width))
    cells = [dict(row) for row in _cells(matrix, digits, to_text)]
    rows = matrix.closed_form if digits is None else None
    legend: dict[str, str] = {}
    for i, row in enumerate(rows or ()):
        for j in sorted(row):
            if len(text := cells[i][j]) > _LONG and not text.lstrip("-").isdigit():
                cells[i][j] = f"~{to_decimal(row[j], 10)}"
                if j >= i or rows is None or rows[j].get(i) != row[j]:
                    legend[f"({i + 1}, {j + 1})"] = f"{cells[i][j]} is {text}"
    lines = [f"{place}  {text}" for place, text in legend.items()]
    return "\n".join([*_grid(cells, width), *(["", *lines] if lines else [])])


def _decimal_latex(text: str) -> str:
    mantissa, mark, exponent = text.partition("e")
    return rf"{mantissa} \cdot 10^{{{exponent}}}" if mark else mantissa


def matrix_latex(matrix: Entries, digits: int | None = None) -> str:
    supported = matrix.supported_decimals() if digits is None else None
    cells = supported or _cells(matrix, digits, to_latex)
    if supported or digits is not None or matrix.closed_form is None:
        cells = [{j: _decimal_latex(text) for j, text in row.items()} for row in cells]
    order = len(cells)
    body = " \\\\\n".join(" & ".join(row.get(j, "0") for j in range(order)) for row in cells)
    # Unlike bmatrix, an array may have more than ten columns.
    return f"\\left[\\begin{{array}}{{{'c' * order}}}\n{body}\n\\end{{array}}\\right]"

"""A matrix from a table or a result document."""

from collections.abc import Callable
from typing import Any

from exactinv._base.errors import InputError
from exactinv._data.fields import counted
from exactinv._data.rows import Rows, add_entry, check_shape
from exactinv._files.documents import Document
from exactinv._files.labels import drop_matrix_labels
from exactinv._files.table import Line, Table
from exactinv._text.numerals import quoted

_RESULT_KEYS = ("matrix", "diagonals", "exact", "unique", "distance", "uncertainty", "format")
_FAMILY_KEYS = ("parameters", "conditions")


def is_square(table: Table) -> bool:
    """Whether the table is a full matrix, sound or not, once its labels are gone."""
    bare = Table(table.lines, table.separator, headings=table.headings)
    if table.separator is not None:
        drop_matrix_labels(bare)
    sizes = [line.size for line in bare.lines]
    return sizes[0] == sizes[-1] and (sizes[0] > 1 or len(sizes) == 1)


def matrix_of_table(table: Table) -> Rows:
    """A square table, or one triangle of a symmetric matrix with its diagonal."""
    if later := [number for number in table.names if number > table.lines[0].number]:
        table.numbers(table.lines[0])  # a bad first line is the likelier cause
        raise InputError(f"line {later[0]}: another variable starts here; a file holds one matrix")
    if table.separator is not None:
        drop_matrix_labels(table)
    order = len(table.lines)
    check_shape(order, order)
    # Gaps mean nothing where the other cells make up the shape: tabs align, blanks indent.
    packed = [line.packed for line in table.lines]
    sizes = [len(line.cells) for line in packed]
    lines = [Line(line.number, line.filled) for line in table.lines]
    upper = sizes == [*range(order, 0, -1)] and _is_upper(lines, packed)
    lower = sizes == [*range(1, order + 1)] and lines == packed
    if order > 1 and (upper or lower):
        side = "upper" if upper else "lower"
        table.notes.append(f"the table is read as the {side} triangle of a symmetric matrix")
    elif sizes != [order] * order:
        raise _misshapen(table, lines)
    else:
        _note_gaps(table, lines)
    rows: Rows = [{} for _ in range(order)]
    for i, line in enumerate(packed):
        for j, value in enumerate(table.numbers(line), i if upper else 0):
            if value != 0:
                rows[i][j] = value
                if upper or lower:
                    rows[j][i] = value
    return rows


def matrix_of_document(document: Document, read_cell: Callable[[str], Any] | None = None) -> Rows:
    """The matrix of a result of ``reconstruct`` or ``jacobi``, or the only one of ``solve``."""
    fields, path = document.fields, tuple[str | int, ...]()
    if "spectra" in fields:
        raise InputError("it holds spectra, but a matrix is needed here")
    if isinstance(solutions := fields.get("solutions"), list):
        if len(solutions) != 1 or not isinstance(solutions[0], dict):
            raise InputError(f"it lists {counted(len(solutions), 'solution')}; keep one of them")
        fields, path = solutions[0], ("solutions", 0)
    known = _RESULT_KEYS + _FAMILY_KEYS if read_cell else _RESULT_KEYS
    if unknown := [key for key in fields if key not in known]:
        raise InputError(f"unknown key {quoted(unknown[0])}; the rows go under 'matrix'")
    if ("matrix" in fields) == ("diagonals" in fields):
        raise InputError("it needs exactly one of the keys 'matrix' and 'diagonals'")
    key = "matrix" if "matrix" in fields else "diagonals"
    table = document.table(fields[key], *path, key)
    table.read_cell = read_cell
    table.notes = document.notes
    return matrix_of_table(table) if key == "matrix" else _from_diagonals(table)


def _from_diagonals(table: Table) -> Rows:
    order = len(table.lines[0].cells)
    check_shape(order, order)
    rows: Rows = [{} for _ in range(order)]
    for k, line in enumerate(table.lines):
        if len(line.cells) != order - k:
            raise InputError(
                f"line {line.number}: diagonal {k} has length {len(line.cells):,}, "
                f"but the main one has length {order:,}"
            )
        for i, value in enumerate(table.numbers(line)):
            add_entry(rows, i, i + k, value)
            if k:
                add_entry(rows, i + k, i, value)
    return rows


def _note_gaps(table: Table, lines: list[Line]) -> None:
    """Tell of empty cells in a table that is square without them: they may stand for zeros."""
    has_empty_row = any(lines[0].number < n < lines[-1].number for n in table.empty_lines)
    if table.separator == "\t" and not table.is_sheet and not has_empty_row:
        return  # tabs align
    if line := next((line for line in lines if not all(line.cells)), None):
        table.notes.append(
            f"empty cells are skipped, from line {line.number}, entry {line.cells.index('') + 1} "
            f"on, which leaves a matrix of order {len(lines):,}. If they are zeros, write them"
        )


def _is_upper(lines: list[Line], packed: list[Line]) -> bool:
    """Whether the rows start at the diagonal, indented or not."""
    if all(line.cells[i:] == row.cells for i, (line, row) in enumerate(zip(lines, packed))):
        return True
    if len(lines) == 2 and lines[1].cells == lines[0].cells[1:]:
        raise InputError(
            f"line {lines[1].number}: either its last entry is missing, or this is an upper "
            "triangle. Write the row in full."
        )
    return lines == packed


def _misshapen(table: Table, lines: list[Line]) -> InputError:
    for line in lines:
        table.numbers(line)  # a bad cell is the likelier cause, and the better message
    order = len(lines)
    sizes = [len(line.cells) for line in lines]
    if len(set(sizes)) == 1:
        cut = " Is the file cut short?" if 1 < order < sizes[0] else ""
        if order > sizes[0] in (2, 3):
            cut = " For a list of edges or of entries, write a Matrix Market file."
        return InputError(
            f"line {lines[-1].number}: the matrix is not square: it ends after "
            f"{counted(order, 'row')} of {counted(sizes[0], 'column')}.{cut}"
        )
    expected = [order] * order
    if sizes[:2] == [1, 2]:
        expected = [*range(1, order + 1)]
    elif order not in sizes or sizes[:3] == [order, order - 1, order - 2]:
        step = sizes[1] == sizes[0] - 1 and order > 2
        expected = [sizes[0] - step * k for k in range(order)]
    k = next((k for k in range(order) if sizes[k] != expected[k]), None)
    if k is None:
        return InputError(f"line {lines[-1].number}: the triangle ends early. Is it cut short?")
    return InputError(
        f"line {lines[k].number}: the row has length {sizes[k]:,}, where {expected[k]:,} is "
        "expected. A matrix must be square, or one triangle with the diagonal."
    )

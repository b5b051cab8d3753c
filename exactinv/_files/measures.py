"""Nodes with their weights, or moments, from a table or a JSON object."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq

from exactinv._base.errors import InputError, each, located
from exactinv._data.fields import counted, listed
from exactinv._files.documents import Document
from exactinv._files.npy import Arrays, several
from exactinv._files.table import Line, Table
from exactinv._jacobi.decimals import written_place
from exactinv._numbers.algebraic import Number
from exactinv._text.convert import to_number
from exactinv._text.printing import terminating_decimal

Lists = list[list[Number | str]]  # a decimal stays text, which shows how far it is known
_NODE, _WEIGHT = r"(?:x_?[ijk]?|(?:node|absciss|point).*)", r"(?:w_?[ijk]?|weight.*)"
_NAMED = re.compile(f"{_NODE}\n{_WEIGHT}", re.IGNORECASE)
_SWAPPED = re.compile(f"{_WEIGHT}\n{_NODE}", re.IGNORECASE)


class Measure(NamedTuple):
    lists: Lists
    condition: Any  # on the parameters, if the cells as written need one


def weights_of_table(table: Table) -> Lists:
    """The nodes and the weights, from two lines or two columns."""
    lines = _without_index(table, 2) or _filled(table)
    rows: Lists = [[*table.numbers(line)] for line in lines]
    header = table.headings[-1].filled[-2:] if table.headings else []
    if any(names.fullmatch("\n".join(header)) for names in (_NAMED, _SWAPPED)):
        sure = f"line {table.headings[-1].number}, "  # such a header cannot be data
        table.notes[:] = [text for text in table.notes if not text.startswith(sure)]
    if len(rows) == 2 and len(rows[0]) != len(rows[1]):
        raise InputError(
            f"line {lines[1].number}: found {counted(len(rows[1]), 'number')}, but line "
            f"{lines[0].number} has {len(rows[0]):,}, and each node needs one weight"
        )
    if len(rows) == 2:
        is_square = len(rows[0]) == 2
        has_columns = is_square and len(header) == 2 == table.headings[-1].size
        if is_square and rows[0][1] != rows[1][0]:
            table.notes.append(
                "the nodes are read from the first column, as there is a header"
                if has_columns
                else f"the nodes are read from line {lines[0].number}. If they are the first "
                "column, put the header 'node weight' above them"
            )
        if not has_columns:
            return rows
    for line, row in zip(lines, rows):
        if len(row) != 2:
            raise InputError(
                f"line {line.number}: found {counted(len(row), 'number')}, but nodes and weights "
                "must be two lines or two columns, nodes first"
            )
    nodes, weights = map(list, zip(*rows))
    if _SWAPPED.fullmatch("\n".join(header)):
        table.notes.append("by the header, the weights are read from the column before the nodes")
        return [weights, nodes]
    if lines[0].cells == ["0", "1"] and lines[1:] and all("." in x.cells[1] for x in lines[1:]):
        table.notes.append(
            f"line {lines[0].number} is read as a node and a weight. If it has labels, remove it"
        )
    return [nodes, weights]


def moments_of_table(table: Table) -> Lists:
    """The moments, from one line or one column."""
    indexed = _without_index(table, 1)
    lines = indexed or _filled(table)
    if len(lines) > 1 and (wide := next((x for x in lines if len(x.cells) > 1), None)):
        raise InputError(
            f"line {wide.number}: found {len(wide.cells):,} numbers, but the moments must be one "
            "line or one column, from m_0 on"
        )
    if not indexed:
        _check_empty_moments(table, lines)
    cells = (pair for line in lines for pair in zip(line.cells, table.numbers(line)))
    return [[_as_written(table, cell, value) for cell, value in cells]]


def _as_written(table: Table, cell: str, value: Number) -> Number | str:
    if table.read_cell or not isinstance(value, fmpq) or written_place(cell) is None:
        return value
    if table.scale is None:
        return cell
    text = terminating_decimal(value)
    return value if text is None else text


def _check_empty_moments(table: Table, lines: list[Line]) -> None:
    """Refuse a hole in a column, and tell of an empty cell that may be m_0 or just a margin."""
    first, is_row = lines[0].number, len(lines) == 1
    if is_row:
        if table.margin:
            table.notes.append(
                f"line {first}: the empty cell before the first number is read as a margin, "
                "not as a missing m_0"
            )
        return
    holes = [
        (k, hole)
        for k, (above, below) in enumerate(pairwise(lines), 1)
        for hole in range(above.number + 1, below.number)
        if hole in table.empty_lines
    ]
    if len({k for k, _ in holes}) == len(lines) - 1:
        table.notes.append("the empty lines between the moments are read as spacing")
    elif holes:
        k, hole = holes[0]
        raise InputError(
            f"line {hole}: the cell of m_{k} is empty, and the later moments would move up. "
            "Fill it, or remove the line"
        )
    elif first - 1 in table.empty_lines and not (table.names or table.scale):  # as MATLAB prints
        table.notes.append(f"the empty line {first - 1} is read as a margin, not as a missing m_0")


def _filled(table: Table) -> list[Line]:
    return [Line(line.number, line.filled) for line in table.lines]


def _without_index(table: Table, width: int) -> list[Line] | None:
    """The lines without a column that counts them in front of ``width`` others, if there is one."""
    lines = _filled(table)
    body = lines[1:] if lines[0].cells == ["", *map(str, range(width))] else lines  # from pandas
    labels = [line.cells[0] for line in body]
    counts = [str(k) for k, _ in enumerate(body, labels[:1] == ["1"])]
    if len(body) > width and labels == counts and max(x.size for x in body) == width + 1:
        table.notes.append("the numbers in the first column are read as labels")
        return [Line(line.number, (line.cells + [""] * width)[1 : width + 1]) for line in body]
    return None


def table_of_arrays(arrays: Arrays, keys: list[str]) -> Table:
    """The rows of one array, or a vector for each key: by its name, or else in the order given."""
    names = keys if set(keys) <= set(arrays.names) else arrays.names
    if len(names) == 1:
        return arrays._replace(names=names).table()
    if len(names) != len(keys):
        raise several(names, "arrays")
    if _SWAPPED.fullmatch("\n".join(names)):
        names = names[::-1]
    parts = [arrays._replace(names=[name]).table().lines for name in names]
    if any(len(lines) > 1 for lines in parts):
        raise several(names, "arrays")
    is_clear = _NAMED.fullmatch("\n".join(names))
    notes = [] if is_clear else [f"{names[0]!r} is read as the nodes, and {names[1]!r} as weights"]
    return Table([Line(k, line.cells) for k, (line,) in enumerate(parts, 1)], notes=notes)


def lists_of_document(
    document: Document, keys: list[str], read_cell: Callable[[str], Any] | None
) -> Lists:
    """The lists of numbers under these keys, which must be the only ones but for parameters."""

    def value(item: Any) -> Any:
        if read_cell and isinstance(item, str):
            return read_cell(item)
        number = to_number(item)
        return item if isinstance(item, str) and written_place(item) is not None else number

    if document.fields.keys() - {"parameters"} != set(keys):
        wanted = " and ".join(map(repr, keys))
        raise InputError(f"the JSON object must have {wanted}, and no other key")
    lists = []
    for key in keys:
        with located(key):
            lists.append(each(value, listed(document.fields[key], "the value"), "item"))
    return lists

"""Whether the spectra of a table are its lines, its columns, or blocks of its one column.

The shape decides where it can. A triangle has the same shape either way round, and then
interlacing tells: spectra that are read across seldom keep it.
"""

import re
from collections import Counter
from collections.abc import Callable
from itertools import groupby, pairwise
from typing import NamedTuple

from exactinv._base.errors import InputError
from exactinv._files.table import Table
from exactinv._numbers.algebraic import ZERO, Number
from exactinv._text.numerals import quoted

Lists = list[list[Number]]
SizeRule = Callable[[list[int]], bool]

_CLEARLY = 100  # times smaller: rounding may break the interlacing, but by little
_REPEATED = re.compile(
    r"(?!10\D)\(?-?[0-9.]++\)?(?:\^[({]?[0-9]++[)}]?|[\xb9\xb2\xb3\u2074-\u2079])|[0-9]++\*-?[0-9.]++"
)


class Layout(NamedTuple):
    """The eigenvalues of each spectrum, and the number of the line or column where it starts."""

    lists: Lists
    numbers: list[int]
    noun: str = "line"


def layout_of(table: Table, allows: SizeRule) -> Layout:
    """The spectra, which are the lines unless another reading has sizes that the rule allows."""
    sizes = [len(line.cells) - line.cells.count("") for line in table.lines]
    is_triangle = [*range(1, len(sizes) + 1)] in (sizes, sizes[::-1])
    places = _places(table, allows) if sizes[0] > sizes[-1] or is_triangle else []
    # Empty cells may centre a pattern or pad columns. Elsewhere they are missing eigenvalues.
    lines = (line.packed if places or is_triangle else line.trimmed for line in table.lines)
    across = Layout([*map(table.numbers, lines)], [line.number for line in table.lines])
    cells = (cell for line in table.lines for cell in line.cells)
    if power := next(filter(_REPEATED.fullmatch, cells), None):
        table.doubts.append(
            f"{quoted(power)} is read as one number; for a multiplicity, repeat the value"
        )
    if places:
        columns = (_transposed(across.lists, one) for one in places)
        down = min(columns, key=lambda layout: _misfit(layout.lists))
        if _is_by_columns(table, across.lists, down.lists, allows(sizes)):
            table.notes.append("each column is read as a spectrum")
            return down
    return _in_blocks(table, across, allows) if max(sizes) == 1 else across


def is_monotone(values: list[Number]) -> bool:
    return all(a <= b for a, b in pairwise(values)) or all(a >= b for a, b in pairwise(values))


def _places(table: Table, allows: SizeRule) -> list[list[list[int]]]:
    """The column of each cell, in each way that makes spectra with no gaps inside."""
    filled = [[k for k, cell in enumerate(line.cells) if cell] for line in table.lines]
    if table.separator is None and all(all(line.cells) for line in table.lines):
        return []  # brackets say what belongs together
    ways, longest = [filled], max(filled, key=len)
    if table.separator == "":  # white space does not show on which side cells are missing
        ways.append([longest[-len(row) :] for row in filled])
    return [
        way
        for way in ways
        if all({*a} <= {*b} for a, b in pairwise(way[::-1] if way[0] == longest else way))
        and allows([*map(Counter(k for row in way for k in row).__getitem__, longest)])
    ]


def _transposed(rows: Lists, places: list[list[int]]) -> Layout:
    columns: dict[int, list[Number]] = {}
    for row, indices in zip(rows, places):
        for value, k in zip(row, indices):
            columns.setdefault(k + 1, []).append(value)
    numbers = sorted(columns)
    return Layout([columns[k] for k in numbers], numbers, "column")


def _misfit(lists: Lists) -> Number:
    """By how much neighbouring spectra fail to interlace, at worst."""
    worst: Number = ZERO
    for pair in pairwise(map(sorted, lists)):
        inner, outer = sorted(pair, key=len)
        ordered = [*zip(inner, outer[1:]), *zip(outer, inner[len(inner) == len(outer) :])]
        worst = max([worst, *(low - high for low, high in ordered if low > high)])
    return worst


def _is_by_columns(table: Table, rows: Lists, columns: Lists, rows_have_the_sizes: bool) -> bool:
    has_header = any(line.size - len(columns) in (0, 1) for line in table.headings[-1:])
    hangs = len(rows[0]) > len(rows[-1])  # from the top, as columns are usually filled
    is_marked = hangs and (has_header or not table.lines[-1].cells[0])
    down = _misfit(columns)
    if not rows_have_the_sizes:  # any table that lacks its last lines has the shape of windows
        is_nested = len({*map(len, columns)}) == len(columns)
        return is_marked or (is_nested and _nearly_interlace(columns))
    across = _misfit(rows)
    if down > across or (down == across and not (hangs and across == 0)):
        return False
    if sorted(map(sorted, rows)) == sorted(map(sorted, columns)):
        return False
    if is_marked and down < across:
        return True
    # Of three bare numbers, some arrangement always interlaces.
    is_telling = len(rows) > 2 or not all(table.lines[-1].cells)
    if (is_marked and across == 0) or (is_telling and _CLEARLY * down < across):
        raise InputError(
            f"line {table.lines[0].number}: the spectra may be the lines or the columns, as the "
            "columns interlace at least as well. Write one spectrum a line, shortest first."
        )
    table.notes.append(
        "each line is read as a spectrum, though the columns interlace at least as well"
    )
    return False


def _nearly_interlace(lists: Lists) -> bool:
    longest = max(lists, key=len)
    return _CLEARLY * _misfit(lists) <= max(longest) - min(longest)


def _in_blocks(table: Table, column: Layout, allows: SizeRule) -> Layout:
    """Blank lines or comments may divide a column into spectra."""
    runs = [[*run] for _, run in groupby(enumerate(column.numbers), lambda at: at[1] - at[0])]
    if table.separator is None or len(runs) in (1, len(column.lists)):
        return column
    blocks = [[column.lists[k][0] for k, _ in run] for run in runs]
    starts = [run[0][1] for run in runs]
    if not allows([*map(len, blocks)]) or is_monotone([x for block in blocks for x in block]):
        table.notes.append(f"the column is read on, across the gap above line {starts[1]}")
        return column
    if not _nearly_interlace(blocks):
        raise InputError(
            f"line {starts[1]}: another spectrum may start here, but the blocks do not interlace. "
            "Write each spectrum on one line."
        )
    table.notes.append(
        f"each block of the column is read as a spectrum, the second from line {starts[1]}"
    )
    return Layout(blocks, starts)

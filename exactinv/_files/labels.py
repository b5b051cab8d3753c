"""Telling the numbers of a table from the titles, headers and labels around them.

Words are easy. A number is taken for a label only where it could hardly be an entry: to drop a
row of entries would give a smaller problem and a wrong answer, with no error.
"""

import re

from exactinv._errors import InputError
from exactinv._files.table import Line, Table

_MISSING = re.compile(r"[+-]?(?:nan?|n/a|<na>|inf(?:inity)?|oo|∞|null|none|#.*)", re.IGNORECASE)
_FUNCTION = re.compile(
    r"[-+(\s]*+(?:\\(?!text|mathbf)|(?:np|numpy|math|sp|sympy)\.|pi\b|(?:sqrt|cbrt|cos|sin|root|S"
    r"|c?rootof|cuberoot|surd|rational|fraction|integer|float|decimal|mp[fqz])\s?[(\[])",
    re.IGNORECASE,
)
_PADDING = ("NA", "NaN", "nan")
_NAME = re.compile(r"[^\W\d]|\[,?[0-9]++,?\]$")  # or R's [1,]
_INDEX_NAMES = re.compile(
    r"(?:id|index|label|name|node|vertex|row|rowname)s?|unnamed: 0", re.IGNORECASE
)


def is_word(cell: str) -> bool:
    """Whether a cell is text, rather than a number, a misspelt one or a mark for a missing one.

    >>> [is_word(cell) for cell in ("V1", "[2,]", "sqrt(2)", "1.2.3", "NaN", "")]
    [True, True, False, False, False, False]
    """
    if not cell or cell[0] in "0123456789" or _MISSING.fullmatch(cell) or _FUNCTION.match(cell):
        return False
    return (bool(_NAME.match(cell)) and not cell[0].isnumeric()) or not any(
        map(str.isnumeric, cell)
    )


def drop_words(table: Table) -> None:
    """Remove titles, headers and row labels that are words, and empty margins."""
    lines = table.lines
    labelled = _has_row_names(lines)
    first = _first_row(lines, skip=int(labelled))
    if labelled and not lines[first].cells[0]:  # an empty corner, beside numbered columns
        first += 1
    table.headings, lines = lines[:first], lines[first:]
    if labelled:
        _check_order(table.headings, [line.cells[0] for line in lines])
        # A line whose label is a number, or empty, keeps it and is sorted out by its shape.
        lines = [_without(line, 1) if is_word(line.cells[0]) else line for line in lines]
    margin = min((_leading_blanks(line) for line in lines), default=0)
    table.lines = [_without(line, margin) for line in lines] if margin else lines


def drop_matrix_labels(table: Table) -> None:
    """Remove numbers that label the rows or the columns of a matrix."""
    header, *body = table.lines
    labels, top = [line.cells[0] for line in body], filled(header)
    if _labels_both(table):
        table.lines = [_without(line, 1) for line in body]
        table.notes.append(f"line {header.number} and the first column are read as labels")
    elif len(body) == len(top) > 1 and _counts(top) and _all_of_size(body, len(top)):
        table.lines = body
        table.notes.append(f"line {header.number} is read as column labels")
    elif _labels_rows(table, [header.cells[0], *labels]):
        table.lines = [_without(line, 1) for line in table.lines]
        table.notes.append("the first column is read as row labels")


def drop_spectra_labels(table: Table, *, nested: bool) -> None:
    """Remove numbers that label the lines or the columns of spectra.

    Only in ``nested`` spectra can the shape show that a row or a column is one too many.
    """
    header, *body = table.lines
    top, labels = filled(header), [line.cells[0] for line in table.lines]
    widths = [len(filled(line)) for line in body]
    widest = max(widths, default=0)
    columns = (
        top[1:] if _is_corner(top[0]) else top if nested and min(widths, default=0) > 1 else []
    )
    if len(columns) == widest - 1 and _counts(columns) and _counts(labels[1:]):
        table.lines = [_without(line, 1) for line in body]
        table.notes.append(f"line {header.number} and the first column are read as labels")
    elif _counts(labels) and (
        _named_columns(table, max(len(top), widest) - 1)
        or (nested and _is_indexed_triangle(table.lines))
    ):
        table.lines = [_without(line, 1) for line in table.lines]
        table.notes.append("the first column is read as labels")
    elif nested and len(top) == widest > 1 and _counts(top) and widths[0] == 1 < len(widths):
        table.lines = body
        table.notes.append(f"line {header.number} is read as column labels")
    elif nested and widths[:1] == [len(top)] and widest > 1 and top[0] == "0" and _counts(top):
        raise InputError(
            f"line {header.number} may be a spectrum or column labels. "
            "Remove it, or write 0.0 for its first eigenvalue."
        )


def drop_padding(table: Table) -> None:
    """Empty the cells where pandas or R fill up a triangle with NaN or NA."""
    if not any(
        cell in _PADDING for line in table.lines[:2] + table.lines[-1:] for cell in line.cells
    ):
        return
    counts = [sum(cell in _PADDING for cell in line.cells) for line in table.lines]
    for rows in (counts, counts[1:]):  # with and without a header
        if len(rows) > 2 and [*range(len(rows))] in (rows, rows[::-1]):
            for line in table.lines:
                line.cells[:] = ["" if cell in _PADDING else cell for cell in line.cells]


def filled(line: Line) -> list[str]:
    """The cells up to the last that is not empty."""
    cells, end = line.cells, len(line.cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells if end == len(cells) else cells[:end]


def _without(line: Line, count: int) -> Line:
    return Line(line.number, line.cells[count:], line.quoted)


def _leading_blanks(line: Line) -> int:
    return next((k for k, cell in enumerate(line.cells) if cell), len(line.cells))


def _counts(labels: list[str]) -> bool:
    """Whether the labels count up from 0, as in pandas, or from 1, as in R."""
    start = int(labels[:1] == ["1"])
    return bool(labels) and all(label == str(k) for k, label in enumerate(labels, start))


def _all_of_size(lines: list[Line], size: int) -> bool:
    return all(len(filled(line)) == size for line in lines)


def _is_indexed_triangle(lines: list[Line]) -> bool:
    """As pandas pads it. Without the padding, it is a pattern that has lost its shortest line."""
    sizes = [len(filled(line)) for line in lines]
    padded = len({len(line.cells) for line in lines}) == 1 and lines[0].cells[0] == "0"
    return padded and len(lines) > 2 and [*range(2, len(lines) + 2)] in (sizes, sizes[::-1])


def _is_corner(cell: str) -> bool:
    return not cell or bool(_INDEX_NAMES.fullmatch(cell))


def _has_row_names(lines: list[Line]) -> bool:
    last = lines[-2:]
    if not last or not all(is_word(line.cells[0]) and len(filled(line)) > 1 for line in last):
        # A single row is labelled only if it says so, or has a header with an empty corner.
        return (
            bool(last)
            and is_word(name := last[-1].cells[0])
            and (name.endswith((":", "=", ",]")) or (len(lines) == 2 and not last[0].cells[0]))
        )
    return len(lines) > 1 or lines[0].cells[0].endswith((":", "="))


def _first_row(lines: list[Line], skip: int) -> int:
    """The index of the first line of entries, sound or not."""

    def size(k: int) -> int:
        return len(filled(lines[k])) - skip

    def is_solid(k: int) -> bool:
        return size(k) > 0 and not any(map(is_word, lines[k].cells[skip:]))

    def continues(k: int) -> bool:
        """Whether line k is as long as the lines below lead one to expect."""
        if k + 2 >= len(lines):
            return k + 1 == len(lines) or abs(size(k) - size(k + 1)) <= 1
        return size(k) in (size(k + 1), 2 * size(k + 1) - size(k + 2))

    def is_entries(k: int) -> bool:
        cells = [cell for cell in lines[k].cells[skip:] if cell]
        numbers = sum(not is_word(cell) for cell in cells)
        if skip and not continues(k) and size(k) < 2:
            return False  # such as "Rows: 3"
        signs = [bool(cells) and not is_word(cells[0]), 2 * numbers >= len(cells) > 0, continues(k)]
        return sum(signs) >= 2 or (
            size(k) == 1 and k + 2 < len(lines) and size(k + 1) == 2 < size(k + 2)
        )

    first = next((k for k in range(len(lines)) if is_solid(k) and is_entries(k)), None)
    if first is None:
        numeric = (k for k, line in enumerate(lines) if not all(map(is_word, filled(line))))
        return next(numeric, 0)
    while first > 0 and is_entries(first - 1):
        first -= 1
    return first


def _check_order(headings: list[Line], names: list[str]) -> None:
    columns = filled(headings[-1])[-len(names) :] if headings else names
    if columns != names and sorted(columns) == sorted(names):
        raise InputError(
            f"line {headings[-1].number}: the columns are labelled in another order than the rows"
        )


def _labels_both(table: Table) -> bool:
    """Whether the first line and the first column are labels.

    A symmetric matrix whose first entry is missing has just the same look.
    """
    header, *body = table.lines
    top, labels = filled(header), [line.cells[0] for line in body]
    order = len(body)
    if not body or len(top) not in (order, order + 1):
        return False
    if max(len(filled(line)) for line in body) != order + 1:
        return False
    corner, columns = top[0] if len(top) > order else "", top[-order:]
    counted = _counts(columns) and _counts(labels) and (order > 1 or columns == labels == ["0"])
    if _INDEX_NAMES.fullmatch(corner) or (header.quoted and not body[-1].quoted):
        _check_order([header], labels)
        return True
    if counted and (not corner or (is_word(corner) and corner.isalpha() and len(corner) > 1)):
        return True
    if not corner and columns == labels and order > 1:
        raise InputError(
            f"line {header.number}, entry 1: the cell is empty. If this line and the first "
            "column are labels, write the word 'label' there."
        )
    return False


def _named_columns(table: Table, count: int) -> bool:
    """Whether the last heading names ``count`` columns, and leaves room for row labels."""
    names = filled(table.headings[-1]) if table.headings else []
    if len(names) == count + 1:
        return _is_corner(names[0])
    return len(names) == count and table.headings[-1].quoted


def _labels_rows(table: Table, labels: list[str]) -> bool:
    order = len(labels)
    if max(len(filled(line)) for line in table.lines) != order + 1:
        return False
    if _named_columns(table, order):
        return True
    if not (_counts(labels) and _all_of_size(table.lines, order + 1)):
        return False
    if table.headings and len(filled(table.headings[-1])) == order:
        return True
    # A symmetric matrix that has lost its last row has this shape too.
    cells = [line.cells for line in table.lines]
    return any(cells[i][j] != cells[j][i] for i in range(order) for j in range(i))

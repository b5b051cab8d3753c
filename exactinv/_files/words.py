"""Removing the words around a table: titles, headers, row names and marks that pad it."""

import re

from exactinv._errors import InputError
from exactinv._files.table import Line, Table

_MISSING = re.compile(r"[+-]?(?:nan?|n/a|<na>|inf(?:inity)?|oo|∞|null|none|#.*)", re.IGNORECASE)
_FUNCTION = re.compile(
    r"[-+(\s]*+(?:\\(?!text|mathbf)|(?:np|numpy|math|sp|sympy)\.|pi\b|(?:sqrt|cbrt|cos|sin|root|S"
    r"|c?rootof|cuberoot|surd|rational|fraction|integer|float|decimal|mp[fqz])\s?[(\[])",
    re.IGNORECASE,
)
_CAPTION = re.compile(r"\[,?[0-9]++,?\]|[0-9]++[x\xd7][0-9]++")  # R's [1,], and a size as 3x3
_PADDING = ("NA", "NaN", "nan")


def is_word(cell: str) -> bool:
    """Whether a cell is text, rather than a number, a misspelt one or a mark for a missing one.

    >>> [is_word(cell) for cell in ("V1", "[2,]", "sqrt(2)", "1.2.3", "NaN", "")]
    [True, True, False, False, False, False]
    """
    if _CAPTION.fullmatch(cell):
        return True
    if not cell or cell[0].isnumeric() or _MISSING.fullmatch(cell) or _FUNCTION.match(cell):
        return False
    return cell[0].isalpha() or not any(map(str.isnumeric, cell))


def drop_words(table: Table) -> None:
    """Move the lines of text at the top to ``table.headings``; remove row names and margins."""
    lines = table.lines
    if not lines:
        return
    named = _has_row_names(lines)
    first = _first_row(lines, skip=int(named))
    if named and not lines[first].cells[0]:  # an empty corner, beside numbered columns
        first += 1
    table.headings, lines = lines[:first], lines[first:]
    if named:
        if table.headings:
            check_same_order(table.headings[-1], [line.cells[0] for line in lines])
        # A line that begins with a number, or has nothing else, is left to fail on its own.
        lines = [
            line.without(1) if is_word(line.cells[0]) and line.size > 1 else line for line in lines
        ]
    margin = min(next(k for k, cell in enumerate(line.cells) if cell) for line in lines)
    table.lines = [line.without(margin) for line in lines] if margin else lines
    _drop_padding(table.lines)


def check_same_order(header: Line, names: list[str]) -> None:
    columns = header.filled[-len(names) :]
    if columns != names and sorted(columns) == sorted(names):
        raise InputError(
            f"line {header.number}: the columns are labelled in another order than the rows"
        )


def _has_row_names(lines: list[Line]) -> bool:
    last = lines[-1]
    if not is_word(last.cells[0]) or last.size < 2:
        return False
    if last.cells[0].endswith((":", "=", ",]")):
        return True
    # One word alone may be a bad cell. The line above must bear it out.
    return len(lines) > 1 and (
        (is_word(lines[-2].cells[0]) and lines[-2].size > 1)
        or (len(lines) == 2 and not lines[0].cells[0] and is_word(lines[0].cells[1]))
    )


def _first_row(lines: list[Line], skip: int) -> int:
    """The index of the first line of entries, sound or not, ignoring ``skip`` cells of each."""

    def size(k: int) -> int:
        return lines[k].size - skip

    def continues(k: int, count: int) -> bool:
        """Whether the lines below lead one to expect ``count`` entries in line k."""
        if k + 2 >= len(lines):
            return k + 1 == len(lines) or abs(count - size(k + 1)) <= 1
        return count in (size(k + 1), 2 * size(k + 1) - size(k + 2))

    def is_entries(k: int) -> bool:
        numeric = [not is_word(cell) for cell in lines[k].cells[skip:] if cell]
        if not numeric or (skip and size(k) == 1 and not continues(k, 1)):  # such as "Rows: 3"
            return False
        if size(k) == 1 and k + 2 < len(lines) and size(k + 1) == 2 < size(k + 2):
            return True  # the tip of a triangle
        at_end = [*reversed(numeric), False].index(False)
        if at_end > 1 and continues(k, at_end):
            return True  # a row, with words in front
        return numeric[0] + (2 * sum(numeric) >= len(numeric)) + continues(k, size(k)) >= 2

    wordless = (k for k, line in enumerate(lines) if not any(map(is_word, line.cells[skip:])))
    first = next(filter(is_entries, wordless), None)
    if first is None:  # then show the user the first line that has a number at all
        return next((k for k, line in enumerate(lines) if not all(map(is_word, line.filled))), 0)
    while first > 0 and is_entries(first - 1):
        first -= 1
    return first


def _drop_padding(lines: list[Line]) -> None:
    """Empty the cells where pandas or R fill up a triangle with NaN or NA."""
    counts = [sum(map(line.cells.count, _PADDING)) for line in lines]
    for rows in (counts, counts[1:]):  # without and with a header
        if len(rows) > 2 and [*range(len(rows))] in (rows, rows[::-1]):
            if all(len(line.cells) >= len(rows) for line in lines):
                for line in lines:
                    line.cells[:] = ["" if cell in _PADDING else cell for cell in line.cells]
            return

"""Removing the words around a table: titles, headers, row names and marks that pad it.

Whatever is removed and might have been data leaves a note.
"""

import re

from exactinv._base.errors import InputError
from exactinv._files.table import DATE, Line, Table
from exactinv._text.numerals import quoted

_MISSING = re.compile(r"[+-]?(?:nan?|n/a|<na>|inf(?:inity)?|oo|∞|null|none|#.*)", re.IGNORECASE)
_FUNCTION = re.compile(
    r"[-+(\s]*+(?:\\(?!text|mathbf)|(?:np|numpy|math|sp|sympy)\.|pi\b|π|[√∛]"
    r"|(?:sqrt|cbrt|ln|(?:a|arc)?(?:cos|sin|tan|cot)h?)\s?(?:[(\[0-9]|$)|log\s?[(\[0-9]"
    r"|(?:root|S|c?rootof|cuberoot|surd|rational|fraction|integer|float|decimal|mp[fqz]"
    r"|exp|sec|csc|abs|pow|power|erf|zeta)\s?[(\[]"
    r"|[a-z]{3,}+[(\[](?=.*?(?:[0-9][./,] ?[0-9]|pi))[-+*/^., 0-9pi]++[)\]])",  # any gamma(1/2)
    re.IGNORECASE,
)
_FORMULA = re.compile(  # single letters and numbers, with an operator outside all brackets
    r"(?=[^(]*[-+*/^\xb2\xb3]|.*\)[-+*/^ ]++\S)(?=.*[\w)]$)"
    r"(?:[^\W\d](?![^\W\d])|pi|[-+*/^(). 0-9])++"
)
_CAPTION = re.compile(r"\[,?[0-9]++,?\]|[0-9]++(?:[x\xd7][0-9]++|:)")  # R's [1,], 3x3, and 2:
_STATES_A_VALUE = re.compile(r"=\s*+\S|:\s*+[-+]?[.0-9]|[0-9][./eE^]-?[0-9]")
_ENDS_IN_A_NUMBER = re.compile(r"(.*?)\s++[-+(]*+(?:([0-9]++)|[.0-9√]\S*+|sqrt\S*+)")
SYMBOL = re.compile(
    r"(?:[^\W\d]|alpha|beta|gamma|delta|eps(?:ilon)?|theta|lambda|mu|phi|omega)_?[0-9]*+"
)
_INDEX_NAME = re.compile(r"(?:id|index|label|name|node|vertex|row)s?|unnamed: 0", re.IGNORECASE)
_PADDING = ("NA", "NaN", "nan")


def is_word(cell: str) -> bool:
    """Whether a cell is text, rather than a number, a misspelt one or a mark for a missing one.

    >>> [is_word(cell) for cell in ("V1", "[2,]", "A(N-1)", "sqrt2", "t+1", "1.2.3", "NaN", "")]
    [True, True, True, False, False, False, False, False]
    """
    if _CAPTION.fullmatch(cell):
        return True
    if not cell or cell[0].isnumeric() or _MISSING.fullmatch(cell) or is_mathematics(cell):
        return False
    return (cell[0].isalpha() and not DATE.fullmatch(cell)) or not any(map(str.isnumeric, cell))


def is_mathematics(cell: str) -> bool:
    return bool(_FUNCTION.match(cell) or _FORMULA.fullmatch(cell))


def names_an_index(cell: str) -> bool:
    return bool(_INDEX_NAME.fullmatch(cell))


def drop_words(table: Table) -> None:
    """Move the lines of text at the top to ``table.headings``; remove row names and margins."""
    if not table.lines:
        return
    lines, margin = table.lines, _indent(table.lines[-1])
    if margin and is_word(lines[-1].cells[margin]):  # a title may stand left of the row names
        lines = [line.without(min(margin, _indent(line))) for line in lines]
    named = _has_row_names(lines)
    first = _first_row(lines, skip=int(named))
    if named and not lines[first].cells[0]:  # an empty corner, beside numbered columns
        first += 1
    headings, lines = lines[:first], lines[first:]
    if named:
        _check_names(table, headings, lines)
        # A line that begins with a number, or has nothing else, is left to fail on its own.
        lines = [
            line.without(1) if is_word(line.cells[0]) and line.size > 1 else line for line in lines
        ]
    margin = min(map(_indent, lines))
    table.headings, table.margin = headings, margin
    table.lines = [line.without(margin) for line in lines] if margin else lines


def drop_marked_labels(table: Table) -> None:
    """Remove the labels that a colon or an equals sign marks. Other names may be parameters."""
    lines = (line.without(line.cells[0].endswith((":", "="))) for line in table.lines)
    table.lines = [line for line in lines if line.size]


def note_titles(table: Table) -> None:
    """Say which lines above the table were dropped although they might be data."""
    sizes = [line.packed.size for line in table.lines[:2]]
    if len(table.lines) == 1:
        expected = [max(sizes[0] - 1, 1), sizes[0] + 1]
    elif sizes == [len(table.lines)] * 2:  # a square has all its rows
        expected = []
    else:
        expected = [2 * sizes[0] - sizes[1]]
    for line in table.headings:
        cells, text = line.packed.cells, (table.separator or " ").join(line.filled)
        could_be_a_row = len(cells) in expected and not text.endswith((":", "="))
        if could_be_a_row or not all(map(is_word, cells)) or _STATES_A_VALUE.search(text):
            table.notes.append(f"line {line.number}, {quoted(text)}, is read as a title or header")


def drop_padding(table: Table) -> None:
    """Empty the cells where pandas, R or NumPy fill up the shorter spectra with NaN or NA."""
    lines, width = table.lines, len(table.lines[-1].cells)
    counts = [sum(map(line.cells.count, _PADDING)) for line in lines]
    most = max(counts)
    is_square = width == len(lines) and not table.headings
    is_a_hole = most == 1 and (is_square or lines[0].cells[0] in _PADDING)
    if not 0 < most < width or is_a_hole or len(lines[0].cells) < width - 1:
        return
    for rows in (counts, counts[not counts[0] :]):  # without and with a header
        stairs = [0] * (len(rows) - most - 1) + [*range(most + 1)]
        if stairs in (rows, rows[::-1]) and all(len(line.cells) == width for line in lines[1:]):
            for line in lines:
                line.cells[:] = ["" if cell in _PADDING else cell for cell in line.cells]
            table.notes.append("the cells with NaN or NA are read as empty")
            return


def _indent(line: Line) -> int:
    return next(k for k, cell in enumerate(line.cells) if cell)


def _check_names(table: Table, headings: list[Line], lines: list[Line]) -> None:
    """Row names are sure if they end in a colon, or if a header with a corner goes with them."""
    names = [line.cells[0] for line in lines]
    if all(name.endswith((":", "=", ",]")) for name in names):
        first, *stems = (re.sub("[0-9]", "", name) for name in names)
        if len(stems) > 1 and {*stems} == {stems[0]} != {first} and lines[1].size == 2:
            raise InputError(
                f"line {lines[0].number}: {quoted(names[0])} may label a value or a setting. "
                "Label it like the lines below, or start it with #."
            )
        return
    if names[-1].endswith((":", "=")) and len(names) > 2 and not is_word(names[-2]):
        raise InputError(
            f"line {lines[-1].number}: {quoted(names[-1])} is a label, but the line above has "
            "none. If this line is not data, start it with #."
        )
    for header in headings[-1:]:
        check_same_order(header, names)
        corner = header.cells[0] if header.size == max(line.size for line in lines) else None
        if corner and SYMBOL.fullmatch(corner) and header.filled[1:] == names:
            raise InputError(
                f"line {header.number}, entry 1: {quoted(corner)} is not a number. If this line "
                "and the first column are labels, write the word 'label' there."
            )
        if header.filled == names or (
            corner is not None and (not corner or names_an_index(corner))
        ):
            return
    numbered = [(line, m) for line in lines if (m := _ENDS_IN_A_NUMBER.fullmatch(line.cells[0]))]
    if len({m[1] for _, m in numbered}) > 1 or not all(m[2] for _, m in numbered):  # not "Mode 2"
        line = numbered[0][0]
        raise InputError(
            f"line {line.number}: {quoted(line.cells[0])} may be a label, or a label and a value. "
            "End the label with a colon."
        )
    start = next(filter(is_word, names), names[0])
    table.notes.append(f"the first column, from {quoted(start)} on, is read as labels")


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
    """The index of the first line of entries, sound or not, ignoring ``skip`` names in each."""

    def entries(k: int) -> list[str]:
        first = lines[k].cells[0]
        return lines[k].filled[skip and (not first or is_word(first)) :]

    def size(k: int) -> int:
        return len(entries(k))

    def continues(k: int, count: int) -> bool:
        """Whether the lines below lead one to expect ``count`` entries in line k."""
        if k + 2 >= len(lines):
            return k + 1 == len(lines) or abs(count - size(k + 1)) <= 1
        return count in (size(k + 1), 2 * size(k + 1) - size(k + 2))

    def is_entries(k: int) -> bool:
        numeric = [not is_word(cell) for cell in entries(k) if cell]
        if not numeric or (1 == size(k) < lines[k].size and not continues(k, 1)):  # "Rows: 3"
            return False
        if size(k) == 1 and k + 2 < len(lines) and size(k + 1) == 2 < size(k + 2):
            return True  # the tip of a triangle
        at_end = [*reversed(numeric), False].index(False)
        if at_end > 1 and continues(k, at_end):
            return True  # a row, with words in front
        return numeric[0] + (2 * sum(numeric) >= len(numeric)) + continues(k, size(k)) >= 2

    wordless = (k for k in range(len(lines)) if not any(map(is_word, entries(k))))
    first = next(filter(is_entries, wordless), None)
    if first is None:  # then show the user the first line that has a number at all
        return next((k for k, line in enumerate(lines) if not all(map(is_word, line.filled))), 0)
    while first > 0 and is_entries(first - 1):
        first -= 1
    return first

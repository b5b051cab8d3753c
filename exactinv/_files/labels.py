"""Removing the numbers with which pandas and R label rows and columns.

A number is taken for a label only where it could hardly be an entry: to drop a row of entries
would give a smaller problem and a wrong answer, with no error.
"""

from exactinv._base.errors import InputError
from exactinv._files.table import Line, Table
from exactinv._files.words import check_same_order, is_mathematics, is_word, names_an_index
from exactinv._text.numerals import plain_number


def drop_matrix_labels(table: Table) -> None:
    header, *body = table.lines
    if _matrix_has_both(header, body):
        _drop(table, header=True, index=True)
    elif len(body) > 1 and counts_up(header.filled) and _all_of_size(table.lines, len(body)):
        _drop(table, header=True, index=False)
    elif _matrix_has_index(table):
        _drop(table, header=False, index=True)


def drop_spectra_labels(table: Table, *, nested: bool) -> None:
    """Remove labels from a table of spectra.

    Only in ``nested`` spectra can the shape show that a row or a column is one too many.
    """
    header, *body = table.lines
    top, labels = header.filled, [line.cells[0] for line in table.lines]
    sizes = [line.size for line in body]
    widest = max(sizes, default=0)
    columns = top[1:] if _is_corner(top[0]) else top if nested and len(top) > 1 else []
    if (
        len(columns) == widest - 1
        and counts_up(columns)
        and counts_up(labels[1:])
        and 1 not in sizes
    ):
        _drop(table, header=True, index=True)
    elif counts_up(labels) and 1 not in (len(top), *sizes):
        # Unless it is padded as pandas does it, this is a pattern without its shortest line.
        is_padded = labels[0] == "0" and not all(all(line.cells) for line in table.lines)
        if _headings_allow_index(table, max(len(top), widest) - 1) or (is_padded and len(body) > 1):
            _drop(table, header=False, index=True)
        elif is_padded:
            table.notes.append("the first column is read as eigenvalues, though it may be an index")
    elif nested and len(top) == widest > 1 and counts_up(top) and sizes[0] == 1:
        _drop(table, header=True, index=False)
    elif top[0] == "0" and counts_up(top) and _may_be_a_header(header, body, nested):
        raise InputError(
            f"line {header.number} may be a spectrum or column labels. "
            "Remove it, or write 0.0 for its first eigenvalue."
        )


def _drop(table: Table, *, header: bool, index: bool) -> None:
    dropped = [f"line {table.lines[0].number}"] * header + ["the first column"] * index
    table.notes.append(f"the numbers in {' and '.join(dropped)} are read as labels")
    table.lines = [line.without(index) for line in table.lines[header:]]


def counts_up(labels: list[str]) -> bool:
    """Whether the labels count up from 0, as in pandas, or from 1, as in R."""
    start = int(labels[:1] == ["1"])
    return bool(labels) and all(label == str(k) for k, label in enumerate(labels, start))


def _all_of_size(lines: list[Line], size: int) -> bool:
    return all(line.size == size for line in lines)


def _is_corner(cell: str) -> bool:
    return not cell or names_an_index(cell)


def _is_a_name(cell: str) -> bool:
    """Whether the cell is a name that begins like a number, as the orbital 2p does."""
    is_plain = cell.isalnum() and cell[-1].isalpha()
    return is_plain and plain_number(cell) is None and not is_mathematics(cell)


def _headings_allow_index(table: Table, count: int) -> bool:
    """Whether the last heading names ``count`` columns, and leaves room for row labels."""
    if not table.headings:
        return False
    names = table.headings[-1]
    if names.size == count + 1:
        return _is_corner(names.cells[0])
    return names.size == count and names.quoted


def _matrix_has_both(header: Line, body: list[Line]) -> bool:
    """A symmetric matrix whose first entry is missing has just the same look."""
    top, labels, order = header.filled, [line.cells[0] for line in body], len(body)
    if len(top) not in (order, order + 1) or max((r.size for r in body), default=0) != order + 1:
        return False
    corner, columns = top[0] if len(top) > order else "", top[-order:]
    # R quotes its labels and not its numbers; pandas gives every float a point.
    pointed = order > 1 and all("." in cell for line in body for cell in line.filled[1:])
    set_apart = all(map(str.isdigit, columns)) and (
        (header.quoted and not body[-1].quoted) or (pointed and sorted(columns) == sorted(labels))
    )
    named = sorted(columns) == sorted(labels) and order > 1 and any(map(_is_a_name, labels))
    if names_an_index(corner) or ((set_apart or named) and not corner):
        check_same_order(header, labels)
        return True
    counted = counts_up(columns) and counts_up(labels) and (order > 1 or columns == labels == ["0"])
    if counted and (not corner or (is_word(corner) and corner.isalpha() and len(corner) > 1)):
        return True
    if not corner and columns == labels and order > 1:
        raise InputError(
            f"line {header.number}, entry 1: the cell is empty. If this line and the first "
            "column are labels, write the word 'label' there."
        )
    return False


def _matrix_has_index(table: Table) -> bool:
    order, cells = len(table.lines), [line.cells for line in table.lines]
    if max(line.size for line in table.lines) != order + 1:
        return False
    if _headings_allow_index(table, order):
        return True
    if not (counts_up([row[0] for row in cells]) and _all_of_size(table.lines, order + 1)):
        return False
    if table.headings and table.headings[-1].size == order:
        return True
    # A symmetric matrix that has lost its last row has this shape too.
    return any(cells[i][j] != cells[j][i] for i in range(order) for j in range(i))


def _may_be_a_header(header: Line, body: list[Line], nested: bool) -> bool:
    """Whether the spectra would make sense both with and without this line of 0, 1, 2, ..."""
    if nested:
        return bool(body) and header.size == body[0].size > 1
    if header.size == 2 and len(body) > 1 and len(body[0].cells) == 2:
        return True
    is_column = len(body) > 1 and _all_of_size([header, *body], 1)
    return is_column and all("." in line.cells[0] for line in body)

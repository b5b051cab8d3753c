"""The key "uncertainty" of a result document that is read back."""

from decimal import Decimal

from exactinv._base import limits
from exactinv._base.errors import InputError, located
from exactinv._data.rows import Rows
from exactinv._files.documents import Document
from exactinv._rounded.entries import ESTIMATES, UncertainEntries, Uncertainty
from exactinv._text.numerals import quoted


def uncertain_entries(rows: Rows, document: Document) -> UncertainEntries:
    """The document's matrix, which is shown as briefly as it was when it was found."""
    is_shortened = document.fields.get("exact") is False
    return UncertainEntries(rows, _sizes(document, len(rows)), is_shortened)


def _sizes(document: Document, order: int) -> Uncertainty:
    """The key "uncertainty", which is laid out by rows or by diagonals as the matrix is."""
    given = document.fields["uncertainty"]
    lines, by_diagonals = document.table(given, "uncertainty").lines, "diagonals" in document.fields
    sizes = [order - k for k in range(len(lines))] if by_diagonals else [order] * order
    if [len(line.cells) for line in lines] != sizes:
        raise InputError(f"line {lines[0].number}: 'uncertainty' must have the matrix's shape")
    rows: Uncertainty = [{} for _ in range(order)]
    for i, line in enumerate(lines):
        for j, cell in enumerate(line.cells):
            if size := _size(cell, f"line {line.number}, entry {j + 1}"):
                row, column = (j, j + i) if by_diagonals else (i, j)
                rows[row][column] = rows[column][row] = size
    return rows


def _size(cell: str, place: str) -> Decimal:
    size = ESTIMATES.create_decimal(cell)
    if size.is_nan() or size < 0:
        raise InputError(f'{place}: an uncertainty is 0 or more, or "inf", not {quoted(cell)}')
    if size:
        with located(place):
            limits.check("the exponent", abs(size.adjusted()), limits.MAX_DIGITS)
    return size

"""Matrix Market, read exactly. (``scipy.io.mmread`` rounds to doubles.)"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from exactinv._base.errors import InputError, located
from exactinv._data.rows import Rows, add_entry, check_shape
from exactinv._files.cells import REMARK
from exactinv._files.table import cell_number
from exactinv._numbers.algebraic import Number
from exactinv._text.numerals import quoted

_BANNER = re.compile(r"\s*+%%? *+MatrixMarket\b", re.IGNORECASE)
_COMMENT = re.compile(rf"(?:{REMARK}|%(?=.*?[A-Za-z]{{2}})|(?<![0-9]\.)#).*+")
_CHOICES = [
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric", "hermitian", "skew-symmetric"),
]
_Words = tuple[int, list[str]]  # of a line, with its number


class _Header(NamedTuple):
    sparse: bool
    pattern: bool
    mirror: int  # entry (j, i) is this times entry (i, j); 0 where both are listed


def is_matrix_market(text: str) -> bool:
    return bool(_BANNER.match(text))


def read_matrix_market(text: str) -> Rows:
    r"""The rows of the matrix, symmetric or not. Entries that are listed twice add up.

    >>> read_matrix_market("%%MatrixMarket matrix array real symmetric\n2 2\n0.1\n3\n0")
    [{0: 1/10, 1: 3}, {0: 3}]
    """
    banner = _BANNER.match(text)
    if banner is None:
        raise InputError("line 1: a Matrix Market file begins with %%MatrixMarket")
    first = banner[0].count("\n") + 1
    description, *rest = text[banner.end() :].split("\n")
    with located(f"line {first}"):
        header = _header(description.lower().split())
    lines = (
        (number, words)
        for number, line in enumerate(rest, first + 1)
        if (words := (_COMMENT.sub("", line) if "%" in line or "#" in line else line).split())
    )
    number, words = next(lines, (first, []))
    with located(f"line {number}"):
        if len(words) != 2 + header.sparse:
            wanted = "rows, columns and entries" if header.sparse else "rows and columns"
            raise InputError(f"expected the numbers of {wanted}, found {quoted(' '.join(words))}")
        order, width, *count = map(_whole, words)
        check_shape(order, width)
    rows: Rows = [{} for _ in range(order)]
    if header.sparse:
        _read_coordinates(rows, lines, header, count[0], number)
    else:
        _read_array(rows, lines, header, number)
    return rows


def write_matrix_market(rows: list[dict[int, str]], comment: str) -> str:
    """A symmetric matrix, from the decimals of its entries that are not zero."""
    lower = [(j, i, row[j]) for i, row in enumerate(rows) for j in sorted(row) if j >= i]
    lines = [
        "%%MatrixMarket matrix coordinate real symmetric",
        f"% {comment}",
        f"{len(rows)} {len(rows)} {len(lower)}",
        *(f"{i + 1} {j + 1} {value}" for i, j, value in lower),
    ]
    return "\n".join(lines)


def _header(words: list[str]) -> _Header:
    if "complex" in words:
        raise InputError("the matrix is complex; only real ones are allowed")
    if len(words) != len(_CHOICES):
        raise InputError("expected a header like %%MatrixMarket matrix coordinate real symmetric")
    for word, choices in zip(words, _CHOICES):
        if word not in choices:
            raise InputError(f"expected {' or '.join(choices)}, found {quoted(word)}")
    if words[1:3] == ["array", "pattern"]:
        raise InputError("a pattern needs the coordinate format")
    mirror = {"general": 0, "skew-symmetric": -1}.get(words[3], 1)
    return _Header(words[1] == "coordinate", words[2] == "pattern", mirror)


def _whole(word: str) -> int:
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"expected a whole number, found {quoted(word)}")
    return int(word.lstrip("0")[:20] or 0)  # longer ones are beyond every limit anyway


def _put(rows: Rows, i: int, j: int, value: Number, mirror: int) -> None:
    add_entry(rows, i, j, value)
    if mirror and i != j:
        add_entry(rows, j, i, value if mirror > 0 else -value)


def _read_coordinates(
    rows: Rows, lines: Iterator[_Words], header: _Header, count: int, number: int
) -> None:
    order, found, one = len(rows), 0, fmpq(1)
    listed: set[int] = set()
    try:
        for number, words in lines:  # noqa: B007 (the message needs it)
            found += 1
            if found > count:
                raise InputError(f"there are more entries than the {count} that the header says")
            if len(words) == 4 and words[2] in ("+", "-"):
                words[2:] = [words[2] + words[3]]
            if len(words) != 3 - header.pattern:
                wanted = "a row and a column" if header.pattern else "a row, a column and a value"
                raise InputError(f"expected {wanted}, found {quoted(' '.join(words))}")
            i, j = _whole(words[0]) - 1, _whole(words[1]) - 1
            if not (0 <= i < order and 0 <= j < order):
                raise InputError(f"rows and columns run from 1 to {order}, found {i + 1} {j + 1}")
            if header.mirror and i != j:
                if j * order + i in listed:
                    raise InputError(
                        f"entries ({i + 1}, {j + 1}) and ({j + 1}, {i + 1}) are both listed, but "
                        "the header says that one triangle is. For both, write 'general' there."
                    )
                listed.add(i * order + j)
            _put(rows, i, j, one if header.pattern else cell_number(words[2]), header.mirror)
        if found < count:
            raise InputError(f"the file ends after {found:,} of {count:,} entries: it is cut short")
    except InputError as error:
        raise InputError(f"line {number}: {error}") from None


def _read_array(rows: Rows, lines: Iterator[_Words], header: _Header, number: int) -> None:
    order = len(rows)
    positions = (
        (i, j)
        for j in range(order)
        for i in range(j + (header.mirror < 0) if header.mirror else 0, order)
    )
    try:
        for number, words in lines:  # noqa: B007 (the message needs it)
            for word in [" ".join(words)] if words[0] in ("+", "-") or "%" in words else words:
                if (position := next(positions, None)) is None:
                    raise InputError(f"there are more entries than a matrix of order {order} has")
                _put(rows, *position, cell_number(word), header.mirror)
        if (position := next(positions, None)) is not None:
            i, j = position
            raise InputError(f"the file ends before entry ({i + 1}, {j + 1}): it is cut short")
    except InputError as error:
        raise InputError(f"line {number}: {error}") from None

"""What every text format is reduced to: numbered lines of cells, still unread."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from exactinv._errors import InputError, located
from exactinv._numbers.algebraic import Number
from exactinv._numbers.numerals import plain_number, quoted
from exactinv._numbers.parse import parse_number

# The grammar would read each of these, but hardly as it was meant.
_TRAPS = [
    (re.compile(pattern), cause)
    for pattern, cause in [
        (r"\( *+[0-9.]++ *+\)", "may be a negative number as accountants write it: use a sign"),
        (r"[0-9]{4}([-/])[0-9][0-9]?\1[0-9][0-9]?", "looks like a date"),
        (r"[0-9][0-9]?([-/])[0-9][0-9]?\1[0-9]{4}", "looks like a date"),
        (r"[+-]?[0-9]?\.[0-9]++[+-][0-9]{3}", "may be a Fortran number without its E: add that"),
        (r"[+-]?(?:[0-9]*+\.[0-9]++(?:[ED][+-][0-9]++)?-){1,999}[0-9]*+\.[0-9]++(?:[ED].{3})?",
         "looks like columns that have run together: put a space between them"),
        (r"[+-]?[0-9]{1,3}(?:[\s'][0-9]{3})++[.0-9]*+", "has thousands separators: remove them"),
        (r"#.*|(?i:n/a|null|none)", "marks a missing value or a spreadsheet's error"),
        (r"\.\.\.|[…⋯⋮⋱]|\\[cdlv]?dots", "stands for entries that were left out in printing"),
    ]
]  # fmt: skip


class Line(NamedTuple):
    number: int
    cells: list[str]
    quoted: bool = False  # whether every cell was in quotes

    @property
    def filled(self) -> list[str]:
        """The cells up to the last that is not empty."""
        return self.cells[: self.size]

    @property
    def size(self) -> int:
        size = len(self.cells)
        while size and not self.cells[size - 1]:
            size -= 1
        return size

    def without(self, count: int) -> "Line":
        """The line without its first ``count`` cells."""
        return Line(self.number, self.cells[count:], self.quoted)


@dataclass
class Table:
    lines: list[Line]
    separator: str | None = None  # None where brackets or LaTeX mark the rows
    scale: Line | None = None  # a common factor, as MATLAB prints it
    headings: list[Line] = field(default_factory=list)  # the lines of text above
    notes: list[str] = field(default_factory=list)  # what was assumed, for the user to check

    @property
    def sizes(self) -> list[int]:
        return [len(line.cells) for line in self.lines]

    def numbers(self, line: Line) -> list[Number]:
        """The values of one of the lines."""
        values = _numbers(line)
        if self.scale is None:
            return values
        with located(f"line {self.scale.number}, the common factor"):
            factor = parse_number(self.scale.cells[0])
        return [value * factor for value in values]


def _numbers(line: Line) -> list[Number]:
    values: list[Number] = []
    try:
        for cell in line.cells:
            plain = plain_number(cell)
            values.append(_expression(cell) if plain is None else plain)
    except InputError as error:
        raise InputError(f"line {line.number}, entry {len(values) + 1}: {error}") from None
    return values


def _expression(cell: str) -> Number:
    if not cell:
        raise InputError("the cell is empty")
    for pattern, cause in _TRAPS:
        if pattern.fullmatch(cell):
            raise InputError(f"{quoted(cell)} {cause}")
    return parse_number(cell)

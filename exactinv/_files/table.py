"""What every text format is reduced to: numbered lines of cells, still unread."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from exactinv._base.errors import InputError, located
from exactinv._numbers.algebraic import Number
from exactinv._text.numerals import plain_number, quoted
from exactinv._text.parse import parse_number

_MONTH = "(?i:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])"
DATE = re.compile(
    r"[0-9]{1,4}([-/.])[0-9][0-9]?\1[0-9]{1,4}(?:[ T][0-9:]++)?|[0-9]{4}-[01][0-9]"
    rf"|[0-9][0-9]?[-. ]++{_MONTH}(?:[-. ][0-9]++)?|{_MONTH}[-. ][0-9]++"
)
_FRACTIONAL_POWER = re.compile(r"(?:\^|\*\*) *+[({]")
# The grammar would read each of these, but hardly as it was meant.
_TRAPS = [
    (re.compile(pattern), cause)
    for pattern, cause in [
        (r"\( *+[0-9.]++ *+\)", "may be a negative number as accountants write it: use a sign"),
        (DATE, "looks like a date. Spreadsheets turn fractions into dates: enter them as text"),
        (r".*[0-9] *+\\?%.*", "has a percent sign: write a decimal, or start a comment with #"),
        (r".*\(-1\) *+(?:\^|\*\*) *+[({]-?[0-9]++/.*",
         "has a root of unity, which is complex: write it with cos, or apply RootReduce"),
        (r"[+-]?[0-9]*+\.[0-9]*+[+-](?:[0-9]{3}|0[0-9])",
         "may be a Fortran number without its E: add that"),
        (r"(?:\+/?-|\xb1).*", "may stand for two numbers: write each with its sign"),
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

    @property
    def trimmed(self) -> "Line":
        return self if self.cells[-1] else Line(self.number, self.filled)

    @property
    def packed(self) -> "Line":
        """The line without any of its empty cells."""
        return Line(self.number, [cell for cell in self.cells if cell])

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
    doubts: list[str] = field(default_factory=list)  # about cells that were taken as they stand
    names: list[int] = field(default_factory=list)  # the lines that had only a variable's name
    empty_lines: set[int] = field(default_factory=set)  # those with neither a cell nor a comment
    margin: int = 0  # the empty cells that were removed from the start of every line
    is_sheet: bool = False  # of a workbook, where an empty cell does not just align the others
    is_mathematica: bool = False
    has_bare_commas: bool = False  # no space follows one, so they might be decimal commas
    read_cell: Callable[[str], Any] | None = None  # where the cells may hold parameters

    def note_empty_row(self, number: int) -> None:
        """Tell of a row that was dropped from a vector, where it may stand for a missing number."""
        if len(self.lines) == 1 or all(len(line.cells) == 1 for line in self.lines):
            self.doubts.append(
                f"line {number}: an empty row is skipped, so the later numbers move up. "
                "If one is missing, fill it in"
            )

    def numbers(self, line: Line) -> list[Number]:
        """The values of one of the lines."""
        values: list[Number] = []
        try:
            for cell in line.cells:
                read = self.read_cell
                values.append(read(cell) if read else cell_number(cell, self.is_mathematica))
        except InputError as error:
            may_be_text = line.number == self.lines[0].number and line.cells[0][:1].isalpha()
            hint = ". If the line is a title, start it with #" if may_be_text and not values else ""
            place = f"line {line.number}, entry {len(values) + 1}"
            raise InputError(f"{place}: {error}{hint}") from None
        if self.scale is None:
            return values
        with located(f"line {self.scale.number}, the common factor"):
            factor = cell_number(self.scale.cells[0])
        return [value * factor for value in values]


def cell_number(cell: str, is_mathematica: bool = False) -> Number:
    """The value of an entry of a table or a Matrix Market file."""
    if (plain := plain_number(cell)) is not None:
        return plain
    check_cell(cell)
    return parse_number(cell, odd_roots=not (is_mathematica and _FRACTIONAL_POWER.search(cell)))


def check_cell(cell: str) -> None:
    """Refuse what the grammar would hardly read as it was meant."""
    if not cell:
        raise InputError("the cell is empty")
    for pattern, cause in _TRAPS:
        if pattern.fullmatch(cell):
            raise InputError(f"{quoted(cell)} {cause}")

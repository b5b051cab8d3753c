"""A LaTeX matrix, array or tabular."""

import re

from exactinv._base.errors import InputError
from exactinv._files.table import Line, Table
from exactinv._text.numerals import quoted

_BEGIN = re.compile(
    r"\\begin\{((?:[pbBvV]?(?:small)?matrix)\*?|array|tabular)\}"
    r"(?:\[[a-z]\])?"
    r"(?:\s*+\{(?=[^&]{0,20}[rlcS])(?:[rlcS|*@ ]|\{[^{}]*+\})++\})?"  # the alignment of columns
)
_COMMENT = re.compile(r"(?<!\\)%.*+")
_ROW_END = re.compile(r"\\\\(?:\[[-0-9. ]++[a-z]{2}\])?|\\cr\b")
_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule)\b")
_BOUNDARY = re.compile(r"=|\$|\\[][()]|\\(?:begin|end)\{[\w*]++\}|\\approx\b")
_DECORATION = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?)\b(?:\\[{}|]|[][().|])?|\\(?:displaystyle|centering|q?quad)\b"
    r"|\\(?:label|caption|tag)\{[^{}]*+\}|\\[,;! ]|^\[[htbp!]++\]|&"
)


def read_latex(text: str) -> Table | None:
    r"""The rows of the one matrix in ``text``, and a factor before it; None if it has none.

    >>> table = read_latex(r"$A = \frac12 \begin{pmatrix} 1 & 2 \\ 2 & 3 \end{pmatrix}$")
    >>> table.scale.cells, [line.cells for line in table.lines]
    (['\\frac12'], [['1', '2'], ['2', '3']])
    """
    if "\\begin" not in text:
        if "&" not in text or "\\\\" not in text or '"' in text:
            return None
        text = f"\\begin{{matrix}} {text}\n\\end{{matrix}}"  # the rows alone were copied
    text = _COMMENT.sub("", text)
    if (begin := _BEGIN.search(text)) is None:
        return None
    first = text.count("\n", 0, begin.start()) + 1
    body, closing, after = text[begin.end() :].partition(rf"\end{{{begin[1]}}}")
    if not closing:
        raise InputError(f"line {first}: this {begin[1]} never ends. Is the file cut short?")
    lines, number = [], first + begin[0].count("\n")
    gaps: dict[int, int] = {}  # the line of an empty row, by the number of rows above it
    for row in _ROW_END.split(_RULE.sub("", body)):
        if content := row.strip():
            start = number + row.count("\n", 0, row.index(content[0]))
            cells = [cell.strip().strip("$").strip() for cell in content.split("&")]
            lines.append(Line(start, cells))
        else:
            gaps.setdefault(len(lines), number + row.count("\n"))
        number += row.count("\n")
    if _BEGIN.search(after):
        raise InputError(f"line {number}: another matrix follows this one; a file holds one")
    if rest := _DECORATION.sub("", _BOUNDARY.split(after, 1)[0]).strip(" \t\n.,;])"):
        raise InputError(f"line {number}: unexpected {quoted(rest)} after the matrix")
    table = Table(lines, scale=_factor(text[: begin.start()], first))
    gaps.pop(len(lines), None)  # the last row may end like the others
    if gaps:
        table.note_empty_row(min(gaps.values()))
    if begin[1] == "tabular":  # which may have labels, like any table
        table.lines, table.separator = [line for line in lines if line.size], "&"
    else:
        _fill_blanks(table)
    return table


def _fill_blanks(table: Table) -> None:
    """Zeros are left out of a printed band matrix. A triangle lacks a corner, or is lopsided."""
    order = len(table.lines)
    if order < 2 or max(line.size for line in table.lines) != order:
        return
    rows = [line.filled + [""] * (order - line.size) for line in table.lines]
    blanks = {(i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if not cell}
    if blanks and rows[0][0] and rows[-1][-1] and all((j, i) in blanks for i, j in blanks):
        for line, row in zip(table.lines, rows):
            line.cells[:] = [cell or "0" for cell in row]
        table.notes.append("the blank entries are read as zeros")


def _factor(before: str, number: int) -> Line | None:
    *earlier, last = _BOUNDARY.split(before)[-1].split("\n")
    prose = re.compile(r"\s*+[^\W\d]{2}[^\\]*+")
    words = " ".join([*(line for line in earlier if not prose.fullmatch(line)), last])
    factor = re.sub(r"\\(?:cdot|times)$", "", _DECORATION.sub("", words.strip()).strip(" \t(["))
    return Line(number, ["-1" if factor == "-" else factor]) if factor else None

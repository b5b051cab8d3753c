"""Lists of rows in brackets, as JSON, Python, NumPy, SymPy, Sage, MATLAB and Mathematica write."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from exactinv._base import limits
from exactinv._base.errors import InputError, located
from exactinv._files.cells import REMARK, Spacing, mask, split_at, unquote
from exactinv._files.table import Line, Table
from exactinv._files.words import is_mathematics
from exactinv._text.numerals import quoted

_ASSIGNMENT = (
    r"(?:(?:>>>?|julia>|(?:In|Out) ?\[[0-9]++\](?://\w++)?:?=?|%[0-9]++ =|\(%o[0-9]++\)"
    r"|[^\W\d]\w*+(?:\([\w-]++\))? *+(?::?=|:)|\w++:)\s*+)"
)
_CONSTRUCTOR = r"(?:\w++\.)?(?:(?:as)?array|\w{0,20}matrix|tensor|vector|sym)\s*+\("
_START = re.compile(
    rf"[ \t]*+{_ASSIGNMENT}{{0,3}}+"
    rf"(?=(?:{_CONSTRUCTOR}|\{{|\[(?!,?[0-9]++,?\] *+\S|,1\])|\([\s(]*+[^()]*,))",
    re.IGNORECASE,
)
_GROUP = re.compile(
    rf"[\s,;]*+{_ASSIGNMENT}?(?P<call>{_CONSTRUCTOR})?(?(call)|[(\[{{])(?P<inside>_*+)[)\]}}]",
    re.IGNORECASE,
)
_END = re.compile(r"[\s,;]*+(?:// *+MatrixForm[\s;]*+)?")
_COMMENT = re.compile(  # but not Mathematica's # inside Root, nor PARI's %2 =
    r"(?P<kept>Root\[[^&\]]*+&|^%[0-9]++ =(?=\s*+\[)|// *+MatrixForm)"
    rf"|\(\*.{{0,2000}}?\*\)|(?:{REMARK}|(?<!\S)#(?![1^]| [-+*^&])).*+",
    re.MULTILINE,
)
_RING = re.compile(r"[A-Za-z]\w*+|[a-z]\w*+ *+=[^,]*+")  # Sage's QQ, or dtype=float
_NEXT_ROW = re.compile(r"\][\s,]*+\[|\}\s*+,\s*+\{|;\s*+[-.0-9]")
_EMPTY_ROW = re.compile(r"(?:^|;)\s*+;(?=\s*+\S)|[^\s,;][ \t]*+\n[ \t]*+(?=\n\s*+\S)")
_MAX_WRAPPERS = 4  # brackets around a pasted matrix, as in array([[...]])
_WRAPPED_WIDTH = 50  # NumPy breaks no shorter line


class _Span(NamedTuple):
    line: int
    text: str


def read_pasted(text: str, spacing: Spacing) -> Table | None:
    """The rows of a bracketed list; None if the text is not one.

    >>> table = read_pasted("A = [1 2; 2 -3];", Spacing(loose_signs=False))
    >>> [line.cells for line in table.lines]
    [['1', '2'], ['2', '-3']]
    """
    if not any(bracket in text for bracket in "([{"):
        return None
    table = Table([])
    if (whole := _after_titles(_COMMENT.sub(r"\g<kept>", text), table)) is None:
        return None
    if len(whole.text) > 2 * limits.MAX_ORDER:  # matching the brackets takes far longer
        count = 1 + sum(1 for _ in _NEXT_ROW.finditer(whole.text))
        limits.check("the number of rows", count, limits.MAX_ORDER)
    table.is_mathematica = whole.text.lstrip("( ").startswith("{")
    groups = _groups(whole)
    if groups is None:
        raise _broken(whole)
    for _ in range(_MAX_WRAPPERS):
        inner = _groups(groups[0]) if len(groups) == 1 else None
        if inner is None:
            break
        groups = inner
    rows = list(_matlab_rows(groups[0])) if len(groups) == 1 else groups
    commas = any("," in mask(row.text) for row in rows) or table.is_mathematica
    for row in rows:
        if row.text.isspace() and not commas:
            continue  # SymPy's pprint spaces its rows out
        cells = split_at(row.text, ",") if commas else spacing.split(row.text)
        if cells and not cells[-1]:
            cells.pop()
        if not cells:
            raise InputError(f"line {row.line}: a row is empty")
        table.lines.append(Line(row.line, [unquote(cell) for cell in cells]))
    if len(groups) == 1 and (gap := _EMPTY_ROW.search(mask(groups[0].text))):
        table.note_empty_row(groups[0].line + groups[0].text.count("\n", 0, gap.end()))
    first, *rest = rows[0].text.strip().split("\n") if len(rows) == 1 and not commas else [""]
    if rest and len(first.split()) > 1 and len(first) < _WRAPPED_WIDTH:
        table.notes.append(f"the list that starts in line {rows[0].line} is read as one row")
    return table


def _after_titles(text: str, table: Table) -> _Span | None:
    """The text from the first line that opens a list, if only words come before it."""
    position, number = 0, 1
    while position < len(text):
        if start := _START.match(text, position):
            return _Span(number + start[0].count("\n"), text[start.end() :])
        end = text.find("\n", position) + 1 or len(text)
        title = text[position:end].strip()
        if not re.fullmatch(r"(?:(?:[^\W\d]{2,}+[ :]|>++ )[^,;\t]*+)?|\w++", title):
            return None
        if re.search(r"^[0-9]|[0-9] +-?[0-9]", title) or is_mathematics(title):
            return None
        if title:
            table.headings.append(Line(number, [title]))
        position, number = end, number + 1
    return None


def _groups(span: _Span) -> list[_Span] | None:
    """The insides of the bracketed groups that make up ``span``; None if it has anything else."""
    with located(f"line {span.line}"):
        masked = mask(span.text)
    groups, position, line, counted = [], 0, span.line, 0
    while group := _GROUP.match(masked, position):
        start, end = group.span("inside")
        line, counted = line + span.text.count("\n", counted, start), start
        inside = _Span(line, span.text[start:end])
        if group["call"]:
            inside = _constructed(inside)
        elif masked[start - 1] == "(" and not re.search(r",|^\s*+\{", mask(inside.text)):
            return None  # a number in brackets
        groups.append(inside)
        limits.check("the number of rows", len(groups), limits.MAX_ORDER)
        position = group.end()
    return groups if groups and _END.fullmatch(masked, position) else None


def _constructed(arguments: _Span) -> _Span:
    """What stands inside the list that is passed to ``array`` or ``Matrix``."""
    given = [part for part in split_at(arguments.text, ",") if part and not _RING.fullmatch(part)]
    lists = [part for part in given if part[0] in "[({"]
    shape = [part for part in given if part[0] not in "[({"]
    if len(lists) > 1 and not shape:  # Maxima passes the rows themselves
        return arguments
    line = arguments.line + arguments.text.partition(lists[0] if lists else "\n")[0].count("\n")
    inside = _groups(_Span(line, lists[0])) if len(lists) == 1 and lists[0][0] != "{" else None
    if inside is None or not all(re.fullmatch("[1-9][0-9]{0,6}", size) for size in shape):
        raise InputError(f"line {arguments.line}: {quoted(arguments.text)} is not a list of rows")
    if not shape or _groups(inside[0]):
        return inside[0]
    cells, width = split_at(inside[0].text, ","), int(shape[-1])
    if len(cells) != int(shape[0]) * width:
        raise InputError(
            f"line {line}: {len(cells)} entries do not fill a {shape[0]} x {width} matrix"
        )
    rows = (",".join(cells[k : k + width]) for k in range(0, len(cells), width))
    return _Span(line, "".join(f"[{row}]" for row in rows))


def _matlab_rows(span: _Span) -> Iterator[_Span]:
    """A single list is one row, unless semicolons or MATLAB's line ends divide it."""
    text = re.sub(r"\.\.\.[ \t]*+\n", " \v", span.text)  # \v counts as a line, and ends no row
    masked = mask(text)
    if masked.lstrip().startswith("["):
        raise _broken(span)
    pieces = [piece for piece in masked.split("\n") if piece.strip()]
    counts = {len(piece.replace(",", " ").split()) for piece in pieces}
    # Python and NumPy wrap a long vector. The lines of a matrix make a square or lack the comma.
    wrapped = ";" not in masked and (
        all(piece.rstrip().endswith(",") for piece in pieces[:-1]) or counts != {len(pieces)}
    )
    line, position = span.line, 0
    for row in re.finditer(r"(?s).+" if wrapped else r"[^;\n]+", masked):
        start = row.end() - len(row[0].lstrip())
        line += text.count("\n", position, start) + text.count("\v", position, start)
        position = start
        if start < row.end():
            yield _Span(line, text[start : row.end()])


def _broken(span: _Span) -> InputError:
    masked, position = mask(span.text), 0
    while group := _GROUP.match(masked, position):
        position = group.end()
    rest = span.text[position:].lstrip(" \t\n,;")
    line = span.line + span.text.count("\n", 0, len(span.text) - len(rest))
    if sum(map(rest.count, "([{")) > sum(map(rest.count, ")]}")):
        return InputError(f"line {line}: a bracket is never closed. Is the file cut short?")
    if rest.startswith("..."):
        return InputError(f"line {line}: '...' stands for rows that were left out in printing")
    return InputError(f"line {line}: unexpected {quoted(rest.strip())} beside a bracketed list")

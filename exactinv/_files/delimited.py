"""Tables with one row a line: CSV, TSV, aligned columns, and what consoles print."""

import re
from collections.abc import Iterator

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._files.cells import REMARK, Spacing, is_quoted, mask, split_at, unquote
from exactinv._files.table import Line, Table
from exactinv._text.numerals import quoted

_Text = tuple[int, str]  # a line and its number

# A spreadsheet's #N/A or ####, and the 1.#INF of Windows, are bad cells rather than comments.
_COMMENT = re.compile(
    r"(?<![0-9]\.)#(?![A-Z/0]{3,9}[!?]|N/A|NV\b|#*+[,;\t]\s*+[-0-9#]|(?<=[,;]#)[-0-9])(?<!##)"
    rf"|{REMARK}|^\s*+!"
)
_HAS_A_NUMBER = re.compile(r"^[^#%/!\n]*?\b[0-9]", re.MULTILINE)
_LABEL = re.compile(  # A(2):, mu =, n = 2: or 2:
    r"\s*+(?!Unnamed: 0)([^\W\d][^,;\t|&:=]*+(?:= *+[0-9]++ *+:|:?=|:)|[0-9]++:(?=\s)) *+"
)
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_EMPTY = re.compile(r"[\s|]*+")
_MARKDOWN_RULE = re.compile(r"(?=.*\|)(?=.*---)[-|:+ ]++")
_DRAWN_BRACKETS = str.maketrans("⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠", " " * 12)
_SPACED_NUMBERS = re.compile(r"""[0-9.)\]"]\s++[-+]?(?:[0-9."√]|sqrt)""", re.IGNORECASE)
_TITLE = re.compile(r"[^\W\d]{2,}+:? ++(?:[^\W\d].*|\S*+)")
_TAB = re.compile(r"[^\s,;] *+\t")
_TABS_AND_SPACES = re.compile(r"(?:^|\t)-?[0-9.]++ ++-?[0-9]")
_SEPARATING_COMMA = re.compile(r"(?<![0-9]),|,(?![0-9])|,[0-9]++[,.]")
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")
_DECIMAL_POINT = re.compile(r"[+-]?[0-9]*+\.[0-9].*")
_THOUSANDS_COMMA = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_THOUSANDS_SPACE = re.compile(r"[0-9][\xa0\u2009\u202f][0-9]{3}(?![0-9])")
_TWO_ARGUMENTS = re.compile("root|rational|fraction|surd|mpq", re.IGNORECASE)
_ROWS_ON_ONE_LINE = re.compile(r";\s*+[^\s;]*[0-9)],? ++-?[0-9]")  # 1 2; 2 3
_NAMES_ON_ONE_LINE = re.compile(
    r"(?=[^;]*+;\s*+\S).*?(?:[\w)] ++-?\w|(?<![0-9]),|,(?![0-9]))"
)  # a b; b c
_MATLAB_COLUMNS = re.compile(r"\s*+Columns? [0-9]++(?: (?:through|and) [0-9]++)?:?\s*+")


def read_delimited(text: str, spacing: Spacing, *, has_names: bool = False) -> Table:
    r"""The cells of each line that has any. With ``has_names``, they may hold parameters.

    >>> table = read_delimited("1,5; 2  # first\n\n2; -3;\n", Spacing(loose_signs=False))
    >>> [(line.number, line.cells) for line in table.lines]
    [(1, ['1,5', '2']), (3, ['2', '-3', ''])]
    """
    if text.count("\n") >= limits.MAX_ORDER:
        count = sum(1 for _ in _HAS_A_NUMBER.finditer(text))
        limits.check("the number of lines", count, limits.MAX_ORDER)
    texts = list(_content(text))
    declared = _DECLARED_SEPARATOR.fullmatch(texts[0][1]) if texts else None
    if declared:
        del texts[0]
    texts = _side_by_side(texts)
    has_rows = _NAMES_ON_ONE_LINE.match if has_names else _ROWS_ON_ONE_LINE.search
    if len(texts) == 1 and has_rows(_masked(*texts[0])):
        texts = [(texts[0][0], row) for row in split_at(texts[0][1], ";")]
    labels = _take_labels(texts)
    separator = declared[1].strip(" ") if declared else _separator(texts)
    table = Table([], separator)
    table.empty_lines = {n for n, line in enumerate(text.split("\n"), 1) if _EMPTY.fullmatch(line)}
    table.has_bare_commas = separator == "," and not declared and not re.search("[0-9], ", text)
    for number, line in texts:
        cells = _at(number, line, separator, spacing)
        if number in labels:
            cells.insert(0, labels.pop(number))
        all_quoted = False
        if '"' in line or "'" in line:
            all_quoted = all(map(is_quoted, cells))
            cells = [unquote(cell) for cell in cells]
        if any(cells):
            table.lines.append(Line(number, cells, all_quoted))
        else:
            table.empty_lines.add(number)
    return table


def read_decimal_commas(table: Table) -> None:
    """Turn the commas inside cells into points, unless they might mark thousands."""
    semicolons = table.separator == ";"
    found = [
        (line, k)
        for line in table.lines
        for k, cell in enumerate(line.cells)
        if "," in cell and _DECIMAL_COMMA.search(cell) and not _TWO_ARGUMENTS.search(cell)
    ]
    if not found:
        return
    mixed = [(row, j) for row, j in found if re.search(r"\.|,.*,[0-9]++$", row.cells[j])]
    line, k = (mixed or found)[0]
    place = f"line {line.number}, entry {k + 1}: the comma in {quoted(line.cells[k])}"
    if mixed or any(_DECIMAL_POINT.fullmatch(cell) for row in table.lines for cell in row.cells):
        raise InputError(
            f"{place} stands among points or other commas. "
            "Use one decimal mark, one separator, and no thousands separators."
        )
    if not semicolons and all(_THOUSANDS_COMMA.fullmatch(row.cells[j]) for row, j in found):
        raise InputError(f"{place} may mark decimals or thousands. Write a point, or remove it.")
    if not semicolons:
        table.notes.append(f"commas are read as decimal commas, as in {quoted(line.cells[k])}")
    for line, k in found:
        line.cells[k] = _DECIMAL_COMMA.sub(".", line.cells[k])


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def _content(text: str) -> Iterator[_Text]:
    """The lines without comments and decoration."""
    if not text.isascii():
        text = text.translate(_DRAWN_BRACKETS)
    commented = any(mark in text for mark in ("#", "%", "//", "!"))
    for number, line in enumerate(text.split("\n"), 1):
        if commented and (comment := _COMMENT.search(_masked(number, line))):
            line = line[: comment.start()]
        if "|" in line:
            line = "" if _MARKDOWN_RULE.fullmatch(line) else _without_frame(line.strip())
        if line and not line.isspace():
            yield number, line


def _without_frame(line: str) -> str:
    """The line without its outer bars. Among cells, a second bar ends an empty one."""
    inner = line.strip("|")
    return line.removeprefix("|").rstrip("|") if "|" in inner else inner


def _side_by_side(texts: list[_Text]) -> list[_Text]:
    """Join the blocks that MATLAB prints under "Columns 1 through 6" and so on."""
    if not any(_MATLAB_COLUMNS.fullmatch(line) for _, line in texts[:20]):
        return texts
    blocks: list[list[_Text]] = [[]]
    for number, line in texts:
        if _MATLAB_COLUMNS.fullmatch(line):
            blocks.append([])
        else:
            blocks[-1].append((number, line))
    above = blocks.pop(0)
    if len({len(block) for block in blocks}) > 1:
        raise InputError(f"line {texts[-1][0]}: the blocks of columns differ in height")
    return above + [(row[0][0], "  ".join(line for _, line in row)) for row in zip(*blocks)]


def _take_labels(texts: list[_Text]) -> dict[int, str]:
    """Cut off labels such as "mu =", which end where they do whatever the separator is."""
    labels = {}
    if texts and _LABEL.match(_masked(*texts[-1])):
        for k, (number, line) in enumerate(texts):
            if label := _LABEL.match(_masked(number, line)):
                labels[number] = line[: label.end()].strip()
                texts[k] = number, line[label.end() :]
    return labels


def _separator(texts: list[_Text]) -> str:
    """The separator, or "" for white space. The last lines tell, as titles stand at the top."""
    last = [_masked(number, line).strip() for number, line in texts[-3:]]
    rows = [line for line in last[:-1] if not _TITLE.fullmatch(line)] + last[-1:]
    for line in reversed(rows):
        if ";" in line[:-1]:
            return ";"
        if _TAB.search(line):
            return "" if _TABS_AND_SPACES.search(line) else "\t"
        if bar := re.search("[|&]", line):
            return bar[0]
        if _SEPARATING_COMMA.search(line):
            return ","
        if _SPACED_NUMBERS.search(line):
            return ""
    return "," if any("," in line for line in rows) else ""


def _masked(number: int, line: str) -> str:
    try:
        return mask(line)
    except InputError as error:
        raise InputError(f"line {number}: {error}") from None


def _at(number: int, line: str, separator: str, spacing: Spacing) -> list[str]:
    if separator != ";" and line.rstrip().endswith(";"):
        line = line.rstrip()[:-1]
    try:
        if separator:
            return split_at(line, separator)
        if not line.isascii() and " " in line.strip() and _THOUSANDS_SPACE.search(line):
            raise InputError("a no-break space may separate cells or thousands: remove it")
        return spacing.split(line)
    except InputError as error:
        raise InputError(f"line {number}: {error}") from None

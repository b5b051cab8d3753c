"""What consoles print around their numbers, rewritten as plain text on the same lines."""

import re

from exactinv._base.errors import InputError
from exactinv._files.table import Line
from exactinv._files.words import is_word

_JULIA_TYPE = re.compile(r"^ *+[0-9]++(?:\xd7[0-9]++|-element) \w++[{(].*:$", re.MULTILINE)
_JULIA_ZERO = re.compile(r"(?<!\S)\u22c5(?!\S)")
_JULIA_FRACTION = re.compile(r"(?<=[0-9])//(?=[0-9])")
_ZERO_IMAGINARY = re.compile(
    r"(?<![\w.])(\()?(-?[0-9][0-9.]*+(?:e[+-][0-9]++)?)"
    r" *+[+-] ?0\.?0*+(?:e\+00)?(?:j|im?)\b(?(1)\))"
)
_R_VECTOR = re.compile(  # [1] starts one, and [7] continues it. In a list, [[2]] or $mu names it.
    r"^(?:(?:\[\[[0-9]++\]\]|\$\S++) *+(\n))?"
    r" *+\[1\] ++(?![\[\n#%])(.++(?:\n *+\[[0-9]++\] .++)*+)",
    re.MULTILINE,
)
_SERIES_FOOTER = re.compile(r"^(?:Name: .*, )?dtype: \w++\s*+\Z", re.MULTILINE)
_NAME = re.compile(r" *+[^\W\d]\w*+ ?[=:][ \t]*+")
_NO_DATA = re.compile(  # a name above its values, or a command without a number
    rf"^(?:{_NAME.pattern}(?=\s++\S)| *+(?:>>?|julia>|\?) [^0-9\[{{\n]*+)$", re.MULTILINE
)
_FACTOR = re.compile(
    r"(?:[ \t]*+(?:[>#%].*+|[^\W\d][^\n\[{]*+)?\n){0,50}?"
    r"[ \t]*+(?P<line>(?P<name>\w++ *+= *+)?(?P<factor>(?!\*)[^\n,;=#%>\[{]{1,80}?)"
    r" *+[*\xd7\xb7])[ \t]*+\n"
)
_UNREAD = [
    (re.compile(pattern, re.MULTILINE), way_out)
    for pattern, way_out in [
        (
            r"^ *+\([0-9]++, ?[0-9]++\)[ \t]++-?[0-9]",
            "a sparse matrix as MATLAB or SciPy prints it, which may leave out its order. "
            "Export it with writematrix(full(A)), save, or scipy.io.mmwrite",
        ),
        (
            r"Matrix\([0-9]++, ?[0-9]++, ?\{",
            "a matrix as Maple's lprint writes it. Export it with lprint(convert(A, listlist))",
        ),
    ]
]


def plain_text(text: str) -> str:
    r"""The text without what Julia, R, pandas and complex types add to real numbers.

    >>> plain_text("[[1]]\n[1] 1//2 (3+0j)\n[3] 4")
    '\n1/2 3 4\n'
    """
    for pattern, way_out in _UNREAD if "(" in text else ():
        if found := pattern.search(text):
            raise InputError(f"line {text.count(chr(10), 0, found.start()) + 1}: this is {way_out}")
    if ":" in text and _JULIA_TYPE.search(text):
        text = _JULIA_ZERO.sub("0", _JULIA_TYPE.sub("", text))
    if "//" in text:
        text = re.sub(r"Rational\{\w++\}(?=\[)", "", _JULIA_FRACTION.sub("/", text))
    if "j" in text or "0i" in text:
        text = re.sub(r"(?<![\w.+-])0j\b", "0", _ZERO_IMAGINARY.sub(r"\2", text))
    if "[1] " in text:
        text = _R_VECTOR.sub(_on_one_line, text)
    if "dtype: " in text and (footer := _SERIES_FOOTER.search(text)):
        text = re.sub(r"(?m)^\w++ ++(?=\S++$)", "", text[: footer.start()])  # its index
    return text


def _on_one_line(vector: re.Match[str]) -> str:
    values, breaks = re.subn(r"\n *+\[[0-9]++\]", "", vector[2])
    return (vector[1] or "") + values + "\n" * breaks


def named_lines(text: str) -> list[int]:
    """The numbers of the lines such as "A =", below which a variable's values follow."""
    lines = text.split("\n") if "=" in text else []
    return [k for k, line in enumerate(lines, 1) if "=" in line and _NAME.fullmatch(line)]


def without_factor(text: str) -> tuple[str, Line | None]:
    r"""The text, and the factor on a line above its numbers, as MATLAB prints it.

    >>> without_factor("A = 1/2 *\n1 2")
    ('\n1 2', Line(number=1, cells=['1/2'], quoted=False))
    """
    found = _FACTOR.match(text)
    if found is None or (is_word(found["factor"]) and not found["name"]):
        # A factor belongs to one variable, so only without it may several follow each other.
        return _NO_DATA.sub("", text) if re.search("[=:>]", text) else text, None
    start, end = found.span("line")
    return text[:start] + text[end:], Line(text.count("\n", 0, start) + 1, [found["factor"]])

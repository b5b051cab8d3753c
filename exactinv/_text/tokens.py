"""The words of an expression, with the spellings of other programs reduced to one."""

import re
import unicodedata
from typing import Literal, NamedTuple

from exactinv._base.errors import InputError
from exactinv._text.numerals import quoted

MINUS_SIGNS = "\N{MINUS SIGN}\u2010\u2011\u2012\N{EN DASH}\ufe63\uff0d"
INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u2060\ufeff"

_CHARACTERS = str.maketrans(
    dict.fromkeys(MINUS_SIGNS, "-")
    | dict.fromkeys(INVISIBLE, "")
    | dict.fromkeys("\N{MULTIPLICATION SIGN}\N{MIDDLE DOT}\N{DOT OPERATOR}\u2217", "*")
    | dict.fromkeys("\N{DIVISION SIGN}\N{FRACTION SLASH}\N{DIVISION SLASH}", "/")
    | {"π": r"\pi ", "∞": r"\infty "}
    | {chr(0xFF01 + k): chr(0x21 + k) for k in range(94)}  # full-width ASCII
)
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOWER = str.maketrans(_RAISED, "0123456789+-")
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"\\[hv]?phantom\{[^{}]{0,40}\}|\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])", ""),
        (r"\\(?:operatorname|mathrm|mathbf|text|textbf|num)\s?\{([^{}]{0,80})\}", r" \1"),
        (r"CRootOf ?\{\((.{1,10000}?, ?[0-9]++)\)\}", r"CRootOf(\1)"),
        (r"\\[,;:! ]|\\(?:q?quad|displaystyle|textstyle)(?![A-Za-z])|\$|(?<=\S)~", " "),
        (r"\\(?:cdot|times)(?![A-Za-z])", "*"),
        (r"\\[dtc]?frac\s?([0-9])\s?([0-9])", r"\\frac{\1}{\2}"),
        (r"\\[dtc]frac", r"\\frac"),
        (r"\\(sqrt|frac)\s?([0-9])(?![0-9.])", r"\\\1{\2}"),
        (r"\\\[([A-Za-z]{1,20})\]", r"\1"),  # Mathematica's \[Pi]
        (r"(?<=[0-9.])``?[0-9]*+\.?[0-9]*+", ""),  # its precision marks
        (r"(?<=[0-9.])\*\^", "e"),  # and its 1.5*^-3
        (r"\b(?:np|numpy|math|sp|sym|sympy|mp|mpmath)\.(?=[A-Za-z])", ""),
        (r"""\((['"])([-+0-9./eE]++)\1(?:, ?precision=[0-9]++)?\)""", r"(\2)"),  # Decimal('0.1')
    ]
]
_ORDINARY = re.compile(r"(?:[-+*/^(), 0-9x]++|sqrt|CRootOf)*+")
_TOKEN = re.compile(
    r"(\s*+)(?:"
    r"(?P<numeral>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?)"
    r"|(?P<name>\\[A-Za-z]++|[^\W\d_]\w*+|\#1?)"
    r"|(?P<mark>\*\*|\S))"
)


class Token(NamedTuple):
    kind: Literal["numeral", "name", "mark", "end"]
    text: str
    spaced: bool  # whether white space comes before it
    start: int  # its offset in the text that ``respelled`` gives


def tokenize(text: str) -> list[Token]:
    r"""The tokens of ``text``, then an end token.

    >>> [token.text for token in tokenize(r"1.5*^3 \cdot np.sqrt(2)**3")]
    ['1.5e3', '*', 'sqrt', '(', '2', ')', '^', '3', '']
    """
    tokens, text = [], respelled(text).rstrip()
    for match in _TOKEN.finditer(text):
        space, numeral, name, mark = match.groups()
        start = match.end(1)
        if numeral:
            tokens.append(Token("numeral", numeral, bool(space), start))
        elif name:
            tokens.append(Token("name", name, bool(space), start))
        else:
            tokens.append(Token("mark", "^" if mark == "**" else mark, bool(space), start))
    return [*tokens, Token("end", "", False, len(text))]


def respelled(text: str) -> str:
    """``text`` without LaTeX's spacing, unusual characters and the like."""
    if _ORDINARY.fullmatch(text):
        return text
    if not text.isascii():
        text = text.translate(_CHARACTERS)
        text = re.sub(f"[{_RAISED}]+", lambda run: f"^({run[0].translate(_LOWER)})", text)
        text = re.sub("([0-9] ?)?([¼-¾⅐-⅞])", _vulgar_fraction, text)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text


def _vulgar_fraction(match: re.Match[str]) -> str:
    if match[1]:
        raise InputError(f"{quoted(match[0])} may be a sum or a product: write + or *")
    return "(" + unicodedata.normalize("NFKC", match[2]).replace("\N{FRACTION SLASH}", "/") + ")"

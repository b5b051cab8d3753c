"""Splitting a line into cells, at separators that stand outside brackets and quotes."""

import json
import re
from contextlib import suppress

from exactinv._base import limits
from exactinv._base.errors import InputError

_ENCLOSING = re.compile(r"""["'(\[{]""")
_STRUCTURE = re.compile(
    r"""(?<![\w)\]}"'])(?:"(?:[^"\n]|"")*+"|'[^'\n]*+'(?!\w))|(?P<open>[(\[{])|(?P<close>[)\]}])"""
)
_PIECE = re.compile(r"\S+")
_LOOSE_OPERATOR = re.compile(r"[-+*/^√∛×·⋅](?!\S)|(?<!\S)[=*/^×·⋅]")  # noqa: RUF001
_PLAIN = re.compile(r"[+-]?[0-9.][0-9./eEdD+-]*+")
_AWAITS_OPERAND = tuple("-+*/^√∛×·⋅")  # noqa: RUF001
_NEEDS_LEFT_OPERAND = tuple("=*/^×·⋅")  # noqa: RUF001
_HIDDEN = "_"
# After a number, % and // start a comment only if words follow: 30 % is a bad cell.
REMARK = r"(?<!\S)(?:%|//)(?:(?=.*?[^\W\deE])|(?<![0-9]\s%)(?<![0-9]\s//))"


def mask(text: str) -> str:
    """``text`` with whatever is inside closed brackets and quotes blanked out.

    >>> mask('1, "2, 3", f(4, [5])')
    '1, "____", f(______)'
    """
    if not _ENCLOSING.search(text):
        return text
    pieces, copied, depth, opened = [], 0, 0, 0
    for match in _STRUCTURE.finditer(text):
        if depth == 0:
            opened = match.start() + 1
        if match.lastgroup == "open":
            depth += 1
            if depth > limits.MAX_NESTING + 5:  # the rows and their wrappers count too
                raise InputError(
                    f"brackets are nested deeper than the limit of {limits.MAX_NESTING}"
                )
            continue
        if match.lastgroup == "close":
            if depth == 0:
                continue
            depth -= 1
        if depth == 0:
            pieces += [text[copied:opened], _HIDDEN * (match.end() - 1 - opened)]
            copied = match.end() - 1
    return "".join([*pieces, text[copied:]])


def split_at(text: str, separator: str) -> list[str]:
    """The stripped pieces between the separators, still in their quotes."""
    masked = mask(text)
    if masked is text:
        return [cell.strip() for cell in text.split(separator)]
    cells, start = [], 0
    for piece in masked.split(separator):
        cells.append(text[start : start + len(piece)].strip())
        start += len(piece) + len(separator)
    return cells


def unquote(cell: str) -> str:
    if not is_quoted(cell):
        return cell
    if re.search(r"\\[u/\\]", cell):
        with suppress(ValueError):
            return str(json.loads(cell)).strip()
    return cell[1:-1].strip()


def is_quoted(cell: str) -> bool:
    return len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'"


class Spacing:
    """Splits at white space. A sign with space on both sides may start a cell or continue one.

    >>> Spacing(loose_signs=False).split("1 - 2 -3"), Spacing(loose_signs=True).split("1 - 2 -3")
    (['1 - 2', '-3'], ['1', '- 2', '-3'])
    """

    def __init__(self, *, loose_signs: bool) -> None:
        self._loose_signs = loose_signs
        self.in_doubt = False  # whether the other choice would have split something differently
        self.seen_loose = False  # whether a sign that surely starts a cell had a space after it

    def split(self, text: str) -> list[str]:
        text = text.strip()
        masked = mask(text)
        if masked is text and not _LOOSE_OPERATOR.search(text):
            return text.split()
        spans = [match.span() for match in _PIECE.finditer(masked)]
        words = [masked[start:end] for start, end in spans]
        gaps = [0, *(after[0] - before[1] for before, after in zip(spans, spans[1:]))]  # noqa: RUF007
        has_sums = max(gaps) > 1 or "+" in words[1:]
        cells: list[tuple[int, int]] = []
        for k, word in enumerate(words):
            if k == 0:
                self.seen_loose |= word == "-"
                joins = False
            elif words[k - 1].endswith(_AWAITS_OPERAND) or word.startswith(_NEEDS_LEFT_OPERAND):
                joins = True
            elif word not in ("+", "-") or k + 1 == len(words) or gaps[k] > gaps[k + 1]:
                joins = False
            elif has_sums and not all(map(_PLAIN.fullmatch, (words[k - 1], words[k + 1]))):
                joins = True
            else:
                self.in_doubt = True
                joins = not self._loose_signs
            cells.append((cells.pop()[0], spans[k][1]) if joins else spans[k])
        return [text[start:end] for start, end in cells]

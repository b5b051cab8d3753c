"""JSON documents, with numbers kept as text and lines found for messages."""

import json
import re
from collections.abc import Iterator
from typing import Any

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._files.table import Line, Table
from exactinv._text.numerals import quoted

_OBJECT = r"""\{\s*+(?:["'}]|$|[a-z_]++\s*+:)"""
_POLYNOMIAL = r'"[^"]*?(?<![^\W\d])(?!pi\b|[eEdD][-+]?[0-9])[^\W\d]++(?![(\[])'  # has a variable
# A list of lists of numbers is read as a pasted list, which is the more tolerant.
_DOCUMENT = re.compile(rf"\s*+(?://.*+\s*+)*+(?:{_OBJECT}|\[\s*+{_POLYNOMIAL})")
_LATER_POLYNOMIAL = re.compile(rf'"polynomial"|\],\s*+{_POLYNOMIAL}')
_BETWEEN = re.compile(r"[\s,:]*+")
_COMMENT_LINE = re.compile(r"^[ \t]*+//.*+", re.MULTILINE)


def is_document(text: str) -> bool:
    is_list = '"' in text and text.lstrip()[0] == "["
    return bool(_DOCUMENT.match(text) or (is_list and _LATER_POLYNOMIAL.search(text)))


class Document:
    """A JSON object. A bare list stands for the value of the key ``spectra``."""

    def __init__(self, text: str) -> None:
        self.notes: list[str] = []
        text = _COMMENT_LINE.sub("", text) if "//" in text else text
        self._text = f'{{"spectra":{text}}}' if text.lstrip().startswith("[") else text
        try:
            self.fields: dict[str, Any] = _DECODER.decode(self._text)
        except json.JSONDecodeError as error:
            raise InputError(f"line {error.lineno}: not valid JSON: {_cause(error)}") from None
        except RecursionError:
            raise InputError(
                f"brackets are nested deeper than the limit of {limits.MAX_NESTING}"
            ) from None

    def line_numbers(self, *path: str | int) -> list[int]:
        """The line on which each item starts, of the list that the keys and indices lead to."""
        position = self._text.index("{")
        for step in path:
            children = list(self._children(position))
            if isinstance(step, str):
                keys = [_DECODER.raw_decode(self._text, start)[0] for start in children[::2]]
                step = 2 * keys.index(step) + 1
            position = children[step]
        numbers, line, counted = [], 1, 0
        for start in self._children(position):
            line, counted = line + self._text.count("\n", counted, start), start
            numbers.append(line)
        return numbers

    def table(self, rows: Any, *path: str | int) -> Table:
        """The list of lists ``rows``, which stands at ``path``."""
        if not (isinstance(rows, list) and rows and all(isinstance(row, list) for row in rows)):
            raise InputError(f"{path[-1]!r} must be a list of lists of numbers")
        numbers = self.line_numbers(*path)
        return Table([Line(number, [*map(_cell, row)]) for number, row in zip(numbers, rows)])

    def _children(self, opening: int) -> Iterator[int]:
        position = opening + 1
        while (gap := _BETWEEN.match(self._text, position)) and self._text[gap.end()] not in "]}":
            yield gap.end()
            position = _DECODER.raw_decode(self._text, gap.end())[1]


def _cell(value: Any) -> str:
    if isinstance(value, list | dict):
        return "[a list]" if isinstance(value, list) else "{an object}"
    return value if isinstance(value, str) else json.dumps(value)


def _cause(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos :].strip()
    if not rest or error.msg.startswith("Unterminated") or (rest == "}" and "delim" in error.msg):
        return "it ends too early. Is the file cut short?"
    if error.doc[: error.pos].rstrip().endswith(",") and rest[0] in "]}":
        return "a comma stands after the last item"
    hint = " (JSON needs double quotes around keys, fractions and expressions)"
    wanted = error.msg.removesuffix(" at")
    shown = quoted(rest[:30].partition("\n")[0])
    message = f"{wanted[0].lower()}{wanted[1:]} at {shown}"
    return message if rest[0] in "[]{}," else message + hint


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"the key {quoted(key)} is given twice")
        fields[key] = value
    return fields


_DECODER = json.JSONDecoder(
    parse_int=lambda digits: int(digits) if len(digits) < 19 else digits,
    parse_float=str,
    parse_constant=str,
    object_pairs_hook=_unique,
)

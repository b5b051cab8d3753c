"""McKay's graph6 format: a simple graph as one word, with six bits of its matrix to a character."""

import re

from flint import fmpq

from exactinv._base.errors import InputError
from exactinv._data.rows import Rows, check_shape

_HEADER = re.compile(r">>(di)?(graph|sparse)6<<")
_WORD = re.compile(r"[?-~]+")
_OTHERS = {
    "&": "it holds a directed graph (digraph6), whose matrix need not be symmetric",
    ":": "it is in the sparse6 format; convert it to graph6, as nauty's copyg -g does",
}


def is_graph6(text: str) -> bool:
    """Whether the text has the header, or starts with a word that can only be such a graph."""
    word = text.split(maxsplit=1)[0]
    if _HEADER.match(word) or re.fullmatch(r"[&:][?-~]{2,}", word):
        return True
    if not _WORD.fullmatch(word) or not re.fullmatch(r"[?-~\s]+", text):
        return False
    order, bits = _split(word)
    return order > 0 and len(bits) == _length(order)


def read_graph6(text: str) -> Rows:
    """The adjacency matrix of the one graph in the text."""
    words = _HEADER.sub("", text).split()
    if len(words) > 1:
        raise InputError(
            f"it holds {len(words):,} graphs, but one is needed. Pass one line, as with "
            "`sed -n 2p FILE | exactinv COMMAND -`"
        )
    if words and words[0][0] in _OTHERS:
        raise InputError(_OTHERS[words[0][0]])
    if not words or not _WORD.fullmatch(words[0]):
        raise InputError("a graph in graph6 is one word of the characters from ? to ~")
    order, bits = _split(words[0])
    check_shape(order, order)
    if len(bits) != _length(order):
        raise InputError(
            f"a graph of order {order:,} has {_length(order):,} characters after its order, "
            f"but this one has {len(bits):,}"
        )
    rows: Rows = [{} for _ in range(order)]
    places = ((i, j) for j in range(order) for i in range(j))
    for (i, j), bit in zip(places, _binary(bits)):
        if bit == "1":
            rows[i][j] = rows[j][i] = fmpq(1)
    return rows


def _binary(characters: str) -> str:
    return "".join(f"{ord(character) - ord('?'):06b}" for character in characters)


def _split(word: str) -> tuple[int, str]:
    """The order, and the characters of the matrix. Tildes announce a longer order."""
    start, stop = (2, 8) if word.startswith("~~") else (1, 4) if word.startswith("~") else (0, 1)
    return int(_binary(word[start:stop]) or "0", 2), word[stop:]


def _length(order: int) -> int:
    return -(-order * (order - 1) // 12)

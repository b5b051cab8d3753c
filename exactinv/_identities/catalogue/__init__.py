"""The algebraic statements of the paper, in its order. To add one, see docs/identities.md."""

import re
from difflib import get_close_matches

from exactinv._base.errors import InputError
from exactinv._identities.catalogue import (
    band,
    cauchy,
    lines,
    reduced,
    small,
    telescopic,
    traces,
    xi,
)
from exactinv._identities.statement import Statement

CATALOGUE: dict[str, Statement] = {
    statement.id: statement
    for chapter in (traces, telescopic, small, lines, band, cauchy, xi, reduced)
    for statement in chapter.STATEMENTS
}

KINDS = "equation", "appendix", "lemma", "theorem", "proposition", "section", "definition"
_NUMBER = r"(?:[abc]\.)?\d+"
_NEAR = r"(?:before|after|towards) "
# The numbered places that have no statement, and why.
_REMARKS = {
    ("equation", "1"): "it defines the sign indicators",
    ("equation", "6"): "it is Cauchy's interlacing theorem, which the paper quotes",
    ("equation", "14"): "it defines the Cauchy matrix",
    ("equation", "25"): "it defines the alpha-condition, which `verify 'Theorem 7'` treats",
    ("equation", "35"): "it is a picture of the windows of order d+1",
    ("equation", "36"): "it is a picture of the windows of order d+2",
    ("definition", "2"): "it defines a regular matrix",
    ("theorem", "3"): "it is Deift's theorem, which the paper quotes without proof",
    ("theorem", "4"): "it is Lemma 5 for each n in turn, whose formulas `verify 'Lemma 5'` proves",
}


def find(name: object) -> list[Statement]:
    """The statement with that id, or those at that place: none, if it has a ``remark``.

    >>> [statement.id for name in ("16", "A.8", "Lemma 8") for statement in find(name)]
    ['eigenvector-last-entry', 'phi-x-entries', 'cauchy-vandermonde-factor']
    """
    if not isinstance(name, str):
        raise InputError(f"an id is text, such as 'xi-product' or '16', not {type(name).__name__}")
    if name in CATALOGUE:
        return [CATALOGUE[name]]
    name, listing = name[:100], "`exactinv verify --list` shows them all"
    if not (place := _place(name)):
        similar = get_close_matches(name, CATALOGUE)
        hint = f"did you mean {' or '.join(similar)}? " if similar else ""
        raise InputError(f"no statement has the id {name!r}: {hint}{listing}")
    found = [each for each in CATALOGUE.values() if place in _places(each)]
    if not found and place not in _REMARKS:
        raise InputError(f"no statement is at {place[0]} {place[1].upper()}: {listing}")
    return found


def remark(name: str) -> str | None:
    """Why that place of the paper has no statement, if it is such a place."""
    place = _place(name[:100])
    if place is None or place not in _REMARKS:
        return None
    kind, number = place
    shown = f"({number})" if kind == "equation" else number
    return f"{kind.capitalize()} {shown} has no statement: {_REMARKS[place]}."


def _place(name: str) -> tuple[str, str] | None:
    pattern = r"(?:([a-z]{2,})\.?[ _-]*)??\(?([abc]|[abc]\.?\d+|\d[\d.]*)\)?"
    if not (match := re.fullmatch(pattern, name.strip().lower().replace("thm", "th"))):
        return None
    word, number = match[1], re.sub(r"([abc])(\d)", r"\1.\2", match[2])
    word = word or ("appendix" if number.isalpha() else "equation")
    return next(((kind, number) for kind in KINDS if kind.startswith(word)), None)


def _places(statement: Statement) -> set[tuple[str, str]]:
    """The places at which the statement stands; not those that it stands before or after."""
    text = re.sub(rf"{_NEAR}\w+ \S+", "", statement.place.lower())
    places = set(re.findall(rf"({'|'.join(KINDS)}) ([abc]\b|\d[\d.]*)", text))
    places |= {("equation", number) for number in re.findall(rf"\(({_NUMBER})\)", text)}
    for first, last in re.findall(r"\((\d+)\) to \((\d+)\)", text):
        places |= {("equation", str(k)) for k in range(int(first), int(last))}
    return places | {
        (kind, number[:end]) for kind, number in places if kind == "section" for end in (1, 3)
    }

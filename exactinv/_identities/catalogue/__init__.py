"""The algebraic statements of the paper, in its order. To add one, see docs/identities.md."""

import re
from difflib import get_close_matches

from exactinv._base.errors import InputError
from exactinv._identities.catalogue import band, cauchy, reduced, small, telescopic, xi
from exactinv._identities.statement import Statement

CATALOGUE: dict[str, Statement] = {
    statement.id: statement
    for chapter in (telescopic, small, band, cauchy, xi, reduced)
    for statement in chapter.STATEMENTS
}

KINDS = "equation", "appendix", "lemma", "theorem", "proposition", "section"
_NUMBER = r"(?:[abc]\.)?\d+"
_NEAR = r"(?:before|after|towards) "


def find(name: object) -> list[Statement]:
    """The statement with that id, or those at that place.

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
    for is_near in (False, True):
        if found := [each for each in CATALOGUE.values() if place in _places(each, is_near)]:
            return found
    raise InputError(f"no statement is at {place[0]} {place[1].upper()}: {listing}")


def _place(name: str) -> tuple[str, str] | None:
    pattern = r"(?:([a-z]{2,})\.?[ _-]*)??\(?([abc]|[abc]\.?\d+|\d[\d.]*)\)?"
    if not (match := re.fullmatch(pattern, name.strip().lower().replace("thm", "th"))):
        return None
    word, number = match[1], re.sub(r"([abc])(\d)", r"\1.\2", match[2])
    word = word or ("appendix" if number.isalpha() else "equation")
    return next(((kind, number) for kind in KINDS if kind.startswith(word)), None)


def _places(statement: Statement, is_near: bool) -> set[tuple[str, str]]:
    """Where it stands; if ``is_near``, also what it stands before or after."""
    text = statement.place.lower()
    text = text if is_near else re.sub(rf"{_NEAR}\w+ \S+", "", text)
    places = set(re.findall(rf"({'|'.join(KINDS)}) ([abc]\b|\d[\d.]*)", text))
    places |= {("equation", number) for number in re.findall(rf"\(({_NUMBER})\)", text)}
    for first, last in re.findall(r"\((\d+)\) to \((\d+)\)", text):
        places |= {("equation", str(k)) for k in range(int(first), int(last))}
    return places | {
        (kind, number[:end]) for kind, number in places if kind == "section" for end in (1, 3)
    }

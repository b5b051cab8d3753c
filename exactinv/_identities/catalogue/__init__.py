"""The algebraic statements of the paper, in its order. To add one, see docs/identities.md."""

from difflib import get_close_matches

from exactinv._errors import InputError
from exactinv._identities.catalogue import band, cauchy, reduced, small, telescopic, vandermonde, xi
from exactinv._identities.statement import Statement

CATALOGUE: dict[str, Statement] = {
    statement.id: statement
    for chapter in (telescopic, small, band, cauchy, vandermonde, xi, reduced)
    for statement in chapter.STATEMENTS
}


def find(id: object) -> Statement:
    if not isinstance(id, str):
        raise InputError(f"an id is text, such as 'xi-product', not {type(id).__name__}")
    if id not in CATALOGUE:
        similar = get_close_matches(id[:100], CATALOGUE)
        hint = f"did you mean {' or '.join(similar)}? " if similar else ""
        raise InputError(
            f"no statement has the id {id[:100]!r}: {hint}`exactinv verify --list` shows them all"
        )
    return CATALOGUE[id]

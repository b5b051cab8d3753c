"""New words for a vocabulary."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from exactinv._identities.language.reading import read
from exactinv._identities.language.tree import Vocabulary, Word


class Define(NamedTuple):
    """A new ``Word``. Its ``head``, as "W[i:y,m:#](t)", says which list each subscript is of.

    With subscripts, and neither a value nor a body, it is a list of arbitrary numbers.
    """

    head: str
    value: Callable[..., Any] | None = None
    body: str | None = None
    about: str = ""
    basis: str = ""
    latex: str = ""


def with_words(
    vocabulary: Vocabulary, *definitions: Define, parameters: tuple[str, ...] = ()
) -> Vocabulary:
    """More words, of which each may use those before it, and these parameters."""
    for head, value, text, about, basis, latex in definitions:
        name, subscripts, arguments = re.findall(r"(\w+)(?:\[(.*)\])?(?:\((.*)\))?", head)[0]
        lists = dict(re.findall(r"(\w+):(.)", subscripts))
        formal, body = tuple(re.findall(r"\w+", arguments)), None
        if text is not None:
            chain = read(text, vocabulary, smallest=2, formal=lists)
            assert set(chain.parameters) <= {*formal, *parameters}, head
            assert chain.indices.keys() == lists.keys() and not chain.wholes, head
            (body,) = chain.sides
        word = Word(name, lists, formal, value, body, text or "", about, basis, latex)
        vocabulary = replace(vocabulary, words={**vocabulary.words, name: word})
    return vocabulary

"""The real line of one parameter, cut into the pieces on which a family's report stays the same."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from exactinv._base import progress
from exactinv._numbers.algebraic import Number
from exactinv._numbers.polynomial import Polynomial
from exactinv._parameters.classify.step import Facts
from exactinv._symbols.cells import between
from exactinv._symbols.line import Region, open_interval, roots_of
from exactinv._text.printing import to_sympy


class Piece(NamedTuple):
    """A point; or the open interval between two ``ends``, with a rational ``value`` in it."""

    value: Number
    facts: list[Facts]
    ambiguous: list[bool | None]
    is_fixed: bool | None
    ends: tuple[Number | None, Number | None] | None = None

    def is_like(self, other: Piece) -> bool:
        if (self.ambiguous, self.is_fixed) != (other.ambiguous, other.is_fixed):
            return False
        return all(a.key == b.key for a, b in zip(self.facts, other.facts))

    def to_sympy(self) -> Any:
        return open_interval(*self.ends) if self.ends else sympy.FiniteSet(to_sympy(self.value))


def cut(
    walls: Sequence[Polynomial], region: Region, piece_at: Callable[[Number], Piece]
) -> list[Piece]:
    """The pieces of the region, given that nothing changes between the roots of the walls."""
    cuts = roots_of(walls)
    places: list[tuple[Number, Any]] = []
    for sample, ends in zip(between(cuts), pairwise([None, *cuts, None])):
        places += [(sample, ends), *((x, None) for x in ends[1:] if x is not None)]
    pieces: list[Piece] = []
    run = 0  # of pieces that touch
    for k, (value, ends) in enumerate(places):
        progress.report("classifying the pieces", k, len(places))
        run = run + 1 if value in region else 0
        if run:
            pieces.append(piece := piece_at(value)._replace(ends=ends))
            if run > 2 and ends and piece.is_like(pieces[-2]) and piece.is_like(pieces[-3]):
                first: Any = pieces[-3]
                pieces[-3:] = [first._replace(ends=(first.ends[0], ends[1]))]
    return pieces

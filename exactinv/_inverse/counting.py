"""How many matrices fit dense nested data, without listing them.

Negating row and column k changes the signs of step k - 1, and of every later step the signs of
the eigenvectors that end at row k. So the signs are the edges of a graph on the rows, and the
equivalence classes are the ways to sign the edges outside a spanning forest.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from exactinv._data import SpectralData
from exactinv._numbers.roots import factors
from exactinv._steps.components import Forest
from exactinv._steps.interlacing import Level, known_levels
from exactinv._steps.step import OPEN
from exactinv._steps.telescope import Move, next_anchors


class SignPlan(NamedTuple):
    """Signs that meet each class once if their OPEN places are filled in every way."""

    signs: list[str]
    count: int  # type: ignore[assignment]
    is_finite: bool


def is_dense_nested(data: SpectralData) -> bool:
    return data.bandwidth == data.order - 1 and data.column_signs is None


def sign_plan(data: SpectralData, steps: Iterable[Sequence[Level]]) -> SignPlan | None:
    """From each step's levels. None if directions tie the signs of several rows together."""
    signs, open_edges, is_finite = [], [], True
    forest, anchors = Forest(), [[0]]
    for n, levels in enumerate(steps, 1):
        characters, position = list(data.signs[n - 1] or "+" * n), 0
        for level, rows in zip(known_levels(levels), anchors):
            if level.is_sphere:
                if data._directions[n - 1] is not None:
                    return None
                is_finite = False
            if level.is_sphere or (level.is_lost and data.signs[n - 1] is not None):
                forest.join(rows[-1], n)
            elif level.is_lost:
                open_edges.append((rows[-1], n, position))
            position += level.before
        signs.append(characters)
        anchors = next_anchors(anchors, Move(levels, ()))
    free = [(n, position) for row, n, position in open_edges if not forest.join(row, n)]
    for n, position in free:
        signs[n - 1][position] = OPEN
    return SignPlan(["".join(characters) for characters in signs], 2 ** len(free), is_finite)


def regular_from(data: SpectralData) -> int:
    """The least order from which each block shares no eigenvalue with its two neighbours.

    From there on, the rational columns of a step depend on the polynomials alone.
    """
    for n in range(data.order - 1, 0, -1):
        inner, outer = data._spectra[n - 1].tractable, data._spectra[n].tractable
        if inner is None or outer is None or inner.gcd(outer).degree:
            return min(n + 2, data.order)
    return 1


def rational_extensions(data: SpectralData, order: int) -> int:
    """The classes that extend a rational block of this order by regular steps, if any do."""
    steps = (n for n in range(order, data.order) if data.signs[n - 1] is None)
    return int(2 ** sum(len(list(factors(data._spectra[n - 1].polynomial))) - 1 for n in steps))

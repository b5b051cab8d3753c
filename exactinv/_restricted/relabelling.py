"""A key that isomorphic blocks nearly always share, and that other blocks never do."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise

from flint import fmpq

from exactinv._data.rows import Rows
from exactinv._numbers.algebraic import Number, sign


def isomorphism_key(rows: Rows, *, up_to_signs: bool) -> Hashable:
    """The entries of a rational matrix, in an order that its structure suggests.

    Equal keys prove that two matrices differ by a permutation, and by D A D if ``up_to_signs``.
    """
    labels = [
        {j: _label(x, up_to_signs and i != j) for j, x in row.items()} for i, row in enumerate(rows)
    ]
    colours = _refined(labels, [hash(row.get(i, (0, 1))) for i, row in enumerate(labels)])
    while (tie := _first_tie(colours)) is not None:
        colours[tie] = hash((colours[tie], 1))
        colours = _refined(labels, colours)
    order = sorted(range(len(rows)), key=colours.__getitem__)
    flips = _tree_signs(rows, order) if up_to_signs else dict.fromkeys(order, 1)
    place = {row: k for k, row in enumerate(order)}
    return len(rows), frozenset(
        (place[i], place[j], _label(x * flips[i] * flips[j], False))
        for i, row in enumerate(rows)
        for j, x in row.items()
        if place[i] <= place[j]
    )


def _label(value: Number, is_unsigned: bool) -> tuple[int, int]:
    assert isinstance(value, fmpq)
    # Python gives -1 and -2 one hash, so the numerator is doubled.
    return 2 * int(abs(value.p) if is_unsigned else value.p), int(value.q)


def _refined(labels: Sequence[Mapping[int, Hashable]], colours: list[int]) -> list[int]:
    """Colour refinement: each row takes in the colours of its neighbours, until none splits."""
    while True:
        following = [
            hash((own, *sorted(hash((label, colours[j])) for j, label in row.items())))
            for own, row in zip(colours, labels)
        ]
        if len(set(following)) <= len(set(colours)):
            return following
        colours = following


def _first_tie(colours: Sequence[int]) -> int | None:
    """A row of the least colour that several rows have."""
    shared = (first for first, second in pairwise(sorted(colours)) if first == second)
    colour = next(shared, None)
    return None if colour is None else colours.index(colour)


def _tree_signs(rows: Rows, order: Sequence[int]) -> dict[int, int]:
    """The D that makes the entries on a spanning forest positive."""
    flips: dict[int, int] = {}
    for start in order:
        pending = [] if start in flips else [start]
        flips.setdefault(start, 1)
        for i in pending:
            for j in (j for j in order if j in rows[i] and j not in flips):
                flips[j] = flips[i] * sign(rows[i][j])
                pending.append(j)
    return flips

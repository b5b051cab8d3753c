"""A proposer for band steps with parameters, after a repeated eigenvalue has lost a copy.

If an orthogonal Q commutes with A(m), then diag(Q, I) keeps every nested spectrum, and turns the
top m entries of the later columns. So the direction of column m need not be guessed: the later
column is found without regard to the band, and Q is then chosen to bring it back in.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

from exactinv._numbers.linear import sum_of_products as dot
from exactinv._parameters.proposers.squares import Vector, eigenspace, repeated_values
from exactinv._parameters.step import ParametricBlock
from exactinv._symbols.factoring import square_root
from exactinv._symbols.functions import RationalFunction, UnlikeRoots

Plane = tuple[Vector, Vector]  # orthogonal


def planes(block: ParametricBlock) -> Iterator[Plane]:
    """The planes in the eigenspaces of repeated eigenvalues that are rational functions."""
    for value, _ in repeated_values(block.polynomial):
        with suppress(UnlikeRoots):
            yield from combinations(eigenspace(block, value, block.order), 2)


def turned(plane: Plane, columns: Sequence[Vector], bandwidth: int) -> Iterator[list[Vector]]:
    """The whole columns, after each turn of the plane that leaves them all within the band."""
    with suppress(UnlikeRoots):
        first, second = plane
        sizes = dot(first, first), dot(second, second)
        area = square_root(sizes[0] * sizes[1])
        # Each entry becomes rest + along * cos + across * sin.
        entries: list[list[tuple[RationalFunction, RationalFunction, RationalFunction]]] = []
        for column in columns:
            p, q = (dot(vector, column[: len(first)]) for vector in plane)
            along = [x * p / sizes[0] + y * q / sizes[1] for x, y in zip(*plane)]
            across = [(y * p - x * q) / area for x, y in zip(*plane)]
            entries.append([(x - u, u, v) for x, u, v in zip(column, along, across)])
        outside = (x for own, c in zip(entries, columns) for x in own[: max(0, len(c) - bandwidth)])
        if (equation := next((x for x in outside if x[1] or x[2]), None)) is None:
            return
        for cos, sin in _angles(*equation):
            found = [
                [*(rest + u * cos + v * sin for rest, u, v in own), *column[len(own) :]]
                for own, column in zip(entries, columns)
            ]
            if not any(any(column[:-bandwidth]) for column in found):
                yield found


def _angles(
    rest: RationalFunction, u: RationalFunction, v: RationalFunction
) -> Iterator[tuple[RationalFunction, RationalFunction]]:
    """Where the line rest + u cos + v sin = 0 meets the unit circle."""
    size = u * u + v * v
    root = square_root(size - rest * rest)
    for side in [root, -root] if root else [root]:
        yield (v * side - rest * u) / size, (-u * side - rest * v) / size

"""Which rows of a partial matrix to negate, to give it allowed entries and the data's signs.

Each demand fixes the product of two entries of D, so the demands are edges of a signed graph.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import product

from exactinv._data.problem import StepData
from exactinv._numbers.algebraic import sign
from exactinv._numbers.linear import Vector
from exactinv._numbers.roots import signs_at
from exactinv._restricted.restriction import Restriction
from exactinv._steps import check
from exactinv._steps.signs import ending_rows
from exactinv._steps.step import Step

Demand = tuple[int, bool]  # a row, and whether exactly one of it and the new row is negated


class Flips:
    """The diagonals D that meet the demands so far, as a forest. It never changes."""

    def __init__(self, parents: Mapping[int, Demand] | None = None) -> None:
        self._parents = dict(parents or {})

    def root(self, row: int) -> Demand:
        """The first row that is tied to this one, and whether the two have opposite signs."""
        is_opposite = False
        while row in self._parents:
            row, flip = self._parents[row]
            is_opposite ^= flip
        return row, is_opposite

    def tied(self, row: int, demands: Iterable[Demand]) -> Flips | None:
        """The flips that also meet these demands on the row; None if none does."""
        flips = Flips(self._parents)
        for other, is_opposite in demands:
            (first, flip), (second, other_flip) = sorted([flips.root(row), flips.root(other)])
            if first != second:
                flips._parents[second] = first, flip ^ other_flip ^ is_opposite
            elif flip ^ other_flip != is_opposite:
                return None
        return flips

    def variants(self, row: int, others: Iterable[int]) -> Iterator[Flips]:
        """The flips with the row tied to all the others, in every way."""
        roots = sorted({self.root(other)[0] for other in others} - {self.root(row)[0]})
        for sides in product((False, True), repeat=len(roots)):
            if (flips := self.tied(row, zip(roots, sides))) is not None:
                yield flips

    def negated_rows(self) -> set[int]:
        """One choice of D. The first row of each tree stays as it is."""
        return {row for row in self._parents if self.root(row)[1]}


def demands_of(
    step: Step, given: StepData, column: Vector, restriction: Restriction
) -> list[Demand]:
    """What the entries of this column, and the step's signs or column sign, ask of D."""
    n = step.partial.order
    entries = [(row, x) for row, x in enumerate(column, n - len(column)) if x]
    demands = []
    for row, value in entries:
        if not (is_allowed := restriction.allows(value)) or not restriction.allows(-value):
            demands.append((row, not is_allowed))
    if given.column_sign and entries:
        row, value = entries[0]
        demands.append((row, sign(value) != given.column_sign))
    if given.signs:
        demands += _for_signs(step, column, given.signs)
    return demands


def _for_signs(step: Step, column: Vector, wanted: str) -> Iterator[Demand]:
    """Negating the new row, or that in which an eigenvector ends, changes the sign of a . v."""
    own, first = check.signs_of(step, column), step.partial.order - step.size
    signed = [k for k, side in enumerate(own) if side != check.IGNORED]
    rows = ending_rows(step.block, step.lost // step.spheres)
    for row, eigenvalues in rows.items():
        positions = signed
        if len(rows) > 1:
            values = signs_at(eigenvalues, [step.inner.values[k] for k in signed])
            positions = [k for k, value in zip(signed, values) if not value]
        yield from ((first + row, own[k] != wanted[k]) for k in positions)


def turned_directions(step: Step, direction: Vector, flips: Flips) -> Iterator[tuple[Flips, Step]]:
    """The step along D times the direction, for each way in which D can still differ on it."""
    n = step.partial.order
    rows = range(n - step.size, n)
    for variant in flips.variants(n, (row for row, x in zip(rows, direction) if x)):
        new = variant.root(n)[1]
        turned = (-x if variant.root(row)[1] != new else x for row, x in zip(rows, direction))
        yield (
            variant,
            Step(step.partial, StepData(step.spectrum, None, tuple(turned)), block=step.block),
        )

"""The one owner of A ~ D A D, where D is a diagonal of signs.

Negating row and column k changes no spectrum. It changes the sign of a . v at step n if k is the
new row, or else the row at which v ends. So a search follows one matrix of each class, and a
SignFreedom says which other members of the class it stands for.

The signs and column signs met so far tie rows together. A step with signs is solved once for each
way of negating the sets of tied rows that it can tell apart. A direction ties all the rows in which
it is not zero; after one, the results are also compared.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, product, zip_longest
from typing import NamedTuple

from exactinv._numbers.algebraic import ZERO, absolute, sign
from exactinv._numbers.balls import Imprecise
from exactinv._numbers.linear import Vector
from exactinv._steps import derived
from exactinv._steps.exactness import decide
from exactinv._steps.interlacing import known_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.recursion import ImplicitColumn
from exactinv._steps.signs import ending_rows
from exactinv._steps.step import Step

Labels = tuple[int, ...]


class Forest:
    """Disjoint sets of rows."""

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def root(self, row: int) -> int:
        path = []
        while row in self._parents:
            path.append(row)
            row = self._parents[row]
        self._parents.update(dict.fromkeys(path, row))
        return row

    def join(self, first: int, second: int) -> bool:
        """Whether the two were apart."""
        low, high = sorted((self.root(first), self.root(second)))
        if low != high:
            self._parents[high] = low
        return low != high


class _Merged(NamedTuple):
    """The ties that a row has joined, and the same for the rows before it."""

    labels: Labels
    before: _Merged | None


class SignFreedom(NamedTuple):
    """The rows of a branch that may still be negated, as two partitions.

    Rows count from the end, as -1, and so do the two lists.

    Negating one of the ``components`` leaves the matrix as it is. Negating one of the ``ties``
    gives a matrix that also has the signs, column signs and directions asked for so far. Each
    list labels the rows of the next step's block; a label is the last row of its set, from 0.
    """

    components: Labels = ()
    ties: Labels = ()
    merged: _Merged | None = None

    def after(
        self, partial: PartialMatrix, tied: Collection[int] = (), step: Step | None = None
    ) -> SignFreedom:
        """The freedom after the last column, whose row the data of its step tie to these rows."""
        rows, last, size = [*_met_rows(partial), *tied], partial.order - 1, partial.size
        ties = {self.ties[row] for row in (rows if step and self._ties_all(step) else tied)}
        components = {self.components[row] for row in rows}
        return SignFreedom(
            _relabelled(self.components, components, last, size),
            _relabelled(self.ties, ties, last, size),
            _Merged(tuple(ties), self.merged),
        )

    def _ties_all(self, step: Step) -> bool:
        """Whether the signs leave one column, and tie its row to just the components it meets."""
        return bool(step.signs) and self.ties == self.components and not step.dimension

    def tied_rows(self, step: Step) -> set[int]:
        """The rows that cannot be negated without changing the step's signs or direction."""
        rows = set[int]()
        if step.direction is not None and step.has_sphere:
            rows = {row for row, x in enumerate(step.direction, -step.size) if x}
            rows |= set(range(-step.support, 0) if step.step_data.column_sign else ())
        if step.signs and not self._ties_all(step):
            rows |= {row - step.size for row in signed_rows(step)}
        return rows

    def free(self, step: Step, tied: Collection[int]) -> list[int | None]:
        """The component of each row, or None if negating that could change the step's signs."""
        if self._ties_all(step):
            return [None] * step.size
        fixed = {self.components[row] for row in tied}
        return [None if label in fixed else label for label in self.components]

    def variants(self, tied: Collection[int], *, are_all: bool = False) -> Iterator[set[int]]:
        """Sets of rows, from 0, to negate: one for each way in which the tied rows can differ.

        The first is empty. Ways that differ by whole components give the same block, so unless
        ``are_all``, one of them is given.
        """
        groups: dict[int, set[int]] = {}
        for row in tied:
            groups.setdefault(self.components[row], set()).add(self.ties[row])
        first = 0 if are_all else 1
        labels = [label for group in groups.values() for label in sorted(group)[first:]]
        for choice in product((False, True), repeat=len(labels)):
            yield self._rows(set(compress(labels, choice)))

    def _rows(self, labels: set[int]) -> set[int]:
        rows, merged, row = set(), self.merged, self.ties[-1] if labels else 0
        while labels and merged is not None:
            if row in labels:
                rows.add(row)
                labels = labels - {row} | set(merged.labels)
            merged, row = merged.before, row - 1
        return rows


def _relabelled(labels: Labels, joined: Collection[int], row: int, size: int) -> Labels:
    following = (*[row if label in joined else label for label in labels], row)
    return following[len(following) - size :]


def _met_rows(partial: PartialMatrix) -> list[int]:
    """A row of each component that the last column meets; along a direction, that it may meet."""
    if partial.implicit is None:
        above = partial.above or ()
        return [*compress(range(-len(above), 0), above)]
    return [
        row - partial.parent.size
        for level, rows in zip(
            known_levels(partial.implicit.levels), derived.last_rows_of(partial.parent)
        )
        if level.is_lost
        for row in (rows if partial.implicit.direction else rows[-1:])
    ]


def signed_rows(step: Step) -> set[int]:
    """The rows of the block, from 0, at which the eigenvectors that have a sign end."""
    if step.is_exact:
        return set(ending_rows(step.block, step.lost // step.lost.gcd(step.block.repeated)))
    last_rows = zip(known_levels(step.levels), derived.last_rows_of(step.partial))
    return {rows[-1] for level, rows in last_rows if level.is_signed}


def is_representative(column: Vector, free: Sequence[int | None]) -> bool:
    """Whether the column's first entry in each free component is positive."""
    first: dict[int | None, int] = {None: 1}
    for row, value in enumerate(column, -len(column)):
        if free[row] not in first and (side := sign(value)):
            first[free[row]] = side
    return -1 not in first.values()


def negated(partial: PartialMatrix, rows: Collection[int]) -> PartialMatrix:
    """D A D, where D is -1 at these rows, counted from 0."""
    partials = partial.chain(partial.order - min(rows, default=partial.order))
    result = partials[0].parent if partials else partial
    for old in partials:
        row, size = old.order - 1, old.parent.size
        sides = [-1 if (i in rows) != (row in rows) else 1 for i in range(row - size, row)]
        column = _signed(old.column.above, sides) if old.implicit is None else _moved(old, sides)
        result = result.child(column, old.diagonal, old.spectrum)
    return result


def _signed(vector: Vector, sides: Sequence[int]) -> Vector:
    return [x * side for x, side in zip(vector, sides[len(sides) - len(vector) :])]


def _moved(partial: PartialMatrix, sides: Sequence[int]) -> ImplicitColumn:
    implicit = derived.implicit_of(partial)
    spaces = zip(
        implicit.signs, known_levels(implicit.levels), derived.last_rows_of(partial.parent)
    )
    signs = [
        s if x.is_sphere and implicit.direction else s * sides[rows[-1]] for s, x, rows in spaces
    ]
    direction = implicit.direction and tuple(_signed(implicit.direction, sides))
    return replace(implicit, signs=signs, direction=direction)


def are_equivalent(first: PartialMatrix, second: PartialMatrix) -> bool:
    """Whether two matrices with the same spectra differ by D A D.

    Raises Undecided if that needs entries that have no closed form.
    """
    # Node 2i stands for D_ii and node 2i + 1 for its negative.
    signs = Forest()
    for left, right in zip(first.chain(), second.chain()):
        if (ratios := _ratios(left, right)) is None:
            return False
        last = left.order - 1
        for height, is_opposite in ratios:
            for side in (0, 1):
                signs.join(2 * last + side, 2 * (last - height) + (side ^ is_opposite))
        if signs.root(2 * last) == signs.root(2 * last + 1):
            return False
    return True


def _ratios(left: PartialMatrix, right: PartialMatrix) -> Iterable[tuple[int, bool]] | None:
    """Rows, by their height above the diagonal, at which D must agree with the new row or not.

    None proves that no D turns one column into the other, given one for the blocks before them.
    """
    if left.above is not None and right.above is not None:
        pairs = list(zip_longest(left.above[::-1], right.above[::-1], fillvalue=ZERO))
        if any(x is not y and absolute(x) != absolute(y) for x, y in pairs):
            return None
        return [(height, sign(x) != sign(y)) for height, (x, y) in enumerate(pairs, 1) if x]
    implicit, other = derived.implicit_of(left), derived.implicit_of(right)
    if list(implicit.levels) != list(other.levels):
        return None
    if not any(level.is_sphere for level in implicit.levels):
        spaces = zip(derived.last_rows_of(left.parent), implicit.signs, other.signs)
        return [(left.parent.size - rows[-1], x != y) for rows, x, y in spaces if x]

    def refute() -> None:
        balls = zip(derived.enclose_column(left)[::-1], derived.enclose_column(right)[::-1])
        if all(abs(x).overlaps(abs(y)) for x, y in balls):
            raise Imprecise

    question = "whether two matrices that fit are equivalent"
    if left.above is None:
        exact = decide(left, refute, question)
        return _ratios(exact, right) if exact else None
    exact = decide(right, refute, question)
    return _ratios(left, exact) if exact else None

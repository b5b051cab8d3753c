"""The paper's recursion for the column and the eigenvectors, in any arithmetic.

A repeated eigenvalue keeps an orthonormal basis in echelon form: each vector ends, with a positive
entry, further down than the one before. So every vector is oriented without a test for zero.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import arb, arb_mat

from exactinv import formulas
from exactinv._data.fields import Direction
from exactinv._numbers import algebraic, radicals
from exactinv._numbers.algebraic import Number
from exactinv._numbers.balls import Imprecise
from exactinv._numbers.linear import sum_of_products
from exactinv._steps.interlacing import Level, known_levels

Matrix = Sequence[Sequence[Any]]


def _product(left: Matrix, right: Matrix) -> list[list[Any]]:
    columns = list(zip(*right))
    return [[sum_of_products(row, column) for column in columns] for row in left]


def _ball_product(left: Matrix, right: Matrix) -> list[list[arb]]:
    product: list[list[arb]] = (arb_mat(left) * arb_mat(right)).tolist()
    return product


def _ball_sqrt(value: arb) -> arb:
    if not value > 0:
        raise Imprecise
    return value.sqrt()


class Arithmetic(NamedTuple):
    number: Callable[[Any], Any]
    sqrt: Callable[[Any], Any]
    product: Callable[[Matrix, Matrix], list[list[Any]]] = _product


BALLS = Arithmetic(algebraic.ball, _ball_sqrt, _ball_product)
EXACT = Arithmetic(lambda value: value, radicals.sqrt)


class Eigenspace(NamedTuple):
    value: Any
    basis: list[list[Any]]


Eigenbasis = list[Eigenspace]


@dataclass(frozen=True)
class ImplicitColumn:
    """A column that is known by the signs which pick it among those with the right spectrum.

    ``signs`` has one item per distinct eigenvalue of the known block. On a sphere it multiplies
    the projection of ``direction``, or by default the last vector of the basis. ``pivots`` gives
    there the first basis vector that is not orthogonal to the direction.
    """

    levels: Sequence[Level]
    signs: Sequence[int]
    direction: Direction | None = None
    pivots: Sequence[int] | None = None

    @property
    def text(self) -> str:
        """The signs as a data file has them: one for each copy of an eigenvalue."""
        sides = zip(self.signs, known_levels(self.levels))
        return "".join(("-" if side < 0 and x.is_signed else "+") * x.before for side, x in sides)

    def is_like(self, other: ImplicitColumn) -> bool:
        """Whether both are proved to give one column, from the same block to the same spectrum."""
        has_spheres = any(level.is_sphere for level in self.levels)
        same_direction = not has_spheres or self.direction == other.direction
        return same_direction and list(self.signs) == list(other.signs)

    def pivot(self, position: int, level: Level) -> int:
        return level.before - 1 if self.pivots is None else self.pivots[position]


def next_last_rows(last_rows: Sequence[Sequence[int]], implicit: ImplicitColumn) -> list[list[int]]:
    """The rows at which the basis vectors of each eigenspace end, after this column."""
    order = sum(map(len, last_rows))
    following, position = [], 0
    for level in implicit.levels:
        rows = list(last_rows[position]) if level.before else []
        if level.is_lost:
            del rows[implicit.pivot(position, level)]
        if level.before:
            position += 1
        if level.after:
            following.append([*rows, order] if level.is_gained else rows)
    return following


class Telescope:
    """One step of the recursion: from an eigenbasis to the next, given its eigenvalues."""

    def __init__(
        self,
        eigenbasis: Eigenbasis,
        implicit: ImplicitColumn,
        values: Sequence[Any],
        using: Arithmetic,
    ) -> None:
        self.using, self.implicit, self.eigenbasis = using, implicit, eigenbasis
        self.values = [using.number(value) for value in values]
        known = known_levels(implicit.levels)
        self.lost = [k for k, level in enumerate(known) if level.is_lost]
        later = [level for level in implicit.levels if level.after]
        # Cancelling the shared eigenvalues leaves a regular step.
        self.inner = [eigenbasis[k].value for k in self.lost]
        self.outer = [x for x, level in zip(self.values, later) if level.is_gained]
        self.xi = [using.sqrt(x) for x in formulas.xi_squared(self.inner, self.outer)]
        self.signed_xi = [x * implicit.signs[k] for x, k in zip(self.xi, self.lost)]
        splits = [self._split(eigenbasis[k].basis, implicit.pivot(k, known[k])) for k in self.lost]
        self.axes = [axis for axis, _ in splits]
        self.remaining = {k: rest for k, (_, rest) in zip(self.lost, splits)}
        self.order = sum(level.before for level in known)

    def _split(self, basis: list[list[Any]], pivot: int) -> tuple[list[Any], list[list[Any]]]:
        """The unit vector along the column's part, and an echelon basis of its complement."""
        if pivot == len(basis) - 1 and (self.implicit.direction is None or len(basis) == 1):
            return basis[-1], basis[:-1]
        assert self.implicit.direction is not None
        direction = [self.using.number(x) for x in self.implicit.direction]
        rest = basis[:pivot]
        weight = sum_of_products(basis[pivot], direction)
        partial, norm = [weight * x for x in basis[pivot]], weight * weight
        for vector in basis[pivot + 1 :]:
            weight = sum_of_products(vector, direction)
            scale = 1 / self.using.sqrt(norm * (norm + weight * weight))
            rest.append([(norm * x - weight * p) * scale for x, p in zip(vector, partial)])
            partial = [p + weight * x for x, p in zip(vector, partial)]
            norm += weight * weight
        scale = 1 / self.using.sqrt(norm)
        return [p * scale for p in partial], rest

    def _along_axes(self, rows: Matrix) -> list[list[Any]]:
        if not self.axes:
            return [[self.using.number(algebraic.ZERO)] * self.order for _ in rows]
        return self.using.product(rows, self.axes)

    def column(self) -> list[Any]:
        return self._along_axes([self.signed_xi])[0]

    def next_eigenbasis(self) -> Eigenbasis:
        squares = formulas.last_entry_squared(self.inner, self.outer)
        one: Number = algebraic.ZERO + 1
        last = [self.using.sqrt(x) for x in squares] if self.inner else [self.using.number(one)]
        rows = formulas.eigenvector_coefficients(self.inner, self.outer, self.signed_xi, last)
        gained = zip(self._along_axes([row[:-1] for row in rows]), last)
        zero = self.using.number(algebraic.ZERO)
        eigenbasis, values, position = [], iter(self.values), 0
        for level in self.implicit.levels:
            basis = []
            if level.before:
                kept = self.remaining.get(position, self.eigenbasis[position].basis)
                basis = [[*vector, zero] for vector in kept]
                position += 1
            if level.is_gained:
                vector, entry = next(gained)
                basis.append([*vector, entry])
            if basis:
                eigenbasis.append(Eigenspace(next(values), basis))
        return eigenbasis

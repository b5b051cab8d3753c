"""All columns with restricted entries that give a step its spectrum.

The part of a rational column for each simple irreducible factor is known up to sign, from a square
root modulo that factor. What is left lies in the repeated eigenspaces, and has a known length: its
points are listed as those of a lattice are, after Fincke and Pohst. So the list is complete.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import product

from flint import fmpq

from exactinv._base.errors import Undecided
from exactinv._numbers.algebraic import ZERO, Number, dot, rational_sqrt, sign
from exactinv._numbers.linear import Vector, null_space, unit_vector
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import factors
from exactinv._restricted.restriction import Restriction
from exactinv._steps import check
from exactinv._steps.columns import columns
from exactinv._steps.equivalence import is_representative
from exactinv._steps.proposers.dense import Free
from exactinv._steps.proposers.rational import rational_part
from exactinv._steps.recursion import ImplicitColumn
from exactinv._steps.signs import ending_rows
from exactinv._steps.step import Step

Pay = Callable[[int], None]  # for so many values tried
_MAX_PARTS = 12  # beyond these, trying the entries of a finite set is quicker than all their signs


def restricted_columns(
    step: Step, free: Free, restriction: Restriction, pay: Pay
) -> Iterator[Vector]:
    """The columns, each with all entries of the band, up to the signs of the ``free`` components.

    The step is exact, and has no signs. If it has a direction, columns off it may be left out.
    """
    for candidate in _candidates(step, restriction, pay):
        column = step.block.padded(candidate)
        inside = column[step.size - step.support :]
        if all(map(restriction.is_tried, inside)) and is_representative(inside, free):
            pay(20)
            if check.has_spectrum(step, column):
                yield inside


def _candidates(step: Step, restriction: Restriction, pay: Pay) -> Iterable[Vector]:
    if not step.right_side:
        return [[]]
    length = step.right_side[step.size - 1]  # |a|^2
    if sign(length) <= 0 or step.support == 0:
        return []
    if not restriction.is_rational or not step.block.is_rational:
        return _by_entries(step, length, restriction, pay)
    if step.right_side.rational is None:
        return []
    if not step.is_dense or step.direction is not None:
        with suppress(Undecided):
            found = columns(step, rational=True)
            if not found.dimension and found.why_incomplete is None:
                return [x for x in found.first if not isinstance(x, ImplicitColumn)]
    return _by_parts(step, length, restriction, pay)


def _by_entries(step: Step, length: Number, restriction: Restriction, pay: Pay) -> Iterator[Vector]:
    """The allowed vectors of this length, orthogonal to each eigenvalue that loses no copy."""
    ball = _Ellipsoid(_kernel(step, step.lost, step.support), step.support, restriction, pay)
    return ball.points([ZERO] * step.support, length)


def _by_parts(step: Step, length: Number, restriction: Restriction, pay: Pay) -> Iterator[Vector]:
    block, parts = step.block, []
    if step.right_side % block.repeated:
        return
    simple = [factor for factor, _ in factors(step.lost // step.spheres)]
    if len(simple) > _MAX_PARTS and restriction.values is not None:
        yield from _by_entries(step, length, restriction, pay)
        return
    for factor in simple:
        along = unit_vector(block.order - max(ending_rows(block, factor)), 0)
        if (part := rational_part(block, step.right_side, factor, along)) is None:
            return
        parts.append(part)
    left = length - sum((dot(part, part) for part in parts), ZERO)
    sphere = _Ellipsoid(_kernel(step, step.spheres, step.size), step.support, restriction, pay)
    for signs in product((fmpq(1), fmpq(-1)), repeat=len(parts)):
        pay(step.size)
        start = [dot(signs, entries) for entries in zip(*parts)] or [ZERO] * step.size
        yield from sphere.points(start, left)


def _kernel(step: Step, polynomial: Polynomial, size: int) -> list[list[Number]]:
    """The vectors in the last ``size`` rows that the polynomial of the block sends to zero.

    Each ends with a 1, in a row where the others are zero.
    """
    if polynomial.degree == 0:
        return []
    units = [unit_vector(size, k) for k in range(size)]
    if polynomial.degree == step.size:
        return [list(unit) for unit in units]
    return null_space(list(zip(*(step.block.apply(polynomial, x) for x in units))), size)


class _Ellipsoid:
    """The allowed vectors start + w, where w is spanned by the basis and has a given length.

    Only the last ``support`` entries may be other than zero.
    """

    def __init__(
        self, basis: list[list[Number]], support: int, restriction: Restriction, pay: Pay
    ) -> None:
        self.basis, self.support, self.restriction, self.pay = basis, support, restriction, pay
        self.pivots = [max(i for i, x in enumerate(vector) if x) for vector in basis]
        # After Gram and Schmidt, |w|^2 is a sum of squares, in which the first c_k come last.
        self.weights: list[Number] = []
        self.shares: list[list[Number]] = []
        orthogonal: list[Vector] = []
        for vector in basis:
            self.shares.append([dot(vector, x) / w for x, w in zip(orthogonal, self.weights)])
            rest: Vector = vector
            for other, share in zip(orthogonal, self.shares[-1]):
                rest = [x - share * y for x, y in zip(rest, other)] if share else rest
            orthogonal.append(rest)
            self.weights.append(dot(rest, rest))

    def points(self, start: Vector, length: Number) -> Iterator[Vector]:
        size, count = len(start), len(self.basis)
        # The rows whose entries are final once the coefficients from each k on are chosen.
        final: list[list[int]] = [[] for _ in range(count + 1)]
        for row in range(size):
            final[next((k for k, x in enumerate(self.basis) if x[row]), count)].append(row)

        def is_allowed(vector: Vector, k: int) -> bool:
            first = size - self.support
            return all(
                self.restriction.is_tried(vector[row]) if row >= first else not vector[row]
                for row in final[k]
            )

        def chosen(k: int, vector: Vector, shifts: Vector, left: Number) -> Iterator[Vector]:
            if k == 0:
                if not left:
                    yield vector
                return
            k -= 1
            row, weight = self.pivots[k], self.weights[k]
            centre = start[row] - shifts[k]
            for value in self._values(row < size - self.support, centre, left / weight, k == 0):
                self.pay(1)
                if sign(rest := left - weight * (value - centre) ** 2) < 0:
                    continue
                c = value - start[row]
                moved = [x + c * y for x, y in zip(vector, self.basis[k])] if c else vector
                if is_allowed(moved, k):
                    lower = [x + c * y for x, y in zip(shifts, self.shares[k])] if c else shifts
                    yield from chosen(k, moved, lower, rest)

        if sign(length) >= 0 and is_allowed(start, count):
            yield from chosen(count, start, [ZERO] * count, length)

    def _values(
        self, is_outside: bool, centre: Number, square: Number, is_last: bool
    ) -> Iterable[Number]:
        """The values for one entry. The last one must use up the length, which leaves two."""
        if is_outside:
            return [ZERO]
        if is_last and isinstance(square, fmpq) and isinstance(centre, fmpq):
            root = rational_sqrt(square)
            if self.restriction.is_rational:
                return [] if root is None else [centre + root, centre - root] if root else [centre]
        return self.restriction.tried_near(centre, square)

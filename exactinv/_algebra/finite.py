"""The real zeros of an ideal that has finitely many complex ones.

A zero stays in its univariate representation, where signs and digits are cheap. Its coordinates
become numbers only on demand.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial

from flint import arb, fmpq, fmpq_mpoly

from exactinv._algebra.ideals import Ideal
from exactinv._algebra.quotient import Quotient
from exactinv._algebra.ring import Ring
from exactinv._algebra.towers import Tower
from exactinv._algebra.univariate import Orbit, Representation, position_among
from exactinv._cached import cached_property
from exactinv._numbers.algebraic import Algebraic, Number
from exactinv._numbers.balls import Imprecise, ball_sign, refined
from exactinv._numbers.terms import power_of

Values = Mapping[str, Number]


class Point:
    """One real zero. Its methods take any polynomial in the ring's unknowns and constants."""

    def __init__(self, orbit: Orbit, index: int, tower: Tower) -> None:
        self._orbit, self._index, self._tower = orbit, index, tower
        self.degree = orbit.degree  # of the field that all its coordinates generate

    def enclose(self, polynomial: fmpq_mpoly) -> arb:
        """A ball around the value, at the working precision. It may be infinite."""
        return self._orbit.enclose(polynomial, self._index)

    def sign(self, polynomial: fmpq_mpoly) -> int:
        """The proved sign of the value. The modulus is irreducible, so zero shows exactly."""

        def attempt() -> int:
            if (known := ball_sign(self.enclose(polynomial))) is None:
                raise Imprecise
            return known

        return refined(attempt)

    def rational(self, polynomial: fmpq_mpoly) -> fmpq | None:
        """The value as a fraction; None proves that it is irrational."""
        top, bottom = self._orbit.numerator(polynomial), self._orbit.denominator
        ratio = top[bottom.degree()] / bottom.leading_coefficient()
        return ratio if top == bottom * ratio else None

    def number(self, polynomial: fmpq_mpoly) -> Number:
        """The value as a root of its own minimal polynomial: short, but dear to compute with."""
        if (rational := self.rational(polynomial)) is not None:
            return rational
        candidates = self._orbit.representation.real_values(polynomial)
        return candidates[position_among(partial(self.enclose, polynomial), candidates)]

    @cached_property
    def values(self) -> Values:
        """The coordinates, each written over the earlier ones, so that arithmetic stays small."""
        return self._tower.values(self._index)


def finite_points(ring: Ring, ideal: Ideal) -> Iterator[Point]:
    """All real zeros at which the constants have their own values, each exactly once."""
    for orbit in Representation(Quotient(ring, ideal)).orbits():
        tower = Tower(orbit)
        for index in range(orbit.real_count):
            if _has_true_constants(ring, point := Point(orbit, index, tower)):
                yield point


def _has_true_constants(ring: Ring, point: Point) -> bool:
    """Whether each constant is the right root of its equation, given that the earlier ones are."""
    for atom in ring.atoms:
        constant = ring.variable(ring.name_of(atom))
        if isinstance(atom, int):
            if point.sign(constant) < 0:
                return False
        else:
            relation = atom.relation
            roots = [Algebraic(power_of(relation.root(k), 1)) for k in range(len(relation.roots))]
            if position_among(partial(point.enclose, constant), roots) != atom.index:
                return False
    return True

"""The real zeros of an ideal that has finitely many complex ones.

A zero stays in its univariate representation, where signs and digits are cheap. Its coordinates
become numbers only on demand.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from flint import arb, fmpq, fmpq_mpoly

from exactinv._algebra.dependence import annihilator
from exactinv._algebra.ideals import Ideal
from exactinv._algebra.metering import pay
from exactinv._algebra.quotient import Quotient
from exactinv._algebra.ring import Ring
from exactinv._algebra.towers import Tower
from exactinv._algebra.univariate import Orbit, Representation, position_among
from exactinv._base.cached import cached_property
from exactinv._numbers.algebraic import ZERO, Algebraic, Number
from exactinv._numbers.balls import Imprecise, ball_sign, refined
from exactinv._numbers.roots import factors, real_roots
from exactinv._numbers.terms import power_of

Values = Mapping[str, Number]
_FEW_VALUES = 16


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
    names = ring.unknowns[::-1]
    for part, degrees in _separated(ring, ideal, names, {}):
        # Coordinates of low degree come first, so that the others are short sums over them.
        order = sorted(names, key=lambda name: degrees.get(name, math.inf))
        for orbit in Representation(Quotient(ring, part)).orbits():
            tower = Tower(orbit, order)
            for index in range(orbit.real_count):
                if _has_true_constants(ring, point := Point(orbit, index, tower)):
                    yield point


def _separated(
    ring: Ring, ideal: Ideal, names: Sequence[str], degrees: dict[str, int]
) -> Iterator[tuple[Ideal, dict[str, int]]]:
    """Disjoint parts that hold all real zeros, each with the degrees of its simple coordinates.

    Symmetric problems have many zeros with few different coordinates, most of them not real. A
    representation of all at once would cost the cube of their number.
    """
    degrees = dict(degrees)
    for k, name in enumerate(names):
        variable = ring.variable(name)
        if ideal.reduce(variable).is_constant():
            degrees[name] = 1
            continue
        if (polynomial := annihilator(ideal, variable, _FEW_VALUES)) is None:
            continue
        pay(10 * polynomial.degree**2)
        real = [factor for factor, _ in factors(polynomial) if real_roots(factor)]
        if real != [polynomial]:
            for factor in real:
                equation = ring.number(ZERO)
                for c in reversed(factor.coefficients()):
                    equation = ideal.reduce(equation * variable + ring.number(c))
                part = ideal.with_basis([equation])
                yield from _separated(ring, part, names[k + 1 :], degrees | {name: factor.degree})
            return
        degrees[name] = polynomial.degree
    yield ideal, degrees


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

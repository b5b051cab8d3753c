"""The real zeros of an ideal within a domain: their dimension, and points on them.

Take as many *free* unknowns u as the ideal leaves independent; that is its complex dimension. The
real zeros have it too if one of them is a smooth point of it. Failing that, the zeros over the
regions between the *walls* are looked at. If there are none, all lie on walls, which are added to
the equations.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, count, islice, product
from typing import NamedTuple

from flint import arb_mat, fmpq, fmpq_mpoly

from exactinv._algebra.finite import Point, finite_points
from exactinv._algebra.ideals import Ideal
from exactinv._algebra.ring import Ring, enclosed
from exactinv._algebra.walls import regions, walls
from exactinv._numbers.balls import may_vanish, working_precision
from exactinv._numbers.terms import spend

# Values at which an ideal is seldom singular.
_PLAIN = [fmpq(*pair) for pair in [(1, 3), (2, 3), (4, 3), (1, 5), (-3, 5), (7, 3), (6, 7)]]


class Domain(NamedTuple):
    """Where zeros are wanted: the ``signs`` (-1, 0, 1) that some of the unknowns may have.

    ``is_bounded`` is the caller's promise that the real zeros are bounded.
    """

    signs: Mapping[str, Collection[int]]
    is_bounded: bool

    def holds(self, ring: Ring, point: Point) -> bool:
        """Whether the point lies in the domain."""
        return all(point.sign(ring.variable(v)) in signs for v, signs in self.signs.items())

    def surrounds(self, ring: Ring, ideal: Ideal, point: Point) -> bool:
        """True proves that the point, and all zeros of the ideal near it, lie in the domain."""
        zeros = (v for v in map(ring.variable, self.signs) if not point.sign(v))
        return self.holds(ring, point) and all(ideal.reduce(v).is_zero() for v in zeros)


BOUNDED = Domain({}, is_bounded=True)


class Locus(NamedTuple):
    """The real zeros in a domain.

    With ``dimension`` 0, ``points`` holds all of them, perhaps none, and perhaps some twice.
    Otherwise it holds one point of the ``sheets``.
    """

    dimension: int
    points: list[Point]
    sheets: Sheets | None = None


def real_locus(ring: Ring, ideal: Ideal, domain: Domain = BOUNDED) -> Locus:
    """The real zeros in the domain, with their proved dimension. Only its size can stop it."""
    return plain_locus(ring, ideal, domain) or walled_locus(ring, ideal, domain)


def plain_locus(
    ring: Ring, ideal: Ideal, domain: Domain, guesses: Iterable[Mapping[str, fmpq]] = ()
) -> Locus | None:
    """The locus, if the complex zeros are finitely many or a smooth real one is found.

    ``guesses`` give values to all unknowns, near which to look first.
    """
    if not (free := free_unknowns(ring, ideal)):
        return Locus(0, [z for z in finite_points(ring, ideal) if domain.holds(ring, z)])
    sheets = Sheets(ring, ideal, free)
    tuples = chain(([guess[v] for v in free] for guess in guesses), plain_fractions(len(free)))
    point = next(sheets.smooth_points(tuples, domain), None)
    return None if point is None else Locus(len(free), [point], sheets)


def regular_locus(
    ring: Ring, equations: Sequence[fmpq_mpoly], domain: Domain, fixed: Mapping[str, fmpq]
) -> Locus | None:
    """A family of zeros through these values, which needs no basis of all the equations.

    As many unknowns must be left as there are equations. Where the Jacobian in them is invertible,
    the zeros are a graph over the ``fixed`` ones. Other families may have a higher dimension.
    """
    assert len(fixed) + len(equations) == len(ring.unknowns)
    sheets = Sheets(ring, constants_ideal(ring), list(fixed), equations)
    for point in sheets.over([list(fixed.values())]):
        if domain.surrounds(ring, sheets.ideal, point) and sheets.has_full_rank(point):
            return Locus(len(fixed), [point], sheets)
    return None


def constants_ideal(ring: Ring) -> Ideal:
    """The ideal of the equations of the ring's constants."""
    return Ideal.zero(ring.context.names()).with_basis(ring.relations())


def walled_locus(ring: Ring, ideal: Ideal, domain: Domain) -> Locus:
    """The locus of an ideal with free unknowns, from the regions between its walls."""
    sheets = Sheets(ring, ideal, free := free_unknowns(ring, ideal))
    boundaries = walls(ring, ideal, free, domain.signs)
    for point in sheets.over(regions(boundaries, free, is_bounded=domain.is_bounded)):
        if domain.holds(ring, point):
            return Locus(len(free), [point], sheets)
    parts = (part for wall in boundaries for part in ideal.components([wall]))
    loci = [real_locus(ring, part, domain) for part in parts]
    largest = max(loci, key=lambda locus: locus.dimension, default=Locus(0, []))
    return largest if largest.dimension else Locus(0, [z for locus in loci for z in locus.points])


def free_unknowns(ring: Ring, ideal: Ideal) -> list[str]:
    """A largest set of unknowns of which no leading monomial is made: the complex dimension."""
    names = ideal.context.names()
    supports = [{name for name, power in zip(names, lead) if power} for lead in ideal.leads]
    supports = [support for support in supports if support.issubset(ring.unknowns)]

    def largest(chosen: list[str], others: list[str]) -> list[str]:
        spend(len(supports) * len(others) // 4)
        others = [v for v in others if not any(s <= {v, *chosen} for s in supports)]
        best = chosen
        for k, name in enumerate(others):
            if len(chosen) + len(others) - k > len(best):
                best = max(best, largest([name, *chosen], others[k + 1 :]), key=len)
        return best

    return largest([], list(reversed(ring.unknowns)))


class Sheets(NamedTuple):
    """The zeros of an ideal, and of any further ``equations``, over values of the free unknowns."""

    ring: Ring
    ideal: Ideal
    free: list[str]
    equations: Sequence[fmpq_mpoly] = ()

    def over(self, tuples: Iterable[Sequence[fmpq]]) -> Iterator[Point]:
        """The real zeros over each tuple of values, apart from any that it leaves moving."""
        ring = self.ring
        for values in tuples:
            planes = [ring.variable(name) - value for name, value in zip(self.free, values)]
            for part in self.ideal.components([*planes, *self.equations]):
                if not free_unknowns(ring, part):
                    yield from finite_points(ring, part)

    def smooth_points(
        self, tuples: Iterable[Sequence[fmpq]], domain: Domain = BOUNDED
    ) -> Iterator[Point]:
        """Zeros around which those in the domain are proved to be a graph over the free unknowns.

        There the equations have full rank in the other unknowns, so the zeros lie in such a graph.
        They fill it if each free unknown in turn, on being fixed, lowers every dimension by one.
        """
        for values in tuples:
            is_transverse = False
            inside = (z for z in self.over([values]) if domain.surrounds(self.ring, self.ideal, z))
            for point in filter(self.has_full_rank, inside):
                if not (is_transverse := is_transverse or self._is_transverse(values)):
                    break
                yield point

    def samples(self, tries: int) -> Iterator[Point]:
        """Smooth points over the simplest fractions."""
        return self.smooth_points(islice(small_fractions(len(self.free)), tries))

    def _is_transverse(self, values: Sequence[fmpq]) -> bool:
        """Whether fixing each free unknown in turn lowers every component's dimension by one."""
        ideal = self.ideal
        for name, value in zip(self.free, values):
            if not ideal.has_no_part_in(name, value):
                return False
            ideal = ideal.with_basis([self.ring.variable(name) - value])
        return True

    def has_full_rank(self, point: Point) -> bool:
        """True proves that the Jacobian in the other variables has full rank at the point."""
        names = [*self.ring.unknowns, *self.ring.constants]
        if not (bound := [name for name in names if name not in self.free]):
            return True
        equations = [*self.ideal.basis, *self.equations]
        spend(10 * len(bound) * sum(map(len, equations)))
        with working_precision(256 + 16 * point.degree):
            balls = {name: point.enclose(self.ring.variable(name)) for name in names}
            rows = [[enclosed(f.derivative(v), balls) for v in bound] for f in equations]
            return not may_vanish((arb_mat(rows).transpose() * arb_mat(rows)).det())


def plain_fractions(size: int) -> Iterator[list[fmpq]]:
    """A few tuples of fractions at which an ideal is seldom singular."""
    for k in range(len(_PLAIN)):
        yield [_PLAIN[(k + 3 * j) % len(_PLAIN)] for j in range(size)]


def small_fractions(size: int) -> Iterator[tuple[fmpq, ...]]:
    """All tuples of fractions, those with short common denominators and numerators first."""
    for weight in count(1):
        for denominator in range(1, math.isqrt(weight) + 1):
            height = weight - denominator**2
            sides = sorted(range(height, -height - 1, -1), key=abs)
            for tops in product(sides, repeat=size):
                if max(map(abs, tops)) == height and math.gcd(denominator, *tops) == 1:
                    yield tuple(fmpq(top, denominator) for top in tops)

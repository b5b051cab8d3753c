"""The real zeros of an ideal, where they are bounded: their dimension, and points on them.

Take as many *free* unknowns u as the ideal leaves independent; that is its complex dimension. The
real zeros have it too if one of them is a smooth point of it. Failing that, the zeros over the
regions between the *walls* are looked at. If there are none, all lie on walls, which are added to
the equations.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice, product
from typing import NamedTuple

from flint import arb_mat, fmpq

from exactinv._algebra.finite import Values, finite_points
from exactinv._algebra.ideals import Ideal
from exactinv._algebra.ring import Ring, enclosed
from exactinv._algebra.walls import regions, walls
from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import may_vanish, working_precision
from exactinv._numbers.terms import spend

# Values at which an ideal is seldom singular.
_PLAIN = [fmpq(*pair) for pair in [(1, 3), (2, 3), (4, 3), (1, 5), (-3, 5), (7, 3), (6, 7)]]


class Locus(NamedTuple):
    """With ``dimension`` 0, all ``points``, perhaps none. Otherwise one point of the ``sheets``."""

    dimension: int
    points: list[Values]
    sheets: Sheets | None = None


def real_locus(ring: Ring, ideal: Ideal) -> Locus:
    """The dimension is proved to be that of the real zeros. Only the allowance can stop this."""
    if not (free := free_unknowns(ring, ideal)):
        return Locus(0, list(finite_points(ring, ideal)))
    sheets = Sheets(ring, ideal, free)
    if point := next(sheets.smooth_points(plain_fractions(len(free))), None):
        return Locus(len(free), [point], sheets)
    boundaries = walls(ring, ideal, free)
    if point := next(sheets.over(regions(boundaries, free)), None):
        return Locus(len(free), [point], sheets)
    loci = [real_locus(ring, part) for wall in boundaries for part in ideal.components([wall])]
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
    """The zeros of an ideal, over values of its free unknowns."""

    ring: Ring
    ideal: Ideal
    free: list[str]

    def over(self, tuples: Iterable[Sequence[fmpq]]) -> Iterator[Values]:
        """The real zeros, apart from any that these values leave moving."""
        ring = self.ring
        for values in tuples:
            planes = [ring.variable(name) - value for name, value in zip(self.free, values)]
            for part in self.ideal.components(planes):
                if not free_unknowns(ring, part):
                    yield from finite_points(ring, part)

    def smooth_points(self, tuples: Iterable[Sequence[fmpq]]) -> Iterator[Values]:
        """Some around which the real zeros are proved to be a graph over the free unknowns.

        There the equations have full rank in the other unknowns, so the zeros lie in such a graph.
        They fill it if each free unknown in turn, on being fixed, lowers every dimension by one.
        """
        for values in tuples:
            is_transverse = False
            for point in filter(self._has_full_rank, self.over([values])):
                if not (is_transverse := is_transverse or self._is_transverse(values)):
                    break
                yield point

    def samples(self, tries: int) -> Iterator[Values]:
        """Smooth points over the simplest fractions."""
        return self.smooth_points(islice(small_fractions(len(self.free)), tries))

    def _is_transverse(self, values: Sequence[fmpq]) -> bool:
        ideal = self.ideal
        for name, value in zip(self.free, values):
            if not ideal.has_no_part_in(name, value):
                return False
            ideal = ideal.with_basis([self.ring.variable(name) - value])
        return True

    def _has_full_rank(self, point: Values) -> bool:
        bound = [name for name in point if name not in self.free]
        spend(10 * len(bound) * sum(map(len, self.ideal.basis)))
        with working_precision(256):
            balls = {name: ball(value) for name, value in point.items()}
            rows = [[enclosed(f.derivative(v), balls) for v in bound] for f in self.ideal.basis]
            return not may_vanish((arb_mat(rows).transpose() * arb_mat(rows)).det())


def plain_fractions(size: int) -> Iterator[list[fmpq]]:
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

"""The real zeros of an ideal, where they are bounded: their dimension, and points on them.

Take as many *free* unknowns u as the ideal leaves independent. Outside the zeros of some
polynomials in u, the *walls*, the real solutions are sheets over the space of u that neither end
nor meet. So one rational u in each region between the walls shows whether there is a sheet. If
there is none, every real solution lies on a wall, which is added to the equations.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations, count, islice, pairwise, product
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from exactinv._algebra.ideals import Ideal, TooWide, charge
from exactinv._algebra.ring import Ring, coefficients, evaluated, variables_of
from exactinv._numbers.algebraic import Number, ball
from exactinv._numbers.balls import midpoint, precisions, working_precision
from exactinv._numbers.lattice import simplified
from exactinv._numbers.polynomial import UNIT, Polynomial
from exactinv._numbers.roots import rationalised, real_roots
from exactinv._numbers.terms import spend

Values = dict[str, Number]
_MAX_ELIMINATION = 400  # the product of the degrees in a resultant


class Locus(NamedTuple):
    """With ``dimension`` 0, all ``points``, perhaps none. Otherwise one point of the ``sheets``."""

    dimension: int
    points: list[Values]
    sheets: Sheets | None = None


def real_locus(ring: Ring, ideal: Ideal) -> Locus:
    """The dimension is proved to be that of the real zeros. Only the allowance can stop this."""
    sheets = Sheets(ring, ideal)
    if not sheets.free:
        return Locus(0, list(sheets.over({})))
    if found := list(islice(sheets.samples(1), 1)):
        return Locus(len(sheets.free), found, sheets)
    loci = [real_locus(ring, part) for wall in sheets.walls for part in ideal.components([wall])]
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


class Sheets:
    """The zeros of an ideal as functions of its free unknowns."""

    def __init__(self, ring: Ring, ideal: Ideal) -> None:
        self.ring, self.ideal, self.free = ring, ideal, free_unknowns(ring, ideal)
        names = ideal.context.names()
        linear = [names[lead.index(1)] for lead in ideal.leads if sum(lead) == 1]
        bound = [name for name in ring.unknowns if name not in self.free]
        self.bound = [*sorted(bound, key=lambda name: name not in linear), *ring.constants]
        self.basis = ideal.lexicographic([*self.bound, *self.free]).basis
        self.by_variable: dict[str, list[fmpq_mpoly]] = {name: [] for name in self.bound}
        for polynomial in self.basis:
            self.by_variable[variables_of(polynomial)[0]].append(polynomial)
        self.walls = _irreducible(self._boundaries()) if self.free else []

    def _boundaries(self) -> Iterator[fmpq_mpoly]:
        """Away from these the basis stays one for each u, and no two values of an unknown meet."""
        single = set()  # unknowns that are rational functions of the later ones
        for polynomial in self.basis:
            powers = list(polynomial.monomial(0)[: len(self.bound)])
            if sum(powers) == 1:
                single.add(self.bound[powers.index(1)])
            yield polynomial // polynomial.context().term(1, powers + [0] * len(self.free))
        for name in self.bound:
            if name not in single and name not in self.ring.constants:
                yield from _projected(_irreducible([self._eliminant(name)]), name)

    def _eliminant(self, name: str) -> fmpq_mpoly:
        """A polynomial of the ideal in this unknown and the free ones alone."""

        def among(basis: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
            return [f for f in basis if set(variables_of(f)) <= {name, *self.free}]

        order = [*(other for other in self.bound if other != name), name, *self.free]
        found = among(self.basis) or among(self.ideal.lexicographic(order).basis)
        return found[0].project_to_context(self.basis[0].context())

    @property
    def moving(self) -> set[str]:
        """The unknowns that are not seen to take only finitely many values."""
        moving = set(self.free)
        for name in reversed(self.bound):
            if all(moving.intersection(variables_of(f)) for f in self.by_variable[name]):
                moving.add(name)
        return moving - set(self.ring.constants)

    def over(self, values: Values) -> Iterator[Values]:
        """The real zeros with these values, which the free unknowns and the last others have.

        Of the polynomials in one more unknown, the first that keeps its degree has just the values
        that extend a zero (the theorem of Gianni and Kalkbrener).
        """
        name = next((name for name in reversed(self.bound) if name not in values), None)
        if name is None:
            yield values
            return
        spend(20)
        for polynomial in self.by_variable[name]:
            *lower, lead = coefficients(polynomial, name)
            if top := evaluated(lead, values):
                break
        else:
            return
        terms = [*(evaluated(c, values) for c in lower), top]
        if name in self.ring.constants:
            roots = [x for x in [self.ring.constants[name]] if not Polynomial(terms)(x)]
        elif len(lower) == 1:
            roots = [simplified(rationalised(-terms[0] / top))]
        else:
            roots = [rationalised(root) for root, _ in reversed(real_roots(Polynomial(terms)))]
        for root in roots:
            yield from self.over({**values, name: root})

    def samples(self, each: int) -> Iterator[Values]:
        """Points on every sheet, over up to ``each`` values of a free unknown in each region."""
        for values in _regions(self.walls, self.free, each):
            yield from self.over(values)

    def rational_points(self, tries: int) -> Iterator[Values]:
        """Those found over small fractions, walls included. This proves nothing about others."""
        for fractions in islice(small_fractions(len(self.free)), tries):
            for point in self.over(dict(zip(self.free, fractions))):
                if all(isinstance(x, fmpq) for x in point.values()):
                    yield point


def small_fractions(size: int) -> Iterator[tuple[fmpq, ...]]:
    """All tuples of fractions, those with short common denominators and numerators first."""
    for weight in count(1):
        for denominator in range(1, math.isqrt(weight) + 1):
            height = weight - denominator**2
            sides = sorted(range(height, -height - 1, -1), key=abs)
            for tops in product(sides, repeat=size):
                if max(map(abs, tops)) == height and math.gcd(denominator, *tops) == 1:
                    yield tuple(fmpq(top, denominator) for top in tops)


def _irreducible(polynomials: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
    found: list[fmpq_mpoly] = []
    for polynomial in polynomials:
        if not polynomial.is_constant():
            charge(polynomial, 40)
            found += [factor for factor, _ in polynomial.factor()[1] if factor not in found]
    return found


def _projected(factors: Sequence[fmpq_mpoly], name: str) -> Iterator[fmpq_mpoly]:
    """Where their roots in this variable can end or meet. None of these is identically zero."""
    yield from (coefficients(factor, name)[-1] for factor in factors)
    proper = [factor for factor in factors if name in variables_of(factor)]
    for first, second in (*((f, f.derivative(name)) for f in proper), *combinations(proper, 2)):
        degree, others = (
            int(first.total_degree() * second.total_degree()),
            variables_of(first * second),
        )
        terms = math.comb(degree + len(others) - 1, degree)
        if degree > _MAX_ELIMINATION:
            raise TooWide
        spend(min(terms, (len(first) * len(second)) ** 2) * degree // 4)
        yield first.resultant(second, name)


def _regions(walls: Sequence[fmpq_mpoly], names: Collection[str], each: int) -> Iterator[Values]:
    """Rational points off the walls, in each bounded region of a cylindrical decomposition."""
    if not names:
        yield {}
        return
    name, *others = names
    for values in _regions(_irreducible(_projected(walls, name)), others, each):
        line = UNIT
        for wall in walls:
            charge(wall, 20)
            line *= Polynomial(evaluated(c, values) for c in coefficients(wall, name))
        ends = [root for root, _ in real_roots(line)]
        inside = [x for low, high in pairwise(ends) for x in _between(low, high, each)]
        for x in sorted(inside, key=lambda x: (x.q, abs(x), -x)):
            yield {**values, name: x}


def _between(low: Number, high: Number, number: int) -> Iterator[fmpq]:
    """So many simple fractions strictly between the two."""
    for k in range(number):
        yield (x := _simplest(*_inside(low, high)))
        low, high = (low, x) if k % 2 else (x, high)


def _inside(low: Number, high: Number) -> tuple[fmpq, fmpq]:
    for bits in precisions():
        with working_precision(bits):
            left = low if isinstance(low, fmpq) else midpoint(ball(low).upper())
            right = high if isinstance(high, fmpq) else midpoint(ball(high).lower())
        if left < right:
            break
    return left, right


def _simplest(low: fmpq, high: fmpq) -> fmpq:
    """The fraction with the least denominator strictly between the two."""
    if high <= 0:
        return -_simplest(-high, -low)
    whole = fmpq(low.floor())
    if low < 0 or whole + 1 < high:
        return max(whole + 1, fmpq(0))
    if low == whole:
        return whole + fmpq(1, (1 / (high - whole)).floor() + 1)
    return whole + 1 / _simplest(1 / (high - whole), 1 / (low - whole))

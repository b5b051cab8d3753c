"""Closed sets of values of the parameters, and the search for those on which a property holds.

The property must be closed among regular matrices, as "another column fits" is. A test runs on a
whole locus at once, as if its polynomials were numbers. If it fails there, it says where it may
still hold, and runs again on those smaller loci.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import product
from typing import Any, NamedTuple

import sympy
from flint import fmpq_mpoly

from exactinv._algebra.ideals import Ideal
from exactinv._base import progress
from exactinv._numbers.algebraic import Number
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import signs_at
from exactinv._symbols import conditions, work
from exactinv._symbols.factoring import factors, vanishing_part
from exactinv._symbols.functions import Field, RationalFunction

Equations = Sequence[RationalFunction]  # they stand for their common zeros
_RESULTANTS = 3  # the gcd of a few leaves little but the true points


class Locus:
    """The common zeros of some polynomials in the parameters: all values, if there are none.

    Without an ``ideal`` there is at most one, which is irreducible.
    """

    def __init__(self, field: Field, equations: Equations = (), ideal: Ideal | None = None) -> None:
        self.field, self.equations, self.ideal = field, list(equations), ideal

    def reduced(self, value: RationalFunction) -> RationalFunction:
        """A function that equals the value on the locus, and is zero if its numerator is."""
        top = value.top
        if not value.bottom.is_one() and self.field.numbers.degree > 1:
            return value  # the denominator holds the conjugates of its poles, which may lie here
        if self.ideal is not None:
            top = self.ideal.reduce(top)
        elif self.equations:
            top = work.divided(top, self.equations[0].top)[1]
        return self.field.fraction(top, value.bottom, value.roots)

    def is_zero(self, value: RationalFunction) -> bool:
        """Whether the function lies in the locus's ideal."""
        if not value or not self.equations:
            return not value
        return not self.reduced(vanishing_part(value))

    def cut(self, equations: Equations) -> list[Locus]:
        """Loci that hold every real point of this one at which the equations hold.

        Not all of these may lie in its ideal.
        """
        polynomials = [vanishing_part(x) for x in equations if not self.is_zero(x)]
        has_one_parameter = len(self.field.symbols) <= 1
        if self.equations:
            return [] if has_one_parameter else self._components(polynomials)
        if has_one_parameter:
            return hypersurfaces(_in_parameter(self.field, conditions.common_part(polynomials)))
        common = reduce(work.gcd, (x.top for x in polynomials))
        rest = [self.field.fraction(x.top / common) for x in polynomials]
        return [*hypersurfaces(self.field.fraction(common)), *self._components(rest)]

    def _components(self, polynomials: Equations) -> list[Locus]:
        field = self.field
        if any(x.is_constant for x in polynomials):
            return []
        ideal = self.ideal or Ideal.zero(field.context.names())
        tops = [x.top for x in (*self.equations, *polynomials)]
        found = []
        for part in (x for system in self._systems(tops) for x in ideal.components(system)):
            basis = (field.fraction(f.project_to_context(field.context)) for f in part.basis)
            equations = [f for f in basis if f]
            if all(conditions.zeros([f]) for f in equations):
                found.append(Locus(field, equations, part))
        return found

    def _systems(self, tops: list[fmpq_mpoly]) -> Iterator[list[fmpq_mpoly]]:
        """Systems with these zeros between them. In a plane, resultants make each one short."""
        field = self.field
        if field.numbers.degree > 1:
            yield [*tops, field.modulus]
            return
        first, *others = sorted(tops, key=len)
        eliminants = [eliminant(first, others, k) for k in (1, 2) if len(field.symbols) == 2]
        if not eliminants or not all(eliminants):
            yield tops
            return
        for pair in product(*(hypersurfaces(field.fraction(x)) for x in eliminants)):
            axes = [locus.equations[0].top for locus in pair]
            yield [*axes, *(work.divided(work.divided(x, axes[0])[1], axes[1])[1] for x in tops)]


def eliminant(first: fmpq_mpoly, others: Sequence[fmpq_mpoly], variable: int) -> fmpq_mpoly:
    """A polynomial without this variable, which vanishes at all common zeros. It may be zero."""
    found = first * 0
    for other in others[:_RESULTANTS]:
        free = [x for x in (first, other) if x.degrees()[variable] <= 0]
        found = work.gcd(found, free[0] if free else work.resultant(first, other, variable))
    return found


def _in_parameter(field: Field, polynomial: Polynomial) -> RationalFunction:
    total = field.zero
    for coefficient in reversed(polynomial.coefficients()):
        total = (total * field.parameters[0] if total else total) + coefficient
    return total


def hypersurfaces(value: RationalFunction) -> list[Locus]:
    """A locus for each irreducible factor of the numerator that may have a real zero."""
    pieces = (piece for piece, _ in factors(vanishing_part(value), is_thorough=True).powers)
    return [Locus(value.field, [piece]) for piece in pieces if conditions.zeros([piece])]


class Outcome(NamedTuple):
    """What a test shows on a locus: its answer, but for the points that solve some ``exceptions``.

    ``exceptions`` of a test that fails may leave out those at which it is known to fail too.
    """

    holds: bool
    exceptions: Sequence[Equations] = ()


class Stratum(NamedTuple):
    """The points of a locus that solve none of the systems ``apart``."""

    locus: Locus
    apart: Sequence[Equations] = ()


class ClosedSet:
    """The regular values at which a property holds, as a union of strata."""

    def __init__(self, strata: Iterable[Stratum] = ()) -> None:
        self.strata = list(strata)

    @property
    def is_everything(self) -> bool:
        return any(not stratum.locus.equations for stratum in self.strata)

    @property
    def hypersurfaces(self) -> list[RationalFunction]:
        """The irreducible polynomials of the strata that have one equation."""
        return [f for locus, _ in self.strata if locus.ideal is None for f in locus.equations]

    def has(self, value: Number) -> bool:
        """Whether it holds a regular value of the one parameter."""
        walls = (f.in_variable(1) for f in self.hypersurfaces)
        return self.is_everything or any(not signs_at(wall, [value])[0] for wall in walls)

    def inside(self) -> Any:
        """A SymPy condition that holds for exactly those regular values which lie in the set."""
        if self.is_everything:
            return sympy.true
        parts = [conditions.relation(sympy.Eq, self.hypersurfaces)]
        for locus, apart in self._lesser_strata():
            zeros = _each(sympy.Eq, locus.equations)
            parts.append(sympy.And(*zeros, *(sympy.Or(*_each(sympy.Ne, x)) for x in apart)))
        return sympy.Or(*parts)

    def outside(self) -> Any:
        """The negation of ``inside``."""
        if self.is_everything:
            return sympy.false
        parts = [conditions.nonzero(self.hypersurfaces)]
        for locus, apart in self._lesser_strata():
            off = _each(sympy.Ne, locus.equations)
            parts.append(sympy.Or(*off, *(sympy.And(*_each(sympy.Eq, x)) for x in apart)))
        return sympy.And(*parts)

    def _lesser_strata(self) -> list[Stratum]:
        return [stratum for stratum in self.strata if stratum.locus.ideal is not None]


def _each(kind: Any, equations: Equations) -> list[Any]:
    return [
        conditions.relation(kind, conditions.zeros([vanishing_part(x)])) for x in equations if x
    ]


def everything(field: Field) -> ClosedSet:
    return ClosedSet([Stratum(Locus(field))])


def not_within(loci: Iterable[Locus], excluded: Equations) -> list[Locus]:
    """The loci on which none of the excluded functions vanishes throughout."""
    return [locus for locus in loci if not any(map(locus.is_zero, excluded))]


def where(test: Callable[[Locus], Outcome], field: Field, excluded: Equations) -> ClosedSet:
    """The set on which a closed property holds, off the zeros of each excluded function."""
    strata: list[Stratum] = []
    seen: list[Equations] = []
    pending = not_within([Locus(field)], excluded)
    while pending:
        # The largest loci come first, as they may cover the others.
        pending.sort(key=lambda locus: -len(locus.equations))
        locus = pending.pop()
        if locus.equations in seen or any(_covers(stratum, locus) for stratum in strata):
            continue
        seen.append(locus.equations)
        progress.report("finding the exceptional values", len(seen), len(seen) + len(pending))
        holds, exceptions = test(locus)
        if holds and locus.ideal is None:
            # The exceptions are nowhere dense in an irreducible set, and the property is closed.
            strata.append(Stratum(locus))
            continue
        parts = [(system, not_within(locus.cut(system), excluded)) for system in exceptions]
        pending += [smaller for _, loci in parts for smaller in loci]
        if holds:
            strata.append(Stratum(locus, [system for system, loci in parts if loci]))
    return ClosedSet(x for x in strata if not any(y is not x and _is_above(y, x) for y in strata))


def _covers(stratum: Stratum, locus: Locus) -> bool:
    return not stratum.apart and all(map(locus.is_zero, stratum.locus.equations))


def _is_above(first: Stratum, second: Stratum) -> bool:
    """Whether the first holds the second, which is strictly smaller."""
    return _covers(first, second.locus) and not _covers(Stratum(second.locus), first.locus)


def zeros_of(values: Equations, excluded: Equations) -> ClosedSet:
    """The set on which at least one of the values vanishes."""
    if not all(values):
        return everything(values[0].field)
    loci = not_within((locus for value in values for locus in hypersurfaces(value)), excluded)
    firsts = (x for k, x in enumerate(loci) if all(x.equations != y.equations for y in loci[:k]))
    return ClosedSet(map(Stratum, firsts))

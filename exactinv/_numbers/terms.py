"""Sums of monomials in square roots of integers and in roots of polynomials.

A monomial is ``sqrt(radicand)`` times powers of generators. A generator is a real root of a monic
square-free polynomial whose coefficients are sums over earlier generators. Products are reduced
by these defining relations only, so a sum that looks non-zero may still be zero.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import NamedTuple, TypeVar
from weakref import WeakValueDictionary

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz

from exactinv._base.errors import Undecided
from exactinv._base.turns import turn
from exactinv._numbers.isolation import RealRoots

MAX_PRODUCT = 5_000_000  # pairs of terms in one multiplication, each a step in Python


class TooLarge(Undecided):
    def __init__(self, *_: object) -> None:
        super().__init__("the exact algebraic numbers have grown too large to compute with")


class Monomial(NamedTuple):
    radicand: int
    powers: frozenset[tuple[Generator, int]] = frozenset()


ONE = Monomial(1)
Terms = dict[Monomial, fmpq]
FrozenTerms = frozenset[tuple[Monomial, fmpq]]
Coefficient = TypeVar("Coefficient", fmpq, fmpq_poly)

_relations: WeakValueDictionary[tuple[FrozenTerms, ...], Relation] = WeakValueDictionary()
_allowance: ContextVar[list[int] | None] = ContextVar("allowance", default=None)


class Relation:
    """A monic square-free polynomial, by its coefficients below the leading one."""

    def __init__(self, key: tuple[FrozenTerms, ...]) -> None:
        self.coefficients = [dict(terms) for terms in key]
        self.degree = len(key)
        self.rational: fmpq_poly | None = None
        if all(terms.keys() <= {ONE} for terms in self.coefficients):
            self.rational = fmpq_poly([*(c.get(ONE, fmpq(0)) for c in self.coefficients), fmpq(1)])
        self.length = sum(map(length, self.coefficients))
        self.is_binomial = not any(self.coefficients[1:])
        self.roots = RealRoots(self._enclose if self.rational is None else self.rational)
        self._generators: dict[int, Generator] = {}

    @classmethod
    def of(cls, coefficients: Iterable[Terms]) -> Relation:
        """The one object for this polynomial, so that equal roots cancel without a test."""
        key = tuple(frozenset(terms.items()) for terms in coefficients)
        with turn():
            if (relation := _relations.get(key)) is None:
                relation = _relations[key] = cls(key)
        return relation

    def root(self, index: int) -> Generator:
        """Real root number ``index``, ascending from 0."""
        return self._generators.setdefault(index, Generator(self, index))

    def _enclose(self) -> arb_poly:
        return arb_poly([*map(enclose, self.coefficients), arb(1)])


class Generator:
    def __init__(self, relation: Relation, index: int) -> None:
        self.relation = relation
        self.index = index
        self._cached = 0, arb()

    def __reduce__(self) -> tuple[object, ...]:
        return _generator, (self.relation.coefficients, self.index)

    def enclose(self) -> arb:
        if self._cached[0] < ctx.prec:
            self._cached = ctx.prec, self._enclose()
        return self._cached[1]

    def _enclose(self) -> arb:
        relation = self.relation
        if not relation.is_binomial:
            return relation.roots.enclose()[self.index]
        power = -enclose(relation.coefficients[0])
        size = abs(power).root(relation.degree)
        if relation.degree % 2:
            return size * power.sgn()
        return size if self.index else -size


def _generator(coefficients: list[Terms], index: int) -> Generator:
    return Relation.of(coefficients).root(index)


def length(terms: Terms) -> int:
    """How many terms it takes to write the sum out, those under its roots included."""
    return sum(1 + sum(g.relation.length for g, _ in monomial.powers) for monomial in terms)


def enclose_monomial(monomial: Monomial) -> arb:
    value = arb(monomial.radicand).sqrt()
    for generator, exponent in monomial.powers:
        value *= generator.enclose() ** exponent
    return value


def enclose(terms: Terms) -> arb:
    return sum((enclose_monomial(m) * c for m, c in terms.items()), arb(0))


@contextmanager
def allowance(products: int) -> Iterator[list[int]]:
    """Raise Undecided once the code inside has multiplied this many pairs of terms.

    The list that it gives holds how many are left.
    """
    token = _allowance.set(left := [products])
    try:
        yield left
    finally:
        _allowance.reset(token)


def spend(products: int) -> None:
    """Charge work that takes about as long as this many products of terms."""
    if (left := _allowance.get()) is not None:
        left[0] -= products
        if left[0] < 0:
            raise TooLarge


def height(terms: Mapping[Monomial, Coefficient]) -> int:
    """The bits of a typical coefficient: long ones make each product of terms cost more."""
    for c in terms.values():
        return c.height_bits() if isinstance(c, fmpq) else len(c) * c.numer().height_bits()
    return 0


def add(
    left: Mapping[Monomial, Coefficient], right: Mapping[Monomial, Coefficient]
) -> dict[Monomial, Coefficient]:
    total = dict(left)
    for monomial, coefficient in right.items():
        if monomial not in total:
            total[monomial] = coefficient
        elif combined := total[monomial] + coefficient:
            total[monomial] = combined
        else:
            del total[monomial]
    return total


def multiply(
    left: Mapping[Monomial, Coefficient], right: Mapping[Monomial, Coefficient]
) -> dict[Monomial, Coefficient]:
    if len(left) * len(right) > MAX_PRODUCT:
        raise TooLarge
    weight = 1 + (height(left) + height(right)) // 1024
    total: dict[Monomial, Coefficient] = {}
    for m, c in left.items():
        expansions = [monomial_product(m, n) for n in right]
        spend(weight * sum(map(len, expansions)))
        for d, expansion in zip(right.values(), expansions):
            product = c * d
            for monomial, factor in expansion:
                term = product * factor
                total[monomial] = total[monomial] + term if monomial in total else term
    return {monomial: c for monomial, c in total.items() if c}


@lru_cache(maxsize=1 << 16)
def monomial_product(left: Monomial, right: Monomial) -> tuple[tuple[Monomial, fmpq], ...]:
    common = math.gcd(left.radicand, right.radicand)
    radicand = (left.radicand // common) * (right.radicand // common)
    # A large radicand may hide a square factor, which a product can leave standing alone.
    if radicand > 1 and fmpz(radicand).is_square():
        common, radicand = common * math.isqrt(radicand), 1
    powers = dict(left.powers)
    for generator, exponent in right.powers:
        powers[generator] = powers.get(generator, 0) + exponent
    excess = [(g, e) for g, e in powers.items() if e >= g.relation.degree]
    product = {Monomial(radicand, frozenset(powers.items()).difference(excess)): fmpq(common)}
    for generator, exponent in excess:
        product = multiply(product, _reduced_power(generator, exponent))
    return tuple(product.items())


def power_of(generator: Generator, exponent: int) -> Terms:
    """A power below the degree of the generator's relation."""
    return {Monomial(1, frozenset({(generator, exponent)})) if exponent else ONE: fmpq(1)}


@lru_cache(maxsize=1 << 12)
def _reduced_power(generator: Generator, exponent: int) -> Terms:
    relation = generator.relation
    if exponent > relation.degree:
        return multiply(_reduced_power(generator, exponent - 1), power_of(generator, 1))
    total: Terms = {}
    for k, coefficient in enumerate(relation.coefficients):
        total = add(total, multiply(coefficient, power_of(generator, k)))
    return {monomial: -c for monomial, c in total.items()}


def span(monomials: Iterable[Monomial], limit: int) -> list[Monomial] | None:
    """The monomials, ONE first, of the algebra that these generate; None if over ``limit``."""
    basis = {ONE: None}
    factors: list[Monomial] = []
    for new in monomials:
        if new in basis:
            continue
        factors.append(new)
        pending = list(basis)
        while pending:
            known = pending.pop()
            for factor in factors:
                fresh = [m for m, _ in monomial_product(known, factor) if m not in basis]
                basis.update(dict.fromkeys(fresh))
                pending += fresh
            if len(basis) > limit:
                return None
    return list(basis)

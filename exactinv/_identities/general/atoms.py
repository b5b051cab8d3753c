"""Rational functions of things that have a meaning for every n, such as x_j, p'(a) or 2^n.

Each such atom is a free symbol. What cancels in free symbols cancels for their values too, unless
a divisor becomes zero; ``divisors`` rules that out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

from flint import fmpq_mpoly, fmpz

from exactinv._base.errors import Undecided
from exactinv._identities.quotients import Effort, Field, Quotient

_MOST_ATOMS = 128
_FACTORED_BITS = 64  # a longer base of a power is left whole


class OutOfReach(Undecided):
    """The rules do not apply. That says nothing about the truth of the statement."""


class Position(NamedTuple):
    """A value of an index. Those of one ``kind`` that are in use at once are all different."""

    kind: str
    name: str
    fixed: tuple[int, int] | None = None  # (a, b) for the position a n + b


@dataclass(frozen=True, eq=False)
class Atom:
    """By its ``kind``, it has these ``parts``:

    parameter, size: name.  index: position.  node: list, position.  entry: name, position.
    value: list, order of the derivative, point.  power_sum: list, exponent.  power: base, exponent.
    delta: the n at which it is 1.  root: radicand.  elementary: list, degree, omitted position.
    sum, prod: a position that stands for all, and the term there.
    """

    kind: str
    parts: tuple[Any, ...]
    column: int  # among the generators of the field
    symbol: Quotient
    needs: frozenset[tuple[Position, str]]  # "x" or "y" for the node there, "#" for anything else

    @property
    def is_sign(self) -> bool:
        """Whether it is a power of -1."""
        return self.kind == "power" and (self.parts[0] + 1).is_zero()

    def depends_on(self, position: Position) -> bool:
        return any(needed == position for needed, _ in self.needs)


Monomial = dict[Atom, int]


class Algebra:
    def __init__(self, effort: Effort, extra_x: int = 0, smallest: int = 1) -> None:
        self.field = Field(_MOST_ATOMS, 0, effort)
        self.one, self.zero = self.field.constant(1), self.field.constant(0)
        self._atoms: list[Atom] = []
        self._by_key: dict[tuple[Any, ...], Atom] = {}
        self._of_factor: dict[int, set[Atom]] = {}
        self.extra_x, self.smallest = extra_x, smallest
        self.exceptions: set[int] = set()  # the n for which nothing is shown
        self.n = self.symbol("size", "n")

    def atom(self, kind: str, *parts: Any) -> Atom:
        key = (kind, *(self.key(part) if isinstance(part, Quotient) else part for part in parts))
        if key not in self._by_key:
            if (column := len(self._atoms)) == _MOST_ATOMS:
                raise OutOfReach(f"it needs more than {_MOST_ATOMS} different quantities")
            facet = parts[0] if kind == "node" else "#"
            needs = {(part, facet) for part in parts if isinstance(part, Position)}
            needs = needs.union(*(self.needs(p) for p in parts if isinstance(p, Quotient)))
            if kind in ("sum", "prod"):
                needs = {need for need in needs if need[0] != parts[0]}
            symbol = self.field.element(self.field.context.gen(column))
            self._atoms.append(Atom(kind, parts, column, symbol, frozenset(needs)))
            self._by_key[key] = self._atoms[-1]
        return self._by_key[key]

    def symbol(self, kind: str, *parts: Any) -> Quotient:
        return self.atom(kind, *parts).symbol

    def key(self, value: Quotient) -> str:
        """The same text for the same rational function."""
        value = value.reduced()
        poles = sorted(item for item in value.exponents.items() if item[1] < 0)
        return f"{self.field.expanded(value.polynomial, value.exponents)} {poles}"

    def size(self, over: str) -> Quotient:
        return self.symbol("size", "|D|") if over == "D" else self.n + self.extra_x * (over == "x")

    def index(self, position: Position) -> Quotient:
        if position.fixed:
            return position.fixed[0] * self.n + position.fixed[1]
        return self.symbol("index", position)

    def value(self, over: str, order: int, point: Quotient) -> Quotient:
        """A derivative of p, for the list x, or of q."""
        point = self.normal(point)
        if order == 0 and self.is_node(point, over):
            return self.zero
        return self.symbol("value", over, order, point)

    def is_node(self, point: Quotient, over: str) -> bool:
        atom = self.as_atom(point)
        return atom is not None and atom.kind == "node" and atom.parts[0] == over

    def power(self, base: Quotient, exponent: Quotient | int) -> Quotient:
        if isinstance(exponent, int):
            return base**exponent
        constant, multiples = self.linear(exponent)
        if not multiples:
            return base**constant
        if (base := self.normal(base)).is_zero():
            if list(multiples) != [self.as_atom(self.n)] or min(multiples.values()) < 0:
                raise OutOfReach("it raises zero to a power that may not be positive")
            self.exceptions.update(range(self.smallest, 1 - constant // max(multiples.values())))
            return self.zero
        result = base**constant
        for factor, times in self._primes(base):
            for atom, multiple in multiples.items():
                result *= self._power_of_prime(factor, atom) ** (times * multiple)
        return result

    def _power_of_prime(self, base: Quotient, exponent: Atom) -> Quotient:
        sign = self.as_atom(base)
        if sign and sign.is_sign and self.as_atom(sign.parts[1]) is exponent:
            return base  # n^2 is even exactly when n is
        return self.symbol("power", base, exponent.symbol)

    def _primes(self, value: Quotient) -> Iterator[tuple[Quotient, int]]:
        content, factors = self.factors(value)
        yield from factors
        number = content.polynomial.leading_coefficient()
        if number < 0:
            yield -self.one, 1
        for whole, sign in ((abs(number.p), 1), (number.q, -1)):
            is_short = whole.bit_length() <= _FACTORED_BITS
            for prime, times in fmpz(whole).factor() if is_short else [(whole, 1)]:
                yield self.one * int(prime), sign * int(times)

    def factors(self, value: Quotient) -> tuple[Quotient, list[tuple[Quotient, int]]]:
        """A constant, and the irreducible factors with their exponents."""
        whole = self.field.factored(value.polynomial, value.exponents)
        factors = [(self.factor(k), times) for k, times in whole.exponents.items()]
        return self.field.element(whole.polynomial), factors

    def factor(self, k: int) -> Quotient:
        return Quotient(self.field, self.one.polynomial, {k: 1})

    def _in(self, polynomial: fmpq_mpoly) -> set[Atom]:
        if polynomial.is_constant():
            return set()
        return {atom for atom, degree in zip(self._atoms, polynomial.degrees()) if degree > 0}

    def _in_factor(self, k: int) -> set[Atom]:
        if k not in self._of_factor:
            self._of_factor[k] = self._in(self.field.factors[k])
        return self._of_factor[k]

    def atoms(self, value: Quotient) -> list[Atom]:
        value = value.reduced()
        found = self._in(value.polynomial).union(*map(self._in_factor, value.exponents))
        return sorted(found, key=lambda atom: atom.column)

    def needs(self, value: Quotient) -> set[tuple[Position, str]]:
        return {need for atom in self.atoms(value) for need in atom.needs}

    def as_atom(self, value: Quotient) -> Atom | None:
        atoms = self.atoms(value)
        return atoms[0] if len(atoms) == 1 and (value - atoms[0].symbol).is_zero() else None

    def linear(self, value: Quotient) -> tuple[int, Monomial]:
        """An integer such as n - j + 1, as its constant and its multiples."""
        constant, multiples, value = 0, {}, value.reduced()
        assert min(value.exponents.values(), default=0) >= 0
        for powers, number in self.field.expanded(value.polynomial, value.exponents).terms():
            assert number.q == 1 and sum(powers) <= 1
            if any(powers):
                multiples[self._atoms[powers.index(1)]] = int(number.p)
            else:
                constant = int(number.p)
        return constant, multiples

    def terms(self, value: Quotient, atoms: Collection[Atom]) -> list[tuple[Monomial, Quotient]]:
        """The value as a sum of monomials in these atoms, each times a coefficient.

        A denominator that has one of the atoms inside a sum stays with the coefficients.
        """
        value, field = value.reduced(), self.field
        opened, kept, below = {}, {}, dict.fromkeys(atoms, 0)
        for k, times in value.exponents.items():
            inside = self._in_factor(k).intersection(atoms)
            if inside and len(field.factors[k]) == 1:
                below[inside.pop()] = times
            elif inside and times > 0:
                opened[k] = times
            else:
                kept[k] = times
        polynomial = field.expanded(value.polynomial, opened)
        field.effort.spend(_MOST_ATOMS * len(polynomial))
        groups: dict[tuple[int, ...], dict[Any, Any]] = defaultdict(dict)
        for exponents, number in polynomial.terms():
            rest = list(exponents)
            for atom in atoms:
                rest[atom.column] = 0
            key = tuple(int(exponents[atom.column]) + below[atom] for atom in atoms)
            groups[key][tuple(rest)] = number
        return [
            (
                {atom: times for atom, times in zip(atoms, key) if times},
                field.element(field.context.from_dict(group), kept).reduced(),
            )
            for key, group in groups.items()
        ]

    def monomial(self, monomial: Monomial) -> Quotient:
        return prod((atom.symbol**times for atom, times in monomial.items()), start=self.one)

    def _rewritten(
        self, value: Quotient, atoms: list[Atom], image: Callable[[Atom, int], Quotient]
    ) -> Quotient:
        total = self.zero
        for monomial, coefficient in self.terms(value, atoms):
            total += prod((image(*item) for item in monomial.items()), start=coefficient)
        return total.reduced()

    def normal(self, value: Quotient) -> Quotient:
        """In lowest terms, with no square of (-1)^n or of a square root."""
        squares = {}
        for atom in self.atoms(value):
            if atom.kind == "root":
                squares[atom] = atom.parts[0]
            elif atom.is_sign:
                squares[atom] = self.one
        if not squares:
            return value.reduced()
        return self._rewritten(
            value, list(squares), lambda atom, k: atom.symbol ** (k % 2) * squares[atom] ** (k // 2)
        )

    def substituted(self, value: Quotient, images: dict[Atom, Quotient]) -> Quotient:
        """With other values for some atoms; not inside other atoms."""
        value, atoms = value.reduced(), list(images)
        pieces = [(self.field.element(value.polynomial), 1)]
        pieces += [(self.factor(k), times) for k, times in value.exponents.items()]
        result = self.one
        for piece, times in pieces:
            if images.keys() & self.atoms(piece):
                piece = self._rewritten(piece, atoms, lambda atom, k: images[atom] ** k)
            result *= piece**times
        return self.normal(result)

    def moved(self, value: Quotient, old: Position, new: Position) -> Quotient:
        """The same function of a position, at another one."""

        def image(atom: Atom) -> Quotient:
            if atom.kind in ("sum", "prod"):
                raise OutOfReach("a sum or a product with no closed form depends on another index")
            parts = [
                self.moved(part, old, new) if isinstance(part, Quotient) else part
                for part in atom.parts
            ]
            parts = [new if isinstance(part, Position) and part == old else part for part in parts]
            if atom.kind in ("index", "value", "power"):
                made: Quotient = getattr(self, atom.kind)(*parts)
                return made
            return self.symbol(atom.kind, *parts)

        moving = [atom for atom in self.atoms(value) if atom.depends_on(old)]
        return self.substituted(value, {atom: image(atom) for atom in moving})

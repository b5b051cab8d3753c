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

LOOPS = "sum", "prod"
_FACTORED_BITS = 64  # a longer base of a power is left whole


class OutOfReach(Undecided):
    """The rules do not apply. That says nothing about the truth of the statement."""


class OutOfRoom(Undecided):
    """The algebra has no symbol left for a new atom."""


class Position(NamedTuple):
    """A value of an index. Those of one ``kind`` that are in use at once are all different."""

    kind: str
    name: str
    fixed: tuple[int, int] | None = None  # (a, b) for the position a n + b


@dataclass(frozen=True, eq=False)
class Atom:
    """A quantity that is treated as a free symbol. By its ``kind``, it has these ``parts``:

    parameter, size, whole: name.  index: position.  node: list, position.  entry: name, positions.
    value: list, order of the derivative, point.  power_sum: list, exponent.  power: base, exponent.
    delta: the n at which it is 1.  before: two positions; it is 1 if the first comes first, else 0.
    root: radicand.  esym, hsym: name, what its subscript runs over, degree, omitted position.
    sum, prod: a position that stands for all, the term there, and perhaps "<" or ">" with a limit.
    """

    kind: str
    parts: tuple[Any, ...]
    column: int  # among the generators of the field
    symbol: Quotient
    needs: frozenset[tuple[Position, str]]  # "x" or "y" for the node there, "#" for anything else
    depth: int  # how deeply sums and products are nested in it
    is_sign: bool  # whether it is 1 or -1

    def depends_on(self, position: Position) -> bool:
        return any(needed == position for needed, _ in self.needs)


Monomial = dict[Atom, int]


class Algebra:
    def __init__(
        self, effort: Effort, extra_x: int = 0, smallest: int = 1, room: int = 128
    ) -> None:
        self.field, self._room = Field(room, 0, effort), room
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
            if (column := len(self._atoms)) == self._room:
                raise OutOfRoom(f"it needs more than {self._room} different quantities")
            inner = [a for part in parts if isinstance(part, Quotient) for a in self.atoms(part)]
            facet = parts[0] if kind == "node" else "#"
            needs = {(part, facet) for part in parts if isinstance(part, Position)}
            needs = needs.union(*(atom.needs for atom in inner))
            depth = max((atom.depth for atom in inner), default=0)
            if kind in LOOPS:
                needs = {need for need in needs if need[0] != parts[0]}
                depth += 1
            symbol = self.field.element(self.field.context.gen(column))
            is_sign = kind in ("power", "prod") and self._is_sign(parts[int(kind == "prod")])
            self._atoms.append(Atom(kind, parts, column, symbol, frozenset(needs), depth, is_sign))
            self._by_key[key] = self._atoms[-1]
        return self._by_key[key]

    def _is_sign(self, value: Quotient) -> bool:
        atom = self.as_atom(value)
        return atom.is_sign if atom else (value + 1).is_zero()

    def symbol(self, kind: str, *parts: Any) -> Quotient:
        return self.atom(kind, *parts).symbol

    def key(self, value: Quotient) -> str:
        """A text that is the same for equal rational functions."""
        value = value.reduced()
        poles = sorted(item for item in value.exponents.items() if item[1] < 0)
        return f"{self.field.expanded(value.polynomial, value.exponents)} {poles}"

    def size(self, over: str) -> Quotient:
        """The length of a list."""
        return self.symbol("size", "|D|") if over == "D" else self.n + self.extra(over)

    def extra(self, over: str) -> int:
        """By how much a list is longer than n."""
        return self.extra_x if over == "x" else 0

    def index(self, position: Position) -> Quotient:
        if position.fixed:
            return position.fixed[0] * self.n + position.fixed[1]
        return self.symbol("index", position)

    def before(self, first: Position, second: Position) -> Quotient:
        """1 if the first of two different positions comes before the second, and 0 if not."""
        if first == second:
            raise OutOfReach("it compares an index with more than one limit")
        last = 1, self.extra(first.kind)
        if first.fixed == (0, 1) or second.fixed == last:
            return self.one
        if second.fixed == (0, 1) or first.fixed == last:
            return self.zero
        if first.name < second.name:
            return self.symbol("before", first, second)
        return 1 - self.symbol("before", second, first)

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
        if (
            sign
            and sign.is_sign
            and sign.kind == "power"
            and self.as_atom(sign.parts[1]) is exponent
        ):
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

    def depends_on(self, value: Quotient, position: Position) -> bool:
        return any(atom.depends_on(position) for atom in self.atoms(value))

    def apart(self, value: Quotient, position: Position) -> tuple[Quotient, Quotient]:
        """The product of the factors that depend on the position, and that of the others."""
        outside, factors = self.factors(value)
        inside = self.one
        for factor, times in factors:
            if self.depends_on(factor, position):
                inside *= factor**times
            else:
                outside *= factor**times
        return inside, outside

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
        field.effort.spend(self._room * len(polynomial))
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

    def rewritten(
        self, value: Quotient, atoms: list[Atom], image: Callable[[Atom, int], Quotient]
    ) -> Quotient:
        """The value with ``image(atom, k)`` for each k-th power of one of these atoms."""
        total = self.zero
        for monomial, coefficient in self.terms(value, atoms):
            total += prod((image(*item) for item in monomial.items()), start=coefficient)
        return total.reduced()

    def normal(self, value: Quotient) -> Quotient:
        """The value in lowest terms, with no square of a sign, of a root or of a ``before``."""
        squares = {}
        for atom in self.atoms(value):
            if atom.kind == "before":
                no, yes = (self.substituted(value, {atom: each}) for each in (self.zero, self.one))
                return (no + atom.symbol * (yes - no)).reduced()
            if atom.kind == "root":
                squares[atom] = atom.parts[0]
            elif atom.is_sign:
                squares[atom] = self.one
        if not squares:
            return value.reduced()
        return self.rewritten(
            value, list(squares), lambda atom, k: atom.symbol ** (k % 2) * squares[atom] ** (k // 2)
        )

    def substituted(self, value: Quotient, images: dict[Atom, Quotient]) -> Quotient:
        """The value with images in place of some atoms; not inside other atoms."""
        value, atoms = value.reduced(), list(images)
        pieces = [(self.field.element(value.polynomial), 1)]
        pieces += [(self.factor(k), times) for k, times in value.exponents.items()]
        result = self.one
        for piece, times in pieces:
            if images.keys() & self.atoms(piece):
                piece = self.rewritten(piece, atoms, lambda atom, k: images[atom] ** k)
            result *= piece**times
        return self.normal(result)

    def without_deltas(self, value: Quotient) -> Quotient:
        """The value for all n but those that a delta singles out, which become exceptions."""
        value = self.normal(value)
        deltas = [atom for atom in self.atoms(value) if atom.kind == "delta"]
        self.exceptions.update(atom.parts[0] for atom in deltas)
        return self.substituted(value, dict.fromkeys(deltas, self.zero)) if deltas else value

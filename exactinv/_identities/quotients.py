"""Rational functions in free symbols, on FLINT polynomials.

A denominator is kept as a product of irreducible factors, so sums need no gcd.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactinv import _limits
from exactinv._errors import Undecided

_PAIRS_PER_TERM = 10  # how far a product may exceed the limit before its terms are collected

Exponents = dict[int, int]  # position in Field.factors -> exponent, which may be negative


class Field:
    """The rational functions in some symbols, with room for some square roots."""

    def __init__(self, symbols: int, roots: int) -> None:
        # Later roots come first in the ordering, so that a division eliminates their squares.
        self._context = fmpq_mpoly_ctx.get(("v", roots + symbols), "lex")
        generators = self._context.gens()
        self._spare = list(generators[:roots])
        self._roots: list[tuple[Quotient, fmpq_mpoly]] = []
        self.factors: list[fmpq_mpoly] = []
        self._positions: dict[str, int] = {}
        self.symbols = [self.element(generator) for generator in generators[roots:]]

    def element(self, polynomial: fmpq_mpoly, exponents: Exponents | None = None) -> Quotient:
        """polynomial * prod(factor^exponent). A linear polynomial becomes a factor itself."""
        if polynomial.is_zero():
            return Quotient(self, polynomial, {})
        if polynomial.total_degree() == 1:
            return self.factored(polynomial, exponents or {})
        return Quotient(self, polynomial, exponents or {})

    def constant(self, value: int | Fraction | fmpq) -> Quotient:
        return self.element(self._context.constant(fmpq(value.numerator, value.denominator)))

    def factored(self, polynomial: fmpq_mpoly, exponents: Exponents) -> Quotient:
        content, factors = polynomial.factor()
        found = {self._position(factor): int(times) for factor, times in factors}
        return Quotient(self, self._context.constant(content), _merged(exponents, found))

    def _position(self, factor: fmpq_mpoly) -> int:
        position = self._positions.setdefault(str(factor), len(self.factors))
        if position == len(self.factors):
            self.factors.append(factor)
        return position

    def expanded(self, polynomial: fmpq_mpoly, exponents: Exponents) -> fmpq_mpoly:
        """The polynomial times the factors whose exponent is positive."""
        for position, times in exponents.items():
            for _ in range(times):
                polynomial = _product(polynomial, self.factors[position])
        return polynomial

    def sqrt(self, value: Quotient) -> Quotient:
        """A new symbol of which only the square is known; the same symbol for the same value."""
        for radicand, root in self._roots:
            if (radicand - value).is_zero():
                return self.element(root)
        self._roots.append((value, self._spare.pop()))
        return self.element(self._roots[-1][1])

    def vanishes(self, value: Quotient | int | Fraction) -> bool:
        """Whether the value is zero identically, for either choice of each square root."""
        if not isinstance(value, Quotient):
            return value == 0
        numerator = self.expanded(value.polynomial, value.exponents if self._roots else {})
        for radicand, root in reversed(self._roots):
            top = self.expanded(radicand.polynomial, radicand.exponents)
            bottom = self.expanded(root**0, {k: -e for k, e in radicand.exponents.items()})
            for _ in range(max(numerator.degrees()[root.degrees().index(1)], 0) // 2):
                numerator = _product(numerator, bottom)
            numerator %= bottom * root**2 - top
        return numerator.is_zero()


class Quotient:
    """A polynomial times powers of irreducible polynomials. It is zero only if the first is."""

    __slots__ = ("exponents", "field", "polynomial")

    def __init__(self, field: Field, polynomial: fmpq_mpoly, exponents: Exponents) -> None:
        self.field, self.polynomial, self.exponents = field, polynomial, exponents

    def is_zero(self) -> bool:
        return self.polynomial.is_zero()

    def _lift(self, other: Operand) -> Quotient:
        return other if isinstance(other, Quotient) else self.field.constant(other)

    def __pos__(self) -> Quotient:
        return self

    def __neg__(self) -> Quotient:
        return Quotient(self.field, -self.polynomial, self.exponents)

    def __add__(self, operand: Operand) -> Quotient:
        other, field = self._lift(operand), self.field
        if self.is_zero() or other.is_zero():
            return other if self.is_zero() else self
        mine, theirs = self.exponents, other.exponents
        common = {k: min(mine.get(k, 0), theirs.get(k, 0)) for k in mine | theirs}
        total = field.expanded(self.polynomial, _merged(mine, common, -1))
        total += field.expanded(other.polynomial, _merged(theirs, common, -1))
        # A pole can cancel only if both terms have it, to the same order.
        poles = [k for k, times in mine.items() if times < 0 and times == theirs.get(k)]
        return field.element(_cancelled(total, common, poles, field.factors), _merged(common, {}))

    def __sub__(self, other: Operand) -> Quotient:
        return self + -other

    def __rsub__(self, other: Operand) -> Quotient:
        return -self + other

    def __mul__(self, operand: Operand) -> Quotient:
        other = self._lift(operand)
        product = _product(self.polynomial, other.polynomial)
        return self.field.element(product, _merged(self.exponents, other.exponents))

    def __truediv__(self, other: Operand) -> Quotient:
        return self * self._lift(other) ** -1

    def __rtruediv__(self, other: Operand) -> Quotient:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Quotient:
        if exponent >= 0:
            result = self.field.constant(1)
            for _ in range(exponent):
                result *= self
            return result
        if self.is_zero():
            raise ZeroDivisionError("division by the zero polynomial")
        whole = self.field.factored(self.polynomial, self.exponents)
        scale = whole.polynomial**0 / whole.polynomial.leading_coefficient()
        return Quotient(self.field, scale, _merged({}, whole.exponents, -1)) ** -exponent

    __radd__ = __add__
    __rmul__ = __mul__


Operand = Quotient | int | Fraction


def _merged(first: Exponents, second: Exponents, times: int = 1) -> Exponents:
    sums = ((k, first.get(k, 0) + times * second.get(k, 0)) for k in first | second)
    return {position: exponent for position, exponent in sums if exponent}


def _cancelled(
    polynomial: fmpq_mpoly, exponents: Exponents, poles: list[int], factors: Sequence[fmpq_mpoly]
) -> fmpq_mpoly:
    """Divide out what the polynomial shares with the poles, and raise ``exponents`` to match."""
    for position in poles:
        while exponents[position] < 0:
            whole, rest = divmod(polynomial, factors[position])
            if not rest.is_zero():
                break
            polynomial = whole
            exponents[position] += 1
    return polynomial


def _product(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    """FLINT aborts when memory runs out, so a product is bounded before it is made."""
    sizes, most = (len(first), len(second)), _limits.MAX_TERMS
    if max(sizes) > most or sizes[0] * sizes[1] > _PAIRS_PER_TERM * most:
        raise Undecided(f"the polynomials outgrow the limit of {most:,} terms")
    return first * second

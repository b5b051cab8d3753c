"""Rational functions in free symbols, on FLINT polynomials.

A denominator is kept as a product of irreducible factors, so sums need no gcd.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import gcd, inf, lcm
from typing import NoReturn

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactinv._base import limits
from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided

_PAIRS_PER_TERM = 10  # how far a product may exceed the limit before its terms are collected
_CALL = 200  # what one operation costs beside its products of two terms
_FACTORING = 500  # what factoring costs for each term

Exponents = dict[int, int]  # position in Field.factors -> exponent, which may be negative


class Effort:
    """Counts products of two terms against an allowance, and gives a sign of life at each."""

    def __init__(self, allowance: float = inf, tick: Callable[[], None] = lambda: None) -> None:
        self._left, self._tick = allowance, tick

    def spend(self, products: int) -> None:
        self._left -= products + _CALL
        if self._left < 0:
            raise Undecided("the algebra outgrows its allowance")
        self._tick()


class Field:
    """The rational functions in some symbols, with room for some square roots."""

    def __init__(self, symbols: int, roots: int, effort: Effort | None = None) -> None:
        self.effort = effort or Effort()
        # Later roots come first in the ordering, so that a division eliminates their squares.
        self.context = fmpq_mpoly_ctx.get(("v", roots + symbols), "lex")
        generators = self.context.gens()
        self._width = 1 + len(generators) // 8  # machine words for the exponents of a term
        self._spare = list(generators[:roots])
        self._roots: list[tuple[Quotient, fmpq_mpoly]] = []
        self.factors: list[fmpq_mpoly] = []
        self._positions: dict[str, int] = {}
        self.divisors: set[int] = set()  # the factors by which something has been divided
        self._generators = generators[roots:]

    @cached_property
    def symbols(self) -> list[Quotient]:
        return [self.element(generator) for generator in self._generators]

    def element(self, polynomial: fmpq_mpoly, exponents: Exponents | None = None) -> Quotient:
        """polynomial * prod(factor^exponent). A linear polynomial becomes a factor itself."""
        if polynomial.is_zero():
            return Quotient(self, polynomial, {})
        if polynomial.total_degree() == 1:
            return self.factored(polynomial, exponents or {})
        return Quotient(self, polynomial, exponents or {})

    def constant(self, value: int | Fraction | fmpq) -> Quotient:
        return Quotient(self, self.context.constant(fmpq(value.numerator, value.denominator)), {})

    def factored(self, polynomial: fmpq_mpoly, exponents: Exponents) -> Quotient:
        if polynomial.total_degree() == 1:  # FLINT is slow to see that, with many symbols.
            numbers = polynomial.coeffs()
            content = fmpq(gcd(*(int(c.p) for c in numbers)), lcm(*(int(c.q) for c in numbers)))
            content = content if numbers[0] > 0 else -content
            factors = [(polynomial / content, 1)]
        elif polynomial.is_constant():
            return Quotient(self, polynomial, exponents)
        else:
            self.effort.spend(_FACTORING * len(polynomial))
            content, factors = polynomial.factor()
        found = {self._position(factor): int(times) for factor, times in factors}
        return Quotient(self, self.context.constant(content), _merged(exponents, found))

    def _position(self, factor: fmpq_mpoly) -> int:
        position = self._positions.setdefault(str(factor), len(self.factors))
        if position == len(self.factors):
            self.factors.append(factor)
        return position

    def expanded(self, polynomial: fmpq_mpoly, exponents: Exponents) -> fmpq_mpoly:
        """The polynomial times the factors whose exponent is positive."""
        for position, times in exponents.items():
            for _ in range(times):
                polynomial = self.product(polynomial, self.factors[position])
        return polynomial

    def product(self, first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
        """FLINT aborts when memory runs out, so a product is bounded before it is made."""
        sizes, most = (len(first), len(second)), limits.MAX_TERMS
        if max(sizes) > most or sizes[0] * sizes[1] > _PAIRS_PER_TERM * most:
            raise Undecided(f"the polynomials outgrow the limit of {most:,} terms")
        self.effort.spend(sizes[0] * sizes[1] * self._width)
        return first * second

    def sqrt(self, value: Quotient) -> Quotient:
        """The root that is not negative: a new symbol, or the same one for the same value.

        Only its square is known. So ``v`` is proved not to be negative if it equals ``sqrt(v^2)``.
        """
        for radicand, root in self._roots:
            if self.vanishes(radicand - value):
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
                numerator = self.product(numerator, bottom)
            numerator %= bottom * root**2 - top
        return numerator.is_zero()


class Quotient:
    """A polynomial times powers of irreducible polynomials. It is zero only if the first is."""

    __slots__ = ("exponents", "field", "polynomial")

    def __init__(self, field: Field, polynomial: fmpq_mpoly, exponents: Exponents) -> None:
        self.field, self.polynomial, self.exponents = field, polynomial, exponents

    def is_zero(self) -> bool:
        return self.polynomial.is_zero()

    def _has_no_value(self, *_: object) -> NoReturn:
        # An answer would send the code down one branch, and the proof would miss the other.
        raise Undecided("the code branches on the value of a symbol")

    __bool__ = __eq__ = __lt__ = __le__ = __gt__ = __ge__ = _has_no_value

    def reduced(self) -> Quotient:
        """The quotient in lowest terms."""
        exponents, field = dict(self.exponents), self.field
        if self.polynomial.is_constant():
            return self
        poles = [k for k, times in exponents.items() if times < 0]
        field.effort.spend(len(self.polynomial) * len(poles))
        polynomial = _cancelled(self.polynomial, exponents, poles, field.factors)
        return field.element(polynomial, _merged(exponents, {}))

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
        product = self.field.product(self.polynomial, other.polynomial)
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
        self.field.divisors.update(whole.exponents)
        scale = whole.polynomial**0 / whole.polynomial.leading_coefficient()
        return Quotient(self.field, scale, _merged({}, whole.exponents, -1)) ** -exponent

    __radd__ = __add__
    __rmul__ = __mul__


Operand = Quotient | int | Fraction | fmpq


def _merged(first: Exponents, second: Exponents, times: int = 1) -> Exponents:
    if not second:
        return {position: exponent for position, exponent in first.items() if exponent}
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

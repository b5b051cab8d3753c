"""Polynomials in x over the rational functions of the parameters, on FLINT's polynomials.

The variables of FLINT's ring are x, the parameters, a spare one, and theta of the number field.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz

from exactinv._base.errors import InputError
from exactinv._numbers.algebraic import Algebraic, Number
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.terms import spend
from exactinv._symbols import work
from exactinv._symbols.constants import NumberField
from exactinv._symbols.work import times

_NO_ROOTS: frozenset[int] = frozenset()


class NotRational(InputError):
    """An expression is no rational function of the parameters, nor a square root of one."""


class UnlikeRoots(NotRational):
    """Two terms of a sum have different square roots of the parameters."""


class Field:
    """K(t, ...), for a number field K. ``symbols`` are the parameters, as SymPy has them."""

    def __init__(self, symbols: Sequence[Any], numbers: NumberField) -> None:
        self.symbols, self.numbers = tuple(symbols), numbers
        self.context = fmpq_mpoly_ctx.get(("z", len(symbols) + 3), "lex")
        self.unit = self.context.constant(1)
        generators = [RationalFunction(self, z, self.unit) for z in self.context.gens()]
        self.x, *self.parameters, self.spare, self.theta = generators
        self.modulus = self._in_theta(numbers.modulus)
        self.zero, self.one = self.of(0), self.of(1)
        self.radicands: list[RationalFunction] = []

    def of(self, value: Any) -> RationalFunction:
        """The constant function, for a number of K or its form in theta."""
        if isinstance(value, RationalFunction):
            return value
        if isinstance(value, Algebraic):
            value = self.numbers.written(value)
        if isinstance(value, fmpq_poly):
            return RationalFunction(self, self._in_theta(value), self.unit)
        return RationalFunction(self, self.context.constant(value), self.unit)

    def _in_theta(self, form: fmpq_poly) -> fmpq_mpoly:
        others = (0,) * (self.context.nvars() - 1)
        return self.context.from_dict({(*others, k): c for k, c in enumerate(form.coeffs()) if c})

    def fraction(
        self, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None, roots: frozenset[int] = _NO_ROOTS
    ) -> RationalFunction:
        """top / bottom in its one form. ``bottom`` must be free of x and theta."""
        work.pass_over(top)
        if self.numbers.degree > 1:
            top = work.divided(top, self.modulus)[1]
        if top.is_zero():
            return self.zero
        if bottom is None or bottom.is_one():
            return RationalFunction(self, top, self.unit, roots)
        common = work.gcd(top, bottom) * bottom.leading_coefficient()
        return RationalFunction(self, top / common, bottom / common, roots)

    def radical(self, radicand: RationalFunction) -> RationalFunction:
        """The square root that is not negative. Algebra uses only its square."""
        if radicand not in self.radicands:
            self.radicands.append(radicand)
        return RationalFunction(
            self, self.unit, self.unit, frozenset({self.radicands.index(radicand)})
        )

    def is_like(self, other: Field) -> bool:
        """Whether both have parameters of the same names, and the same theta."""
        names = [[*map(str, field.symbols)] for field in (self, other)]
        return names[0] == names[1] and self.numbers.theta == other.numbers.theta

    def adopted(self, value: RationalFunction) -> RationalFunction:
        """The same function, from a field that is like this one. It must have no roots."""
        return RationalFunction(self, value.top, value.bottom)

    def norm(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """A multiple without theta: the product of the conjugates, if it has theta."""
        if polynomial.degrees()[-1] <= 0:
            return polynomial
        return work.resultant(self.modulus, polynomial, self.context.nvars() - 1)


class RationalFunction:
    """A function ``top / bottom``, times the square roots of the radicands numbered ``roots``.

    The form is unique but for relations between those roots, so a zero is always a true one. It
    has the methods of ``Polynomial`` that a step needs; one free of x serves as a number.
    """

    __slots__ = ("bottom", "field", "roots", "top")

    def __init__(
        self, field: Field, top: fmpq_mpoly, bottom: fmpq_mpoly, roots: frozenset[int] = _NO_ROOTS
    ) -> None:
        self.field, self.top, self.bottom, self.roots = field, top, bottom, roots

    def __repr__(self) -> str:
        return f"<({self.top}) / ({self.bottom}), roots {sorted(self.roots)}>"

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction | int | fmpz | fmpq):
            return NotImplemented
        other = self.field.of(other)
        return (self.top, self.bottom, self.roots) == (other.top, other.bottom, other.roots)

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.field, -self.top, self.bottom, self.roots)

    def __add__(self, other: Any) -> RationalFunction:
        field, addend = self.field, self.field.of(other)
        if not (self and addend):
            return self or addend
        if self.roots != addend.roots:
            raise UnlikeRoots("square roots of the parameters do not cancel")
        if self.bottom == addend.bottom:
            return field.fraction(self.top + addend.top, self.bottom, self.roots)
        common = work.gcd(self.bottom, addend.bottom)
        left, right = addend.bottom / common, self.bottom / common
        top = times(self.top, left) + times(addend.top, right)
        return field.fraction(top, times(self.bottom, left), self.roots)

    __radd__ = __add__

    def __sub__(self, other: Any) -> RationalFunction:
        return self + -self.field.of(other)

    def __rsub__(self, other: Any) -> RationalFunction:
        return -self + self.field.of(other)

    def __mul__(self, other: Any) -> RationalFunction:
        field, factor = self.field, self.field.of(other)
        if not (self and factor):
            return field.zero
        a, d = _cancelled(self.top, factor.bottom)
        c, b = _cancelled(factor.top, self.bottom)
        top, bottom = times(a, c), times(b, d)
        if field.numbers.degree == 1 and not self.roots & factor.roots:
            return RationalFunction(field, top, bottom, self.roots | factor.roots)
        for k in self.roots & factor.roots:
            square = field.radicands[k]
            top, bottom = times(top, square.top), times(bottom, square.bottom)
        return field.fraction(top, bottom, self.roots ^ factor.roots)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> RationalFunction:
        divisor = self.field.of(other)
        if len(divisor.top) > 1 and divisor.bottom.is_one() and not divisor.roots:
            quotient, rest = work.divided(self.top, divisor.top)  # far quicker than a gcd
            if rest.is_zero():
                return self.field.fraction(quotient, self.bottom, self.roots)
        return self * divisor._inverse()

    def __rtruediv__(self, other: Any) -> RationalFunction:
        return self._inverse() * self.field.of(other)

    def _inverse(self) -> RationalFunction:
        """The inverse of a function that is free of x."""
        field = self.field
        if not self:
            raise ZeroDivisionError("division by zero")
        if self.roots:
            square = self.radical * self.radical
            return self.radical / square / RationalFunction(field, self.top, self.bottom)
        if self.top.degrees()[-1] <= 0:
            return field.fraction(self.bottom, self.top)
        # The numerator is a root of its characteristic polynomial, which is free of theta.
        constant, *others = field.fraction(field.norm(field.x.top - self.top)).coefficients()
        cofactor = field.zero
        for coefficient in reversed(others):
            cofactor = cofactor * self.numerator + coefficient
        return field.fraction(times(cofactor.top, self.bottom), -constant.top)

    def __pow__(self, exponent: int) -> RationalFunction:
        if exponent < 0:
            return self._inverse() ** -exponent
        if exponent < 2:
            return self if exponent else self.field.one
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    @property
    def numerator(self) -> RationalFunction:
        return RationalFunction(self.field, self.top, self.field.unit)

    @property
    def denominator(self) -> RationalFunction:
        return RationalFunction(self.field, self.bottom, self.field.unit)

    @property
    def radical(self) -> RationalFunction:
        return RationalFunction(self.field, self.field.unit, self.field.unit, self.roots)

    @property
    def is_constant(self) -> bool:
        """Whether it is a number of K."""
        return self.bottom.is_one() and not self.roots and max(self.top.degrees()[:-1]) <= 0

    def number(self) -> Number:
        """The value of a constant."""
        return self.in_variable(0)[0]

    def in_variable(self, index: int) -> Polynomial:
        """A polynomial in one of FLINT's variables, and no other but theta."""
        spend(20 * self.field.numbers.degree + 2 * len(self.top))
        size = int(self.top.degrees()[index]) + 1
        columns = [[fmpq(0)] * size for _ in range(self.field.numbers.degree)]
        for exponents, c in self.top.terms():
            columns[exponents[-1]][exponents[index]] = c
        total = Polynomial()
        for column in reversed(columns):
            total = total * self.field.numbers.theta + Polynomial(column)
        return total

    def at(self, point: Sequence[fmpq]) -> RationalFunction:
        """The function at rational values of the parameters. May raise ZeroDivisionError."""
        spend(10 + len(self.top) * len(point) // 2)
        values: Any = dict(enumerate(point, 1))
        if (bottom := self.bottom.subs(values)).is_zero():
            raise ZeroDivisionError("division by zero")
        return self.field.fraction(self.top.subs(values), bottom)

    def value(self, point: Sequence[fmpq]) -> Number:
        """The number at a point where the roots are real. The function must be free of x."""
        value = self.at(point).number()
        for k in self.roots:
            value *= sqrt(self.field.radicands[k].value(point))
        return value

    def in_lowest_terms(self) -> tuple[Polynomial, Polynomial]:
        """The top and bottom of a function of one parameter. Over K, they may share a factor."""
        top, bottom = self.numerator.in_variable(1), self.denominator.in_variable(1)
        if bottom.degree == 0 or self.field.numbers.degree == 1:
            return top, bottom
        common = top.gcd(bottom)
        return top // common, bottom // common

    @property
    def total_degree(self) -> int:
        """The total degree of the numerator, in the parameters."""
        return int(max((sum(m[1:-2]) for m in self.top.monoms()), default=0))

    @property
    def degree(self) -> int:
        """The degree in x; -1 for zero."""
        return int(self.top.degrees()[0])

    def __getitem__(self, k: int) -> RationalFunction:
        work.pass_over(self.top)
        x = self.field.x.top
        return self.field.fraction(self.top // x**k % x, self.bottom, self.roots)

    def coefficients(self) -> list[RationalFunction]:
        """The constant one first."""
        return [self[k] for k in range(self.degree + 1)]

    def truncate(self, length: int) -> RationalFunction:
        return self.field.fraction(self.top % self.field.x.top**length, self.bottom, self.roots)

    def without_lowest(self, count: int) -> RationalFunction:
        """The quotient by this power of x."""
        return self.field.fraction(self.top // self.field.x.top**count, self.bottom, self.roots)

    def derivative(self) -> RationalFunction:
        return self.field.fraction(self.top.derivative(0), self.bottom, self.roots)

    def distinct(self) -> RationalFunction:
        """The monic polynomial with each root of this monic one once."""
        return self // self.gcd(self.derivative())

    def resultant(self, other: RationalFunction) -> RationalFunction:
        """The resultant of the numerators, by x."""
        return self.field.fraction(work.resultant(self.top, other.top, 0))

    def monic(self) -> RationalFunction:
        return self / self[self.degree]

    def __divmod__(self, divisor: RationalFunction) -> tuple[RationalFunction, RationalFunction]:
        """The quotient and remainder by a polynomial that is monic in x."""
        field, degree = self.field, divisor.degree
        if divisor.bottom.is_one():  # then its first term is a power of x, and FLINT divides so
            top, rest_top = work.divided(self.top, divisor.top)
            return (
                field.fraction(top, self.bottom, self.roots),
                field.fraction(rest_top, self.bottom, self.roots),
            )
        quotient, rest = field.zero, self
        while rest.degree >= degree:
            term = rest[rest.degree] * field.x ** (rest.degree - degree)
            quotient, rest = quotient + term, rest - term * divisor
        return quotient, rest

    def __floordiv__(self, divisor: RationalFunction) -> RationalFunction:
        """The quotient by a monic polynomial that divides this one."""
        if divisor.top.degrees()[-1] > 0:
            return divmod(self, divisor)[0]
        top = times(work.divided(self.top, divisor.top)[0], divisor.bottom)
        return self.field.fraction(top, self.bottom, self.roots)

    def __mod__(self, divisor: RationalFunction) -> RationalFunction:
        return divmod(self, divisor)[1]

    def gcd(self, other: RationalFunction) -> RationalFunction:
        """The monic greatest common divisor, of a monic polynomial and any other."""
        field = self.field
        if self.top.degrees()[-1] <= 0 and other.top.degrees()[-1] <= 0:
            return field.fraction(work.gcd(self.top, other.top)).monic()
        with suppress(ZeroDivisionError):  # the gcd can only grow at a point, and is mostly 1
            point = [fmpq(5**k, 13) for k in range(1, len(field.symbols) + 1)]
            if self.at(point).in_variable(0).gcd(other.at(point).in_variable(0)).degree == 0:
                return field.one
        # It divides what the two norms share. Factor by factor, Euclid's remainders stay short.
        found, shared = field.one, work.gcd(field.norm(self.top), field.norm(other.top))
        for piece, _ in work.irreducible_factors(shared):
            factor = field.fraction(piece).monic()
            while (factor := _euclid(_euclid(factor, self // found), other // found)).degree:
                found *= factor
        return found


def _cancelled(top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    if bottom.is_one():
        return top, bottom
    common = work.gcd(top, bottom)
    return top / common, bottom / common


def _euclid(divisor: RationalFunction, rest: RationalFunction) -> RationalFunction:
    while rest := rest % divisor:
        divisor, rest = rest.monic(), divisor
    return divisor

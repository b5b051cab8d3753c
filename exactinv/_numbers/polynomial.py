"""Polynomials with real algebraic coefficients, on FLINT's rational polynomials."""

from __future__ import annotations

from collections.abc import Iterable

from flint import arb_poly, fmpq, fmpq_poly, fmpz

from exactinv._numbers.algebraic import Algebraic, Number, Operand, from_terms, terms_of
from exactinv._numbers.balls import may_vanish, working_precision
from exactinv._numbers.linear import in_pairs
from exactinv._numbers.terms import ONE, Monomial, add, enclose_monomial, multiply

Parts = dict[Monomial, fmpq_poly]


class Polynomial:
    """A sum of monomials, each times a rational polynomial. Coefficients go constant first."""

    __slots__ = ("_parts", "rational")

    def __init__(self, coefficients: Iterable[Operand] | fmpq_poly = ()) -> None:
        # FLINT's polynomial if every coefficient is visibly rational, and otherwise the parts.
        self.rational: fmpq_poly | None = None
        self._parts: Parts | None = None
        if isinstance(coefficients, fmpq_poly):
            self.rational = coefficients
            return
        values = list(coefficients)
        rationals = [c for c in values if not isinstance(c, Algebraic)]
        if len(rationals) == len(values):
            self.rational = fmpq_poly(rationals)
            return
        columns: dict[Monomial, list[fmpq]] = {}
        for k, value in enumerate(values):
            for monomial, c in terms_of(value).items():
                columns.setdefault(monomial, [fmpq(0)] * len(values))[k] = c
        self._parts = {monomial: fmpq_poly(column) for monomial, column in columns.items()}

    @classmethod
    def _of(cls, parts: Parts) -> Polynomial:
        if not parts:
            return cls(fmpq_poly())
        polynomial = cls.__new__(cls)
        polynomial.rational = parts.get(ONE) if len(parts) == 1 else None
        polynomial._parts = parts if polynomial.rational is None else None
        return polynomial

    @property
    def parts(self) -> Parts:
        """The rational polynomial of each monomial. None of them is zero."""
        return {ONE: self.rational} if self.rational else self._parts or {}

    @classmethod
    def from_roots(cls, roots: Iterable[Number]) -> Polynomial:
        return product(cls([-root, 1]) for root in roots)

    def __reduce__(self) -> tuple[object, ...]:
        return Polynomial, (self.coefficients(),)

    def __repr__(self) -> str:
        return f"Polynomial({self.coefficients()})"

    @property
    def degree(self) -> int:
        """The true degree; -1 for zero."""
        if (rational := self.rational) is not None:
            return rational.degree()
        degree = max(part.degree() for part in self.parts.values())
        while len(self.parts) > 1 and degree >= 0 and not self[degree]:
            degree -= 1
        return degree

    def __getitem__(self, k: int) -> Number:
        if (rational := self.rational) is not None:
            return rational[k]
        return from_terms({m: c for m, part in self.parts.items() if (c := part[k])})

    def coefficients(self) -> list[Number]:
        if (rational := self.rational) is not None:
            return list(rational.coeffs())
        return [self[k] for k in range(self.degree + 1)]

    def enclose(self) -> arb_poly:
        """An enclosure at the working precision."""
        total = arb_poly()
        for monomial, part in self.parts.items():
            ball = arb_poly(part)
            total += ball if monomial == ONE else ball * enclose_monomial(monomial)
        return total

    def __call__(self, x: Number) -> Number:
        if isinstance(x, fmpq):
            return from_terms({m: c for m, part in self.parts.items() if (c := part(x))})
        total: Number = fmpq(0)
        for coefficient in reversed(self.coefficients()):
            total = total * x + coefficient
        return total

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        return self.parts == other.parts or not self - other

    def __neg__(self) -> Polynomial:
        return self._of({monomial: -part for monomial, part in self.parts.items()})

    def __add__(self, other: Polynomial | Operand) -> Polynomial:
        if self.rational is not None and (term := _in_flint(other)) is not None:
            return Polynomial(self.rational + term)
        return self._of(add(self.parts, _parts(other)))

    __radd__ = __add__

    def __sub__(self, other: Polynomial | Operand) -> Polynomial:
        if self.rational is not None and (term := _in_flint(other)) is not None:
            return Polynomial(self.rational - term)
        return self._of(add(self.parts, {m: -part for m, part in _parts(other).items()}))

    def __rsub__(self, other: Operand) -> Polynomial:
        return -self + other

    def __mul__(self, other: Polynomial | Operand) -> Polynomial:
        if (factor := _in_flint(other)) is None:
            return self._of(multiply(self.parts, _parts(other)))
        if self.rational is not None:
            return Polynomial(self.rational * factor)
        return self._of({m: part * factor for m, part in self.parts.items()} if factor else {})

    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Polynomial:
        if (rational := self.rational) is not None:
            return Polynomial(rational**exponent)
        return product([self] * exponent)

    def __divmod__(self, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
        if (rational := divisor.rational) is not None:
            if not rational:
                raise ZeroDivisionError("division by the zero polynomial")
            pairs = [(m, *divmod(part, rational)) for m, part in self.parts.items()]
            return (
                self._of({m: quotient for m, quotient, _ in pairs if quotient}),
                self._of({m: rest for m, _, rest in pairs if rest}),
            )
        degree = divisor.degree
        scale = 1 / divisor[max(degree, 0)]
        rest, quotient = self, []
        for k in range(self.degree, degree - 1, -1):
            quotient.append(rest[k] * scale)
            rest = (rest - (divisor * quotient[-1]).shifted(k - degree)).truncate(k)
        return Polynomial(reversed(quotient)), rest

    def __floordiv__(self, divisor: Polynomial) -> Polynomial:
        return divmod(self, divisor)[0]

    def __mod__(self, divisor: Polynomial) -> Polynomial:
        return divmod(self, divisor)[1]

    def shifted(self, places: int) -> Polynomial:
        """The polynomial part of x^places times this; ``places`` may be negative."""
        if places >= 0:
            return self._of({m: part.left_shift(places) for m, part in self.parts.items()})
        return self._of({m: s for m, p in self.parts.items() if (s := p.right_shift(-places))})

    def truncate(self, length: int) -> Polynomial:
        """The terms of degree below ``length``."""
        return self._of({m: t for m, part in self.parts.items() if (t := part.truncate(length))})

    def derivative(self) -> Polynomial:
        return self._of({m: d for m, part in self.parts.items() if (d := part.derivative())})

    def monic(self) -> Polynomial:
        if self.rational and self.rational.leading_coefficient() == 1:
            return self
        degree = self.degree
        lead = self[max(degree, 0)]
        return self.truncate(max(degree, 0)) * (1 / lead) + UNIT.shifted(degree)

    def gcd(self, other: Polynomial) -> Polynomial:
        """The monic greatest common divisor. Not both may be zero."""
        if self.rational is not None and other.rational is not None:
            return Polynomial(self.rational.gcd(other.rational))
        if self and other and _visibly_coprime(self.monic(), other.monic()):
            return UNIT
        while other:
            other = other.monic()
            self, other = other, self % other
        return self.monic()

    def squarefree_factors(self) -> list[tuple[Polynomial, int]]:
        """Monic, square-free, coprime factors, at most one for each multiplicity."""
        if (rational := self.rational) is not None:
            return [(Polynomial(f).monic(), m) for f, m in rational.factor_squarefree()[1]]
        factors = []
        repeated = self.gcd(self.derivative())
        distinct, multiplicity = self.monic() // repeated, 1
        while distinct.degree > 0:
            deeper = distinct.gcd(repeated)
            if (factor := distinct // deeper).degree > 0:
                factors.append((factor, multiplicity))
            distinct, repeated, multiplicity = deeper, repeated // deeper, multiplicity + 1
        return factors


def _in_flint(value: Polynomial | Operand) -> fmpq_poly | fmpq | fmpz | int | None:
    """The value as FLINT takes it, if it is visibly rational."""
    if isinstance(value, Polynomial):
        return value.rational
    return None if isinstance(value, Algebraic) else value


def _parts(value: Polynomial | Operand) -> Parts:
    if isinstance(value, Polynomial):
        return value.parts
    if isinstance(value, fmpq):
        return {ONE: fmpq_poly([value])} if value else {}
    return {monomial: fmpq_poly([c]) for monomial, c in terms_of(value).items()}


def in_flint(polynomial: Polynomial) -> fmpq_poly:
    """FLINT's form of a polynomial that is known to be rational."""
    rational = polynomial.rational
    assert rational is not None
    return rational


def product(factors: Iterable[Polynomial]) -> Polynomial:
    return in_pairs(Polynomial.__mul__, list(factors) or [UNIT])


def _visibly_coprime(first: Polynomial, second: Polynomial) -> bool:
    """Whether Euclid's algorithm in balls ends in a non-zero constant. False proves nothing."""
    with working_precision(128 + 32 * first.degree):
        p, q = first.enclose(), second.enclose()
        while q.degree() >= 0 and not may_vanish(q[q.degree()]):
            if q.degree() == 0:
                return True
            p, q = q, p % q
    return False


UNIT = Polynomial([1])
X = Polynomial([0, 1])

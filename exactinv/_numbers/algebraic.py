"""Real algebraic numbers, with exact arithmetic and exact comparison."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import TypeAlias

from flint import arb, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz

from exactinv._base.errors import Undecided
from exactinv._numbers import separation
from exactinv._numbers.balls import MAX_BITS, ball_sign, magnitude, precisions, working_precision
from exactinv._numbers.terms import (
    ONE,
    Monomial,
    Terms,
    add,
    enclose,
    height,
    multiply,
    span,
    spend,
)

MAX_DIMENSION = 512  # the degree of one number; the work on its polynomial is cubic in that
_PATIENCE = 1 << 13  # bits spent on refuting a zero that could not be proved anyway


class Algebraic:
    """A sum of monomials that is not visibly rational. Visibly rational results are ``fmpq``."""

    __slots__ = ("_cached", "terms")

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self._cached: tuple[int, arb] | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return Algebraic, (self.terms,)

    def __repr__(self) -> str:
        with working_precision(64):
            return f"<algebraic {self.enclose().str(10, radius=False)}>"

    def enclose(self) -> arb:
        if self._cached is None or self._cached[0] < ctx.prec:
            self._cached = ctx.prec, enclose(self.terms)
        return self._cached[1]

    @property
    def is_surd(self) -> bool:
        """Whether it is written with square roots of integers alone."""
        return not any(monomial.powers for monomial in self.terms)

    def __neg__(self) -> Algebraic:
        return Algebraic({monomial: -c for monomial, c in self.terms.items()})

    def __abs__(self) -> Algebraic:
        return -self if sign(self) < 0 else self

    def __add__(self, other: Operand) -> Number:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        return from_terms(add(self.terms, terms_of(other)))

    __radd__ = __add__

    def __sub__(self, other: Operand) -> Number:
        return self + -other

    def __rsub__(self, other: Operand) -> Number:
        return -self + other

    def __mul__(self, other: Operand) -> Number:
        if isinstance(other, Algebraic):
            return from_terms(multiply(self.terms, other.terms))
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        return Algebraic({m: c * other for m, c in self.terms.items()}) if other else fmpq(0)

    __rmul__ = __mul__

    def __truediv__(self, other: Operand) -> Number:
        return self * (_inverse(other) if isinstance(other, Algebraic) else 1 / fmpq(other))

    def __rtruediv__(self, other: Operand) -> Number:
        return _inverse(self) * other

    def __pow__(self, exponent: int) -> Number:
        if exponent < 0:
            return _inverse(self) ** -exponent
        if exponent == 0:
            return fmpq(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __bool__(self) -> bool:
        return sign(self) != 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        return compare(self, other) == 0

    def __lt__(self, other: Operand) -> bool:
        return compare(self, other) < 0

    def __le__(self, other: Operand) -> bool:
        return compare(self, other) <= 0

    def __gt__(self, other: Operand) -> bool:
        return compare(self, other) > 0

    def __ge__(self, other: Operand) -> bool:
        return compare(self, other) >= 0


Number: TypeAlias = fmpq | Algebraic
_SMALL = {k: fmpq(k) for k in range(-256, 257)}
Operand: TypeAlias = int | fmpz | fmpq | Algebraic
_OPERANDS = (int, fmpz, fmpq, Algebraic)
ZERO = fmpq(0)


def terms_of(value: Operand) -> Terms:
    if isinstance(value, Algebraic):
        return value.terms
    return {ONE: fmpq(value)} if value else {}


def from_terms(terms: Terms) -> Number:
    if not terms or (len(terms) == 1 and ONE in terms):
        return terms.get(ONE, ZERO)
    return Algebraic(terms)


def ball(value: Operand) -> arb:
    """An enclosure at the working precision."""
    return value.enclose() if isinstance(value, Algebraic) else arb(value)


def accurate_ball(value: Number, bits: int) -> arb:
    """An enclosure with ``bits`` correct leading bits; exactly zero for zero."""
    if sign(value) == 0:
        return arb(0)
    for attempt in precisions(bits + 32):
        with working_precision(attempt):
            if (enclosure := ball(value)).rel_accuracy_bits() >= bits:
                break
    return enclosure


def absolute(value: Number) -> Number:
    return -value if sign(value) < 0 else value


def shared(value: int | fmpq) -> fmpq:
    """The number, as the one object that all its copies share if it is a small integer."""
    if isinstance(value, int):
        return _SMALL[value] if value in _SMALL else fmpq(value)
    return _SMALL.get(int(value.p), value) if value.q == 1 else value


def rational_sqrt(value: Number) -> fmpq | None:
    """The square root, if the value is visibly the square of a fraction."""
    return value.sqrt() if isinstance(value, fmpq) and (value.p * value.q).is_square() else None


def dot(left: Iterable[Number], right: Iterable[Number]) -> Number:
    total: Number = ZERO
    for x, y in zip(left, right):
        total += x * y
    return total


def compare(left: Operand, right: Operand) -> int:
    """The sign of ``left - right``."""
    with working_precision(64):
        if known := ball_sign(ball(left) - ball(right)):
            return known
    difference = from_terms(add(terms_of(left), terms_of(-right)))
    if isinstance(difference, Algebraic) and not difference.is_surd:
        with suppress(Undecided):
            if _are_one_root(left, right, difference):
                return 0
    return sign(difference)


def _are_one_root(left: Operand, right: Operand, difference: Algebraic) -> bool:
    """Whether both are roots of one polynomial that is monotonic between them.

    For numbers from two fields this is far quicker than the bound on their difference.
    """
    if not isinstance(left, Algebraic) or not isinstance(right, Algebraic):
        return False
    gap = separation.gap_bits(difference.terms)
    if gap < _PATIENCE or gap < 4 * max(separation.gap_bits(x.terms) for x in (left, right)):
        return False
    with working_precision(1024):
        if ball_sign(difference.enclose()):
            return False
        polynomial, between = minimal_polynomial(left), left.enclose().union(right.enclose())
        is_monotonic = bool(ball_sign(polynomial.derivative().numer()(between)))
    return is_monotonic and polynomial == minimal_polynomial(right)


def sign(value: Number) -> int:
    """-1, 0 or 1, proved."""
    if isinstance(value, fmpq):
        return (value > 0) - (value < 0)
    gap = None
    for bits in precisions():
        with working_precision(bits):
            enclosure = value.enclose()
            if known := ball_sign(enclosure):
                return known
            if value.is_surd:
                if bits == 128 and not separation.merge_surds(value.terms):
                    break
            elif bits > 64 and enclosure.is_finite():
                gap = gap or separation.gap_bits(value.terms)
                if enclosure.is_zero() or magnitude(enclosure) <= -gap:
                    break
                if gap > MAX_BITS and bits > _PATIENCE + 4 * height(value.terms):
                    raise Undecided(
                        f"an algebraic number is zero to {bits:,} bits, but of too high a degree "
                        "to prove that it is zero"
                    )
                spend(bits * len(value.terms) // 256)
    return 0


def as_rational(value: Number) -> fmpq | None:
    """The value as a fraction, or None if it is proved irrational."""
    if isinstance(value, fmpq):
        return value
    if value.is_surd:
        merged = from_terms(separation.merge_surds(value.terms))
        return merged if isinstance(merged, fmpq) else None
    # A rational algebraic integer is an integer, which leaves one candidate.
    scale = separation.denominator(value.terms)
    for bits in precisions(scale.bit_length() + 64):
        with working_precision(bits):
            scaled = value.enclose() * scale
            if not scaled.contains_integer():
                return None
            if (whole := scaled.unique_fmpz()) is not None:
                candidate = fmpq(whole, scale)
                break
    return candidate if value == candidate else None


def _multiplication(value: Algebraic) -> tuple[list[Monomial], fmpq_mat]:
    """A basis of the algebra of the value's monomials, and multiplication by the value on it."""
    basis = span(value.terms, MAX_DIMENSION)
    if basis is None:
        raise Undecided(f"an algebraic number of degree above {MAX_DIMENSION} is involved")
    spend(len(basis) ** 3 * (1 + height(value.terms) // 256) // 96)
    images = [multiply(value.terms, {monomial: fmpq(1)}) for monomial in basis]
    # Radicands that hide squares can lead to monomials outside the basis.
    if not {monomial for image in images for monomial in image} <= set(basis):
        raise Undecided("the square roots involved could not be put on a common basis")
    return basis, fmpq_mat([[image.get(m, ZERO) for image in images] for m in basis])


def minimal_polynomial(value: Number) -> fmpq_poly:
    """The monic irreducible polynomial over the rationals that has this root."""
    if isinstance(value, fmpq):
        return fmpq_poly([-value, fmpq(1)])
    factors = [factor for factor, _ in _multiplication(value)[1].charpoly().factor()[1]]
    for bits in precisions():
        with working_precision(bits):
            factors = [f for f in factors if not ball_sign(f.numer()(value.enclose()))]
        if len(factors) == 1:
            break
    return factors[0] / factors[0].leading_coefficient()


def _inverse(value: Algebraic) -> Number:
    if not value:
        raise ZeroDivisionError("division by zero")
    if value.is_surd and len(value.terms) == 1:
        ((monomial, c),) = value.terms.items()
        return Algebraic({monomial: 1 / (c * monomial.radicand)})
    basis, matrix = _multiplication(value)
    try:
        solution = matrix.solve(fmpq_mat(len(basis), 1, [1] + [0] * (len(basis) - 1)))
        return from_terms({m: c for m, c in zip(basis, solution.entries()) if c})
    except ZeroDivisionError:
        # The relations have other solutions, at which this sum vanishes. Use its own polynomial.
        constant, *others = minimal_polynomial(value).coeffs()
        quotient: Number = ZERO
        for c in reversed(others):
            quotient = quotient * value + c
        return quotient / -constant

"""Rouillier's rational univariate representation of finitely many zeros.

A linear form t separates the complex zeros, and f has each of its values once. For a polynomial
u, let g_u be the polynomial part of f(T) sum(trace(u t^k) / T^(k+1)). At the zero where t has the
value r, g_u(r) is the zero's multiplicity times f'(r) times the value of u. So that value is
g_u(r) / g_1(r), and the real zeros are those of the real roots of f.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from flint import arb, arb_poly, ctx, fmpq_mpoly, fmpq_poly

from exactinv._algebra.metering import pay
from exactinv._algebra.quotient import Quotient, distinct_values
from exactinv._numbers.algebraic import Number, ball
from exactinv._numbers.balls import Imprecise, refined, working_precision
from exactinv._numbers.isolation import RealRoots
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import real_roots

Result = TypeVar("Result")


class _Remembered(Generic[Result]):
    """A function of polynomials that keeps its results. FLINT's polynomials have no hash."""

    def __init__(self, compute: Callable[[fmpq_mpoly], Result]) -> None:
        self._compute = compute
        self._known: dict[str, Result] = {}

    def __call__(self, polynomial: fmpq_mpoly) -> Result:
        if (key := str(polynomial)) not in self._known:
            self._known[key] = self._compute(polynomial)
        return self._known[key]


class Representation:
    """All complex zeros of an ideal. ``numerator(u)`` is g_u, and ``polynomial`` is f.

    ``real_values(u)`` lists, once each, numbers among which are the values of u at the real zeros.
    """

    def __init__(self, quotient: Quotient) -> None:
        self.ring, self._quotient = quotient.ring, quotient
        self.polynomial, self._traces = quotient.separating_form()
        self.numerator = _Remembered(self._numerator)
        self.real_values = _Remembered(self._real_values)

    def _numerator(self, polynomial: fmpq_mpoly) -> fmpq_poly:
        traces = self._traces * self._quotient.vector(polynomial)
        degree = self.polynomial.degree()
        pay(4 + degree**2 // 4)
        return (self.polynomial * fmpq_poly(traces.entries()[::-1])).right_shift(degree)

    def _real_values(self, polynomial: fmpq_mpoly) -> list[Number]:
        values = distinct_values(self._quotient.weighted_traces(polynomial))
        return [root for factor in _factors(values) for root in _real_roots(factor)]

    def orbits(self) -> list[Orbit]:
        """The zeros in sets of conjugates, the smallest set first."""
        return [Orbit(self, factor) for factor in _factors(self.polynomial)]


class Orbit:
    """The conjugate zeros that belong to one irreducible factor of f, the ``modulus``.

    ``real_count`` of them are real. These are numbered by the ascending roots of the modulus.
    """

    def __init__(self, representation: Representation, modulus: fmpq_poly) -> None:
        self.representation, self.modulus = representation, modulus
        self.degree: int = modulus.degree()
        self.numerator = _Remembered(lambda u: representation.numerator(u) % modulus)
        self.denominator = self.numerator(representation.ring.context.constant(1))
        self._roots = RealRoots(modulus)
        self.real_count = 1
        if self.degree > 1:
            pay(10 * self.degree**2)
            self.real_count = len(self._roots)

    def enclose(self, polynomial: fmpq_mpoly, index: int) -> arb:
        """The polynomial's value at a real zero, at the working precision. It may be infinite."""
        numerator = self.numerator(polynomial)
        if self.degree == 1 or not numerator:
            return arb(numerator[0] / self.denominator[0] if numerator else 0)
        root = self._roots.enclose()[index]
        return arb_poly(numerator)(root) / arb_poly(self.denominator)(root)


def _factors(polynomial: fmpq_poly) -> list[fmpq_poly]:
    pay(10 * polynomial.degree() ** 2)
    factors = [factor / factor.leading_coefficient() for factor, _ in polynomial.factor()[1]]
    return sorted(factors, key=fmpq_poly.degree)


def _real_roots(factor: fmpq_poly) -> list[Number]:
    """The real roots of a monic irreducible polynomial; as radicals for a shifted biquadratic."""
    if factor.degree() == 4:
        centre = -factor[3] / 4
        centred = factor(fmpq_poly([centre, 1]))
        if not centred[1]:
            return [root + centre for root, _ in real_roots(Polynomial(centred))]
    return [root for root, _ in real_roots(Polynomial(factor))]


def position_among(enclose: Callable[[], arb], candidates: Sequence[Number]) -> int:
    """Which of these distinct numbers the enclosed one is. It must be known to be one of them."""

    def attempt() -> int:
        value = enclose()
        if not value.is_finite():
            raise Imprecise
        # The ball may have lost most of its bits, and refining every candidate that far is dear.
        for bits in (64, ctx.prec):
            with working_precision(bits):
                near = [k for k, other in enumerate(candidates) if value.overlaps(ball(other))]
            if len(near) == 1:
                return near[0]
            if value.rel_accuracy_bits() < 64:
                break
        raise Imprecise

    return 0 if len(candidates) == 1 else refined(attempt)

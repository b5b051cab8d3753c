"""Laurent series and residues of products of rational functions, powers, p and q.

Near a point p and q are their Taylor series. Near infinity p(t) is t^n exp(-sum(s_k / (k t^k))),
with the power sums s_k of its roots.
"""

from collections.abc import Callable, Iterator
from math import factorial, prod
from typing import NamedTuple

from exactinv._identities import series
from exactinv._identities.general.atoms import Algebra, Atom, Monomial, OutOfReach
from exactinv._identities.quotients import Quotient
from exactinv._identities.series import Series

Place = Quotient | None  # None is infinity


class Local(NamedTuple):
    """w^order times a power series in w, which is t - place, or 1/t at infinity."""

    order: Quotient | int
    first: Callable[[int], Series]  # so many coefficients of that series


class Functions:
    """The functions of one atom, the variable t."""

    def __init__(self, algebra: Algebra, variable: Atom) -> None:
        self._algebra, self._variable = algebra, variable

    def is_rational(self, value: Quotient) -> bool:
        atoms, variable = self._algebra.atoms(value), self._variable
        return all(atom is variable or not atom.needs & variable.needs for atom in atoms)

    def coefficients(self, polynomial: Quotient) -> Series:
        terms = self._algebra.terms(polynomial, [self._variable])
        by_degree = {monomial.get(self._variable, 0): value for monomial, value in terms}
        return [by_degree.get(k, self._algebra.zero) for k in range(max(by_degree, default=0) + 1)]

    def _denominator(self, value: Quotient) -> Iterator[tuple[Quotient, int]]:
        for k, times in value.reduced().exponents.items():
            if times < 0 and self._variable in self._algebra.atoms(self._algebra.factor(k)):
                yield self._algebra.factor(k), -times

    def poles(self, value: Quotient) -> tuple[list[Quotient], bool]:
        """The poles that are roots of linear factors, and whether there are no others."""
        factors = [self.coefficients(factor) for factor, _ in self._denominator(value)]
        poles = [(-each[0] / each[1]).reduced() for each in factors if len(each) == 2]
        return poles, len(poles) == len(factors)

    def partial_fractions(self, value: Quotient) -> tuple[list[Quotient], Quotient]:
        """The terms at infinity and at the linear poles of a rational function, and the rest."""
        t, pieces = self._variable.symbol, []
        for place in [None, *self.poles(value)[0]]:
            order, first = self._rational(value, place)
            w, count = (1 / t, 1 - order) if place is None else (t - place, -order)
            pieces += [c * w ** (order + k) for k, c in enumerate(first(count))]
        pieces = [piece for piece in pieces if not piece.is_zero()]
        return pieces, (value - sum(pieces)).reduced()

    def singularities(self, rational: Quotient, monomial: Monomial) -> list[Quotient]:
        """The finite places where the product may have a pole, but for the roots of p and q."""
        functions = [rational]
        for atom in monomial:
            if atom.kind not in ("value", "power"):
                raise OutOfReach("a term is not a function of its node")
            functions.append(atom.parts[2] if atom.kind == "value" else 1 / atom.parts[0])
        places = []
        for function in functions:
            poles, is_all = self.poles(function)
            if not is_all or not self.is_rational(function):
                raise OutOfReach("a pole is not known explicitly")
            places += poles
        return places

    def expansion(self, rational: Quotient, monomial: Monomial, place: Place) -> Local:
        factors = [Local(*self._rational(rational, place))]
        for atom, times in monomial.items():
            if atom.kind == "power":
                base, exponent = atom.parts
                factors.append(self._power(Local(*self._rational(base, place)), exponent * times))
            else:
                factors.append(self._power(self._value(atom, place), times))

        def first(count: int) -> Series:
            result = [self._algebra.one]
            for factor in factors:
                result = series.multiply(result, factor.first(count), count)
            return result

        return Local(sum(factor.order for factor in factors), first)

    def _rational(self, value: Quotient, place: Place) -> tuple[int, Callable[[int], Series]]:
        below = prod((f**times for f, times in self._denominator(value)), start=self._algebra.one)
        top_order, top = self._polynomial(value * below, place)
        bottom_order, bottom = self._polynomial(below, place)
        return top_order - bottom_order, lambda count: series.divide(top, bottom, count)

    def _polynomial(self, polynomial: Quotient, place: Place) -> tuple[int, Series]:
        coefficients = self.coefficients(polynomial)
        if place is None:
            return 1 - len(coefficients), coefficients[::-1]
        shifted = [c.reduced() for c in series.taylor(coefficients, place, len(coefficients))]
        order = next(k for k, c in enumerate(shifted) if not c.is_zero())
        return order, shifted[order:]

    def _power(self, base: Local, exponent: Quotient | int) -> Local:
        def first(count: int) -> Series:
            u = base.first(count)
            if isinstance(exponent, int) and exponent >= 0:
                result = [self._algebra.one]
                for _ in range(exponent):
                    result = series.multiply(result, u, count)
                return result
            result, inverse = [self._algebra.power(u[0], exponent)], 1 / u[0]
            for k in range(1, count):  # from u (u^e)' = e u' u^e
                terms = ((exponent * j - (k - j)) * u[j] * result[k - j] for j in range(1, k + 1))
                result.append(sum(terms) * inverse / k)
            return result

        return Local(base.order * exponent, first)

    def _value(self, atom: Atom, place: Place) -> Local:
        """A derivative of p or q at g(t), for a rational g."""
        algebra, (over, primes, point) = self._algebra, atom.parts
        order, g = self._rational(point, place)
        if order < 0:
            return self._near_infinity(over, primes, order, g)
        centre = algebra.zero if order else g(1)[0]
        order, gap = self._rational(point - centre, place)
        skipped = int(algebra.value(over, primes, centre).is_zero())

        def first(count: int) -> Series:
            orders = range(skipped, skipped + count)
            taylor = [algebra.value(over, primes + k, centre) / factorial(k) for k in orders]
            result = self._composed(taylor, order, gap(count))
            return series.multiply(result, gap(count), count) if skipped else result

        return Local(order * skipped, first)

    def _near_infinity(
        self, over: str, primes: int, order: int, g: Callable[[int], Series]
    ) -> Local:
        algebra, degree = self._algebra, self._algebra.size(over)
        leading = self._power(Local(order, g), degree - primes)

        def first(count: int) -> Series:
            sums = [-algebra.symbol("power_sum", over, k) for k in range(1, count)]
            coefficients = [
                prod((degree - k - j for j in range(primes)), start=c)
                for k, c in enumerate(series.exponential(sums, algebra.one))
            ]
            inverse = series.divide([algebra.one], g(count), count)
            rest = self._composed(coefficients, -order, inverse)
            return series.multiply(leading.first(count), rest, count)

        return Local(leading.order, first)

    def _composed(self, outer: Series, order: int, inner: Series) -> Series:
        """The series ``outer`` at w^order ``inner``, to as many terms as it has."""
        shifted, result = [self._algebra.zero] * order + inner, [self._algebra.zero]
        for done, coefficient in enumerate(reversed(outer), 1):
            result = series.add(series.multiply(result, shifted, done), [coefficient])
        return result

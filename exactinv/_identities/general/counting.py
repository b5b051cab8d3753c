"""Symmetric functions, and sums whose terms depend on the index as an integer."""

from collections.abc import Callable, Sequence

from flint import fmpq_poly

from exactinv._identities import series
from exactinv._identities.general.atoms import Algebra, Atom, Monomial, OutOfReach, Position
from exactinv._identities.general.positions import Positions
from exactinv._identities.quotients import Quotient

_FEW_DEGREES = 6  # A degree that is not fixed, but at most this, is taken case by case.
HIGH_DEGREE = 12  # Above it a symmetric function has too many terms to be written in power sums.


class Counter:
    def __init__(
        self, algebra: Algebra, positions: Positions, loop: Callable[..., Quotient]
    ) -> None:
        self._algebra, self._positions, self._loop = algebra, positions, loop

    def _over(
        self,
        operation: str,
        name: str,
        over: str,
        function: Callable[[Quotient], Quotient],
        omitted: Sequence[Position] = (),
    ) -> Quotient:
        """The sum or product of a function of the items of a list."""

        def term(position: Position) -> Quotient:
            return function(self._positions.item(name, over, position))

        return self._loop(operation, over, "l", term, omitted)

    def _power_sum(self, name: str, over: str, k: int, omitted: Sequence[Position]) -> Quotient:
        return self._over("sum", name, over, lambda item: item**k, omitted)

    def elementary(
        self, name: str, over: str, degree: Quotient, omitted: Sequence[Position] = ()
    ) -> Quotient:
        """The coefficient of z^degree in the product of 1 + z item."""
        algebra, bounds = self._algebra, self._positions.bounds
        above = algebra.size(over) - len(omitted) - degree
        if bounds.largest(degree) < 0 or bounds.largest(above) < 0:
            return algebra.zero
        # Near either end of the product, Newton's identities give it from power sums.
        for sign, distance in ((1, degree), (-1, above)):
            steps, multiples = algebra.linear(distance)
            if not multiples and steps <= HIGH_DEGREE:
                sums = [
                    -((-1) ** j) * self._power_sum(name, over, sign * j, omitted)
                    for j in range(1, steps + 1)
                ]
                last: Quotient = series.exponential(sums, algebra.one)[-1]
                if sign == 1:
                    return last
                return last * self._over("prod", name, over, lambda item: item, omitted)
        constant, multiples = algebra.linear(degree)
        has_index = any(atom.kind == "index" for atom in multiples)
        if not omitted or not constant or not multiples or has_index:
            return algebra.symbol("esym", name, over, degree, *omitted)
        # A product has the omitted item or lacks it, which relates neighbouring degrees.
        item = self._positions.item(name, over, omitted[0])
        if constant > 0:
            lower = self.elementary(name, over, degree - 1, omitted)
            return self.elementary(name, over, degree) - item * lower
        higher = self.elementary(name, over, degree + 1, omitted)
        return (self.elementary(name, over, degree + 1) - higher) / item

    def complete(
        self, name: str, over: str, degree: Quotient, omitted: Sequence[Position] = ()
    ) -> Quotient:
        """The coefficient of z^degree in the product of 1/(1 - z item)."""
        algebra, positions = self._algebra, self._positions
        if omitted:
            item = positions.item(name, over, omitted[0])
            return self.complete(name, over, degree) - item * self.complete(name, over, degree - 1)
        largest = positions.bounds.largest(degree)
        if largest < 0:
            return algebra.zero
        if largest > (_FEW_DEGREES if algebra.atoms(degree) else HIGH_DEGREE):
            return algebra.symbol("hsym", name, over, degree)
        sums = [self._power_sum(name, over, j, ()) for j in range(1, int(largest) + 1)]
        values = enumerate(series.exponential(sums, algebra.one))
        return sum((positions.is_zero(degree - j) * value for j, value in values), algebra.zero)

    def _geometric(self, monomial: Monomial, k: Position) -> tuple[Quotient, Monomial]:
        """The monomial as g^k times other factors."""
        algebra, ratio, others = self._algebra, self._algebra.one, {}
        for atom, times in monomial.items():
            if atom.kind == "power" and not algebra.depends_on(atom.parts[0], k):
                ratio *= atom.parts[0] ** times
            else:
                others[atom] = times
        return ratio, others

    def up_to(self, monomial: Monomial, k: Position, last: Quotient) -> Quotient | None:
        """The sum of g^k or of k^d over k = 1..last; None if the monomial is neither."""
        algebra = self._algebra
        ratio, others = self._geometric(monomial, k)
        match list(others.items()):
            case []:
                return ratio * (algebra.power(ratio, last) - 1) / (ratio - 1)
            case [(Atom(kind="index"), degree)] if degree > 0 and (ratio - 1).is_zero():
                bernoulli = [algebra.one * c for c in fmpq_poly.bernoulli_poly(degree + 1).coeffs()]
                total: Quotient = series.taylor(bernoulli, last + 1, 1)[0] - sum(bernoulli)
                return total / (degree + 1)
        return None

    def over_all(self, monomial: Monomial, k: Position) -> Quotient:
        """The sum of a monomial over the whole list of k."""
        algebra = self._algebra
        if (total := self.up_to(monomial, k, algebra.size(k.kind))) is not None:
            return total
        ratio, others = self._geometric(monomial, k)
        match list(others.items()):
            case [(Atom(kind="esym") as atom, 1)] if k not in atom.parts[3:]:
                return self._over_degrees(atom, ratio, k)
            case [(Atom(kind="esym", parts=(name, over, degree, _)), 1)] if (ratio - 1).is_zero():
                if not algebra.depends_on(degree, k):  # A product of d items lacks all but d.
                    lacking: Quotient = algebra.size(over) - degree
                    return lacking * self.elementary(name, over, degree)
        raise OutOfReach("a sum over the integers has no rule")

    def _over_degrees(self, atom: Atom, ratio: Quotient, k: Position) -> Quotient:
        """The sum of ratio^k e_d, where d rises or falls with k through nearly all degrees."""
        algebra, (name, over, degree, *omitted) = self._algebra, atom.parts
        index, size = algebra.atom("index", k), algebra.size(k.kind)
        slope = algebra.linear(degree)[1].get(index, 0)
        if abs(slope) != 1:
            raise OutOfReach("a sum of symmetric functions has no rule")
        offset = degree - slope * index.symbol
        lowest, highest = (offset + 1, offset + size) if slope == 1 else (offset - size, offset - 1)
        top = algebra.size(over) - len(omitted)
        if algebra.atoms(lowest) or algebra.atoms(top - highest):
            raise OutOfReach("a sum of symmetric functions has no rule")
        z = ratio**slope
        total = self._over("prod", name, over, lambda item: 1 + z * item, omitted)
        below, above = (algebra.linear(gap)[0] for gap in (lowest, top - highest))
        missing = [algebra.one * d for d in range(below)] + [top - d for d in range(above)]
        for d in missing:
            total -= algebra.power(z, d) * self.elementary(name, over, d, omitted)
        return algebra.power(z, -offset) * total

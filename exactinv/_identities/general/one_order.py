"""The proof at one n, for all values of the whole numbers in a claim.

Sums and products are written out. Where r has no upper bound, x^r is a symbol of its own.
"""

from collections.abc import Callable, Sequence
from itertools import count
from math import inf, prod

from exactinv._identities import linear
from exactinv._identities.general.atoms import Algebra, OutOfReach
from exactinv._identities.general.bounds import Bounds, Split, by_cases
from exactinv._identities.general.divisors import doubtful_orders
from exactinv._identities.quotients import Effort, Quotient
from exactinv._identities.region import Region
from exactinv._identities.world import Equations, Values, World
from exactinv.formulas._arithmetic import Scalar


def holds_throughout(
    claim: Callable[[World], Equations], variables: Values, region: Region, effort: Effort
) -> bool:
    """Whether the claim is proved in a region with one n, with a symbol for each variable."""

    def attempt(part: Region) -> bool:
        for name in sorted({name for form in part.forms for name in form} - {""}, key=str):
            least, largest = part.least({name: 1}), part.largest({name: 1})
            if least < largest < inf:  # It is taken value by value.
                raise Split({name: 1, "": -int(least)})
        algebra, names = Algebra(effort), count()
        bounds = Bounds(algebra, part)
        values = variables.map(lambda _: algebra.symbol("parameter", next(names)))
        try:
            equations = list(claim(_WithPowers(values, algebra, bounds)))
        except ZeroDivisionError:
            raise OutOfReach("a divisor may be zero for some whole numbers") from None
        differences = (algebra.normal(algebra.one * left - right) for left, right, _ in equations)
        if not all(difference.is_zero() for difference in differences):
            return False
        return not doubtful_orders(algebra, bounds) and not algebra.exceptions

    return region.is_empty or all(is_proved for _, is_proved in by_cases(region, attempt))


class _WithPowers(World):
    def __init__(self, values: Values, algebra: Algebra, bounds: Bounds) -> None:
        super().__init__(values, algebra.one, lambda value: algebra.symbol("root", value))
        self._algebra, self._bounds = algebra, bounds

    def whole(self, name: str) -> Scalar:
        if name == "n":
            return self.n
        algebra = self._algebra
        order = {algebra.atom("size", "n"): self.one * self.n}
        value = algebra.substituted(self._bounds.whole(name), order)
        constant, multiples = algebra.linear(value)
        return value if multiples else constant

    def sign(self, value: Scalar) -> int:
        return self._bounds.sign(value) if isinstance(value, Quotient) else super().sign(value)

    def power(self, base: Scalar, exponent: Scalar) -> Scalar:
        if base.is_zero() and self.sign(exponent) > 0:
            return base
        return self._algebra.power(base, exponent)

    def symmetric(self, kind: str, items: Sequence[Scalar], degree: Scalar) -> Scalar:
        if not isinstance(degree, Quotient):
            return super().symmetric(kind, items, degree)
        if kind == "esym" or not items:
            degrees = [d for d in range(len(items) + 1) if self.sign(degree - d) == 0]
            return sum(linear.elementary(items, d) for d in degrees)
        if self.sign(degree + len(items)) <= 0:
            return 0
        # By the partial fractions of the product of 1/(1 - z item); for a negative degree it is 0.
        return sum(
            self.power(item, degree + len(items) - 1)
            / prod((item - other for other in linear.omit(items, k)), start=self.one)
            for k, item in enumerate(items)
        )

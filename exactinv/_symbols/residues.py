"""The paper's xi^2 and squared last entries for a step with parameters, and where they hold.

With p and q the polynomials of the two blocks, xi^2 is the residue of -q/p at an eigenvalue of the
known block, and the squared last entry is that of p/q at one of the next. For a repeated
eigenvalue, the residue is the sum over its eigenspace.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import sympy

from exactinv._base.errors import Undecided
from exactinv._symbols import conditions, work
from exactinv._symbols.closed_forms import Roots, composed, inverse_modulo
from exactinv._symbols.eigenvalues import Eigenvalues
from exactinv._symbols.factoring import expression, factored
from exactinv._symbols.functions import RationalFunction

_SHARE = 0.05  # of the budget, for the discriminant of one block
_MANY_TERMS = 300


class Ratio(NamedTuple):
    """size * top(x) / bottom(x), in SymPy expressions. The coefficients start with the highest."""

    size: Any
    top: list[Any]
    bottom: list[Any]

    def at(self, x: Any) -> Any:
        top, bottom = (
            sympy.Add(*(c * x**k for k, c in enumerate(reversed(coefficients))))
            for coefficients in (self.top, self.bottom)
        )
        return sympy.Mul(self.size, top, 1 / bottom)


def residue(top: RationalFunction, block: Eigenvalues, roots: Roots) -> Ratio:
    """The residue of ``top`` over the block's polynomial, as a function of ``roots.points``."""
    field = top.field
    factors = [other.factor for other in block.factors() if other is not roots]
    others = reduce(RationalFunction.__mul__, factors, field.one)
    # By interlacing, each pole is simple.
    top, rest = divmod(top, block.polynomial // (others * roots.factor))
    for factor in factors:
        if not (divided := divmod(top, factor))[1]:
            top, others = divided[0], others // factor
    top = composed(top, roots.image, roots.base)
    bottom = composed(roots.factor.derivative() * others, roots.image, roots.base)
    if rest or not bottom:
        raise Undecided(
            "the square roots in the entries hide which eigenvalues are equal; let a new parameter "
            "stand for each root"
        )
    one = [sympy.S.One]
    if roots.base.degree <= 2 or not top:
        value = top and top * inverse_modulo(bottom, roots.base) % roots.base
        return Ratio(sympy.S.One, [*map(factored, value.coefficients()[::-1])], one)
    above, below = _content(top), _content(bottom)
    return Ratio(factored(above / below), _listed(top / above), _listed(bottom / below))


def _content(polynomial: RationalFunction) -> RationalFunction:
    """The factor free of x, which leaves integers and a positive first term."""
    field = polynomial.field
    if field.numbers.degree > 1:
        return field.one  # the numerator may hold the conjugate of a pole, which must cancel
    tops = [c.top for c in polynomial.numerator.coefficients() if c]
    common = field.fraction(reduce(work.gcd, tops), polynomial.bottom)
    numbers = (polynomial / common).top.coeffs()
    size = abs(reduce(lambda a, b: a.gcd(b), numbers))
    return common * (size if numbers[0] > 0 else -size)


def _listed(polynomial: RationalFunction) -> list[Any]:
    return [*map(expression, polynomial.coefficients()[::-1])]


def apart(block: Eigenvalues) -> Any:
    """The condition that no two different eigenvalues of the block meet, where it is defined.

    It is the factored discriminant; or if that is too long, the product of their differences.
    """
    if sum(len(roots.base.top) for roots in block.factors()) <= _MANY_TERMS // 4:
        with work.attempt(_SHARE):
            pieces = conditions.zeros(_discriminants([roots.factor for roots in block.factors()]))
            if sum(len(piece.top) for piece in pieces) <= _MANY_TERMS:
                return conditions.nonzero(pieces)
    # The roots of one factor keep their order, so only neighbours among them can meet.
    own = [[x for x in block.distinct if x.roots is roots] for roots in block.factors()]
    pairs = [pair for values in own for pair in pairwise(values)]
    pairs += [(x, y) for first, second in combinations(own, 2) for x in first for y in second]
    return sympy.Ne(sympy.Mul(*(y.value - x.value for x, y in pairs)), 0, evaluate=False)


def _discriminants(factors: Sequence[RationalFunction]) -> list[RationalFunction]:
    pairs = [(f, f.derivative()) for f in factors if f.degree > 1]
    return [
        f.resultant(g) / (f.denominator**g.degree * g.denominator**f.degree)
        for f, g in (*pairs, *combinations(factors, 2))
    ]

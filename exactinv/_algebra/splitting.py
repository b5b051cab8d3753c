"""What one equation says about real solutions, more simply than it does itself."""

import math

from flint import fmpq, fmpz_mpoly

from exactinv._numbers.multivariate import irreducible_factors
from exactinv._numbers.terms import spend


def cases(polynomial: fmpz_mpoly) -> list[list[fmpz_mpoly]] | None:
    """Simpler systems that have, together, the same real zeros; None if none is seen.

    If there are several systems, each has one equation: a factor.
    """
    degree = polynomial.total_degree()
    if degree == 1:
        return None
    spend(30 + 3 * len(polynomial))
    factors = irreducible_factors(polynomial)
    if len(factors) > 1 or factors[0][1] > 1:
        return [[factor] for factor, _ in factors]
    if (roots := _squares(polynomial) if degree == 2 else _even_terms(polynomial)) is not None:
        return [roots]
    return None


def _even_terms(polynomial: fmpz_mpoly) -> list[fmpz_mpoly] | None:
    """The square roots of the monomials, if all are even and have coefficients of one sign."""
    if len({c > 0 for c in polynomial.coeffs()}) > 1:
        return None
    if any(power % 2 for monomial in polynomial.monoms() for power in monomial):
        return None
    return [polynomial.context().term(1, [power // 2 for power in m]) for m in polynomial.monoms()]


def _squares(quadric: fmpz_mpoly) -> list[fmpz_mpoly] | None:
    """Linear forms whose squares add up to the quadric, with weights of one sign, if any do."""
    context, degrees = quadric.context(), quadric.degrees()
    if 1 in degrees:
        return None
    places = [k for k, power in enumerate(degrees) if power]
    size = len(places) + 1
    form = [[fmpq(0)] * size for _ in range(size)]
    for monomial, c in quadric.terms():
        i, j, *_ = [r for r, k in enumerate(places) for _ in range(monomial[k])] + [-1, -1]
        form[i][j] += c
        form[j][i] += c
    if len({form[k][k] > 0 for k in range(size) if form[k][k]}) > 1:
        return None
    side, rows = form[0][0], []
    for k in range(size):
        row = form[k]
        if any(row):
            if not row[k] * side > 0:
                return None
            rows.append(row)
            form = [[x - line[k] * y / row[k] for x, y in zip(line, row)] for line in form]
    axes = [*map(context.gen, places), context.constant(1)]
    scale = math.lcm(*(int(x.q) for row in rows for x in row))
    zero = context.constant(0)
    return [sum((axis * (x * scale).p for axis, x in zip(axes, row)), zero) for row in rows]

"""Where the real zeros of an ideal, as functions of its free unknowns, can end or meet.

Between these *walls* they form sheets, so one point in each region shows whether there are any.
"""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations, pairwise

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactinv._algebra.ideals import Ideal
from exactinv._algebra.metering import TooWide, charge
from exactinv._algebra.ring import Ring, coefficients, evaluated, variables_of
from exactinv._numbers.algebraic import Number, ball
from exactinv._numbers.balls import midpoint, precisions, simplest_between, working_precision
from exactinv._numbers.polynomial import UNIT, Polynomial
from exactinv._numbers.roots import real_roots
from exactinv._numbers.terms import spend

_MAX_ELIMINATION = 400  # the product of the degrees in a resultant


def walls(
    ring: Ring, ideal: Ideal, free: Sequence[str], signed: Collection[str] = ()
) -> list[fmpq_mpoly]:
    """The walls: irreducible polynomials in the free unknowns.

    Away from them a lexicographic basis stays one when the free unknowns get values, no two values
    of another unknown meet, and each ``signed`` unknown keeps its sign along a sheet.
    """
    names = ideal.context.names()
    linear = [names[lead.index(1)] for lead in ideal.leads if sum(lead) == 1]
    unknowns = sorted((v for v in ring.unknowns if v not in free), key=lambda v: v not in linear)
    bound = [*unknowns, *ring.constants]
    ordered = ideal.lexicographic([*bound, *free])
    basis, context = ordered.basis, fmpq_mpoly_ctx.from_context(ordered.context)
    found, single = [], set()  # the latter are rational functions of the later unknowns
    for polynomial in basis:
        powers = list(polynomial.monomial(0)[: len(bound)])
        if sum(powers) == 1:
            single.add(bound[powers.index(1)])
        found.append(polynomial // context.term(1, powers + [0] * len(free)))

    def eliminant(basis: Iterable[fmpq_mpoly], name: str) -> fmpq_mpoly | None:
        return next((f for f in basis if set(variables_of(f)) <= {name, *free}), None)

    for name in (name for name in unknowns if name not in single or name in signed):
        if (own := eliminant(basis, name)) is None:
            order = [*(other for other in bound if other != name), name, *free]
            own = eliminant(ideal.lexicographic(order).basis, name)
        assert own is not None
        factors = _irreducible([own.project_to_context(context)])
        if name not in single:
            found += _projected(factors, name)
        if name in signed:
            # Where no other factor has the root 0, a sheet is zero throughout or nowhere.
            found += [coefficients(factor, name)[0] for factor in factors]
    found += [context.gen(context.variable_to_index(name)) for name in free if name in signed]
    return _irreducible(found)


def _irreducible(polynomials: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
    found: list[fmpq_mpoly] = []
    for polynomial in polynomials:
        if not polynomial.is_constant():
            charge(polynomial, 40)
            found += [factor for factor, _ in polynomial.factor()[1] if factor not in found]
    return found


def _projected(factors: Sequence[fmpq_mpoly], name: str) -> Iterator[fmpq_mpoly]:
    """Non-zero polynomials that vanish where the factors' roots in ``name`` end or meet."""
    yield from (coefficients(factor, name)[-1] for factor in factors)
    proper = [factor for factor in factors if name in variables_of(factor)]
    for first, second in (*((f, f.derivative(name)) for f in proper), *combinations(proper, 2)):
        degree, others = (
            int(first.total_degree() * second.total_degree()),
            variables_of(first * second),
        )
        terms = math.comb(degree + len(others) - 1, degree)
        if degree > _MAX_ELIMINATION:
            raise TooWide
        spend(min(terms, (len(first) * len(second)) ** 2) * degree // 4)
        yield first.resultant(second, name)


def regions(
    walls: Sequence[fmpq_mpoly], names: Sequence[str], *, is_bounded: bool
) -> Iterator[list[fmpq]]:
    """A rational point off the walls in each region of a cylindrical decomposition.

    If the zeros are known to be bounded, the unbounded regions are left out.
    """
    if not names:
        yield []
        return
    name, *others = names
    for values in regions(_irreducible(_projected(walls, name)), others, is_bounded=is_bounded):
        line, point = UNIT, dict(zip(others, values))
        for wall in walls:
            charge(wall, 20)
            line *= Polynomial(evaluated(c, point) for c in coefficients(wall, name))
        ends = [root for root, _ in real_roots(line)]
        if not is_bounded:
            ends = [ends[0] - 4, *ends, ends[-1] + 4] if ends else [fmpq(-1), fmpq(1)]
        yield from ([_between(low, high), *values] for low, high in pairwise(ends))


def _between(low: Number, high: Number) -> fmpq:
    """A simple fraction well inside the interval."""
    for bits in precisions():
        with working_precision(bits):
            left, right = midpoint(ball(low).upper()), midpoint(ball(high).lower())
        if left < right:
            break
    return simplest_between((3 * left + right) / 4, (left + 3 * right) / 4)

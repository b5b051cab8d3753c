"""The real zeros of an ideal that has finitely many complex ones, by linear algebra modulo it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq_mat, fmpq_mpoly

from exactinv._algebra.ideals import Ideal, charge
from exactinv._algebra.ring import Ring, coefficients, evaluated
from exactinv._numbers.algebraic import ZERO, Number
from exactinv._numbers.lattice import simplified
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import factors, rationalised, real_roots
from exactinv._numbers.terms import spend

Values = dict[str, Number]


class _Monomial(NamedTuple):
    itself: fmpq_mpoly
    reduced: fmpq_mpoly


def _dependence(elements: Sequence[fmpq_mpoly]) -> dict[int, dict[int, Number]]:
    """Each element that is a combination of earlier ones, with the weights of those."""
    tables = [element.to_dict() for element in elements]
    monomials = {monomial for table in tables for monomial in table}
    words = 1 + max(c.height_bits() for table in tables for c in table.values()) // 64
    spend(len(tables) * len(monomials) * (2 + len(tables) * words // 16))
    echelon, rank = fmpq_mat([[t.get(m, 0) for t in tables] for m in monomials]).rref()
    pivots: list[int] = []
    found: dict[int, dict[int, Number]] = {}
    for k in range(len(elements)):
        if len(pivots) < rank and echelon[len(pivots), k]:
            pivots.append(k)
        else:
            found[k] = {pivot: echelon[row, k] for row, pivot in enumerate(pivots)}
    return found


def annihilator(ideal: Ideal, element: fmpq_mpoly, degree: int) -> Polynomial | None:
    """The least m with m(element) in the ideal, if its degree is at most this."""
    powers = [element**0]
    while len(powers) <= degree:
        for _ in range(min(len(powers), degree + 1 - len(powers))):
            powers.append(ideal.reduce(powers[-1] * element))
        if found := _dependence(powers):
            return Polynomial([*(-weight for weight in found[min(found)].values()), 1])
    return None


def finite_points(ring: Ring, ideal: Ideal) -> Iterator[Values]:
    """All of them, each once or more."""
    names = list(reversed([*ring.unknowns, *ring.constants]))
    for part in _separated(ring, ideal, names[len(ring.constants) :]):
        yield from _extended(ring, _triangular(ring, part, names), {})


def _separated(ring: Ring, ideal: Ideal, names: Sequence[str]) -> Iterator[Ideal]:
    """Parts in which each of these unknowns has an irreducible polynomial with a real root."""
    for k, name in enumerate(names):
        variable = ring.variable(name)
        if ideal.reduce(variable).is_constant():
            continue
        polynomial = annihilator(ideal, variable, 2**30)
        assert polynomial is not None
        spend(10 * polynomial.degree**2)
        real = [factor for factor, _ in factors(polynomial) if real_roots(factor)]
        if real != [polynomial]:
            for factor in real:
                equation = ring.number(ZERO)
                for c in reversed(factor.coefficients()):
                    equation = ideal.reduce(equation * variable + ring.number(c))
                for part in ideal.components([equation]):
                    yield from _separated(ring, part, names[k + 1 :])
            return
    yield ideal


def _triangular(ring: Ring, ideal: Ideal, names: Sequence[str]) -> dict[str, list[fmpq_mpoly]]:
    """The lexicographic basis, by each polynomial's last name: the method of Faugère et al."""
    one = ring.context.constant(1)
    below, basis = [_Monomial(one, one)], dict[str, list[fmpq_mpoly]]()
    for name in names:
        variable, layer = ring.variable(name), len(below)
        listed, degree, dependent = list(below), 1, dict[int, dict[int, Number]]()
        while len(listed) - 1 not in dependent:
            while len(listed) <= degree * layer:
                itself, reduced = listed[-layer]
                listed.append(_Monomial(itself * variable, ideal.reduce(reduced * variable)))
            dependent, degree = _dependence([m.reduced for m in listed]), 2 * degree
        basis[name], leads = [], list[fmpq_mpoly]()
        for k, weights in dependent.items():
            if all((listed[k].itself // lead).is_zero() for lead in leads):
                leads.append(listed[k].itself)
                lower = (listed[j].itself * ring.number(w) for j, w in weights.items() if w)
                basis[name].append(leads[-1] - sum(lower, ring.number(ZERO)))
                charge(basis[name][-1], 8)
        below = [monomial for k, monomial in enumerate(listed) if k not in dependent]
    return basis


def _extended(ring: Ring, basis: dict[str, list[fmpq_mpoly]], values: Values) -> Iterator[Values]:
    """The real zeros that have these values of the first names.

    Of the polynomials in one more name, the first that keeps its degree has just the values that
    extend a zero (the theorem of Gianni and Kalkbrener).
    """
    if (name := next((name for name in basis if name not in values), None)) is None:
        yield values
        return
    spend(100)
    options = (coefficients(polynomial, name) for polynomial in basis[name])
    lower, top = next((c[:-1], top) for c in options if (top := evaluated(c[-1], values)))
    terms = [*(evaluated(c, values) for c in lower), top]
    if name in ring.constants:
        roots = [x for x in [ring.constants[name]] if not Polynomial(terms)(x)]
    elif len(lower) == 1:
        roots = [simplified(rationalised(-terms[0] / top))]
    else:
        roots = [rationalised(root) for root, _ in reversed(real_roots(Polynomial(terms)))]
    for root in roots:
        yield from _extended(ring, basis, {**values, name: root})

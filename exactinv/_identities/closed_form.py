"""The sum of u(y_i) (C^-1)_ij w(x_j) for every n: the residue rule, applied twice.

The sum over j leaves -G(y_i) p(y_i) / q'(y_i), where G is the singular part of w q/p at the poles
of w and at infinity. The sum over i is then the sum of the other residues of u G p/q. At a pole of
w that u does not have, G differs from w q/p by a regular function, so the residue is that of u w.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from math import factorial
from typing import Any, NamedTuple, TypeVar

import sympy

from exactinv._base.progress import report
from exactinv._identities import series
from exactinv._identities.results import Expr
from exactinv._identities.weights import T, Weight
from exactinv._text.sympy_radical import sympy_radical

# The k-th coefficient of q/p at infinity has a term for each partition of k.
_MOST_WRITTEN_OUT = 8

_Item = TypeVar("_Item")
Roots = dict[tuple[Expr, ...], Any]  # names for the roots of a polynomial, and that Poly


class ClosedForm(NamedTuple):
    expression: Expr
    roots: Roots


class _Place(NamedTuple):
    """A pole or infinity, the orders of u and w there, and their first Laurent coefficients."""

    point: Expr
    u_order: int
    w_order: int
    u: series.Series
    w: series.Series

    @property
    def finite(self) -> bool:
        return self.point is not sympy.oo

    def power(self, order: int) -> tuple[Expr, int]:
        """(b, e) for the function (t - b)^e, which has a pole of that order here."""
        return (self.point, -order) if self.finite else (sympy.S.Zero, order)


def closed_form(u: Weight, w: Weight) -> ClosedForm:
    roots: Roots = {}
    places = [*_poles(u, w, roots), _infinity(u, w)]
    at_infinity = places[-1]
    named = max(at_infinity.u_order, 0) + max(at_infinity.w_order, 0) >= _MOST_WRITTEN_OUT
    # Keyed by the values at poles; the coefficients are polynomials in d_1, d_2, ...
    groups: dict[Expr, list[Expr]] = defaultdict(list)
    for done, outer in enumerate(places):
        if outer.finite and not outer.u_order:
            groups[sympy.S.One].append(series.multiply(outer.u, outer.w)[outer.w_order - 1])
            continue
        for inner in places:
            for (i, j), scalars in _coefficients(outer, inner).items():
                left, right = _expansion(outer, i, -1, named), _expansion(inner, j, 1, named)
                report("taking residues", done, len(places))
                values = (left if outer.finite else 1) * (right if inner.finite else 1)
                groups[sympy.S.One * values].append(sympy.Add(*scalars) * left * right / values)
    constants = [_without_roots(c, roots) for c in _counted("adding", groups[sympy.S.One])]
    groups[sympy.S.One] = constants
    tidied = _counted("simplifying", groups.items())
    terms = [values * _tidy(sympy.Add(*parts), roots) for values, parts in tidied]
    return ClosedForm(sympy.Add(*terms), roots)


def _counted(task: str, items: Collection[_Item]) -> Iterator[_Item]:
    for done, item in enumerate(items):
        report(task, done, len(items))
        yield item


def _coefficients(outer: _Place, inner: _Place) -> dict[tuple[int, int], list[Expr]]:
    """What multiplies coefficient i of p/q at ``outer`` times coefficient j of q/p at ``inner``."""
    table: dict[tuple[int, int], list[Expr]] = defaultdict(list)
    for order in range(int(inner.finite), inner.w_order + 1):
        residues = _residues(outer, *inner.power(order))
        for j in range(inner.w_order - order + 1):
            if (weight := inner.w[inner.w_order - order - j]) != 0:
                for i, residue in enumerate(residues):
                    table[i, j].append(weight * residue)
    return table


def _residues(place: _Place, centre: Expr, exponent: int) -> list[Expr]:
    """The residue of u (t - centre)^exponent z^i for i = 0, 1, ..., with z the local variable."""
    if not place.finite:
        terms, step, first = place.u_order + exponent + 2, -centre, sympy.S.NegativeOne
    elif place.point == centre:
        return place.u[: max(place.u_order - exponent, 0)][::-1]
    else:
        terms, step = place.u_order, sympy.radsimp(1 / (place.point - centre))
        first = step**-exponent if exponent < 0 else (place.point - centre) ** exponent
    binomials = [first * sympy.binomial(exponent, k) * step**k for k in range(terms)]
    product = series.multiply(place.u, _multiplied_out(binomials), max(terms, 0))
    return _multiplied_out(product[::-1])


def _multiplied_out(values: series.Series) -> series.Series:
    """Numbers in square roots stay short only if they are expanded as they are made."""
    return [value.expand() if value.is_number else value for value in values]


def _expansion(place: _Place, k: int, power: int, named: bool) -> Expr:
    """Coefficient k of (q/p)^power at the place."""
    top, bottom = ("q", "p")[::power]
    if place.finite and k:
        return sympy.Function(f"({top}/{bottom})" + "'" * k)(place.point) / factorial(k)
    if place.finite:
        return sympy.Function(top)(place.point) / sympy.Function(bottom)(place.point)
    if named and k:
        return sympy.Symbol(f"{'g' if power == 1 else 'h'}_{k}")
    sums = [power * sympy.Symbol(f"d_{m}") for m in range(1, k + 1)]
    return series.exponential(sums, sympy.S.One)[k]


def _without_roots(value: Expr, roots: Roots) -> Expr:
    """A sum of the same polynomial at each root, with each power put to its mean over them."""
    value, means = sympy.expand(value), {}
    for names, factor in roots.items():
        for power in value.atoms(sympy.Pow, sympy.Symbol):
            base, k = power.as_base_exp()
            if base in names:  # The sum of the k-th powers is that of the residues of t^k f'/f.
                means[power] = (factor.diff() * T**k).rem(factor).nth(len(names) - 1) / len(names)
    return value.xreplace(means)


def _tidy(value: Expr, roots: Roots) -> Expr:
    for names, factor in roots.items():
        for name in value.free_symbols & set(names):
            if value.is_polynomial(name):
                value = sympy.rem(value, factor.as_expr(name), name)
    divides = any(part.exp.is_negative for part in value.atoms(sympy.Pow))
    return sympy.factor(value) if divides else sympy.factor_terms(sympy.expand(value))


def _infinity(u: Weight, w: Weight) -> _Place:
    orders = [max(f.top.degree(), 0) - f.bottom.degree() for f in (u, w)]
    terms = max(orders[0], 0) + max(orders[1], 0) + 2
    domain = u.top.domain
    quotients = (series.divide(_native(top), _native(bottom), terms) for top, bottom in (u, w))
    u_series, w_series = ([domain.to_sympy(c) for c in each] for each in quotients)
    return _Place(sympy.oo, int(orders[0]), int(orders[1]), u_series, w_series)


def _native(polynomial: Any) -> series.Series:
    """The coefficients, highest first, in the arithmetic of their field."""
    return polynomial.rep.to_list() or [polynomial.domain.zero]


def _poles(u: Weight, w: Weight, roots: Roots) -> Iterator[_Place]:
    """The finite poles. Those that have no short formula get names, recorded in ``roots``."""
    in_u, in_w = ({p.monic(): k for p, k in f.bottom.factor_list()[1]} for f in (u, w))
    for factor in in_u | in_w:
        orders = in_u.get(factor, 0), in_w.get(factor, 0)
        u_series, w_series = (_laurent(f, factor, k, sum(orders)) for f, k in zip((u, w), orders))
        for point in _counted("expanding at the poles", _roots(factor, roots)):
            at_point = (
                _multiplied_out([c.xreplace({T: point}) for c in each])
                for each in (u_series, w_series)
            )
            yield _Place(point, *orders, *at_point)


def _roots(factor: Any, named: Roots) -> list[Expr]:
    coefficients = factor.all_coeffs()
    if len(coefficients) == 2:
        return [-coefficients[1]]
    if len(coefficients) == 3 and all(c.is_Rational for c in coefficients):
        _, b, c = coefficients
        return [-b / 2 + sign * sympy_radical(b**2 / 4 - c) for sign in (1, -1)]
    first = sum(map(len, named)) + 1
    names = tuple(sympy.Symbol(f"alpha_{first + k}") for k in range(factor.degree()))
    named[names] = factor
    return list(names)


def _laurent(weight: Weight, factor: Any, order: int, terms: int) -> series.Series:
    """The first Laurent coefficients at a root of ``factor``, as polynomials in that root."""
    top, bottom = (
        [p.diff((T, k)).rem(factor).quo_ground(factorial(k)) for k in range(start, start + terms)]
        for p, start in zip(weight, (0, order))
    )
    inverse, result = bottom[0].invert(factor), list[Any]()
    for coefficient in _counted("expanding at the poles", top):
        known = sum((b * c for b, c in zip(bottom[1:], reversed(result))), factor.zero)
        result.append(((coefficient - known) * inverse).rem(factor))
    return [coefficient.as_expr() for coefficient in result]

"""The closed form of a Cauchy sum at given nodes, in time linear in n.

It has the terms of ``closed_form``, but adds up the residues at all the roots of a denominator at
once, by arithmetic modulo that denominator. So rational nodes never meet a complex pole.
"""

import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import sympy
from flint import arb, fmpq

from exactinv._base.errors import InputError, located
from exactinv._identities import series
from exactinv._identities.series import Series
from exactinv._identities.weights import Weight
from exactinv._numbers.algebraic import as_rational, ball
from exactinv._text.convert import is_from, is_sequence, to_number
from exactinv._text.printing import to_sympy
from exactinv.formulas._arithmetic import Scalar


def evaluate(u: Weight, w: Weight, x: Sequence[Any], y: Sequence[Any]) -> Scalar:
    if not (is_sequence(x) and is_sequence(y)):
        raise InputError("the nodes x and y are two lists of numbers")
    x, y = list(x), list(y)
    if len(x) != len(y):
        raise InputError(f"x and y need the same length, but x has {len(x)} and y has {len(y)}")
    polynomials = [*u, *w, *_split_poles(u, w)]
    nodes = [[_exact(name, node) for node in nodes] for name, nodes in (("x", x), ("y", y))]
    lists, finish = _in_one_field([*nodes, *(p.all_coeffs()[::-1] for p in polynomials)], x + y)
    _check_nodes(lists[0], lists[1], u_bottom=lists[3], w_bottom=lists[5])
    return finish(_residue_sum(*lists))


def _split_poles(u: Weight, w: Weight) -> tuple[Any, Any, Any]:
    """The denominator of u w is D E, where D has the poles of u, and E those of w alone.

    Returns D, the inverse of E modulo D, and the sum of the residues of u w at the roots of E.
    """
    alone = w.bottom
    while (shared := alone.gcd(u.bottom)).degree() > 0:
        alone = alone.quo(shared)
    rest = (u.bottom * w.bottom).quo(alone)
    inverse_of_rest, inverse_of_alone, _ = rest.gcdex(alone)
    remainder = (u.top * w.top * inverse_of_rest).rem(alone)
    residues = remainder.nth(alone.degree() - 1) if alone.degree() else 0
    return rest, inverse_of_alone, rest.zero.add_ground(residues)


def _residue_sum(
    x: Series,
    y: Series,
    u_top: Series,
    u_bottom: Series,
    w_top: Series,
    w_bottom: Series,
    poles_of_u: Series,
    other_poles_inverse: Series,
    constant: Series,
) -> Scalar:
    # G = g_top / w_bottom is the singular part of w q/p.
    polynomial_part = _at_infinity(w_top, w_bottom, y, x, len(w_top) - len(w_bottom) + 1)[::-1]
    g_top = series.add(_modulo(w_top, w_bottom, y, x), series.multiply(polynomial_part, w_bottom))
    top, bottom = series.multiply(u_top, g_top), series.multiply(u_bottom, w_bottom)
    at_poles = _modulo(series.multiply(top, other_poles_inverse), poles_of_u, x, y)
    tail = _at_infinity(top, bottom, x, y, len(top) - len(bottom) + 2)
    return constant[0] + sum(at_poles[-1:]) - sum(tail[-1:])


def _at_infinity(top: Series, bottom: Series, zeros: Series, poles: Series, terms: int) -> Series:
    """The leading coefficients of top/bottom * prod(t - zero) / prod(t - pole)."""
    one, terms = bottom[-1], max(terms, 0)
    sums = [sum((b**k - a**k for a, b in zip(zeros, poles)), one * 0) for k in range(1, terms)]
    quotient = series.divide(top[::-1], bottom[::-1], terms)
    return series.multiply(quotient, series.exponential(sums, one), terms)


def _modulo(top: Series, monic: Series, zeros: Series, poles: Series) -> Series:
    """top * prod(t - zero) / prod(t - pole) modulo ``monic``, with all its coefficients."""
    result = series.long_division(series.add(top, [0 * c for c in monic]), monic)[1]
    for zero, pole in zip(zeros, poles) if result else ():
        # monic = whole (t - pole) + value, so 1 / (t - pole) is -whole / value.
        whole, (value,) = series.long_division(monic, [-pole, 1])
        factor = series.multiply([zero / value, -monic[-1] / value], whole)
        result = series.long_division(series.multiply(result, factor), monic)[1]
    return result


def _check_nodes(x: Series, y: Series, u_bottom: Series, w_bottom: Series) -> None:
    named = [
        (f"{name}_{k}", v) for name, nodes in (("x", x), ("y", y)) for k, v in enumerate(nodes, 1)
    ]
    if not all(isinstance(v, fmpq) for v in x + y) or len({*x, *y}) < len(named):
        for (first, a), (second, b) in combinations(named, 2):
            if a == b:
                raise InputError(f"{first} equals {second}, so C does not exist or has no inverse")
    for name, node in named:
        function, bottom = ("w", w_bottom) if name[0] == "x" else ("u", u_bottom)
        if series.taylor(bottom, node, 1)[0] == bottom[-1] * 0:
            raise InputError(f"{function} has a pole at the node {name}")


def _exact(name: str, node: Any) -> Any:
    """A ball, a real algebraic number, or else a SymPy expression."""
    with located(name):
        if isinstance(node, complex) or is_from(node, "mpmath", "mpc"):
            return to_sympy(to_number(node.real)) + sympy.I * to_sympy(to_number(node.imag))
        if isinstance(node, sympy.Expr) and node.is_finite is not False and node is not sympy.nan:
            return node
        return node if isinstance(node, arb) else to_number(node)


def _in_one_field(
    lists: list[Series], given: Sequence[Any]
) -> tuple[list[Series], Callable[[Scalar], Scalar]]:
    """The lists in one arithmetic, and the way from there to the kind of number that was given."""
    if any(isinstance(node, arb) for node in given):
        balls = [[v if isinstance(v, arb) else ball(to_number(v)) for v in each] for each in lists]
        return balls, arb
    try:
        numbers = [[to_number(v) for v in each] for each in lists]
    except InputError:  # There are symbols or complex numbers.
        flat = [v if isinstance(v, sympy.Expr) else to_sympy(v) for each in lists for v in each]
        domain, elements = sympy.construct_domain(flat, field=True, extension=True)
        rest = iter(elements)
        lists = [[next(rest) for _ in each] for each in lists]
        return lists, lambda value: _like(given, sympy.factor(domain.to_sympy(value)))
    return numbers, lambda value: _like(given, to_sympy(value), as_rational(value))


def _like(given: Sequence[Any], value: Any, rational: fmpq | None = None) -> Scalar:
    if value.is_number and any(
        is_from(v, "mpmath", "mpf") or is_from(v, "mpmath", "mpc") for v in given
    ):
        mpmath = sys.modules["mpmath"]
        return +mpmath.mpmathify(value.evalf(mpmath.mp.dps + 5))
    if rational is None or any(isinstance(node, sympy.Basic) for node in given):
        return value
    if any(isinstance(node, fmpq) for node in given):
        return rational
    return Fraction(int(rational.p), int(rational.q))

"""The one rule of the proofs for every n: the residues of a rational function add up to zero.

The polynomials p and q stay unevaluated. Near a point they are their Taylor series, and near
infinity t^n exp(-sum(s_k / (k t^k))) with the power sums s_k of their roots.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import factorial
from typing import Any, NamedTuple

import sympy

from exactinv._identities import series

Expr = Any  # of SymPy

N = sympy.Symbol("n", integer=True, positive=True)
T = sympy.Symbol("t")

# The least and the greatest value of each free exponent, in terms of n.
Ranges = Mapping[Expr, tuple[Expr, Expr]]


class OutOfReach(Exception):
    """The rule does not apply to this statement. That says nothing about its truth."""


@dataclass(eq=False)
class Monic:
    """p, with roots x, or q, with roots y, for a symbolic n."""

    name: str
    degree: Expr
    roots: set[Expr] = field(default_factory=set)  # those that have been given a name

    def function(self, derivatives: int = 0) -> Expr:
        return sympy.Function(self.name + "'" * derivatives)

    def at(self, point: Expr, derivatives: int = 0) -> Expr:
        if point in self.roots and not derivatives:
            return sympy.S.Zero
        return self.function(derivatives)(point)

    def taylor(self, point: Expr, terms: int) -> series.Series:
        return [self.at(point, k) / factorial(k) for k in range(terms)]

    def power_sum(self, k: int) -> Expr:
        """s_k is that of x, and d_k = s_k - sum(y^k)."""
        of_x, difference = sympy.symbols(f"s_{k} d_{k}")
        return of_x if self.name == "p" else of_x - difference


class Integrand(NamedTuple):
    """rational(t) * t^exponent * other(t)^power / own(t), where the exponent is symbolic or 0."""

    rational: Expr
    exponent: Expr
    other: Monic
    power: int
    own: Monic

    def expression(self) -> Expr:
        return self.rational * T**self.exponent * self.other.at(T) ** self.power / self.own.at(T)


def integrands(summand: Expr, node: Expr, own: Monic, other: Monic) -> Iterator[Integrand]:
    """Functions whose residues at ``node``, a root of ``own``, add up to the summand."""
    slope, value = sympy.Dummy(), sympy.Dummy()
    summand = summand.xreplace({own.at(node, 1): 1 / slope, other.at(node): value})
    exponent, power = sympy.S.Zero, sympy.Dummy()
    for part in summand.atoms(sympy.Pow):
        if part.base == node and not part.exp.is_Integer:
            shift, symbolic = part.exp.as_coeff_Add()
            if exponent not in (0, symbolic):
                raise OutOfReach("a summand has two symbolic powers")
            exponent, summand = symbolic, summand.xreplace({part: power * node**shift})
    top, bottom = sympy.fraction(sympy.cancel(summand))
    if bottom.has(slope, value, power) or not summand.is_rational_function(node):
        raise OutOfReach("a summand is not a rational function of its node")
    for (slopes, values, powers), coefficient in sympy.Poly(top, slope, value, power).terms():
        if coefficient == 0:
            continue
        if slopes != 1:
            raise OutOfReach(f"a summand does not have the form R / {own.name}'")
        rational = sympy.factor((coefficient / bottom).xreplace({node: T}))
        yield Integrand(rational, exponent * powers, other, values, own)


def other_residues(integrand: Integrand, ranges: Ranges) -> Iterator[tuple[Expr, Expr]]:
    """Each place, other than the roots of ``own``, where there may be a pole; and its residue."""
    top, bottom = sympy.fraction(integrand.rational)
    poles = {sympy.S.Zero: 0} if integrand.exponent != 0 else {}
    for factor, order in sympy.factor_list(bottom)[1]:
        if factor.diff(T).has(T):
            raise OutOfReach("a pole is not known explicitly")
        if factor.has(T):
            poles[-factor.subs(T, 0) / factor.diff(T)] = order
    highest_first = sympy.Poly(top, T).all_coeffs(), sympy.Poly(bottom, T).all_coeffs()
    for pole, order in poles.items():
        yield pole, _at_pole(integrand, highest_first, pole, order, ranges)
    yield sympy.oo, _at_infinity(integrand, highest_first, ranges)


def _at_pole(
    integrand: Integrand, parts: tuple[Any, Any], pole: Expr, order: int, ranges: Ranges
) -> Expr:
    _, exponent, other, power, own = integrand
    if pole in own.roots or (pole != 0 and exponent != 0):
        raise OutOfReach("a summand has a pole that the rule does not cover")
    wanted = order - 1 - exponent
    terms = _terms_needed(wanted, ranges)
    top, bottom = (series.taylor(part[::-1], pole, order + terms + 1) for part in parts)
    local = series.divide(top, [sympy.expand(value) for value in bottom[order:]], terms)
    for _ in range(power):
        local = series.multiply(local, other.taylor(pole, terms), terms)
    return _coefficient(series.divide(local, own.taylor(pole, terms), terms), wanted)


def _at_infinity(integrand: Integrand, parts: tuple[Any, Any], ranges: Ranges) -> Expr:
    """Minus the coefficient of 1/t."""
    _, exponent, other, power, own = integrand
    growth = len(parts[0]) - len(parts[1]) + exponent + power * other.degree - own.degree
    terms = _terms_needed(growth + 1, ranges)
    sums = [own.power_sum(k) - power * other.power_sum(k) for k in range(1, terms)]
    ratio = series.exponential(sums, sympy.S.One)
    return -_coefficient(series.multiply(series.divide(*parts, terms), ratio, terms), growth + 1)


def _terms_needed(position: Expr, ranges: Ranges) -> int:
    """How many terms of a series contain the one at ``position``, for all n and exponents."""
    position = sympy.expand(position)
    for symbol, (lowest, highest) in ranges.items():
        position = position.subs(symbol, highest if position.coeff(symbol) > 0 else lowest)
    if position.free_symbols - {N} or not position.diff(N).is_nonpositive:
        raise OutOfReach("a residue needs a number of terms that grows with n")
    return max(int(position.subs(N, 1)) + 1, 0)


def _coefficient(local: series.Series, position: Expr) -> Expr:
    # SymPy's own evaluation of a delta would bring its assumptions into the proof.
    position = sympy.expand(position)
    if position.is_Integer:
        return sympy.factor(local[position]) if position >= 0 else sympy.S.Zero
    deltas = (sympy.KroneckerDelta(position, k, evaluate=False) for k in range(len(local)))
    return sympy.Add(*(delta * sympy.factor(value) for delta, value in zip(deltas, local)))


def is_zero(value: Expr) -> bool:
    """Whether the value cancels as a rational function of its parts, for even and for odd n."""
    signs = [part for part in value.atoms(sympy.Pow) if part.base == -1]
    if not all((part.exp - N).is_Integer or (part.exp + N).is_Integer for part in signs):
        raise OutOfReach("a sign does not simply alternate with n")
    return all(
        sympy.cancel(value.xreplace({part: part.subs(N, parity) for part in signs})) == 0
        for parity in (0, 1)
    )

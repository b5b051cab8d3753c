"""The eigenvalues that a characteristic polynomial with parameters has, and their order."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cmp_to_key
from itertools import islice, pairwise
from typing import Any, NamedTuple

import sympy

from exactinv._base.errors import InputError, NoSolution
from exactinv._numbers.algebraic import Number, compare
from exactinv._numbers.terms import spend
from exactinv._symbols import work
from exactinv._symbols.closed_forms import Roots, closed_roots, indexed_roots, is_numeric
from exactinv._symbols.expressions import in_order
from exactinv._symbols.factoring import factors
from exactinv._symbols.functions import RationalFunction
from exactinv._symbols.real_root import RealRoot
from exactinv._symbols.room import allowed_values
from exactinv._text.convert import to_number

_SHARE = 0.15  # of the budget, for splitting a factor over the field of its coefficients
_POINTS, _TIES = 30, 3  # the points to try for an order, and those at which eigenvalues may meet
_DIGITS = 50  # for the order of values that are not algebraic, which is not proved


class Eigenvalue(NamedTuple):
    """The SymPy ``value`` of root number ``position`` of a factor, and its multiplicity."""

    value: Any
    roots: Roots
    position: int
    multiplicity: int


class Eigenvalues(NamedTuple):
    """A monic polynomial, and its ``distinct`` roots in their order."""

    polynomial: RationalFunction
    distinct: list[Eigenvalue]

    def values(self) -> list[Any]:
        return [x.value for x in self.distinct for _ in range(x.multiplicity)]

    def factors(self) -> list[Roots]:
        return [x.roots for x in self.distinct if x.position == 0]


def eigenvalues_of(
    polynomial: RationalFunction, condition: Any, meaning: Mapping[Any, Any] | None = None
) -> Eigenvalues:
    """The roots of a monic polynomial, ascending at a point where the condition holds.

    So they ascend everywhere if any order does. ``meaning`` gives the expressions for which some
    of the field's symbols stand.

    >>> from exactinv._symbols.spectra import to_parametric_spectra
    >>> (p,) = to_parametric_spectra(["(x - 1)^2 (x^2 - t^2 - 4)"], "t").polynomials
    >>> eigenvalues_of(p, sympy.true).values()
    [-sqrt(t**2 + 4), 1, 1, sqrt(t**2 + 4)]
    """
    found = [
        Eigenvalue(value.xreplace(meaning or {}), roots, k, count)
        for factor, count in _square_free_factors(polynomial)
        for roots in _roots(factor)
        for k, value in enumerate(roots.values())
    ]
    if not all(x.roots is found[0].roots and x.value.has(RealRoot) for x in found):
        found = [found[k] for k in _order([x.value for x in found], condition)]
    return Eigenvalues(polynomial, found)


def listed_eigenvalues(values: Sequence[Any], functions: Sequence[RationalFunction]) -> Eigenvalues:
    """Eigenvalues that are known, in their order, each as written and as a function."""
    field = functions[0].field
    polynomial, distinct = field.one, []
    for k, (value, function) in enumerate(zip(values, functions)):
        polynomial *= field.x - function
        if function not in functions[:k]:
            roots = Roots(field.x - function, function, field.x, [sympy.S.Zero])
            distinct.append(Eigenvalue(value, roots, 0, functions.count(function)))
    return Eigenvalues(polynomial, distinct)


def _square_free_factors(polynomial: RationalFunction) -> Iterator[tuple[RationalFunction, int]]:
    """Monic and coprime factors, each with its multiplicity."""
    if polynomial.top.degrees()[-1] <= 0:
        yield from _formal_factors(polynomial)
        return
    # FLINT does not know theta's polynomial, and so may miss that factors are shared.
    rest, layer, count = polynomial, polynomial.distinct(), 1
    while layer.degree > 0:
        rest //= layer
        deeper = layer.gcd(rest)
        yield from ((factor, count) for factor, _ in _formal_factors(layer // deeper))
        layer, count = deeper, count + 1


def _formal_factors(polynomial: RationalFunction) -> list[tuple[RationalFunction, int]]:
    found = work.irreducible_factors(polynomial.top)
    return [(polynomial.field.fraction(f).monic(), k) for f, k in found if f.degrees()[0] > 0]


def _roots(factor: RationalFunction) -> list[Roots]:
    if (closed := closed_roots(factor)) is not None:
        return [closed]
    if is_numeric(factor):
        raise NoSolution("the polynomial has roots that are not real, whatever the parameters are")
    if len(pieces := _split(factor)) > 1:
        return [roots for piece in pieces for roots in _roots(piece)]
    return [indexed_roots(factor)]


def _split(factor: RationalFunction) -> list[RationalFunction]:
    """The factors over the field of the coefficients, as far as a share of the budget goes."""
    field = factor.field
    is_rational = factor.top.degrees()[-1] <= 0
    if is_rational and math.gcd(factor.degree, field.numbers.degree) == 1:
        return [factor]  # irreducible over the rationals, and so in a field of coprime degree
    if not is_rational:
        with work.attempt(_SHARE):
            if len(rational := _formal_factors(field.fraction(field.norm(factor.top)))) > 1:
                return [factor.gcd(piece) for piece, _ in rational]
    with work.attempt(_SHARE):
        return [piece.monic() for piece, _ in factors(factor.numerator).powers if piece.degree > 0]
    return [factor]


def _order(values: Sequence[Any], condition: Any) -> list[int]:
    """The positions of the values, ascending at the first point that keeps them real and apart."""
    order, ties = list(range(len(values))), 0
    if len(values) == 1:
        return order
    symbols = in_order(sympy.Tuple(*values, condition).free_symbols)
    for point in islice(allowed_values(condition, symbols), _POINTS):
        spend(100 * len(values))
        with suppress(InputError):
            numbers = [_number(value.xreplace(point)) for value in values]
            keys = [*map(cmp_to_key(compare), numbers)]
            order.sort(key=keys.__getitem__)
            ties += 1
            if ties == _TIES or all(keys[i] < keys[j] for i, j in pairwise(order)):
                break
    return order


def _number(value: Any) -> Number:
    """The exact value; or for one that is not algebraic, the digits that SymPy vouches for."""
    try:
        return to_number(value)
    except InputError:
        return to_number(value.evalf(_DIGITS, chop=True))

"""A proposer for a step with parameters at which a repeated eigenvalue loses a copy.

The column's part in that eigenspace may point anywhere. Its squared length is a rational function,
and the part is rational if that is written as a sum of squares.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice, permutations, product
from typing import Any

import sympy
from flint import fmpq

from exactinv._numbers.algebraic import Number
from exactinv._numbers.linear import null_space
from exactinv._numbers.linear import sum_of_products as dot
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.terms import spend
from exactinv._parameters.step import ParametricBlock
from exactinv._steps.step import Step
from exactinv._symbols.factoring import factors, leading_coefficient, square_root
from exactinv._symbols.functions import RationalFunction, UnlikeRoots
from exactinv._text.printing import to_sympy

_ARRANGEMENTS = 24  # their number grows as a factorial
_TERMS = 40  # beyond these, SymPy is slow to factor over a number field
_FACTORING_COST = 3000  # for each term and degree
Vector = list[RationalFunction]


def sphere_parts(step: Step, wishes: list[Number]) -> Iterator[Vector]:
    """Guesses at the column's part for the repeated eigenvalues that are rational functions.

    ``wishes`` collects the square roots of numbers that the parts hold.
    """
    block, right_side = step.block, _function(step.right_side)
    assert isinstance(block, ParametricBlock)
    p, options = block.polynomial, []
    for value, count in repeated_values(p):
        if not right_side % (factor := p.field.x - value) ** count:
            length = (right_side // factor**count % factor) / (p // factor ** (count + 1) % factor)
            if length:
                options.append(list(_parts(eigenspace(block, value, step.support), length, wishes)))
    for parts in islice(product(*options), _ARRANGEMENTS if options else 0):
        try:
            yield [reduce(RationalFunction.__add__, entries) for entries in zip(*parts)]
        except UnlikeRoots:
            continue


def _fraction(value: Any) -> fmpq:
    return fmpq(int(value.p), int(value.q))


def _is_rational(value: RationalFunction) -> bool:
    """Whether its coefficients are."""
    return bool(value.top.degrees()[-1] <= 0)


def _function(value: Any) -> RationalFunction:
    assert isinstance(value, RationalFunction)
    return value


def repeated_values(p: RationalFunction) -> Iterator[tuple[RationalFunction, int]]:
    """The repeated roots that are rational functions, each with its number of further copies."""
    for piece, count in factors(p.gcd(p.derivative())).powers:
        if piece.degree == 1:
            yield -piece.monic()[0], count


def eigenspace(block: ParametricBlock, value: RationalFunction, support: int) -> list[Vector]:
    """An orthogonal basis of the eigenvectors that lie in the last ``support`` rows."""
    every = range(block.order)
    rows: Any = [[block.entry(i, j) - value * int(i == j) for j in every[-support:]] for i in every]
    basis: list[Vector] = []
    for given in null_space(rows, support):
        vector = [block.field.of(x) for x in given]
        for other in basis:
            share = dot(vector, other) / dot(other, other)
            vector = [x - share * y for x, y in zip(vector, other)]
        basis.append(vector)
    return basis


def _parts(
    space: Sequence[Vector], length: RationalFunction, wishes: list[Number]
) -> Iterator[Vector]:
    """Vectors of the space that have this squared length."""
    field, basis = length.field, [(vector, dot(vector, vector)) for vector in space]
    pair = _two_squares(length, basis[0][1] * basis[1][1]) if len(basis) > 1 else []
    for squares in (_squares(length, len(basis)), pair, [length]):
        for chosen in islice(permutations(basis, len(squares)), _ARRANGEMENTS if squares else 0):
            weights = [square_root(x / size) for x, (_, size) in zip(squares, chosen)]
            under = (field.radicands[k] for x in weights for k in x.roots)
            wishes += [sqrt(c.number()) for c in under if c.is_constant and c.number() > 0]
            try:
                yield [dot(weights, entries) for entries in zip(*(v for v, _ in chosen))]
            except UnlikeRoots:
                continue


def _squares(value: RationalFunction, most: int) -> list[RationalFunction]:
    """At most so many terms c g^2 that sum to the value, by completing squares; or none."""
    field, root = value.field, square_root(value)
    outside = root / root.radical
    rest, found = value / (outside * outside), list[RationalFunction]()
    while rest and len(found) < most and rest.bottom.is_one():
        exponents, c = rest.top.monoms()[0][:-1], leading_coefficient(rest)
        if c < 0 or any(e % 2 for e in exponents):
            break
        first = field.fraction(field.context.from_dict({(*(e // 2 for e in exponents), 0): 1}))
        # One step of the square root is exact for a quadratic form in monomials.
        half = first + field.fraction((rest - first * first * c).top // first.top) / (2 * c)
        found.append(half * half * c)
        rest -= found[-1]
    return [] if rest or len(found) < 2 else [x * outside * outside for x in found]


def _two_squares(value: RationalFunction, weight: RationalFunction) -> list[RationalFunction]:
    """Terms c f^2 and c weight g^2 that sum to the value; or none.

    Then f + sqrt(-weight) g takes one of each two conjugate factors over Q(sqrt(-weight)).
    """
    field, odd = value.field, [piece for piece, count in factors(value).powers if count % 2]
    weight = square_root(weight).radical ** 2
    if (
        not all(map(_is_rational, [weight, *odd]))
        or not (weight.is_constant and weight.number() > 0)
        or not 0 < sum(len(f.top) for f in odd) <= _TERMS
    ):
        return []
    spend(_FACTORING_COST * sum(len(f.top) * f.total_degree for f in odd))
    root = sympy.I * to_sympy(sqrt(weight.number()))
    names = sympy.symbols(f"z:{field.context.nvars()}")
    f, g = field.one, field.zero
    for piece in odd:
        terms = {tuple(map(int, m)): to_sympy(c) for m, c in piece.top.terms()}
        polynomial = sympy.Poly.from_dict(terms, *names, extension=root).exclude()
        if len(halves := polynomial.factor_list()[1]) != 2:
            return []
        half = halves[0][0].as_poly(*names).terms()
        u, v = (
            field.fraction(field.context.from_dict({m: _fraction(part(c)) for m, c in half}))
            for part in (sympy.re, lambda c: sympy.im(c) / abs(root))
        )
        f, g = f * u - weight * g * v, f * v + g * u
    scale = value / (f * f + weight * g * g)
    return [scale * f * f, scale * weight * g * g]

"""How close to zero a non-zero sum of monomials can be.

If q x is an algebraic integer of degree at most D whose conjugates are all at most H >= 1 in size,
then its norm is an integer, so x = 0 or |x| >= 1 / (q H^(D-1)). A ball inside that gap proves zero.
"""

import math
from functools import lru_cache

from flint import fmpq, fmpz

from exactinv._numbers.terms import Generator, Monomial, Relation, Terms, add, span


def denominator(terms: Terms) -> int:
    """A positive integer q such that q x is an algebraic integer."""
    return math.lcm(
        *(
            int(c.q) * math.prod(_scale(g.relation) ** e for g, e in monomial.powers)
            for monomial, c in terms.items()
        )
    )


@lru_cache(maxsize=1 << 10)
def _scale(relation: Relation) -> int:
    return math.lcm(*map(denominator, relation.coefficients))


def _size_bits(terms: Terms) -> int:
    """Every conjugate is below 2 to this power, which is not negative."""
    largest = max(
        (
            max(0, c.p.bit_length() - c.q.bit_length() + 1)
            + (monomial.radicand.bit_length() + 1) // 2
            + sum(_root_bits(g.relation) * e for g, e in monomial.powers)
            for monomial, c in terms.items()
        ),
        default=0,
    )
    return largest + len(terms).bit_length()


@lru_cache(maxsize=1 << 10)
def _root_bits(relation: Relation) -> int:
    """Fujiwara's bound on the roots."""
    n = relation.degree
    return 1 + max(-(-_size_bits(c) // (n - k)) for k, c in enumerate(relation.coefficients))


def _degree(terms: Terms) -> int:
    generators: set[Generator] = set()
    radicands: set[int] = set()
    pending = list(terms)
    while pending:
        monomial = pending.pop()
        radicands.add(monomial.radicand)
        for generator, _ in monomial.powers:
            if generator not in generators:
                generators.add(generator)
                pending += [m for c in generator.relation.coefficients for m in c]
    surds = span(map(Monomial, radicands), 1 << 12)
    degree = len(surds) if surds else 1 << len(radicands)
    return degree * math.prod(g.relation.degree for g in generators)


def gap_bits(terms: Terms) -> int:
    """The sum is zero, or at least 2 to minus this power in size."""
    bits = denominator(terms).bit_length()
    return bits + (_degree(terms) - 1) * (bits + _size_bits(terms))


def merge_surds(terms: Terms) -> Terms:
    """A sum of square roots of integers, with the roots that have a rational ratio combined.

    Those that remain are linearly independent over the rationals.
    """
    if all(monomial.radicand < 1 << 24 for monomial in terms):
        return terms  # no square factor hides in a radicand this small
    merged: Terms = {}
    for monomial, c in sorted(terms.items(), key=lambda term: term[0].radicand):
        for known in merged:
            if (product := fmpz(known.radicand * monomial.radicand)).is_square():
                merged = add(merged, {known: c * fmpq(product.isqrt(), known.radicand)})
                break
        else:
            merged[monomial] = c
    return merged

"""Guesses at the equations of a family, from one point of it that is known to many digits.

The point is as good as random, so what holds there with small rational coefficients holds all over.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations_with_replacement

from flint import arb, fmpq, fmpz_mat

from exactinv._continua.equations import Place, Relation
from exactinv._numbers.algebraic import Number
from exactinv._numbers.balls import dot, may_vanish, midpoint
from exactinv._numbers.linear import row_reduce
from exactinv._numbers.terms import spend
from exactinv._steps.equivalence import Forest

_MAX_MONOMIALS, _BITS_EACH = 48, 16  # in one lattice


def guess_relations(entries: Mapping[Place, arb], fixed: Mapping[Place, Number]) -> list[Relation]:
    """Equations of degree 1 and 2 between the entries, apart from those ``fixed`` at fractions."""
    forest = Forest()
    for place, value in fixed.items():
        if value and isinstance(value, fmpq):
            forest.join(*place)
    places = [place for place in entries if not isinstance(fixed.get(place), fmpq)]
    places.sort(key=lambda place: (-place[1], place[0]))
    # Negating rows that no fraction joins multiplies all terms of an equation by one sign.
    alike: dict[int, list[tuple[Place, ...]]] = defaultdict(list)
    for monomial in (m for k in range(3) for m in combinations_with_replacement(places, k)):
        rows = 0
        for row in (row for place in monomial for row in place):
            rows ^= 1 << forest.root(row)
        alike[rows].append(monomial)
    found: list[Relation] = []
    for monomials in alike.values():
        kept = [m for m in monomials if len(monomials) <= _MAX_MONOMIALS or len(set(m)) < 2]
        # With the late columns first, as many equations as can be hold only early ones.
        kept.sort(key=lambda m: (-max((column for _, column in m), default=0), -len(m)))
        values = [math.prod((entries[place] for place in m), start=arb(1)) for m in kept]
        for weights in row_reduce(list(_vanishing_sums(values))):
            found.append({m: weight for m, weight in zip(kept, weights) if weight})
    return found


def _vanishing_sums(values: Sequence[arb]) -> Iterator[list[fmpq]]:
    """The short integer weights under which the values add up to a ball around zero."""
    size = len(values)
    if not 1 < size <= _MAX_MONOMIALS:
        return
    scale = 2 ** (_BITS_EACH * max(size, 16) - 96)
    spend(size**3)
    lattice = [
        [*(int(i == k) for i in range(size)), (midpoint(value) * scale).floor()]
        for k, value in enumerate(values)
    ]
    for *weights, _ in fmpz_mat(lattice).lll().tolist():
        if may_vanish(dot(map(arb, weights), values)):
            yield list(map(fmpq, weights))

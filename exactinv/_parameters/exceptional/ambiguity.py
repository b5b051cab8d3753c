"""Where a regular step of a family has a column other than a and -a, for any bandwidth.

At a regular step every complex solution of equation (1) is real and simple. So it is enough to
count solutions, which is a matter of rank: that of Macaulay's matrix, whose rows are the equations
times monomials in the entries of the column.
"""

from collections.abc import Sequence
from itertools import combinations_with_replacement, product
from operator import add
from typing import Any, NamedTuple

from exactinv._base import progress
from exactinv._base.errors import Undecided
from exactinv._parameters.classify.equations import alpha_equations
from exactinv._parameters.exceptional.loci import (
    ClosedSet,
    Equations,
    Locus,
    Outcome,
    everything,
    where,
    zeros_of,
)
from exactinv._parameters.exceptional.subsets import mixed_sums, times_column, whole_adjugate
from exactinv._parameters.step import ParametricBlock
from exactinv._symbols.functions import RationalFunction

Exponents = tuple[int, ...]
Quadric = dict[Exponents, RationalFunction]
_SUBSET_ORDER = 7  # up to it, the products over subsets are smaller than the matrix of a wide band
_MAX_COLUMNS = 400  # of Macaulay's matrix, whose minors are polynomials


def ambiguous_set(
    block: ParametricBlock, column: Sequence[Any], support: int, excluded: Equations
) -> ClosedSet:
    """The values at which another column with ``support`` entries fits.

    ``excluded`` functions vanish only where the step is not regular, or the matrix undefined.
    """
    field, order = block.field, block.order
    if support < 2 or not all(excluded):
        return ClosedSet()
    if support == order:
        return everything(field)
    block = ParametricBlock(block.columns, support, field)
    if support == 2:
        equations = alpha_equations(block)
        return where(lambda locus: _all_vanish(locus, equations), field, excluded)
    if order == support + 1:
        return _from_one_entry(block, column, excluded)

    def test(locus: Locus) -> Outcome:
        if not locus.equations and support > 4 and order <= _SUBSET_ORDER:
            rows = whole_adjugate(block)[:2]
            sums = [mixed_sums(block.polynomial, times_column(row, column)) for row in rows]
            # A subset of some size must add up to zero in both entries.
            if all(any(pair) for pair in zip(*sums)):
                return Outcome(False, list(zip(*sums)))
        return _by_rank(locus, _quadrics(block, column), support)

    return where(test, field, excluded)


def _all_vanish(locus: Locus, equations: Equations) -> Outcome:
    if all(map(locus.is_zero, equations)):
        return Outcome(True)
    return Outcome(False, [equations])


def _from_one_entry(
    block: ParametricBlock, column: Sequence[Any], excluded: Equations
) -> ClosedSet:
    """The set for a step with one entry above the band, where the subset sums are numbers."""
    sums = mixed_sums(block.polynomial, times_column(whole_adjugate(block)[0], column))
    return zeros_of(sums, excluded)


def _quadrics(block: ParametricBlock, column: Sequence[Any]) -> list[Quadric]:
    """The coefficients of b' G b - a' G a, by the monomials in b."""
    corner: Any = block.corner
    size, right_side = len(corner), block.form(column)
    quadrics = []
    for k in reversed(range(block.order)):
        quadric = {(0,) * size: -right_side[k]}
        for i, j in combinations_with_replacement(range(size), 2):
            quadric[_monomial((i, j), size)] = corner[i][j][k] * (1 if i == j else 2)
        quadrics.append(quadric)
    return quadrics


def _monomial(variables: Sequence[int], size: int) -> Exponents:
    return tuple(map(variables.count, range(size)))


def _monomials(degree: int, size: int) -> list[Exponents]:
    """The monomials of this degree, and of the lower ones of the same parity."""
    degrees = range(degree, -1, -2)
    return [
        _monomial(variables, size)
        for k in degrees
        for variables in combinations_with_replacement(range(size), k)
    ]


def _by_rank(locus: Locus, quadrics: Sequence[Quadric], size: int) -> Outcome:
    """Whether the quadrics have two pairs of solutions, or only a and -a.

    The nullity in any degree bounds the pairs. It is their number from degree size + 1 on (Lazard),
    and also once it is at most the degree and does not fall (Gotzmann).
    """
    pivots: list[Equations] = []
    before = None
    for degree in range(2, size + 2):
        columns = {monomial: k for k, monomial in enumerate(_monomials(degree, size))}
        if len(columns) > _MAX_COLUMNS:
            raise Undecided("the band is too wide for its equations to be counted")
        rows = []
        for quadric, factor in product(quadrics, _monomials(degree - 2, size)):
            products = ((tuple(map(add, m, factor)), c) for m, c in quadric.items())
            rows.append({columns[monomial]: c for monomial, c in products if c})
        found = _eliminated(locus, rows, len(columns))
        nullity = len(columns) - len(found.rows)
        if nullity < 2:
            return Outcome(False, [found.minors])
        pivots.append([found.pivot])
        if nullity == before and nullity < degree:
            break
        before = nullity
        if degree == 2:
            quadrics = [quadrics[k] for k in found.rows]
    return Outcome(True, pivots)


class _Echelon(NamedTuple):
    """Independent ``rows`` with their minor, the ``pivot``; and more ``minors`` of that order."""

    rows: list[int]
    pivot: RationalFunction
    minors: list[RationalFunction]


def _eliminated(locus: Locus, rows: list[dict[int, RationalFunction]], width: int) -> _Echelon:
    """Bareiss's elimination, in which every entry is a minor. Only the test for zero is modular."""
    field = locus.field
    left = {k: {j: locus.reduced(x) for j, x in row.items()} for k, row in enumerate(rows)}
    found = _Echelon([], field.one, [])
    while len(found.rows) < width - 1:
        progress.report("counting columns", len(found.rows), width)
        entries = [(k, j, x) for k, row in left.items() for j, x in row.items()]
        entries.sort(key=lambda entry: (entry[2].top.total_degree(), len(entry[2].top)))
        if (chosen := next((x for x in entries if not locus.is_zero(x[2])), None)) is None:
            break
        index, place, pivot = chosen
        top = left.pop(index)
        for k, row in left.items():
            left[k] = _cleared(row, top, place, found.pivot)
        found = _Echelon([*found.rows, index], pivot, [x for _, _, x in entries])
    return found


def _cleared(
    row: dict[int, RationalFunction],
    top: dict[int, RationalFunction],
    place: int,
    divisor: RationalFunction,
) -> dict[int, RationalFunction]:
    pivot, zero = top[place], divisor.field.zero
    if place not in row:
        return row if pivot == divisor else {j: x * pivot / divisor for j, x in row.items()}
    values = ((j, row.get(j, zero) * pivot - row[place] * top.get(j, zero)) for j in row | top)
    return {j: x / divisor for j, x in values if x}

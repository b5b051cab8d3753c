"""The three conditions for a block with parameters, as polynomial equations in them."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Any

import sympy

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._classify.alpha import conic_forms
from exactinv._parameters.matrix import ParametricMatrix
from exactinv._parameters.step import ParametricBlock
from exactinv._symbols import conditions, work
from exactinv._symbols.cells import between
from exactinv._symbols.functions import RationalFunction
from exactinv._symbols.line import Region, open_interval, roots_of
from exactinv._text.convert import is_from
from exactinv._text.printing import to_sympy
from exactinv.formulas import commutator


def krylov_factors(block: ParametricBlock, column: Sequence[Any]) -> list[RationalFunction]:
    """Functions whose product vanishes where det(a, Aa, A^2 a, ...) does: at no regular step."""
    field, order = block.field, block.order
    vector = [field.of(x) for x in block.padded(column)]
    if not any(vector[:-1]) and not any(any(c.above[:-1]) for c in block.columns):
        return _plain([vector[-1], *(block.entry(i - 1, i) for i in range(1, order))])  # triangular
    near = [range(max(0, i - block.bandwidth), i + block.bandwidth + 1) for i in range(order)]
    rows = [vector]
    while len(rows) < order:
        terms = (
            [block.entry(i, j) * rows[-1][j] for j in js if j < order] for i, js in enumerate(near)
        )
        rows.append([sum(row, field.zero) for row in terms])
    # Bareiss's elimination, from the last entries, which are the first to fill up.
    pivot = field.one
    while rows:
        if (k := next((k for k, row in enumerate(rows) if row[-1]), None)) is None:
            return [field.zero]
        *top, lead = rows.pop(k)
        rows = [[(x * lead - row[-1] * y) / pivot for x, y in zip(row, top)] for row in rows]
        pivot = lead
        what = "the family is too large: the number of terms of its condition for a regular step"
        limits.check(what, len(pivot.top), limits.MAX_CONDITION_TERMS)
    return _plain([pivot])


def alpha_equations(block: ParametricBlock) -> list[RationalFunction]:
    """Functions that all vanish where G11 - G22 and G12 are proportional, as polynomials in x."""
    (first, mixed), (_, last) = _corner(block)
    pairs = [((first - last)[k], mixed[k]) for k in range(block.order - 1)]
    return _plain([a * d - b * c for (a, b), (c, d) in combinations(pairs, 2)])


def commutator_equations(block: ParametricBlock) -> list[RationalFunction]:
    return _plain([block.field.of(commutator(*conic_forms(block, _corner(block))))])


BY_NAME = {"alpha_condition": alpha_equations, "conics_commute": commutator_equations}


def _corner(block: ParametricBlock) -> Any:
    return [row[-2:] for row in block.corner[-2:]]


def _plain(values: Sequence[RationalFunction]) -> list[RationalFunction]:
    """Functions with the same zeros as these, and no square root."""
    return [x * x.radical for x in values]


def where_zero(values: Sequence[RationalFunction], matrix: ParametricMatrix) -> Any:
    """The condition that the matrix is defined, and all the values are zero."""
    found = conditions.vanishing(values, matrix.poles)
    is_whole = matrix.condition == conditions.nonzero(matrix.poles)
    return found if is_whole else conditions.joined(found, matrix.condition)


def condition_on_block(given: Any, equations: Any, budget: int | None) -> Any:
    """Where the equations of a block hold, for the two public tests.

    A part that is neither a rational function nor a root that cancels stands as a parameter.
    """
    with work.budgeted(budget):
        try:
            return _on_block(ParametricMatrix(given), equations)
        except InputError:
            return _on_block(ParametricMatrix(given, opaque=True), equations)


def _on_block(matrix: ParametricMatrix, equations: Any) -> Any:
    if matrix.order < 2:
        raise InputError("the condition is about the last two rows, but the block has only one")
    matrix.check_size(matrix.order)
    width = max(2, matrix.bandwidth)
    block = ParametricBlock(matrix.columns(width), width, matrix.field)
    return where_zero(equations(block), matrix)


def parameter_values(condition: Any) -> Any:
    """The real values at which a polynomial condition in one symbol holds, as a SymPy set.

    >>> from sympy.abc import t
    >>> parameter_values(sympy.Eq((t**2 - 2) * (t**3 - t - 1), 0))
    {-sqrt(2), sqrt(2), CRootOf(x**3 - x - 1, 0)}
    >>> parameter_values(t**2 < 2)
    Interval.open(-sqrt(2), sqrt(2))
    """
    if isinstance(condition, bool) or condition in (sympy.true, sympy.false):
        return sympy.Reals if condition else sympy.EmptySet
    if not is_from(condition, "sympy", "Basic") or len(condition.free_symbols) != 1:
        raise InputError("expected a condition in one symbol; give the others values with subs")
    (t,) = condition.free_symbols
    region = Region(condition, t)
    cuts = roots_of(region.walls)
    inside = [sample in region for sample in between(cuts)]
    if all(inside):
        return sympy.Reals - sympy.FiniteSet(*(to_sympy(x) for x in cuts if x not in region))
    points = (to_sympy(x) for x in cuts if x in region)
    intervals = [
        open_interval(*ends) for ends, x in zip(pairwise([None, *cuts, None]), inside) if x
    ]
    return sympy.Union(sympy.FiniteSet(*(x for x in points if conditions.allows(t, x))), *intervals)

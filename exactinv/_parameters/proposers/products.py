"""A proposer for a step with parameters: equation (1) is linear in the products a_i a_j."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations_with_replacement
from typing import Any

from exactinv._numbers.linear import leading, row_reduce
from exactinv._parameters.step import ParametricBlock
from exactinv._steps.step import Step
from exactinv._symbols.cells import sample_points
from exactinv._symbols.factoring import leading_sign, square_root
from exactinv._symbols.functions import RationalFunction

Products = dict[tuple[int, int], RationalFunction]


def by_products(step: Step, right_side: RationalFunction) -> list[list[RationalFunction]] | None:
    """All columns that can fit, up to the signs of the block's components.

    None if the linear equations leave more open than one quadratic equation settles.
    """
    assert isinstance(step.block, ParametricBlock)
    field, size = right_side.field, step.support
    if not (right_side and size):
        return [[field.zero] * size]
    corner: Any = step.block.corner
    labels = [label for label, _ in step.block.forest[-size:]]
    pairs = [
        p for p in combinations_with_replacement(range(size), 2) if labels[p[0]] == labels[p[1]]
    ]
    # Over a number field each division takes a norm, which soon costs more than lifting does.
    if len(pairs) > (step.size + 1 if field.numbers.degree == 1 else min(3, step.size + 1)):
        return None
    polynomials = [*(corner[i][j] * (1 if i == j else 2) for i, j in pairs), right_side]
    rows: Any = []
    # The highest powers of x have the shortest coefficients. The checker tries the others.
    for k in reversed(range(step.size)):
        rows = row_reduce([*rows, [f[k] for f in polynomials]])
        if rows and leading(rows[-1]) == len(pairs):
            return []
        if len(rows) == len(pairs):
            break
    if len(rows) < len(pairs) - 1:
        return None
    products = {pairs[leading(row)]: field.of(row[-1]) for row in rows}
    found: list[Products] | None = [products]
    if len(rows) < len(pairs):
        free = next(k for k, pair in enumerate(pairs) if pair not in products)
        first, second = (step.block.forest[k - size][1] for k in pairs[free])
        unknown = field.x * (first * second).radical
        line = {pair: x - unknown * row[free] for (pair, x), row in zip(products.items(), rows)}
        found = _of_rank_one(line | {pairs[free]: unknown})
    return None if found is None else [column for x in found if (column := _column(x, labels))]


def _of_rank_one(line: Products) -> list[Products] | None:
    """The points of a line, in x, at which one minor vanishes. None unless they are rational."""
    minors = (line[i, i] * line[j, j] - value * value for (i, j), value in line.items() if i < j)
    if (minor := next(filter(None, minors), None)) is None:
        return None
    minor = minor.monic()
    roots = [-minor[0]] * minor.degree
    if minor.degree == 2:
        middle = -minor[1] / 2
        if (gap := square_root(middle * middle - minor[0])).roots:
            return None
        roots = [middle + gap, middle - gap]
    return [{pair: f[0] + f[1] * root for pair, f in line.items()} for root in roots]


def _column(products: Products, labels: Sequence[int]) -> list[RationalFunction] | None:
    if _is_of_higher_rank(products):
        return None
    last = {label: i for i, label in enumerate(labels) if products[i, i]}
    pivots = [last.get(label, i) for i, label in enumerate(labels)]
    return from_products([products[min(i, k), max(i, k)] for i, k in enumerate(pivots)], pivots)


def _is_of_higher_rank(products: Products) -> bool:
    """Whether one point proves that the products are not those of a column.

    On a wrong branch they are too long to multiply.
    """
    field = products[0, 0].field
    point = next(sample_points(field.symbols))

    def square(value: RationalFunction) -> RationalFunction:
        return value.at(point) ** 2 * (value.radical**2).at(point)

    with suppress(ZeroDivisionError):
        return any(
            square(products[i, i]) * square(products[j, j]) != square(value) ** 2
            for (i, j), value in products.items()
        )
    return False


def from_products(
    products: Sequence[RationalFunction], pivots: Sequence[int]
) -> list[RationalFunction] | None:
    """The column in which entry i times entry ``pivots[i]`` is ``products[i]``.

    In each component, the top entry that is not zero starts with a plus.
    """
    if any(products[k].roots for k in pivots):
        return None
    roots = {k: square_root(products[k]) for k in dict.fromkeys(pivots)}
    column = [x / roots[k] if roots[k] else roots[k] for x, k in zip(products, pivots)]
    sides = {k: leading_sign(x) for x, k in reversed([*zip(column, pivots)]) if x}
    return [x * sides.get(k, 1) for x, k in zip(column, pivots)]

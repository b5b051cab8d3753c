"""A proposer for a step whose column must vanish outside the band.

With G the corner of the adjugate, a' G a = target is linear in the products of the entries of a.
That usually fixes them without any eigenvalue. Otherwise small systems are solved as quadrics, and
larger ones by intersecting hyperplanes in balls and recognising each point that survives.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import combinations, combinations_with_replacement

from flint import arb

from exactinv._base.errors import Undecided
from exactinv._numbers.algebraic import ZERO, Number, dot, sign
from exactinv._numbers.balls import Imprecise, working_precision
from exactinv._numbers.lattice import simplified
from exactinv._numbers.linear import Vector, null_space, row_reduce
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import real_roots
from exactinv._numbers.terms import allowance
from exactinv._steps import check
from exactinv._steps.block import NARROW, Corner
from exactinv._steps.exactness import PROOF
from exactinv._steps.proposers import quadrics
from exactinv._steps.proposers.hyperplanes import intersections
from exactinv._steps.proposers.quadrics import Form, Point, Stuck
from exactinv._steps.proposers.recognition import guess_columns
from exactinv._steps.step import Step

# Where doubles leave the columns of a wide band step open, solving for them is slow. Beyond this
# order, or this bound on their number, `columns` is None and `spectra` writes full signs.
_SOLVED_ORDER, _SOLVED_COLUMNS = 40, 64


def band_points(step: Step, at_most: float = math.inf) -> list[Point]:
    """All columns of an exact step, and perhaps some with other signs or directions.

    If some have a positive dimension, those are samples of a continuum. Rather than recognise more
    than ``at_most`` points one by one, this raises Undecided.
    """
    if not step.right_side:
        return [Point([])]
    if step.support == 0:
        return []
    if (points := _without_eigenvalues(step)) is not None:
        is_open = step.signs is None and step.direction is None
        if is_open or not any(point.dimension for point in points):
            return points
    return _from_hyperplanes(step, at_most)


def is_worth_solving(step: Step, bound: int | None) -> bool:
    """Whether to solve a wide step that doubles leave open, with at most so many columns."""
    return not step.right_side or (step.size <= _SOLVED_ORDER and (bound or 0) <= _SOLVED_COLUMNS)


@cache
def _pairs(size: int) -> list[tuple[int, int]]:
    return list(combinations_with_replacement(range(size), 2))


def _without_eigenvalues(step: Step) -> list[Point] | None:
    pairs, size = _pairs(step.support), step.size
    if step.support > NARROW and (len(pairs) > size or step.signs):
        return None
    corner = step.block.corner
    if len(pairs) <= size:
        polynomials = [*(corner[i][j] for i, j in pairs), step.right_side]
        rows = row_reduce(list(zip(*(_coefficients(p, size) for p in polynomials))))
        if not any(rows[-1][:-1]):
            return []
        if len(rows) == len(pairs):
            return _from_products({pair: row[-1] for pair, row in zip(pairs, rows)}, step.support)
    # A column is orthogonal to the eigenvectors of each eigenvalue that loses no copy.
    shared = step.block.polynomial.gcd(step.right_side)
    planes = [[*row, ZERO] for row in _vanishing(corner, shared)]
    with suppress(Stuck):
        return quadrics.solve_within(planes, _equations(step), thorough=False)
    return None


def _coefficients(polynomial: Polynomial, length: int) -> list[Number]:
    coefficients = polynomial.coefficients()
    return coefficients + [ZERO] * (length - len(coefficients))


def _from_products(products: dict[tuple[int, int], Number], size: int) -> list[Point]:
    """The columns with these squares, and these doubled products of different entries."""
    first = next((k for k in range(size) if products[k, k]), None)
    if first is None or sign(square := products[first, first]) < 0:
        return []
    scale = 1 / (2 * square)
    ratios = [ZERO] * first + [2 * square * scale]
    ratios += [products[first, k] * scale for k in range(first + 1, size)]
    if any(
        ratios[i] * ratios[j] * square * (1 if i == j else 2) != x for (i, j), x in products.items()
    ):
        return []
    entry = sqrt(simplified(square))
    column = [simplified(ratio * entry) for ratio in ratios]
    return [Point(column), Point([-x for x in column])]


def _equations(step: Step) -> list[Form]:
    """The coefficients of a' G a - target, from the highest power, which is |a|^2 - R^2."""
    corner = step.block.corner
    return [
        _form([[entry[k] for entry in row] for row in corner], step.right_side[k])
        for k in reversed(range(step.size))
    ]


def _form(quadratic: Sequence[Vector], value: Number) -> Form:
    return [*([*row, ZERO] for row in quadratic), [*[ZERO] * len(quadratic), -value]]


def _vanishing(corner: Corner, modulus: Polynomial) -> list[Vector]:
    """Linear conditions on a for the modulus to divide G a."""
    if modulus.degree == 0:
        return []
    remainders = [[_coefficients(entry % modulus, modulus.degree) for entry in r] for r in corner]
    return list(row_reduce([line for row in remainders for line in zip(*row)]))


def _from_hyperplanes(step: Step, at_most: float) -> list[Point]:
    block = step.block
    if not step.dimension:
        return [Point(column) for column in _common_points(step, [], block.polynomial, at_most)]
    # The hyperplanes do not see the vectors that meet only spheres; quadrics then fix that part.
    modulus = block.polynomial // step.spheres
    unseen = null_space(_vanishing(block.corner, modulus), step.support)
    seen = null_space(unseen, step.support)
    hints = [
        _form(
            [[(entry // block.repeated)(y) for entry in row] for row in block.corner],
            (step.right_side // block.repeated)(y),
        )
        for y, _ in real_roots(step.spheres)
    ]
    points = []
    for part in _common_points(step, unseen, modulus, at_most):
        planes = [[*vector, -dot(vector, part)] for vector in seen]
        points += quadrics.solve_within(planes, _equations(step), hints, thorough=True)
    return points


def _common_points(
    step: Step, unseen: list[list[Number]], modulus: Polynomial, at_most: float
) -> list[list[Number]]:
    """The points on all hyperplanes, orthogonal to ``unseen``. They fit modulo ``modulus``."""
    with allowance(PROOF.products // 2):
        for bits, dimension in PROOF.rounds(step.right_side, step.size):
            with working_precision(bits), suppress(Imprecise):
                if len(balls := intersections(step, unseen)) > at_most:
                    raise Undecided(f"{len(balls)} columns seem to fit")
                points = [_recognised(step, point, unseen, modulus, dimension) for point in balls]
                # As many different true points as there are balls: none is missing.
                if all(first != second for first, second in combinations(points, 2)):
                    return points
    raise Undecided(
        "a column seems to fit, but its entries are algebraic numbers of too high a degree to "
        "prove it"
    )


def _recognised(
    step: Step, balls: list[arb], unseen: list[list[Number]], modulus: Polynomial, dimension: int
) -> list[Number]:
    for guess in guess_columns(step.block, step.right_side, balls, dimension):
        if (
            not (step.block.form(guess) - step.right_side) % modulus
            and not any(dot(vector, guess) for vector in unseen)
            and check.has_signs(step, guess)
            and check.has_direction(step, guess)
        ):
            return guess
    raise Imprecise

"""The signs and the direction of an exactly known column, decided exactly."""

from collections.abc import Sequence
from functools import reduce

from flint import fmpq

from exactinv._data.fields import Direction
from exactinv._numbers.algebraic import ZERO, Number, absolute, terms_of
from exactinv._numbers.linear import Vector, leading, unit_vector
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import Root, signs_at
from exactinv._steps.block import Block


def orientations(
    block: Block, column: Vector, roots: Sequence[Root], simple: Sequence[int]
) -> dict[int, int]:
    """The sign of a . v for the eigenvalues at the positions ``simple``, where it is not zero.

    Entry k of adj(yI - A) a is p'(y) v_k (a . v), so the last that is not zero tells the sign.
    """
    slopes, above = [], block.order
    for _, count in roots:
        above -= count
        slopes.append((-1) ** above)
    signs: dict[int, int] = {}
    entries = block.adjugate_times(column)
    while pending := [k for k in simple if k not in signs]:
        found = signs_at(next(entries), [roots[k][0] for k in pending])
        signs.update({k: s * slopes[k] for k, s in zip(pending, found) if s})
    return signs


def projections(block: Block, vector: Vector) -> Polynomial:
    """A polynomial whose value at each eigenvalue is the squared projection, times a number.

    That number is the slope there of the polynomial with every eigenvalue once.
    """
    return block.form(vector) // block.repeated


def ending_rows(block: Block, eigenvalues: Polynomial) -> dict[int, Polynomial]:
    """The rows at which the eigenspaces of these distinct roots end, each with its roots."""
    rows, row = {}, block.order
    while eigenvalues.degree > 0:
        row -= 1
        unseen = eigenvalues.gcd(projections(block, unit_vector(block.order - row, 0)))
        if unseen.degree < eigenvalues.degree:
            rows[row] = eigenvalues // unseen
        eigenvalues = unseen
    return rows


def ending_rows_of_parts(
    block: Block, column: Vector, lost: Polynomial, simple: Polynomial
) -> list[int]:
    """The row at which each eigenvector ends, for ``simple`` roots ``lost`` to a rational column.

    The column's parts along their eigenvectors show the next such row without a search.
    """
    unseen = simple.gcd(projections(block, unit_vector(1, 0)))
    rows = [block.order - 1] * (simple.degree - unseen.degree)
    while unseen.degree > 0:
        column, lost = block.apply(lost // unseen, column), unseen
        row, entry = block.last_entry(column, lost)
        unseen = lost.gcd(entry)
        rows += [row] * (lost.degree - unseen.degree)
    return rows


def default_direction(block: Block, eigenvalue: Number) -> Vector:
    """The last unit vector that is not orthogonal to the eigenspace."""
    units = (unit_vector(length, 0) for length in range(1, block.order + 1))
    return next(unit for unit in units if signs_at(projections(block, unit), [eigenvalue])[0])


def alignments(
    block: Block, column: Vector, direction: Vector, values: Sequence[Number]
) -> list[int]:
    """1 or -1 for each eigenvalue at which the column's part lies along the direction's, else 0."""
    both = [x + y for x, y in zip(block.padded(column), block.padded(direction))]
    own, other = projections(block, column), projections(block, direction)
    mixed = (projections(block, both) - own - other) * fmpq(1, 2)
    slack = signs_at(mixed * mixed - own * other, values)
    sides = zip(signs_at(mixed, values), signs_at(own, values))
    return [0 if unequal else side * slope for unequal, (side, slope) in zip(slack, sides)]


def direction_of(block: Block, column: Vector, lost: Polynomial, spheres: Polynomial) -> Direction:
    """The column's projection on the ``spheres``, among the ``lost`` roots, without its length."""
    others = lost // spheres
    vector = block.apply(others * inverse_modulo(others, spheres), column)
    if not all(isinstance(x, fmpq) for x in vector):
        scale = 1 / absolute(vector[leading(vector)])
        vector = [x * scale for x in vector]
    content = reduce(fmpq.gcd, (c for x in vector for c in terms_of(x).values()), ZERO)
    return tuple(x / content for x in vector)


def inverse_modulo(value: Polynomial, modulus: Polynomial) -> Polynomial:
    rest, following = modulus, value % modulus
    factor, next_factor = Polynomial(), Polynomial([1])
    while following.degree > 0:
        quotient, remainder = divmod(rest, following)
        rest, following = following, remainder
        factor, next_factor = next_factor, factor - quotient * next_factor
    return next_factor * (1 / following[0])

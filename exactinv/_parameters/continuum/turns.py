"""The rotations that carry a matrix along its continuum. They only propose.

The later spectra see the rows of A(n) through G alone, the corner of its adjugate. So a space of
those rows on which G is a multiple of the identity can be turned at will, in the later columns.
For a dense step these spaces are the eigenspaces of A(n). In a band, a space must lie within the
band of each column that it turns.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from exactinv._data.problem import Problem
from exactinv._numbers.algebraic import Number, dot, rational_sqrt, terms_of
from exactinv._numbers.linear import Vector, all_rational, null_space, unit_vector
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import real_roots
from exactinv._numbers.terms import spend
from exactinv._steps.block import Block, Column

Table = list[list[Number]]  # of a symmetric matrix, only the upper triangle is kept up to date


class Turn(NamedTuple):
    """The rotations of these rows, in all later columns, that tilt ``pole`` towards ``tangents``.

    All the vectors are orthogonal. Each tangent has a parameter.
    """

    rows: range
    pole: Vector
    tangents: Sequence[Vector]


def turns_of(
    problem: Problem, sample: Table, steps: Iterable[int], rational: bool, aligned: bool
) -> tuple[Table, list[Turn]]:
    """A matrix on the sample's continuum, and its turns, to be applied last to first.

    It is the sample, unless it is to be ``aligned`` with the axes, which gives plainer formulas.
    With ``rational``, no square root is taken.
    """
    matrix, turns = [list(row) for row in sample], []
    for n in steps:
        rows = range(max(0, n - problem.bandwidth), n)
        for space in _scalar_spaces(problem, matrix, n):
            for column in reversed(_poles(problem, rows)):
                basis = _orthogonal(_free_part(problem, matrix, rows, space, column))
                if len(basis) < 2 or not any(pole := _part(matrix, rows, basis, column)):
                    continue
                if aligned:
                    pole = _align(matrix, rows, basis, pole, rational)
                pole, *tangents = _orthogonal([pole, *basis])
                if not rational or all(map(all_rational, (pole, *tangents))):
                    turns.append(Turn(rows, pole, list(_scaled(pole, tangents, rational))))
    return matrix, turns


def _block(matrix: Table, rows: range, bandwidth: int) -> Block:
    columns = [
        Column(tuple(matrix[i][j] for i in range(rows.start, j)), matrix[j][j]) for j in rows
    ]
    return Block(columns, bandwidth)


def _scalar_spaces(problem: Problem, matrix: Table, n: int) -> list[Table]:
    """The spaces of dimension 2 or more on which G is scalar, each by its linear equations."""
    block = _block(matrix, range(max(0, n - problem.reach), n), problem.bandwidth)
    size = min(block.order, problem.bandwidth)
    spend(20 * block.order * size**2)
    if size == block.order:
        whole = [
            [matrix[min(i, j)][max(i, j)] for j in range(n - size, n)] for i in range(n - size, n)
        ]
        is_nested = n <= problem.reach
        p = problem.spectra[n - 1].polynomial if is_nested else block.polynomial
        lost = p // p.gcd(problem.spectra[n].polynomial)
        return [_shifted(whole, value) for value, _ in real_roots(lost.gcd(p.derivative()))]
    spaces: list[Table] = [[]]
    for k in reversed(range(block.order - 1)):
        form = [[entry[k] for entry in row] for row in block.corner]
        values = [value for value, _ in real_roots(_block(form, range(size), size).repeated)]
        narrower = (space + _shifted(form, value) for space in spaces for value in values)
        spaces = [space for space in narrower if len(null_space(space, size)) > 1]
        if not spaces:
            break
    return spaces


def _shifted(form: Table, value: Number) -> Table:
    return [[x - value if i == j else x for j, x in enumerate(row)] for i, row in enumerate(form)]


def _poles(problem: Problem, rows: range) -> list[int]:
    """Of the later columns whose bands meet these rows, the first for each row where one starts."""
    narrower = range(rows.start + problem.bandwidth + 1, rows.stop + problem.bandwidth)
    return [rows.stop, *(column for column in narrower if column < problem.order)]


def _free_part(problem: Problem, matrix: Table, rows: range, space: Table, column: int) -> Table:
    """The part of the space in this column's band that is orthogonal to those of narrower ones."""
    above = [unit_vector(len(rows), i - rows.start) for i in rows if i < column - problem.bandwidth]
    narrower = [[matrix[i][j] for i in rows] for j in _poles(problem, rows) if j > column]
    return null_space([*space, *above, *narrower], len(rows))


def _orthogonal(vectors: Iterable[Vector]) -> list[Vector]:
    """Gram and Schmidt's basis of their span, without square roots."""
    basis: list[Vector] = []
    for vector in vectors:
        for other in basis:
            share = dot(vector, other) / dot(other, other)
            vector = [x - share * y for x, y in zip(vector, other)]
        if any(vector):
            basis.append(vector)
    return basis


def _part(matrix: Table, rows: range, basis: Sequence[Vector], column: int) -> Vector:
    """The column's projection on the space."""
    entries = [matrix[i][column] for i in rows]
    weights = [dot(entries, axis) / dot(axis, axis) for axis in basis]
    return [dot(weights, coordinates) for coordinates in zip(*basis)]


def _align(
    matrix: Table, rows: range, basis: Sequence[Vector], part: Vector, rational: bool
) -> Vector:
    """Reflect the later columns so that the part lies on an axis, and return where it lies.

    That gives r (1 - u^2) / (1 + u^2) and r 2u / (1 + u^2), where another part would mix the two.
    It is not done if r would be a nested root.
    """
    for axis in basis:
        if (scale := _plain_root(dot(part, part) / dot(axis, axis), rational)) is not None:
            _reflect(matrix, rows, [x - scale * y for x, y in zip(part, axis)])
            return axis
    return part


def _plain_root(square: Number, rational: bool) -> Number | None:
    if rational:
        return rational_sqrt(square)
    return sqrt(square) if isinstance(square, fmpq) else None


def _reflect(matrix: Table, rows: range, normal: Vector) -> None:
    if not any(normal):
        return
    scale = 2 / dot(normal, normal)
    for j in range(rows.stop, len(matrix)):
        if share := dot(normal, (matrix[i][j] for i in rows)) * scale:
            for i, x in zip(rows, normal):
                matrix[i][j] -= share * x


def _scaled(pole: Vector, tangents: Iterable[Vector], rational: bool) -> Iterator[Vector]:
    """The tangents, of the length that makes the denominator 1 + u^2, or as near as is plain."""
    for tangent in tangents:
        weight = dot(pole, pole) * dot(tangent, tangent)
        scale = _plain_root(weight, rational)
        if scale is None and isinstance(weight, fmpq):
            (scale,) = terms_of(sqrt(weight)).values()  # the rational factor of the root
        yield tangent if scale is None else [x / scale for x in tangent]

"""Linear algebra without pivots, for symbols and balls alike. Rationals go to FLINT."""

from collections.abc import Sequence
from itertools import accumulate, combinations, pairwise

from flint import fmpq, fmpq_mat

from exactinv._identities import series
from exactinv.formulas import Invariants
from exactinv.formulas._arithmetic import Scalar

Vector = Sequence[Scalar]
Matrix = list[list[Scalar]]

_MOST_EXPANDED = 7  # rows of a determinant that is expanded in minors


def dot(first: Vector, second: Vector) -> Scalar:
    return sum(a * b for a, b in zip(first, second, strict=True))


def apply(matrix: Matrix, vector: Vector) -> list[Scalar]:
    return [dot(row, vector) for row in matrix]


def transpose(matrix: Matrix) -> Matrix:
    return [list(column) for column in zip(*matrix)]


def product(first: Matrix, *others: Matrix) -> Matrix:
    if not others:
        return first
    columns = transpose(product(*others))
    return [apply(columns, row) for row in first]


def diagonal(entries: Vector) -> Matrix:
    return [[v if i == j else v * 0 for j in range(len(entries))] for i, v in enumerate(entries)]


def split(matrix: Matrix) -> tuple[Matrix, list[Scalar], Scalar]:
    """A(n+1) as the block A(n), the column a and the diagonal entry h."""
    return [row[:-1] for row in matrix[:-1]], [row[-1] for row in matrix[:-1]], matrix[-1][-1]


def bordered(entries: Vector, column: Vector, h: Scalar) -> Matrix:
    """A(n+1) in the eigenbasis of A(n), whose eigenvalues are ``entries``."""
    return [*([*row, c] for row, c in zip(diagonal(entries), column, strict=True)), [*column, h]]


def banded(matrix: Matrix, bandwidth: int) -> Matrix:
    return [
        [entry if abs(i - j) <= bandwidth else entry * 0 for j, entry in enumerate(row)]
        for i, row in enumerate(matrix)
    ]


def _is_rational(matrix: Matrix) -> bool:
    return all(isinstance(entry, fmpq) for row in matrix for entry in row)


def characteristic(matrix: Matrix) -> list[Scalar]:
    """The coefficients of det(t - matrix), highest first, by Berkowitz's method."""
    if not matrix:
        return [1]
    if _is_rational(matrix):
        return fmpq_mat(matrix).charpoly().coeffs()[::-1]
    block, column, h = split(matrix)
    factor = [1, -h]
    for _ in block:
        factor.append(-dot(matrix[-1][:-1], column))
        column = apply(block, column) if len(factor) <= len(matrix) else column
    return series.multiply(characteristic(block), factor, len(matrix) + 1)


def at(coefficients: Vector, point: Scalar) -> Scalar:
    """The value of a polynomial, given highest first."""
    return series.taylor(coefficients[::-1], point, 1)[0]


def with_roots(roots: Vector) -> list[Scalar]:
    """The coefficients of the monic polynomial with these roots, highest first."""
    coefficients: list[Scalar] = [1]
    for root in roots:
        coefficients = series.multiply(coefficients, [1, -root])
    return coefficients


def determinant(matrix: Matrix) -> Scalar:
    if matrix and _is_rational(matrix):
        return fmpq_mat(matrix).det()
    if len(matrix) > _MOST_EXPANDED:
        return (-1) ** len(matrix) * characteristic(matrix)[-1]
    # No entry is multiplied by one of its own row or column, which keeps symbols small.
    minors: dict[tuple[int, ...], Scalar] = {(): 1}
    for i, row in enumerate(matrix):
        minors = {
            columns: sum(
                (-1) ** (i + k) * row[j] * minors[columns[:k] + columns[k + 1 :]]
                for k, j in enumerate(columns)
            )
            for columns in combinations(range(len(matrix)), i + 1)
        }
    return minors[tuple(range(len(matrix)))]


def adjugate_times(matrix: Matrix, *vectors: Vector) -> Matrix:
    """adj(matrix) times each vector, by the Cayley-Hamilton theorem."""
    results = [list(vector) for vector in vectors]
    for c in characteristic(matrix)[1:-1]:
        results = [
            series.add(apply(matrix, result), [c * v for v in vector])
            for result, vector in zip(results, vectors)
        ]
    return [[(-1) ** (len(matrix) + 1) * value for value in result] for result in results]


def adjugate_corner(matrix: Matrix) -> Matrix:
    """The last 2 x 2 block of the adjugate of a symmetric matrix."""
    units = diagonal([matrix[0][0] * 0 + 1] * len(matrix))
    return [column[-2:] for column in adjugate_times(matrix, *units[-2:])]


def inverse(matrix: Matrix) -> Matrix:
    if _is_rational(matrix):
        return list(fmpq_mat(matrix).inv().tolist())
    columns = diagonal([1 / determinant(matrix)] * len(matrix))
    return transpose(adjugate_times(matrix, *columns))


def step_invariants(matrix: Matrix) -> list[Invariants]:
    """What the spectra of A(n) and A(n+1) tell the trace identities."""
    return [Invariants.from_polynomial(characteristic(m)) for m in (split(matrix)[0], matrix)]


def vandermonde(nodes: Vector) -> Matrix:
    """Row i holds the i-th powers, from 0, as in Appendix A."""
    return [[node**i for node in nodes] for i in range(len(nodes))]


def elementary(values: Vector, degree: int) -> Scalar:
    """The elementary symmetric polynomial, which the paper calls a Viete sum."""
    sums = [1] + [0] * degree
    for value in values:
        sums = [1, *(high + value * low for low, high in pairwise(sums))]
    return sums[degree]


def complete(values: Vector, degree: int) -> Scalar:
    """The sum of all monomials of that degree.

    >>> complete([2, 3], 2)
    19
    """
    sums = [1] + [0] * degree
    for value in values:
        sums = list(accumulate(sums, lambda low, high: high + value * low))  # noqa: B023
    return sums[degree]


def omit(values: Vector, position: int) -> list[Scalar]:
    return [*values[:position], *values[position + 1 :]]

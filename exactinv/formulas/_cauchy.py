"""The Cauchy matrix 1/(x_i - y_j) and its inverse."""

from collections.abc import Sequence

from exactinv.formulas._arithmetic import (
    Scalar,
    in_one_field,
    quotient,
    require_length,
)
from exactinv.formulas._products import ratio, residues

_SHARED = "a node of x coincides with a node of y, so the Cauchy matrix is not defined"


def cauchy_matrix(x: Sequence[Scalar], y: Sequence[Scalar]) -> list[list[Scalar]]:
    """The rows of the matrix 1/(x_i - y_j), which need not be square.

    >>> cauchy_matrix([3], [1, 2])
    [[Fraction(1, 2), Fraction(1, 1)]]
    """
    x, y = in_one_field(x, y)
    return [[quotient(1, x_i - y_j, _SHARED) for y_j in y] for x_i in x]


def cauchy_inverse(x: Sequence[Scalar], y: Sequence[Scalar]) -> list[list[Scalar]]:
    """The rows of the inverse of the matrix 1/(x_i - y_j).

    With p and q monic with roots x and y, entry (i, j) is
    p(y_i) q(x_j) / ((y_i - x_j) q'(y_i) p'(x_j)).

    >>> [[str(entry) for entry in row] for row in cauchy_inverse([0, 2], [1, 4])]
    [['-2/3', '1/3'], ['-4/3', '-4/3']]
    """
    x, y = in_one_field(x, y)
    require_length(y, len(x), "y")
    rows, columns = _weights(y, x, "y"), _weights(x, y, "x")
    return [
        [ratio((row, column), (y_i - x_j,), _SHARED) for x_j, column in zip(x, columns)]
        for y_i, row in zip(y, rows)
    ]


def _weights(nodes: Sequence[Scalar], others: Sequence[Scalar], name: str) -> list[Scalar]:
    cause = f"two nodes of {name} coincide, so the Cauchy matrix has no inverse"
    return residues(nodes, others, cause)

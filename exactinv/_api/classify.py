"""Degenerate cases: the report on a matrix or on spectral data, and the tests on one block."""

from typing import Any

from exactinv._api.methods import as_matrix_or_data, method_for
from exactinv._classify.conics import ConicMethod


def classify(
    matrix_or_data: Any,
    *,
    bandwidth: int | None = None,
    window: int | None = None,
    budget: int | None = None,
) -> Any:
    """Decide exactly which steps are degenerate, and whether the spectra fix the matrix.

    A matrix's bandwidth is detected unless given. For spectral data, the columns and conditions are
    those of the matrix that ``reconstruct`` returns; NoSolution is raised if none fits. The result
    is a Classification; with parameters, a Family, which says where each step degenerates.

    >>> report = classify([[1, 0, 1], [0, 1, 1], [1, 1, 0]])
    >>> report.step(2).shared, report.step(2).columns, report.unique
    ([SharedEigenvalue(eigenvalue=1, case='IV', multiplicities=(2, 1))], inf, False)
    """
    given = as_matrix_or_data(matrix_or_data, bandwidth, window)
    return method_for(given, budget=budget).classify(given, bandwidth, window)


def alpha_condition(block: Any, *, budget: int | None = None) -> Any:
    """Whether the last two entries of the block's eigenvectors lie on two perpendicular lines.

    A regular pentadiagonal step from such a block has four columns rather than two. The answer is
    a bool; with symbols, a SymPy Boolean that holds for the real values at which it would be True.

    >>> alpha_condition([[0, 1, 1], [1, 0, 2], [1, 2, 0]])
    True
    >>> from sympy.abc import t
    >>> alpha_condition([[0, 1, t], [1, 0, 2], [t, 2, 0]])
    Eq((t - 1)*(t + 1), 0)
    """
    return method_for(block, budget=budget).block_condition(block, "alpha_condition")


def conics_commute(block: Any, *, budget: int | None = None) -> Any:
    """Whether the last 2 x 2 corners of the block and of its adjugate commute.

    The alpha-condition implies this, but does not follow from it. The answer is a bool; with
    symbols, a SymPy Boolean.

    >>> path = [[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 0]]
    >>> conics_commute(path), alpha_condition(path)
    (True, False)
    """
    return method_for(block, budget=budget).block_condition(block, "conics_commute")


def conic_method(block: Any, spectrum: Any) -> ConicMethod:
    """The paper's conic method: the columns (0, ..., 0, x, y) that extend a pentadiagonal block.

    ``spectrum`` is that of the larger matrix: eigenvalues, or a characteristic polynomial. If no
    column fits, ``solutions`` is empty.

    >>> found = conic_method([[0, 1], [1, 0]], [-1, -1, 2])
    >>> found.circle, found.solutions
    (Conic(form=[[1, 0], [0, 1]], value=2), [[-1, -1], [1, 1]])
    """
    found: ConicMethod = method_for(block).conic_method(block, spectrum)
    return found

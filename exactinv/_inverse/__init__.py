"""From spectral data to matrices."""

from typing import Any

from exactinv import _limits
from exactinv._data import SpectralData, as_data
from exactinv._entries import entries_of
from exactinv._errors import located
from exactinv._fields import to_spectrum
from exactinv._inverse.algorithm_one import algorithm_one
from exactinv._inverse.counting import is_dense_nested
from exactinv._inverse.solutions import Solutions
from exactinv._inverse.tridiagonal import by_size, jacobi_entries
from exactinv._matrix import ExactMatrix, SymbolicMatrix

__all__ = ["Solutions", "algorithm_one", "jacobi", "reconstruct", "solve"]


def reconstruct(data: Any, *, tolerance: Any = None, budget: int | None = None) -> ExactMatrix:
    """One matrix that fits ``data``, which is SpectralData or bare spectra.

    Open signs are searched; for dense nested data they are taken as ``+``. Raises NoSolution if it
    is proved that no matrix fits, and Undecided if ``budget`` partial matrices did not settle it.

    >>> reconstruct([[0], [-1, 2]])
          0  sqrt(2)
    sqrt(2)        1
    """
    data = as_data(data)
    if data._symbolic:
        return _symbolic(data)
    solutions = chosen = Solutions(data, False, budget)
    if is_dense_nested(data) and None in data.signs:
        signs = [text or "+" * n for n, text in enumerate(data.signs, 1)]
        chosen = Solutions(data._replace(signs=signs), False, budget)
    return ExactMatrix._found(entries_of(chosen._first().stage), solutions._verdict)


def _symbolic(data: SpectralData) -> ExactMatrix:
    from exactinv._symbolic import solve_symbolically

    matrix, vectors, conditions = solve_symbolically(data)
    return SymbolicMatrix(matrix, conditions, None not in data.signs[1:], vectors)


def solve(data: Any, *, rational: bool = False, budget: int | None = None) -> Solutions:
    """All matrices that fit, one per equivalence class; with ``rational``, the rational ones.

    >>> spectra = [[1], "x^2 - 4x + 2", [0, 3, 4]]
    >>> solve(spectra).count
    2
    >>> [matrix.to_sympy().tolist() for matrix in solve(spectra, rational=True)]
    [[[1, 1, 1], [1, 3, -1], [1, -1, 3]]]
    """
    return Solutions(as_data(data), rational, budget)


def jacobi(spectrum: Any, minor_spectrum: Any = None, *, tolerance: Any = None) -> ExactMatrix:
    """The Jacobi matrix with the spectra of A(N) and A(N-1), given in either order.

    From a single spectrum, the mirror-symmetric one. Off-diagonal entries are positive.

    >>> jacobi([-2, 0, 2])
          0  sqrt(2)        0
    sqrt(2)        0  sqrt(2)
          0  sqrt(2)        0
    """
    with _limits.one_input():
        with located("spectrum"):
            first = to_spectrum(spectrum)
        with located("minor spectrum"):
            second = None if minor_spectrum is None else to_spectrum(minor_spectrum)
    return ExactMatrix._found(jacobi_entries(*by_size(first, second)), (True, ()))

"""From a matrix to its spectral data, and the check of a matrix against data."""

from typing import Any

from exactinv._api.methods import method_for
from exactinv._data.spectral_data import SpectralData, as_data
from exactinv._forward.fitting import Misfit


def spectral_data(
    matrix: Any,
    *,
    bandwidth: int | None = None,
    window: int | None = None,
    budget: int | None = None,
    jobs: int | None = None,
) -> SpectralData:
    """The spectra of a symmetric matrix's nested blocks or windows, with the signs that fix it.

    With a ``bandwidth``, a step past the first block gets only its column sign wherever the
    spectra are proved to fix the column up to sign. A matrix with parameters gives its
    polynomials and no signs, as those vary with the parameters; ``budget`` limits that algebra.
    A large dense matrix uses a second core, unless ``jobs`` is 1.

    >>> data = spectral_data([[1, 1, -1], [1, 3, 1], [-1, 1, 3]])
    >>> data.spectra, data.signs
    ([[1], [2 - sqrt(2), sqrt(2) + 2], [0, 3, 4]], ('+', '++'))
    """
    return method_for(matrix, budget=budget, jobs=jobs).spectral_data(matrix, bandwidth, window)


def fits(matrix: Any, data: Any, *, tolerance: Any = None, budget: int | None = None) -> bool:
    """Whether the matrix has the data's spectra, bandwidth, signs and directions.

    Yes and no are both proved. With a ``tolerance``, each eigenvalue may be off by that much.
    Undecided is for a matrix without a closed form. With parameters, it must fit identically,
    and ``budget`` limits the algebra.

    >>> fits([[0, 2], [2, 3]], [[0], [-1, 4]]), fits([[3, 2], [2, 0]], [[0], [-1, 4]])
    (True, False)
    """
    return misfit_of(matrix, data, tolerance, budget) is None


def misfit_of(matrix: Any, data: Any, tolerance: Any, budget: int | None) -> Misfit | None:
    """The first step at which the matrix does not fit the data, and why. None proves the fit."""
    data = as_data(data)
    return method_for(matrix, data, tolerance=tolerance, budget=budget).misfit(matrix, data)

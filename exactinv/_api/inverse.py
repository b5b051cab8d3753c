"""From spectral data to matrices."""

from typing import Any

from exactinv._api.methods import method_for
from exactinv._api.solutions import Solutions
from exactinv._data.spectral_data import as_data, problem_of
from exactinv._matrix.advice import warn_of_cases
from exactinv._matrix.exact import ExactMatrix


def reconstruct(
    data: Any,
    *,
    signs: Any = None,
    bandwidth: int | None = None,
    tolerance: Any = None,
    budget: int | None = None,
    entries: Any = None,
    jobs: int | None = None,
) -> ExactMatrix:
    """One matrix that fits ``data``, which is SpectralData or bare spectra.

    Open signs are searched; for dense nested data they are taken as ``+``. Raises NoSolution if it
    is proved that no matrix fits, and Undecided if ``budget`` partial matrices did not settle it.
    ``signs`` and ``bandwidth`` replace those of the data. ``entries`` is as for ``solve``.
    Large dense data use a second core, unless ``jobs`` is 1.

    With a ``tolerance``, the eigenvalues are taken as rounded by at most that much. The result is
    the simplest matrix found whose spectra are proved to lie so near; ``distance`` says how near,
    and ``uncertainty`` estimates how far each entry is known.

    >>> reconstruct([[0], [-1, 2]])
          0  sqrt(2)
    sqrt(2)        1
    >>> A = reconstruct([[1], [-0.618, 1.618]], tolerance=0.001)
    >>> A.to_sympy().tolist(), float(A.distance)
    ([[1, 1], [1, 0]], 3.4e-05)
    """
    data = as_data(data, signs=signs, bandwidth=bandwidth)
    method = method_for(data, tolerance=tolerance, budget=budget, jobs=jobs)
    if entries is not None:
        return method.reconstruct_restricted(data, entries)
    return method.reconstruct(data)


def solve(
    data: Any,
    *,
    signs: Any = None,
    bandwidth: int | None = None,
    rational: bool = False,
    budget: int | None = None,
    entries: Any = None,
    jobs: int | None = None,
) -> Solutions:
    """All matrices that fit, one per equivalence class; with ``rational``, the rational ones.

    ``signs`` and ``bandwidth`` replace those of the data. ``entries`` restricts those off the
    diagonal and within the band: to ``int``, or to a finite collection of numbers. A class then
    counts if one of its matrices obeys that and the signs, and that one is listed. ``jobs`` is as
    for ``reconstruct``.

    >>> spectra = [[1], "x^2 - 4x + 2", [0, 3, 4]]
    >>> solve(spectra).count
    2
    >>> [matrix.to_sympy().tolist() for matrix in solve(spectra, rational=True)]
    [[[1, 1, 1], [1, 3, -1], [1, -1, 3]]]
    """
    data = as_data(data, signs=signs, bandwidth=bandwidth)
    found = Solutions(data, rational, budget, entries, jobs)
    warn_of_cases(problem_of(data).spectra)
    return found

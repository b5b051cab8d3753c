"""From spectral data to matrices."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq

from exactinv._api.solutions import Solutions
from exactinv._base import limits
from exactinv._base.errors import InputError, located
from exactinv._base.limits import to_count
from exactinv._data.fields import to_spectrum, to_symbolic, to_tolerance
from exactinv._data.spectral_data import SpectralData, as_data
from exactinv._data.spectrum import Spectrum
from exactinv._direct.exhaustive import algorithm_one
from exactinv._jacobi.tridiagonal import by_size, jacobi_entries
from exactinv._matrix.advice import advising, warn_of_cases, warn_unless_tidy
from exactinv._matrix.entries import Entries
from exactinv._matrix.exact import ExactMatrix, Verdict
from exactinv._search.classes import Classes
from exactinv._steps.problem import Problem

__all__ = ["Solutions", "algorithm_one", "jacobi", "reconstruct", "solve"]


def reconstruct(
    data: Any,
    *,
    signs: Any = None,
    bandwidth: int | None = None,
    tolerance: Any = None,
    budget: int | None = None,
) -> ExactMatrix:
    """One matrix that fits ``data``, which is SpectralData or bare spectra.

    Open signs are searched; for dense nested data they are taken as ``+``. Raises NoSolution if it
    is proved that no matrix fits, and Undecided if ``budget`` partial matrices did not settle it.
    ``signs`` and ``bandwidth`` replace those of the data.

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
    data, allowed = as_data(data, signs=signs, bandwidth=bandwidth), to_tolerance(tolerance)
    if data._symbolic:
        if allowed is not None:
            raise InputError("a tolerance needs numbers, but these spectra have symbols")
        from exactinv._parameters.search import solve_with_parameters

        return solve_with_parameters(data, budget)
    work = None if budget is None else to_count(budget, "the budget", 1)
    if allowed:
        from exactinv._rounded.blocks import reconstruct_within

        return reconstruct_within(data, allowed, work)
    return _read_exactly(*one_matrix(data, work), data._spectra, allowed)


def one_matrix(data: SpectralData, budget: int | None) -> tuple[Entries, Callable[[], Verdict]]:
    """Entries that fit exact data, and a way to find out whether they are unique."""
    classes = Classes(Problem.of(data), False, budget)
    with advising(data._spectra):
        return classes.one(), classes.verdict


def _read_exactly(
    entries: Entries,
    verdict: Callable[[], Verdict],
    spectra: Sequence[Spectrum],
    tolerance: fmpq | None,
) -> ExactMatrix:
    """The result for eigenvalues taken at their word, as a tolerance of zero takes them too."""
    if tolerance is not None:
        return ExactMatrix._found(entries, (None, ()), Fraction(0))
    warn_unless_tidy(entries, spectra)
    return ExactMatrix._found(entries, verdict)


def solve(
    data: Any,
    *,
    signs: Any = None,
    bandwidth: int | None = None,
    rational: bool = False,
    budget: int | None = None,
) -> Solutions:
    """All matrices that fit, one per equivalence class; with ``rational``, the rational ones.

    ``signs`` and ``bandwidth`` replace those of the data.

    >>> spectra = [[1], "x^2 - 4x + 2", [0, 3, 4]]
    >>> solve(spectra).count
    2
    >>> [matrix.to_sympy().tolist() for matrix in solve(spectra, rational=True)]
    [[[1, 1, 1], [1, 3, -1], [1, -1, 3]]]
    """
    found = Solutions(as_data(data, signs=signs, bandwidth=bandwidth), rational, budget)
    warn_of_cases(found._data._spectra)
    return found


def jacobi(
    spectrum: Any, minor_spectrum: Any = None, *, tolerance: Any = None, budget: int | None = None
) -> ExactMatrix:
    """The Jacobi matrix with the spectra of A(N) and A(N-1), given in either order.

    From a single spectrum, the mirror-symmetric one. Off-diagonal entries are positive.
    A ``tolerance`` is as for ``reconstruct``.

    >>> jacobi([-2, 0, 2])
          0  sqrt(2)        0
    sqrt(2)        0  sqrt(2)
          0  sqrt(2)        0
    """
    given = [spectrum] if minor_spectrum is None else [spectrum, minor_spectrum]
    if family := to_symbolic(given, labels=["spectrum", "minor spectrum"]):
        from exactinv._parameters.jacobi import jacobi_with_parameters

        return jacobi_with_parameters(family, tolerance, budget)
    with limits.one_input():
        with located("spectrum"):
            first = to_spectrum(spectrum)
        with located("minor spectrum"):
            second = None if minor_spectrum is None else to_spectrum(minor_spectrum)
    outer, inner = by_size(first, second)
    spectra = [outer] if inner is None else [inner, outer]
    if allowed := to_tolerance(tolerance):
        from exactinv._rounded.tridiagonal import jacobi_within

        return jacobi_within(spectra, allowed)
    with advising(spectra):
        entries = jacobi_entries(outer, inner)
    return _read_exactly(entries, lambda: (True, ()), spectra, allowed)

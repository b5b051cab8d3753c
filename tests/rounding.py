"""Rounded spectral data, and an independent measure of a result's distance from them."""

from fractions import Fraction

import numpy
import oracle
import sympy
from oracle import mp

import exactinv as ei


def tridiagonal(diagonal, beside):
    order = range(len(diagonal))
    return [
        [diagonal[i] if i == j else beside[min(i, j)] if abs(i - j) == 1 else 0 for j in order]
        for i in order
    ]


def doubles(matrix, window=None):
    """The spectra as ``numpy.linalg.eigvalsh`` gives them."""
    array = ei.ExactMatrix(matrix).to_numpy()
    starts = (max(0, end - (window or end)) for end in range(1, len(array) + 1))
    return [numpy.linalg.eigvalsh(array[k:end, k:end]) for end, k in enumerate(starts, 1)]


def table(matrix, places, window=None):
    """The spectra correctly rounded, as text."""
    exact = [[sympy.sympify(x, rational=True) for x in row] for row in matrix]
    spectra = oracle.spectra(oracle.numeric(exact), window)
    return [[f"{int(mp.nint(x * 10**places))}e-{places}" for x in row] for row in spectra]


def half_unit(places):
    return Fraction(1, 2 * 10**places)


def signed(spectra, matrix, **options):
    """These spectra, with the signs and directions that ``spectral_data`` gives the matrix."""
    exact = ei.spectral_data(matrix, **options)
    return ei.SpectralData(
        spectra,
        signs=exact.signs,
        bandwidth=exact.bandwidth,
        column_signs=exact.column_signs,
        directions=exact.directions,
    )


def distance(matrix, spectra):
    """From the spectra of the last windows of the matrix, in 90 digits."""
    numeric, errors = oracle.numeric(matrix), []
    for end, given in enumerate(spectra, numeric.rows + 1 - len(spectra)):
        found = mp.eigsy(oracle.window(numeric, end, len(given)), eigvals_only=True)
        errors += [abs(x - y) for x, y in zip(sorted(found), sorted(map(mp.mpf, map(str, given))))]
    return max(errors)


def check_distance(matrix, spectra, tolerance):
    """The claimed distance is true, close to the truth, and within the tolerance."""
    actual, claimed = distance(matrix, spectra), oracle.number(matrix.distance)
    assert actual - mp.mpf("1e-80") <= claimed <= 1.11 * actual + mp.mpf("1e-80")
    assert matrix.distance <= Fraction(str(tolerance))
    assert matrix.unique is None

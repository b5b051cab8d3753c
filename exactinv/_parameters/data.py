"""Spectral data, as the solvers with parameters see them."""

from exactinv._data.spectral_data import SpectralData, given_spectra
from exactinv._symbols.spectra import ParametricSpectra, to_parametric_spectra


def parametric_spectra(data: SpectralData) -> ParametricSpectra:
    """The spectra as functions. Numbers become constant ones."""
    spectra = given_spectra(data)
    if isinstance(spectra, ParametricSpectra):
        return spectra
    return to_parametric_spectra(data.polynomials, None)


def is_signed(data: SpectralData) -> bool:
    """Whether the data have any signs, column signs or directions."""
    return any(data.signs) or any(data.directions) or data.column_signs is not None

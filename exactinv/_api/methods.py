"""The door: the kind of input chooses the method, here and nowhere else."""

from typing import Any

from exactinv._api.exact import ExactMethod
from exactinv._data.fields import to_tolerance
from exactinv._data.spectra import NumericSpectra
from exactinv._data.spectral_data import SpectralData, as_data, given_spectra, is_spectra
from exactinv._matrix.exact import has_symbols
from exactinv._text.convert import is_from


def method_for(
    *inputs: Any, tolerance: Any = None, budget: Any = None, jobs: Any = None
) -> ExactMethod:
    """The method for these matrices, data, or spectra. Only its own files are loaded.

    A tolerance of zero asks for the exact method.
    """
    allowed = to_tolerance(tolerance)
    if any(map(_has_parameters, inputs)):
        from exactinv._api.parametric import ParametricMethod

        return ParametricMethod(allowed, budget, jobs)
    if allowed:
        from exactinv._api.rounded import RoundedMethod

        return RoundedMethod(allowed, budget, jobs)
    return ExactMethod(allowed, budget, jobs)


def _has_parameters(given: Any) -> bool:
    if isinstance(given, SpectralData):
        return not isinstance(given_spectra(given), NumericSpectra)
    if is_from(given, "exactinv._symbols.spectra", "ParametricSpectra"):
        return True
    return has_symbols(given) or is_from(given, "exactinv._parameters.classify.family", "Family")


def as_matrix_or_data(given: Any, bandwidth: int | None, window: int | None) -> Any:
    """Bare spectra as SpectralData; a matrix as it is."""
    return as_data(given, bandwidth=bandwidth, window=window) if is_spectra(given) else given

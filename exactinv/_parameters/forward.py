"""From a matrix with parameters to its characteristic polynomials."""

from typing import Any

from exactinv._data.spectral_data import SpectralData
from exactinv._parameters.matrix import ParametricMatrix
from exactinv._symbols.work import budgeted


def parametric_data(
    matrix: Any, bandwidth: int | None, window: int | None, budget: int | None
) -> SpectralData:
    """The data have no signs, as those vary with the parameters."""
    with budgeted(budget):
        family = ParametricMatrix(matrix)
        window, width = family.shape(bandwidth, window)
        polynomials = [step.spectrum.polynomial for step, _ in family.steps(window, width)]
    return SpectralData(polynomials, bandwidth=width, conditions=family.condition)

"""Whether a matrix with parameters has given polynomials identically."""

from typing import Any

from exactinv._data import SpectralData
from exactinv._errors import InputError
from exactinv._matrix.parametric import Parametric
from exactinv._symbols.spectra import Spectra, to_spectra


def parametric_misfit(matrix: Parametric, data: SpectralData) -> tuple[int, str] | None:
    """The first step that fails, and why. It may still hold at special values."""
    if any(data.signs) or any(data._directions) or data.column_signs is not None:
        raise InputError("signs vary with the parameters: give these values, or drop the signs")
    wanted = data._symbolic or to_spectra(data.polynomials, None)
    for j, row in enumerate(matrix.rows):
        if (i := min(row, default=j)) < j - data.bandwidth:
            entry = f"entry ({i + 1}, {j + 1}) is {matrix.written[i][j]}"
            return j, f"{entry}, outside bandwidth {data.bandwidth}"
    steps: Any = matrix.steps(data.window, data.bandwidth)
    own = Spectra([step.spectrum.polynomial for step, _ in steps])
    if (n := own.first_difference(wanted)) is None:
        return None
    return n, f"polynomial {n + 1} of the matrix is not identically that of the data"

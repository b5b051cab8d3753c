"""The method for eigenvalues that are rounded, each by at most a positive tolerance."""

from typing import Any, NoReturn

from flint import fmpq

from exactinv._api.exact import ExactMethod
from exactinv._base.errors import InputError
from exactinv._data.spectra import NumericSpectra, Spectra
from exactinv._data.spectral_data import SpectralData
from exactinv._forward.fitting import Misfit, first_misfit
from exactinv._matrix.exact import ExactMatrix


class RoundedMethod(ExactMethod):
    tolerance: fmpq

    def misfit(self, matrix: Any, data: SpectralData) -> Misfit | None:
        from exactinv._rounded.leeway import RoundedLeeway

        return first_misfit(matrix, data, RoundedLeeway(self.tolerance))

    def reconstruct(self, data: SpectralData) -> ExactMatrix:
        from exactinv._rounded.blocks import reconstruct_within

        return reconstruct_within(data, self.tolerance, self.budget)

    def restricted(self, data: SpectralData, entries: Any, *, rational: bool = False) -> NoReturn:
        raise InputError(
            "restricted entries need exact spectra. With the tolerance alone, integer matrices are "
            "tried first"
        )

    def jacobi(self, spectra: Spectra) -> ExactMatrix:
        from exactinv._jacobi.tridiagonal import by_size
        from exactinv._rounded.tridiagonal import jacobi_within

        assert isinstance(spectra, NumericSpectra)
        outer, inner = by_size(*spectra.items)
        return jacobi_within([outer] if inner is None else [inner, outer], self.tolerance)

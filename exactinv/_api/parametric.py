"""The method for matrices and spectra with parameters."""

from collections.abc import Sequence
from typing import Any, NoReturn

from exactinv._api.exact import ExactMethod, Shape
from exactinv._base.errors import InputError
from exactinv._data.spectra import Spectra
from exactinv._data.spectral_data import SpectralData
from exactinv._explain.family import FamilyWorking
from exactinv._forward.fitting import Misfit
from exactinv._matrix.exact import ExactMatrix
from exactinv._parameters.classify import equations
from exactinv._parameters.classify.analysis import FamilyAnalysis
from exactinv._parameters.classify.family import Family, analysis_of
from exactinv._parameters.fitting import parametric_misfit
from exactinv._parameters.forward import parametric_data
from exactinv._parameters.jacobi import jacobi_with_parameters
from exactinv._parameters.measures import with_moments, with_weights
from exactinv._parameters.search import matrix_to_classify, solve_with_parameters
from exactinv._parameters.symbolic import blocks_of
from exactinv._symbols.spectra import ParametricSpectra

_GIVE_VALUES = "give the parameters values, with subs or --at"


class ParametricMethod(ExactMethod):
    def _refuse_a_tolerance(self) -> None:
        if self.tolerance is not None:
            raise InputError(f"a tolerance needs numbers: {_GIVE_VALUES}")

    def spectral_data(self, matrix: Any, bandwidth: Shape, window: Shape) -> SpectralData:
        return parametric_data(matrix, bandwidth, window, self.budget)

    def misfit(self, matrix: Any, data: SpectralData) -> Misfit | None:
        self._refuse_a_tolerance()
        return parametric_misfit(matrix, data, self.budget)

    def problem(self, data: SpectralData) -> NoReturn:
        raise InputError(f"solve needs numbers: {_GIVE_VALUES}")

    def reconstruct(self, data: SpectralData) -> ExactMatrix:
        self._refuse_a_tolerance()
        return solve_with_parameters(data, self.budget)

    def restricted(self, data: SpectralData, entries: Any, *, rational: bool = False) -> NoReturn:
        raise InputError(f"restricted entries need numbers: {_GIVE_VALUES}")

    def jacobi(self, spectra: Spectra) -> ExactMatrix:
        assert isinstance(spectra, ParametricSpectra)
        self._refuse_a_tolerance()
        return jacobi_with_parameters(spectra, self.budget)

    def jacobi_of_weights(self, nodes: Sequence[Any], weights: Sequence[Any]) -> ExactMatrix:
        return with_weights(nodes, weights, self.budget)

    def jacobi_of_moments(self, moments: Sequence[Any]) -> ExactMatrix:
        return with_moments(moments, self.budget)

    def working(self, given: Any, bandwidth: Shape, window: Shape) -> FamilyWorking:
        if isinstance(given, Family):
            window = given.window if window is None else window
            given = analysis_of(given).written
        elif isinstance(given, SpectralData):
            bandwidth, window = given.bandwidth, given.window
            given = self.reconstruct(given)
        return FamilyWorking(blocks_of(given, bandwidth, window, self.budget))

    def analysis(self, given: Any, bandwidth: Shape, window: Shape) -> FamilyAnalysis:
        return analysis_of(self.classify(given, bandwidth, window))

    def classify(self, given: Any, bandwidth: Shape, window: Shape) -> Family:
        if isinstance(given, Family):
            if bandwidth is None and window is None:
                return given
            given = analysis_of(given).written
        elif isinstance(given, SpectralData):
            bandwidth, window = given.bandwidth, given.window
            given = matrix_to_classify(given, self.budget)
        return Family(given, bandwidth, window, self.budget)

    def block_condition(self, block: Any, name: str) -> Any:
        return equations.condition_on_block(block, equations.BY_NAME[name], self.budget)

    def conic_method(self, block: Any, spectrum: Any) -> NoReturn:
        raise InputError("the conic method needs numbers; formulas.conics takes symbols")

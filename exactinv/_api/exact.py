"""The method for exact numbers. The other two change what their kind of input needs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exactinv._base import limits
from exactinv._base.errors import each
from exactinv._data.spectra import NumericSpectra, Spectra
from exactinv._data.spectral_data import SpectralData, problem_of
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.advice import advising, warn_of_cases, warn_unless_tidy
from exactinv._matrix.entries import Entries
from exactinv._matrix.exact import ExactMatrix, Verdict, result_of
from exactinv._text.convert import to_number

if TYPE_CHECKING:
    from exactinv._classify.analysis import Analysis
    from exactinv._classify.subject import Subject
    from exactinv._data.problem import Problem
    from exactinv._explain.protocols import Working
    from exactinv._forward.fitting import Misfit
    from exactinv._parameters.classify.analysis import FamilyAnalysis
    from exactinv._restricted.search import RestrictedClasses

Shape = int | None  # a bandwidth or a window, if the user gave it


class ExactMethod:
    """What each public function does with exact numbers.

    Each operation imports its own solver, so that a command waits only for what it needs.
    """

    def __init__(self, tolerance: fmpq | None, budget: Any, jobs: Any = None) -> None:
        self.tolerance = tolerance
        self.jobs = None if jobs is None else limits.to_count(jobs, "the number of jobs", 1)
        self.budget = None if budget is None else limits.to_count(budget, "the budget", 1)

    def spectral_data(self, matrix: Any, bandwidth: Shape, window: Shape) -> SpectralData:
        from exactinv._forward.spectra import data_of

        return data_of(matrix, bandwidth, window, self.jobs)

    def misfit(self, matrix: Any, data: SpectralData) -> Misfit | None:
        from exactinv._forward.fitting import Leeway, first_misfit

        return first_misfit(matrix, data, Leeway(self.tolerance))

    def problem(self, data: SpectralData) -> Problem:
        """The data for ``solve``."""
        return problem_of(data)

    def reconstruct(self, data: SpectralData) -> ExactMatrix:
        from exactinv._search.classes import one_matrix

        problem = problem_of(data)
        return self._result(*one_matrix(problem, self.budget, self.jobs), problem.spectra)

    def restricted(
        self, data: SpectralData, entries: Any, *, rational: bool = False
    ) -> RestrictedClasses:
        """The search among the matrices with these entries off the diagonal."""
        from exactinv._restricted.restriction import to_restriction
        from exactinv._restricted.search import RestrictedClasses

        restriction = to_restriction(entries, rational=rational)
        return RestrictedClasses(problem_of(data), restriction, self.budget)

    def reconstruct_restricted(self, data: SpectralData, entries: Any) -> ExactMatrix:
        from exactinv._search.classes import Classes

        classes = self.restricted(data, entries)
        with advising(classes.problem.spectra):
            found = classes.one()
        if self.tolerance is not None:
            return result_of(found, (None, ()), Fraction(0))
        real = Classes(classes.problem, False, self.budget)
        return result_of(found, lambda: among_all_matrices(real.verdict()))

    def jacobi(self, spectra: Spectra) -> ExactMatrix:
        from exactinv._jacobi.tridiagonal import by_size, jacobi_entries

        assert isinstance(spectra, NumericSpectra)
        outer, inner = by_size(*spectra.items)
        ascending = [outer] if inner is None else [inner, outer]
        with advising(ascending):
            entries = jacobi_entries(outer, inner)
        return self._result(entries, (True, ()), ascending)

    def _result(
        self,
        entries: Entries,
        verdict: Verdict | Callable[[], Verdict],
        spectra: Sequence[Spectrum],
    ) -> ExactMatrix:
        """The result for eigenvalues taken at their word, as a tolerance of zero takes them too."""
        if self.tolerance is not None:
            return result_of(entries, (None, ()), Fraction(0))
        warn_unless_tidy(entries, spectra)
        return result_of(entries, verdict)

    def jacobi_of_weights(self, nodes: Sequence[Any], weights: Sequence[Any]) -> ExactMatrix:
        from exactinv._jacobi.weights import from_weights

        with limits.one_input():
            nodes, weights = each(to_number, nodes, "node"), each(to_number, weights, "weight")
        return result_of(from_weights(nodes, weights), (True, ()))

    def jacobi_of_moments(self, moments: Sequence[Any]) -> ExactMatrix:
        from exactinv._jacobi.rounded_moments import from_written_moments

        return result_of(from_written_moments(moments), (True, ()))

    def subject(self, given: Any, bandwidth: Shape, window: Shape) -> Subject:
        """A matrix, or data with one matrix that fits them, as a sequence of steps."""
        from exactinv._classify.subject import Subject

        if isinstance(given, SpectralData):
            warn_of_cases(problem_of(given).spectra)
        return Subject(given, bandwidth, window, self.budget)

    def working(self, given: Any, bandwidth: Shape, window: Shape) -> Working:
        """What ``explain`` shows."""
        from exactinv._explain.numeric import NumericWorking

        return NumericWorking.of(self.subject(given, bandwidth, window))

    def analysis(self, given: Any, bandwidth: Shape, window: Shape) -> Analysis | FamilyAnalysis:
        """What ``classify`` finds, for the commands and the pictures."""
        from exactinv._classify.analysis import Analysis

        return Analysis(self.subject(given, bandwidth, window))

    def classify(self, given: Any, bandwidth: Shape, window: Shape) -> Any:
        from exactinv._classify.analysis import Analysis
        from exactinv._classify.report import Classification

        return Classification(Analysis(self.subject(given, bandwidth, window)))

    def block_condition(self, block: Any, name: str) -> Any:
        """Whether "alpha_condition" or "conics_commute" holds for the block."""
        from exactinv._classify.blocks import holds

        return holds(block, name)

    def conic_method(self, block: Any, spectrum: Any) -> Any:
        from exactinv._classify.blocks import conic_method_for

        return conic_method_for(block, spectrum)


def among_all_matrices(verdict: Verdict) -> Verdict:
    """The verdict on a matrix with restricted entries. Its notes say that it ignores them."""
    is_unique, notes = verdict
    return is_unique, tuple(f"without the restriction on the entries, {note}" for note in notes)

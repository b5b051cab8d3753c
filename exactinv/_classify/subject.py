"""What is classified, a matrix or spectral data, as one sequence of steps."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from exactinv._api.inverse import one_matrix
from exactinv._base import limits, progress
from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError
from exactinv._base.limits import to_count
from exactinv._data.fields import to_bandwidth, to_window
from exactinv._data.rows import bandwidth_of, check_band, to_rows
from exactinv._data.spectral_data import SpectralData, as_data
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.advice import warn_of_cases
from exactinv._matrix.entries import ImplicitEntries
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.algebraic import ZERO
from exactinv._parameters.symbolic import has_symbols
from exactinv._steps.block import columns_of
from exactinv._steps.derived import spectrum_of
from exactinv._steps.exactness import step_from
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.problem import StepData
from exactinv._steps.step import Step, steps_of
from exactinv._text.convert import is_from, is_sequence

_SYMBOLS = "this needs numbers: give the parameters values, with subs or --at"


class Subject:
    """A matrix, or data and the matrix that ``reconstruct`` gives for them."""

    def __init__(
        self, given: Any, bandwidth: int | None, window: int | None, budget: int | None = None
    ) -> None:
        self.budget = None if budget is None else to_count(budget, "the budget", 1)
        self.data: SpectralData | None = None
        if is_spectra(given):
            self.data = data = as_data(given, bandwidth=bandwidth, window=window)
            if data._symbolic:
                raise InputError(_SYMBOLS)
            self.order, self.window, self.bandwidth = data.order, data.window, data.bandwidth
            warn_of_cases(data._spectra)
        elif has_symbols(given):
            raise InputError(_SYMBOLS)
        else:
            self._take_matrix(given, bandwidth, window)

    def _take_matrix(self, given: Any, bandwidth: int | None, window: int | None) -> None:
        self.matrix = matrix = given if isinstance(given, ExactMatrix) else ExactMatrix(given)
        self.order = matrix.order
        self.window = to_window(window, self.order)
        entries = matrix._entries
        is_staged = (
            isinstance(entries, ImplicitEntries) and entries.partial.is_nested and not entries.exact
        )
        if is_staged and self.window == self.order and bandwidth in (None, matrix.bandwidth):
            self.bandwidth = matrix.bandwidth
            return
        rows = matrix._exact_rows()
        self.matrix = ExactMatrix(to_rows(rows))
        width = bandwidth_of(rows) if bandwidth is None else bandwidth
        self.bandwidth = to_bandwidth(width, self.order, self.window)
        check_band(rows, self.bandwidth)
        limits.check(
            "the order of a block (a smaller window avoids this)", self.window, limits.MAX_DEGREE
        )

    @cached_property
    def matrix(self) -> ExactMatrix:
        assert self.data is not None
        return ExactMatrix._found(*one_matrix(self.data, self.budget))

    @property
    def first_spectrum(self) -> Spectrum:
        corner = self.matrix._entries.known_entry(0, 0)
        if corner is None:
            corner = self.matrix._exact_rows()[0].get(0, ZERO)
        return Spectrum.from_values([corner])

    def steps(self) -> Iterator[tuple[Step, PartialMatrix]]:
        """Each step without its signs, and the partial matrix that it leads to.

        The chain is new, so that each block takes over the adjugate of the one before.
        """
        for step, partial in islice(self._steps(), 1, None):
            progress.report("classifying", partial.order, self.order)
            yield step, partial

    def _steps(self) -> Iterator[tuple[Step, PartialMatrix]]:
        entries = self.matrix._entries
        reach = self.order if self.window == self.order else self.window - 1
        if isinstance(entries, ImplicitEntries):
            links = [(s.definition, spectrum_of(s)) for s in entries.partial.chain()]
        else:
            columns = columns_of(self.matrix._exact_rows(), self.bandwidth)
            if self.data is None:
                yield from steps_of(columns, reach, self.bandwidth)
                return
            links = [(c.above, spectrum) for c, spectrum in zip(columns, self.data._spectra)]
        partial = PartialMatrix(reach, self.bandwidth)
        for column, spectrum in links:
            step = step_from(partial, StepData(spectrum))
            yield step, (partial := step.child(column))


def is_spectra(given: Any) -> bool:
    """As in files, a square table is a matrix and a triangle is spectra."""
    if isinstance(given, SpectralData | Mapping):
        return True
    if not isinstance(given, list | tuple) or not given:
        return False
    if any(isinstance(item, str | Mapping) or is_from(item, "sympy", "Basic") for item in given):
        return True
    sizes = [len(item) for item in given if is_sequence(item) and hasattr(item, "__len__")]
    return len(sizes) > 1 and 1 in (sizes[0], sizes[-1]) and max(sizes) > 1

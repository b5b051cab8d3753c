"""What is classified, a matrix or spectral data, as one sequence of steps."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from exactinv._base import limits, progress
from exactinv._base.cached import cached_property
from exactinv._data.fields import to_bandwidth, to_window
from exactinv._data.rows import bandwidth_of, check_band, to_rows
from exactinv._data.spectral_data import SpectralData, problem_of
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.entries import ImplicitEntries
from exactinv._matrix.exact import ExactMatrix, entries_in, result_of
from exactinv._numbers.algebraic import ZERO
from exactinv._search.classes import one_matrix
from exactinv._steps.block import columns_of
from exactinv._steps.derived import spectrum_of
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step, steps_of
from exactinv._steps.walking import steps_along


class Subject:
    """A matrix, or data and the matrix that ``reconstruct`` gives for them."""

    def __init__(
        self, given: Any, bandwidth: int | None, window: int | None, budget: int | None = None
    ) -> None:
        """Take SpectralData or a matrix, without parameters."""
        self.budget = budget
        self.data: SpectralData | None = None
        if isinstance(given, SpectralData):
            self.data = given
            self.order, self.window, self.bandwidth = given.order, given.window, given.bandwidth
        else:
            self._take_matrix(given, bandwidth, window)

    def __reduce__(self) -> tuple[Any, ...]:
        return Subject, (self.data or self.matrix, self.bandwidth, self.window, self.budget)

    def _take_matrix(self, given: Any, bandwidth: int | None, window: int | None) -> None:
        self.matrix = matrix = given if isinstance(given, ExactMatrix) else ExactMatrix(given)
        self.order = matrix.order
        self.window = to_window(window, self.order)
        entries = entries_in(matrix)
        is_staged = (
            isinstance(entries, ImplicitEntries) and entries.partial.is_nested and not entries.exact
        )
        if is_staged and self.window == self.order and bandwidth in (None, matrix.bandwidth):
            self.bandwidth = matrix.bandwidth
            return
        rows = entries_in(matrix).exact_rows()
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
        return result_of(*one_matrix(problem_of(self.data), self.budget))

    @property
    def first_spectrum(self) -> Spectrum:
        corner = entries_in(self.matrix).known_entry(0, 0)
        if corner is None:
            corner = entries_in(self.matrix).exact_rows()[0].get(0, ZERO)
        return Spectrum.from_values([corner])

    def steps(self) -> Iterator[tuple[Step, PartialMatrix]]:
        """Each step without its signs, and the partial matrix that it leads to.

        The chain is new, so that each block takes over the adjugate of the one before.
        """
        for step, partial in islice(self._steps(), 1, None):
            progress.report("classifying", partial.order, self.order)
            yield step, partial

    def _steps(self) -> Iterator[tuple[Step, PartialMatrix]]:
        entries = entries_in(self.matrix)
        reach = self.order if self.window == self.order else self.window - 1
        if isinstance(entries, ImplicitEntries):
            links = [(s.definition, spectrum_of(s)) for s in entries.partial.chain()]
        else:
            columns = columns_of(entries_in(self.matrix).exact_rows(), self.bandwidth)
            if self.data is None:
                yield from steps_of(columns, reach, self.bandwidth)
                return
            links = [
                (c.above, spectrum) for c, spectrum in zip(columns, problem_of(self.data).spectra)
            ]
        yield from steps_along(links, reach, self.bandwidth)

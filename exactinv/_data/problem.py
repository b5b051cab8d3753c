"""What spectral data ask of a matrix, step by step. The solvers see the data in this form alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from exactinv._base.cached import cached_property
from exactinv._data.fields import Direction
from exactinv._data.spectrum import Spectrum


class StepData(NamedTuple):
    """What the data ask of step n. ``column_sign`` is 1 or -1, or 0 if they ask for none."""

    spectrum: Spectrum
    signs: str | None = None
    direction: Direction | None = None
    column_sign: int = 0


@dataclass(frozen=True, eq=False)
class Problem:
    """Spectral data of numbers, as one frozen value.

    ``spectra`` has an item for each row; the other lists have one for each step.
    """

    spectra: Sequence[Spectrum]
    signs: Sequence[str | None]
    directions: Sequence[Direction | None]
    column_signs: str | None
    window: int
    bandwidth: int
    places: Sequence[str] | None = None

    @property
    def order(self) -> int:
        return len(self.spectra)

    @property
    def is_nested(self) -> bool:
        return self.window == self.order

    @property
    def is_dense_nested(self) -> bool:
        """Whether no entry must be zero, so that every column of a step has a continuation."""
        return self.bandwidth == self.order - 1

    @property
    def reach(self) -> int:
        """The largest order of a block that a step sees."""
        return self.order if self.is_nested else self.window - 1

    def step_data(self, n: int) -> StepData:
        """What the data ask of step n, where step 0 finds A(1). Signs overrule a column sign."""
        if n == 0:
            return StepData(self.spectra[0])
        signs = self.signs[n - 1]
        side = 0 if signs or not self.column_signs else int(f"{self.column_signs[n - 1]}1")
        return StepData(self.spectra[n], signs, self.directions[n - 1], side)

    @cached_property
    def last_signed(self) -> int:
        """The last step that has signs, or 0."""
        return max((n for n, signs in enumerate(self.signs, 1) if signs), default=0)

    @cached_property
    def last_directed(self) -> int:
        """The last step that has a direction, or 0."""
        return max((n for n, vector in enumerate(self.directions, 1) if vector), default=0)

    def place(self, n: int) -> str:
        """The prefix of a message that says where spectrum n + 1 stands in its file."""
        return f"{self.places[n]}: " if self.places else ""

    def leading(self, order: int) -> Problem:
        """The question about a leading block."""
        steps, window = slice(order - 1), min(order, self.window)
        given = self.signs[steps], self.directions[steps], self.column_signs
        return Problem(self.spectra[:order], *given, window, min(self.bandwidth, window - 1))

    def unsigned(self) -> Problem:
        """The question about the spectra and the bandwidth alone."""
        nothing = (None,) * (self.order - 1)
        return replace(self, signs=nothing, directions=nothing, column_signs=None)

    def names(self, n: int) -> tuple[str, str]:
        """What messages call the known block of step n, and the next one."""
        if n < self.window:
            return f"A({n})", f"A({n + 1})"
        return "its known corner", f"the window of rows {n + 2 - self.window} to {n + 1}"

"""What a tolerance asks for: blocks whose spectra lie near given ones."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from exactinv._base.cached import cached_property
from exactinv._data.spectral_data import SpectralData, problem_of
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import Number, accurate_ball
from exactinv._numbers.balls import midpoint


class Window(NamedTuple):
    """A spectrum, and the end of the rows that it belongs to."""

    stop: int
    spectrum: Spectrum

    @property
    def start(self) -> int:
        return self.stop - self.spectrum.size

    @property
    def name(self) -> str:
        if self.start == 0:
            return f"A({self.stop})"
        return f"the window of rows {self.start + 1} to {self.stop}"


def approximation(value: Number, bits: int) -> fmpq:
    """A fraction as it is; any other number to this many leading bits."""
    return value if isinstance(value, fmpq) else midpoint(accurate_ball(value, bits))


def binary_size(value: fmpq) -> int:
    """An e with 2^(e-2) < |value| < 2^e, for a value that is not zero."""
    return value.p.bit_length() - value.q.bit_length() + 1


def column_sign(data: SpectralData, n: int) -> int:
    """The sign of the topmost entry at step n, or 0. A band's default yields to a direction."""
    if data.signs[n - 1] is not None:
        return 0
    if data.column_signs:
        return -1 if data.column_signs[n - 1] == "-" else 1
    return int(data.bandwidth < data.window - 1 and n > problem_of(data).last_directed)


class RoundedProblem:
    """Spectra with their tolerance. ``windows`` end at consecutive rows, up to the last."""

    def __init__(self, windows: Sequence[Window], bandwidth: int, tolerance: fmpq) -> None:
        self.windows, self.bandwidth, self.tolerance = windows, bandwidth, tolerance
        self.order = windows[-1].stop

    @classmethod
    def of(cls, data: SpectralData, tolerance: fmpq) -> RoundedProblem:
        return cls(
            [Window(*pair) for pair in enumerate(problem_of(data).spectra, 1)],
            data.bandwidth,
            tolerance,
        )

    @cached_property
    def exponent(self) -> int:
        """Every eigenvalue, and the tolerance, lies below two to this power."""
        ends = (w.spectrum.roots[k][0] for w in self.windows for k in (0, -1))
        return binary_size(max(self.tolerance, *(abs(approximation(x, 32)) for x in ends)))

    @property
    def bits(self) -> int:
        """A precision whose rounding errors are far below the tolerance."""
        return self.exponent - binary_size(self.tolerance) + 64

    @cached_property
    def values(self) -> list[list[fmpq]]:
        """The eigenvalues of each window, irrational ones far closer than the tolerance."""
        return [[approximation(x, self.bits) for x in w.spectrum.values] for w in self.windows]

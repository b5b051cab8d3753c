"""Step n: the known block A, the next spectrum, and what follows from the two alone.

With p and q their polynomials and h the new diagonal entry, a column a fits exactly when

    a' adj(xI - A) a = (x - h) p(x) - q(x).                                 (1)
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from exactinv._base.cached import cached_property
from exactinv._data.problem import StepData
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import Number
from exactinv._numbers.linear import Vector, all_rational
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import Root
from exactinv._steps import derived
from exactinv._steps.block import Block, Column
from exactinv._steps.interlacing import Level, interlace
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.recursion import ImplicitColumn

if TYPE_CHECKING:
    from exactinv._steps.floats import Eigenpairs

# For blocks that stay below this order, exact methods cost less than loading NumPy.
_FLOAT_ORDER = 8


class Outline(NamedTuple):
    """What an implicit column needs besides its signs, as balls prove it for an inexact block."""

    levels: list[Level]
    pivots: list[int] | None


class Step:
    """A known block and what the data ask of the next one. It neither proposes nor proves.

    ``exactness.step_from`` supplies the ``outline``.
    """

    def __init__(
        self,
        partial: PartialMatrix,
        step_data: StepData,
        outline: Outline | None = None,
        block: Block | None = None,
    ) -> None:
        self.partial, self.step_data, self.outline = partial, step_data, outline
        self.spectrum, self.signs, self.direction, _ = step_data
        self.known = block or derived.block_of(partial)  # None unless its entries are exact
        self.size = partial.size  # the order of the known block
        self.support = min(self.size, partial.bandwidth)  # the column's entries within the band
        self.is_dense = self.support == self.size

    @property
    def block(self) -> Block:
        assert self.known is not None
        return self.known

    @cached_property
    def inner(self) -> Spectrum:
        """The spectrum of the known block, which must be nested or exact."""
        if self.partial.is_nested:
            return derived.spectrum_of(self.partial)
        return Spectrum(self.block.polynomial)

    @property
    def roots(self) -> list[Root]:
        return self.inner.roots if self.size else []

    @cached_property
    def is_exact(self) -> bool:
        """Whether the block is exact, and both polynomials can be computed with."""
        if self.spectrum.tractable is None or self.known is None:
            return False
        return not (self.partial.is_nested and self.size) or self.inner.tractable is not None

    @cached_property
    def is_rational(self) -> bool:
        return (
            self.is_exact
            and self.block.is_rational
            and self.spectrum.polynomial.rational is not None
            and all_rational(self.direction or ()) is not None
        )

    @cached_property
    def diagonal(self) -> Number:
        """h, from the traces."""
        if self.partial.is_nested:
            return self.spectrum.trace - (self.inner.trace if self.size else 0)
        diagonal = self.spectrum.trace
        for partial in self.partial.chain(self.size):
            diagonal -= partial.diagonal
        return diagonal

    @cached_property
    def right_side(self) -> Polynomial:
        """The right side of (1)."""
        product = (self.block.x - self.diagonal) * self.block.polynomial
        return (product - self.spectrum.polynomial).truncate(self.size)

    @cached_property
    def levels(self) -> list[Level]:
        """The multiplicities of each eigenvalue in the two blocks. Raises NotInterlaced."""
        return self.outline.levels if self.outline else interlace(self.roots, self.spectrum.roots)

    @cached_property
    def lost(self) -> Polynomial:
        """The polynomial of the eigenvalues that lose a copy, each once. The step must be exact."""
        return self.block.polynomial // self.block.polynomial.gcd(self.right_side)

    @cached_property
    def spheres(self) -> Polynomial:
        """The polynomial of the repeated eigenvalues that lose a copy. The step must be exact."""
        repeated = self.block.repeated
        if repeated.degree == 0:
            return repeated
        distinct = repeated // repeated.gcd(repeated.derivative())
        return distinct // distinct.gcd(self.right_side // repeated)

    @cached_property
    def has_sphere(self) -> bool:
        """Whether a repeated eigenvalue loses a copy: the paper's case IV."""
        return self.spheres.degree > 0 if self.is_exact else any(x.is_sphere for x in self.levels)

    @property
    def dimension(self) -> int:
        """The dimension that is left to a dense column once its signs are chosen."""
        if self.direction is not None or not self.has_sphere:
            return 0
        return sum(level.before - 1 for level in self.levels if level.is_sphere)

    @cached_property
    def _pivots(self) -> list[int] | None:
        if self.outline or self.direction is None or not any(x.is_sphere for x in self.levels):
            return self.outline and self.outline.pivots
        return derived.pivots(self.block, self.roots, self.levels, self.direction)

    def implicit(self, signs: Sequence[int]) -> ImplicitColumn:
        """The column with these signs, along the step's direction. Raises ZeroProjection."""
        return ImplicitColumn(
            self.levels, signs, self.direction if self._pivots else None, self._pivots
        )

    @cached_property
    def eigenpairs(self) -> Eigenpairs | None:
        """The eigenpairs of a rational block, in doubles."""
        if self.size < 2 or self.partial.reach < _FLOAT_ORDER or not self.block.is_rational:
            return None
        from exactinv._steps.floats import Eigenpairs

        return Eigenpairs(self.block)

    def child(self, column: Vector | ImplicitColumn) -> PartialMatrix:
        """A(n+1), for a column that fits."""
        return self.partial.child(column, self.diagonal, self.spectrum)


def steps_of(
    columns: Iterable[Column],
    reach: int,
    bandwidth: int,
    step_data: Callable[[int, Spectrum], StepData] = lambda _, spectrum: StepData(spectrum),
    known: Callable[[int], Polynomial | None] = lambda _: None,
) -> Iterator[tuple[Step, PartialMatrix]]:
    """The steps of a known matrix, from step 0, each with the partial matrix that it leads to.

    ``step_data`` is given n and the spectrum that the matrix has there. ``known`` is given n + 1,
    and may save computing that spectrum's polynomial.
    """
    partial = PartialMatrix(reach, bandwidth)
    for column in columns:
        block = derived.block_of(partial)
        assert block is not None
        polynomial = known(partial.order + 1) or block.next_polynomial(column)
        spectrum = Spectrum.from_polynomial(polynomial)
        step = Step(partial, step_data(partial.order, spectrum), block=block)
        partial = partial.child(*column, spectrum)
        yield step, partial

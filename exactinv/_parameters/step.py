"""The step over the rational functions of parameters.

``Step``, ``PartialMatrix``, the recurrence of ``Block`` and ``check.has_spectrum`` use only field
operations, so they serve as they are. Here ``RationalFunction`` takes the place of both numbers and
polynomials, and equation (1) holds identically or not at all.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from exactinv._base.cached import cached_property
from exactinv._data.problem import StepData
from exactinv._data.spectrum import Spectrum
from exactinv._steps.block import Block, Column
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step
from exactinv._symbols.functions import Field, RationalFunction


class ParametricSpectrum(Spectrum):
    def __init__(self, polynomial: RationalFunction) -> None:
        self.given: Any = polynomial
        self.size = polynomial.degree

    @property
    def polynomial(self) -> Any:
        return self.given

    @property
    def trace(self) -> Any:
        return -self.given[self.size - 1]


class ParametricBlock(Block):
    """A block with parameters. It keeps the corner of its adjugate at any bandwidth."""

    def __init__(self, columns: Sequence[Column], bandwidth: int, field: Field) -> None:
        super().__init__(columns, bandwidth)
        self.field = field
        self.x: Any = field.x
        vars(self)["is_rational"] = False

    def extended(self, column: Column, polynomial: Any = None) -> Block:
        """The next block. This one keeps its corner, as other branches start from it too."""
        shared = self._recurrence
        block = super().extended(column)
        vars(self)["_recurrence"] = shared
        return block

    def _empty(self) -> Block:
        return ParametricBlock((), self.bandwidth, self.field)

    @cached_property
    def polynomial(self) -> Any:
        return self._recurrence[0]

    def form(self, vector: Sequence[Any]) -> Any:
        return super().form(vector) if len(vector) else self.field.zero

    def _in_corner(self, vector: Sequence[Any]) -> bool:
        return True

    def entry(self, i: int, j: int) -> RationalFunction:
        above, diagonal = self.columns[max(i, j)]
        height = abs(i - j)
        return self.field.of((*above, diagonal)[-1 - height] if height <= len(above) else 0)

    @cached_property
    def forest(self) -> list[tuple[int, RationalFunction]]:
        """The last row of each row's connected component, and a product r of square roots.

        Entry (i, j) is r_i r_j times a rational function.
        """
        found: dict[int, tuple[int, RationalFunction]] = {}
        for start in reversed(range(self.order)):
            pending = [] if start in found else [start]
            found.setdefault(start, (start, self.field.one))
            for i in pending:
                for j in range(max(0, i - self.bandwidth), min(self.order, i + self.bandwidth + 1)):
                    if j not in found and (entry := self.entry(i, j)):
                        found[j] = start, (found[i][1] * entry.radical).radical
                        pending.append(j)
        return [found[i] for i in range(self.order)]


def block_after(partial: PartialMatrix, before: Step | None, field: Field) -> ParametricBlock:
    """The block that the next step sees. ``before`` is the step that led to the partial matrix."""
    if before is not None and partial.is_nested:
        block = before.block.extended(partial.column)
        assert isinstance(block, ParametricBlock)
        return block
    return ParametricBlock(
        [s.column for s in partial.chain(partial.size)], partial.bandwidth, field
    )


def step_to(polynomial: RationalFunction, partial: PartialMatrix, block: ParametricBlock) -> Step:
    return Step(partial, StepData(ParametricSpectrum(polynomial)), block=block)


def parametric_steps(
    columns: Iterable[Column], reach: int, bandwidth: int, field: Field
) -> Iterator[tuple[Step, PartialMatrix]]:
    """The steps of a known matrix, from step 0, each with the partial matrix that it leads to."""
    partial, step = PartialMatrix(reach, bandwidth), None
    for column in columns:
        block = block_after(partial, step, field)
        following: Any = block.next_polynomial(column)
        step = step_to(following, partial, block)
        partial = partial.child(*column, step.spectrum)
        yield step, partial

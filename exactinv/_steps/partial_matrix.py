"""A partial matrix A(n): an immutable chain of columns, which the branches of a search share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import ZERO, Number
from exactinv._numbers.linear import Vector
from exactinv._steps.block import Column
from exactinv._steps.recursion import Move


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Stage:
    """The first ``order`` columns. The next step sees the last ``reach`` of them as its block.

    The last column has the exact entries ``above`` the diagonal, or else is defined by
    ``spectrum``, that of the block which it ends, and the signs in ``move``.
    """

    reach: int
    bandwidth: int
    order: int = 0
    before: Stage | None = None
    above: tuple[Number, ...] | None = ()
    move: Move | None = None
    diagonal: Number = ZERO
    spectrum: Spectrum | None = None
    is_exact: bool = True  # of all its columns
    cache: dict[Any, Any] = field(default_factory=dict)  # belongs to ``derived``

    def child(
        self, column: Vector | Move, diagonal: Number, spectrum: Spectrum | None = None
    ) -> Stage:
        above, move = (None, column) if isinstance(column, Move) else (tuple(column), None)
        start = self.reach, self.bandwidth, self.order + 1, self
        return Stage(*start, above, move, diagonal, spectrum, self.is_exact and move is None)

    @classmethod
    def of(cls, columns: Sequence[Column], bandwidth: int) -> Stage:
        """A known matrix, with nested blocks."""
        stage = cls(len(columns), bandwidth)
        for column in columns:
            stage = stage.child(*column.clipped(stage.order))
        return stage

    @property
    def parent(self) -> Stage:
        return self.before or self

    def ancestry(self) -> Iterator[Stage]:
        """This stage and those before it, back to order 1."""
        stage = self
        while stage.before is not None:
            yield stage
            stage = stage.before

    def chain(self, count: int | None = None) -> list[Stage]:
        """The last ``count`` stages, or all, oldest first."""
        return list(islice(self.ancestry(), count))[::-1]

    @property
    def is_nested(self) -> bool:
        return self.order <= self.reach

    @property
    def size(self) -> int:
        """The order of the block that the next step sees."""
        return min(self.order, self.reach)

    @property
    def column(self) -> Column:
        assert self.above is not None
        return Column(self.above, self.diagonal)

    @property
    def definition(self) -> tuple[Number, ...] | Move:
        """What ``child`` was given for the last column."""
        return self.move or self.column.above

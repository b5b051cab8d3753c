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
from exactinv._steps.recursion import ImplicitColumn


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class PartialMatrix:
    """The first ``order`` columns. The next step sees the last ``reach`` of them as its block.

    The last column has the exact entries ``above`` the diagonal, or else is defined by
    ``spectrum``, that of the block which it ends, and the signs in ``implicit``.
    """

    reach: int
    bandwidth: int
    order: int = 0
    before: PartialMatrix | None = None
    above: tuple[Number, ...] | None = ()
    implicit: ImplicitColumn | None = None
    diagonal: Number = ZERO
    spectrum: Spectrum | None = None
    is_exact: bool = True  # of all its columns
    cache: dict[Any, Any] = field(default_factory=dict)  # belongs to ``derived``

    def child(
        self, column: Vector | ImplicitColumn, diagonal: Number, spectrum: Spectrum | None = None
    ) -> PartialMatrix:
        above, implicit = (
            (None, column) if isinstance(column, ImplicitColumn) else (tuple(column), None)
        )
        start = self.reach, self.bandwidth, self.order + 1, self
        return PartialMatrix(
            *start, above, implicit, diagonal, spectrum, self.is_exact and implicit is None
        )

    @classmethod
    def of(cls, columns: Sequence[Column], bandwidth: int) -> PartialMatrix:
        """A known matrix, with nested blocks."""
        partial = cls(len(columns), bandwidth)
        for column in columns:
            partial = partial.child(*column.clipped(partial.order))
        return partial

    @property
    def parent(self) -> PartialMatrix:
        return self.before or self

    def ancestry(self) -> Iterator[PartialMatrix]:
        """This partial matrix and those before it, back to order 1."""
        partial = self
        while partial.before is not None:
            yield partial
            partial = partial.before

    def chain(self, count: int | None = None) -> list[PartialMatrix]:
        """The last ``count`` partial matrices, or all, oldest first."""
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
    def definition(self) -> tuple[Number, ...] | ImplicitColumn:
        """What ``child`` was given for the last column."""
        return self.implicit or self.column.above

"""The eigenvectors of a matrix, by the paper's recursion."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from flint import ctx

from exactinv._errors import Undecided
from exactinv._matrix.entries import NIL, BallRows, Entries
from exactinv._numbers.algebraic import Number, dot, sign, terms_of
from exactinv._numbers.balls import Imprecise
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.rows import Rows
from exactinv._numbers.terms import allowance, length
from exactinv._steps.block import Block, columns_of
from exactinv._steps.derived import frame_of, spectrum_of
from exactinv._steps.enclosures import simple_frame
from exactinv._steps.settling import CLOSED_FORM, PROOF
from exactinv._steps.telescope import BALLS, EXACT, Frame

_MAX_TERMS = 8  # in an eigenvalue, for its eigenvector to have a readable form


class Eigenvectors(Entries):
    """Unit eigenvectors as columns, by ascending eigenvalue, each ending in a positive entry."""

    is_symmetric = False

    def __init__(self, matrix: Entries) -> None:
        self.matrix, self.order, self.bandwidth = matrix, matrix.order, matrix.order - 1
        self.stage = matrix.nested_stage()

    def __reduce__(self) -> tuple[Any, ...]:
        return Eigenvectors, (self.matrix,)

    def enclose(self) -> BallRows:
        if self.stage is not None:
            frame = frame_of(self.stage, BALLS)
        else:
            rows = self.matrix.enclose()
            try:
                frame = simple_frame([[row.get(j, NIL) for j in range(self.order)] for row in rows])
            except Imprecise:
                if ctx.prec < PROOF.bits + 64 * self.order:
                    raise
                raise Undecided(
                    "an eigenvalue seems repeated, or an eigenvector seems to end in zero, and "
                    "the matrix has no closed form with which to prove it"
                ) from None
        return [{j: x for j, x in enumerate(row) if not x.is_zero()} for row in _rows(frame)]

    def find_exact(self) -> Rows | None:
        if (stage := self.stage) is None or (exact := self.matrix.exact) is None:
            return None
        with suppress(Undecided), allowance(CLOSED_FORM.products):
            if all(spectrum_of(s).has_rational_values for s in stage.ancestry()):
                rows = _rows(frame_of(stage, EXACT))
            elif any(length(terms_of(x)) > _MAX_TERMS for x, _ in spectrum_of(stage).roots):
                return None
            else:
                block = Block(columns_of(exact, self.bandwidth), self.bandwidth)
                spaces = (block.eigenspace(value) for value, _ in spectrum_of(stage).roots)
                rows = list(zip(*(vector for space in spaces for vector in _orthonormal(space))))
            return [{j: x for j, x in enumerate(row) if sign(x)} for row in rows]
        return None

    def is_defined_by(self, other: Entries) -> bool:
        return isinstance(other, Eigenvectors) and self.matrix.equals(other.matrix)


def _rows(frame: Frame) -> list[tuple[Any, ...]]:
    return list(zip(*(vector for space in frame for vector in space.basis)))


def _orthonormal(basis: list[list[Number]]) -> list[list[Number]]:
    """Gram-Schmidt, which turns an echelon basis into the one that the recursion keeps."""
    done: list[tuple[list[Number], Number]] = []
    for vector in basis:
        for other, inverse in done:
            weight = dot(vector, other) * inverse
            vector = [x - weight * y for x, y in zip(vector, other)]
        done.append((vector, 1 / dot(vector, vector)))
    return [[x * scale for x in v] for v, scale in ((v, sqrt(inverse)) for v, inverse in done)]

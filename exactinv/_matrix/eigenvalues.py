"""The eigenvalues of a matrix, as the entries of a diagonal one."""

from __future__ import annotations

from typing import Any

from flint import arb, arb_poly, ctx

from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._data.rows import Rows
from exactinv._matrix.entries import NIL, BallRows, Entries
from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import Imprecise, magnitude, may_vanish, refined
from exactinv._numbers.isolation import RealRoots
from exactinv._steps.enclosures import simple_eigenbasis
from exactinv._steps.exactness import PROOF
from exactinv._steps.recursion import Eigenbasis


def is_chain(rows: BallRows) -> bool:
    """Whether it is proved that a tridiagonal matrix has no zero beside its diagonal."""
    return not any(may_vanish(row.get(i + 1, NIL)) for i, row in enumerate(rows[:-1]))


def enclosed_eigenbasis(matrix: Entries) -> Eigenbasis:
    """Eigenvalues and eigenvectors from balls alone. Raises Imprecise, and in the end Undecided."""
    rows = matrix.enclose()
    try:
        return simple_eigenbasis([[row.get(j, NIL) for j in range(matrix.order)] for row in rows])
    except Imprecise:
        if ctx.prec < PROOF.bits + 64 * matrix.order:
            raise
        raise Undecided(
            "an eigenvalue seems repeated, or an eigenvector seems to end in zero, and "
            "the matrix has no closed form with which to prove it"
        ) from None


class Eigenvalues(Entries):
    """The eigenvalues of a matrix, ascending and with multiplicity, as a diagonal matrix."""

    def __init__(self, matrix: Entries) -> None:
        self.matrix, self.order, self.bandwidth = matrix, matrix.order, 0

    def __reduce__(self) -> tuple[Any, ...]:
        return Eigenvalues, (self.matrix,)

    def find_exact(self) -> Rows | None:
        if (spectrum := self.matrix.spectrum) is None:
            return None
        return [{i: x} if x else {} for i, x in enumerate(spectrum.values)]

    def enclose(self) -> BallRows:
        return [{i: x} for i, x in enumerate(self.balls())]

    def balls(self) -> list[arb]:
        if (spectrum := self.matrix.spectrum) is not None:
            return [ball(x) for x in spectrum.values]
        if self.matrix.bandwidth == 1 and is_chain(self.matrix.precise(64)):
            shift, roots = self._shifted
            return [root - shift for root in roots.enclose()]
        return [space.value for space in enclosed_eigenbasis(self.matrix)]

    @cached_property
    def _shifted(self) -> tuple[arb, RealRoots]:
        """A chain has simple eigenvalues. The shift keeps them from zero, as isolation needs."""
        largest = max(
            magnitude(x) for row in self.matrix.precise(64) for x in row.values() if x != 0
        )
        shift = arb((1, largest + 2))

        def polynomial() -> arb_poly:
            before, now = arb_poly(), arb_poly([1])
            for i, row in enumerate(self.matrix.enclose()):
                beside = row.get(i - 1, NIL)
                following = now * arb_poly([-shift - row.get(i, NIL), 1])
                before, now = now, following - before * (beside * beside)
            return now

        return shift, RealRoots(lambda: refined(polynomial, ctx.prec))

"""One step's question: which columns extend this stage to the given spectrum?"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from exactinv._fields import Direction
from exactinv._numbers.algebraic import Number, ball
from exactinv._numbers.balls import Imprecise, dot, may_vanish
from exactinv._numbers.linear import Vector, all_rational
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.printing import describe
from exactinv._numbers.roots import Root, signs_at
from exactinv._spectrum import Spectrum
from exactinv._steps.block import Block
from exactinv._steps.interlacing import Level, NotInterlaced, interlace, known_levels, strict_levels
from exactinv._steps.settling import decide, target_of
from exactinv._steps.signs import alignments, orientations, projections
from exactinv._steps.stage import Stage, ZeroProjection
from exactinv._steps.telescope import BALLS, Move

if TYPE_CHECKING:
    from exactinv._steps.floats import Eigenpairs

# For blocks that stay below this order, exact methods cost less than loading NumPy.
_FLOAT_ORDER = 8
OPEN, IGNORED = "?", "0"


class Found(NamedTuple):
    """A column, and the dimension of the continuum of columns that it was taken from."""

    column: Vector | Move
    freedom: int = 0


@dataclass
class Step:
    """``signs`` is as in a data file, but may leave single eigenvalues OPEN."""

    stage: Stage
    spectrum: Spectrum
    signs: str | None = None
    direction: Direction | None = None
    _known: Stage | None = None

    @property
    def size(self) -> int:
        """The order of the known block."""
        return self.stage.size

    @property
    def support(self) -> int:
        """How many entries of the column lie within the band."""
        return min(self.stage.size, self.stage.bandwidth)

    @property
    def is_dense(self) -> bool:
        return self.support == self.size

    @property
    def is_signed(self) -> bool:
        return self.signs is not None and OPEN not in self.signs

    @property
    def known(self) -> Stage | None:
        """The known block as a stage of its own, once it is exact."""
        self._known = self._known or self.stage.known()
        return self._known

    @property
    def block(self) -> Block:
        assert self.known is not None and self.known.block is not None
        return self.known.block

    @property
    def is_exact(self) -> bool:
        """Whether the block is exact, and both polynomials can be computed with."""
        if self.spectrum.tractable is None or self.known is None:
            return False
        return not (self.stage.is_nested and self.size) or self.stage.spectrum.tractable is not None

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
        if self.stage.is_nested:
            return self.spectrum.trace - (self.stage.spectrum.trace if self.size else 0)
        diagonal = self.spectrum.trace
        for _, stage in zip(range(self.size), self.stage.ancestry()):
            diagonal -= stage.diagonal
        return diagonal

    @cached_property
    def target(self) -> Polynomial:
        """The value of a' adj(xI - A) a for every column that fits."""
        return target_of(self.block, self.diagonal, self.spectrum.polynomial)

    @property
    def roots(self) -> list[Root]:
        """The eigenvalues of the known block, which must be nested or exact."""
        known = self.stage if self.stage.is_nested else self.known
        assert known is not None
        return known.spectrum.roots if self.size else []

    @cached_property
    def levels(self) -> list[Level]:
        """Raises NotInterlaced."""
        if not self.stage.is_nested and self.known is None:
            question = "whether the window shares an eigenvalue with its corner"
            if levels := decide(self.stage, self._strict_levels, question):
                return levels
        return interlace(self.roots, self.spectrum.roots)

    def _strict_levels(self) -> list[Level]:
        inner = [space.value for space in self.stage.frame(BALLS)]
        outer = self.spectrum.values
        for r, y in enumerate(inner):
            for k, wrong in ((r, ball(outer[r]) > y), (r + 1, ball(outer[r + 1]) < y)):
                if wrong:
                    raise NotInterlaced(r, k, f"{y.str(12, radius=False)}...", describe(outer[k]))
        if not all(ball(low) < y < ball(high) for low, y, high in zip(outer, inner, outer[1:])):
            raise Imprecise
        return strict_levels(self.size)

    @cached_property
    def spheres(self) -> Polynomial:
        """For an exact block: the repeated eigenvalues that lose a copy, as roots."""
        repeated = self.block.repeated
        if repeated.degree == 0:
            return repeated
        distinct = repeated // repeated.gcd(repeated.derivative())
        return distinct // distinct.gcd(self.target // repeated)

    @cached_property
    def pivots(self) -> list[int] | None:
        """Those of a Move along this step's direction."""
        if self.direction is None or not any(level.is_sphere for level in self.levels):
            return None
        if self.known is None:
            question = "whether the direction is orthogonal to an eigenvector"
            if pivots := decide(self.stage, self._pivots_from_balls, question):
                return pivots
        assert self.known is not None
        return self.known.pivots(self.levels, self.direction)

    def _pivots_from_balls(self) -> list[int]:
        direction = [ball(x) for x in self.direction or ()]
        pivots = []
        for level, space in zip(known_levels(self.levels), self.stage.frame(BALLS)):
            weights = [dot(vector, direction) for vector in space.basis if level.is_sphere]
            pivots.append(next((j for j, w in enumerate(weights) if not w.is_zero()), 0))
            if weights and weights[pivots[-1]].is_zero():
                raise ZeroProjection
            if weights and may_vanish(weights[pivots[-1]]):
                raise Imprecise
        return pivots

    def move(self, signs: Sequence[int]) -> Move:
        return Move(self.levels, signs, self.direction if self.pivots else None, self.pivots)

    @property
    def freedom(self) -> int:
        """The dimension that is left to a dense column once its signs are chosen."""
        spheres = (level for level in self.levels if level.is_sphere)
        return 0 if self.direction is not None else sum(level.before - 1 for level in spheres)

    @cached_property
    def eigenpairs(self) -> Eigenpairs | None:
        if self.size < 2 or self.stage.reach < _FLOAT_ORDER or not self.block.is_rational:
            return None
        from exactinv._steps.floats import Eigenpairs

        return Eigenpairs(self.block)

    def signs_of(self, column: Vector) -> str:
        """The signs of an exact column that fits, IGNORED where they mean nothing."""
        rational = all_rational(self.block.padded(column))
        if rational and self.eigenpairs and (signs := self.eigenpairs.signs(rational)):
            return signs
        levels = known_levels(self.levels)
        simple = [k for k, level in enumerate(levels) if level == Level(1, 0)]
        found = orientations(self.block, column, self.roots, simple)
        names = {1: "+", -1: "-", 0: IGNORED}
        return "".join(names[found.get(k, 0)] * level.before for k, level in enumerate(levels))

    def admits(self, column: Vector) -> bool:
        """Whether an exact column with the right spectrum has the given signs and direction."""
        if self.signs is not None and not agree(self.signs_of(column), self.signs):
            return False
        if self.direction is None or self.spheres.degree == 0:
            return True
        levels = known_levels(self.levels)
        values = [value for (value, _), level in zip(self.roots, levels) if level.is_sphere]
        if not all(signs_at(projections(self.block, self.direction), values)):
            raise ZeroProjection
        return all(side > 0 for side in alignments(self.block, column, self.direction, values))


def agree(found: str, wanted: str) -> bool:
    return all(x in (y, IGNORED) or y == OPEN for x, y in zip(found, wanted))

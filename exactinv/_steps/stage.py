"""A matrix under construction, as a chain of columns that searches can share.

A column is either exact, or defined by its spectrum and a Move. Such a column can be enclosed to
any precision, and may later be settled, which fills in its exact entries.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, takewhile

from flint import arb, ctx

from exactinv._errors import InputError
from exactinv._numbers.algebraic import ZERO, Number, ball, dot
from exactinv._numbers.linear import Vector
from exactinv._spectrum import Spectrum
from exactinv._steps.block import Block, Column
from exactinv._steps.enclosures import simple_frame
from exactinv._steps.interlacing import Level, interlace, known_levels
from exactinv._steps.signs import orientations
from exactinv._steps.telescope import BALLS, Arithmetic, Frame, Move, Telescope, next_anchors

_FRAMES_KEPT = 12


class ZeroProjection(InputError):
    def __init__(self) -> None:
        super().__init__(
            "the direction is orthogonal to the eigenspace of a repeated eigenvalue that loses a "
            "copy, so it gives no direction there"
        )


class Stage:
    """The first ``order`` columns. The next step sees the last ``reach`` of them as its block."""

    __slots__ = (
        *("_anchors", "_balls", "_block", "_frames", "_move", "_spectrum"),
        *("above", "bandwidth", "diagonal", "effort", "order", "parent", "reach"),
    )

    def __init__(self, reach: int, bandwidth: int) -> None:
        """The empty matrix."""
        self.reach, self.bandwidth = reach, bandwidth
        self.parent = self
        self.order = 0
        self.above: tuple[Number, ...] | None = ()
        self.diagonal: Number = ZERO
        self.effort = 0  # the greatest with which settling this column has failed
        self._spectrum: Spectrum | None = None
        self._move: Move | None = None
        self._block: Block | None = None
        self._anchors: list[list[int]] | None = None
        self._balls: tuple[int, list[arb]] | None = None
        self._frames: dict[Arithmetic, tuple[int, Frame]] | None = None

    def child(
        self, column: Vector | Move, diagonal: Number, spectrum: Spectrum | None = None
    ) -> Stage:
        child = Stage(self.reach, self.bandwidth)
        child.parent, child.order = self, self.order + 1
        child.diagonal, child._spectrum = diagonal, spectrum
        if isinstance(column, Move):
            child.above, child._move = None, column
        else:
            child.above = tuple(column)
        return child

    @classmethod
    def of(cls, columns: Sequence[Column], bandwidth: int) -> Stage:
        """A known matrix, with nested blocks."""
        stage = cls(len(columns), bandwidth)
        for column in columns:
            stage = stage.child(*column.clipped(stage.order))
        return stage

    def ancestry(self) -> Iterator[Stage]:
        """This stage and those before it, back to order 1."""
        stage = self
        while stage.order:
            yield stage
            stage = stage.parent

    def lacking(self, lacks: Callable[[Stage], bool]) -> list[Stage]:
        """The latest stages that lack something, oldest first. Chains are too long to recurse."""
        return list(takewhile(lacks, self.ancestry()))[::-1]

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

    def known(self) -> Stage | None:
        """A nested stage whose whole matrix is the next step's block; None if it is not exact."""
        if self.is_nested:
            return None if self.block is None else self
        stages = list(islice(self.ancestry(), self.reach))[::-1]
        # Of the block's first column, only the diagonal entry lies inside.
        if any(stage.above is None for stage in stages[1:]):
            return None
        return Stage.of([Column(s.above or (), s.diagonal) for s in stages], self.bandwidth)

    @property
    def block(self) -> Block | None:
        """The whole matrix, if it is exact."""
        if self._block is None and self.order == 0:
            self._block = Block((), self.bandwidth)
        if self._block is None:
            pending = self.lacking(lambda stage: stage._block is None)
            if any(stage.above is None for stage in pending):
                return None
            if pending[0].order == 1:
                self._block = Block([stage.column for stage in pending], self.bandwidth)
                return self._block
            for stage in pending:
                before = stage.parent._block
                assert before is not None
                polynomial = stage._spectrum.tractable if stage._spectrum else None
                stage._block = before.extended(stage.column, polynomial)
        return self._block

    @property
    def spectrum(self) -> Spectrum:
        """That of the window that ends with this column."""
        if self._spectrum is None:
            assert self.block is not None
            self._spectrum = Spectrum(self.block.polynomial)
        return self._spectrum

    @property
    def move(self) -> Move:
        """How this column arises in the paper's recursion."""
        if self._move is None:
            known = self.parent.known()
            assert known is not None and known.block is not None and self.above is not None
            roots = known.spectrum.roots if known.order else []
            levels = interlace(roots, self.spectrum.roots)
            inner = known_levels(levels)
            simple = [k for k, level in enumerate(inner) if level == Level(1, 0)]
            found = orientations(known.block, self.above, roots, simple)
            signs = [found.get(k, int(level.is_lost)) for k, level in enumerate(inner)]
            direction = tuple(known.block.padded(self.above))
            self._move = Move(levels, signs, direction, known.pivots(levels, direction))
        return self._move

    def pivots(self, levels: Sequence[Level], direction: Vector) -> list[int]:
        """For an exact block: in each eigenspace, the first basis vector that meets a direction."""
        assert self.block is not None
        pivots = []
        for k, level in enumerate(known_levels(levels)):
            pivot: int | None = 0
            if level.is_sphere:
                basis = self.block.eigenspace(self.spectrum.roots[k][0])
                pivot = next((j for j, z in enumerate(basis) if dot(z, direction)), None)
            if pivot is None:
                raise ZeroProjection
            pivots.append(pivot)
        return pivots

    def anchors(self) -> list[list[int]]:
        """For each eigenspace of the next step's block, the rows at which its vectors end."""
        if not self.is_nested:
            known = self.known()
            return known.anchors() if known else [[self.reach - 1]] * self.reach
        for stage in self.lacking(lambda stage: stage._anchors is None):
            stage._anchors = next_anchors(stage.parent._anchors or [], stage.move)
        return self._anchors or []

    def _frame(self, using: Arithmetic) -> Frame | None:
        bits, frame = (self._frames or {}).get(using, (0, []))
        return frame if self.order == 0 or bits >= (ctx.prec if using is BALLS else 1) else None

    def frame(self, using: Arithmetic) -> Frame:
        """The eigenspaces of the next step's block; balls are at the working precision."""
        if not self.is_nested:
            known = self.known()
            if known is None:
                assert using is BALLS
                return simple_frame(self.enclose(self.reach))
            return known.frame(using)
        for stage in self.lacking(lambda stage: stage._frame(using) is None):
            telescope = stage.telescope(using)
            if using is BALLS and stage.above is None:
                stage._balls = ctx.prec, telescope.column()
            stage._frames = {**(stage._frames or {}), using: (ctx.prec, telescope.next_frame())}
            if stage.order > _FRAMES_KEPT + 2:
                stage.parent.parent._frames = None
        return self._frame(using) or []

    def telescope(self, using: Arithmetic) -> Telescope:
        """The step that leads to this stage."""
        values = [value for value, _ in self.spectrum.roots]
        return Telescope(self.parent.frame(using), self.move, values, using)

    def _is_stale(self) -> bool:
        return self.above is None and (self._balls is None or self._balls[0] < ctx.prec)

    def enclose_column(self) -> list[arb]:
        """The entries above the diagonal, at the working precision."""
        if self.above is not None:
            return [ball(x) for x in self.above]
        if self._is_stale():
            stale: list[Stage] = [self]
            for stage in self.parent.ancestry():
                if stage.order < stale[-1].order - self.reach or self.parent.is_nested:
                    break
                if stage._is_stale():
                    stale.append(stage)
            for stage in reversed(stale):
                stage._balls = ctx.prec, stage.telescope(BALLS).column()
        assert self._balls is not None
        return self._balls[1]

    def enclose_rows(self, size: int) -> list[dict[int, arb]]:
        """The last ``size`` rows and columns, without the entries outside the band."""
        rows: list[dict[int, arb]] = [{} for _ in range(size)]
        # Starting from the last column lets one pass of the recursion serve all the others.
        for j, stage in zip(reversed(range(size)), self.ancestry()):
            entries = [*(stage.enclose_column() if j else ()), ball(stage.diagonal)]
            for i, value in zip(range(j, -1, -1), reversed(entries)):
                rows[i][j] = rows[j][i] = value
        return rows

    def enclose(self, size: int) -> list[list[arb]]:
        return [[row.get(j, arb(0)) for j in range(size)] for row in self.enclose_rows(size)]

"""What follows from a stage: its block, its eigenvectors, and balls around its entries.

This module owns ``Stage.cache``. Each value is a function of the stage and of the key, which holds
the precision, so no answer depends on what was asked before.
"""

from collections.abc import Callable, Hashable, Sequence
from itertools import takewhile
from typing import TypeVar

from flint import arb, ctx

from exactinv._base.errors import InputError
from exactinv._base.turns import turn
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import ball, dot
from exactinv._numbers.linear import Vector
from exactinv._numbers.roots import Root
from exactinv._steps.block import Block, Column
from exactinv._steps.enclosures import simple_frame
from exactinv._steps.interlacing import Level, interlace, known_levels
from exactinv._steps.partial_matrix import Stage
from exactinv._steps.recursion import BALLS, Arithmetic, Frame, Move, Telescope, next_anchors
from exactinv._steps.signs import orientations

_FRAMES_KEPT = 14  # beyond this order only the last two are, as each holds n^2 numbers
Value = TypeVar("Value")


class ZeroProjection(InputError):
    def __init__(self) -> None:
        super().__init__(
            "the direction is orthogonal to the eigenspace of a repeated eigenvalue that loses a "
            "copy, so it gives no direction there"
        )


def remembered(stage: Stage, key: Hashable, make: Callable[[Stage], Value]) -> Value:
    # Threads take turns, as making one value can take over or drop what an earlier stage keeps.
    with turn():
        if key not in stage.cache:
            stage.cache[key] = make(stage)
        value: Value = stage.cache[key]
    return value


def in_order(
    stage: Stage,
    key: Hashable,
    make: Callable[[Stage], Value],
    is_needed: Callable[[Stage], bool] = lambda _: True,
) -> Value:
    """The same where ``make`` asks for the parent's value. Chains are too long to recurse."""
    lacking = takewhile(lambda s: key not in s.cache and is_needed(s), stage.ancestry())
    for earlier in reversed(list(lacking)):
        remembered(earlier, key, make)
    return remembered(stage, key, make)


def _window(stage: Stage) -> list[Column] | None:
    stages = stage.chain(stage.size)
    # Of the block's first column, only the diagonal entry lies inside.
    if any(s.above is None for s in stages[1:]):
        return None
    return [Column(s.above or (), s.diagonal) for s in stages]


def block_of(stage: Stage) -> Block | None:
    """The block that the next step sees, if its entries are exact."""
    if not stage.is_nested:
        return None if (columns := _window(stage)) is None else Block(columns, stage.bandwidth)
    if not stage.is_exact:
        return None
    if not any("block" in s.cache for s in stage.ancestry()):
        return remembered(stage, "block", lambda s: Block(_window(s) or (), s.bandwidth))
    return in_order(stage, "block", _extended)


def _extended(stage: Stage) -> Block:
    before: Block = stage.parent.cache["block"]
    return before.extended(stage.column, stage.spectrum.tractable if stage.spectrum else None)


def as_nested(stage: Stage) -> Stage | None:
    """That block as a matrix of its own. A window's corner is one only if it is exact."""
    if stage.is_nested:
        return stage
    return None if (columns := _window(stage)) is None else Stage.of(columns, stage.bandwidth)


def spectrum_of(stage: Stage) -> Spectrum:
    """That of the block or window which ends with the last column."""
    return stage.spectrum or remembered(stage, "spectrum", _spectrum)


def _spectrum(stage: Stage) -> Spectrum:
    if stage.is_nested:
        return Spectrum(_exact_block(stage).polynomial)
    return Spectrum(_exact_block(stage.parent).next_polynomial(stage.column))


def _exact_block(stage: Stage) -> Block:
    block = block_of(stage)
    assert block is not None
    return block


def with_entries(stage: Stage, column: Vector) -> Stage:
    """The stage with its move replaced by the entries that the move is proved to give."""
    exact = stage.parent.child(column, stage.diagonal, stage.spectrum)
    exact.cache["move"] = stage.move
    return exact


def move_of(stage: Stage) -> Move:
    """How the last column arises in the paper's recursion."""
    return stage.move or remembered(stage, "move", _move)


def _move(stage: Stage) -> Move:
    known, column = as_nested(stage.parent), stage.column.above
    assert known is not None
    block, roots = _exact_block(known), spectrum_of(known).roots if known.order else []
    levels = interlace(roots, spectrum_of(stage).roots)
    inner = known_levels(levels)
    found = orientations(block, column, roots, [k for k, x in enumerate(inner) if x.is_signed])
    signs = [found.get(k, int(level.is_lost)) for k, level in enumerate(inner)]
    direction = tuple(block.padded(column))
    return Move(levels, signs, direction, pivots(block, roots, levels, direction))


def pivots(
    block: Block, roots: Sequence[Root], levels: Sequence[Level], direction: Vector
) -> list[int]:
    """In each eigenspace, the first basis vector that is not orthogonal to the direction."""
    found = []
    for (value, _), level in zip(roots, known_levels(levels)):
        pivot: int | None = 0
        if level.is_sphere:
            basis = block.eigenspace(value)
            pivot = next((j for j, z in enumerate(basis) if dot(z, direction)), None)
        if pivot is None:
            raise ZeroProjection
        found.append(pivot)
    return found


def anchors_of(stage: Stage) -> list[list[int]]:
    """For each eigenspace of the next step's block, the rows at which its basis vectors end."""
    if (known := as_nested(stage)) is None:
        return [[stage.reach - 1]] * stage.reach  # simple_frame proves it
    if known.order == 0:
        return []
    return in_order(known, "anchors", lambda s: next_anchors(anchors_of(s.parent), move_of(s)))


def frame_of(stage: Stage, using: Arithmetic) -> Frame:
    """The eigenspaces of the next step's block; balls are at the working precision."""
    if (known := as_nested(stage)) is None:
        assert using is BALLS
        return simple_frame(enclose(stage, stage.reach))
    key = "frame", ctx.prec if using is BALLS else 0

    def make(later: Stage) -> Frame:
        telescope = telescope_of(later, using)
        if using is BALLS and later.above is None:
            later.cache["balls", ctx.prec] = telescope.column()
        if later.order > _FRAMES_KEPT:
            later.parent.parent.cache.pop(key, None)
        return telescope.next_frame()

    return in_order(known, key, make) if known.order else []


def telescope_of(stage: Stage, using: Arithmetic) -> Telescope:
    """The paper's recursion for the step that leads to this stage."""
    values = [value for value, _ in spectrum_of(stage).roots]
    return Telescope(frame_of(stage.parent, using), move_of(stage), values, using)


def enclose_column(stage: Stage) -> list[arb]:
    """The entries above the diagonal, at the working precision."""
    if stage.above is not None:
        return [ball(x) for x in stage.above]
    key, stale = ("balls", ctx.prec), [stage]
    # A window's column needs those of its corner, which need theirs.
    for earlier in () if stage.parent.is_nested or key in stage.cache else stage.parent.ancestry():
        if earlier.order < stale[-1].order - stage.reach:
            break
        if earlier.above is None and key not in earlier.cache:
            stale.append(earlier)
    for earlier in reversed(stale):
        balls = remembered(earlier, key, lambda s: telescope_of(s, BALLS).column())
    return balls


def enclose_rows(stage: Stage, size: int) -> list[dict[int, arb]]:
    """The last ``size`` rows and columns, without the entries outside the band."""
    rows: list[dict[int, arb]] = [{} for _ in range(size)]
    # Starting from the last column lets one pass of the recursion serve all the others.
    for j, earlier in zip(reversed(range(size)), stage.ancestry()):
        entries = [*(enclose_column(earlier) if j else ()), ball(earlier.diagonal)]
        for i, value in zip(range(j, -1, -1), reversed(entries)):
            rows[i][j] = rows[j][i] = value
    return rows


def enclose(stage: Stage, size: int) -> list[list[arb]]:
    return [[row.get(j, arb(0)) for j in range(size)] for row in enclose_rows(stage, size)]

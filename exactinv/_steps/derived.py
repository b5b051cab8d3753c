"""What follows from a partial matrix: its block, its eigenvectors, and balls around its entries.

This module owns ``PartialMatrix.cache``. Each value is a function of the partial matrix and of the
key, which holds the precision, so no answer depends on what was asked before.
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
from exactinv._steps.enclosures import simple_eigenbasis
from exactinv._steps.interlacing import Level, interlace, known_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.recursion import (
    BALLS,
    Arithmetic,
    Eigenbasis,
    ImplicitColumn,
    Telescope,
    next_last_rows,
)
from exactinv._steps.signs import orientations

_BASES_KEPT = 14  # beyond this order only the last two are, as each holds n^2 numbers
Value = TypeVar("Value")


class ZeroProjection(InputError):
    def __init__(self) -> None:
        super().__init__(
            "the direction is orthogonal to the eigenspace of a repeated eigenvalue that loses a "
            "copy, so it gives no direction there"
        )


def remembered(
    partial: PartialMatrix, key: Hashable, make: Callable[[PartialMatrix], Value]
) -> Value:
    # Threads take turns, as making one value can take over or drop what a parent keeps.
    """The value that ``make`` gives for the partial matrix, computed once for each key."""
    with turn():
        if key not in partial.cache:
            partial.cache[key] = make(partial)
        value: Value = partial.cache[key]
    return value


def in_order(
    partial: PartialMatrix,
    key: Hashable,
    make: Callable[[PartialMatrix], Value],
    is_needed: Callable[[PartialMatrix], bool] = lambda _: True,
) -> Value:
    """A remembered value that needs the parent's. Chains are too long to recurse."""
    lacking = takewhile(lambda s: key not in s.cache and is_needed(s), partial.ancestry())
    for earlier in reversed(list(lacking)):
        remembered(earlier, key, make)
    return remembered(partial, key, make)


def _window(partial: PartialMatrix) -> list[Column] | None:
    partials = partial.chain(partial.size)
    # Of the block's first column, only the diagonal entry lies inside.
    if any(s.above is None for s in partials[1:]):
        return None
    return [Column(s.above or (), s.diagonal) for s in partials]


def block_of(partial: PartialMatrix) -> Block | None:
    """The block that the next step sees, if its entries are exact."""
    if not partial.is_nested:
        return None if (columns := _window(partial)) is None else Block(columns, partial.bandwidth)
    if not partial.is_exact:
        return None
    if not any("block" in s.cache for s in partial.ancestry()):
        return remembered(partial, "block", lambda s: Block(_window(s) or (), s.bandwidth))
    return in_order(partial, "block", _extended)


def _extended(partial: PartialMatrix) -> Block:
    before: Block = partial.parent.cache["block"]
    return before.extended(partial.column, partial.spectrum.tractable if partial.spectrum else None)


def as_nested(partial: PartialMatrix) -> PartialMatrix | None:
    """The next step's block as a matrix of its own. A window's corner is one only if exact."""
    if partial.is_nested:
        return partial
    return (
        None
        if (columns := _window(partial)) is None
        else PartialMatrix.of(columns, partial.bandwidth)
    )


def spectrum_of(partial: PartialMatrix) -> Spectrum:
    """The spectrum of A(n), the block built so far; for sliding data, of its last window."""
    return partial.spectrum or remembered(partial, "spectrum", _spectrum)


def _spectrum(partial: PartialMatrix) -> Spectrum:
    if partial.is_nested:
        return Spectrum(_exact_block(partial).polynomial)
    return Spectrum(_exact_block(partial.parent).next_polynomial(partial.column))


def _exact_block(partial: PartialMatrix) -> Block:
    block = block_of(partial)
    assert block is not None
    return block


def with_entries(partial: PartialMatrix, column: Vector) -> PartialMatrix:
    """The partial matrix with the proved entries of its implicit last column."""
    exact = partial.parent.child(column, partial.diagonal, partial.spectrum)
    exact.cache["move"] = partial.implicit
    return exact


def implicit_of(partial: PartialMatrix) -> ImplicitColumn:
    """How the last column arises in the paper's recursion."""
    return partial.implicit or remembered(partial, "move", _implicit)


def _implicit(partial: PartialMatrix) -> ImplicitColumn:
    known, column = as_nested(partial.parent), partial.column.above
    assert known is not None
    block, roots = _exact_block(known), spectrum_of(known).roots if known.order else []
    levels = interlace(roots, spectrum_of(partial).roots)
    inner = known_levels(levels)
    found = orientations(block, column, roots, [k for k, x in enumerate(inner) if x.is_signed])
    signs = [found.get(k, int(level.is_lost)) for k, level in enumerate(inner)]
    direction = tuple(block.padded(column))
    return ImplicitColumn(levels, signs, direction, pivots(block, roots, levels, direction))


def pivots(
    block: Block, roots: Sequence[Root], levels: Sequence[Level], direction: Vector
) -> list[int]:
    """The first basis vector in each eigenspace that is not orthogonal to the direction."""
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


def last_rows_of(partial: PartialMatrix) -> list[list[int]]:
    """The rows at which the basis vectors end, for each eigenspace of the next step's block."""
    if (known := as_nested(partial)) is None:
        return [[partial.reach - 1]] * partial.reach  # simple_frame proves it
    if known.order == 0:
        return []
    return in_order(
        known, "anchors", lambda s: next_last_rows(last_rows_of(s.parent), implicit_of(s))
    )


def eigenbasis_of(partial: PartialMatrix, using: Arithmetic) -> Eigenbasis:
    """The eigenspaces of the next step's block; balls are at the working precision."""
    if (known := as_nested(partial)) is None:
        assert using is BALLS
        return simple_eigenbasis(enclose(partial, partial.reach))
    key = "frame", ctx.prec if using is BALLS else 0

    def make(later: PartialMatrix) -> Eigenbasis:
        telescope = telescope_of(later, using)
        if using is BALLS and later.above is None:
            later.cache["balls", ctx.prec] = telescope.column()
        if later.order > _BASES_KEPT:
            later.parent.parent.cache.pop(key, None)
        return telescope.next_eigenbasis()

    return in_order(known, key, make) if known.order else []


def telescope_of(partial: PartialMatrix, using: Arithmetic) -> Telescope:
    """The paper's recursion for the step that leads to this partial matrix."""
    values = [value for value, _ in spectrum_of(partial).roots]
    return Telescope(eigenbasis_of(partial.parent, using), implicit_of(partial), values, using)


def enclose_column(partial: PartialMatrix) -> list[arb]:
    """The entries above the diagonal, at the working precision."""
    if partial.above is not None:
        return [ball(x) for x in partial.above]
    key, stale = ("balls", ctx.prec), [partial]
    # A window's column needs those of its corner, which need theirs.
    for earlier in (
        () if partial.parent.is_nested or key in partial.cache else partial.parent.ancestry()
    ):
        if earlier.order < stale[-1].order - partial.reach:
            break
        if earlier.above is None and key not in earlier.cache:
            stale.append(earlier)
    for earlier in reversed(stale):
        balls = remembered(earlier, key, lambda s: telescope_of(s, BALLS).column())
    return balls


def enclose_rows(partial: PartialMatrix, size: int) -> list[dict[int, arb]]:
    """The last ``size`` rows and columns, without the entries outside the band."""
    rows: list[dict[int, arb]] = [{} for _ in range(size)]
    # Starting from the last column lets one pass of the recursion serve all the others.
    for j, earlier in zip(reversed(range(size)), partial.ancestry()):
        entries = [*(enclose_column(earlier) if j else ()), ball(earlier.diagonal)]
        for i, value in zip(range(j, -1, -1), reversed(entries)):
            rows[i][j] = rows[j][i] = value
    return rows


def enclose(partial: PartialMatrix, size: int) -> list[list[arb]]:
    return [[row.get(j, arb(0)) for j in range(size)] for row in enclose_rows(partial, size)]

"""Whether two matrices with the same spectra are A and D A D, for a diagonal D of signs."""

from collections.abc import Iterator
from itertools import zip_longest

from exactinv._numbers.algebraic import ZERO, absolute, sign
from exactinv._numbers.balls import Imprecise
from exactinv._steps.components import Forest
from exactinv._steps.interlacing import known_levels
from exactinv._steps.settling import decide
from exactinv._steps.stage import Stage


class _Different(Exception):
    pass


def are_equivalent(first: Stage, second: Stage) -> bool:
    # Node 2i stands for D_ii and node 2i + 1 for its negative.
    signs = Forest()
    try:
        for left, right in reversed(list(zip(first.ancestry(), second.ancestry()))):
            last = left.order - 1
            for height, is_opposite in _relative_signs(left, right):
                for side in (0, 1):
                    signs.join(2 * last + side, 2 * (last - height) + (side ^ is_opposite))
                if signs.root(2 * last) == signs.root(2 * last + 1):
                    return False
    except _Different:
        return False
    return True


def _relative_signs(left: Stage, right: Stage) -> Iterator[tuple[int, bool]]:
    """Rows, by their height above the diagonal, whose sign in D is tied to the column's."""
    if left.above is None or right.above is None:
        if list(left.move.levels) != list(right.move.levels):
            raise _Different
        levels = known_levels(left.move.levels)
        if not any(level.is_sphere for level in levels):
            # D acts on an eigenvector's orientation through the row at which it ends.
            size, anchors = left.parent.size, left.parent.anchors()
            for rows, x, y in zip(anchors, left.move.signs, right.move.signs):
                if x:
                    yield size - rows[-1], x != y
            return
        _settle_unless_different(left, right)
    pairs = zip_longest(left.column.above[::-1], right.column.above[::-1], fillvalue=ZERO)
    for height, (entry, other) in enumerate(pairs, 1):
        if absolute(entry) != absolute(other):
            raise _Different
        if entry:
            yield height, sign(entry) != sign(other)


def _settle_unless_different(left: Stage, right: Stage) -> None:
    def refute() -> None:
        for x, y in zip(left.enclose_column(), right.enclose_column()):
            if not abs(x).overlaps(abs(y)):
                raise _Different
        raise Imprecise

    for stage in (left, right):
        if stage.above is None:
            decide(stage, refute, "whether two matrices that fit are equivalent")

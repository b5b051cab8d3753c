"""How the spectra of a block and of the next one lie between each other."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from exactinv._base.errors import NoSolution
from exactinv._numbers.algebraic import Number, compare
from exactinv._numbers.roots import Root
from exactinv._text.printing import describe


class Level(NamedTuple):
    """A number that is an eigenvalue of either block, by its multiplicity in each."""

    before: int
    after: int

    @property
    def is_lost(self) -> bool:
        """Whether a copy is lost: only then has the column a part in this eigenspace."""
        return self.after < self.before

    @property
    def is_gained(self) -> bool:
        return self.after > self.before

    @property
    def is_signed(self) -> bool:
        """Whether the eigenvalue is simple and lost: only then does its sign mean anything."""
        return self.before == 1 and self.after == 0

    @property
    def is_sphere(self) -> bool:
        """Whether that part can be any point of a sphere, and so needs a direction."""
        return self.is_lost and self.before > 1


class NotInterlaced(NoSolution):
    """Eigenvalue ``outer`` of the larger block is on the wrong side of eigenvalue ``inner``."""

    def __init__(self, inner: int, outer: int, inner_text: str, outer_text: str) -> None:
        super().__init__("the spectra do not interlace")
        self.positions, self.texts = (inner, outer), (inner_text, outer_text)

    def explain(self, inner_name: str, outer_name: str) -> str:
        (inner, outer), (inner_text, outer_text) = self.positions, self.texts
        return (
            f"the spectra do not interlace: eigenvalue {outer + 1} of {outer_name} is "
            f"{outer_text}, {'above' if inner == outer else 'below'} eigenvalue {inner + 1} of "
            f"{inner_name}, which is {inner_text}"
        )


def strict_levels(size: int) -> list[Level]:
    """The levels of a regular step from a block of this order."""
    return [Level(0, 1), *[Level(1, 0), Level(0, 1)] * size]


def interlace(inner: Sequence[Root], outer: Sequence[Root]) -> list[Level]:
    """The levels in ascending order. Raises NotInterlaced."""
    levels = []
    i = j = below_inner = below_outer = 0
    while i < len(inner) or j < len(outer):
        if i == len(inner):
            side = 1
        elif j == len(outer):
            side = -1
        else:
            side = compare(inner[i][0], outer[j][0])
        level = Level(inner[i][1] if side <= 0 else 0, outer[j][1] if side >= 0 else 0)
        if side <= 0:
            i += 1
        if side >= 0:
            j += 1
        below_inner, below_outer = below_inner + level.before, below_outer + level.after
        if below_inner > below_outer:
            raise _violation(inner, outer, below_outer, below_outer)
        if below_outer > below_inner + 1:
            raise _violation(inner, outer, below_inner, below_inner + 1)
        levels.append(level)
    return levels


def _violation(inner: Sequence[Root], outer: Sequence[Root], r: int, k: int) -> NotInterlaced:
    y, x = _nth(inner, r), _nth(outer, k)
    digits = 12
    while describe(y, digits) == describe(x, digits):
        digits *= 2
    return NotInterlaced(r, k, describe(y, digits), describe(x, digits))


def _nth(roots: Sequence[Root], position: int) -> Number:
    return [value for value, count in roots for _ in range(count)][position]


def known_levels(levels: Sequence[Level]) -> list[Level]:
    """The levels of the known block's distinct eigenvalues. Signs are kept in this order."""
    return [level for level in levels if level.before]


def each_copy(levels: Sequence[Level]) -> list[Level]:
    """The level of each eigenvalue of the known block, with multiplicity."""
    return [level for level in levels for _ in range(level.before)]


def characters(text: str, levels: Sequence[Level]) -> list[str]:
    """One character for each distinct eigenvalue of the known block, from one for each copy."""
    starts = accumulate((level.before for level in known_levels(levels)), initial=0)
    return [text[start] for start in starts if start < len(text)]

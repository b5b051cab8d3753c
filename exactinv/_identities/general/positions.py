"""Which positions an index can take, when n is a symbol.

An index is one of the positions in use, or else any other. Those are all the cases, and in each of
them different names stand for different positions.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from exactinv._identities.general.atoms import Algebra, OutOfReach, Position
from exactinv._identities.general.bounds import Bounds
from exactinv._identities.quotients import Quotient


class Restart(Exception):
    """The layout has changed, so the cases made so far were not all."""


@dataclass
class Layout:
    """What an equation turns out to need."""

    fixed: list[Position] = field(default_factory=list)  # such as 1 and n, always in use
    is_paired: bool = False  # whether x_k and y_k meet, so that the lists share their positions


class Positions:
    def __init__(self, algebra: Algebra, layout: Layout, bounds: Bounds) -> None:
        self._algebra, self._layout, self.bounds = algebra, layout, bounds
        self._open = list(layout.fixed)
        self._names: list[str] = []
        for kind, _, fixed in layout.fixed:
            assert fixed
            slope, constant = fixed
            exists_from = 1 - constant if slope else constant - algebra.extra(kind)
            algebra.exceptions.update(range(algebra.smallest, exists_from))
            for other in self.in_use(kind):  # where n + constant meets a number
                if slope and other.fixed and not other.fixed[0]:
                    algebra.exceptions.add(other.fixed[1] - constant)

    def kind(self, over: str) -> str:
        """The list whose positions stand for those of this one."""
        has_n = over != "D" and not self._algebra.extra(over)
        return "y" if has_n and self._layout.is_paired else over

    def in_use(self, over: str) -> list[Position]:
        return [position for position in self._open if position.kind == self.kind(over)]

    def require(self, position: Position, over: str) -> Position:
        """The position, as one of that list."""
        if position.kind == self.kind(over):
            return position
        if self._layout.is_paired:
            raise OutOfReach("it compares positions in lists of different lengths")
        self._layout.is_paired, self._layout.fixed = True, []
        raise Restart

    def item(self, name: str, over: str, position: Position) -> Quotient:
        """A node, or an item of an arbitrary list, whose subscript runs over that list."""
        kind = "node" if name in ("x", "y") else "entry"
        return self._algebra.symbol(kind, name, self.require(position, over))

    @contextmanager
    def reserved(self, over: str, name: str) -> Iterator[Position]:
        """A position whose name is not taken, so that it captures no other."""
        while name in self._names:
            name += "'"
        self._names.append(name)
        try:
            yield Position(self.kind(over), name)
        finally:
            self._names.pop()

    @contextmanager
    def opened(self, position: Position) -> Iterator[None]:
        self._open.append(position)
        try:
            yield
        finally:
            self._open.pop()

    @contextmanager
    def any_other(self, over: str, name: str) -> Iterator[Position]:
        """A new position in use, which stands for any that was not in use before."""
        with self.reserved(over, name) as position, self.opened(position):
            yield position

    def fixed(self, over: str, value: Quotient) -> Position | None:
        """The position with that number; None if the list has none, whatever n is."""
        algebra = self._algebra
        constant, multiples = algebra.linear(value)
        slope = multiples.pop(algebra.atom("size", "n"), 0)
        if multiples or slope not in (0, 1) or over == "D":
            raise OutOfReach("it singles out a position that is far from both ends of its list")
        is_outside = constant > algebra.extra(over) if slope else constant < 1
        if is_outside:
            return None
        name = (f"n{constant:+}" if constant else "n") if slope else str(constant)
        position = Position(self.kind(over), name, (slope, constant))
        if position not in self._layout.fixed:
            self._layout.fixed.append(position)
            raise Restart
        return position

    def is_zero(self, integer: Quotient) -> Quotient:
        """1 where the integer is zero, and 0 elsewhere."""
        algebra = self._algebra
        constant, multiples = algebra.linear(integer)
        indices = [(atom, k) for atom, k in multiples.items() if atom.kind == "index"]
        match indices:
            case [] if not multiples:
                return algebra.zero if constant else algebra.one
            case [] if list(multiples) == [algebra.atom("size", "n")]:
                n, rest = divmod(-constant, sum(multiples.values()))
                return algebra.zero if rest or n < algebra.smallest else algebra.symbol("delta", n)
            case [] if any(atom.kind == "whole" for atom in multiples):
                return algebra.zero if self.bounds.sign(integer) else algebra.one
            case [(atom, 1 | -1 as sign)]:
                self.fixed(atom.parts[0].kind, atom.symbol - sign * integer)
                return algebra.zero  # That position is a case of its own.
            case [(one, k), (other, m)] if k == -m and not constant and len(multiples) == 2:
                self.require(one.parts[0], other.parts[0].kind)
                return algebra.zero
        raise OutOfReach("it compares positions that are not simply equal or different")

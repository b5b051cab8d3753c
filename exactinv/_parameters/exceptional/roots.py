"""Square roots that are adjoined to the functions on a locus, without asking if they lie there.

An element a + b sqrt(s) stands for both its values at once. If only one of them is zero, then s is
the square of a / b, and the work starts again with that root.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from exactinv._parameters.exceptional.loci import Locus
from exactinv._symbols.functions import RationalFunction


class AdjoinedRoot:
    def __init__(self, square: Any) -> None:
        self.square = square


class WithRoot:
    """``plain + weight * root``. The parts may hold earlier roots, and so may a right operand."""

    def __init__(self, plain: Any, weight: Any, root: AdjoinedRoot) -> None:
        self.plain, self.weight, self.root = plain, weight, root

    def _is_like(self, other: Any) -> bool:
        return isinstance(other, WithRoot) and other.root is self.root

    def __add__(self, other: Any) -> WithRoot:
        if self._is_like(other):
            return WithRoot(self.plain + other.plain, self.weight + other.weight, self.root)
        return WithRoot(self.plain + other, self.weight, self.root)

    def __sub__(self, other: Any) -> WithRoot:
        return self.__add__(other * -1)

    def __mul__(self, other: Any) -> WithRoot:
        if not self._is_like(other):
            return WithRoot(self.plain * other, self.weight * other, self.root)
        plain = self.plain * other.plain + self.weight * other.weight * self.root.square
        return WithRoot(plain, self.plain * other.weight + self.weight * other.plain, self.root)

    def __getitem__(self, k: int) -> WithRoot:
        return WithRoot(self.plain[k], self.weight[k], self.root)


Value = Any  # a RationalFunction, or a WithRoot


class RootFound(Exception):
    """The root of this element is ``plain / weight``, up to sign."""

    def __init__(self, element: WithRoot) -> None:
        self.element = element


def mapped(value: Value, change: Callable[[RationalFunction], RationalFunction]) -> Value:
    """The value with each of its rational parts changed."""
    if not isinstance(value, WithRoot):
        return change(value)
    return WithRoot(mapped(value.plain, change), mapped(value.weight, change), value.root)


def rational_parts_of(value: Value) -> list[RationalFunction]:
    if not isinstance(value, WithRoot):
        return [value]
    return [*rational_parts_of(value.plain), *rational_parts_of(value.weight)]


def norm_on(locus: Locus, value: Value) -> RationalFunction | None:
    """A function outside the locus's ideal, which is zero wherever one of the values is.

    None if all the values are zero on the locus. Raises RootFound if only some are.
    """
    if all(map(locus.is_zero, rational_parts_of(value))):
        return None
    if not isinstance(value, WithRoot):
        assert isinstance(value, RationalFunction)
        return value
    if norm_on(locus, value.weight) is None:
        return norm_on(locus, value.plain)
    lower = value.plain * value.plain - value.weight * value.weight * value.root.square
    if (found := norm_on(locus, mapped(lower, locus.reduced))) is None:
        raise RootFound(value)
    return found

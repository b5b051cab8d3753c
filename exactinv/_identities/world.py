"""What a statement talks about at one n: nodes and a matrix, of numbers or of symbols."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from copy import copy
from typing import Any, NamedTuple

from exactinv._identities import linear
from exactinv.formulas._arithmetic import Scalar


class Equation(NamedTuple):
    left: Scalar
    right: Scalar
    where: str = ""  # which of the statement's equations this is


Equations = Iterator[Equation]


class Values(NamedTuple):
    """Values of the variables. ``x`` has n or n+1 items, ``y`` has n, ``matrix`` has order n+1."""

    n: int
    x: Sequence[Scalar] = ()
    y: Sequence[Scalar] = ()
    matrix: Sequence[Sequence[Scalar]] = ()
    point: Scalar = None
    parameters: Mapping[str, Scalar] = {}
    lists: Mapping[str, Any] = {}  # of arbitrary numbers; a matrix is a list of rows
    wholes: Mapping[str, Scalar] = {}

    def map(self, convert: Callable[[Scalar], Scalar]) -> "Values":
        return Values(
            self.n,
            [convert(value) for value in self.x],
            [convert(value) for value in self.y],
            [[convert(value) for value in row] for row in self.matrix],
            None if self.point is None else convert(self.point),
            {name: convert(value) for name, value in self.parameters.items()},
            {name: _mapped(items, convert) for name, items in self.lists.items()},
            self.wholes,
        )


def _mapped(items: Any, convert: Callable[[Scalar], Scalar]) -> Any:
    return [_mapped(item, convert) for item in items] if type(items) is list else convert(items)


class World:
    """The variables of a statement, in one arithmetic.

    One that ``is_sampling`` is there to find errors, and may leave some equations out.
    """

    def __init__(
        self,
        values: Values,
        one: Scalar,
        sqrt: Callable[[Scalar], Scalar],
        *,
        is_sampling: bool = False,
    ) -> None:
        self._values, self.one, self.sqrt, self.is_sampling = values, one, sqrt, is_sampling
        self.n, self.point = values.n, values.point
        self.outer, self.y = list(values.x), list(values.y)
        self.x = self.outer  # the roots of p
        self.rows = [list(row) for row in values.matrix]
        self.signs: tuple[int, ...] = ()  # the choices in an explicit solution
        self.block = 0  # the length of the list D
        self._known: dict[object, Any] = {}

    def but(self, **changes: Any) -> "World":
        other = copy(self)
        vars(other).update(changes, _known={})
        return other

    def once(self, compute: Callable[..., Any], *arguments: Hashable) -> Any:
        """``compute(self, *arguments)``, remembered."""
        if (key := (compute, *arguments)) not in self._known:
            self._known[key] = compute(self, *arguments)
        return self._known[key]

    def parameter(self, name: str) -> Scalar:
        """The value of a parameter. One that the setting does not name is the point."""
        return self._values.parameters.get(name, self.point)

    def whole(self, name: str) -> Scalar:
        return self.n if name == "n" else self._values.wholes[name]

    def item(self, name: str, positions: Sequence[int]) -> Scalar:
        """An entry of a list or matrix of arbitrary numbers, counted from 1."""
        found = self._values.lists[name]
        for position in positions:
            found = found[position - 1]
        return found

    def sign(self, value: Scalar) -> int:
        if value == 0:
            return 0
        return 1 if value > 0 else -1

    def power(self, base: Scalar, exponent: Scalar) -> Scalar:
        if exponent == 0:
            return self.one
        return base**exponent if exponent > 0 else self.one / base**-exponent

    def symmetric(self, kind: str, items: Sequence[Scalar], degree: Scalar) -> Scalar:
        """``esym`` or ``hsym`` of the items. Of a negative degree both are 0."""
        if degree < 0:
            return 0
        return (linear.elementary if kind == "esym" else linear.complete)(items, degree)

    def positions(self, over: str) -> range:
        """The values of an index, from 1."""
        return range(1, 1 + {"x": len(self.x), "D": self.block}.get(over, self.n))


def derivative(roots: Sequence[Scalar], point: Scalar, order: int = 0) -> Scalar:
    """A derivative of the monic polynomial with these roots, by the product rule.

    >>> [derivative([1, 2], 5, order) for order in range(4)]
    [12, 7, 2, 0]
    """
    values: list[Scalar] = [1] + [0] * order
    for root in roots:
        gap = point - root
        for k in range(order, 0, -1):
            values[k] = values[k] * gap + k * values[k - 1]
        values[0] = values[0] * gap
    return values[order]

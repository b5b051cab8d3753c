"""What a statement talks about at one n: nodes and a matrix, of numbers or of symbols."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from copy import copy
from typing import Any, NamedTuple

from exactinv.formulas._arithmetic import Scalar

Matrix = list[list[Scalar]]


class Equation(NamedTuple):
    left: Scalar
    right: Scalar
    where: str = ""  # which of the statement's equations this is


Equations = Iterator[Equation]


def itemwise(left: Sequence[Scalar], right: Sequence[Scalar], label: str = "") -> Equations:
    for i, sides in enumerate(zip(left, right, strict=True), 1):
        yield Equation(*sides, f"{label}, i = {i}".removeprefix(", "))


def entrywise(left: Matrix, right: Matrix, label: str = "") -> Equations:
    for i, rows in enumerate(zip(left, right, strict=True), 1):
        yield from itemwise(*rows, f"{label}, row {i}".removeprefix(", "))


class Values(NamedTuple):
    """Values of the variables. ``x`` has n or n+1 items, ``y`` has n, ``matrix`` has order n+1."""

    n: int
    x: Sequence[Scalar] = ()
    y: Sequence[Scalar] = ()
    matrix: Sequence[Sequence[Scalar]] = ()
    point: Scalar = None
    parameters: Mapping[str, Scalar] = {}

    def map(self, convert: Callable[[Scalar], Scalar]) -> "Values":
        return Values(
            self.n,
            [convert(value) for value in self.x],
            [convert(value) for value in self.y],
            [[convert(value) for value in row] for row in self.matrix],
            None if self.point is None else convert(self.point),
            {name: convert(value) for name, value in self.parameters.items()},
        )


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
        """The paper's statements have at most one, the point."""
        return self._values.parameters.get(name, self.point)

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

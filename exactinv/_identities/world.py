"""What a statement talks about: nodes, a matrix, and sums over them.

A statement is written once, against ``World``. Here its values are lists of a fixed length, of
numbers or of symbols. ``generic`` has the subclass in which the length is the symbol n.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from math import prod
from typing import Any, NamedTuple

from exactinv import formulas
from exactinv.formulas._arithmetic import Scalar, differences

Index = Any  # a position from 0; for every n, a name that stands for any position
Matrix = list[list[Scalar]]


class Values(NamedTuple):
    """Values of the variables. ``x`` has n or n+1 items, ``y`` has n, ``matrix`` has order n+1."""

    n: int
    x: Sequence[Scalar] = ()
    y: Sequence[Scalar] = ()
    matrix: Sequence[Sequence[Scalar]] = ()
    point: Scalar = None

    def map(self, convert: Callable[[Scalar], Scalar]) -> "Values":
        return Values(
            self.n,
            [convert(value) for value in self.x],
            [convert(value) for value in self.y],
            [[convert(value) for value in row] for row in self.matrix],
            None if self.point is None else convert(self.point),
        )


class Nodes:
    """The roots of a monic polynomial, such as the x_k of p."""

    def __init__(self, values: Sequence[Scalar]) -> None:
        self._values = values

    def listed(self) -> list[Scalar]:
        return list(self._values)

    def __getitem__(self, index: Index) -> Scalar:
        return self._values[index]

    def indices(self) -> Iterable[Index]:
        return range(len(self._values))

    def sum(self, term: Callable[[Index], Scalar]) -> Scalar:
        return sum(map(term, self.indices()))

    def total(self) -> Scalar:
        return sum(self._values)

    def product(self) -> Scalar:
        return prod(self._values)

    def polynomial(self, point: Scalar) -> Scalar:
        """p(point)."""
        return differences(point, self._values)

    def derivative(self, index: Index) -> Scalar:
        """p'(x_index), which the paper also writes p_index(x_index)."""
        return differences(self[index], self._values, omit=index)


class World:
    """The variables of a statement, and the library's formulas evaluated on them."""

    def __init__(self, values: Values, sqrt: Callable[[Scalar], Scalar]) -> None:
        self._values = values
        self._sqrt = sqrt

    @property
    def order(self) -> int:
        """n, where it must be a number."""
        return self._values.n

    @property
    def n(self) -> Any:
        """n, where a symbol would do."""
        return self.order

    @property
    def x(self) -> Nodes:
        """x_1, ..., x_n."""
        return Nodes(self._values.x[: self.order])

    @property
    def last(self) -> Scalar:
        """x_(n+1)."""
        return self._values.x[self.order]

    @property
    def outer(self) -> Nodes:
        """x_1, ..., x_(n+1)."""
        return Nodes(self._values.x)

    @property
    def y(self) -> Nodes:
        return Nodes(self._values.y)

    @property
    def point(self) -> Scalar:
        """One more free variable."""
        return self._values.point

    def matrix(self, bandwidth: int | None = None) -> Matrix:
        """A symmetric matrix of order n+1, with zeros outside the band."""
        reach = self.order if bandwidth is None else bandwidth
        return [
            [entry if abs(i - j) <= reach else entry * 0 for j, entry in enumerate(row)]
            for i, row in enumerate(self._values.matrix)
        ]

    def exponents(self, lowest: Any, highest: Any) -> Iterator[Any]:
        """The integers from ``lowest`` to ``highest``, both included."""
        yield from range(lowest, highest + 1)

    def sqrt(self, value: Scalar) -> Scalar:
        return self._sqrt(value)

    def cauchy(self, i: Index, j: Index) -> Scalar:
        """Entry (i, j) of C."""
        return formulas.cauchy_matrix([self.x[i]], [self.y[j]])[0][0]

    def inverse(self, i: Index, j: Index) -> Scalar:
        """Entry (i, j) of the inverse of C."""
        return self._inverse[i][j]

    def xi_squared(self, r: Index) -> Scalar:
        return self._xi_squared[r]

    def last_entry_squared(self, k: Index) -> Scalar:
        return self._last_entry_squared[k]

    @cached_property
    def _inverse(self) -> Matrix:
        return formulas.cauchy_inverse(self.x.listed(), self.y.listed())

    @cached_property
    def _xi_squared(self) -> list[Scalar]:
        return formulas.xi_squared(self.y.listed(), self.outer.listed())

    @cached_property
    def _last_entry_squared(self) -> list[Scalar]:
        return formulas.last_entry_squared(self.y.listed(), self.outer.listed())

"""A statement of the paper, as the provers and the reader see it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from exactinv._identities.world import Index, Values, World
from exactinv.formulas._arithmetic import Scalar


class Equation(NamedTuple):
    left: Scalar
    right: Scalar
    where: str  # which of the statement's equations this is


Equations = Iterator[Equation]
Claim = Callable[[World], Equations]


def equal(left: Scalar, right: Scalar, label: str = "", **indices: Index) -> Equation:
    """One equation. Positions are shown from 1, as in the paper."""
    shown = [f"{name} = {i + 1}" for name, i in indices.items() if isinstance(i, int)]
    return Equation(left, right, ", ".join(filter(None, [label, *shown])))


def itemwise(left: Sequence[Scalar], right: Sequence[Scalar], label: str = "") -> Equations:
    for i, sides in enumerate(zip(left, right, strict=True)):
        yield equal(*sides, label, i=i)


def entrywise(
    left: Sequence[Sequence[Scalar]], right: Sequence[Sequence[Scalar]], label: str = ""
) -> Equations:
    for i, rows in enumerate(zip(left, right, strict=True)):
        for j, sides in enumerate(zip(*rows, strict=True)):
            yield equal(*sides, label, i=i, j=j)


@dataclass(frozen=True)
class Setting:
    """The variables of a statement, and what is assumed of them."""

    variables: tuple[str, ...]  # of "x", "y", "matrix" and "point"
    hypotheses: str
    extra_x: int = 0  # 1 if x has n+1 items
    smallest: int = 1
    largest: int | None = None

    def orders(self, up_to: int) -> range:
        """The n for which the statement says something; at least the first of them."""
        return range(self.smallest, max(self.smallest, min(up_to, self.largest or up_to)) + 1)

    def values(self, n: int, variable: Callable[[str, int, int], Scalar]) -> Values:
        """Values for order n, with ``variable(name, row, column)`` for each free variable."""

        def nodes(name: str, count: int) -> list[Scalar]:
            return [variable(name, k, 0) for k in range(count)] if name in self.variables else []

        size = range(n + 1 if "matrix" in self.variables else 0)
        upper = {(i, j): variable("matrix", i, j) for i in size for j in size[i:]}
        return Values(
            n,
            nodes("x", n + self.extra_x),
            nodes("y", n),
            [[upper[min(i, j), max(i, j)] for j in size] for i in size],
            variable("point", 0, 0) if "point" in self.variables else None,
        )


@dataclass(frozen=True)
class Misprint:
    """The statement as the paper prints it, and numbers at which that fails."""

    latex: str
    correction: str
    claim: Claim
    example: Mapping[str, Any]


@dataclass(frozen=True)
class Statement:
    """``claim`` yields the equations that ``latex`` shows. Both are in corrected form."""

    id: str
    place: str
    latex: str
    setting: Setting
    claim: Claim
    misprint: Misprint | None = None


class Chapter(list[Statement]):
    """The statements of one module, in the order in which they are written."""

    def add(
        self, id: str, place: str, setting: Setting, latex: str, misprint: Misprint | None = None
    ) -> Callable[[Claim], Claim]:
        def register(claim: Claim) -> Claim:
            self.append(Statement(id, place, latex, setting, claim, misprint))
            return claim

        return register

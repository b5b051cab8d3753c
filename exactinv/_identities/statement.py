"""A statement, as the provers and the reader see it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from exactinv._cached import cached_property
from exactinv._identities.language.evaluation import equations
from exactinv._identities.language.latex import to_latex
from exactinv._identities.language.reading import read
from exactinv._identities.language.tree import Chain, Vocabulary, size
from exactinv._identities.world import Equations, Values, World
from exactinv.formulas._arithmetic import Scalar

# Text, with a line for each chain of equations; or else code, which is never proved for every n.
Claim = str | Callable[[World], Equations]
Views = Iterable[tuple[str, World]]


@dataclass(frozen=True)
class Setting:
    """The variables of a statement, what is assumed of them, and the words that it may use.

    At a given n the claim is checked in each of the ``views``, such as one for each bandwidth.
    """

    variables: tuple[str, ...]  # of "x", "y", "matrix" and "point"
    hypotheses: str
    vocabulary: Vocabulary = Vocabulary()  # noqa: RUF009 (it is frozen)
    extra_x: int = 0  # 1 if x has n+1 items
    smallest: int = 1
    largest: int | None = None
    views: Callable[[World], Views] = lambda world: [("", world)]
    parameters: tuple[str, ...] = ()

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
            {name: variable("parameter", k, 0) for k, name in enumerate(self.parameters)},
        )


class Misprint(NamedTuple):
    """The statement as the paper prints it, and numbers at which that fails."""

    claim: Claim
    latex: str
    correction: str
    example: Mapping[str, Any]


@dataclass(frozen=True)
class Statement:
    """The ``claim``, in corrected form. Where ``shown`` says more, ``argument`` leads there."""

    id: str
    place: str
    setting: Setting
    claim: Claim
    shown: str = ""  # LaTeX; by default that of the claim
    misprint: Misprint | None = None
    argument: str = ""

    @cached_property
    def chains(self) -> list[Chain]:
        lines = self.claim.split("\n") if isinstance(self.claim, str) else []
        vocabulary, smallest = self.setting.vocabulary, self.setting.smallest
        return [read(line.strip(), vocabulary, smallest=smallest) for line in lines]

    @property
    def latex(self) -> str:
        return self.shown or r", \quad ".join(map(to_latex, self.chains))

    @property
    def hypotheses(self) -> str:
        setting = self.setting
        is_bounded = setting.smallest > 1 and setting.largest is None
        return setting.hypotheses + f"; n >= {setting.smallest}" * is_bounded

    def size(self, n: int) -> int:
        """About how many operations it takes to check at numbers, for one value of each index."""
        return sum(size(side, n) for chain in self.chains for side in chain.sides)

    def equations(self, world: World) -> Equations:
        """What it says at one n."""
        for label, view in self.setting.views(world):
            if callable(self.claim):
                yield from self.claim(view)
            for number, chain in enumerate(self.chains, 1):
                part = f"part {number}" if self.chains[1:] else ""
                yield from equations(chain, view, ", ".join(filter(None, [part, label])))

    def as_printed(self) -> "Statement":
        assert self.misprint
        return replace(self, claim=self.misprint.claim, shown=self.misprint.latex, misprint=None)


class Chapter(list[Statement]):
    """The statements of one module, in the order in which they are written."""

    def add(self, *fields: Any, **named: Any) -> None:
        self.append(Statement(*fields, **named))

"""A statement, as the provers and the reader see it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count
from typing import Any, NamedTuple

from exactinv._base.cached import cached_property
from exactinv._identities.implication import Conclusion, Implication, read_claim
from exactinv._identities.language.evaluation import equations
from exactinv._identities.language.latex import Typesetter
from exactinv._identities.language.reading import read
from exactinv._identities.language.tree import SIGNS, Chain, Vocabulary, size
from exactinv._identities.world import Equations, Values, World
from exactinv.formulas._arithmetic import Scalar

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
    largest: int | None = None  # the only n, if there is just one
    views: Callable[[World], Views] = lambda world: [("", world)]
    parameters: tuple[str, ...] = ()
    lists: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # what each subscript is of
    nonzero: tuple[str, ...] = ()  # expressions that the hypotheses keep from zero

    def orders(self, up_to: int) -> range:
        """The n for which the statement says something; at least the first of them."""
        return range(self.smallest, max(self.smallest, min(up_to, self.largest or up_to)) + 1)

    def values(self, n: int, variable: Callable[[str, int, int], Scalar]) -> Values:
        """Values for order n, with ``variable(name, row, column)`` for each free variable."""
        counted = count()

        def nodes(name: str, length: int) -> list[Scalar]:
            return [variable(name, k, 0) for k in range(length)] if name in self.variables else []

        def items(subscripts: tuple[str, ...]) -> Any:
            if not subscripts:
                return variable("item", next(counted), 0)
            length = n + self.extra_x if subscripts[0] == "x" else n
            return [items(subscripts[1:]) for _ in range(length)]

        size = range(n + 1 if "matrix" in self.variables else 0)
        upper = {(i, j): variable("matrix", i, j) for i in size for j in size[i:]}
        return Values(
            n,
            nodes("x", n + self.extra_x),
            nodes("y", n),
            [[upper[min(i, j), max(i, j)] for j in size] for i in size],
            variable("point", 0, 0) if "point" in self.variables else None,
            {name: variable("parameter", k, 0) for k, name in enumerate(self.parameters)},
            {name: items(subscripts) for name, subscripts in self.lists.items()},
        )


class Misprint(NamedTuple):
    """The statement as the paper prints it, and numbers at which that fails."""

    claim: str
    correction: str
    example: Mapping[str, Any]


@dataclass(frozen=True)
class Statement:
    """The ``claim``, in corrected form, with the lines that ``implication`` describes."""

    id: str
    place: str
    setting: Setting
    claim: str
    misprint: Misprint | None = None
    left_to_reader: str | None = None  # what lies between the claim and the paper's statement
    is_printed: bool = False  # then it is only there to be refuted, where its premises hold

    @cached_property
    def implications(self) -> list[Implication]:
        setting = self.setting
        reader = partial(read, vocabulary=setting.vocabulary, smallest=setting.smallest)
        if not setting.vocabulary.is_open:
            return read_claim(self.claim, reader)
        chain = reader(self.claim)  # A user's text is one chain, whatever words it has.
        return [Implication([], [Conclusion(chain, chain)])]

    @cached_property
    def chains(self) -> list[Chain]:
        """What is checked at a given n: the ``identities``, and the lines on the library's code."""
        conclusions = (each for group in self.implications for each in group.conclusions)
        return [each.identity for each in conclusions if each.identity]

    @property
    def identities(self) -> list[Chain]:
        """The identities from which the claim follows."""
        conclusions = (each for group in self.implications for each in group.conclusions)
        return [each.identity for each in conclusions if each.identity and each.is_shown]

    @property
    def latex(self) -> str:
        typesetter, groups, shown = Typesetter(self.setting.vocabulary), [], []
        for premises, conclusions in self.implications:
            claims = [each.claim for each in conclusions if each.is_shown]
            sides = [r", \quad ".join(map(typesetter.chain, each)) for each in (premises, claims)]
            groups.append(r" \quad \implies \quad ".join(filter(None, sides)))
            shown += [*premises, *claims]
        return r"; \qquad ".join(groups) + typesetter.definitions(shown)

    @property
    def hypotheses(self) -> str:
        setting = self.setting
        if setting.smallest > 1 and setting.largest is None and not setting.vocabulary.is_open:
            return f"{setting.hypotheses}; n >= {setting.smallest}"
        return setting.hypotheses

    def size(self, n: int) -> int:
        """About how many operations it takes to check at numbers, for one value of each index."""
        return sum(size(side, n) for chain in self.chains for side in chain.sides)

    def equations(self, world: World) -> Equations:
        """The equations that its identities stand for at one n."""
        for label, view in self.setting.views(world):
            numbers = count(1)
            for premises, conclusions in self.implications:
                applies = not self.is_printed or all(_holds(each, view) for each in premises)
                for chain in filter(None, (each.identity for each in conclusions)):
                    part = f"part {next(numbers)}" if self.chains[1:] else ""
                    if applies:
                        yield from equations(chain, view, ", ".join(filter(None, [part, label])))

    def as_printed(self) -> "Statement":
        assert self.misprint
        return replace(self, claim=self.misprint.claim, misprint=None, is_printed=True)


def _holds(premise: Chain, world: World) -> bool:
    signs = SIGNS[premise.relation]
    return all(world.sign(left - right) in signs for left, right, _ in equations(premise, world))


class Chapter(list[Statement]):
    """The statements of one module, in the order in which they are written."""

    def add(self, *fields: Any, **named: Any) -> None:
        self.append(Statement(*fields, **named))

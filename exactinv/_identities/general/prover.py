"""The proof of a chain of equations for every n, case by case."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from exactinv._identities.general.atoms import Algebra, OutOfReach, Position
from exactinv._identities.general.closing import Closer
from exactinv._identities.general.display import Derivation
from exactinv._identities.general.divisors import doubtful_orders
from exactinv._identities.general.positions import Layout, Positions, Restart
from exactinv._identities.language import tree as t
from exactinv._identities.language.evaluation import Evaluator, Names
from exactinv._identities.language.tree import PLAIN, Chain, Vocabulary
from exactinv._identities.quotients import Effort, Quotient
from exactinv._identities.results import ProofStep

_LISTS = {"p": "x", "q": "y"}


class Proof(NamedTuple):
    """If it ``closes``, the claim holds for every n but perhaps the ``exceptions``."""

    steps: list[ProofStep]
    closes: bool
    has_residues: bool
    exceptions: frozenset[int] = frozenset()


class Case(NamedTuple):
    """The sides in closed form, where the free indices are at these positions."""

    positions: dict[str, Position]
    sides: list[Quotient]


class Prover(Evaluator):
    def __init__(
        self, chain: Chain, vocabulary: Vocabulary, layout: Layout, effort: Effort
    ) -> None:
        self.algebra = Algebra(effort, vocabulary.extra_x, 0 if vocabulary.has_block else 1)
        self.one, self._chain, self._layout = self.algebra.one, chain, layout
        self.derivation = Derivation(self.algebra, chain.parameters)
        self._positions = Positions(self.algebra, layout)
        self._closer = Closer(self.algebra, self._positions, self.derivation)
        self.cases: list[Case] = []
        self.closes = True

    def run(self) -> None:
        algebra, say = self.algebra, self.derivation.say
        for names in self._cases(list(self._chain.indices.items()), {}):
            if names:
                say(self._heading(names))
            sides = [algebra.normal(self.value(side, names)) for side in self._chain.sides]
            self.cases.append(Case(names, sides))
            for left, right in pairwise(sides):
                rest = self._apart_from_some_orders(left - right)
                self.derivation.compare(left, right, rest)
                self.closes &= rest.is_zero()

    def _heading(self, names: dict[str, Position]) -> str:
        seen, told = list(self._layout.fixed), []
        for name, position in names.items():
            others = "".join(f" != {p.name}" for p in seen if p.kind == position.kind)
            told.append(f"{name} = {position.name}" if position in seen else f"any {name}{others}")
            seen += [position] * (position not in seen)
        return f"case: {', '.join(told)}"

    def _cases(
        self, indices: list[tuple[str, str]], names: dict[str, Position]
    ) -> Iterator[dict[str, Position]]:
        if not indices:
            yield names
            return
        (name, over), *rest = indices
        for position in self._positions.in_use(over):
            yield from self._cases(rest, names | {name: position})
        with self._positions.reserved(over, name) as position, self._positions.opened(position):
            yield from self._cases(rest, names | {name: position})

    def _apart_from_some_orders(self, value: Quotient) -> Quotient:
        algebra, value = self.algebra, self.algebra.normal(value)
        deltas = [atom for atom in algebra.atoms(value) if atom.kind == "delta"]
        algebra.exceptions.update(atom.parts[0] for atom in deltas)
        return algebra.substituted(value, dict.fromkeys(deltas, algebra.zero))

    def parameter(self, name: str) -> Quotient:
        return self.algebra.symbol("parameter", name)

    def integer(self, tree: t.Integer, names: Names) -> Quotient:
        total: Quotient = self.one * tree.constant
        for name, times in tree.multiples:
            value = self.algebra.n if name == "n" else names[name]
            total += times * (self.algebra.index(value) if isinstance(value, Position) else value)
        return total

    def _position(self, tree: t.Integer, over: str, names: Names) -> Position:
        if tree.alone:
            return self._positions.require(names[tree.alone], over)
        position = self._positions.fixed(over, self.integer(tree, names))
        assert position  # The reader has checked that it exists.
        return position

    def power(self, base: Quotient, exponent: Quotient | int) -> Quotient:
        return self.algebra.power(base, exponent)

    def loop(self, tree: t.Loop, names: Names) -> Quotient:
        def term(position: Position) -> Quotient:
            value: Quotient = self.value(tree.term, {**names, tree.name: position})
            return value

        if (inner := _exchangeable(tree)) and inner.over == self._layout.outermost:
            self.derivation.say(f"exchange the order of {tree.name} and {inner.name}")
            return self.loop(inner._replace(term=tree._replace(term=inner.term)), names)
        excluded = [self._position(each, tree.over, names) for each in tree.excluded]
        return self._closer.loop(tree.operation, tree.over, tree.name, term, excluded)

    def use(self, tree: t.Use, names: Names) -> Quotient:
        word, algebra = tree.word, self.algebra
        given: list[Position | Quotient] = [
            self.integer(each, names) if over == PLAIN else self._position(each, over, names)
            for each, over in zip(tree.subscripts, word.subscripts.values())
        ]
        given += [self.value(each, names) for each in tree.arguments]
        self.derivation.cite(word)
        if word.body is not None:
            value: Quotient = self.value(
                word.body, dict(zip([*word.subscripts, *word.arguments], given))
            )
            return value
        match word.name, given:
            case "x" | "y", [Position() as position]:
                return self._closer.node(word.name, position)
            case "p" | "q", [Quotient() as point]:
                return algebra.value(_LISTS[word.name], tree.primes, point)
            case "delta", [Quotient() as first, Quotient() as second]:
                return self._positions.is_zero(first - second)
            case "e" | "ex" | "ey", [Quotient() as degree, *omitted]:
                positions = [each for each in omitted if isinstance(each, Position)]
                return self._closer.elementary(word.name[1:] or "x", degree, positions)
            case "root", [Quotient() as radicand]:
                return algebra.symbol("root", algebra.normal(radicand))
        return algebra.symbol("entry", word.name, *given) if given else self.parameter(word.name)


def _exchangeable(tree: t.Tree) -> t.Loop | None:
    """The inner one of two sums, or two products, over two whole lists."""
    if isinstance(tree, t.Loop) and isinstance(inner := tree.term, t.Loop):
        are_apart = tree.over != inner.over and tree.name != inner.name
        if are_apart and tree.operation == inner.operation and not tree.excluded + inner.excluded:
            return inner
    return None


def closings(chain: Chain, vocabulary: Vocabulary, effort: Effort) -> Iterator[Prover]:
    """Each side in closed form, in each case; then again, with double sums in another order.

    Raises Undecided if the rules fall short in every order.
    """
    inner = (_exchangeable(part) for side in chain.sides for part in t.walk(side))
    orders, refusals = [None, *sorted({loop.over for loop in inner if loop})], []
    for outermost in orders:
        try:
            yield _closed(chain, vocabulary, Layout(outermost), effort)
        except OutOfReach as refusal:
            refusals.append(refusal)
    if len(refusals) == len(orders):
        raise refusals[0]


def _closed(chain: Chain, vocabulary: Vocabulary, layout: Layout, effort: Effort) -> Prover:
    while True:
        prover = Prover(chain, vocabulary, layout, effort)
        try:
            prover.run()
        except Restart:
            continue
        except ZeroDivisionError:
            raise OutOfReach("a general term has a pole at one of the nodes") from None
        return prover


def derive(chain: Chain, vocabulary: Vocabulary, effort: Effort) -> Proof:
    for prover in closings(chain, vocabulary, effort):
        if prover.closes:
            break
    algebra, derivation = prover.algebra, prover.derivation
    exceptions = {n for n in algebra.exceptions if n >= algebra.smallest}
    if prover.closes:
        exceptions |= doubtful_orders(algebra)
        if exceptions and vocabulary.has_block:
            raise OutOfReach("some orders are left over, and each has blocks of every size")
    return Proof(derivation.steps(), prover.closes, derivation.has_residues, frozenset(exceptions))

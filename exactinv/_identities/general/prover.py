"""The two sides of a chain of equations in closed form, with n as a symbol, case by case."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from math import inf
from typing import NamedTuple

from exactinv._identities.general.atoms import Algebra, OutOfReach, OutOfRoom, Position
from exactinv._identities.general.bounds import Bounds
from exactinv._identities.general.closing import Closer
from exactinv._identities.general.derivation import Derivation
from exactinv._identities.general.determinants import Determinants, Matrix
from exactinv._identities.general.induction import Induction
from exactinv._identities.general.positions import Layout, Positions, Restart
from exactinv._identities.language import tree as t
from exactinv._identities.language.evaluation import Evaluator, Names
from exactinv._identities.language.tree import PLAIN, Chain, Vocabulary
from exactinv._identities.quotients import Effort, Quotient
from exactinv._identities.region import Region

_LISTS = {"p": "x", "q": "y"}
_ROOMS = 32, 128, 400  # for atoms, tried in turn: each slows FLINT down, even if it is not used
_NEAR = 3  # So many positions beyond the bound of a condition are told apart, to be left out.


class Case(NamedTuple):
    """The sides in closed form, where the free indices are at these positions."""

    positions: dict[str, Position]
    sides: list[Quotient]


class Task(NamedTuple):
    """A chain within a region of n and its whole numbers.

    With a ``support``, its arbitrary lists are zero but at so many positions.
    """

    chain: Chain
    vocabulary: Vocabulary
    region: Region
    effort: Effort
    support: int = 0
    outermost: str | None = None  # the list whose sum is taken last, where there is a choice


def arrangements(task: Task) -> list[Task]:
    """The task as it is written; then with its double sums in each other order."""
    lists = {inner.range.over for inner in map(_exchangeable, task.chain.parts) if inner}
    return [task, *(task._replace(outermost=over) for over in sorted(lists))]


def _exchangeable(tree: t.Tree) -> t.Loop | None:
    """The inner one of two sums, or two products, over two whole lists."""
    if not isinstance(tree, t.Loop) or not isinstance(inner := tree.term, t.Loop):
        return None
    one, other = tree.range, inner.range
    if one.excluded or other.excluded or one.limit or other.limit:
        return None
    are_apart = one.over != other.over and one.name != other.name
    return inner if are_apart and tree.operation == inner.operation else None


def closed(task: Task) -> "Prover":
    """A prover that has been through all cases. Raises Undecided if the rules fall short."""
    layout = Layout(is_paired=any(map(_is_ordered, task.chain.parts)))
    rooms = list(_ROOMS)
    while True:
        prover = Prover(task, layout, rooms[0])
        try:
            prover.run()
        except Restart:
            continue
        except OutOfRoom as error:
            del rooms[0]
            if rooms:
                continue
            raise OutOfReach(str(error)) from None
        except ZeroDivisionError:
            raise OutOfReach("a general term has a pole at one of the nodes") from None
        return prover


def _is_ordered(tree: t.Tree) -> bool:
    """Whether it relies on the order of the positions, which all lists must then share."""
    if isinstance(tree, t.Loop):
        return tree.range.limit is not None
    return isinstance(tree, t.Determinant | t.QuadraticPower)


class Prover(Evaluator):
    def __init__(self, task: Task, layout: Layout, room: int) -> None:
        chain = task.chain
        smallest = int(task.region.least({"n": 1}))
        self.algebra = algebra = Algebra(task.effort, task.vocabulary.extra_x, smallest, room)
        self.one, self._task, self._layout = algebra.one, task, layout
        self.bounds = Bounds(algebra, task.region)
        taken = {*chain.parameters, *chain.wholes, *chain.indices, *chain.words}
        self.derivation = Derivation(algebra, task.vocabulary, taken)
        self._positions = Positions(algebra, layout, self.bounds)
        self._closer = Closer(algebra, self._positions, self.derivation)
        tools = algebra, self._positions, self._closer, self.derivation
        self._determinants, self._induction = Determinants(*tools), Induction(*tools)
        self._support: list[Position] = []
        self.cases: list[Case] = []
        self.closes = True
        self.starting_orders = 0  # how many successive n an induction needs to start from

    def run(self) -> None:
        chain, algebra, derivation = self._task.chain, self.algebra, self.derivation
        spots = self._spots()
        for names in self._cases([*chain.indices.items(), *spots.items()], {}):
            self._support = [names[name] for name in spots]
            if any(self._fails(condition, names) for condition in chain.conditions):
                continue
            derivation.case(names, self._layout.fixed)
            sides = [algebra.normal(self.value(side, names)) for side in chain.sides]
            self.cases.append(Case(names, sides))
            for left, right in pairwise(sides):
                rest = algebra.without_deltas(left - right)
                derivation.compare(left, right, rest)
                if not rest.is_zero() and not self._by_induction(rest):
                    self.closes = False

    def _spots(self) -> dict[str, str]:
        """Indices for the positions at which the lists are not zero."""
        chain, count = self._task.chain, self._task.support
        if not count:
            return {}
        word = next(word for word in chain.words.values() if word.is_list)
        taken = {*chain.indices, *chain.wholes, *chain.parameters}
        names = [name for k in range(count + len(taken)) if (name := f"m{k + 1}") not in taken]
        self.derivation.sparse(names[:count])
        return dict.fromkeys(names[:count], next(iter(word.subscripts.values())))

    def _cases(
        self, indices: list[tuple[str, str]], names: dict[str, Position]
    ) -> Iterator[dict[str, Position]]:
        if not indices:
            yield names
            return
        (name, over), *rest = indices
        for position in self._positions.in_use(over):
            yield from self._cases(rest, names | {name: position})
        with self._positions.any_other(over, name) as position:
            yield from self._cases(rest, names | {name: position})

    def _fails(self, condition: t.Condition, names: Names) -> bool:
        """Whether the condition is shown to be false in this case. If not, it is ignored."""
        if condition.is_real:
            return False
        difference, signs = self.integer(condition.difference, names), t.SIGNS[condition.relation]
        has_indices = any(name in names for name, _ in condition.difference.multiples)
        if not has_indices and condition.relation != "!=":
            return False  # The region has it.
        for gap in range(-_NEAR, _NEAR + 1):
            if (gap > 0) - (gap < 0) not in signs:
                with suppress(OutOfReach):
                    if (self._positions.is_zero(difference - gap) - 1).is_zero():
                        return True
        return False

    def _by_induction(self, difference: Quotient) -> bool:
        # The claim at n + 1 must have the claim at n as its like, for the same whole numbers.
        chain, region = self._task.chain, self._task.region
        is_coupled = any("n" in form and len(form.keys() - {""}) > 1 for form in region.forms)
        has_gaps = any(each.relation == "!=" and not each.is_real for each in chain.conditions)
        if chain.indices or self._support or self._task.vocabulary.has_block:
            return False
        if is_coupled or has_gaps or region.largest({"n": 1}) < inf:
            return False
        with suppress(OutOfReach, ZeroDivisionError), self.derivation.attempt():
            self.starting_orders = max(self.starting_orders, self._induction.steps(difference))
            return True
        return False

    def parameter(self, name: str) -> Quotient:
        return self.algebra.symbol("parameter", name)

    def integer(self, tree: t.Integer, names: Names) -> Quotient:
        total: Quotient = self.one * tree.constant
        for name, times in tree.multiples:
            if name == "n":
                value = self.algebra.n
            else:
                value = names[name] if name in names else self.bounds.whole(name)
            total += times * (self.algebra.index(value) if isinstance(value, Position) else value)
        return total

    def _position(self, tree: t.Integer, over: str, names: Names) -> Position:
        if tree.alone and isinstance(names[tree.alone], Position):
            return self._positions.require(names[tree.alone], over)
        position = self._positions.fixed(over, self.integer(tree, names))
        assert position  # The reader has checked that it exists.
        return position

    def _excluded(self, over: t.Range, names: Names) -> list[Position]:
        return [self._position(each, over.over, names) for each in over.excluded]

    def power(self, base: Quotient, exponent: Quotient | int) -> Quotient:
        if base.is_zero() and isinstance(exponent, Quotient):
            kinds = {atom.kind for atom in self.algebra.atoms(exponent)}
            if "whole" in kinds:  # Only its sign matters.
                return base ** self.bounds.sign(exponent)
        return self.algebra.power(base, exponent)

    def loop(self, tree: t.Loop, names: Names) -> Quotient:
        name, over, _, limit = tree.range
        if (inner := _exchangeable(tree)) and inner.range.over == self._task.outermost:
            self.derivation.say(f"exchange the order of {name} and {inner.range.name}")
            return self.loop(inner._replace(term=tree._replace(term=inner.term)), names)

        def term(position: Position) -> Quotient:
            value: Quotient = self.value(tree.term, {**names, name: position})
            return value

        end = (limit[0], self._position(limit[1], over, names)) if limit else None
        excluded = self._excluded(tree.range, names)
        return self._closer.loop(tree.operation, over, name.replace("#", "k"), term, excluded, end)

    def determinant(self, tree: t.Determinant, names: Names) -> Quotient:
        def entry(row: Position, column: Position) -> Quotient:
            inner = {**names, tree.rows.name: row, tree.columns.name: column}
            value: Quotient = self.value(tree.entry, inner)
            return value

        out = self._excluded(tree.rows, names), self._excluded(tree.columns, names)
        return self._determinants.of(Matrix(entry, tree.rows.over, *out))

    def symmetric(self, tree: t.Symmetric, names: Names) -> Quotient:
        counter, (over,) = self._closer.counter, tree.word.subscripts.values()
        omitted = [self._position(each, over, names) for each in tree.omitted]
        degree = self.integer(tree.degree, names)
        function = counter.elementary if tree.kind == "esym" else counter.complete
        value = function(tree.word.name, over, degree, omitted)
        self.derivation.symmetric(tree.kind, tree.word.name, degree, omitted, value)
        return value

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
        if word.is_list and self._support and not all(each in self._support for each in given):
            return algebra.zero
        match word.name, given:
            case "x" | "y", [Position() as position]:
                return self._positions.item(word.name, word.name, position)
            case "p" | "q", [Quotient() as point]:
                return algebra.value(_LISTS[word.name], tree.primes, point)
            case "delta", [Quotient() as first, Quotient() as second]:
                return self._positions.is_zero(first - second)
            case "root", [Quotient() as radicand]:
                return algebra.symbol("root", algebra.normal(radicand))
        return algebra.symbol("entry", word.name, *given) if given else self.parameter(word.name)

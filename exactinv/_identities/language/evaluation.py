"""The value of a tree: the arithmetic that all provers share, and the rest at a given n."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import pairwise, product
from math import prod
from operator import mul
from random import Random
from typing import Any

from flint import fmpq

from exactinv._identities import linear
from exactinv._identities.language import tree as t
from exactinv._identities.language.tree import PLAIN, Chain, Tree
from exactinv._identities.world import Equation, Equations, Values, World
from exactinv.formulas._arithmetic import Scalar

_CHECKED_SIZE = 10_000  # above it, a sampling world tries only some values of the free indices
_FEWEST_TRIED = 3  # choices of free indices, however long the claim is

Names = Mapping[str, Any]  # the indices, and in the body of a word its arguments too


class ZeroDivisor(ZeroDivisionError):
    def __init__(self, start: int, names: Names) -> None:
        self.start, self.names, self.n = start, names, 0


class Evaluator(ABC):
    one: Scalar

    @abstractmethod
    def parameter(self, name: str) -> Scalar: ...
    @abstractmethod
    def integer(self, tree: t.Integer, names: Names) -> Scalar: ...
    @abstractmethod
    def power(self, base: Scalar, exponent: Scalar) -> Scalar: ...
    @abstractmethod
    def use(self, tree: t.Use, names: Names) -> Scalar: ...
    @abstractmethod
    def loop(self, tree: t.Loop, names: Names) -> Scalar: ...
    @abstractmethod
    def determinant(self, tree: t.Determinant, names: Names) -> Scalar: ...
    @abstractmethod
    def symmetric(self, tree: t.Symmetric, names: Names) -> Scalar: ...

    def value(self, tree: Tree, names: Names) -> Scalar:
        match tree:
            case t.Use():
                return self.use(tree, names)
            case t.Product(factors, divisors, guards):
                for guard in guards:
                    result = self.value(guard, names)
                    if result == 0 if isinstance(result, fmpq) else result.is_zero():
                        return result
                result = reduce(mul, [self.value(factor, names) for factor in factors])
                for divisor in divisors:
                    result = result * self._raised(divisor, -1, names)
                return result
            case t.Sum(added, subtracted):
                terms = [self.value(term, names) for term in added]
                terms += [-self.value(term, names) for term in subtracted]
                return sum(terms[1:], terms[0])
            case t.Power(base, exponent):
                return self._raised(base, self.integer(exponent, names), names)
            case t.Loop():
                return self.loop(tree, names)
            case t.Determinant():
                return self.determinant(tree, names)
            case t.Symmetric():
                return self.symmetric(tree, names)
            case t.Integer():
                return self.one * self.integer(tree, names)
            case t.Number(number):
                return self.one * number
            case t.Parameter(name):
                return names[name] if name in names else self.parameter(name)
        return self.value(tree.inside, names)

    def _raised(self, base: Tree, exponent: Scalar, names: Names) -> Scalar:
        value = self.value(base, names)
        try:
            return self.power(value, exponent)
        except ZeroDivisionError:
            raise ZeroDivisor(base.start if isinstance(base, t.Divisor) else 0, names) from None


class _AtOrder(Evaluator):
    """Every sum and product is written out, straight from its definition."""

    def __init__(self, world: World) -> None:
        self._world, self.one = world, world.one
        self._known: dict[tuple[int, ...], Scalar] = {}

    def parameter(self, name: str) -> Scalar:
        return self._world.parameter(name)

    def integer(self, tree: t.Integer, names: Names) -> Scalar:
        total = tree.constant
        for name, times in tree.multiples:
            total += times * (names[name] if name in names else self._world.whole(name))
        return total

    def power(self, base: Scalar, exponent: Scalar) -> Scalar:
        return self._world.power(base, exponent)

    def use(self, tree: t.Use, names: Names) -> Scalar:
        key = (id(tree), *[names[name] for name in tree.needs])
        if key not in self._known:
            self._known[key] = self._meaning(tree, names)
        return self._known[key]

    def _meaning(self, tree: t.Use, names: Names) -> Scalar:
        word = tree.word
        integers = [self.integer(each, names) for each in tree.subscripts]
        arguments = [self.value(each, names) for each in tree.arguments]
        if word.is_list:
            return self._world.item(word.name, integers)
        if word.value is None:
            assert word.body is not None
            formal = dict(zip([*word.subscripts, *word.arguments], integers + arguments))
            return _AtOrder(self._world).value(word.body, formal)
        lists = word.subscripts.values()
        positions = [k if over == PLAIN else k - 1 for k, over in zip(integers, lists)]
        primes = [tree.primes] if word.has_derivatives else []
        return self.one * word.value(self._world, *positions, *arguments, *primes)

    def _positions(self, over: t.Range, names: Names) -> list[int]:
        excluded = [self.integer(each, names) for each in over.excluded]
        kept = [k for k in self._world.positions(over.over) if k not in excluded]
        if over.limit is None:
            return kept
        signs, limit = t.SIGNS[over.limit[0]], self.integer(over.limit[1], names)
        return [k for k in kept if self._world.sign(k - limit) in signs]

    def loop(self, tree: t.Loop, names: Names) -> Scalar:
        key = (id(tree), *[names[name] for name in tree.needs])
        if key not in self._known:
            kept = self._positions(tree.range, names)
            terms = (self.value(tree.term, {**names, tree.range.name: k}) for k in kept)
            is_sum = tree.operation == "sum"
            self._known[key] = sum(terms, self.one * 0) if is_sum else prod(terms, start=self.one)
        return self._known[key]

    def determinant(self, tree: t.Determinant, names: Names) -> Scalar:
        key = (id(tree), *[names[name] for name in tree.needs])
        if key not in self._known:
            row, column = tree.rows.name, tree.columns.name
            columns = self._positions(tree.columns, names)
            matrix = [
                [self.value(tree.entry, {**names, row: i, column: j}) for j in columns]
                for i in self._positions(tree.rows, names)
            ]
            self._known[key] = self.one * linear.determinant(matrix)
        return self._known[key]

    def symmetric(self, tree: t.Symmetric, names: Names) -> Scalar:
        world, word = self._world, tree.word
        (over,) = word.subscripts.values()
        items = [
            world.item(word.name, [k]) if word.value is None else word.value(world, k - 1)
            for k in self._positions(t.Range("", over, tree.omitted), names)
        ]
        return self.one * world.symmetric(tree.kind, items, self.integer(tree.degree, names))

    def meets(self, condition: t.Condition, names: Names) -> bool:
        """Whether the condition holds. One on a parameter that is a symbol counts as met."""
        if not condition.is_real:
            difference = self.integer(condition.difference, names)
        elif isinstance(self.one, fmpq):
            difference = self.value(condition.left, names) - self.value(condition.right, names)
        else:
            return True
        return self._world.sign(difference) in t.SIGNS[condition.relation]


def equations(chain: Chain, world: World, label: str = "") -> Equations:
    """The equations that the chain stands for at one n."""
    evaluator = _AtOrder(world)
    for names in _free_indices(chain, world):
        if not all(evaluator.meets(condition, names) for condition in chain.conditions):
            continue
        where = ", ".join(filter(None, [label, *(f"{name} = {k}" for name, k in names.items())]))
        try:
            sides = [evaluator.value(side, names) for side in chain.sides]
        except ZeroDivisor as zero:
            zero.n = world.n
            zero.names = {**{name: world.whole(name) for name in chain.wholes}, **zero.names}
            raise
        for left, right in pairwise(sides):
            yield Equation(left, right, where)


def meets_real_conditions(chain: Chain, values: Values) -> bool:
    """Whether these rational numbers meet the conditions on parameters, at the first indices."""
    evaluator = _AtOrder(World(values, fmpq(1), abs))
    names = dict.fromkeys(chain.indices, 1)
    return all(evaluator.meets(each, names) for each in chain.conditions if each.is_real)


def _free_indices(chain: Chain, world: World) -> Iterator[dict[str, int]]:
    ranges = [world.positions(over) for over in chain.indices.values()]
    tried = max(_CHECKED_SIZE // sum(t.size(side, world.n) for side in chain.sides), _FEWEST_TRIED)
    choices: Any = product(*ranges)
    if chain.conditions:  # Many of the choices will not meet them.
        tried *= 10
    if world.is_sampling and prod(map(len, ranges)) > tried:
        draw = Random(world.n)
        choices = [[each[end] for each in ranges] for end in (0, -1)]
        choices += ([draw.choice(each) for each in ranges] for _ in range(tried - 2))
    return (dict(zip(chain.indices, choice)) for choice in choices)

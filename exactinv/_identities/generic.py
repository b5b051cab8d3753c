"""The proof for every n: a statement is run with n as a symbol, and each sum closed by residues."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, NoReturn

import sympy

from exactinv import formulas
from exactinv._identities.residues import (
    Expr,
    Monic,
    N,
    OutOfReach,
    integrands,
    is_zero,
    other_residues,
)
from exactinv._identities.results import Step
from exactinv._identities.statement import Statement
from exactinv._identities.world import Index, Nodes, World

_NOTATION = "p and q are monic with roots x and y; s_k = sum(x^k), and d_k = s_k - sum(y^k)"


class Derivation(NamedTuple):
    steps: list[Step]
    closes: bool  # whether left minus right came out as zero in every equation


def derive(statement: Statement) -> Derivation:
    """Reduce both sides of each equation to closed forms. Raises OutOfReach where that fails."""
    world = _GenericWorld()
    for left, right, where in statement.claim(world):
        difference = sympy.S.Zero + left - right
        world.require_bound(sympy.Tuple(left, right))
        label = f" ({where})" if where else ""
        world.say(f"the left side{label} is", sympy.factor(sympy.S.Zero + left))
        world.say(f"the right side{label} is", sympy.factor(sympy.S.Zero + right))
        if not is_zero(difference):
            world.say("their difference does not cancel:", sympy.factor(difference))
            return Derivation(world.steps, closes=False)
        world.say("their difference cancels, whatever n is")
    return Derivation(world.steps, closes=True)


def _needs_a_fixed_order(*_: object, **__: object) -> NoReturn:
    raise OutOfReach("it is stated with lists or matrices of a fixed size")


class _AnyPosition:
    """Stands for every position among some nodes."""

    def __init__(self, nodes: "_GenericNodes", node: Expr) -> None:
        self.nodes, self.node = nodes, node

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _AnyPosition) or other.nodes is not self.nodes:
            raise OutOfReach("it compares positions in different lists")
        return other is self


class _Run:
    """Any number of nodes in one place of a list, so that ``formulas`` runs on a symbolic n.

    The formulas multiply point - node over a list. Here that difference is the whole product.
    """

    def __init__(self, product: Callable[[Expr], Expr]) -> None:
        self._product = product

    def __rsub__(self, point: Expr) -> Expr:
        return self._product(point)

    def __sub__(self, _: object) -> Expr:
        return sympy.Dummy("unknown")  # cancels nothing, so no proof can rest on it

    __add__ = __radd__ = __sub__


_EMPTY_RUN = _Run(lambda _: sympy.S.One)


class _GenericNodes(Nodes):
    listed = _needs_a_fixed_order

    def __init__(self, world: "_GenericWorld", letter: str, monic: Monic, names: str) -> None:
        self._world, self._letter, self._names = world, letter, names
        self.monic = monic
        self._open: list[_AnyPosition] = []
        self._summing = False

    def __getitem__(self, index: Index) -> Expr:
        if not isinstance(index, _AnyPosition) or index.nodes is not self:
            raise OutOfReach("it pairs the nodes by their position")
        return index.node

    def _new_position(self) -> _AnyPosition:
        node = sympy.Symbol(f"{self._letter}_{self._names[len(self._open)]}")
        self.monic.roots.add(node)
        return _AnyPosition(self, node)

    def indices(self) -> Iterator[Index]:
        """Each position that is in use already, and then any other: all cases, by symmetry."""
        in_use = list(self._open)
        for position in in_use:
            self._world.say("case: the second index is the first, that of", position.node)
            yield position
        position = self._new_position()
        self._world.say("case: any other node," if in_use else "take any node", position.node)
        self._open.append(position)
        yield position
        self._open.pop()

    def sum(self, term: Callable[[Index], Expr]) -> Expr:
        if self._open or self._summing:
            # The summed node would meet the other one, where the general term is not valid.
            raise OutOfReach("it sums over nodes of which one is singled out")
        position = self._new_position()
        self._summing = True
        summand = sympy.S.Zero + term(position)
        self._summing = False
        return self._world.close(summand, position.node, self.monic)

    def total(self) -> Expr:
        return self.monic.power_sum(1)

    def product(self) -> Expr:
        return (-1) ** self.monic.degree * self.polynomial(sympy.S.Zero)

    def polynomial(self, point: Expr) -> Expr:
        return self.monic.at(point)

    def derivative(self, index: Index) -> Expr:
        return self.monic.at(self[index], 1)

    def out_of_scope(self) -> set[Expr]:
        """The named nodes whose loop or sum has ended."""
        return self.monic.roots - {position.node for position in self._open}

    def whole(self) -> _Run:
        return _Run(self.polynomial)

    def without(self, index: Index) -> _Run:
        node = self[index]
        return _Run(
            lambda t: self.derivative(index) if t == node else self.polynomial(t) / (t - node)
        )


class _GenericWorld(World):
    matrix = sqrt = _needs_a_fixed_order
    order = property(_needs_a_fixed_order)

    def __init__(self) -> None:
        self.steps = [Step(_NOTATION)]
        self._ranges: dict[Expr, tuple[Expr, Expr]] = {}
        self._x = _GenericNodes(self, "x", Monic("p", N), "jk")
        self._x_count: Expr = None  # n or n+1, once the statement has used x
        self._y = _GenericNodes(self, "y", Monic("q", N), "il")

    def say(self, words: str, formula: Expr = None) -> None:
        self.steps.append(Step(words, formula))

    def require_bound(self, value: Expr) -> None:
        """A node that has left its loop was taken for the whole list, as by Python's ``sum``."""
        if value.free_symbols & (self._x.out_of_scope() | self._y.out_of_scope()):
            raise OutOfReach("it collects the nodes in a list")

    def _roots_of_p(self, count: Expr) -> _GenericNodes:
        if self._x_count is None:
            self._x.monic.degree = self._x_count = count
            self.say("the number of nodes x is", count)
        elif self._x_count != count:
            raise OutOfReach("it uses both n and n+1 of the nodes x")
        return self._x

    @property
    def n(self) -> Expr:
        return N

    @property
    def x(self) -> _GenericNodes:
        return self._roots_of_p(N)

    @property
    def last(self) -> Expr:
        self._roots_of_p(N)
        return sympy.Symbol("x_{n+1}")

    @property
    def outer(self) -> _GenericNodes:
        return self._roots_of_p(N + 1)

    @property
    def y(self) -> _GenericNodes:
        return self._y

    @property
    def point(self) -> Expr:
        return sympy.Symbol("lambda")

    def exponents(self, lowest: Any, highest: Any) -> Iterator[Expr]:
        if self._ranges:
            raise OutOfReach("it has two free exponents")
        m = sympy.Symbol("m", integer=True)
        self._ranges[m] = sympy.S.Zero + lowest, sympy.S.Zero + highest
        self.say(f"take any integer m from {lowest} to {highest}")
        yield m
        del self._ranges[m]

    def inverse(self, i: Index, j: Index) -> Expr:
        x, y = self.x, self.y
        entry = formulas.cauchy_inverse([x.without(j), x[j]], [y[i], y.without(i)])[0][1]
        return self._quoted("formulas.cauchy_inverse", entry)

    def xi_squared(self, r: Index) -> Expr:
        if self._x_count == N:
            outer = [self.x.whole(), _EMPTY_RUN, self.last]
        else:
            outer = [self.outer.whole(), _EMPTY_RUN, _EMPTY_RUN]
        square = formulas.xi_squared([self.y[r], self.y.without(r)], outer)[0]
        return self._quoted("formulas.xi_squared", square)

    def last_entry_squared(self, k: Index) -> Expr:
        outer = self.outer
        square = formulas.last_entry_squared([self.y.whole()], [outer[k], outer.without(k)])[0]
        return self._quoted("formulas.last_entry_squared", square)

    def _quoted(self, function: str, value: Expr) -> Expr:
        if (step := Step(f"{function} gives", value)) not in self.steps:
            self.steps.append(step)
        return value

    def close(self, summand: Expr, node: Expr, own: Monic) -> Expr:
        """The sum of the summand as ``node`` runs over the roots of ``own``."""
        other = self._y.monic if own is self._x.monic else self._x.monic
        self.say(f"sum over all roots of {own.name} the term", sympy.factor(summand))
        total = sympy.S.Zero
        for integrand in integrands(summand, node, own, other):
            self.say("  at those roots this gives the residues of", integrand.expression())
            for place, residue in other_residues(integrand, self._ranges):
                name = "infinity" if place == sympy.oo else f"t = {place}"
                self.say(f"  whose residue at {name} is", residue)
                total -= residue
        total = sympy.factor(total)
        self.say("  all residues add up to zero, so the sum is", total)
        return total

"""SymPy expressions in the unknowns, as polynomials of one ring.

What is no polynomial becomes a *helper*: one more variable, which the earlier ones fix. The inverse
w of f has the equation w f = 1, so no solution makes f zero. The root r of f has r^q = f, r >= 0.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from flint import fmpq_mpoly

from exactinv._algebra.metering import times
from exactinv._algebra.ring import Ring
from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._numbers.algebraic import terms_of
from exactinv._numbers.polynomial import Polynomial
from exactinv._symbols.printers import shown
from exactinv._text.convert import to_number
from exactinv._text.numerals import quoted

ANY_SIGN = frozenset({-1, 0, 1})
_SIGNS_OF = {">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "!=": {-1, 1}, "==": {0}}


@dataclass(frozen=True)
class _Helper:
    """The variable for base^(1/index): its inverse for -1, the base itself for 1, else a root."""

    base: Any
    index: int


@dataclass(frozen=True)
class _Power:
    """A power of a helper, or of an expression."""

    base: Any
    exponent: int


def _as_power(value: Any) -> _Power:
    """An absolute value or a rational power, with a positive whole exponent."""
    if isinstance(value, sympy.Abs):
        return _Power(_Helper(_Power(value.args[0], 2), 2), 1)
    if not (value.is_Pow and value.exp.is_Rational):
        raise InputError(
            f"{quoted(shown(value))} is not made from the unknowns by arithmetic and roots; "
            "let a new unknown stand for it"
        )
    top, bottom = int(value.exp.p), int(value.exp.q)
    limits.check("the degree", max(abs(top), bottom), limits.MAX_DEGREE)
    base = _Helper(value.base, -1) if top < 0 else value.base
    return _Power(_Helper(base, bottom) if bottom > 1 else base, abs(top))


def _leaves(value: Any) -> Iterator[Any]:
    """The symbols, numbers and helpers of an expression. A helper follows those of its base."""
    if isinstance(value, _Helper | _Power):
        yield from _leaves(value.base)
        if isinstance(value, _Helper):
            yield value
    elif value.is_Symbol or not value.free_symbols:
        yield value
    elif value.is_Add or value.is_Mul:
        for part in value.args:
            yield from _leaves(part)
    else:
        yield from _leaves(_as_power(value))


def check_expression(value: Any) -> None:
    """Refuse an expression that is not real, or not algebraic in its symbols."""
    for leaf in _leaves(value):
        if isinstance(leaf, _Helper):
            continue
        if not leaf.is_Symbol:
            to_number(leaf)
        elif leaf.is_real is False:
            raise InputError(f"{leaf} is assumed not to be real, but the unknowns are real")


def _assumed_signs(symbol: Any) -> frozenset[int]:
    facts = {-1: symbol.is_negative, 0: symbol.is_zero, 1: symbol.is_positive}
    return frozenset(sign for sign, fact in facts.items() if fact is not False)


class Translation:
    """A ``ring`` for the given expressions and polynomials.

    ``names`` are its variables for the unknowns, in their order. ``signs`` are those that each
    variable may have, and ``definitions`` are the equations of the helpers. ``reciprocals`` pairs
    each unknown of one sign with the helper for its inverse, if it has one.
    """

    def __init__(
        self,
        unknowns: Sequence[Any],
        expressions: Iterable[Any],
        conditions: Iterable[Any],
        polynomials: Iterable[Polynomial],
    ) -> None:
        self._variables = {symbol: f"u{k}" for k, symbol in enumerate(unknowns)}
        self.names = list(self._variables.values())
        self.signs = {name: _assumed_signs(symbol) for symbol, name in self._variables.items()}
        self._numbers: dict[Any, Any] = {}
        for value in dict.fromkeys(expressions):
            self._see(value)
        for relation in conditions:
            self._restrict(relation)
        monomials = [m for number in self._numbers.values() for m in terms_of(number)]
        monomials += [m for polynomial in polynomials for m in polynomial.parts]
        # Later helpers come first in the ring, so that each one leads its own equation.
        self.ring = Ring().extended(reversed(self._variables.values()), monomials)
        self._relations = self.ring.relations()
        self.definitions: list[fmpq_mpoly] = []
        self.reciprocals: list[tuple[str, str]] = []
        for helper, name in self._variables.items():
            if isinstance(helper, _Helper):
                self._define(helper, name)

    def _see(self, value: Any) -> None:
        for leaf in _leaves(value):
            if leaf in self._variables or leaf in self._numbers:
                continue
            if isinstance(leaf, _Helper):
                name = self._variables[leaf] = f"u{len(self._variables)}"
                self.signs[name] = frozenset({0, 1}) if leaf.index > 1 else ANY_SIGN
            else:
                self._numbers[leaf] = to_number(leaf)

    def _restrict(self, relation: Any) -> None:
        if not relation.is_Relational:
            raise InputError(f"the condition {quoted(shown(relation))} is no single relation")
        side = relation.lhs - relation.rhs
        if relation.rel_op == "!=":
            for factor in sympy.Mul.make_args(side):
                if factor.free_symbols:
                    self._see(_Helper(factor, -1))
            return
        variable = side if side.is_Symbol else _Helper(side, 1)
        self._see(variable)
        self.signs[self._variables[variable]] &= _SIGNS_OF[relation.rel_op]

    def _define(self, helper: _Helper, name: str) -> None:
        variable, base = self.ring.variable(name), self.polynomial(helper.base)
        if helper.index > 0:
            equation = variable**helper.index - base
        elif base.is_zero():
            raise InputError(
                f"the divisor {quoted(shown(helper.base))} is zero, whatever the unknowns are"
            )
        else:
            equation = variable * base - 1
            inverted = self._variables.get(helper.base)
            if inverted is not None and len(side := self.signs[inverted] - {0}) == 1:
                self.signs[name] = side
                self.reciprocals.append((inverted, name))
        self.definitions.append(equation)
        self._relations.append(equation)

    def polynomial(self, value: Any) -> fmpq_mpoly:
        """One of the given expressions, in the ring."""
        if value in self._variables:
            return self.ring.variable(self._variables[value])
        if value in self._numbers:
            return self.ring.number(self._numbers[value])
        if isinstance(value, _Power):
            return self._power(self.polynomial(value.base), value.exponent)
        if not (value.is_Add or value.is_Mul):
            return self.polynomial(_as_power(value))
        total, *others = map(self.polynomial, value.args)
        for other in others:
            total = total + other if value.is_Add else self.reduced(times(total, other))
        return total

    def _power(self, base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        if exponent == 1:
            return base
        half = self._power(base, exponent // 2)
        square = self.reduced(times(half, half))
        return self.reduced(times(square, base)) if exponent % 2 else square

    def reduced(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """A shorter polynomial with the same values, by the equations of helpers and constants."""
        for equation in reversed(self._relations):
            polynomial %= equation
        return polynomial

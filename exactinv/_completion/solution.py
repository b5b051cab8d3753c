"""One solution: the exact values of the unknowns, and the matrix that they make."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from flint import fmpq, fmpq_mpoly

from exactinv._algebra.finite import Point
from exactinv._algebra.metering import metered
from exactinv._algebra.ring import evaluated
from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._completion.system import System
from exactinv._data.rows import Rows
from exactinv._numbers.algebraic import ZERO, Number, as_rational, terms_of
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.terms import allowance, length
from exactinv._symbols.conditions import allows
from exactinv._text.printing import to_sympy

WIDENING = 20  # how much longer polynomials may be than in the equations of a band step
MAX_FIELD_DEGREE = 32  # up to which the entries are also written in one field
_RADICAL_DEGREE = 16  # up to which that form may be the shorter one
_FIELD_PRODUCTS = 1_000_000  # for writing all values of a solution in one field


class Zero:
    """A real zero of the system. It stands for a solution for each of its ``sign_choices``."""

    def __init__(self, system: System, point: Point) -> None:
        self.system, self.point = system, point
        self.sign_choices = system.sign_choices(point)
        self._numbers: dict[str, Number] = {}

    @cached_property
    def field_values(self) -> Mapping[str, Number] | None:
        """The coordinates as numbers of one field; None if that is too large to be of use."""
        if self.point.degree <= MAX_FIELD_DEGREE:
            with suppress(Undecided), allowance(_FIELD_PRODUCTS), metered(WIDENING):
                return self.point.values
        return None

    def number(self, polynomial: fmpq_mpoly) -> Number:
        """The value of a polynomial of the system's ring, in the shortest form found."""
        if (key := str(polynomial)) not in self._numbers:
            with metered(WIDENING):
                forms = [self.point.number(polynomial)]
            is_small = self.point.degree <= _RADICAL_DEGREE
            if not isinstance(forms[0], fmpq) and is_small and self.field_values is not None:
                forms.append(evaluated(polynomial, self.field_values))
            self._numbers[key] = min(forms, key=_cost)
        return self._numbers[key]

    def is_same(self, other: Zero) -> bool:
        """Whether the two are one point, proved either way."""
        variables = map(self.system.ring.variable, self.system.ring.unknowns)
        if self.point.degree != other.point.degree:
            return False
        return all(self.number(v) == other.number(v) for v in variables)

    def keep_assumed(self, name: str, symbol: Any) -> bool:
        """Drop the signs of an unknown at which it is not what its symbol assumes, such as whole.

        Returns whether any value is left.
        """
        if not is_arithmetic(symbol):
            return True
        value = self.number(self.system.ring.variable(name))
        if name not in self.sign_choices:
            return _is_assumed(value, symbol)
        choices = self.sign_choices[name]
        choices[:] = [side for side in choices if _is_assumed(sqrt(value) * side, symbol)]
        return bool(choices)


def is_arithmetic(symbol: Any) -> bool:
    """Whether the symbol assumes more than a sign, as ``integer=True`` does."""
    facts = (symbol.is_integer, symbol.is_rational, symbol.is_even, symbol.is_odd)
    is_restricted = any(fact is not None for fact in facts) or symbol.is_algebraic is False
    return is_restricted and not symbol.is_zero


def _is_assumed(value: Number, symbol: Any) -> bool:
    if (rational := as_rational(value)) is not None:
        return allows(symbol, to_sympy(rational))
    return not symbol.is_rational and symbol.is_algebraic is not False


def _cost(value: Number) -> tuple[bool, int]:
    """Square roots of integers are the best form of a number, however many it takes."""
    terms = terms_of(value)
    return any(monomial.powers for monomial in terms), length(terms)


class Solution:
    """A zero, with a sign for each variable that the system has squared.

    ``names`` are the variables of the unknowns, and ``matrix`` holds the entries as polynomials.
    """

    def __init__(
        self,
        zero: Zero,
        signs: Mapping[str, int],
        names: Sequence[str],
        matrix: Sequence[Sequence[fmpq_mpoly]],
    ) -> None:
        self._zero, self._signs, self._names, self._matrix = zero, signs, names, matrix

    @cached_property
    def values(self) -> list[Number]:
        """The values of the unknowns."""
        source = self._zero.system.source
        return [self._value(source.variable(name), self._zero.number) for name in self._names]

    def rows(self) -> Rows:
        """The entries, each in its own shortest form."""
        return self._rows(self._zero.number)

    def rows_in_one_field(self) -> Rows | None:
        """The same entries in a form that is fit for arithmetic; None if there is none."""
        if (values := self._zero.field_values) is None:
            return None
        return self._rows(lambda polynomial: evaluated(polynomial, values))

    def _rows(self, number: Callable[[fmpq_mpoly], Number]) -> Rows:
        rows: Rows = [{} for _ in self._matrix]
        for i, row in enumerate(self._matrix):
            for j, entry in enumerate(row[: i + 1]):
                if entry and (value := self._value(entry, number)):
                    rows[i][j] = rows[j][i] = value
        return rows

    def _value(self, polynomial: fmpq_mpoly, number: Callable[[fmpq_mpoly], Number]) -> Number:
        """``number`` gives the values of polynomials of the system's ring."""
        system = self._zero.system
        value: Number = ZERO
        for powers, part in system.parts(polynomial).items():
            term = number(part)
            for name, power in powers:
                if name in self._signs:
                    term *= sqrt(number(system.ring.variable(name))) * self._signs[name]
                else:
                    term *= system.source.constants[name] ** power
            value += term
        return value

"""A matrix of numbers, turned by Cayley's rotations, as SymPy expressions in their parameters.

For a pole p and w = u_1 t_1 + ... + u_k t_k, the matrix K = w p' - p w' is skew, and

    Q = (I + K) (I - K)^-1 = I + 2 (K + K^2) / (1 + |p|^2 |w|^2).

Q p is the stereographic chart of the sphere through p, which leaves out only -p. The roots among
the coefficients are variables of a ``Ring``, so there can be any number of them.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import sympy
from flint import fmpq_mpoly

from exactinv._algebra.ring import Ring, evaluated, variables_of
from exactinv._numbers.algebraic import dot, terms_of
from exactinv._numbers.terms import spend
from exactinv._parameters.continuum.turns import Table, Turn
from exactinv._symbols import work
from exactinv._text.printing import to_sympy

Formulas = dict[tuple[int, int], Any]  # SymPy entries above the diagonal, by row and column


class _Entry(NamedTuple):
    """``top`` over the product of the denominators of the turns with the numbers ``below``."""

    top: fmpq_mpoly
    below: frozenset[int] = frozenset()


class TurnedMatrix:
    """The matrix after each of the turns that keeps its band.

    ``names`` has, for each turn, a name for the parameter of each of its tangents.
    """

    def __init__(
        self, matrix: Table, turns: Sequence[Turn], names: Sequence[Sequence[str]], bandwidth: int
    ) -> None:
        self._matrix, self._bandwidth = matrix, bandwidth
        numbers = [x for turn in turns for vector in (turn.pole, *turn.tangents) for x in vector]
        numbers += [x for turn in turns for i in turn.rows for x in matrix[i][turn.rows.stop :]]
        unknowns = [name for own in names for name in own]
        self._ring = Ring().extended(unknowns, (m for x in numbers for m in terms_of(x)))
        self._relations = self._ring.relations()[::-1]
        self._zero = self._ring.context.constant(0)
        self._denominators: list[fmpq_mpoly] = []
        self._entries: dict[tuple[int, int], _Entry] = {}
        for turn, own in reversed(list(zip(turns, names))):
            self._apply(turn, list(map(self._ring.variable, own)))

    def formulas(self) -> Formulas:
        """The entries that a turn has changed."""
        denominators = list(map(self._sum, self._denominators))
        return {
            place: sympy.Mul(*self._factors(top), *(1 / denominators[k] for k in below))
            for place, (top, below) in self._entries.items()
        }

    def _dot(self, left: Iterable[fmpq_mpoly], right: Iterable[fmpq_mpoly]) -> fmpq_mpoly:
        total = sum(map(work.times, left, right), self._zero)
        for relation in self._relations:
            total = work.divided(total, relation)[1]
        return total

    def _apply(self, turn: Turn, parameters: Sequence[fmpq_mpoly]) -> None:
        number = self._ring.number
        pole, pole_square = list(map(number, turn.pole)), number(dot(turn.pole, turn.pole))
        w = [self._dot(parameters, map(number, row)) for row in zip(*turn.tangents)]
        w_square = self._dot(w, w)
        self._denominators.append(1 + self._dot([pole_square], [w_square]))
        changed = {}
        for j in range(turn.rows.stop, min(len(self._matrix), turn.rows.stop + self._bandwidth)):
            tops, below = self._over_one_denominator([self._entry(i, j) for i in turn.rows])
            along, across = self._dot(pole, tops), self._dot(w, tops)
            # (K + K^2) v, in its parts along w and p.
            parts = [
                along - self._dot([pole_square], [across]),
                -across - self._dot([w_square], [along]),
            ]
            for i, top, *axes in zip(turn.rows, tops, w, pole):
                if (change := self._dot(parts, axes)).is_zero():
                    continue
                if i < j - self._bandwidth:
                    return
                top = self._dot([top], self._denominators[-1:]) + 2 * change
                changed[i, j] = self._cancelled(top, below | {len(self._denominators) - 1})
        self._entries |= changed

    def _entry(self, i: int, j: int) -> _Entry:
        return self._entries.get((i, j)) or _Entry(self._ring.number(self._matrix[i][j]))

    def _over_one_denominator(
        self, entries: Sequence[_Entry]
    ) -> tuple[list[fmpq_mpoly], frozenset[int]]:
        common = frozenset(k for entry in entries for k in entry.below)
        tops = [
            reduce(work.times, (self._denominators[k] for k in common - below), top)
            for top, below in entries
        ]
        return tops, common

    def _cancelled(self, top: fmpq_mpoly, below: frozenset[int]) -> _Entry:
        for k in sorted(below):
            quotient, rest = work.divided(top, self._denominators[k])
            if rest.is_zero():
                top, below = quotient, below - {k}
        return _Entry(top, below)

    def _factors(self, top: fmpq_mpoly) -> list[Any]:
        """SymPy factors. Like ones in the same parameters stay together, as in 1 - u^2."""
        if top.is_zero():
            return [sympy.S.Zero]
        groups: dict[tuple[int, bool, frozenset[str]], fmpq_mpoly] = {}
        for factor, count in work.irreducible_factors(top):
            parameters = frozenset(variables_of(factor)).intersection(self._ring.unknowns)
            if parameters:
                key = count, len(factor) > 1, parameters
                piece = factor if factor.coefficient(len(factor) - 1) > 0 else -factor
                groups[key] = piece * groups.get(key, 1)
                top /= piece**count
        return [self._sum(top), *(self._sum(f) ** count for (count, *_), f in groups.items())]

    def _sum(self, polynomial: fmpq_mpoly) -> Any:
        ring, count = self._ring, len(self._ring.unknowns)
        spend(60 * len(polynomial))
        coefficients: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        for (_, *powers), c in polynomial.terms():
            constants = (*[0] * (count + 1), *powers[count:])
            coefficients.setdefault(tuple(map(int, powers[:count])), {})[constants] = c
        symbols = [sympy.Symbol(name, real=True) for name in ring.unknowns]
        terms = []
        for exponents, parts in coefficients.items():
            number = evaluated(ring.context.from_dict(parts), ring.constants)
            terms.append(sympy.Mul(to_sympy(number), *map(pow, symbols, exponents)))
        return sympy.Add(*terms)

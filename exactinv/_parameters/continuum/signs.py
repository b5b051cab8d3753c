"""Where a formula with the right spectra also has the data's signs.

Each sign is that of a function of the parameters, and changes if one of two rows is negated. So
rows are negated until one point has all the signs, and the conditions keep each as it is there.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import sympy

from exactinv._base.errors import InputError, Undecided
from exactinv._data.problem import Problem
from exactinv._numbers.algebraic import Number, sign
from exactinv._numbers.linear import sum_of_products
from exactinv._numbers.roots import rationalised, real_roots
from exactinv._parameters.matrix import ParametricMatrix
from exactinv._parameters.step import parametric_steps
from exactinv._steps.equivalence import Forest
from exactinv._steps.interlacing import characters, interlace, known_levels
from exactinv._symbols import conditions, work
from exactinv._symbols.expressions import read_opaquely
from exactinv._symbols.factoring import expanded, radicands
from exactinv._symbols.functions import RationalFunction
from exactinv._text.convert import to_number
from exactinv._text.printing import to_sympy

_FACTORING_SHARE = 0.02  # of the budget, to write one condition in factors


class _Demand(NamedTuple):
    """The SymPy expression ``value`` must be positive. Negating either of the rows negates it."""

    rows: tuple[int, int]
    value: Any


class SignDemands:
    """What the signs, column signs and directions of a problem ask of a formula.

    Raises Undecided where that cannot be written down.
    """

    def __init__(self, problem: Problem, entries: Any) -> None:
        self._problem, self._last_directed = problem, _last_directed(problem)
        try:
            self._matrix = ParametricMatrix(entries)
            self._demands = list(self._all_demands())
        except InputError as error:
            raise Undecided(f"the signs cannot be followed along it: {error}") from None

    def negated_rows(self, point: Mapping[Any, Any]) -> set[int] | None:
        """The rows to negate for all signs to hold at the point; None if no choice does it."""
        order = self._problem.order
        forest = Forest()  # k stands for "row k is kept", and order + k for "it is negated"
        ties = [((0, row), 1) for row in range(1, self._last_directed + 1)]
        sides = ((rows, sign(to_number(value.xreplace(point)))) for rows, value in self._demands)
        for (i, j), side in (*ties, *sides):
            forest.join(i, j if side > 0 else order + j)
            forest.join(order + i, order + j if side > 0 else j)
            if side == 0 or forest.root(i) == forest.root(order + i):
                return None
        return {row for row in range(order) if forest.root(row) > forest.root(order + row)}

    def condition(self, negated: set[int]) -> Any:
        """A condition under which all signs hold, once these rows are negated."""
        values = dict.fromkeys(
            value if (i in negated) == (j in negated) else -value
            for (i, j), value in self._demands
            if value.free_symbols
        )
        # No root may vanish, since the demands leave the roots out.
        under = radicands([x for row in self._matrix.rows for x in row.values()])
        return conditions.joined(conditions.positive(under), *map(_positive, values))

    def _all_demands(self) -> Iterator[_Demand]:
        problem, rows = self._problem, self._matrix.rows
        width, field = problem.bandwidth, self._matrix.field
        steps: Any = parametric_steps(self._matrix.columns(width), problem.reach, width, field)
        varying = (j for j, row in enumerate(self._matrix.written) if _vary(row[:j]))
        first = next(varying, problem.order)
        if self._last_directed >= first:
            raise Undecided(
                f"the direction of step {self._last_directed} cannot be followed while step "
                f"{first} moves; give a direction for both, or for neither"
            )
        for n, (step, partial) in enumerate(steps):
            asked = problem.step_data(n)
            if asked.signs:
                yield from self._of_signs(n, step, partial.column.above, asked.signs)
            elif asked.column_sign and (top := min(rows[n], default=n)) < n:
                value = expanded(rows[n][top]) / expanded(rows[n][top].denominator)
                yield _Demand((top, n), asked.column_sign * value)

    def _of_signs(self, n: int, step: Any, column: Sequence[Any], signs: str) -> Iterator[_Demand]:
        """Entry k of adj(yI - A) a is p'(y) v_k (a . v), and v is oriented by its last entry."""
        problem, p = self._problem, step.block.polynomial
        if n <= problem.reach:
            roots = problem.spectra[n - 1].roots
        elif all(c.is_constant for c in p.coefficients()):
            roots = real_roots(p.in_variable(0))
        else:
            raise Undecided(f"step {n} has signs, but the eigenvalues of its known corner move")
        levels = interlace(roots, problem.spectra[n].roots)
        pending, above = [], step.size
        for (y, count), level, side in zip(roots, known_levels(levels), characters(signs, levels)):
            above -= count
            if level.is_signed:
                pending.append((y, (-1) ** above * int(f"{side}1")))
        # As a . v is not zero, v ends within the band.
        for height, row in enumerate(reversed(step.block.corner), 1):
            entry = sum_of_products(row, column)
            values = [(y, side, _at(entry, y)) for y, side in pending]
            yield from (_Demand((n - height, n), side * x) for _, side, x in values if x != 0)
            pending = [(y, side) for y, side, x in values if x == 0]
            if not pending:
                break


def _last_directed(problem: Problem) -> int:
    """The last step whose direction may have a sphere to choose from, or 0."""
    for n in range(problem.last_directed, 0, -1):
        if not problem.directions[n - 1]:
            continue
        if n > problem.reach:
            return n
        inner, outer = problem.spectra[n - 1 : n + 1]
        if any(level.is_sphere for level in interlace(inner.roots, outer.roots)):
            return n
    return 0


def _vary(entries: Iterable[Any]) -> bool:
    return any(entry.free_symbols for entry in entries)


def _at(value: RationalFunction, y: Number) -> Any:
    """A SymPy expression with the sign that the polynomial has at x = y, but for its roots."""
    field = value.field
    parts: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
    for (power, *exponents, theta), c in value.top.terms():
        rest = (power, *[0] * len(exponents), theta)
        parts.setdefault(tuple(map(int, exponents)), {})[rest] = c
    polynomials = {m: field.fraction(field.context.from_dict(part)) for m, part in parts.items()}
    values = {m: f.in_variable(0)(y) for m, f in polynomials.items()}
    numbers = {m: number for m, number in values.items() if number}
    if not numbers:
        return sympy.S.Zero
    # Divided by its first coefficient, it is often free of y.
    first = numbers.pop(leading := max(numbers))
    scale = 1 / first if numbers else first
    ratios = {leading: 1} | {m: to_sympy(rationalised(x * scale)) for m, x in numbers.items()}
    terms = (sympy.Mul(ratio, *map(pow, field.symbols, m)) for m, ratio in ratios.items())
    return sign(first) * sympy.Add(*terms) / expanded(value.denominator)


def _positive(value: Any) -> Any:
    with work.attempt(_FACTORING_SHARE):
        return conditions.positive(read_opaquely([value])[0])
    return sympy.Gt(value, 0, evaluate=False)

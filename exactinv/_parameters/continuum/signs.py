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
        self._problem = problem
        try:
            self._matrix = ParametricMatrix(entries)
            self._demands = list(self._all_demands())
        except InputError as error:
            raise Undecided(f"the signs cannot be followed along it, as {error}") from None

    def negated_rows(self, point: Mapping[Any, Any]) -> set[int] | None:
        """The rows to negate for all signs to hold at the point; None if no choice does it."""
        order = self._problem.order
        forest = Forest()  # k stands for "row k is kept", and order + k for "it is negated"
        ties = [((0, row), 1) for row in range(1, self._problem.last_directed + 1)]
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
        steps: Any = self._matrix.steps(problem.window, problem.bandwidth)
        varying = (j for j, row in enumerate(self._matrix.written) if _vary(row[:j]))
        first = next(varying, problem.order)
        if problem.last_directed >= first:
            raise Undecided(
                f"step {problem.last_directed} has a direction, but its block or column moves"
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
        entries = enumerate(_adjugate_times(step.block, column), 1)
        while pending:
            height, entry = next(entries)
            values = [(y, side, _at(entry, y)) for y, side in pending]
            yield from (_Demand((n - height, n), side * x) for _, side, x in values if x != 0)
            pending = [(y, side) for y, side, x in values if x == 0]


def _vary(entries: Iterable[Any]) -> bool:
    return any(entry.free_symbols for entry in entries)


def _adjugate_times(block: Any, column: Sequence[RationalFunction]) -> Iterator[RationalFunction]:
    """The entries of u = adj(xI - A) a, from the last one upwards."""
    yield from (sum_of_products(row, column) for row in reversed(block.corner))
    field, order = block.field, block.order
    padded = [*[field.zero] * (order - len(column)), *column]
    near = [
        range(max(0, i - block.bandwidth), min(order, i + block.bandwidth + 1))
        for i in range(order)
    ]
    term, total = padded, padded
    for c in reversed(block.polynomial.coefficients()[1:-1]):  # Horner's rule, in A and in x
        term = [
            sum((block.entry(i, j) * term[j] for j in near[i]), c * padded[i]) for i in range(order)
        ]
        total = [field.x * old + new for old, new in zip(total, term)]
    yield from reversed(total[: order - len(block.corner)])


def _at(value: RationalFunction, y: Number) -> Any:
    """A SymPy expression with the sign that the polynomial has at x = y, but for its roots."""
    field = value.field
    parts: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
    for (power, *exponents, theta), c in value.top.terms():
        rest = (power, *[0] * len(exponents), theta)
        parts.setdefault(tuple(map(int, exponents)), {})[rest] = c
    polynomials = {m: field.fraction(field.context.from_dict(part)) for m, part in parts.items()}
    numbers = {m: c for m, f in polynomials.items() if (c := f.in_variable(0)(y))}
    if not numbers:
        return sympy.S.Zero
    first = numbers[max(numbers)]
    scale = sign(first) / first if len(numbers) > 1 else None
    terms = (
        sympy.Mul(*map(pow, field.symbols, m))
        * (sign(c) if scale is None else to_sympy(rationalised(c * scale)))
        for m, c in numbers.items()
    )
    return sympy.Add(*terms) / expanded(value.denominator)


def _positive(value: Any) -> Any:
    with work.attempt(_FACTORING_SHARE):
        return conditions.positive(read_opaquely([value])[0])
    return sympy.Gt(value, 0, evaluate=False)

"""Formulas from the equations of a band's continuum, where no rotation gives it. It only proposes.

A lexicographic basis is solved from its last unknown upwards. An unknown without an equation is a
parameter, and each other one is a root of an equation of degree 1 or 2. First the parameters are
changed so that every square root is rational. Failing that, as on an elliptic curve, roots stay.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from itertools import islice
from typing import Any

import sympy
from flint import fmpq_mpoly

from exactinv._algebra.metering import TooWide
from exactinv._algebra.ring import coefficients, evaluated, variables_of
from exactinv._base.errors import InputError
from exactinv._continua.equations import ColumnEquations
from exactinv._data.problem import Problem
from exactinv._numbers.algebraic import Number
from exactinv._numbers.radicals import sqrt
from exactinv._parameters.continuum.cayley import Formulas
from exactinv._parameters.continuum.conics import NeedsRoot, changed, root_in_field, squaring
from exactinv._parameters.continuum.turns import Table
from exactinv._steps.branches import Continuum
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step
from exactinv._symbols import conditions, work
from exactinv._symbols.constants import NumberField
from exactinv._symbols.factoring import expanded, factors, radicands, square_root
from exactinv._symbols.functions import Field, RationalFunction, UnlikeRoots
from exactinv._symbols.room import is_impossible
from exactinv._text.printing import to_sympy
from exactinv._text.sympy_radical import sympy_radical

_SHARE = 0.08  # of the budget, for one order of the unknowns
_BRANCHES = 2  # choices of roots, for one order
_NEW_ROOTS = 4  # square roots of numbers that may join the field
Functions = dict[str, RationalFunction]


def solved(
    problem: Problem, sample: Table, continuum: Continuum, symbols: Sequence[Any], rational: bool
) -> Iterator[tuple[Formulas, Any]]:
    """Entries for the columns of a kept continuum, and where they are real and finite."""
    families = list(_through(_start(problem, sample, continuum.first), sample, continuum.last + 1))
    for keeps_roots in (False,) if rational else (False, True):
        for family in families:
            places, point = _places(family), _point(family, sample)
            for order in _orders(family):
                found: list[Functions] = []
                with work.attempt(_SHARE), suppress(TooWide, InputError):
                    found = _Tower(family, order, point, keeps_roots).solutions(symbols, rational)
                for values in found:
                    condition = conditions.real_and_finite([values[name] for name in places])
                    if not is_impossible(condition, on_open_sets=True):
                        yield {places[name]: _written(values[name]) for name in places}, condition


def _start(problem: Problem, sample: Table, first: int) -> ColumnEquations:
    partial = PartialMatrix(problem.reach, problem.bandwidth)
    for j in range(first):
        above = [sample[i][j] for i in range(max(0, j - problem.bandwidth), j)]
        partial = partial.child(above, sample[j][j], problem.spectra[j])
    return ColumnEquations.before(problem, Step(partial, problem.step_data(first)))


def _places(family: ColumnEquations) -> dict[str, tuple[int, int]]:
    """The row and the column of each unknown."""
    columns = enumerate(family.columns, family.first)
    return {name: (i, j) for j, names in columns for i, name in enumerate(names, j - len(names))}


def _point(family: ColumnEquations, sample: Table) -> dict[str, Number]:
    """The sample's value for each variable of the family."""
    return {name: sample[i][j] for name, (i, j) in _places(family).items()} | family.ring.constants


def _through(family: ColumnEquations, sample: Table, order: int) -> Iterator[ColumnEquations]:
    """The extensions of the family to this order that hold the sample."""
    if family.order == order:
        yield family
        return
    for child in family.extended():
        point = _point(child, sample)
        if not any(evaluated(f, point) for f in child.ideal.basis):
            yield from _through(child, sample, order)


def _orders(family: ColumnEquations) -> list[tuple[str, ...]]:
    """Orders in which to solve for the unknowns: by columns, then by rows, from either end."""
    ways = [family.columns, [names[::-1] for names in family.columns]]
    orders = [tuple(name for names in way for name in names) for way in ways]
    return list(dict.fromkeys([*orders, *(order[::-1] for order in orders)]))


class _Tower:
    """The equations of a family, each filed under the last of its unknowns in this order."""

    def __init__(
        self,
        family: ColumnEquations,
        order: Sequence[str],
        point: Mapping[str, Number],
        keeps_roots: bool,
    ) -> None:
        self._order, self._keeps_roots = order, keeps_roots
        self._constants = family.ring.constants
        basis = family.ideal.lexicographic([*reversed(order), *self._constants, "x"]).basis
        self._equations = {name: [f for f in basis if variables_of(f)[0] == name] for name in order}
        # The sample's later columns fit only if the next step sees what it saw.
        seen = family.varying() if family.order < family.problem.order else []
        self._seen = [(f, evaluated(f, point)) for f in seen]

    def solutions(self, symbols: Sequence[Any], rational: bool) -> list[Functions]:
        """A few ways to write all the unknowns in just these parameters."""
        numbers = [*self._constants.values(), *(value for _, value in self._seen)]
        for _ in range(1 if rational else 1 + _NEW_ROOTS):
            field = Field(symbols, NumberField(numbers))
            known = {name: field.of(value) for name, value in self._constants.items()}
            try:
                return list(islice(self._extended(field, known, 0), _BRANCHES))
            except NeedsRoot as need:
                numbers.append(sqrt(need.square))
        return []

    def _extended(self, field: Field, known: Functions, used: int) -> Iterator[Functions]:
        """The solutions that go on from these values, which have ``used`` some parameters."""
        name = next((name for name in self._order if name not in known), None)
        if name is None:
            if used == len(field.symbols) and self._sees_the_same(field, known):
                yield known
            return
        if not (equations := self._in_one_unknown(field, known, name)):
            if used < len(field.symbols):
                yield from self._extended(field, known | {name: field.parameters[used]}, used + 1)
            return
        for equation in _low_factors(min(equations, key=len)):
            for values in self._roots(equation, known, name):
                if not any(_values(field, self._equations[name], values)):
                    yield from self._extended(field, values, used)

    def _in_one_unknown(
        self, field: Field, known: Functions, name: str
    ) -> list[list[RationalFunction]]:
        """The coefficients of each equation for this unknown that does not vanish identically."""
        found = []
        for equation in self._equations[name]:
            with suppress(UnlikeRoots):
                parts = [_value(field, c, known) for c in coefficients(equation, name)]
                while parts and not parts[-1]:
                    parts.pop()
                if parts:
                    found.append(parts)
        return found

    def _sees_the_same(self, field: Field, known: Functions) -> bool:
        with suppress(UnlikeRoots):
            return not any(_value(field, f, known) - value for f, value in self._seen)
        return False

    def _roots(
        self, equation: Sequence[RationalFunction], known: Functions, name: str
    ) -> list[Functions]:
        """The known values, perhaps in other parameters, with each root of the equation."""
        if len(equation) == 2:
            return [known | {name: -equation[0] / equation[1]}]
        with suppress(UnlikeRoots):
            centre = -equation[1] / (2 * equation[2])
            square = centre * centre - equation[0] / equation[2]
            if square.roots:
                return []
            if self._keeps_roots:
                root = square_root(square)
                if not radicands([root]):
                    root = root_in_field(square)
            elif (changes := squaring(square)) is not None:
                known = {other: changed(value, changes) for other, value in known.items()}
                centre, root = changed(centre, changes), root_in_field(changed(square, changes))
            else:
                return []
            return [known | {name: centre + root * side} for side in ((1, -1) if root else (1,))]
        return []


def _value(field: Field, polynomial: fmpq_mpoly, known: Functions) -> RationalFunction:
    names, total = polynomial.context().names(), field.zero
    for exponents, c in polynomial.terms():
        powers = (known[name] ** int(k) for name, k in zip(names, exponents) if k)
        total += reduce(RationalFunction.__mul__, powers, field.of(c))
    return total


def _values(
    field: Field, polynomials: Sequence[fmpq_mpoly], known: Functions
) -> Iterator[RationalFunction]:
    """The values that are no sums of unlike roots. The others are left to the checker."""
    for polynomial in polynomials:
        with suppress(UnlikeRoots):
            yield _value(field, polynomial, known)


def _low_factors(equation: list[RationalFunction]) -> list[list[RationalFunction]]:
    """The coefficients of its factors of degree 1 and 2."""
    if len(equation) <= 3:
        return [equation] if len(equation) > 1 else []
    if any(c.roots for c in equation):
        return []
    field = equation[0].field
    polynomial = sum((c * field.x**k for k, c in enumerate(equation)), field.zero)
    pieces = (piece for piece, _ in factors(polynomial.numerator).powers)
    return [piece.coefficients() for piece in pieces if 1 <= piece.degree <= 2]


def _written(value: RationalFunction) -> Any:
    """The SymPy product. Linear factors in the same parameters stay together, as in 1 - u^2."""
    if not value:
        return sympy.S.Zero
    constant, powers = factors(value)
    groups: dict[object, tuple[RationalFunction, int]] = {}
    for piece, count in powers:
        variables = tuple(k > 0 for k in piece.top.degrees()[:-1])
        key = (count, len(piece.top) > 1, variables) if piece.total_degree == 1 else len(groups)
        groups[key] = (piece * groups[key][0] if key in groups else piece), count
    pieces = []
    for piece, count in groups.values():
        if piece.top.coefficient(len(piece.top) - 1) < 0:
            piece, constant = -piece, constant * (-1) ** (count % 2)
        pieces.append(expanded(piece) ** count)
    roots = (sympy_radical(_written(value.field.radicands[k])) for k in sorted(value.roots))
    return sympy.Mul(to_sympy(constant), *pieces, *roots)

"""Both conditions for a block with symbols, as polynomial equations in its parameters.

Whatever is not a fraction (a symbol, sqrt(2), cos(t)) becomes a variable of a polynomial ring.
Each step is a polynomial identity, so the result holds for any values of these variables.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactinv._errors import InputError, located
from exactinv._numbers.convert import is_from, is_sequence, is_symbolic, to_number, to_polynomial
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.printing import to_sympy
from exactinv._numbers.roots import factors, real_roots
from exactinv._numbers.rows import check_shape
from exactinv.formulas import commutator


class Family:
    """A symmetric block over a polynomial ring, with its denominators cleared."""

    def __init__(self, block: Any) -> None:
        entries = _entries(block)
        order = len(entries)
        if order < 2:
            raise InputError("the condition is about the last two rows, but the block has only one")
        fractions = [sympy.fraction(sympy.together(x)) for row in entries for x in row]
        ring, parts = sympy.sring([x for pair in fractions for x in pair], domain=sympy.QQ)
        self.variables = ring.symbols
        # The first variable is x, of the characteristic polynomial.
        self.context = fmpq_mpoly_ctx.get(("z", len(self.variables) + 1))
        polynomials = [
            self.context.from_dict(
                {(0, *m): fmpq(int(c.numerator), int(c.denominator)) for m, c in p.items()}
            )
            for p in parts
        ]
        tops, bottoms = polynomials[::2], polynomials[1::2]
        self.denominator = reduce(lambda a, b: a * b / a.gcd(b), bottoms)
        # Scaling the block changes neither condition.
        scaled = [top * (self.denominator / bottom) for top, bottom in zip(tops, bottoms)]
        self.rows = [scaled[i * order : (i + 1) * order] for i in range(order)]
        for i, j in combinations(range(order), 2):
            if self._expression(self.rows[i][j] - self.rows[j][i]) != 0:
                raise InputError(
                    f"the matrix is not symmetric: entry ({i + 1}, {j + 1}) is {entries[i][j]} "
                    f"but entry ({j + 1}, {i + 1}) is {entries[j][i]}"
                )

    def alpha_condition(self) -> Any:
        """The coefficients of the corner of adj(xI - A) commute with each other."""
        corner = self._adjugate_corner()
        forms = [self._coefficient(corner, k) for k in range(len(self.rows) - 1)]
        return self._vanishing(commutator(*pair) for pair in combinations(forms, 2))

    def conics_commute(self) -> Any:
        own = [row[-2:] for row in self.rows[-2:]]
        return self._vanishing([commutator(own, self._coefficient(self._adjugate_corner(), 0))])

    def _adjugate_corner(self) -> list[list[fmpq_mpoly]]:
        """By Bareiss's elimination of xI - A, whose pivots are monic in x and so never zero."""
        x, previous = self.context.gen(0), self.context.constant(1)
        rows = [[x * int(i == j) - a for j, a in enumerate(r)] for i, r in enumerate(self.rows)]
        while len(rows) > 2:
            (pivot, *top), *others = rows
            rows = [
                [(a * pivot - row[0] * b) / previous for a, b in zip(row[1:], top)]
                for row in others
            ]
            previous = pivot
        return [[rows[1][1], -rows[0][1]], [-rows[1][0], rows[0][0]]]

    def _coefficient(self, corner: list[list[fmpq_mpoly]], k: int) -> list[list[fmpq_mpoly]]:
        return [
            [
                self.context.from_dict({(0, *m[1:]): c for m, c in entry.terms() if m[0] == k})
                for entry in row
            ]
            for row in corner
        ]

    def _expression(self, polynomial: fmpq_mpoly) -> Any:
        terms = (
            sympy.Mul(to_sympy(c), *(v ** int(e) for v, e in zip(self.variables, monomial[1:])))
            for monomial, c in polynomial.terms()
        )
        total = sympy.Add(*terms)
        return total if all(v.is_Symbol for v in self.variables) else sympy.expand(total)

    def _vanishing(self, polynomials: Iterable[fmpq_mpoly]) -> Any:
        """The condition that the block is defined, and all of these are zero."""
        equations = [p for p in polynomials if not p.is_zero()]
        is_defined = sympy.Ne(self._product(_radical(self.denominator)), 0)
        if not equations:
            return is_defined
        parameters = [v for v in self.variables if not (v.is_number and v.is_algebraic)]
        if len(parameters) == 1 and parameters[0].is_Symbol:
            condition = self._in_one_parameter(equations, parameters[0])
            return is_defined if condition is None else condition
        common = reduce(fmpq_mpoly.gcd, equations)
        others = _without_multiples([_radical(p / common) for p in equations])
        cases = [sympy.And(*(sympy.Eq(self._product(pieces), 0) for pieces in others))]
        return sympy.And(sympy.Or(sympy.Eq(self._product(_radical(common)), 0), *cases), is_defined)

    def _product(self, pieces: Sequence[fmpq_mpoly]) -> Any:
        return sympy.Mul(*map(self._expression, pieces))

    def _in_one_parameter(self, equations: Sequence[fmpq_mpoly], t: Any) -> Any:
        """One equation, with only the factors that have real roots; None if it is 0 = 0."""
        poles, *polynomials = (
            to_polynomial(sympy.Poly(self._expression(p), t).all_coeffs())
            for p in (self.denominator, *equations)
        )
        if not (polynomials := [p for p in polynomials if p]):
            return None
        pieces = [f // f.gcd(poles) for f, _ in factors(reduce(Polynomial.gcd, polynomials))]
        written = (
            sympy.Poly([to_sympy(c) for c in reversed(piece.coefficients())], t).as_expr()
            for piece in pieces
            if real_roots(piece)
        )
        return sympy.Eq(sympy.Mul(*(piece.as_numer_denom()[0] for piece in written)), 0)


def _radical(polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
    """The irreducible factors, once each."""
    return [factor for factor, _ in polynomial.factor()[1]]


def _without_multiples(products: list[list[fmpq_mpoly]]) -> list[list[fmpq_mpoly]]:
    kept: list[list[fmpq_mpoly]] = []
    for pieces in sorted(products, key=len):
        if not any(all(piece in pieces for piece in other) for other in kept):
            kept.append(pieces)
    return kept


def _entries(block: Any) -> list[list[Any]]:
    """As SymPy expressions, in which every number is exact and real."""
    block = block.to_sympy() if hasattr(block, "to_sympy") else block
    rows = block.tolist() if hasattr(block, "tolist") else block
    if not is_sequence(rows) or not all(map(is_sequence, rows)):
        raise InputError("the block must be a matrix, or a list of rows")
    for row in rows:
        check_shape(len(rows), len(row))
    return [[_entry(x, i, j) for j, x in enumerate(row, 1)] for i, row in enumerate(rows, 1)]


def _entry(value: Any, i: int, j: int) -> Any:
    with located(f"row {i}, column {j}"):
        if not is_symbolic(value):
            return to_sympy(to_number(value))
        if not isinstance(value, sympy.Expr) or value.has(sympy.I, sympy.nan, sympy.zoo, sympy.oo):
            raise InputError(f"{value} is not a real expression")
        return value.xreplace({x: to_sympy(to_number(x)) for x in value.atoms(sympy.Float)})


def parameter_values(condition: Any) -> Any:
    """The real values at which a polynomial condition in one symbol holds, as a SymPy set.

    >>> from sympy.abc import t
    >>> parameter_values(sympy.Eq((t**2 - 2) * (t**3 - t - 1), 0))
    {-sqrt(2), sqrt(2), CRootOf(x**3 - x - 1, 0)}
    """
    if isinstance(condition, bool) or condition in (sympy.true, sympy.false):
        return sympy.Reals if condition else sympy.EmptySet
    if not is_from(condition, "sympy", "Basic") or len(condition.free_symbols) != 1:
        raise InputError("expected a condition in one symbol; give the others values with subs")
    (t,) = condition.free_symbols
    equations = condition.atoms(sympy.Eq, sympy.Ne)
    roots = {equation: _solutions(equation.lhs - equation.rhs, t) for equation in equations}

    def holds_at(value: Any) -> bool:
        """None stands for a value that solves no equation."""
        truths = {
            equation: (found is None or (value is not None and value in found))
            == isinstance(equation, sympy.Eq)
            for equation, found in roots.items()
        }
        if (truth := condition.xreplace(truths)) not in (True, False):
            raise InputError("the condition must be made of polynomial equations")
        return bool(truth)

    usual = holds_at(None)
    candidates = (value for found in roots.values() for value in found or ())
    exceptions = [to_sympy(value) for value in candidates if holds_at(value) != usual]
    if usual:
        return sympy.Reals - sympy.FiniteSet(*exceptions)
    allowed = (x for x in exceptions if sympy.check_assumptions(x, against=t) is not False)
    return sympy.FiniteSet(*allowed)


def _solutions(expression: Any, t: Any) -> list[Any] | None:
    """None for the zero polynomial."""
    if not expression.is_polynomial(t):
        raise InputError(
            f"the condition is not polynomial in {t}: name the part that is not by a new symbol"
        )
    polynomial = to_polynomial(sympy.Poly(expression, t).all_coeffs())
    return [value for value, _ in real_roots(polynomial)] if polynomial else None

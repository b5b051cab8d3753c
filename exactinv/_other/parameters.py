"""Weights and moments with parameters: the continued fraction over their rational functions."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx

from exactinv import _limits, _progress
from exactinv._errors import InputError, NoSolution
from exactinv._matrix.exact import ExactMatrix
from exactinv._matrix.symbolic import SymbolicMatrix
from exactinv._numbers.convert import is_symbolic, to_number
from exactinv._numbers.printing import to_sympy
from exactinv._other.moments import beyond_points, no_mass, too_small, warn_of_unused
from exactinv._other.weights import check_support, negative_weight

Element = Any  # a polynomial in the parameters: FLINT's if it is rational, and else SymPy's


def to_expression(value: Any) -> Any:
    """A number, or a rational function of symbols, as an exact SymPy expression."""
    if not is_symbolic(value):
        return to_sympy(to_number(value))
    if value.is_Symbol and value.is_real is not False:
        return value
    if value.is_Pow and value.exp.is_Integer:
        _limits.check("the degree", abs(int(value.exp)), _limits.MAX_DEGREE)
    elif not (value.is_Add or value.is_Mul):
        raise InputError(f"{value} is not a rational function of real parameters")
    return value.func(*map(to_expression, value.args))


def _numbers_in(value: Any) -> list[Any]:
    return [x for part in value.args for x in _numbers_in(part)] if value.free_symbols else [value]


class _Ring:
    """The polynomials in the symbols of some expressions, and the conditions met on the way."""

    def __init__(self, values: Sequence[Any]) -> None:
        symbols = sorted(sympy.Tuple(*values).free_symbols, key=sympy.default_sort_key)
        numbers = list({number for value in values for number in _numbers_in(value)})
        field, constants = sympy.construct_domain(numbers, field=True, extension=True)
        self._ring = sympy.ring(symbols, field)[0]
        self._flint = fmpq_mpoly_ctx.get(("p", len(symbols))) if field.is_QQ else None
        if self._flint is None:
            leaves = [*self._ring.gens, *map(self._ring.ground_new, constants)]
        else:
            leaves = [*self._flint.gens(), *(self._flint.constant(fmpq(x.p, x.q)) for x in numbers)]
        self.one = leaves[0] ** 0
        self.conditions: list[Any] = []
        self._known = {x: (leaf, self.one) for x, leaf in zip([*symbols, *numbers], leaves)}
        self.fractions = [self._fraction(value) for value in values]

    def _fraction(self, value: Any) -> tuple[Element, Element]:
        """The numerator and denominator. Whatever is divided by, as written, must not be zero."""
        if value not in self._known:
            if not value.is_Pow:
                parts = [self._fraction(part) for part in value.args]
            elif value.exp > 0:
                parts = [self._fraction(value.base)] * int(value.exp)
            else:
                parts = [self._fraction(value.base)[::-1]] * int(-value.exp)
                if not parts[0][1]:
                    raise InputError(f"{value} divides by zero for all values of the parameters")
                self.require_positive(parts[0][1] ** 2, self.one)
            p, q = parts[0]
            for r, s in parts[1:]:
                p, q = _primitive([p * s + r * q if value.is_Add else p * r, q * s])
            self._known[value] = p, q
        return self._known[value]

    def _factors(self, element: Element) -> tuple[Any, list[tuple[Any, int]]]:
        if self._flint is None:
            constant, factors = element.factor_list()
            return self._ring.domain.to_sympy(constant), [(f.as_expr(), k) for f, k in factors]

        def expression(factor: Element) -> Any:
            terms = {tuple(map(int, k)): to_sympy(fmpq(c)) for k, c in factor.terms()}
            return self._ring.from_dict(terms).as_expr()

        constant, factors = element.factor()
        return to_sympy(fmpq(constant)), [(expression(f), int(k)) for f, k in factors]

    def factored(self, top: Element, bottom: Element) -> Any:
        top, bottom = _primitive([top, bottom])
        (c, above), (d, below) = self._factors(top), self._factors(bottom)
        return sympy.Mul(c / d, *(f**k for f, k in above), *(f**-k for f, k in below))

    def require_positive(self, top: Element, bottom: Element) -> bool:
        """Add that top / bottom > 0, without a division. False proves that it never is."""
        top, bottom = _primitive([top, bottom])
        (c, above), (d, below) = self._factors(top), self._factors(bottom)
        factors = [(f, k) for f, k in (*above, *below) if not f.is_positive]
        odd = sympy.Mul(*(f for f, k in factors if k % 2))
        holds = odd > 0 if c / d > 0 else odd < 0
        self.conditions += [holds, *(sympy.Ne(f, 0) for f, k in factors if k % 2 == 0)]
        return bool(top) and holds is not sympy.false

    def matrix(self, rows: Sequence[tuple[Any, Any]]) -> ExactMatrix:
        matrix = sympy.diag(*(a for a, _ in rows))
        for k, (_, square) in enumerate(rows[:-1]):
            matrix[k, k + 1] = matrix[k + 1, k] = sympy.sqrt(square)
        signed = {x.lhs for x in self.conditions if isinstance(x, sympy.Lt | sympy.Gt)}
        needed = (x for x in self.conditions if not (isinstance(x, sympy.Ne) and x.lhs in signed))
        if (conditions := sympy.And(*needed)) is sympy.false:
            raise NoSolution("no values of the parameters give a measure")
        return SymbolicMatrix(matrix.as_immutable(), conditions, True, None)


def _primitive(elements: Sequence[Element]) -> list[Element]:
    """The polynomials without their common factor."""
    longest = max(map(len, elements), default=0)
    _limits.check("the number of terms in a polynomial", longest, _limits.MAX_PARAMETER_TERMS)
    common = None
    for element in sorted(filter(None, elements), key=len):
        common = element if common is None else common.gcd(element)
    return [element if common is None else element / common for element in elements]


def _row(top: list[Element], bottom: list[Element]) -> tuple[Element, Element, list[Element]]:
    """One row of ``series_fraction``, on series at any scale: a and rest, times the first item."""
    scale, diagonal = top[0] * bottom[0], top[1] * bottom[0] - bottom[1] * top[0]
    square = top[0] * top[0]
    rest = [scale * top[k] - diagonal * top[k - 1] - square * bottom[k] for k in range(2, len(top))]
    return scale, diagonal, rest


def _weighted_rows(ring: _Ring, points: Sequence[Sequence[Element]]) -> list[tuple[Any, Any]]:
    """Each point is x = p / q with the weight v / w."""
    zero = ring.one * 0
    top, bottom = [zero] * (2 * len(points)), [ring.one, *[zero] * (2 * len(points) - 1)]
    for p, q, v, w in points:
        top = [(q * a - p * b) * w + q * v * c for a, b, c in zip(top, [zero, *top], bottom)]
        bottom = [(q * a - p * b) * w for a, b in zip(bottom, [zero, *bottom])]
        both = _primitive([*top, *bottom])
        top, bottom = both[: len(top)], both[len(top) :]
    rows: list[tuple[Any, Any]] = []
    while top:
        _progress.report("expanding the recurrence", len(rows), len(points))
        scale, diagonal, rest = _row(top := _primitive(top), bottom)
        square = ring.factored(rest[0], scale * top[0]) if rest else 0
        rows.append((ring.factored(diagonal, scale), square))
        top, bottom = rest, top
    return rows


def with_weights(nodes: Sequence[Any], weights: Sequence[Any]) -> ExactMatrix:
    """Nodes count as equal, and weights as zero, only where they are so identically."""
    ring = _Ring([*nodes, *weights])
    points: list[list[Element]] = []
    dropped, merged = [], []
    for k, ((p, q), (v, w)) in enumerate(zip(ring.fractions, ring.fractions[len(nodes) :])):
        if not v:
            dropped.append(k)
        elif not ring.require_positive(v, w):
            raise negative_weight(k + 1, str(nodes[k]), str(weights[k]))
        elif same := next((point for point in points if point[0] * q == p * point[1]), None):
            merged.append(k)
            same[2:] = same[2] * w + v * same[3], same[3] * w
        else:
            points.append([p, q, v, w])
    check_support(dropped, merged, len(points))
    for (p, q, *_), (r, s, *_) in combinations(points, 2):
        ring.require_positive((p * s - r * q) ** 2, (q * s) ** 2)
    return ring.matrix(_weighted_rows(ring, points))


def with_moments(moments: Sequence[Any]) -> ExactMatrix:
    """The conditions are that every square beside the diagonal is positive."""
    ring = _Ring(moments)
    if not ring.require_positive(*ring.fractions[0]):
        raise no_mass(str(moments[0]))
    common = ring.one
    for _, denominator in ring.fractions:
        common *= _primitive([denominator, common])[0]
    top = [p * (common / q) for p, q in ring.fractions]
    bottom = [ring.one, *[ring.one * 0] * (len(top) - 1)]
    rows: list[tuple[Any, Any]] = []
    while len(top) > 1 and top[0]:
        _progress.report("expanding the recurrence", len(rows), len(moments) // 2)
        scale, diagonal, rest = _row(top := _primitive(top), bottom)
        square = ring.factored(rest[0], scale * top[0]) if rest else sympy.S.Zero
        rows.append((ring.factored(diagonal, scale), square))
        if len(rest) > 1 and rest[0] and not ring.require_positive(rest[0], scale * top[0]):
            raise too_small(len(rows))
        if len(rest) == 1 and square.is_negative:
            raise too_small(len(rows))
        top, bottom = rest, top
    # After a square that is zero, the later moments have no choice.
    for k, excess in enumerate(top if len(top) > 1 else ()):
        ring.conditions.append(sympy.Eq(sympy.numer(ring.factored(excess, scale * bottom[0])), 0))
        if ring.conditions[-1] is sympy.false:
            raise beyond_points(len(rows), k)
    matrix = ring.matrix(rows)
    warn_of_unused(len(moments), len(rows))
    return matrix

"""The real solutions of a few quadratic equations, one of which is an ellipsoid, exactly.

An equation is a symmetric matrix F, and means (z, 1)' F (z, 1) = 0.
"""

from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from flint import fmpq

from exactinv._algebra.ideals import Ideal
from exactinv._algebra.real_points import real_locus
from exactinv._algebra.ring import Ring
from exactinv._base.errors import Undecided
from exactinv._numbers.algebraic import ZERO, Number, dot, sign, terms_of
from exactinv._numbers.lattice import simplified
from exactinv._numbers.linear import Vector, congruent, null_space, row_reduce
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import rationalised, real_roots
from exactinv._numbers.terms import allowance

Form = Sequence[Vector]
# Products of two terms for the equations of one band step, whose Groebner basis can swell.
_PRODUCTS, _SAMPLES = 2_000_000, 4


class Point(NamedTuple):
    """A solution, and the dimension of the set of solutions around it."""

    coordinates: list[Number]
    dimension: int = 0


class Stuck(Undecided):
    def __init__(self, *_: object) -> None:
        super().__init__("the quadratic equations for the column could not be solved completely")


class Squares(NamedTuple):
    """The sum of weight * (form . (z, 1))^2 over ``terms``, plus a constant."""

    terms: list[tuple[Number, list[Number]]]
    constant: Number


def solve(forms: Sequence[Form], hints: Sequence[Form] = (), *, thorough: bool) -> list[Point]:
    """All solutions; or, if some have a positive dimension, a sample of them.

    ``forms[0]`` has a positive definite quadratic part. ``hints`` follow from the equations.
    Unless ``thorough``, this raises Stuck rather than use the costly methods for three or more
    unknowns.
    """
    size = len(forms[0]) - 1
    system = _System(forms[0], _independent(forms), hints, thorough)
    if size == 0:
        return [] if system.equations else [Point([])]
    for form in system.equations:
        if not any(x for row in form[:-1] for x in row[:-1]):
            return system.restricted([[*(2 * x for x in form[-1][:-1]), form[-1][-1]]])
    for form in (forms[0], *system.equations, *hints):
        if (planes := _hyperplanes(form)) is not None:
            return [point for plane in planes for point in system.restricted([plane])]
    if size > 2 and not thorough:
        raise Stuck
    if size > 2 or len(system.equations) < size:
        return _from_ideal(system.equations)
    # An ellipse is irreducible, so it meets any other conic in finitely many points.
    eliminant = next(r for form in system.equations if (r := _resultant(forms[0], form)))
    # Polynomials are not factored over their coefficients' field, so a root may hide in it.
    candidates = (simplified(value, eliminant.parts) for value, _ in real_roots(eliminant))
    return [point for value in candidates for point in system.with_last(value)]


def solve_within(
    planes: Sequence[Vector], forms: Sequence[Form], hints: Sequence[Form] = (), *, thorough: bool
) -> list[Point]:
    """The solutions that also satisfy plane . (z, 1) = 0 for each of the planes."""
    basis = null_space(planes, len(forms[0]))
    if not basis or not basis[-1][-1]:
        return []
    forms, hints = ([congruent(form, basis) for form in group] for group in (forms, hints))
    inner = solve(forms, hints, thorough=thorough)
    axes = list(zip(*basis))[:-1]
    return [
        Point([rationalised(dot(axis, (*z, fmpq(1)))) for axis in axes], dimension)
        for z, dimension in inner
    ]


def _independent(forms: Sequence[Form]) -> list[Form]:
    """A basis of the equations in which any that are linear stand alone."""
    size = len(forms[0])
    places = sorted(combinations_with_replacement(range(size), 2), key=lambda p: p[1] == size - 1)
    rows = row_reduce([[form[i][j] for i, j in places] for form in forms])
    tables = (dict(zip(places, row)) for row in rows)
    return [[[t[min(i, j), max(i, j)] for j in range(size)] for i in range(size)] for t in tables]


def _squares(form: Form) -> Squares | None:
    """The form with its squares completed, if all have one sign and nothing linear is left."""
    terms: list[tuple[Number, list[Number]]] = []
    for k in range(len(form) - 1):
        row = form[k]
        if not row[k]:
            if any(row):
                return None
            continue
        if terms and sign(row[k]) != sign(terms[0][0]):
            return None
        scale = 1 / row[k]
        plane = [x * scale for x in row]
        terms.append((row[k], plane))
        form = [[x - line[k] * y for x, y in zip(line, plane)] for line in form]
    return Squares(terms, form[-1][-1])


def _hyperplanes(form: Form) -> list[Vector] | None:
    """At most two hyperplanes that hold every solution of this equation, if it is so simple."""
    squares = _squares(form)
    if squares is None or not squares.terms:
        return None
    weight, plane = squares.terms[0]
    side = sign(squares.constant) * sign(weight)
    if side >= 0:
        return [] if side else [plane]
    if len(squares.terms) > 1:
        return None
    offset = sqrt(-squares.constant / weight)
    return [[*plane[:-1], plane[-1] + shift] for shift in (-offset, offset)]


class _System(NamedTuple):
    ellipsoid: Form
    equations: list[Form]
    hints: Sequence[Form]
    thorough: bool

    @property
    def size(self) -> int:
        return len(self.ellipsoid) - 1

    def restricted(self, planes: Sequence[Vector]) -> list[Point]:
        forms = [self.ellipsoid, *self.equations]
        return solve_within(planes, forms, self.hints, thorough=self.thorough)

    def with_last(self, value: Number) -> list[Point]:
        return self.restricted([[*[ZERO] * (self.size - 1), fmpq(1), -value]])


def _from_ideal(forms: Sequence[Form]) -> list[Point]:
    names = [f"z{k}" for k in range(len(forms[0]) - 1)]
    ring = Ring().extended(names, (m for f in forms for row in f for x in row for m in terms_of(x)))
    z, equations = [*map(ring.variable, names), ring.number(fmpq(1))], []
    for form in forms:
        terms = (ring.number(x) * u * v for row, u in zip(form, z) for x, v in zip(row, z))
        equations.append(sum(terms, ring.number(ZERO)))
    found: list[Point] = []
    with allowance(_PRODUCTS):
        whole = Ideal.zero(ring.context.names()).with_basis(ring.relations())
        for ideal in whole.components(equations):
            dimension, points, sheets = real_locus(ring, ideal)
            for zero in [*sheets.samples(_SAMPLES), *points] if sheets else points:
                point = Point([zero.values[name] for name in names], dimension)
                if point not in found:
                    found.append(point)
    return found


def _resultant(first: Form, second: Form) -> Polynomial:
    """The resultant of two conics, with respect to their first variable."""
    (a, b, c), (d, e, f) = (
        (
            Polynomial([form[0][0]]),
            Polynomial([2 * form[0][2], 2 * form[0][1]]),
            Polynomial([form[2][2], 2 * form[1][2], form[1][1]]),
        )
        for form in (first, second)
    )
    return (a * f - c * d) ** 2 - (a * e - b * d) * (b * f - c * e)

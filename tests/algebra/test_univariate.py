"""Finitely many zeros in their univariate representation, against zeros known beforehand."""

import random
from itertools import product

import pytest
import sympy
from flint import fmpq

from exactinv._algebra import quotient
from exactinv._algebra.finite import finite_points
from exactinv._algebra.real_points import constants_ideal
from exactinv._algebra.ring import Ring, evaluated
from exactinv._base.errors import Undecided
from exactinv._numbers.algebraic import terms_of
from exactinv._text.parse import parse_number
from exactinv._text.printing import to_sympy

RING = Ring().extended("YZ", [])
y, z = map(RING.variable, "YZ")


def zeros(*equations, ring=RING):
    return list(finite_points(ring, constants_ideal(ring).with_basis(equations)))


def coordinates(points, ring=RING):
    return sorted(tuple(to_sympy(p.number(ring.variable(v))) for v in "YZ") for p in points)


def test_a_grid_that_the_first_forms_do_not_separate():
    rows, columns = [0, 1, 3, 4, 5], [0, 1, 3]
    first, second = y**0, y**0
    for value in rows:
        first *= y - value
    for value in columns:
        second *= z - value
    assert coordinates(zeros(first, second)) == list(product(rows, columns))


def test_a_multiple_zero_is_listed_once_and_a_complex_one_never():
    root = sympy.sqrt(2)
    found = zeros((y**2 - 2) ** 2 * (y**2 + 1) * (y - 5), (z - y) ** 3)
    assert coordinates(found) == [(-root, -root), (root, root), (5, 5)]


@pytest.mark.parametrize("text", ["sqrt(2)", "-sqrt(6)", "cos(pi/7)", "sqrt(3 - sqrt(2))"])
def test_conjugates_of_the_coefficients_give_no_zero(text):
    number = parse_number(text)
    ring = Ring().extended("YZ", terms_of(number))
    u, v = map(ring.variable, "YZ")
    found = zeros(u - ring.number(number), v**2 - 9, ring=ring)
    assert [point.number(u) for point in found] == [number, number]
    assert sorted(point.rational(v) for point in found) == [-3, 3]


def test_signs_are_exact_however_small_the_value():
    tiny = fmpq(1, 10**60)
    (point,) = zeros(y**5 - y - 1, z - y**2)
    assert [point.sign(z * z * y - y - 1 + shift) for shift in (-tiny, 0, tiny)] == [-1, 0, 1]
    assert (point.rational(z * z * y - y), point.rational(z)) == (1, None)


@pytest.mark.parametrize("seed", range(8))
def test_both_forms_of_each_zero_solve_the_equations(seed):
    draw = random.Random(seed)
    terms = [y**i * z**j for i, j in product(range(3), repeat=2) if i + j < 3]
    first, second = (sum(draw.randint(-5, 5) * term for term in terms) for _ in range(2))
    first += y**3
    found = zeros(first, second)
    for point in found:
        assert evaluated(first, point.values) == evaluated(second, point.values) == 0
        assert point.number(y) == point.values["Y"]
    eliminant = sympy.resultant(
        *(sympy.sympify(str(f)) for f in (first, second)), sympy.Symbol("Z")
    )
    assert len(found) == len(set(sympy.Poly(eliminant).real_roots()))


def test_too_many_zeros_are_undecided(monkeypatch):
    monkeypatch.setattr(quotient, "MAX_ZEROS", 8)
    assert len(zeros(y**4 - 2, z**2 - 3)) == 4
    with pytest.raises(Undecided, match="over 8 complex solutions"):
        zeros(y**3 - 2, z**3 - 3)

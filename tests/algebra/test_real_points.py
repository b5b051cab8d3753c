"""The real zeros of systems whose answer is known by hand, and Gröbner bases against SymPy's."""

import random
from itertools import product

import pytest
import sympy
from flint import fmpq

from exactinv._algebra.emptiness import proves_empty
from exactinv._algebra.ideals import Ideal
from exactinv._algebra.real_points import Domain, real_locus, regular_locus
from exactinv._algebra.ring import Ring
from exactinv._base.errors import Undecided
from exactinv._numbers.terms import allowance
from exactinv._text.printing import to_sympy

RING = Ring().extended("XYZ", [])
x, y, z = map(RING.variable, "XYZ")
NOTHING = Ideal.zero(RING.unknowns)
CORNERS = x**4 + y**4 - 4 * x * y + 2  # not negative, and zero at +-(1, 1)


def locus(*equations):
    found = real_locus(RING, NOTHING.with_basis(equations))
    points = {tuple(to_sympy(point.values[name]) for name in "XYZ") for point in found.points}
    return found.dimension or points


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        ([x**2 + y**2 + z**2 - 1], 2),
        ([x**2 + y**2 - 1, z], 1),
        ([x**2 + y**2 + z**2 + 1], set()),
        ([x**2 + y**2 + z**2], {(0, 0, 0)}),
        ([CORNERS, z], {(1, 1, 0), (-1, -1, 0)}),
        ([CORNERS + fmpq(1, 10**30), z], set()),
        ([CORNERS - fmpq(1, 10**30), z], 1),
        ([(x - 50) ** 2 + (y - 50) ** 2 - fmpq(1, 10**6), z], 1),
        # A complex surface whose real points are a circle.
        ([(x**2 + y**2 - 1) ** 2 + z**2], 1),
        ([x**2 - 2, y**2 - x, z], {(sympy.sqrt(2), s * sympy.root(2, 4), 0) for s in (1, -1)}),
    ],
)
def test_the_dimension_is_the_real_one(equations, expected):
    assert locus(*equations) == expected


@pytest.mark.parametrize("at", [fmpq(1, 3), fmpq(2, 3)])
def test_a_lone_point_over_a_tried_value_is_no_family(at):
    u, v, expected = x - at, y - at, {(to_sympy(at), to_sympy(at), 0)}
    assert locus(u**2 + u * v + v**2, z) == expected  # singular there
    no_real_points = x**2 + y**2 + 1
    assert locus(no_real_points * u, no_real_points * v, z) == expected  # of full rank there


@pytest.mark.parametrize("seed", range(6))
def test_the_basis_generates_sympys_ideal(seed):
    draw = random.Random(seed)
    terms = [a * b for a, b in product([x, y, z, x**0], repeat=2)]
    equations = [sum(draw.randint(-3, 3) * t for t in draw.sample(terms, 5)) for _ in range(3)]

    def reduced(polynomials):
        return sympy.groebner(list(map(str, polynomials)), *sympy.symbols("X Y Z"), domain="QQ")

    ideal = NOTHING.with_basis(equations)
    assert reduced(ideal.basis) == reduced(equations)
    assert not any(ideal.reduce(f * x + g * z) for f, g in product(equations, repeat=2))


def test_the_algebra_stops_at_its_allowance():
    with pytest.raises(Undecided), allowance(50):
        locus(CORNERS + z**4 - x * z, x**3 - y * z + 1)


def within(signs, *equations):
    """The dimension, or the points, of zeros that may be unbounded."""
    found = real_locus(RING, NOTHING.with_basis(equations), Domain(signs, is_bounded=False))
    points = {tuple(to_sympy(point.values[name]) for name in "XYZ") for point in found.points}
    return found.dimension or points


@pytest.mark.parametrize(
    ("signs", "equations", "expected"),
    [
        ({}, [y**2 - x + 100, z], 1),  # only over an unbounded region
        ({}, [x**2 - y + 100, z], 1),
        ({"X": {1}, "Y": {1}}, [x + y, z], set()),
        ({"X": {0, 1}, "Y": {0, 1}}, [x + y, z], {(0, 0, 0)}),
        ({"X": {1}, "Y": {1}}, [x + y - fmpq(1, 1000), z], 1),
        ({"X": {1}, "Z": {-1}}, [x - y + 50, z - y + 51], 1),  # for y from 50 to 51
        ({"X": {0, 1}, "Z": {-1, 0}}, [x - y + fmpq(1, 3), z - x], {(0, sympy.Rational(1, 3), 0)}),
        ({"X": {0, 1}, "Y": {-1, 0}}, [x - z + fmpq(1, 3), y - x], {(0, 0, sympy.Rational(1, 3))}),
        ({"Z": {0, 1}}, [x - y, z], 1),
        ({"Z": {1}}, [x - y, z], set()),
    ],
)
def test_signs_restrict_the_locus(signs, equations, expected):
    assert within(signs, *equations) == expected


def test_only_a_regular_zero_inside_the_domain_proves_a_family():
    free = Domain({}, is_bounded=False)
    origin = {"X": fmpq(0), "Y": fmpq(0)}
    assert regular_locus(RING, [x**2 + y**2 + z**2 - 1], free, origin).dimension == 2
    assert regular_locus(RING, [x**2 + y**2 + z**2], free, origin) is None
    assert regular_locus(RING, [x**2 + y**2 + z], Domain({"Z": {0, 1}}, False), origin) is None


@pytest.mark.parametrize(
    ("signs", "equations", "expected"),
    [
        ({}, [CORNERS + z**2 + 1], True),
        ({}, [CORNERS + z**2], False),
        ({}, [CORNERS + z**2 - 1], False),
        ({}, [x * y - 1, z - x], False),
        ({"Z": {1}}, [CORNERS + z + 1], True),
        ({"Z": {-1}}, [CORNERS + z + 1], False),
        # The nearest point lies on the boundary, where no gradient is normal to the line.
        ({"X": {0, 1}, "Y": {0, 1}}, [x - y - 1, z], False),
        ({"Z": {-1}}, [x**2 + z + 1], False),
        ({"X": {1}, "Y": {-1}}, [x - y + 1, z], True),
    ],
)
def test_the_nearest_point_shows_whether_there_is_any(signs, equations, expected):
    assert proves_empty(RING, equations, Domain(signs, is_bounded=False)) is expected

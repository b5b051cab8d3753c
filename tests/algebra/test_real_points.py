"""The real zeros of systems whose answer is known by hand, and Gröbner bases against SymPy's."""

import random
from itertools import product

import pytest
import sympy
from flint import fmpq

from exactinv._algebra.ideals import Ideal
from exactinv._algebra.real_points import real_locus
from exactinv._algebra.ring import Ring
from exactinv._errors import Undecided
from exactinv._numbers.printing import to_sympy
from exactinv._numbers.terms import allowance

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

"""Large integers, on which SymPy's roots and FLINT's factors fail or stall."""

import math
import random
from fractions import Fraction

import pytest
import sympy
from flint import fmpz_mpoly_ctx, fmpz_poly

import exactinv as ei
from exactinv._numbers.multivariate import irreducible_factors
from exactinv._text.sympy_radical import sympy_radical
from exactinv._text.sympy_root import root_of

x = sympy.Symbol("x")


def test_eigenvalues_whose_radicand_has_two_close_factors():
    low, high = ei.ExactMatrix([[10**36, 1], [1, 0]]).eigenvalues()
    assert low + high == 10**36
    assert (low * high).expand() == -1
    assert (sympy.sqrt(3) * (high - low)) ** 2 == 3 * (10**72 + 4)
    assert float(low) == pytest.approx(-1e-36, rel=1e-12, abs=0)


@pytest.mark.parametrize("power", [24, 28, 40])
def test_every_way_out_to_sympy_takes_such_a_radicand(power):
    # 4 k^4 + 1 = (2 k^2 - 2 k + 1) (2 k^2 + 2 k + 1).
    corner, square = 10**power, 10 ** (2 * power) // 4 + 1
    step = ei.explain([[corner, 1], [1, 0]]).step(1)
    assert sum(step.outer) == corner
    assert sum(step.last_entry_squared) == 1
    matrix = ei.ExactMatrix([[0, f"sqrt({square})"], [f"sqrt({square})", 0]])
    assert matrix.to_sympy().det() == -square
    assert sympy.latex(matrix[0, 1]) == rf"\sqrt{{{square}}}"


def test_a_long_radicand_is_left_alone_unless_it_is_a_power():
    long = sympy.Integer(10**5000)
    assert sympy_radical(long) == 10**2500
    assert sympy_radical(long * x) == 10**2500 * sympy.sqrt(x)
    for base in (long + 1, (long + 1) * x, 1 / (long + 1)):
        assert sympy_radical(base).args == (base, sympy.S.Half)
    assert sympy_radical(sympy.Integer(16), sympy.Rational(1, 3)) == 2 * sympy.cbrt(2)


def test_a_long_radicand_under_another_root_is_left_alone_too():
    base = 1 + sympy_radical(sympy.Integer(10**400 + 1))
    scaled = sympy.Mul(4, base, evaluate=False)
    assert sympy_radical(scaled).args == (scaled, sympy.S.Half)
    large = 10**2500
    vectors = ei.ExactMatrix([[0, large, 0], [large, 1, large], [0, large, 0]]).eigenvectors()
    column = vectors.to_sympy()[:, 2]
    assert [float(entry) for entry in column] == pytest.approx([0.5, 0.5**0.5, 0.5])


@pytest.mark.parametrize("scale", [10**3000, (2**127 - 1) * (2**107 - 1)], ids=["smooth", "rough"])
def test_a_large_common_factor_of_the_eigenvalues_stays_outside(scale):
    rows = [[scale * entry for entry in row] for row in [[1, 1, 0], [1, 0, 2], [0, 2, 5]]]
    found = [value / scale for value in ei.ExactMatrix(rows).eigenvalues()]
    assert found == [sympy.CRootOf(x**3 - 6 * x**2 + 9, k) for k in range(3)]


def test_the_factor_outside_a_root_is_the_one_that_sympy_takes():
    draw, compared = random.Random(1), 0
    for _ in range(100):
        scale = draw.choice([1, 2, 6, 12, 35])
        lower = [draw.choice([0, 0, 1, -2, 4, 8, -27]) * scale**k for k in (1, 2, 3)]
        coefficients = [draw.choice([1, 1, 11, 1009]), *lower]
        polynomial = sympy.Poly(coefficients, x)
        if polynomial.is_irreducible:
            assert root_of(fmpz_poly(coefficients[::-1]), 0) == sympy.CRootOf(polynomial, 0)
            compared += 1
    assert compared > 40


@pytest.mark.parametrize("large", [2**31, 2**64, 10**40])
def test_factors_with_large_coefficients(large):
    u, v = fmpz_mpoly_ctx.get(("u", "v"), "degrevlex").gens()
    expected = [(u + large * v, 1), (3 * u + v, 1), (u * v - large, 2)]
    found = irreducible_factors(-10 * math.prod(factor**count for factor, count in expected))
    assert sorted(found, key=str) == sorted(expected, key=str)


@pytest.mark.parametrize("r", [math.sqrt(2), Fraction(math.sqrt(2))])
def test_a_degenerate_band_with_long_entries_is_solved(r):
    rows = [[0, 0, 1, 0], [0, 0, 0, r], [1, 0, r, 1], [0, r, 1, 1]]
    polynomials = ei.spectral_data(rows).polynomials
    found = list(ei.solve(polynomials, bandwidth=2))
    assert len(found) == 2
    assert all(ei.spectral_data(matrix).polynomials == polynomials for matrix in found)
    assert ei.ExactMatrix(rows) in found

import random
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import oracle
import pytest
import sympy
from flint import fmpq

from exactinv import InputError
from exactinv._data.spectrum import Spectrum
from exactinv._text.convert import is_symbolic, to_number, to_polynomial
from exactinv._text.parse import parse_number
from exactinv._text.printing import to_sympy

x, y = sympy.symbols("x y")
BINARY_TENTH = fmpq(*(0.1).as_integer_ratio())


@pytest.mark.parametrize(
    "tenth",
    [
        0.1,
        "0.1",
        Decimal("0.1"),
        Fraction(1, 10),
        np.float64(0.1),
        np.float32(0.1),
        np.float16(0.1),
        np.array(0.1),
        complex(0.1, 0),
        gmpy2.mpq(1, 10),
        sympy.Rational(1, 10),
        sympy.Float(0.1),
        sympy.Float("0.1", 40),
        fmpq(1, 10),
    ],
    ids=repr,
)
def test_floats_are_their_shortest_decimal(tenth):
    assert to_number(tenth) == fmpq(1, 10)


@pytest.mark.parametrize("kind", [mpmath.mpf, gmpy2.mpfr, Fraction, flint.arb])
def test_big_floats_are_their_binary_value(kind):
    assert [to_number(kind(v)) for v in (0.1, -0.1, 0.0)] == [BINARY_TENTH, -BINARY_TENTH, 0]


@pytest.mark.parametrize("kind", [int, gmpy2.mpz, flint.fmpz, sympy.Integer, Fraction])
def test_integers_of_6000_digits(kind):
    assert to_number(kind(10**6000 + 1)) == flint.fmpz(10) ** 6000 + 1


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (sympy.sqrt(2) / (1 + sympy.cbrt(3)), "sqrt(2)/(1 + cbrt(3))"),
        (sympy.real_root(-2, 3), "cbrt(-2)"),
        (sympy.tan(sympy.pi / 7), "sin(pi/7)/cos(pi/7)"),
        (sympy.CRootOf(x**3 - 3 * x + 1, 2), "2*cos(2*pi/9)"),
        (sympy.AlgebraicNumber(sympy.sqrt(2), [1, 1]), "1 + sqrt(2)"),
    ],
    ids=str,
)
def test_sympy_expressions(value, text):
    assert to_number(value) == parse_number(text)


def test_real_roots_that_sympy_writes_with_i():
    roots = sympy.solve(x**3 - 3 * x + 1, x)
    assert all(root.has(sympy.I) for root in roots)
    expected = [parse_number(f"2*cos({k}*pi/9)") for k in (8, 4, 2)]
    assert sorted(map(to_number, roots)) == expected


@pytest.mark.parametrize(
    "value",
    [
        float("nan"),
        np.float32("inf"),
        Decimal("NaN"),
        Decimal("1e999999999"),
        mpmath.mpf("-inf"),
        mpmath.mpf("nan"),
        mpmath.mpf(2) ** 10**12,
        gmpy2.mpfr("inf"),
        1j,
        mpmath.mpc(1, 1),
        flint.arb(1, 0.5),
        sympy.I,
        sympy.pi,
        sympy.oo,
        sympy.nan,
        sympy.cbrt(-2),
        sympy.CRootOf(x**3 - 2, 1),
        1 + sympy.I / 10**60,
        x,
        True,
        None,
        [1],
        np.timedelta64(1, "s"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_is_not_a_real_algebraic_number(value):
    with pytest.raises(InputError):
        to_number(value)


@pytest.mark.parametrize(
    "value",
    [
        "2x^2 - 1/10",
        [2, 0, "-0.1"],
        np.array([2, 0, -0.1]),
        np.poly1d([2, 0, -0.1]),
        np.polynomial.Polynomial([-0.1, 0, 2]),
        2 * y**2 - 0.1,
        sympy.Poly(2 * x**2 - sympy.Rational(1, 10), x),
        flint.fmpq_poly([fmpq(-1, 10), 0, 2]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_polynomials_keep_their_order_of_coefficients(value):
    assert to_polynomial(value).coefficients() == [fmpq(-1, 10), 0, 2]


@pytest.mark.parametrize(
    "value", [x * y, 1 / x, (x + 1) ** 10**8, {1, 2}, 3, flint.arb_poly([1, 2]), [1, "y"]], ids=str
)
def test_what_is_not_a_polynomial(value):
    with pytest.raises(InputError):
        to_polynomial(value)


def test_is_symbolic():
    values = (x + 1, sympy.Matrix([[x]]), sympy.CRootOf(x**3 - x - 1, 0), "x", 1)
    assert [is_symbolic(value) for value in values] == [True, True, False, False, False]


@pytest.mark.parametrize("seed", range(4))
def test_the_radicals_that_sympy_writes_for_a_quartic(seed, monkeypatch):
    matrix = sympy.Matrix(oracle.random_matrix(random.Random(seed), 4, range(-9, 10)))
    values = list(matrix.eigenvals())
    monkeypatch.delattr(sympy, "minimal_polynomial")
    found = [to_number(value) for value in values]
    assert sorted(found) == Spectrum(to_polynomial(matrix.charpoly())).values
    for value, number in zip(values, found):
        assert abs(complex(value.evalf(30)) - float(to_sympy(number))) < 1e-9


@pytest.mark.parametrize(
    "use",
    [
        lambda r: sympy.minimal_polynomial(r**2 + sympy.sqrt(2), x),
        lambda r: sympy.Poly(y**2 - r, y, extension=True).domain,
        lambda r: sympy.to_number_field(r + 1).minpoly,
        lambda r: sympy.simplify(r**3 - 4 * r + 1).equals(0),
        lambda r: (r - sympy.CRootOf(x**3 - 4 * x + 1, 1), r.func(*r.args), r.atoms(sympy.CRootOf)),
        lambda r: (sympy.srepr(r), sympy.latex(r), sympy.pretty(r), hash(r), r.sort_key()),
        lambda r: (r.evalf(40), r > 0, sympy.floor(10 * r), r.is_algebraic, r.conjugate()),
    ],
)
def test_our_roots_serve_sympy_as_its_own_do(use):
    own = sympy.CRootOf(x**3 - 4 * x + 1, 1)
    sympy.core.cache.clear_cache()
    found = use(to_sympy(to_number(own)))
    sympy.core.cache.clear_cache()
    assert found == use(own)

import pickle
import random
import threading

import flint
import mpmath
import oracle
import pytest
import sympy
from flint import arb, fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

import exactinv as ei
from exactinv._numbers.algebraic import accurate_ball, as_rational, minimal_polynomial, sign
from exactinv._numbers.balls import guess_rational, simplest_between, working_precision
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import grouped, polynomial_with, real_roots
from exactinv._text.parse import parse_number as number
from exactinv._text.parse import parse_polynomial as polynomial
from exactinv._text.printing import to_decimal, to_sympy, to_text

ATOMS = ["2", "-1/3", "sqrt(2)", "sqrt(6)", "5^(1/3)", "cos(pi/7)", "sqrt(1 + sqrt(3))"]
expressions = st.recursive(
    st.sampled_from([*ATOMS, "CRootOf(x^3 - 4*x + 1, 1)"]),
    lambda inner: st.tuples(inner, st.sampled_from("+-*"), inner).map(
        "({0[0]}){0[1]}({0[2]})".format
    ),
    max_leaves=4,
)
LARGE_PRIMES = 2**89 - 1, 2**107 - 1


@given(expressions)
def test_arithmetic_and_printing_agree_with_sympy(text):
    value = number(text)
    expected = oracle.number(text)
    for printed in (to_decimal(value, 60), to_text(value), to_sympy(value)):
        assert abs(oracle.number(printed) - expected) < oracle.TINY
    assert number(to_text(value)) == value == pickle.loads(pickle.dumps(value))


@given(expressions)
def test_inverse_and_square_root_undo_products(text):
    value = number(text)
    if value:
        assert value * (1 / value) == 1
    assert sqrt(value * value) == value * sign(value)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("cos(pi/7) - cos(2*pi/7) + cos(3*pi/7)", fmpq(1, 2)),
        ("cos(pi/9) * cos(2*pi/9) * cos(4*pi/9)", fmpq(1, 8)),
        ("cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5))", 1),
        ("cbrt(cbrt(2) - 1) - cbrt(1/9) + cbrt(2/9) - cbrt(4/9)", 0),  # Ramanujan
        ("sqrt({0}^2 * {1}) - {0} * sqrt({1})".format(*LARGE_PRIMES), 0),
    ],
)
def test_hidden_rationals_are_found_and_near_misses_are_not(text, value):
    assert as_rational(number(text)) == value
    assert sign(number(text) - value + number("sqrt(2)") / 10**500) == 1
    assert as_rational(number(text) + number("cbrt(3)") / 10**500) is None
    with pytest.raises(ZeroDivisionError):
        1 / (number(text) - value)


def test_square_roots_are_denested():
    assert to_text(number("sqrt(5 + 2*sqrt(6))")) == "sqrt(2) + sqrt(3)"
    assert to_text(number("sqrt((1 - cbrt(2))^2)")) == "-1 + 2**(1/3)"
    assert number("sqrt(1e99999)") == number("sqrt(10)") * fmpq(10) ** 49999


def test_minimal_polynomial():
    assert minimal_polynomial(number("sqrt(2) + sqrt(3)")).coeffs() == [1, 0, -10, 0, 1]


@given(st.lists(st.integers(-9, 9), min_size=2, max_size=8).filter(lambda c: c[0]))
def test_real_roots_agree_with_sympy(coefficients):
    roots = real_roots(Polynomial(coefficients[::-1]))
    found = [oracle.number(to_decimal(x, 50)) for x, count in roots for _ in range(count)]
    expected = sympy.Poly(coefficients, sympy.Symbol("x")).real_roots()
    assert oracle.close(found, [oracle.mp.mpf(str(x.evalf(45))) for x in expected])


def test_roots_at_very_different_scales_are_separated():
    rows = oracle.random_matrix(random.Random(1), 10, [10**400, -(10**400), 1, 2, 3])
    roots = [x for x, _ in real_roots(Polynomial(fmpq_mat(rows).charpoly()))]
    assert len(roots) == 10
    with working_precision(3000):
        total = sum(accurate_ball(x, 2500) for x in roots)
    assert total.unique_fmpz() == sum(rows[i][i] for i in range(10))


def test_roots_of_a_polynomial_with_irrational_coefficients():
    roots = real_roots(polynomial("(x^3 - 3*sqrt(2)*x + 1) * (x - sqrt(3))^2 * x"))
    assert [count for _, count in roots] == [1, 1, 1, 2, 1]
    assert roots[3][0] == number("sqrt(3)")
    assert polynomial("x^3 - 3*sqrt(2)*x + 1")(roots[0][0]) == 0


def test_conjugates_multiply_out_to_a_rational_polynomial():
    values = [number(f"cos({k}*pi/31)") for k in range(1, 31)]
    chebyshev = Polynomial(flint.fmpq_poly(flint.fmpz_poly.chebyshev_u(30)))
    assert polynomial_with(grouped(values)).rational == chebyshev.monic().rational


@given(st.fractions(-5, 5, max_denominator=60), st.fractions(0, 1, max_denominator=60))
def test_simplest_fraction_has_the_least_denominator(low, width):
    low, high = (fmpq(*x.as_integer_ratio()) for x in (low, low + width))
    found = simplest_between(low, high)
    assert low <= found <= high
    assert not any((low * q).ceil() <= high * q for q in range(1, int(found.q)))


def test_an_irrational_ball_suggests_no_fraction():
    with working_precision(200):
        assert guess_rational(arb(2).sqrt()) is None
        assert guess_rational(arb(22) / 7) == fmpq(22, 7)


def test_results_ignore_and_keep_the_callers_precision_in_threads(monkeypatch):
    def digits():
        spectra = [[0], [-1, 1], [-2, "1/3", 2], [-3, 0, 1, "sqrt(7)"]]
        return ei.reconstruct(spectra).to_mpmath(digits=200).tolist()

    expected, found = digits(), []
    monkeypatch.setattr(flint.ctx, "prec", 7)
    with mpmath.workprec(9):
        threads = [threading.Thread(target=lambda: found.append(digits())) for _ in range(4)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        assert (flint.ctx.prec, mpmath.mp.prec) == (7, 9)
    assert found == [expected] * 4

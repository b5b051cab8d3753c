"""Each bound behind a proof of zero or of a root, on a case that needs it."""

import pytest
import sympy
from flint import arb, arb_poly, fmpq
from sympy import CRootOf, Rational, sqrt

from exactinv._numbers.algebraic import terms_of
from exactinv._numbers.balls import working_precision
from exactinv._numbers.isolation import changes_sign
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import real_roots, signs_at
from exactinv._numbers.separation import gap_bits
from exactinv._text.convert import to_number
from exactinv._text.printing import to_sympy

x = sympy.Symbol("x")
N = 2**89 - 1  # a prime
PELL = sympy.expand((sqrt(2) - 1) ** 80)
P, Q = PELL.coeff(sqrt(2), 0), -PELL.coeff(sqrt(2))


@pytest.mark.parametrize(
    "small",
    [
        pytest.param(lambda: to_number(Rational(1, N)), id="the denominator"),
        pytest.param(lambda: to_number(P / Q - sqrt(2)), id="the denominator of a conjugate"),
        pytest.param(lambda: to_number(PELL), id="the coefficients"),
        pytest.param(lambda: to_number(sqrt(N) - sqrt(N - 30)), id="the radicands"),
        pytest.param(
            lambda: to_number(PELL) * to_number(2 - sqrt(3)) ** 54 * to_number(5 - sqrt(24)) ** 31,
            id="the degree of square roots",
        ),
        pytest.param(lambda: to_number(CRootOf(x**5 - x - 1, 0) - 1) ** 60, id="that of a root"),
        pytest.param(lambda: to_number(CRootOf(x**3 - N * x + 1, 1)), id="its conjugates"),
        pytest.param(lambda: to_number(CRootOf(N * x**3 + x - 1, 0)), id="its denominator"),
    ],
)
def test_a_number_that_is_not_zero_lies_outside_its_gap(small):
    value = small()
    size = abs(to_sympy(value).evalf(30, maxn=2000))
    assert Rational(1, 2 ** gap_bits(terms_of(value))) <= size < 1e-6


def test_a_change_of_sign_needs_two_proved_signs():
    with working_precision(64):
        assert changes_sign(arb_poly([-1, 1]), arb(1, 0.5))
        assert not changes_sign(arb_poly([-1, 1]), arb(3, 0.5))
        # The constant may be -2, which puts the root outside.
        assert not changes_sign(arb_poly([arb(-1, 1), 1]), arb(1, 0.5))


def test_a_change_of_sign_is_taken_at_the_very_ends():
    class Probe:
        def __call__(self, point):
            return arb(1 if point.mid() > 1 else -1)

    with working_precision(64):
        assert changes_sign(Probe(), arb(1, 2.0**-10))
        # One end is exact, and the other is rounded: to a point that the ball may not hold.
        assert not changes_sign(Probe(), arb(1 + arb(2) ** -63, 3 * 2.0**-40 + 2.0**-66))


def test_a_tiny_value_at_a_root_is_told_from_zero():
    square = Polynomial([-2, 0, 1])
    points = [root for root, _ in real_roots(square)]
    for shift, side in ((0, 0), (fmpq(1, 10**300), 1), (fmpq(-1, 10**300), -1)):
        assert signs_at(square + shift, points) == [side, side]

"""Closed forms and their values against the double sum with SymPy's own inverse of C."""

import pickle
from fractions import Fraction
from math import prod

import mpmath
import pytest
import sympy
from flint import arb, fmpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import I, Rational, sqrt
from sympy.core.function import AppliedUndef

import exactinv as ei
from exactinv._identities.sums import as_document

t, a = sympy.symbols("t a")
X, Y = [3, Rational(11, 2), -8], [4, 7, Rational(-1, 3)]


def by_definition(u, w, x, y):
    n = len(x)
    inverse = sympy.Matrix(n, n, lambda i, j: sympy.S.One / (x[i] - y[j])).inv()
    left, right = ([sympy.sympify(f).subs(t, v) for v in nodes] for f, nodes in ((u, y), (w, x)))
    return sum(left[i] * inverse[i, j] * right[j] for i in range(n) for j in range(n))


def by_reading(total, x, y):
    """What a reader gets from the printed form, with each name as the legend explains it."""
    p, q = (prod(t - node for node in nodes) for nodes in (x, y))
    functions = {"p": p, "q": q, "(p/q)": p / q, "(q/p)": q / p}
    values = {}
    for names, polynomial in total._closed_form.roots.items():
        values.update(zip(names, polynomial.nroots(n=50)))
    for symbol in total.expression.free_symbols - set(values):
        letter, k = symbol.name[0], int(symbol.name[2:])
        if letter == "d":
            values[symbol] = sum(v**k for v in x) - sum(v**k for v in y)
        else:
            top, bottom = (q, p) if letter == "g" else (p, q)
            values[symbol] = sympy.quo(t**k * top, bottom, t).subs(t, 0)
    for call in total.expression.atoms(AppliedUndef):
        derivative = functions[call.name.rstrip("'")].diff(t, call.name.count("'"))
        values[call] = derivative.subs(t, call.args[0].xreplace(values).evalf(50))
    return total.expression.xreplace(values).evalf(50)


def assert_right(u, w, x=X, y=Y):
    total, expected = ei.cauchy_sum(u, w), by_definition(u, w, x, y)
    assert sympy.expand(sympy.radsimp(total.evaluate(x, y) - expected)) == 0
    assert abs(by_reading(total, x, y) - expected.evalf(50)) < 1e-25 * (1 + abs(expected.evalf()))


def test_the_papers_identities():
    p, q, d = sympy.Function("p")(0), sympy.Function("q")(0), sympy.Symbol("d_1")
    pairs = [(1, 1), (1, 1 / t), (1 / t, 1), (t, 1 / t), (1 / t, t)]
    found = [ei.cauchy_sum(u, w).expression for u, w in pairs]
    assert found == [d, 1 - q / p, p / q - 1, d * q / p, d * p / q]


@pytest.mark.parametrize(
    ("u", "w"),
    [
        (0, t),
        (t**3 - t, t**2 + 5),
        (t**9, t**3 / (t - 1)),
        (1 / t**3, 1 / t**2),
        (1 / (t**2 + 1), t / (t**2 + 1) ** 2),
        (t**4 / (t**2 - 2), 1 / (t**2 + t + 1) ** 2),
        (t, 1 / (t**3 - 2) ** 2),
        (t / (t**3 - t - 1), t**4 / (t**3 - t - 1)),
        (1 / (t**5 - t - 1), 1 / (t**2 + 4)),
        (1 / (t - I), sqrt(2) * t),
        (t, 1 / (t**2 - sqrt(2))),
        ((t**2 - 1) / (t - 1), 1 / (2 * t - 1)),
    ],
    ids=str,
)
def test_repeated_shared_and_complex_poles(u, w):
    assert_right(u, w)


@st.composite
def weights(draw):
    factors = st.sampled_from([t, t - 1, 2 * t + 5, t**2 + 1, t**2 - 3])
    top = sympy.Poly(draw(st.lists(st.integers(-3, 3), min_size=1, max_size=4)), t).as_expr()
    return top / sympy.Mul(*draw(st.lists(factors, max_size=2)))


@settings(max_examples=20)
@given(weights(), weights(), st.permutations([2, -3, 4, 7, -6, 9, 11, 5]), st.integers(1, 4))
def test_random_weights(u, w, nodes, n):
    assume(u != 0 and w != 0)
    assert_right(u, w, nodes[:n], nodes[4 : 4 + n])


def test_a_coefficient_may_be_a_root_of_a_polynomial_in_t():
    w = 1 / (t - sympy.CRootOf(t**3 - t - 1, 0))
    total, expected = ei.cauchy_sum(t, w), by_definition(t, w, X, Y).evalf(30)
    assert abs(total.evaluate(X, Y).evalf(30) - expected) < 1e-20
    assert abs(by_reading(total, X, Y) - expected) < 1e-20


def test_a_pole_of_one_function_may_be_a_node_of_the_other():
    assert_right(1 / (t - 3) ** 2, 1 / (t - 4) ** 2)


def test_parameters_and_symbolic_nodes():
    u, w = 1 / (t - a), t / (t**2 - a)
    assert sympy.cancel(ei.cauchy_sum(u, w).evaluate(X, Y) - by_definition(u, w, X, Y)) == 0
    x, y = sympy.symbols("x1 x2"), sympy.symbols("y1 y2")
    assert sympy.cancel(ei.cauchy_sum(t, 1 / t).evaluate(x, y) - by_definition(t, 1 / t, x, y)) == 0


def test_text_reads_as_sympy_does():
    real = sympy.Symbol("t", real=True)
    for text, expression in [
        ("2t^2 - 1/(t+1/2)", 2 * real**2 - 1 / (real + 0.5)),
        ("(t - 2*I)^-2", (t - 2 * I) ** -2),
        ("sqrt(8) t/(t - cos(pi/3))", sqrt(8) * t / (t - Rational(1, 2))),
        ("+".join(f"1/t^{k}" for k in range(1, 12)), sum(t**-k for k in range(1, 12))),
        ("a/(t^2 + a)", a / (t**2 + a)),
    ]:
        assert ei.cauchy_sum(text, "1").expression == ei.cauchy_sum(expression, 1).expression


def test_the_value_is_of_the_kind_of_the_nodes():
    total = ei.cauchy_sum("t", "1/(t^2 + 1)")
    exact = Fraction(by_definition(t, 1 / (t**2 + 1), [1, 3], [2, 5]))
    for kind, result in [(int, Fraction), (str, Fraction), (float, Fraction), (sympy.S, Rational)]:
        value = total.evaluate([kind(1), kind(3)], [kind(2), kind(5)])
        assert isinstance(value, result)
        assert value == exact
    assert total.evaluate([fmpq(1), 3], [2, 5]) == fmpq(exact.numerator, exact.denominator)
    assert total.evaluate([arb(1), 3], [2, 5]).overlaps(arb(exact.numerator) / exact.denominator)
    with mpmath.workdps(60):
        value = total.evaluate([mpmath.mpf(1), 3], [2, 5])
        assert abs(value * exact.denominator - exact.numerator) < 1e-55
    assert total.evaluate(["sqrt(2)"], [1]) == (sqrt(2) - 1) / 3
    assert sympy.expand(total.evaluate([2j], [1])) == sympy.expand((1 - 2 * I) / 3)
    assert total.evaluate([], []) == 0


def test_a_thousand_nodes():
    x, y = range(2, 2001, 2), range(1, 2000, 2)
    assert ei.cauchy_sum("t", "1/t").evaluate(x, y) == 1000 * Fraction(prod(y), prod(x))


@pytest.mark.parametrize(
    ("u", "cause"),
    [
        *((u, "not a rational function") for u in ("sin(t)", "sqrt(t)", "2^t", "t^t")),
        *((u, "not a rational function") for u in (sympy.exp(t), sqrt(t), abs(t), t**a)),
        *((u, "divides by zero") for u in ("1/0", "1/(t - t)", "1/((t+1)^2 - t^2 - 2t - 1)")),
        *(
            (u, "above the limit")
            for u in ("(t+1)^99999999", "t*9^9^9^9", "((t^9+1)^9+1)^9", t**99)
        ),
        ("1/x", "function of t, not of x"),
        ("t*y", "function of t, not of y"),
        ("exp(t)", "unknown function"),
        ("__import__('os')", "u = "),
        ("t +", "ends too early"),
        ("t*nan", "not a finite number"),
        ("a*t + sqrt(2)", "parameters too"),
        (None, "u: expected a number"),
    ],
    ids=str,
)
def test_what_is_not_a_rational_function_is_refused(u, cause):
    with pytest.raises(ei.InputError, match=cause):
        ei.cauchy_sum(u, "t")


@pytest.mark.parametrize(
    ("x", "y", "cause"),
    [
        ([1, "sqrt(2)"], [3, 4], "w has a pole at the node x_2"),
        ([1], [0], "u has a pole at the node y_1"),
        ([a], [0], "u has a pole at the node y_1"),
        ([1, 1], [3, 4], "x_1 equals x_2"),
        ([1, "sqrt(12)"], [3, 2 * sqrt(3)], "x_2 equals y_2"),
        ([1], [3, 4], "same length"),
        ("12", "34", "lists of numbers"),
        ([float("nan")], [3], "x: .*NaN"),
        ([sympy.oo], [3], "x: "),
    ],
)
def test_bad_nodes(x, y, cause):
    with pytest.raises(ei.InputError, match=cause):
        ei.cauchy_sum("1/t", "1/(t^2 - 2)").evaluate(x, y)


def test_a_closed_form_too_long_to_print_can_still_be_evaluated():
    total = ei.cauchy_sum("1/(t - 10^900)", "t^7")
    with pytest.raises(ei.InputError, match="digits in the closed form"):
        str(total)
    assert total.evaluate([2], [0]) == Fraction(-(2**8), 10**900)


def test_display_explains_every_name():
    total = pickle.loads(pickle.dumps(ei.cauchy_sum("t", "1/(t^3 - 2)")))
    for explanation in ("p(t) = prod", "d_k = ", "alpha_3 are the roots of t**3 - 2"):
        assert explanation in str(total)
    assert r"y_i (C^{-1})_{ij} \frac{1}{x_j^{3} - 2}" in total._repr_latex_()


def test_a_closed_form_says_what_it_needs_of_the_parameters():
    total = pickle.loads(pickle.dumps(ei.cauchy_sum("1/(t-a)", "1/(t-b)")))
    assert isinstance(total, ei.CauchySum)
    assert total.conditions == sympy.Ne(a, sympy.Symbol("b"))
    assert "a != b" in str(total) and r"a \neq b" in total._repr_latex_()
    assert as_document(total)["conditions"] == ["a != b"]
    assert ei.cauchy_sum("1/(t-a)^2", "1/(t+a)").conditions == sympy.Ne(a, 0)
    assert ei.cauchy_sum("1/(t-a)", "1/(t-a)").conditions is sympy.true

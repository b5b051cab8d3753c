from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import fmpq, fmpz
from hypothesis import given, settings
from hypothesis import strategies as st

from exactinv import InputError
from exactinv._numbers.algebraic import Algebraic
from exactinv._text.parse import parse_number, parse_polynomial
from exactinv._text.printing import to_decimal, to_latex, to_text


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", "1/10"),
        (".25", "1/4"),
        ("+3.", "3"),
        ("007", "7"),
        ("1.0D+01", "10"),
        ("2.5d-1", "1/4"),
        ("1E-0003", "1/1000"),
        ("\u22123", "-3"),
        ("\u2013 3", "-3"),
        ("-\xa03\u202f", "-3"),
        ("\uff11\uff12", "12"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2**-1", "1/2"),
        ("2^-1^2", "1/2"),
        ("1 - 2 - 3", "-4"),
        ("1/2/3", "1/6"),
        ("1/2*3", "3/2"),
        ("1/2 (1 + 2)", "3/2"),
        ("--1", "1"),
        ("(-8)^(1/3)", "-2"),
        ("(-8)^(2/3)", "4"),
        ("cbrt(-27/8)", "-3/2"),
        ("2²", "4"),
        ("1.5 \xd7 10⁻³", "3/2000"),
        ("½", "1/2"),
        ("sin(pi/6)", "1/2"),
        ("cos(0)", "1"),
        ("Cos[(2*Pi)/3]", "-1/2"),
        ("1.5*^-3", "3/2000"),
        ("1.25`20.", "5/4"),
        ("np.float64(0.5)", "1/2"),
        ("Fraction(-1, 3)", "-1/3"),
        ("Decimal('0.1')", "1/10"),
        ("S(1)/2", "1/2"),
        (r"-\dfrac12", "-1/2"),
        (r"\phantom{-}1.5\times10^{-2}", "3/200"),
        (r"\sqrt[3]{8}", "2"),
        ("CRootOf((x - 1)^2 (x - 3), 2)", "3"),
        ("Root[-4 + #1^2 & , 1, 0]", "-2"),
    ],
)
def test_rational_spellings(text, value):
    expected = Fraction(value)
    assert parse_number(text) == fmpq(expected.numerator, expected.denominator)


@pytest.mark.parametrize(
    ("text", "reference"),
    [
        ("√2/2", "sqrt(2)/2"),
        ("3√(2 + √3)", "3*sqrt(2 + sqrt(3))"),
        ("1/2 (1 + Sqrt[5])", "(1 + sqrt(5))/2"),
        ("2 Sqrt[3]", "sqrt(12)"),
        ("1/2*sqrt(2)", "sqrt(2)/2"),
        (r"- \frac{3 \sqrt{2}}{4}", "-3*sqrt(2)/4"),
        (r"2\cos{\left(\frac{\pi}{7} \right)}", "2*cos(pi/7)"),
        (r"\operatorname{CRootOf} {\left(x^{3} - x - 1, 0\right)}", "CRootOf(x**3 - x - 1, 0)"),
        ("sin(-2π/9)", "-sin(2*pi/9)"),
        ("1/(1 + 2^(1/3))", "1/(1 + 2**Rational(1, 3))"),
        ("CRootOf(t**3 - 3*t + 1, 1)**2", "CRootOf(x**3 - 3*x + 1, 1)**2"),
    ],
)
def test_irrational_spellings_agree_with_sympy(text, reference):
    with mpmath.workdps(50):
        found = mpmath.mpf(to_decimal(parse_number(text), 45))
        assert abs(found - mpmath.mpf(str(sympy.N(reference, 45)))) < 1e-40


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "missing"),
        ("NaN", "NaN"),
        ("-inf", "infinity"),
        ("1+2j", "complex"),
        ("1 + 2*I", "complex"),
        ("sqrt(-1)", "complex"),
        ("1/0", "division by zero"),
        ("1/(sqrt(2)^2 - 2)", "division by zero"),
        ("0^-1", "division by zero"),
        ("pi", "not algebraic"),
        ("cos(1)", "multiples of pi"),
        ("2^sqrt(2)", "must be rational"),
        ("CRootOf(x^2 + 1, 0)", "has 0"),
        ("CRootOf(x*y, 0)", "unknown name 'y'"),
        ("1 2", "missing before '2'"),
        ("1 1/2", "missing before '1'"),
        ("1,5", "decimal point"),
        ("1.23(4)", "side by side"),
        (r"2\frac{1}{2}", "side by side"),
        ("1½", "sum or a product"),
        ("1/2√3", "where the denominator ends"),
        ("3-", "ends too early"),
        ("0x10", "unknown name"),
        ("1_000", "unexpected '_'"),
        ("1.41421?", r"unexpected '\?'"),
        ("exec('1')", "never run"),
        ("__import__('os')", "unexpected"),
        ("9^9^9^9", "exponent is 387,420,489"),
        ("1e999999999999", "exponent"),
        ("(10^999999)^999999", "digits in a power"),
        ("((1 + sqrt(2))^9999)^9999", "digits in a power"),
        ("1/(1 + 2^(2/13))^92^3", "exponent of an irrational"),
        ("(1/(1e99999 + 1))^(1/999)", "digits in a power"),
        ("2^(1/99999999)", "degree of the root"),
        ("CRootOf(t**50**2 + 1, 0)", "degree in CRootOf is 2,500"),
        ("cos(pi/9973)", "degree of the cosine is 4,986"),
        ("cos(pi/99999999)", "denominator of the angle"),
        pytest.param("(" * 100_000 + "1" + ")" * 100_000, "nested", id="brackets"),
        pytest.param("√" * 1000 + "2", "nested", id="roots"),
        pytest.param("1^" * 1000 + "1", "nested", id="powers"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        parse_number(text)
    assert len(str(refusal.value)) < 250


@pytest.mark.parametrize(
    ("text", "coefficients"),
    [
        ("x^3 - 7*x^2 + 12*x", [0, 12, -7, 1]),
        ("λ² \u2212 2λ", [0, -2, 1]),
        ("(t - 1)(t + 1)/2", [fmpq(-1, 2), 0, fmpq(1, 2)]),
        ("x(x + 1)", [0, 1, 1]),
        ("(x - sqrt(2))*(x + sqrt(2))", [-2, 0, 1]),
        ("5", [5]),
    ],
)
def test_polynomials(text, coefficients):
    assert parse_polynomial(text).coefficients() == coefficients


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/x", "denominator"),
        ("sqrt(x)", "root"),
        ("x + y", "unknown name 'y'"),
        ("(x+1)^99999999", "exponent"),
        ("(x+1)^99999", "degree"),
        ("x^9000 * x^9000", "degree"),
        ("1e999999 * (x+1)^5000", "digits in the polynomial"),
    ],
)
def test_polynomial_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_polynomial(text)


def test_long_input_is_within_the_limits():
    assert parse_number("9" * 600_000) == fmpz(10) ** 600_000 - 1
    assert parse_number("(" * 100 + "7" + ")" * 100) == 7
    dense = parse_polynomial(" + ".join(f"{k}*x^{k}" for k in range(2000, -1, -1)))
    assert dense.coefficients() == list(range(2001))
    text = " + ".join(f"sqrt({p})/{p}" for p in sympy.primerange(30_000))
    assert to_text(parse_number(text)) == text


@given(st.decimals(allow_nan=False, allow_infinity=False) | st.fractions())
def test_plain_numbers_agree_with_python(value):
    exact = Fraction(value)
    expected = fmpq(exact.numerator, exact.denominator)
    assert parse_number(str(value)) == expected == parse_number(f" ({value}) ")


@given(
    st.recursive(
        st.fractions(-9, 9, max_denominator=9).map(lambda x: f"({x})")
        | st.sampled_from(["sqrt(2)", "sqrt(15)", "cbrt(2)", "cos(pi/7)", "sqrt(1 + sqrt(3))"]),
        lambda part: st.tuples(part, st.sampled_from("+-*"), part).map(
            lambda parts: f"({''.join(parts)})"
        ),
        max_leaves=5,
    )
)
def test_what_is_printed_reads_back(text):
    value = parse_number(text)
    assert parse_number(to_text(value)) == value == parse_number(to_latex(value))


PIECES = [*"0129.+-*/^()[]{},ex √", "sqrt(", "cos(pi", "CRootOf(x", "**", r"\frac", "1e", "²"]


@settings(max_examples=250)
@given(st.text(max_size=12) | st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_any_text_gives_a_value_or_an_input_error(text):
    try:
        value = parse_number(text)
    except InputError as error:
        assert "number" in str(error)
    else:
        assert isinstance(value, fmpq | Algebraic)
        assert parse_polynomial(text)(fmpq(5)) == value


def test_too_many_products_name_their_limit(monkeypatch):
    monkeypatch.setattr("exactinv._base.limits.MAX_PRODUCTS", 10)
    with pytest.raises(InputError, match="the limit is 10 products"):
        parse_number("(sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7))^20")

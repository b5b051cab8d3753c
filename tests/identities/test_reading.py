"""What `prove` takes a text or a SymPy equation to mean, and what it says about that."""

import pytest
import sympy
from sympy import Eq, Product, Sum

import exactinv as ei

x, y, f = map(sympy.IndexedBase, "xyf")
i, j, k, n, r, t = sympy.symbols("i j k n r t")


@pytest.mark.parametrize(
    ("text", "understood", "kind"),
    [
        ("sum(k, t_k)^2 = n*sum(k, t_k^2)", "sum(k, t[k])^2 = n*sum(k, t[k]^2)", "t: a list of n"),
        ("sum(k, a_1 x_k) = 0", "sum(k, a_1*x[k]) = 0", "a_1: one arbitrary real number"),
        ("t^(n + r) = 1 for r<n", "t^(n+r) = 1 for r < n", "r: any whole number from 0"),
        ("x_j = sum(k, A_jk)", "x[j] = sum(k, A[j,k])", "j: a free index, any of 1..n"),
        ("det(C) = 0", "det(i, j, C[i,j]) = 0", "C[j,i] is 1/(x[j] - y[i])"),
        ("-a^2 - (b - c) = 2^-n", "-a^2 - (b - c) = 2^(-n)", "a, b, c: each one arbitrary"),
    ],
)
def test_a_report_starts_with_the_claim_as_understood(text, understood, kind):
    result = ei.prove(text)
    claim, names, hypotheses, verdict, *_ = str(result).splitlines()
    assert claim.split(maxsplit=1) == ["claim", understood]
    assert kind in names and "no divisor is zero" in hypotheses
    assert verdict == "identity: FALSE"
    assert str(ei.prove(understood)) == str(result)


@pytest.mark.parametrize(
    ("text", "holds", "caution"),
    [
        ("I^2 = -1", False, "I was read as a real parameter, not as the imaginary unit"),
        ("sum(k, 1) = N", False, "not as the number of nodes"),
        ("sum(k, a_k) = a_1 for n = 1", False, "not as a[1]"),
        ("sum(i < j, x_i*x_j) = esym(2, x)", False, "all pairs are sum(j, sum(i < j, ...))"),
        ("h = sum(j, x_j) - sum(i, y_i)", False, "pass --step"),
        ("sum(k, tk)^2 = n*sum(k, tk^2)", True, "an item of a list is written t[k]"),
        ("sum(k, 1)*k = n*k", True, "k also occurs outside its sum"),
        ("sum(j, x_j^(k-1)/p'(x_j)) = delta[k,n]", True, "end the claim with 'for k >= 0'"),
    ],
)
def test_a_likely_other_reading_is_named(text, holds, caution):
    result = ei.prove(text, up_to=1)
    assert result.holds is holds
    assert caution in " ".join(result.cautions) and caution in str(result)


@pytest.mark.parametrize("text", ["(I + 1)^2 = I^2 + 2*I + 1", "sum(a, alpha) = n*alpha", "t = 1"])
def test_no_caution_is_given_without_cause(text):
    assert ei.prove(text, up_to=1).cautions == ()


@pytest.mark.parametrize(
    ("text", "character", "cause"),
    [
        ("sum(j, x_j) = 0, n > 1", 16, "a side condition is written as"),
        ("sum(j, x_j) = 0 for n > 1, n < 1", 21, "nothing meets these conditions"),
        ("sum(j, x_j) = 0 for n^2 > 1", 21, "a condition is linear"),
        ("sum(j, x_j) = 0 for m > 1", 21, "m does not occur in the claim"),
        ("sum(j, x_j) = 0 for n", 22, "a condition is an inequality"),
        ("sum(j, f[j+1]) = 0", 10, "a position is an index"),
        ("sum(i, sum(j, a_i_j)) = 0", 15, "write two subscripts in brackets"),
        ("sum(i < j < k, 1) = 0", 13, "an index has one limit"),
        ("esym(x) = 0", 1, r"write esym\(r, x\)"),
        ("det(i, i, 1) = 0", 1, "rows and columns need different indices"),
        ("t^r/r = 1", 5, "divides by zero when n = 1, r = 0"),
    ],
)
def test_an_error_points_at_the_character(text, character, cause):
    with pytest.raises(ei.InputError, match=f"character {character}: .*{cause}"):
        ei.prove(text)


def slope(node):
    gap = x[node] - x[k]
    return Product(gap, (k, 1, node - 1)) * Product(gap, (k, node + 1, n))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (
            Sum(x[j], (j, 1, n)) ** 2,
            Sum(x[j] ** 2, (j, 1, n)) + 2 * Sum(x[i] * x[j], (j, 1, i - 1), (i, 1, n)),
        ),
        (Sum(x[j] ** (n - 1) / slope(j), (j, 1, n)), 1),
        (Sum(f[j] / 2, (j, i + 1, n), (i, 1, n)), Sum((j - 1) * f[j], (j, 1, n)) / 2),
        (Sum(sympy.Piecewise((0, Eq(k, j)), (f[k], True)), (k, 1, n)), Sum(f[k], (k, 1, n)) - f[j]),
        (Product((t - y[i]) ** -2, (i, 1, n)), sympy.Function("q")(t) ** -2),
        (Sum(-(t ** (j + r)), (j, 1, n)), t ** (r + 1) * (1 - t**n) / (t - 1)),
    ],
)
def test_a_sympy_equation_is_proved_and_a_near_miss_refuted(left, right):
    assert ei.prove(Eq(left, right, evaluate=False), up_to=1).complete
    assert ei.prove(Eq(left, right + n - 1, evaluate=False), up_to=1).holds is False


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        (Eq(t, t), "evaluate=False"),
        (Eq(Sum(x[j], (j, 0, n)), 0), "j runs from 0 to n"),
        (Eq(sympy.I * t, 1), "I is not in the language"),
        (Eq(sympy.sin(t), 1), r"sin\(t\) is not in the language"),
        (Eq(t / 2.0, 1), "is rounded"),
        (Eq(sympy.Symbol("a+b"), 1), "not one word"),
        (Eq(t, sympy.Symbol("t", positive=True)), "have the same name"),
        (t < 1, "or a SymPy equation, not StrictLessThan"),
    ],
)
def test_a_sympy_equation_outside_the_language_is_refused(claim, cause):
    with pytest.raises(ei.InputError, match=cause):
        ei.prove(claim)

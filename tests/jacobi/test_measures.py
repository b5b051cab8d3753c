"""Jacobi matrices from nodes and weights, and from moments."""

import pickle
import random
from fractions import Fraction
from itertools import chain, pairwise
from math import comb, factorial

import mpmath
import numpy
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
measures = st.dictionaries(
    st.fractions(-9, 9, max_denominator=4), st.integers(1, 9), min_size=1, max_size=6
)


def stieltjes(nodes, weights):
    """The diagonal and the squares beside it, in the arithmetic of the data."""
    before, now, diagonal, norms = [0] * len(nodes), [1] * len(nodes), [], []
    for _ in nodes:
        norms.append(sum(w * p * p for w, p in zip(weights, now)))
        diagonal.append(sum(w * p * p * x for w, p, x in zip(weights, now, nodes)) / norms[-1])
        square = norms[-1] / norms[-2] if norms[1:] else 0
        terms = zip(nodes, now, before)
        before, now = now, [(x - diagonal[-1]) * p - square * q for x, p, q in terms]
    return diagonal, [high / low for low, high in pairwise(norms)]


def recurrence(matrix):
    assert matrix.bandwidth <= 1
    rows = range(matrix.order)
    return [matrix[k, k] for k in rows], [matrix[k - 1, k] ** 2 for k in rows[1:]]


def moments_of(measure, count):
    return [sum(w * Fraction(x) ** k for x, w in measure.items()) for k in range(count)]


def rationals(*texts):
    return [*map(sympy.Rational, texts)]


@given(measures, st.integers(0, 3))
@settings(max_examples=50)
def test_weights_and_moments_agree_with_stieltjes(measure, spare):
    matrix = ei.jacobi(list(measure), weights=list(measure.values()))
    assert recurrence(matrix) == stieltjes(list(measure), list(measure.values()))
    assert ei.jacobi(moments=moments_of(measure, 2 * len(measure) + spare)) == matrix
    assert matrix.eigenvalues() == sorted(measure)
    assert (pickle.loads(pickle.dumps(matrix)), matrix.unique) == (matrix, True)


def test_three_points_of_openturns_issue_1756():
    assert recurrence(ei.jacobi([10, 100, 1000], weights=["1/3"] * 3)) == (
        rationals(370, "25030/37", "2350/37"),
        rationals(199800, "8167500/1369"),
    )


def test_the_bath_of_lightcones_has_an_uncoupled_mode():
    nodes, weights = zip(*((f"{100 + k}/100", f"{k * k}/10000") for k in range(10)))
    diagonal, squares = recurrence(ei.jacobi(nodes, weights=weights))
    assert len(diagonal) == 9
    assert [*diagonal[:2], squares[0]] == rationals("407/380", "27253/25840", "374/1128125")


def test_the_weight_of_quadpy_issue_411():
    matrix = ei.jacobi(moments=[Fraction(2 - 2 * (k % 2), k + 3) for k in range(20)])
    squares = ["3/5", "4/35", "25/63", "16/99", "49/143", "12/65", "27/85", "64/323", "121/399"]
    assert recurrence(matrix) == ([0] * 10, rationals(*squares))


def test_laguerre_and_hermite():
    laguerre = ei.jacobi(moments=map(factorial, range(80)))
    assert recurrence(laguerre) == ([*range(1, 80, 2)], [k * k for k in range(1, 40)])
    moments = [sympy.gamma(sympy.Rational(k + 1, 2)) * (1 - k % 2) for k in range(12)]
    assert recurrence(ei.jacobi(moments=moments))[1] == [Fraction(k, 2) for k in range(1, 6)]


def test_irrational_nodes_give_legendres_matrix():
    nodes = [f"{side}sqrt(3/7 {x} 2/7*sqrt(6/5))" for side in "+-" for x in "-+"]
    matrix = ei.jacobi(nodes, weights=["18 + sqrt(30)", "18 - sqrt(30)"] * 2)
    assert recurrence(matrix) == ([0] * 4, rationals("1/3", "4/15", "9/35"))


def test_weights_near_those_of_a_simple_matrix_do_not_give_it():
    weights = [1, 2 + Fraction(1, 10**400), 1]
    assert ei.jacobi("x^3 - 2x", weights=weights) != [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
    assert ei.jacobi("x^3 - 2x", weights=weights)[0, 1] ** 2 == 4 / sum(weights)


def test_nodes_near_those_of_a_simple_matrix_do_not_give_it():
    matrix = ei.jacobi(["-sqrt(2) - 1e-400", "sqrt(2) + 1e-400"], weights=[1, 1])
    assert matrix == [[0, "sqrt(2) + 1e-400"], ["sqrt(2) + 1e-400", 0]]


def test_measures_that_differ_beyond_300_digits_are_not_equal():
    near = 1 + Fraction(1, 10**400)
    assert ei.jacobi([0, 1], weights=[1, 1]) != ei.jacobi([0, 1], weights=[1, near])
    assert ei.jacobi(moments=[1, 0, 1, 0]) != ei.jacobi(moments=[1, 0, near, 0])


@pytest.mark.parametrize("kind", ["doubles", "bath"])
def test_every_entry_has_digits_of_its_own(kind):
    draw = random.Random(1)
    if kind == "bath":
        nodes = [Fraction(side, 3**k) for k in range(30) for side in (1, -2)]
        weights = [*map(abs, nodes)]
    else:
        nodes, weights = ([Fraction(str(draw.random())) for _ in range(60)] for _ in range(2))
    found = ei.jacobi(nodes, weights=weights).to_mpmath(digits=40)
    with mpmath.workdps(1500):
        given = ([mpmath.mpf(x.numerator) / x.denominator for x in v] for v in (nodes, weights))
        diagonal, squares = stieltjes(*given)
        assert all(abs(found[k, k] / x - 1) < 1e-39 for k, x in enumerate(diagonal))
        assert all(abs(found[k, k + 1] ** 2 / x - 1) < 1e-39 for k, x in enumerate(squares))


@given(st.lists(st.integers(-2, 6), min_size=1, max_size=5))
def test_moments_are_refused_exactly_when_no_measure_has_them(later):
    """By Curto and Fialkow: the Hankel matrix is semidefinite, and its kernel carries on."""
    moments = [1, *later]
    size = (len(moments) + 1) // 2
    hankel = sympy.Matrix(size, len(moments) + 1 - size, lambda i, j: moments[i + j])
    square = hankel[:, :size]
    rank = square.rank()
    exists = (
        square.is_positive_semidefinite and hankel.rank() == rank == square[:rank, :rank].rank()
    )
    if not exists:
        with pytest.raises(ei.NoSolution, match=r"m_[0-9]"):
            ei.jacobi(moments=moments)
        return
    matrix = ei.jacobi(moments=moments).to_sympy()
    assert matrix.rows == min(rank, len(moments) // 2)
    assert all((matrix**k)[0, 0].expand() == moments[k] for k in range(2 * matrix.rows))


def test_long_moments_are_judged_in_balls_and_at_zero_exactly():
    draw = random.Random(2)
    measure = {Fraction(draw.getrandbits(200), 2**200): draw.randint(1, 9) for _ in range(12)}
    moments = moments_of(measure, 26)
    wanted = ei.jacobi(list(measure), weights=list(measure.values())).to_numpy()
    for count in (24, 26):
        assert numpy.array_equal(ei.jacobi(moments=moments[:count]).to_numpy(), wanted)
    tiny = Fraction(1, 2**900)
    with pytest.raises(ei.NoSolution, match="m_24 is too small"):
        ei.jacobi(moments=[*moments[:24], moments[24] - tiny, moments[25]])
    with pytest.raises(ei.NoSolution, match="12 points, which has another m_25"):
        ei.jacobi(moments=[*moments[:25], moments[25] + tiny])
    with pytest.raises(ei.NoSolution, match="m_22 is too small"):
        ei.jacobi(moments=[*moments[:22], 0, 0])


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"spectrum": [1, 5], "weights": [1, -1]}, ei.NoSolution, "weight 2, at the node 5, is -1"),
        ({"spectrum": [1, 1], "weights": [2, -1]}, ei.NoSolution, "weight 2"),
        ({"spectrum": [1, 5], "weights": [0, 0]}, ei.NoSolution, "every weight is zero"),
        ({"moments": [0, 0]}, ei.NoSolution, "m_0 is 0"),
        ({"moments": [1 / (k + 1) for k in range(40)]}, ei.NoSolution, "m_26 .* look rounded"),
        ({"moments": [1]}, ei.InputError, "takes m_0 and m_1"),
        ({"moments": [1, "x"]}, ei.InputError, "moment 2"),
        ({"moments": [1, 0], "spectrum": [0]}, ei.InputError, "give no spectrum"),
        ({"moments": [1, 0], "tolerance": 0.1}, ei.InputError, "a tolerance is for spectra"),
        ({"spectrum": [1, 5], "weights": [1]}, ei.InputError, "2 nodes and 1 weight"),
        ({"spectrum": [1, 5], "weights": [sympy.E, 1]}, ei.InputError, "weight 1"),
        ({"spectrum": [1, 5], "minor_spectrum": [1, 1]}, ei.InputError, "weights="),
        ({"spectrum": [1], "minor_spectrum": [], "weights": [1]}, ei.InputError, "not both"),
        ({"weights": [1]}, ei.InputError, "jacobi needs"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        ei.jacobi(**arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"spectrum": [1, 2, 3], "weights": [1, 0, 1]}, r"dropped \(number 2"),
        ({"spectrum": [1, 3, 1], "weights": [1, 2, 1]}, r"merged with it \(number 3"),
        ({"moments": [1, 2, 5, 14, 41, 122]}, "only 2 points"),
        ({"moments": [1, 2, 5, 14, 50]}, "m_4, is not used"),
    ],
)
def test_data_that_are_not_used_earn_a_warning(arguments, message):
    with pytest.warns(ei.ExactinvWarning, match=message):
        assert ei.jacobi(**arguments) == [[2, 1], [1, 2]]


a, b = sympy.symbols("a b", positive=True)
p = sympy.Symbol("p", real=True)


def check_recurrence(matrix, diagonal, squares):
    pairs = zip(chain(*recurrence(matrix)), [*diagonal, *squares], strict=True)
    assert all(sympy.cancel(found - wanted) == 0 for found, wanted in pairs)


def test_krawtchouk_from_binomial_weights():
    matrix = ei.jacobi(range(6), weights=[comb(5, k) * p**k * (1 - p) ** (5 - k) for k in range(6)])
    diagonal = [p * (5 - k) + k * (1 - p) for k in range(6)]
    check_recurrence(matrix, diagonal, [k * (6 - k) * p * (1 - p) for k in range(1, 6)])
    values = rationals(-1, 0, "1/3", 1, 2)
    assert [x for x in values if matrix.conditions.subs(p, x)] == rationals("1/3")


def test_laguerre_with_a_parameter():
    matrix = ei.jacobi(moments=[sympy.gamma(a + k) for k in range(10)])
    check_recurrence(matrix, [2 * k + a for k in range(5)], [k * (k + a - 1) for k in range(1, 5)])
    assert matrix.conditions == sympy.true


def test_the_beta_distribution_has_its_mean_and_variance():
    matrix = ei.jacobi(moments=[sympy.beta(a + k, b) for k in range(4)])
    assert sympy.cancel(matrix[0, 0] - a / (a + b)) == 0
    assert sympy.cancel(matrix[0, 1] ** 2 - a * b / (a + b) ** 2 / (a + b + 1)) == 0
    with pytest.raises(ei.InputError, match="weight 2"):
        ei.jacobi([0, 1], weights=[1, sympy.sqrt(a)])


def test_the_chain_of_scicomp_question_23612():
    matrix = ei.jacobi([-b, -a, 0, a, b])
    check_recurrence(matrix, [0] * 5, [a**2, (b**2 - a**2) / 2, (b**2 - a**2) / 2, a**2])
    assert [bool(matrix.conditions.subs({a: x, b: 2})) for x in (1, 2, 3)] == [True, False, False]


@pytest.mark.parametrize("value", rationals(-2, -1, 0, "1/2", 1, 2, 3))
@pytest.mark.parametrize(
    "data",
    [
        {"spectrum": [p, 1, sympy.sqrt(2) * p**2], "weights": [1, p + 1, 3 - p]},
        {"moments": [1, p, 2, p, 7, 1 / (p + 3)]},
        {"moments": [1, 0, 1, 0, 1, p]},
    ],
)
def test_conditions_hold_exactly_where_numbers_give_the_same_matrix(data, value):
    general = ei.jacobi(**data)
    special = {key: [sympy.S(x).subs(p, value) for x in items] for key, items in data.items()}
    try:
        matrix = ei.jacobi(**special)
    except ei.NoSolution:
        matrix = None
    holds = matrix is not None and matrix.order == general.order
    assert bool(general.conditions.subs(p, value)) == holds
    assert not holds or matrix == general.to_sympy().subs(p, value)


def test_a_spare_moment_must_not_be_too_small():
    with pytest.warns(ei.ExactinvWarning, match="not used"):
        assert ei.jacobi(moments=[1, 0, 1, 0, p]).conditions == (p - 1 >= 0)


def test_parameters_that_no_value_saves():
    with pytest.raises(ei.NoSolution, match="weight 2"):
        ei.jacobi([0, 1], weights=[1, -a])
    with pytest.raises(ei.NoSolution, match="m_2 is too small"):
        ei.jacobi(moments=[1, p, p**2 - 1, 0])
    with pytest.raises(ei.InputError, match="not a rational function"):
        ei.jacobi(moments=[1, sympy.sin(p)])

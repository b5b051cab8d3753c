"""A matrix with parameters is right wherever it says that it is."""

import pickle

import pytest
import sympy
from command import exactinv
from crossing import is_met
from sympy import CRootOf, Interval, Matrix, Rational, cos, oo, sin, sqrt

import exactinv as ei

s, t = sympy.symbols("s t", real=True)
p, q = sympy.symbols("p q", positive=True)
x = sympy.Symbol("x")


def nested_polynomials(matrix):
    return [matrix[:n, :n].charpoly().all_coeffs() for n in range(1, matrix.rows + 1)]


def test_conditions_exclude_the_poles_of_the_finished_entries():
    polynomials = [x, (x - t) * (x - 1), (x + sqrt(2)) * (x - 1) * (x - 2)]
    found = ei.reconstruct([[0], *polynomials[1:]])
    values = [-2, -sqrt(2), -1, Rational(-1, 9), 0, Rational(1, 2), 1, 2, 3]
    allowed = [value for value in values if is_met(found.conditions, {t: sympy.S(value)})]
    assert allowed == [-sqrt(2), -1, Rational(-1, 9)]
    for value in allowed:
        numbers = found.to_sympy().subs(t, value)
        assert all(entry.is_real for entry in numbers)
        for own, wanted in zip(nested_polynomials(numbers), polynomials, strict=True):
            assert sympy.expand(sympy.Poly(own, x).as_expr() - wanted.subs(t, value)) == 0


def test_eigenvalues_that_interlace_at_one_value_only_have_no_solution():
    outcome = exactinv("reconstruct", "-", "--parameters", "t", stdin="0\n-1 0\n-2 t^2 2")
    assert outcome.status == 1
    assert "step 2" in outcome.err and "-1 <= t^2 <= 0" in outcome.err


@pytest.mark.parametrize(
    "data",
    [
        [[0], x**2 + t**2],
        [[0], [-1, 0], [-2, cos(t) + 2, 4]],
        [[sympy.pi + t**2], [-1, 3]],
        [[t], [0, 1], [-1, t + 2, 2]],
        ei.SpectralData([[0], x**2 - t], conditions=t < 0),
        ei.SpectralData([[t], [0, 1]], conditions=t > 2),
        ei.SpectralData([[0], x**2 - t, x**3 + x], bandwidth=1),
    ],
)
def test_no_open_set_means_no_solution(data):
    with pytest.raises(ei.NoSolution):
        ei.reconstruct(data)


def test_another_order_is_tried_before_a_refusal():
    found = ei.reconstruct([[0], [-1, 1], [t, -2, 2]])
    assert ei.parameter_values(found.conditions) == Interval.open(-1, 1)
    assert found.subs({t: 0}).eigenvalues() == [-2, 0, 2]


def test_expressions_that_may_be_equal_are_not_refuted():
    with pytest.raises(ei.Undecided, match="write equal eigenvalues alike"):
        ei.reconstruct([[0], [-1, 0], [-2, (sin(t) ** 2 + cos(t) ** 2 - 1) ** 2, 2]])


def test_an_assumption_survives_substitution():
    chain = ei.jacobi([-p, p])
    with pytest.raises(ei.InputError, match="p = -q is excluded by the condition p > 0"):
        chain.subs({p: -q})
    assert chain.subs({p: t}).conditions == (t > 0)
    with pytest.raises(ei.InputError, match="excluded"):
        chain.subs({p: 1 - q}).subs({q: 2})
    with pytest.raises(ei.InputError, match="excluded"):
        ei.SpectralData([[0], [-p, p]]).subs({p: t}).subs({t: -1})


def test_a_value_must_be_real_and_defined():
    chain = ei.jacobi([-t, t])
    with pytest.raises(ei.InputError, match="not a real"):
        chain.subs({t: sympy.I * s})
    for value, excluded in ((sqrt(s), -1), (1 / s, 0)):
        with pytest.raises(ei.InputError, match="excluded"):
            chain.subs({t: value}).subs({s: excluded})


def test_an_isolated_real_value_is_a_piece():
    root = sqrt(t**3 - t**2)
    family = ei.classify([[0, root], [root, 1]])
    assert [place for place, _ in family.pieces] == [{0}, {1}, Interval.open(1, oo)]
    assert not family.at({t: 0}).regular


def test_a_zero_factor_makes_an_imaginary_root_real():
    entry, value = (t**3 - t - 1) * sqrt(t - 5), CRootOf(x**3 - x - 1, 0)
    family = ei.classify([[0, entry], [entry, 1]])
    assert family.pieces[0][0] == {value}
    assert family.at({t: value}).fixed_by_spectra


@pytest.mark.parametrize(
    ("rows", "window"),
    [
        ([[3, -3, t - 1], [-3, 6, 0], [t - 1, 0, -6]], None),
        (ei.read_matrix("examples/family.csv", parameters=[t]), 3),
    ],
)
def test_a_rational_family_comes_back_rational(rows, window):
    found = ei.reconstruct(ei.spectral_data(rows, window=window)).to_sympy()
    assert found.applyfunc(lambda y: y**2) == Matrix(rows).applyfunc(lambda y: y**2)


@pytest.mark.parametrize("middle", [t, cos(t) / 2])
def test_fits_takes_sums_of_roots(middle):
    spectra = [[0], [-1, 1], [-2, middle, 2]]
    found = ei.reconstruct(spectra)
    assert ei.fits(found, spectra) and ei.fits(found.to_sympy(), spectra)
    other = ei.reconstruct(spectra, signs=["+", "-+"])
    assert other != found and ei.fits(other, spectra)


def test_fits_refutes_sums_of_roots():
    spectra = [[0], [-1, 1], [-2, t, 2]]
    found = ei.reconstruct(spectra)
    assert not ei.fits(found, [[0], [-1, 1], [-3, t, 2]])
    assert ei.fits(found, ei.SpectralData(spectra, signs=["+", "++"]))
    assert not ei.fits(found, ei.SpectralData(spectra, signs=["+", "-+"]))
    changed = found.to_sympy()
    changed[0, 2] = changed[2, 0] = 2 * changed[0, 2]
    assert not ei.fits(changed, spectra)


def test_fits_claims_nothing_that_it_has_not_proved():
    found = ei.reconstruct([[0], [-1, 1], [-2, cos(t + 1 / t) / 2, 2]])
    with pytest.raises(ei.Undecided):
        ei.fits(found, [[0], [-1, 1], [-3, cos(t + 1 / t) / 2, 2]])


@pytest.mark.parametrize(
    "found",
    [ei.jacobi([0, 4 * t + 4], [2 * t + 2]), ei.reconstruct([[0], [-2, t], [-4, 0, 4]])],
)
def test_a_pickle_is_equal(found):
    restored = pickle.loads(pickle.dumps(found))
    assert restored == found and restored.to_sympy() == found.to_sympy()


def test_equality_is_that_of_functions():
    chain = ei.jacobi([0, 4 * t + 4], [2 * t + 2])
    size = sqrt(4 * t**2 + 8 * t + 4)
    assert chain == [[2 * t + 2, size], [size, 2 * t + 2]]
    assert chain != [[2 * t + 2, 2 * t + 2], [2 * t + 2, 2 * t + 2]]


def test_a_root_that_cancels_is_no_new_parameter():
    block = [[0, sqrt(t), 1], [sqrt(t), 0, sqrt(t)], [1, sqrt(t), 0]]
    assert ei.parameter_values(ei.alpha_condition(block)) == {0, 1}


def test_pieces_of_an_integer_symbol_print():
    n = sympy.Symbol("n", integer=True)
    assert all(str(report) for _, report in ei.classify([[0, 1, n], [1, 0, 2], [n, 2, 1]]).pieces)

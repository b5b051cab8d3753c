"""Simple matrices come back from rounded spectra."""

import random
from fractions import Fraction
from itertools import combinations, pairwise

import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rounding import check_distance, doubles, half_unit, signed, table, tridiagonal

import exactinv as ei

pytestmark = pytest.mark.filterwarnings("ignore:entry .* is uncertain")
DIGITS = range(-9, 10)
SEEDS = st.integers(0, 10**6)
SHAPES = [{}, {"bandwidth": 1}, {"bandwidth": 2}, {"bandwidth": 3}]
SHAPES += [{"bandwidth": 2, "window": window} for window in (3, 4, 5)]


def drawn(seed, order, entries, bandwidth=None):
    return oracle.random_matrix(random.Random(seed), order, entries, bandwidth)


def is_equivalent(found, matrix):
    forms = (oracle.canonical(oracle.numeric(x)) for x in (found, matrix))
    return oracle.close(*forms)


@pytest.mark.parametrize("tolerance", [1e-12, 1e-8])
def test_doubles_give_back_a_dense_matrix_of_order_40(tolerance):
    matrix = drawn(1, 40, DIGITS)
    assert ei.reconstruct(signed(doubles(matrix), matrix), tolerance=tolerance) == matrix


@pytest.mark.parametrize(("seed", "tolerance"), [(0, 1e-12), (1, 1e-10), (2, 1e-8)])
def test_doubles_and_column_signs_give_back_a_pentadiagonal_matrix_of_order_40(seed, tolerance):
    matrix = drawn(seed, 40, DIGITS, 2)
    spectra, column_signs = doubles(matrix), ei.spectral_data(matrix, bandwidth=2).column_signs
    data = ei.SpectralData(spectra, bandwidth=2, column_signs=column_signs)
    assert ei.reconstruct(data, tolerance=tolerance) == matrix


@settings(max_examples=60)
@given(
    SEEDS,
    st.integers(1, 7),
    st.sampled_from([(0, 1), (-1, 0, 0, 1), DIGITS]),
    st.sampled_from(SHAPES),
    st.integers(4, 8),
)
def test_tables_give_back_small_matrices_mostly_degenerate(seed, order, entries, shape, places):
    matrix = drawn(seed, order, entries, shape.get("bandwidth"))
    spectra = table(matrix, places, shape.get("window"))
    found = ei.reconstruct(signed(spectra, matrix, **shape), tolerance=half_unit(places))
    assert found == matrix
    check_distance(found, spectra, half_unit(places))


@settings(max_examples=30)
@given(SEEDS, st.integers(2, 6), st.sampled_from([(0, 1), DIGITS]), st.sampled_from(SHAPES))
def test_without_signs_some_integer_matrix_is_found(seed, order, entries, shape):
    matrix = drawn(seed, order, entries, shape.get("bandwidth"))
    spectra = table(matrix, 6, shape.get("window"))
    data = ei.SpectralData(spectra, bandwidth=shape.get("bandwidth"))
    found = ei.reconstruct(data, tolerance=1e-6)
    assert all(x.is_Integer for x in found.to_sympy())
    assert found.bandwidth <= data.bandwidth
    check_distance(found, spectra, 1e-6)


def test_lattice_reduction_finds_more_signs_than_can_be_tried():
    matrix = drawn(3, 18, DIGITS)
    assert is_equivalent(ei.reconstruct(doubles(matrix), tolerance=1e-10), matrix)


def test_rounding_may_break_interlacing():
    matrix = drawn(1, 20, DIGITS, 2)
    spectra = [values + 1e-7 * (-1) ** len(values) for values in doubles(matrix)]
    assert any((inner < outer[:-1]).any() for inner, outer in pairwise(spectra))
    assert ei.reconstruct(signed(spectra, matrix, bandwidth=2), tolerance=2e-7) == matrix


def test_doubles_split_the_repeated_eigenvalues_of_the_petersen_graph():
    pairs = [set(pair) for pair in combinations(range(5), 2)]
    matrix = [[int(not a & b) for b in pairs] for a in pairs]
    spectra = doubles(matrix)
    assert len(set(spectra[-1])) > 3
    assert ei.reconstruct(signed(spectra, matrix), tolerance=1e-12) == matrix


def test_signs_at_every_step_of_a_band():
    matrix = drawn(5, 25, DIGITS, 2)
    data = ei.SpectralData(doubles(matrix), signs=ei.spectral_data(matrix).signs, bandwidth=2)
    assert ei.reconstruct(data, tolerance=1e-11) == matrix


@pytest.mark.parametrize(
    ("matrix", "places"),
    [
        ([["1/2", "-2/3", "5/7"], ["-2/3", "9/4", 1], ["5/7", 1, "-1/9"]], 5),
        ([["1.23", "-4.07"], ["-4.07", "0.99"]], 5),
        ([[1, "sqrt(2)", "-sqrt(3/5)"], ["sqrt(2)", "sqrt(5)", 0], ["-sqrt(3/5)", 0, "1/2"]], 8),
        ([[Fraction(1, i + j + 1) for j in range(7)] for i in range(7)], 30),
        ([[10**12, 3, "1e-6"], [3, "2/7", 5], ["1e-6", 5, "3e-9"]], 45),
        ([["123456789/987654323", 1], [1, "-31415926535/27182818284"]], 60),
        ([[10**30 + 7, 10**29 - 1], [10**29 - 1, 3]], 10),
        ([["3e-30", "-2e-30"], ["-2e-30", "7e-30"]], 40),
        ([["3e30", "-2e30"], ["-2e30", "7e30"]], 3),
        (tridiagonal([abs(k) for k in range(-7, 8)], [1] * 14), 6),
    ],
    ids=str.split("fractions cents roots hilbert scales long huge tiny round wilkinson"),
)
def test_entries_of_every_kind(matrix, places):
    spectra = table(matrix, places)
    found = ei.reconstruct(signed(spectra, matrix), tolerance=half_unit(places))
    assert found.has_closed_form and found == matrix
    check_distance(found, spectra, half_unit(places))


def test_the_roundest_of_many_integers_is_taken():
    assert ei.reconstruct([["3.00000001e30"]], tolerance="1e23") == [["3e30"]]


def test_an_integer_is_preferred_to_a_nearer_fraction():
    assert ei.reconstruct([["2.25"]], tolerance="0.3") == [[2]]
    assert ei.reconstruct([["2.25"]], tolerance="0.01") == [["9/4"]]


def test_exact_spectra_and_polynomials_take_a_tolerance():
    data = ei.SpectralData([[1], "x^2 - 4x + 2", [0, "sqrt(9)", 4]], signs="+ ++")
    found = ei.reconstruct(data, tolerance="1e-300")
    assert found == [[1, 1, -1], [1, 3, 1], [-1, 1, 3]] and found.distance == 0
    nearly = ei.reconstruct([[0], ["-sqrt(2.000001)", "sqrt(2)"]], tolerance=1e-6)
    assert nearly[0, 1] ** 2 == 2 and nearly.distance == Fraction("3.6e-7")


def test_rounded_coefficients_may_push_a_double_root_off_the_real_line():
    spectra = [[1], "x^2 - 2x + 1.00000001"]  # 1 +- i/10^4
    found = ei.reconstruct(spectra, tolerance=1e-3)
    assert found == [[1, 0], [0, 1]] and Fraction(1, 10**4) <= found.distance < 2e-4
    with pytest.raises(ei.NoSolution, match="real line"):
        ei.reconstruct(spectra, tolerance=1e-5)


# The recurrence coefficients of the classical polynomials (DLMF, section 18.9).
GAUSS = {
    "legendre": (lambda k: 0, lambda k: f"sqrt({k * k}/{4 * k * k - 1})"),
    "hermite": (lambda k: 0, lambda k: f"sqrt({k}/2)"),
    "laguerre": (lambda k: 2 * k + 1, lambda k: k),
}


@pytest.mark.parametrize("rule", GAUSS)
@pytest.mark.parametrize(("order", "places"), [(4, 5), (10, 8), (10, 27)])
def test_gauss_nodes_give_the_recurrence(rule, order, places):
    diagonal, beside = GAUSS[rule]
    matrix = tridiagonal([*map(diagonal, range(order))], [*map(beside, range(1, order))])
    nodes, tolerance = table(matrix, places), f"1e-{places}"
    assert ei.reconstruct(ei.SpectralData(nodes, bandwidth=1), tolerance=tolerance) == matrix
    found = ei.jacobi(*nodes[-2:], tolerance=tolerance)
    assert found == matrix
    check_distance(found, nodes[-2:], tolerance)


@pytest.mark.parametrize("order", [1, 2, 7, 30])
def test_one_rounded_spectrum_gives_the_mirror_symmetric_chain(order):
    matrix = tridiagonal([2] * order, [1] * (order - 1))
    assert ei.jacobi(doubles(matrix)[-1].round(6), tolerance=1e-6) == matrix


def test_jacobi_entries_that_two_spectra_hardly_fix():
    matrix = tridiagonal(
        [-5, 9, -7, -1, -6, 6, 5, 6, 3, -3, -6, 6, -9, 3, 4],
        [1, 8, 5, 4, 2, 6, 1, 1, 1, 9, 1, 7, 4, 7],
    )
    assert ei.jacobi(*table(matrix, 13)[-2:], tolerance=1e-13) == matrix

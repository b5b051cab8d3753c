"""Where no simple matrix lies within the tolerance, a decimal one does."""

import pickle
import random
from fractions import Fraction

import oracle
import pytest
from command import exactinv
from hypothesis import given, settings
from hypothesis import strategies as st
from rounding import check_distance, distance, half_unit, signed, table, tridiagonal

import exactinv as ei

pytestmark = pytest.mark.filterwarnings("ignore:entry .* is uncertain")
SEEDS = st.integers(0, 10**6)
SHAPES = [{}, {"bandwidth": 1}, {"bandwidth": 2}, {"bandwidth": 3}]
SHAPES += [{"bandwidth": 2, "window": window} for window in (3, 4)]


def real_matrix(seed, order, bandwidth=None):
    draw = random.Random(seed)
    entries = [Fraction(draw.randrange(-5 * 10**50, 5 * 10**50), 10**50) for _ in range(999)]
    return oracle.random_matrix(draw, order, entries, bandwidth)


def column_signs(matrix):
    columns = (matrix.to_sympy()[:n, n] for n in range(1, matrix.order))
    return "".join("-" if next(filter(None, column), 1) < 0 else "+" for column in columns)


@settings(max_examples=30)
@given(SEEDS, st.integers(3, 8), st.sampled_from(SHAPES), st.sampled_from([6, 10, 14, 35]))
def test_real_entries_come_back_nearly(seed, order, shape, places):
    matrix = real_matrix(seed, order, shape.get("bandwidth"))
    spectra = table(matrix, places, shape.get("window"))
    data = signed(spectra, matrix, **shape)
    found = ei.reconstruct(data, tolerance=half_unit(places))
    assert not found.has_closed_form and found.bandwidth <= data.bandwidth
    check_distance(found, spectra, half_unit(places))
    error = oracle.numeric(found) - oracle.numeric(matrix)
    assert max(map(abs, error)) < 1000 * 10 ** (-places / 2)
    if data.column_signs:
        assert column_signs(found) == data.column_signs
    if not shape:
        assert tuple(oracle.signs(oracle.numeric(found), n) for n in range(1, order)) == data.signs


def test_a_long_band_is_fitted_to_the_largest_error_not_the_mean():
    matrix = real_matrix(3, 22, 2)
    spectra = table(matrix, 6)
    found = ei.reconstruct(ei.SpectralData(spectra, bandwidth=2), tolerance=half_unit(6))
    assert column_signs(found) == "+" * 21
    check_distance(found, spectra, half_unit(6))


def test_sliding_data_longer_than_one_fit():
    spectra = table(real_matrix(0, 90, 2), 6, 4)
    found = ei.reconstruct(ei.SpectralData(spectra, bandwidth=2), tolerance=half_unit(6))
    check_distance(found, spectra, half_unit(6))


@pytest.mark.parametrize("signs", ["+ ++ +++", "- +- -+-", "+ -- ++-"])
def test_signs_hold_where_rounding_has_broken_interlacing(signs):
    spectra = [["1.23457"], ["1.23458", "3.71828"], ["0.31416", "1.23456", "3.71827"]]
    spectra.append(["0.31417", "1.23457", "1.23457", "5.57721"])
    found = ei.reconstruct(ei.SpectralData(spectra, signs=signs), tolerance="0.00002")
    check_distance(found, spectra, "0.00002")
    assert [oracle.signs(oracle.numeric(found), n) for n in (1, 2, 3)] == signs.split()


def test_a_direction_is_followed():
    c = Fraction("1.27182818284591")
    matrix = [[c, 0, c], [0, c, -3 * c], [c, -3 * c, 0]]
    found = ei.reconstruct(signed(table(matrix, 9), matrix), tolerance=1e-9)
    assert max(map(abs, oracle.numeric(found) - oracle.numeric(matrix))) < 1e-6


def test_interlacing_may_take_up_the_whole_tolerance():
    spectra = [["0.913"], ["1", "2.1234"]]
    check_distance(ei.reconstruct(spectra, tolerance="0.0435"), spectra, "0.0435")


@pytest.mark.parametrize("count", [1, 2])
def test_jacobi_matrices(count):
    nodes = table(real_matrix(2, 7, 1), 9)[-count:]
    found = ei.jacobi(*nodes, tolerance=1e-9)
    check_distance(found, nodes, 1e-9)
    diagonal, beside = [found[k, k] for k in range(7)], [found[k, k + 1] for k in range(6)]
    assert found == tridiagonal(diagonal, beside) and min(beside) > 0
    assert (count == 1) == (diagonal == diagonal[::-1] and beside == beside[::-1])


def test_jacobi_separates_eigenvalues_that_rounding_has_merged():
    found = ei.jacobi(["1.000", "1.000", "2.000"], tolerance="0.0005")
    assert found[0, 1] > 0
    check_distance(found, [[1, 1, 2]], "0.0005")


def test_a_decimal_matrix_pickles():
    found = ei.reconstruct(table(real_matrix(0, 3), 40), tolerance="1e-40")
    copy = pickle.loads(pickle.dumps(found))
    assert (copy, str(copy), copy.distance) == (found, str(found), found.distance)


@pytest.mark.parametrize("digits", [[], ["--digits", 3], ["--digits", 35]])
@pytest.mark.parametrize("places", [6, 40])
def test_the_printed_distance_holds_for_the_printed_digits(places, digits):
    spectra = table(real_matrix(1, 4), places)
    text = "\n".join(map(" ".join, spectra))
    options = ["--tolerance", f"1e-{places}", "--format", "json", *digits]
    outcome = exactinv("reconstruct", "-", *options, stdin=text)
    document = outcome.document
    assert (document["exact"], document["unique"]) == (False, None)
    assert "decimals" in outcome.err
    printed = [[Fraction(x) for x in row] for row in document["matrix"]]
    assert distance(printed, spectra) <= oracle.mp.mpf(document["distance"])
    assert digits or Fraction(document["distance"]) <= Fraction(1, 10**places)

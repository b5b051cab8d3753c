"""All solutions and their count, against brute force over all signs."""

import math
import pickle
import random
from fractions import Fraction
from itertools import islice

import oracle
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import exactinv as ei

seeds = st.integers(0, 10**6).map(random.Random)
ENTRIES = st.sampled_from([[0, 1], [-1, 0, 1], range(-2, 3), [0, 1, -1, "sqrt(2)"]])
SHAPES = st.sampled_from(
    [(4, 3, 4), (6, 1, 6), (6, 2, 6), (6, 2, 4), (5, 2, 3), (5, 3, 5), (6, 3, 5), (5, 3, 4)]
)


def is_rational(numeric):
    fractions = ((x, Fraction(str(x)).limit_denominator(10**9)) for x in numeric)
    return all(abs(x * f.denominator - f.numerator) < oracle.TINY for x, f in fractions)


def prints(matrices):
    return sorted(oracle.fingerprint(oracle.numeric(matrix)) for matrix in matrices)


@settings(max_examples=150)
@given(seeds, ENTRIES, SHAPES)
def test_solve_agrees_with_brute_force(draw, entries, shape):
    order, bandwidth, window = shape
    rows = oracle.random_matrix(draw, order, entries, bandwidth)
    full = ei.spectral_data(rows, bandwidth=bandwidth, window=window)
    signs = None
    if window == bandwidth + 1:
        signs = [draw.choice([None, None, text]) for text in full.signs]
    try:
        expected = oracle.classes(oracle.spectra(oracle.numeric(rows), window), bandwidth, signs)
    except oracle.Continuum:
        assume(False)
    data = ei.SpectralData(full.polynomials, bandwidth=bandwidth, signs=signs)
    for rational, classes in ((False, expected), (True, list(filter(is_rational, expected)))):
        found = ei.solve(data, rational=rational)
        assert found.count == len(classes)
        assert prints(found) == sorted(map(oracle.fingerprint, classes))
    assert ei.reconstruct(data).unique is (len(expected) == 1)


@settings(max_examples=40)
@given(seeds, st.integers(3, 6), st.integers(1, 3))
def test_the_fast_step_finds_the_columns_of_algorithm_one(draw, order, bandwidth):
    rows = oracle.random_matrix(draw, order + 1, range(-2, 3), bandwidth)
    block, data = [row[:order] for row in rows[:order]], ei.spectral_data(rows)
    assume(data.directions[-1] is None)
    columns = ei.algorithm_one(block, data.polynomials[-1], bandwidth=bandwidth)
    assert rows[order][:order] in columns
    fixed = [*data.signs[:-1], None]
    fast = []
    for side in "+-":
        shape = {"bandwidth": bandwidth, "directions": data.directions}
        last = ei.SpectralData(data.polynomials, signs=fixed, column_signs=side * order, **shape)
        fast += ei.solve(last)
    slow = [[*([*r, x] for r, x in zip(block, c)), [*c, rows[order][order]]] for c in columns]
    assert set(prints(fast)) == set(prints(slow))


def test_an_irrational_partner_comes_in_closed_form():
    rows = [[0, 1, 0, 0, 0], [1, 0, 1, 0, 0], [0, 1, 0, 1, 1], [0, 0, 1, 0, 1], [0, 0, 1, 1, 0]]
    found = list(ei.solve(ei.SpectralData(ei.spectral_data(rows).polynomials, bandwidth=2)))
    assert len(found) == 2
    assert all(matrix.has_closed_form for matrix in found)


@pytest.mark.parametrize(("shift", "count"), [(0, 2), (Fraction(1, 10**40), 1)])
def test_a_tiny_shift_ends_an_ambiguity(shift, count):
    rows = [
        [0, -2, 2, 0, 0],
        [-2, 2, 1, 1, 0],
        [2, 1, 2, 0, -2],
        [0, 1, 0, 2, 1],
        [0, 0, -2, 1, -2],
    ]
    rows[3][3] += shift
    assert ei.solve(ei.SpectralData(ei.spectral_data(rows).polynomials, bandwidth=2)).count == count


def test_a_huge_count_is_proved_and_listed_lazily():
    rows = oracle.random_matrix(random.Random(1), 14, range(-99, 100))
    found = ei.solve(ei.spectral_data(rows).polynomials)
    assert found.count == 2 ** (13 * 12 // 2)
    assert len(set(prints(islice(found, 5)))) == 5


def test_an_integer_matrix_is_heard_without_signs():
    rows = oracle.random_matrix(random.Random(2), 25, range(-9, 10))
    found = ei.solve(ei.spectral_data(rows).polynomials, rational=True)
    assert oracle.fingerprint(oracle.numeric(rows)) in prints(found)
    assert found.count == len(list(found)) <= 2


def test_many_rational_matrices_fit_and_an_integer_one_comes_first():
    # OEIS A203993 lists the characteristic polynomials of |i - j|.
    rows = [[abs(i - j) for j in range(7)] for i in range(7)]
    found = ei.solve(ei.spectral_data(rows).polynomials, rational=True)
    listed = list(found)
    assert found.count == len(set(prints(listed))) == len(listed) > 20
    assert oracle.fingerprint(oracle.numeric(rows)) in prints(listed)
    assert all(x.is_Integer for x in listed[0].to_sympy())


def test_no_rational_matrix_is_proved():
    found = ei.solve([[0], [-1, 1], [-2, 0, 2]], rational=True)
    assert (found.count, found.reason) == (0, "step 2: no rational column gives A(3) its spectrum")
    assert ei.solve([["sqrt(2)"], [0, "sqrt(2)"]], rational=True).count == 0


def test_a_continuum_has_its_step_and_dimension():
    found = ei.solve([[0], [0, 0], [0, 0, 0], [-1, 0, 0, 1]])
    assert found.count == math.inf
    assert "step 3 leaves a continuum of dimension 2" in found.reason
    band = ei.solve(ei.SpectralData([[0], [0, 0], [0, 0, 0], [-1, 0, 0, 1]], bandwidth=2))
    assert band.count == math.inf
    assert "step 3 leaves a continuum of dimension 1" in band.reason


def test_a_search_over_budget_never_passes_as_complete():
    rows = oracle.random_matrix(random.Random(1), 8, range(1, 99), 4)
    data = ei.SpectralData(ei.spectral_data(rows).polynomials, bandwidth=4)
    listed = []
    with pytest.raises(ei.Undecided, match=r"reached order 8 of 8 and found 1 .* --budget"):
        listed.extend(ei.solve(data, budget=5))
    assert listed == [rows]
    assert ei.solve(data, budget=200).count == 1


@pytest.mark.parametrize(("last", "count"), [([-2, -1, 1, 2], 2), ([-2, -1, 1, "sqrt(2)"], 1)])
def test_a_direction_within_one_component_does_not_double_the_count(last, count):
    spectra = [[0], [0, 0], ["-sqrt(2)", 0, "sqrt(2)"], last]
    data = ei.SpectralData(spectra, signs=["+", "++", None], directions=[None, [0, 1], None])
    found = ei.solve(data)
    assert found.count == len(set(prints(found))) == count
    assert pickle.loads(pickle.dumps(found)).count == count


def test_open_signs_are_searched_if_all_plus_leaves_a_direction_orthogonal():
    spectra = [[0], [-1, 0], [-2, 0, 0], "x^4 + 3x^3 + x^2 - x"]
    data = ei.SpectralData(spectra, signs=[None, None, "-++"], directions=[None, None, [0, 1, -1]])
    assert prints([ei.reconstruct(data)]) == prints(ei.solve(data))

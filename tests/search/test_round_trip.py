"""spectral_data, the data file, and reconstruct give back the matrix."""

import json
import random
from fractions import Fraction

import oracle
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei
from exactinv._data.spectral_data import file_text

seeds = st.integers(0, 10**6).map(random.Random)
SMALL = st.sampled_from([[0, 1], [0, 0, 0, 1], [-1, 0, 1], [-1, 0, 0, 0, 1], ["1/2", "-2/3", 0, 1]])
IRRATIONAL = [
    [0, 0, 1, "sqrt(2)", "-sqrt(3)", "sqrt(5)"],
    [0, 1, "1 + sqrt(2)", "(1 + sqrt(5))/2"],
    [0, 1, -1, "cbrt(2)"],
    [0, 1, "cos(pi/7)", "cos(2*pi/7)"],
    [0, 1, "sqrt(2 + sqrt(2))"],
    [1, -1, "CRootOf(x^5 - x - 1, 0)"],
]


def round_trip(rows, **shape):
    data = ei.spectral_data(rows, **shape)
    matrix = ei.reconstruct(json.loads(file_text(data)))
    assert matrix.has_closed_form
    assert matrix == rows
    assert matrix.unique is True
    return data


@settings(max_examples=200)
@given(seeds, st.integers(1, 11), SMALL)
def test_dense_and_mostly_degenerate(draw, order, entries):
    round_trip(oracle.random_matrix(draw, order, entries))


@settings(max_examples=200)
@given(seeds, st.integers(1, 10), SMALL, st.integers(0, 4), st.sampled_from([None, 1, 2, 3]))
def test_bands_and_windows(draw, order, entries, bandwidth, extra):
    rows = oracle.random_matrix(draw, order, entries, bandwidth)
    round_trip(rows, bandwidth=bandwidth, window=extra and bandwidth + extra)


@given(seeds, st.integers(2, 6), st.sampled_from(IRRATIONAL), st.sampled_from([None, 1, 2, 3]))
def test_algebraic_entries(draw, order, entries, bandwidth):
    window = bandwidth and draw.choice([None, bandwidth + 1, bandwidth + 2])
    round_trip(
        oracle.random_matrix(draw, order, entries, bandwidth), bandwidth=bandwidth, window=window
    )


@settings(max_examples=40)
@given(seeds, st.integers(2, 10), st.sampled_from([[0, 1], range(-9, 10)]))
def test_the_data_are_those_of_the_definitions(draw, order, entries):
    rows = oracle.random_matrix(draw, order, entries)
    data, numeric = ei.spectral_data(rows), oracle.numeric(rows)
    assert list(data.signs) == [oracle.signs(numeric, n) for n in range(1, order)]
    assert data.polynomials[-1].all_coeffs() == sympy.Matrix(rows).charpoly().all_coeffs()


def table(order, entry):
    return [[entry(i, j) for j in range(order)] for i in range(order)]


HARD = {
    "hilbert": table(16, lambda i, j: Fraction(1, i + j + 1)),
    "wilkinson": table(21, lambda i, j: abs(i - 10) * (i == j) + (abs(i - j) == 1)),
    "huge": table(9, lambda i, j: (i * j % 7 - 3) * 10**400 + (i + j) % 3),
    "shifted": table(9, lambda i, j: 10**400 * (i == j) + (i * i * j * j + i + j) % 7),
    "6000 digits": table(3, lambda i, j: 10**6000 // (i + j + 1) + i * j),
    "doubles": oracle.random_matrix(random.Random(1), 14, [k**0.5 for k in range(999)]),
    "hadamard": table(16, lambda i, j: (-1) ** (i & j).bit_count()),
    "cube": table(16, lambda i, j: int((i ^ j).bit_count() == 1)),
    "twin blocks": table(
        9, lambda i, j: int(8 in (i, j) or (i // 4 == j // 4 and i % 4 * (j % 4) < 2))
    ),
    "order 40": oracle.random_matrix(random.Random(2), 40, range(-9, 10)),
    # From SymPy's issues 24083 and 14690.
    "casus irreducibilis": [[14, 4, 13], [4, 6, 5], [13, 5, 13]],
    "indefinite": [[-1, 2, 4], [2, 0, 1], [4, 1, 1]],
}


@pytest.mark.parametrize("name", HARD)
def test_hard_matrices(name):
    round_trip(HARD[name])


@pytest.mark.parametrize(("bandwidth", "window"), [(2, None), (3, 5), (5, None), (10, None)])
def test_a_generic_band_step_gets_only_its_column_sign(bandwidth, window):
    rows = oracle.random_matrix(random.Random(3), 18, range(1, 200), bandwidth)
    data = round_trip(rows, bandwidth=bandwidth, window=window)
    assert [signs is None for signs in data.signs] == [n > bandwidth for n in range(1, 18)]


@pytest.mark.parametrize(("bandwidth", "window"), [(2, None), (2, 4), (4, None), (5, 7)])
def test_column_signs_alone_fix_a_generic_band(bandwidth, window):
    rows = oracle.random_matrix(random.Random(4), 10, range(-99, 100), bandwidth)
    data = ei.spectral_data(rows, bandwidth=bandwidth, window=window)
    bare = ei.SpectralData(data.polynomials, bandwidth=bandwidth, column_signs=data.column_signs)
    matrix = ei.reconstruct(bare)
    assert matrix == rows
    assert matrix.unique is True


def test_a_wide_band_without_signs_is_found_but_not_proved_unique():
    rows = oracle.random_matrix(random.Random(4), 11, range(1, 99), 8)
    bare = ei.SpectralData(ei.spectral_data(rows).polynomials, bandwidth=8)
    matrix = ei.reconstruct(bare, budget=50)
    assert matrix == rows
    assert matrix.unique is None


def test_a_long_chain_of_windows_needs_no_recursion():
    rows = [
        {j: (i + j) % 7 - 3 or 5 for j in range(max(0, i - 1), min(i + 2, 1500))}
        for i in range(1500)
    ]
    round_trip(rows, bandwidth=1, window=3)


def test_a_direction_holds_only_the_part_in_the_eigenspace():
    data = ei.spectral_data([[0, 0, 0, 2], [0, 5, 0, 7], [0, 0, 0, -4], [2, 7, -4, 1]])
    assert data.directions == [None, None, [1, 0, -2]]


def test_an_entry_outside_the_band_is_named():
    with pytest.raises(ei.InputError, match=r"bandwidth 2, not 1 or less: entry \(1, 3\) is 7"):
        ei.spectral_data([[0, 0, 7], [0, 0, 0], [7, 0, 0]], bandwidth=1)


def test_related_cosines_stay_in_one_field():
    a, b = "cos(pi/7)", "cos(2*pi/7)"
    upper = [[b, 0, 1, 0, 0, 0], [b, a, 0, 1, 0], [0, a, 0, 0], [1, a, 1], [0, a], [1]]
    round_trip(table(6, lambda i, j: upper[min(i, j)][abs(i - j)]), bandwidth=3)

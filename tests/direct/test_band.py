"""Band matrices from their last d + 1 spectra."""

import pickle
import random
from contextlib import suppress
from itertools import pairwise, product

import numpy
import pytest
import sympy
from flint import fmpq_poly, fmpz
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei
from exactinv._numbers.modular import SquareRoot, square_root


def banded(order, width, draw, inner=range(-9, 10), outer=range(1, 10)):
    matrix = numpy.zeros((order, order), int)
    for j in range(order):
        for i in range(max(0, j - width), j + 1):
            matrix[i, j] = matrix[j, i] = draw.choice(outer if j - i == width else inner)
    return matrix


def last_polynomials(matrix, width):
    return ei.spectral_data(matrix).polynomials[-width - 1 :]


def check_spectra(matrix, spectra):
    array = matrix.to_numpy()
    assert not numpy.triu(array, len(spectra)).any()
    assert numpy.array_equal(array, array.T)
    for spectrum in spectra:
        found = numpy.linalg.eigvalsh(array[: len(spectrum), : len(spectrum)])
        assert numpy.allclose(found, sorted(spectrum))


def overlap_signs(array, n):
    vectors = numpy.linalg.eigh(array[:n, :n])[1]
    return "".join("+" if x > 0 else "-" for x in (array[:n, n] @ vectors) * vectors[-1])


@st.composite
def patterns(draw, spread):
    width = draw(st.integers(1, 3))
    order = draw(st.integers(width + 1, 6))
    spectra = [sorted(draw(st.lists(st.integers(0, spread), min_size=order, max_size=order)))]
    for _ in range(width):
        above = spectra[-1]
        spectra.append([draw(st.integers(x, y)) for x, y in pairwise(above)])
    return spectra[::-1]


@given(patterns(3) | patterns(8) | patterns(60))
def test_any_interlacing_spectra_give_a_matrix(spectra):
    matrix = ei.band(spectra[::-1])
    check_spectra(matrix, spectra)
    assert matrix.eigenvalues() == spectra[-1]
    assert pickle.loads(pickle.dumps(matrix)) == matrix


@given(patterns(4) | patterns(9))
@settings(max_examples=60)
def test_unique_agrees_with_the_search_through_all_nested_spectra(spectra):
    """With the spectrum of A(1) among them, the two questions are the same."""
    spectra = [spectrum[: k + 1] for k, spectrum in enumerate(spectra)]
    try:
        count = ei.solve(spectra).count
    except ei.NoSolution:
        count = 0
    if count:
        assert ei.band(spectra).unique == (count == 1)


@given(st.integers(1, 3), st.integers(4, 6), st.integers(0, 10**6))
@settings(max_examples=60)
def test_a_degenerate_matrix_is_found_if_it_is_unique(width, order, seed):
    original = banded(order, width, random.Random(seed), (-1, 0, 0, 1), (0, 1, 1))
    matrix = ei.band(last_polynomials(original, width))
    sizes = range(order - width, order + 1)
    check_spectra(matrix, [numpy.linalg.eigvalsh(original[:n, :n]) for n in sizes])
    assert not matrix.unique or numpy.allclose(abs(matrix.to_numpy()), abs(original))


@pytest.mark.parametrize(("order", "width"), [(30, 1), (30, 2), (14, 3), (9, 4)])
def test_an_integer_matrix_comes_back_without_signs(order, width):
    original = banded(order, width, random.Random(order))
    matrix = ei.band(last_polynomials(original, width))
    assert all(x.is_Integer for row in matrix for x in row)
    assert numpy.array_equal(abs(matrix.to_numpy()), abs(original))
    assert matrix.unique == (width == 1)


@pytest.mark.parametrize("seed", range(6))
def test_the_signs_of_a_matrix_give_it_back(seed):
    original = banded(7, 2 + seed % 2, random.Random(seed))
    signs = [overlap_signs(original, n) for n in range(5 - seed % 2, 7)]
    matrix = ei.band(last_polynomials(original, len(signs)), signs=signs)
    assert (matrix, matrix.unique) == (original, True)


def test_each_choice_of_signs_gives_its_own_matrix():
    spectra, seen = [[1, 5, 11], [0, 3, 7, 14], [-2, 2, 6, 9, 19]], set()
    for signs in map("".join, product("+-", repeat=4)):
        matrix = ei.band(spectra, signs=[signs])
        check_spectra(matrix, spectra)
        assert (overlap_signs(matrix.to_numpy(), 4), matrix.unique) == (signs, True)
        seen.add(abs(matrix.to_numpy()).round(8).tobytes())
    assert len(seen) == 8  # 2^(N-2), as Boley and Golub count them
    assert ei.band(spectra).unique is False


def test_spectra_near_those_of_a_simple_matrix_do_not_give_it():
    original = [[0, 1, "sqrt(2)"], [1, 1, 1], ["sqrt(2)", 1, 3]]
    data = ei.spectral_data(original)
    *blocks, whole = data.polynomials
    assert ei.band([*blocks, whole], signs=data.signs) == original
    near = ei.band([*blocks, whole + sympy.Rational(1, 10**400)], signs=data.signs)
    with suppress(ei.Undecided):
        assert near != original


def test_a_tiny_outermost_entry_is_not_taken_for_zero():
    matrix = ei.band([[1, "1 + sqrt(2)*1e-40"], [0, "1 + 1e-40", 3]])
    assert (matrix.unique, matrix[0, 1].evalf(20) > 0) == (True, True)


def test_a_square_modulo_every_small_prime_need_not_be_one():
    modulus, root = fmpq_poly([-2, 0, 1]), fmpq_poly([1, 1])
    assert square_root(root**2 % modulus, modulus) in (root, -root)
    prime = next(SquareRoot([root**2 % modulus], modulus, fmpz(1)).inverse_roots())[0].modulus()
    assert square_root(root**2 % modulus + prime**4, modulus) is None


def test_decimals_of_a_larger_matrix():
    upper = numpy.random.default_rng(1).normal(size=(24, 24))
    spectra = [numpy.linalg.eigvalsh((upper + upper.T)[:n, :n]) for n in range(21, 25)]
    check_spectra(ei.band(spectra), spectra)


@pytest.mark.parametrize(
    ("spectra", "signs", "error", "message"),
    [
        ([[1, 5], [0, 6, 7]], None, ei.NoSolution, "step 2: the spectra do not interlace"),
        ([[1.234], [1.235, 2.718]], None, ei.NoSolution, "give them the same value"),
        (["x^2 + 1", [0, 1, 2]], None, ei.NoSolution, "roots of the polynomial are real"),
        ([[1, 5], [0, 3, 7]], "+-", ei.NoSolution, "step 2"),
        ([[1], [0, 3, 7]], None, ei.InputError, "sizes must be"),
        ([], None, ei.InputError, "no spectra"),
        ([[1, 5], [0, 3, 7]], "+++", ei.InputError, "signs, step 2"),
        ([[1], [0, 3], [-1, 2, 4]], "+ ?", ei.InputError, "follow from"),
    ],
)
def test_refusals(spectra, signs, error, message):
    with pytest.raises(error, match=message):
        ei.band(spectra, signs=signs)

"""One step from a known block, and a matrix with a given diagonal."""

import pickle
from fractions import Fraction
from itertools import accumulate, product

import numpy
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei


@st.composite
def matrices(draw):
    order = draw(st.integers(2, 4))
    entries = st.sampled_from([0, 0, 1, -1, 2])
    upper = numpy.triu([[draw(entries) for _ in range(order)] for _ in range(order)])
    return upper + numpy.triu(upper, 1).T


def has_spectrum(matrix, spectrum):
    return numpy.allclose(numpy.linalg.eigvalsh(matrix.to_numpy()), sorted(spectrum))


def are_equivalent(first, second):
    choices = product((1, -1), repeat=len(first))
    return any(numpy.allclose(first * numpy.outer(d, d), second) for d in choices)


@given(matrices())
@settings(max_examples=40)
def test_border_against_every_choice_of_signs(original):
    block, data = original[:-1, :-1], ei.spectral_data(original)
    spectrum, matrix = data.polynomials[-1], ei.border(block, data.polynomials[-1])
    found = [ei.border(block, spectrum, signs=s) for s in product("+-", repeat=len(block))]
    assert matrix == found[0]
    for other in found:
        assert numpy.array_equal(other.to_numpy()[:-1, :-1], block)
        assert has_spectrum(other, numpy.linalg.eigvalsh(original))
    if data.directions[-1] is None:
        signed = ei.border(block, spectrum, signs=data.signs[-1])
        assert (signed, signed.unique) == (original, True)
        assert matrix.unique == all(are_equivalent(x.to_numpy(), original) for x in found)
    else:
        assert matrix.unique is found[0].unique is False


def test_a_repeated_eigenvalue_that_loses_a_copy_lets_the_column_turn():
    assert ei.border([[1, 0], [0, 1]], [0, 1, 2], signs="++").unique is False


def test_an_arrowhead_of_arrowhead_jl_over_40_orders_of_magnitude():
    spectrum = [1e20, 0.001999001249000113, 4.987562099722814e-09, -9.99999999998e-21]
    spectrum += [-2.0049855621017174e-06, -0.002001001251000111]
    matrix = ei.border(numpy.diag([0.002, 1e-07, 0, -1e-07, -0.002]), spectrum)
    assert (matrix.has_closed_form, matrix.unique) == (True, True)
    assert numpy.allclose(matrix.to_numpy()[-1], [1e7, 1e7, 1, 1e7, 1e7, 1e20], 1e-9, 0)


def test_a_block_without_a_closed_form_is_bordered_as_in_reconstruct():
    pattern = [[k * k + 20 * k - 11 * n for k in range(n + 1)] for n in range(9)]
    block = ei.reconstruct(pattern[:-1])
    assert ei.border(block, pattern[-1]) == ei.reconstruct(pattern)


def test_a_block_that_is_known_by_its_weights():
    block = ei.jacobi(range(1, 24, 2), weights=numpy.random.default_rng(1).random(12))
    matrix = ei.border(block, range(0, 25, 2), signs="+--" * 4)
    array, vectors = matrix.to_numpy(), numpy.linalg.eigh(block.to_numpy())[1]
    assert has_spectrum(matrix, range(0, 25, 2))
    assert numpy.array_equal(array[:-1, :-1], block.to_numpy())
    assert [*numpy.sign(array[-1, :-1] @ vectors * vectors[-1])] == [1, -1, -1] * 4
    assert (matrix[12, 12], matrix[0, 1]) == (12, block[0, 1])
    assert pickle.loads(pickle.dumps(matrix)) == matrix
    assert ei.border(block, range(0, 25, 2)).unique is False


@pytest.mark.parametrize(
    ("block", "spectrum", "signs", "error", "message"),
    [
        ([[1, 1], [1, 3]], [0, 1, 2], None, ei.NoSolution, "step 2: .* do not interlace"),
        ([[1, 1], [1, 3]], [0, 1], None, ei.InputError, "takes 3"),
        ([[1, 1], [2, 3]], [0, 3, 4], None, ei.InputError, "block: .* not symmetric"),
        ([[1, 1], [1, 3]], [0, 3, 4], "+", ei.InputError, "signs: found 1 sign"),
    ],
)
def test_border_refuses(block, spectrum, signs, error, message):
    with pytest.raises(error, match=message):
        ei.border(block, spectrum, signs=signs)


@given(st.lists(st.tuples(st.integers(-4, 4), st.integers(-2, 2)), min_size=1, max_size=6))
def test_a_diagonal_is_possible_exactly_when_it_is_majorized(pairs):
    spectrum, diagonal = map(list, zip(*pairs))
    spectrum[0] += sum(diagonal) - sum(spectrum)
    sums = zip(*(accumulate(sorted(x, reverse=True)) for x in (spectrum, diagonal)))
    if failing := [k for k, (bound, total) in enumerate(sums, 1) if total > bound]:
        with pytest.raises(ei.NoSolution, match=f"inequality {failing[0]} of Schur and Horn"):
            ei.with_diagonal(spectrum, diagonal)
        return
    matrix = ei.with_diagonal(spectrum, diagonal)
    assert [matrix[k, k] for k in range(matrix.order)] == diagonal
    assert has_spectrum(matrix, spectrum)


@given(matrices())
@settings(max_examples=25)
def test_the_spectrum_and_diagonal_of_a_matrix(original):
    matrix = ei.with_diagonal(sympy.Matrix(original).charpoly(), numpy.diag(original))
    assert has_spectrum(matrix, numpy.linalg.eigvalsh(original))
    assert [matrix[k, k] for k in range(matrix.order)] == [*numpy.diag(original)]
    assert not matrix.unique or are_equivalent(matrix.to_numpy(), original)


def test_a_symmetric_spectrum_of_high_degree():
    path = numpy.diag(range(1, 14), 1) + numpy.diag(range(1, 14), -1)
    matrix = ei.with_diagonal(sympy.Matrix(path).charpoly(), [0] * 14)
    assert has_spectrum(matrix, numpy.linalg.eigvalsh(path))


def test_the_correlation_matrix_of_scipy_pull_5859_and_a_tight_frame():
    matrix = ei.with_diagonal([0.5, 0.8, 1.2, 1.5], [1] * 4).to_sympy()
    assert list(matrix.diagonal()) == [1] * 4
    assert sorted(10 * x for x in matrix.eigenvals()) == [5, 8, 12, 15]
    gram = ei.with_diagonal([0] * 4 + [Fraction(7, 3)] * 3, [1] * 7).to_sympy()
    assert (3 * gram * gram - 7 * gram).expand().is_zero_matrix
    assert ei.with_diagonal([0, 0, 3], [1, 1, 1]).unique is True


def test_with_diagonal_refuses():
    with pytest.raises(ei.NoSolution, match="both are the trace: they differ by 1"):
        ei.with_diagonal([0, 3], [1, 1])
    with pytest.raises(ei.InputError, match="the diagonal has length 1"):
        ei.with_diagonal([0, 3], [3])

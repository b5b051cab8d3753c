"""The way back, and the squared entries of eigenvectors from the spectra of minors."""

import pickle
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei


@st.composite
def matrices(draw):
    order = draw(st.integers(2, 4))
    upper = numpy.triu([[draw(st.integers(-1, 1)) for _ in range(order)] for _ in range(order)])
    return upper + numpy.triu(upper, 1).T


def polynomial(matrix):
    return sympy.Matrix(matrix).charpoly()


def test_gauss_legendre_of_order_40():
    matrix = ei.jacobi(moments=[Fraction(1 - k % 2, k + 1) for k in range(80)])
    vectors, nodes = matrix.eigenvectors(), matrix.eigenvalues()
    assert numpy.allclose([*map(float, nodes)], numpy.polynomial.legendre.leggauss(40)[0])
    with mpmath.workdps(50):
        for k, node in enumerate(nodes):
            x, weight = (mpmath.mpf(y.evalf(50)) for y in (node, 2 * vectors[0, k] ** 2))
            assert abs(mpmath.legendre(40, x)) < 1e-45
            assert abs(weight * (40 * mpmath.legendre(39, x)) ** 2 / (2 - 2 * x * x) - 1) < 1e-44


def test_tiny_weights_keep_their_digits():
    weights = [Fraction(1, 10 ** (9 * k)) for k in range(20)]
    vectors = ei.jacobi(range(20), weights=weights).eigenvectors().to_numpy()
    assert numpy.allclose(vectors[0] ** 2, [float(w / sum(weights)) for w in weights], 1e-14, 0)


def test_a_tiny_entry_of_an_eigenvector_has_all_its_digits():
    """The recurrence from the last row finds it by cancellation."""
    for exponent in range(40, 200, 20):
        weights = [Fraction(1, 10**exponent), *range(1, 8)]
        nodes = [Fraction(k, 3) + Fraction(k * k, 7**400) for k in range(8)]
        entry = ei.jacobi(nodes, weights=weights).eigenvectors().to_mpmath(digits=30)[0, 0]
        with mpmath.workdps(40):
            assert abs(entry**2 * (28 * 10**exponent + 1) - 1) < 1e-28


def test_eigenvalues_of_a_matrix_without_a_polynomial():
    nodes = [Fraction(k**3 + 1, 7**90) + k - 6 for k in range(12)]
    matrix = ei.jacobi(moments=[sum(x**k for x in nodes) for k in range(24)])
    assert not matrix.has_closed_form
    for found, node in zip(pickle.loads(pickle.dumps(matrix.eigenvalues())), nodes, strict=True):
        assert abs(found.evalf(40) / sympy.Rational(node) - 1) < 1e-38


def test_roots_pass_for_sympys_own():
    values = ei.ExactMatrix([[1, 1, 2], [1, 2, -1], [2, -1, 5]]).eigenvalues()
    roots = polynomial([[1, 1, 2], [1, 2, -1], [2, -1, 5]]).replace("lambda", "x").all_roots()
    assert values == roots == pickle.loads(pickle.dumps(values)) == sorted({*values})
    assert {*values} == {*roots}
    assert values[0] - roots[0] == 0


def test_a_matrix_that_is_not_symmetric_is_refused():
    vectors = ei.ExactMatrix([[1, 1, 0], [1, 0, 2], [0, 2, 3]]).eigenvectors()
    for call in (vectors.eigenvalues, vectors.eigenvectors):
        with pytest.raises(ei.InputError, match="symmetric"):
            call()


@given(matrices(), st.booleans())
@settings(max_examples=20)
def test_squares_are_those_of_the_eigenspaces(matrix, is_listed):
    values, vectors = numpy.linalg.eigh(matrix)
    assert numpy.allclose([*map(float, ei.ExactMatrix(matrix).eigenvalues())], values)
    minors = [numpy.delete(numpy.delete(matrix, i, 0), i, 1) for i in range(len(matrix))]
    spectra = [polynomial(block) for block in (matrix, *minors)]
    if is_listed and len(matrix) < 4:  # and shifted, so that no polynomial is rational
        spectra = [[x + sympy.sqrt(7) for x in p.all_roots()] for p in spectra]
    found = ei.eigenvector_squares(spectra[0], spectra[1:])
    wanted = numpy.zeros(matrix.shape)
    for k, value in enumerate(values):
        wanted[:, numpy.argmax(abs(values - value) < 1e-8)] += vectors[:, k] ** 2
    assert numpy.allclose(numpy.array(found, dtype=float), wanted)


def test_the_example_of_denton_parke_tao_and_zhang():
    minors = [[2, 4], ["2 - sqrt(2)", "2 + sqrt(2)"], "x^2 - 4x + 2"]
    assert sympy.Matrix(ei.eigenvector_squares([0, 3, 4], minors)) * 6 == sympy.Matrix(
        [[4, 2, 0], [1, 2, 3], [1, 2, 3]]
    )


@pytest.mark.parametrize(
    ("minors", "error", "message"),
    [
        ([[3], [5]], ei.NoSolution, "minor 2: the spectra do not interlace"),
        ([[3], [1]], ei.NoSolution, "at the eigenvalue -1 sum to 6/5"),
        ([[3]], ei.InputError, "a minor for each"),
        ([[3], [0, 1]], ei.InputError, "minor 2: it has 2 eigenvalues"),
    ],
)
def test_minors_of_no_matrix(minors, error, message):
    with pytest.raises(error, match=message):
        ei.eigenvector_squares([-1, 4], minors)

import pickle

import oracle
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactinv as ei

values = st.lists(st.integers(-40, 40), min_size=1, max_size=11, unique=True).map(sorted)


def squares(matrix):
    return [matrix[i, i + 1] ** 2 for i in range(matrix.order - 1)]


@given(values.filter(lambda chain: len(chain) % 2 and len(chain) > 1))
def test_two_spectra_in_either_order(chain):
    matrix = ei.jacobi(chain[::2], chain[1::2])
    *_, inner, outer = oracle.spectra(oracle.numeric(matrix))
    assert oracle.close(inner, chain[1::2])
    assert oracle.close(outer, chain[::2])
    assert matrix == ei.jacobi(chain[1::2], chain[::2])
    assert all(matrix[i, i + 1] > 0 for i in range(matrix.order - 1))


@given(values)
def test_one_spectrum_gives_the_mirror_symmetric_matrix(spectrum):
    matrix = ei.jacobi(spectrum)
    assert oracle.close(oracle.spectra(oracle.numeric(matrix))[-1], spectrum)
    assert matrix[::-1, ::-1] == matrix.to_sympy()
    assert matrix.bandwidth <= 1


def test_published_examples():
    # Clement's matrix; and Gladwell, Jones and Willms, doi:10.1155/2014/515082.
    assert squares(ei.jacobi(range(-99, 100, 2))) == [k * (100 - k) for k in range(1, 100)]
    matrix = ei.jacobi([1, 3, 5, 7], [0, 2, 4, 6, 8])
    assert squares(matrix) == [2, sympy.Rational(7, 2), sympy.Rational(9, 2), 10]
    assert [matrix[i, i] for i in range(5)] == [4] * 5


def test_legendre_polynomials_give_their_recurrence():
    x = sympy.Symbol("x")
    matrix = ei.jacobi(sympy.legendre(9, x), sympy.legendre(8, x))
    assert squares(matrix) == [sympy.Rational(k * k, 4 * k * k - 1) for k in range(1, 9)]


@pytest.mark.parametrize("order", [4, 6, 7, 12])
def test_cosines_give_the_uniform_chain(order):
    matrix = ei.jacobi([f"2*sqrt(2)*cos({k}*pi/{order + 1})" for k in range(1, order + 1)])
    assert squares(matrix) == [2] * (order - 1)


def test_unrelated_square_roots_give_proved_digits():
    primes = [2, 3, 5, 7, 11, 13, 17, 19, 23]
    matrix = ei.jacobi([f"sqrt({p})" for p in primes])
    assert oracle.close(oracle.spectra(oracle.numeric(matrix))[-1], map(oracle.mp.sqrt, primes))
    assert pickle.loads(pickle.dumps(matrix)) == matrix


@pytest.mark.parametrize(
    ("spectra", "error", "message"),
    [
        (([0, 2, 4], [2, 3]), ei.NoSolution, "share the eigenvalue 2"),
        (([0, 2, 4], [3, 5]), ei.NoSolution, "do not interlace"),
        (([0, 2, 2],), ei.NoSolution, "2 is repeated"),
        (("x^2 + 1",), ei.NoSolution, "real"),
        (([0, 2, 4], [1]), ei.InputError, "3 and 1 eigenvalues"),
    ],
)
def test_refusals(spectra, error, message):
    with pytest.raises(error, match=message):
        ei.jacobi(*spectra)

import flint
import mpmath
import numpy as np
import pytest
import scipy.sparse
import sympy
from flint import fmpq

from exactinv import InputError
from exactinv._data.rows import bandwidth_of, to_rows

LISTS = [[1, -2, 0], [-2, 0, 3], [0, 3, 4]]
ROWS = [{0: 1, 1: -2}, {0: -2, 2: 3}, {1: 3, 2: 4}]


@pytest.mark.parametrize(
    "kind",
    [
        list,
        tuple,
        np.array,
        lambda rows: np.array(rows, np.float32),
        lambda rows: np.array(rows, complex),
        lambda rows: np.array(rows, object),
        lambda rows: np.array(rows, str),
        scipy.sparse.csr_array,
        scipy.sparse.dok_matrix,
        sympy.Matrix,
        sympy.ImmutableSparseMatrix,
        sympy.Array,
        mpmath.matrix,
        flint.fmpz_mat,
        flint.fmpq_mat,
        to_rows,
    ],
)
def test_every_kind_of_matrix(kind):
    assert to_rows(kind(LISTS)) == ROWS


def test_short_floats_and_booleans():
    assert to_rows(np.array([[0.1]], np.float32)) == [{0: fmpq(1, 10)}]
    assert to_rows(np.eye(2, dtype=bool)) == [{0: 1}, {1: 1}]


def test_repeated_sparse_entries_add_up_exactly():
    matrix = scipy.sparse.coo_array(([0.1, 0.2], ([0, 0], [0, 0])), shape=(1, 1))
    assert to_rows(matrix) == [{0: fmpq(3, 10)}]


def test_a_band_stays_a_band():
    rows = to_rows(scipy.sparse.diags([1.0, 1.0], [-2, 2], shape=(50_000, 50_000)))
    assert (bandwidth_of(rows), sum(map(len, rows))) == (2, 2 * 49_998)
    assert bandwidth_of(to_rows([[0, 0], [0, 0]])) == 0


def test_the_worst_pair_is_named():
    with pytest.raises(InputError, match=r"\(2, 3\) is 0 but entry \(3, 2\) is 5.*--symmetrize"):
        to_rows([[0, 1, 7], [2, 0, 0], [4, 5, 0]])


def test_symmetrize_averages_and_leaves_its_argument():
    rows = [{1: fmpq(1), 2: fmpq(1)}, {}, {0: fmpq(-1)}]
    assert to_rows(rows, symmetrize=True) == [{1: fmpq(1, 2)}, {0: fmpq(1, 2)}, {}]
    assert rows[0] == {1: 1, 2: 1}


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([], "empty"),
        ([[1, 2], [2]], "row 2 has 1 entry"),
        ([1, 2], "row 1 is not a list"),
        (np.zeros((2, 3)), "2 x 3"),
        (np.zeros(3), "2 dimensions"),
        (np.array([[1, np.nan], [np.nan, 1]]), "row 1, column 2: .*NaN"),
        (np.ma.masked_equal([[1]], 1), "masked"),
        ([{5: 1}], "keys"),
        ("matrix.csv", "read_matrix"),
        (scipy.sparse.coo_array((2 * 10**9, 2 * 10**9)), "above the limit"),
    ],
)
def test_refusals(matrix, message):
    with pytest.raises(InputError, match=message):
        to_rows(matrix)

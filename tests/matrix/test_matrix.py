import pickle
import random
from fractions import Fraction

import numpy
import oracle
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei
from exactinv._matrix.digits import decimals
from exactinv._matrix.exact import entries_in

seeds = st.integers(0, 10**6).map(random.Random)
SPECTRA = [[f"{17 * (2 * k - n) + k * k}/7" for k in range(n + 1)] for n in range(8)]


@pytest.fixture(scope="module")
def unreadable():
    matrix = ei.reconstruct(SPECTRA)
    assert not matrix.has_closed_form
    return matrix


def check_eigenvectors(matrix):
    numeric, vectors = oracle.numeric(matrix), oracle.numeric(matrix.eigenvectors())
    values = oracle.mp.diag(oracle.spectra(numeric)[-1])
    assert oracle.close(numeric * vectors, vectors * values)
    assert oracle.close(vectors.T * vectors, oracle.mp.eye(matrix.order))
    for k in range(matrix.order):
        assert [x for x in vectors[:, k] if abs(x) > oracle.TINY][-1] > 0
    return vectors


@settings(max_examples=40)
@given(seeds, st.integers(1, 7), st.sampled_from([[0, 1], [0, 0, 1, -1], [0, 1, "sqrt(2)"]]))
def test_eigenvectors_by_the_recursion_and_in_closed_form(draw, order, entries):
    matrix = ei.ExactMatrix(oracle.random_matrix(draw, order, entries))
    vectors = check_eigenvectors(matrix)
    if order <= 4:
        assert oracle.close(oracle.numeric(list(matrix.eigenvectors())), vectors)


def test_eigenvectors_without_closed_forms(unreadable):
    check_eigenvectors(unreadable)
    check_eigenvectors(ei.reconstruct([[0], [-1, 1], *([-5, f"{k}/50", 5] for k in range(9))]))


def test_entries_without_a_closed_form_are_still_sympy_numbers(unreadable):
    entry = unreadable[2, 7]
    assert entry == unreadable[7, 2] == unreadable.to_sympy()[2, -1]
    assert abs(oracle.number(entry**2) - oracle.numeric(unreadable)[2, 7] ** 2) < 1e-80
    assert float(pickle.loads(pickle.dumps(entry))) == unreadable.to_numpy()[2, 7]
    assert unreadable[7, 7].is_Rational


@pytest.mark.parametrize("digits", [1, 7, 40])
def test_decimals_keep_their_promise(unreadable, digits):
    for matrix in (unreadable, ei.ExactMatrix([["999/1000", "sqrt(2)/10^9"], ["sqrt(2)/10^9", 0]])):
        numeric = oracle.numeric(matrix)
        bound = max(map(abs, oracle.spectra(numeric)[-1])) / 10**digits
        for i, row in enumerate(decimals(entries_in(matrix), digits)):
            for j in range(matrix.order):
                assert abs(oracle.mp.mpf(row.get(j, "0")) - numeric[i, j]) <= bound


def test_equality_is_exact(unreadable):
    assert pickle.loads(pickle.dumps(unreadable)) == unreadable == ei.reconstruct(SPECTRA)
    moved = [*SPECTRA[:-1], [*SPECTRA[-1][:-1], SPECTRA[-1][-1] + " + 1e-200"]]
    assert ei.reconstruct(moved) != unreadable
    assert unreadable != unreadable.to_numpy()
    root = ei.reconstruct([[0], [-1, 2], [-2, 0, 3]])
    assert root == root.to_sympy() == ei.ExactMatrix(root.to_sympy())
    assert ei.ExactMatrix([[Fraction(1, 3)]]) != [[1 / 3]]
    assert len({root, pickle.loads(pickle.dumps(root))}) == 1


def test_conversions_never_round_silently():
    matrix = ei.ExactMatrix([["1/3", "sqrt(2)"], ["sqrt(2)", 0]])
    exact = sympy.Matrix([[sympy.Rational(1, 3), sympy.sqrt(2)], [sympy.sqrt(2), 0]])
    assert sympy.Matrix(matrix) == sympy.sympify(matrix) == exact
    assert numpy.array(matrix, dtype=float).tolist() == [[1 / 3, 2**0.5], [2**0.5, 0]]
    with pytest.raises(ei.InputError, match="too large for a double"):
        ei.ExactMatrix([[10**400]]).to_numpy()
    with pytest.raises(IndexError):
        matrix[2, 0]


def test_long_forms_stand_below_their_decimals():
    lines = str(ei.reconstruct([[4], [2, 7], [1, 3, 9], [0, 2, 8, 11]])).splitlines()
    assert len({len(line) for line in lines[:4]}) == 1
    for line in lines[5:]:
        decimal, form = line.split("~")[1].split(" is ")
        assert f"~{decimal}" in "".join(lines[:4])
        assert abs(oracle.number(form) - oracle.number(decimal)) < 1e-9
    assert len(lines) > 5


def test_notebooks_get_latex():
    assert r"0 & \sqrt{2} \\" in ei.reconstruct([[0], [-1, 2]])._repr_latex_()

import random
from itertools import product

import numpy
import oracle
import pytest
import sympy
from flint import fmpq, fmpq_mat, fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

from exactinv._numbers.printing import to_sympy
from exactinv._numbers.rows import to_rows
from exactinv._steps import quadrics
from exactinv._steps.block import Block, Column, columns_of
from exactinv._steps.floats import Eigenpairs

seeds = st.integers(0, 10**6).map(random.Random)


def block_of(rows, bandwidth):
    return Block(columns_of(to_rows(rows), bandwidth), bandwidth)


@given(seeds, st.integers(1, 12), st.sampled_from([1, 2, 3, 11]))
def test_the_next_polynomial_is_flints(draw, order, bandwidth):
    rows = oracle.random_matrix(draw, order + 1, [fmpq(k, 2) for k in range(-3, 4)], bandwidth)
    block = block_of([row[:order] for row in rows[:order]], bandwidth)
    column = Column(tuple(rows[order][:order]), rows[order][order]).clipped(bandwidth)
    assert block.next_polynomial(column).rational == fmpq_mat(rows).charpoly()


@pytest.mark.parametrize("order", [1, 2, 31, 32, 33, 36, 39])
def test_moments_with_strides_are_the_plain_ones(order):
    rows = oracle.random_matrix(random.Random(order), order, range(-9, 10))
    vector = fmpz_mat(order, 1, list(range(1, order + 1)))
    expected = [(vector.transpose() * fmpz_mat(rows) ** k * vector)[0, 0] for k in range(order)]
    assert block_of(rows, order).integral.moments(vector.entries()) == expected


@pytest.mark.parametrize("scale", [1, fmpq(1, 7), 10**400, fmpq(3**90, 10**70)], ids="abcd")
def test_doubles_certify_the_true_signs(scale):
    rows = oracle.random_matrix(random.Random(5), 13, range(-9, 10))
    block = block_of([[x * scale for x in row[:12]] for row in rows[:12]], 11)
    found = Eigenpairs(block).signs([fmpq(x) for x in rows[12][:12]])
    assert found == oracle.signs(oracle.numeric(rows), 12)


def test_doubles_certify_nothing_that_they_cannot_see():
    rows = oracle.random_matrix(random.Random(5), 12, range(-9, 10))
    pairs = Eigenpairs(block_of(rows, 11))
    # Almost an eigenvector: its other overlaps are rounding noise.
    assert pairs.signs([fmpq(*x.as_integer_ratio()) for x in pairs.rows[3].tolist()]) is None
    wrong = Eigenpairs(block_of(rows, 11))
    wrong.rows = numpy.roll(wrong.rows, 1, axis=0)
    assert wrong.signs([fmpq(k) for k in range(12)]) is None


def test_doubles_do_not_orient_an_eigenvector_that_ends_in_noise():
    rows = [[1, 0, fmpq(1, 10**14)], [0, 2, 1], [fmpq(1, 10**14), 1, 5]]
    assert Eigenpairs(block_of(rows, 2)).signs([fmpq(1), fmpq(3), fmpq(7)]) is None


def test_doubles_allow_for_the_bits_cut_off_the_matrix():
    # In doubles the block is diagonal with no residual; its eigenvectors turn by about 2^-21.
    tiny = fmpq(1, 2**51)
    pairs = Eigenpairs(block_of([[1, tiny], [tiny, 1 + fmpq(1, 2**30)]], 1))
    assert pairs._certificate[1] > 2 ** (50 - 22)


@pytest.mark.parametrize("turn", [1e-3, 1e-8])
def test_doubles_allow_for_the_error_of_each_eigenvector(turn):
    pairs = Eigenpairs(block_of([[0, 1], [1, 0]], 1))
    pairs.rows = pairs.rows + turn * pairs.rows[::-1]
    # The overlap with (-1, 1) is negative, but less than the turn, which makes it look positive.
    assert pairs.signs([fmpq(10**9 + 1), fmpq(10**9)]) is None
    assert pairs.signs([fmpq(2), fmpq(1)]) == "-+"


def test_doubles_do_not_take_one_eigenvector_for_two():
    pairs = Eigenpairs(block_of([[0, 1], [1, 0]], 1))
    pairs.rows[0], pairs.values[0] = pairs.rows[1], pairs.values[1] - 2
    assert pairs.signs([fmpq(2), fmpq(1)]) is None


def solved(*equations, names="x y z"):
    symbols = sympy.symbols(names)
    one = sympy.Dummy()
    forms = []
    for equation in equations:
        homogeneous = sympy.Poly(equation, *symbols).homogenize(one).as_expr()
        hessian = sympy.hessian(homogeneous, [*symbols, one])
        forms.append([[fmpq(int(x)) for x in row] for row in hessian.tolist()])
    points = quadrics.solve(forms, thorough=True)
    found = [(tuple(map(to_sympy, p.coordinates)), p.freedom) for p in points]
    for coordinates, _ in found:
        values = dict(zip(symbols, coordinates))
        assert all(abs(oracle.number(sympy.sympify(e).subs(values))) < 1e-30 for e in equations)
    return found


def test_quadrics_tangent_and_crossing_conics():
    assert solved("x**2 + y**2 - 2", "x*y - 1", names="x y") == [((-1, -1), 0), ((1, 1), 0)]
    assert len(solved("x**2 + y**2 - 5", "x*y - 2", names="x y")) == 4
    assert solved("x**2 + y**2 - 1", "x*y - 1", names="x y") == []


def test_quadrics_that_meet_in_points_in_space():
    found = solved("x**2 + y**2 + z**2 - 14", "x*y + z**2 - 11", "x*z + y*z - x*y - 7")
    assert {((1, 2, 3), 0), ((2, 1, 3), 0), ((-1, -2, -3), 0)} <= set(found)
    squares = solved("x**2 + y**2 + z**2 - 3", "x**2 - y**2", "y**2 - z**2")
    assert {point for point, _ in squares} == set(product((1, -1), repeat=3))


def test_quadrics_tell_a_continuum_from_isolated_real_points():
    assert {freedom for _, freedom in solved("x**2 + y**2 + z**2 - 1")} == {2}
    assert {freedom for _, freedom in solved("x**2 + y**2 + z**2 - 2", "x*y + z**2 - 1")} == {1}
    assert len(solved("x**2 + y**2 + z**2 - 1", "x**2 - 1")) == 2

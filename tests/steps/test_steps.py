import random
from itertools import product

import oracle
import sympy
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

from exactinv._data.rows import to_rows
from exactinv._steps.block import Block, Column, columns_of
from exactinv._steps.proposers import quadrics
from exactinv._text.printing import to_sympy

seeds = st.integers(0, 10**6).map(random.Random)


def block_of(rows, bandwidth):
    return Block(columns_of(to_rows(rows), bandwidth), bandwidth)


@given(seeds, st.integers(1, 12), st.sampled_from([1, 2, 3, 11]))
def test_the_next_polynomial_is_flints(draw, order, bandwidth):
    rows = oracle.random_matrix(draw, order + 1, [fmpq(k, 2) for k in range(-3, 4)], bandwidth)
    block = block_of([row[:order] for row in rows[:order]], bandwidth)
    column = Column(tuple(rows[order][:order]), rows[order][order]).clipped(bandwidth)
    assert block.next_polynomial(column).rational == fmpq_mat(rows).charpoly()


def solved(*equations, names="x y z"):
    symbols = sympy.symbols(names)
    one = sympy.Dummy()
    forms = []
    for equation in equations:
        homogeneous = sympy.Poly(equation, *symbols).homogenize(one).as_expr()
        hessian = sympy.hessian(homogeneous, [*symbols, one])
        forms.append([[fmpq(int(x)) for x in row] for row in hessian.tolist()])
    points = quadrics.solve(forms, thorough=True)
    found = [(tuple(map(to_sympy, p.coordinates)), p.dimension) for p in points]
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
    assert {dimension for _, dimension in solved("x**2 + y**2 + z**2 - 1")} == {2}
    assert {dimension for _, dimension in solved("x**2 + y**2 + z**2 - 2", "x*y + z**2 - 1")} == {1}
    assert len(solved("x**2 + y**2 + z**2 - 1", "x**2 - 1")) == 2

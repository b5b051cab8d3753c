"""Spectra that do not come from a rational matrix, and spectra that come from none."""

import random
from itertools import pairwise, product

import oracle
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei

seeds = st.integers(0, 10**6).map(random.Random)


def pattern(draw, order, top):
    rows = [sorted(draw.randint(0, top) for _ in range(order))]
    while len(rows[0]) > 1:
        rows.insert(0, [draw.randint(low, high) for low, high in pairwise(rows[0])])
    return rows


def has_spectra(numeric, spectra, window=None):
    found = oracle.spectra(numeric, window)
    return all(oracle.close(x, map(oracle.number, y)) for x, y in zip(found, spectra, strict=True))


@settings(max_examples=40)
@given(seeds, st.integers(1, 6), st.sampled_from([3, 8, 30]))
def test_rational_eigenvalues_give_closed_forms(draw, order, top):
    spectra = pattern(draw, order, top)
    signs = ["".join(draw.choices("+-", k=n)) for n in range(1, order)]
    matrix = ei.reconstruct(ei.SpectralData(spectra, signs=signs))
    assert matrix.has_closed_form
    numeric = oracle.numeric(matrix.to_sympy().tolist())
    assert has_spectra(numeric, spectra)
    for n, wanted in enumerate(signs, 1):
        assert all(x in ("?", y) for x, y in zip(oracle.signs(numeric, n, "?"), wanted))


def test_a_generic_order_six_has_a_closed_form_and_order_eight_has_digits():
    assert ei.reconstruct(pattern(random.Random(1), 6, 10**6)).has_closed_form
    spectra = pattern(random.Random(1), 8, 10**6)
    matrix = ei.reconstruct(spectra)
    assert not matrix.has_closed_form
    assert has_spectra(oracle.numeric(matrix), spectra)
    assert ei.spectral_data(matrix).spectra == spectra


def test_unrelated_algebraic_eigenvalues():
    roots = "sqrt({})", "cbrt({0}*sqrt({0}))"
    values = pattern(random.Random(2), 9, 5000)
    spectra = [[roots[n % 2].format(x) for x in row] for n, row in enumerate(values)]
    numbers = [[sympy.sqrt(x) for x in row] for row in values]
    assert has_spectra(oracle.numeric(ei.reconstruct(spectra)), numbers)


def test_cosines_give_the_path():
    spectra = [[f"2*cos({k}*pi/{n + 1})" for k in range(1, n + 1)] for n in range(1, 13)]
    path = [[int(abs(i - j) == 1) for j in range(12)] for i in range(12)]
    assert ei.reconstruct(ei.SpectralData(spectra, bandwidth=1)) == path


def test_published_polynomials_give_their_matrix():
    # OEIS A203989: the characteristic polynomials of max(i, j), not monic.
    table = [[-1, 1], [1, -3, -2], [-1, 6, 11, 3], [1, -10, -35, -23, -4], [-1, 15, 85, 98, 39, 5]]
    data = ei.SpectralData([{"polynomial": row} for row in table], signs="+ -+ --+ ---+")
    assert ei.reconstruct(data) == [[max(i, j) for j in range(1, 6)] for i in range(1, 6)]


def test_wrong_signs_on_a_large_rational_block_give_an_irrational_column():
    rows = oracle.random_matrix(random.Random(3), 12, range(-9, 10))
    data = ei.spectral_data(rows)
    signs = [*data.signs[:-1], "+-"[data.signs[-1][0] == "+"] + data.signs[-1][1:]]
    numeric = oracle.numeric(ei.reconstruct(ei.SpectralData(data.polynomials, signs=signs)))
    assert oracle.signs(numeric, 11) == signs[-1]
    assert oracle.close(oracle.spectra(numeric)[-1], oracle.spectra(oracle.numeric(rows))[-1])


def test_the_column_follows_a_direction_or_the_default():
    spectra = [[0], [0, 0], [0, 0, 0], [-3, 0, 0, 3]]
    along = ei.reconstruct(ei.SpectralData(spectra, directions=[None, None, [2, -4, 4]]))
    assert (list(along[3, :3]), along.unique) == ([1, -2, 2], True)
    default = ei.reconstruct(spectra)
    assert (list(default[3, :3]), default.unique) == ([0, 0, 3], False)
    with pytest.raises(ei.InputError, match="directions, step 2: the direction is orthogonal"):
        ei.reconstruct(ei.SpectralData([[0], [0, 0], [-1, 0, 1]], directions=[None, [0, 0]]))


def test_a_direction_in_an_irrational_eigenspace():
    spectra = [[3], [1, 5], [1, 3, 7], [1, 1, 4, 8], [0, 1, 2, 6, 9]]
    direction = [1, 2, 3, 1]
    data = ei.SpectralData(spectra, directions=[None, None, None, direction])
    numeric = oracle.numeric(ei.reconstruct(data))
    assert has_spectra(numeric, spectra)
    space = [vector for _, vector in oracle.eigenpairs(numeric[:4, :4])[:2]]
    a, w = ([oracle.mp.fdot(v, x) for v in space] for x in (numeric[:4, 4], direction))
    assert abs(a[0] * w[1] - a[1] * w[0]) < oracle.TINY < a[0] * w[0] + a[1] * w[1]


def test_windows_with_irrational_corners():
    spectra = [[0], [-1, 1], *([-5, f"{k % 7}/50", 5] for k in range(25))]
    matrix = ei.reconstruct(spectra)
    assert has_spectra(oracle.numeric(matrix), spectra, 3)
    assert (matrix.has_closed_form, matrix.unique, matrix[0, 5]) == (False, False, 0)


@pytest.mark.parametrize("signs", list(product("+-", ["+-", "--"], ["-++"])))
def test_symbols_give_what_numbers_give(signs):
    symbols = [sympy.symbols(f"l{n}_:{n}", real=True) for n in range(1, 5)]
    spectra = [[4], [2, 7], [1, 3, 9], [0, 2, 8, 11]]
    values = {s: sympy.Integer(x) for row, xs in zip(symbols, spectra) for s, x in zip(row, xs)}
    matrix = ei.reconstruct(ei.SpectralData(symbols, signs=signs))
    numeric = oracle.numeric(matrix.to_sympy().xreplace(values).tolist())
    assert has_spectra(numeric, spectra)
    assert tuple(oracle.signs(numeric, n) for n in (1, 2, 3)) == signs
    assert matrix.conditions.subs(values) is sympy.true
    assert matrix.conditions.subs({**values, symbols[0][0]: 8}) is sympy.false


def test_symbols_are_ordered_by_their_assumptions_and_may_repeat():
    t = sympy.Symbol("t", positive=True)
    matrix = ei.reconstruct([[0], [t, -t], [t, -2 * t, 2 * t]])
    assert matrix.to_sympy().eigenvals() == {t: 1, -2 * t: 1, 2 * t: 1}
    with pytest.raises(ei.NoSolution):
        ei.reconstruct([[3 * t], [t, -t]])


@pytest.mark.parametrize(
    ("spectra", "bandwidth", "step", "message"),
    [
        ([[3], [1, 5], [0, "5.1", 7]], None, 2, r"2 of A\(3\) is 5.1, above .* A\(2\), which is 5"),
        ([[3], [1, 2]], None, 1, r"2 of A\(2\) is 2, below eigenvalue 1 of A\(1\), which is 3"),
        ([[0], [0, 0], [1, 1, 1]], None, 2, "do not interlace"),
        ([[3], "x^2 + 1"], None, 1, "only 0 of the 2 roots"),
        ([[0], [-1, 1], [-2, 0, 2], [5, 6, 7]], None, 3, "window of rows 2 to 4 is 5, above"),
        ([[0], [-1, 1], [-2, "1/2", 2]], 1, 2, "distance 2.12132 from .* length 1.73205"),
        ([["sqrt(2)"], [1, "sqrt(3)"], [0, "cbrt(3)", 4]], 1, 2, "no column within bandwidth 1"),
    ],
)
def test_no_solution_names_the_step_and_the_cause(spectra, bandwidth, step, message):
    data = ei.SpectralData(spectra, bandwidth=bandwidth, window=len(spectra[-1]))
    with pytest.raises(ei.NoSolution, match=message) as caught:
        ei.reconstruct(data)
    assert caught.value.step == step
    assert (ei.solve(data).count, list(ei.solve(data))) == (0, [])

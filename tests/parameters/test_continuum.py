"""A continuum as a matrix with parameters, against NumPy's eigenvectors and Newton's method."""

import math
import pickle
import random
from itertools import pairwise
from unittest import mock

import newton
import numpy as np
import oracle
import pytest
import sympy
from command import exactinv

import exactinv as ei
from exactinv._parameters.continuum.proof import proved_formula
from exactinv._parameters.continuum.rank import independent

u1, u2 = sympy.symbols("u1 u2", real=True)
COS, SIN = (1 - u1**2) / (1 + u1**2), 2 * u1 / (1 + u1**2)
CIRCLE = [[0], [0, 0], [-1, 0, 1]]


def graph(order, edges):
    rows = np.zeros((order, order), np.int64)
    for i, j in edges:
        rows[i, j] = rows[j, i] = 1
    return rows.tolist()


def bordered(column):
    """A block with the eigenvalues 1 and -1 twice, of which a band of width 3 sees three rows."""
    block = [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, -1]]
    return [*([*row, x] for row, x in zip(block, column)), [*column, 0]]


ELLIPTIC, SLANTED = bordered([0, 1, 1, 2]), bordered([0, 1, 1, 1])
TWO_CIRCLES = graph(6, [(0, 3), (1, 2), (2, 5), (3, 4), (3, 5), (4, 5)])
PENTAGON = graph(6, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (0, 5)])


def data_of(rows, bandwidth=None, window=None, **given):
    polynomials = ei.spectral_data(rows, window=window).polynomials
    return ei.SpectralData(polynomials, bandwidth=bandwidth, **given)


def with_a_sphere(draw, order, bandwidth):
    while True:
        rows = oracle.random_matrix(draw, order, draw.choice([[0, 0, 1], [-1, 0, 1]]), bandwidth)
        for inner, outer in pairwise(newton.Problem(rows, bandwidth).spectra):
            if any(sum(abs(outer - y) < 1e-9) < sum(abs(inner - y) < 1e-9) > 1 for y in inner):
                return rows


def members(formula, count=4):
    """Matrices of doubles, at random values where the conditions hold, each with its Jacobian."""
    symbols, draw = formula.parameters, np.random.default_rng(0)
    parts = formula.to_sympy(), formula.conditions
    decimals = {root: root.n(20) for part in parts for root in part.atoms(sympy.CRootOf)}
    at, holds = (sympy.lambdify(symbols, part.xreplace(decimals)) for part in parts)
    points = [z for z in 1.5 * draw.normal(size=(400, len(symbols))) if holds(*z)][:count]
    assert len(points) == count
    for z in points:
        moves = [(at(*(z + h)) - at(*(z - h))).ravel() / 2e-6 for h in 1e-6 * np.eye(len(z))]
        yield at(*z), np.array(moves)


def assert_sweeps(formula, rows, bandwidth, window=None):
    problem = newton.Problem(rows, bandwidth, window)
    assert [u.name for u in formula.parameters] == [
        f"u{k + 1}" for k in range(len(formula.parameters))
    ]
    for matrix, jacobian in members(formula):
        assert not np.triu(matrix, bandwidth + 1).any() and (matrix == matrix.T).all()
        for block, spectrum in zip(problem.blocks, problem.spectra):
            assert np.allclose(np.linalg.eigvalsh(matrix[block, block]), spectrum)
        assert np.linalg.matrix_rank(jacobian, tol=1e-5) == len(formula.parameters)


def signs_in_doubles(matrix, n):
    """The sign of a . v at step n, with "." where it means nothing."""
    values, vectors = np.linalg.eigh(matrix[:n, :n])
    for y, v in zip(values, vectors.T):
        overlap = matrix[:n, n] @ v * np.sign(v[abs(v) > 1e-9][-1])
        is_meant = sum(abs(values - y) < 1e-9) == 1 and abs(overlap) > 1e-9
        yield "+-"[int(overlap < 0)] if is_meant else "."


def test_a_circle_and_a_sphere_read_as_in_a_textbook():
    (circle,) = ei.solve(CIRCLE).families
    assert circle.to_sympy() == sympy.Matrix([[0, 0, COS], [0, 0, SIN], [COS, SIN, 0]])
    assert (circle.conditions, circle.unique) == (sympy.true, False)
    (sphere,) = ei.solve([[0], [0, 0], [0, 0, 0], [-3, 0, 0, 3]]).families
    below = 1 + u1**2 + u2**2
    assert list(sphere[:3, 3]) == [
        sympy.Mul(3, 1 - u1**2 - u2**2, 1 / below),
        6 * u1 / below,
        6 * u2 / below,
    ]


def test_a_finite_count_has_no_formula():
    assert ei.solve([[0], [-1, 4]]).families == []
    assert ei.solve([[0], [1, 4]]).families == []
    assert ei.solve(ei.SpectralData(CIRCLE, directions=[None, [3, 4]])).families == []


@pytest.mark.parametrize(("order", "bandwidth", "cases"), [(6, 2, 6), (5, 3, 3), (5, 4, 4)])
def test_random_continua_are_written_in_their_full_dimension(order, bandwidth, cases):
    draw = random.Random(order * bandwidth)
    while cases:
        rows = with_a_sphere(draw, order, bandwidth)
        found = ei.solve(data_of(rows, bandwidth))
        if found.count == math.inf:
            cases -= 1
            assert found.families
            for formula in found.families:
                assert len(formula.parameters) == found.dimension
                assert_sweeps(formula, rows, bandwidth)


@pytest.mark.parametrize(
    ("rows", "bandwidth", "window", "dimension", "has_roots"),
    [
        (SLANTED, 3, None, 1, False),
        (ELLIPTIC, 3, None, 1, True),
        (TWO_CIRCLES, 3, None, 2, False),
        (PENTAGON, 5, None, 2, False),
        (graph(8, [(0, 2), (1, 2), (2, 3), (4, 6), (5, 6), (6, 7)]), 2, None, 2, False),
        (graph(6, [(2, 4), (4, 5)]), 2, 4, 1, False),
        ((sympy.sqrt(2) * sympy.Matrix(SLANTED) + sympy.eye(5)).tolist(), 3, None, 1, False),
    ],
)
def test_conics_elliptic_curves_surds_and_windows(rows, bandwidth, window, dimension, has_roots):
    data = data_of(rows, bandwidth, window)
    found = ei.solve(data)
    formula = found.families[0]
    assert len(formula.parameters) == found.dimension == dimension
    assert_sweeps(formula, rows, bandwidth, window)
    assert ei.fits(formula, data)
    assert has_roots == (not all(x.is_rational_function() for x in formula.to_sympy()))
    assert has_roots == (formula.conditions != sympy.true)


def test_newtons_method_sees_no_more_dimensions():
    (formula, *_) = ei.solve(data_of(TWO_CIRCLES, 3)).families
    matrix, _ = next(members(formula))
    assert newton.Problem(TWO_CIRCLES, 3).dimension_at(matrix) == len(formula.parameters)


def test_the_checker_takes_a_dense_formula_in_many_parameters():
    rows = graph(6, [(1, 4), (3, 5)])
    (formula, *_) = ei.solve(data_of(rows)).families
    assert len(formula.parameters) == 5 and ei.fits(formula, data_of(rows))
    assert not ei.fits(formula, data_of(graph(6, [(1, 4), (3, 5), (4, 5)])))
    assert not ei.fits([[0, u1], [u1, 0]], [[0], [-1, 1]])


def test_signs_hold_wherever_the_conditions_do():
    draw, restricted, cases = random.Random(1), 0, 8
    while cases:
        bandwidth = 2 if cases % 4 == 0 else 4
        rows = with_a_sphere(draw, 5, bandwidth)
        signs = ["".join(draw.choices("+-", k=n)) for n in range(1, 5)]
        if bandwidth == 2:
            signs = ei.spectral_data(rows).signs  # few others have a band matrix
        found = ei.solve(data_of(rows, bandwidth, signs=signs))
        if not repr(found).endswith("infinitely many>"):
            continue
        cases -= 1
        for formula in found.families:
            restricted += formula.conditions != sympy.true
            assert_sweeps(formula, rows, bandwidth)
            for matrix, _ in members(formula, 12):
                for n, wanted in enumerate(signs, 1):
                    assert all(x in (y, ".") for x, y in zip(signs_in_doubles(matrix, n), wanted))
    assert restricted


def test_a_sign_that_jumps_becomes_a_condition():
    """The eigenvalue 0 of A(3) has the eigenvector (-sin, cos, 0), which cos orients."""
    data = ei.SpectralData([*CIRCLE, [-2, "-1/2", "1/2", 2]], signs=[None, None, "+-+"])
    (formula, *_) = ei.solve(data).families
    assert formula.conditions != sympy.true
    for matrix, _ in members(formula, 30):
        assert "".join(signs_in_doubles(matrix, 3)) == "+-+"


@pytest.mark.parametrize("column_signs", ["+++-", "+--+"])
def test_column_signs_hold_wherever_the_conditions_do(column_signs):
    rows = graph(5, [(0, 2), (1, 2), (2, 3), (3, 4)])
    (formula,) = ei.solve(data_of(rows, 2, column_signs=column_signs)).families
    for matrix, _ in members(formula, 30):
        tops = [next(x for x in matrix[:n, n] if x) for n in (2, 3, 4)]
        assert "".join("+-"[int(x < 0)] for x in tops) == column_signs[1:]


def test_an_earlier_direction_is_kept_and_a_later_one_is_undecided():
    spectra = [*CIRCLE, [-1, 0, 0, 1], [-2, -1, 0, 1, 2]]
    data = ei.SpectralData(spectra, directions=[None, [3, -4], None, None])
    (formula,) = ei.solve(data).families
    assert list(5 * formula[:2, 2]) == [3, -4] and ei.fits(formula.subs({"u1": 7}), data)
    found = ei.solve(ei.SpectralData(spectra, directions=[None, None, None, [1, 2, 3, 4]]))
    assert found.count == math.inf
    with pytest.raises(ei.Undecided, match="the direction of step 4 cannot be followed"):
        found.families  # noqa: B018
    idle = ei.SpectralData([*CIRCLE, [-1, 0, 0, 1]], directions=[None, None, [1, 2, 3]])
    assert len(ei.solve(idle).families) == 1


def test_a_rational_formula_has_rational_coefficients():
    rows = graph(4, [(0, 3), (1, 3), (2, 3)])
    assert ei.solve(data_of(rows)).families[0].to_sympy().has(sympy.sqrt(3))
    (formula, *_) = ei.solve(data_of(rows), rational=True).families
    assert len(formula.parameters) == 2
    assert_sweeps(formula, rows, 3)
    assert all(x.is_Rational for x in formula.subs({u1: 2, u2: "1/3"}).to_sympy())


def test_formulas_pickle_and_do_not_depend_on_what_was_asked_before():
    first, second = (ei.solve(data_of(ELLIPTIC, 3)) for _ in range(2))
    list(second)
    copies = pickle.loads(pickle.dumps(first.families))
    for others in (second.families, pickle.loads(pickle.dumps(first)).families, copies):
        assert list(map(str, others)) == list(map(str, first.families))
    first.families.clear()
    assert first.families


def test_the_proof_refuses_wrong_spectra_idle_parameters_and_wrong_signs():
    def star(x, y):
        return sympy.Matrix([[0, 0, x], [0, 0, y], [x, y, 0]])

    data = ei.SpectralData(CIRCLE)
    assert proved_formula(star(COS, SIN), sympy.true, data).parameters == (u1,)
    with pytest.raises(ei.Undecided, match="leaves the spectra at step 2"):
        proved_formula(star(COS, 2 * SIN), sympy.true, data)
    with pytest.raises(ei.Undecided, match="independent"):
        proved_formula(star(COS, SIN).subs(u1, u1 + u2**2), sympy.true, data)
    # Two signs of step 3 are those of its last entry, whichever rows are negated.
    path = sympy.Matrix(4, 4, lambda i, j: int({i, j} == {2, 3}))
    path[:3, :3] = star(COS, SIN)
    with pytest.raises(ei.Undecided, match="the data's signs"):
        proved_formula(path, sympy.true, data_of(path.subs(u1, 0), signs=[None, None, "++-"]))


def test_the_proof_refuses_a_wrong_direction():
    data = ei.SpectralData(
        [*CIRCLE, [-1, 0, 0, 1], [-2, -1, 0, 1, 2]], directions=[None, [3, -4], None, None]
    )
    entries = ei.solve(data).families[0].to_sympy()
    entries.row_swap(0, 1)
    entries.col_swap(0, 1)
    with pytest.raises(ei.Undecided, match="does not point along the direction"):
        proved_formula(entries, sympy.true, data)


def test_a_wide_band_is_written_without_its_algebra():
    rows = graph(6, [(0, 2), (1, 2), (2, 3), (3, 4), (4, 5)])
    with mock.patch("exactinv._search.classes.Classes.dimension", side_effect=AssertionError):
        (formula,) = ei.solve(data_of(rows, 4)).families
    assert len(formula.parameters) == ei.solve(data_of(rows)).dimension
    assert_sweeps(formula, rows, 4)


def test_the_rank_sees_through_products_and_roots():
    point = {u1: sympy.Rational(1, 3), u2: sympy.Rational(2, 5)}
    product = u1 * u2
    of_one = [product, sympy.sqrt(1 + product**2) / (2 - product), sympy.sqrt(u1) * sympy.sqrt(u2)]
    assert independent(of_one, point) == [u1]
    assert independent([*of_one, u1 / u2], point) == [u1, u2]
    assert independent([sympy.sqrt(1 - 3 * u1), u2], point) == []


def test_the_command_prints_formulas_in_each_format():
    table = "0\n0, 0\n-1, 0, 1\n"
    text = exactinv("solve", "-", "--formula", "--limit", "0", stdin=table)
    assert text.status == 0 and "Formula 1, in u1:" in text.out and "leave out" in text.err
    assert "(1 - u1^2)/(u1^2 + 1)  2*u1/(u1^2 + 1)" in text.out
    document = exactinv("solve", "-", "--formula", "--format", "json", stdin=table).document
    (family,) = document["families"]
    assert (family["parameters"], family["conditions"]) == (["u1"], [])
    assert family["matrix"][2] == ["(1 - u1^2)/(u1^2 + 1)", "2*u1/(u1^2 + 1)", "0"]
    for form, part in [("csv", "\n0,0,2*u1/(u1^2 + 1)\n"), ("latex", r"\frac{2 u_{1}}")]:
        out = exactinv("solve", "-", "--formula", "--format", form, stdin=table).out
        assert part in out.replace("\r", "")
    assert exactinv("solve", "-", "--formula", "--format", "mtx", stdin=table).status == 2
    assert "families" not in exactinv("solve", "-", "--format", "json", stdin=table).document
    finite = exactinv("solve", "-", "--formula", "--format", "json", stdin="0\n-1, 4\n")
    assert (finite.status, finite.document["families"]) == (0, [])


def test_the_command_gives_the_count_though_no_formula_is_found(tmp_path):
    spectra = [*CIRCLE, [-1, 0, 0, 1], [-2, -1, 0, 1, 2]]
    ei.SpectralData(spectra, directions=[None, None, None, [1, 2, 3, 4]]).save(tmp_path / "a.json")
    outcome = exactinv("solve", tmp_path / "a.json", "--formula", "--format", "json", "--limit", 1)
    assert (outcome.document["count"], outcome.document["families"]) == ("infinite", None)
    assert outcome.status == 3 and "no formula of dimension 1" in outcome.err

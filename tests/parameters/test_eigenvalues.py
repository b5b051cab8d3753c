"""ExactMatrix and its eigenvalues with parameters, against NumPy and mpmath at values."""

import copy
import pickle
import random

import mpmath
import numpy as np
import pytest
import sympy
from sympy import CRootOf, Rational, cos, sin, sqrt

import exactinv as ei

a, b, c, s, t, u = sympy.symbols("a b c s t u", real=True)
x = sympy.Symbol("x")


def ring(order, *entries):
    padded = (*entries, *[0] * order)
    return sympy.Matrix(order, order, lambda i, j: padded[min((i - j) % order, (j - i) % order)])


def chain(diagonal, beside):
    matrix = sympy.diag(*diagonal)
    for k, entry in enumerate(beside):
        matrix[k, k + 1] = matrix[k + 1, k] = entry
    return matrix


FULVENE = chain([t] * 6, [1] * 5)
FULVENE[1, 5] = FULVENE[5, 1] = 1
CUBIC = chain([t, 0, 1], [1, 2])
CLOSED = {
    "general of order 2": [[a, b], [b, c]],
    "shift and scale": chain([a] * 6, [b] * 5),
    "a scale with a pole": chain([1 / t, 0, 0], [1 / t, 1 / t]),
    "quadratic in x^2": chain([a] * 4, [b, c, s]),
    "a root as scale": chain([0] * 6, [sqrt(t)] * 5),
    "commuting parts": ring(7, a, b, c),
    "repeated, with surds": ring(4, t + sqrt(2), sqrt(3) * t, 1),
    "split by a surd": [[t + sqrt(2), 1, 1], [1, sqrt(2), t + 1], [1, t + 1, sqrt(2)]],
    "functions": [[cos(t), sin(t)], [sin(t), 1]],
    "order 1": [[1 / t]],
}
INDEXED = {
    "cubic": CUBIC,
    "poles": chain([1 / t, 0, 2], [1, t / (t - 1)]),
    "surds": chain([t, sqrt(2), 0], [1, s * sqrt(2)]),
    "sums of roots": chain([sqrt(t), 0, 0], [1, 1 + sqrt(t)]),
    "twice, beside a line": sympy.diag(CUBIC, CUBIC, -t),
    "a parameter named x": CUBIC.subs(t, x),
}


@pytest.mark.parametrize("name", [*CLOSED, *INDEXED])
def test_the_eigenvalues_are_those_of_numpy_at_random_values(name):
    matrix, draw = sympy.Matrix((CLOSED | INDEXED)[name]), random.Random(name)
    A = ei.ExactMatrix(matrix)
    values = A.eigenvalues()
    assert any(value.has(ei.RealRoot) for value in values) == (name in INDEXED)
    assert not any(value.has(sympy.I) for value in values)
    assert pickle.loads(pickle.dumps(values)) == values
    for side in (1, 1 if matrix.has(sqrt(t)) else -1):
        point = {p: side * Rational(draw.randint(8, 40), 7) for p in A.parameters}
        wanted = np.linalg.eigvalsh(np.array(matrix.subs(point), float))
        assert np.allclose(sorted(float(value.xreplace(point)) for value in values), wanted)


def test_fulvene_is_t_plus_real_numbers_in_ascending_order():
    low, middle, high = (t + CRootOf(x**3 - 4 * x - 1, k) for k in range(3))
    golden = [t - (1 + side * sqrt(5)) / 2 for side in (1, -1)]
    wanted = [low, golden[0], middle, golden[1], t + 1, high]
    assert ei.ExactMatrix(FULVENE).eigenvalues() == wanted


def test_a_shift_stays_outside_the_root():
    assert ei.ExactMatrix(CUBIC + a * sympy.eye(3)).eigenvalues() == [
        a + value for value in ei.ExactMatrix(CUBIC).eigenvalues()
    ]
    assert ei.ExactMatrix(chain([t + 1, t, t], [1, 2])).eigenvalues() == [
        t + CRootOf(x**3 - x**2 - 5 * x + 4, k) for k in range(3)
    ]


def test_the_order_is_that_at_the_first_allowed_point_where_none_meet():
    negative = sympy.Symbol("t", negative=True)
    assert ei.ExactMatrix(sympy.diag(t, 2, 1, t, -t)).eigenvalues() == [-t, 1, t, t, 2]
    assert ei.ExactMatrix(sympy.diag(-negative, negative)).eigenvalues() == [negative, -negative]
    assert ei.ExactMatrix(sympy.diag((7 * t - 9) ** 2, 0)).eigenvalues()[0] == 0
    assert ei.ExactMatrix(sympy.diag(t, 5, sqrt(t - 9))).eigenvalues()[2] == t


def test_results_have_their_eigenvalues(tmp_path):
    listed = ei.reconstruct([[a], [b, c], [s, t, u]])
    assert listed.eigenvalues() == pickle.loads(pickle.dumps(listed)).eigenvalues() == [s, t, u]
    assert listed.subs({s: -5}).eigenvalues() == [-5, t, u]
    assert set(ei.ExactMatrix(listed.to_sympy()).eigenvalues()) == {s, t, u}
    assert ei.jacobi([-b, -a, 0, a, b]).eigenvalues() == [-b, -a, 0, a, b]
    data = ei.spectral_data(CUBIC)
    assert ei.reconstruct(data).eigenvalues() == data.spectra[-1]
    (tmp_path / "a.csv").write_text("t, 1, 0\n1, 0, 2\n0, 2, 1\n")
    assert ei.read_matrix(tmp_path / "a.csv", parameters=[t]).eigenvalues() == data.spectra[-1]


def test_spectra_that_are_never_real_are_refused():
    data = ei.SpectralData([[t], "x^2 - t", "x^3 - 2"], parameters=[t])
    with pytest.raises(ei.NoSolution, match="not real"):
        data.spectra  # noqa: B018


def test_a_matrix_with_parameters_is_checked():
    A = ei.ExactMatrix([[1 / t, "1/2"], [0.5, sqrt(t + 1)]])
    assert A.parameters == (t,) and A.conditions == sympy.And(sympy.Ne(t, 0), t + 1 >= 0)
    assert A.subs({t: 3}) == [["1/3", "1/2"], ["1/2", 2]]
    for same in (ei.ExactMatrix(A), copy.deepcopy(A), ei.ExactMatrix(np.array(A))):
        assert same == A and same.conditions == A.conditions
    with pytest.raises(ei.InputError, match=r"entry \(1, 2\) is t but entry \(2, 1\) is s"):
        ei.ExactMatrix([[0, t], [s, 0]])
    with pytest.raises(ei.InputError, match=r"row 1, column 1: .* not a real"):
        ei.ExactMatrix([[sympy.I * t]])
    with pytest.raises(ei.InputError, match="both named t"):
        ei.ExactMatrix(sympy.diag(t, sympy.Symbol("t")))
    with pytest.raises(ei.InputError, match="not symmetric"):
        ei.reconstruct([[a], [b, c]]).eigenvectors().eigenvalues()


def test_the_work_ends_at_the_budget(monkeypatch):
    monkeypatch.setattr("exactinv._symbols.work._WORK", 2_000)
    A = ei.ExactMatrix(chain([t + k for k in range(12)], [t] * 11))
    with pytest.raises(ei.Undecided, match="raise the budget"):
        A.eigenvalues()
    assert len(A.eigenvalues(budget=20_000)) == 12


ROOTS = [ei.RealRoot(x**3 - 3 * x - 10 * t, k) for k in range(3)]


def test_a_root_becomes_an_exact_number_also_where_roots_meet():
    assert [root.subs(t, Rational(1, 5)) for root in ROOTS] == [-1, -1, 2]
    assert [root.xreplace({t: sympy.S.Zero}) for root in ROOTS] == [-sqrt(3), 0, sqrt(3)]
    assert sympy.minimal_polynomial(ROOTS[0].subs(t, sqrt(2) / 10), x) == x**2 - 2
    assert ROOTS[1].subs(t, 1) is ROOTS[0].subs(t, 1 / s).subs(s, 0) is sympy.nan
    assert ROOTS[0].subs(t, x).subs(x, 0) == -sqrt(3)


def test_a_root_has_all_its_digits():
    with mpmath.workdps(60):
        wanted = sorted(mpmath.polyroots([1, 0, -3, -mpmath.pi / 2]))
        for root, value in zip(ROOTS, wanted):
            assert abs(root.subs(t, sympy.pi / 20).evalf(50) - value) < 1e-49
            assert abs(sympy.lambdify(t, root, "mpmath")(mpmath.pi / 20) - value) < 1e-55
    disguised = (sin(1) ** 2 + cos(1) ** 2) / 5
    assert abs(ROOTS[1].subs(t, disguised).evalf(30) + 1) < 1e-29
    assert ROOTS[0].xreplace({t: sympy.Float(0.2)}) == -1.0
    close = ei.RealRoot(sympy.prod(x - t - k * Rational(1, 10**6) for k in range(5)), 2)
    assert close.subs(t, 0.3) == pytest.approx(0.300002, abs=1e-15)
    assert close.evalf(subs={t: 0.3}) == pytest.approx(0.300002, abs=1e-15)


def test_a_root_is_differentiated_and_lambdified():
    values, points = ei.ExactMatrix(CUBIC).eigenvalues(), np.linspace(-3, 3, 5)
    wanted = [np.linalg.eigh(np.array(CUBIC.subs(t, point), float)) for point in points]
    assert np.allclose(np.transpose(sympy.lambdify(t, values)(points)), [w for w, _ in wanted])
    slopes = sympy.lambdify(t, [value.diff(t) for value in values])(points)
    assert np.allclose(np.transpose(slopes), [v[0] ** 2 for _, v in wanted])  # Hellmann-Feynman
    assert np.allclose(sympy.lambdify(t, ROOTS)(0.2), [-1, -1, 2])


def test_a_root_prints_as_it_is_written():
    for root in (*ei.ExactMatrix(INDEXED["poles"]).eigenvalues(), ROOTS[0].subs(t, x)):
        read = sympy.sympify(str(root), {"RealRoot": ei.RealRoot, "t": t})
        assert read.xreplace({t: 3, x: 0}) == root.xreplace({t: 3, x: 0})
    assert str(ROOTS[0].subs(t, x)) == "RealRoot(y**3 - 3*y - 10*x, y, 0)"
    assert sympy.latex(ROOTS[1] ** 2) == (
        r"\operatorname{RealRoot}\left(x^{3} - 3 x - 10 t, 1\right)^{2}"
    )
    assert b"exactinv._" not in pickle.dumps(ROOTS)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((x**2 - t, 2), "below the degree 2"),
        ((t**2 - s, 0), "a polynomial in x"),
        ((sin(x), 0), "not a polynomial"),
        (("x^2 - 2", 0), "a polynomial in x"),
        ((0,), "a polynomial in x"),
    ],
)
def test_a_malformed_root_is_refused(arguments, message):
    with pytest.raises(ei.InputError, match=message):
        ei.RealRoot(*arguments)

"""An ExactMatrix in products, in NumPy and SymPy, and on a narrow screen."""

import os
import pickle
import random
import subprocess
import sys

import numpy as np
import oracle
import pytest
import sympy
from command import exactinv

import exactinv as ei

ROOTS = ei.ExactMatrix([[1, "sqrt(2)", 0], ["sqrt(2)", "1/3", 2], [0, 2, -1]])
SPECTRA = [[f"{17 * (2 * k - n) + k * k}/7" for k in range(n + 1)] for n in range(9)]


@pytest.fixture(scope="module")
def unreadable():
    matrix = ei.reconstruct(SPECTRA)
    assert not matrix.has_closed_form
    return matrix


@pytest.mark.parametrize("seed", range(12))
def test_products_transposes_and_polynomials_are_those_of_sympy(seed):
    draw, order = random.Random(seed), 1 + seed % 4
    entries = [[0, 1, -2, "1/3"], [0, 0, 0, 5], [0, 1, "sqrt(2)", "-sqrt(3)"]][seed % 3]
    A, B = (ei.ExactMatrix(oracle.random_matrix(draw, order, entries)) for _ in "AB")
    meant = (A.to_sympy() * B.to_sympy()).expand()
    assert A @ B == meant == A @ list(B) == list(A) @ B == (A @ B.to_sympy()).expand()
    assert (A @ B).T == meant.T == B @ A == pickle.loads(pickle.dumps(B @ A))
    assert A.T is A
    for matrix in (A, A @ B):
        x = sympy.Symbol("t")
        determinant = (x * sympy.eye(order) - sympy.Matrix(matrix)).det(method="laplace")
        assert (matrix.charpoly(x).as_expr() - determinant).expand() == 0


def test_a_product_knows_its_band_and_whether_it_is_symmetric():
    lower = ei.ExactMatrix(np.eye(3)) @ [[1, 0, 0], [0, 1, 0], [7, 0, 1]]
    assert (lower.bandwidth, lower[2, 0], lower[0, 2]) == (2, 7, 0)
    for call in (ei.spectral_data, ei.classify, ei.ExactMatrix.eigenvectors):
        with pytest.raises(ei.InputError, match="symmetric"):
            call(lower)
    assert ei.reconstruct(ei.spectral_data(lower @ lower.T)) == [[1, 0, 7], [0, 1, 0], [7, 0, 50]]
    band = ei.jacobi(range(70))
    assert (band @ band).bandwidth == 2
    assert np.allclose(band @ band, band.to_numpy() @ band.to_numpy())


def test_eigenvectors_diagonalise_exactly():
    A = ei.reconstruct([[0], [-1, 2], [-2, 1, 3]])
    V = A.eigenvectors()
    assert ei.ExactMatrix(np.diag([-2, 1, 3])) == V.T @ A @ V
    assert V.T.T == V != V.T


def test_products_without_closed_forms(unreadable):
    V, numeric = unreadable.eigenvectors(), oracle.numeric(unreadable)
    product = pickle.loads(pickle.dumps(V.T @ unreadable))
    assert oracle.close(oracle.numeric(product), oracle.numeric(V).T * numeric)
    assert float(product[0, 1]) == product.to_numpy()[0, 1] != float(product[1, 0])
    assert unreadable @ unreadable == unreadable @ unreadable != unreadable
    with pytest.raises(ei.InputError, match="symmetric"):
        product.eigenvectors()
    assert unreadable.charpoly() == ei.SpectralData(SPECTRA).polynomials[-1]


def test_other_factors():
    assert ROOTS @ [0, 0, "1/2"] == sympy.Matrix([0, 1, "-1/2"]) == ([0, 0, 0.5] @ ROOTS).T
    for other in ([1, 2], [[1, 0], [0, 1]], [[1], [2, 3], [4]], [], [["x"]]):
        with pytest.raises(ei.InputError):
            ROOTS @ other
    with pytest.raises(TypeError):
        ROOTS @ 2
    with pytest.raises(ei.InputError, match="symbol"):
        ROOTS.charpoly(2)


def test_symbols_go_to_sympy():
    a, b, c, x = sympy.symbols("a b c x", real=True)
    A = ei.reconstruct([[a], [b, c]])
    assert A.T is A
    assert (A.charpoly(x).as_expr() - (x - b) * (x - c)).expand() == 0
    with pytest.raises(ei.InputError, match="another symbol"):
        A.charpoly("a")
    assert (A @ A).trace().expand() == b**2 + c**2


def test_sympy_stays_exact():
    assert sympy.latex(ROOTS) == sympy.latex(ROOTS.to_sympy())
    assert sympy.Matrix(ROOTS)[0, 1] == sympy.sqrt(2) == np.array(ROOTS)[0, 1]
    assert np.trace(ROOTS) == sympy.Rational(1, 3)


FUNCTIONS = [
    *(getattr(np.linalg, name) for name in ("eigvalsh", "det", "inv", "norm", "cond", "pinv")),
    *(np.exp, np.poly, np.std, np.round, np.isfinite, np.diag),
    lambda A: float(np.max(A)),
    lambda A: np.linalg.solve(A, b=[1, 2, 3]),
    lambda A: np.sqrt(np.abs(A)),
    lambda A: np.linalg.norm(A - np.eye(3)),
    lambda A: np.ones(3) @ A @ np.ones(3),
    lambda A: np.block([[A, A]]),
    lambda A: np.add(A, A, out=np.zeros((3, 3))),
]


@pytest.mark.parametrize("function", FUNCTIONS, ids=range(len(FUNCTIONS)))
def test_numpy_gives_what_it_gives_for_doubles(function):
    np.testing.assert_allclose(function(ROOTS), function(ROOTS.to_numpy()))


def test_an_array_of_exact_numbers_can_be_changed_in_place():
    array = np.abs(ROOTS)
    np.fill_diagonal(array, np.array([0.5, 1.5, 2.5]))
    array += np.eye(3)
    assert (array[0, 0], array[0, 1]) == (1.5, sympy.sqrt(2))
    assert b"exactinv" not in pickle.dumps(array)


WIDE = [[f"{i + j + 1}/{1000 + i * j}" for j in range(20)] for i in range(20)]


def test_a_wide_matrix_is_folded_and_reads_back(monkeypatch, tmp_path):
    monkeypatch.delenv("COLUMNS", raising=False)
    matrix = ei.ExactMatrix(WIDE)
    assert len(str(matrix).splitlines()) == 20
    for width in (24, 55, 80):
        monkeypatch.setenv("COLUMNS", str(width))
        assert width - 10 < max(map(len, repr(matrix).splitlines())) <= width
        (tmp_path / "text").write_text(str(matrix))
        assert ei.read_matrix(tmp_path / "text") == matrix


def test_a_wide_band_is_listed_by_diagonals_but_not_in_a_file(monkeypatch, tmp_path):
    monkeypatch.setenv("COLUMNS", "80")
    nodes = " ".join(map(str, range(-13, 14, 2)))
    lines = exactinv("jacobi", "-", stdin=nodes).out.splitlines()
    assert (len(lines), lines[1].split()) == (15, ["1", "0", "sqrt(13)"])
    exactinv("jacobi", "-", "-o", tmp_path / "text", stdin=nodes)
    assert ei.read_matrix(tmp_path / "text") == ei.jacobi(range(-13, 14, 2))


def test_the_width_of_a_terminal_is_found(tmp_path):
    termios = pytest.importorskip("termios")
    ei.spectral_data([row[:8] for row in WIDE[:8]]).save(tmp_path / "data")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 50))
    environment = {key: value for key, value in os.environ.items() if key != "COLUMNS"}
    command = [sys.executable, "-m", "exactinv", "reconstruct", tmp_path / "data"]
    subprocess.run(command, stdout=terminal, env=environment, check=True, timeout=60)
    lines = os.read(screen, 4096).decode().splitlines()
    os.close(screen), os.close(terminal)
    assert lines[0] == "Columns 1 through 6" and max(map(len, lines)) <= 50

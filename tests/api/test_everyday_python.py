"""What people pass in Python is taken as meant, or earns an error or a warning."""

import pickle

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from command import exactinv

import exactinv as ei

pytestmark = pytest.mark.filterwarnings("error::exactinv.ExactinvWarning")
SHORT = [[0], [-1, 1], [2, -1]]
CYCLE = np.roll(np.eye(5), 1, axis=0) + np.roll(np.eye(5), -1, axis=0)
ROUNDED = [np.linalg.eigvalsh(CYCLE[:n, :n]) for n in range(1, 6)]


@pytest.mark.parametrize("table", [pd.DataFrame, np.array, sympy.Matrix, mpmath.matrix])
def test_a_table_is_a_spectrum_only_if_it_has_one_row_or_one_column(table):
    meant = ei.jacobi([-3, 4, 9])
    assert ei.jacobi(table([[-3, 4, 9]])) == meant == ei.jacobi(table([[-3], [4], [9]]))
    assert ei.jacobi({"polynomial": table([[1, 0, -4]])}) == [[0, 2], [2, 0]]
    with pytest.raises(ei.InputError, match="a table of 2 x 2"):
        ei.jacobi(table([[1, 2], [3, 4]]))


def test_the_labels_of_a_data_frame_are_never_data():
    table = pd.DataFrame({0: [0, None], 1: [-2, 2]})
    with pytest.raises(ei.InputError, match=r"\[table\[name\].dropna\(\) for name in table\]"):
        ei.reconstruct(table)
    assert ei.reconstruct([table[name].dropna() for name in table]) == [[0, 2], [2, 0]]
    matrix = pd.DataFrame([[1, 2], [2, 3]], index=["a", "b"], columns=["a", "b"])
    assert ei.ExactMatrix(matrix) == [[1, 2], [2, 3]]
    with pytest.raises(ei.InputError, match="another order"):
        ei.ExactMatrix(matrix.set_axis(["b", "a"], axis=1))


def test_the_constants_of_mpmath_are_not_fractions():
    for constant in (mpmath.pi, mpmath.e, mpmath.euler, mpmath.degree):
        with pytest.raises(ei.InputError, match="not known to be algebraic"):
            ei.jacobi([0, constant])
    assert ei.jacobi([+mpmath.pi])[0, 0] == sympy.Rational(*np.pi.as_integer_ratio())
    assert ei.jacobi([mpmath.phi]) == [["(1 + sqrt(5))/2"]]
    assert ei.jacobi([1], tolerance=mpmath.eps) == [[1]]


@pytest.mark.parametrize("call", [ei.SpectralData, ei.reconstruct, ei.solve, ei.classify])
def test_a_lost_eigenvalue_is_not_silently_a_window(call):
    with pytest.warns(ei.ExactinvWarning, match="Is an eigenvalue missing") as caught:
        call(SHORT)
    assert [warning.filename for warning in caught] == [__file__]
    call(SHORT, bandwidth=1)
    call([*SHORT, [-1, 2]])


def test_windows_that_were_asked_for_earn_no_warning(tmp_path):
    data = ei.SpectralData(SHORT, window=2)
    data.save(tmp_path / "data")
    assert ei.read_spectra(tmp_path / "data") == data == pickle.loads(pickle.dumps(data))
    assert ei.classify(SHORT, window=2).order == 3
    assert ei.spectral_data(ei.reconstruct(data), window=2).spectra == data.spectra


@pytest.mark.parametrize("command", ["reconstruct", "solve", "classify", "explain"])
@pytest.mark.parametrize("text", ["0\n-1 1\n2 -1", f'{{"spectra": {SHORT}}}'])
def test_the_command_notes_a_lost_eigenvalue_once(command, text):
    assert exactinv(command, "-", stdin=text).err.count("Is an eigenvalue missing") == 1
    assert "windows" not in exactinv(command, "-", "--bandwidth", 1, stdin=text).err


def test_sizes_must_agree_with_the_window():
    with pytest.raises(ei.InputError, match="spectrum 3 has 2 eigenvalues, but should have 3"):
        ei.SpectralData(SHORT, window=3)
    with pytest.raises(ei.InputError, match="spectrum 2 has 2 eigenvalues, but should have 1"):
        ei.SpectralData(SHORT, window=1)
    assert ei.SpectralData(SHORT[1::-1], window=5).window == 2
    for window, status in ((2, 0), (3, 2)):
        result = exactinv("solve", "-", stdin=f'{{"spectra": {SHORT}, "window": {window}}}')
        assert (result.status, "missing" in result.err) == (status, False)


def test_signs_and_bandwidth_replace_those_of_the_data():
    matrix = [[1, 1, 0], [1, 2, 2], [0, 2, 0]]
    data = ei.spectral_data(matrix)
    for given in (data, data.polynomials, data.polynomials[::-1]):
        assert ei.reconstruct(given, signs=data.signs) == matrix
        assert ei.reconstruct(given, signs="- ++")[0, 1] == -1
        assert ei.solve(given, signs="? ?").count == 2
        assert list(ei.solve(given, signs="? ?", bandwidth=1)) == [matrix]
        with pytest.raises(ei.NoSolution):
            ei.reconstruct(given, bandwidth=0)
    assert (ei.reconstruct(data), data.bandwidth) == (matrix, 2)


def interlacing():
    """Doubles, moved by a few units so that they interlace whichever library made them."""
    spectra = [ROUNDED[-1]]
    for inner in ROUNDED[-2::-1]:
        spectra.insert(0, np.clip(inner, spectra[0][:-1], spectra[0][1:]))
    return [row.tolist() for row in spectra]


@pytest.mark.parametrize("call", [ei.classify, ei.solve, ei.reconstruct])
def test_rounding_is_not_taken_at_its_word_in_silence(call):
    with pytest.warns(ei.ExactinvWarning, match="look rounded.*tolerance=1e-14") as caught:
        call(interlacing())
    assert [warning.filename for warning in caught] == [__file__]


def test_a_misfit_by_rounding_earns_the_advice():
    with pytest.warns(ei.ExactinvWarning, match="tolerance=1e-14"):
        assert not ei.fits(CYCLE, ROUNDED)
    assert ei.fits(CYCLE, ROUNDED, tolerance=1e-14)


def test_the_advice_counts_the_digits_of_a_binary_float_by_its_bits():
    with mpmath.workdps(15), pytest.warns(ei.ExactinvWarning, match="tolerance=1e-14"):
        ei.jacobi([-mpmath.sqrt(2), 1, mpmath.sqrt(3)])


def test_the_advice_leads_to_the_true_cases():
    found = ei.reconstruct(ROUNDED, tolerance=1e-14)
    cases = [[step.regular for step in ei.classify(A).steps] for A in (found, CYCLE)]
    assert cases[0] == cases[1] and not cases[0][-1]


@pytest.mark.parametrize("command", ["reconstruct", "classify", "solve"])
def test_the_command_gives_the_advice_once_and_last(command):
    notes = exactinv(command, "-", stdin="1\n-0.618034 1.618034").err
    assert notes.count("look rounded") == 1 and "look rounded" in notes.splitlines()[-1]
    refusal = exactinv(command, "-", stdin="2\n-0.618034 1.618034")
    assert (refusal.status, refusal.err.count("look rounded")) == (1, 1)


@pytest.mark.parametrize("flags", [[], ["--bandwidth", 1], ["--window", 2]])
@pytest.mark.parametrize("beside", ["0", "0.7182818284590452"])
def test_data_that_spectra_wrote_never_look_rounded(flags, beside):
    matrix = f"3.141592653589793 {beside} 0\n{beside} 1.234567 0\n0 0 -2.500001"
    data = exactinv("spectra", "-", *flags, stdin=matrix).out
    for command in (["reconstruct"], ["classify"], ["solve"], ["reconstruct", "--bandwidth", 0]):
        assert "rounded" not in exactinv(*command, "-", stdin=data).err


def test_short_numbers_and_tidy_results_earn_no_advice():
    assert ei.classify([[0.5], [-1.25, 2.125], [-2.75, 1.125, 4.5]]).order == 3
    assert ei.reconstruct([[0], [-1.23, 1.23]]) == [[0, 1.23], [1.23, 0]]

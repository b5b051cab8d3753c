"""How far the entries of a matrix from rounded data are known, and what is said and shown of it."""

import json
import pickle
import warnings

import numpy
import pytest
from command import exactinv
from rounding import doubles, table, tridiagonal
from scipy.optimize import linprog

import exactinv as ei
from exactinv._files import writing

pytestmark = pytest.mark.filterwarnings("ignore::exactinv.ExactinvWarning")
# Three places of the spectra of a matrix whose first entry is 5.
LOOSE = [0.057, 0.46, 3.146, 3.949, 6.189], [0.374, 2.507, 3.93, 6.188]
LOOSE_TEXT = "\n".join(" ".join(map(str, spectrum)) for spectrum in LOOSE)
T = 1e-10


def band(order, bandwidth, seed):
    upper = numpy.triu(numpy.random.default_rng(seed).integers(1, 6, (order, order)))
    upper -= numpy.triu(upper, bandwidth + 1)
    return upper + numpy.triu(upper, 1).T


def eigenvalues(matrix, window):
    ends = range(1, len(matrix) + 1)
    blocks = (matrix[max(0, end - window) : end, max(0, end - window) : end] for end in ends)
    return numpy.concatenate([numpy.linalg.eigvalsh(block) for block in blocks])


def differences(matrix, bandwidth, window):
    """The places in the band, and the central differences of the eigenvalues by their entries."""
    order, slopes = len(matrix), []
    places = [(i, j) for i in range(order) for j in range(i, min(order, i + bandwidth + 1))]
    for i, j in places:
        step = numpy.zeros((order, order))
        step[i, j] = step[j, i] = 1e-6
        slopes.append(eigenvalues(matrix + step, window) - eigenvalues(matrix - step, window))
    return places, numpy.transpose(slopes) / 2e-6


def rebuilt(order, bandwidth, window):
    data = ei.SpectralData(doubles(band(order, bandwidth, 1), window), bandwidth=bandwidth)
    return ei.reconstruct(data, tolerance=T)


@pytest.mark.parametrize(
    ("order", "bandwidth", "window", "excess"),
    [(5, 4, 5, 1.01), (8, 2, 3, 1.01), (8, 1, 8, 3), (8, 2, 8, 3), (8, 2, 4, 3)],
)
def test_the_estimate_against_a_linear_program(order, bandwidth, window, excess):
    found = rebuilt(order, bandwidth, window)
    places, slopes = differences(found.to_numpy(), bandwidth, window)
    limits = numpy.vstack([slopes, -slopes]), numpy.ones(2 * len(slopes))
    for place, aim in zip(places, numpy.eye(len(places))):
        furthest = -linprog(-aim, *limits, bounds=(None, None)).fun * T
        assert 0.99 * furthest <= found.uncertainty[place] <= excess * furthest
    assert (found.uncertainty == found.uncertainty.T).all()
    assert not numpy.triu(found.uncertainty, bandwidth + 1).any()


def test_a_long_band_is_estimated_piece_by_piece():
    found = rebuilt(140, 2, 4)
    places, slopes = differences(found.to_numpy(), 2, 4)
    whole = abs(numpy.linalg.pinv(slopes)).sum(axis=1) * T
    ratios = found.uncertainty[tuple(zip(*places))] / whole
    assert 0.5 < ratios.min() < 1 < ratios.max() < 2


@pytest.mark.parametrize("spectra", [LOOSE, LOOSE[:1]], ids=["two", "mirrored"])
def test_jacobi_against_exact_answers_to_moved_data(spectra):
    start, moves = ei.jacobi(*spectra).to_numpy(), 0
    for n, spectrum in enumerate(spectra):
        for k in range(len(spectrum)):
            moved = [list(values) for values in spectra]
            moved[n][k] += 1e-8
            moves += abs(ei.jacobi(*moved).to_numpy() - start) / 1e-8
    assert ei.jacobi(*spectra, tolerance=T).uncertainty == pytest.approx(moves * T, 0.01, 0)


def test_a_loose_entry_is_named_and_loses_its_digits():
    with pytest.warns(ei.ExactinvWarning, match=r"entry \(3, 3\) is uncertain by about 0.79"):
        found = ei.jacobi(*LOOSE, tolerance=5e-4)
    assert 0.5 < found.uncertainty[0, 0] < 0.7
    assert float(found[0, 0]) == 4.38552
    lines = [line.split() for line in str(found).splitlines()]
    assert (lines[0][:2], lines[4][3:]) == (["4", "1.4"], ["1.266", "0.802"])
    assert repr(found) == str(found)
    assert "\n4 & 1.4 &" in found._repr_latex_()


def test_the_command_shows_few_digits_and_saves_all(tmp_path):
    def run(*options):
        return exactinv("jacobi", "-", "--tolerance", "5e-4", *options, stdin=LOOSE_TEXT)

    for form in ("text", "latex"):
        shown = run("--format", form)
        assert "4.3" not in shown.out and "1.266" in shown.out
        assert "entry (3, 3) is uncertain" in shown.err and "only the digits" in shown.err
        run("--format", form, "-o", tmp_path / form)
        assert "4.38552" in (tmp_path / form).read_text()
    assert run("--format", "csv").out.startswith("4.38552,")
    assert run("--digits", "3").out.split()[0] == "4.386"


def test_firm_entries_earn_no_warning():
    with warnings.catch_warnings(action="error"):
        found = ei.reconstruct([["0.31416"], ["-1.13852", "2.71828"]], tolerance="0.000005")
    assert (found.uncertainty[0, 0], found.uncertainty[1, 1]) == (5e-6, 1.5e-5)


def test_simple_entries_are_shown_whole_however_loose():
    with pytest.warns(ei.ExactinvWarning, match=r"entry \(1, 2\).*no bound.*simplest"):
        found = ei.reconstruct([["1.125"], ["1.125", "2"]], tolerance=1e-6)
    assert str(found).split() == ["9/8", "0", "0", "2"]
    assert found.uncertainty.tolist() == [[1e-6, numpy.inf], [numpy.inf, 1e-6]]


def test_a_repeated_eigenvalue_holds_its_whole_block():
    assert (ei.reconstruct([[0], [0, 0]], tolerance=T).uncertainty == T).all()


def test_a_gain_beyond_doubles_is_found_with_more_bits():
    # With x = 1e-15, the entry x moves an eigenvalue by x^2, so by 2x for each unit of its own.
    spectra = table([[0, "1e-15"], ["1e-15", 1]], 60)
    found = ei.reconstruct(spectra, tolerance="1e-60")
    assert found.uncertainty[0, 1] == pytest.approx(1e-45, 0.01, 0)


def test_a_tolerance_beyond_doubles_claims_no_exact_entry():
    found = ei.reconstruct([["0." + "7312496058" * 20 + "3" * 201]], tolerance="1e-250")
    assert found.uncertainty[0, 0] == 1e-250
    assert 0 < ei.reconstruct([[1]], tolerance="1e-400").uncertainty[0, 0] < 1e-320


def test_roots_that_are_not_real_leave_the_uncertainty_at_the_full_tolerance():
    found = ei.reconstruct([[1], "x^2 - 2x + 1.00000001"], tolerance=1e-3)
    assert found.uncertainty[0, 0] == 1e-3


def test_exact_data_have_no_uncertainty():
    spectra = [[0], [-1, 1]]
    for matrix in (
        ei.reconstruct(spectra),
        ei.reconstruct(spectra, tolerance=0),
        ei.jacobi(*spectra),
        ei.jacobi(moments=[1, 0, 1, 0]),
        ei.ExactMatrix([[1]]),
    ):
        assert matrix.uncertainty is None
    assert "uncertainty" not in exactinv("jacobi", "-", "--format", "json", stdin="-1 1").document


@pytest.mark.parametrize("by_diagonals", [False, True])
@pytest.mark.parametrize(
    "spectra", [LOOSE, table(tridiagonal([1, 2, 3, 4], [1, 1, 1]), 6)[2:]], ids=["loose", "simple"]
)
def test_the_uncertainty_survives_a_pickle_and_a_file(tmp_path, monkeypatch, spectra, by_diagonals):
    if by_diagonals:
        monkeypatch.setattr(writing, "_LARGEST_FULL_BAND", 2)
    path, text = tmp_path / "result.json", json.dumps({"spectra": spectra})
    exactinv("jacobi", "-", "--tolerance", "5e-4", "--format", "json", "-o", path, stdin=text)
    assert ("diagonals" in json.loads(path.read_text())) == by_diagonals
    found = ei.jacobi(*spectra, tolerance=5e-4)
    for again in (pickle.loads(pickle.dumps(found)), ei.read_matrix(path)):
        assert again == found and str(again) == str(found)
        assert again.uncertainty.tolist() == found.uncertainty.tolist()


def test_no_bound_is_written_as_valid_json(tmp_path):
    result = exactinv("reconstruct", "-", "--tolerance", "1e-6", "--format", "json", stdin="1\n1 2")
    assert result.document["uncertainty"] == [[1e-6, "inf"], ["inf", 1e-6]]
    (path := tmp_path / "result.json").write_text(result.out)
    assert ei.read_matrix(path).uncertainty[0, 1] == numpy.inf


@pytest.mark.parametrize(
    ("sizes", "message"),
    [
        ([[1, 2]], "matrix's shape"),
        ([[-1]], "line 1, entry 1: an uncertainty is 0 or more"),
        ([["large"]], "not 'large'"),
        ([["1e-99999999999"]], "the exponent"),
        (3, "list of lists"),
    ],
)
def test_a_bad_uncertainty_in_a_file_is_refused(tmp_path, sizes, message):
    (path := tmp_path / "a.json").write_text(json.dumps({"matrix": [[1]], "uncertainty": sizes}))
    with pytest.raises(ei.InputError, match=message):
        ei.read_matrix(path)

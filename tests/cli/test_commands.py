"""spectra, reconstruct, solve and jacobi, as a user calls them."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
import typer
from command import exactinv

import exactinv as ei
from exactinv._cli.app import app
from exactinv._cli.output import require_extra

EXAMPLES = Path(__file__).parents[2] / "examples"
MATRIX = [["1", "1", "-1"], ["1", "3", "1"], ["-1", "1", "3"]]
PATTERN = EXAMPLES / "pattern.txt"


def table(path):
    return [line.split(",") for line in path.read_text().split()]


def test_the_example_data_are_those_of_the_example_matrix():
    result = exactinv("reconstruct", EXAMPLES / "spectra.json", "--format", "json")
    assert result.document == {"matrix": MATRIX, "exact": True, "unique": True}
    assert (result.status, result.err, table(EXAMPLES / "matrix.csv")) == (0, "", MATRIX)


@pytest.mark.parametrize(
    "flags", [[], ["--bandwidth", 2], ["--bandwidth", 2, "--window", 3], ["--window", 4]]
)
def test_round_trip_through_a_pipe(flags):
    data = exactinv("spectra", EXAMPLES / "beam.csv", *flags).out
    result = exactinv("reconstruct", "-", "--format", "json", stdin=data)
    assert result.document["matrix"] == table(EXAMPLES / "beam.csv")


@pytest.mark.parametrize("form", ["text", "json", "csv", "latex", "mtx"])
def test_integers_of_6000_digits_in_every_format(form, tmp_path):
    big = "1" + "0" * 5998 + "7"
    data = exactinv("spectra", "-", stdin=f"{big} -3\n-3 -{big}").out
    result = exactinv("reconstruct", "-", "--format", form, "-o", tmp_path / "A", stdin=data)
    assert (result.status, result.out) == (0, "")
    assert big in (tmp_path / "A").read_text()
    assert ei.read_matrix(tmp_path / "A") == ei.ExactMatrix([[big, -3], [-3, f"-{big}"]])


def test_a_long_band_is_written_as_diagonals(tmp_path):
    main = [str(k % 7) for k in range(1001)]
    band = {"diagonals": [main, ["2"] * 1000]}
    data = exactinv("spectra", "-", "--bandwidth", 1, "--window", 2, stdin=json.dumps(band)).out
    result = exactinv("reconstruct", "-", "--format", "json", stdin=data)
    assert result.document == band | {"exact": True, "unique": True}


@pytest.mark.parametrize("signs", ["- +-", "-,+-", "- ?"])
def test_signs_may_begin_with_a_minus(signs):
    result = exactinv("reconstruct", PATTERN, "--signs", signs, "--format", "json")
    matrix = sympy.Matrix(result.document["matrix"])
    assert matrix[0, 1] == -sympy.sqrt(3)
    assert np.allclose(np.linalg.eigvalsh(np.array(matrix, float)), [-2, 1, 4])
    assert result.document["unique"] == ("?" not in signs) == ("fit too" not in result.err)


def test_digits():
    exact = exactinv("reconstruct", PATTERN, "--format", "json").document
    rounded = exactinv("reconstruct", PATTERN, "--format", "json", "--digits", 40).document
    assert (exact["exact"], rounded["exact"]) == (True, False)
    for row, decimals in zip(exact["matrix"], rounded["matrix"], strict=True):
        for entry, decimal in zip(row, decimals, strict=True):
            assert abs(sympy.N(sympy.sympify(entry) - sympy.Rational(decimal), 10)) < 4e-40


def test_matrix_market_asks_for_digits():
    refused = exactinv("reconstruct", PATTERN, "--format", "mtx")
    assert (refused.status, refused.out) == (2, "")
    assert "--digits" in refused.err
    assert "2 1 1.73205\n" in exactinv("reconstruct", PATTERN, "--format=mtx", "--digits=5").out


def test_spectra_that_do_not_interlace_are_a_no_with_their_line(tmp_path):
    (data := tmp_path / "s.csv").write_text("# lines\n1\n0,2\n0.5,1,3\n")
    (kept := tmp_path / "kept").write_text("old")
    result = exactinv("reconstruct", data, "-o", kept)
    assert (result.status, kept.read_text()) == (1, "old")
    assert f"{data}, line 4: " in result.err and "interlace" in result.err


def test_symmetrize():
    assert exactinv("spectra", "-", stdin="0 1\n3 0").status == 2
    averaged = exactinv("spectra", "-", "--symmetrize", stdin="0 1\n3 0")
    assert averaged.out == exactinv("spectra", "-", stdin="0 2\n2 0").out


@pytest.mark.parametrize(
    ("flags", "count", "listed"),
    [
        ([], "1", 1),
        (["--ignore-signs"], "2", 2),
        (["--ignore-signs", "--limit", 1], "2", 1),
        (["--ignore-signs", "--limit", 0], "2", 0),
        (["--ignore-signs", "--rational"], "1", 1),
        (["--ignore-signs", "--bandwidth", 1], "0", 0),
    ],
)
def test_solve(flags, count, listed):
    result = exactinv("solve", EXAMPLES / "spectra.json", "--format", "json", *flags)
    assert (result.document["count"], len(result.document["solutions"])) == (count, listed)
    assert result.status == (1 if count == "0" else 0)


def test_solve_reports_a_continuum():
    result = exactinv("solve", "-", "--format", "json", stdin="0\n0 0\n-1 0 1")
    assert (result.status, result.document["count"]) == (0, "infinite")
    assert "step 2" in result.err


def test_solve_prints_its_document_when_undecided():
    matrix = [[(i + j) ** 2 % 7 + 1 if abs(i - j) < 6 else 0 for j in range(9)] for i in range(9)]
    data = exactinv("spectra", "-", "--bandwidth", 5, stdin=str(matrix)).out
    result = exactinv("solve", "-", "--ignore-signs", "--budget", 1, "--format=json", stdin=data)
    assert (result.status, result.document["count"]) == (3, None)
    assert "budget" in result.err


@pytest.mark.filterwarnings("ignore:.*1 matrix fits.*is read as a title")
@pytest.mark.parametrize("form", ["text", "csv", "latex", "mtx"])
def test_a_single_solution_reads_back(form, tmp_path):
    result = exactinv("solve", EXAMPLES / "spectra.json", "--format", form, "-o", tmp_path / "A")
    assert result.status == 0
    assert ei.read_matrix(tmp_path / "A") == ei.ExactMatrix(MATRIX)


@pytest.mark.parametrize("spectra", ["-2 0 2", "-sqrt(2), sqrt(2)\n-2, 0, 2", '["x^3 - 4x"]'])
def test_jacobi(spectra):
    result = exactinv("jacobi", "-", "--format", "csv", stdin=spectra)
    assert result.out == "0,sqrt(2),0\nsqrt(2),0,sqrt(2)\n0,sqrt(2),0\n"


@pytest.mark.parametrize("digits", [[], ["--digits", 3]])
def test_the_distance_holds_for_the_matrix_as_printed(digits):
    nodes = EXAMPLES / "jacobi.txt"
    result = exactinv("jacobi", nodes, "--tolerance", "1e-10", "--format", "json", *digits).document
    matrix = np.array(sympy.Matrix(result["matrix"]), float)
    given = np.array(nodes.read_text().splitlines()[-1].split(), float)
    found = abs(np.linalg.eigvalsh(matrix) - given).max()
    assert found - 1e-15 <= Fraction(result["distance"]) <= (1e-3 if digits else 1e-10)
    assert result["unique"] is None


@pytest.mark.parametrize(
    "arguments",
    [
        ["reconstruct"],
        ["reconstruct", "no-such-file"],
        ["reconstruct", PATTERN, "--signs", "+"],
        ["reconstruct", PATTERN, "--digits", 0],
        ["reconstruct", PATTERN, "--digits", 10**9],
        ["reconstruct", PATTERN, "--tolerance", "small"],
        ["reconstruct", PATTERN, "--format", "xml"],
        ["reconstruct", PATTERN, "-o", EXAMPLES / "no" / "folder"],
        ["reconstruct", EXAMPLES / "beam.csv"],
        ["spectra", EXAMPLES / "beam.csv", "--bandwidth", 1],
        ["solve", PATTERN, "--format", "mtx"],
        ["jacobi", PATTERN],
        ["listen"],
    ],
    ids=str,
)
def test_bad_usage_is_status_2_with_a_message(arguments):
    result = exactinv(*arguments)
    assert (result.status, result.out) == (2, "")
    assert "error" in result.err.lower()


@pytest.mark.parametrize("command", typer.main.get_command(app).commands)
def test_help_has_an_example(command):
    result = exactinv(command, "--help")
    assert result.status == 0
    assert f"exactinv {command}" in result.out.partition("Example:")[2]


def test_a_missing_extra_says_how_to_install_it():
    with pytest.raises(ei.InputError, match=r'pip install "exactinv\[plot\]"'):
        require_extra("no_such_module", "plot")

"""Any file gives a value or an InputError, and what we write reads back unchanged."""

import csv
import io
import json

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactinv import ExactMatrix, InputError, SpectralData, read_matrix, read_spectra, spectral_data
from exactinv._data.spectra import NumericSpectra
from exactinv._files import reading, writing
from exactinv._matrix.display import matrix_latex
from exactinv._matrix.exact import entries_in

pytestmark = pytest.mark.filterwarnings("ignore::exactinv.ExactinvWarning")
RATIONAL = st.one_of(
    st.integers(-3, 3).map(str),
    st.fractions(max_denominator=99).map(str),
    st.sampled_from(["1e-400", "7" * 6000, "-0." + "3" * 6000]),
)
DECIMAL = st.integers(-3, 3).map(str) | st.floats(allow_nan=False, allow_infinity=False).map(repr)
ALGEBRAIC = st.sampled_from(
    ["2 - sqrt(2)", "sqrt(1 + sqrt(3))/5", "-cbrt(4)", "cos(pi/7)^2", "CRootOf(x^5 - x - 1, 0)"]
)
PIECES = [
    *"0123 \t\n\n,,;.-/[](){}\"'#&|", "e9", "x", "NA", "sqrt(2)", "array(", "\\\\", "...",
    '{"spectra":', '{"matrix":', '{"diagonals":', '{"polynomial":', "null", "Column 1\n", "sep=;\n",
    "\\begin{pmatrix}", "\\end{pmatrix}", "%%MatrixMarket matrix coordinate real symmetric\n",
    "a: ", "A =\n", " *\n", "[1] ", "dtype: int64", "\\begin{tabular}", "\\end{tabular}", "%",
]  # fmt: skip


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("properties") / "file"


@st.composite
def matrices(draw, entries):
    order = draw(st.integers(1, 4))
    upper = {(i, j): draw(entries) for j in range(order) for i in range(j + 1)}
    return [[upper[min(i, j), max(i, j)] for j in range(order)] for i in range(order)]


def check_every_reader(path, content):
    path.write_bytes(content)
    for read, kind in [
        (lambda: read_matrix(path), ExactMatrix),
        (lambda: read_spectra(path), SpectralData),
        (lambda: reading.jacobi_spectra_in(path).value, NumericSpectra),
        (
            lambda: reading.matrix_or_spectra_in(path, symmetrize=True).value,
            ExactMatrix | SpectralData,
        ),
    ]:
        try:
            assert isinstance(read(), kind)
        except InputError as error:
            assert str(error).startswith(str(path))


@settings(max_examples=250)
@given(
    st.lists(st.sampled_from(PIECES), max_size=14).map(lambda pieces: "".join(pieces).encode())
    | st.tuples(st.sampled_from([b"", b"\x93NUMPY\1\0", b"\x1f\x8b"]), st.binary()).map(b"".join)
)
def test_any_file_gives_a_value_or_an_input_error(path, content):
    check_every_reader(path, content)


@settings(max_examples=60)
@given(
    st.recursive(
        st.none() | st.booleans() | st.integers(-2, 2) | st.sampled_from(["+", "1", "x", 0.5]),
        lambda value: (
            st.lists(value, max_size=3)
            | st.dictionaries(st.sampled_from(["polynomial", "matrix"]), value, max_size=1)
        ),
        max_leaves=6,
    ),
    st.sampled_from(["spectra", "signs", "bandwidth", "column_signs", "directions", "format"]),
)
def test_any_json_gives_a_value_or_an_input_error(path, value, key):
    for document in ({"spectra": [[1], [0, 2]], key: value}, {"solutions": value}, value):
        check_every_reader(path, json.dumps(document).encode())


@settings(max_examples=40)
@given(matrices(RATIONAL | ALGEBRAIC))
def test_exact_results_read_back(path, rows):
    matrix = ExactMatrix(rows)
    text = writing.written(matrix, None)
    document = writing.document_of(text)
    assert list(csv.reader(io.StringIO(writing.csv_of(text)))) == document["matrix"]
    for content in (json.dumps(document), writing.csv_of(text), matrix_latex(entries_in(matrix))):
        path.write_text(content)
        assert read_matrix(path) == matrix


@settings(max_examples=40)
@given(matrices(DECIMAL))
def test_matrix_market_reads_back(path, rows):
    path.write_text(writing.mtx_of(ExactMatrix(rows), None))
    assert read_matrix(path) == ExactMatrix(rows)


@settings(max_examples=40)
@given(matrices(st.integers(-1, 1) | st.fractions(-9, 9, max_denominator=9)))
def test_data_files_read_back(path, rows):
    data = spectral_data(rows)
    data.save(path)
    assert read_spectra(path) == data


@given(matrices(st.integers(0, 3)), st.sampled_from([",", " ", "\t", ";"]), st.data())
def test_small_integers_are_never_taken_for_labels(path, rows, separator, data):
    """Nor does a bad cell, wherever it stands, make its line a header."""
    cells = [[str(x) for x in row] for row in rows]
    path.write_text("\n".join(separator.join(row) for row in cells))
    assert entries_in(read_matrix(path)).exact_rows() == [
        {j: fmpq(x) for j, x in enumerate(row) if x} for row in rows
    ]
    index = st.integers(0, len(rows) - 1)
    cells[data.draw(index)][data.draw(index)] = data.draw(st.sampled_from(["nan", "x", "?", "1O"]))
    path.write_text("\n".join(separator.join(row) for row in cells))
    with pytest.raises(InputError, match=r"line \d, entry \d"):
        read_matrix(path)

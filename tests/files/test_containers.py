"""Workbooks, MAT-files and .npz archives, as their own libraries write them."""

import datetime
import io
import random
import sys
import zipfile

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
from command import exactinv

import exactinv as ei
from exactinv._base import limits

pytestmark = pytest.mark.filterwarnings("ignore::exactinv.ExactinvWarning")
MATRIX = np.array([[2, 0.1, 0], [0.1, 3, 4], [0, 4, -5]])
SPECTRA = [[2.0], [0.0, 3.0], [-1.0, 1.0, 6.0]]
PADDED = np.array([row + [np.nan] * (3 - len(row)) for row in SPECTRA])


def saved(save, *arguments, **options):
    save(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


def xlsx(**sheets):
    book = openpyxl.Workbook()  # its first sheet stays empty
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def mat(packed=True, **arrays):
    return saved(scipy.io.savemat, arrays, do_compression=packed)


def npz(**arrays):
    return saved(np.savez_compressed, **arrays)


def cell(vectors):
    return np.array([*map(np.array, vectors)], object)


@pytest.fixture
def file(tmp_path):
    def file(content):
        (path := tmp_path / "file").write_bytes(content)
        return path

    return file


MATRICES = {
    "xlsx": xlsx(K=MATRIX.tolist()),
    "xlsx, decorated": xlsx(
        K=[
            ["Stiffness", datetime.date(2024, 1, 2)],
            [],
            [None, None, "a", "b", "c"],
            [None, "a", 2, "1/10", 0],
            [None, "b", "0.1", "sqrt(9)", 4],
            [None, "c", 0, 4, "\N{MINUS SIGN}5"],
        ]
    ),
    "mat": mat(K=MATRIX),
    "mat, not packed": mat(False, K=MATRIX.astype(complex)),
    "mat, sparse": mat(K=scipy.sparse.csc_array(MATRIX)),
    "npz": npz(K=MATRIX.astype(np.float32)),
    "npz, sparse": saved(scipy.sparse.save_npz, scipy.sparse.csr_array(MATRIX)),
}
PATTERNS = {
    "xlsx": xlsx(S=SPECTRA),
    "xlsx, columns": xlsx(S=[["A1", "A2", "A3"], [2, 0, -1], [None, 3, 1], [None, None, 6]]),
    "mat, cell": mat(S=cell(SPECTRA)),
    "mat, padded columns": mat(S=PADDED.T),
    "npz": saved(np.savez, *SPECTRA[::-1]),
    "npy, padded": saved(np.save, PADDED),
}


@pytest.mark.parametrize("form", MATRICES)
def test_matrices(file, form):
    assert ei.read_matrix(file(MATRICES[form])) == MATRIX


@pytest.mark.parametrize("form", PATTERNS)
def test_spectra(file, form):
    assert ei.read_spectra(file(PATTERNS[form])) == ei.SpectralData(SPECTRA)


@pytest.mark.parametrize("write", [mat, npz])
def test_vectors_for_jacobi(file, write):
    def csv(content, part=""):
        return exactinv("jacobi", f"{file(content)}{part}", "--format", "csv").out

    outer, inner = np.array([[-1.0], [1.0]]), np.array([0.5])
    assert csv(write(x=outer)) == csv(write(x=outer, A=MATRIX), ":x") == "0,1\n1,0\n"
    pair = "1/2,sqrt(3)/2\nsqrt(3)/2,-1/2\n"
    assert csv(write(x=outer, y=inner)) == csv(write(x=outer, y=inner, A=MATRIX), ":y,x") == pair


@pytest.mark.parametrize("write", [xlsx, mat, npz])
def test_several_are_named_and_one_can_be_chosen(file, write):
    path = file(write(K=MATRIX.tolist(), M=np.eye(2).tolist()))
    for command in ("spectra", "jacobi", "classify"):
        result = exactinv(command, path)
        assert result.status == 2
        assert "'K', 'M'" in result.err and "FILE:K" in result.err
    assert (ei.read_matrix(f"{path}:K"), ei.read_matrix(f"{path}:M")) == (
        MATRIX.tolist(),
        [[1, 0], [0, 1]],
    )
    with pytest.raises(ei.InputError, match="no 'C', only 'K', 'M'"):
        ei.read_matrix(f"{path}:C")


def test_a_sheet_of_words_is_no_choice_and_a_comment_no_row(file):
    words, rows = [["Stiffness, run 7"], ["see K"]], [["# 2025-01-02", 3], *MATRIX.tolist()]
    with pytest.warns(ei.ExactinvWarning, match="the sheet 'K' is read"):
        assert ei.read_matrix(file(xlsx(About=words, K=rows))) == MATRIX.tolist()
    for cell in (0, "sqrt(2)", "=K!A2"):
        with pytest.raises(ei.InputError, match="several sheets"):
            ei.read_matrix(file(xlsx(About=[*words, [cell]], K=rows)))


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


def zipped(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


REFUSED = [
    (npz(A=np.array([[Trap()]])), "pickled"),
    (npz(format=np.array([Trap()]), shape=[1, 1], data=[1]), "damaged"),
    (xlsx(A=[[1, datetime.date(2026, 1, 3)], [2, 3]]), "line 1, entry 2: .*date"),
    (xlsx(A=[[1, 2], [2, "=1+2"]]), "line 2: the formula in entry 2 has no value"),
    (xlsx(A=[[1, 2], [2, "#DIV/0!"]]), "line 2, entry 2: .*error"),
    (xlsx(A=[[1, 2], [2, True]]), "line 2, entry 2"),
    (xlsx(), "no numbers"),
    (mat(A={"K": MATRIX}), "struct"),
    (mat(A=cell(SPECTRA)), "cell array"),
    (mat(A=np.zeros((2, 2, 2))), "2 dimensions"),
    (mat(A=MATRIX)[:-9], "cut short"),
    (b"MATLAB 7.3 MAT-file", "-v7"),
    (zipped(mimetype="ods"), "neither"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=range(len(REFUSED)))
def test_refusals(file, content, message):
    with pytest.raises(ei.InputError, match=message):
        ei.read_matrix(file(content))


@pytest.mark.parametrize("write", [xlsx, mat, npz])
def test_the_unpacked_size_is_bounded(file, write, monkeypatch):
    content = write(A=np.zeros((80, 80)).tolist())
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 40_000)
    assert len(content) < 40_000
    with pytest.raises(ei.InputError, match="above the limit of 40,000"):
        ei.read_matrix(file(content))


@pytest.mark.parametrize(("module", "form"), [("openpyxl", "xlsx"), ("scipy.io", "mat")])
def test_a_missing_library_names_the_extra(file, monkeypatch, module, form):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ei.InputError, match=r'pip install "exactinv\[formats\]"'):
        ei.read_matrix(file(MATRICES[form]))


def test_a_damaged_mat_file_gives_a_value_or_an_input_error(file):
    draw, refused = random.Random(1), 0
    for array in (MATRIX, scipy.sparse.csc_array(MATRIX), cell(SPECTRA)):
        for _ in range(100):
            content = bytearray(mat(False, A=array))
            content[draw.randrange(128, len(content))] = draw.choice([0, 1, 5, 8, 14, 15, 99, 255])
            for read in (ei.read_matrix, ei.read_spectra):
                try:
                    read(file(content))
                except ei.InputError:
                    refused += 1
    assert 300 < refused < 600

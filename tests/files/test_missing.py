"""Empty cells, formulas without a result, and variables that are not numbers."""

import io
import re
import struct
import zipfile

import openpyxl
import pytest
import scipy.io
from command import exactinv

from exactinv import InputError, read_matrix

MATRIX = [[2, 1], [1, 3]]


def moments(content):
    return exactinv("jacobi", "-", "--as", "moments", "--format", "csv", stdin=content)


def xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "status", "message"),
    [
        ("1\n1\n2\n\n24\n", 2, "line 4: the cell of m_3 is empty"),
        ('1\n1\n2\n""\n24\n', 2, "line 4: the cell of m_3 is empty"),
        ("m\r\n1\r\n1\r\n2\r\n,\r\n24\r\n", 2, "line 5: the cell of m_3 is empty"),
        ("|1|\n|1|\n|2|\n| |\n|24|", 2, "line 4: the cell of m_3 is empty"),
        (xlsx([[1], [1], [2], [None], [24]]), 2, "line 4: the cell of m_3 is empty"),
        ("1,1,2,,24", 2, "line 1, entry 4: the cell is empty"),
        ("0,1\n1,1\n2,2\n3,\n4,24", 2, "line 4, entry 1: the cell is empty"),
        (",1,2,6,24,120,720\n", 0, "not as a missing m_0"),
        ("||1|2|6|24|", 0, "not as a missing m_0"),
        ("\n1\n2\n6\n24", 0, "not as a missing m_0"),
        (xlsx([[None, 1, 2, 6, 24]]), 0, "not as a missing m_0"),
        ("1\n\n1\n\n2\n\n6", 0, "read as spacing"),
        ("[1; 1; 2; ; 24]", 0, "line 1: an empty row is skipped"),
        ("[1\n1\n2\n\n24]", 0, "line 4: an empty row is skipped"),
        (r"\begin{pmatrix} 1 \\ 1 \\ 2 \\ \\ 24 \end{pmatrix}", 0, "an empty row is skipped"),
    ],
    ids=lambda value: "xlsx" if isinstance(value, bytes) else None,
)
def test_a_missing_moment_is_never_skipped_in_silence(content, status, message):
    result = moments(content)
    assert result.status == status
    assert message in result.err


@pytest.mark.parametrize(
    "text",
    [
        "1\n1\n2\n6\n\n\n",
        "1,1,2,6,,",
        "1\n1\n# the second half\n2\n6",
        "m =\n\n     1\n     1\n     2\n     6\n",
        "[1;\n\n1; 2; 6;]",
        "[\n1\n1\n2\n6\n]",
        r"\begin{pmatrix} 1 \\ 1 \\ 2 \\ 6 \\ \end{pmatrix}",
    ],
)
def test_blanks_that_move_no_moment_earn_no_note(text):
    assert moments(text) == (0, "1,1\n1,3\n", "")


@pytest.mark.parametrize(
    "content",
    [
        "5,,2\n,,\n2,,3",
        "5\t\t2\n\t\t\n2\t\t3",
        "[[5,,2],[2,,3]]",
        '{"matrix": [[5, "", 2], [2, "", 3]]}',
        xlsx([[5, None, 2], [2, 3, None]]),
    ],
    ids=range(5),
)
def test_empty_cells_inside_a_matrix_earn_a_note(content):
    assert "skipped, from line 1, entry 2 on" in exactinv("spectra", "-", stdin=content).err


def with_formulas(results, *, is_calculated):
    """A workbook of [[2, =1], [=1, 3]] with these saved results, as XlsxWriter or Excel has it."""
    source = zipfile.ZipFile(io.BytesIO(xlsx([[2, "=2-1"], ["=3-2", 3]])))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        for name in source.namelist():
            text = source.read(name).decode()
            for formula, result in zip(("2-1", "3-2"), results):
                text = re.sub(f"(?<=<f>{formula}</f>)<v ?(/>|></v>)", f"<v>{result}</v>", text)
            flag = "" if is_calculated else ' fullCalcOnLoad="1"'
            target.writestr(name, re.sub("<calcPr [^>]*>", f'<calcPr calcId="1"{flag}/>', text))
    return file.getvalue()


def test_a_workbook_that_was_never_calculated_is_not_read_as_zeros():
    def spectra(results, is_calculated):
        return exactinv("spectra", "-", stdin=with_formulas(results, is_calculated=is_calculated))

    refused = spectra([0, 0], False)
    assert refused.status == 2
    assert "line 1: the formula in entry 2 was never calculated" in refused.err
    assert "line 2: the formula in entry 1 is read as 0" in spectra([1, 0], False).err
    assert spectra([1, 1], False) == exactinv("spectra", "-", stdin="2 1\n1 3")
    assert spectra([0, 0], True) == exactinv("spectra", "-", stdin="2 0\n0 3")


def element(kind, body):
    return struct.pack("=II", kind, len(body)) + body + bytes(-len(body) % 8)


def matlab_string(name):
    """A variable as MATLAB saves a string, a table or a datetime: opaque, and without a shape."""

    def flags(family):
        return element(6, struct.pack("=II", family, 0))

    shape = element(5, struct.pack("=ii", 1, 1))
    handle = element(14, flags(13) + shape + element(1, b"") + element(6, bytes(4)))
    names = b"".join(element(1, text) for text in (name, b"MCOS", b"string"))
    return element(14, flags(17) + names + handle)


@pytest.mark.parametrize("is_first", [False, True])
def test_a_mat_file_may_also_hold_an_object(tmp_path, is_first):
    scipy.io.savemat(file := io.BytesIO(), {"K": MATRIX})
    header, array, title = file.getvalue()[:128], file.getvalue()[128:], matlab_string(b"title")
    (path := tmp_path / "a.mat").write_bytes(
        header + (title + array if is_first else array + title)
    )
    with pytest.warns(UserWarning, match="left out: 'title'"):
        assert read_matrix(path) == MATRIX
    assert read_matrix(f"{path}:K") == MATRIX
    with pytest.raises(InputError, match="'title' is a MATLAB object"):
        read_matrix(f"{path}:title")

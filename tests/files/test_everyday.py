"""Files as people and their programs write them: read as meant, or with a word on the doubt."""

import warnings

import pytest
from command import exactinv

import exactinv as ei
from exactinv._base import limits
from exactinv._files import reading
from exactinv._text.convert import to_number

BAND = [[5, 3, 0], [3, -7, 1], [0, 1, 6]]
PATTERN = [[2], [0, 3], [-1, 1, 6]]
STAIRS = [[4], [1, 7], [-3, 5, 8]]
TENTHS = [[1.2], [-0.4, 3.1], [-2.6, 0.7, 5.5]]
PAIR = [[-4.5, 1.5, 6.5], [-0.5, 2.5]]
SMALL_PAIR = [[-2, 0, 2], [-1, 1]]
NODES = [[-2.5, 0.5, 4, 7.25]]
MTX = "%%MatrixMarket matrix array real symmetric\n1 1\n"
OCTAVE = "# name: {}\n# type: matrix\n# rows: {}\n# columns: 1\n"
TABULAR = r"""\begin{tabular}{lrr}
\toprule
 & 0 & 1 \\ \midrule
0 & 7 & 3 \\
1 & 3 & -4 \\ \bottomrule
\end{tabular}"""

# The command, a file's content, its meaning, and a part of the note if one is due.
READ = [
    ("reconstruct", "S1: 4\nS2: 1, 7\nS3: -3, 5, 8", STAIRS, None),
    ("reconstruct", "S1: 4\nS2: 1\t7\nS3: -3\t5\t8", STAIRS, None),
    ("reconstruct", "one,two,three\n4.0,1.0,-3\n,7.0,5\n,,8", STAIRS, "each column"),
    ("reconstruct", '["s - 4", "s^2 - 8*s + 7"]', STAIRS[:2], None),
    ("reconstruct", "[[ 1.2  nan  nan]\n [-0.4  3.1  nan]\n [-2.6  0.7  5.5]]", TENTHS, "NaN"),
    ("reconstruct", "[[1]]\n[1] 1.2\n\n[[2]]\n[1]  3.1 -0.4\n", TENTHS[:2], None),
    ("reconstruct", "n = 1: 2\nn = 2: 0; 3", PATTERN[:2], None),
    ("reconstruct", '[[2], "t^2 - 3t"]', PATTERN[:2], None),
    ("reconstruct", "2\n\n0\n3\n\n-1\n1\n6", PATTERN, "each block"),
    ("reconstruct", "c,b,a\n-1,0,2\n1,3,\n6,,", PATTERN, "each column"),
    ("reconstruct", "2,0,1\n,3,4", [[2], [0, 3], [1, 4]], "read as sliding windows"),
    ("reconstruct", "-1,1,6\n,0,3\n,,2", PATTERN, None),
    ("reconstruct", "0 1 9\n2 3\n2", [[2], [2, 3], [0, 1, 9]], None),
    ("reconstruct", "5\n0 2", [[5], [0, 2]], "each line is read as a spectrum"),
    ("jacobi", "y = -0.5, 2.5\nx = -4.5, 1.5, 6.5", PAIR, None),
    ("jacobi", "0\n-5\n2\n9", [[-5, 0, 2, 9]], "If it is a label"),
    ("jacobi", "0,-2.5,0.5,7.25", [[-2.5, 0, 0.5, 7.25]], "If it is a label"),
    ("jacobi", "2\n-0.75\n8.5", [[-0.75, 2, 8.5]], "If it is a count"),
    ("jacobi", "# minor\n-0.5\n2.5\n# whole\n-4.5\n1.5\n6.5", PAIR, "each block"),
    (
        "jacobi",
        OCTAVE.format("y", 1) + " 3\n\n\n" + OCTAVE.format("x", 2) + " 1\n 8\n",
        [[1, 8], [3]],
        "each block",
    ),
    ("jacobi", "4^1, 2^3, (-1)^2", [[1, 4, 8]], "multiplicity"),
    ("jacobi", "whole,minor\n-4.5,-0.5\n1.5,2.5\n6.5,", PAIR, "each column"),
    ("jacobi", "0   -2.50\n1    0.50\n2    4.00\n3    7.25\ndtype: float64", NODES, None),
    ("jacobi", "-2,5\n0,5\n4,0\n7,25", NODES, "decimal commas"),
    ("jacobi", "{Root[-1 - # + #^2& , 2, 0], Root[5 + #& , 1]}", [[-5, "(1 + sqrt(5))/2"]], None),
    ("jacobi", "3-element Vector{Int64}:\n -6\n  2\n  5", [[-6, 2, 5]], None),
    ("jacobi", "[1]  7.25  4.00  0.50 -2.50", NODES, None),
    ("jacobi", "> x\n [1] -2.5 0.5\n [3] 4 7.25\n> ", NODES, None),
    ("jacobi", "0 1 3", [[0, 1, 3]], None),
    ("jacobi", "-1, 1\nlambda = -2, 0, 2", SMALL_PAIR, "labels"),
    ("jacobi", ">> mu\nmu =\n -1 1\n>> lam\nlam =\n -2 0 2", SMALL_PAIR, None),
    ("jacobi", "  lam  mu\n0  -2  -1\n1   0   1\n2   2 NaN", SMALL_PAIR, "each column"),
    ("jacobi", "-2\n-1\n\n0\n1\n2", [[-2, -1, 0, 1, 2]], "across the gap above line 4"),
    ("jacobi", "k,value\n1,-2\n2,0\n3,2", [[-2, 0, 2]], "first column are read as labels"),
    ("jacobi", "0,-1,1,\n1,-2,0,2", [[-2, 0, 1, 2], [-1, 0, 1]], "may be an index"),
    ("jacobi", "phi\n1\n3", [[1, 3]], "line 1, 'phi', is read as a title"),
    ("jacobi", "mu = 0\n[-1, 1]", [[-1, 1]], "'mu = 0', is read as a title"),
    ("jacobi", "[0 2\n-1 1 3]", [[-1, 0, 1, 2, 3]], "as one row"),
    ("jacobi", "[(1+0j), -2. -0.j, 0j]", [[-2, 0, 1]], None),
    ("jacobi", "{CubeRoot[-8], 8^(1/3)}", [[-2, 2]], None),
    ("spectra", "K = 1/4 *\n  8  -2\n  -2  12", [[2, -0.5], [-0.5, 3]], None),
    ("spectra", "1 2\n2 3", [[1, 2], [2, 3]], None),
    ("spectra", "# a triangle\n0 1 2\n1 2\n2", [[0, 1, 2], [1, 1, 2], [2, 2, 2]], "upper"),
    ("spectra", TABULAR, [[7, 3], [3, -4]], "labels"),
    ("spectra", r"\begin{pmatrix} 5 & 3 \\ 3 & -7 & 1 \\ & 1 & 6 \end{pmatrix}", BAND, "zeros"),
    ("spectra", ",3s,3p,3d\n3s,5,3,0\n3p,3,-7,1\n3d,0,1,6", BAND, "labels"),
    (
        "spectra",
        " (7.0e+00+0.0e+00j)  (3.0e+00+0.0e+00j)\n (3.0e+00+0.0e+00j)  (0.0e+00+0.0e+00j)",
        [[7, 3], [3, 0]],
        None,
    ),
    (
        "spectra",
        ">> clc\n>> K\n\nK =\n\n   1.0e+04 *\n\n    1.2000   -0.0350\n   -0.0350         0\n",
        [[12000, -350], [-350, 0]],
        None,
    ),
    (
        "spectra",
        "({\n  {2/5, Sqrt[7]},\n  {Sqrt[7], 0}\n })",
        [["2/5", "sqrt(7)"], ["sqrt(7)", 0]],
        None,
    ),
    (
        "spectra",
        "2\xd72 Matrix{Rational{BigInt}}:\n 3//4  5//7\n 5//7   2",
        [["3/4", "5/7"], ["5/7", 2]],
        None,
    ),
    (
        "spectra",
        "3\xd73 Tridiagonal{Int64, Vector{Int64}}:\n 5 3 \u22c5\n 3 -7 1\n \u22c5 1 6",
        BAND,
        None,
    ),
    ("spectra", "%14 = [5, 3, 0; 3, -7, 1; 0, 1, 6]", BAND, None),
    ("spectra", "A = 1/2 *\n[2 4; 4 6]", [[1, 2], [2, 3]], None),
    ("spectra", "*** K ***\n1 2\n2 3", [[1, 2], [2, 3]], None),
    ("spectra", "in units of 1e-3\n1,2\n2,3", [[1, 2], [2, 3]], "title"),
    ("spectra", "t,1,2\nt,2,3", [[1, 2], [2, 3]], "first column"),
    ("spectra", ",H,H\nH,1,2\nH,2,3", [[1, 2], [2, 3]], None),
]
REFUSED = [
    ("jacobi", "exp(1/2)\n4\n7", "line 1, entry 1: cannot read 'exp(1/2)'"),
    ("jacobi", "{2, (-1)^(2/7) - (-1)^(5/7)}", "has a root of unity"),
    ("jacobi", "{(1 - Sqrt[5])^(1/3), 1}", "is complex"),
    ("jacobi", "x^2\n1\n3", "If the line is a title, start it with #"),
    ("jacobi", "sqrt2\n[1, 3]", "line 1, entry 1"),
    ("jacobi", "Jan-02\n3\n4", "looks like a date"),
    ("jacobi", "2025-07\n3\n4", "looks like a date"),
    ("jacobi", "besselj(0, 2)\n3\n4", "line 1, entry 1"),
    ("jacobi", "12.5-03 1", "may be a Fortran number"),
    ("jacobi", "+-2, 0", "may stand for two numbers"),
    ("jacobi", "2\n5\nTotal: 7", "line 3: 'Total:' is a label, but the line above has none"),
    ("spectra", "alpha,beta\nbeta,4", "'alpha' is not a number"),
    ("spectra", "u =\n4 1\nv =\n1 6", "line 3: another variable starts here"),
    ("jacobi", "1 2 // 3", "line 1, entry 2"),
    ("jacobi", "1 + 0.01j", "complex"),
    ("jacobi", "mu -1, 1\nlambda -2, 0, 2", "line 1: 'mu -1' may be a label, or a label and a"),
    ("jacobi", "5\n1\n\n-2\n0\n2", "line 4: another spectrum may start here"),
    ("jacobi", "1,5\n2,5\n3,7", "decimals or separate two columns"),
    ("jacobi", "1 2\n2 1\n3 1", "--as weights"),
    ("jacobi", "a =\n1.0e+03 *\n1\n\nb =\n900\n1100", "line 5"),
    ("reconstruct", "-1,0,2\n1,3,\n6,,", "the lines or the columns"),
    ("reconstruct", "-1\n1 0\n6 3 2", "the lines or the columns"),
    ("spectra", "sqrt5,sqrt7\nsqrt7,4", "line 1, entry 1: cannot read 'sqrt5'"),
    ("spectra", "w,g,g\ng,5,3\ng,3,7", "line 1, entry 1: 'w' is not a number"),
    ("spectra", MTX + " 0.75-123", "line 3: '0.75-123' may be a Fortran"),
    ("spectra", "5,3/4/25\n3/4/25,7", "line 1, entry 2: '3/4/25' looks like a date"),
    ("spectra", "5,3\n3,12.5 %", "line 2, entry 2: '12.5 %' has a percent sign"),
    ("spectra", "S =\n   (1,1)   7\n   (2,2)  -4", "line 2: this is a sparse matrix as MATLAB"),
    ("spectra", "Matrix(1, 1, {(1, 1) = 7})", "convert(A, listlist)"),
    ("spectra", MTX + "30 %", "percent sign"),
    ("spectra", MTX + "(4)", "accountants"),
    ("spectra", "H = hbar *\n1 2\n2 3", "line 1, the common factor"),
    ("spectra", "sqrt(2) 1\n2 *\n1 3", "line 2: a common factor must come first"),
    ("spectra", "1 2\n2 3\n3 1\n1 4", "list of edges"),
]


@pytest.fixture
def file(tmp_path):
    def file(source):
        (path := tmp_path / "file").write_text(source, encoding="utf-8")
        return path

    return file


@pytest.mark.parametrize(("command", "source", "meant", "note"), READ)
def test_read_as_meant(file, command, source, meant, note):
    if command == "spectra":
        value, notes = reading.matrix_in(file(source), symmetrize=False)
    elif command == "reconstruct":
        (value, notes), meant = (
            reading.spectra_in(file(source)),
            ei.SpectralData(meant, window=len(meant[-1])),
        )
    else:
        spectra, notes = reading.jacobi_spectra_in(file(source))
        value, meant = [s.values for s in spectra.items], [[*map(to_number, s)] for s in meant]
    assert value == meant
    assert notes == [] if note is None else note in " ".join(notes)


@pytest.mark.parametrize(("command", "source", "message"), REFUSED)
def test_refused_with_the_cause(file, command, source, message):
    result = exactinv(command, file(source))
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_a_proved_no_names_the_column(file):
    result = exactinv("reconstruct", file("a,b,c\n2,0,-1\n,3,1\n,,2.5"))
    assert result.status == 1
    assert "column 3: " in result.err


def test_a_note_is_a_warning_in_python_and_only_a_note_in_the_command(file):
    with pytest.warns(ei.ExactinvWarning, match="file: .*labels") as caught:
        ei.read_matrix(file(TABULAR))
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        result = exactinv("spectra", file(TABULAR))
    assert (result.status, result.err.count("\n"), result.err[:5]) == (0, 1, "note:")


def test_too_many_lines_are_refused_before_any_is_read(file, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ORDER", 3)
    assert reading.spectra_in(file("# 0\nV1 V2\n1\n0 2\n\n1 3\n")).value.order == 3
    with pytest.raises(ei.InputError, match="number of lines is 4, above the limit of 3"):
        ei.read_spectra(file("1/0\n0 2\n1 3\n0 2\n"))
    assert reading.spectra_in(file("[1; 0 2; 1 3];")).value.order == 3
    for unclosed in ("[[1], [0, 2], [1, 3], [0", "{{1}, {0, 2}, {1, 3}, {0", "[1; 0 2; 1 3; 0"):
        with pytest.raises(ei.InputError, match="number of rows is 4, above the limit of 3"):
            ei.read_spectra(file(unclosed))

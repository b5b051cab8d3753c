"""One matrix, in the forms in which people have it."""

import gzip
import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import sympy

from exactinv import InputError
from exactinv._data.rows import to_rows
from exactinv._files.reading import matrix_in, read_matrix

pytestmark = pytest.mark.filterwarnings("ignore::exactinv.ExactinvWarning")
MATRIX = [[1, 0.5, -2], [0.5, 3, 0], [-2, 0, 12.25]]
CSV = "1,0.5,-2\n0.5,3,0\n-2,0,12.25\n"
MTX = "%%MatrixMarket matrix coordinate real symmetric\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="m.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return to_rows(read_matrix(path, **options))

    return read


def npy(array, **options):
    np.save(file := io.BytesIO(), array, **options)
    return file.getvalue()


SAME = {
    "bom": CSV.encode("utf-8-sig"),
    "utf-16": CSV.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without mark": CSV.encode("utf-16-be"),
    "utf-32": CSV.encode("utf-32"),
    "code page": ("Größe\n" + CSV.replace("-", "\u2013\xa0")).encode("cp1252"),
    "cyrillic title": ("Матрица\n" + CSV).encode("cp1251"),
    "colours": f"\x1b[1;32m{CSV}\x1b[0m",
    "cr": CSV.replace("\n", "\r"),
    "gzip": gzip.compress(CSV.encode()),
    "decimal commas": "1;0,5;-2\n0,5;3;0\n-2;0;12,25",
    "decimal commas and spaces": "1 0,5 -2\n0,5 3 0\n-2 0 12,25",
    "decimal commas in quotes": '1,"0,5",-2\n"0,5",3,0\n-2,0,"12,25"',
    "declared separator": "sep=;\n" + CSV.replace(",", ";"),
    "quotes": '"1","0.5","-2"\n"0.5", "3" ,"0"\n\'-2\',"0","12.25"',
    "blanks": "\n1,0.5,-2,,\n,,,,\n  \n0.5,3,0,,\n-2,0,12.25,,\n,,,,\n",
    "margin": ",,,\n,1,0.5,-2\n,0.5,3,0\n,-2,0,12.25",
    "comments": "# a, b\n1,0.5,-2 # 1\n% x\n0.5,3,0 % y\n// z\n-2,0,12.25\n## end",
    "title": "Bob's matrix (3 x 3), version 2\n\n" + CSV,
    "title with a number": "Matrix 3\n" + CSV.replace(",", " "),
    "metadata": "Exported,2024-01-02\nRows,3\n\n" + CSV,
    "aligned with tabs": "1\t\t0.5\t-2\n0.5\t\t3\t0\n-2\t\t0\t12.25",
    "tabs and spaces": "1 0.5\t-2\n0.5 3\t0\n-2 0\t12.25",
    "comma and tab": CSV.replace(",", ",\t"),
    "no-break spaces": CSV.replace(",", "\xa0"),
    "space after the sign": "1 0.5 - 2\n0.5 3 0\n- 2 0 + 12.25",
    "expressions and spaces": "1  1 / 2  -sqrt(4)\n.5  1 + sqrt(4)  0\n-2  0  49/4",
    "fortran": " 1.0D+00 5.0D-01 -2.0D+00\n .5 3. 0.0D+00\n -2. 0. 1.225D+01",
    "markdown": "```\n| a | b | c |\n|--:|---|---|\n|1|0.5|-2|\n|0.5|3|0|\n|-2|0|12.25|\n```",
    "pandas": ",0,1,2\n0,1.0,0.5,-2.0\n1,0.5,3.0,0.0\n2,-2.0,0.0,12.25",
    "pandas, no index": "0,1,2\n" + CSV,
    "pandas, no header": "0,1,0.5,-2\n1,0.5,3,0\n2,-2,0,12.25",
    "pandas, names": ",a,b c,d\na,1,0.5,-2\nb c,0.5,3,0\nd,-2,0,12.25",
    "pandas, named columns": ",a,b,c\n0,1,0.5,-2\n1,0.5,3,0\n2,-2,0,12.25",
    "pandas, named rows": ",0,1,2\na,1,0.5,-2\nb,0.5,3,0\nc,-2,0,12.25",
    "pandas, named index": "node,7,20,5\n7,1,0.5,-2\n20,0.5,3,0\n5,-2,0,12.25",
    "pandas, floats": ",7,20,5\n7,1.0,0.5,-2.0\n20,0.5,3.0,0.0\n5,-2.0,0.0,12.25",
    "pandas, tabs": "\t0\t1\t2\n0\t1\t0.5\t-2\n1\t0.5\t3\t0\n2\t-2\t0\t12.25",
    "pandas, printed": "     0    1      2\n0  1.0  0.5  -2.00\n1  0.5  3.0   0.00\n2 -2 0 12.25",
    "header": "x1,x2,x3\n" + CSV,
    "r csv": '"","V1","V2","V3"\n"1",1,0.5,-2\n"2",0.5,3,0\n"3",-2,0,12.25',
    "r csv2": '"";"10";"20";"30"\n"10";1;0,5;-2\n"20";0,5;3;0\n"30";-2;0;12,25',
    "r table": '"V1" "V2" "V3"\n"1" 1 0.5 -2\n"2" 0.5 3 0\n"3" -2 0 12.25',
    "r printed": "     [,1] [,2]  [,3]\n[1,]  1.0  0.5 -2.00\n[2,]  0.5 3 0\n[3,] -2 0 12.25",
    "lower": "1\n0.5 3\n-2 0 12.25",
    "lower, padded": "1,,\n0.5,3,\n-2,0,12.25",
    "lower, NA": "1,NA,NA\n0.5,3,NA\n-2,0,12.25",
    "lower, labelled": ",a,b,c\na,1,,\nb,0.5,3,\nc,-2,0,12.25",
    "upper": "1 0.5 -2\n3 0\n12.25",
    "upper, indented": "1,0.5,-2\n,3,0\n,,12.25",
    "upper, tabs": "1\t0.5\t-2\n\t3\t0\n\t\t12.25",
    "upper, labelled": ",0,1,2\n0,1,0.5,-2\n1,,3,0\n2,,,12.25",
    "matlab": "A = [1 0.5 -2; 0.5 3 0; -2 0 12.25];",
    "matlab, lines": "% K\nA = [\n 1, 0.5, -2 % top\n 0.5, 3, ...\n 0\n -2, 0, 12.25\n]",
    "matlab, bare": "1 0.5 -2; 0.5 3 0; -2 0 12.25",
    "matlab, row ends": CSV.replace("\n", ";\n"),
    "matlab, factor": "A =\n\n 1.0e+02 *\n\n .01 .005 -.02\n .005 .03 0\n -.02 0 .1225\n",
    "matlab, console": ">> A\nA =\n  3x3 double\n 1 .5 -2\n .5 3 0\n -2 0 12.25\n\n>> ",
    "matlab, blocks": "ans =\n Columns 1 through 2\n1 .5\n.5 3\n-2 0\n Column 3\n-2\n0\n12.25",
    "matlab, symbolic": "A =\n\n[  1, 1/2,   -2]\n[1/2,   3,    0]\n[ -2,   0, 49/4]",
    "mathematica": "Out[2]= (* K *)\n{{1, 1/2, -2}, {1/2, Sqrt[9], 0},\n {-2, 0, 12.25`}}",
    "numpy str": str(np.array(MATRIX)),
    "numpy repr": repr(np.array(MATRIX, np.float32)),
    "numpy code": f"import numpy as np\nA = np.array({MATRIX}, dtype=np.float64)  # K",
    "numpy rows": repr(list(np.array(MATRIX))),
    "tuples": str(tuple(map(tuple, MATRIX))),
    "sympy": repr(sympy.Matrix(MATRIX)),
    "sympy flat": "Matrix(3, 3, [1, S(1)/2, -2, Rational(1, 2), 3, 0, -2, 0, 12.25])",
    "sympy pretty": sympy.pretty(sympy.nsimplify(sympy.Matrix(MATRIX)), use_unicode=True),
    "sympy ascii": sympy.pretty(sympy.nsimplify(sympy.Matrix(MATRIX)), use_unicode=False),
    "latex rows": "1 & \\frac12 & -2 \\\\\n0.5 & 3 & 0 \\\\ -2 & 0 & 12.25",
    "sage": "[   1  1/2   -2]\n[ 1/2    3    0]\n[  -2    0 49/4]",
    "sage code": "sage: A = matrix(QQ, [[1, 1/2, -2], [1/2, 3, 0], [-2, 0, 49/4]])",
    "maxima": "matrix([1,1/2,-2],[1/2,3,0],[-2,0,49/4])",
    "latex": sympy.latex(sympy.nsimplify(sympy.Matrix(MATRIX))),
    "latex array": "Let\n\\[A=\\frac{1}{4}\\left(\\begin{array}{rr|r} % K\n4 & 2 & -8 \\\\[2pt]\n"
    "2 & 12 & 0 \\\\ \\hline\n-8 & 0 & 49 \\\\\n\\end{array}\\right). \\]",
    "json": '[[1, "1/2", -2], [0.5, 3, 0], ["\\u22122", 0, 1.225e1]]',
    "result": f'{{"matrix": {MATRIX}, "exact": true, "unique": null}}',
    "diagonals": '{"diagonals": [["1", "3", "12.25"], ["1/2", "0"], ["-2"]]}',
    "one solution": f'{{"count": "1", "solutions": [{{"matrix": {MATRIX}, "exact": true}}]}}',
    "mtx": MTX.upper() + "%\n3 3 6\n1 1 1\n1 2 .5\n1 3 -2\n2 2 1\n2 2 2\n3 3 49/4",
    "npy": npy(np.array(MATRIX)),
    "npy, short, big-endian, by columns": npy(np.array(MATRIX, ">f4", order="F")),
    "npy, text": npy(np.array(MATRIX, str)),
}


@pytest.mark.parametrize("form", SAME)
def test_forms_of_one_matrix(read, form):
    assert read(SAME[form]) == to_rows(MATRIX)


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("kind", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("matrix", [MATRIX, [[0, 7], [7, -1]]])
def test_matrix_market_as_scipy_writes_it(read, matrix, kind, symmetry):
    scipy.io.mmwrite(file := io.BytesIO(), kind(np.array(matrix)), symmetry=symmetry)
    assert read(file.getvalue(), "M.MTX") == to_rows(matrix)


@pytest.mark.parametrize(
    ("content", "matrix"),
    [
        ("0,1,2\n1,0,1\n2,1,0", [[0, 1, 2], [1, 0, 1], [2, 1, 0]]),
        ("1,2\n2,3", [[1, 2], [2, 3]]),
        ("-5", [[-5]]),
        ("0", [[0]]),
        ('"1,5","2,5"\n"2,5",3', [[1.5, 2.5], [2.5, 3]]),
        ("1,3\n3,2 - sqrt(2)", [[1, 3], [3, "2 - sqrt(2)"]]),
        ("1 - 2", [[-1]]),
        (",0\n0,5", [[5]]),
        ("{{2 Sqrt[2]}}", [["sqrt(8)"]]),
        ("(1 + sqrt(5))/2, 1\n1, (2 + 1)", [["(1 + sqrt(5))/2", 1], [1, 3]]),
        ("√2 1\n1 CRootOf(x^2 - 3, 1)", [["sqrt(2)", 1], [1, "sqrt(3)"]]),
        (MTX.replace("real", "pattern") + "2 2 1\n2 1", [[0, 1], [1, 0]]),
    ],
)
def test_entries_that_resemble_something_else(read, content, matrix):
    assert read(content) == to_rows(matrix)


REFUSED = [
    ("", "m.txt: the file is empty"),
    ("# nothing\n", "no numbers"),
    ("1,2\n\n2,NaN", "m.txt, line 3, entry 2: .*NaN"),
    ("nan,nan\nnan,nan", "line 1, entry 1: .*NaN"),
    ("1,2\n2,1.#INF", "line 2, entry 2"),
    ("1,2+3j\n2-3j,1", "line 1, entry 2: .*complex"),
    ("__import__('os').getcwd()", "line 1, entry 1"),
    # Each of these is a sound smaller matrix once a line is taken for labels.
    (",5,7\n5,1,2\n7,2,3", "line 1, entry 1: the cell is empty.*labels"),
    (",1\n1,2", "line 1, entry 1: the cell is empty"),
    ("\t2\n2\t3", "line 1, entry 1: the cell is empty"),
    ("n/a,1,2\n1,3,4\n2,4,5", "line 1, entry 1"),
    ("#DIV/0!,1,2\n1,3,4\n2,4,5", "line 1, entry 1"),
    ("x,1,2\n1,3,4\n2,4,5", "line 1, entry 1: .*unknown name"),
    ("0,1,2\n1,2,3", "not square.*cut short"),
    (",a,b\nb,1,2\na,2,1", "another order"),
    ("A:", "line 1, entry 1"),
    ("a|1\nb|1|2\nc\nd|1\ne|1", "line 3, entry 1"),
    ("1,2\n2", "last entry is missing"),
    ("1,2,3\n2,4\n3,5,6", "line 2: the row has length 2, where 3"),
    ("1,2,3\n2,,5\n3,5,6", "line 2, entry 2: the cell is empty"),
    ("1,2\n0,3", r"entry \(1, 2\) is 2.*one triangle"),
    ("(1),2\n2,3", "accountants"),
    ("1,2024-01-02\n2024-01-02,1", "date"),
    ("0.1234-100", "Fortran"),
    ("1.0D+00-2.0D+00\n-2.0D+00 1.0D+00", "run together"),
    ("1\t1,234\n1,234\t1", "decimals or thousands"),
    ("1;1\xa0234,5\n1\xa0234,5;1", "thousands"),
    ("1;1.234,5\n1.234,5;1", "thousands"),
    ('1.5,"1,234"\n"1,234",1', "thousands"),
    ("[1 2; 2 3]/2", "unexpected '/2'"),
    ("2*[1 2; 2 3]", "line 1"),
    ("[[1, 2],\n [2, 3]", "line 1: .*cut short"),
    ("[[1, 2],\n [2, null]]", "line 2, entry 2"),
    ("[[[1]], [[2]]]", "line 1"),
    (str(np.eye(99)), "left out in printing"),
    (r"\begin{pmatrix} 1 & 2 \\ 2 & 3 \end{pmatrix}^{-1}", "after the matrix"),
    (r"I + \begin{pmatrix} 1 \end{pmatrix}", "common factor"),
    (r"\begin{pmatrix} 1 & 2 \\ 2", "never ends"),
    ('{"matrix": [[1, 2],\n [2, Infinity]]}', "line 2, entry 2: .*infinity"),
    ('{"matrix": [[1]], "matrix": [[2]]}', "twice"),
    ('{"matrix":\n[[1]],}', "line 2: .*comma"),
    ('{"matrix": [[1', "cut short"),
    ('{"diagonals": [[1, 2], [3, 4]]}', "diagonal 1 has length 2"),
    ('{"spectra": [[1]]}', "holds spectra"),
    (MTX + "2 2 2\n1 1 1", "line 3: .*1 of 2 entries"),
    (MTX + "2 2 1\n1 1 1\n2 2 1", "line 4: .*more entries"),
    (MTX + "2 2 1\n0 1 1", "line 3: .*from 1 to 2"),
    (MTX + "2 2 2\n2 1 5\n1 2 5", "line 4: .*both listed"),
    (MTX + "2 3 0", "line 2: .*not square"),
    (MTX.replace("real", "complex"), "line 1: .*complex"),
    (MTX.replace("sym", "skew-sym") + "2 2 1\n2 1 5", "is -5 but"),
    (MTX.replace("coordinate", "array") + "2 2\n1\n2", r"before entry \(2, 2\)"),
    (npy(np.array([[1]], object)), "pickled"),
    (npy(np.eye(2))[:-1], "cut short"),
    (npy(np.eye(2))[:20], "damaged"),
    (npy(np.zeros((1, 1, 1))), "shape"),
    (b"PK\x03\x04\x14\x00", "xlsx"),
    (b"\x80\x04\x95\x00\x00", "binary"),
    (gzip.compress(CSV.encode())[:-9], "cut short"),
    (CSV.encode("utf-16")[:-1], "cut short"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=range(len(REFUSED)))
def test_refusals_name_place_and_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_matrix_market_without_its_header_is_not_a_table(read):
    with pytest.raises(InputError, match="begins with %%MatrixMarket"):
        read("2 2 2\n2 1 1\n2 1 1", "m.mtx")


def test_symmetrize(read):
    assert read("1 2\n3 4", symmetrize=True) == to_rows([[1, 2.5], [2.5, 4]])


def test_assumptions_are_reported(tmp_path):
    path = tmp_path / "m.csv"
    for form, count in [("title", 0), ("pandas", 1), ("upper, labelled", 2)]:
        path.write_text(SAME[form])
        assert len(matrix_in(path, symmetrize=False).notes) == count


def test_paths_that_cannot_be_read(tmp_path):
    for path in (tmp_path, tmp_path / "missing.csv", 0, "a\0b"):
        with pytest.raises(InputError):
            read_matrix(path)

"""Spectra, in the forms in which people have them."""

import pickle

import numpy as np
import pytest

from exactinv import InputError
from exactinv._data.spectral_data import SpectralData, places_of
from exactinv._files.reading import jacobi_spectra_in, matrix_or_spectra_in, read_spectra
from exactinv._text.convert import to_number

pytestmark = pytest.mark.filterwarnings("ignore::exactinv.ExactinvWarning")
SPECTRA = [[0.5], [-1, 3], [-2, 1, 4]]


@pytest.fixture
def file(tmp_path):
    def file(text):
        (path := tmp_path / "s.txt").write_text(text, encoding="utf-8")
        return path

    return file


SAME = {
    "shortest first": "0.5\n-1,3\n-2,1,4",
    "pattern": "4   1  -2\n  3  -1\n   1/2",
    "staggered": "4,,1,,-2\n,3,,-1,\n,,0.5,,",
    "padded": "Spectra,,\n0.5,,\n-1,3,\n-2,1,4",
    "decimal commas": "-2;1;4\n-1;3;\n0,5;;",
    "decimal comma alone": "4 1 -2\n3 -1\n0,5",
    "named lines": "A1: 0.5\nA2: -1 3\nA3: -2 1 4",
    "equations": "A(1) = 0.5\nA(2) = -1 3\nA(3) = -2 1 4",
    "space after the sign": "0.5\n- 1 3\n1 - 2 4",
    "sums": "1/2\n1 - sqrt(4)  1 + sqrt(4)\n-2  1  4",
    "pandas": ",0,1,2\n0,0.5,,\n1,-1.0,3.0,\n2,-2.0,1.0,4.0",
    "pandas, no index": "0,1,2\n0.5,,\n-1.0,3.0,\n-2.0,1.0,4.0",
    "pandas, no header": "0,0.5,,\n1,-1.0,3.0,\n2,-2.0,1.0,4.0",
    "pandas, printed": "     0    1    2\n0  0.5  NaN  NaN\n1 -1.0  3.0  NaN\n2 -2.0  1.0  4.0",
    "r": '"","V1","V2","V3"\n"1",0.5,NA,NA\n"2",-1,3,NA\n"3",-2,1,4',
    "json": str(SPECTRA),
    "json, polynomials": '[[0.5], {"polynomial": [-2, 4, 6]}, "(x + 2)(x - 1)(x - 4)"]',
    "json, texts": '["2*x - 1", "x^2 - 2x - 3", [4, 1, -2]]',
    "data file": f'// made by hand\n{{"spectra": {SPECTRA}}}',
    "numpy": repr([np.array(values) for values in SPECTRA]),
    "numpy, printed": "\n".join(str(np.array(values)) for values in SPECTRA),
    "mathematica": "{{1/2}, {3, -1}, {4, -2, 1}}",
}


@pytest.mark.parametrize("form", SAME)
def test_forms_of_one_pattern(file, form):
    assert read_spectra(file(SAME[form])) == SpectralData(SPECTRA)


def test_lines_that_count_up_are_still_spectra(file):
    assert read_spectra(file("1\n0 2\n0 1 2")).order == 3
    assert read_spectra(file("0 1 2\n0 1\n0")).order == 3
    assert read_spectra(file("0\n1 -1\n2 -2 0")).order == 3


def test_json_numbers_are_not_rounded(file):
    long = "0." + "3" * 6000
    text = f'{{"spectra": [[{long}], [-{"7" * 6000}, 1e400]]}}'
    assert read_spectra(file(text)) == SpectralData([[long], ["-" + "7" * 6000, 10**400]])


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("# title\n3 1 0\n\n2 1\n1", [5, 4, 2]),
        ('{"signs": null,\n"spectra": [[1],\n\n[0,\n2]]}', [2, 4]),
        ('{"spectra": [\n[0, 2],\n[1]]}', [3, 2]),
    ],
)
def test_each_spectrum_knows_its_line(file, text, lines):
    data = read_spectra(path := file(text))
    for copy in (data, pickle.loads(pickle.dumps(data))):
        assert list(places_of(copy)) == [f"{path}, line {k}" for k in lines]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        # Without its first line each of these would be a sound, smaller pattern.
        ("oops 1 0\n2 1\n1", "line 1, entry 1"),
        ("about 3 1 0\n2 1\n1", "line 1, entry 1"),
        ("3 one zero\n2 1\n1", "line 1, entry 2"),
        ("3 1 0 too many\n2 1\n1", "line 1, entry 4"),
        ("#N/A,1,0\n2,1\n1", "line 1, entry 1"),
        ("3,,0\n2,1\n1", "line 1, entry 2: the cell is empty"),
        ("3,1,\n2,1,\n1,,", "line 1: .*eigenvalue missing"),
        ("oops\n0 2\n0 1 3", "line 1, entry 1"),
        ("0,1,2\n3,1,0\n2,1,\n1,,", "line 1 may be a spectrum or column labels"),
        ("1\n0 2\n0 1 2 3", "line 3: the spectrum has 4"),
        ("3 1 0\n2 1", "line 2: .*Is a line missing"),
        ("0 1 2\n1 2", "Is a line missing"),
        ("1 2\n2 1", "looks like a matrix"),
        ('{"matrix": [[1]]}', "holds a matrix"),
        ('{"spectra": [[1], [\n0,\nNaN]]}', "line 3: spectrum 2: eigenvalue 2: .*NaN"),
        ('{"spectra": [[1],\n{"polynomial": [1,\ntrue]}]}', "line 3: spectrum 2: coefficient 2"),
        ('{"spectra": [[1]], "sign": []}', "unknown key 'sign'"),
        ('{"spectra": [[1]], "format": "exactinv/3"}', "newer"),
        ("{'spectra': [[1]]}", "double quotes"),
        ('{"spectra": 5}', "must be a list"),
        ("{}", "'spectra' is missing"),
    ],
)
def test_refusals_name_place_and_cause(file, text, message):
    with pytest.raises(InputError, match=message):
        read_spectra(file(text))


@pytest.mark.parametrize(
    ("text", "spectra"),
    [
        ("-1 0 1", [[-1, 0, 1]]),
        ("-1,0,1", [[-1, 0, 1]]),
        ("nodes\n-1\n0\n1\n", [[-1, 0, 1]]),
        ("-1,5\n0\n1,5\n", [[-1.5, 0, 1.5]]),
        (",0\n0,-1\n1,0\n2,1", [[-1, 0, 1]]),
        ("eigenvalues: -1 0 1", [[-1, 0, 1]]),
        ("[-1.  0.\n  1.]", [[-1, 0, 1]]),
        ("[\n-1,\n0,\n1\n]", [[-1, 0, 1]]),
        ("[-1; 0; 1]", [[-1, 0, 1]]),
        ('{"spectra": ["-1", 0, 1]}', [[-1, 0, 1]]),
        ('{"spectra": ["x^3 - x"]}', [[-1, 0, 1]]),
        ("0 2\n-1 1 3", [[-1, 1, 3], [0, 2]]),
        ("-1 1 3\n0 2", [[-1, 1, 3], [0, 2]]),
        ("0\n-1 1", [[-1, 1], [0]]),
        ('{"spectra": [[0, 2], [-1, 1, 3]], "format": "exactinv/1"}', [[-1, 1, 3], [0, 2]]),
        ("0 - 2 3", None),
        ("0\n-1.5\n1.5", None),
        ("0 2\n1 3", None),
        ("1\n0 2\n0 1 3", None),
        ('{"spectra": [[1], [0, 2]], "signs": ["-"]}', None),
    ],
)
def test_jacobi_input(file, text, spectra):
    if spectra is None:
        with pytest.raises(InputError):
            jacobi_spectra_in(file(text))
    else:
        found = list(jacobi_spectra_in(file(text)).value.items)
        assert [spectrum.values for spectrum in found] == [[*map(to_number, s)] for s in spectra]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("1 2\n2 1", "a matrix"),
        (",0,1\n0,1,2\n1,2,1", "a matrix"),
        ("7", "a matrix"),
        ("1\n0 2", "spectra"),
        (SAME["pandas"], "spectra"),
        ("[[3, 1, 0], [2, 1], [1]]", "spectra"),
    ],
)
def test_a_square_is_a_matrix_and_a_triangle_is_spectra(file, text, kind):
    value, notes = matrix_or_spectra_in(file(text), symmetrize=False)
    assert isinstance(value, SpectralData) == (kind == "spectra")
    assert f"read as {kind}" in notes[0]

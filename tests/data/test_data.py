import pickle

import numpy
import pytest
import sympy

import exactinv as ei

x = sympy.Symbol("x")
# A file of format exactinv/1 with every key. Every later release must open it unchanged.
FORMAT_1 = """{
  "format": "exactinv/1",
  "spectra": [
    ["0"],
    {"polynomial": ["1", "0", "0"]},
    {"polynomial": ["1", "-1", "-25", "0"]},
    {"polynomial": ["1", "-1", "-28", "1 - 8*sqrt(2)", "9"]}
  ],
  "signs": ["+", "++", null],
  "bandwidth": 2,
  "column_signs": "++-",
  "directions": [null, ["3", "4"], null]
}
"""
MATRIX = [[0, 0, 3, 0], [0, 0, 4, -1], [3, 4, 1, "-sqrt(2)"], [0, -1, "-sqrt(2)", 0]]


def test_format_1_is_written_and_read(tmp_path):
    data = ei.spectral_data(MATRIX, bandwidth=2)
    data.save(path := tmp_path / "data.json")
    assert path.read_text() == FORMAT_1
    assert ei.read_spectra(path) == data == pickle.loads(pickle.dumps(data))
    assert ei.reconstruct(ei.read_spectra(path)) == MATRIX


@pytest.mark.parametrize(
    "item",
    [
        [2, -1],
        numpy.array([-1.0, 2.0]),
        "x^2 - x - 2",
        {"polynomial": [-3, 3, 6]},
        sympy.Poly(x**2 - x - 2),
        x**2 - x - 2,
        sympy.Matrix([[0, 1], [2, 1]]).eigenvals(),
    ],
    ids=str,
)
def test_ways_to_give_a_spectrum(item):
    assert ei.SpectralData([[0], item]) == ei.SpectralData([[-1, 2], [0]])


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"spectra": []}, "no spectra"),
        ({"spectra": [[0], [1, 2, 3]]}, r"spectrum 2 has 3 eigenvalues, but should have 2"),
        ({"spectra": [[0], [1, "two"]]}, "spectrum 2: eigenvalue 2"),
        ({"spectra": [[0], {"poly": [1, 2, 3]}]}, "spectrum 2: unknown key 'poly'"),
        ({"spectra": [{"polynomial": [0, 0]}]}, "spectrum 1: .* degree 1 or more"),
        ({"signs": ["+"]}, "signs has 1 item, but a matrix of order 3 has 2 steps"),
        ({"signs": ["+", "+"]}, "signs, step 2: found 1 sign, but the known block has 2"),
        ({"signs": ["+", "+x"]}, "signs, step 2: character 2 is 'x'"),
        ({"column_signs": "+"}, "column_signs: found 1 sign"),
        ({"directions": [None, [1]]}, "directions, step 2: the vector has length 1"),
        ({"bandwidth": -1}, "the bandwidth must be a whole number"),
        ({"spectra": [[0], [-1, 1], [-2, 2]], "bandwidth": 2}, "needs a window of 3"),
        ({"sign": []}, "unknown key 'sign'; did you mean 'signs'"),
        ({"format": "exactinv/3"}, "'exactinv/3' is newer"),
    ],
)
def test_bad_fields_are_named(fields, message):
    with pytest.raises(ei.InputError, match=message):
        ei.reconstruct({"spectra": [[0], [-1, 1], [-2, 0, 2]], **fields})

"""Label, pad, transpose or title a table: the answer is the same, or there is a message."""

import random
from itertools import pairwise, zip_longest

import pytest

from exactinv import ExactMatrix, InputError, NoSolution, SpectralData, jacobi, reconstruct
from exactinv._data.fields import to_spectrum
from exactinv._data.spectra import NumericSpectra
from exactinv._files import reading

TITLES = ["Results", "Run 7", "N = 3", "Exported 2024-01-02", "a beam, clamped", "# 1 2", "E (eV)"]
BAD_VALUES = ["x", "phi", "tan(pi/8)", "sqrt2", "l.5", "a+b", "?", "two", "30 %", "1/2/26"]
NAMES = [
    lambda k: str(k),
    lambda k: str(k + 1),
    lambda k: f"A({k + 1})",
    lambda k: f"V{k + 1}",
    lambda k: "abcdefghij"[k],
]


def pattern(draw, order):
    """Strictly interlacing spectra, shortest first."""
    spectra = [sorted(draw.sample(range(-64 * 4, 64 * 4, 64), order))]
    while len(last := spectra[0]) > 1:
        spectra.insert(0, [a + (b - a) * draw.choice([1, 2, 3]) / 4 for a, b in pairwise(last)])
    scale = draw.choice([1, 1 / 64])
    return [[x * scale for x in spectrum] for spectrum in spectra]


def disguised(draw, rows, *, is_matrix=False):
    """The text of a table with these rows, or with these columns."""
    separator = draw.choice([",", ", ", ";", "\t", " "])
    rows = [[repr(x).removesuffix(".0") for x in row] for row in rows]
    if not is_matrix:
        rows = [row[:: draw.choice([1, -1])] for row in rows[:: draw.choice([1, -1])]]
    filler, width = draw.choice(["", "", "NaN", "NA"]), max(map(len, rows))
    if draw.random() < 0.5:
        rows = [row + [filler] * (width - len(row)) for row in rows]
    if draw.random() < 0.5:
        rows = [[*column] for column in zip_longest(*rows, fillvalue=filler)]
    header = [*map(draw.choice(NAMES[2:]), range(max(map(len, rows))))]
    if draw.random() < 0.3:
        name, end = draw.choice(NAMES[2:4]), draw.choice([": ", " = "])
        rows = [[name(k) + end + row[0], *row[1:]] for k, row in enumerate(rows)]
    elif draw.random() < 0.4:
        name = draw.choice(NAMES)
        rows = [[name(k), *row] for k, row in enumerate(rows)]
        rows.insert(0, ["" if separator != " " else "index", *header])
    elif draw.random() < 0.4:
        rows.insert(0, header)
    titles = draw.sample(TITLES, draw.choice([0, 0, 1, 2]))
    return "\n".join([*titles, *(separator.join(row) for row in rows)]) + "\n"


def outcomes(path, read, texts):
    """For each text: it, and the reading or None for a refusal."""
    for text in texts:
        path.write_text(text)
        try:
            yield text, read(path)
        except InputError:
            yield text, None


def check(found, meant, solve=repr):
    same = 0
    for text, read in found:
        if read is not None and read.value == meant:
            same += 1
        elif read is not None:
            assert read.notes, text
            try:
                solve(read.value)
            except NoSolution:
                pytest.fail(f"a misreading ends in a proved no:\n{text}{read.notes}")
    assert same > 0.6 * len(found)


@pytest.mark.parametrize("seed", range(8))
def test_nested_spectra(tmp_path, seed):
    draw = random.Random(seed)
    spectra = pattern(draw, 3 + seed % 3)
    texts = [disguised(draw, spectra) for _ in range(150)]
    found = [*outcomes(tmp_path / "file", reading.spectra_in, texts)]
    check(found, SpectralData(spectra), reconstruct)


@pytest.mark.parametrize("seed", range(8))
def test_one_or_two_spectra(tmp_path, seed):
    draw = random.Random(seed)
    spectra = pattern(draw, 3 + seed % 3)[: -2 - seed % 2 : -1]
    texts = [disguised(draw, spectra) for _ in range(150)]
    found = [*outcomes(tmp_path / "file", reading.jacobi_spectra_in, texts)]
    check(found, NumericSpectra(map(to_spectrum, spectra)), lambda read: jacobi(*read.items))


@pytest.mark.parametrize("seed", range(8))
def test_matrices(tmp_path, seed):
    draw, order = random.Random(seed), range(2 + seed % 3)
    entries = {(i, j): draw.randint(0, 3) for i in order for j in order}
    rows = [[entries[min(i, j), max(i, j)] for j in order] for i in order]
    texts = [disguised(draw, rows, is_matrix=True) for _ in range(150)]
    found = outcomes(tmp_path / "file", lambda p: reading.matrix_in(p, symmetrize=False), texts)
    check([*found], ExactMatrix(rows))


@pytest.mark.parametrize("bad", BAD_VALUES)
def test_a_value_that_cannot_be_read_is_never_dropped_silently(tmp_path, bad):
    tables = [
        (reading.jacobi_spectra_in, "?\n1\n3"),
        (reading.jacobi_spectra_in, "?\n1,3"),
        (reading.jacobi_spectra_in, "?,1,3\n?,2"),
        (reading.spectra_in, "?,?,?\n0,3\n2"),
        (lambda path: reading.matrix_in(path, symmetrize=False), "?,?\n?,1"),
        (lambda path: reading.matrix_in(path, symmetrize=False), "?,?,?\n?,1,2\n?,2,3"),
    ]
    for read, table in tables:
        for text, found in outcomes(tmp_path / "file", read, [table.replace("?", bad)]):
            assert found is None or found.notes, text

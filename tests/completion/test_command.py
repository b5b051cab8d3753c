"""The command `complete`."""

import pytest
import sympy
from command import exactinv

FILES = {
    "toeplitz": "a,b,c\nb,a,b\nc,b,a\n",
    "springs": "k + l, -l/sqrt(m), 0\n-l/sqrt(m), 2l/m, -l/sqrt(m)\n0, -l/sqrt(m), k + l\n",
    "diagonal": "a 2 3 1\n2 b 3 2\n3 3 c 3\n1 2 3 d\n",
    "skew": "a b\nc a\n",
    "minor": '["x^2 - 14x/3 + 13/3"]',
    "zero": "0",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)


def complete(words, spectrum="1 2 4"):
    return exactinv("complete", *words.split(), stdin=spectrum)


def test_the_document():
    outcome = complete(
        "springs - --unknowns k,l,m --positive k,l --positive m --format json", "1\n4\n9"
    )
    values = [{"k": "3/2", "l": "5/2", "m": "5/6"}]
    assert (outcome.status, outcome.document) == (0, {"count": 1, "dimension": 0, "values": values})


def test_text_latex_digits_and_limit():
    words = "toeplitz - --unknowns b,a,c --positive b --limit 1"
    assert complete(words).out == "2 solutions; 1 listed.\nb = sqrt(10)/6, a = 7/3, c = 4/3\n"
    assert complete(f"{words} --digits 3").out.endswith("b = 0.527, a = 2.33, c = 1.33\n")
    assert r"\frac{\sqrt{10}}{6} & \frac{7}{3}" in complete(f"{words} --format latex").out


@pytest.mark.parametrize("blocks", ["- --block 2 minor", "--block 3 - --block=2 minor"])
def test_blocks(blocks):
    outcome = complete(f"toeplitz {blocks} --unknowns a,b,c --format json")
    assert [values["b"] for values in outcome.document["values"]] == ["-sqrt(10)/3", "sqrt(10)/3"]


def test_long_values_are_decimals_for_people_and_exact_for_programs():
    text = complete("diagonal - --unknowns a,b,c,d", "0 20 45 70")
    assert text.out.startswith("24 solutions.\na = 0.23879089709605")
    assert "--format json" in text.err
    document = complete("diagonal - --unknowns a,b,c,d --format json", "0 20 45 70").document
    assert document["values"][0]["a"].startswith("CRootOf(")


def test_many_surds(tmp_path):
    rows = [["0"] * 12 for _ in range(12)]
    for k in range(1, 12):
        rows[k][k - 1] = rows[k - 1][k] = f"{k}/sqrt({4 * k * k - 1})"
    rows[-1][-1] = "x"
    (tmp_path / "radau").write_text("\n".join(map(",".join, rows)))
    assert complete("radau - --unknowns x", "-1").out == "1 solution.\nx = -12/23\n"


@pytest.mark.parametrize(("entry", "count"), [("t/t + t", 0), ("t^2 + sqrt(t^2) + 1", 1)])
def test_a_file_keeps_its_divisors(tmp_path, entry, count):
    (tmp_path / "one").write_text(f'{{"matrix": [["{entry}"]]}}')
    assert complete("one - --unknowns t --format json", "1").document["count"] == count


def test_a_document_keeps_its_conditions(tmp_path):
    text = '{"matrix": [["s", 0], [0, "t"]], "parameters": ["s", "t"], "conditions": ["s > t"]}'
    (tmp_path / "ordered").write_text(text)
    assert complete("ordered - --unknowns s,t", "1 2").out == "1 solution.\ns = 2, t = 1\n"


def test_each_ending_has_its_status():
    none = complete("toeplitz - --unknowns a,b,c --block 1 zero --format json")
    assert (none.status, none.document) == (1, {"count": 0, "dimension": None, "values": []})
    assert "do not interlace" in none.err
    many = complete("toeplitz - --unknowns a,b,c --format json", "1 2")
    assert (many.status, many.document["count"], many.document["dimension"]) == (0, "infinite", 1)
    for values in many.document["values"]:
        a, b, c = map(sympy.sympify, values.values())
        matrix = sympy.Matrix([[a, b, c], [b, a, b], [c, b, a]]).evalf(30)
        assert all(abs((matrix - k * sympy.eye(3)).det()) < 1e-20 for k in (1, 2))
    unknown = complete("diagonal - --unknowns a,b,c,d --budget 1 --format json", "0 20 45 70")
    assert (unknown.status, unknown.document["count"]) == (3, None)
    assert "--budget" in unknown.err


@pytest.mark.parametrize(
    ("words", "spectrum", "message"),
    [
        ("skew - --unknowns a,b,c", "1", "skew: the matrix is not symmetric"),
        ("toeplitz - --unknowns a,b", "1", "line 1, entry 3: cannot read 'c'"),
        ("toeplitz - --unknowns a,b,c", "1 2 3 4", "4 eigenvalues, but the matrix has order 3"),
        ("toeplitz - --unknowns a,b,c", "1 2\n3 4", "must hold one spectrum"),
        ("toeplitz - --unknowns a,b,c", "1 2 4\n1 3", "must hold one spectrum"),
        ("toeplitz - --unknowns a,b,c", "x^2-2", 'written as ["x^2 - 2"]'),
        ("toeplitz - --unknowns a,b,c --positive d", "1", "--positive: d is not among"),
        ("toeplitz --unknowns a,b,c", "", "give a SPECTRUM"),
        ("toeplitz - --unknowns a,b,c --block 2", "1", "--block takes an order and a file"),
        ("toeplitz - --unknowns a,b,c --block 3 zero", "1", "A(3) is given twice"),
        ("- - --unknowns a", "1", "only one of the files"),
    ],
)
def test_bad_input(words, spectrum, message):
    outcome = complete(words, spectrum)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err

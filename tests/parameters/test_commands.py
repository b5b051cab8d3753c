"""Parameters on the command line, and in files."""

import pytest
from command import exactinv

import exactinv as ei

FAMILY = "0, 1, t\n1, s, 2\nt, 2, 0\n"
# Every release must open this file.
VERSION_2 = """{
  "format": "exactinv/2",
  "parameters": ["t"],
  "conditions": ["t != 0"],
  "spectra": [
    ["0"],
    {"polynomial": ["1", "-t", "-1"]}
  ]
}
"""


def test_the_second_format_stays():
    written = exactinv("spectra", "-", "--parameters", "t", stdin="0, t/t\n1, t")
    assert written.out == VERSION_2
    assert exactinv("reconstruct", "-", stdin=VERSION_2).out == "0  1\n1  t\nvalid where t != 0\n"
    assert exactinv("reconstruct", "-", "--at", "t=0", stdin=VERSION_2).status == 2
    plain = exactinv("spectra", "-", "--parameters", "t", stdin="0 1\n1 0")
    assert plain.document["format"] == "exactinv/1"


@pytest.mark.parametrize("form", ["json", "csv", "latex"])
def test_results_read_back_and_fit(form, tmp_path):
    data = tmp_path / "data.json"
    exactinv("spectra", "-", "--parameters", "s,t", "-o", data, stdin=FAMILY)
    found = exactinv("reconstruct", data, "--format", form)
    assert exactinv("check", "-", data, stdin=found.out).status == 0
    assert exactinv("check", "-", data, stdin=FAMILY.replace("s", "2s")).status == 1


@pytest.mark.parametrize(
    "text",
    [
        "0 1 t1; 1 s 2; t1 2 0",
        "0,1,t1;1,s,2;t1,2,0",
        "A = [0 1 t1; 1 s 2; t1 2 0];",
        "Matrix([[0, 1, t1], [1, s, 2], [t1, 2, 0]])",
        r"\begin{pmatrix} 0 & 1 & t_{1} \\ 1 & s & 2 \\ t_{1} & 2 & 0 \end{pmatrix}",
    ],
)
def test_ways_to_type_a_family(text):
    found, wanted = (
        exactinv("spectra", "-", "--parameters", "s,t1", stdin=given)
        for given in (text, FAMILY.replace("t", "t1"))
    )
    assert (found.status, found.out) == (0, wanted.out)


def test_classify_with_some_or_all_values():
    def classify(*flags):
        return exactinv("classify", "-", "--parameters", "s,t", *flags, stdin=FAMILY)

    assert "step 2 is regular: 2*s*t + t^2 - 4 != 0" in classify().out
    pieces = classify("--at", "s=0", "--format", "json").document["pieces"]
    assert [piece["point"] for piece in pieces if not piece["regular"]] == ["-2", "2"]
    assert pieces[1]["steps"][1]["shared"][0]["eigenvalue"] == "1"
    assert classify("--at", "s=0", "--format", "latex").out.startswith(r"\begin{array}")
    numeric = exactinv("classify", "-", stdin="0 1 2\n1 0 2\n2 2 0")
    assert classify("--at", "s=0,t=2").out == numeric.out


def test_jacobi():
    found = exactinv("jacobi", "-", "--parameters", "t", "--format", "json", stdin="-1 1\nt")
    assert found.document["matrix"][0] == ["t", "sqrt(-(t - 1)*(t + 1))"]
    assert found.document["conditions"] == ["(t - 1)*(t + 1) < 0"]


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("weights", "-1, 0, 1\np, (p - 3)/(p - 3) - 2p, p"),
        ("weights", '{"nodes": [-1, 0, 1], "weights": ["p", "(p - 3)/(p - 3) - 2p", "p"]}'),
        ("moments", "(p - 3)/(p - 3), 0, 2p, 0, 2p, 0"),
    ],
)
def test_jacobi_from_a_measure(kind, text):
    found = exactinv(
        "jacobi", "-", "--as", kind, "--parameters", "p", "--format", "json", stdin=text
    )
    assert found.document["matrix"][1] == ["sqrt(2)*sqrt(p)", "0", "sqrt(1 - 2*p)"]
    assert sorted(found.document["conditions"]) == ["2*p - 1 < 0", "p - 3 != 0", "p > 0"]


def test_plot(tmp_path):
    flags = ["--parameters", "s,t", "-o", tmp_path / "family.svg"]
    assert exactinv("plot", "-", *flags, stdin=FAMILY).status == 0
    three = ["--parameters", "r,s,t", *flags[2:]]
    assert "has 3" in exactinv("plot", "-", *three, stdin="r s; s t").err
    assert exactinv("plot", "-", *flags, "--at", "s=0", stdin=FAMILY).status == 0
    assert "<svg" in (tmp_path / "family.svg").read_text()


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("0 t\nt 0", [], "--parameters t"),
        ("0 u\nu t", ["--parameters", "t"], "line 1, entry 2: cannot read 'u': unknown name"),
        ("tt tt\n0 1\n1 t", ["--parameters", "t"], "unknown name 'tt'"),
        ("0, cos(t)\ncos(t), 0", ["--parameters", "t"], "cos of t is not a rational function"),
        ("0, 2^t\n2^t, 0", ["--parameters", "t"], "not a rational function"),
        ("0, t\nt, t^99999", ["--parameters", "t"], "above the limit"),
        ("0 t\nt 0", ["--parameters", "t,pi"], "'pi' cannot name a parameter"),
        ("0 t\nt 0", ["--parameters", "t", "--at", "u=1"], "'u' is no parameter"),
        ("0 t\nt 0", ["--parameters", "t", "--at", "1"], "such as t=2"),
    ],
)
def test_refusals(text, flags, message):
    outcome = exactinv("classify", "-", *flags, stdin=text)
    assert outcome.status == 2
    assert message in outcome.err


def test_an_absolute_value_in_a_product_reads_back(tmp_path):
    (data := tmp_path / "data.txt").write_text("t^2-2\n-2 2\n")
    found = tmp_path / "matrix.json"
    exactinv("reconstruct", data, "--parameters", "t", "--format", "json", "-o", found)
    assert ei.read_matrix(found).subs({"t": -1}) == [[-1, "sqrt(3)"], ["sqrt(3)", 1]]
    assert exactinv("check", found, data, "--parameters", "t").status == 0

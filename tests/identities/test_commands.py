import json
import re
import shutil
import subprocess

import pytest
from command import exactinv

from exactinv import formulas
from exactinv._base import limits
from exactinv._identities.catalogue import CATALOGUE


def test_verify_writes_the_documented_keys(tmp_path):
    path = tmp_path / "results.json"
    assert exactinv("verify", "xi-product", "19", "--format", "json", "-o", path).status == 0
    first, second = json.loads(path.read_text())["results"]
    assert first.items() >= {"id": "xi-product", "holds": True, "orders": "all"}.items()
    assert (second["orders"], second["method"]) == ([1], "expansion")
    assert first["complete"] is second["complete"] is True


def test_steps_and_list():
    assert "residue at t = 0 is" in exactinv("verify", "cauchy-sum-over-x", "--steps").out
    assert "no steps" in exactinv("verify", "xi-product", "--x=0,2", "--y=1", "--steps").err
    listed = exactinv("verify", "--list").out.splitlines()
    assert [line.split()[0] for line in listed] == list(CATALOGUE)


def test_as_printed_succeeds_by_refuting():
    outcome = exactinv("verify", "--as-printed", "--up-to", 2, "--format", "json")
    results = outcome.document["results"]
    assert (outcome.status, len(results)) == (0, 14)
    assert all(
        r["holds"] is False and r["counterexample"] and r["corrected"]["holds"] for r in results
    )


def test_a_false_identity_exits_with_one(monkeypatch):
    monkeypatch.setattr(formulas, "column_norm_squared", formulas.quadratic_form)
    outcome = exactinv("verify", "column-norm", "--format", "json")
    assert outcome.status == 1
    assert outcome.document["results"][0]["counterexample"]["n"] == 1


def test_an_unfinished_expansion_exits_with_three(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TERMS", 20)
    assert exactinv("verify", "schur-determinant", "--method", "expansion").status == 3
    assert exactinv("verify", "schur-determinant").status == 0  # Every n includes that one.


@pytest.mark.parametrize("options", [[], ["--list"], ["--format", "latex"], ["--format", "json"]])
def test_a_corrected_statement_says_so_in_every_format(options):
    corrected, plain = (exactinv("verify", place, *options).out for place in ("16", "15"))
    assert re.search("corrected|misprint", corrected)
    assert not re.search("corrected|misprint", plain)


@pytest.mark.parametrize("options", [[], ["--list"], ["--format", "latex"], ["--format", "json"]])
def test_what_is_left_to_the_reader_shows_in_every_format(options):
    gap, none = (exactinv("verify", id, *options).out for id in ("truncated-step", "A.1"))
    assert re.search(r"left to the reader|\"left_to_reader\": \"f is", gap)
    assert not re.search(r"left to the reader|\"left_to_reader\": \"", none)


@pytest.mark.parametrize("options", [[], ["--list"], ["--format", "latex"], ["--format", "json"]])
def test_a_definition_says_why_it_has_no_statement(options):
    outcome = exactinv("verify", "1", *options)
    assert outcome.status == 0
    assert "has no statement: it defines the sign indicators" in outcome.out


@pytest.mark.parametrize("form", ["text", "latex", "json"])
def test_prove_reports_its_reading_before_its_verdict(form):
    outcome = exactinv("prove", "I^2 = -1", "--format", form)
    verdict = '"holds"' if form == "json" else "FALSE"
    assert outcome.out.index("I: one arbitrary real number") < outcome.out.index(verdict)
    assert "not as the imaginary unit" in outcome.out


@pytest.mark.parametrize(
    ("arguments", "status", "expected"),
    [
        (["-sum(j, 1) = -n"], 0, {"holds": True, "complete": True, "orders": "all"}),
        (["sum(j, b2[j])", "--step"], 0, {"closed_form": "1"}),
        (["sum(j, 1) = 1"], 1, {"holds": False, "complete": False}),
        (["prod(j, j) = prod(j, n+1-j)", "--up-to", 2], 3, {"holds": None, "orders": [1, 2]}),
    ],
)
def test_prove(arguments, status, expected):
    outcome = exactinv("prove", *arguments, "--format", "json")
    assert outcome.status == status
    assert outcome.document["results"][0].items() >= expected.items()


@pytest.mark.parametrize(
    "arguments",
    [
        ["verify", "C", "16", "--as-printed"],
        ["prove", "sum(j, \u03b1_1/(my_a - x[j])^2)"],
        ["prove", "det(i, j, f_i^(j-1)) = prod(i, prod(j > i, f_j - f_i)) for n > 1"],
    ],
)
def test_latex_is_a_whole_document(arguments, tmp_path):
    text = exactinv(*arguments, "--up-to", 1, "--format", "latex").out
    assert text.startswith(r"\documentclass") and text.isascii()
    assert all(part in text for part in ("Hypotheses.", "Derivation.", r"\end{document}"))
    words = re.sub(r"\$[^$]*\$|\\formula\{.*|\\_", "", text)
    assert not {"_", "^", "$"} & set(words)
    if shutil.which("pdflatex"):
        (tmp_path / "proof.tex").write_text(text)
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "proof.tex"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)


@pytest.mark.parametrize("x", ["-1, 1 + sqrt(2), 7", "-1 2.5 7", "[-1, CRootOf(x^3 - 9, 0), 7]"])
def test_spot_check_at_listed_numbers(x):
    outcome = exactinv("verify", "xi-product", "--x", x, "--y", "0,3", "--format", "json")
    (result,) = outcome.document["results"]
    assert (outcome.status, result["holds"], result["agrees"], result["orders"]) == (
        0,
        None,
        True,
        [],
    )


def test_spot_check_at_a_matrix():
    outcome = exactinv("verify", "cubic-trace", "--matrix", "-", "--digits", 40, stdin="1 2\n2 3\n")
    assert outcome.status == 0
    assert "not a proof" in outcome.out


def test_cauchy_sum_in_each_format():
    arguments = "cauchy-sum", "t", "1/t", "--x", "3, 7", "--y", "1, 2"
    document = exactinv(*arguments, "--format", "json").document
    assert (document["closed_form"], document["value"]) == ("d_1*q(0)/p(0)", "2/3")
    assert exactinv(*arguments, "--digits", 5).out.endswith("0.66667\n")
    assert r"\frac{2}{3}" in exactinv(*arguments, "--format", "latex").out


def test_a_weight_may_start_with_a_minus():
    assert "= -d_1" in exactinv("cauchy-sum", "-1", "1").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["verify", "nothing"], "no statement has the id 'nothing'"),
        (["verify", "xi-product", "--x", "1, two", "--y", "3"], "x: cannot read"),
        (["verify", "99"], "no statement is at equation 99"),
        (["prove", "1 + z(j) = 1"], "\n  1 + z(j) = 1\n      ^"),
        (["cauchy-sum", "sin(t)", "t"], "not a rational function"),
        (["cauchy-sum", "1", "1/t", "--x", "0", "--y", "1"], "pole at the node x_1"),
        (["cauchy-sum", "1", "1", "--x", "0"], "both --x and --y"),
    ],
)
def test_bad_input_exits_with_two(arguments, cause):
    outcome = exactinv(*arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err

import json
import pickle
import re
from dataclasses import replace
from fractions import Fraction
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
import sympy

import exactinv as ei
from exactinv._base import limits
from exactinv._base.progress import listening
from exactinv._identities.catalogue import CATALOGUE
from exactinv._identities.results import as_document
from exactinv._identities.verdicts import remarks, selected

DOCS = Path(__file__).parents[2] / "docs"
FOR_EVERY_N = """xi-product secular-consistency eigenvector-last-entry cauchy-inverse-appendix
    cauchy-inverse-sum cauchy-sum-over-x cauchy-sum-over-y cauchy-sum-y-over-x cauchy-sum-x-over-y
    cauchy-s-identity power-sum-lemma reciprocal-sum-prop"""
NUMBERS = {
    "x": [-3, Fraction(5, 2), 9],
    "y": [1, 4],
    "point": 2,
    "matrix": [[1, 2, 3], [2, -5, 7], [3, 7, 4]],
}


@pytest.fixture(scope="module")
def everything():
    return ei.verify()


def test_every_statement_is_proved(everything):
    assert everything.holds
    assert [result.id for result in everything] == list(CATALOGUE)
    assert all(result.place and result.statement and result.hypotheses for result in everything)
    assert all(result.complete == (result.left_to_reader is None) for result in everything)
    for result in everything:
        setting = CATALOGUE[result.id].setting
        assert result.orders == ([setting.largest] if setting.largest else "all")


def test_only_complete_statements_are_counted_so(everything):
    gaps = [result for result in everything if result.left_to_reader]
    complete = len(everything) - len(gaps)
    assert 0 < len(gaps) <= 6
    assert f"{complete} of the {len(everything)}" in (DOCS.parent / "README.md").read_text("utf-8")
    assert f"{len(gaps)} proved but for a step left to the reader" in str(everything)
    for result in gaps:
        assert f"`{result.id}`" in (DOCS / "identities.md").read_text("utf-8")
        assert result.left_to_reader in str(everything)
        assert "Left to reader" in result._repr_markdown_()
        assert "left to the reader" in result._repr_latex_()


def test_the_formula_shown_is_the_claim(everything):
    statement = CATALOGUE["two-by-two-eigenvalue-order"]
    assert r"\lambda_{1} \le \lambda_{2}" in everything[statement.id].statement
    assert replace(statement, claim="A[1,2] = 7").latex == "A_{1,2} = 7"
    assert r"\implies" in everything["degenerate-basis"].statement


NUMBERED = [
    *map(str, range(1, 37)),
    *(f"{name}.{k}" for name, last in (("A", 11), ("B", 5), ("C", 8)) for k in range(1, last + 1)),
    *(f"Theorem {k}" for k in (1, 3, 4, 6, 7)),
    *(f"Lemma {k}" for k in (5, 8, 9, 11, 12)),
    "Definition 2",
    "Proposition 10",
]


def test_every_numbered_place_has_statements_or_says_why_not():
    for place in NUMBERED:
        assert bool(selected([place], as_printed=False)) != bool(remarks([place])), place
    nothing = ei.verify("1")
    assert (len(nothing), nothing.holds) == (0, False)
    assert str(nothing) == nothing.remarks[0] == nothing._repr_markdown_()


def test_corrections_are_marked_and_counted(everything):
    marked = [result.id for result in everything if "corrected form" in result.verdict]
    manual = (DOCS / "misprints.md").read_text("utf-8")
    assert sorted(marked) == sorted(re.findall(r"^\| `([\w-]+)`", manual, re.M))
    for shown in (str(everything), everything._repr_markdown_()):
        assert shown.count("in corrected form") == len(marked)
        assert shown.endswith(f"; {len(marked)} corrected from the paper.")


def test_no_proof_rests_on_itself_or_on_an_unlisted_fact():
    def bases(statement):
        return {word.basis for chain in statement.chains for word in chain.words.values()} - {""}

    graph = {id: bases(statement) for id, statement in CATALOGUE.items()}
    manual = (DOCS / "identities.md").read_text("utf-8")
    for basis in set(TopologicalSorter(graph).static_order()) - set(CATALOGUE):
        assert f"\n{re.match('fact (.)', basis)[1]}. " in manual


@pytest.mark.parametrize(
    ("place", "ids"),
    [
        ("16", ["eigenvector-last-entry"]),
        ("(16)", ["eigenvector-last-entry"]),
        ("7", ["rank-two-update"]),
        ("24", ["column-on-lines"]),
        ("32", ["every-sign-fits"]),
        ("34", ["band-entry-count"]),
        ("eq. 9", ["coefficient-equations"]),
        ("a.8", ["phi-x-entries"]),
        ("A.4", ["cauchy-sum-over-x", "cauchy-sum-over-y"]),
        ("C.7", ["degenerate-basis"]),
        ("Lemma 8", ["cauchy-vandermonde-factor"]),
        ("Proposition 10", ["reciprocal-sum-prop", "contour-integral"]),
    ],
)
def test_selection_by_place(place, ids):
    assert [result.id for result in ei.verify(place, up_to=1)] == ids


def test_the_appendices_are_walked_in_order():
    ids = [statement.id for statement in selected(["A", "B", "C"], as_printed=False)]
    assert sorted(ids) == sorted(id for id, each in CATALOGUE.items() if "Appendix" in each.place)
    assert ids.index("phi-x-value") < ids.index("appb-kets") < ids.index("degenerate-basis")


def test_progress_moves_within_one_order():
    tasks = []
    with listening(lambda task, done, total: tasks.append(task)):
        ei.verify("cubic-trace", method="expansion")
    assert tasks.count("cubic-trace: expanding, n = 4") > 100


@pytest.mark.parametrize("id", FOR_EVERY_N.split())
def test_proofs_for_every_n_show_their_residues(everything, id):
    assert (everything[id].orders, everything[id].method) == ("all", "residues")
    assert "residue at infinity" in everything[id].text(steps=True)


def test_the_derivation_reaches_the_papers_closed_form(everything):
    p, q = sympy.Function("p"), sympy.Function("q")
    sums = [s.formula for s in everything["cauchy-sum-y-over-x"].steps if "left side" in s.words]
    assert sums[-1] == sympy.Symbol("d_1") * q(0) / p(0)


def test_one_prover_alone_and_further_orders():
    (result,) = ei.verify("xi-product", method="expansion", up_to=5)
    assert (result.method, result.orders) == ("expansion", [1, 2, 3, 4, 5])
    assert not result.complete
    assert {result.orders for result in ei.verify("Section 3", method="residues")} == {"all"}
    assert ei.verify(["conic-cubic"], method="expansion", up_to=1)[0].orders == [2]


def test_an_expansion_that_outgrows_the_limit_claims_only_what_it_finished(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TERMS", 20)
    (result,) = ei.verify("schur-determinant", method="expansion")
    assert result.undecided
    assert result.orders == [1, 2, 3]
    assert "not expanded at n = 4" in result.note


@pytest.mark.parametrize(
    ("id", "left", "right"),
    [
        ("eigenvector-last-entry", "1/5", "-1"),
        ("cauchy-inverse-main", "-2/3", "2/3"),
        ("second-sign-3x3", "-1", "1"),
        ("sphere-limits", "0", "1"),
        ("laplace-signs", "1", "-1"),
        ("vandermonde-minor-ratio", "2", "-2"),
        ("phi-one-sum", "-13", "-7"),
        ("vandermonde-inverse", "0", "-1"),
        ("two-by-two-eigenvalue-order", "-1", "1"),
        ("penta-radius-bracket", "1", "1/2"),
        ("q-ones-last-entry", "105", "-15"),
        ("appb-h-definition", "1/2", "3/2"),
        ("appc-unsigned-xi", "-1", "1"),
        ("case-one-free-coefficients", "1", "0"),
    ],
)
def test_a_misprint_fails_where_its_correction_holds(id, left, right):
    (result,) = ei.verify(id, as_printed=True, up_to=2)
    assert result.holds is False
    assert (result.counterexample.left, result.counterexample.right) == (left, right)
    assert result.corrected.holds
    (again,) = ei.verify(id, as_printed=True, at=result.counterexample.numbers)
    assert again.holds is False
    assert again.corrected.agrees


def test_a_statement_without_a_misprint_holds_as_printed():
    assert ei.verify("cauchy-inverse-sum", as_printed=True).holds


@pytest.mark.parametrize("digits", [None, 80])
def test_a_spot_check_is_never_a_proof(digits):
    results = ei.verify(at=NUMBERS, digits=digits)
    assert set(CATALOGUE) - {r.id for r in results} == {i for i in CATALOGUE if "two-by-two" in i}
    assert not results.holds
    assert {(r.holds, r.agrees, r.method, *r.orders) for r in results} == {
        (None, True, "spot-check")
    }
    assert "proved" not in str(results)


def test_a_spot_check_takes_algebraic_numbers_and_large_orders():
    at = {"x": ["-sqrt(2)", "1/3", "cbrt(7)"], "y": [-1, "cos(pi/5)"]}
    assert ei.verify("xi-product", at=at)[0].agrees
    at = {"x": range(1, 62, 2), "y": range(2, 61, 2)}
    assert ei.verify("secular-consistency", at=at, digits=30)[0].agrees


def test_balls_refute_and_do_not_guess():
    at = {"x": [-1, 4], "y": [0]}
    assert ei.verify("eigenvector-last-entry", as_printed=True, at=at, digits=20)[0].holds is False
    (result,) = ei.verify("cauchy-inverse-sum", at={"x": ["1/3"], "y": ["1/3"]}, digits=20)
    assert (result.holds, result.agrees, result.undecided) == (None, None, True)


@pytest.mark.parametrize(
    ("ids", "options", "cause"),
    [
        (["xi-prodcut"], {}, "did you mean xi-product"),
        ([3], {}, "an id is text"),
        ([], {"up_to": 0}, "positive integer"),
        ([], {"up_to": 1000}, "above the limit"),
        ([], {"method": "guess"}, "'residues' or 'expansion'"),
        (["two-by-two-matrix"], {"method": "residues"}, "residues do not apply"),
        ([], {"digits": 5}, "give numbers too"),
        ([], {"at": {"z": [1]}}, "unknown variable 'z'"),
        ([], {"at": {"x": "12"}}, "x: expected a list"),
        ([], {"at": {"x": range(1000)}}, "above the limit"),
        ([], {"at": {"point": 1}}, "no statement applies"),
        (["xi-product"], {"at": {"x": [1, 2]}}, "xi-product: it needs numbers for y"),
        (["xi-product"], {"at": {"x": [1], "y": [2]}}, "needs 2 numbers x, not 1"),
        (["cauchy-sum-over-x"], {"at": {"x": [0], "y": [2]}}, "denominator zero"),
        (["cauchy-inverse-sum"], {"at": {"x": [1, 1], "y": [2, 3]}}, "coincide"),
        (["two-by-two-matrix"], {"at": {"x": [1, 2], "y": [3]}}, "do not interlace"),
        (["conic-cubic"], {"at": {"matrix": [[1, 2], [2, 1]]}}, "stated for n >= 2"),
    ],
)
def test_bad_requests(ids, options, cause):
    with pytest.raises(ei.InputError, match=cause):
        ei.verify(*ids, **options)


def test_results_display_and_travel(everything):
    result = everything["xi-product"]
    assert isinstance(everything, ei.Verification) and isinstance(result, ei.Result)
    assert isinstance(result.steps[0], ei.ProofStep)
    assert result.statement in result._repr_latex_()
    assert r"q{\left(t \right)}" in result._repr_markdown_()
    rows = everything._repr_markdown_().splitlines()[2:-2]
    assert [row.count("|") for row in rows] == [4] * len(everything)
    assert pickle.loads(pickle.dumps(result)) == result
    assert json.loads(json.dumps(as_document(result, steps=True)))["orders"] == "all"
    assert [r.id for r in everything[:2]] == ["trace-gives-h", "column-norm"]

"""The working of a family, against NumPy's eigenvectors and the working for numbers."""

import json
import pickle
import random

import numpy as np
import pytest
import sympy
from command import exactinv
from sympy import Rational, cos, sqrt

import exactinv as ei

a, b, c, s, t, u = sympy.symbols("a b c s t u", real=True)
PENTA = [[0, 1, t, 0], [1, 0, 1, 1], [t, 1, 1, 0], [0, 1, 0, 2]]
FAMILIES = {
    "pentadiagonal": (PENTA, None),
    "windows": (PENTA, 3),
    "a shift": ([[a + s, b, 0], [b, a, b], [0, b, a]], None),
    "shift and scale": ([[a + b, b, 0], [b, a, 2 * b], [0, 2 * b, a]], None),
    "nested roots": ([[0, s, 0, 0], [s, 0, 1, 0], [0, 1, 0, t], [0, 0, t, 0]], None),
    "poles and surds": ([[1 / t, sqrt(2), 0], [sqrt(2), 0, t], [0, t, 2]], None),
    "a repeated one is lost": ([[t, 0, 1], [0, t, s], [1, s, 0]], None),
    "a repeated one is gained": ([[0, t, t], [t, 0, t], [t, t, 0]], None),
    "functions": ([[sqrt(t), 1, 0], [1, 0, cos(t)], [0, cos(t), 1]], None),
}


def summed(values, squares):
    """For each distinct eigenvalue, ascending: it, and the sum of its squares."""
    totals = {}
    for value, square in zip(values, squares, strict=True):
        key = round(float(value), 7)
        totals[key] = totals.get(key, 0) + float(square)
    return sorted(totals.items())


def check_at(step, matrix, point):
    def at(values):
        return [value.xreplace(point) for value in values]

    size, n = len(step.inner), step.n
    block = np.array(sympy.Matrix(matrix).xreplace(point), float)[
        n - size : n + 1, n - size : n + 1
    ]
    assert np.allclose(np.array(at([*step.column[n - size :], step.h]), float), block[-1])
    values, vectors = np.linalg.eigh(block[:-1, :-1])
    wanted = summed(values, (block[-1, :-1] @ vectors) ** 2)
    assert np.allclose(summed(at(step.inner), at(step.xi_squared)), wanted, atol=1e-6)
    values, vectors = np.linalg.eigh(block)
    wanted = summed(values, vectors[-1] ** 2)
    assert np.allclose(summed(at(step.outer), at(step.last_entry_squared)), wanted, atol=1e-6)


@pytest.mark.parametrize("name", FAMILIES)
def test_each_step_agrees_with_numpy(name):
    (matrix, window), draw = FAMILIES[name], random.Random(name)
    point = {p: Rational(draw.randint(8, 40), 7) for p in (a, b, s, t)}
    for step in ei.explain(matrix, window=window).steps:
        assert step.signs is None and step.conditions.subs(point)
        check_at(step, matrix, point)


def test_at_a_value_it_is_the_working_for_numbers():
    """At t = 1 the blocks of step 2 share an eigenvalue, and the formulas still hold."""
    numeric = ei.explain(sympy.Matrix(PENTA).subs(t, 1))
    for step, wanted in zip(ei.explain(PENTA).steps, numeric.steps, strict=True):
        assert step.conditions.subs(t, 1) and wanted.conditions is True
        for key in ("inner", "outer", "column", "xi_squared", "last_entry_squared"):
            found = [float(value.subs(t, 1)) for value in getattr(step, key)]
            assert np.allclose(found, np.array(getattr(wanted, key), float))


def test_the_conditions_fail_just_where_eigenvalues_meet_or_entries_are_undefined():
    step = ei.explain([[0, 1, t], [1, 0, 1], [t, 1, (t - 1) / (t - 3)]]).step(2)
    assert [k for k in range(-4, 5) if not step.conditions.subs(t, k)] == [1, 3]


def test_a_long_discriminant_gives_way_to_differences(monkeypatch):
    monkeypatch.setattr("exactinv._symbols.residues._MANY_TERMS", 0)
    step = ei.explain([[0, 1, t], [1, 0, 1], [t, 1, s]]).step(2)
    assert not step.conditions.subs({t: 1, s: 0}) and step.conditions.subs({t: 1, s: 1})
    assert repr(step).endswith("valid where no two different eigenvalues of one block meet")


def test_listed_eigenvalues_give_the_papers_products():
    data = ei.SpectralData([[a], [b, c], [s, t, u]], signs=["+", "+-"])
    step = ei.explain(data).step(2)
    assert (step.inner, step.outer) == ([b, c], [s, t, u])
    assert str(step.xi_squared[0]) == "-(b - s)*(b - t)*(b - u)/(b - c)"
    point = dict(zip((s, b, a, t, c, u), map(Rational, (-4, -2, 0, 1, 3, 7))))
    check_at(step, ei.reconstruct(data).to_sympy(), point)
    assert step.eigenvectors == ei.reconstruct(data).eigenvectors()


def test_data_and_reports_stand_for_their_matrix():
    wanted = ei.explain(PENTA).step(3).xi_squared
    assert ei.explain(ei.spectral_data(PENTA, bandwidth=2)).step(3).outer == (
        ei.ExactMatrix(PENTA).eigenvalues()
    )
    assert ei.explain(ei.classify(PENTA)).step(3).xi_squared == wanted


def test_the_text_shows_squares_as_functions_of_the_eigenvalue():
    assert repr(ei.explain([[t, 1, 0], [1, t, 1], [0, 1, 0]]).step(2)).splitlines() == [
        "Step 2: from A(2) to A(3)",
        "  h = 0",
        "  r  lambda_r(2)  xi_r^2",
        "  1  t - 1        1/2",
        "  2  t + 1        1/2",
        "  a = (0, 1)",
        "  k = 1, 2, 3: lambda_k(3) = the roots x of x^3 - 2*t*x^2 + x*(t^2 - 2) + t",
        "    b_k^2 = (x^2 - 2*t*x + t^2 - 1)/(3*x^2 - 4*t*x + t^2 - 2)",
    ]
    text = str(ei.explain(FAMILIES["a repeated one is lost"][0]))
    assert "Not regular for any values" in text and "sums over its eigenspace" in text


def test_pickles_hold_the_working_and_name_nothing_private():
    for working in (ei.explain(PENTA, window=3), ei.explain([[a], [b, c]]).step(1)):
        written = pickle.dumps(working)
        assert repr(pickle.loads(written)) == repr(working) and b"exactinv._" not in written


def run(*options):
    return exactinv(
        "explain", "-", "--parameters", "a,b,s", *options, stdin="a+s b 0; b a b; 0 b a"
    )


def test_the_command_writes_text_latex_and_json():
    working = ei.explain(FAMILIES["a shift"][0])
    assert run().out == f"{working}\n"
    assert run("--format", "latex", "--step", 2).out == f"{working.step(2)._repr_latex_()}\n"
    document = json.loads(run("--format", "json").out)
    assert document == working.to_dict() and document["parameters"] == ["a", "b", "s"]
    fields, point = document["steps"][1], {"a": 1, "b": 2, "s": 3}
    values, vectors = np.linalg.eigh([[4, 2, 0], [2, 1, 2], [0, 2, 1]])
    for k, (value, square) in enumerate(zip(fields["outer"], fields["last_entry_squared"])):
        assert np.isclose(
            float(sympy.sympify(value, {"RealRoot": ei.RealRoot}).subs(point)), values[k]
        )
        known = point | {document["variable"]: values[k]}
        assert np.isclose(float(sympy.sympify(square).subs(known)), vectors[-1, k] ** 2)
    assert fields["signs"] is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--digits", 5], "--digits needs numbers"),
        (["--step", 3], "steps 1 to 2"),
        (["--bandwidth", 0], "entry (1, 2) is b"),
    ],
)
def test_refusals(options, message):
    outcome = run(*options)
    assert outcome.status == 2 and message in outcome.err


def test_the_work_ends_at_the_budget(monkeypatch):
    monkeypatch.setattr("exactinv._symbols.work._WORK", 2_000)
    with pytest.raises(ei.Undecided, match="raise the budget"):
        str(ei.explain(PENTA))
    assert "Step 3" in str(ei.explain(PENTA, budget=20_000))

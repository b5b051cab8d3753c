"""Every statement, once perturbed, is refuted by each prover that handles it."""

import ast
import inspect
from contextlib import suppress
from dataclasses import replace
from functools import cache

import pytest
from flint import fmpq

import exactinv as ei
from exactinv import formulas
from exactinv._identities import numeric, verdicts
from exactinv._identities.catalogue import CATALOGUE
from exactinv._identities.catalogue.cauchy import power_sum
from exactinv._identities.catalogue.settings import CAUCHY, NONZERO_X
from exactinv._identities.expansion import expands_to_zero
from exactinv._identities.generic import derive
from exactinv._identities.residues import OutOfReach
from exactinv._identities.statement import Statement, equal
from exactinv.formulas import _cauchy, _conics, _small, _step, _traces

each_statement = pytest.mark.parametrize("statement", CATALOGUE.values(), ids=CATALOGUE)

# Interlacing numbers with nothing special about them.
NODES = {"x": [3, 41, 97, 211], "y": [17, 59, 139], "point": [31]}
SWAPS = {"x": "y", "y": "x", "i": "j", "j": "i", "r": "k", "k": "r"}


def ordinary_values(setting):
    def variable(name, i, j):
        return fmpq(NODES[name][i] if name in NODES else (5 * i + 2) ** 2 - (3 * j + 1) ** 3 + 2)

    return setting.values(setting.orders(3)[-1], variable)


def perturbations(node):
    """Another sign, index or limit for one node of a syntax tree: (attribute, new value)."""
    match node:
        case ast.BinOp(op=ast.Add()):
            yield "op", ast.Sub()
        case ast.BinOp(op=ast.Sub()):
            yield "op", ast.Add()
        case ast.UnaryOp(op=ast.USub()):
            yield "op", ast.UAdd()
        case ast.Constant(value=int(value)):
            yield "value", value + 1
        case ast.Name(id=name, ctx=ast.Load()) if name in SWAPS:
            yield "id", SWAPS[name]


def mutants(function):
    """The function with each single perturbation of its source."""
    tree = ast.parse(inspect.getsource(function))
    tree.body[0].decorator_list = []
    for node in list(ast.walk(tree)):
        for attribute, value in list(perturbations(node)):
            original, namespace = getattr(node, attribute), dict(function.__globals__)
            setattr(node, attribute, value)
            exec(compile(tree, "<mutant>", "exec"), namespace)
            yield ast.unparse(tree), namespace[function.__name__]
            setattr(node, attribute, original)


@cache
def has_proof_by_residues(id):
    with suppress(OutOfReach):
        return derive(CATALOGUE[id]).closes
    return False


@each_statement
def test_a_changed_sign_is_refuted_by_every_prover(statement):
    def claim(w):
        for left, right, where in statement.claim(w):
            yield equal(left, -right, where)

    false = replace(statement, claim=claim)
    results = [verdicts.by_expansion(false, 3)]
    if has_proof_by_residues(statement.id):
        results.append(verdicts.by_residues(false))
    for result in results:
        assert (result.holds, result.orders) == (False, [])
        numbers = numeric.read_numbers(result.counterexample.numbers)
        assert verdicts.spot_check(false, numbers).holds is False
        assert verdicts.spot_check(false, numbers, digits=20).holds is False
        assert verdicts.spot_check(statement, numbers).agrees


@each_statement
def test_no_prover_accepts_a_false_mutant_of_the_source(statement):
    values = ordinary_values(statement.setting)
    assert numeric.check_exactly(statement.claim, values) is None
    for source, claim in mutants(statement.claim):
        try:
            is_false = numeric.check_exactly(claim, values) is not None
        except (NameError, LookupError, TypeError, ValueError, AttributeError):
            continue  # The mutant states nothing.
        mutant = replace(statement, claim=claim)
        assert expands_to_zero(mutant, values.n) != is_false, source
        if is_false and has_proof_by_residues(statement.id):
            with suppress(OutOfReach):
                assert not derive(mutant).closes, source


@pytest.mark.parametrize(
    "statement",
    [s for s in CATALOGUE.values() if s.misprint and s.id != "second-sign-3x3"],  # Sign is no ratio
    ids=lambda statement: statement.id,
)
def test_expansion_refutes_the_misprints(statement):
    printed = replace(statement, claim=statement.misprint.claim)
    assert verdicts.by_expansion(printed, 4).holds is False


@pytest.mark.parametrize(("lowest", "below_n"), [(0, 1), (-1, 2), (0, 0)])
def test_residues_refute_a_wider_range_of_exponents(lowest, below_n):
    def claim(w):
        for m in w.exponents(lowest, w.n - below_n):
            yield equal(power_sum(w.x, m), 0)

    assert verdicts.by_residues(Statement("wider", "", "", NONZERO_X, claim)).holds is False


def test_residues_refute_what_holds_only_for_small_n():
    def claim(w):
        yield equal(power_sum(w.x, 0) * (w.n - 1) + (w.n - 1) * (w.n - 2) * (w.n - 3), 0)

    statement = Statement("small", "", "", NONZERO_X, claim)
    assert verdicts.by_expansion(statement, 3).holds
    assert verdicts.prove(statement, up_to=3).counterexample.n == 4


def summed_past_a_singled_out_node(w):
    for k in w.y.indices():  # The term with i = k is 1, and the general term 0.
        yield equal(w.y.sum(lambda i, k=k: w.x.sum(lambda j: w.inverse(i, j) * w.cauchy(j, k))), 0)


def summed_by_python(w):
    total = sum(w.x[k] for k in w.x.indices())
    yield equal(total**2, sum(w.x[k] ** 2 for k in w.x.indices()))


@pytest.mark.parametrize("claim", [summed_past_a_singled_out_node, summed_by_python])
def test_residues_decline_what_a_general_term_would_get_wrong(claim):
    statement = Statement("trap", "", "", CAUCHY, claim)
    with pytest.raises(OutOfReach):
        derive(statement)
    assert verdicts.prove(statement).holds is False


@pytest.mark.parametrize(
    ("module", "name", "ids"),
    [
        (_step, "xi_squared", ["xi-product"]),
        (_step, "eigenvector_coefficients", ["coefficient-equations"]),
        (_cauchy, "cauchy_matrix", ["cauchy-inverse-appendix"]),
        (_cauchy, "cauchy_inverse", ["cauchy-inverse-appendix"]),
        (_traces, "column_norm_squared", ["column-norm"]),
        (_traces, "quadratic_form", ["cubic-trace"]),
        (_conics, "conics", ["conic-circle", "conic-cubic"]),
        (_conics, "commutator", ["commutator-formula"]),
        (_small, "sign_arguments", ["first-sign-3x3", "second-sign-3x3"]),
        (_small, "block_eigenvectors", ["two-by-two-eigenvectors"]),
    ],
)
def test_it_is_the_code_of_the_formulas_that_is_proved(monkeypatch, module, name, ids):
    original = getattr(module, name)
    methods = ["expansion", "residues"] if has_proof_by_residues(ids[0]) else ["expansion"]
    refuted = 0
    for source, mutant in mutants(original):
        if _signs(source) == _signs(inspect.getsource(original)):
            continue
        monkeypatch.setattr(formulas if hasattr(formulas, name) else module, name, mutant)
        with suppress(ei.InputError):  # from a perturbed check of lengths
            for method in methods:
                results = ei.verify(ids, method=method, up_to=2)
                assert any(result.holds is False for result in results), (method, source)
            refuted += 1
    assert refuted


def _signs(source):
    kinds = ast.Add, ast.Sub, ast.USub
    return [type(node) for node in ast.walk(ast.parse(source)) if isinstance(node, kinds)]


@pytest.mark.parametrize("method", ["expansion", "residues"])
def test_a_scaled_last_entry_formula_is_refuted(monkeypatch, method):
    def halved(inner, outer):
        return [value / 2 for value in _step.last_entry_squared(inner, outer)]

    monkeypatch.setattr(formulas, "last_entry_squared", halved)
    assert ei.verify("eigenvector-last-entry", method=method)[0].holds is False

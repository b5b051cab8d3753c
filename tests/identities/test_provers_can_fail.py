"""Every statement, once perturbed, is refuted by each prover that handles it."""

import ast
import inspect
import re
from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest
from flint import fmpq

import exactinv as ei
from exactinv import formulas
from exactinv._identities import numeric, sampling, verdicts
from exactinv._identities.catalogue import CATALOGUE
from exactinv._identities.catalogue.settings import X_NODES
from exactinv._identities.expansion import expands_to_zero
from exactinv._identities.general.proof import derive
from exactinv._identities.judging import Trial
from exactinv._identities.language.writing import to_text
from exactinv._identities.quotients import Effort
from exactinv._identities.statement import Statement
from exactinv.formulas import _cauchy, _conics, _small, _step, _traces


def each(statements):
    return pytest.mark.parametrize("statement", list(statements), ids=lambda each: each.id)


each_statement = each(CATALOGUE.values())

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


def exact_part(function):
    """Its syntax tree, without the branch that only floats take."""
    tree = ast.parse(inspect.getsource(function))
    definition = tree.body[0]
    definition.decorator_list = []
    definition.body = [s for s in definition.body if "if can_overflow" not in ast.unparse(s)]
    return tree


def mutants(function):
    """The function with each single perturbation of its source."""
    tree = exact_part(function)
    for node in list(ast.walk(tree)):
        for attribute, value in list(perturbations(node)):
            original, namespace = getattr(node, attribute), dict(function.__globals__)
            setattr(node, attribute, value)
            exec(compile(tree, "<mutant>", "exec"), namespace)
            yield ast.unparse(tree), namespace[function.__name__]
            setattr(node, attribute, original)


def is_derived(statement):
    """By the prover for every n alone, with no numbers to guard it."""
    with suppress(ei.Undecided):
        proofs = (
            derive(c, statement.setting.vocabulary, Effort(10**7)) for c in statement.identities
        )
        return all(proof.closes and not proof.exceptions for proof in proofs)
    return False


@each_statement
def test_no_prover_accepts_a_false_mutant_of_the_text(statement):
    changes = {"+": "-", "-": "+", "*": "/", "/": "*", "1": "2", "2": "3", "=": "= 1 +"}
    places = list(
        re.finditer(r"[-+*/12]|(?<![!<>])=", statement.claim.partition("code:")[0].rstrip())
    )
    Random(statement.id).shuffle(places)
    values, tried = ordinary_values(statement.setting), 0
    for place in places:
        claim = place.string[: place.start()] + changes[place[0]] + place.string[place.end() :]
        mutant = replace(statement, claim=claim)
        try:
            if numeric.check_exactly(mutant.equations, values) is None:
                continue
        except (ei.InputError, LookupError, TypeError, ValueError):
            continue  # The mutant states nothing.
        assert statement.setting.largest or not is_derived(mutant), claim
        assert not expands_to_zero(mutant, values.n), claim
        if (tried := tried + 1) == 2:
            break
    assert tried


@each(s for s in CATALOGUE.values() if not s.setting.largest)
def test_an_error_at_one_order_is_refuted(statement):
    false = replace(statement, claim=f"{to_text(statement.identities[-1])} + delta[n, 5]")
    result = Trial(false).verdict(up_to=1)
    assert result.holds is False
    given = result.counterexample.numbers
    numbers = numeric.read_numbers({name: given[name] for name in statement.setting.variables})
    assert verdicts.spot_check(false, numbers).holds is False
    assert verdicts.spot_check(false, numbers, digits=20).holds is False
    assert verdicts.spot_check(statement, numbers).agrees


# Sign is no rational function, and an implication is refuted only where its premises hold.
@each(s for s in CATALOGUE.values() if s.misprint and not re.search("Sign|given", s.misprint.claim))
def test_expansion_refutes_the_misprints(statement):
    assert Trial(statement.as_printed()).verdict(method="expansion").holds is False


@pytest.mark.parametrize(
    "claim",
    ["x[j] = 0", "sum(j, 1) = n + delta[n,7]", "n = n\n(n - 1)*(n - 2)*(n - 3)*(n - 4) = 0"],
)
def test_a_counterexample_that_is_missed_makes_no_proof(monkeypatch, claim):
    monkeypatch.setattr(sampling, "search", lambda *_: None)
    result = Trial(Statement("false", "", X_NODES, claim)).verdict()
    assert result.undecided and not result.complete
    assert result.orders == ([] if claim == "x[j] = 0" else [1, 2, 3, 4])


def test_beside_a_block_no_order_may_be_left_over():
    """There n counts the other nodes, so no single expansion covers one n."""
    statement = CATALOGUE["reduced-secular-block"]
    assert not is_derived(replace(statement, claim=f"{statement.claim} + delta[n,50]"))


@pytest.mark.parametrize("length", [4, 12, 29])
@pytest.mark.parametrize("method", [None, "residues"])
def test_a_formula_that_drops_nodes_is_refuted(monkeypatch, length, method):
    weights = _cauchy._weights
    monkeypatch.setattr(_cauchy, "_weights", lambda x, y, name: weights(x, y[:length], name))
    results = ei.verify("cauchy-inverse-appendix", "cauchy-inverse-sum", method=method, up_to=2)
    assert [result.holds for result in results] == [False, False]


def test_swapped_roots_are_refuted(monkeypatch):
    ascending = _small.block_eigenvalues
    monkeypatch.setattr(_small, "block_eigenvalues", lambda *given: ascending(*given)[::-1])
    statement = CATALOGUE["two-by-two-eigenvalue-order"]
    assert Trial(statement).verdict().holds is False
    # The printed form has them swapped too, so that only the sign of the root can tell.
    assert Trial(statement.as_printed()).verdict().counterexample.where == "part 4"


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
    methods = ["expansion"] if CATALOGUE[ids[0]].setting.largest else ["expansion", "residues"]
    refuted = 0
    for source, mutant in mutants(original):
        if _signs(source) == _signs(exact_part(original)):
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

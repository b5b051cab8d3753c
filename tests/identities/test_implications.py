"""A conclusion is accepted only if the form of its remainder shows that it follows."""

from dataclasses import replace

import pytest

import exactinv as ei
from exactinv._identities.catalogue import CATALOGUE
from exactinv._identities.catalogue.settings import ROOT, X_NODES, with_more
from exactinv._identities.judging import Trial
from exactinv._identities.statement import Statement

SETTING = with_more(replace(X_NODES, parameters=("s", "t")), ROOT)


def judged(claim):
    return Trial(Statement("claim", "", SETTING, claim.replace("; ", "\n"))).verdict(up_to=1)


@pytest.mark.parametrize(
    "claim",
    [
        "given s = 0; s*t = 0 because s*t",
        "given s = t; s^2 = t^2 because (s - t)*(s + t)",
        "given s*t = 0; given t != 0; s = 0 because (s*t)/t",
        "given x[j] = 0; sum(j, j*x[j]) = 0 because sum(j, j*x[j])",
        "given sum(j, x[j]^2) = 0; x[j] = 0 because squares; 2*x[j] = 0 because 2*x[j]",
        "2*s*t <= s^2 + t^2 because (s - t)^2",
    ],
)
def test_a_conclusion_that_follows_is_proved(claim):
    assert judged(claim).complete


# The identity in each is true, and the implication is false.
@pytest.mark.parametrize(
    "claim",
    [
        "s = 0 because s",
        "given s = 0; s + t = 0 because t + s",
        "given s = 0; s + t = 0 because s + t",
        "given s != 0; s = 0 because s",
        "given s*t = 0; s = 0 because (s*t)/t",
        "given s*t = 0; s = 0 because (s*t)*t^(-1)",
        "given s = 0; 1 = 0 because s/s",
        "given x[j] = 0; prod(j != 1, x[j]) = 0 because prod(j != 1, x[j])",
        "given x[j] = 0 for j > 1; x[j] = 0 because x[j]",
        "given sum(j, x[j]) = 0; x[j] = 0 because squares; s = s",
        "given sum(j, x[j]^2) = 0; x[j] = 1 because squares; s = s",
        "given s = 0; s = 0 because s; given t = 0; s = 0 because s",
        "0 <= s^3 because s^3",
        "0 <= s - t^2 because s - t^2",
        "0 <= x[j] because x[j]",
        "s <= s + 0",
    ],
)
def test_a_conclusion_that_is_not_shown_to_follow_is_undecided(claim):
    result = judged(claim)
    assert (result.holds, result.undecided) == (None, True)
    assert "not shown to follow" in result.note


@pytest.mark.parametrize(
    "id", [id for id, each in CATALOGUE.items() if each.claim.count("given ") > 0]
)
def test_no_premise_of_the_catalogue_is_idle(id):
    lines = CATALOGUE[id].claim.split("\n")
    for k, line in enumerate(lines):
        if "given " in line:
            claim = "\n".join([*lines[:k], "given n = n", *lines[k + 1 :]])
            assert not Trial(replace(CATALOGUE[id], claim=claim)).verdict(up_to=1), line


def test_a_printed_implication_is_not_refuted_where_its_premises_fail():
    at = {"matrix": [[0, 0, 0], [0, 1, -2], [0, -2, 1]], "x": [5, 7, 1], "point": 3}
    with pytest.raises(ei.InputError, match="do not meet its premises"):
        ei.verify("appc-unsigned-xi", as_printed=True, at=at)

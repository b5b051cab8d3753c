"""The words that `prove` knows. At a given n they take their values from ``formulas``."""

from dataclasses import replace
from typing import Any

from exactinv import formulas
from exactinv._identities.language.defining import Define, with_words
from exactinv._identities.language.tree import Vocabulary
from exactinv._identities.world import World, derivative


def _of_nodes(w: World, formula: Any) -> Any:
    return formula(w.x, w.y)


def of_spectra(w: World, formula: Any) -> Any:
    return formula(w.y, w.outer)


NODES = with_words(
    Vocabulary(refused=dict.fromkeys("√∛∜", "there are no roots: exponents are integers")),
    Define("x[j:x]", lambda w, j: w.x[j]),
    Define("y[i:y]", lambda w, i: w.y[i]),
    Define("p(a)", lambda w, a, primes: derivative(w.x, a, primes)),
    Define("q(a)", lambda w, a, primes: derivative(w.y, a, primes)),
    Define("delta[i:#,k:#]", lambda w, i, k: int(w.sign(i - k) == 0)),
    Define(
        "C[j:x,i:y]",
        lambda w, j, i: w.once(_of_nodes, formulas.cauchy_matrix)[j][i],
        "1/(x[j] - y[i])",
    ),
)
CAUCHY = with_words(
    NODES,
    Define(
        "Cinv[i:y,j:x]",
        lambda w, i, j: w.once(_of_nodes, formulas.cauchy_inverse)[i][j],
        "p(y[i])*q(x[j])/((y[i] - x[j])*q'(y[i])*p'(x[j]))",
        basis="cauchy-inverse-appendix",
        latex="(C^{-1})_{#1,#2}",
    ),
)
STEP = with_words(
    replace(NODES, extra_x=1),
    Define("h", lambda w: of_spectra(w, formulas.diagonal_entry), "sum(j, x[j]) - sum(i, y[i])"),
    Define(
        "xi2[i:y]",
        lambda w, i: w.once(of_spectra, formulas.xi_squared)[i],
        "-p(y[i])/q'(y[i])",
        latex=r"\xi_{#1}^2",
    ),
    Define(
        "b2[j:x]",
        lambda w, j: w.once(of_spectra, formulas.last_entry_squared)[j],
        "q(x[j])/p'(x[j])",
        latex="b_{#1,n+1}^2",
    ),
)


def for_users(step: bool) -> Vocabulary:
    """Without a step h is a parameter like any other, but xi2 and b2 can only be slips."""
    if step:
        vocabulary, reasons = STEP, {"Cinv": "in a step C is not square, so it has no inverse"}
    else:
        hint = "belongs to a step: pass --step (step=True)"
        vocabulary, reasons = CAUCHY, {name: f"{name} {hint}" for name in ("xi2", "b2")}
    return replace(vocabulary, refused={**vocabulary.refused, **reasons}, is_open=True)

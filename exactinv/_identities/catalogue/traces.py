"""Section 2: the identities for traces and determinants."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from exactinv import formulas
from exactinv._identities import linear
from exactinv._identities.catalogue.settings import (
    with_more,
)
from exactinv._identities.language.defining import Define
from exactinv._identities.language.words import NODES
from exactinv._identities.linear import Matrix
from exactinv._identities.statement import Chapter, Setting, Views
from exactinv._identities.world import World
from exactinv.formulas._arithmetic import Scalar

STATEMENTS = Chapter()


def _block(w: World) -> Matrix:
    return linear.split(w.rows)[0]


def _trace(matrix: Matrix, power: int) -> Scalar:
    if power == 1:
        return sum(row[i] for i, row in enumerate(matrix))
    return sum(map(linear.dot, linear.product(*[matrix] * (power - 1)), matrix))


def _form(w: World, operator: Any) -> Scalar:
    block, a, _ = linear.split(w.rows)
    return linear.dot(a, operator(block, a))


def _shifted(block: Matrix, t: Scalar) -> Matrix:
    return [[t - v if i == j else -v for j, v in enumerate(row)] for i, row in enumerate(block)]


def _from_traces(name: str) -> Any:
    """What that formula makes of the two characteristic polynomials."""
    return lambda w: getattr(formulas, name)(*linear.step_invariants(w.rows))


def _arrowhead(w: World) -> Views:
    diagonal = [row[i] for i, row in enumerate(w.rows)]
    yield "", w.but(x=diagonal, rows=linear.bordered(diagonal[:-1], *linear.split(w.rows)[1:]))


_WALKS = (
    "sum(j, M[j,j])",
    "sum(j, sum(k, M[j,k]*M[k,j]))",
    "sum(j, sum(k, M[j,k]*sum(l, M[k,l]*M[l,j])))",
)


def _trace_word(name: str, power: int) -> Define:
    order = "n+1" if name == "A" else "n"
    about, latex = f"A({order})", f"A^{{({order})}}"
    if power > 1:
        about, latex = f"{about}^{power}", f"[({latex})^{power}]"
    return Define(
        f"tr{name}{power}",
        lambda w: _trace(w.rows if name == "A" else _block(w), power),
        _WALKS[power - 1].replace("M", name),
        f"the trace of {about}",
        latex=rf"\operatorname{{tr}} {latex}",
    )


# The traces of the powers of A(n+1) and A(n), for a setting that has their entries as A and B.
TRACES = [_trace_word(name, power) for name in "AB" for power in (1, 2, 3)]
# Those entries, for a setting that has h, the eigenvalues lambda and the overlaps c.
IN_EIGENBASIS = [
    Define(
        "A[j:x,k:x]",
        lambda w, j, k: w.rows[j][k],
        "delta[j,k]*(delta[j,n+1]*h + (1 - delta[j,n+1])*lambda[j])"
        " + (1 - delta[j,k])*(delta[j,n+1]*c[k] + delta[k,n+1]*c[j])",
        "A(n+1) in the eigenbasis of A(n)",
        "fact 5",
    ),
    Define("B[j:x,k:x]", None, "(1 - delta[j,n+1])*(1 - delta[k,n+1])*A[j,k]", "A(n)"),
]
_SYMMETRIC = with_more(
    Setting(
        ("matrix",),
        "A(n+1), the matrix, is symmetric, with leading block A(n), last column a above the "
        "diagonal, and last diagonal entry h",
        replace(NODES, extra_x=1),
    ),
    Define("h", lambda w: w.rows[-1][-1]),
    Define("lambda[r:x]", lambda w, r: w.rows[r][r], about="an eigenvalue of A(n), for r <= n"),
    Define("c[r:x]", lambda w, r: w.rows[r][-1], about="the overlap of a with its eigenvector"),
    *IN_EIGENBASIS,
    *TRACES,
    Define(
        "aa",
        lambda w: _form(w, lambda _, a: a),
        "sum(r != n+1, c[r]^2)",
        "a.a",
        "fact 5",
        r"(a \cdot a)",
    ),
    Define(
        "aBa",
        lambda w: _form(w, linear.apply),
        "sum(r != n+1, lambda[r]*c[r]^2)",
        "a.A(n)a",
        "fact 5",
        r"a \cdot A^{(n)} a",
    ),
    Define(
        "aadja(t)",
        lambda w, t: _form(w, lambda block, a: linear.adjugate_times(_shifted(block, t), a)[0]),
        "sum(r != n+1, c[r]^2*prod(k != r != n+1, t - lambda[k]))",
        "a.adj(t - A(n))a",
        "fact 5",
        r"a \cdot \operatorname{adj}(#1 - A^{(n)}) \, a",
    ),
    Define(
        "detB(t)",
        lambda w, t: linear.at(linear.characteristic(_block(w)), t),
        "prod(r != n+1, t - lambda[r])",
        "det(t - A(n))",
        "fact 5",
        r"\det(#1 - A^{(n)})",
    ),
)
DETERMINANT = Define(
    "detA(t)",
    lambda w, t: linear.at(linear.characteristic(w.rows), t),
    about="det(t - A(n+1))",
    basis="bordered-determinant",
    latex=r"\det(#1 - A^{(n+1)})",
)
_BORDERED = "detB(t)*(t - h - sum(r != n+1, c[r]^2/(t - lambda[r])))"
_ELIMINATED = with_more(_SYMMETRIC, DETERMINANT._replace(body=_BORDERED))


def _by_formula(id: str, place: str, left: str, right: str, formula: str) -> None:
    """A statement whose right side is also what that function of ``formulas`` computes."""
    word = Define("formula", _from_traces(formula))
    setting = with_more(_ELIMINATED, word)
    if "inverse" in formula:
        setting = replace(setting, hypotheses=f"{setting.hypotheses}; A(n) is invertible")
    STATEMENTS.add(id, place, setting, f"{left} = {right}\ncode: {left} = formula")


_by_formula("trace-gives-h", "Theorem 1, equation (2)", "h", "trA1 - trB1", "diagonal_entry")
_by_formula(
    "column-norm", "Theorem 1, equation (3)", "aa", "(trA2 - trB2 - h^2)/2", "column_norm_squared"
)
_by_formula(
    "cubic-trace",
    "Section 2, equation (4)",
    *("aBa", "(trA3 - trB3 - 3*h*aa - h^3)/3", "quadratic_form"),
)
STATEMENTS.add(
    "bordered-determinant",
    "Section 2, towards equation (5)",
    replace(
        with_more(
            _SYMMETRIC, DETERMINANT._replace(body="det(j, k, t*delta[j,k] - A[j,k])", basis="")
        ),
        variables=("matrix", "point"),
        hypotheses="A(n+1) is written in the eigenbasis of A(n): the diagonal of the matrix holds "
        "the eigenvalues lambda_r and h, its last column the overlaps c, and the rest counts as "
        "zero; t, the point, is no eigenvalue of A(n)",
        views=_arrowhead,
    ),
    f"detA(t) = {_BORDERED}",
)
_by_formula(
    "schur-determinant",
    "Section 2, equation (5)",
    *("-aadja(0)/detB(0)", "h + detA(0)/detB(0)", "inverse_quadratic_form"),
)
STATEMENTS.add(
    "column-equation",
    "Not in the paper: the manual's equation for one step",
    replace(
        _ELIMINATED,
        variables=("matrix", "point"),
        hypotheses=f"{_SYMMETRIC.hypotheses}; t, the point, is any number",
    ),
    "aadja(t) = (t - h)*detB(t) - detA(t)",
)


def by_entries(setting: Setting, column: str | None = None) -> Setting:
    """The setting with words for the entries of A(n+1), whose last column may have a formula."""
    inside = "(1 - delta[j,n+1])*(1 - delta[k,n+1])"
    return with_more(
        replace(setting, vocabulary=replace(NODES, extra_x=1), extra_x=1, views=_indexed(setting)),
        Define("h", lambda w: w.rows[-1][-1]),
        Define("v1", lambda w: w.rows[-3][-1], latex="a_{n-1}"),
        Define("v2", lambda w: w.rows[-2][-1], latex="a_n"),
        Define("a[j:x]", lambda w, j: w.rows[j][-1], column, "an entry of the last column"),
        Define(
            "S[j:x,k:x]",
            lambda w, j, k: w.rows[j][k],
            about="an entry of A(n)",
            latex="A^{(n)}_{#1,#2}",
        ),
        Define("B[j:x,k:x]", None, f"{inside}*S[j,k]", "A(n), with a last row and column of zeros"),
        Define(
            "A[j:x,k:x]",
            lambda w, j, k: w.rows[j][k],
            "B[j,k] + delta[j,n+1]*delta[k,n+1]*h + (1 - delta[j,k])"
            "*(delta[j,n+1]*a[k] + delta[k,n+1]*a[j])",
            "an entry of A(n+1)",
            latex="A^{(n+1)}_{#1,#2}",
        ),
        *TRACES,
    )


def _indexed(setting: Setting) -> Callable[[World], Views]:
    """The views of the setting, in which an index over x runs over the rows of the matrix."""
    return lambda w: ((label, view.but(x=view.rows)) for label, view in setting.views(w))


ENTRIES = by_entries(Setting(("matrix",), _SYMMETRIC.hypotheses))
STATEMENTS.add(
    "rank-two-update",
    "Lemma 5, equation (7)",
    with_more(
        ENTRIES,
        Define("e[j:x]", None, "delta[j,n+1]"),
        Define("a0[j:x]", None, "(1 - delta[j,n+1])*a[j]", latex="(a, 0)_{#1}"),
        Define(
            "tilde[j:x,k:x]",
            None,
            "(1 - delta[j,n+1])*(1 - delta[k,n+1])*S[j,k] + h*e[j]*e[k]",
            latex=r"\tilde A_{#1,#2}",
        ),
    ),
    "A[j,k] = tilde[j,k] + e[j]*a0[k] + a0[j]*e[k]",
)

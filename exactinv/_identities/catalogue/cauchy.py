"""Appendix A: the inverse of the Cauchy matrix, its sums, and each step of their proof."""

from dataclasses import replace

from exactinv import formulas
from exactinv._identities import linear
from exactinv._identities.catalogue.settings import CAUCHY, NONZERO_X, X_NODES, Y_NODES, with_more
from exactinv._identities.language.defining import Define
from exactinv._identities.statement import Chapter, Misprint, Setting
from exactinv._identities.world import World, derivative
from exactinv.formulas._arithmetic import Scalar

STATEMENTS = Chapter()

_X, _Y, _GAP = "prod(k, x[k])", "prod(k, y[k])", "(sum(k, x[k]) - sum(k, y[k]))"


def _add(
    id: str, place: str, setting: Setting, claim: str, misprint: Misprint | None = None
) -> None:
    STATEMENTS.add(id, f"Appendix A, {place}", setting, claim, misprint)


def _total(term: str) -> str:
    return f"sum(i, sum(j, {term}))"


_add(
    "cauchy-transpose",
    "equation (A.1)",
    with_more(
        CAUCHY,
        Define(
            "Cyx[i:y,j:x]",
            lambda w, i, j: formulas.cauchy_matrix([w.y[i]], [w.x[j]])[0][0],
            "1/(y[i] - x[j])",
            latex="C(y, x)_{#1,#2}",
        ),
    ),
    "C[j,i] = -Cyx[i,j]",
)
_add(
    "cauchy-inverse-appendix",
    "equation (A.2)",
    with_more(
        CAUCHY,
        Define(
            "row[i:y]",
            None,
            "(y[i] - x[i])*prod(k != i, (y[i] - x[k])/(y[i] - y[k]))",
            latex="r_{#1}",
        ),
        Define(
            "column[j:x]",
            None,
            "(x[j] - y[j])*prod(k != j, (x[j] - y[k])/(x[j] - x[k]))",
            latex="c_{#1}",
        ),
        Define(
            "G[i:y,j:x]",
            CAUCHY.vocabulary.words["Cinv"].value,
            CAUCHY.vocabulary.words["Cinv"].text,
        ),
    ),
    """G[i,j] = row[i]*column[j]/(y[i] - x[j])
    sum(j, G[i,j]*C[j,k]) = delta[i,k]""",
)
for _id, _place, _term, _right in [
    ("inverse-sum", "(A.3)", "Cinv[i,j]", _GAP),
    ("sum-over-x", "(A.4), left", "Cinv[i,j]/x[j]", f"1 - {_Y}/{_X}"),
    ("sum-over-y", "(A.4), right", "Cinv[i,j]/y[i]", f"{_X}/{_Y} - 1"),
    ("sum-y-over-x", "(A.5), left", "y[i]*Cinv[i,j]/x[j]", f"({_Y}/{_X})*{_GAP}"),
    ("sum-x-over-y", "(A.5), right", "Cinv[i,j]*x[j]/y[i]", f"({_X}/{_Y})*{_GAP}"),
]:
    _add(f"cauchy-{_id}", f"equation {_place}", CAUCHY, f"{_total(_term)} = {_right}")
_add(
    "cauchy-vandermonde-factor",
    "Lemma 8",
    CAUCHY,
    "C[j,i] = -p'(x[j])*sum(m, Wx[j,m]*y[i]^(m-1))/p(y[i])",
)
_add(
    "cauchy-inverse-factor",
    "after Lemma 8",
    CAUCHY,
    "Cinv[i,j] = -p(y[i])*sum(m, Wy[i,m]*x[j]^(m-1))/p'(x[j])",
)
_add(
    "phi-overlaps",
    "equations (A.6) and (A.7)",
    CAUCHY,
    f"""{_total("Cinv[i,j]/x[j]")} = sum(m, phi1[m]*phix[m])
    {_total("y[i]*Cinv[i,j]/x[j]")} = sum(m, phiy[m]*phix[m])""",
)
_add(
    "phi-x-entries",
    "equation (A.8)",
    NONZERO_X,
    "phix[i] = sum(k, x[k]^(i-2)/prod(l != k, x[k] - x[l]))",
)
_add(
    "power-sum-lemma",
    "Lemma 9",
    X_NODES,
    """sum(k, x[k]^(m-1)/prod(i != k, x[k] - x[i])) = delta[m,n]
    sum(k, x[k]^n/prod(i != k, x[k] - x[i])) = sum(j, x[j])""",
)
_add(
    "phi-x-value",
    "equation (A.9)",
    NONZERO_X,
    f"phix[m] = -delta[m,1]*(-1)^n/{_X}",
)
_add(
    "reciprocal-sum-prop",
    "Proposition 10",
    NONZERO_X,
    f"sum(k, 1/(x[k]*prod(i != k, x[k] - x[i]))) = -(-1)^n/{_X}",
)
_add(
    "contour-integral",
    "proof of Proposition 10",
    NONZERO_X,
    f"1/p(0) = (-1)^n/{_X} = -sum(k, 1/(x[k]*p'(x[k])))",
)
_add(
    "phi-linear-systems",
    "after Proposition 10",
    CAUCHY,
    """sum(m, y[j]^(m-1)*phi1[m]) = -p(y[j])
    sum(m, y[j]^(m-1)*phiy[m]) = -y[j]*p(y[j])""",
)
_add(
    "q-ones-last-entry",
    "after Proposition 10",
    CAUCHY,
    "sum(i, delta[i,n]*p(y[i])) = p(y[n])",
    Misprint(
        "sum(i, delta[i,n]*p(y[i])) = p(y[3]) for n >= 3",
        "y_3 should be y_n",
        {"x": [0, 2, 4, 6], "y": [1, 3, 5, 7]},
    ),
)


def _replaced(w: World, power: int) -> Scalar:
    rows = [[y**power * derivative(w.x, y) for y in w.y], *linear.vandermonde(w.y)[1:]]
    # Reversing rows and columns keeps the determinant, and brings the long entries in last.
    return linear.determinant([row[::-1] for row in rows[::-1]])


_add(
    "cramer-first-entry",
    "Cramer's rule",
    with_more(
        CAUCHY,
        Define(
            "D[k:#]",
            _replaced,
            "det(j, m, delta[m,1]*y[j]^k*p(y[j]) + (1 - delta[m,1])*y[j]^(m-1))",
        ),
    ),
    "phi1[1] = -D[0]/detV\nphiy[1] = -D[1]/detV",
)
_LAPLACE = """phi1[1] = -sum(j, (-1)^({0})*p(y[j])*M[j])/detV
    phiy[1] = -sum(j, (-1)^({0})*y[j]*p(y[j])*M[j])/detV"""
_add(
    "laplace-signs",
    "the Laplace expansions",
    CAUCHY,
    _LAPLACE.format("j+1"),
    Misprint(_LAPLACE.format("j"), "the sign is (-1)^(j+1)", {"x": [2], "y": [1]}),
)
_add(
    "vandermonde-determinant",
    "used after the Laplace expansions",
    Y_NODES,
    "detV = prod(l, prod(k < l, y[l] - y[k]))",
)
_add(
    "vandermonde-minor",
    "after the Laplace expansions",
    Y_NODES,
    "M[j] = prod(k != j, y[k])*prod(l != j, prod(k < l != j, y[l] - y[k]))",
)
_RATIO = "M[j]/detV = (-1)^(n-j)*prod(k != j, y[k])/prod(k != j, %s)"
_add(
    "vandermonde-minor-ratio",
    "before equation (A.10)",
    CAUCHY,
    _RATIO % "y[j] - y[k]",
    Misprint(
        f"{_RATIO % 'y[k] - y[j]'}\n{_RATIO % 'y[j] - x[k]'}",
        "both denominators should be q'(y_j), the product of y_j - y_k over k other than j",
        {"x": [3, 5], "y": [1, 2]},
    ),
)


def _phi_one(slope: str) -> str:
    """Equation (A.10), the same with p expanded, and what Lemma 9 leaves of that."""
    scale = f"(-1)^n*{_Y}"
    return (
        f"phi1[1] = {scale}*sum(j, p(y[j])/(y[j]*{slope}))"
        f" = {scale}*(sum(j, y[j]^(n-1)/{slope}) + sum(l, a[l]*sum(j, y[j]^(l-2)/{slope})))"
        f" = {scale}*(1 + a[1]*sum(j, 1/(y[j]*{slope})))"
    )


_add(
    "phi-one-sum",
    "equation (A.10), left, and its expansions",
    CAUCHY,
    _phi_one("q'(y[j])"),
    Misprint(
        _phi_one("prod(k != j, y[j] - x[k])"),
        "p_j(y_j), whose roots are the x, should be q'(y_j)",
        {"x": [3, 5], "y": [1, 2]},
    ),
)
_add(
    "phi-y-sum",
    "equation (A.10), right, and its expansions",
    CAUCHY,
    f"phiy[1] = (-1)^n*{_Y}*sum(j, p(y[j])/q'(y[j]))"
    f" = (-1)^n*{_Y}*(sum(j, y[j]^n/q'(y[j])) + sum(l, a[l]*sum(j, y[j]^(l-1)/q'(y[j]))))"
    f" = (-1)^n*{_Y}*(sum(j, y[j]) + a[n])",
)
_add(
    "viete-expansion",
    "after equation (A.10)",
    replace(X_NODES, hypotheses=f"{X_NODES.hypotheses}; t is any number", parameters=("t",)),
    f"""p(t) = t^n + sum(l, a[l]*t^(l-1))
    a[1] = (-1)^n*{_X}
    a[n] = -sum(k, x[k])""",
)
_add(
    "phi-closed-forms",
    "before equation (A.11)",
    CAUCHY,
    f"phi1[1] = (-1)^n*({_Y} - {_X})\nphiy[1] = (-1)^n*{_Y}*sum(j, y[j] - x[j])",
)
_add(
    "cauchy-s-identity",
    "equation (A.11)",
    with_more(CAUCHY, Define("s", None, _GAP)),
    f"s = {_total('Cinv[i,j]*(x[j] - s)/y[i]')}",
)

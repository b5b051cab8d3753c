"""Appendix B: each step to the product formula for xi^2."""

from dataclasses import replace

from exactinv._identities.catalogue.settings import CAUCHY, SQUARE_STEP, X_NODES, Y_NODES, with_more
from exactinv._identities.language.defining import Define
from exactinv._identities.statement import Chapter, Misprint

STATEMENTS = Chapter()

_WITH_H = "sum(j, Cinv[r,j]*(x[j] - (sum(k, x[k]) + last - sum(k, y[{}])))) = xi2[r]"

STATEMENTS.add(
    "appb-h-definition",
    "Appendix B, after equation (B.1)",
    SQUARE_STEP,
    _WITH_H.format("k"),
    Misprint(_WITH_H.format("n"), "y_n should be y_k", {"x": [0, 2, 4], "y": [1, 3]}),
)
STATEMENTS.add(
    "appb-kets",
    "Appendix B, equation (B.3)",
    X_NODES,
    """sum(k, x[k]^(m-1)*x[k]/p'(x[k])) = delta[m,n-1] + delta[m,n]*sum(k, x[k])
    sum(k, x[k]^(m-1)/p'(x[k])) = delta[m,n]""",
)
_ENTRY = "(-1)^(n-j)*esym(n-j, y, i)/prod(l != i, y[i] - y[l])"
STATEMENTS.add(
    "vandermonde-inverse",
    "Appendix B, Lemma 11",
    with_more(
        Y_NODES, Define("transposed[i:#,j:y]", None, "Wy[j,i]", latex=r"((V_y^T)^{-1})_{#1,#2}")
    ),
    f"sum(j, y[k]^(j-1)*{_ENTRY}) = delta[i,k]",
    Misprint(
        f"transposed[i,j] = {_ENTRY}",
        "V should be transposed, as it is in Appendix A; the later use is not affected",
        {"y": [0, 1]},
    ),
)
STATEMENTS.add(
    "appb-row-sums",
    "Appendix B, equations (B.2), (B.4) and (B.5)",
    replace(CAUCHY, smallest=2),
    """sum(k, Cinv[r,k]*x[k]) = -p(y[r])*(Wy[r,n-1] + Wy[r,n]*sum(k, x[k]))
    sum(k, Cinv[r,k]) = -p(y[r])*Wy[r,n]""",
)
STATEMENTS.add(
    "appb-last-columns",
    "Appendix B, after equation (B.5)",
    replace(Y_NODES, smallest=2),
    "Wy[r,n-1] = -sum(k != r, y[k])/q'(y[r])\nWy[r,n] = 1/q'(y[r])",
)
STATEMENTS.add(
    "appb-final-step",
    "Appendix B, the last equation",
    replace(
        CAUCHY,
        variables=("x", "y", "point"),
        hypotheses=f"{CAUCHY.hypotheses}; h, the point, is any number",
    ),
    "sum(k, Cinv[r,k]*(x[k] - h)) = (p(y[r])/q'(y[r]))*(h - y[r] - sum(k, x[k] - y[k]))",
)

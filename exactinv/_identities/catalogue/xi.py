"""Appendix B: each step to the product formula for xi^2."""

from dataclasses import replace

from exactinv._identities.catalogue.settings import CAUCHY, SQUARE_STEP, X_NODES, Y_NODES, with_more
from exactinv._identities.language.reading import Define
from exactinv._identities.statement import Chapter, Misprint

STATEMENTS = Chapter()


def _with_h(k: str) -> tuple[str, str]:
    return (
        f"sum(j, Cinv[r,j]*(x[j] - (sum(k, x[k]) + last - sum(k, y[{k}])))) = xi2[r]",
        r"\sum_k (C^{-1})_{rk} (x_k - h) = \xi_r^2, \quad"
        rf" h = \sum_{{k=1}}^{{n+1}} x_k - \sum_{{k=1}}^n y_{k}",
    )


STATEMENTS.add(
    "appb-h-definition",
    "Appendix B, after equation (B.1)",
    SQUARE_STEP,
    *_with_h("k"),
    Misprint(*_with_h("n"), "y_n should be y_k", {"x": [0, 2, 4], "y": [1, 3]}),
)
STATEMENTS.add(
    "appb-kets",
    "Appendix B, equation (B.3)",
    X_NODES,
    """sum(k, x[k]^(m-1)*x[k]/p'(x[k])) = delta[m,n-1] + delta[m,n]*sum(k, x[k])
    sum(k, x[k]^(m-1)/p'(x[k])) = delta[m,n]""",
    r"V_x P^{-1} x = \Big( 0, \dots, 0, 1, \sum_k x_k \Big), \quad"
    r" V_x P^{-1} \mathbf{1} = (0, \dots, 0, 1)",
)
_ENTRY = "(-1)^(n-j)*ey[n-j,i]/prod(l != i, y[i] - y[l])"
_INVERSE = (
    r"(V^{-1})_{ij} = \frac{(-1)^{n-j} \, e_{n-j}(y \setminus y_i)}{\prod_{k \ne i} (y_i - y_k)},"
    r" \quad V_{ij} = "
)
STATEMENTS.add(
    "vandermonde-inverse",
    "Appendix B, Lemma 11",
    with_more(Y_NODES, Define("transposed[i:#,j:y]", None, "Wy[j,i]")),
    f"sum(j, y[k]^(j-1)*{_ENTRY}) = delta[i,k]",
    _INVERSE + "y_j^{i-1}",
    Misprint(
        f"transposed[i,j] = {_ENTRY}",
        _INVERSE + "y_i^{j-1}",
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
    r"(C^{-1} x)_r = -p(y_r) \Big( W_{r,n-1} + W_{r,n} \sum_k x_k \Big), \quad"
    r" (C^{-1} \mathbf{1})_r = -p(y_r) W_{r,n}, \quad W = V_y^{-1}",
)
STATEMENTS.add(
    "appb-last-columns",
    "Appendix B, after equation (B.5)",
    replace(Y_NODES, smallest=2),
    "Wy[r,n-1] = -sum(k != r, y[k])/q'(y[r])\nWy[r,n] = 1/q'(y[r])",
    r"W_{r,n-1} = -\frac{\sum_{k \ne r} y_k}{q'(y_r)}, \quad W_{r,n} = \frac{1}{q'(y_r)},"
    r" \quad W = V_y^{-1}",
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

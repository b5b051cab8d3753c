"""Appendix A: the inverse of the Cauchy matrix, its sums, and each step of their proof."""

from exactinv import formulas
from exactinv._identities.catalogue import linear
from exactinv._identities.catalogue.settings import CAUCHY, NONZERO_X, X_NODES, Y_NODES, with_more
from exactinv._identities.language.reading import Define
from exactinv._identities.statement import Chapter, Misprint, Setting
from exactinv._identities.world import Equation, Equations, World, derivative
from exactinv.formulas._arithmetic import Scalar

STATEMENTS = Chapter()

_X, _Y, _GAP = "prod(k, x[k])", "prod(k, y[k])", "(sum(k, x[k]) - sum(k, y[k]))"


def _add(
    id: str, place: str, setting: Setting, *fields: str | Misprint, argument: str = ""
) -> None:
    STATEMENTS.add(id, f"Appendix A, {place}", setting, *fields, argument=argument)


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
        ),
    ),
    "C[j,i] = -Cyx[i,j]",
    "C(x, y)^T = -C(y, x)",
)
_add(
    "cauchy-inverse-appendix",
    "equation (A.2)",
    with_more(
        CAUCHY,
        Define("row[i:y]", None, "(y[i] - x[i])*prod(k != i, (y[i] - x[k])/(y[i] - y[k]))"),
        Define("column[j:x]", None, "(x[j] - y[j])*prod(k != j, (x[j] - y[k])/(x[j] - x[k]))"),
        Define(
            "G[i:y,j:x]",
            CAUCHY.vocabulary.words["Cinv"].value,
            CAUCHY.vocabulary.words["Cinv"].text,
            "formulas.cauchy_inverse",
        ),
    ),
    """G[i,j] = row[i]*column[j]/(y[i] - x[j])
    sum(j, G[i,j]*C[j,k]) = delta[i,k]""",
    r"(C^{-1})_{ij} = \Big[ (y_i - x_i) \prod_{k \ne i} \frac{y_i - x_k}{y_i - y_k} \Big]"
    r" \frac{1}{y_i - x_j} \Big[ (x_j - y_j) \prod_{k \ne j} \frac{x_j - y_k}{x_j - x_k} \Big]",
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
    r"C = -P V_x^{-1} V_y Q^{-1}, \quad P = \operatorname{diag} p'(x_k), \;"
    r" Q = \operatorname{diag} p(y_k), \; (V_x)_{ij} = x_j^{i-1}",
)
_add(
    "cauchy-inverse-factor",
    "after Lemma 8",
    CAUCHY,
    "Cinv[i,j] = -p(y[i])*sum(m, Wy[i,m]*x[j]^(m-1))/p'(x[j])",
    r"C^{-1} = -Q V_y^{-1} V_x P^{-1}",
)
_add(
    "phi-overlaps",
    "equations (A.6) and (A.7)",
    CAUCHY,
    f"""{_total("Cinv[i,j]/x[j]")} = sum(m, phi1[m]*phix[m])
    {_total("y[i]*Cinv[i,j]/x[j]")} = sum(m, phiy[m]*phix[m])""",
    r"\sum_{i,j} \frac{(C^{-1})_{ij}}{x_j} = \phi_1 \cdot \phi_x, \;"
    r" \sum_{i,j} \frac{y_i (C^{-1})_{ij}}{x_j} = \phi_y \cdot \phi_x, \quad"
    r" \phi_1^T = -\mathbf{1}^T Q V_y^{-1}, \; \phi_y^T = -y^T Q V_y^{-1}, \;"
    r" \phi_x = V_x P^{-1} \tfrac{1}{x}",
)
_add(
    "phi-x-entries",
    "equation (A.8)",
    NONZERO_X,
    "phix[i] = sum(k, x[k]^(i-2)/prod(l != k, x[k] - x[l]))",
    r"(\phi_x)_i = \sum_{k=1}^n \frac{x_k^{i-2}}{p'(x_k)}",
)
_add(
    "power-sum-lemma",
    "Lemma 9",
    X_NODES,
    """sum(k, x[k]^(m-1)/prod(i != k, x[k] - x[i])) = delta[m,n]
    sum(k, x[k]^n/prod(i != k, x[k] - x[i])) = sum(j, x[j])""",
    r"\sum_{k=1}^n \frac{x_k^m}{\prod_{i \ne k} (x_k - x_i)} = \begin{cases}"
    r" 0 & 0 \le m < n-1 \\ 1 & m = n-1 \\ \sum_j x_j & m = n \end{cases}",
)
_add(
    "phi-x-value",
    "equation (A.9)",
    NONZERO_X,
    f"phix[m] = -delta[m,1]*(-1)^n/{_X}",
    r"\phi_x = \Big( -\frac{(-1)^n}{x_1 \cdots x_n}, 0, \dots, 0 \Big)",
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
    r"\operatorname{Res}_{z=0} \frac{1}{z \, p(z)} = \frac{(-1)^n}{x_1 \cdots x_n}, \quad"
    r" \frac{(-1)^n}{x_1 \cdots x_n} + \sum_k \frac{1}{x_k \, p'(x_k)} = 0",
)
_add(
    "phi-linear-systems",
    "after Proposition 10",
    CAUCHY,
    """-sum(i, p(y[i])*sum(m, Wy[i,m]*y[j]^(m-1))) = -p(y[j])
    -sum(i, y[i]*p(y[i])*sum(m, Wy[i,m]*y[j]^(m-1))) = -y[j]*p(y[j])""",
    r"V_y^T \phi_1 = -(p(y_j))_j, \quad V_y^T \phi_y = -(y_j \, p(y_j))_j",
    argument="The left sides are entry j, with the sum over m taken first",
)


def _last_is_third(w: World) -> Equations:
    return (Equation(derivative(w.x, w.y[-1]), derivative(w.x, third)) for third in w.y[2:3])


_add(
    "q-ones-last-entry",
    "after Proposition 10",
    CAUCHY,
    "sum(i, delta[i,n]*p(y[i])) = p(y[n])",
    r"(Q^T \mathbf{1})_n = p(y_n)",
    Misprint(
        _last_is_third,
        r"(Q^T \mathbf{1})_n = p(y_3)",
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
            "det[k:#]",
            _replaced,
            "sum(j, (-1)^(j+1)*y[j]^k*p(y[j])*M[j])",
            "det V_y with y_j^k p(y_j) in its first row",
            "fact 6",
        ),
    ),
    "phi1[1] = -det[0]/detV\nphiy[1] = -det[1]/detV",
    r"(\phi_1)_1 = -\frac{\det (p(y_j), y_j, \dots, y_j^{n-1})_j}{\det V_y}, \quad"
    r" (\phi_y)_1 = -\frac{\det (y_j \, p(y_j), y_j, \dots, y_j^{n-1})_j}{\det V_y}",
)


def _laplace(sign: str) -> tuple[str, str]:
    return (
        f"""phi1[1] = -sum(j, (-1)^({sign})*p(y[j])*M[j])/detV
        phiy[1] = -sum(j, (-1)^({sign})*y[j]*p(y[j])*M[j])/detV""",
        rf"(\phi_1)_1 = -\frac{{1}}{{\det V_y}} \sum_j (-1)^{{{sign}}} p(y_j) M_j, \quad"
        rf" (\phi_y)_1 = -\frac{{1}}{{\det V_y}} \sum_j (-1)^{{{sign}}} y_j \, p(y_j) M_j",
    )


_add(
    "laplace-signs",
    "the Laplace expansions",
    CAUCHY,
    *_laplace("j+1"),
    Misprint(*_laplace("j"), "the sign is (-1)^(j+1)", {"x": [2], "y": [1]}),
)
_add(
    "vandermonde-determinant",
    "used after the Laplace expansions",
    with_more(
        Y_NODES,
        Define(
            "smaller",
            lambda w: linear.determinant(linear.vandermonde(w.y[:-1])),
            "Wy[n,n]*detV",
            "the Vandermonde determinant of y_1..y_(n-1)",
            "fact 6, as the rows of V_y times row n of its inverse add up to a unit row",
        ),
    ),
    "detV = smaller*prod(k != n, y[n] - y[k])",
    r"\det V_y = \prod_{k < l} (y_l - y_k)",
    argument="This is the step of an induction on n. It starts from the empty determinant, 1",
)
_add(
    "vandermonde-minor",
    "after the Laplace expansions",
    Y_NODES,
    "M[j] = prod(k != j, y[k])*gaps[j]",
    r"M_j = \det (y_k, \dots, y_k^{n-1})_{k \ne j}"
    r" = \prod_{k \ne j} y_k \prod_{k < l; \, k, l \ne j} (y_l - y_k)",
)
_RATIO = "M[j]/detV = (-1)^(n-j)*prod(k != j, y[k])/prod(k != j, %s)"
_add(
    "vandermonde-minor-ratio",
    "before equation (A.10)",
    CAUCHY,
    _RATIO % "y[j] - y[k]",
    r"\frac{M_j}{\det V_y} = (-1)^{n-j} \frac{\prod_{k \ne j} y_k}{\prod_{k \ne j} (y_j - y_k)}",
    Misprint(
        f"{_RATIO % 'y[k] - y[j]'}\n{_RATIO % 'y[j] - x[k]'}",
        r"\frac{M_j}{\det V_y} = (-1)^{n-j} \frac{\prod_{k \ne j} y_k}{\prod_{k \ne j} (y_k - y_j)}"
        r" = (-1)^{n-j} \frac{\prod_{k \ne j} y_k}{p_j(y_j)}",
        "both denominators should be q'(y_j), the product of y_j - y_k over k other than j",
        {"x": [3, 5], "y": [1, 2]},
    ),
)


def _phi_one(slope: str, latex: str) -> tuple[str, str]:
    """Equation (A.10), the same with p expanded, and what Lemma 9 leaves of that."""
    scale, shown = f"(-1)^n*{_Y}", r"(-1)^n \prod y"
    return (
        f"phi1[1] = {scale}*sum(j, p(y[j])/(y[j]*{slope}))"
        f" = {scale}*(sum(j, y[j]^(n-1)/{slope}) + sum(l, a[l]*sum(j, y[j]^(l-2)/{slope})))"
        f" = {scale}*(1 + a[1]*sum(j, 1/(y[j]*{slope})))",
        rf"(\phi_1)_1 = {shown} \sum_j \frac{{p(y_j)}}{{y_j \, {latex}}}"
        rf" = {shown} \Big( 1 + a_1 \sum_j \frac{{1}}{{y_j \, {latex}}} \Big)",
    )


_add(
    "phi-one-sum",
    "equation (A.10), left, and its expansions",
    CAUCHY,
    *_phi_one("q'(y[j])", "q'(y_j)"),
    Misprint(
        *_phi_one("prod(k != j, y[j] - x[k])", "p_j(y_j)"),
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
    r"(\phi_y)_1 = (-1)^n \prod y \sum_j \frac{p(y_j)}{q'(y_j)}"
    r" = (-1)^n \prod y \Big( \sum_j y_j + a_n \Big)",
)
_add(
    "viete-expansion",
    "after equation (A.10)",
    X_NODES,
    f"""x[j]^n + sum(l, a[l]*x[j]^(l-1)) = 0
    a[1] = (-1)^n*{_X}
    a[n] = -sum(k, x[k])""",
    r"p(t) = t^n + \sum_{l=1}^n a_l t^{l-1}, \quad a_l = (-1)^{n+1-l} e_{n+1-l}(x), \quad"
    r" a_1 = (-1)^n \prod x, \quad a_n = -\sum x",
    argument="A monic polynomial of degree n that vanishes at each x_j is p",
)
_add(
    "phi-closed-forms",
    "before equation (A.11)",
    CAUCHY,
    f"phi1[1] = (-1)^n*({_Y} - {_X})\nphiy[1] = (-1)^n*{_Y}*sum(j, y[j] - x[j])",
    r"(\phi_1)_1 = (-1)^n \Big( \prod y - \prod x \Big), \quad"
    r" (\phi_y)_1 = (-1)^n \prod y \sum_j (y_j - x_j)",
)
_add(
    "cauchy-s-identity",
    "equation (A.11)",
    with_more(CAUCHY, Define("s", None, _GAP)),
    f"s = {_total('Cinv[i,j]*(x[j] - s)/y[i]')}",
    r"s = \sum_{i,j} \frac{1}{y_i} (C^{-1})_{ij} (x_j - s), \quad s = \sum_k (x_k - y_k)",
)

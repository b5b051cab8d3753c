"""Section 2: the trace identities, and one regular step."""

from dataclasses import replace
from typing import Any

from exactinv import formulas
from exactinv._identities.catalogue import linear
from exactinv._identities.catalogue.settings import (
    CAUCHY,
    ROOT,
    SPECTRA,
    SPECTRA_AND_POINT,
    SQUARE_STEP,
    with_more,
)
from exactinv._identities.language.reading import Define
from exactinv._identities.language.words import NODES, of_spectra
from exactinv._identities.statement import Chapter, Misprint, Setting, Views
from exactinv._identities.world import Matrix, World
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
    return [[t * int(i == j) - v for j, v in enumerate(row)] for i, row in enumerate(block)]


def from_traces(name: str) -> Any:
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
    Define(
        "A[j:x,k:x]",
        lambda w, j, k: w.rows[j][k],
        "delta[j,k]*(delta[j,n+1]*h + (1 - delta[j,n+1])*lambda[j])"
        " + (1 - delta[j,k])*(delta[j,n+1]*c[k] + delta[k,n+1]*c[j])",
        "A(n+1) in the eigenbasis of A(n)",
        "fact 5",
    ),
    Define("B[j:x,k:x]", None, "(1 - delta[j,n+1])*(1 - delta[k,n+1])*A[j,k]", "A(n)"),
    *(
        Define(
            f"tr{name}{k}",
            lambda w, k=k, name=name: _trace(w.rows if name == "A" else _block(w), k),
            walks.replace("M", name),
        )
        for name in "AB"
        for k, walks in enumerate(_WALKS, 1)
    ),
    Define("aa", lambda w: _form(w, lambda _, a: a), "sum(r != n+1, c[r]^2)", "a.a", "fact 5"),
    Define(
        "aBa",
        lambda w: _form(w, linear.apply),
        "sum(r != n+1, lambda[r]*c[r]^2)",
        "a.A(n)a",
        "fact 5",
    ),
    Define(
        "aadja(t)",
        lambda w, t: _form(w, lambda block, a: linear.adjugate_times(_shifted(block, t), a)[0]),
        "sum(r != n+1, c[r]^2*prod(k != r != n+1, t - lambda[k]))",
        "a.adj(t - A(n))a",
        "fact 5",
    ),
    Define(
        "detB(t)",
        lambda w, t: linear.at(linear.characteristic(_block(w)), t),
        "prod(r != n+1, t - lambda[r])",
        "det(t - A(n))",
        "fact 5",
    ),
    Define(
        "row[j:x](t)",
        None,
        "t*delta[j,n+1] - A[j,n+1] + sum(k != n+1, (t*delta[j,k] - A[j,k])*c[k]/(t - lambda[k]))",
        "the last column of t - A(n+1), plus multiples of the others",
    ),
)
_DETERMINANT = Define(
    "detA(t)", lambda w, t: linear.at(linear.characteristic(w.rows), t), about="det(t - A(n+1))"
)
_ELIMINATED = with_more(
    _SYMMETRIC, _DETERMINANT._replace(body="detB(t)*row[n+1](t)", basis="bordered-determinant")
)


def _by_formula(id: str, place: str, left: str, right: str, formula: str, latex: str) -> None:
    """The right side is that function of ``formulas``."""
    word = Define("formula", from_traces(formula), right, f"formulas.{formula}")
    setting = with_more(_ELIMINATED, word)
    if "inverse" in formula:
        setting = replace(setting, hypotheses=f"{setting.hypotheses}; A(n) is invertible")
    STATEMENTS.add(id, place, setting, f"{left} = {right} = formula", latex)


_by_formula(
    "trace-gives-h",
    "Theorem 1, equation (2)",
    *("h", "trA1 - trB1", "diagonal_entry"),
    r"h = \operatorname{tr} A^{(n+1)} - \operatorname{tr} A^{(n)}",
)
_by_formula(
    "column-norm",
    "Theorem 1, equation (3)",
    *("aa", "(trA2 - trB2 - h^2)/2", "column_norm_squared"),
    r"a \cdot a = \tfrac12 \left( \operatorname{tr} (A^{(n+1)})^2"
    r" - \operatorname{tr} (A^{(n)})^2 - h^2 \right)",
)
_by_formula(
    "cubic-trace",
    "Section 2, equation (4)",
    *("aBa", "(trA3 - trB3 - 3*h*aa - h^3)/3", "quadratic_form"),
    r"a \cdot A^{(n)} a = \tfrac13 \left( \operatorname{tr} (A^{(n+1)})^3"
    r" - \operatorname{tr} (A^{(n)})^3 - 3 h \, a \cdot a - h^3 \right)",
)
STATEMENTS.add(
    "bordered-determinant",
    "Section 2, towards equation (5)",
    replace(
        with_more(_SYMMETRIC, _DETERMINANT._replace(body="detB(t)*row[n+1](t)", basis="fact 6")),
        variables=("matrix", "point"),
        hypotheses="A(n+1) is written in the eigenbasis of A(n): the diagonal of the matrix holds "
        "the eigenvalues lambda_r and h, its last column the overlaps c, and the rest counts as "
        "zero; t, the point, is no eigenvalue of A(n)",
        views=_arrowhead,
    ),
    """(1 - delta[j,n+1])*row[j](t) = 0
    detA(t) = detB(t)*(t - h - sum(r != n+1, c[r]^2/(t - lambda[r])))""",
    r"\det(t - A^{(n+1)}) = \prod_r (t - \lambda_r)"
    r" \Big( t - h - \sum_r \frac{c_r^2}{t - \lambda_r} \Big)",
    argument="Adding multiples of the other columns to the last keeps the determinant. By part 1 "
    "that makes the matrix triangular, so the determinant is the product of its diagonal",
)
_by_formula(
    "schur-determinant",
    "Section 2, equation (5)",
    *("-aadja(0)/detB(0)", "h + detA(0)/detB(0)", "inverse_quadratic_form"),
    r"a \cdot (A^{(n)})^{-1} a = h - \frac{\det A^{(n+1)}}{\det A^{(n)}}",
)
STATEMENTS.add(
    "column-equation",
    "Not in the paper: equation (1) of the manual",
    replace(
        _ELIMINATED,
        variables=("matrix", "point"),
        hypotheses=f"{_SYMMETRIC.hypotheses}; t, the point, is any number",
    ),
    "aadja(t) = (t - h)*detB(t) - detA(t)",
    r"a \cdot \operatorname{adj}(t - A^{(n)}) \, a"
    r" = (t - h) \det(t - A^{(n)}) - \det(t - A^{(n+1)})",
)


def _eigenvectors(w: World) -> Matrix:
    overlaps = [w.sqrt(square) for square in of_spectra(w, formulas.xi_squared)]
    # Any scale will do; one that depends on k shows that the recursion carries it along.
    return formulas.eigenvector_coefficients(w.y, w.x, overlaps, range(2, w.n + 3))


INTERLACING = with_more(
    replace(
        SPECTRA, hypotheses=f"{SPECTRA.hypotheses}; they interlace; c_r is either root of xi_r^2"
    ),
    ROOT,
    Define("c[r:y]", None, "root(xi2[r])"),
    Define("z[k:x]", lambda w, k: w.once(_eigenvectors)[k][-1], about="the last entry of b_k"),
    Define(
        "b[k:x,r:y]",
        lambda w, k, r: w.once(_eigenvectors)[k][r],
        "c[r]*z[k]/(x[k] - y[r])",
        "formulas.eigenvector_coefficients",
    ),
)
EIGENVECTOR = """y[r]*b[k,r] + c[r]*z[k] = x[k]*b[k,r]
    sum(r, c[r]*b[k,r]) + h*z[k] = x[k]*z[k]"""

STATEMENTS.add(
    "coefficient-equations",
    "Lemma 5, equations (8) to (11)",
    INTERLACING,
    EIGENVECTOR,
    r"\begin{pmatrix} \operatorname{diag}(y) & c \\ c^T & h \end{pmatrix} b_k = x_k b_k",
)
STATEMENTS.add(
    "coefficient-ratio",
    "Lemma 5, equation (12)",
    INTERLACING,
    "(x[k] - y[r])*b[k,r] = c[r]*z[k]",
    r"(x_k - y_r) \, b_{k,r} = c_r \, b_{k,n+1}",
)
STATEMENTS.add(
    "secular-equation",
    "Lemma 5, equations (13) and (14)",
    SPECTRA,
    "x[k] - h = sum(r, xi2[r]/(x[k] - y[r]))",
)
STATEMENTS.add(
    "xi-product",
    "Lemma 5, equation (15), and Appendix B, equation (B.1)",
    SQUARE_STEP,
    "sum(k, Cinv[r,k]*(x[k] - h)) = xi2[r]"
    " = -(y[r] - last)*prod(k, y[r] - x[k])/prod(k != r, y[r] - y[k])",
    r"\sum_{k=1}^n (C^{-1})_{rk} (x_k - h) = \xi_r^2"
    r" = -\frac{\prod_{k=1}^{n+1} (y_r - x_k)}{\prod_{k \ne r} (y_r - y_k)}",
)
STATEMENTS.add(
    "xi-is-projection",
    "Lemma 5, equation (15)",
    SPECTRA_AND_POINT,
    "p(lambda)/q(lambda) = lambda - h - sum(r, xi2[r]/(lambda - y[r]))",
    r"\frac{\det(\lambda - A^{(n+1)})}{\det(\lambda - A^{(n)})}"
    r" = \lambda - h - \sum_r \frac{\xi_r^2}{\lambda - y_r}",
    argument="By bordered-determinant the same holds with the squared overlaps for xi_r^2, and "
    "partial fractions are unique",
)
STATEMENTS.add(
    "eigenvector-last-entry",
    "Lemma 5, equation (16)",
    SPECTRA,
    "1 + sum(r, xi2[r]/(x[k] - y[r])^2) = 1/b2[k] = prod(r != k, x[k] - x[r])/prod(r, x[k] - y[r])",
    r"b_{k,n+1}^2 = \Big( 1 + \sum_r \frac{\xi_r^2}{(x_k - y_r)^2} \Big)^{-1}"
    r" = \frac{\prod_{r=1}^{n} (x_k - y_r)}{\prod_{r=1, r \ne k}^{n+1} (x_k - x_r)}",
    Misprint(
        "1/(1 + sum(r, xi2[r]/(x[k] - y[r])^2)) = q(x[k])/prod(r != k != n+1, x[k] - x[r])",
        r"b_{k,n+1}^2 = \frac{\prod_{r=1}^{n} (x_k - y_r)}{\prod_{r=1, r \ne k}^{n} (x_k - x_r)}",
        "the product in the denominator runs to n+1",
        {"x": [-1, 4], "y": [0]},
    ),
)
STATEMENTS.add(
    "secular-consistency",
    "Lemma 5, equation (17)",
    SQUARE_STEP,
    "last - h = sum(r, sum(k, Cinv[r,k]*(x[k] - h))/(last - y[r]))",
    r"x_{n+1} - h = \sum_{r,k=1}^n \frac{1}{x_{n+1} - y_r} (C^{-1})_{rk} (x_k - h)",
)
STATEMENTS.add(
    "cauchy-inverse-main",
    "Lemma 5, equation (18)",
    CAUCHY,
    "sum(r, C[i,r]*p(y[r])*q(x[k])/((y[r] - x[k])*p'(x[k])*q'(y[r]))) = delta[i,k]",
    r"(C^{-1})_{rk} = \frac{p(y_r) \, q(x_k)}{(y_r - x_k) \, p'(x_k) \, q'(y_r)}",
    Misprint(
        "Cinv[r,k] = p(y[r])*q(x[k])/((x[r] - y[k])*p'(x[k])*q'(y[r]))",
        r"(C^{-1})_{rk} = \frac{p(y_r) \, q(x_k)}{(x_r - y_k) \, p'(x_k) \, q'(y_r)}",
        "the factor x_r - y_k should be y_r - x_k",
        {"x": [0, 2], "y": [1, 4]},
    ),
)

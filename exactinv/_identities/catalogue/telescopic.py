"""Section 2: the trace identities, and one regular step."""

# ruff: noqa: B023 (a sum calls its term before the loop moves on)

from collections.abc import Callable
from dataclasses import replace

from exactinv import formulas
from exactinv._identities.catalogue import linear
from exactinv._identities.catalogue.settings import CAUCHY, SPECTRA, SPECTRA_AND_POINT
from exactinv._identities.statement import (
    Chapter,
    Equations,
    Misprint,
    Setting,
    entrywise,
    equal,
    itemwise,
)
from exactinv._identities.world import Matrix, World
from exactinv.formulas._arithmetic import Scalar, differences
from exactinv.formulas._traces import invariants

STATEMENTS = Chapter()

_SYMMETRIC = Setting(
    ("matrix",),
    "A(n+1), the matrix, is symmetric, with leading block A(n), last column a above the "
    "diagonal, and last diagonal entry h",
)
_INVERTIBLE = replace(_SYMMETRIC, hypotheses=f"{_SYMMETRIC.hypotheses}; A(n) is invertible")
_INTERLACING = replace(
    SPECTRA, hypotheses=f"{SPECTRA.hypotheses}; they interlace; c_r is either root of xi_r^2"
)


def new_diagonal(w: World) -> Scalar:
    return w.outer.total() - w.y.total()


def _spectra_give(w: World, formula: Callable[..., Scalar], value: Scalar) -> Equations:
    """The formula gets the value from the polynomials, and eigenvalues would tell it the same."""
    matrix = w.matrix()
    yield equal(value, formula(*linear.step_invariants(matrix)))
    # Any 2n+1 free entries serve as eigenvalues.
    spectra = linear.split(matrix)[1], [row[i] for i, row in enumerate(matrix)]
    for spectrum, found in zip(spectra, invariants(*spectra)):
        wanted = formulas.Invariants.from_polynomial(linear.with_roots(spectrum))
        yield from itemwise([*vars(found).values()], [*vars(wanted).values()], "invariants")


@STATEMENTS.add(
    "trace-gives-h",
    "Theorem 1, equation (2)",
    _SYMMETRIC,
    r"h = \operatorname{tr} A^{(n+1)} - \operatorname{tr} A^{(n)}",
)
def _trace_gives_h(w: World) -> Equations:
    _, _, h = linear.split(w.matrix())
    yield from _spectra_give(w, formulas.diagonal_entry, h)


@STATEMENTS.add(
    "column-norm",
    "Theorem 1, equation (3)",
    _SYMMETRIC,
    r"a \cdot a = \tfrac12 \left( \operatorname{tr} (A^{(n+1)})^2"
    r" - \operatorname{tr} (A^{(n)})^2 - h^2 \right)",
)
def _column_norm(w: World) -> Equations:
    _, a, _ = linear.split(w.matrix())
    yield from _spectra_give(w, formulas.column_norm_squared, linear.dot(a, a))


@STATEMENTS.add(
    "cubic-trace",
    "Section 2, equation (4)",
    _SYMMETRIC,
    r"a \cdot A^{(n)} a = \tfrac13 \left( \operatorname{tr} (A^{(n+1)})^3"
    r" - \operatorname{tr} (A^{(n)})^3 - 3 h \, a \cdot a - h^3 \right)",
)
def _cubic_trace(w: World) -> Equations:
    block, a, _ = linear.split(w.matrix())
    yield from _spectra_give(w, formulas.quadratic_form, linear.dot(a, linear.apply(block, a)))


@STATEMENTS.add(
    "schur-determinant",
    "Section 2, equation (5)",
    _INVERTIBLE,
    r"a \cdot (A^{(n)})^{-1} a = h - \frac{\det A^{(n+1)}}{\det A^{(n)}}",
)
def _schur_determinant(w: World) -> Equations:
    block, a, _ = linear.split(w.matrix())
    form = linear.dot(a, linear.adjugate_times(block, a)) / linear.determinant(block)
    yield from _spectra_give(w, formulas.inverse_quadratic_form, form)


def eigenvectors(w: World) -> tuple[list[Scalar], Matrix]:
    """The overlaps c_r, and the rows b_k that the recursion makes of them."""
    y, x = w.y.listed(), w.outer.listed()
    overlaps = [w.sqrt(w.xi_squared(r)) for r in w.y.indices()]
    # Any scale will do; one that depends on k shows that the recursion carries it along.
    return overlaps, formulas.eigenvector_coefficients(y, x, overlaps, range(2, len(x) + 2))


@STATEMENTS.add(
    "coefficient-equations",
    "Lemma 5, equations (8) to (11)",
    _INTERLACING,
    r"\begin{pmatrix} \operatorname{diag}(y) & c \\ c^T & h \end{pmatrix} b_k = x_k b_k",
)
def _coefficient_equations(w: World) -> Equations:
    y, x = w.y.listed(), w.outer.listed()
    overlaps, vectors = eigenvectors(w)
    matrix = linear.bordered(y, overlaps, formulas.diagonal_entry(y, x))
    for k, vector in enumerate(vectors):
        yield from itemwise(
            linear.apply(matrix, vector), [x[k] * b for b in vector], f"k = {k + 1}"
        )


@STATEMENTS.add(
    "coefficient-ratio",
    "Lemma 5, equation (12)",
    _INTERLACING,
    r"(x_k - y_r) \, b_{k,r} = c_r \, b_{k,n+1}",
)
def _coefficient_ratio(w: World) -> Equations:
    overlaps, vectors = eigenvectors(w)
    for k, b in enumerate(vectors):
        for r, overlap in enumerate(overlaps):
            yield equal((w.outer[k] - w.y[r]) * b[r], overlap * b[-1], k=k, r=r)


@STATEMENTS.add(
    "secular-equation",
    "Lemma 5, equation (13)",
    SPECTRA,
    r"x_k - h = \sum_{r=1}^n \frac{\xi_r^2}{x_k - y_r}, \quad k = 1, \dots, n+1",
)
def _secular_equation(w: World) -> Equations:
    x, y, h = w.outer, w.y, new_diagonal(w)
    for k in x.indices():
        yield equal(x[k] - h, y.sum(lambda r: w.xi_squared(r) / (x[k] - y[r])), k=k)


@STATEMENTS.add(
    "xi-product",
    "Lemma 5, equation (15), and Appendix B, equation (B.1)",
    SPECTRA,
    r"\sum_{k=1}^n (C^{-1})_{rk} (x_k - h) = \xi_r^2"
    r" = -\frac{\prod_{k=1}^{n+1} (y_r - x_k)}{\prod_{k \ne r} (y_r - y_k)}",
)
def _xi_product(w: World) -> Equations:
    x, y = w.x, w.y
    h = x.total() + w.last - y.total()
    for r in y.indices():
        yield equal(x.sum(lambda k: w.inverse(r, k) * (x[k] - h)), w.xi_squared(r), r=r)


@STATEMENTS.add(
    "xi-is-projection",
    "Lemma 5, equation (15)",
    SPECTRA_AND_POINT,
    r"\frac{\det(\lambda - A^{(n+1)})}{\det(\lambda - A^{(n)})}"
    r" = \lambda - h - \sum_r \frac{\xi_r^2}{\lambda - y_r}",
)
def _xi_is_projection(w: World) -> Equations:
    """The left side is this with (a . v_r)^2 for xi_r^2, and partial fractions are unique."""
    y, point, h = w.y, w.point, new_diagonal(w)
    yield equal(
        w.outer.polynomial(point) / y.polynomial(point),
        point - h - y.sum(lambda r: w.xi_squared(r) / (point - y[r])),
    )


def _squared_norm(w: World, k: int) -> Scalar:
    """Of eigenvector k, when its last entry is 1."""
    return 1 + w.y.sum(lambda r: w.xi_squared(r) / (w.outer[k] - w.y[r]) ** 2)


def _last_entry_as_printed(w: World) -> Equations:
    x = w.outer.listed()
    for k in w.outer.indices():
        printed = w.y.polynomial(x[k]) / differences(x[k], x[:-1], omit=k)
        yield equal(1 / _squared_norm(w, k), printed, k=k)


@STATEMENTS.add(
    "eigenvector-last-entry",
    "Lemma 5, equation (16)",
    SPECTRA,
    r"b_{k,n+1}^2 = \Big( 1 + \sum_r \frac{\xi_r^2}{(x_k - y_r)^2} \Big)^{-1}"
    r" = \frac{\prod_{r=1}^{n} (x_k - y_r)}{\prod_{r=1, r \ne k}^{n+1} (x_k - x_r)}",
    Misprint(
        r"b_{k,n+1}^2 = \frac{\prod_{r=1}^{n} (x_k - y_r)}{\prod_{r=1, r \ne k}^{n} (x_k - x_r)}",
        "the product in the denominator runs to n+1",
        _last_entry_as_printed,
        {"x": [-1, 4], "y": [0]},
    ),
)
def _eigenvector_last_entry(w: World) -> Equations:
    for k in w.outer.indices():
        yield equal(_squared_norm(w, k), 1 / w.last_entry_squared(k), "reciprocals", k=k)


@STATEMENTS.add(
    "secular-consistency",
    "Lemma 5, equation (17)",
    SPECTRA,
    r"x_{n+1} - h = \sum_{r,k=1}^n \frac{1}{x_{n+1} - y_r} (C^{-1})_{rk} (x_k - h)",
)
def _secular_consistency(w: World) -> Equations:
    x, y = w.x, w.y
    h = x.total() + w.last - y.total()
    solved = y.sum(lambda r: x.sum(lambda k: w.inverse(r, k) * (x[k] - h)) / (w.last - y[r]))
    yield equal(w.last - h, solved)


def inverse_times_gap(w: World, r: int, k: int) -> Scalar:
    """p(y_r) q(x_k) / (p'(x_k) q'(y_r))."""
    x, y = w.x, w.y
    return x.polynomial(y[r]) * y.polynomial(x[k]) / (x.derivative(k) * y.derivative(r))


def _inverse_as_printed(w: World) -> Equations:
    x, y, positions = w.x.listed(), w.y.listed(), range(w.order)
    printed = [[inverse_times_gap(w, r, k) / (x[r] - y[k]) for k in positions] for r in positions]
    yield from entrywise(linear.inverse(formulas.cauchy_matrix(x, y)), printed)


@STATEMENTS.add(
    "cauchy-inverse-main",
    "Lemma 5, equation (18)",
    CAUCHY,
    r"(C^{-1})_{rk} = \frac{p(y_r) \, q(x_k)}{(y_r - x_k) \, p'(x_k) \, q'(y_r)}",
    Misprint(
        r"(C^{-1})_{rk} = \frac{p(y_r) \, q(x_k)}{(x_r - y_k) \, p'(x_k) \, q'(y_r)}",
        "the factor x_r - y_k should be y_r - x_k",
        _inverse_as_printed,
        {"x": [0, 2], "y": [1, 4]},
    ),
)
def _cauchy_inverse_main(w: World) -> Equations:
    x, y = w.x, w.y

    def entry(r: int, k: int) -> Scalar:
        return inverse_times_gap(w, r, k) / (y[r] - x[k])

    for i in x.indices():
        for k in x.indices():
            product = y.sum(lambda r: w.cauchy(i, r) * entry(r, k))
            yield equal(product, int(i == k), "C C^-1 = I", i=i, k=k)

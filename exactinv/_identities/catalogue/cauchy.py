"""Appendix A: the inverse of the Cauchy matrix, its sums, and the summation lemmas."""

# ruff: noqa: B023 (a sum calls its term before the loop moves on)

from collections.abc import Callable

from exactinv import formulas
from exactinv._identities.catalogue import linear
from exactinv._identities.catalogue.settings import CAUCHY, NONZERO_X, X_NODES
from exactinv._identities.statement import Chapter, Equations, entrywise, equal
from exactinv._identities.world import Nodes, World
from exactinv.formulas._arithmetic import Scalar

STATEMENTS = Chapter()

Weight = Callable[[Scalar], Scalar]


def double_sum(w: World, u: Weight, v: Weight) -> Scalar:
    """The sum of u(y_i) (C^-1)_ij v(x_j)."""
    x, y = w.x, w.y
    return y.sum(lambda i: u(y[i]) * x.sum(lambda j: w.inverse(i, j) * v(x[j])))


def power_sum(nodes: Nodes, exponent: int) -> Scalar:
    """The sum of the summation lemma."""
    return nodes.sum(lambda k: nodes[k] ** exponent / nodes.derivative(k))


def gap(w: World) -> Scalar:
    return w.x.total() - w.y.total()


@STATEMENTS.add("cauchy-transpose", "Appendix A, equation (A.1)", CAUCHY, r"C(x, y)^T = -C(y, x)")
def _cauchy_transpose(w: World) -> Equations:
    x, y = w.x.listed(), w.y.listed()
    swapped = [[-entry for entry in row] for row in formulas.cauchy_matrix(y, x)]
    yield from entrywise(linear.transpose(formulas.cauchy_matrix(x, y)), swapped)


@STATEMENTS.add(
    "cauchy-inverse-appendix",
    "Appendix A, equation (A.2)",
    CAUCHY,
    r"(C^{-1})_{ij} = \Big[ (y_i - x_i) \prod_{k \ne i} \frac{y_i - x_k}{y_i - y_k} \Big]"
    r" \frac{1}{y_i - x_j} \Big[ (x_j - y_j) \prod_{k \ne j} \frac{x_j - y_k}{x_j - x_k} \Big]",
)
def _cauchy_inverse(w: World) -> Equations:
    """The two brackets are p(y_i) / q'(y_i) and q(x_j) / p'(x_j)."""
    x, y = w.x, w.y
    for i in y.indices():
        for j in x.indices():
            row, column = x.polynomial(y[i]) / y.derivative(i), y.polynomial(x[j]) / x.derivative(j)
            yield equal(w.inverse(i, j), row / (y[i] - x[j]) * column, "product form", i=i, j=j)
        for k in y.indices():
            product = x.sum(lambda j: w.inverse(i, j) * w.cauchy(j, k))
            yield equal(product, int(i == k), "C^-1 C = I", i=i, k=k)


@STATEMENTS.add(
    "cauchy-inverse-sum",
    "Appendix A, equation (A.3)",
    CAUCHY,
    r"\sum_{i,j} (C^{-1})_{ij} = \sum_k (x_k - y_k)",
)
def _inverse_sum(w: World) -> Equations:
    yield equal(double_sum(w, lambda y: 1, lambda x: 1), gap(w))


@STATEMENTS.add(
    "cauchy-sum-over-x",
    "Appendix A, equation (A.4), left",
    CAUCHY,
    r"\sum_{i,j} (C^{-1})_{ij} \frac{1}{x_j} = 1 - \frac{\prod y}{\prod x}",
)
def _sum_over_x(w: World) -> Equations:
    yield equal(double_sum(w, lambda y: 1, lambda x: 1 / x), 1 - w.y.product() / w.x.product())


@STATEMENTS.add(
    "cauchy-sum-over-y",
    "Appendix A, equation (A.4), right",
    CAUCHY,
    r"\sum_{i,j} \frac{1}{y_i} (C^{-1})_{ij} = \frac{\prod x}{\prod y} - 1",
)
def _sum_over_y(w: World) -> Equations:
    yield equal(double_sum(w, lambda y: 1 / y, lambda x: 1), w.x.product() / w.y.product() - 1)


@STATEMENTS.add(
    "cauchy-sum-y-over-x",
    "Appendix A, equation (A.5), left",
    CAUCHY,
    r"\sum_{i,j} y_i (C^{-1})_{ij} \frac{1}{x_j} = \frac{\prod y}{\prod x} \sum_k (x_k - y_k)",
)
def _sum_y_over_x(w: World) -> Equations:
    yield equal(double_sum(w, lambda y: y, lambda x: 1 / x), w.y.product() / w.x.product() * gap(w))


@STATEMENTS.add(
    "cauchy-sum-x-over-y",
    "Appendix A, equation (A.5), right",
    CAUCHY,
    r"\sum_{i,j} \frac{1}{y_i} (C^{-1})_{ij} x_j = \frac{\prod x}{\prod y} \sum_k (x_k - y_k)",
)
def _sum_x_over_y(w: World) -> Equations:
    yield equal(double_sum(w, lambda y: 1 / y, lambda x: x), w.x.product() / w.y.product() * gap(w))


@STATEMENTS.add(
    "cauchy-s-identity",
    "Appendix A, equation (A.11)",
    CAUCHY,
    r"s = \sum_{i,j} \frac{1}{y_i} (C^{-1})_{ij} (x_j - s), \quad s = \sum_k (x_k - y_k)",
)
def _s_identity(w: World) -> Equations:
    s = gap(w)
    yield equal(s, double_sum(w, lambda y: 1 / y, lambda x: x - s))


@STATEMENTS.add(
    "power-sum-lemma",
    "Appendix A, Lemma 9",
    X_NODES,
    r"\sum_{k=1}^n \frac{x_k^m}{\prod_{i \ne k} (x_k - x_i)} = \begin{cases}"
    r" 0 & 0 \le m < n-1 \\ 1 & m = n-1 \\ \sum_j x_j & m = n \end{cases}",
)
def _power_sum_lemma(w: World) -> Equations:
    x = w.x
    for m in w.exponents(0, w.n - 2):
        yield equal(power_sum(x, m), 0, f"m < n-1, with x^{m}")
    yield equal(power_sum(x, w.n - 1), 1, "m = n-1")
    yield equal(power_sum(x, w.n), x.total(), "m = n")


@STATEMENTS.add(
    "reciprocal-sum-prop",
    "Appendix A, Proposition 10",
    NONZERO_X,
    r"\sum_{k=1}^n \frac{1}{x_k \prod_{i \ne k} (x_k - x_i)} = -\frac{(-1)^n}{x_1 \cdots x_n}",
)
def _reciprocal_sum(w: World) -> Equations:
    yield equal(power_sum(w.x, -1), -((-1) ** w.n) / w.x.product())


@STATEMENTS.add(
    "contour-integral",
    "Appendix A, proof of Proposition 10",
    NONZERO_X,
    r"\operatorname{Res}_{z=0} \frac{1}{z \, p(z)} = \frac{(-1)^n}{x_1 \cdots x_n}, \quad"
    r" \frac{(-1)^n}{x_1 \cdots x_n} + \sum_k \frac{1}{x_k \, p'(x_k)} = 0",
)
def _contour_integral(w: World) -> Equations:
    x = w.x
    at_zero = (-1) ** w.n / x.product()
    yield equal(1 / x.polynomial(0 * x.total()), at_zero, "residue at 0")
    yield equal(at_zero + power_sum(x, -1), 0, "sum of residues")

"""Appendix A: the Vandermonde factorisation, and each step from it to the Cauchy sums."""

# ruff: noqa: B023 (a sum calls its term before the loop moves on)

from collections.abc import Callable
from itertools import combinations
from math import prod

from exactinv import formulas
from exactinv._identities.catalogue import linear
from exactinv._identities.catalogue.cauchy import double_sum, gap, power_sum
from exactinv._identities.catalogue.settings import CAUCHY, NONZERO_X, X_NODES, Y_NODES
from exactinv._identities.statement import Chapter, Equations, Misprint, entrywise, equal, itemwise
from exactinv._identities.world import Matrix, World
from exactinv.formulas._arithmetic import Scalar, differences

STATEMENTS = Chapter()

# phi_1 and phi_y differ by a factor y_j^power in their defining equations.
_PHIS = {"phi_1": 0, "phi_y": 1}


def _p_at_y(w: World, power: int = 0) -> list[Scalar]:
    """y_j^power p(y_j); for the power 0, the diagonal of Q."""
    return [y**power * w.x.polynomial(y) for y in w.y.listed()]


def _slopes(w: World) -> list[Scalar]:
    """The diagonal of P."""
    return [w.x.derivative(k) for k in w.x.indices()]


def inverse_of_v_y(w: World) -> Matrix:
    return linear.inverse(linear.vandermonde(w.y.listed()))


def ket(w: World, power: int) -> list[Scalar]:
    """V_x P^-1 applied to the vector of x_k^power. For the power -1 it is phi_x."""
    x = w.x.listed()
    return linear.apply(linear.vandermonde(x), [v**power / p for v, p in zip(x, _slopes(w))])


def _phi(w: World, power: int) -> list[Scalar]:
    return [-v for v in linear.apply(linear.transpose(inverse_of_v_y(w)), _p_at_y(w, power))]


def _minor(w: World, j: int) -> Scalar:
    others = linear.omit(w.y.listed(), j)
    return linear.determinant([[y**power for power in range(1, w.order)] for y in others])


def _det_v_y(w: World) -> Scalar:
    return linear.determinant(linear.vandermonde(w.y.listed()))


@STATEMENTS.add(
    "cauchy-vandermonde-factor",
    "Appendix A, Lemma 8",
    CAUCHY,
    r"C = -P V_x^{-1} V_y Q^{-1}, \quad P = \operatorname{diag} p'(x_k), \;"
    r" Q = \operatorname{diag} p(y_k), \; (V_x)_{ij} = x_j^{i-1}",
)
def _factorisation(w: World) -> Equations:
    x, y = w.x.listed(), w.y.listed()
    product = linear.product(
        linear.diagonal([-slope for slope in _slopes(w)]),
        linear.inverse(linear.vandermonde(x)),
        linear.vandermonde(y),
        linear.diagonal([1 / value for value in _p_at_y(w)]),
    )
    yield from entrywise(formulas.cauchy_matrix(x, y), product)


@STATEMENTS.add(
    "cauchy-inverse-factor", "Appendix A, after Lemma 8", CAUCHY, r"C^{-1} = -Q V_y^{-1} V_x P^{-1}"
)
def _inverse_factorisation(w: World) -> Equations:
    x, y = w.x.listed(), w.y.listed()
    product = linear.product(
        linear.diagonal([-value for value in _p_at_y(w)]),
        inverse_of_v_y(w),
        linear.vandermonde(x),
        linear.diagonal([1 / slope for slope in _slopes(w)]),
    )
    yield from entrywise(formulas.cauchy_inverse(x, y), product)


@STATEMENTS.add(
    "phi-overlaps",
    "Appendix A, equations (A.6) and (A.7)",
    CAUCHY,
    r"\sum_{i,j} \frac{(C^{-1})_{ij}}{x_j} = \phi_1 \cdot \phi_x, \;"
    r" \sum_{i,j} \frac{y_i (C^{-1})_{ij}}{x_j} = \phi_y \cdot \phi_x, \quad"
    r" \phi_1^T = -\mathbf{1}^T Q V_y^{-1}, \; \phi_y^T = -y^T Q V_y^{-1}, \;"
    r" \phi_x = V_x P^{-1} \tfrac{1}{x}",
)
def _phi_overlaps(w: World) -> Equations:
    for name, power in _PHIS.items():
        overlap = linear.dot(_phi(w, power), ket(w, -1))
        yield equal(double_sum(w, lambda y: y**power, lambda x: 1 / x), overlap, name)


@STATEMENTS.add(
    "phi-x-entries",
    "Appendix A, equation (A.8)",
    NONZERO_X,
    r"(\phi_x)_i = \sum_{k=1}^n \frac{x_k^{i-2}}{p'(x_k)}",
)
def _phi_x_entries(w: World) -> Equations:
    yield from itemwise(ket(w, -1), [power_sum(w.x, i - 2) for i in range(1, w.order + 1)])


@STATEMENTS.add(
    "phi-x-value",
    "Appendix A, equation (A.9)",
    NONZERO_X,
    r"\phi_x = \Big( -\frac{(-1)^n}{x_1 \cdots x_n}, 0, \dots, 0 \Big)",
)
def _phi_x_value(w: World) -> Equations:
    yield from itemwise(ket(w, -1), [-((-1) ** w.n) / w.x.product()] + [0] * (w.order - 1))


@STATEMENTS.add(
    "phi-linear-systems",
    "Appendix A, after Proposition 10",
    CAUCHY,
    r"V_y^T \phi_1 = -(p(y_j))_j, \quad V_y^T \phi_y = -(y_j \, p(y_j))_j",
)
def _phi_linear_systems(w: World) -> Equations:
    system = linear.transpose(linear.vandermonde(w.y.listed()))
    for name, power in _PHIS.items():
        wanted = [-value for value in _p_at_y(w, power)]
        yield from itemwise(linear.apply(system, _phi(w, power)), wanted, name)


def _last_of_q_ones(w: World, position: int) -> Equations:
    ones = linear.apply(linear.transpose(linear.diagonal(_p_at_y(w))), [1] * w.order)
    yield equal(ones[-1], w.x.polynomial(w.y[position]))


@STATEMENTS.add(
    "q-ones-last-entry",
    "Appendix A, after Proposition 10",
    CAUCHY,
    r"(Q^T \mathbf{1})_n = p(y_n)",
    Misprint(
        r"(Q^T \mathbf{1})_n = p(y_3)",
        "y_3 should be y_n",
        lambda w: _last_of_q_ones(w, 2) if w.order > 2 else iter(()),
        {"x": [0, 2, 4, 6], "y": [1, 3, 5, 7]},
    ),
)
def _q_ones(w: World) -> Equations:
    yield from _last_of_q_ones(w, w.order - 1)


@STATEMENTS.add(
    "cramer-first-entry",
    "Appendix A, Cramer's rule",
    CAUCHY,
    r"(\phi_1)_1 = -\frac{\det (p(y_j), y_j, \dots, y_j^{n-1})_j}{\det V_y}, \quad"
    r" (\phi_y)_1 = -\frac{\det (y_j \, p(y_j), y_j, \dots, y_j^{n-1})_j}{\det V_y}",
)
def _cramer(w: World) -> Equations:
    for name, power in _PHIS.items():
        rows = [_p_at_y(w, power), *linear.vandermonde(w.y.listed())[1:]]
        # Reversing rows and columns keeps the determinant, and brings the long entries in last.
        reversed_rows = [row[::-1] for row in rows[::-1]]
        yield equal(_phi(w, power)[0], -linear.determinant(reversed_rows) / _det_v_y(w), name)


def _laplace(w: World, shift: int) -> Equations:
    for name, power in _PHIS.items():
        column = enumerate(_p_at_y(w, power), 1)
        total = sum((-1) ** (j + shift) * entry * _minor(w, j - 1) for j, entry in column)
        yield equal(_phi(w, power)[0], -total / _det_v_y(w), name)


_LAPLACE = (
    r"(\phi_1)_1 = -\frac{1}{\det V_y} \sum_j (-1)^{SIGN} p(y_j) M_j, \quad"
    r" (\phi_y)_1 = -\frac{1}{\det V_y} \sum_j (-1)^{SIGN} y_j \, p(y_j) M_j"
)


@STATEMENTS.add(
    "laplace-signs",
    "Appendix A, the Laplace expansions",
    CAUCHY,
    _LAPLACE.replace("SIGN", "j+1"),
    Misprint(
        _LAPLACE.replace("SIGN", "j"),
        "the sign is (-1)^(j+1)",
        lambda w: _laplace(w, shift=0),
        {"x": [2], "y": [1]},
    ),
)
def _laplace_signs(w: World) -> Equations:
    yield from _laplace(w, shift=1)


@STATEMENTS.add(
    "vandermonde-minor",
    "Appendix A, after the Laplace expansions",
    Y_NODES,
    r"M_j = \det (y_k, \dots, y_k^{n-1})_{k \ne j}"
    r" = \prod_{k \ne j} y_k \prod_{k < l; \, k, l \ne j} (y_l - y_k)",
)
def _vandermonde_minor(w: World) -> Equations:
    for j in w.y.indices():
        others = linear.omit(w.y.listed(), j)
        gaps = prod(later - earlier for earlier, later in combinations(others, 2))
        yield equal(_minor(w, j), prod(others) * gaps, j=j)


def _minor_ratio(w: World, denominator: Callable[[int], Scalar], label: str = "") -> Equations:
    y, n = w.y.listed(), w.order
    for j in range(n):
        ratio = (-1) ** (n - (j + 1)) * prod(linear.omit(y, j)) / denominator(j)
        yield equal(_minor(w, j) / _det_v_y(w), ratio, label, j=j)


def _p_j_at_y_j(w: World, j: int) -> Scalar:
    return differences(w.y[j], w.x.listed(), omit=j)


def _minor_ratio_as_printed(w: World) -> Equations:
    y = w.y.listed()
    yield from _minor_ratio(w, lambda j: differences(-y[j], [-v for v in y], omit=j), "middle")
    yield from _minor_ratio(w, lambda j: _p_j_at_y_j(w, j), "last member")


@STATEMENTS.add(
    "vandermonde-minor-ratio",
    "Appendix A, before equation (A.10)",
    CAUCHY,
    r"\frac{M_j}{\det V_y} = (-1)^{n-j} \frac{\prod_{k \ne j} y_k}{\prod_{k \ne j} (y_j - y_k)}",
    Misprint(
        r"\frac{M_j}{\det V_y} = (-1)^{n-j} \frac{\prod_{k \ne j} y_k}{\prod_{k \ne j} (y_k - y_j)}"
        r" = (-1)^{n-j} \frac{\prod_{k \ne j} y_k}{p_j(y_j)}",
        "both denominators should be q'(y_j), the product of y_j - y_k over k other than j",
        _minor_ratio_as_printed,
        {"x": [3, 5], "y": [1, 2]},
    ),
)
def _vandermonde_minor_ratio(w: World) -> Equations:
    yield from _minor_ratio(w, w.y.derivative)


def _viete(w: World) -> list[Scalar]:
    """The paper's a_1, ..., a_n."""
    n, x = w.order, w.x.listed()
    return [(-1) ** (n + 1 - k) * linear.elementary(x, n + 1 - k) for k in range(1, n + 1)]


def _phi_sums(w: World, power: int, denominator: Callable[[int], Scalar]) -> Equations:
    """Equation (A.10), the same with p expanded, and what Lemma 9 leaves of that."""
    y, n, a = w.y, w.order, _viete(w)
    first, scale = _phi(w, power)[0], (-1) ** n * y.product()

    def moment(exponent: int) -> Scalar:
        return y.sum(lambda j: y[j] ** exponent / denominator(j))

    direct = y.sum(lambda j: w.x.polynomial(y[j]) * y[j] ** (power - 1) / denominator(j))
    expanded = sum(value * moment(k + power - 1) for k, value in enumerate([*a, 1]))
    left = y.total() + a[-1] if power else 1 + a[0] * moment(-1)
    yield equal(first, scale * direct, "sum")
    yield equal(first, scale * expanded, "p expanded")
    yield equal(first, scale * left, "after Lemma 9")


_PHI_ONE = (
    r"(\phi_1)_1 = (-1)^n \prod y \sum_j \frac{p(y_j)}{y_j \, SLOPE}"
    r" = (-1)^n \prod y \Big( 1 + a_1 \sum_j \frac{1}{y_j \, SLOPE} \Big)"
)


@STATEMENTS.add(
    "phi-one-sum",
    "Appendix A, equation (A.10), left, and its expansions",
    CAUCHY,
    _PHI_ONE.replace("SLOPE", "q'(y_j)"),
    Misprint(
        _PHI_ONE.replace("SLOPE", "p_j(y_j)"),
        "p_j(y_j), whose roots are the x, should be q'(y_j)",
        lambda w: _phi_sums(w, 0, lambda j: _p_j_at_y_j(w, j)),
        {"x": [3, 5], "y": [1, 2]},
    ),
)
def _phi_one_sum(w: World) -> Equations:
    yield from _phi_sums(w, 0, w.y.derivative)


@STATEMENTS.add(
    "phi-y-sum",
    "Appendix A, equation (A.10), right, and its expansions",
    CAUCHY,
    r"(\phi_y)_1 = (-1)^n \prod y \sum_j \frac{p(y_j)}{q'(y_j)}"
    r" = (-1)^n \prod y \Big( \sum_j y_j + a_n \Big)",
)
def _phi_y_sum(w: World) -> Equations:
    yield from _phi_sums(w, 1, w.y.derivative)


@STATEMENTS.add(
    "viete-expansion",
    "Appendix A, after equation (A.10)",
    X_NODES,
    r"p(t) = t^n + \sum_{l=1}^n a_l t^{l-1}, \quad a_l = (-1)^{n+1-l} e_{n+1-l}(x), \quad"
    r" a_1 = (-1)^n \prod x, \quad a_n = -\sum x",
)
def _viete_expansion(w: World) -> Equations:
    a = _viete(w)
    yield from itemwise(linear.with_roots(w.x.listed())[:0:-1], a)
    yield equal(a[0], (-1) ** w.n * w.x.product(), "a_1")
    yield equal(a[-1], -w.x.total(), "a_n")


@STATEMENTS.add(
    "phi-closed-forms",
    "Appendix A, before equation (A.11)",
    CAUCHY,
    r"(\phi_1)_1 = (-1)^n \Big( \prod y - \prod x \Big), \quad"
    r" (\phi_y)_1 = (-1)^n \prod y \sum_j (y_j - x_j)",
)
def _phi_closed_forms(w: World) -> Equations:
    sign = (-1) ** w.order
    yield equal(_phi(w, 0)[0], sign * (w.y.product() - w.x.product()), "phi_1")
    yield equal(_phi(w, 1)[0], -sign * w.y.product() * gap(w), "phi_y")

"""Appendix B: each step to the product formula for xi^2."""

# ruff: noqa: B023 (a sum calls its term before the loop moves on)

from dataclasses import replace

from exactinv._identities.catalogue import linear
from exactinv._identities.catalogue.cauchy import gap
from exactinv._identities.catalogue.settings import CAUCHY, SPECTRA, X_NODES, Y_NODES
from exactinv._identities.catalogue.vandermonde import inverse_of_v_y, ket
from exactinv._identities.statement import Chapter, Equations, Misprint, entrywise, equal, itemwise
from exactinv._identities.world import Matrix, World
from exactinv.formulas._arithmetic import Scalar

STATEMENTS = Chapter()


def _row_sum(w: World, r: int, h: Scalar) -> Scalar:
    return w.x.sum(lambda k: w.inverse(r, k) * (w.x[k] - h))


def _identity_with(w: World, subtracted: Scalar) -> Equations:
    h = w.x.total() + w.last - subtracted
    for r in w.y.indices():
        yield equal(_row_sum(w, r, h), w.xi_squared(r), r=r)


_H = r"\sum_k (C^{-1})_{rk} (x_k - h) = \xi_r^2, \quad h = \sum_{k=1}^{n+1} x_k - \sum_{k=1}^n y_"


@STATEMENTS.add(
    "appb-h-definition",
    "Appendix B, after equation (B.1)",
    SPECTRA,
    _H + "k",
    Misprint(
        _H + "n",
        "y_n should be y_k",
        lambda w: _identity_with(w, w.order * w.y[w.order - 1]),
        {"x": [0, 2, 4], "y": [1, 3]},
    ),
)
def _h_definition(w: World) -> Equations:
    yield from _identity_with(w, w.y.total())


@STATEMENTS.add(
    "appb-kets",
    "Appendix B, equation (B.3)",
    X_NODES,
    r"V_x P^{-1} x = \Big( 0, \dots, 0, 1, \sum_k x_k \Big), \quad"
    r" V_x P^{-1} \mathbf{1} = (0, \dots, 0, 1)",
)
def _kets(w: World) -> Equations:
    n = w.order
    yield from itemwise(ket(w, 1), ([0] * n + [1, w.x.total()])[-n:], "x")
    yield from itemwise(ket(w, 0), [0] * (n - 1) + [1], "ones")


def _is_inverse(w: World, matrix: Matrix) -> Equations:
    y, n = w.y.listed(), w.order

    def entry(i: int, j: int) -> Scalar:
        viete = linear.elementary(linear.omit(y, i), n - j)
        return (-1) ** (n - j) * viete / w.y.derivative(i)

    formula = [[entry(i, j) for j in range(1, n + 1)] for i in range(n)]
    yield from entrywise(linear.inverse(matrix), formula)


_INVERSE = (
    r"(V^{-1})_{ij} = \frac{(-1)^{n-j} \, e_{n-j}(y \setminus y_i)}{\prod_{k \ne i} (y_i - y_k)},"
    r" \quad V_{ij} = "
)


@STATEMENTS.add(
    "vandermonde-inverse",
    "Appendix B, Lemma 11",
    Y_NODES,
    _INVERSE + "y_j^{i-1}",
    Misprint(
        _INVERSE + "y_i^{j-1}",
        "V should be transposed, as it is in Appendix A; the later use is not affected",
        lambda w: _is_inverse(w, linear.transpose(linear.vandermonde(w.y.listed()))),
        {"y": [0, 1]},
    ),
)
def _vandermonde_inverse(w: World) -> Equations:
    yield from _is_inverse(w, linear.vandermonde(w.y.listed()))


@STATEMENTS.add(
    "appb-row-sums",
    "Appendix B, equations (B.2), (B.4) and (B.5)",
    replace(CAUCHY, smallest=2),
    r"(C^{-1} x)_r = -p(y_r) \Big( W_{r,n-1} + W_{r,n} \sum_k x_k \Big), \quad"
    r" (C^{-1} \mathbf{1})_r = -p(y_r) W_{r,n}, \quad W = V_y^{-1}",
)
def _row_sums(w: World) -> Equations:
    x = w.x
    for r, row in enumerate(inverse_of_v_y(w)):
        scale = -x.polynomial(w.y[r])
        yield equal(_row_sum(w, r, 0), scale * (row[-2] + row[-1] * x.total()), "x", r=r)
        yield equal(x.sum(lambda k: w.inverse(r, k)), scale * row[-1], "ones", r=r)


@STATEMENTS.add(
    "appb-last-columns",
    "Appendix B, after equation (B.5)",
    replace(Y_NODES, smallest=2),
    r"W_{r,n-1} = -\frac{\sum_{k \ne r} y_k}{q'(y_r)}, \quad W_{r,n} = \frac{1}{q'(y_r)},"
    r" \quad W = V_y^{-1}",
)
def _last_columns(w: World) -> Equations:
    y = w.y
    for r, row in enumerate(inverse_of_v_y(w)):
        yield equal(row[-2], -(y.total() - y[r]) / y.derivative(r), "column n-1", r=r)
        yield equal(row[-1], 1 / y.derivative(r), "column n", r=r)


@STATEMENTS.add(
    "appb-final-step",
    "Appendix B, the last equation",
    replace(
        CAUCHY,
        variables=("x", "y", "point"),
        hypotheses=f"{CAUCHY.hypotheses}; h, the point, is any number",
    ),
    r"\sum_k (C^{-1})_{rk} (x_k - h)"
    r" = \frac{p(y_r)}{q'(y_r)} \Big( h - y_r - \sum_k (x_k - y_k) \Big)",
)
def _final_step(w: World) -> Equations:
    x, y, h = w.x, w.y, w.point
    for r in y.indices():
        closed = x.polynomial(y[r]) / y.derivative(r) * (h - y[r] - gap(w))
        yield equal(_row_sum(w, r, h), closed, r=r)

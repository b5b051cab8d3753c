"""Appendix C: the reduced equations of a step that is not regular."""

# ruff: noqa: B023 (a sum calls its term before the loop moves on)

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from exactinv import formulas
from exactinv._identities import series
from exactinv._identities.catalogue import linear
from exactinv._identities.catalogue.settings import SPECTRA_AND_POINT
from exactinv._identities.catalogue.telescopic import eigenvectors, new_diagonal
from exactinv._identities.statement import Chapter, Equations, Setting, equal, itemwise
from exactinv._identities.world import World
from exactinv.formulas._arithmetic import Scalar, differences

STATEMENTS = Chapter()

_REDUCED = replace(
    SPECTRA_AND_POINT,
    hypotheses="x_1..x_(n+1) and y_1..y_n are the spectra without the shared eigenvalue lambda, "
    "the point; all are distinct; h = sum(x) - sum(y); xi_r^2 is the product formula for x and y",
)
_BLOCK = Setting(
    ("matrix",),
    "A(n+1) is written in the eigenbasis of A(n): the diagonal of the matrix holds y and h, its "
    "last column the overlaps c, and the rest counts as zero; the block D is y_1 = ... = y_(m+1) = "
    "lambda, for any m < n; the other y are distinct",
)


@STATEMENTS.add(
    "reduced-secular-simple",
    "Appendix C, equations (C.1) and (C.2)",
    _REDUCED,
    r"\tilde h = h, \quad \xi_\lambda^2 = 0, \quad"
    r" x_k - h = \sum_{r=1}^n \frac{\xi_r^2}{x_k - y_r}",
)
def _reduced_secular_simple(w: World) -> Equations:
    x, y = w.outer, w.y
    full = [*y.listed(), w.point], [*x.listed(), w.point]
    h, squares = formulas.diagonal_entry(*full), formulas.xi_squared(*full)
    yield equal(new_diagonal(w), h, "h")
    yield from itemwise(squares, [*map(w.xi_squared, y.indices()), 0], "xi^2")
    for k in x.indices():
        yield equal(x[k] - h, y.sum(lambda r: squares[r] / (x[k] - y[r])), k=k)


@STATEMENTS.add(
    "lambda-cond-reduction",
    "Appendix C, equation (C.3)",
    _REDUCED,
    r"\lambda - h - \sum_r \frac{\xi_r^2}{\lambda - y_r}"
    r" = \frac{\prod_k (\lambda - x_k)}{\prod_r (\lambda - y_r)}",
)
def _lambda_condition(w: World) -> Equations:
    y, shared = w.y, w.point
    left = shared - new_diagonal(w) - y.sum(lambda r: w.xi_squared(r) / (shared - y[r]))
    yield equal(left, w.outer.polynomial(shared) / y.polynomial(shared))


class _Block(NamedTuple):
    """A step whose known block has one eigenvalue m+1 times."""

    m: int
    shared: Scalar
    inside: list[Scalar]  # the overlaps in the block
    others: list[Scalar]  # the eigenvalues outside it
    outside: list[Scalar]  # and their overlaps
    h: Scalar

    def reduced(self, copies: int, point: Scalar) -> tuple[list[Scalar], Scalar]:
        """Divide det(t - A(n+1)) by (t - shared)^copies: the remainder, and the rest at a point."""
        diagonal = [self.shared] * (self.m + 1) + self.others
        matrix = linear.bordered(diagonal, self.inside + self.outside, self.h)
        divisor = linear.with_roots([self.shared] * copies)
        whole, rest = series.long_division(linear.characteristic(matrix)[::-1], divisor[::-1])
        return rest, series.taylor(whole, point, 1)[0]


def _blocks(w: World) -> Iterator[_Block]:
    block, c, h = linear.split(w.matrix())
    y = [row[r] for r, row in enumerate(block)]
    for m in range(w.order):
        yield _Block(m, y[0], c[: m + 1], y[m + 1 :], c[m + 1 :], h)


@STATEMENTS.add(
    "reduced-secular-block",
    "Appendix C, equation (C.4), which is this at an eigenvalue t of A(n+1)",
    replace(
        _BLOCK,
        variables=("matrix", "point"),
        hypotheses=f"{_BLOCK.hypotheses}; t, the point, is none of the y",
    ),
    r"\frac{\det(t - A^{(n+1)})}{\det(t - A^{(n)})} = t - h"
    r" - \frac{\sum_{r \in D} c_r^2}{t - \lambda} - \sum_{r \notin D} \frac{c_r^2}{t - y_r}",
)
def _reduced_secular_block(w: World) -> Equations:
    t = w.point
    for block in _blocks(w):
        m, shared, inside, others, outside, h = block
        ratio = block.reduced(0, t)[1] / (t - shared) ** (m + 1) / differences(t, others)
        poles = sum(c**2 / (t - y) for c, y in zip(outside, others))
        yield equal(ratio, t - h - linear.dot(inside, inside) / (t - shared) - poles, f"m = {m}")


@STATEMENTS.add(
    "projection-norm-product",
    "Appendix C, equation (C.5), case IV",
    _BLOCK,
    r"\det(t - A^{(n+1)}) = (t - \lambda)^m \prod_k (t - x_k), \quad \sum_{r \in D} c_r^2"
    r" = -\frac{\prod_k (\lambda - x_k)}{\prod_{k \notin D} (\lambda - y_k)}",
)
def _projection_norm(w: World) -> Equations:
    for block in _blocks(w):
        m, shared, inside, others, *_ = block
        rest, value = block.reduced(m, shared)
        yield from itemwise(rest, [0] * m, f"m = {m}, remainder")
        yield equal(linear.dot(inside, inside), -value / differences(shared, others), f"m = {m}")


@STATEMENTS.add(
    "xi-reduced-product",
    "Appendix C, equations (C.2) and (C.6), cases II and III",
    replace(_BLOCK, hypotheses=f"{_BLOCK.hypotheses}; the overlaps in D count as zero", smallest=2),
    r"\det(t - A^{(n+1)}) = (t - \lambda)^{m+1} \prod_k (t - x_k), \quad c_r^2"
    r" = -\frac{\prod_k (y_r - x_k)}{\prod_{k \notin D, k \ne r} (y_r - y_k)}, \; r \notin D",
)
def _xi_reduced_product(w: World) -> Equations:
    for block in _blocks(w):
        m, _, inside, others, outside, _ = block
        orthogonal = block._replace(inside=[0 * c for c in inside])
        for r, y in enumerate(others):
            rest, value = orthogonal.reduced(m + 1, y)
            yield from itemwise(rest, [0] * (m + 1), f"m = {m}, remainder")
            product = -value / differences(y, others, omit=r)
            yield equal(outside[r] ** 2, product, f"m = {m}", r=m + 1 + r)


@STATEMENTS.add(
    "case-one-coefficients",
    "Theorem 6, case I, and the end of Appendix C",
    replace(
        _REDUCED,
        hypotheses="x_1..x_(n+1) and y_1..y_n are the reduced spectra, and interlace strictly; "
        "lambda is any of the x, and also an eigenvalue of A(n), with overlap zero; the point is "
        "the free coefficient on its eigenvector",
    ),
    r"b_r = \frac{c_r}{\lambda - y_r} b_{n+1} \; (r \notin D), \; b_r \text{ free } (r \in D)"
    r" \implies A^{(n+1)} b = \lambda b",
)
def _case_one(w: World) -> Equations:
    overlaps, vectors = eigenvectors(w)
    for k, shared in enumerate(w.outer.listed()):
        matrix = linear.bordered([shared, *w.y.listed()], [0 * shared, *overlaps], new_diagonal(w))
        b = [w.point, *vectors[k]]
        yield from itemwise(linear.apply(matrix, b), [shared * v for v in b], f"lambda = x_{k + 1}")

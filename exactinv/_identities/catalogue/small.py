"""Section 2.1: the explicit 2 x 2 and 3 x 3 solutions, for every choice of signs."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from exactinv import formulas
from exactinv._identities.catalogue import linear
from exactinv._identities.statement import Chapter, Misprint, Setting
from exactinv._identities.world import Equation, Equations, Matrix, World, entrywise, itemwise
from exactinv.formulas import _small
from exactinv.formulas._arithmetic import Scalar

STATEMENTS = Chapter()

_TWO = Setting(
    ("x", "y"),
    "x_1 < y_1 < x_2 are the spectra of A(2) and A(1); s = 1 or -1",
    extra_x=1,
    largest=1,
)
_TWO_ENTRIES = Setting(("matrix",), "A, the matrix, is symmetric, 2 x 2", largest=1)
_THREE = Setting(
    ("x", "y", "point"),
    "x, y and the point are the ascending spectra of A(3), A(2) and A(1), and interlace strictly; "
    "s is the sign of A_12; alpha and the eigenvectors of A(2) are those of equation (21)",
    extra_x=1,
    smallest=2,
    largest=2,
)


def _is_not_negative(w: World, value: Scalar, label: str) -> Equation:
    """The only way in which an equation can fix the sign of a square root."""
    return Equation(value, w.sqrt(value**2), f"{label} >= 0")


def _has_spectrum(matrix: Matrix, spectrum: list[Scalar], label: str) -> Equations:
    wanted = linear.with_roots(spectrum)
    yield from itemwise(linear.characteristic(matrix)[1:], wanted[1:], f"{label}, coefficient")


def _two_by_two_matrix(w: World) -> Equations:
    for sign in (1, -1):
        matrix = _small.second_block(w.y, w.outer, sign, w.sqrt)
        yield Equation(matrix[0][0], w.y[0])
        yield Equation(matrix[0][1], matrix[1][0])
        yield _is_not_negative(w, sign * matrix[0][1], "s A_12")
        yield from _has_spectrum(matrix, w.outer, f"s = {sign}")


STATEMENTS.add(
    "two-by-two-matrix",
    "Section 2.1, equation (19)",
    _TWO,
    _two_by_two_matrix,
    r"A_{11} = y_1, \; A_{22} = x_1 + x_2 - y_1, \; A_{12} = s \sqrt{(y_1 - x_1)(x_2 - y_1)}"
    r" \implies \det(t - A) = (t - x_1)(t - x_2)",
)


def _two_by_two_eigenvectors(w: World) -> Equations:
    x, y = w.outer, w.y
    for sign in (1, -1):
        matrix = _small.second_block(y, x, sign, w.sqrt)
        steepness = _small.slope(matrix, x[0], sign)
        rows = _small.block_eigenvectors(sign, steepness, w.sqrt)
        columns, label = linear.transpose(rows), f"s = {sign}"
        yield Equation(steepness**2, (x[1] - y[0]) / (y[0] - x[0]), f"{label}, alpha^2")
        yield _is_not_negative(w, steepness * (y[0] - x[0]), f"{label}, |alpha| (y_1 - x_1)")
        norm = w.sqrt(1 + steepness**2)
        wanted = [[-sign * steepness / norm, 1 / norm], [sign / norm, steepness / norm]]
        yield from entrywise(rows, wanted, f"{label}, v_1 and -s v_2")
        yield from entrywise(linear.product(columns, linear.diagonal(x), rows), matrix, label)
        yield from entrywise(linear.product(rows, columns), [[1, 0], [0, 1]], label)


STATEMENTS.add(
    "two-by-two-eigenvectors",
    "Section 2.1, equations (20) and (21)",
    _TWO,
    _two_by_two_eigenvectors,
    r"v_1 = \frac{(\alpha, 1)}{\sqrt{1 + \alpha^2}}, \; v_2 = \frac{(-1, \alpha)}"
    r"{\sqrt{1 + \alpha^2}}, \; \alpha = -s \sqrt{\frac{x_2 - y_1}{y_1 - x_1}}"
    r" \implies A = x_1 v_1 v_1^T + x_2 v_2 v_2^T, \; v_i \cdot v_j = \delta_{ij}",
)


def _eigenvalue_order(w: World, first_sign: int = -1) -> Equations:
    (a, b), (_, c) = matrix = w.rows
    root = w.sqrt((a - c) ** 2 + 4 * b**2)
    ascending = _small.block_eigenvalues(matrix, w.sqrt)
    yield from _has_spectrum(matrix, ascending, "spectrum")
    yield from itemwise(
        ascending, [(a + c + sign * root) / 2 for sign in (first_sign, -first_sign)]
    )
    yield _is_not_negative(w, ascending[1] - ascending[0], "x_2 - x_1")


_EIGENVALUES = (
    r"x_{1,2} = \tfrac12 \Big( A_{11} + A_{22} %s \sqrt{(A_{11} - A_{22})^2 + 4 A_{12}^2} \Big),"
    r" \quad x_1 < x_2"
)


STATEMENTS.add(
    "two-by-two-eigenvalue-order",
    "Section 2.1.1, before equation (21)",
    _TWO_ENTRIES,
    _eigenvalue_order,
    _EIGENVALUES % r"\mp",
    Misprint(
        lambda w: _eigenvalue_order(w, first_sign=1),
        _EIGENVALUES % r"\pm",
        "the lower eigenvalue takes the minus sign",
        {"matrix": [[0, 1], [1, 0]]},
    ),
)


class _Solution(NamedTuple):
    """One of the eight 3 x 3 solutions, with its signs in the paper's convention."""

    label: str
    matrix: Matrix
    s: int
    signs: tuple[int, int]
    steepness: Scalar  # |alpha|
    lengths: list[Scalar]  # xi_r sqrt(1 + alpha^2), which are positive

    @property
    def column(self) -> list[Scalar]:
        return linear.split(self.matrix)[1]

    @property
    def arguments(self) -> list[Scalar]:
        return _small.sign_arguments(self.s, self.steepness, self.column)


def _solutions(w: World) -> Iterator[_Solution]:
    spectra = [[w.point], w.y, w.outer]
    for s, first, second in product((1, -1), repeat=3):
        matrix = _small.third_block(spectra, (s, first, second), w.sqrt)
        steepness = _small.slope(matrix, w.y[0], s)
        lengths = [w.sqrt(xi) * w.sqrt(1 + steepness**2) for xi in formulas.xi_squared(w.y, w.x)]
        signs = first, -s * second  # the paper's v_2 is -s times the one of `formulas`
        label = f"s = {s}, s_1 = {signs[0]}, s_2 = {signs[1]}"
        yield _Solution(label, matrix, s, signs, steepness, lengths)


def _three_by_three_column(w: World) -> Equations:
    for label, matrix, *_ in _solutions(w):
        yield from _has_spectrum(linear.split(matrix)[0], w.y, f"{label}, A(2)")
        yield from _has_spectrum(matrix, w.outer, f"{label}, A(3)")


STATEMENTS.add(
    "three-by-three-column",
    "Section 2.1.1, equation (22)",
    _THREE,
    _three_by_three_column,
    r"(A_{13}, A_{23}) = s_1 \xi_1 v_1 + s_2 \xi_2 v_2"
    r" \implies \det(t - A^{(3)}) = (t - x_1)(t - x_2)(t - x_3)",
)


def _sign_quotients(w: World) -> Equations:
    for each in _solutions(w):
        alpha, (top, bottom) = -each.s * each.steepness, each.column
        yield Equation(each.signs[0], (alpha * top + bottom) / each.lengths[0], each.label)
        yield Equation(each.signs[1], (alpha * bottom - top) / each.lengths[1], each.label)


STATEMENTS.add(
    "three-by-three-sign-quotients",
    "Section 2.1.1, before equation (23)",
    _THREE,
    _sign_quotients,
    r"s_1 = \frac{\alpha A_{13} + A_{23}}{\sqrt{1 + \alpha^2} \, \xi_1}, \quad"
    r" s_2 = \frac{\alpha A_{23} - A_{13}}{\sqrt{1 + \alpha^2} \, \xi_2}",
)


def _first_sign(w: World) -> Equations:
    for each in _solutions(w):
        yield Equation(each.signs[0], each.arguments[0] / each.lengths[0], each.label)


STATEMENTS.add(
    "first-sign-3x3",
    "Section 2.1.1, equation (23)",
    _THREE,
    _first_sign,
    r"s_1 = \operatorname{Sign}(-s A_{13} |\alpha| + A_{23}), \text{ as }"
    r" s_1 \xi_1 \sqrt{1 + \alpha^2} = -s A_{13} |\alpha| + A_{23}",
)


def _second_sign_as_printed(w: World) -> Equations:
    for each in _solutions(w):
        top, bottom = each.column
        printed = -_small.sign_of(-each.s * bottom * each.steepness + top)
        yield Equation(each.signs[1], printed, each.label)


def _second_sign(w: World) -> Equations:
    for each in _solutions(w):
        yield Equation(each.signs[1], -each.s * each.arguments[1] / each.lengths[1], each.label)


STATEMENTS.add(
    "second-sign-3x3",
    "Section 2.1.1, equation (23)",
    _THREE,
    _second_sign,
    r"s_2 = -\operatorname{Sign}(s A_{23} |\alpha| + A_{13}), \text{ as }"
    r" s_2 \xi_2 \sqrt{1 + \alpha^2} = -(s A_{23} |\alpha| + A_{13})",
    Misprint(
        _second_sign_as_printed,
        r"s_2 = -\operatorname{Sign}(-s A_{23} |\alpha| + A_{13})",
        "the first term inside Sign has no minus",
        {"x": ["-sqrt(2)", 0, "sqrt(2)"], "y": [-1, 1], "point": 0},  # the path on three vertices
    ),
)

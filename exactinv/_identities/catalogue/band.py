"""Section 3: the circle, the conics and the sphere of a band step."""

from dataclasses import replace

from exactinv import formulas
from exactinv._identities.catalogue import linear
from exactinv._identities.statement import (
    Chapter,
    Equation,
    Equations,
    Misprint,
    Setting,
    entrywise,
    equal,
)
from exactinv._identities.world import Matrix, World
from exactinv.formulas._arithmetic import Scalar

STATEMENTS = Chapter()

_PENTADIAGONAL = Setting(
    ("matrix",),
    "A(n+1) is the pentadiagonal part of the symmetric matrix; v = (a_(n-1), a_n) ends its last "
    "column a; F is the last 2 x 2 block of A(n) + h, and G that of the adjugate of A(n)",
    smallest=2,
)
_BAND = Setting(
    ("matrix",),
    "A(n+1) is the part of the symmetric matrix within bandwidth d, for any d from 1 to n; "
    "a is its last column above the diagonal",
)


def _corner(matrix: Matrix) -> Matrix:
    return [row[-2:] for row in matrix[-2:]]


def _conics(w: World) -> tuple[formulas.Conic, ...]:
    matrix = w.matrix(bandwidth=2)
    block = linear.split(matrix)[0]
    corners = _corner(block), _corner(linear.adjugate(block))
    return formulas.conics(*corners, *linear.step_invariants(matrix))


def _passes_through_column(w: World, conic: formulas.Conic) -> Equation:
    point = linear.split(w.matrix(bandwidth=2))[1][-2:]
    return equal(linear.dot(point, linear.apply(conic.form, point)), conic.value)


def _radius(w: World, halves_of_h_squared: int) -> Equations:
    matrix = w.matrix(bandwidth=2)
    block, a, h = linear.split(matrix)
    known, new = (sum(linear.dot(row, row) for row in each) for each in (block, matrix))
    yield equal(a[-2] ** 2 + a[-1] ** 2, (new - known - halves_of_h_squared * h**2) / 2)


_SQUARES = r"\operatorname{tr} (A^{(n+1)})^2 - \operatorname{tr} (A^{(n)})^2"


@STATEMENTS.add(
    "penta-radius-bracket",
    "Section 3.2.1, before equation (24)",
    _PENTADIAGONAL,
    rf"a_{{n-1}}^2 + a_n^2 = \tfrac12 \left( {_SQUARES} - h^2 \right)",
    Misprint(
        rf"a_{{n-1}}^2 + a_n^2 = \tfrac12 \left( {_SQUARES} \right) - h^2",
        "h^2 belongs inside the bracket that is halved",
        lambda w: _radius(w, halves_of_h_squared=2),
        {"matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 1]]},
    ),
)
def _penta_radius(w: World) -> Equations:
    yield from _radius(w, halves_of_h_squared=1)


@STATEMENTS.add(
    "conic-circle",
    "Section 3.2.2, equation (28)",
    _PENTADIAGONAL,
    rf"v \cdot v = \tfrac12 \left( {_SQUARES} - h^2 \right)",
)
def _conic_circle(w: World) -> Equations:
    yield _passes_through_column(w, _conics(w)[0])


@STATEMENTS.add(
    "conic-cubic",
    "Section 3.2.2, equation (29)",
    _PENTADIAGONAL,
    r"v \cdot F v = \tfrac13 \left( \operatorname{tr} (A^{(n+1)})^3"
    r" - \operatorname{tr} (A^{(n)})^3 - h^3 \right)",
)
def _conic_cubic(w: World) -> Equations:
    yield _passes_through_column(w, _conics(w)[1])


@STATEMENTS.add(
    "conic-inverse",
    "Section 3.2.2, equation (30), times det A(n)",
    _PENTADIAGONAL,
    r"v \cdot G v = h \det A^{(n)} - \det A^{(n+1)}",
)
def _conic_inverse(w: World) -> Equations:
    yield _passes_through_column(w, _conics(w)[2])


def _commutator(first: Matrix, second: Matrix) -> Matrix:
    one_way, other_way = linear.product(first, second), linear.product(second, first)
    return [[a - b for a, b in zip(*rows)] for rows in zip(one_way, other_way)]


@STATEMENTS.add(
    "commutator-formula",
    "Section 3.2.2, equation (31)",
    _PENTADIAGONAL,
    r"F G - G F = (F_{11} G_{12} - G_{11} F_{12} + G_{22} F_{12} - F_{22} G_{12})"
    r" \begin{pmatrix} 0 & 1 \\ -1 & 0 \end{pmatrix}",
)
def _commutator_formula(w: World) -> Equations:
    _, (first, _), (second, _) = _conics(w)
    entry = formulas.commutator(first, second)
    yield from entrywise(_commutator(first, second), [[0, entry], [-entry, 0]])


@STATEMENTS.add(
    "commute-at-n-two",
    "Section 3.2.2, after equation (31)",
    replace(_PENTADIAGONAL, largest=2),
    r"n = 2 \implies F G = G F",
)
def _commute_at_two(w: World) -> Equations:
    _, (first, _), (second, _) = _conics(w)
    yield from entrywise(linear.product(first, second), linear.product(second, first))


def _sphere(w: World, shift: int) -> Equations:
    n = w.order
    for d in range(1, n + 1 + shift):
        matrix = w.matrix(bandwidth=d)
        a: list[Scalar] = linear.split(matrix)[1]
        length = sum(a[k - 1] ** 2 for k in range(n - d + 1 + shift, n + 1 + shift))
        radius = formulas.column_norm_squared(*linear.step_invariants(matrix))
        yield equal(length, radius, f"d = {d}")


@STATEMENTS.add(
    "sphere-limits",
    "Section 3.3, equation (33)",
    _BAND,
    rf"\sum_{{k=n-d+1}}^{{n}} a_k^2 = \tfrac12 \left( {_SQUARES} - h^2 \right)",
    Misprint(
        rf"\sum_{{k=n-d}}^{{n-1}} a_k^2 = \tfrac12 \left( {_SQUARES} - h^2 \right)",
        "k runs from n-d+1 to n, as it does in Algorithm 1",
        lambda w: _sphere(w, shift=-1),
        {"matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]},
    ),
)
def _sphere_limits(w: World) -> Equations:
    yield from _sphere(w, shift=0)

"""The paper's conic method for a pentadiagonal step, in exact arithmetic."""

from typing import Any, NamedTuple

from exactinv._classify.alpha import adjugate_corner, conic_forms
from exactinv._classify.columns import ordered
from exactinv._numbers.algebraic import ZERO
from exactinv._numbers.roots import rationalised
from exactinv._steps.check import has_spectrum
from exactinv._steps.proposers import quadrics
from exactinv._steps.proposers.band import band_points
from exactinv._steps.step import Step
from exactinv.formulas import Conic, Invariants, commutator, conics


class ConicMethod(NamedTuple):
    """Three curves through the last two entries (x, y) of the column, and where they meet.

    ``points`` are common to all three, and ``solutions`` are those of them that give the next
    block its spectrum. Either is None when it is the whole circle.
    """

    circle: Conic
    cubic: Conic
    determinant: Conic
    commute: bool
    points: list[list[Any]] | None
    solutions: list[list[Any]] | None


ConicMethod.__module__ = "exactinv"


def intersect(step: Step) -> ConicMethod:
    """The three curves and their common points, for an exact step of bandwidth 2."""
    block = step.block
    forms = conic_forms(block, adjugate_corner(block))
    inner, outer = (
        Invariants.from_polynomial(polynomial.coefficients()[::-1])
        for polynomial in (block.polynomial, step.spectrum.polynomial)
    )
    circle, cubic, determinant = (
        Conic([[rationalised(x) for x in row] for row in form], rationalised(value))
        for form, value in conics(*forms, inner, outer)
    )
    equations = [
        [[*form[0], ZERO], [*form[1], ZERO], [ZERO, ZERO, -value]]
        for form, value in (circle, cubic, determinant)
    ]
    points = ordered(quadrics.solve(equations, thorough=True))
    if points is None:
        solutions = ordered(band_points(step))
    else:
        solutions = [point for point in points if has_spectrum(step, point)]
    return ConicMethod(circle, cubic, determinant, not commutator(*forms), points, solutions)

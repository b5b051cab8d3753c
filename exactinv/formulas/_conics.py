"""The circle and the two conics on which the column of a pentadiagonal step lies."""

from collections.abc import Sequence
from typing import NamedTuple

from exactinv._base.errors import InputError
from exactinv.formulas._arithmetic import Scalar
from exactinv.formulas._traces import (
    SpectrumOrInvariants,
    adjugate_form,
    column_norm_squared,
    diagonal_entry,
    invariants,
    quadratic_form,
)

Form = Sequence[Sequence[Scalar]]


class Conic(NamedTuple):
    """The points v of the plane with v . form v = value; ``form`` is symmetric, 2 x 2."""

    form: list[list[Scalar]]
    value: Scalar


def conics(
    corner: Form, adjugate_corner: Form, inner: SpectrumOrInvariants, outer: SpectrumOrInvariants
) -> tuple[Conic, Conic, Conic]:
    """The circle, the cubic-trace conic and the determinant conic through (a_(n-1), a_n).

    ``corner`` and ``adjugate_corner`` are the last 2 x 2 blocks of A(n) and of its adjugate. The
    third conic is the paper's times det A(n), so that it is defined for a singular block too.

    >>> block, adjugate = [[0, 1], [1, 0]], [[0, -1], [-1, 0]]
    >>> [str(conic.value) for conic in conics(block, adjugate, [-1, 1], [-1, -1, 2])]
    ['2', '2', '-2']
    """
    known, new = invariants(inner, outer)
    h, norm = diagonal_entry(known, new), column_norm_squared(known, new)
    zero = h * 0
    return (
        Conic(_shifted([[zero, zero], [zero, zero]], zero + 1), norm),
        Conic(_shifted(corner, h), quadratic_form(known, new) + h * norm),
        Conic(_shifted(adjugate_corner, zero), adjugate_form(known, new)),
    )


def commutator(first: Form, second: Form) -> Scalar:
    """The upper right entry of F G - G F. Symmetric 2 x 2 forms commute exactly when it is zero.

    >>> commutator([[1, 0], [0, 3]], [[0, 1], [1, 0]])
    -2
    """
    alpha, beta, gamma = _entries(first)
    other_alpha, other_beta, other_gamma = _entries(second)
    return (alpha - gamma) * other_beta - (other_alpha - other_gamma) * beta


def _shifted(form: Form, shift: Scalar) -> list[list[Scalar]]:
    alpha, beta, gamma = _entries(form)
    return [[alpha + shift, beta], [beta, gamma + shift]]


def _entries(form: Form) -> tuple[Scalar, Scalar, Scalar]:
    try:
        (alpha, beta), (_, gamma) = form.tolist() if hasattr(form, "tolist") else form
    except (TypeError, ValueError):
        raise InputError("a form is a 2 x 2 matrix: give two rows of two entries") from None
    return alpha, beta, gamma

"""The public tests on one block: the alpha-condition, the conic condition, the conic method."""

from typing import Any

from flint import arb

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided, located
from exactinv._classify import alpha
from exactinv._classify.conics import ConicMethod, intersect
from exactinv._classify.rendering import in_sympy
from exactinv._data.fields import to_spectrum
from exactinv._data.rows import bandwidth_of, check_band, to_rows
from exactinv._matrix.entries import Explicit
from exactinv._matrix.exact import ExactMatrix
from exactinv._parameters.symbolic import has_symbols
from exactinv._steps.block import Block, columns_of
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.problem import StepData
from exactinv._steps.step import Step


def alpha_condition(block: Any, *, budget: int | None = None) -> Any:
    """Whether the last two entries of the block's eigenvectors lie on two perpendicular lines.

    A regular pentadiagonal step from such a block has four columns rather than two. The answer is
    a bool; with symbols, a SymPy Boolean that holds for the real values at which it would be True.

    >>> alpha_condition([[0, 1, 1], [1, 0, 2], [1, 2, 0]])
    True
    >>> from sympy.abc import t
    >>> alpha_condition([[0, 1, t], [1, 0, 2], [t, 2, 0]])
    Eq((t - 1)*(t + 1), 0)
    """
    if has_symbols(block):
        from exactinv._parameters.classify.equations import alpha_equations, condition_on_block

        return condition_on_block(block, alpha_equations, budget)
    return _decided(_conditions(block).alpha_condition)


def conics_commute(block: Any, *, budget: int | None = None) -> Any:
    """Whether the last 2 x 2 corners of the block and of its adjugate commute.

    The alpha-condition implies this, but does not follow from it. The answer is a bool; with
    symbols, a SymPy Boolean.

    >>> path = [[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 0]]
    >>> conics_commute(path), alpha_condition(path)
    (True, False)
    """
    if has_symbols(block):
        from exactinv._parameters.classify.equations import commutator_equations, condition_on_block

        return condition_on_block(block, commutator_equations, budget)
    return _decided(_conditions(block).conics_commute)


def conic_method(block: Any, spectrum: Any) -> ConicMethod:
    """The paper's conic method: the columns (0, ..., 0, x, y) that extend a pentadiagonal block.

    ``spectrum`` is that of the larger matrix: eigenvalues, or a characteristic polynomial. If no
    column fits, ``solutions`` is empty.

    >>> found = conic_method([[0, 1], [1, 0]], [-1, -1, 2])
    >>> found.circle, found.solutions
    (Conic(form=[[1, 0], [0, 1]], value=2), [[-1, -1], [1, 1]])
    """
    if has_symbols(block):
        raise InputError("the conic method needs numbers; formulas.conics takes symbols")
    rows = to_rows(block)
    _check_order(len(rows))
    check_band(rows, 2)
    with located("spectrum"), limits.one_input():
        outer = to_spectrum(spectrum)
    if outer.size != len(rows) + 1:
        raise InputError(
            f"a block of order {len(rows)} needs a spectrum of {len(rows) + 1} eigenvalues, "
            f"not {outer.size}"
        )
    return in_sympy(intersect(Step(PartialMatrix.of(columns_of(rows, 2), 2), StepData(outer))))


def _conditions(block: Any) -> alpha.Conditions:
    entries = (block if isinstance(block, ExactMatrix) else ExactMatrix(block))._entries
    _check_order(entries.order)
    if not isinstance(entries, Explicit):
        every = range(entries.order)
        found = alpha.refuted(
            lambda: [[r.get(j, arb(0)) for j in every] for r in entries.enclose()]
        )
        if None not in found or entries.exact is None:
            return found
    rows = to_rows(entries.exact)
    width = max(2, bandwidth_of(rows))
    return alpha.conditions(Block(columns_of(rows, width), width))


def _check_order(order: int) -> None:
    if order < 2:
        raise InputError("the condition is about the last two rows, but the block has only one")
    limits.check("the order of the block", order, limits.MAX_DEGREE)


def _decided(answer: bool | None) -> bool:
    if answer is None:
        raise Undecided(
            "the condition holds to 600 digits, but the entries have no closed form to prove it in"
        )
    return answer

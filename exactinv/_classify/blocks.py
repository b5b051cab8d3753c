"""The tests on a single block of numbers: its two conditions, and the conic method."""

from typing import Any

from flint import arb

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided, located
from exactinv._classify import alpha
from exactinv._classify.conics import ConicMethod, intersect
from exactinv._classify.rendering import in_sympy
from exactinv._data.fields import to_spectrum
from exactinv._data.problem import StepData
from exactinv._data.rows import bandwidth_of, check_band, to_rows
from exactinv._matrix.entries import Explicit
from exactinv._matrix.exact import entries_in
from exactinv._steps.block import Block, columns_of
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step


def holds(block: Any, name: str) -> bool:
    """Whether "alpha_condition" or "conics_commute" holds. Both answers are proved."""
    answer: bool | None = getattr(_conditions(block), name)
    if answer is None:
        raise Undecided(
            "the condition holds to 600 digits, but the entries have no closed form to prove it in"
        )
    return answer


def conic_method_for(block: Any, spectrum: Any) -> ConicMethod:
    """The conic method for the step from this block to this spectrum, in SymPy numbers."""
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
    entries = entries_in(block)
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

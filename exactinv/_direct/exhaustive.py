"""The paper's Algorithm 1, with an exact test in place of its epsilon."""

from contextlib import suppress
from itertools import product
from typing import Any

from exactinv._base import limits
from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv._base.limits import to_count
from exactinv._data.fields import to_spectrum
from exactinv._data.problem import StepData
from exactinv._data.rows import to_rows
from exactinv._numbers.balls import Imprecise, may_vanish
from exactinv._numbers.roots import rationalised
from exactinv._steps.block import columns_of
from exactinv._steps.derived import enclose_column
from exactinv._steps.exactness import decide
from exactinv._steps.interlacing import known_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step
from exactinv._text.printing import to_sympy

_MAX_ORDER = 24  # all 2^n signs are tried


def algorithm_one(block: Any, spectrum: Any, *, bandwidth: int) -> list[list[Any]]:
    """Every column within the band that extends ``block`` to a matrix with this spectrum.

    It tries all 2^n signs, as the paper does, so it is for study: ``solve`` is the fast way.

    >>> algorithm_one([[0, 1], [1, 0]], ["-sqrt(5)", 0, "sqrt(5)"], bandwidth=1)
    [[0, 2], [0, -2]]
    """
    rows, outer = to_rows(block), to_spectrum(spectrum)
    order = len(rows)
    outside = max(0, order - to_count(bandwidth, "the bandwidth", 0))
    limits.check("the order for Algorithm 1", order, _MAX_ORDER)
    if outer.size != order + 1:
        raise InputError(f"the spectrum has {outer.size} eigenvalues, but should have {order + 1}")
    step = Step(PartialMatrix.of(columns_of(rows, order), order), StepData(outer))
    columns = []
    with suppress(NoSolution):
        if step.dimension:
            raise Undecided("a repeated eigenvalue loses a copy, so signs do not list the columns")
        options = [(1, -1) if level.is_lost else (0,) for level in known_levels(step.levels)]
        for signs in product(*options):
            if partial := _within_band(step.child(step.implicit(signs)), outside):
                columns.append([to_sympy(rationalised(x)) for x in partial.column.above])
    return columns


def _within_band(partial: PartialMatrix, outside: int) -> PartialMatrix | None:
    """The paper's test that the last entries have the whole norm: the others are zero."""

    def refute() -> None:
        if all(map(may_vanish, enclose_column(partial)[:outside])):
            raise Imprecise

    exact = decide(partial, refute, "whether the column vanishes off the band")
    return None if exact is None or any(exact.column.above[:outside]) else exact

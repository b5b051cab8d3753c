"""How many columns fit a step, and a second one as the witness that it is ambiguous."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain

from exactinv._base.errors import Undecided
from exactinv._classify.cases import Overlap
from exactinv._classify.galois import has_no_second_column
from exactinv._numbers.algebraic import ZERO, Number, dot, sign
from exactinv._numbers.linear import Vector, leading_sign
from exactinv._numbers.roots import factors, rationalised, real_roots
from exactinv._steps.block import NARROW
from exactinv._steps.columns import columns
from exactinv._steps.proposers.band import is_worth_solving
from exactinv._steps.proposers.hyperplanes import columns_at_most
from exactinv._steps.proposers.quadrics import Point
from exactinv._steps.recursion import ImplicitColumn
from exactinv._steps.step import Step


def count_columns(step: Step, overlap: Overlap, column: Vector | None) -> int | float | None:
    """How many columns fit the step, or None if undecided. ``column`` is one that does."""
    if step.is_dense:
        return math.inf if overlap.has_sphere else int(2 ** (step.size - overlap.count))
    if step.support > NARROW and column is not None and step.is_rational:
        bound = columns_at_most(step, column)
        if bound == 2 or (bound is None and has_no_second_column(step, column)):
            return 2
        if not is_worth_solving(step, bound):
            return None
    try:
        found = columns(step)
    except Undecided:
        return None
    return math.inf if found.dimension else None if found.why_incomplete else len(list(found.first))


def ordered(points: Sequence[Point]) -> list[list[Number]] | None:
    """The columns in ascending order; None if they are samples of a continuum."""
    if any(dimension for _, dimension in points):
        return None
    return sorted([*map(rationalised, c)] for c, _ in points)


def second_column(step: Step, column: Vector) -> list[Number]:
    """A column other than ``column`` and its negative that fits an ambiguous, exact step."""
    own = step.block.padded(column)[step.size - step.support :]
    others = _reflections(step, own) if step.is_dense else columns(step).first
    for other in others:
        if not isinstance(other, ImplicitColumn) and list(other) not in (own, [-x for x in own]):
            # Of b and -b, the one that starts as the column does.
            side = leading_sign(own) * leading_sign(other)
            return [rationalised(x * side) for x in other]
    raise Undecided("no second column was found among the samples of the continuum")


def _reflections(step: Step, column: Vector) -> Iterator[Vector]:
    """Reflecting the column in an eigenvector keeps the length of its part in each eigenspace."""
    block = step.block
    simplest = min((factor for factor, _ in factors(step.lost)), key=lambda factor: factor.degree)
    eigenvalue = real_roots(simplest)[0][0]
    # If the column is itself an eigenvector, one of these has a projection askew to it.
    nudged = (
        [x + ((sign(x) or 1) if i == k else ZERO) for i, x in enumerate(column)]
        for k in range(step.size)
    )
    for start in chain([column], nudged):
        entries = block.adjugate_times(start)
        vector = [(entry // block.repeated)(eigenvalue) for entry in entries][::-1]
        weight = 2 * dot(vector, column) / dot(vector, vector)
        yield [x - weight * y for x, y in zip(column, vector)]

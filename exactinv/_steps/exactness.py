"""Exact entries for implicit columns, which are defined by a spectrum and signs.

To make a column exact is to find its entries and have the checker accept them. That can fail, as
the entries may be algebraic numbers of any degree, so balls are asked first.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from exactinv._base.errors import Undecided
from exactinv._data.problem import StepData
from exactinv._numbers.algebraic import ball, terms_of
from exactinv._numbers.balls import (
    Imprecise,
    Result,
    ball_sign,
    dot,
    may_vanish,
    precisions,
    working_precision,
)
from exactinv._numbers.linear import Vector, leading
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.terms import allowance, length
from exactinv._steps import check, derived
from exactinv._steps.interlacing import Level, NotInterlaced, known_levels, strict_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers.recognition import guess_columns
from exactinv._steps.recursion import BALLS, EXACT
from exactinv._steps.step import Outline, Step
from exactinv._text.printing import describe


class Effort(NamedTuple):
    """How large a number field to look in, with how many bits, and with how much algebra.

    ``terms`` bounds the length of an entry that the recursion gives.
    """

    dimension: int
    bits: int
    products: int
    terms: int

    def rounds(self, right_side: Polynomial, order: int) -> Iterator[tuple[int, int]]:
        """Precisions, each with the dimension that is affordable there."""
        top = [
            c
            for k in range(3)
            for c in terms_of(right_side[max(0, right_side.degree - k)]).values()
        ]
        limit = self.bits + 16 * max((c.height_bits() for c in top), default=0)
        # The guard grows in leaps, so that later steps can reuse the eigenvectors of earlier ones.
        bits, guard = 256, 8 << order.bit_length()
        while bits < 2 * limit:
            yield bits + guard, min(self.dimension, max(4, self.dimension * self.bits // bits))
            bits *= 4


QUICK = Effort(1, 256, 20_000, 0)  # nested radicals would grow from window to window
CLOSED_FORM = Effort(12, 2048, 400_000, 130)  # an entry of order 6 has up to 5! square roots
PROOF = Effort(32, 8192, 4_000_000, 2_000)  # the most, as failing here leaves an equality undecided


def made_exact(partial: PartialMatrix, effort: Effort) -> PartialMatrix | None:
    """The same matrix with exact entries, if this effort finds them. None proves nothing."""
    exact = exact_part(partial, effort)
    return exact if exact.order == partial.order else None


def exact_part(partial: PartialMatrix, effort: Effort) -> PartialMatrix:
    """The longest leading block that this effort makes exact."""

    def make(later: PartialMatrix) -> PartialMatrix:
        if effort is PROOF and (easy := made_exact(later, CLOSED_FORM)):
            return easy
        before = exact_part(later.parent, effort)
        if before.order < later.parent.order:
            return before
        if before is not later.parent:
            later = before.child(later.definition, later.diagonal, later.spectrum)
        return with_exact_column(later, effort) or before

    if partial.is_exact:
        return partial
    return derived.in_order(partial, effort, make, lambda s: not s.is_exact)


def with_exact_column(partial: PartialMatrix, effort: Effort) -> PartialMatrix | None:
    """The partial matrix with its last column exact, which needs the block before it to be."""
    if partial.implicit is None:
        return partial
    known = derived.as_nested(partial.parent)
    if known is None or not known.is_exact:
        return None
    # With rational eigenvalues the recursion itself gives the simplest form.
    plain = all(derived.spectrum_of(s).has_rational_values for s in (partial, *known.ancestry()))
    for way in (_by_recursion, _by_recognition) if plain else (_by_recognition, _by_recursion):
        with suppress(Undecided), allowance(effort.products):
            column = way(partial, effort)
            if column is None:
                continue
            if way is _by_recognition or all(length(terms_of(x)) <= effort.terms for x in column):
                return derived.with_entries(partial, column)
            if plain:
                break  # no guess can be shorter than the simplest form
    return None


def _by_recursion(partial: PartialMatrix, effort: Effort) -> Vector | None:
    """The column by the paper's formulas. They define it, so their exact value needs no proof."""
    if not effort.terms and any(derived.implicit_of(partial).signs):
        return None
    with allowance(effort.products // 4):
        column: Vector = derived.telescope_of(partial, EXACT).column()
    return column


def _by_recognition(partial: PartialMatrix, effort: Effort) -> Vector | None:
    # The step is made under the allowance, as its block may cost more than all the guessing.
    step = Step(partial.parent, StepData(derived.spectrum_of(partial)))
    for bits, dimension in effort.rounds(step.right_side, step.size):
        with working_precision(bits), suppress(Imprecise):
            balls = derived.enclose_column(partial)
            for guess in guess_columns(step.block, step.right_side, balls, dimension):
                if check.follows(step, derived.implicit_of(partial), guess):
                    return guess
    return None


def decide(
    partial: PartialMatrix, attempt: Callable[[], Result], question: str
) -> Result | PartialMatrix:
    """What balls prove; or else the partial matrix made exact, so that algebra can take over.

    ``attempt`` raises Imprecise while its balls leave the question open.
    """
    for bits in precisions(128):
        with working_precision(bits), suppress(Imprecise):
            return attempt()
        if bits >= 512 and (exact := made_exact(partial, PROOF if bits >= 2048 else CLOSED_FORM)):
            return exact
        if bits > 2 * PROOF.bits + 64 * partial.order:
            break
    raise Undecided(
        f"{question}, at order {partial.order}: {bits:,} bits of precision do not refute it, and "
        "the entries of this branch are algebraic numbers of too high a degree to prove it"
    )


def exact_step(step: Step) -> Step | None:
    """The step from the same block in closed form. None proves nothing."""
    if step.known is None and (partial := made_exact(step.partial, CLOSED_FORM)):
        step = Step(partial, step.step_data)
    return step if step.is_exact else None


def step_from(partial: PartialMatrix, step_data: StepData) -> Step:
    """The step from any partial matrix, with its levels known. The block may be made exact."""
    step = Step(partial, step_data)
    if step.known is not None:
        return step
    if not partial.is_nested:
        question = "whether the window shares an eigenvalue with its corner"
        found = decide(partial, lambda: Outline(_strict_levels(step), None), question)
    elif step_data.direction is not None and step.has_sphere:
        question = "whether the direction is orthogonal to an eigenvector"
        found = decide(partial, lambda: Outline(step.levels, _pivots(step)), question)
    else:
        return step
    return (
        Step(found, step_data)
        if isinstance(found, PartialMatrix)
        else Step(partial, step_data, found)
    )


def _strict_levels(step: Step) -> list[Level]:
    inner = [space.value for space in derived.eigenbasis_of(step.partial, BALLS)]
    outer = step.spectrum.values
    for r, y in enumerate(inner):
        for k, wrong in ((r, ball(outer[r]) > y), (r + 1, ball(outer[r + 1]) < y)):
            if wrong:
                raise NotInterlaced(r, k, f"{y.str(12, radius=False)}...", describe(outer[k]))
    if not all(ball(low) < y < ball(high) for low, y, high in zip(outer, inner, outer[1:])):
        raise Imprecise
    return strict_levels(step.size)


def _pivots(step: Step) -> list[int]:
    direction = [ball(x) for x in step.direction or ()]
    pivots = []
    for level, space in zip(known_levels(step.levels), derived.eigenbasis_of(step.partial, BALLS)):
        weights = [dot(vector, direction) for vector in space.basis if level.is_sphere]
        pivots.append(next((j for j, w in enumerate(weights) if not w.is_zero()), 0))
        if weights and weights[pivots[-1]].is_zero():
            raise derived.ZeroProjection
        if weights and may_vanish(weights[pivots[-1]]):
            raise Imprecise
    return pivots


def top_entry(partial: PartialMatrix) -> tuple[int, int]:
    """The row, with -1 the last, and the sign of the last column's topmost non-zero entry.

    A zero column gives (0, 0).
    """

    def from_balls() -> tuple[int, int]:
        balls = derived.enclose_column(partial)
        for row, side in enumerate(map(ball_sign, balls), -len(balls)):
            if side is None:
                raise Imprecise
            if side:
                return row, side
        return 0, 0

    if partial.above is None:
        found = decide(partial, from_balls, "whether the top entry of the column is zero")
        return top_entry(found) if isinstance(found, PartialMatrix) else found
    row = leading(partial.above) - len(partial.above)
    if row == 0:
        return 0, 0
    return row, 1 if partial.above[row] > 0 else -1

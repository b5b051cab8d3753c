"""Finding, and proving, the exact entries of columns that are defined by spectra and signs."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from exactinv._errors import Undecided
from exactinv._numbers.algebraic import Number, terms_of
from exactinv._numbers.balls import Imprecise, Result, precisions, working_precision
from exactinv._numbers.linear import Vector
from exactinv._numbers.polynomial import Polynomial, X
from exactinv._numbers.terms import allowance, length
from exactinv._steps.block import Block, Column
from exactinv._steps.interlacing import known_levels
from exactinv._steps.recognition import guess_columns
from exactinv._steps.signs import alignments, default_direction, orientations
from exactinv._steps.stage import Stage
from exactinv._steps.telescope import EXACT


class Effort(NamedTuple):
    """How large a number field to look in, with how many bits, and with how much algebra.

    ``terms`` bounds the length of an entry that the recursion gives.
    """

    dimension: int
    bits: int
    products: int
    terms: int

    def rounds(self, target: Polynomial, order: int) -> Iterator[tuple[int, int]]:
        """Precisions, each with the dimension that is affordable there."""
        top = [c for k in range(3) for c in terms_of(target[max(0, target.degree - k)]).values()]
        limit = self.bits + 16 * max((c.height_bits() for c in top), default=0)
        # The guard grows in leaps, so that later steps can reuse the eigenvectors of earlier ones.
        bits, guard = 256, 8 << order.bit_length()
        while bits < 2 * limit:
            yield bits + guard, min(self.dimension, max(4, self.dimension * self.bits // bits))
            bits *= 4


QUICK = Effort(1, 256, 20_000, 0)  # nested radicals would grow from window to window
CLOSED_FORM = Effort(12, 2048, 400_000, 130)  # an entry of order 6 has up to 5! square roots
PROOF = Effort(32, 8192, 4_000_000, 2_000)


def settle(stage: Stage, effort: Effort) -> bool:
    """Make every column up to this stage exact, if that can be done with this effort."""
    pending = [s for s in stage.ancestry() if s.above is None]
    return all(settle_column(s, effort) for s in reversed(pending))


def settle_column(stage: Stage, effort: Effort) -> bool:
    known = stage.parent.known()
    if stage.above is None and known is not None and stage.effort < effort.dimension:
        # With rational eigenvalues the recursion itself gives the simplest form.
        plain = all(s.spectrum.has_rational_values for s in (stage, *known.ancestry()))
        ways = (_by_recursion, _by_recognition) if plain else (_by_recognition, _by_recursion)
        for way in ways:
            with suppress(Undecided), allowance(effort.products):
                if (column := way(stage, known, effort)) is not None:
                    stage.above = tuple(column)
                    return True
        stage.effort = effort.dimension
    return stage.above is not None


def _by_recursion(stage: Stage, known: Stage, effort: Effort) -> Vector | None:
    if not effort.terms and any(stage.move.signs):
        return None
    with allowance(effort.products // 4):
        column: list[Number] = stage.telescope(EXACT).column()
    return column if all(length(terms_of(x)) <= effort.terms for x in column) else None


def _by_recognition(stage: Stage, known: Stage, effort: Effort) -> Vector | None:
    block = known.block
    assert block is not None
    target = target_of(block, stage.diagonal, stage.spectrum.polynomial)
    for bits, dimension in effort.rounds(target, block.order):
        with working_precision(bits), suppress(Imprecise):
            for guess in guess_columns(block, target, stage.enclose_column(), dimension):
                if is_column(stage, guess):
                    return guess
    return None


def target_of(block: Block, diagonal: Number, polynomial: Polynomial) -> Polynomial:
    """What a' adj(xI - A) a must be for the next block to have this polynomial."""
    return ((X - diagonal) * block.polynomial - polynomial).truncate(block.order)


def is_column(stage: Stage, column: Vector) -> bool:
    """Whether this is the column that the stage's move defines. Its block must be exact."""
    known = stage.parent.known()
    assert known is not None and known.block is not None
    block, move = known.block, stage.move
    if block.next_polynomial(Column(tuple(column), stage.diagonal)) != stage.spectrum.polynomial:
        return False
    roots, levels = known.spectrum.roots, known_levels(move.levels)
    simple = [k for k, level in enumerate(levels) if level.is_lost and not level.is_sphere]
    found = orientations(block, column, roots, simple)
    for k, level in enumerate(levels):
        if level.is_sphere:
            direction = move.direction or default_direction(block, roots[k][0])
            (found[k],) = alignments(block, column, direction, [roots[k][0]])
    return all(move.signs[k] == sign for k, sign in found.items())


def decide(stage: Stage, attempt: Callable[[], Result], question: str) -> Result | None:
    """What balls prove; or None once the stage is exact, so that algebra can take over.

    ``attempt`` raises Imprecise while its balls leave the question open.
    """
    for bits in precisions(128):
        with working_precision(bits), suppress(Imprecise):
            return attempt()
        if bits >= 512 and settle(stage, PROOF if bits >= 2048 else CLOSED_FORM):
            return None
        if bits > 2 * PROOF.bits + 64 * stage.order:
            break
    raise Undecided(
        f"{question}, at order {stage.order}: {bits:,} bits of precision do not refute it, and "
        "the entries of this branch are algebraic numbers of too high a degree to prove it"
    )

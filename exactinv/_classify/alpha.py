"""The alpha-condition and the conic condition of a block, from the corner of its adjugate.

With G the last 2 x 2 corner of adj(xI - A), the alpha-condition says that u' G w is the zero
polynomial for two perpendicular vectors u = (alpha, 1) and w = (1, -alpha).

alpha and -1/alpha describe the same lines, and the one that is finite and not negative is reported.
So eigenvectors with a zero last entry give alpha = 0, and are in J. At a step that is not regular,
the column may lie on one of the lines, and then only two columns fit, or one.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import accumulate
from typing import Any, NamedTuple

from flint import arb, arb_mat, fmpq

from exactinv._numbers.algebraic import ZERO, Number, ball
from exactinv._numbers.balls import Imprecise, may_vanish, refined, working_precision
from exactinv._numbers.linear import Vector
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import Root, rationalised
from exactinv._steps.block import Block, Corner
from exactinv._steps.signs import projections
from exactinv.formulas import commutator

_ONE = fmpq(1)


class Conditions(NamedTuple):
    """The two conditions on a block. None is for one that is undecided, or does not apply."""

    alpha_condition: bool | None = None
    conics_commute: bool | None = None


class AlphaWitness(NamedTuple):
    """The eigenvectors numbered ``I`` end in (alpha, 1), and ``J`` in (1, -alpha), up to scale.

    Numbers count from 1, by ascending eigenvalue; an eigenvector that ends in two zeros is in
    neither set. ``S_I`` sums the squared last entries over I. With ``any_alpha``, every other
    alpha would serve as well.
    """

    alpha: Any
    I: tuple[int, ...]  # noqa: E741
    J: tuple[int, ...]
    S_I: Any
    any_alpha: bool


AlphaWitness.__module__ = "exactinv"


def adjugate_corner(block: Block) -> Corner:
    """G, for a block of any bandwidth."""
    first, last = block.form((_ONE, ZERO)), block.form((ZERO, _ONE))
    mixed = (block.form((_ONE, _ONE)) - first - last) * fmpq(1, 2)
    return [[first, mixed], [mixed, last]]


def conic_forms(block: Block, corner: Corner) -> tuple[list[list[Number]], list[list[Number]]]:
    """The last 2 x 2 corners of A and of adj(A)."""
    before, last = block.columns[-2:]
    mixed = last.above[-1] if last.above else ZERO
    side = (-1) ** (block.order - 1)
    return (
        [[before.diagonal, mixed], [mixed, last.diagonal]],
        [[entry[0] * side for entry in row] for row in corner],
    )


def conditions(block: Block) -> Conditions:
    corner = adjugate_corner(block)
    # u' G w = alpha (G11 - G22) + (1 - alpha^2) G12, so the two must be proportional.
    difference, mixed = corner[0][0] - corner[1][1], corner[0][1]
    k = max(mixed.degree, 0)
    return Conditions(
        difference * mixed[k] == mixed * difference[k], not commutator(*conic_forms(block, corner))
    )


def witness(block: Block, roots: Sequence[Root]) -> AlphaWitness:
    """The witness of a block that meets the alpha-condition, with alpha >= 0."""
    corner = adjugate_corner(block)
    difference, mixed = corner[0][0] - corner[1][1], corner[0][1]
    alpha: Number = ZERO
    if mixed:
        ratio = difference[mixed.degree] / mixed[mixed.degree]
        alpha = rationalised((ratio + sqrt(ratio * ratio + 4)) / 2)
    along, across = (_meets(block, v, roots) for v in ((alpha, _ONE), (_ONE, -alpha)))
    starts = list(accumulate((count for _, count in roots), initial=1))
    return AlphaWitness(
        alpha,
        tuple(starts[k] for k in along),
        tuple(starts[k] + (k in along) for k in across),
        rationalised(1 / (1 + alpha * alpha)),
        not mixed and not difference,
    )


def _meets(block: Block, vector: Vector, roots: Sequence[Root]) -> list[int]:
    """The eigenspaces that are not orthogonal to the vector: a gcd counts them, balls find them."""
    weights = projections(block, vector)
    distinct = block.polynomial // block.repeated
    count = distinct.degree - distinct.gcd(weights).degree

    def attempt() -> list[int]:
        enclosure = weights.enclose()
        met = [k for k, (y, _) in enumerate(roots) if not may_vanish(enclosure(ball(y)))]
        if len(met) < count:
            raise Imprecise
        return met

    return refined(attempt)


def refuted(enclose: Callable[[], list[list[arb]]]) -> Conditions:
    """What balls prove of a block without a closed form. They can only say no."""
    found = Conditions()
    for bits in (256, 2048):
        with working_precision(bits), suppress(Imprecise):
            rows = enclose()
            at_zero, *others = (_enclosed_corner(rows, x) for x in (0, 1, 3))
            if not may_vanish(commutator([row[-2:] for row in rows[-2:]], at_zero)):
                return Conditions(False, False)
            if not may_vanish(commutator(*others)):
                found = Conditions(False, None)
    return found


def _enclosed_corner(rows: list[list[arb]], x: int) -> list[list[arb]]:
    """The corner of adj(A - xI)."""
    every = range(len(rows))
    shifted = [[y - x if r == c else y for c, y in enumerate(row)] for r, row in enumerate(rows)]

    def cofactor(i: int, j: int) -> arb:
        minor = [[shifted[r][c] for c in every if c != j] for r in every if r != i]
        return arb_mat(minor).det() * (-1 if (i + j) % 2 else 1)

    return [[cofactor(i, j) for j in every[-2:]] for i in every[-2:]]

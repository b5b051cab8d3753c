"""The checker: whether an exact column fits a step. It imports nothing that proposes columns.

Every exact column of an answer has passed here, or been checked in one of the ``runs``. So a fault
in a proposer can lose a column, but cannot make a wrong one.
"""

from collections.abc import Sequence

from flint import fmpq

from exactinv._numbers.algebraic import Number, sign
from exactinv._numbers.balls import Imprecise, ball_sign, refined
from exactinv._numbers.linear import Vector, all_rational
from exactinv._numbers.roots import real_roots, signs_at
from exactinv._steps.derived import ZeroProjection
from exactinv._steps.interlacing import known_levels, strict_levels
from exactinv._steps.recursion import ImplicitColumn
from exactinv._steps.signs import (
    alignments,
    default_direction,
    ending_rows_of_parts,
    orientations,
    projections,
)
from exactinv._steps.step import Step

IGNORED = "0"  # in place of a sign, where a . v = 0 or the eigenvalue is repeated
_NAMES = {1: "+", -1: "-", 0: IGNORED}


def accepts(step: Step, column: Vector) -> bool:
    """Whether the column gives the step's spectrum, with its signs and its direction."""
    return has_spectrum(step, column) and has_signs(step, column) and has_direction(step, column)


def has_spectrum(step: Step, column: Vector) -> bool:
    """Equation (1), for a column that is zero outside the band."""
    outside = column[: max(0, len(column) - step.support)]
    return not any(outside) and step.block.form(column[len(outside) :]) == step.right_side


def signs_of(step: Step, column: Vector) -> str:
    """The sign of a . v for each eigenvalue of the known block, given that (1) holds."""
    is_chain = step.is_rational and column and not any(column[:-1])
    if is_chain and step.lost.degree == step.size:
        return _NAMES[sign(column[-1])] * step.size  # a . v is a multiple of the last entry of v
    if signs := _signs_from_doubles(step, column) or _signs_from_balls(step, column):
        return signs
    is_regular = step.is_rational and step.lost.degree == step.size
    levels = known_levels(strict_levels(step.size) if is_regular else step.levels)
    signed = [k for k, level in enumerate(levels) if level.is_signed]
    found = orientations(step.block, column, step.roots, signed)
    return "".join(_NAMES[found.get(k, 0)] * level.before for k, level in enumerate(levels))


def regular_signs(step: Step, column: Sequence[fmpq]) -> str | None:
    """The signs, if doubles prove that each eigenvector meets the column and the last row.

    That does not rest on (1), nor on the spectra.
    """
    seen = step.eigenpairs and step.eigenpairs.seen(column)
    if not seen or seen.ending_rows != [step.size - 1] * step.size:
        return None
    return "".join(_NAMES[side] for side in seen.signs)


def _signs_from_doubles(step: Step, column: Vector) -> str | None:
    """Doubles prove what is not zero. If exact counts leave room for no more, the rest is zero."""
    rational = all_rational(step.block.padded(column))
    if not (rational and step.eigenpairs and (seen := step.eigenpairs.seen(rational))):
        return None
    if seen.lost < step.size and seen.lost != step.lost.degree:
        return None
    if any(row < step.size - 1 for row in seen.ending_rows):
        true = ending_rows_of_parts(step.block, column, step.lost, step.lost // step.spheres)
        if sum(true) != sum(seen.ending_rows):
            return None
    return "".join(_NAMES[side] for side in seen.signs)


def _signs_from_balls(step: Step, column: Vector) -> str | None:
    """The signs for a rational block with simple eigenvalues, if the last row sees all of a.

    The last entry f of adj(xI - A) a is p'(y) v_n (a . v) at an eigenvalue y. Unless f shares a
    root with those that are lost, it vanishes just where a . v does, so balls find all its signs.
    """
    block = step.block
    if not (step.is_rational and column and all_rational(column)) or block.repeated.degree > 0:
        return None
    doubled = block.form([*column[:-1], column[-1] + 1]) - step.right_side - block.last_cofactor
    if doubled.gcd(step.lost).degree > 0:
        return None

    def attempt() -> str:
        values = doubled.enclose().evaluate(step.inner.balls(), algorithm="iter")
        sides = [(ball_sign(x) or 0) * (-1) ** k for k, x in enumerate(reversed(values))]
        if sum(map(abs, sides)) < step.lost.degree:
            raise Imprecise
        return "".join(_NAMES[side] for side in reversed(sides))

    return refined(attempt, 64 + 2 * step.size)


def agree(found: str, wanted: str) -> bool:
    return all(x in (y, IGNORED) for x, y in zip(found, wanted))


def has_signs(step: Step, column: Vector) -> bool:
    return step.signs is None or agree(signs_of(step, column), step.signs)


def has_direction(step: Step, column: Vector) -> bool:
    """Whether, on each sphere, the column's part points along the direction's projection.

    Raises ZeroProjection if the direction has none.
    """
    if step.direction is None or not step.has_sphere:
        return True
    values: list[Number] = [value for value, _ in real_roots(step.spheres)]
    sides = alignments(step.block, column, step.direction, values)
    if not (all(sides) or all(signs_at(projections(step.block, step.direction), values))):
        raise ZeroProjection
    return all(side > 0 for side in sides)


def follows(step: Step, implicit: ImplicitColumn, column: Vector) -> bool:
    """Whether these entries are those of the implicit column."""
    if not has_spectrum(step, column):
        return False
    block, roots, levels = step.block, step.roots, known_levels(implicit.levels)
    found = orientations(block, column, roots, [k for k, x in enumerate(levels) if x.is_signed])
    for k, level in enumerate(levels):
        if level.is_sphere:
            direction = implicit.direction or default_direction(block, roots[k][0])
            (found[k],) = alignments(block, column, direction, [roots[k][0]])
    return all(implicit.signs[k] == side for k, side in found.items())

"""A proposer for a step without zeros to keep, which has one column for every choice of signs.

``free`` has an item for each row of the known block: the label of its connected component, or None
if that may not be negated. Of columns that differ by the signs of free components, one is given.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, count, islice, product
from typing import NamedTuple

from flint import fmpq

from exactinv._base.cached import cached_property
from exactinv._numbers.algebraic import ZERO, Number, rational_sqrt, sign
from exactinv._numbers.linear import Vector, simplicity, unit_vector
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import factors, real_roots
from exactinv._steps import check, derived
from exactinv._steps.interlacing import characters, known_levels
from exactinv._steps.proposers.rational import rational_part
from exactinv._steps.recursion import ImplicitColumn
from exactinv._steps.signs import alignments, ending_rows, projections
from exactinv._steps.step import Step

Free = Sequence[int | None]
_SORTED = 64  # so many rational columns are put in order, simplest first
_DIRECTIONS = 400  # about so many are tried on a sphere
_OPPOSITE = str.maketrans("+-", "-+")


class Part(NamedTuple):
    """A column's part for one irreducible factor of the known block's polynomial."""

    factor: Polynomial
    vector: Vector
    multiplicity: int


def _sides(wanted: str | None, label: int | None, seen: set[int]) -> tuple[int, ...]:
    """The signs to try for a part in this component. Its first part may be taken as positive."""
    if wanted is not None:
        return (-1,) if wanted == "-" else (1,)
    if label is None or label in seen:
        return (1, -1)
    seen.add(label)
    return (1,)


def single_entries(step: Step, free: Free) -> list[Vector] | None:
    """All columns from an exact block of order 0 or 1; None for any other step."""
    if step.size == 0:
        return [()]
    if step.size > 1 or not step.is_exact or sign(step.right_side[0]) < 0:
        return None
    entry = sqrt(step.right_side[0])
    return [(entry * side,) for side in (_sides(step.signs, free[0], set()) if entry else (1,))]


def chain_column(step: Step) -> Iterator[Vector]:
    """The column of a rational step that has only its last entry, if that is rational and fits."""
    norm = step.right_side[step.size - 1]
    assert isinstance(norm, fmpq)
    if (entry := rational_sqrt(norm)) and step.right_side == step.block.last_cofactor * norm:
        yield step.block.padded([-entry if "-" in (step.signs or "") else entry])


def implicit_columns(step: Step, free: Free) -> Iterator[ImplicitColumn]:
    """Every column, by the paper's theorem; on a sphere without a direction, the default ones."""
    levels, seen = known_levels(step.levels), set[int]()
    wanted = characters(step.signs, step.levels) if step.signs else [None] * len(levels)
    is_any_free = any(label is not None for label in free)
    last_rows = derived.last_rows_of(step.partial) if is_any_free else [[0]] * len(levels)
    options = [
        _sides("+" if level.is_sphere and (step.direction or side) else side, free[rows[-1]], seen)
        if level.is_lost
        else (0,)
        for level, side, rows in zip(levels, wanted, last_rows)
    ]
    return map(step.implicit, product(*options))


def rational_parts(step: Step, *, anywhere: bool = False) -> list[Part] | None:
    """The rational parts of a rational step. None proves that no such column has its direction.

    Without a direction, a sphere is tried along the default one; or, if the part may lie
    ``anywhere``, along many.
    """
    block = step.block
    wanted, rest = divmod(step.right_side, block.repeated)
    if rest:
        return None
    parts = []
    for factor, multiplicity in factors(block.polynomial):
        if not wanted % factor:
            continue
        along: Vector = unit_vector(block.order - max(ending_rows(block, factor)), 0)
        if multiplicity > 1 and step.direction is not None:
            along = step.direction
            if not projections(block, along) % factor:
                raise derived.ZeroProjection
        vector: Vector | None = rational_part(block, step.right_side, factor, along)
        if multiplicity > 1 and step.direction is None and anywhere:
            tries = (v for v in directions(step, factor) if projections(block, v) % factor)
            found = (rational_part(block, step.right_side, factor, v) for v in tries)
            vector = vector or next(filter(None, found), None)
        elif multiplicity > 1 and vector is not None:
            values = [value for value, _ in real_roots(factor)]
            sides = set(alignments(block, vector, along, values))
            vector = [x * min(sides) for x in vector] if sides in ({1}, {-1}) else None
        if vector is None:
            return None
        parts.append(Part(factor, vector, multiplicity))
    return parts


def directions(step: Step, factor: Polynomial | None = None) -> Iterator[Vector]:
    """Short integer vectors whose projections on the spheres, or on those of a factor, differ."""
    spaces = zip(known_levels(step.levels), derived.last_rows_of(step.partial), count())
    spheres = [
        rows
        for level, rows, k in spaces
        if level.is_sphere and (factor is None or not factor(step.roots[k][0]))
    ]
    size = min(4, max(map(len, spheres)))
    for height in count(1):
        for weights in product(range(height, -height - 1, -1), repeat=size):
            if (
                max(map(abs, weights)) == height
                and math.gcd(*weights) == 1
                and weights > (0,) * size
            ):
                at = {row: w for rows in spheres for row, w in zip(reversed(rows), weights)}
                yield [fmpq(at.get(row, 0)) for row in range(step.size)]
        if (2 * height) ** size > _DIRECTIONS:
            return


class Sums:
    """The rational columns of a step: the sums of its rational parts, with any signs."""

    def __init__(self, step: Step, parts: Sequence[Part]) -> None:
        self.step, self.parts = step, parts

    def columns(self, free: Free) -> Iterator[list[Number]]:
        step, seen = self.step, set[int]()
        options: list[tuple[int, ...]] = []
        for k, part in enumerate(self.parts):
            if part.multiplicity > 1 and (step.direction or step.signs):
                options.append((1,))
            elif step.signs is None:
                row = max(i for i, x in enumerate(part.vector) if x)
                options.append(_sides(None, free[row], seen))
            else:
                options.append(self._matching_sides(k, step.signs))
        sums = map(self._sum, product(*options))
        return chain(sorted(islice(sums, _SORTED), key=simplicity), sums)

    def includes(self, implicit: ImplicitColumn) -> bool:
        """Whether the implicit column is one of the sums."""
        return all(self._matching_sides(k, implicit.text) for k in range(len(self.parts)))

    def _sum(self, sides: Sequence[int]) -> list[Number]:
        column: list[Number] = [ZERO] * self.step.size
        for part, side in zip(self.parts, sides):
            column = [x + y * side for x, y in zip(column, part.vector)]
        return column

    @cached_property
    def _signs(self) -> list[dict[int, str]]:
        """The signs of each part, by the position of the eigenvalue; none on a sphere."""
        step, parts = self.step, self.parts
        signs = check.signs_of(step, self._sum([1] * len(parts)))
        if parts and parts[0].factor.degree == step.size:
            return [dict(enumerate(signs))]
        values = step.inner.values
        return [
            {k: signs[k] for k in map(values.index, (y for y, _ in real_roots(part.factor)))}
            for part in parts
        ]

    def _matching_sides(self, index: int, signs: str) -> tuple[int, ...]:
        own = self._signs[index]
        found, wanted = "".join(own.values()), "".join(signs[k] for k in own)
        both = (1, found), (-1, found.translate(_OPPOSITE))
        return tuple(side for side, text in both if check.agree(text, wanted))

"""The columns of a step without zeros to keep: one for every choice of signs."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice, product
from typing import NamedTuple

from flint import fmpq

from exactinv._numbers.algebraic import ZERO, Number, sign
from exactinv._numbers.linear import Vector, simplicity, unit_vector
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import factors, real_roots
from exactinv._steps.interlacing import characters, known_levels
from exactinv._steps.rational import last_visible, rational_part
from exactinv._steps.signs import alignments, projections
from exactinv._steps.stage import ZeroProjection
from exactinv._steps.step import OPEN, Found, Step, agree

# Names the connected component of a row of the known block.
Components = Callable[[int], int]
_SORTED = 64  # so many rational columns are put in order, simplest first


class Part(NamedTuple):
    """A column's part for one irreducible factor, whose eigenvectors end at ``row``."""

    factor: Polynomial
    vector: Vector
    row: int
    multiplicity: int


class DenseColumns:
    """The columns in two lots: those that are at once exact, and the others.

    With ``components``, columns that differ only by the signs of whole components count as one.
    """

    def __init__(self, step: Step, components: Components | None) -> None:
        self.step, self.components = step, components
        self.is_exhausted = False

    def exact(self) -> Iterator[Found]:
        step = self.step
        if step.size == 0 or (step.size == 1 and step.is_exact and sign(step.target[0]) >= 0):
            self.is_exhausted = True
            yield from map(Found, self._single_entries())
        elif step.is_rational:
            if (guess := self._guess()) is not None:
                self.is_exhausted = True
                yield Found(guess)
            elif self.parts is not None:
                for column in self._sums(self.parts):
                    self.is_exhausted = step.is_signed
                    yield Found(column, step.freedom if step.spheres.degree else 0)

    def _single_entries(self) -> Iterator[Vector]:
        if self.step.size == 0:
            yield ()
            return
        entry = sqrt(self.step.target[0])
        sides = self._sides((self.step.signs or OPEN)[0], 0, set()) if entry else (1,)
        yield from ((entry * side,) for side in sides)

    def _sides(self, wanted: str, row: int, seen: set[int]) -> tuple[int, ...]:
        """The signs to try for a part whose vector ends at this row."""
        if wanted != OPEN:
            return (-1,) if wanted == "-" else (1,)
        if self.components is None or self.components(row) in seen:
            return (1, -1)
        seen.add(self.components(row))
        return (1,)

    def _guess(self) -> Vector | None:
        """The column with all signs given, if doubles find it and prove its signs."""
        step = self.step
        if step.signs is None or not step.is_signed or step.eigenpairs is None:
            return None
        norm = step.target[step.size - 1]
        for guess in step.eigenpairs.guesses(step.target, step.signs):
            if sum(x * x for x in guess) == norm and step.block.form(guess) == step.target:
                proved = step.eigenpairs.signs(guess)
                if proved == step.signs or (not step.spheres.degree and step.admits(guess)):
                    return guess
                break
        return None

    @cached_property
    def parts(self) -> list[Part] | None:
        """The rational parts, or None if it is proved that one of them is not rational."""
        step, block = self.step, self.step.block
        wanted, rest = divmod(step.target, block.repeated)
        if rest:
            return None
        parts = []
        for factor, multiplicity in factors(block.polynomial):
            if not wanted % factor:
                continue
            row = last_visible(block, factor)
            along: Vector = unit_vector(block.order - row, 0)
            if multiplicity > 1 and step.direction is not None:
                along = step.direction
                if not projections(block, along) % factor:
                    raise ZeroProjection
            vector: Vector | None = rational_part(block, step.target, factor, along)
            if vector is not None and multiplicity > 1:
                values = [value for value, _ in real_roots(factor)]
                sides = set(alignments(block, vector, along, values))
                vector = [x * min(sides) for x in vector] if sides in ({1}, {-1}) else None
            if vector is None:
                return None
            parts.append(Part(factor, vector, row, multiplicity))
        return parts

    @cached_property
    def _part_signs(self) -> list[dict[int, str]]:
        """For each part, its signs by the position of the eigenvalue; none on a sphere."""
        step, parts = self.step, self.parts or []
        signs = step.signs_of(self._sum(parts, [1] * len(parts)))
        if parts and parts[0].factor.degree == step.size:
            return [dict(enumerate(signs))]
        values = [value for value, count in step.roots for _ in range(count)]
        return [
            {k: signs[k] for k in map(values.index, (y for y, _ in real_roots(part.factor)))}
            for part in parts
        ]

    def _sum(self, parts: Sequence[Part], sides: Sequence[int]) -> list[Number]:
        column: list[Number] = [ZERO] * self.step.size
        for part, side in zip(parts, sides):
            column = [x + y * fmpq(side) for x, y in zip(column, part.vector)]
        return column

    def _matching_sides(self, index: int, signs: str) -> tuple[int, ...]:
        own = self._part_signs[index]
        found, wanted = "".join(own.values()), "".join(signs[k] for k in own)
        opposite = found.translate(str.maketrans("+-", "-+"))
        return tuple(side for side, text in ((1, found), (-1, opposite)) if agree(text, wanted))

    def _sums(self, parts: Sequence[Part]) -> Iterator[list[Number]]:
        step, seen = self.step, set[int]()
        options: list[tuple[int, ...]] = []
        for k, part in enumerate(parts):
            if part.multiplicity > 1 and (step.direction or step.signs):
                options.append((1,))
            elif step.signs is None:
                options.append(self._sides(OPEN, part.row, seen))
            else:
                options.append(self._matching_sides(k, step.signs))
        sums = (self._sum(parts, sides) for sides in product(*options))
        return chain(sorted(islice(sums, _SORTED), key=simplicity), sums)

    def others(self) -> Iterator[Found]:
        """The columns that ``exact`` does not give, as moves."""
        if self.is_exhausted:
            return
        step, seen = self.step, set[int]()
        levels = known_levels(step.levels)
        wanted = characters(step.signs or OPEN * step.size, step.levels)
        rows = [rows[-1] for rows in step.stage.anchors()] if self.components else [0] * len(levels)
        options: list[tuple[int, ...]] = []
        for level, character, row in zip(levels, wanted, rows):
            if level.is_sphere and (step.direction or step.signs):
                character = "+"
            options.append(self._sides(character, row, seen) if level.is_lost else (0,))
        parts = self.parts if step.is_rational else None
        for signs in product(*options):
            text = "".join("+-"[s < 0] * level.before for s, level in zip(signs, levels))
            if parts is None or not all(self._matching_sides(k, text) for k in range(len(parts))):
                yield Found(step.move(signs), step.freedom)

"""The paper's hyperplanes a . v = +-xi, intersected in ball arithmetic.

Only d independent hyperplanes are needed to fix a column, so there are 2^d patterns of signs to
try instead of 2^n. The other hyperplanes refute the wrong ones.

Where many signs are open, one more hyperplane is solved as a subset sum, by meeting in the middle.
Above bandwidth 6, a rational step comes here first, with the eigenvectors that doubles enclose: if
a column is known or guessed, and two patterns survive, only a and -a fit.
"""

from bisect import bisect, bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import compress, product
from typing import NamedTuple

from flint import arb, arb_mat, ctx, fmpq

from exactinv._base.errors import Undecided
from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import (
    Imprecise,
    dot,
    magnitude,
    may_vanish,
    midpoint,
    working_precision,
)
from exactinv._numbers.linear import Vector
from exactinv._numbers.polynomial import Polynomial
from exactinv._steps.derived import eigenbasis_of
from exactinv._steps.interlacing import characters, known_levels
from exactinv._steps.recursion import BALLS, Telescope
from exactinv._steps.step import Step

MAX_OPEN_SIGNS = 32  # meeting in the middle lists the 2^16 sums of each half
_LISTED_SIGNS = 7
_MAX_PATTERNS = 2**15  # that survive sifting; each is then tried on its own, in balls
_FEW = 1000  # more patterns are sifted only while that helps


class Hyperplane(NamedTuple):
    """normal . a = offset; if ``is_pair``, the offset may also have the other sign."""

    normal: list[arb]
    offset: arb
    is_pair: bool = False


def unsigned_telescope(step: Step) -> Telescope:
    """The step with every sign positive, at the working precision."""
    implicit = step.implicit([int(level.is_lost) for level in known_levels(step.levels)])
    values = [value for value, _ in step.spectrum.roots]
    return Telescope(eigenbasis_of(step.partial, BALLS), implicit, values, BALLS)


def hyperplanes(step: Step) -> list[Hyperplane]:
    """All linear conditions on the column. A sphere without a direction gives none."""
    telescope = unsigned_telescope(step)
    parts = dict(zip(telescope.lost, zip(telescope.axes, telescope.xi)))
    wanted = characters(step.signs or "?" * step.size, step.levels)
    start = step.size - step.support
    planes = []
    for k, level in enumerate(known_levels(step.levels)):
        if level.is_sphere and step.direction is None:
            continue
        orthogonal = telescope.remaining.get(k, telescope.eigenbasis[k].basis)
        planes += [Hyperplane(vector[start:], arb(0)) for vector in orthogonal]
        if level.is_lost:
            axis, length = parts[k]
            side = "+" if level.is_sphere else wanted[k]
            planes.append(Hyperplane(axis[start:], -length if side == "-" else length, side == "?"))
    return planes


def intersections(step: Step, orthogonal_to: Sequence[Vector] = ()) -> list[list[arb]]:
    """Balls for the points that no hyperplane refutes, at most one true point in each."""
    planes = hyperplanes(step)
    planes += [Hyperplane([ball(x) for x in vector], arb(0)) for vector in orthogonal_to]
    return points_on(planes, step.support)


def points_on(planes: Sequence[Hyperplane], support: int) -> list[list[arb]]:
    sieve = _Sieve(planes, support)
    if not (offsets := min(sieve.survivors(), key=len)):
        return []
    points: list[list[arb]] = (arb_mat(offsets) * sieve.inverse.transpose()).tolist()
    return points


def columns_at_most(step: Step, column: Vector) -> int | None:
    """A proved bound on the columns that fit as this one does, from hyperplanes in doubles.

    It needs a rational block, and costs far less than eigenvectors in balls.
    """
    if not step.eigenpairs:
        return None
    with working_precision(64), suppress(Imprecise, Undecided):
        entries = [ball(x) for x in step.block.padded(column)[-step.support :]]
        tails = step.eigenpairs.tails(step.support)
        offsets = (arb_mat(tails) * arb_mat(len(entries), 1, entries)).entries() if tails else []
        planes = [Hyperplane(v, abs(x), True) for v, x in zip(tails, offsets) if not may_vanish(x)]
        counts: list[int] = []
        for left in _Sieve(planes, step.support).survivors() if planes else ():
            counts.append(len(left))
            if len(left) <= 2 or (len(left) > _FEW and counts[-3:] == [len(left)] * 3):
                break
        return min(counts, default=None)
    return None


class _Sieve:
    """Independent hyperplanes, and each other one as a condition on their offsets."""

    def __init__(self, planes: Sequence[Hyperplane], support: int) -> None:
        chosen = _independent(planes, support)
        self.basis = [planes[k] for k in chosen]
        try:
            self.inverse = arb_mat([plane.normal for plane in self.basis]).inv()
        except ZeroDivisionError:
            raise Imprecise from None
        others = [plane for k, plane in enumerate(planes) if k not in chosen]
        weights = (arb_mat([x.normal for x in others]) * self.inverse).tolist() if others else []
        self.conditions = [plane._replace(normal=row) for plane, row in zip(others, weights)]

    def survivors(self) -> Iterator[list[list[arb]]]:
        """The signed offsets that are left, at first and after each condition."""
        yield (offsets := _patterns(self.basis, self.conditions))
        for normal, offset, is_pair in self.conditions:
            if offsets:
                values = (arb_mat(offsets) * arb_mat(len(normal), 1, normal)).entries()
                misses = ((abs(value) if is_pair else value) - offset for value in values)
                yield (offsets := list(compress(offsets, map(may_vanish, misses))))


def _patterns(basis: Sequence[Hyperplane], conditions: Sequence[Hyperplane]) -> list[list[arb]]:
    """Signed offsets for the basis. Of many, only those that one condition does not refute.

    That condition is a subset sum, which is solved by meeting in the middle.
    """
    options = [(p.offset, -p.offset) if p.is_pair else (p.offset,) for p in basis]
    open_signs = sum(plane.is_pair for plane in basis)
    if open_signs <= _LISTED_SIGNS:
        return [list(pattern) for pattern in product(*options)]
    too_many = Undecided(f"there are 2^{open_signs} patterns of signs to try")
    if open_signs > MAX_OPEN_SIGNS or not conditions:
        raise too_many
    normal, offset, is_pair = max(
        conditions, key=lambda c: sum(not may_vanish(x) for x in c.normal)
    )
    terms = [[weight * x for x in option] for weight, option in zip(normal, options)]
    terms.append([offset, -offset] if is_pair else [-offset])
    if not all(option[0].is_finite() for option in terms):
        raise Imprecise
    # In integer units of the largest radius, each term is off by less than 2.
    radii = (option[0].rad() + abs(option[0]) / 2**ctx.prec for option in terms)
    noise = max((magnitude(radius) for radius in radii if not radius.is_zero()), default=0)
    whole = [[int((midpoint(x) / fmpq(2) ** noise).floor()) for x in option] for option in terms]
    middle, slack = len(basis) - open_signs // 2, 2 * len(terms)
    right = sorted(zip(map(sum, product(*whole[middle:])), product(*map(_indices, whole[middle:]))))
    totals = [total for total, _ in right]
    found: set[tuple[int, ...]] = set()
    for left, indices in zip(product(*whole[:middle]), product(*map(_indices, whole[:middle]))):
        near = right[bisect_left(totals, -sum(left) - slack) : bisect(totals, -sum(left) + slack)]
        found.update((*indices, *rest[:-1]) for _, rest in near)
        if len(found) > _MAX_PATTERNS:
            raise too_many
    return [[option[k] for option, k in zip(options, indices)] for indices in sorted(found)]


def _indices(option: Sequence[int]) -> range:
    return range(len(option))


def _independent(planes: Sequence[Hyperplane], count: int) -> list[int]:
    """Well separated normals, by elimination with pivoting; single planes are preferred."""
    rests = arb_mat([plane.normal for plane in planes])
    chosen: list[int] = []
    for column in range(count):
        entries = [rests[k, column] for k in range(len(planes))]
        usable = [k for k, x in enumerate(entries) if k not in chosen and not may_vanish(x)]
        if not usable:
            raise Imprecise
        chosen.append(max(usable, key=lambda k: (not planes[k].is_pair, abs(entries[k]).mid())))
        pivot = [rests[chosen[-1], j] / entries[chosen[-1]] for j in range(count)]
        rests -= arb_mat(len(planes), 1, entries) * arb_mat([pivot])
    return chosen


def distant_hyperplane(step: Step) -> tuple[int, arb | None, arb] | None:
    """A hyperplane proved to miss the sphere: its eigenvalue's position, its distance, the radius.

    The distance is None if the eigenvectors seem to vanish within the band.
    """
    levels = known_levels(step.levels)
    lost = [k for k, level in enumerate(levels) if level.is_lost]
    squares = _squares_from_corner(step, lost) if step.is_exact else _squares_from_eigenbasis(step)
    radius_squared = sum((offset for offset, _ in squares), arb(0))
    for k, (offset, normal) in zip(lost, squares):
        if offset > radius_squared * normal:
            position = sum(level.before for level in levels[:k])
            return position, (offset / normal).sqrt() if normal > 0 else None, radius_squared.sqrt()
    return None


def _squares_from_eigenbasis(step: Step) -> list[tuple[arb, arb]]:
    """xi^2 and the eigenvectors' weight in the band, for each eigenvalue that loses a copy."""
    telescope, squares = unsigned_telescope(step), []
    for k, length in zip(telescope.lost, telescope.xi):
        tails = [
            x
            for vector in telescope.eigenbasis[k].basis
            for x in vector[step.size - step.support :]
        ]
        squares.append((length * length, dot(tails, tails)))
    return squares


def _squares_from_corner(step: Step, lost: Sequence[int]) -> list[tuple[arb, arb]]:
    """xi^2 and those weights as residues, which spares a long band its eigenvectors."""
    block = step.block
    trace = sum((row[k] for k, row in enumerate(block.corner)), Polynomial())
    right_side, weight, distinct = (
        p // block.repeated for p in (step.right_side, trace, block.polynomial)
    )
    offset, normal, slope = (p.enclose() for p in (right_side, weight, distinct.derivative()))
    points = (ball(step.roots[k][0]) for k in lost)
    return [(offset(y) / slope(y), normal(y) / slope(y)) for y in points]

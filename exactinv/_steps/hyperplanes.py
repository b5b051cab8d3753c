"""The paper's hyperplanes a . v = +-xi, intersected in ball arithmetic.

Only d independent hyperplanes are needed to fix a column, so there are 2^d patterns of signs to
try instead of 2^n. The other hyperplanes refute the wrong ones.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from flint import arb, arb_mat

from exactinv._errors import Undecided
from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import Imprecise, dot, may_vanish
from exactinv._numbers.linear import Vector
from exactinv._steps.interlacing import characters, known_levels
from exactinv._steps.step import OPEN, Step
from exactinv._steps.telescope import BALLS, Telescope

MAX_OPEN_SIGNS = 16


class Hyperplane(NamedTuple):
    """normal . a = offset; if ``is_pair``, the offset may also have the other sign."""

    normal: list[arb]
    offset: arb
    is_pair: bool = False


def unsigned_telescope(step: Step) -> Telescope:
    """The step with every sign positive, at the working precision."""
    move = step.move([int(level.is_lost) for level in known_levels(step.levels)])
    values = [value for value, _ in step.spectrum.roots]
    return Telescope(step.stage.frame(BALLS), move, values, BALLS)


def hyperplanes(step: Step) -> list[Hyperplane]:
    """All linear conditions on the column. A sphere without a direction gives none."""
    telescope = unsigned_telescope(step)
    parts = dict(zip(telescope.lost, zip(telescope.axes, telescope.lengths)))
    wanted = characters(step.signs or OPEN * step.size, step.levels)
    start = step.size - step.support
    planes = []
    for k, level in enumerate(known_levels(step.levels)):
        if level.is_sphere and step.direction is None:
            continue
        orthogonal = telescope.remaining.get(k, telescope.frame[k].basis)
        planes += [Hyperplane(vector[start:], arb(0)) for vector in orthogonal]
        if level.is_lost:
            axis, length = parts[k]
            side = "+" if level.is_sphere else wanted[k]
            planes.append(
                Hyperplane(axis[start:], -length if side == "-" else length, side == OPEN)
            )
    return planes


def intersections(step: Step, orthogonal_to: Sequence[Vector] = ()) -> list[list[arb]]:
    """Balls for the points that no hyperplane refutes, at most one true point in each."""
    planes = hyperplanes(step)
    planes += [Hyperplane([ball(x) for x in vector], arb(0)) for vector in orthogonal_to]
    chosen = _independent(planes, step.support)
    basis = [planes[k] for k in chosen]
    if (open_signs := sum(plane.is_pair for plane in basis)) > MAX_OPEN_SIGNS:
        raise Undecided(f"there are 2^{open_signs} patterns of signs to try")
    try:
        inverse = arb_mat([plane.normal for plane in basis]).inv()
    except ZeroDivisionError:
        raise Imprecise from None
    options = [(p.offset, -p.offset) if p.is_pair else (p.offset,) for p in basis]
    offsets = [list(pattern) for pattern in product(*options)]
    for k, plane in enumerate(planes):
        if k not in chosen and offsets:
            values = arb_mat(offsets) * (arb_mat([plane.normal]) * inverse).transpose()
            offsets = [
                pattern
                for pattern, value in zip(offsets, values.entries())
                if may_vanish((abs(value) if plane.is_pair else value) - plane.offset)
            ]
    points: list[list[arb]] = (arb_mat(offsets) * inverse.transpose()).tolist() if offsets else []
    return points


def _independent(planes: Sequence[Hyperplane], count: int) -> list[int]:
    """Well separated normals, by Gram-Schmidt with pivoting; single planes are preferred."""
    rests = {k: plane.normal for k, plane in enumerate(planes)}
    chosen: list[int] = []
    while len(chosen) < count:
        norms = {k: norm for k, rest in rests.items() if (norm := dot(rest, rest)) > 0}
        if not norms:
            raise Imprecise
        chosen.append(max(norms, key=lambda k: (not planes[k].is_pair, norms[k].mid())))
        pivot, norm = rests.pop(chosen[-1]), norms[chosen[-1]]
        for k, rest in rests.items():
            factor = dot(rest, pivot) / norm
            rests[k] = [x - factor * y for x, y in zip(rest, pivot)]
    return chosen


def distant_hyperplane(step: Step) -> tuple[int, arb | None, arb] | None:
    """A hyperplane proved to miss the sphere: its eigenvalue's position, its distance, the radius.

    The distance is None if the eigenvectors seem to vanish within the band.
    """
    telescope = unsigned_telescope(step)
    radius_squared = dot(telescope.lengths, telescope.lengths)
    levels = known_levels(step.levels)
    for k, length in zip(telescope.lost, telescope.lengths):
        normals = [vector[step.size - step.support :] for vector in telescope.frame[k].basis]
        reach = sum((dot(normal, normal) for normal in normals), arb(0))
        if length * length > radius_squared * reach:
            position = sum(level.before for level in levels[:k])
            return position, length / reach.sqrt() if reach > 0 else None, radius_squared.sqrt()
    return None

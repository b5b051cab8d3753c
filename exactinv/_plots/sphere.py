"""One step of bandwidth 3 in the space of its column: the sphere, and the quadrics that cut it.

Each eigenvalue of the known block asks that |P a| = xi, for the projection P on its eigenspace. For
a simple one that is a pair of planes, which cut two circles. The columns lie on all the curves.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from flint import arb
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from exactinv._data.fields import counted
from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import Imprecise, refined
from exactinv._numbers.roots import real_roots
from exactinv._plots.canvas import BLUE, GREY, INK, ORANGE, RED, finish, new_axes, to_float
from exactinv._steps.columns import columns
from exactinv._steps.derived import eigenbasis_of, enclose_column
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.recursion import BALLS
from exactinv._steps.step import Step

_REACH = 1.45  # the half-width of the picture, in radii
_FLAT = 1e-9  # below this, a difference cannot be seen
_BITS = 40
_QUADRICS = "$(a \\cdot v_r)^2 = \\xi_r^2$\nthrough $a$"
_ANGLES = np.linspace(0, 2 * np.pi, 361)


class Scene(NamedTuple):
    """A step in floats, on the sphere of radius 1. The quadrics are the cones u' C u = 0.

    ``solutions`` are samples if the ``dimension`` is positive.
    """

    radius: float
    own: Any
    cones: list[Any]
    solutions: Any
    dimension: int
    is_complete: bool


def draw(step: Step, partial: PartialMatrix, ax: Axes | None) -> Axes:
    """The picture of a step that leads to ``partial``."""
    n, scene = step.partial.order, scene_of(step, partial)
    view = _view(scene)
    ax = ax or new_axes(7.2, 4.6)
    is_all = scene.dimension == 2
    label = rf"sphere $|a| = {scene.radius:.4g}$"
    face = (RED, 0.25) if is_all else (GREY, 0.15)
    ax.add_patch(Circle((0, 0), 1 if scene.radius else 0, fc=face, ec=INK, lw=1.2, label=label))
    _draw_axes(ax, view, n)

    loops = [loop for cone in scene.cones if (loop := _loop(cone, scene.own)) is not None]
    width = max(0.4, min(1.5, 8 / (len(loops) or 1)))
    if scene.dimension == 1:
        shared = [loop for loop in loops if _is_on_all(loop, scene.cones)]
        both = [side * loop for loop in shared for side in (1, -1)]
        _draw_curves(ax, both, view, "solutions", color=RED, lw=6)
    _draw_curves(ax, loops, view, _QUADRICS, color=BLUE, lw=width)
    _draw_curves(ax, [-loop for loop in loops], view, "through $-a$", color=ORANGE, lw=width)

    points = scene.solutions @ view.T
    name = "a solution" if scene.dimension else "solution"
    _mark(ax, points[points[:, 2] >= 0], name, facecolors=RED, edgecolors="white")
    _mark(ax, points[points[:, 2] < 0], f"{name} behind", facecolors="white", edgecolors=RED)
    ax.set(xlim=(-_REACH, _REACH), ylim=(-_REACH, _REACH), aspect="equal")
    ax.set_axis_off()
    finish(ax, f"Step {n}: {_count(scene)}")
    return ax


def _count(scene: Scene) -> str:
    if scene.dimension:
        return "a sphere of columns" if scene.dimension == 2 else "a curve of columns"
    count = counted(len(scene.solutions), "column")
    return count if scene.is_complete else f"at least {count}; whether more fit is undecided"


def scene_of(step: Step, partial: PartialMatrix) -> Scene:
    """What is drawn. The solutions are the proved columns of the step."""
    if not any(level.is_lost for level in step.levels):  # the column is zero
        return Scene(0, np.zeros(3), [], np.zeros((1, 3)), 0, True)
    found = columns(step)
    children = [found.step.child(column) for column in (*found.first, *(found.later or ()))]

    def attempt() -> Scene:
        own = _last_three(partial)
        radius = sum((x * x for x in own), arb(0)).sqrt()
        direction = _floats([x / radius for x in own])
        points = [_floats([x / radius for x in _last_three(child)]) for child in children]
        if found.why_incomplete or found.dimension:  # then the matrix's own may not be among them
            others = [p for p in points if 1 - abs(p @ direction) > _FLAT]
            points = [direction, -direction, *others]
        cones = list(_cones(step, direction))
        proved = np.array(points), found.dimension, found.why_incomplete is None
        return Scene(to_float(radius), direction, cones, *proved)

    return refined(attempt, 128 + 8 * step.size)


def _last_three(partial: PartialMatrix) -> list[arb]:
    return [arb(0), arb(0), arb(0), *enclose_column(partial)][-3:]


def _floats(balls: list[arb]) -> Any:
    if not all(x.rad() < 2.0**-_BITS for x in balls):
        raise Imprecise
    return np.array([*map(to_float, balls)])


def _cones(step: Step, own: Any) -> Iterator[Any]:
    """For each eigenvalue, the corner of P less xi^2 times the identity, scaled to trace P = 1."""
    for corner in _projections(step):
        trace = corner[0][0] + corner[1][1] + corner[2][2]
        form = np.array([_floats([x / trace for x in row]) for row in corner])
        yield form - (own @ form @ own) * np.eye(3)


def _projections(step: Step) -> Iterator[list[list[arb]]]:
    """A multiple of the last 3 x 3 corner of each P, unless that is zero."""
    if step.is_dense:
        for space in eigenbasis_of(step.partial, BALLS):
            rows = list(zip(*space.basis))
            yield [[sum(map(arb.__mul__, left, right), arb(0)) for right in rows] for left in rows]
        return
    block = step.block
    corner = [[entry // block.repeated for entry in row] for row in block.corner]
    distinct = block.polynomial // block.repeated
    seen = distinct // distinct.gcd(corner[0][0] + corner[1][1] + corner[2][2])
    for value, _ in real_roots(seen):
        yield [[entry.enclose()(ball(value)) for entry in row] for row in corner]


def _loop(cone: Any, own: Any) -> Any:
    """Points of the curve through ``own`` in which the cone meets the sphere; None for all of it.

    The other curve is its mirror image in the centre.
    """
    values, axes = np.linalg.eigh(cone)
    if abs(values).max() < _FLAT:
        return None
    # The cone lies around the axis whose eigenvalue is alone in its sign.
    if values[1] > _FLAT or (abs(values[1]) <= _FLAT and -values[0] > values[2]):
        values, axes = values[::-1], axes[:, ::-1]
    first, second, last = np.where(abs(values) < _FLAT, 0, abs(values))
    cosine, sine = np.cos(_ANGLES), np.sin(_ANGLES)
    height = np.sqrt(first * cosine**2 + second * sine**2) * (1 if axes[:, 2] @ own >= 0 else -1)
    points = np.array([last**0.5 * cosine, last**0.5 * sine, height]).T @ axes.T
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def _is_on_all(loop: Any, cones: list[Any]) -> bool:
    """Whether to draw this curve as the continuum, whose existence is proved."""
    return all(abs(np.sum(loop @ cone * loop, axis=1)).max() < _FLAT**0.5 for cone in cones)


def _view(scene: Scene) -> Any:
    """The directions right, up and towards the eye, with the last axis upright.

    Of some views, the one that best keeps solutions and axes apart, and the column in front.
    """

    def frame(turn: float, tilt: float) -> Any:
        right = np.array([-np.sin(turn), np.cos(turn), 0])
        eye = np.array([np.cos(turn) * np.cos(tilt), np.sin(turn) * np.cos(tilt), np.sin(tilt)])
        return np.array([right, np.cross(eye, right), eye])

    def merit(view: Any) -> float:
        points = (np.vstack([scene.solutions, 1.3 * np.eye(3)]) @ view.T)[:, :2]
        gaps = np.linalg.norm(points[:, None] - points, axis=2)[np.triu_indices(len(points), 1)]
        rim = abs(scene.solutions @ view[2]).min()
        lengths = np.linalg.norm(view[:2], axis=0)
        return float(min(gaps.min(), rim, lengths.min()) + min(scene.own @ view[2], 0.7))

    turns = np.radians(np.arange(5, 360, 10))
    return max((frame(turn, tilt) for tilt in (0.4, 0.7, -0.4, -0.7) for turn in turns), key=merit)


def _draw_axes(ax: Axes, view: Any, n: int) -> None:
    for row, tip in enumerate(view[:2].T, n - 2):
        end = tip * 1.15 / np.linalg.norm(tip)  # beyond the outline, where the label is clear
        ax.plot([0, end[0]], [0, end[1]], color=GREY, lw=0.8, zorder=1)
        ax.text(1.13 * end[0], 1.13 * end[1], f"$A_{{{row},{n + 1}}}$", ha="center", va="center")


def _mark(ax: Axes, points: Any, label: str, **style: Any) -> None:
    if len(points):
        ax.scatter(points[:, 0], points[:, 1], 70, linewidths=1.4, zorder=5, label=label, **style)


def _draw_curves(ax: Axes, loops: list[Any], view: Any, label: str, **style: Any) -> None:
    """The curves, faint where they pass behind the sphere."""
    if not loops:
        return
    x, y, depth = view @ np.vstack([[*loop, [np.nan] * 3] for loop in loops]).T
    ax.plot(x, y, alpha=0.22, zorder=2, **style)
    ax.plot(np.where(depth >= 0, x, np.nan), y, zorder=3, label=label, **style)

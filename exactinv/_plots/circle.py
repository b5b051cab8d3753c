"""One pentadiagonal step in the plane of its column: the circle, the lines and the two conics."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from exactinv._classify.alpha import adjugate_corner, conditions
from exactinv._classify.conics import intersect
from exactinv._data.fields import counted
from exactinv._numbers.algebraic import Number, absolute, ball, sign
from exactinv._numbers.balls import Imprecise, refined
from exactinv._numbers.linear import Vector
from exactinv._numbers.roots import real_roots
from exactinv._plots.canvas import BLUE, GREY, INK, ORANGE, RED, finish, new_axes, to_float
from exactinv._steps.step import Step
from exactinv.formulas import Conic

_MARGIN = 1.8  # the half-width of the picture, in radii


def draw(step: Step, ax: Axes | None) -> Axes:
    n = step.partial.order
    method = intersect(step)
    radius = to_float(method.circle.value) ** 0.5
    reach = _MARGIN * (radius or 1)
    ax = ax or new_axes(6.6, 4.8)

    lines = list(_lines(step, reach))
    label = r"lines $a \cdot v_r = \pm\xi_r$"
    if lines:
        width = max(0.25, min(0.8, 20 / len(lines)))
        ax.add_collection(LineCollection(lines, colors=GREY, lw=width, label=label, zorder=1))
    is_solved = method.solutions is None
    curves: list[tuple[Conic, str, dict[str, Any]]] = [
        (method.circle, "circle", {"color": INK, "linewidth": 1.4}),
        (method.cubic, "cubic conic", {"color": BLUE, "linewidth": 1.8}),
        (method.determinant, "determinant conic", {"color": ORANGE, "linewidth": 1.8, "ls": "--"}),
    ]
    if is_solved:
        curves.insert(0, (method.circle, "solutions", {"color": RED, "linewidth": 7, "alpha": 0.6}))
    for conic, name, style in curves:
        (a, b), (_, c) = conic.form
        label = name
        if conic is not method.circle and a == c and not b:
            label += ":\nthe circle itself" if a else ":\nvanishes identically"
        ax.plot(*_curve(conic, reach), label=label, solid_capstyle="butt", **style)
    spurious = [p for p in method.points or () if p not in (method.solutions or ())]
    _mark(ax, spurious, "common point,\nnot a solution", facecolors="white", edgecolors=INK)
    _mark(ax, method.solutions or [], "solution", facecolors=RED, edgecolors="white")

    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.set(xlabel=f"$A_{{{n - 1},{n + 1}}}$", ylabel=f"$A_{{{n},{n + 1}}}$")
    count = "a circle of columns" if is_solved else counted(len(method.solutions or ()), "column")
    if conditions(step.block).alpha_condition:
        kind = r"the $\alpha$-condition holds"
    else:
        kind = "the conics " + (
            r"commute, no $\alpha$-condition" if method.commute else "do not commute"
        )
    finish(ax, f"Step {n}: {count}; {kind}")
    return ax


def _mark(ax: Axes, points: Sequence[Vector], label: str, **style: Any) -> None:
    if points:
        xs, ys = ([to_float(x) for x in axis] for axis in zip(*points))
        ax.scatter(xs, ys, 80, linewidths=1.3, zorder=5, label=label, **style)


def _lines(step: Step, reach: float) -> Iterator[Any]:
    """Segments of the lines a . v = +-xi that cross the whole picture.

    At an eigenvalue, a' G a = target is such a pair of lines if the corner G has rank one there.
    """
    block = step.block
    (first, mixed), (_, last) = ([g // block.repeated for g in r] for r in adjugate_corner(block))
    distinct, trace = block.polynomial // block.repeated, first + last
    rank_one = distinct.gcd(first * last - mixed * mixed) // distinct.gcd(trace)
    tops = (first - last, mixed * 2, step.right_side // block.repeated)
    values = [value for value, _ in real_roots(rank_one)]

    def ratios() -> list[list[float]]:
        bottom, *others = (p.enclose() for p in (trace, *tops))
        rows = [[p(y) / bottom(y) for p in others] for y in map(ball, values)]
        if not all(x.rad() < 2**-30 * min(1, reach**2) for row in rows for x in row):
            raise Imprecise
        return [[*map(to_float, row)] for row in rows]

    for cosine, sine, square in refined(ratios, 128 + 8 * step.size):
        angle = np.arctan2(sine, cosine) / 2
        normal, along = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        for side in (1, -1):
            foot = side * max(square, 0) ** 0.5 * normal
            yield foot - 2 * reach * along, foot + 2 * reach * along


def _curve(conic: Conic, reach: float) -> Any:
    """Points (xs, ys) of the conic, with NaN between its branches. Its type is decided exactly."""
    (a, b), (_, c) = conic.form
    size: Number = max(map(absolute, (a, b, c)))
    if not size:
        return np.empty((2, 0))
    side = sign(conic.value) or sign(a + c) or 1
    form = [[to_float(x * side / size) for x in row] for row in conic.form]
    value = to_float(conic.value * side / size)
    # In the principal axes, weak * s^2 + strong * t^2 = value >= 0, where strong > 0.
    (weak, strong), axes = np.linalg.eigh(form)
    shape = sign(a * c - b * b)
    if shape > 0 and weak > 0:
        s = min((value / weak) ** 0.5, 2 * reach) * np.cos(np.linspace(0, np.pi, 400))
    else:
        s = 2 * reach * np.linspace(-1, 1, 801) ** 3
    with np.errstate(all="ignore"):
        t = np.sqrt(np.maximum(value - weak * abs(shape) * s * s, 0) / strong)
    return axes @ np.array([[*s, np.nan, *s], [*t, np.nan, *-t]])

"""The exceptional curves of a family with two parameters. Doubles draw what was found exactly."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy
from flint import arb
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from exactinv._data.fields import check_step, listed
from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import may_vanish, working_precision
from exactinv._numbers.roots import real_roots
from exactinv._parameters.classify.analysis import FamilyAnalysis
from exactinv._parameters.classify.step import StepConditions
from exactinv._parameters.exceptional.loci import ClosedSet, Locus, eliminant
from exactinv._plots.canvas import BLUE, GREY, RED, finish, new_axes, to_float
from exactinv._plots.family import Span, ends_of
from exactinv._symbols import conditions, work
from exactinv._symbols.functions import RationalFunction
from exactinv._text.convert import is_sequence

_GRID = 601
_LEAST_REACH = 3.0


class _Layer(NamedTuple):
    label: str
    loci: Sequence[Locus]
    colour: str
    width: float
    dashes: str = "solid"


def draw(family: FamilyAnalysis, step: int | None, interval: Any, ax: Axes | None) -> Axes:
    """The curves of the whole matrix, or of one ``step``."""
    steps = family.steps if step is None else [family.steps[check_step(step, family.order) - 1]]
    layers, remarks = _layers(family, steps, is_whole=step is None)
    curves = [x.equations[0] for layer in layers for x in layer.loci if x.ideal is None]
    dots = [[point for x in layer.loci if x.ideal for point in _points(x)] for layer in layers]
    marked = [point for points in dots for point in points]
    spans = _default_spans(curves, marked) if interval is None else _spans(interval)
    axes = [numpy.linspace(low, high, _GRID) for low, high in spans]
    ax = ax or new_axes(8, 5.6)
    handles = []
    for layer, points in zip(layers, dots):
        style: dict[str, Any] = {"colors": layer.colour, "linewidths": layer.width}
        for locus in (x for x in layer.loci if x.ideal is None):
            values = _values(locus.equations[0], axes)
            if values.min() < 0 < values.max():
                ax.contour(*axes, values, [0], linestyles=layer.dashes, **style)
        if points:
            xs, ys = zip(*points)
            ax.scatter(xs, ys, 12 * layer.width + 20, layer.colour, zorder=3)
        if layer.loci:
            line = {"color": layer.colour, "lw": layer.width, "ls": layer.dashes}
            handles.append(Line2D([], [], label=layer.label, **line))  # type: ignore[arg-type]
    for handle in handles:
        ax.add_line(handle)
    first, second = map(str, family.parameters)
    ax.set(xlim=spans[0], ylim=spans[1], xlabel=first, ylabel=second)
    title = "Exceptional values" if step is None else f"Exceptional values of step {step}"
    finish(ax, "\n".join([title, *remarks]))
    return ax


def _layers(
    family: FamilyAnalysis, steps: Sequence[StepConditions], *, is_whole: bool
) -> tuple[list[_Layer], list[str]]:
    """What is drawn, lowest first; and remarks on what no curve can show."""
    field, remarks = family.matrix.field, []
    with work.budgeted(family.budget):
        poles = family.matrix.poles
        irregular = conditions.zeros((x for step in steps for x in step.excluded if x), poles)
    layers = [
        _Layer("a pole", [Locus(field, [x]) for x in poles], GREY, 1, "dotted"),
        _Layer("not regular", [Locus(field, [x]) for x in irregular], GREY, 1),
    ]
    if never := [str(step.n) for step in steps if not step.is_ever_regular]:
        remarks.append(f"never regular: step {', '.join(never)}")
    elif is_whole and isinstance(family.rivals, str):
        remarks.append("where a second matrix fits was not decided")
    elif is_whole and isinstance(family.rivals, ClosedSet):
        if family.rivals.is_everything:
            remarks.append("a second matrix fits at every regular value")
        layers.append(_Layer("a second matrix fits", _proper(family.rivals), RED, 2.6))
    ambiguous = []
    for step in (x for x in steps if x.support < x.block.order):
        if step.ambiguous_set is None or step.ambiguous_set.is_everything:
            how = "undecided" if step.ambiguous_set is None else "always ambiguous"
            remarks.append(f"step {step.n}: {how}")
        else:
            ambiguous += _proper(step.ambiguous_set)
    return [*layers, _Layer("a band step is ambiguous", ambiguous, BLUE, 1.4, "dashed")], remarks


def _proper(closed: ClosedSet) -> list[Locus]:
    return [locus for locus, _ in closed.strata if locus.equations]


def _coefficients(polynomial: RationalFunction) -> Any:
    """The coefficients by the powers of both parameters, scaled so that doubles hold them."""
    theta = ball(polynomial.field.numbers.theta)
    table = numpy.zeros([int(k) + 1 for k in polynomial.top.degrees()[1:3]])
    largest = max(map(abs, polynomial.top.coeffs()))
    for (_, i, j, _, k), c in polynomial.top.terms():
        table[int(i), int(j)] += float(arb(c / largest) * theta ** int(k))
    return table


def _values(polynomial: RationalFunction, axes: Sequence[Any]) -> Any:
    return numpy.polynomial.polynomial.polygrid2d(axes[0], axes[1], _coefficients(polynomial)).T


def _points(locus: Locus) -> list[tuple[float, float]]:
    """The real points of a locus that has finitely many."""
    field = locus.field
    first, *others = (field.norm(x.top) for x in locus.equations)
    roots = []
    for kept, other in ((1, 2), (2, 1)):
        polynomial = field.fraction(eliminant(first, others, other)).in_variable(kept)
        roots.append([y for y, _ in real_roots(polynomial)] if polynomial.degree > 0 else [])
    with working_precision(512):
        theta = ball(field.numbers.theta)

        def is_zero(equation: RationalFunction, x: arb, y: arb) -> bool:
            terms = equation.top.terms()
            parts = (
                c * x ** int(i) * y ** int(j) * theta ** int(k) for (_, i, j, _, k), c in terms
            )
            return may_vanish(sum(parts, arb(0)))

        pairs = [(ball(x), ball(y)) for x, y in product(*roots)]
        kept_pairs = [pair for pair in pairs if all(is_zero(f, *pair) for f in locus.equations)]
    return [(to_float(x), to_float(y)) for x, y in kept_pairs]


def _default_spans(
    curves: Sequence[RationalFunction], points: Sequence[tuple[float, float]]
) -> list[Span]:
    """Ranges about zero that hold the points, and most crossings of the curves with the axes."""
    spans = []
    for k in (0, 1):
        crossings = [0.0]
        for table in map(_coefficients, curves):
            roots = numpy.roots(table.take(0, axis=1 - k)[::-1])
            crossings += abs(roots[abs(roots.imag) < 1e-9].real).tolist()
        sizes = [_LEAST_REACH, numpy.percentile(crossings, 85), *(abs(x[k]) for x in points)]
        spans.append((-1.3 * float(max(sizes)), 1.3 * float(max(sizes))))
    return spans


def _spans(interval: Any) -> list[Span]:
    """One interval for both parameters, or one for each."""
    parts = interval.split(",") if isinstance(interval, str) else listed(interval, "the interval")
    if len(parts) == 2 and all(is_sequence(x) or ".." in str(x) for x in parts):
        return [ends_of(part) for part in parts]
    return [ends_of(interval)] * 2

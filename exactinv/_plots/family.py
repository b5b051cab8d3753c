"""The eigenvalues of two neighbouring blocks against the parameter, and where they meet."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy
from matplotlib.axes import Axes

from exactinv._base.errors import InputError, each
from exactinv._data.fields import check_step, counted, listed
from exactinv._parameters.classify.analysis import FamilyAnalysis
from exactinv._parameters.classify.pieces import Piece
from exactinv._parameters.classify.step import SimpleOverlap
from exactinv._plots.canvas import GREY, INK, RED, finish, new_axes, to_float
from exactinv._plots.interlacing import CASES
from exactinv._symbols.functions import RationalFunction
from exactinv._text.convert import to_number

_SAMPLES = 600
_FAR = 8  # times the spread of the middle half, beyond which a curve near a pole leaves the picture
Span = tuple[float, float]


def draw(family: FamilyAnalysis, step: int | None, interval: Any, ax: Axes | None) -> Axes:
    n = check_step(max(1, family.order - 1) if step is None else step, family.order)
    pieces = family.pieces
    points = [piece for piece in pieces if piece.ends is None]
    # Where an eigenvalue is always shared, only a change of the cases is worth a mark.
    usual = [piece.facts[n - 1].cases for piece in pieces if piece.ends]
    own = [
        x
        for x in points
        if (cases := x.facts[n - 1].cases) and usual.count(cases) < max(1, len(usual))
    ]
    stretches = list(_stretches(pieces))
    edges = [x for stretch in stretches for x in stretch if numpy.isfinite(x)]
    marked = [to_float(piece.value) for piece in own]
    special = _special(family, points, n)
    places = [*marked, *edges, *(t for ts in special.values() for t in ts)] or [
        to_float(piece.value) for piece in points
    ]
    low, high = _around(places) if interval is None else ends_of(interval)
    ax = ax or new_axes(8.5, 5)

    first = max(0, n + 1 - family.window)
    names = [f"A({k})" if not first else f"rows {first + 1} to {k}" for k in (n, n + 1)]
    styles: list[Any] = [{"color": GREY, "linewidth": 2.6}, {"color": INK, "linewidth": 1}]
    heights: list[Any] = []
    for start, stop in stretches:
        if (start := max(start, low)) < (stop := min(stop, high)):
            ts = numpy.linspace(start, stop, _SAMPLES)
            ts = numpy.sort([*ts, *(t for t in marked if start < t < stop)])[1:-1]
            blocks = _blocks(family, range(first, n + 1), ts)
            for block, name, style in zip((blocks[:, :-1, :-1], blocks), names, styles):
                curves = ax.plot(ts, values := numpy.linalg.eigvalsh(block), **style)
                if not heights:
                    curves[0].set_label(f"eigenvalues of {name}")
            heights.append(values.ravel())
    if not heights:
        raise InputError("the matrix is defined on no part of the interval")

    marks = [mark for piece in own for mark in _marks(piece, n) if low <= mark[0] <= high]
    for t in {t for t, _, _ in marks}:
        ax.axvline(t, color="#E0E0E0", linewidth=0.8, zorder=0)
    for case, (colour, marker, meaning) in CASES.items():
        if found := [(t, y) for t, y, kind in marks if kind == case]:
            label = f"case {case}: {meaning}"
            xs, ys = zip(*found)
            ax.scatter(xs, ys, 40, colour, marker=marker, zorder=3, label=label)
    for (label, colour, dashes), isolated in special.items():
        for k, t in enumerate(t for t in isolated if low <= t <= high):
            ax.axvline(t, color=colour, ls=dashes, lw=1.3, zorder=1, label=None if k else label)
    for k, t in enumerate(t for t in edges if low <= t <= high):
        ax.axvline(t, color=GREY, linestyle=":", label=None if k else "edge of the domain")
    if edges:
        _keep_in_view(ax, numpy.concatenate(heights), [y for _, y, _ in marks])
    ax.set(xlim=(low, high), xlabel=str(family.parameters[0]), ylabel="eigenvalue")
    finish(ax, f"Step {n}: {_verdict(len(own), any(usual), str(family.parameters[0]))}")
    return ax


def _special(
    family: FamilyAnalysis, points: Sequence[Piece], n: int
) -> dict[tuple[str, str, str], list[float]]:
    """The isolated values at which a second matrix or column fits, by label, colour and dashes."""
    regular = [x for x in points if not any(facts.cases for facts in x.facts)]
    rivals, ambiguous = family.rivals, family.steps[n - 1].ambiguous_set
    found = {}
    if not isinstance(rivals, str) and not rivals.is_everything:
        twins = [to_float(x.value) for x in regular if not x.is_fixed]
        found["a second matrix fits", RED, "solid"] = twins
    if ambiguous is not None and not ambiguous.is_everything:
        columns = [to_float(x.value) for x in points if x.ambiguous[n - 1]]
        found[f"step {n} is ambiguous", INK, "dashed"] = columns
    return found


def _verdict(count: int, is_always: bool, t: str) -> str:
    values = f"{counted(count, 'value')} of {t}"
    if is_always and count:
        return f"a shared eigenvalue for every {t}; the cases change at {values}"
    if is_always:
        return f"a shared eigenvalue for every {t}"
    return f"a shared eigenvalue at {values}" if count else f"regular for every {t}"


def _stretches(pieces: Sequence[Piece]) -> Iterator[Span]:
    """The longest open intervals on which the matrix is defined."""
    start = None
    for k, piece in enumerate(pieces):
        if piece.ends is None:
            continue
        low, high = piece.ends
        start = (-numpy.inf if low is None else to_float(low)) if start is None else start
        after = pieces[k + 1 : k + 3]
        goes_on = len(after) == 2 and not after[0].ends and after[0].value == high
        if not (goes_on and after[1].ends and after[1].ends[0] == high):
            yield start, numpy.inf if high is None else to_float(high)
            start = None


def _around(places: Sequence[float]) -> Span:
    low, high = min(places, default=0), max(places, default=0)
    margin = (high - low) / 4 or max(2, abs(high) / 2)
    return low - margin, high + margin


def ends_of(interval: Any) -> Span:
    given = interval.split("..") if isinstance(interval, str) else listed(interval, "the interval")
    ends = [*map(to_float, each(to_number, given, "the interval, end"))]
    if len(ends) != 2 or not ends[0] < ends[1]:
        raise InputError("the interval must be two ascending numbers, such as -2..3")
    return ends[0], ends[1]


def _blocks(family: FamilyAnalysis, rows: range, ts: Any) -> Any:
    blocks = numpy.zeros((len(ts), len(rows), len(rows)))
    for i in rows:
        for j, entry in family.matrix.rows[i].items():
            if j in rows:
                blocks[:, i - rows.start, j - rows.start] = _values(entry, ts)
    return numpy.nan_to_num(blocks)


def _values(entry: RationalFunction, ts: Any) -> Any:
    top, bottom = (
        numpy.polyval([to_float(c) for c in p.coefficients()[::-1]], ts)
        for p in entry.in_lowest_terms()
    )
    with numpy.errstate(all="ignore"):
        roots = [numpy.sqrt(abs(_values(entry.field.radicands[k], ts))) for k in entry.roots]
        return top / bottom * numpy.prod(roots, axis=0)


def _marks(piece: Piece, n: int) -> Iterator[tuple[float, float, str]]:
    overlap = (facts := piece.facts[n - 1]).overlap
    ys = overlap.balls if isinstance(overlap, SimpleOverlap) else [y for y, *_ in overlap.shared]
    for y, (case, _) in zip(ys, facts.cases):
        yield to_float(piece.value), to_float(y), case


def _keep_in_view(ax: Axes, heights: Any, marked: Sequence[float]) -> None:
    lower, upper = numpy.percentile(heights, [25, 75])
    reach = _FAR * (upper - lower or 1)
    if heights.min() < lower - reach or heights.max() > upper + reach:
        shown = [*numpy.percentile(heights, [3, 97]), *marked]
        ax.set_ylim(*_around(shown))

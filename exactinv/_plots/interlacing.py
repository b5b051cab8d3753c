"""The interlacing diagram: a row for each spectrum, with shared eigenvalues joined."""

from collections.abc import Iterator
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from exactinv._base import progress
from exactinv._classify.cases import Overlap
from exactinv._classify.subject import Subject
from exactinv._data.spectral_data import problem_of
from exactinv._data.spectrum import Spectrum
from exactinv._plots.canvas import BLUE, GREEN, INK, ORANGE, RED, finish, new_axes, to_float
from exactinv._search.refusal import check_interlacing

CASES = {
    "I": (GREEN, "^", "multiplicity rises"),
    "II": (BLUE, "s", "same position"),
    "III": (ORANGE, "D", "next position"),
    "IV": (RED, "v", "multiplicity falls"),
}
_LABELLED_ORDER = 24


def draw(subject: Subject, ax: Axes | None) -> Axes:
    order = subject.order
    spectra, overlaps = _spectra(subject)
    ax = ax or new_axes(8.5, min(max(1.6 + 0.4 * order, 3), 8))
    scale = min(1.0, 16 / order)
    dots = []
    for k, spectrum in enumerate(spectra, 1):
        progress.report("finding eigenvalues", k, order)
        dots += [(to_float(value), k, count) for value, count in spectrum.roots]
    xs, ks, counts = zip(*dots)
    sizes = [max(22 * scale**2, 1.5) * min(count, 4) for count in counts]
    ax.scatter(xs, ks, sizes, INK, linewidths=0, zorder=3, label="eigenvalue")
    if order <= _LABELLED_ORDER:
        ax.grid(axis="y", color="#E8E8E8")
        ax.set_axisbelow(True)
        for x, k, count in dots:
            if count > 1:
                times = f"\N{MULTIPLICATION SIGN}{count}"
                ax.annotate(times, (x, k), xytext=(5, 3), textcoords="offset points", fontsize=8)

    for case, (colour, marker, meaning) in CASES.items():
        if places := list(_places(overlaps, case)):
            links = [[(x, n), (x, n + 1)] for x, n in places]
            ax.add_collection(LineCollection(links, colors=colour, linewidths=max(2 * scale, 1)))
            middles = [x for x, _ in places], [n + 0.5 for _, n in places]
            label = f"case {case}: {meaning}"
            ax.scatter(*middles, max(36 * scale**2, 4), colour, marker=marker, label=label)

    ax.set_ylim(order + 0.6, 0.4)
    ax.yaxis.set_major_locator(MaxNLocator(_LABELLED_ORDER + 1, integer=True, min_n_ticks=1))
    ax.set_xlabel("eigenvalue")
    ax.set_ylabel("order of the block" if subject.window == order else "last row of the window")
    irregular = sum(overlap.count > 0 for overlap in overlaps)
    verdict = f"shared eigenvalues at {irregular} of {order - 1} steps" if irregular else "regular"
    title = "Nested spectra" if subject.window == order else f"Windows of order {subject.window}"
    finish(ax, f"{title}: {verdict}", markerscale=min(1 / scale, 3))
    return ax


def _spectra(subject: Subject) -> tuple[list[Spectrum], list[Overlap]]:
    if subject.data is not None and subject.window == subject.order:
        # Nested data can be drawn without a matrix, even where no band matrix fits.
        check_interlacing(problem_of(subject.data))
        spectra = list(problem_of(subject.data).spectra)
        return spectra, [Overlap(*pair) for pair in pairwise(spectra)]
    steps = [(step.spectrum, Overlap.of(step)) for step, _ in subject.steps()]
    return [subject.first_spectrum, *(s for s, _ in steps)], [overlap for _, overlap in steps]


def _places(overlaps: list[Overlap], case: str) -> Iterator[tuple[float, int]]:
    for n, overlap in enumerate(overlaps, 1):
        yield from ((to_float(s.eigenvalue), n) for s in overlap.shared if s.case == case)

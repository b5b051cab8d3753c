"""Pictures. Floats place the marks; what is marked has been decided exactly."""

from __future__ import annotations

import os
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from exactinv._api.methods import as_matrix_or_data, method_for
from exactinv._base.errors import InputError
from exactinv._classify.analysis import Analysis
from exactinv._data.fields import check_step

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FORMATS = ("png", "svg", "pdf", "eps", "ps", "jpg", "jpeg", "tif", "tiff", "webp")


def plot(
    matrix_or_data: Any,
    *,
    bandwidth: int | None = None,
    window: int | None = None,
    step: int | None = None,
    interval: Any = None,
    ax: Axes | None = None,
) -> Figure:
    """The interlacing diagram; or with ``step``, that step's circle and conics.

    For bandwidth 3, a step is its sphere, cut by the quadric of each eigenvalue.

    With one parameter: the eigenvalues of both blocks of ``step``, by default the last, against it.
    The ``interval`` is a pair of its values; by default it holds all that are special.
    With two parameters: the exceptional curves, over one interval or a pair of them.

    Draws on the Matplotlib axes ``ax``, or on a new figure, and returns the figure.
    """
    if find_spec("matplotlib") is None:
        raise InputError('plot needs matplotlib. Run: pip install "exactinv[plot]"')
    from exactinv._plots import interlacing, one_step

    given = as_matrix_or_data(matrix_or_data, bandwidth, window)
    analysis = method_for(given).analysis(given, bandwidth, window)
    if not isinstance(analysis, Analysis):
        from exactinv._plots import family, plane

        draw = plane.draw if len(analysis.parameters) == 2 else family.draw
        ax = draw(analysis, step, interval, ax)
    elif interval is not None:
        raise InputError("an interval is for a matrix with a parameter")
    elif step is None:
        ax = interlacing.draw(analysis.subject, ax)
    else:
        ax = one_step.draw(analysis.subject, check_step(step, analysis.order), ax)
    figure: Figure = ax.figure.figure  # of a subfigure, the whole
    return figure


def format_of(path: str) -> str:
    kind = os.path.splitext(path)[1][1:].lower() or "png"
    if kind not in _FORMATS:
        raise InputError(f"cannot draw a .{kind} file; the formats are {', '.join(_FORMATS)}")
    return kind


def rendered(figure: Figure, kind: str) -> bytes:
    from exactinv._plots.canvas import encoded

    return encoded(figure, kind, 150)

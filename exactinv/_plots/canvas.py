"""What the pictures share: a figure that needs no window, colours, and numbers as floats."""

import io
import math
from typing import Any

from flint import arb
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image  # comes with Matplotlib

from exactinv._base.errors import InputError
from exactinv._numbers.algebraic import Number, accurate_ball

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
INK, GREY = "#222222", "#B0B0B0"


class Picture(Figure):
    """Shows itself in a notebook, without pyplot."""

    def _repr_png_(self) -> bytes:
        return encoded(self, "png", self.dpi)


def encoded(figure: Figure, kind: str, dpi: float) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=dpi)
    if kind == "png":  # a palette holds these few colours in a third of the bytes
        image, buffer = Image.open(buffer).convert("RGB"), io.BytesIO()
        palette = image.quantize(method=Image.Quantize.MAXCOVERAGE)
        palette.save(buffer, "png", optimize=True, dpi=(dpi, dpi))
    return buffer.getvalue()


def new_axes(width: float, height: float) -> Axes:
    return Picture(figsize=(width, height), layout="constrained").add_subplot()


def finish(ax: Axes, title: str, **legend: Any) -> None:
    ax.set_title(title, loc="left", fontsize=11)
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9, **legend)


def to_float(value: Number | arb) -> float:
    number = float(value if isinstance(value, arb) else accurate_ball(value, 53))
    if not abs(number) < math.sqrt(1e300):
        raise InputError("the numbers are too large to draw; scale the matrix first")
    return number

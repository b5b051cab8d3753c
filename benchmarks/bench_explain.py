"""explain of rational spectra whose last columns have no short closed form."""

import random
from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import exactinv as ei
from benchmarks.harness import Figure, alternating, ratio

ParametricSpectra = list[list[Fraction]]
FORMATS = {"text": str, "LaTeX": lambda x: x._repr_latex_(), "JSON": lambda x: x.to_dict()}


def _spectra(order: int) -> ParametricSpectra:
    draw = random.Random(order)
    return [
        [Fraction(997 * (2 * k - n) + draw.randint(-400, 400), 997) for k in range(n + 1)]
        for n in range(order)
    ]


def _explained(spectra: ParametricSpectra, form: str) -> object:
    return FORMATS[form](ei.explain(spectra))


def _printed(spectra: ParametricSpectra) -> str:
    return str(ei.reconstruct(spectra))


def figures() -> Iterator[Figure]:
    for order in (7, 8, 12):
        spectra = _spectra(order)
        for form in FORMATS:
            times = alternating(partial(_explained, spectra, form), partial(_printed, spectra))
            name = f"explain as {form} / printed reconstruct, order {order}"
            yield ratio(name, *times, at_most=2)

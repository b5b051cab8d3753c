"""The main job: dense nested spectra to the matrix and back."""

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import exactinv as ei
from benchmarks.harness import (
    Figure,
    alternating,
    flint_check,
    peak_memory,
    random_matrix,
    ratio,
    seconds,
)
from benchmarks.plain import mpmath_recursion, rational_spectra


def as_given(data: ei.SpectralData) -> list[dict[str, list[int]]]:
    """The polynomials as plain integers, so that building the data is timed too."""
    return [{"polynomial": [int(c) for c in p.all_coeffs()]} for p in data.polynomials]


def reconstruction(order: int) -> tuple[float, float]:
    """Seconds for the main job, and for the FLINT baseline."""
    rows = random_matrix(order)
    data = ei.spectral_data(rows)
    spectra = as_given(data)

    def job() -> object:
        return ei.reconstruct(ei.SpectralData(spectra, signs=data.signs)).to_sympy()

    assert job().tolist() == rows
    return alternating(job, flint_check(rows))


def figures() -> Iterator[Figure]:
    own, baseline = reconstruction(100)
    yield ratio("reconstruct, order 100 / FLINT", own, baseline, at_most=3)
    yield ratio("the same, against the further aim", own, baseline, at_most=1)
    rows = random_matrix(100)
    with tempfile.TemporaryDirectory() as folder:
        forward = seconds(lambda: ei.spectral_data(rows).save(Path(folder, "data.json")))
    yield ratio("spectral_data and save, order 100 / FLINT", forward, baseline, at_most=3)
    yield peak_memory("peak memory so far", at_most=300)
    for order in (25, 50, 150):
        yield ratio(f"reconstruct, order {order} / FLINT", *reconstruction(order))

    spectra = rational_spectra(60)
    warnings.simplefilter("ignore", ei.RoundingWarning)  # tenths look rounded, but are meant
    plain, own = alternating(
        lambda: mpmath_recursion(spectra, digits=100),
        lambda: ei.reconstruct(spectra).to_mpmath(digits=100),
        repeat=3,
    )
    yield ratio("mpmath / 100 proved digits, order 60, rational spectra", plain, own, at_least=8)

    rows = random_matrix(60)
    polynomials = as_given(ei.spectral_data(rows))

    def hear() -> None:
        found = ei.solve(ei.SpectralData(polynomials), rational=True)
        assert found.count == len(list(found)) >= 1

    times = alternating(hear, flint_check(rows))
    yield ratio("solve --rational, order 60 / FLINT", *times, at_most=30)

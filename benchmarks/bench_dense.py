"""The main job: dense nested spectra to the matrix and back."""

import warnings
from collections.abc import Iterator
from fractions import Fraction

import numpy

import exactinv as ei
from benchmarks.harness import (
    Figure,
    Rows,
    alternating,
    eigh,
    flint_check,
    leading_blocks,
    peak_memory,
    random_matrix,
    ratio,
    seconds,
)
from benchmarks.plain import mpmath_recursion, rational_spectra


def as_given(data: ei.SpectralData) -> list[dict[str, list[int | Fraction]]]:
    """The polynomials as plain numbers, so that building the data is timed too."""
    rows = (p.all_coeffs() for p in data.polynomials)
    return [
        {"polynomial": [int(c) if c.q == 1 else Fraction(c.p, c.q) for c in row]} for row in rows
    ]


def both_ways(rows: Rows, repeat: int = 3, jobs: int = 1) -> tuple[float, float, float]:
    """Seconds for ``spectral_data``, for ``reconstruct``, and for E; taking turns."""
    data = ei.spectral_data(rows)
    given = {"spectra": as_given(data), "signs": data.signs, "directions": data.directions}
    found = []
    works = (
        lambda: ei.spectral_data(rows, jobs=jobs),
        lambda: found.append(ei.reconstruct(ei.SpectralData(**given), jobs=jobs)),
        eigh(leading_blocks(rows)),
    )
    times = []
    for _ in range(repeat):
        times.append([seconds(work, 1) for work in works])
        assert found.pop() == rows
    forward, back, baseline = map(min, zip(*times))
    return forward, back, baseline


def against_eigh(
    name: str, rows: Rows, repeat: int = 3, jobs: int = 1, **target: float
) -> Iterator[Figure]:
    forward, back, baseline = both_ways(rows, repeat, jobs)
    yield ratio(f"spectral_data, {name} / E", forward, baseline, **target)
    yield ratio(f"reconstruct, {name} / E", back, baseline, **target)


def figures() -> Iterator[Figure]:
    yield from against_eigh("order 100", random_matrix(100), 7, at_most=8)
    yield peak_memory("peak memory so far", at_most=300)
    for order in (200, 300):
        yield from against_eigh(f"order {order}", random_matrix(order), at_most=8)
        name = f"order {order}, two cores"
        yield from against_eigh(name, random_matrix(order), 5, jobs=2, at_most=4)

    doubles = numpy.random.default_rng(1).standard_normal((60, 60))
    data = ei.spectral_data(doubles := doubles + doubles.T)
    assert ei.reconstruct(data) == doubles
    times = alternating(lambda: ei.reconstruct(data), lambda: ei.spectral_data(doubles))
    yield ratio("doubles, order 60: reconstruct / spectral_data", *times, at_most=2)

    spectra = rational_spectra(60)
    warnings.simplefilter("ignore", ei.ExactinvWarning)  # tenths look rounded, but are meant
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

    yield from against_eigh("order 500", random_matrix(500), 1, at_most=12)
    yield peak_memory("peak memory", at_most=1000)

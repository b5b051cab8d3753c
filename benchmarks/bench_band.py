"""Band data from nested spectra, and Jacobi matrices."""

from collections.abc import Iterator
from itertools import count

import mpmath
from flint import fmpq_poly

import exactinv as ei
from benchmarks.bench_dense import as_given
from benchmarks.harness import Figure, alternating, flint_check, random_matrix, ratio, seconds
from benchmarks.plain import algorithm_one

PATIENCE = 5  # seconds for one step of Algorithm 1


def pentadiagonal() -> Iterator[Figure]:
    rows = random_matrix(200, bandwidth=2)
    data = ei.spectral_data(rows, bandwidth=2)
    spectra = as_given(data)

    def job() -> ei.ExactMatrix:
        return ei.reconstruct(ei.SpectralData(spectra, bandwidth=2, column_signs=data.column_signs))

    assert job() == rows
    times = alternating(job, flint_check(rows), repeat=3)
    yield ratio("pentadiagonal, order 200 / FLINT", *times, at_most=0.25)
    with mpmath.workdps(50):
        for n in count(4):
            inner, vectors = mpmath.eigsy(mpmath.matrix([row[:n] for row in rows[:n]]))
            larger = mpmath.matrix([row[: n + 1] for row in rows[: n + 1]])
            arguments = list(inner), list(mpmath.eigsy(larger)[0]), vectors.T.tolist(), 2
            if (spent := seconds(lambda a=arguments: algorithm_one(*a), repeat=1)) > PATIENCE:
                break
    detail = f"{spent:.3g} s for that step"
    yield Figure(f"Algorithm 1 in mpmath: first step over {PATIENCE} s", n, "(n)", detail=detail)


def spin_chain() -> Figure:
    eigenvalues = list(range(-999, 1000, 2))
    x = fmpq_poly([0, 1])
    outer, inner = fmpq_poly([1]), fmpq_poly([])
    for k in range(1000):
        outer, inner = x * outer - k * (1000 - k) * inner, outer

    def euclid() -> None:
        p, q = outer, inner
        while q.degree() > 0:
            rest = p % q
            p, q = q, rest / rest.leading_coefficient()

    own = seconds(lambda: ei.jacobi(eigenvalues))
    return ratio("jacobi, order 1000 / bare Euclid in FLINT", own, seconds(euclid), at_most=5)


def figures() -> Iterator[Figure]:
    yield from pentadiagonal()
    yield spin_chain()

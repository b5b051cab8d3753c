"""The paper's recursion in other arithmetics, on the same random integer matrices.

Each method climbs a ladder of orders until it needs more than a minute. It gets the spectra ready
made, in its own numbers. SymPy has finished once minimal polynomials have proved its entries.
"""

import multiprocessing
import time
from collections.abc import Callable, Iterator
from itertools import pairwise
from multiprocessing.connection import Connection
from typing import Any

import mpmath
import numpy
import sympy

import exactinv as ei
from benchmarks.bench_dense import as_given
from benchmarks.harness import Figure, random_matrix
from benchmarks.plain import recursion
from exactinv._data.spectral_data import problem_of
from exactinv._text.printing import to_decimal

MINUTE = 60
Rows = list[list[int]]
# Prepares its input, and returns the timed work, which gives the columns of the upper triangle.
Method = Callable[[Rows], Callable[[], Any]]


def with_sympy(rows: Rows) -> Callable[[], Any]:
    data, x = ei.spectral_data(rows), sympy.Symbol("x")
    spectra = data.spectra

    def proved(entry: Any) -> Any:
        return sympy.solve(sympy.minimal_polynomial(entry, x))[0]

    return lambda: [[*map(proved, c)] for c in recursion(spectra, data.signs, sympy.sqrt)]


def with_mpmath(rows: Rows) -> Callable[[], Any]:
    mpmath.mp.dps = 50
    data = ei.spectral_data(rows)
    spectra = [[mpmath.mpf(to_decimal(x, 55)) for x in s.values] for s in problem_of(data).spectra]
    return lambda: recursion(spectra, data.signs, mpmath.sqrt)


def with_numpy(rows: Rows) -> Callable[[], Any]:
    matrix, spectra, signs = numpy.array(rows, float), [], []
    for n in range(1, len(rows) + 1):
        values, vectors = numpy.linalg.eigh(matrix[:n, :n])
        spectra.append(values)
        if n < len(rows):
            signs.append(numpy.sign(matrix[n, :n] @ vectors * vectors[-1]))

    def root_of_quotient(at: Any, others: Any) -> Any:
        """Logarithms keep the products within the range of doubles."""
        own = numpy.abs(at[:, None] - at) + numpy.eye(len(at))
        top = numpy.log(numpy.abs(at[:, None] - others)).sum(axis=1)
        return numpy.exp((top - numpy.log(own).sum(axis=1)) / 2)

    def work() -> list[Any]:
        columns, vectors = [spectra[0]], numpy.ones((1, 1))
        for (inner, outer), sides in zip(pairwise(spectra), signs):
            overlaps, last = sides * root_of_quotient(inner, outer), root_of_quotient(outer, inner)
            columns.append([*(vectors @ overlaps), outer.sum() - inner.sum()])
            weights = overlaps[:, None] * last / (outer - inner[:, None])
            vectors = numpy.vstack([vectors @ weights, last])
        return columns

    return work


def with_exactinv(rows: Rows) -> Callable[[], Any]:
    data = ei.spectral_data(rows)
    spectra = as_given(data)
    return lambda: ei.reconstruct(ei.SpectralData(spectra, signs=data.signs)).to_sympy().tolist()


LADDERS: dict[str, tuple[Method, list[int]]] = {
    "SymPy's algebraic numbers": (with_sympy, [2, 3, 4, 5]),
    "mpmath, 50 digits": (with_mpmath, [3, 40, 80, 100, 120, 140]),
    "NumPy doubles": (with_numpy, [3, 40, 100, 400, 800]),
    "exactinv": (with_exactinv, [3, 40, 100, 200, 300, 400]),
}


def attempt(method: Method, order: int, parent: Connection) -> None:
    rows = random_matrix(order)
    work = method(rows)
    parent.send("ready")
    start = time.perf_counter()
    columns = work()
    spent = time.perf_counter() - start
    errors = [float(abs(x - y)) for found, row in zip(columns, rows) for x, y in zip(found, row)]
    parent.send((spent, numpy.max(errors)))


def within_a_minute(method: Method, order: int) -> tuple[float, float] | None:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=attempt, args=(method, order, theirs))
    process.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(MINUTE) else None
    finally:
        process.kill()
        process.join()


def figures() -> Iterator[Figure]:
    for name, (method, orders) in LADDERS.items():
        largest, detail = 0, "the top of its ladder"
        for order in orders:
            if (outcome := within_a_minute(method, order)) is None:
                detail = f"order {order} takes longer"
                break
            largest, (spent, error) = order, outcome
            yield Figure(f"{name}, order {order}", spent, "s", detail=f"largest error {error:.1e}")
        yield Figure(f"{name}: largest order within a minute", largest, "", detail=detail)

"""Matrices with parameters: the round trip beside SymPy's forward half, and classify."""

import random
from collections.abc import Iterator
from functools import partial
from typing import Any

import sympy

import exactinv as ei
from benchmarks.harness import Figure, alternating, peak_memory, ratio, seconds

PARAMETERS = sympy.symbols("r s t", real=True)


def random_family(order: int, bandwidth: int, symbols: Any, seed: int = 1) -> Any:
    """Each entry within the band is linear in all the symbols, with coefficients in -9..9."""
    draw, matrix = random.Random(seed), sympy.zeros(order)
    for j in range(order):
        for i in range(max(0, j - bandwidth), j + 1):
            matrix[i, j] = matrix[j, i] = sum(draw.randint(-9, 9) * x for x in (1, *symbols))
    return matrix


def _round_trip(matrix: Any, bandwidth: int) -> None:
    """Through SymPy's polynomials, so that nothing but they reach ``reconstruct``."""
    sympy.core.cache.clear_cache()
    polynomials = ei.spectral_data(matrix).polynomials
    ei.reconstruct(polynomials, bandwidth=bandwidth).to_sympy()


def _forward(matrix: Any) -> None:
    sympy.core.cache.clear_cache()
    for n in range(1, matrix.rows + 1):
        matrix[:n, :n].charpoly()


def _report(matrix: Any) -> None:
    family = ei.classify(matrix)
    assert family.pieces
    str(family)
    family.to_dict()


def figures() -> Iterator[Figure]:
    symbolic = sympy.Matrix(3, 3, lambda i, j: sympy.Symbol(f"a{min(i, j)}{max(i, j)}", real=True))
    for name, matrix, bandwidth, target in (
        ("dense 6", random_family(6, 5, PARAMETERS), 5, 100),
        ("pentadiagonal 12", random_family(12, 2, PARAMETERS), 2, 10),
        ("tridiagonal 20", random_family(20, 1, PARAMETERS), 1, 10),
        ("fully symbolic 3 x 3", symbolic, 2, 100),
    ):
        jobs = partial(_round_trip, matrix, bandwidth), partial(_forward, matrix)
        times = alternating(*jobs, repeat=3 if matrix.rows < 10 else 1)
        yield ratio(f"round trip / SymPy's charpoly, {name}", *times, at_most=target)
    time = seconds(partial(_report, random_family(8, 2, PARAMETERS[-1:])), 1)
    yield Figure("classify, pentadiagonal 8, linear in t", time, "s", at_most=10)
    yield peak_memory("parameters, peak memory")

"""Unknown entries from a spectrum, with sympy.solve on the same equations beside it."""

import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import sympy

import exactinv as ei
from benchmarks.harness import Figure, peak_memory, seconds

PATIENCE = 15  # seconds for sympy.solve
SPREAD = [0, 20, 45, 70, 101]  # so far apart that every solution for a diagonal is real
_RIVAL = """
import sys, time, sympy
equations = sympy.sympify(sys.stdin.read())
start = time.perf_counter()
found = sympy.solve(equations, dict=True)
print(time.perf_counter() - start, len(found))
"""


def unknown_diagonal(order: int) -> Any:
    diagonal = sympy.symbols(f"a:{order}")
    return sympy.Matrix(order, order, lambda i, j: diagonal[i] if i == j else 1 + i * j % 3)


def toeplitz(order: int) -> Any:
    first_row = sympy.symbols(f"t:{order}")
    return sympy.Matrix(order, order, lambda i, j: first_row[abs(i - j)])


def kronrod(nodes: int) -> Any:
    """The Jacobi matrix that extends Gauss-Legendre's rule, with its last entries unknown."""
    matrix = sympy.zeros(2 * nodes + 1)
    for k in range(1, 2 * nodes + 1):
        if k > 3 * nodes // 2:
            matrix[k, k] = sympy.Symbol(f"a{k}")
        beside = k / sympy.sqrt(4 * k * k - 1)
        if k > (3 * nodes + 1) // 2:
            beside = sympy.Symbol(f"b{k}", positive=True)
        matrix[k, k - 1] = matrix[k - 1, k] = beside
    return matrix


def _ours(name: str, matrix: Any, spectrum: Any, count: int, at_most: float | None) -> Figure:
    def job() -> None:
        found = ei.complete(matrix, spectrum)
        assert found.count == len(found.values) == len(list(found)) == count

    return Figure(name, seconds(job), "s", at_most, detail=f"{count} real, with exact values")


def _sympys(matrix: Any, spectrum: list[int]) -> Figure:
    x = sympy.Symbol("x")
    difference = matrix.charpoly(x).as_expr() - sympy.prod(x - value for value in spectrum)
    equations = str(sympy.Poly(difference, x).all_coeffs())
    command = [sys.executable, "-c", _RIVAL]
    try:
        done = subprocess.run(
            command, input=equations, capture_output=True, text=True, timeout=PATIENCE, check=True
        )
    except subprocess.TimeoutExpired:
        return Figure("  sympy.solve", PATIENCE, "s", detail="stopped unfinished")
    time, count = done.stdout.split()
    return Figure("  sympy.solve", float(time), "s", detail=f"returns {count} solutions")


def figures() -> Iterator[Figure]:
    for order, count, at_most in [(3, 6, None), (4, 24, 3), (5, 120, 60)]:
        matrix, spectrum = unknown_diagonal(order), SPREAD[:order]
        yield _ours(f"unknown diagonal, order {order}", matrix, spectrum, count, at_most)
        if order < 5:
            yield _sympys(matrix, spectrum)
    for order, count, at_most in [(3, 4, None), (4, 8, 3), (5, 12, 60)]:
        matrix, spectrum = toeplitz(order), [1, 2, 4, 8, 13][:order]
        yield _ours(f"Toeplitz, order {order}", matrix, spectrum, count, at_most)
        if order < 5:
            yield _sympys(matrix, spectrum)
    gauss = sympy.legendre(10, sympy.Symbol("x"))
    yield _ours("Kronrod, 21 nodes, 10 unknowns", kronrod(10), gauss, 1, None)
    yield peak_memory("complete, peak memory")

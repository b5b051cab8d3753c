"""Where a family is ambiguous or not fixed, and the census of verdicts."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import sympy

import exactinv as ei
from benchmarks.bench_parameters import PARAMETERS, random_family
from benchmarks.harness import Figure, seconds


def _conditions(matrix: Any) -> None:
    family = ei.classify(matrix)
    assert all(step.ambiguous is not None for step in family.steps)
    assert family.fixed_by_spectra is not None


def _general(i: int, j: int) -> Any:
    return sympy.Symbol(f"a{min(i, j)}{max(i, j)}") if abs(i - j) <= 2 else 0


def figures() -> Iterator[Figure]:
    for name, matrix in (
        ("d = 2, order 8, linear in t", random_family(8, 2, PARAMETERS[-1:])),
        ("d = 3, order 8, linear in t", random_family(8, 3, PARAMETERS[-1:])),
        ("d = 2, order 4, nine symbols", sympy.Matrix(4, 4, _general)),
    ):
        time = seconds(partial(_conditions, matrix), 1)
        yield Figure(f"ambiguous and fixed_by_spectra, {name}", time, "s", at_most=3)
    census = partial(ei.census, order=4, bandwidth=2, entries=(-1, 1), jobs=1, verdicts=True)
    yield Figure("census with verdicts, order 4, one core", seconds(census, 1), "s", at_most=60)

"""How many matrices fit dense nested data, without listing them.

Negating row and column k changes the signs of step k - 1, and of every later step the signs of
the eigenvectors that end at row k. So the signs are the edges of a graph on the rows, and the
equivalence classes are the ways to sign the edges outside a spanning forest.
"""

from collections.abc import Iterable, Sequence

from exactinv._data.problem import Problem
from exactinv._numbers.roots import factors
from exactinv._steps.equivalence import Forest
from exactinv._steps.interlacing import Level, known_levels
from exactinv._steps.recursion import ImplicitColumn, next_last_rows


def dense_classes(signs: Sequence[str | None], steps: Iterable[Sequence[Level]]) -> int | None:
    """The number of classes with these signs. None if a repeated eigenvalue loses a copy."""
    forest, last_rows, open_edges = Forest(), [[0]], []
    for n, (given, levels) in enumerate(zip(signs, steps), 1):
        for level, rows in zip(known_levels(levels), last_rows):
            if level.is_sphere:
                return None
            if level.is_lost and given:
                forest.join(rows[-1], n)
            elif level.is_lost:
                open_edges.append((rows[-1], n))
        last_rows = next_last_rows(last_rows, ImplicitColumn(levels, ()))
    return 1 << sum(not forest.join(*edge) for edge in open_edges)


def regular_from(problem: Problem) -> int:
    """The least order from which each block shares no eigenvalue with its two neighbours.

    From there on, the rational columns of a step depend on the polynomials alone.
    """
    for n in range(problem.order - 1, 0, -1):
        inner, outer = problem.spectra[n - 1].tractable, problem.spectra[n].tractable
        if inner is None or outer is None or inner.gcd(outer).degree:
            return min(n + 2, problem.order)
    return 1


def rational_extensions(problem: Problem, order: int) -> int:
    """The classes that extend a rational block of this order by regular steps, if any do."""
    steps = (n for n in range(order, problem.order) if problem.signs[n - 1] is None)
    return 1 << sum(len(list(factors(problem.spectra[n - 1].polynomial))) - 1 for n in steps)

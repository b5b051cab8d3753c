"""Weights and moments with parameters: the continued fraction over their rational functions."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import sympy

from exactinv._base import limits, progress
from exactinv._base.errors import NoSolution, each
from exactinv._jacobi.moments import beyond_points, no_mass, too_small, warn_of_unused
from exactinv._jacobi.tridiagonal import Recurrence
from exactinv._jacobi.weights import check_support, negative_weight
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.tridiagonal import series_fraction
from exactinv._parameters.jacobi import jacobi_matrix
from exactinv._symbols import conditions
from exactinv._symbols.cells import is_never_positive
from exactinv._symbols.expressions import Reader, exact
from exactinv._symbols.functions import RationalFunction
from exactinv._symbols.printers import sympy_text
from exactinv._symbols.work import budgeted


def with_weights(nodes: Sequence[Any], weights: Sequence[Any], budget: int | None) -> ExactMatrix:
    """The Jacobi matrix. Nodes count as equal, and weights as zero, only if identically so."""
    with budgeted(budget):
        return _from_weights(nodes, weights)


def with_moments(moments: Sequence[Any], budget: int | None) -> ExactMatrix:
    """The Jacobi matrix, valid where every square beside its diagonal is positive."""
    with budgeted(budget):
        return _from_moments(moments)


def _from_weights(nodes: Sequence[Any], weights: Sequence[Any]) -> ExactMatrix:
    (xs, ws), poles = _read(node=nodes, weight=weights)
    points: list[RationalFunction] = []
    masses: list[RationalFunction] = []
    dropped, merged = [], []
    for k, (x, w) in enumerate(zip(xs, ws)):
        if not w:
            dropped.append(k)
        elif is_never_positive([w]):
            raise negative_weight(k + 1, sympy_text(nodes[k]), sympy_text(weights[k]))
        elif x in points:
            merged.append(k)
            masses[points.index(x)] += w
        else:
            points.append(x)
            masses.append(w)
    check_support(dropped, merged, len(points))
    poles += conditions.zeros((x - y for x, y in combinations(points, 2)), poles)
    valid = _where_positive([w for w in ws if w], poles)
    field = points[0].field
    top, bottom = field.zero, field.one
    for x, w in zip(points, masses):  # the sum of w / (1 - x t)
        factor = 1 - x * field.x
        top, bottom = _short(top * factor + bottom * w), bottom * factor
    rows = [(a, rest[0]) for a, rest in _fraction(top, bottom, 2 * len(points))]
    return jacobi_matrix(rows, valid)


def _from_moments(moments: Sequence[Any]) -> ExactMatrix:
    (values,), poles = _read(moment=moments)
    if not values[0] or is_never_positive(values[:1]):
        raise no_mass(sympy_text(moments[0]))
    field = values[0].field
    series = sum((m * field.x**k for k, m in enumerate(values)), field.zero)
    rows: Recurrence = []
    extra = []
    for diagonal, rest in _fraction(series, field.one, len(values)):
        rows.append((diagonal, square := rest[0]))
        if not square:  # the later moments then have no choice
            for k, excess in enumerate(rest.coefficients()):
                extra.append(conditions.vanishing([excess], ()))
                if extra[-1] is sympy.false:
                    raise beyond_points(len(rows), k)
            break
        if len(values) == 2 * len(rows) + 1:  # a spare last moment, whose square may be zero
            extra.append(conditions.real_and_finite([field.radical(square)]))
            if extra[-1] is sympy.false:
                raise too_small(len(rows))
        elif is_never_positive([square]):
            raise too_small(len(rows))
    valid = _where_positive([values[0], *(square for _, square in rows[:-1])], poles)
    warn_of_unused(len(moments), len(rows))
    return jacobi_matrix(rows, conditions.joined(valid, *extra))


def _read(**lists: Sequence[Any]) -> tuple[list[list[RationalFunction]], list[RationalFunction]]:
    """The lists in one field, and the factors of all that they divide by as written."""
    reader = Reader()
    written = {name: each(exact, items, name) for name, items in lists.items()}
    for name, items in written.items():
        each(reader.see, items, name)
    reader.finish()
    values = [each(reader.read, items, name) for name, items in written.items()]
    return values, conditions.zeros(reader.divisors)


def _fraction(
    top: RationalFunction, bottom: RationalFunction, terms: int
) -> Iterator[tuple[RationalFunction, RationalFunction]]:
    found = series_fraction(top / top[0], bottom, terms, RationalFunction.without_lowest)
    for k, (diagonal, rest) in enumerate(found):
        progress.report("expanding the recurrence", k, terms // 2)
        yield diagonal, _short(rest)


def _short(series: RationalFunction) -> RationalFunction:
    what = "the number of terms in a polynomial"
    limits.check(what, len(series.top) // max(1, series.degree + 1), limits.MAX_PARAMETER_TERMS)
    return series


def _where_positive(values: Sequence[RationalFunction], poles: Sequence[RationalFunction]) -> Any:
    if is_never_positive(values):
        raise NoSolution("no values of the parameters give a measure")
    return conditions.joined(conditions.positive(values, poles))

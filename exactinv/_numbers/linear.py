"""Vectors of exact numbers, and row reduction."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import TypeVar

from flint import fmpq, fmpq_mat

from exactinv._numbers.algebraic import Number, dot, sign

Vector = Sequence[Number]
Item = TypeVar("Item")


def in_pairs(operation: Callable[[Item, Item], Item], items: Sequence[Item]) -> Item:
    """All items combined, by halves: one by one, a long sum or product takes quadratic time."""
    if len(items) == 1:
        return items[0]
    half = len(items) // 2
    return operation(in_pairs(operation, items[:half]), in_pairs(operation, items[half:]))


def sum_of_products(left: Iterable[Item], right: Iterable[Item]) -> Item:
    """The dot product in any ring, of vectors that are not empty."""
    total: Item = reduce(operator.add, map(operator.mul, left, right))
    return total


def all_rational(values: Vector) -> list[fmpq] | None:
    """The values, if each is visibly a fraction."""
    fractions = [value for value in values if isinstance(value, fmpq)]
    return fractions if len(fractions) == len(values) else None


def simplicity(values: Vector) -> tuple[float, int]:
    """A key that sorts by common denominator, irrational last, and then by mixing of signs."""
    if (fractions := all_rational(values)) is None:
        return math.inf, 0
    mixing = min(sum(x < 0 for x in fractions), sum(x > 0 for x in fractions))
    return math.lcm(*(int(x.q) for x in fractions)), mixing


def unit_vector(size: int, position: int) -> list[Number]:
    return [fmpq(int(i == position)) for i in range(size)]


def leading(row: Vector) -> int:
    """The position of the first entry that is not zero; the length if there is none."""
    return next((k for k, value in enumerate(row) if value), len(row))


def leading_sign(vector: Vector) -> int:
    """The sign of the first entry that is not zero; 0 if there is none."""
    return next(filter(None, map(sign, vector)), 0)


def congruent(form: Sequence[Vector], basis: Sequence[Vector]) -> Sequence[Vector]:
    """The matrix of u' form v, for u and v in the basis."""
    entries, axes = (all_rational([x for row in rows for x in row]) for rows in (form, basis))
    if entries and axes:
        change = fmpq_mat(len(basis), len(form), axes)
        return (change * fmpq_mat(len(form), len(form), entries) * change.transpose()).tolist()
    images = [[dot(row, v) for row in form] for v in basis]
    return [[dot(u, image) for image in images] for u in basis]


def row_reduce(rows: Sequence[Vector]) -> list[list[Number]]:
    """The non-zero rows of the reduced row echelon form."""
    if not rows or not rows[0]:
        return []
    if (entries := all_rational([value for line in rows for value in line])) is not None:
        echelon, rank = fmpq_mat(len(rows), len(rows[0]), entries).rref()
        return [list(line) for line in echelon.tolist()[:rank]]
    reduced: dict[int, list[Number]] = {}
    row: list[Number]
    for given in rows:
        row = list(given)
        for pivot, known in reduced.items():
            row = _eliminate(row, known, pivot)
        if (pivot := leading(row)) < len(row):
            scale = 1 / row[pivot]
            row = [*unit_vector(pivot + 1, pivot), *(x * scale for x in row[pivot + 1 :])]
            reduced = {k: _eliminate(known, row, pivot) for k, known in reduced.items()}
            reduced[pivot] = row
    return [reduced[pivot] for pivot in sorted(reduced)]


def _eliminate(row: list[Number], by: list[Number], pivot: int) -> list[Number]:
    factor = row[pivot]
    return [x - factor * y for x, y in zip(row, by)]


def null_space(rows: Sequence[Vector], size: int) -> list[list[Number]]:
    """A basis in which each vector ends, with a 1, further down than the one before."""
    pivots = {leading(row): row for row in row_reduce(rows)}
    basis = []
    for free in range(size):
        if free not in pivots:
            vector = unit_vector(size, free)
            for pivot, row in pivots.items():
                if pivot < free:
                    vector[pivot] = -row[free]
            basis.append(vector)
    return basis

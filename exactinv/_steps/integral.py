"""A rational symmetric matrix as integers over one denominator, and its moments v' M^k v."""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

_WORD = 62
_ROOM = 4


def over_denominator(entries: Sequence[fmpq]) -> tuple[list[fmpz], fmpz]:
    """Integers, and the one denominator that makes them these fractions."""
    integers, denominator = fmpq_mat(len(entries), 1, list(entries)).numer_denom()
    return integers.entries(), denominator


class IntegralMatrix:
    """It grows in place, a row and column at a time: handing FLINT all entries again is costly."""

    def __init__(self) -> None:
        self.rows: list[list[int]] = []
        self.denominator, self.largest = 1, 0
        self._padded: fmpz_mat | None = None  # with a few rows of zeros to grow into

    def grow(self, entries: Sequence[fmpq]) -> None:
        """Add a last column that ends in these entries."""
        n = len(self.rows)
        denominator = math.lcm(self.denominator, *(int(x.q) for x in entries))
        border = [0] * (n + 1 - len(entries))
        border += [int(x.p) * (denominator // int(x.q)) for x in entries]
        if (scale := denominator // self.denominator) > 1:
            self.rows, self._padded = [[x * scale for x in row] for row in self.rows], None
        self.denominator, self.largest = denominator, max(self.largest * scale, *map(abs, border))
        for row, x in zip(self.rows, border):
            row.append(x)
        self.rows.append(border)
        if self._padded is None or self._padded.nrows() == n:
            self._padded = None
            return
        for i, x in enumerate(border):
            self._padded[i, n] = self._padded[n, i] = x

    def _operands(self, vector: Sequence[fmpz]) -> tuple[fmpz_mat, fmpz_mat]:
        if self._padded is None:
            zeros = [[0] * (len(self.rows) + _ROOM)] * _ROOM
            self._padded = fmpz_mat([*(row + [0] * _ROOM for row in self.rows), *zeros])
        size = self._padded.nrows()
        return self._padded, fmpz_mat(size, 1, [*vector, *[fmpz(0)] * (size - len(vector))])

    def powers(self, vector: Sequence[fmpz], count: int) -> list[list[fmpz]]:
        """v, M v, M^2 v, ..."""
        return [power.entries()[: len(vector)] for power in _powers(*self._operands(vector), count)]

    def moments(self, vector: Sequence[fmpz]) -> list[fmpz]:
        """v' M^k v for k below the order.

        By symmetry it is (M^i v) . (M^j v) for any i + j = k. So it is enough to have the first few
        powers, every fourth up to half the order, and the few after that.
        """
        order = len(self.rows)
        matrix, start = self._operands(vector)
        # A stride pays only while the entries of M^4 fit in a machine word.
        is_short = order >= 32 and (self.largest**4 * order**3).bit_length() <= _WORD
        stride = 4 if is_short else 1
        giant = (square := matrix * matrix) * square if is_short else matrix
        strides = _powers(giant, start, -(-(order + stride) // (2 * stride)))
        first, last = _powers(matrix, start, stride), _powers(matrix, strides[-1], stride)
        rows = [power.transpose() for power in strides]
        pairs = [(row, column) for row in rows[:-1] for column in first]
        pairs += [(row, column) for row in rows for column in last]
        return [(row * column)[0, 0] for row, column in pairs[:order]]


def _powers(matrix: fmpz_mat, vector: fmpz_mat, count: int) -> list[fmpz_mat]:
    powers = [vector]
    while len(powers) < count:
        powers.append(matrix * powers[-1])
    return powers

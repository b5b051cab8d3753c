"""A rational symmetric matrix as integers over one denominator, and its moments v' M^k v."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

from flint import fmpq, fmpz, fmpz_mat

_WORD = 62


class IntegralMatrix:
    """It grows a row and column at a time, without converting the old entries again."""

    def __init__(self, rows: list[list[int]], denominator: int = 1, largest: int = 0) -> None:
        self.rows, self.denominator, self.largest = rows, denominator, largest

    def bordered(self, entries: Sequence[fmpq]) -> IntegralMatrix:
        """With a last column that ends in these entries."""
        denominator = math.lcm(self.denominator, *(int(x.q) for x in entries))
        scale = denominator // self.denominator
        border = [0] * (len(self.rows) + 1 - len(entries))
        border += [int(x.p) * (denominator // int(x.q)) for x in entries]
        rows = self.rows if scale == 1 else [[x * scale for x in row] for row in self.rows]
        largest = max(self.largest * scale, *map(abs, border))
        return IntegralMatrix(
            [*([*r, x] for r, x in zip(rows, border)), border], denominator, largest
        )

    @cached_property
    def matrix(self) -> fmpz_mat:
        return fmpz_mat(self.rows)

    def powers(self, vector: fmpz_mat, count: int) -> list[fmpz_mat]:
        """v, M v, M^2 v, ..."""
        powers = [vector]
        while len(powers) < count:
            powers.append(self.matrix * powers[-1])
        return powers

    def moments(self, vector: fmpz_mat) -> list[fmpz]:
        """v' M^k v for k below the order.

        By symmetry it is (M^i v) . (M^j v) for any i + j = k. So it is enough to have the first few
        powers, every fourth up to half the order, and the few after that.
        """
        order = len(self.rows)
        # A stride pays only while the entries of M^4 fit in a machine word.
        is_short = order >= 32 and (self.largest**4 * order**3).bit_length() <= _WORD
        stride = 4 if is_short else 1
        first = self.powers(vector, stride)
        giant = (square := self.matrix * self.matrix) * square if is_short else self.matrix
        strides = [vector]
        while 2 * stride * len(strides) < order + stride:
            strides.append(giant * strides[-1])
        last = self.powers(strides[-1], stride)
        rows = [power.transpose() for power in strides]
        pairs = [(row, column) for row in rows[:-1] for column in first]
        pairs += [(row, column) for row in rows for column in last]
        return [(row * column)[0, 0] for row, column in pairs[:order]]

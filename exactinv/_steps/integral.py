"""A rational symmetric matrix as integers over one denominator, and its moments v' M^k v."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

if TYPE_CHECKING:
    from exactinv._numbers.limbs import Doubles

_BLAS_ORDER = 40  # below it, FLINT's products are quicker than limbs
_ROOM = 4  # rows to grow into


def over_denominator(entries: Sequence[fmpq]) -> tuple[list[fmpz], fmpz]:
    """Integers, and the one denominator that makes them these fractions."""
    integers, denominator = fmpq_mat(len(entries), 1, list(entries)).numer_denom()
    return integers.entries(), denominator


class IntegralMatrix:
    """A rational matrix as integer ``rows`` over one ``denominator``.

    It grows in place, a row and column at a time: handing FLINT all entries again is costly.
    """

    def __init__(self) -> None:
        self.rows: list[list[int]] = []
        self.denominator, self.largest = 1, 0
        self._padded: fmpz_mat | None = None  # with a few rows of zeros to grow into
        self._filled = 0
        self._doubles: Doubles | None = None

    def grow(self, entries: Sequence[fmpq]) -> None:
        """Add a last column that ends in these entries."""
        integers, own = over_denominator(entries)
        denominator = math.lcm(self.denominator, int(own))
        factor = denominator // int(own)
        border = [0] * (len(self.rows) + 1 - len(entries)) + [int(x) * factor for x in integers]
        if (scale := denominator // self.denominator) > 1:
            self.rows = [[x * scale for x in row] for row in self.rows]
            self._padded = self._doubles = None
        self.denominator, self.largest = denominator, max(self.largest * scale, *map(abs, border))
        for row, x in zip(self.rows, border):
            row.append(x)
        self.rows.append(border)

    @property
    def doubles(self) -> Doubles | None:
        """The integers, if doubles hold them exactly."""
        if self.largest >= 2**53:
            return None
        import numpy

        order, known = len(self.rows), self._doubles
        start = 0 if known is None else len(known)
        if known is None or start < order:
            grown = numpy.empty((order, order))
            grown[start:] = self.rows[start:]
            grown[:, start:] = grown[start:].T
            grown[:start, :start] = 0 if known is None else known
            self._doubles = grown  # only now may another thread see it
        return self._doubles

    def _operands(self, vector: Sequence[fmpz]) -> tuple[fmpz_mat, fmpz_mat]:
        order = len(self.rows)
        if self._padded is None or self._padded.nrows() < order:
            zeros = [[0] * (order + _ROOM)] * _ROOM
            self._padded = fmpz_mat([*(row + [0] * _ROOM for row in self.rows), *zeros])
            self._filled = order
        for j in range(self._filled, order):
            for i, x in enumerate(self.rows[j]):
                self._padded[i, j] = self._padded[j, i] = x
        self._filled, size = order, self._padded.nrows()
        return self._padded, fmpz_mat(size, 1, [*vector, *[fmpz(0)] * (size - len(vector))])

    def powers(self, vector: Sequence[fmpz], count: int) -> list[list[fmpz]]:
        """v, M v, M^2 v, ..."""
        return [power.entries()[: len(vector)] for power in _powers(*self._operands(vector), count)]

    def apply(self, coefficients: Sequence[fmpz], vector: Sequence[fmpz]) -> list[fmpz]:
        """f(M) v, for the coefficients of f, constant first."""
        matrix, start = self._operands(vector)
        image = start * 0
        for coefficient in reversed(coefficients):
            image = matrix * image + start * coefficient
        return image.entries()[: len(vector)]

    def adjugate_last_column(self, polynomial: Sequence[fmpz]) -> list[fmpz_mat]:
        """The coefficients of adj(xI - M) e, from those of M's polynomial; constant first.

        e is the last unit vector. The columns may end in some zeros beyond the order.
        """
        matrix, unit = self._operands([*[fmpz(0)] * (len(self.rows) - 1), fmpz(1)])
        columns = [unit]
        for coefficient in reversed(polynomial[1:-1]):
            columns.append(matrix * columns[-1] + unit * coefficient)
        return columns[::-1]

    def moments(self, vector: Sequence[fmpz]) -> Sequence[fmpz | int]:
        """v' M^k v for k below the order."""
        order = len(self.rows)
        if order >= _BLAS_ORDER and (doubles := self.doubles) is not None:
            from exactinv._numbers import limbs

            if (found := limbs.moments(doubles, vector, order)) is not None:
                return found
        return moments_from(_powers(*self._operands(vector), order // 2 + 1), order)


def moments_from(powers: Sequence[Any], count: int) -> list[Any]:
    """v' M^k v for k below ``count``, from half as many columns M^k v; exact, or in balls."""
    rows = [power.transpose() for power in powers]
    return [(rows[k // 2] * powers[(k + 1) // 2])[0, 0] for k in range(count)]


def _powers(matrix: fmpz_mat, vector: fmpz_mat, count: int) -> list[fmpz_mat]:
    powers = [vector]
    while len(powers) < count:
        powers.append(matrix * powers[-1])
    return powers

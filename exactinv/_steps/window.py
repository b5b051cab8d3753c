"""A short rational window as one FLINT matrix, which slides down a long band.

A column a fits only if a' B^k a has a known value for each k, where B is the window's known corner.
These equations are linear in the products of the entries of a. Where the first few fix them all,
no column but a and -a can fit, and the step needs no eigenvalue and no search.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement

from flint import fmpq, fmpq_mat, fmpq_poly

from exactinv._numbers.algebraic import rational_sqrt
from exactinv._numbers.linear import all_rational
from exactinv._steps.block import Column

_LONGEST = 12  # beyond this order, the recurrence of a Block is cheaper than whole matrices


def can_slide(size: int, bandwidth: int) -> bool:
    """Whether corners of this order are short, and have an equation for each product."""
    return size < _LONGEST and 0 < bandwidth < size and bandwidth * (bandwidth + 1) <= 2 * size


class Window:
    """The known corner, of order ``size``, and after it a last column that is being filled."""

    def __init__(self, size: int, bandwidth: int) -> None:
        self.size, self._band = size, range(size - bandwidth, size)
        self._pairs = list(combinations_with_replacement(self._band, 2))
        self._matrix, self._up = fmpq_mat(size + 1, size + 1), fmpq_mat(size + 1, size + 1)
        for i in range(size):
            self._up[i, i + 1] = 1
        self._down = self._up.transpose()
        self._squares = [fmpq(i == j) for i, j in self._pairs]

    @classmethod
    def after(cls, columns: Sequence[Column], bandwidth: int) -> Window | None:
        """The window whose corner ends with these columns; None unless it is rational."""
        window = cls(len(columns), bandwidth)
        for j, column in enumerate(columns):
            above, diagonal = column.clipped(min(j, bandwidth))
            if (entries := all_rational((*above, diagonal))) is None:
                return None
            for i, value in enumerate(entries, j - len(above)):
                window._matrix[i, j] = window._matrix[j, i] = value
        return window

    def _equations(self) -> fmpq_mat:
        """The weights of the squares, and of the doubled products, in the first few a' B^k a."""
        pairs, entries, power = self._pairs, list(self._squares), self._matrix
        for k in range(1, len(pairs)):
            if k > 1:
                power *= self._matrix
            entries += [power[pair] for pair in pairs]
        return fmpq_mat(len(pairs), len(pairs), entries)

    def fixes_column(self) -> bool:
        """Whether the products of the next column's entries are fixed. False proves nothing."""
        return bool(self._equations().det())

    def proposed(self, polynomial: fmpq_poly) -> tuple[list[fmpq], fmpq] | None:
        """The only column that may fit, with a positive top entry, and its diagonal entry.

        None if the equations leave it open, or if it is zero or irrational.
        """
        count = len(self._pairs)
        # q / p = x - h - sum(a' B^k a / x^(k+1)). The empty last column gives p a factor x.
        series = (polynomial.left_shift(count + 1) // -self._matrix.charpoly()).coeffs()
        try:
            solved = self._equations().solve(fmpq_mat(count, 1, series[count - 1 :: -1]))
        except ZeroDivisionError:
            return None
        products, start = solved.entries(), 0
        for length in range(len(self._band), 0, -1):
            if square := products[start]:
                if (top := rational_sqrt(square)) is None:
                    return None
                lower = [x / (top + top) for x in products[start + 1 : start + length]]
                return [*[fmpq()] * (len(self._band) - length), top, *lower], series[count]
            start += length
        return None

    def slide(self, above: Sequence[fmpq], diagonal: fmpq) -> fmpq_poly:
        """Fill the last column, and move on by one row. Returns the full window's polynomial."""
        matrix, last = self._matrix, self.size
        for i, value in zip(self._band, above):
            matrix[i, last] = matrix[last, i] = value
        matrix[last, last] = diagonal
        self._matrix = self._up * matrix * self._down
        return matrix.charpoly()

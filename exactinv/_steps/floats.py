"""The eigenvectors of a rational block in doubles, and the signs that integers prove from them."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, cached_property

import numpy
from flint import fmpq
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from exactinv._steps.block import Block
from exactinv._steps.integral import over_denominator

# Fixed-point numbers are int64 of at most this many bits; sums of products then cannot overflow.
BITS, _HALF = 50, 25
_MAX_ORDER = 2**11

Integers = NDArray[numpy.int64]
_controller = cache(ThreadpoolController)
_turn = threading.RLock()


@contextmanager
def single_threaded() -> Iterator[None]:
    """On a busy machine, BLAS threads make a small ``eigh`` a hundred times slower."""
    with _turn, _controller().limit(limits=1, user_api="blas"):
        yield


def _leading_bits(rows: list[list[int]], largest: int) -> tuple[Integers, int]:
    """The floor of rows * 2^exponent, which has BITS bits; and that exponent."""
    exponent = BITS - largest.bit_length()
    if exponent < 0:
        rows = [[x >> -exponent for x in row] for row in rows]
    return numpy.array(rows, numpy.int64) << max(exponent, 0), exponent


def _matmul(left: Integers, right: Integers) -> Integers:
    """Of half-length integers. Each partial sum is an integer below 2^53, so BLAS is exact."""
    factor = right.astype(float)
    high, low = (half.astype(float) @ factor for half in (left >> 13, left & (2**13 - 1)))
    product: Integers = (high.astype(numpy.int64) << 13) + low.astype(numpy.int64)
    return product


def _product(multiply: Callable[..., Integers], left: Integers, right: Integers) -> Integers:
    """The product over 2^BITS. Each term of a sum is off by less than 1, and the sum by 1 more."""
    high, low = left >> _HALF, left & (2**_HALF - 1)
    upper, lower = right >> _HALF, right & (2**_HALF - 1)
    cross = multiply(low, upper) + (multiply(high, lower) if lower.any() else 0)
    return multiply(high, upper) + (cross >> _HALF)


class Eigenpairs:
    """Approximate eigenpairs of a rational block, of which nothing is taken on trust."""

    def __init__(self, block: Block) -> None:
        self.block = block
        self.matrix, self.exponent = _leading_bits(block.integral.rows, block.integral.largest)
        with single_threaded():
            self.values, vectors = numpy.linalg.eigh(self.matrix.astype(float))
        self.rows = (vectors * numpy.where(vectors[-1] < 0, -1.0, 1.0)).T.copy()

    @cached_property
    def _certificate(self) -> tuple[Integers, int] | None:
        """Integer rows, and a bound on their distance from multiples of the true eigenvectors.

        A residual of r leaves an eigenvalue within r of each guess. If the guesses are g >= 4r
        apart, each has its own, and the angle to its eigenvector has sine at most r / (g - r).
        """
        n = self.block.order
        if n > _MAX_ORDER:
            return None
        # Room for the eigenvalues, which can be n times the entries.
        room = max(0, math.frexp(numpy.abs(self.values).max())[1] - BITS)
        rows, values = (
            numpy.ldexp(array, shift).astype(numpy.int64).clip(-(2**BITS), 2**BITS)
            for array, shift in ((self.rows, BITS), (self.values, -room))
        )
        with single_threaded():
            residual = _product(_matmul, rows, self.matrix >> room)
        residual -= _product(numpy.multiply, rows, values[:, None])
        # The slack covers the products' errors, and the bits cut off from the matrix.
        largest = int(numpy.abs(residual).max()) + 2 * n + 3
        peaks = numpy.abs(rows).max(axis=1)
        shortest, gap = int(peaks.min()), int(numpy.diff(values).min())
        if shortest <= 0 or gap <= 0:
            return None
        root = math.isqrt(n) + 1
        angle = fmpq(4 * largest * root << BITS, shortest * gap)
        return (rows, int((angle * int(peaks.max()) * root).ceil())) if angle < 1 else None

    def signs(self, column: Sequence[fmpq]) -> str | None:
        """The proved signs of a regular step, or None if doubles are not enough to prove them."""
        if self._certificate is None:
            return None
        rows, error = self._certificate
        n = self.block.order
        entries = [int(x) for x in over_denominator(column)[0]]
        vector, _ = _leading_bits([entries], max(map(abs, entries)))
        overlaps = _product(numpy.matmul, rows, vector[0])
        slack = error * (math.isqrt(n) + 1) + 2 * n + 1
        if int(rows[:, -1].min()) <= error or int(numpy.abs(overlaps).min()) <= slack:
            return None
        return "".join("+" if x > 0 else "-" for x in overlaps.tolist())

"""Long integers as short limbs in doubles, whose matrix products BLAS computes exactly.

A sum of products of integers is exact, in any order, while the sum of their sizes is below 2^53.
Row l of an array of limbs has the weight 2^(18 l), and every limb is below 2^19 in size.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy
from flint import fmpz
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from exactinv._base.turns import turn

Doubles = NDArray[numpy.float64]
_WIDTH = 18
_BASE = float(2**_WIDTH)
_MAX_ROW_SUM = 2.0**53 / (2 * _BASE)
_MAX_ORDER = 2**11  # a dot product of limbs is then below 2^49
_MAX_LIMBS = 2**13  # and so many of those add up to less than the offset
_OFFSET = 2**62


@cache
def _libraries() -> list[Any]:
    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


@contextmanager
def single_threaded() -> Iterator[None]:
    """Keep BLAS to one thread: on a busy machine, more make a small ``eigh`` 100 times slower."""
    with turn():
        # The controller's own ``limit`` describes each library anew, which costs a small step 5%.
        before = [(library, library.get_num_threads()) for library in _libraries()]
        try:
            for library, _ in before:
                library.set_num_threads(1)
            yield
        finally:
            for library, threads in before:
                if threads:
                    library.set_num_threads(threads)


def _limbs(vector: Sequence[fmpz]) -> Doubles:
    rest, rows, half = list(map(int, vector)), [], 2 ** (_WIDTH - 1)
    while max(map(abs, rest)) > half:
        high = [(x + half) >> _WIDTH for x in rest]
        rows.append([x - (y << _WIDTH) for x, y in zip(rest, high)])
        rest = high
    return numpy.array([*rows, rest], float)


def _times(limbs: Doubles, matrix: Doubles) -> Doubles:
    """The exact product, as limbs. Each entry is cut into three pieces, which are carried."""
    count = len(limbs)
    result = numpy.zeros((count + 2, len(matrix)))
    low = numpy.matmul(limbs, matrix, out=result[:count])
    middle = numpy.rint(low * (1 / _BASE))
    high = numpy.rint(middle * (1 / _BASE))
    low -= middle * _BASE
    middle -= high * _BASE
    result[1:-1] += middle
    result[2:] += high
    return result if high[-1].any() else result[:-1] if result[-2].any() else result[:-2]


def _powers(matrix: Doubles, start: Doubles, count: int) -> list[Doubles]:
    powers = [start]
    while len(powers) < count:
        powers.append(_times(powers[-1], matrix))
    return powers


def _stacked(vectors: Sequence[Doubles]) -> Doubles:
    stack = numpy.zeros((len(vectors), max(map(len, vectors)), len(vectors[0][0])))
    for room, vector in zip(stack, vectors):
        room[: len(vector)] = vector
    return stack


def _dots(lefts: Sequence[Doubles], rights: Sequence[Doubles]) -> list[int]:
    """The dot product of each left vector with each right one, the right ones varying first."""
    left, right = _stacked(lefts), _stacked(rights)
    (count, length, order), first = right.shape, 0
    across = right.reshape(-1, order).T.copy()
    sums = numpy.zeros((len(lefts), count, (left.shape[1] + length + 3) // 4 * 4), numpy.int64)
    for k in range(left.shape[1]):
        while len(lefts[first]) <= k:
            first += 1
        products = (left[first:, k] @ across).astype(numpy.int64)
        sums[first:, :, k : k + length] += products.reshape(-1, count, length)
    return _integers(sums.reshape(len(lefts) * count, -1))


def _integers(sums: NDArray[numpy.int64]) -> list[int]:
    """The sum of each row with the weights of limbs. Every fourth limb starts nine bytes on."""
    count, length = sums.shape
    positive = (sums + _OFFSET).astype("<u8").view(numpy.uint8).reshape(count, length // 4, 4, 8)
    # All rows are added as one integer, with room between them for the carries.
    rows = numpy.zeros((4, count, length // 4 + 1, 9), numpy.uint8)
    rows[:, :, :-1, :8] = positive.transpose(2, 0, 1, 3)
    size = rows[0, 0].size
    total = sum(
        int.from_bytes(part.tobytes(), "little") << _WIDTH * k for k, part in enumerate(rows)
    )
    data = total.to_bytes(count * size, "little")
    offset = _OFFSET * ((1 << _WIDTH * length) - 1) // (2**_WIDTH - 1)
    return [
        int.from_bytes(data[k : k + size], "little") - offset for k in range(0, len(data), size)
    ]


def _row_sum(matrix: Doubles) -> float:
    return float(numpy.abs(matrix).sum(axis=1).max())


def moments(matrix: Doubles, vector: Sequence[fmpz], count: int) -> list[int] | None:
    """v' M^k v for k below ``count``; None if the symmetric integer matrix is too large for limbs.

    It is (M^i v) . (M^j v) for any i + j = k. So it is enough to have the first few powers, some
    at a stride up to half the count, and the few after that.
    """
    start, stride, giant = _limbs(vector), 1, matrix
    is_long = len(matrix) > _MAX_ORDER or len(start) + 2 * count > _MAX_LIMBS
    if is_long or _row_sum(matrix) > _MAX_ROW_SUM:
        return None
    with single_threaded():
        while 4 * stride**2 < count:
            # A square with a small diagonal has only small sums, and so is exact.
            if _row_sum(square := giant @ giant.T) > _MAX_ROW_SUM:
                break
            stride, giant = 2 * stride, square
        strides = _powers(giant, start, -(-(count + stride) // (2 * stride)))
        first, last = _powers(matrix, start, stride), _powers(matrix, strides[-1], stride)
        early = _dots(strides[:-1], first) if strides[1:] else []
        return [*early, *_dots(strides, last)][:count]

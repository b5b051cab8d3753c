"""The eigenvectors of a rational block in doubles, and the signs that integers prove from them.

With p and q the polynomials of the block and of the next one, the proof has three parts.

1. The guesses fall into as many separate groups as p has distinct roots, so each group lies near
   one eigenspace. Their Gram matrix shows that they stay independent there, which gives the
   multiplicities.
2. The error bounds show that some a . v_r are not zero. If these are as many as p / gcd(p, q) has
   roots, the rest are zero.
3. They also show entries of v_r that are not zero, so v_r ends at the last of these or below it.
   Gcds give the true ending rows, though not which is whose. If the two lists have the same sum,
   none ends below.

A regular step of a chain needs none of this, as a . v_r then has the sign of the one entry of a.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy
from flint import arb, fmpq
from numpy.typing import ArrayLike, NDArray

from exactinv._base.cached import cached_property
from exactinv._numbers.limbs import single_threaded
from exactinv._steps.block import Block
from exactinv._steps.integral import over_denominator

# Fixed-point numbers are int64 of at most this many bits; sums of products then cannot overflow.
BITS, _HALF = 50, 25
_MAX_ORDER = 2**11  # longer sums could overflow
_APART = 2.0 ** (BITS - 30)  # closer eigenvalues are worth a test for equality

Integers = NDArray[numpy.int64]


def _leading_bits(integers: ArrayLike, largest: int) -> tuple[Integers, int]:
    """The floor of integers * 2^exponent, which has BITS bits; and that exponent."""
    exponent = BITS - largest.bit_length()
    if exponent < 0:
        integers = numpy.array(integers, object) >> -exponent
    return numpy.array(integers, numpy.int64) << max(exponent, 0), exponent


def _matmul(left: Integers, right: Integers) -> Integers:
    """The product of half-length integers. Partial sums have at most 53 bits, so BLAS is exact."""
    factor = right.astype(float)
    if not numpy.bitwise_or.reduce(right, axis=None) % 2**13:
        whole: Integers = (left.astype(float) @ factor).astype(numpy.int64)
        return whole
    high, low = (half.astype(float) @ factor for half in (left >> 13, left & (2**13 - 1)))
    product: Integers = (high.astype(numpy.int64) << 13) + low.astype(numpy.int64)
    return product


def _product(multiply: Callable[..., Integers], left: Integers, right: Integers) -> Integers:
    """The product over 2^BITS. Each term of a sum is off by less than 1, and the sum by 1 more."""
    high, low = left >> _HALF, left & (2**_HALF - 1)
    upper, lower = right >> _HALF, right & (2**_HALF - 1)
    cross = multiply(low, upper) + (multiply(high, lower) if lower.any() else 0)
    return multiply(high, upper) + (cross >> _HALF)


def _longest(rows: Integers) -> int:
    """A bound on the length of each row. The factor covers the rounding of 2^11 positive terms."""
    return int(math.sqrt(numpy.square(rows, dtype=float).sum(axis=-1).max()) * (1 + 2.0**-30)) + 1


class Seen(NamedTuple):
    """What is proved not to be zero: the column has a part in ``lost`` eigenspaces or more.

    The simple ones among these have eigenvectors that end at the ``ending_rows`` or further down.
    If there is no more, and none ends further down, then ``signs`` are those of a . v, with 0 for
    every other eigenvalue.
    """

    lost: int
    ending_rows: list[int]
    signs: list[int]


class _Certificate(NamedTuple):
    """Integer ``rows`` near the eigenvectors, with bounds on their distances and residuals."""

    rows: Integers
    errors: Integers
    values: Integers
    residual: int


def _weighed_errors(certificate: _Certificate, most: Integers) -> Integers:
    """The errors of a column's overlaps with simple eigenvectors, given the ``most`` each is.

    A row is off along eigenvector j by at most its residual over their distance. So a large overlap
    harms only the eigenvalues near its own. The factor 3/2 is 4/3 for the distances, and rounding.
    """
    rows, errors, values, residual = certificate
    lengths = numpy.sqrt(numpy.square(rows, dtype=float).sum(axis=1)) - errors
    distances = (values[:, None] - values).astype(float)
    numpy.fill_diagonal(distances, numpy.inf)
    bounds = (
        1.5 * float(residual) * numpy.sqrt(numpy.square(most / lengths / distances).sum(axis=1))
    )
    found: Integers = bounds.clip(max=2.0**62).astype(numpy.int64) + 1
    return found


class Eigenpairs:
    """Approximate eigenpairs of a rational block, of which nothing is taken on trust.

    They fall into groups, one for each distinct eigenvalue, which begin at ``starts``.
    """

    def __init__(self, block: Block) -> None:
        self.block, integral = block, block.integral
        entries = integral.doubles if integral.largest < 2**BITS else None
        self.matrix, self.exponent = _leading_bits(
            integral.rows if entries is None else entries, integral.largest
        )
        with single_threaded():
            self.values, vectors = numpy.linalg.eigh(self.matrix.astype(float))
        self.rows = vectors.T.copy()
        gaps = numpy.diff(self.values, prepend=-numpy.inf)
        copies = block.repeated.degree if gaps.min() < _APART else 0
        self.starts = numpy.sort(gaps.argsort()[copies:])
        self.sizes = numpy.diff(self.starts, append=block.order)

    @cached_property
    def _certificate(self) -> _Certificate | None:
        """Integer rows, and for each a bound on its distance from the eigenspace of its group.

        A residual of r |v| leaves an eigenvalue within r of each guess. If the groups are over 4r
        apart, each has its own; and if the next is g away, v is r |v| / (g - r) or less from it.
        """
        n = self.block.order
        if n > _MAX_ORDER:
            return None
        # Room for the eigenvalues, which can be n times the entries.
        room = max(0, math.frexp(numpy.abs(self.values).max())[1] - BITS)
        rows, values = (
            (array * 2.0**shift).astype(numpy.int64).clip(-(2**BITS), 2**BITS)
            for array, shift in ((self.rows, BITS), (self.values, -room))
        )
        with single_threaded():
            residual = _product(_matmul, rows, self.matrix >> room)
        residual -= _product(numpy.multiply, rows, values[:, None])
        # The slack covers the products' errors, and any bits cut off from the matrix.
        slack = 3 if self.exponent - room >= _HALF else 2 * n + 3
        longest = _longest(numpy.abs(residual) + slack) << BITS
        steps = numpy.diff(values)
        inner_gaps = steps[self.starts[1:] - 1].tolist()
        between = numpy.array([2**BITS, *inner_gaps, 2**BITS], numpy.int64)
        shortest = int(numpy.abs(rows).max(axis=1).min())
        if steps.min(initial=0) < 0 or 4 * longest >= shortest * int(between.min()):
            return None
        gaps = numpy.minimum(between[:-1], between[1:]).tolist()
        bounds = numpy.array([4 * longest // (3 * gap) + 1 for gap in gaps], numpy.int64)
        errors = bounds.repeat(self.sizes)
        repeated = rows[numpy.repeat(self.sizes > 1, self.sizes)]
        if not _are_independent(repeated, int(errors.max())):
            return None
        return _Certificate(rows, errors, values, longest)

    @property
    def are_parted(self) -> bool:
        """Whether the doubles are proved to tell the eigenspaces apart."""
        return self._certificate is not None

    def tails(self, length: int) -> list[list[arb]]:
        """Balls around the last entries of an eigenvector for each simple eigenvalue, or none."""
        if self._certificate is None:
            return []
        rows, errors, *_ = self._certificate
        simple = self.starts[self.sizes == 1]
        tails = zip(rows[simple, -length:].tolist(), errors[simple].tolist())
        return [[arb(x, error) for x in tail] for tail, error in tails]

    def seen(self, column: Sequence[fmpq]) -> Seen | None:
        """What doubles prove of the column's parts. None if they cannot part the eigenspaces."""
        if self._certificate is None:
            return None
        rows, errors, *_ = self._certificate
        n = self.block.order
        entries = [int(x) for x in over_denominator(column)[0]]
        vector, _ = _leading_bits(entries, max(map(abs, entries)))
        overlaps = _product(numpy.matmul, rows, vector)
        # In sixteenths of 2^BITS, and with room for the bits that were cut off.
        length = (_longest(numpy.abs(vector) + 1) >> BITS - 4) + 1
        slack = (errors * length >> 4) + 2 * n + 2
        if len(self.starts) == n and (numpy.abs(overlaps) <= slack).any():
            weighed = _weighed_errors(self._certificate, numpy.abs(overlaps) + slack)
            slack = numpy.minimum(slack, weighed + 2 * n + 2)
        is_lost = numpy.logical_or.reduceat(numpy.abs(overlaps) > slack, self.starts)
        signed = self.starts[is_lost & (self.sizes == 1)]
        is_seen = numpy.abs(rows[signed]) > errors[signed, None]
        ends = last_true(is_seen)
        if not is_seen.any(axis=1).all():
            return None
        signs = numpy.zeros(n, numpy.int64)
        signs[signed] = numpy.sign(overlaps[signed]) * numpy.sign(rows[signed, ends])
        return Seen(int(is_lost.sum()), ends.tolist(), signs.tolist())


def last_true(table: NDArray[numpy.bool_]) -> Integers:
    """The position of the last True in each row."""
    positions: Integers = table.shape[1] - 1 - table[:, ::-1].argmax(axis=1)
    return positions


def _are_independent(rows: Integers, error: int) -> bool:
    """Whether they stay so when projected: the diagonal of their Gram matrix dominates.

    Then each eigenvalue is at least as often repeated as its group is long, and so just as often.
    """
    if not len(rows):
        return True
    with single_threaded():
        gram = _product(_matmul, rows, rows.T)
    least = int(gram.diagonal().min())
    numpy.fill_diagonal(gram, 0)
    return least > len(rows) * (int(numpy.abs(gram).max()) + len(rows[0]) + 2 + (error**2 >> BITS))

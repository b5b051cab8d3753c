"""The fast path for a rational block: doubles propose, and integer arithmetic decides."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy
from flint import arb, fmpq, fmpq_mat, fmpz, fmpz_mat, fmpz_poly
from numpy.typing import NDArray

from exactinv._numbers.balls import working_precision
from exactinv._numbers.polynomial import Polynomial
from exactinv._steps.block import Block

_BITS = 50


class Eigenpairs:
    """Approximate eigenpairs of a rational block, of which nothing is taken on trust."""

    def __init__(self, block: Block) -> None:
        self.block = block
        self.matrix, self.denominator = block.integral
        entries = self.matrix.entries()
        # Scaling by a power of two brings entries of any size into the range of doubles.
        self.shift = max(0, fmpz_poly(entries).height_bits() - 62)
        if self.shift:
            entries = [x >> self.shift for x in entries]
        array = numpy.fromiter(map(int, entries), numpy.int64).reshape(block.order, -1)
        self.values: NDArray[numpy.float64]
        self.values, vectors = numpy.linalg.eigh(array.astype(float))
        self.vectors = vectors * numpy.where(vectors[-1] < 0, -1.0, 1.0)

    def guesses(self, target: Polynomial, signs: str) -> Iterator[list[fmpq]]:
        """Rational columns near the one with these signs, for a' adj(xI - A) a = ``target``."""
        unit = fmpq(fmpz(1) << self.shift, self.denominator)
        with working_precision(128 + 3 * self.block.order):
            top, bottom = target.enclose(), self.block.polynomial.derivative().enclose()
            points = [arb(x) * unit for x in self.values.tolist()]
            squares = [float(top(y) / bottom(y)) for y in points]
        overlaps = numpy.sqrt(numpy.abs(squares)) * [-1 if s == "-" else 1 for s in signs]
        if not (overlaps < 1e15).all() or not (overlaps > -1e15).all():
            return
        column = [Fraction(x) for x in (self.vectors @ overlaps).tolist()]
        for denominator in {1, int(self.denominator)}:
            yield [fmpq(round(x * denominator), denominator) for x in column]
        for bound in (100, 10_000):
            yield [fmpq(*x.limit_denominator(bound).as_integer_ratio()) for x in column]

    @cached_property
    def _certificate(self) -> tuple[fmpz_mat, fmpq] | None:
        """Integer rows V, and a bound on their distance from multiples of true unit eigenvectors.

        A residual of r leaves an eigenvalue within r of each guess. If the guesses are g >= 4r
        apart, each has its own, and the angle to its eigenvector has sine at most r / (g - r).
        """
        n = self.block.order
        exponent = _BITS - int(numpy.frexp(numpy.abs(self.values).max())[1])
        values = [int(x) for x in numpy.ldexp(self.values, exponent)]
        scaled = numpy.ldexp(self.vectors.T, _BITS).astype(numpy.int64)
        rows = fmpz_mat(scaled.tolist())
        diagonal = fmpz_mat(n, n)
        up, down = max(0, exponent - self.shift), max(0, self.shift - exponent)
        for k, value in enumerate(values):
            diagonal[k, k] = value << down
        residual = rows * self.matrix * (fmpz(1) << up) - diagonal * rows
        largest = fmpz(1) << fmpz_poly(residual.entries()).height_bits()
        # No row is shorter than its largest entry.
        shortest = int(numpy.abs(scaled).max(axis=1).min())
        gap = min(high - low for low, high in pairwise(values)) << down
        if shortest == 0 or gap <= 0:
            return None
        root = fmpz(n).isqrt() + 1
        angle = fmpq(4 * largest * root, shortest * gap)
        longest = int(numpy.abs(scaled).max()) * root
        return (rows, angle * longest) if angle < 1 else None

    def signs(self, column: Sequence[fmpq]) -> str | None:
        """The proved signs of a regular step, or None if doubles are not enough to prove them."""
        if self._certificate is None:
            return None
        rows, error = self._certificate
        n = self.block.order
        vector = fmpq_mat(n, 1, list(column)).numer_denom()[0]
        length = (vector.transpose() * vector)[0, 0].isqrt() + 1
        overlaps = (rows * vector).entries()
        if min(rows[k, n - 1] for k in range(n)) <= error:
            return None
        if min(map(abs, overlaps)) <= error * length:
            return None
        return "".join("+" if x > 0 else "-" for x in overlaps)

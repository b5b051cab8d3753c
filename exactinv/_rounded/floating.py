"""Linear algebra for guessing: on arrays of doubles, or of MPFR numbers where those are too coarse.

Numbers are divided by a power of two that brings the eigenvalues into (-1, 1).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import combinations
from typing import Any, TypeAlias

import gmpy2
import numpy
from flint import acb_mat, arb, fmpq
from numpy.typing import NDArray

from exactinv._numbers.algebraic import Number
from exactinv._numbers.balls import midpoint, working_precision
from exactinv._numbers.limbs import single_threaded
from exactinv._rounded.problem import RoundedProblem, approximation

Array: TypeAlias = NDArray[Any]
Scalar: TypeAlias = Any
_SWEEPS = 40


class Doubles:
    """A problem's numbers in floating point. ``noise`` is the error of an eigenvalue."""

    dtype: type = float

    def __init__(self, problem: RoundedProblem, bits: int = 53) -> None:
        self.problem, self.bits, self.unit = problem, bits, fmpq(2) ** problem.exponent
        with self.active():
            size = problem.windows[-1].spectrum.size
            self.noise = self.scalar(self.unit * (16 + size) / 2 ** (bits + 1))
            self.tolerance = self.scalar(problem.tolerance)
            self.margin = self.tolerance + self.noise
            self.spectra = [self.array(values) for values in problem.values]

    @contextmanager
    def active(self) -> Iterator[None]:
        """Whatever computes with these numbers runs inside."""
        with gmpy2.context(precision=self.bits), numpy.errstate(all="ignore"), single_threaded():
            yield

    def scalar(self, value: Number) -> Scalar:
        scaled = approximation(value, self.bits) / self.unit
        return self._rounded(gmpy2.mpq(int(scaled.p), int(scaled.q)))

    def _rounded(self, value: Any) -> Scalar:
        return float(value)

    def array(self, values: Iterable[Number]) -> Array:
        return numpy.array([self.scalar(x) for x in values], self.dtype)

    def zeros(self, *shape: int) -> Array:
        return numpy.full(shape, self._rounded(0), self.dtype)

    def exact(self, value: Scalar) -> fmpq:
        return _fraction(value) * self.unit

    def eigenvalues(self, matrix: Array) -> Array:
        return numpy.linalg.eigvalsh(matrix)

    def eigenpairs(self, matrix: Array) -> tuple[Array, Array]:
        """The eigenpairs, by Jacobi's rotations.

        FLINT's vectors are not real where an eigenvalue is repeated.
        """
        return numpy.linalg.eigh(matrix)


class Precise(Doubles):
    dtype = object

    def _rounded(self, value: Any) -> Scalar:
        return gmpy2.mpfr(value)

    def eigenvalues(self, matrix: Array) -> Array:
        if not len(matrix):
            return self.zeros(0)
        with working_precision(self.bits + 16):
            rows = [[arb(_fraction(x)) for x in row] for row in matrix]
            values = sorted(midpoint(x.real) for x in acb_mat(rows).eig(algorithm="approx"))
        return self.array(x * self.unit for x in values)

    def eigenpairs(self, matrix: Array) -> tuple[Array, Array]:
        """By Jacobi's rotations: FLINT's vectors are not real where an eigenvalue is repeated."""
        n = len(matrix)
        work = numpy.hstack([matrix, self.zeros(n, n) + numpy.eye(n)])
        for _ in range(_SWEEPS):
            is_diagonal = True
            for i, j in combinations(range(n), 2):
                if abs(work[i, j]) * n < self.noise / 8:
                    continue
                is_diagonal = False
                angle = gmpy2.atan(2 * work[i, j] / (work[j, j] - work[i, i])) / 2
                sine, cosine = gmpy2.sin_cos(angle)
                rotation = numpy.array([[cosine, -sine], [sine, cosine]])
                rows = rotation @ work[[i, j]]
                rows[:, [i, j]] = rows[:, [i, j]] @ rotation.T
                work[[i, j]], work[:, [i, j]] = rows, rows[:, :n].T
            if is_diagonal:
                break
        order = numpy.argsort(work.diagonal())
        return work.diagonal()[order], work[order, n:].T


def _fraction(value: Scalar) -> fmpq:
    numerator, denominator = value.as_integer_ratio()
    return fmpq(int(numerator), int(denominator))


def arithmetics(problem: RoundedProblem) -> Iterator[Doubles]:
    """Ever more precise ones, as simple entries are often guessed with fewer digits."""
    doubles = Doubles(problem)
    is_enough = doubles.tolerance >= 16 * doubles.noise
    if doubles.tolerance >= doubles.noise or doubles.exact(doubles.noise) < fmpq(1, 100):
        yield doubles
    if not is_enough:
        bits = 256 + max(0, problem.exponent)
        while 4 * bits < problem.bits:
            yield Precise(problem, bits)
            bits *= 8
        yield Precise(problem, problem.bits)


class LeastSquares:
    """Gram-Schmidt with pivoting, for independent columns whose rows differ widely in weight.

    ``matrix[:, order]`` is Q R. A matrix with too many columns is factored as far as it has rows.
    """

    def __init__(self, matrix: Array) -> None:
        rest, size = matrix.copy(), min(matrix.shape)
        self.order: list[int] = []
        self._q, rows = matrix[:, :size] * 0, matrix[:size] * 0
        for k in range(size):
            norms = (rest * rest).sum(axis=0)
            norms[self.order] = -1
            self.order.append(int(norms.argmax()))
            axis, done = rest[:, self.order[-1]], self._q[:, :k]
            if k:
                axis = axis - done @ (axis @ done)
            self._q[:, k] = axis = axis / (axis @ axis) ** 0.5
            rows[k] = axis @ rest
            rest = rest - numpy.outer(axis, rows[k])
        self.triangle = rows[:, self.order]

    def solve(self, sides: Array) -> Array:
        """The x that brings ``matrix @ x`` nearest to b, as a row, for each row b of ``sides``."""
        reduced = sides @ self._q
        for k in reversed(range(len(self.order))):
            if k + 1 < len(self.order):
                reduced[:, k] -= reduced[:, k + 1 :] @ self.triangle[k, k + 1 :]
            reduced[:, k] /= self.triangle[k, k]
        return numpy.asarray(reduced[:, numpy.argsort(self.order)])

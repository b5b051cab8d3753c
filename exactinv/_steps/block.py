"""An exactly known block A, and the polynomials u' adj(xI - A) v that decide every step.

With a new column a and diagonal entry h, the next characteristic polynomial is
(x - h) p(x) - a' adj(xI - A) a.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from exactinv._base.cached import cached_property
from exactinv._data.rows import Rows
from exactinv._numbers.algebraic import ZERO, Number, dot
from exactinv._numbers.linear import Vector, all_rational, null_space
from exactinv._numbers.polynomial import UNIT, Polynomial, X, in_flint
from exactinv._steps.integral import IntegralMatrix, over_denominator

# Up to this bandwidth, keeping the adjugate's corner is cheaper than products with the block.
NARROW = 6
Corner = list[list[Polynomial]]
Ring = TypeVar("Ring", Polynomial, fmpq_poly)
Entry = TypeVar("Entry", Polynomial, fmpq_poly, fmpq_mpoly)


class Column(NamedTuple):
    """A column of the upper triangle. ``above`` ends next to the diagonal, after any zeros."""

    above: tuple[Number, ...]
    diagonal: Number

    def clipped(self, length: int) -> Column:
        extra = len(self.above) - length
        return self if extra <= 0 else Column(self.above[extra:], self.diagonal)


def columns_of(rows: Rows, bandwidth: int) -> list[Column]:
    return [
        Column(tuple(row.get(i, ZERO) for i in range(max(0, j - bandwidth), j)), row.get(j, ZERO))
        for j, row in enumerate(rows)
    ]


def rows_of(columns: Iterable[Column]) -> Rows:
    rows: Rows = []
    places: list[int] = []  # so that equal keys are one object
    for j, (above, diagonal) in enumerate(columns):
        rows.append({})
        places.append(j)
        for i, value in zip(places[j - len(above) :], (*above, diagonal)):
            if value:
                rows[i][j] = rows[j][i] = value
    return rows


class Block:
    """A symmetric matrix, column by column. Vectors shorter than its order end at its last row."""

    x: Polynomial = X  # the variable of its polynomials

    def __init__(self, columns: Sequence[Column], bandwidth: int) -> None:
        self.columns = tuple(c.clipped(min(j, bandwidth)) for j, c in enumerate(columns))
        self.bandwidth = bandwidth
        self.order = len(columns)

    def extended(self, column: Column, polynomial: Polynomial | None = None) -> Block:
        """The next block. It takes over and updates what this one has computed."""
        column = column.clipped(min(self.order, self.bandwidth))
        block = self._empty()
        block.columns, block.order = (*self.columns, column), self.order + 1
        known, passed = vars(self), vars(block)
        if "is_rational" in known:
            passed["is_rational"] = self.is_rational and bool(_fractions(column))
        if (integral := known.pop("integral", None)) and (entries := _fractions(column)):
            integral.grow(entries)
            passed["integral"] = integral
        if "_recurrence" in known:
            before, corner = known.pop("_recurrence")
            passed["_recurrence"] = _advance(before, corner, column, self.x, self.bandwidth)
        elif polynomial is not None:
            passed["polynomial"] = polynomial
        if "polynomial" in known:
            passed["last_cofactor"] = self.polynomial
        return block

    def _empty(self) -> Block:
        return Block((), self.bandwidth)

    @cached_property
    def is_rational(self) -> bool:
        return all(map(_fractions, self.columns))

    @cached_property
    def integral(self) -> IntegralMatrix:
        """The entries of a rational block, as integers over one denominator."""
        integral = IntegralMatrix()
        for column in self.columns:
            integral.grow(_fractions(column) or ())
        return integral

    @cached_property
    def _recurrence(self) -> tuple[Polynomial, Corner]:
        if not self.is_rational:
            return _recur(self.columns, self.x, self.bandwidth)
        # Every window starts afresh, and bare FLINT polynomials spare it the wrapper's cost.
        polynomial, corner = _recur(self.columns, fmpq_poly([0, 1]), self.bandwidth)
        return Polynomial(polynomial), [[Polynomial(entry) for entry in row] for row in corner]

    @property
    def corner(self) -> Corner:
        """The last rows and columns of adj(xI - A), as many as the bandwidth."""
        return self._recurrence[1]

    @cached_property
    def polynomial(self) -> Polynomial:
        if self.bandwidth <= NARROW or "_recurrence" in vars(self):
            return self._recurrence[0]
        if self.is_rational and self.order:
            return Polynomial((fmpq_mat(self.integral.rows) / self.integral.denominator).charpoly())
        block = Block((), self.bandwidth)
        vars(block)["polynomial"] = UNIT
        for column in self.columns:
            block = block.extended(column, block.next_polynomial(column))
        return block.polynomial

    @cached_property
    def repeated(self) -> Polynomial:
        """The polynomial with each eigenvalue once less often than the block has it."""
        return self.polynomial.gcd(self.polynomial.derivative())

    @cached_property
    def last_cofactor(self) -> Polynomial:
        """The polynomial of the block without its last row and column."""
        return self.form((fmpq(1),))

    def adjugate_last_column(self) -> list[fmpz_mat]:
        """The coefficients of the last column of adj(xI - M), where M is ``integral``."""
        scale = fmpz(self.integral.denominator)
        scaled = in_flint(self.polynomial)(fmpq_poly([0, 1], scale)) * scale**self.order
        return self.integral.adjugate_last_column(scaled.numer().coeffs())

    def padded(self, vector: Vector) -> list[Number]:
        return [*[ZERO] * (self.order - len(vector)), *vector]

    def next_polynomial(self, column: Column) -> Polynomial:
        return (self.x - column.diagonal) * self.polynomial - self.form(column.above)

    def form(self, vector: Vector) -> Polynomial:
        """v' adj(xI - A) v."""
        if self._in_corner(vector):
            return _combine([_combine(row, vector) for row in self.corner], vector)
        if (rational := self._scaled(vector)) is None:
            # By symmetry, half of the powers of A give all the moments.
            powers = self._powers(vector, self.order // 2 + 1)
            pairs = ((powers[k // 2], powers[(k + 1) // 2]) for k in range(self.order))
            return self._from_moments([dot(left, right) for left, right in pairs])
        return self._from_integer_moments(self.integral.moments(rational[0]), rational[1] ** 2)

    def adjugate_times(self, vector: Vector) -> Iterator[Polynomial]:
        """The entries of adj(xI - A) v, from the last one upwards."""
        start = self.order
        if self._in_corner(vector):
            yield from (_combine(row, vector) for row in reversed(self.corner))
            start -= len(self.corner)
        if start == 0:
            return
        if (rational := self._scaled(vector)) is None:
            powers = self._powers(vector, self.order)
            for i in reversed(range(start)):
                yield self._from_moments([power[i] for power in powers])
        else:
            images = self.integral.powers(rational[0], self.order)
            for i in reversed(range(start)):
                yield self._from_integer_moments([image[i] for image in images], rational[1])

    def last_entry(self, vector: Vector, minimal: Polynomial) -> tuple[int, Polynomial]:
        """The row and the value of the last entry of minimal(x) (xI - A)^-1 v that is not zero.

        All is rational, and minimal(A) v = 0, but v is not zero.
        """
        rational = self._scaled(vector)
        assert rational is not None
        images = self.integral.powers(rational[0], minimal.degree)
        row = next(i for i in reversed(range(self.order)) if any(image[i] for image in images))
        return row, self._from_integer_moments([x[row] for x in images], rational[1], minimal)

    def eigenspace(self, eigenvalue: Number) -> list[list[Number]]:
        """A basis in which each vector ends, with a 1, further down than the one before."""
        shifted = [
            [row.get(j, ZERO) - (eigenvalue if i == j else ZERO) for j in range(self.order)]
            for i, row in enumerate(rows_of(self.columns))
        ]
        return null_space(shifted, self.order)

    def apply(self, polynomial: Polynomial, vector: Vector) -> list[Number]:
        """polynomial(A) v."""
        if (rational := self._scaled(vector)) and (given := polynomial.rational):
            shrunk = given(fmpq_poly([0, 1], self.integral.denominator))
            image = self.integral.apply(shrunk.numer().coeffs(), rational[0])
            denominator = shrunk.denom() * rational[1]
            return [fmpq(x, denominator) for x in image]
        coefficients = polynomial.coefficients()
        powers = self._powers(vector, len(coefficients))
        return [dot(coefficients, (power[i] for power in powers)) for i in range(self.order)]

    def _in_corner(self, vector: Vector) -> bool:
        return self.bandwidth <= NARROW and 0 < len(vector) <= self.bandwidth

    def _scaled(self, vector: Vector) -> tuple[list[fmpz], fmpz] | None:
        """The vector as integers and their denominator, if all is rational."""
        entries = all_rational(self.padded(vector))
        if not entries or not self.is_rational:
            return None
        return over_denominator(entries)

    def _powers(self, vector: Vector, count: int) -> list[list[Number]]:
        if (rational := self._scaled(vector)) is not None:
            scale = fmpz(self.integral.denominator)
            return [
                [fmpq(x, rational[1] * scale**k) for x in image]
                for k, image in enumerate(self.integral.powers(rational[0], count))
            ]
        rows, powers = rows_of(self.columns), [self.padded(vector)]
        while len(powers) < count:
            powers.append([dot(row.values(), (powers[-1][j] for j in row)) for row in rows])
        return powers

    def _from_moments(self, moments: Vector) -> Polynomial:
        """The polynomial part of p(x) * sum(moments[k] / x^(k+1))."""
        return (self.polynomial * Polynomial(reversed(moments))).shifted(-self.order)

    def _from_integer_moments(
        self, moments: Sequence[fmpz | int], denominator: fmpz, minimal: Polynomial | None = None
    ) -> Polynomial:
        if (scale := fmpz(self.integral.denominator)) > 1:
            moments = [moment * scale**k for k, moment in enumerate(reversed(moments))][::-1]
        series = fmpq_poly(fmpz_poly(list(moments[::-1])))
        product = ((minimal or self.polynomial) * Polynomial(series)).shifted(-len(moments))
        return product * fmpq(1, denominator * scale ** (len(moments) - 1))


def _fractions(column: Column) -> list[fmpq] | None:
    return all_rational((*column.above, column.diagonal))


def _combine(polynomials: Sequence[Ring], vector: Vector) -> Ring:
    """The sum of the last polynomials, each times its entry. The vector is not empty."""
    factors: Any = vector
    combined: Ring = polynomials[-1] * factors[-1]
    for k in range(-min(len(vector), len(polynomials)), -1):
        combined = combined + polynomials[k] * factors[k]
    return combined


def _recur(columns: Sequence[Column], x: Ring, bandwidth: int) -> tuple[Ring, list[list[Ring]]]:
    polynomial, corner = x**0, list[list[Ring]]()
    for column in columns:
        polynomial, corner = _advance(polynomial, corner, column, x, bandwidth)
    return polynomial, corner


def _advance(
    polynomial: Ring, corner: list[list[Ring]], column: Column, x: Ring, bandwidth: int
) -> tuple[Ring, list[list[Ring]]]:
    """The next polynomial and adjugate corner, by Sylvester's determinant identity."""
    above = column.above or (ZERO,)
    image = [_combine(row, above) for row in corner]
    diagonal: Any = column.diagonal
    following = (x - diagonal) * polynomial
    if image:
        following -= _combine(image, above)
    return following, bordered(corner, image, polynomial, following, bandwidth)


def bordered(
    corner: list[list[Entry]], image: list[Entry], p: Entry, q: Entry, bandwidth: int
) -> list[list[Entry]]:
    """The next corner, from G and u = G a: (G q + u u') / p, bordered by u and p."""
    kept = range(max(0, len(corner) + 1 - bandwidth), len(corner))
    rows: list[list[Entry]] = []
    for k, i in enumerate(kept):
        upper = [(corner[i][j] * q + image[i] * image[j]) // p for j in kept[k:]]
        rows.append([row[k] for row in rows] + upper + [image[i]])
    rows.append([row[-1] for row in rows] + [p])
    return rows if bandwidth else []

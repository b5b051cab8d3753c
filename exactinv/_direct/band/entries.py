"""The band matrix for any signs: d steps of the paper's recursion from a diagonal block."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from flint import arb, arb_poly

from exactinv._base import progress
from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._data.rows import Rows
from exactinv._data.spectrum import Spectrum
from exactinv._direct.band.lanczos import Row, band_rows, lanczos
from exactinv._direct.band.pattern import Pattern
from exactinv._matrix.entries import BallRows, Entries
from exactinv._numbers.algebraic import ZERO, Number, ball, sign
from exactinv._numbers.balls import Imprecise, working_precision
from exactinv._numbers.linear import unit_vector
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.terms import allowance
from exactinv._steps import check
from exactinv._steps.block import columns_of
from exactinv._steps.exactness import CLOSED_FORM, Effort
from exactinv._steps.interlacing import characters, known_levels
from exactinv._steps.proposers.recognition import guess_surds
from exactinv._steps.recursion import (
    BALLS,
    EXACT,
    Arithmetic,
    Eigenspace,
    ImplicitColumn,
    Telescope,
)
from exactinv._steps.step import steps_of

_EXACT_ORDER = 40  # beyond it, only rational corners are expanded


def telescopes(pattern: Pattern, signs: Sequence[str], using: Arithmetic) -> list[Telescope]:
    """The d steps, in the basis of the eigenvectors of A(N-d)."""
    first, steps = pattern.spectra[0], list[Telescope]()
    axes = ([*map(using.number, unit_vector(first.size, i))] for i in range(first.size))
    eigenbasis = [Eigenspace(using.number(y), [*islice(axes, count)]) for y, count in first.roots]
    for levels, text, spectrum in zip(pattern.steps, signs, pattern.spectra[1:]):
        progress.report("reconstructing", len(steps), pattern.width)
        sides = zip(characters(text, levels), known_levels(levels))
        implicit = ImplicitColumn(
            levels, [-1 if side == "-" and x.is_signed else 1 for side, x in sides]
        )
        eigenbasis = steps[-1].next_eigenbasis() if steps else eigenbasis
        steps.append(Telescope(eigenbasis, implicit, [x for x, _ in spectrum.roots], using))
    return steps


def _corner(pattern: Pattern, signs: Sequence[str], using: Arithmetic) -> tuple[Any, Any]:
    """The sum of v v' p / (x - y) over the eigenpairs, in the added rows; and p."""
    spectrum, width = pattern.spectra[-1], pattern.width
    p: Any = (
        arb_poly.from_roots([*map(ball, spectrum.values)])
        if using is BALLS
        else spectrum.polynomial
    )
    corner = [[type(p)()] * width for _ in range(width)]
    for value, basis in telescopes(pattern, signs, using)[-1].next_eigenbasis():
        others = p // type(p)([-value, 1])
        for ends in (vector[-width:] for vector in basis):
            for i, x in enumerate(ends):
                for j, y in enumerate(ends[: i + 1]):
                    corner[i][j] = corner[j][i] = corner[i][j] + others * (x * y)
    return corner, p


def exact_rows(pattern: Pattern, signs: Sequence[str], effort: Effort) -> list[Row] | None:
    """The exact rows of the matrix with these signs, if this effort finds them."""
    if pattern.order <= _EXACT_ORDER:
        with suppress(Undecided), allowance(effort.products):
            return list(lanczos(*_corner(pattern, signs, EXACT), lambda _, norm: bool(norm)))
    return None


def proved_positions(pattern: Pattern, signs: Sequence[str], bits: int) -> list[int] | None:
    """The positions of Lanczos's basis, if these balls and the multiplicities prove them."""

    def is_new(positions: Sequence[int], norm: arb) -> bool:
        if norm > 0:
            return True
        if pattern.is_dependent([pattern.width - 1 - t % pattern.width for t in positions]):
            return False
        raise Imprecise

    with working_precision(bits), suppress(Imprecise):
        return [row.position for row in lanczos(*_corner(pattern, signs, BALLS), is_new)]
    return None


class BandEntries(Entries):
    """The rows of A(N-d) are multiplied by ``side``, which is 1 or -1."""

    def __init__(
        self, spectra: list[Spectrum], signs: list[str], positions: list[int], side: int = 1
    ) -> None:
        self.spectra, self.signs, self.positions, self.side = spectra, signs, positions, side
        self.spectrum, self.order, self.bandwidth = spectra[-1], spectra[-1].size, len(signs)

    def __reduce__(self) -> tuple[Any, ...]:
        return BandEntries, (self.spectra, self.signs, self.positions, self.side)

    @cached_property
    def _pattern(self) -> Pattern:
        return Pattern(self.spectra)

    def enclose(self) -> BallRows:
        corner, live = _corner(self._pattern, self.signs, BALLS), set(self.positions)
        rows = list(lanczos(*corner, lambda positions, _: positions[-1] in live))
        matrix = band_rows(rows, [*map(ball, self._pattern.uncoupled)], arb.sqrt)
        return with_top(matrix, self.spectra[0].size, self.side)

    def known_entry(self, i: int, j: int) -> Number | None:
        uncoupled, added = self._pattern.uncoupled, i - self.spectra[0].size
        if abs(i - j) > self.bandwidth or min(i, j) < len(uncoupled):
            return uncoupled[i] if i == j else ZERO
        if i == j and added >= 0:
            return self.spectra[added + 1].trace - self.spectra[added].trace
        return None

    def find_exact(self) -> Rows | None:
        with suppress(Undecided), allowance(CLOSED_FORM.products):
            if (guess := self._guess()) is not None and self._is_equivalent(guess):
                return guess
        with suppress(Undecided), allowance(CLOSED_FORM.products):
            if rows := exact_rows(self._pattern, self.signs, CLOSED_FORM):
                return with_top(exact_matrix(rows, self._pattern), self.spectra[0].size, self.side)
        return None

    def _guess(self) -> Rows | None:
        """Square roots of fractions, each inside its ball."""
        if not self._pattern.is_regular or self.positions != list(range(self.order)):
            return None
        with working_precision(512):
            guesses = [guess_surds(row.values()) for row in self.precise(448)]
        if None in guesses:
            return None
        pairs = zip(self.precise(448), guesses)
        return [{j: x for j, x in zip(row, guess or ()) if x} for row, guess in pairs]

    def _is_equivalent(self, rows: Rows) -> bool:
        """Whether these rows are of the one class that fits regular data without a breakdown."""
        steps = steps_of(columns_of(rows, self.bandwidth), self.order, self.bandwidth)
        last = islice(steps, self.spectra[0].size - 1, None)
        return all(
            step.spectrum == spectrum
            and (signs is None or check.signs_of(step, partial.column.above) == signs)
            for (step, partial), spectrum, signs in zip(
                last, self.spectra, [None, None, *self.signs[1:]]
            )
        )

    def is_defined_by(self, other: Entries) -> bool:
        return isinstance(other, BandEntries) and self.__reduce__() == other.__reduce__()


def exact_matrix(rows: Sequence[Row], pattern: Pattern) -> Rows:
    matrix = band_rows(rows, pattern.uncoupled, sqrt)
    return [{j: row[j] for j in sorted(row) if sign(row[j])} for row in matrix]


def with_top(rows: list[dict[int, Any]], order: int, side: int) -> list[dict[int, Any]]:
    """The matrix with its first rows and columns, so many, multiplied by the side."""
    return [
        {j: -x if side < 0 and (i < order) != (j < order) else x for j, x in row.items()}
        for i, row in enumerate(rows)
    ]

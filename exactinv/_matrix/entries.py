"""What an ExactMatrix holds: entries that can be enclosed, and often written in closed form."""

from __future__ import annotations

from abc import ABC, abstractmethod
from contextlib import suppress
from functools import cached_property
from typing import Any

from flint import arb

from exactinv._errors import InputError, Undecided
from exactinv._numbers.algebraic import ZERO, Algebraic, Number, ball
from exactinv._numbers.balls import Imprecise, magnitude, may_vanish, refined
from exactinv._numbers.lattice import simplified
from exactinv._numbers.printing import to_text
from exactinv._numbers.roots import rationalised
from exactinv._numbers.rows import Rows, bandwidth_of
from exactinv._numbers.terms import length
from exactinv._steps.block import columns_of, rows_of
from exactinv._steps.settling import CLOSED_FORM, is_column, settle
from exactinv._steps.stage import Stage

BallRows = list[dict[int, arb]]
_FEW_TERMS, _MAX_CHARACTERS = 32, 2000


class Entries(ABC):
    """A square matrix of real algebraic numbers. Entries that are absent from rows are zero."""

    order: int
    bandwidth: int
    _precise: tuple[int, BallRows] = (0, [])

    @abstractmethod
    def enclose(self) -> BallRows:
        """Balls at the working precision. May raise Imprecise."""

    @abstractmethod
    def find_exact(self) -> Rows | None:
        """The entries as exact numbers, if that takes no more than a moment or two."""

    @cached_property
    def exact(self) -> Rows | None:
        rows = self.find_exact()
        return rows and [{j: simplified(rationalised(x)) for j, x in row.items()} for row in rows]

    @cached_property
    def closed_form(self) -> Rows | None:
        """The exact entries, if they are short enough for a person to read."""
        values = (x for row in self.exact or () for x in row.values())
        with suppress(Undecided):
            return self.exact if all(map(_is_readable, values)) else None
        return None

    def known_entry(self, i: int, j: int) -> Number | None:
        """An entry that is exact although the matrix has no closed form."""
        return None

    def precise(self, bits: int) -> BallRows:
        """Balls with radii below 2^-bits times the largest entry."""
        if self._precise[0] >= bits:
            return self._precise[1]

        def attempt() -> BallRows:
            rows = self.enclose()
            balls = [x for row in rows for x in row.values() if not x.is_zero()]
            if not all(x.is_finite() for x in balls):
                raise Imprecise
            if inexact := [magnitude(x.rad()) for x in balls if not x.is_exact()]:
                sizes = [magnitude(x.abs_lower()) for x in balls if not may_vanish(x)]
                if not sizes or max(inexact) + bits >= max(sizes):
                    raise Imprecise
            return rows

        rows = refined(attempt, bits + 32 + 2 * min(self.order, 200))
        self._precise = bits, rows
        return rows

    def nested_stage(self) -> Stage | None:
        """The matrix as a stage that has the spectra of its nested blocks, if they are known."""
        if self.exact is None:
            return None
        if any(
            self.exact[j].get(i) != x for i, row in enumerate(self.exact) for j, x in row.items()
        ):
            raise InputError("only a symmetric matrix has these eigenvectors")
        return Stage.of(columns_of(self.exact, self.bandwidth), self.bandwidth)

    def is_defined_by(self, other: Entries) -> bool:
        """True proves that the two are equal, without the closed form of this one."""
        return False

    def equals(self, other: Entries) -> bool:
        if self is other or self.order != other.order:
            return self is other
        if isinstance(self, Explicit) and isinstance(other, Explicit):
            return self.rows == other.rows
        for bits in (64, 1024):
            for row, other_row in zip(self.precise(bits), other.precise(bits)):
                if not all(
                    row.get(j, NIL).overlaps(other_row.get(j, NIL)) for j in row | other_row
                ):
                    return False
            if self.is_defined_by(other) or other.is_defined_by(self):
                return True
            if self.exact is not None and other.exact is not None:
                return self.exact == other.exact
        raise Undecided("the matrices agree to 300 digits, but their equality could not be proved")


NIL = arb(0)


def _is_readable(value: Number) -> bool:
    """Long integers do not count against a form; many terms, or many long terms, do."""
    if not isinstance(value, Algebraic):
        return True
    terms = length(value.terms)
    if value.is_surd or terms <= _FEW_TERMS:
        return terms <= CLOSED_FORM.terms
    return terms <= 4 * CLOSED_FORM.terms and len(to_text(value)) <= _MAX_CHARACTERS


class Explicit(Entries):
    """Entries that are given as exact numbers."""

    def __init__(self, rows: Rows) -> None:
        self.rows, self.order, self.bandwidth = rows, len(rows), bandwidth_of(rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return Explicit, (self.rows,)

    def enclose(self) -> BallRows:
        return [{j: ball(x) for j, x in row.items()} for row in self.rows]

    def find_exact(self) -> Rows:
        return self.rows

    @cached_property
    def exact(self) -> Rows | None:
        if not any(isinstance(x, Algebraic) for row in self.rows for x in row.values()):
            return self.rows
        return super().exact


class Staged(Entries):
    """Entries that are defined by spectra and signs."""

    def __init__(self, stage: Stage) -> None:
        self.stage, self.order, self.bandwidth = stage, stage.order, stage.bandwidth
        # Settling fills the stages in; what is shown must not depend on when that happens.
        self._stages = list(stage.ancestry())[::-1]
        self._given = [s.above for s in self._stages]

    def __reduce__(self) -> tuple[Any, ...]:
        links = [
            (s.move if above is None else above, s.diagonal, s.spectrum)
            for s, above in zip(self._stages, self._given)
        ]
        return _staged, (self.stage.reach, self.bandwidth, links)

    def enclose(self) -> BallRows:
        rows = self.stage.enclose_rows(self.order)
        return [{j: x for j, x in row.items() if not x.is_zero()} for row in rows]

    def find_exact(self) -> Rows | None:
        is_settled = settle(self.stage, CLOSED_FORM)
        return rows_of([stage.column for stage in self._stages]) if is_settled else None

    def known_entry(self, i: int, j: int) -> Number | None:
        stage, height = self._stages[max(i, j)], abs(i - j)
        if height == 0:
            value = stage.diagonal
        elif height > self.bandwidth or stage.above is None:
            return ZERO if height > self.bandwidth else None
        else:
            value = stage.above[-height] if height <= len(stage.above) else ZERO
        return rationalised(value) if _is_readable(value) else None

    def nested_stage(self) -> Stage | None:
        return self.stage if self.stage.is_nested else super().nested_stage()

    def is_defined_by(self, other: Entries) -> bool:
        if isinstance(other, Staged) and other.stage.reach == self.stage.reach:
            return all(map(_are_twins, self._stages, other._stages))
        if not isinstance(other, Explicit):
            return False
        for stage, column in zip(self._stages, columns_of(other.rows, self.bandwidth)):
            if stage.above is None and is_column(stage, column.above):
                stage.above = column.above
            if stage.above is None:
                return False
        return self.find_exact() == other.rows


def _are_twins(first: Stage, second: Stage) -> bool:
    if first.above is not None and second.above is not None:
        return first.column == second.column
    return first.spectrum == second.spectrum and first.move.is_like(second.move)


def _staged(reach: int, bandwidth: int, links: list[Any]) -> Staged:
    stage = Stage(reach, bandwidth)
    for link in links:
        stage = stage.child(*link)
    return Staged(stage)


def entries_of(stage: Stage) -> Entries:
    stages = list(stage.ancestry())
    if any(s.above is None for s in stages):
        return Staged(stage)
    return Explicit(rows_of([s.column for s in reversed(stages)]))

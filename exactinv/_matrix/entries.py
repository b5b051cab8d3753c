"""What an ExactMatrix holds: entries that can be enclosed, and often written in closed form."""

from __future__ import annotations

from abc import ABC, abstractmethod
from contextlib import suppress
from typing import Any

from flint import arb

from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError, Undecided
from exactinv._data.problem import StepData
from exactinv._data.rows import Rows, bandwidth_of
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import ZERO, Algebraic, Number, ball
from exactinv._numbers.balls import Imprecise, magnitude, may_vanish, refined
from exactinv._numbers.lattice import simplified
from exactinv._numbers.roots import rationalised
from exactinv._numbers.terms import length
from exactinv._steps import check, derived
from exactinv._steps.block import columns_of, rows_of
from exactinv._steps.exactness import CLOSED_FORM, exact_part, made_exact
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step
from exactinv._steps.walking import from_recipe, recipe_of
from exactinv._text.printing import to_text

BallRows = list[dict[int, arb]]
_FEW_TERMS, _MAX_CHARACTERS = 32, 2000  # an entry beyond both is too long to read
_PRECISIONS_KEPT = 4  # each holds a ball for every entry


class Entries(ABC):
    """A square matrix of real algebraic numbers. Entries that are absent from rows are zero."""

    order: int
    bandwidth: int
    is_symmetric = True  # by construction; entries without this may happen to be
    is_graded = False  # whether each entry gets digits of its own, however small it is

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

    def exact_rows(self) -> Rows:
        """The exact entries. Raises Undecided if they were not found."""
        if self.exact is None:
            raise Undecided(
                "this needs the entries in closed form, and they have none that is short"
            )
        return self.exact

    def value(self, i: int, j: int) -> Number | None:
        """One entry, if it has a closed form of readable size."""
        if self.closed_form is None:
            return self.known_entry(i, j)
        return self.closed_form[i].get(j, ZERO)

    def known_entry(self, i: int, j: int) -> Number | None:
        """An entry that is exact although the matrix has no closed form."""
        return None

    def uncertainty(self) -> list[dict[int, float]] | None:
        """How far each entry within the band can move, if they come from rounded data."""
        return None

    def fixed_decimals(self) -> list[dict[int, str]] | None:
        """All the digits of entries that are mere decimals, since their fit is proved for those."""
        return None

    def supported_decimals(self) -> list[dict[int, str]] | None:
        """The digits that rounded data support, if people should not be shown more."""
        return None

    def precise(self, bits: int) -> BallRows:
        """Balls with radii below 2^-bits times the largest entry."""
        # Better balls would do, but then the last digit shown could depend on earlier calls.
        known: dict[int, BallRows] = vars(self).setdefault("_precise", {})
        if bits in known:
            return known[bits]

        def attempt() -> BallRows:
            rows = self.enclose()
            balls = [x for row in rows for x in row.values() if not x.is_zero()]
            if not all(x.is_finite() for x in balls):
                raise Imprecise
            if inexact := [magnitude(x.rad()) for x in balls if not x.is_exact()]:
                sizes = [magnitude(x.abs_lower()) for x in balls if not may_vanish(x)]
                if not sizes or max(inexact) + bits >= max(sizes):
                    raise Imprecise
            own = (x.rel_accuracy_bits() for x in balls if self.is_graded and not may_vanish(x))
            if min(own, default=bits) < bits:
                raise Imprecise
            return rows

        for old in list(known)[:-_PRECISIONS_KEPT]:
            known.pop(old, None)
        return known.setdefault(bits, refined(attempt, bits + 32 + 2 * min(self.order, 200)))

    def as_partial_matrix(self) -> PartialMatrix | None:
        """The chain of columns, with the spectra of the nested blocks, if those are known."""
        if self.exact is None:
            if not self.is_symmetric:
                raise InputError("this needs a matrix that is known to be symmetric")
            return None
        if any(
            self.exact[j].get(i) != x for i, row in enumerate(self.exact) for j, x in row.items()
        ):
            raise InputError("only a symmetric matrix has these eigenvectors and eigenvalues")
        return PartialMatrix.of(columns_of(self.exact, self.bandwidth), self.bandwidth)

    @cached_property
    def spectrum(self) -> Spectrum | None:
        """The spectrum of the whole matrix, if it is known exactly."""
        partial = self.as_partial_matrix()
        return None if partial is None else derived.spectrum_of(partial)

    def is_defined_by(self, other: Entries) -> bool:
        """Whether the two are proved equal by their definitions, without a closed form."""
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


class ImplicitEntries(Entries):
    """The entries of a matrix in which some columns are known only by spectra and signs."""

    def __init__(self, partial: PartialMatrix) -> None:
        self.partial, self.order, self.bandwidth = partial, partial.order, partial.bandwidth

    def __reduce__(self) -> tuple[Any, ...]:
        return _implicit_entries, recipe_of(self.partial)

    def enclose(self) -> BallRows:
        rows = derived.enclose_rows(self.partial, self.order)
        return [{j: x for j, x in row.items() if not x.is_zero()} for row in rows]

    def find_exact(self) -> Rows | None:
        exact = made_exact(self.partial, CLOSED_FORM)
        return rows_of([partial.column for partial in exact.chain()]) if exact else None

    @cached_property
    def _partials(self) -> list[PartialMatrix]:
        """The leading blocks, each with its last column exact as far as closed forms are found."""
        leading = exact_part(self.partial, CLOSED_FORM)
        return [*leading.chain(), *self.partial.chain(self.order - leading.order)]

    def known_entry(self, i: int, j: int) -> Number | None:
        partial, height = self._partials[max(i, j)], abs(i - j)
        if height == 0:
            value = partial.diagonal
        elif height > self.bandwidth or partial.above is None:
            return ZERO if height > self.bandwidth else None
        else:
            value = partial.above[-height] if height <= len(partial.above) else ZERO
        return rationalised(value) if _is_readable(value) else None

    def as_partial_matrix(self) -> PartialMatrix | None:
        return self.partial if self.partial.is_nested else super().as_partial_matrix()

    def is_defined_by(self, other: Entries) -> bool:
        if isinstance(other, ImplicitEntries) and other.partial.reach == self.partial.reach:
            return all(map(_are_alike, self.partial.chain(), other.partial.chain()))
        if not isinstance(other, Explicit) or other.bandwidth > self.bandwidth:
            return False
        if not other.is_symmetric:
            return False
        given = PartialMatrix(self.partial.reach, self.bandwidth)
        for own, column in zip(self.partial.chain(), columns_of(other.rows, self.bandwidth)):
            step = Step(given, StepData(derived.spectrum_of(own)))
            if column.diagonal != own.diagonal or not (
                check.follows(step, own.implicit, column.above)
                if own.implicit
                else step.block.padded(own.column.above) == step.block.padded(column.above)
            ):
                return False
            given = step.child(column.above)
        return True


class Submatrix(Entries):
    """The rows and columns ``start`` to ``stop`` of a matrix without a closed form."""

    def __init__(self, matrix: Entries, start: int, stop: int) -> None:
        self.matrix, self.start, self.stop = matrix, start, stop
        self.order, self.bandwidth = stop - start, min(stop - start - 1, matrix.bandwidth)

    @classmethod
    def of(cls, matrix: Entries, rows: range) -> Entries:
        """The best known form of any matrix's block."""
        if isinstance(matrix, ImplicitEntries) and matrix.exact is None and rows.start == 0:
            return ImplicitEntries(matrix.partial.chain()[rows.stop - 1])
        part = cls(matrix, rows.start, rows.stop)
        return part if part.exact is None else Explicit(part.exact)

    def __reduce__(self) -> tuple[Any, ...]:
        return Submatrix, (self.matrix, self.start, self.stop)

    def _cut(self, rows: list[dict[int, Any]]) -> list[dict[int, Any]]:
        inside = range(self.start, self.stop)
        return [{j - self.start: x for j, x in rows[i].items() if j in inside} for i in inside]

    def enclose(self) -> BallRows:
        return self._cut(self.matrix.enclose())

    def find_exact(self) -> Rows | None:
        return self._cut(self.matrix.exact) if self.matrix.exact else None


def _are_alike(first: PartialMatrix, second: PartialMatrix) -> bool:
    """Whether the last columns are proved equal, given that the blocks before them are."""
    if first.above is not None and second.above is not None:
        return first.column == second.column
    is_like = derived.implicit_of(first).is_like(derived.implicit_of(second))
    return is_like and derived.spectrum_of(first) == derived.spectrum_of(second)


def _implicit_entries(reach: int, bandwidth: int, links: list[Any]) -> ImplicitEntries:
    return ImplicitEntries(from_recipe(reach, bandwidth, links))


_staged = _implicit_entries  # its name in released pickles


def entries_of(partial: PartialMatrix) -> Entries:
    return (
        Explicit(rows_of(s.column for s in partial.chain()))
        if partial.is_exact
        else ImplicitEntries(partial)
    )

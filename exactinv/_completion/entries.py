"""The entries of a completed matrix, for ExactMatrix."""

from collections.abc import Callable
from typing import Any

from exactinv._base.cached import cached_property
from exactinv._data.rows import Rows, bandwidth_of
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.entries import BallRows, Entries, Explicit
from exactinv._numbers.algebraic import ZERO, Algebraic, Number, ball
from exactinv._text.printing import to_text

MAX_CHARACTERS = 120  # of a value that is shown as a formula


def is_short(value: Number) -> bool:
    """Whether a person would rather read the number's formula than its digits."""
    if not isinstance(value, Algebraic) or value.is_surd:
        return True
    return len(to_text(value)) <= MAX_CHARACTERS


class Completed(Entries):
    """Exact ``rows``, whose entries may each be a root of a polynomial of its own.

    Such numbers are dear to compute with together, so arithmetic takes ``in_one_field``: the same
    entries in another form, or a way to find them.
    ``given`` is the whole spectrum, if the problem states it.
    """

    def __init__(
        self,
        rows: Rows,
        in_one_field: Rows | Callable[[], Rows | None] | None,
        given: Spectrum | None,
    ) -> None:
        self.rows, self._in_one_field, self._given = rows, in_one_field, given
        self.order, self.bandwidth = len(rows), bandwidth_of(rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return Completed, (self.rows, self.exact, self._given)

    def enclose(self) -> BallRows:
        return [{j: ball(x) for j, x in row.items()} for row in self.rows]

    def find_exact(self) -> Rows | None:
        return self._in_one_field() if callable(self._in_one_field) else self._in_one_field

    @cached_property
    def exact(self) -> Rows | None:
        return self.find_exact()  # no search for a shorter form: ``rows`` are that

    @cached_property
    def closed_form(self) -> Rows | None:
        return self.rows if all(is_short(x) for row in self.rows for x in row.values()) else None

    def known_entry(self, i: int, j: int) -> Number:
        return self.rows[i].get(j, ZERO)

    @cached_property
    def spectrum(self) -> Spectrum | None:
        return self._given or super().spectrum

    def is_defined_by(self, other: Entries) -> bool:
        return isinstance(other, Completed | Explicit) and self.rows == other.rows

"""The paper's single step, from a block that is known: a = sum(±xi_r v_r)."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import arb

from exactinv import formulas
from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided, located
from exactinv._data.fields import counted, to_sign_text, to_spectrum
from exactinv._data.problem import StepData
from exactinv._data.rows import Rows
from exactinv._data.spectrum import Spectrum
from exactinv._direct.levels import levels_of
from exactinv._matrix.eigenvalues import is_chain
from exactinv._matrix.eigenvectors import Eigenvectors
from exactinv._matrix.entries import NIL, BallRows, Entries, Explicit, ImplicitEntries, entries_of
from exactinv._matrix.exact import ExactMatrix, Verdict, entries_in, result_of
from exactinv._numbers.algebraic import ZERO, Algebraic, Number, ball
from exactinv._numbers.balls import may_vanish
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.roots import rationalised
from exactinv._steps.columns import columns
from exactinv._steps.derived import last_rows_of
from exactinv._steps.equivalence import Forest
from exactinv._steps.interlacing import Level, each_copy, known_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step
from exactinv._text.printing import to_text

_LONG = 200  # characters of an entry


def border(block: Any, spectrum: Any, *, signs: Any = None) -> ExactMatrix:
    """The block with one more row and column, so that the whole has this spectrum.

    One exists exactly when the spectrum interlaces the block's. ``signs`` has a + or - for each
    eigenvalue of the block, ascending, and is all + by default. A diagonal block gives an
    arrowhead. Undecided means that the block has neither a closed form nor exact eigenvalues.

    >>> border([[-1, 0], [0, 1]], [-3, 0, 3], signs="+-")
    -1   0   2
     0   1  -2
     2  -2   0
    """
    with limits.one_input():
        with located("block"):
            known = entries_in(block)
        with located("spectrum"):
            outer = to_spectrum(spectrum)
    n = known.order
    if outer.size != n + 1:
        raise InputError(
            f"the spectrum has {counted(outer.size, 'eigenvalue')}, but a block of order {n:,} "
            f"takes {n + 1:,}"
        )
    with located("signs"):
        because = f"the block has {counted(n, 'eigenvalue')}"
        text = "+" * n if signs is None else to_sign_text(signs, n, because)
    entries, levels, ends = _bordered(known, outer, text)
    entries.spectrum = outer
    return result_of(entries, lambda: _verdict(known, levels, ends, signs is None))


def _bordered(
    known: Entries, outer: Spectrum, signs: str
) -> tuple[Entries, list[Level], Callable[[], Sequence[int]]]:
    """The bordered matrix, the levels, and the row at which each eigenvector of the block ends."""
    n = known.order
    rows = known.closed_form if known.bandwidth == 0 else None
    inner = Spectrum(tuple(rows[i].get(i, ZERO) for i in range(n))) if rows else known.spectrum
    if inner is None:
        raise Undecided("the block has no closed form, and its eigenvalues are not known exactly")
    levels = levels_of(inner, outer)
    if rows:
        axes = sorted(range(n), key=lambda i: rows[i].get(i, ZERO))
        overlaps = _overlaps(
            inner, outer, levels, signs, lambda x: x, lambda x: sqrt(rationalised(x))
        )
        column = dict(sorted((axes[r], x) for r, x in overlaps.items()))
        return Explicit(_with_column(rows, column, outer.trace - inner.trace)), levels, axes.copy
    partial = known.as_partial_matrix() if _has_tractable_blocks(known) else None
    if partial is None:
        # Its eigenvectors are enclosed only if each of them ends in the last row.
        return Bordered(known, outer, signs), levels, lambda: [n - 1] * n
    wider = PartialMatrix(n + 1, n)
    for link in partial.chain():
        wider = wider.child(link.definition, link.diagonal, link.spectrum)
    step = Step(wider, StepData(outer, signs))
    entries = entries_of(step.child(next(iter(columns(step).first))))
    return entries, levels, lambda: [row for space in last_rows_of(wider) for row in space]


def _has_tractable_blocks(known: Entries) -> bool:
    """The step goes through the spectra of all nested blocks, which long surds make slow."""
    if isinstance(known, ImplicitEntries):
        return True
    if (rows := known.closed_form) is None:
        return False
    surds = (x for row in rows for x in row.values() if isinstance(x, Algebraic))
    is_long = any(len(to_text(x)) > _LONG for x in surds)
    return not (is_long and known.bandwidth == 1 and is_chain(known.precise(64)))


def _overlaps(
    inner: Spectrum,
    outer: Spectrum,
    levels: Sequence[Level],
    signs: str,
    number: Callable[[Number], Any],
    root: Callable[[Any], Any],
) -> dict[int, Any]:
    """The ±xi_r that are not zero. In a repeated eigenspace, the last basis vector takes all."""
    lost, sides, r = [], {}, -1
    for (value, count), level in zip(inner.roots, known_levels(levels)):
        r += count
        if level.is_lost:
            lost.append(number(value))
            sides[r] = -1 if signs[r] == "-" and level.is_signed else 1
    later = zip(outer.roots, (level for level in levels if level.after))
    squares = formulas.xi_squared(lost, [number(x) for (x, _), level in later if level.is_gained])
    return {r: root(square) * side for (r, side), square in zip(sides.items(), squares)}


def _with_column(
    rows: Sequence[dict[int, Any]], column: dict[int, Any], diagonal: Any
) -> list[dict[int, Any]]:
    n = len(rows)
    above = [row | {n: column[i]} if i in column else row for i, row in enumerate(rows)]
    return [*above, column if diagonal == 0 else column | {n: diagonal}]


class Bordered(Entries):
    """The bordered matrix of a block that has exact eigenvalues, but no short entries."""

    def __init__(self, block: Entries, outer: Spectrum, signs: str) -> None:
        assert block.spectrum is not None
        self.block, self.inner, self.outer, self.signs = block, block.spectrum, outer, signs
        self.order, self.bandwidth, self.spectrum = outer.size, block.order, outer
        self._vectors, self._levels = Eigenvectors(block), levels_of(self.inner, outer)

    def __reduce__(self) -> tuple[Any, ...]:
        return Bordered, (self.block, self.outer, self.signs)

    def enclose(self) -> BallRows:
        overlaps = _overlaps(self.inner, self.outer, self._levels, self.signs, ball, arb.sqrt)
        column = {
            i: sum((row.get(r, NIL) * x for r, x in overlaps.items()), NIL)
            for i, row in enumerate(self._vectors.enclose())
        }
        return _with_column(self.block.enclose(), column, ball(self.outer.trace - self.inner.trace))

    def find_exact(self) -> Rows | None:
        return None

    def known_entry(self, i: int, j: int) -> Number | None:
        if max(i, j) < self.block.order:
            rows = self.block.closed_form
            return self.block.known_entry(i, j) if rows is None else rows[i].get(j, ZERO)
        return rationalised(self.outer.trace - self.inner.trace) if i == j else None

    def is_defined_by(self, other: Entries) -> bool:
        return (
            isinstance(other, Bordered)
            and (self.outer, self.signs) == (other.outer, other.signs)
            and self.block.equals(other.block)
        )


def _verdict(
    block: Entries, levels: Sequence[Level], ends: Callable[[], Sequence[int]], is_open: bool
) -> Verdict:
    """A D that keeps the block negates whole connected components, each with all its signs."""
    if any(level.is_sphere for level in levels):
        return False, ("infinitely many matrices fit: a repeated eigenvalue loses a copy",)
    is_lost = [level.is_lost for level in each_copy(levels)]
    if not is_open or sum(is_lost) < 2:
        return True, ()
    rows = [row for row, lost in zip(ends(), is_lost) if lost]

    def shares_a_component(is_edge: Callable[[arb], bool]) -> bool:
        forest = Forest()
        for i, row in enumerate(block.precise(256)):
            for j in (j for j, x in row.items() if is_edge(x)):
                forest.join(i, j)
        return not all(forest.join(row, block.order) for row in rows)

    if shares_a_component(lambda x: not may_vanish(x)):
        return False, ("other matrices, not equivalent to this one, fit too; signs choose one",)
    return None if shares_a_component(lambda x: not x.is_zero()) else True, ()

"""Solutions: all matrices that fit spectral data, counted with proof and listed on demand."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import count as integers
from itertools import pairwise

from exactinv._data import SpectralData
from exactinv._errors import ExactinvError, InputError, NoSolution, Undecided
from exactinv._fields import to_count
from exactinv._inverse import counting
from exactinv._inverse.advice import advised
from exactinv._inverse.branching import Branch, Continuum
from exactinv._inverse.refusal import check_interlacing, refusal
from exactinv._inverse.search import DEFAULT_BUDGET, OverBudget, Search
from exactinv._matrix.entries import Entries, entries_of
from exactinv._matrix.exact import ExactMatrix, Verdict
from exactinv._steps.interlacing import interlace

# Uniqueness comes unasked with every reconstruction, so by default it gets less work.
_UNIQUENESS_BUDGET = 2_000


class Solutions:
    """The matrices that fit, one per equivalence class.

    Iterating finds them one at a time, and raises Undecided at the end of a list that may be
    incomplete. Of a continuum it gives samples.
    """

    __module__ = "exactinv"

    def __init__(self, data: SpectralData, rational: bool, budget: int | None) -> None:
        if data._symbolic:
            raise InputError("solve needs numbers; reconstruct takes symbols, with given signs")
        self._data, self._rational = data, rational
        self._budget = None if budget is None else to_count(budget, "the budget", 1)

    def __reduce__(self) -> tuple[object, ...]:
        return Solutions, (self._data, self._rational, self._budget)

    def _allowance(self, default: int = DEFAULT_BUDGET) -> int:
        """Going straight through, with a false start here and there, costs no budget."""
        return (self._budget or default) + 2 * self._data.order

    @cached_property
    def _plan(self) -> counting.SignPlan | None:
        signs = self._data.signs
        if not counting.is_dense_nested(self._data) or None not in signs:
            return None
        # A plan needs every eigenvalue, which rational columns can do without.
        if self._rational and not any(signs):
            return None
        with suppress(NoSolution):
            pairs = pairwise(self._data._spectra)
            return counting.sign_plan(self._data, (interlace(p.roots, q.roots) for p, q in pairs))
        return None

    @cached_property
    def _regular_from(self) -> int | None:
        if self._rational and counting.is_dense_nested(self._data):
            return counting.regular_from(self._data)
        return None

    @cached_property
    def _search(self) -> Search:
        data, plan, independent_from = self._data, self._plan, self._regular_from
        if not self._rational and counting.is_dense_nested(data) and not any(data._directions):
            independent_from = 1  # only interlacing can fail
        return Search(
            data,
            data.signs if plan is None else plan.signs,
            rational=self._rational,
            distinct=plan is not None,
            independent_from=independent_from,
        )

    def _branch(self, index: int, limit: int) -> Branch | None:
        """Solution number ``index``, or None if the search ends before it."""
        search = self._search
        try:
            while len(search.found) <= index and search.advance(limit):
                pass
        except OverBudget as error:
            try:
                check_interlacing(self._data)
            except NoSolution:
                search.gap = str(error)  # the dead ends so far are not the reason
                return None
            raise
        return search.found[index] if index < len(search.found) else None

    @property
    def _refusal(self) -> ExactinvError:
        return refusal(self._search)

    def _first(self) -> Branch:
        if (branch := self._branch(0, self._allowance())) is None:
            raise self._refusal
        return branch

    def _one(self) -> Entries:
        """The matrix that ``reconstruct`` returns: for dense nested data, open signs are ``+``."""
        data = self._data
        if counting.is_dense_nested(data) and None in data.signs:
            signs = [text or "+" * n for n, text in enumerate(data.signs, 1)]
            # These signs can leave a later direction orthogonal to its eigenspace.
            with suppress(InputError):
                return Solutions(data._replace(signs=signs), False, self._budget)._one()
        return entries_of(self._first().stage)

    def _infinite(self) -> Continuum | None:
        return next((b.continuum for b in self._search.found if b.continuum is not None), None)

    def _check_complete(self) -> None:
        """After the search has ended."""
        if not self._search.found:
            if not isinstance(error := self._refusal, NoSolution):
                raise error
        elif self._search.gap is not None and self._infinite() is None:
            raise Undecided(
                f"{len(self._search.found):,} found, but there may be more: {self._search.gap}"
            )

    def __iter__(self) -> Iterator[ExactMatrix]:
        for index in integers():
            branch = self._branch(index, self._search.work + self._allowance())
            if branch is None:
                break
            yield ExactMatrix._found(entries_of(branch.stage), self._verdict)
        self._check_complete()

    @property
    def count(self) -> int | float:
        """The number of classes, or ``math.inf``. Raises Undecided if it is not proved."""
        return self._count(self._allowance())

    def _count(self, limit: int, enough: float = math.inf) -> int | float:
        """The count; or, once ``enough`` are found, a lower bound."""
        if self._plan is not None and not self._rational:
            return self._plan.count if self._plan.is_finite else math.inf
        order = self._regular_from
        if order is not None and order < self._data.order and self._branch(0, limit):
            start = Solutions(self._data._leading(order), True, self._budget)
            return start.count * counting.rational_extensions(self._data, order)
        for index in integers():
            if index >= enough or (branch := self._branch(index, limit)) is None:
                break
            if branch.continuum is not None:
                return math.inf
        if index < enough:
            self._check_complete()
        return index

    @property
    def reason(self) -> str | None:
        """Why no matrix fits, or where the continuum is. None for a positive or unknown count."""
        with suppress(Undecided):
            if self.count == 0:
                # solve takes no tolerance, so the advice points to reconstruct.
                return str(advised(self._refusal, self._data._spectra, "reconstruct with "))
            if self.count == math.inf:
                continuum = self._infinite() or self._first().continuum
                assert continuum is not None
                return (
                    f"step {continuum.step} leaves a continuum of dimension {continuum.dimension}: "
                    "a repeated eigenvalue loses a copy there, and no direction is given"
                )
        return None

    def _verdict(self) -> Verdict:
        """Whether one class fits, and a note on it if not."""
        try:
            count = self._count(self._search.work + self._allowance(_UNIQUENESS_BUDGET), enough=2)
        except Undecided as error:
            return None, (f"whether other matrices fit was not decided: {error}",)
        if count == math.inf:
            return False, (f"infinitely many matrices fit: {self.reason}",)
        if count > 1:
            return False, ("other matrices, not equivalent to this one, fit too; solve lists them",)
        return True, ()

    def __repr__(self) -> str:
        try:
            count = self.count
        except Undecided:
            return f"<Solutions: {len(self._search.found)} or more>"
        size = "infinitely many" if count == math.inf else int(count)
        return f"<Solutions: {size if count < 2**64 or count == math.inf else 'over 2^64'}>"

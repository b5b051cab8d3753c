"""What a search proves: the count of the classes that fit, and whether one is unique."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import count as integers
from itertools import pairwise

from exactinv._errors import InputError, NoSolution, Undecided
from exactinv._inverse import counting
from exactinv._inverse.advice import advised
from exactinv._inverse.branches import Branch
from exactinv._inverse.continua import Continuum, proved
from exactinv._inverse.refusal import check_interlacing, refusal
from exactinv._inverse.search import DEFAULT_BUDGET, OverBudget, Search
from exactinv._matrix.entries import Entries, entries_of
from exactinv._matrix.exact import Verdict
from exactinv._steps.interlacing import interlace
from exactinv._steps.question import Question

# Uniqueness comes unasked with every reconstruction, so by default it gets less work.
_UNIQUENESS_BUDGET = 2_000


class Classes:
    """The classes of matrices that answer a question: one search, and what it proves."""

    def __init__(self, question: Question, rational: bool, budget: int | None) -> None:
        self.question, self.rational, self.budget = question, rational, budget
        self._continua: dict[int, list[Continuum]] = {}

    def _allowance(self, default: int = DEFAULT_BUDGET) -> int:
        """Going straight through, with a false start here and there, costs no budget."""
        return (self.budget or default) + 2 * self.question.order

    @cached_property
    def _independent_from(self) -> int:
        """The order from which a step succeeds on all branches or on none."""
        question = self.question
        if not question.is_dense_nested:
            return question.order
        if self.rational:
            return counting.regular_from(question)
        return question.last_directed + 1  # then only interlacing can fail

    @cached_property
    def search(self) -> Search:
        return Search(self.question, self.rational, self._independent_from)

    def _branch(self, index: int, limit: int) -> Branch | None:
        """Solution number ``index``, or None if the search ends before it."""
        search = self.search
        try:
            while len(search.found) <= index and search.advance(limit):
                pass
        except OverBudget as error:
            try:
                check_interlacing(self.question)
            except NoSolution:
                search.gap = str(error)  # the dead ends so far are not the reason
                return None
            raise
        return search.found[index] if index < len(search.found) else None

    def one(self) -> Entries:
        """The matrix that ``reconstruct`` returns: for dense nested data, open signs are ``+``."""
        question = self.question
        if question.is_dense_nested and None in question.signs and not question.column_signs:
            signs = [text or "+" * n for n, text in enumerate(question.signs, 1)]
            # These signs can leave a later direction orthogonal to its eigenspace.
            with suppress(InputError):
                return Classes(replace(question, signs=signs), False, self.budget).one()
        if (branch := self._branch(0, self._allowance())) is None:
            raise refusal(self.search)
        return entries_of(branch.stage)

    def __iter__(self) -> Iterator[Entries]:
        for index in integers():
            if (branch := self._branch(index, self.search.work + self._allowance())) is None:
                break
            yield entries_of(branch.stage)
        if not any(map(self._continua_at, range(index))):
            self._check_complete()

    def _check_complete(self) -> None:
        """After the search has ended."""
        search = self.search
        if not search.found:
            if not isinstance(error := refusal(search), NoSolution):
                raise error
        elif search.gap is not None:
            raise Undecided(f"{len(search.found):,} found, but there may be more: {search.gap}")

    def _continua_at(self, index: int) -> list[Continuum]:
        """Those that are proved to pass through a matrix that was found."""
        if index not in self._continua:
            stage, _, met, _ = self.search.found[index]
            self._continua[index] = []
            with suppress(Undecided):
                self._continua[index] = proved(self.question, stage, met, self.rational)
        return self._continua[index]

    @cached_property
    def _dense_count(self) -> int | None:
        question = self.question
        if self.rational or not question.is_dense_nested or None not in question.signs:
            return None
        if question.column_signs and question.last_signed:
            return None  # a column sign narrows what later signs allow
        with suppress(NoSolution):
            steps = [interlace(p.roots, q.roots) for p, q in pairwise(question.spectra)]
            return counting.dense_classes(question.signs, steps)
        return None

    def count(self, enough: float = math.inf, limit: int | None = None) -> int | float:
        """The count; or, once ``enough`` are found, a lower bound."""
        if self._dense_count is not None:
            return self._dense_count
        question, order, limit = self.question, self._independent_from, limit or self._allowance()
        if self.rational and order < question.order and self._branch(0, limit):
            start = Classes(question.leading(order), True, self.budget).count()
            return (
                start
                if start == math.inf
                else start * counting.rational_extensions(question, order)
            )
        for index in integers():
            if index >= enough or self._branch(index, limit) is None:
                break
            if self._continua_at(index):
                return math.inf
        if index < enough:
            self._check_complete()
        return index

    def reason(self) -> str | None:
        with suppress(Undecided):
            if (count := self.count()) == 0:
                # solve takes no tolerance, so the advice points to reconstruct.
                error = advised(refusal(self.search), self.question.spectra, "reconstruct with ")
                return str(error)
            if count == math.inf:
                return self._what_moves()
        return None

    def _what_moves(self) -> str:
        for index in integers():
            if self._branch(index, self._allowance()) is None:
                raise Undecided("no matrix on the continuum was found")
            if continua := self._continua_at(index):
                break
        first = continua[0]
        return (
            f"step {first.first} leaves a continuum of dimension {first.dimension}: "
            "a repeated eigenvalue loses a copy there, and no direction is given"
        )

    def verdict(self) -> Verdict:
        """Whether one class fits, and a note on it if not."""
        try:
            count = self.count(2, self.search.work + self._allowance(_UNIQUENESS_BUDGET))
        except Undecided as error:
            return None, (f"whether other matrices fit was not decided: {error}",)
        if count == math.inf:
            return False, (f"infinitely many matrices fit: {self._what_moves()}",)
        if count > 1:
            return False, ("other matrices, not equivalent to this one, fit too; solve lists them",)
        return True, ()

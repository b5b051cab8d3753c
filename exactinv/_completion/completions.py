"""`complete`, and the `Completions` that it returns."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from exactinv._base import pickles
from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._base.lengths import length_from
from exactinv._base.limits import to_count
from exactinv._completion.entries import Completed
from exactinv._completion.problem import Problem, to_problem
from exactinv._completion.search import DEFAULT_BUDGET, Search
from exactinv._completion.solution import Solution
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.algebraic import Number
from exactinv._text.printing import to_sympy


def complete(
    matrix: Any, spectrum: Any, *, unknowns: Any = None, budget: int | None = None
) -> Completions:
    """All real values of the unknowns at which a symmetric matrix has the given eigenvalues.

    ``spectrum`` is a list or a polynomial, or maps orders to the spectra of leading blocks. One
    that is shorter than its block only has to be among the eigenvalues. Each symbol of the matrix
    is an unknown, restricted by its assumptions. With ``unknowns``, such as "a,b", no other symbol
    may occur, and entries may be text.

    >>> from sympy.abc import a, b
    >>> found = complete([[a, 1], [1, b]], [0, "5/2"])
    >>> found.count, found.values
    (2, [{a: 1/2, b: 2}, {a: 2, b: 1/2}])
    """
    budget = None if budget is None else to_count(budget, "the budget", 1)
    return Completions(to_problem(matrix, spectrum, unknowns), budget)


class Completions:
    """The values of the unknowns that fit. The work is done on first use.

    Iterating gives the matrices, in the order of ``values``, and raises Undecided at the end of a
    list that may be incomplete. Of a continuum it gives samples.
    """

    __module__ = "exactinv"

    def __init__(self, problem: Problem, budget: int | None) -> None:
        self._problem, self._budget = problem, budget

    def __getstate__(self) -> object:
        return pickles.packed([*self._problem, self._budget])

    def __setstate__(self, state: Any) -> None:
        *fields, self._budget = pickles.unpacked(state)
        self._problem = Problem(*fields)

    @cached_property
    def _search(self) -> Search:
        return Search(self._problem, self._budget or DEFAULT_BUDGET)

    def _check_decided(self) -> None:
        """Raise Undecided unless the count is proved. One family proves that it is infinite."""
        if self._search.doubt is not None and not self._search.dimension:
            raise Undecided(self._search.doubt)

    def _solutions(self) -> Iterator[Solution]:
        yield from self._search.solutions()
        self._check_decided()

    @property
    def unknowns(self) -> list[Any]:
        """The SymPy symbols that are solved for."""
        return list(self._problem.unknowns)

    @property
    def count(self) -> int | float:
        """The number of assignments, or ``math.inf``. Raises Undecided if it is not proved."""
        self._check_decided()
        return math.inf if self._search.dimension else self._search.count

    @property
    def dimension(self) -> int | None:
        """The largest dimension of a family of real solutions.

        It is 0 for a finite count, and None if nothing fits. Raises Undecided if it is not proved.
        """
        if self._search.doubt is not None:
            raise Undecided(self._search.doubt)
        return self._search.dimension if self.count else None

    @property
    def values(self) -> list[dict[Any, Any]]:
        """A SymPy number for each unknown, for every solution or for samples of a continuum.

        Raises Undecided if the count is not proved.
        """
        self._check_decided()
        return [dict(zip(self.unknowns, map(to_sympy, row))) for row in exact_values(self)]

    @property
    def reason(self) -> str | None:
        """Why nothing fits. None for a positive or unknown count."""
        if self._search.zeros or self._search.doubt is not None:
            return None
        return (
            self._search.obstacle or "no real values that the unknowns may take solve the equations"
        )

    def __iter__(self) -> Iterator[ExactMatrix]:
        order = len(self._problem.rows)
        given = self._problem.spectra.get(order)
        if given is not None and given.size < order:
            given = None
        for solution in self._solutions():
            yield ExactMatrix(Completed(solution.rows(), solution.rows_in_one_field, given))

    def __len__(self) -> int:
        return length_from(lambda: self.count, "solutions")

    def __bool__(self) -> bool:
        return True  # as for Solutions: the count may be infinite or undecided

    def __repr__(self) -> str:
        try:
            count = self.count
        except Undecided:
            return f"<Completions: {self._search.count} or more>"
        return f"<Completions: {'infinitely many' if count == math.inf else count}>"


def exact_values(found: Completions) -> Iterator[list[Number]]:
    """The values of each solution found. Raises Undecided at the end of an incomplete list."""
    return (solution.values for solution in found._solutions())

"""Solving the system within a budget, and what that proves."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cmp_to_key
from itertools import islice

from exactinv._algebra.emptiness import proves_empty
from exactinv._algebra.finite import Point
from exactinv._algebra.metering import metered
from exactinv._algebra.real_points import (
    Locus,
    Sheets,
    constants_ideal,
    free_unknowns,
    plain_locus,
    regular_locus,
    small_fractions,
    walled_locus,
)
from exactinv._base import progress
from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided
from exactinv._completion.equations import spectral_equations
from exactinv._completion.guesses import free_values, guesses
from exactinv._completion.problem import Problem
from exactinv._completion.refutation import plain_obstacle
from exactinv._completion.solution import WIDENING, Solution, Zero, is_arithmetic
from exactinv._completion.system import System, signings
from exactinv._data.fields import counted
from exactinv._numbers.algebraic import compare
from exactinv._numbers.terms import TooLarge, allowance

DEFAULT_BUDGET = 10_000
_PRODUCTS = 5_000  # of terms, for each unit of the budget
_SAMPLES, _SAMPLE_TRIES, _SAMPLE_PRODUCTS = 6, 30, 400_000  # only for show
_REGULAR_TRIES = 12  # guesses at which to try for a proof of a continuum
_SORTED = 1_000  # solutions, up to which they are listed in ascending order
_ORDER = cmp_to_key(compare)


class Search:
    """All that the budget lets one prove about a problem. Making it does the work.

    ``dimension`` is that of the largest family found. ``doubt`` says what was left open; without
    one, ``zeros`` are all the zeros, or samples of a largest family.
    """

    def __init__(self, problem: Problem, budget: int) -> None:
        self._problem, self._limit = problem, budget * _PRODUCTS
        self.zeros: list[Zero] = []
        self.dimension = 0
        self.doubt: str | None = None
        self.obstacle: str | None = None  # why nothing fits, if there is a short reason
        self._known = "the equations were not yet set up"
        try:
            self.obstacle = plain_obstacle(problem)
            if self.obstacle is None:
                with self._metered():
                    self._solve()
        except TooLarge:
            self.doubt = (
                f"the algebra is over its budget; {self._known}. "
                "Raise the budget with --budget (in Python, budget=)"
            )
        except Undecided as undecided:
            self.doubt = f"{undecided}; {self._known}"

    @contextmanager
    def _metered(self) -> Iterator[None]:
        def report() -> None:
            used = min(self._limit - left[0], self._limit) // _PRODUCTS
            progress.report("solving: budget used", used, self._limit // _PRODUCTS)

        with allowance(self._limit) as left, metered(WIDENING, report):
            yield

    def _solve(self) -> None:
        translation = self._problem.translation()
        self._names = translation.names
        self._matrix = [[translation.polynomial(x) for x in row] for row in self._problem.rows]
        equations = spectral_equations(self._problem, translation, self._matrix)
        self._system = system = System(translation, [*equations, *translation.definitions])
        ring = system.ring
        size = f"{counted(len(equations), 'equation')} in {counted(len(self._names), 'unknown')}"
        self._known = f"no Gröbner basis was reached for {size}"
        if len(system.equations) < len(ring.unknowns) and (locus := self._regular_family()):
            self._known = f"the dimension of the real solutions is at least {locus.dimension}"
            self._record(locus, is_finite=False)
        ideals = constants_ideal(ring).components(system.equations)
        parts = [(len(free_unknowns(ring, ideal)), ideal) for ideal in ideals]
        if not parts:
            self.obstacle = "the equations contradict each other"
        # A family makes the parts of no higher dimension needless, so the largest come first.
        for bound, part in sorted(parts, key=lambda pair: -pair[0]):
            if self.dimension and bound <= self.dimension:
                break
            self._known = self._bound_text(bound)
            locus = plain_locus(ring, part, system.domain, guesses(system))
            if locus is not None or not self._is_empty:
                self._record(locus or walled_locus(ring, part, system.domain), is_finite=not bound)

    def _regular_family(self) -> Locus | None:
        """With fewer equations than unknowns, a family near a zero found in doubles."""
        system = self._system
        for guess in islice(guesses(system), _REGULAR_TRIES):
            if (fixed := free_values(system, guess)) is not None:
                locus = regular_locus(system.ring, system.equations, system.domain, fixed)
                if locus is not None:
                    return locus
        return None

    def _bound_text(self, bound: int) -> str:
        """What is known while the parts of this complex dimension, and lower ones, are open."""
        if self.dimension:
            return f"the dimension of the solutions is from {self.dimension} to {bound}"
        found = f"with {self.count:,} found so far"
        if bound:
            return f"the dimension of the solutions is at most {bound}, {found}"
        return f"the solutions are finitely many, {found}"

    def _record(self, locus: Locus, *, is_finite: bool) -> None:
        """Take in a locus, unless a larger family is known. ``is_finite`` is said of its ideal."""
        dimension, points, sheets = locus
        if dimension < self.dimension:
            return
        restricted = [str(symbol) for symbol in self._problem.unknowns if is_arithmetic(symbol)]
        if dimension > self.dimension and not restricted:
            self.dimension, self.zeros = dimension, []
        # The points of a finite part differ from each other, so only earlier parts can repeat them.
        others = list(self.zeros) if is_finite else self.zeros
        for point in points:
            self._keep(point, others)
        if sheets is not None:
            self._sample(sheets)
            if restricted:
                raise Undecided(
                    "the real solutions form a continuum, and it is not decided which of them meet "
                    f"the assumptions on {', '.join(restricted)}"
                )

    @cached_property
    def _is_empty(self) -> bool:
        """True proves that there is no solution at all."""
        system = self._system
        if self.zeros or next(guesses(system), None) is not None:
            return False
        return proves_empty(system.ring, system.equations, system.domain)

    def _keep(self, point: Point, others: list[Zero]) -> None:
        """List a point, unless it is one of the ``others``, or an assumption excludes it."""
        zero = Zero(self._system, point)
        if any(zero.is_same(other) for other in others):
            return
        symbols = zip(self._problem.unknowns, self._names)
        if all(zero.keep_assumed(name, symbol) for symbol, name in symbols):
            self.zeros.append(zero)

    def _sample(self, sheets: Sheets) -> None:
        """Add a few more members of a family, with simple values if there are any."""
        system, size = self._system, len(sheets.free)
        near = ([guess[v] for v in sheets.free] for guess in guesses(system))
        for tuples in (small_fractions(size), near):
            with suppress(Undecided), allowance(_SAMPLE_PRODUCTS):
                for point in sheets.over(islice(tuples, _SAMPLE_TRIES)):
                    if len(self.zeros) >= _SAMPLES:
                        break
                    if system.domain.holds(system.ring, point):
                        self._keep(point, self.zeros)
        self.zeros.sort(key=lambda zero: zero.point.degree)

    @property
    def count(self) -> int:
        """How many solutions the ``zeros`` stand for."""
        return sum(math.prod(map(len, zero.sign_choices.values())) for zero in self.zeros)

    def solutions(self) -> Iterator[Solution]:
        """The solutions found, ascending if they are few; of a continuum, one for each sample."""
        if self.dimension:
            for zero in self.zeros:
                yield self._solution(zero, {v: max(x) for v, x in zero.sign_choices.items()})
            return
        found = (
            self._solution(zero, signs)
            for zero in self.zeros
            for signs in signings(zero.sign_choices)
        )
        if self.count > _SORTED:
            yield from found
        else:
            yield from sorted(found, key=lambda solution: [*map(_ORDER, solution.values)])

    def _solution(self, zero: Zero, signs: dict[str, int]) -> Solution:
        return Solution(zero, signs, self._names, self._matrix)

"""The sweep of one question: guesses are made exact, and the sieve proves that none is missing."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from exactinv._base.errors import Undecided
from exactinv._continua.branching import Searcher
from exactinv._continua.sweep.batches import Batches
from exactinv._continua.sweep.chart import Chart
from exactinv._continua.sweep.families import family_through
from exactinv._continua.sweep.guesses import scattered_zeros
from exactinv._continua.sweep.matrices import Matrices, OnFamily
from exactinv._continua.sweep.sieve import refutes, sift
from exactinv._data.problem import Problem
from exactinv._numbers.limbs import single_threaded
from exactinv._numbers.linear import simplicity
from exactinv._numbers.terms import allowance
from exactinv._steps.branches import Branch, DeadEnd

# For each unit of the budget: the work of a sieve, and the products for one matrix or family.
_SIFTING, _PRODUCTS = 1_500, 400
_LOOKED_AT = 40  # guesses, before the sieve


class Sweep:
    """The branches of a search for the nested spectra of a band, in three batches.

    Each is a generator, so that it costs nothing until the search wants more.
    """

    def __init__(self, search: Searcher) -> None:
        self._search, self._products = search, search.budget * _PRODUCTS
        self._batches = Batches(Chart(search.problem))
        self._matrices = Matrices(self._batches, self._products)
        self._family: Branch | None = None
        self._given = 0  # of the matrices
        self._may_end = self._is_complete = False  # of the sieve

    def guessed(self) -> Iterator[Branch]:
        """What random starts reach: a family if one is proved, and otherwise single matrices."""
        with single_threaded():
            zeros = scattered_zeros(self._batches)
            self._family = family_through(self._batches, zeros, self._products)
            simple = {tuple(zero.signs): zero for zero in zeros if not zero.nullity}
            with suppress(Undecided), allowance(self._search.budget * _SIFTING):
                for zero in () if self._family else list(simple.values())[:_LOOKED_AT]:
                    self._matrices.exact(zero)
                self._may_end = self._family is None
        yield from self._new_branches()

    def sifted(self) -> Iterator[Branch]:
        """What the sieve finds besides, unless it cannot end."""
        if not self._may_end:
            return
        with single_threaded(), suppress(Undecided), allowance(self._search.budget * _SIFTING):
            try:
                sift(self._batches, self._matrices.unsettled)
                self._is_complete = True
            except OnFamily as met:
                self._family = family_through(self._batches, [met.guess], self._products)
        yield from self._new_branches()

    def rest(
        self, root: Branch, by_steps: Callable[[Branch], Iterator[Branch]]
    ) -> Iterator[Branch]:
        """The search ``by_steps``, unless the sieve has proved that nothing is left."""
        problem = self._search.problem
        if not self._is_complete:
            yield from by_steps(root._replace(may_repeat=True))
        elif not self._matrices.found:
            n = problem.order - 1
            while n > problem.bandwidth + 1 and _is_empty(problem.leading(n), self._search.budget):
                n -= 1
            self._search.dead_end(DeadEnd(n, root.partial))

    def _new_branches(self) -> list[Branch]:
        matrices, self._given = self._matrices.found[self._given :], len(self._matrices.found)
        matrices.sort(key=lambda A: simplicity([x for s in A.chain() for x in s.column.above]))
        branches = [Branch(matrix, may_repeat=True) for matrix in matrices]
        return [self._family, *branches] if self._family else branches


def _is_empty(problem: Problem, budget: int) -> bool:
    with single_threaded(), allowance(budget * _SIFTING // 4):
        return refutes(Batches(Chart(problem)))


def has_no_whole_pattern(problem: Problem, budget: int) -> bool:
    """True proves that every family has fewer dimensions than the chart has angles.

    The defect of a pattern is analytic in the angles, so it is enough that it is not zero at 0.
    """
    with single_threaded(), allowance(budget * _SIFTING):
        return refutes(Batches(Chart(problem)), radius=0)

"""The formulas for a continuum: samples from the search, proposals through each, and the proof."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from exactinv._base import progress
from exactinv._base.errors import RAISE_BUDGET, Undecided
from exactinv._data.spectral_data import SpectralData
from exactinv._matrix.entries import entries_of
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.algebraic import ZERO, terms_of
from exactinv._numbers.terms import TooLarge, length
from exactinv._parameters.continuum.proof import proved_formula
from exactinv._parameters.continuum.proposals import Sample, proposals
from exactinv._search.classes import Classes
from exactinv._search.search import DEFAULT_BUDGET
from exactinv._steps.branches import Branch
from exactinv._symbols import work

MAX_FORMULAS = 4  # people read a few, and each costs a proof
_NARROW = 3  # up to this bandwidth, the search has the dimension soon after the count
_BRANCHES, _SAMPLES = 200, 16  # looked at, and of those made exact
_WITHOUT_FORM = 2  # samples with no closed form, after which no more are tried
_SHARE = 0.5  # of the budget, for one sample
_FURTHER_SHARE = 0.1  # for all the formulas after the first


def families_of(data: SpectralData, classes: Classes) -> list[ExactMatrix]:
    """Some formulas for an infinite count, shortest first. Raises Undecided if none is found."""
    problem = classes.problem
    if problem.is_nested and _NARROW < problem.bandwidth < problem.order - 1:
        # The dimension of a wide band is dear, and a formula that fills all spheres needs none.
        dimension = classes.dimension_of_spheres()
        first = _exact_samples(islice(classes.moving_branches(), 1), dimension)
        if found := _written(data, classes, dimension, first).found:
            return found
    dimension = _least_dimension(classes)
    writer = _written(data, classes, dimension, _samples(classes, dimension))
    if not writer.found:
        kind = "rational formula" if classes.rational else "formula"
        raise Undecided(
            f"infinitely many matrices fit, but no {kind} of dimension {dimension} was found: "
            f"{writer.why_not}"
        )
    most = max(len(formula.parameters) for formula in writer.found)
    largest = (formula for formula in writer.found if len(formula.parameters) == most)
    return sorted(largest, key=lambda formula: len(str(formula)))


def _least_dimension(classes: Classes) -> int:
    """The dimension; or what is proved of it, if it is undecided or the matrices are rational."""
    if not classes.rational:
        with suppress(Undecided):
            return classes.dimension() or 1
    return classes.proved_dimension()


def _samples(classes: Classes, dimension: int) -> list[Sample]:
    """Exact matrices that may lie on families of this dimension, simplest first."""
    sources = [classes]
    if classes.problem.is_dense_nested and not classes.rational:
        # After an arbitrary point of a sphere, the later columns seldom have closed forms.
        sources.insert(0, Classes(classes.problem, True, classes.budget))
    branches = (islice(source.moving_branches(), _BRANCHES) for source in sources)
    return sorted((x for some in branches for x in _exact_samples(some, dimension)), key=_size)


def _exact_samples(branches: Iterable[Branch], dimension: int) -> list[Sample]:
    large = (b for b in branches if sum(c.dimension for c in b.continua) >= dimension)
    samples, failures = [], 0
    for branch in islice(large, _SAMPLES):
        if (rows := entries_of(branch.partial).closed_form) is not None:
            table = [[row.get(j, ZERO) for j in range(len(rows))] for row in rows]
            samples.append(Sample(table, branch.continua))
        elif (failures := failures + 1) == _WITHOUT_FORM:
            break
    return samples


def _size(sample: Sample) -> tuple[int, int]:
    terms = [terms_of(x) for row in sample.matrix for x in row if x]
    return len({m for x in terms for m in x}), sum(map(length, terms))


class _Writer:
    """The formulas ``found`` so far, and why the first proposal that failed did."""

    def __init__(self, data: SpectralData, classes: Classes, dimension: int) -> None:
        self._data, self._classes, self._dimension = data, classes, dimension
        self._tried: set[Any] = set()
        self._failure: str | None = None
        self.found: list[ExactMatrix] = []

    @property
    def why_not(self) -> str:
        return self._failure or "no matrix on the continuum was found in closed form"

    def try_within(self, share: float, sample: Sample) -> None:
        with work.attempt(share):
            self.try_sample(sample)
            return
        self._failure = f"the algebra is over its budget. {RAISE_BUDGET}"

    def try_sample(self, sample: Sample) -> None:
        progress.report("writing formulas", len(self.found), MAX_FORMULAS)
        problem, rational = self._classes.problem, self._classes.rational
        for entries, condition in proposals(problem, sample, self._dimension, rational):
            if (key := _up_to_signs(entries)) in self._tried:
                if self.found:
                    return
                continue
            self._tried.add(key)
            try:
                self.found.append(proved_formula(entries, condition, self._data))
                return
            except TooLarge:
                raise
            except Undecided as undecided:
                self._failure = self._failure or f"one was proposed and not proved: {undecided}"
        ways = "rational rotations nor conics" if rational else "rotations nor square roots"
        self._failure = self._failure or f"neither {ways} were found to describe it"


def _written(
    data: SpectralData, classes: Classes, dimension: int, samples: Sequence[Sample]
) -> _Writer:
    """A writer that has tried the samples. They come ready: no search may run on its budget."""
    writer, left = _Writer(data, classes, dimension), iter(samples)
    budget = (classes.budget or DEFAULT_BUDGET) * work.DEFAULT_BUDGET // DEFAULT_BUDGET
    with work.budgeted(max(budget, 1)):
        while not writer.found and (sample := next(left, None)):
            writer.try_within(_SHARE, sample)
        with work.attempt(_FURTHER_SHARE):
            while len(writer.found) < MAX_FORMULAS and (sample := next(left, None)):
                writer.try_sample(sample)
    return writer


def _up_to_signs(entries: Any) -> tuple[Any, ...]:
    """A key that formulas share if they visibly differ by D A D."""
    order, key = entries.rows, []
    sides, labels = [1] * order, list(range(order))
    for (i, j), entry in sorted(entries.todok().items()):
        if i < j:
            entry *= sides[i] * sides[j]
            if labels[i] != labels[j]:
                flip, old = (-1 if entry.could_extract_minus_sign() else 1), labels[j]
                for k in range(order):
                    if labels[k] == old:
                        sides[k], labels[k] = sides[k] * flip, labels[i]
                entry *= flip
            key.append((i, j, entry))
    return tuple(key)

"""From polynomials with parameters to a matrix that has them identically."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from enum import IntEnum
from itertools import chain, islice, pairwise
from typing import Any

import sympy

from exactinv._base import progress
from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv._data.spectral_data import SpectralData, places_of, problem_of
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import Number
from exactinv._parameters.data import is_signed, parametric_spectra
from exactinv._parameters.jacobi import recurrence
from exactinv._parameters.listed import is_within_reach, solve_symbolically
from exactinv._parameters.proposers.lifting import Lifting
from exactinv._parameters.proposers.products import by_products
from exactinv._parameters.proposers.squares import sphere_parts
from exactinv._parameters.proposers.turning import planes, turned
from exactinv._parameters.step import ParametricBlock, block_after, step_to
from exactinv._parameters.symbolic import SymbolicMatrix
from exactinv._search.classes import Classes
from exactinv._search.refusal import check_interlacing
from exactinv._steps import check
from exactinv._steps.block import Column
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step
from exactinv._symbols import conditions, work
from exactinv._symbols.cells import is_never_positive, sample_points
from exactinv._symbols.expressions import Reader
from exactinv._symbols.factoring import expression, radicands
from exactinv._symbols.functions import RationalFunction, UnlikeRoots
from exactinv._symbols.room import is_impossible
from exactinv._symbols.spectra import ParametricSpectra
from exactinv._text.printing import to_sympy

_WIDER_FIELDS = 4  # larger number fields that are tried; each costs another search
_TURNED_ORDER, _PLANES = 9, 3  # a turn costs a dense step
_SHARES = (0.7, 0.6, 0.6)  # of the budget, at most, for each kind of entries
_REFUTING_SHARE = 0.15  # on top


class _Kind(IntEnum):
    """The entries that a search admits, from the most welcome."""

    RATIONAL = 0
    ROOTS_OF_NUMBERS = 1
    ROOTS_OF_PARAMETERS = 2


def solve_with_parameters(data: SpectralData, budget: int | None) -> SymbolicMatrix:
    """A matrix whose entries are rational functions, or else their square roots.

    The checker proves equation (1) identically at each step. NoSolution proves that no matrix fits
    on any open set of values. Undecided leaves open one with entries of another kind.
    """
    spectra = parametric_spectra(data)
    has_signs = is_signed(data)
    is_dense = data.bandwidth == data.order - 1
    with work.budgeted(budget):
        if is_impossible(spectra.stated, on_open_sets=True):
            raise NoSolution("the conditions of the data hold on no open set of values")
        if spectra.are_listed and is_dense and (has_signs or is_within_reach(data)):
            return solve_symbolically(data)
        if has_signs:
            raise InputError(
                "signs and directions vary with the parameters; only dense eigenvalue lists take "
                "them"
            )
        branches = data.order + work.DEFAULT_BUDGET if budget is None else budget
        return _by_search(data, spectra, branches)


def _by_search(data: SpectralData, spectra: ParametricSpectra, branches: int) -> SymbolicMatrix:
    condition = spectra.condition
    search = _Search(data, spectra.polynomials, condition, branches)
    # A narrow band is far quicker to find, and quick to rule out.
    widths = [d for d in (1, 2) if d < data.bandwidth]
    narrow = [_Search(data, search.polynomials, condition, branches, d) for d in widths]
    for kind in (_Kind.RATIONAL, _Kind.ROOTS_OF_NUMBERS):
        for each in (*narrow, search):
            if found := each.first(kind):
                return found
    found = search.first(_Kind.ROOTS_OF_PARAMETERS)
    found = _over_wider_fields(spectra, search, is_last_hope=found is None) or found
    if found is None:
        raise _refusal(data, search)
    return found


class _Search:
    """A depth-first search for one kind of entries after another.

    ``condition`` is that of the data. ``bandwidth`` may be below theirs. While ``is_complete``,
    every column that can fit was tried.
    """

    def __init__(
        self,
        data: SpectralData,
        polynomials: Sequence[RationalFunction],
        condition: Any,
        branches: int,
        bandwidth: int | None = None,
    ) -> None:
        self.data, self.polynomials = data, polynomials
        self.bandwidth = data.bandwidth if bandwidth is None else bandwidth
        self.condition, self.branches = condition, branches
        self.field = polynomials[0].field
        self.deepest, self.is_complete, self.is_exhausted = 0, True, False
        self.wishes: list[Number] = []  # numbers outside the field that a column seems to need
        self._stuck: list[Lifting] = []
        self._worth_trying = {_Kind.RATIONAL}

    def first(self, kind: _Kind) -> SymbolicMatrix | None:
        """A matrix with entries of at most this kind. Ask for the kinds in their order."""
        if kind not in self._worth_trying:
            return None
        was_exhausted, self.is_exhausted = self.is_exhausted, True
        with work.attempt(_SHARES[kind]):
            for partial in self._whole_matrices(kind):
                if found := self._finished(partial):
                    return found
        if was_exhausted or self.is_exhausted:
            self.is_complete, self.is_exhausted = False, True
        return None

    def _whole_matrices(self, kind: _Kind) -> Iterator[PartialMatrix]:
        data = self.data
        path = [self._children(PartialMatrix(data.window - 1, self.bandwidth), None, kind)]
        for _ in range(self.branches):
            while path and (found := next(path[-1], None)) is None:
                path.pop()
            if not path or found is None:
                self.is_exhausted = False
                return
            if found[0].order == data.order:
                yield found[0]
            else:
                path.append(self._children(*found, kind))

    def _finished(self, partial: PartialMatrix) -> SymbolicMatrix | None:
        """The matrix, with the conditions that its entries need; None if these leave no room."""
        valid = conditions.joined(self.condition, conditions.real_and_finite(_entries(partial)))
        if is_impossible(valid, on_open_sets=True):
            return None
        matrix = sympy.zeros(partial.order)
        for j, link in enumerate(partial.chain()):
            column: Any = (*link.column.above, link.diagonal)
            for i, value in enumerate(column, j + 1 - len(column)):
                matrix[i, j] = matrix[j, i] = expression(value)
        return SymbolicMatrix(
            matrix.as_immutable(), valid, True if self.data.bandwidth <= 1 else None, None
        )

    def _children(
        self, partial: PartialMatrix, before: Step | None, kind: _Kind
    ) -> Iterator[tuple[PartialMatrix, Step]]:
        progress.report("reconstructing", partial.order, self.data.order)
        self.deepest = max(self.deepest, partial.order)
        step = self._step_from(partial, before)
        seen: list[Any] = []
        for columns in chain(([x] for x in self._candidates(step)), self._turned(step)):
            if columns in seen:
                continue
            seen.append(columns)
            needed = _kind_of([x for column in columns for x in column])
            if needed > kind and needed in self._worth_trying:
                continue
            if (found := self._checked(step, columns)) is None:
                continue
            if needed is _Kind.ROOTS_OF_PARAMETERS and _is_never_real(_entries(found[0])):
                continue
            if needed > kind:
                self._worth_trying.add(needed)
            else:
                yield found

    def _checked(self, step: Step, columns: Sequence[Any]) -> tuple[PartialMatrix, Step] | None:
        """The partial matrix that ends in these columns, if each fits. The last is this step's."""
        if len(columns) > 1:
            step = self._step_from(step.partial.chain()[-len(columns)], None)
        for k, column in enumerate(columns, 1):
            try:
                if not check.has_spectrum(step, column):
                    return None
            except UnlikeRoots:
                self.is_complete = False
                return None
            partial = step.child(column[len(column) - step.support :])
            step = step if k == len(columns) else self._step_from(partial, step)
        return partial, step

    def _step_from(self, partial: PartialMatrix, before: Step | None) -> Step:
        return step_to(
            self.polynomials[partial.order], partial, block_after(partial, before, self.field)
        )

    def _turned(self, step: Step) -> Iterator[list[list[RationalFunction]]]:
        """This column and the few before it, for another direction of the first of them."""
        n, width = step.size, self.bandwidth
        if not (step.partial.is_nested and width < n <= _TURNED_ORDER):
            return
        zeros: Any = (self.field.zero,) * n
        wide = [Column(zeros + a, h).clipped(j) for j, (a, h) in enumerate(step.block.columns)]
        for m in range(max(2, n - width + 1), n):
            for plane in islice(planes(ParametricBlock(wide[:m], m, self.field)), _PLANES):
                block = ParametricBlock(wide, n, self.field)
                partial = replace(step.partial, bandwidth=n, cache={})
                dense = step_to(self.polynomials[n], partial, block)
                for column in self._candidates(dense):
                    yield from turned(
                        plane, [*(_untyped(c.above) for c in wide[m:]), column], width
                    )

    def _candidates(self, step: Step) -> Iterator[list[RationalFunction]]:
        right_side: Any = step.right_side
        try:
            if (found := by_products(step, right_side)) is not None:
                yield from found
                return
            self.is_complete = False
            for part in sphere_parts(step, self.wishes):
                rest = right_side - step.block.form(_untyped(part))
                for other in self._lifted(step, rest) if rest else [[rest] * len(part)]:
                    with suppress(UnlikeRoots):
                        yield [x + y for x, y in zip(part, other)]
            yield from self._lifted(step, right_side)
        except UnlikeRoots:
            self.is_complete = False

    def _lifted(self, step: Step, right_side: RationalFunction) -> Iterator[list[RationalFunction]]:
        lifting = Lifting(step, right_side)
        yield from lifting.columns()
        self._stuck.append(lifting)

    def extensions(self, *, all_kinds: bool) -> Iterator[list[Number]]:
        """Numbers to adjoin to the field."""
        if self.wishes:
            yield self.wishes
        for lifting in self._stuck if all_kinds else ():
            yield from lifting.constants()


def _untyped(value: Any) -> Any:
    return value


def _entries(partial: PartialMatrix) -> list[RationalFunction]:
    return [_untyped(x) for link in partial.chain() for x in (*link.column.above, link.diagonal)]


def _kind_of(entries: Sequence[RationalFunction]) -> _Kind:
    if radicands(entries):
        return _Kind.ROOTS_OF_PARAMETERS
    return _Kind.ROOTS_OF_NUMBERS if any(x.roots for x in entries) else _Kind.RATIONAL


def _is_never_real(entries: Sequence[RationalFunction]) -> bool:
    """Whether it is proved that on no open set are all the entries real."""
    return is_never_positive([x.radical * x.radical for x in entries if x.roots])


def _over_wider_fields(
    spectra: ParametricSpectra, search: _Search, *, is_last_hope: bool
) -> SymbolicMatrix | None:
    """A matrix whose entries hold algebraic numbers that the polynomials do not.

    Unless it is the last hope, only one without roots of the parameters is wanted.
    """
    kinds = [kind for kind in _Kind if is_last_hope or kind < _Kind.ROOTS_OF_PARAMETERS]
    with work.attempt(1):
        for numbers in islice(search.extensions(all_kinds=is_last_hope), _WIDER_FIELDS):
            with suppress(InputError):
                reader = Reader()
                for number in numbers:
                    reader.see(to_sympy(number))
                polynomials = spectra.read(reader)[1]
                wider = _Search(search.data, polynomials, search.condition, search.branches)
                for kind in kinds:
                    if found := wider.first(kind):
                        return found
    return None


def _refusal(data: SpectralData, search: _Search) -> NoSolution | Undecided:
    n = search.deepest
    place = f"{places[n]}: " if (places := places_of(data)) else ""
    if search.is_complete:
        return NoSolution(
            f"{place}step {n}: no real column within the band gives the next polynomial, "
            "except perhaps at special values of the parameters",
            n,
        )
    with work.afresh(_REFUTING_SHARE):
        if refutation := _refuted(data, search.polynomials):
            return refutation
    if search.is_exhausted:
        return Undecided(
            f"{place}step {n}: no matrix was found within the budget. Raise it, or give some of "
            "the parameters values"
        )
    return Undecided(
        f"{place}step {n}: no column was found whose entries are rational functions of the "
        "parameters, or square roots of such. Give the parameters values, or for dense data the "
        "eigenvalues"
    )


def _refuted(data: SpectralData, polynomials: Sequence[RationalFunction]) -> NoSolution | None:
    """A proof that no matrix fits, by the numeric search at one point.

    It takes values at which the nested spectra interlace and none has a double root.

    There the dense solutions are all real, and are the limits of those at other values. So a band
    matrix that fitted on an open set would give one there.
    """
    symbols, failure, has_interlaced = polynomials[0].field.symbols, None, False
    if data.window < data.order:
        return None
    for point in islice(sample_points(symbols), 20):
        with suppress(ZeroDivisionError, NoSolution, Undecided):
            values = [p.at(point).in_variable(0) for p in polynomials]
            problem = problem_of(SpectralData(map(Spectrum, values), bandwidth=data.bandwidth))
            check_interlacing(problem)
            has_interlaced = True
            if any(p.gcd(p.derivative()).degree for p in values[:-1]):
                continue
            try:
                Classes(problem, False, None).one()
            except NoSolution as error:
                where = ", ".join(f"{t} = {x}" for t, x in zip(symbols, point))
                failure = NoSolution(f"at {where}, and so in general: {error}", error.step)
            break
    return failure if has_interlaced else _never_interlaced(polynomials)


def _never_interlaced(polynomials: Sequence[RationalFunction]) -> NoSolution | None:
    """Euclid's algorithm on two polynomials that interlace meets no negative square."""
    squares: list[RationalFunction] = []
    for n, (inner, outer) in enumerate(pairwise(polynomials), 1):
        common = outer.gcd(inner)
        rows = recurrence(outer // common, inner // common, outer.field.x, n + 1 - common.degree)
        squares += [square for _, square in rows[:-1]]
        if not all(squares) or is_never_positive(squares):
            return NoSolution(
                f"step {n}: the spectra up to A({n + 1}) interlace on no open set of values of "
                "the parameters",
                n,
            )
        if max((len(square.top) for square in squares), default=0) > 500:
            break
    return None


def matrix_to_classify(data: SpectralData, budget: int | None) -> SymbolicMatrix:
    """A matrix that fits, from the polynomials if possible.

    Listed eigenvalues are assumed never to meet, which would hide every degenerate value.
    """
    spectra = parametric_spectra(data)
    if spectra.are_listed and not any(data.signs):
        with suppress(Undecided):
            stated = {"bandwidth": data.bandwidth, "conditions": spectra.condition}
            return solve_with_parameters(SpectralData(spectra.polynomials, **stated), budget)
    return solve_with_parameters(data, budget)

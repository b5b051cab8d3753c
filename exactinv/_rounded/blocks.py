"""Dense, band and sliding data within a tolerance."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from flint import fmpq

from exactinv._base.errors import Undecided
from exactinv._data.spectral_data import SpectralData, amended, places_of, problem_of
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.entries import Entries
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.algebraic import ZERO
from exactinv._numbers.terms import allowance
from exactinv._rounded import refutation
from exactinv._rounded.envelope import Envelope
from exactinv._rounded.fitted import FittedSearch
from exactinv._rounded.floating import Doubles, arithmetics
from exactinv._rounded.nonreal import on_real_parts
from exactinv._rounded.problem import RoundedProblem
from exactinv._rounded.proof import has_signs, proved_distance
from exactinv._rounded.result import Fit, roundings, with_column_signs
from exactinv._rounded.search import SimpleSearch
from exactinv._rounded.simple import FAMILIES
from exactinv._search.classes import Classes
from exactinv._search.search import DEFAULT_BUDGET
from exactinv._steps.block import Column, columns_of
from exactinv._steps.exactness import PROOF
from exactinv._text.printing import describe

Proved = tuple[list[Column], fmpq]
# A fit costs about this many tries of a simple column.
_FIT_COST = 4


def reconstruct_within(data: SpectralData, tolerance: fmpq, budget: int | None) -> ExactMatrix:
    def method(spectra: Sequence[Spectrum], allowed: fmpq) -> Fit:
        return _Reconstruction(amended(data, spectra=spectra), allowed, budget).result()

    return on_real_parts(method, problem_of(data).spectra, tolerance)


class _Reconstruction:
    def __init__(self, data: SpectralData, tolerance: fmpq, budget: int | None) -> None:
        self.data, self.problem = data, RoundedProblem.of(data, tolerance)
        self.budget = budget or DEFAULT_BUDGET
        self.envelope = Envelope(self.problem)
        self.is_cut_short, self._how_far = False, ""

    def result(self) -> Fit:
        data, problem = self.data, self.problem
        refutation.check_interlacing(problem, self.envelope, places_of(data))
        kinds = list(arithmetics(problem))
        if found := self._simple(kinds):
            return Fit(problem, *found, is_simple=True)
        is_dense = data.bandwidth == data.order - 1
        if not is_dense:
            refutation.check_band(problem, data)
        # Separating the eigenvalues always works, but makes the directions idle.
        found = self._separated() if is_dense and not any(problem_of(data).directions) else None
        if found := found or self._fitted(kinds) or (self._separated() if is_dense else None):
            return Fit(problem, *found, is_simple=False, is_cut_short=self.is_cut_short)
        if is_dense and (found := self._on_the_boundary()):
            return Fit(problem, *found, is_simple=True)
        raise Undecided(
            f"no matrix was found whose spectra lie within {describe(problem.tolerance)} of the "
            f"data, but none is ruled out{self._how_far}. Try a larger tolerance, more signs, or a "
            "higher budget (--budget; in Python, budget=)"
        )

    def _proved(self, proposals: Iterable[Sequence[Column]], blur: fmpq = ZERO) -> Proved | None:
        for proposal in proposals:
            columns = with_column_signs(self.data, proposal)
            with suppress(Undecided), allowance(PROOF.products):
                distance = proved_distance(self.problem, columns)
                if distance is not None and has_signs(self.data, columns, blur):
                    return columns, distance
        return None

    def _simple(self, kinds: Sequence[Doubles]) -> Proved | None:
        for using in kinds:
            for family in FAMILIES:
                search = SimpleSearch(self.data, using, self.budget, family)
                with using.active():
                    if found := self._proved(search):
                        return found
                self.is_cut_short |= search.is_cut_short
        return None

    def _fitted(self, kinds: Sequence[Doubles]) -> Proved | None:
        for using in kinds:
            if using.tolerance < using.noise / 8:
                continue
            search = FittedSearch(self.data, using, self.budget // _FIT_COST + 1)
            proposals = (rounded for draft in search for rounded in roundings(self.problem, draft))
            with using.active():
                if found := self._proved(proposals, 4 * self.problem.tolerance):
                    return found
            if search.depth < self.data.order:
                self._how_far = f"; the fit failed at step {search.depth}"
        return None

    def _exactly(self, spectra: list[list[fmpq]]) -> Entries:
        """The dense matrix with these spectra."""
        moved = amended(self.data, spectra=[Spectrum.from_values(values) for values in spectra])
        return Classes(problem_of(moved), False, self.budget).one()

    def _separated(self) -> Proved | None:
        if (spectra := self.envelope.separated(self.problem.tolerance)) is None:
            return None
        return self._proved(roundings(self.problem, self._exactly(spectra)))

    def _on_the_boundary(self) -> Proved | None:
        """Where interlacing takes up the whole tolerance, no rounding of entries is allowed."""
        rows = self._exactly(self.envelope.centred()).closed_form
        return self._proved([columns_of(rows, self.data.bandwidth)] if rows else [])

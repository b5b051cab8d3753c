"""Whether a given matrix fits given data. The checker decides each step; nothing is searched."""

from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from flint import fmpq

from exactinv._base import progress
from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv._data.problem import Problem, StepData
from exactinv._data.rows import Rows, to_rows
from exactinv._data.spectral_data import SpectralData, problem_of
from exactinv._data.spectrum import Spectrum
from exactinv._forward.spectra import defining_direction
from exactinv._matrix.advice import warn_of_misfit
from exactinv._matrix.entries import ImplicitEntries
from exactinv._matrix.exact import ExactMatrix, entries_in
from exactinv._numbers.algebraic import absolute
from exactinv._numbers.balls import Imprecise
from exactinv._numbers.linear import Vector
from exactinv._steps import check, derived
from exactinv._steps.block import columns_of
from exactinv._steps.exactness import decide, step_from, top_entry
from exactinv._steps.interlacing import each_copy, known_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.step import Step, steps_of
from exactinv._text.printing import describe


class Misfit(NamedTuple):
    """The first step that fails, which is 0 for A(1), and why."""

    step: int
    reason: str


class Leeway:
    """How far the spectra may be off: not at all, unless a subclass allows for rounding.

    ``tolerance`` is None if the user gave none. Rounded data then get a word of advice.
    """

    def __init__(self, tolerance: fmpq | None = None) -> None:
        self.tolerance = tolerance

    def complex_fault(
        self, own: Spectrum, given: Spectrum, name: str, error: NoSolution
    ) -> str | None:
        """Why the block ``name`` does not fit a given polynomial whose roots are not all real."""
        return f"for {name}, {error}"

    def excuses_signs(self, step: Step, column: Vector) -> bool:
        """Whether a column may count as having the step's signs, though it has others."""
        return False


def first_misfit(matrix: Any, data: SpectralData, leeway: Leeway) -> Misfit | None:
    """The first step at which a matrix of numbers does not fit. None proves that it fits."""
    if not isinstance(matrix, ExactMatrix):
        matrix = ExactMatrix(matrix)
    check_order(matrix.order, data.order)
    problem = problem_of(data)
    steps = _steps(matrix, problem)
    for n in range(data.order):
        progress.report("checking", n, data.order)
        if isinstance(found := next(steps), str):
            return Misfit(n, found)
        step, partial = found
        is_exact = step.spectrum == problem.spectra[n]
        reason = None if is_exact else _spectrum_fault(step.spectrum, problem, n, leeway)
        if reason and leeway.tolerance is None:
            warn_of_misfit(problem.spectra)
        if reason := reason or _sign_fault(step, partial, leeway, is_exact):
            return Misfit(n, reason)
    return None


def check_order(own: int, wanted: int) -> None:
    if own != wanted:
        raise InputError(f"the matrix has order {own:,}, but the data are of order {wanted:,}")


def _steps(matrix: ExactMatrix, problem: Problem) -> Iterator[tuple[Step, PartialMatrix] | str]:
    """The matrix's steps, with its own spectra and the data's signs; or what leaves the band."""

    def step_data(n: int, spectrum: Spectrum) -> StepData:
        return problem.step_data(n)._replace(spectrum=spectrum)

    entries = entries_in(matrix)
    if isinstance(entries, ImplicitEntries) and entries.exact is None:
        if min(entries.partial.reach + 1, entries.order) != problem.window:
            raise Undecided("the matrix has no closed form in which to find other blocks' spectra")
        for partial in entries.partial.chain():
            step = step_from(
                partial.parent, step_data(partial.order - 1, derived.spectrum_of(partial))
            )
            yield _beyond_band(partial, problem.bandwidth) or (step, partial)
        return
    rows = to_rows(entries_in(matrix).exact_rows())
    steps = steps_of(
        columns_of(rows, problem.bandwidth), problem.reach, problem.bandwidth, step_data
    )
    for j in range(problem.order):
        yield _outside(rows, j, problem.bandwidth) or next(steps)


def _outside(rows: Rows, j: int, bandwidth: int) -> str | None:
    if (i := min(rows[j], default=j)) >= j - bandwidth:
        return None
    return f"entry ({i + 1}, {j + 1}) is {describe(rows[j][i])}, outside bandwidth {bandwidth}"


def _beyond_band(partial: PartialMatrix, bandwidth: int) -> str | None:
    if (
        min(partial.parent.size, partial.bandwidth) <= bandwidth
        or top_entry(partial)[0] >= -bandwidth
    ):
        return None
    return f"column {partial.order} has an entry outside bandwidth {bandwidth}"


def _spectrum_fault(own: Spectrum, problem: Problem, n: int, leeway: Leeway) -> str | None:
    """Why a spectrum that is not the data's does not fit; None if it is near enough."""
    name = problem.names(n)[1]
    try:
        pairs = zip(count(1), own.values, problem.spectra[n].values)
    except NoSolution as error:
        return leeway.complex_fault(own, problem.spectra[n], name, error)
    allowed = leeway.tolerance
    for k, found, wanted in pairs:
        if (gap := absolute(found - wanted)) > (allowed or 0):
            off = f"{describe(gap, 3)} away" + (f", beyond {describe(allowed)}" if allowed else "")
            return (
                f"eigenvalue {k} of {name} is {describe(found)}, but the data have "
                f"{describe(wanted)}, which is {off}"
            )
    return None


def _sign_fault(step: Step, partial: PartialMatrix, leeway: Leeway, is_exact: bool) -> str | None:
    """Why a step with the right spectrum has the wrong signs or direction; None if it has not.

    Directions count only where it has that spectrum exactly.
    """
    if step.signs is not None:
        is_known = partial.above is not None and step.known is not None
        own = check.signs_of(step, partial.column.above) if is_known else _implicit_signs(partial)
        is_wrong = not check.agree(own, step.signs)
        if is_wrong and not (is_known and leeway.excuses_signs(step, partial.column.above)):
            k = next(k for k, pair in enumerate(zip(own, step.signs)) if not check.agree(*pair))
            return f"the sign of eigenvalue {k + 1} is {own[k]}, but the data have {step.signs[k]}"
    if step.step_data.column_sign and top_entry(partial)[1] == -step.step_data.column_sign:
        side = "negative" if step.step_data.column_sign > 0 else "positive"
        return f"the top entry of column {partial.order} is {side}, against its column sign"
    try:
        if is_exact and step.direction and step.has_sphere and not _has_direction(step, partial):
            return "the column's part for a repeated eigenvalue does not point along the direction"
    except derived.ZeroProjection as error:
        return str(error)
    return None


def _implicit_signs(partial: PartialMatrix) -> str:
    implicit = derived.implicit_of(partial)
    meant = (level.is_signed for level in each_copy(implicit.levels))
    return "".join(
        side if is_meant else check.IGNORED for side, is_meant in zip(implicit.text, meant)
    )


def _has_direction(step: Step, partial: PartialMatrix) -> bool:
    def refute() -> None:
        implicit = derived.implicit_of(partial)
        signs = [
            s if x.is_signed else abs(s)
            for s, x in zip(implicit.signs, known_levels(implicit.levels))
        ]
        along = derived.enclose_column(step.child(step.implicit(signs)))
        if all(x.overlaps(y) for x, y in zip(along[::-1], derived.enclose_column(partial)[::-1])):
            raise Imprecise

    if partial.implicit is None:
        return check.has_direction(step, partial.column.above)
    if defining_direction(partial) == step.direction:
        return True
    exact = decide(partial, refute, "whether the column points along the direction")
    return bool(
        exact and check.has_direction(Step(exact.parent, step.step_data), exact.column.above)
    )

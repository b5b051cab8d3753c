"""Whether a given matrix fits given data. The checker decides each step; nothing is searched."""

from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from flint import fmpq

from exactinv._base import progress
from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv._data.fields import to_tolerance
from exactinv._data.rows import Rows, to_rows
from exactinv._data.spectral_data import as_data
from exactinv._data.spectrum import Spectrum
from exactinv._forward.spectra import defining_direction
from exactinv._matrix.advice import warn_of_misfit
from exactinv._matrix.entries import ImplicitEntries
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.algebraic import absolute
from exactinv._numbers.balls import Imprecise
from exactinv._parameters.symbolic import has_symbols
from exactinv._steps import check, derived
from exactinv._steps.block import columns_of
from exactinv._steps.exactness import decide, step_from, top_entry
from exactinv._steps.interlacing import each_copy, known_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.problem import Problem, StepData
from exactinv._steps.step import Step, steps_of
from exactinv._text.printing import describe


class Misfit(NamedTuple):
    """The first step that fails, which is 0 for A(1), and why."""

    step: int
    reason: str


def fits(matrix: Any, data: Any, *, tolerance: Any = None, budget: int | None = None) -> bool:
    """Whether the matrix has the data's spectra, bandwidth, signs and directions.

    Yes and no are both proved. With a ``tolerance``, each eigenvalue may be off by that much.
    Undecided is for a matrix without a closed form. With parameters, it must fit identically,
    and ``budget`` limits the algebra.

    >>> fits([[0, 2], [2, 3]], [[0], [-1, 4]]), fits([[3, 2], [2, 0]], [[0], [-1, 4]])
    (True, False)
    """
    return first_misfit(matrix, data, tolerance, budget) is None


def first_misfit(
    matrix: Any, data: Any, tolerance: Any = None, budget: int | None = None
) -> Misfit | None:
    data, allowed = as_data(data), to_tolerance(tolerance)
    if data._symbolic or has_symbols(matrix):
        from exactinv._parameters.fitting import parametric_misfit
        from exactinv._parameters.matrix import written_entries

        if allowed is not None:
            raise InputError("a tolerance needs numbers: give the parameters values")
        _check_order(len(written_entries(matrix)), data.order)
        fault = parametric_misfit(matrix, data, first_misfit, budget)
        return None if fault is None else Misfit(*fault)
    if not isinstance(matrix, ExactMatrix):
        matrix = ExactMatrix(matrix)
    _check_order(matrix.order, data.order)
    problem = Problem.of(data)
    steps = _steps(matrix, problem)
    for n in range(data.order):
        progress.report("checking", n, data.order)
        if isinstance(found := next(steps), str):
            return Misfit(n, found)
        step, partial = found
        is_exact = step.spectrum == problem.spectra[n]
        reason = None if is_exact else _spectrum_fault(step.spectrum, problem, n, allowed)
        if reason and allowed is None:
            warn_of_misfit(data._spectra)
        if reason := reason or _sign_fault(step, partial, allowed, is_exact):
            return Misfit(n, reason)
    return None


def _check_order(own: int, wanted: int) -> None:
    if own != wanted:
        raise InputError(f"the matrix has order {own:,}, but the data are of order {wanted:,}")


def _steps(matrix: ExactMatrix, problem: Problem) -> Iterator[tuple[Step, PartialMatrix] | str]:
    """The matrix's steps, with its own spectra and the data's signs; or what leaves the band."""

    def step_data(n: int, spectrum: Spectrum) -> StepData:
        return problem.step_data(n)._replace(spectrum=spectrum)

    entries = matrix._entries
    if isinstance(entries, ImplicitEntries) and entries.exact is None:
        if min(entries.partial.reach + 1, entries.order) != problem.window:
            raise Undecided("the matrix has no closed form in which to find other blocks' spectra")
        for partial in entries.partial.chain():
            step = step_from(
                partial.parent, step_data(partial.order - 1, derived.spectrum_of(partial))
            )
            yield _beyond_band(partial, problem.bandwidth) or (step, partial)
        return
    rows = to_rows(matrix._exact_rows())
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


def _spectrum_fault(own: Spectrum, problem: Problem, n: int, allowed: fmpq | None) -> str | None:
    """For two spectra that are not equal."""
    name = problem.names(n)[1]
    try:
        pairs = zip(count(1), own.values, problem.spectra[n].values)
    except NoSolution as error:
        if allowed:
            return _complex_fault(own, problem.spectra[n], allowed, name)
        return f"for {name}, {error}"
    for k, found, wanted in pairs:
        if (gap := absolute(found - wanted)) > (allowed or 0):
            off = f"{describe(gap, 3)} away" + (f", beyond {describe(allowed)}" if allowed else "")
            return (
                f"eigenvalue {k} of {name} is {describe(found)}, but the data have "
                f"{describe(wanted)}, which is {off}"
            )
    return None


def _complex_fault(own: Spectrum, given: Spectrum, allowed: fmpq, name: str) -> str | None:
    """Rounded coefficients can move a repeated root off the real line."""
    from exactinv._rounded.nonreal import made_real

    try:
        real, moved = made_real(given, allowed)
    except NoSolution as error:
        return f"for {name}, {error}"
    gap = max(absolute(x - y) for x, y in zip(own.values, real.values))
    if gap + moved <= allowed:
        return None
    if gap - moved > allowed:
        return f"an eigenvalue of {name} is {describe(gap, 3)} from the data's"
    raise Undecided(f"the polynomial of {name} has roots that are not real; try a larger tolerance")


def _sign_fault(
    step: Step, partial: PartialMatrix, allowed: fmpq | None, is_exact: bool
) -> str | None:
    """Of a step that has the spectrum. Directions count only where it has it exactly."""
    if step.signs is not None:
        is_known = partial.above is not None and step.known is not None
        own = check.signs_of(step, partial.column.above) if is_known else _implicit_signs(partial)
        is_wrong = not check.agree(own, step.signs)
        if is_wrong and not (allowed and is_known and _is_excused(step, partial, allowed)):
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


def _is_excused(step: Step, partial: PartialMatrix, allowed: fmpq) -> bool:
    from exactinv._rounded.proof import nearly_has_signs

    return nearly_has_signs(step, partial.column.above, 4 * allowed)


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

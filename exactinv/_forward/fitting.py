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
from exactinv._matrix.entries import Staged
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.algebraic import absolute
from exactinv._numbers.balls import Imprecise
from exactinv._parameters.symbolic import has_symbols
from exactinv._steps import check, derived
from exactinv._steps.block import columns_of
from exactinv._steps.exactness import decide, outlined, top_entry
from exactinv._steps.interlacing import each_copy, known_levels
from exactinv._steps.partial_matrix import Stage
from exactinv._steps.problem import Demand, Question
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
    question = Question.of(data)
    steps = _steps(matrix, question)
    for n in range(data.order):
        progress.report("checking", n, data.order)
        if isinstance(found := next(steps), str):
            return Misfit(n, found)
        step, stage = found
        is_exact = step.spectrum == question.spectra[n]
        reason = None if is_exact else _spectrum_fault(step.spectrum, question, n, allowed)
        if reason and allowed is None:
            warn_of_misfit(data._spectra)
        if reason := reason or _sign_fault(step, stage, allowed, is_exact):
            return Misfit(n, reason)
    return None


def _check_order(own: int, wanted: int) -> None:
    if own != wanted:
        raise InputError(f"the matrix has order {own:,}, but the data are of order {wanted:,}")


def _steps(matrix: ExactMatrix, question: Question) -> Iterator[tuple[Step, Stage] | str]:
    """The matrix's steps, with its own spectra and the data's signs; or what leaves the band."""

    def demand(n: int, spectrum: Spectrum) -> Demand:
        return question.demand(n)._replace(spectrum=spectrum)

    entries = matrix._entries
    if isinstance(entries, Staged) and entries.exact is None:
        if min(entries.stage.reach + 1, entries.order) != question.window:
            raise Undecided("the matrix has no closed form in which to find other blocks' spectra")
        for stage in entries.stage.chain():
            step = outlined(stage.parent, demand(stage.order - 1, derived.spectrum_of(stage)))
            yield _beyond_band(stage, question.bandwidth) or (step, stage)
        return
    rows = to_rows(matrix._exact_rows())
    steps = steps_of(
        columns_of(rows, question.bandwidth), question.reach, question.bandwidth, demand
    )
    for j in range(question.order):
        yield _outside(rows, j, question.bandwidth) or next(steps)


def _outside(rows: Rows, j: int, bandwidth: int) -> str | None:
    if (i := min(rows[j], default=j)) >= j - bandwidth:
        return None
    return f"entry ({i + 1}, {j + 1}) is {describe(rows[j][i])}, outside bandwidth {bandwidth}"


def _beyond_band(stage: Stage, bandwidth: int) -> str | None:
    if min(stage.parent.size, stage.bandwidth) <= bandwidth or top_entry(stage)[0] >= -bandwidth:
        return None
    return f"column {stage.order} has an entry outside bandwidth {bandwidth}"


def _spectrum_fault(own: Spectrum, question: Question, n: int, allowed: fmpq | None) -> str | None:
    """For two spectra that are not equal."""
    name = question.names(n)[1]
    try:
        pairs = zip(count(1), own.values, question.spectra[n].values)
    except NoSolution as error:
        if allowed:
            return _complex_fault(own, question.spectra[n], allowed, name)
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


def _sign_fault(step: Step, stage: Stage, allowed: fmpq | None, is_exact: bool) -> str | None:
    """Of a step that has the spectrum. Directions count only where it has it exactly."""
    if step.signs is not None:
        is_known = stage.above is not None and step.known is not None
        own = check.signs_of(step, stage.column.above) if is_known else _signs_of_move(stage)
        is_wrong = not check.agree(own, step.signs)
        if is_wrong and not (allowed and is_known and _is_excused(step, stage, allowed)):
            k = next(k for k, pair in enumerate(zip(own, step.signs)) if not check.agree(*pair))
            return f"the sign of eigenvalue {k + 1} is {own[k]}, but the data have {step.signs[k]}"
    if step.demand.column_sign and top_entry(stage)[1] == -step.demand.column_sign:
        side = "negative" if step.demand.column_sign > 0 else "positive"
        return f"the top entry of column {stage.order} is {side}, against its column sign"
    try:
        if is_exact and step.direction and step.has_sphere and not _has_direction(step, stage):
            return "the column's part for a repeated eigenvalue does not point along the direction"
    except derived.ZeroProjection as error:
        return str(error)
    return None


def _signs_of_move(stage: Stage) -> str:
    move = derived.move_of(stage)
    meant = (level.is_signed for level in each_copy(move.levels))
    return "".join(side if is_meant else check.IGNORED for side, is_meant in zip(move.text, meant))


def _is_excused(step: Step, stage: Stage, allowed: fmpq) -> bool:
    from exactinv._rounded.proof import nearly_has_signs

    return nearly_has_signs(step, stage.column.above, 4 * allowed)


def _has_direction(step: Step, stage: Stage) -> bool:
    def refute() -> None:
        move = derived.move_of(stage)
        signs = [
            s if x.is_signed else abs(s) for s, x in zip(move.signs, known_levels(move.levels))
        ]
        along = derived.enclose_column(step.child(step.move(signs)))
        if all(x.overlaps(y) for x, y in zip(along[::-1], derived.enclose_column(stage)[::-1])):
            raise Imprecise

    if stage.move is None:
        return check.has_direction(step, stage.column.above)
    if defining_direction(stage) == step.direction:
        return True
    exact = decide(stage, refute, "whether the column points along the direction")
    return bool(exact and check.has_direction(Step(exact.parent, step.demand), exact.column.above))

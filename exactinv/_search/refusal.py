"""Why no matrix fits: the step, the cause, and the numbers involved."""

from contextlib import suppress

from flint import arb

from exactinv._base.errors import ExactinvError, InputError, NoSolution, Undecided
from exactinv._data.problem import Problem
from exactinv._numbers.balls import Imprecise, working_precision
from exactinv._search.search import Search
from exactinv._steps.branches import DeadEnd
from exactinv._steps.derived import ZeroProjection
from exactinv._steps.exactness import step_from
from exactinv._steps.interlacing import NotInterlaced, interlace
from exactinv._steps.proposers.hyperplanes import distant_hyperplane
from exactinv._steps.step import Step

_SHORT = 60  # the order up to which roots are isolated for a better message


def _refused(problem: Problem, n: int, cause: str) -> NoSolution:
    place = problem.place(n)
    return NoSolution(f"{place}step {n}: {cause}", n) if n else NoSolution(place + cause)


def check_interlacing(problem: Problem, start: int = 0) -> None:
    """Raise NoSolution for what is wrong with the spectra themselves, from this step on."""
    for n, spectrum in enumerate(problem.spectra[start : problem.window], start):
        try:
            interlace(problem.spectra[n - 1].roots if n else [], spectrum.roots)
        except NoSolution as error:
            raise _refused(problem, n, _describe(problem, n, error)) from None


def _describe(problem: Problem, n: int, error: NoSolution) -> str:
    if isinstance(error, NotInterlaced):
        return error.explain(*problem.names(n))
    return f"for {problem.names(n)[1]}, {error}"


def refusal(search: Search) -> ExactinvError:
    """The error for a search that has ended without a matrix."""
    problem, end = search.problem, search.deepest
    # Isolating the roots of long polynomials is worth it only if the answer hangs on it.
    is_cheap = problem.window <= _SHORT or isinstance(problem.spectra[-1].given, tuple)
    try:
        if is_cheap or search.why_incomplete is not None:
            check_interlacing(problem, search.depth)
    except NoSolution as error:
        return error
    for n, spectrum in enumerate(problem.spectra if search.rational else ()):
        if spectrum.polynomial.rational is None:
            block = problem.names(n)[1]
            return _refused(problem, n, f"the polynomial of {block} has an irrational coefficient")
    if search.why_incomplete is not None or end is None:
        return Undecided(
            f"no matrix was found, but the search is not complete: {search.why_incomplete}"
        )
    n = end.n
    if isinstance(end.error, ZeroProjection):
        return InputError(f"directions, step {n}: {end.error}")
    cause = _cause(search, end)
    if search.dead_ends > 1:
        cause += ". Every other choice of the earlier columns fails here or sooner"
    return _refused(problem, n, cause)


def _cause(search: Search, end: DeadEnd) -> str:
    problem, n = search.problem, end.n
    if isinstance(end.error, NoSolution):
        return _describe(problem, n, end.error)
    if n > end.partial.order:
        earlier = (
            f"columns that fit step {end.partial.order}" if end.partial.order else "earlier columns"
        )
        return (
            f"no column within bandwidth {problem.bandwidth} gives {problem.names(n)[1]} its "
            f"spectrum, after any of the {earlier}"
        )
    step = step_from(end.partial, problem.step_data(n))
    try:
        with suppress(Undecided):
            _ = step.levels
    except NoSolution as error:
        return _describe(problem, n, error)
    inner, outer = problem.names(n)
    kind = "rational column" if search.rational else "column"
    if not step.is_dense:
        band = f"within bandwidth {problem.bandwidth}"
        kind += f" {band}"
        if (reason := _distance(step, inner)) is not None:
            return f"no column {band} gives {outer} its spectrum: {reason}"
    given = " and has the given signs" if step.signs else ""
    if step.direction is not None:
        given += " along the given direction"
    return f"no {kind} gives {outer} its spectrum{given}"


def _distance(step: Step, inner: str) -> str | None:
    """The paper's necessary condition, if that is what fails."""
    for bits in (256, 2048):
        with working_precision(bits + 8 * step.size), suppress(Imprecise, Undecided, InputError):
            if (found := distant_hyperplane(step)) is not None:
                position, distance, radius = found
                where = f"at distance {_digits(distance, radius)}" if distance else "too far"
                return (
                    f"the hyperplane for eigenvalue {position + 1} of {inner} lies {where} from "
                    f"the origin, but the column has length {_digits(radius, distance)}"
                )
    return None


def _digits(value: arb, other: arb | None) -> str:
    """Enough digits to tell the two apart."""
    for digits in (6, 12, 24, 48, 96):
        if other is None or value.str(digits, radius=False) != other.str(digits, radius=False):
            break
    return value.str(digits, radius=False)

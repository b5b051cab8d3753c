"""Why no matrix fits: the step, the cause, and the numbers involved."""

from contextlib import suppress

from flint import arb

from exactinv._base.errors import ExactinvError, InputError, NoSolution, Undecided
from exactinv._numbers.balls import Imprecise, working_precision
from exactinv._search.search import DeadEnd, Search
from exactinv._steps.derived import ZeroProjection
from exactinv._steps.exactness import outlined
from exactinv._steps.interlacing import NotInterlaced, interlace
from exactinv._steps.problem import Question
from exactinv._steps.proposers.hyperplanes import distant_hyperplane
from exactinv._steps.step import Step

_SHORT = 60


def _refused(question: Question, n: int, cause: str) -> NoSolution:
    place = f"{question.places[n]}: " if question.places else ""
    return NoSolution(f"{place}step {n}: {cause}", n) if n else NoSolution(place + cause)


def check_interlacing(question: Question, start: int = 0) -> None:
    """Raise NoSolution for what is wrong with the spectra themselves, from this step on."""
    for n, spectrum in enumerate(question.spectra[start : question.window], start):
        try:
            interlace(question.spectra[n - 1].roots if n else [], spectrum.roots)
        except NoSolution as error:
            raise _refused(question, n, _describe(question, n, error)) from None


def _describe(question: Question, n: int, error: NoSolution) -> str:
    if isinstance(error, NotInterlaced):
        return error.explain(*question.names(n))
    return f"for {question.names(n)[1]}, {error}"


def refusal(search: Search) -> ExactinvError:
    """The error for a search that has ended without a matrix."""
    question, end = search.question, search.deepest
    # Isolating the roots of long polynomials is worth it only if the answer hangs on it.
    is_cheap = question.window <= _SHORT or isinstance(question.spectra[-1].given, tuple)
    try:
        if is_cheap or search.gap is not None:
            check_interlacing(question, search.depth)
    except NoSolution as error:
        return error
    for n, spectrum in enumerate(question.spectra if search.rational else ()):
        if spectrum.polynomial.rational is None:
            block = question.names(n)[1]
            return _refused(question, n, f"the polynomial of {block} has an irrational coefficient")
    if search.gap is not None or end is None:
        return Undecided(f"no matrix was found, but the search is not complete: {search.gap}")
    n = end.n
    if isinstance(end.error, ZeroProjection):
        return InputError(f"directions, step {n}: {end.error}")
    cause = _cause(search, end)
    if search.dead_ends > 1:
        cause += ". Every other choice of the earlier columns fails here or sooner"
    return _refused(question, n, cause)


def _cause(search: Search, end: DeadEnd) -> str:
    question, n = search.question, end.n
    if isinstance(end.error, NoSolution):
        return _describe(question, n, end.error)
    if n > end.stage.order:
        return (
            f"no column within bandwidth {question.bandwidth} gives {question.names(n)[1]} its "
            f"spectrum, after any of the columns that fit step {end.stage.order}"
        )
    step = outlined(end.stage, question.demand(n))
    try:
        with suppress(Undecided):
            _ = step.levels
    except NoSolution as error:
        return _describe(question, n, error)
    inner, outer = question.names(n)
    kind = "rational column" if search.rational else "column"
    if not step.is_dense:
        band = f"within bandwidth {question.bandwidth}"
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

"""Why no matrix fits: the step, the cause, and the numbers involved."""

from contextlib import suppress

from flint import arb

from exactinv._data import SpectralData
from exactinv._errors import ExactinvError, InputError, NoSolution, Undecided
from exactinv._inverse.search import DeadEnd, Search
from exactinv._numbers.balls import Imprecise, working_precision
from exactinv._steps.hyperplanes import distant_hyperplane
from exactinv._steps.interlacing import NotInterlaced, interlace
from exactinv._steps.stage import ZeroProjection
from exactinv._steps.step import Step

_SHORT = 60


def _refused(data: SpectralData, n: int, cause: str) -> NoSolution:
    place = f"{data._places[n]}: " if data._places else ""
    return NoSolution(f"{place}step {n}: {cause}", n) if n else NoSolution(place + cause)


def _names(data: SpectralData, n: int) -> tuple[str, str]:
    """Of the known block and of the next one."""
    if n < data.window:
        return f"A({n})", f"A({n + 1})"
    return "its known corner", f"the window of rows {n + 2 - data.window} to {n + 1}"


def check_interlacing(data: SpectralData, start: int = 0) -> None:
    """Raise NoSolution for what is wrong with the spectra themselves, from this step on."""
    for n, spectrum in enumerate(data._spectra[start : data.window], start):
        try:
            interlace(data._spectra[n - 1].roots if n else [], spectrum.roots)
        except NoSolution as error:
            raise _refused(data, n, _describe(data, n, error)) from None


def _describe(data: SpectralData, n: int, error: NoSolution) -> str:
    if isinstance(error, NotInterlaced):
        return error.explain(*_names(data, n))
    return f"for {_names(data, n)[1]}, {error}"


def refusal(search: Search) -> ExactinvError:
    """The error for a search that has ended without a matrix."""
    data, end = search.data, search.deepest
    # Isolating the roots of long polynomials is worth it only if the answer hangs on it.
    is_cheap = data.window <= _SHORT or isinstance(data._spectra[-1].given, tuple)
    try:
        if is_cheap or search.gap is not None:
            check_interlacing(data, search.depth)
    except NoSolution as error:
        return error
    for n, spectrum in enumerate(data._spectra if search.rational else ()):
        if spectrum.polynomial.rational is None:
            block = _names(data, n)[1]
            return _refused(data, n, f"the polynomial of {block} has an irrational coefficient")
    if search.gap is not None or end is None:
        return Undecided(f"no matrix was found, but the search is not complete: {search.gap}")
    n = end.step.stage.order
    if isinstance(end.error, ZeroProjection):
        return InputError(f"directions, step {n}: {end.error}")
    cause = _cause(search, end)
    if search.dead_ends > 1:
        cause += ". Every other choice of the earlier columns fails here or sooner"
    return _refused(data, n, cause)


def _cause(search: Search, end: DeadEnd) -> str:
    step, data = end.step, search.data
    try:
        if end.error is not None:
            raise end.error
        with suppress(Undecided):
            _ = step.levels
    except NoSolution as error:
        return _describe(data, step.stage.order, error)
    inner, outer = _names(data, step.stage.order)
    kind = "rational column" if search.rational else "column"
    if not step.is_dense:
        kind += f" within bandwidth {data.bandwidth}"
        if (reason := _distance(step, inner)) is not None:
            return (
                f"no column within bandwidth {data.bandwidth} gives {outer} its spectrum: {reason}"
            )
    given = " and has the given signs" if data.signs[step.stage.order - 1] else ""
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

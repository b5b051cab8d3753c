"""classify: the report on a matrix, on spectral data, or on a family of either."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any, cast

from exactinv._api.inverse import reconstruct
from exactinv._base.errors import Undecided
from exactinv._classify.report import Classification
from exactinv._classify.subject import Subject, is_spectra
from exactinv._data.spectral_data import SpectralData, as_data, has_parameters
from exactinv._parameters.symbolic import has_symbols
from exactinv._text.convert import is_from

if TYPE_CHECKING:
    from exactinv._parameters.classify.family import Family


def classify(
    matrix_or_data: Any,
    *,
    bandwidth: int | None = None,
    window: int | None = None,
    budget: int | None = None,
) -> Any:
    """Decide exactly which steps are degenerate, and whether the spectra fix the matrix.

    A matrix's bandwidth is detected unless given. For spectral data, the columns and conditions are
    those of the matrix that ``reconstruct`` returns; NoSolution is raised if none fits. The result
    is a Classification; with parameters, a Family, which says where each step degenerates.

    >>> report = classify([[1, 0, 1], [0, 1, 1], [1, 1, 0]])
    >>> report.step(2).shared, report.step(2).columns, report.unique
    ([SharedEigenvalue(eigenvalue=1, case='IV', multiplicities=(2, 1))], inf, False)
    """
    if (family := family_of(matrix_or_data, bandwidth, window, budget)) is not None:
        return family
    return Classification(Subject(matrix_or_data, bandwidth, window, budget))


def family_of(
    given: Any, bandwidth: int | None, window: int | None, budget: int | None = None
) -> "Family | None":
    """None if there are no parameters. Of data, the family is the matrix that reconstruct gives."""
    if is_from(given, "exactinv._parameters.classify.family", "Family"):
        if bandwidth is None and window is None:
            return cast("Family", given)
        given = given._written
    elif is_spectra(given):
        if not has_parameters(given):
            return None
        data = as_data(given, bandwidth=bandwidth, window=window)
        given, bandwidth, window = _matrix_of(data, budget), data.bandwidth, data.window
    elif not has_symbols(given):
        return None
    from exactinv._parameters.classify.family import Family

    return Family(given, bandwidth, window, budget)


def _matrix_of(data: SpectralData, budget: int | None) -> Any:
    """From the polynomials if possible: listed eigenvalues are assumed never to meet."""
    spectra = data._symbolic
    if spectra and spectra.are_listed and not any(data.signs):
        with suppress(Undecided):
            stated = {"bandwidth": data.bandwidth, "conditions": spectra.condition}
            return reconstruct(SpectralData(spectra.polynomials, **stated), budget=budget)
    return reconstruct(data, budget=budget)

"""Spectra from a table or a data file."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from exactinv import _limits
from exactinv._data import SpectralData, check_document
from exactinv._errors import InputError, located
from exactinv._fields import counted, listed, to_spectrum
from exactinv._files.documents import Document
from exactinv._files.labels import drop_spectra_labels
from exactinv._files.table import Line, Table
from exactinv._numbers.convert import to_number
from exactinv._spectrum import Spectrum

_IS_A_MATRIX = "`exactinv spectra` finds the spectra of a matrix"


class _Places(Sequence[str]):
    """The file and line of each spectrum, worked out only when a message needs one."""

    def __init__(self, name: str, count: int, numbers: Callable[[], list[int]]) -> None:
        self._name, self._count, self._numbers = name, count, cache(numbers)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        return f"{self._name}, line {self._numbers()[index]}"

    def __reduce__(self) -> tuple[object, ...]:
        return tuple, (tuple(self),)


def data_of_table(table: Table, name: str) -> SpectralData:
    """One spectrum a line, shortest first or longest first."""
    if table.separator is not None:
        drop_spectra_labels(table, nested=True)
    lines = _without_gaps(table.lines)
    spectra = [_spectrum(table, line) for line in lines]
    if spectra[0].size > spectra[-1].size:
        if spectra[0].size == spectra[1].size == len(spectra) - 1:
            raise InputError(
                f"line {lines[0].number}: the spectrum is no longer than the next. Is an "
                "eigenvalue missing? If these are sliding windows, list the shortest first."
            )
        lines, spectra = lines[::-1], spectra[::-1]
    _check_sizes(lines)
    data = SpectralData(spectra)
    if data.window < data.order:
        table.notes.append(
            f"no line has more than {counted(data.window, 'eigenvalue')}, so the "
            f"{data.order:,} lines are read as sliding windows of order {data.window}"
        )
    numbers = [line.number for line in lines]
    return data._replace(places=_Places(name, data.order, lambda: numbers))


def data_of_document(document: Document, name: str) -> SpectralData:
    spectra = _spectra_of(document)
    data = SpectralData._from_document(document.fields | {"spectra": spectra})
    direction = 1 if data._spectra[0] is spectra[0] else -1
    document.fields.clear()  # the places keep the document, and need only its text
    places = _Places(name, data.order, lambda: document.line_numbers("spectra")[::direction])
    return data._replace(places=places)


def jacobi_of_table(table: Table) -> list[Spectrum]:
    """One or two spectra as lines, or one as a column; the longer comes first."""
    if table.separator is not None:
        drop_spectra_labels(table, nested=False)
    lines = [Line(line.number, line.filled) for line in table.lines]
    if all(len(line.cells) == 1 for line in lines):
        _limits.check("the size of a spectrum", len(lines), _limits.MAX_DEGREE)
        return [Spectrum.from_values(table.numbers(line)[0] for line in lines)]
    return _one_or_two([_spectrum(table, line) for line in lines])


def jacobi_of_document(document: Document) -> list[Spectrum]:
    items = document.fields.get("spectra")
    if isinstance(items, list) and items and all(map(_is_number, items)):
        check_document(document.fields)
        spectra = [to_spectrum(items)]
    else:
        spectra = _one_or_two(_spectra_of(document))
    for key, value in document.fields.items():
        if (
            key not in ("format", "spectra")
            and value is not None
            and (key, value) != ("bandwidth", 1)
        ):
            raise InputError(f"a Jacobi matrix has positive off-diagonal entries: remove {key!r}")
    return spectra


def not_spectra() -> InputError:
    return InputError(f"it holds a matrix, but spectra are needed here: {_IS_A_MATRIX}")


def _is_number(item: Any) -> bool:
    with suppress(InputError):
        to_number(item)
        return True
    return False


def _one_or_two(spectra: list[Spectrum]) -> list[Spectrum]:
    if len(spectra) > 2:
        raise InputError(
            f"it has {len(spectra):,} spectra, but jacobi takes one or two, each on a line. "
            "For all nested spectra, use reconstruct --bandwidth 1."
        )
    sizes = [spectrum.size for spectrum in spectra]
    if len(sizes) == 2 and abs(sizes[0] - sizes[1]) != 1:
        raise InputError(
            f"the spectra have {sizes[0]:,} and {sizes[1]:,} eigenvalues, "
            "but A(N) has one more than A(N-1)"
        )
    return sorted(spectra, key=lambda spectrum: -spectrum.size)


def _spectrum(table: Table, line: Line) -> Spectrum:
    values = table.numbers(line)
    if not 0 < len(values) <= _limits.MAX_DEGREE:
        with located(f"line {line.number}"):
            return to_spectrum(values)  # which names the fault
    return Spectrum.from_values(values)


def _without_gaps(lines: list[Line]) -> list[Line]:
    """Empty cells may centre a pattern. In any other shape they are missing eigenvalues."""
    sizes = [len(line.cells) - line.cells.count("") for line in lines]
    if [*range(1, len(lines) + 1)] in (sizes, sizes[::-1]):
        return [Line(line.number, [cell for cell in line.cells if cell]) for line in lines]
    return [line if line.cells[-1] else Line(line.number, line.filled) for line in lines]


def _check_sizes(lines: list[Line]) -> None:
    sizes = [len(line.cells) for line in lines]
    if sizes[0] != 1:
        square = sizes == [len(sizes)] * len(sizes)
        raise InputError(
            f"line {lines[0].number}: the shortest spectrum has {sizes[0]:,} eigenvalues, but the "
            "sizes must be 1, 2, ..., N. "
            + (f"This looks like a matrix: {_IS_A_MATRIX}." if square else "Is a line missing?")
        )
    for k in range(1, len(sizes)):
        growing = sizes[k - 1] == k
        if sizes[k] != sizes[k - 1] and not (growing and sizes[k] == k + 1):
            raise InputError(
                f"line {lines[k].number}: the spectrum has {counted(sizes[k], 'eigenvalue')}, and "
                f"that of line {lines[k - 1].number} has {sizes[k - 1]:,}. The sizes must be "
                "1, 2, ..., N, or 1, 2, ..., W, W, ..., W with a window W, or the reverse."
            )


def _spectra_of(document: Document) -> list[Spectrum]:
    if "spectra" not in document.fields and {"matrix", "diagonals"} & set(document.fields):
        raise not_spectra()
    check_document(document.fields)
    items = listed(document.fields["spectra"], "spectra")
    if not items:
        raise InputError("there are no spectra")
    _limits.check("the order", len(items), _limits.MAX_ORDER)
    spectra: list[Spectrum] = []
    try:
        for item in items:
            spectra.append(to_spectrum(item))
    except InputError as error:
        line = _line_of_fault(document, items, len(spectra))
        raise InputError(f"line {line}: spectrum {len(spectra) + 1}: {error}") from None
    return spectra


def _line_of_fault(document: Document, items: list[Any], k: int) -> int:
    """The line of the first bad number in spectrum k, or else the line where it starts."""
    path: tuple[str | int, ...] = ("spectra", k)
    values = items[k]
    if isinstance(values, dict):
        path, values = (*path, "polynomial"), values.get("polynomial")
    if isinstance(values, list) and len(values) <= _limits.MAX_DEGREE + 1:
        for index, value in enumerate(values):
            if not _is_number(value):
                return document.line_numbers(*path)[index]
    return document.line_numbers("spectra")[k]

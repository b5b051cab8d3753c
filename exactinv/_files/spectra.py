"""Spectra from a table or a data file."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from exactinv._base import limits
from exactinv._base.errors import InputError, located
from exactinv._data.fields import counted, listed, to_spectrum, window_doubt, window_of
from exactinv._data.spectral_data import (
    SpectralData,
    amended,
    check_document,
    from_document,
    problem_of,
)
from exactinv._data.spectrum import Spectrum
from exactinv._files.delimited import read_decimal_commas
from exactinv._files.documents import Document
from exactinv._files.labels import counts_up, drop_spectra_labels
from exactinv._files.layout import Layout, is_monotone, layout_of
from exactinv._files.table import Line, Table
from exactinv._numbers.algebraic import Number
from exactinv._text.convert import to_number

_IS_A_MATRIX = "`exactinv spectra` finds the spectra of a matrix"
_WEIGHTS = "if the two columns are nodes and weights, pass --as weights"
_DECIMAL = re.compile(r"[+-]?[0-9]++(?:,[0-9]++(?:[eE][+-]?[0-9]++)?)?")


class _Places(Sequence[str]):
    """The file and line of each spectrum, worked out only when a message needs one."""

    def __init__(self, prefix: str, count: int, numbers: Callable[[], list[int]]) -> None:
        self._prefix, self._count, self._numbers = prefix, count, cache(numbers)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        return f"{self._prefix} {self._numbers()[index]}"

    def __reduce__(self) -> tuple[object, ...]:
        return tuple, (tuple(self),)


def data_of_table(table: Table, name: str, is_band: bool) -> SpectralData:
    """The data in a table that has one spectrum a line or a column, in either order.

    Here and in a document, windows earn no note if the user has said that the matrix ``is_band``.
    """
    if table.separator is not None:
        drop_spectra_labels(table, nested=True)
    layout = layout_of(table, _are_blocks)
    spectra, numbers, noun = _spectra(layout), layout.numbers, layout.noun
    if spectra[0].size > spectra[-1].size:
        if spectra[0].size == spectra[1].size == len(spectra) - 1:
            raise InputError(
                f"{noun} {numbers[0]}: the spectrum is no longer than the next. Is an "
                "eigenvalue missing? If these are sliding windows, list the shortest first."
            )
        spectra, numbers = spectra[::-1], numbers[::-1]
    _check_sizes([spectrum.size for spectrum in spectra], numbers)
    data = SpectralData(spectra, window=spectra[-1].size)
    if data.window < data.order and not is_band:
        table.notes.append(
            window_doubt(data.order, data.window)
            or f"no {noun} has more than {counted(data.window, 'eigenvalue')}, so the "
            f"{data.order:,} {noun}s are read as sliding windows of order {data.window}"
        )
    return amended(data, places=_Places(f"{name}, {noun}", data.order, lambda: numbers))


def _are_blocks(sizes: list[int]) -> bool:
    with suppress(InputError):
        return window_of(sizes if sizes[0] == 1 else sizes[::-1]) > 1
    return False


def data_of_document(document: Document, name: str, is_band: bool) -> SpectralData:
    spectra = _spectra_of(document)
    fields = {key: value for key, value in document.fields.items() if value is not None}
    window = window_of([x.size for x in spectra]) if spectra[0].size == 1 else None
    data = from_document({"window": window} | fields | {"spectra": spectra})
    doubt = window_doubt(data.order, data.window)
    if doubt and not is_band and not {"window", "bandwidth"} & set(fields):
        document.notes.append(doubt)
    direction = 1 if problem_of(data).spectra[0] is spectra[0] else -1
    document.fields.clear()  # the places keep the document, and need only its text
    places = _Places(
        f"{name}, line", data.order, lambda: document.line_numbers("spectra")[::direction]
    )
    return amended(data, places=places)


def jacobi_of_table(table: Table) -> list[Spectrum]:
    """One or two spectra as lines or as columns; the longer comes first."""
    if table.separator is not None:
        drop_spectra_labels(table, nested=False)
        _make_one_column(table)
    layout = layout_of(table, lambda sizes: len(sizes) == 2 and abs(sizes[0] - sizes[1]) == 1)
    if all(len(values) == 1 for values in layout.lists):
        layout = Layout([[x for (x,) in layout.lists]], layout.numbers[:1])
    if table.separator is not None:
        _note_first_number(table, layout.lists)
    return _one_or_two(_spectra(layout))


def _make_one_column(table: Table) -> None:
    """Three or more lines of two cells may be one spectrum, with an index or decimal commas."""
    lines, sizes = table.lines, [len(line.cells) for line in table.lines]
    if len(lines) < 3 or max(sizes) != 2:
        return
    has_index = all(line.size == 2 for line in lines) and counts_up([x.cells[0] for x in lines])
    joined = [Line(line.number, [",".join(line.cells)]) for line in lines]
    may_join = table.has_bare_commas and not any(line.size == 2 for line in table.headings[-1:])
    if may_join and all(_DECIMAL.fullmatch(x.cells[0]) for x in joined):
        if has_index or sizes == [2] * (len(lines) - 1) + [1]:
            raise InputError(
                f"line {lines[0].number}: the commas may mark decimals or separate two columns. "
                f"Write points, or a space after each comma; {_WEIGHTS}."
            )
        table.lines = joined
        read_decimal_commas(table)
        table.notes.append(_WEIGHTS)
    elif has_index and len({line.cells[1] for line in lines}) == len(lines):  # no multiplicities
        if not is_monotone(values := [table.numbers(line)[1] for line in lines]):
            return
        hint = f"; {_WEIGHTS}" if all(x >= 0 for x in values) else ""
        table.notes.append(f"the numbers in the first column are read as labels{hint}")
        table.lines = [line.without(1) for line in lines]


def _note_first_number(table: Table, lists: list[list[Number]]) -> None:
    """Note a first number that may be pandas' label 0, or a count.

    In a line, it must also stand out from the rest.
    """
    first, *rest = (cell for line in table.lines for cell in line.packed.cells)
    stands_out = (
        table.lines[0].size == 1
        or not is_monotone(lists[0])
        or lists[0][0] == lists[0][1]
        or all("." in cell for cell in rest)
    )
    suspects = {str(len(rest))} if len(lists) > 1 else {"0", str(len(rest))}
    if first in suspects and len(rest) > 1 and stands_out:
        table.doubts.append(
            f"the {first} in line {table.lines[0].number} is read as an eigenvalue. "
            f"If it is a {'label' if first == '0' else 'count'}, remove it"
        )


def jacobi_of_document(document: Document) -> list[Spectrum]:
    if kind := next((key for key in ("weights", "moments") if key in document.fields), None):
        raise InputError(f"it holds {kind}: pass --as {kind}")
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


def band_of_table(table: Table) -> dict[str, Any]:
    """The spectra of a table, one a line or a column, under the key that a data file has."""
    if table.separator is not None:
        drop_spectra_labels(table, nested=False)
    layout = layout_of(table, lambda sizes: len(sizes) > 1 and _out_of_step(sizes) is None)
    sizes, numbers = [*map(len, layout.lists)], layout.numbers
    if (k := _out_of_step(sizes)) is not None:
        raise InputError(
            f"line {numbers[k]}: the spectrum has {counted(sizes[k], 'eigenvalue')}, and that of "
            f"line {numbers[k - 1]} has {sizes[k - 1]:,}. The sizes must be N-d, ..., N, or the "
            "reverse."
        )
    return {"spectra": _spectra(layout)}


def _out_of_step(sizes: list[int]) -> int | None:
    step = 1 if sizes[0] <= sizes[-1] else -1
    return next((k for k, size in enumerate(sizes) if size != sizes[0] + k * step), None)


def band_of_document(document: Document) -> dict[str, Any]:
    return document.fields | {"spectra": _spectra_of(document)}


def not_spectra() -> InputError:
    return InputError(f"it holds a matrix, but spectra are needed here: {_IS_A_MATRIX}")


def _is_number(item: Any) -> bool:
    with suppress(InputError):
        to_number(item)
        return True
    return False


def _one_or_two(spectra: list[Spectrum]) -> list[Spectrum]:
    lengths = {spectrum.size for spectrum in spectra}
    if len(spectra) > 1 and (lengths == {2} or (len(spectra), len(lengths)) == (2, 1)):
        raise InputError(
            f"it has two {'lines' if len(spectra) == 2 else 'columns'} of equal length, but A(N) "
            "has one more eigenvalue than A(N-1). If they are nodes and weights, pass --as weights"
        )
    if len(spectra) > 2:
        raise InputError(
            f"it has {len(spectra):,} spectra, but jacobi takes one or two, as lines or columns. "
            "For all nested spectra, use reconstruct --bandwidth 1."
        )
    sizes = [spectrum.size for spectrum in spectra]
    if len(sizes) == 2 and abs(sizes[0] - sizes[1]) != 1:
        raise InputError(
            f"the spectra have {sizes[0]:,} and {sizes[1]:,} eigenvalues, "
            "but A(N) has one more than A(N-1)"
        )
    return sorted(spectra, key=lambda spectrum: -spectrum.size)


def _spectra(layout: Layout) -> list[Spectrum]:
    for number, values in zip(layout.numbers, layout.lists):
        if len(values) > limits.MAX_DEGREE:
            with located(f"{layout.noun} {number}"):
                limits.check("the size of a spectrum", len(values), limits.MAX_DEGREE)
    return [*map(Spectrum.from_values, layout.lists)]


def _check_sizes(sizes: list[int], numbers: list[int]) -> None:
    if sizes[0] != 1:
        square = sizes == [len(sizes)] * len(sizes)
        raise InputError(
            f"line {numbers[0]}: the shortest spectrum has {sizes[0]:,} eigenvalues, but the "
            "sizes must be 1, 2, ..., N. "
            + (f"This looks like a matrix: {_IS_A_MATRIX}." if square else "Is a line missing?")
        )
    for k in range(1, len(sizes)):
        growing = sizes[k - 1] == k
        if sizes[k] != sizes[k - 1] and not (growing and sizes[k] == k + 1):
            raise InputError(
                f"line {numbers[k]}: the spectrum has {counted(sizes[k], 'eigenvalue')}, and "
                f"that of line {numbers[k - 1]} has {sizes[k - 1]:,}. The sizes must be "
                "1, 2, ..., N, or 1, 2, ..., W, W, ..., W with a window W, or the reverse."
            )


def _spectra_of(document: Document) -> list[Spectrum]:
    if "spectra" not in document.fields and {"matrix", "diagonals"} & set(document.fields):
        raise not_spectra()
    check_document(document.fields)
    items = listed(document.fields["spectra"], "spectra")
    if not items:
        raise InputError("there are no spectra")
    limits.check("the order", len(items), limits.MAX_ORDER)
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
    if isinstance(values, list) and len(values) <= limits.MAX_DEGREE + 1:
        for index, value in enumerate(values):
            if not _is_number(value):
                return document.line_numbers(*path)[index]
    return document.line_numbers("spectra")[k]

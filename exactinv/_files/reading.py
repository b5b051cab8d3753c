"""Reading a file. Its format is told from its content, so that a pipe is as good as a file."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from exactinv._base import limits
from exactinv._base.errors import InputError, warn
from exactinv._data.rows import Rows, symmetric, to_rows
from exactinv._data.spectra import NumericSpectra, Spectra
from exactinv._data.spectral_data import SpectralData
from exactinv._files.cells import Spacing
from exactinv._files.consoles import named_lines, plain_text, without_factor
from exactinv._files.containers import is_container, read_container
from exactinv._files.delimited import read_decimal_commas, read_delimited
from exactinv._files.documents import Document, is_document
from exactinv._files.graph6 import is_graph6, read_graph6
from exactinv._files.latex import read_latex
from exactinv._files.matrices import (
    is_square,
    matrix_of_document,
    matrix_of_table,
)
from exactinv._files.matrix_market import is_matrix_market, read_matrix_market
from exactinv._files.measures import (
    Lists,
    Measure,
    lists_of_document,
    moments_of_table,
    table_of_arrays,
    weights_of_table,
)
from exactinv._files.npy import Arrays, is_npy, read_npy
from exactinv._files.pasted import read_pasted
from exactinv._files.source import Path, decode, name_of, read_bytes, split_part
from exactinv._files.spectra import (
    band_of_document,
    band_of_table,
    data_of_document,
    data_of_table,
    jacobi_of_document,
    jacobi_of_table,
    not_spectra,
)
from exactinv._files.table import Table
from exactinv._files.words import SYMBOL, drop_marked_labels, drop_padding, drop_words, note_titles
from exactinv._matrix.entries import Explicit
from exactinv._matrix.exact import ExactMatrix

if TYPE_CHECKING:
    from exactinv._files.families import Declared

T = TypeVar("T")
_UNKNOWN_NAME = re.compile(rf"as a number: unknown name '({SYMBOL.pattern})'")


class Reading(NamedTuple, Generic[T]):
    value: T
    notes: list[str]  # what was assumed about the file


_Content = Table | Document | Arrays | Rows


def read_matrix(path: Path, *, symmetrize: bool = False, parameters: Any = None) -> ExactMatrix:
    """Read a real symmetric matrix, exactly, from a table, Matrix Market, JSON or binary file.

    ``symmetrize`` averages a matrix that is not symmetric with its transpose. Whatever had to be
    assumed about the file is told in an ExactinvWarning. ``parameters`` are the names or SymPy
    symbols that the entries may hold.
    """
    return warned(path, matrix_in(path, symmetrize=symmetrize, parameters=parameters))


def read_spectra(path: Path, *, parameters: Any = None) -> SpectralData:
    """Read a data file, or a table with one spectrum a line or a column."""
    return warned(path, spectra_in(path, parameters=parameters))


def warned(path: Path, found: Reading[T]) -> T:
    """The value, after a warning for each note."""
    for text in found.notes:
        warn(f"{name_of(path)}: {text}")
    return found.value


def matrix_in(path: Path, *, symmetrize: bool, parameters: Any = None) -> Reading[ExactMatrix]:
    return _read(
        path, lambda content: _matrix(content, symmetrize, parameters), lambda _: True, parameters
    )


def spectra_in(
    path: Path, *, is_band: bool = False, parameters: Any = None
) -> Reading[SpectralData]:
    return _read(
        path,
        lambda content: _spectra(content, name_of(path), is_band, parameters),
        parameters=parameters,
    )


def jacobi_spectra_in(path: Path, parameters: Any = None) -> Reading[Spectra]:
    """The spectrum of A(N), then that of A(N-1) if the file has it."""
    return _read(path, lambda content: _jacobi(content, parameters), parameters=parameters)


def weights_in(path: Path, parameters: Any = None) -> Reading[Measure]:
    """The nodes, then their weights."""
    return _lists_in(path, ["nodes", "weights"], weights_of_table, parameters)


def moments_in(path: Path, parameters: Any = None) -> Reading[Measure]:
    return _lists_in(path, ["moments"], moments_of_table, parameters)


def band_spectra_in(path: Path) -> Reading[dict[str, Any]]:
    """The fields of a data file whose spectra need not start with that of A(1)."""
    return _read(path, _band)


def matrix_or_spectra_in(
    path: Path, *, symmetrize: bool, is_band: bool = False, parameters: Any = None
) -> Reading[ExactMatrix | SpectralData]:
    def either(content: _Content) -> ExactMatrix | SpectralData:
        is_matrix = not (isinstance(content, Document) and "spectra" in content.fields)
        if isinstance(content, Table):
            is_matrix = is_square(content)
            content.notes.append(
                "the table is square, so it is read as a matrix (see --as)"
                if is_matrix
                else "the table is a triangle, so it is read as spectra (see --as)"
            )
        if is_matrix:
            return _matrix(content, symmetrize, parameters)
        return _spectra(content, name_of(path), is_band, parameters)

    return _read(path, either, Arrays.is_a_matrix, parameters)


def _declared(content: _Content, parameters: Any) -> Declared | None:
    """The parameters that the caller or the document names. A table's cells may then hold them."""
    own = content.fields.get("parameters") if isinstance(content, Document) else None
    if (own is None and parameters is None) or not isinstance(content, Table | Document):
        return None
    from exactinv._files.families import Declared

    declared = Declared(own, parameters)
    if isinstance(content, Table):
        content.read_cell = declared.cell
    return declared


def _matrix(content: _Content, symmetrize: bool, parameters: Any) -> ExactMatrix:
    if isinstance(content, Arrays):
        return ExactMatrix(Explicit(to_rows(content.matrix(), symmetrize=symmetrize)))
    declared, stated = _declared(content, parameters), None
    document = content if isinstance(content, Document) else None
    if isinstance(content, Table):
        content = matrix_of_table(content)
    elif isinstance(content, Document):
        stated = content.fields.get("conditions")
        content = matrix_of_document(content, declared.cell if declared else None)
    if declared:
        return declared.matrix(content, stated, symmetrize)
    rows = symmetric(content, symmetrize=symmetrize)
    if document is None or document.fields.get("uncertainty") is None:
        return ExactMatrix(Explicit(rows))
    from exactinv._files.uncertainty import uncertain_entries

    return ExactMatrix(uncertain_entries(rows, document))


def _spectra(content: _Content, name: str, is_band: bool, parameters: Any) -> SpectralData:
    if isinstance(content, Table | Document) and (declared := _declared(content, parameters)):
        return declared.data(content)
    if isinstance(content, Table):
        return data_of_table(content, name, is_band)
    if isinstance(content, Document):
        return data_of_document(content, name, is_band)
    raise not_spectra()


def _jacobi(content: _Content, parameters: Any) -> Spectra:
    if isinstance(content, Table | Document) and (declared := _declared(content, parameters)):
        return declared.jacobi_spectra(content)
    if isinstance(content, Table):
        return NumericSpectra(jacobi_of_table(content))
    if isinstance(content, Document):
        return NumericSpectra(jacobi_of_document(content))
    raise not_spectra()


def _lists_in(
    path: Path, keys: list[str], of_table: Callable[[Table], Lists], parameters: Any
) -> Reading[Measure]:
    def measure(content: _Content) -> Measure:
        declared = _declared(content, parameters)
        if isinstance(content, Table):
            lists = of_table(content)
        elif isinstance(content, Document):
            lists = lists_of_document(content, keys, declared.cell if declared else None)
        else:
            raise InputError(f"it holds a matrix, but {' and '.join(keys)} are needed here")
        return Measure(lists, declared.stated if declared else None)

    return _read(
        path, measure, lambda _: False, parameters, lambda arrays: table_of_arrays(arrays, keys)
    )


def _band(content: _Content) -> dict[str, Any]:
    if isinstance(content, Table):
        return band_of_table(content)
    if isinstance(content, Document):
        return band_of_document(content)
    raise not_spectra()


def _read(
    path: Path,
    interpret: Callable[[_Content], T],
    is_a_matrix: Callable[[Arrays], bool] = Arrays.is_a_matrix,
    parameters: Any = None,
    to_table: Callable[[Arrays], Table] = Arrays.table,
) -> Reading[T]:
    """Arrays that are not taken for a matrix reach ``interpret`` as a table."""
    name = name_of(path)
    has_names = parameters is not None
    try:
        with limits.one_input():
            file, part = split_part(path)
            content = read_bytes(file)
            if (found := _binary(content, part)) is not None:
                if isinstance(found, Arrays) and is_a_matrix(found):
                    return Reading(interpret(found), [*found.notes])
                table = found if isinstance(found, Table) else to_table(found)
                if isinstance(found, Arrays):
                    table.notes[:0] = found.notes
                return _interpreted(table, interpret, has_names)
            text = decode(content)
            del content
            if not text or text.isspace():
                raise InputError("the file is empty")
            if is_matrix_market(text) or name.lower().endswith((".mtx", ".mtx.gz")):
                return Reading(interpret(read_matrix_market(text)), [])
            if name.lower().endswith((".g6", ".g6.gz")) or (not has_names and is_graph6(text)):
                return Reading(interpret(read_graph6(text)), [])
            if is_document(text):
                return Reading(interpret(document := Document(text)), document.notes)
            return _read_table(text, interpret, has_names)
    except InputError as error:
        joint = "," if str(error).startswith(("line ", "column ")) else ":"
        unknown = _UNKNOWN_NAME.search(str(error)) if parameters is None else None
        hint = (
            f"\nIf {unknown[1]} is a parameter, declare it: --parameters {unknown[1]}"
            if unknown
            else ""
        )
        raise InputError(f"{name}{joint} {error}{hint}") from None


def _binary(content: bytes, part: str | None) -> Table | Arrays | None:
    if is_container(content):
        return read_container(content, part)
    if part is not None:
        raise InputError("only .xlsx, .mat and .npz files have parts to choose from")
    return Arrays([""], lambda _: read_npy(content)) if is_npy(content) else None


def _read_table(text: str, interpret: Callable[[Table], T], has_names: bool) -> Reading[T]:
    """The one reading of a table of text.

    In `1 - 2` there may be one entry or two. The shape decides, or the user must.
    """
    spacing = Spacing(loose_signs=False)
    outcomes = [_attempt(text, spacing, interpret, has_names)]
    if spacing.in_doubt:
        loose = _attempt(text, Spacing(loose_signs=True), interpret, has_names)
        outcomes = [loose] if spacing.seen_loose else [*outcomes, loose]
    readings = [outcome for outcome in outcomes if isinstance(outcome, tuple)]
    if not readings:
        assert isinstance(outcomes[0], InputError)
        raise outcomes[0]
    (assumed, reading), *others = sorted(readings, key=lambda pair: pair[0])
    if others and others[0][0] == assumed:
        raise InputError(
            "a sign with a space on both sides may start an entry or continue one. "
            "Separate the entries with commas."
        )
    return reading


def _attempt(
    text: str, spacing: Spacing, interpret: Callable[[Table], T], has_names: bool
) -> tuple[int, Reading[T]] | InputError:
    """A reading, after the number of assumptions that it takes."""
    try:
        if (table := read_latex(text)) is None:
            bare, factor = without_factor(plain_text(text))
            table = read_pasted(bare, spacing) or read_delimited(bare, spacing, has_names=has_names)
            table.scale, table.names = factor, named_lines(text)
        reading = _interpreted(table, interpret, has_names)
    except InputError as error:
        return error
    return len(table.notes), reading


def _interpreted(table: Table, interpret: Callable[[Table], T], has_names: bool) -> Reading[T]:
    """The value of a table without its decoration. An error tells what was assumed on the way."""
    try:
        if table.separator is not None:
            (drop_marked_labels if has_names else drop_words)(table)
            read_decimal_commas(table)
        if not table.lines:
            raise InputError("the file has no numbers")
        if table.scale and table.scale.number > table.lines[0].number:
            raise InputError(f"line {table.scale.number}: a common factor must come first")
        drop_padding(table)
        note_titles(table)
        return Reading(interpret(table), table.notes + table.doubts)
    except InputError as error:
        assumed = table.notes
        if table.headings and not any("title" in text for text in assumed):
            assumed.insert(0, f"line {table.headings[-1].number} is read as a title or header")
        raise InputError(f"{error} (Here {'; '.join(assumed)}.)") if assumed else error from None

"""Delivering a matrix, or a list of solutions, in the format asked for."""

import math
import os
from contextlib import suppress
from itertools import islice
from typing import Any

from flint import fmpz

from exactinv._api.solutions import Solutions
from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv._cli.options import Format
from exactinv._cli.output import emit, emit_csv, emit_json, note
from exactinv._files import writing
from exactinv._matrix.digits import DEFAULT_DIGITS
from exactinv._matrix.display import matrix_latex, matrix_text, terminal_width
from exactinv._matrix.exact import ExactMatrix, entries_in, has_symbols, notes_on

_COMMENT = {Format.TEXT: "", Format.CSV: "# ", Format.LATEX: "% "}
_EXTENSIONS = {".json": "json", ".csv": "csv", ".tex": "latex", ".mtx": "mtx"}


def deliver_matrix(
    matrix: ExactMatrix, form: Format, digits: int | None, output: str | None
) -> None:
    if has_symbols(matrix):
        _deliver_family(matrix, form, digits, output)
        return
    distance = writing.distance_of(matrix, digits)
    is_for_people = form in (Format.TEXT, Format.LATEX)
    is_shortened = (
        is_for_people and digits is None and bool(entries_in(matrix).supported_decimals())
    )
    if form is Format.JSON:
        emit_json(_document(matrix, digits, distance), output)
    elif is_shortened and output not in (None, "-"):
        # A file keeps the matrix that was proved, which this many digits give in full.
        emit(_text(matrix, form, DEFAULT_DIGITS, output), output)
    else:
        (emit_csv if form is Format.CSV else emit)(_text(matrix, form, digits, output), output)
    _note_form([matrix], form, digits, output)
    if is_shortened and output in (None, "-"):
        note(
            "only the digits that the data support are shown. With all digits (-o FILE, or "
            f"--format csv), the spectra are proved to lie within {distance} of the data"
        )
    elif distance is not None:
        note(f"the spectra of this matrix are proved to lie within {distance} of the data")
    for text in notes_on(matrix):
        note(text)


def _document(matrix: ExactMatrix, digits: int | None, distance: str | None) -> dict[str, Any]:
    document = writing.document_of(writing.written(matrix, digits)) | {"unique": matrix.unique}
    if distance is not None:
        document["distance"] = distance
    if sizes := writing.uncertainty_of(matrix, by_diagonals="diagonals" in document):
        document["uncertainty"] = sizes
    return document


def _deliver_family(
    matrix: ExactMatrix, form: Format, digits: int | None, output: str | None
) -> None:
    from exactinv._parameters.symbolic import symbolic_latex, symbolic_text

    if digits is not None or form is Format.MTX:
        flag = "--format mtx" if digits is None else "--digits"
        raise InputError(f"{flag} needs numbers, but the entries hold parameters")
    if form in (Format.TEXT, Format.LATEX):
        emit(
            symbolic_text(matrix, first=1) if form is Format.TEXT else symbolic_latex(matrix),
            output,
        )
    else:
        entries, keys = writing.family_of(matrix)
        if form is Format.JSON:
            emit_json(writing.document_of(entries) | {"unique": matrix.unique} | keys, output)
        else:
            emit_csv(writing.csv_of(entries), output)
            if keys["conditions"]:
                note(f"the matrix is valid where {' and '.join(keys['conditions'])}")
    _note_form([matrix], form, digits, output)
    for text in notes_on(matrix):
        note(text)


def deliver_solutions(
    found: Solutions,
    limit: int,
    form: Format,
    digits: int | None,
    output: str | None,
    *,
    formula: bool = False,
) -> None:
    """Write what is known in any case, then end as the count says, or the want of a formula."""
    if formula and form is Format.MTX:
        raise InputError("--format mtx needs numbers, but --formula gives parameters")
    count, listed, doubt = _survey(found, limit)
    families, no_formula = _formulas(found) if formula and count is not None else (None, None)
    total = None if count is None else "infinite" if count == math.inf else str(fmpz(int(count)))
    if form is Format.JSON:
        solutions = [writing.document_of(writing.written(matrix, digits)) for matrix in listed]
        dimension = None
        with suppress(Undecided):
            dimension = None if count is None else found.dimension
        document: dict[str, Any] = {"count": total, "dimension": dimension, "solutions": solutions}
        if formula:
            document["families"] = families and list(map(_formula_document, families))
        emit_json(document, output)
    elif form is Format.MTX:
        if len(listed) > 1:
            raise InputError("a Matrix Market file holds one matrix: pass --limit 1")
        if listed:
            emit(_text(listed[0], form, digits, output), output)
        note(_headline(total, len(listed)))
    else:
        mark = _COMMENT[form]
        parts = [mark + _headline(total, len(listed))]
        for k, matrix in enumerate(families or (), 1):
            names = ", ".join(map(str, matrix.parameters))
            parts.append(f"{mark}Formula {k}, in {names}:\n{_formula_text(matrix, form)}")
        for k, matrix in enumerate(listed, 1):
            parts.append(f"{mark}Solution {k}:\n{_text(matrix, form, digits, output)}")
        (emit_csv if form is Format.CSV else emit)("\n\n".join(parts), output)
    _note_form(listed, form, digits, output)
    if count is None:
        assert doubt is not None
        raise doubt
    if count == 0:
        raise NoSolution(found.reason or "no matrix fits the data")
    if count == math.inf and found.reason:
        note(found.reason)
    if doubt is not None:
        note(f"the count is proved, but the listing stopped early: {doubt}")
    if families:
        note(
            "a formula is proved to fit wherever it is valid. It may leave out limits where a "
            "parameter is infinite, and other families"
        )
    if no_formula is not None:
        raise no_formula


def _formulas(found: Solutions) -> tuple[list[ExactMatrix] | None, Undecided | None]:
    """The formulas, or why there are none."""
    try:
        return found.families, None
    except Undecided as error:
        return None, error


def _formula_document(matrix: ExactMatrix) -> dict[str, Any]:
    entries, keys = writing.family_of(matrix)
    return writing.document_of(entries) | keys


def _formula_text(matrix: ExactMatrix, form: Format) -> str:
    from exactinv._parameters.symbolic import symbolic_latex, symbolic_text

    if form is Format.TEXT:
        return symbolic_text(matrix, first=1)
    if form is Format.LATEX:
        return symbolic_latex(matrix)
    entries, keys = writing.family_of(matrix)
    valid = [f"# valid where {' and '.join(keys['conditions'])}"] if keys["conditions"] else []
    return "\n".join([writing.csv_of(entries), *valid])


def _survey(
    found: Solutions, limit: int
) -> tuple[int | float | None, list[ExactMatrix], Undecided | None]:
    """The count or None, the first solutions, and what stopped either."""
    count, listed, doubt = None, list[ExactMatrix](), None
    try:
        listed.extend(islice(found, min(limit, 2**31)))  # keeps those found before an error
    except Undecided as error:
        doubt = error
    try:
        count = found.count
    except Undecided as error:
        doubt = error
    return count, listed, doubt


def _headline(total: str | None, listed: int) -> str:
    if total == "0":
        return "No matrix fits."
    if total is None:
        return f"The count is undecided; {listed} listed."
    if total == "infinite":
        return f"Infinitely many matrices fit, up to equivalence; {listed} listed."
    claim = "1 matrix fits" if total == "1" else f"{total} matrices fit"
    return f"{claim}, up to equivalence{'' if total == str(listed) else f'; {listed} listed'}."


def _text(matrix: ExactMatrix, form: Format, digits: int | None, output: str | None) -> str:
    if form is Format.TEXT:
        return matrix_text(
            entries_in(matrix), digits, terminal_width() if output in (None, "-") else None
        )
    if form is Format.MTX:
        return writing.mtx_of(matrix, digits)
    writing.check_fits_a_table(matrix.order)
    if form is Format.LATEX:
        return matrix_latex(entries_in(matrix), digits)
    return writing.csv_of(writing.written(matrix, digits))


def _note_form(
    matrices: list[ExactMatrix], form: Format, digits: int | None, output: str | None
) -> None:
    if digits is None and not all(A.has_closed_form or A.distance is not None for A in matrices):
        note(
            "some entries have no closed form of readable size, so they are written to "
            f"{DEFAULT_DIGITS} proved digits; --digits gives more"
        )
    suggested = _EXTENSIONS.get(os.path.splitext(output or "")[1].lower())
    if form is Format.TEXT and suggested:
        note(f"{output} holds text for people; --format {suggested} writes what its name says")

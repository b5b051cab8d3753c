"""A matrix in the forms that programs read: the result document, CSV and Matrix Market."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from flint import fmpq

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._data.rows import Rows, bandwidth_of
from exactinv._files.matrix_market import write_matrix_market
from exactinv._matrix.digits import DEFAULT_DIGITS, decimals
from exactinv._matrix.exact import ExactMatrix, entries_in
from exactinv._numbers.algebraic import Number, accurate_ball, as_rational
from exactinv._numbers.balls import midpoint
from exactinv._text.parse import parse_number
from exactinv._text.printing import (
    decimal_exponent,
    describe,
    round_to_places,
    terminating_decimal,
    to_text,
)

_LARGEST_FULL_BAND = 1000  # a longer band is written by diagonals, as its zeros would fill the file
_DISTANCE_DIGITS = 6


class Written(NamedTuple):
    """The entries that are not zero, as text: exact, or else proved to ``digits``."""

    rows: list[dict[int, str]]
    digits: int | None


def written(matrix: ExactMatrix, digits: int | None) -> Written:
    """Closed forms, unless ``digits`` asks for decimals or none is readable."""
    if digits is None and (rows := entries_in(matrix).closed_form) is not None:
        return Written(_each_entry(rows, lambda i, j, value: to_text(value)), None)
    digits = digits or DEFAULT_DIGITS
    return Written(decimals(entries_in(matrix), digits), digits)


def document_of(text: Written) -> dict[str, Any]:
    """The keys "matrix" (or "diagonals") and "exact" of a result document.

    >>> document_of(Written([{1: "sqrt(2)"}, {0: "sqrt(2)", 1: "1"}], None))
    {'matrix': [['0', 'sqrt(2)'], ['sqrt(2)', '1']], 'exact': True}
    """
    rows, exact = text.rows, text.digits is None
    order = len(rows)
    bandwidth = bandwidth_of(rows)
    if order <= _LARGEST_FULL_BAND or 2 * bandwidth >= order:
        return {"matrix": _full(rows), "exact": exact}
    diagonals = [[rows[i].get(i + k, "0") for i in range(order - k)] for k in range(bandwidth + 1)]
    return {"diagonals": diagonals, "exact": exact}


def uncertainty_of(matrix: ExactMatrix, *, by_diagonals: bool) -> list[list[float | str]] | None:
    """The key "uncertainty" of a result document. JSON has no number for "inf"."""
    if (rows := entries_in(matrix).uncertainty()) is None:
        return None

    def cell(i: int, j: int) -> float | str:
        size = rows[i].get(j, 0)
        return "inf" if size == math.inf else size

    order = len(rows)
    if by_diagonals:
        return [[cell(i, i + k) for i in range(order - k)] for k in range(len(rows[0]))]
    return [[cell(i, j) for j in range(order)] for i in range(order)]


def family_of(matrix: ExactMatrix) -> tuple[Written, dict[str, Any]]:
    """Entries with parameters, and the keys "parameters" and "conditions" of their document."""
    from exactinv._symbols import text

    rows = [{j: text.written(x) for j, x in enumerate(row) if x != 0} for row in matrix]
    return Written(rows, None), {
        "parameters": [*map(text.name_of, matrix.parameters)],
        "conditions": text.condition_list(matrix.conditions, matrix.parameters),
    }


def csv_of(text: Written) -> str:
    """A row a line. CRootOf has a comma, so such a cell is quoted."""
    return "\n".join(
        ",".join(f'"{cell}"' if "," in cell else cell for cell in row) for row in _full(text.rows)
    )


def mtx_of(matrix: ExactMatrix, digits: int | None) -> str:
    if digits is not None:
        claim = f"Each entry is within 1e-{digits} times the largest |eigenvalue| of the true one."
        return write_matrix_market(decimals(entries_in(matrix), digits), claim)
    # A fit within a tolerance has no closed form if its entries are just decimals.
    if (
        rows := entries_in(matrix).closed_form
        if matrix.distance is None
        else entries_in(matrix).exact_rows()
    ) is None:
        raise _needs_digits("the entries have no closed form")
    return write_matrix_market(_each_entry(rows, _exact_decimal), "The entries are exact.")


def distance_of(matrix: ExactMatrix, digits: int | None) -> str | None:
    """A bound on how far the spectra of the matrix, as printed, lie from rounded data.

    Rounding the entries moves no eigenvalue of a block by more than the largest row sum of errors.
    """
    if matrix.distance is None:
        return None
    bound = fmpq(matrix.distance.numerator, matrix.distance.denominator)
    if digits is not None or entries_in(matrix).closed_form is None:
        bound += max(
            sum(_above(parse_number(texts.get(j, "0")) - x) for j, x in row.items())
            for texts, row in zip(written(matrix, digits).rows, entries_in(matrix).exact_rows())
        )
    if bound == 0:
        return "0"
    places = _DISTANCE_DIGITS - 1 - decimal_exponent(bound)
    unit = fmpq(10) ** -places
    return round_to_places((bound / unit).ceil() * unit, places)


def _above(error: Number) -> fmpq:
    """A fraction that is at least the absolute value, and not much more."""
    if isinstance(error, fmpq):
        return abs(error)
    return abs(midpoint(accurate_ball(error, 32))) * (1 + fmpq(1, 2**28))


def check_fits_a_table(order: int) -> None:
    if order > limits.MAX_DEGREE:
        raise InputError(
            f"a full table of order {order:,} is above the limit of {limits.MAX_DEGREE:,}; "
            "--format json and --format mtx store a band as a band"
        )


def _exact_decimal(i: int, j: int, value: Number) -> str:
    rational = as_rational(value)
    if isinstance(rational, fmpq) and rational.q == 1:
        return str(rational)
    if rational is None or (text := terminating_decimal(rational)) is None:
        raise _needs_digits(f"entry ({i + 1}, {j + 1}) is {describe(value)}")
    return text


def _needs_digits(reason: str) -> InputError:
    return InputError(
        f"Matrix Market holds only decimals, but {reason}. "
        "Pass --digits K to round, or take --format json or csv."
    )


def _each_entry(rows: Rows, write: Callable[[int, int, Number], str]) -> list[dict[int, str]]:
    texts: list[dict[int, str]] = [{} for _ in rows]
    for i, row in enumerate(rows):
        for j, value in row.items():
            if j >= i:
                texts[i][j] = texts[j][i] = write(i, j, value)
    return texts


def _full(rows: list[dict[int, str]]) -> list[list[str]]:
    check_fits_a_table(len(rows))
    return [[row.get(j, "0") for j in range(len(rows))] for row in rows]

"""A symmetric matrix as sparse rows of exact numbers, from whatever kind of matrix is given."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from flint import fmpq

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._data.graphs import adjacency, is_graph
from exactinv._numbers.algebraic import Number, sign
from exactinv._text.convert import filled_places, is_from, is_sequence, to_number
from exactinv._text.printing import describe

# Row i maps each column to its non-zero entry, so a band is stored as a band.
Rows = list[dict[int, Number]]

_Entries = Iterable[tuple[int, int, Any]]
_ZERO = fmpq(0)


class OwnMatrix:
    """A matrix of this package, whose rows need no conversion."""

    def _exact_rows(self) -> Rows:
        raise NotImplementedError


def to_rows(matrix: Any, *, symmetrize: bool = False) -> Rows:
    """The rows of a square, symmetric matrix; ``symmetrize`` averages it with its transpose.

    >>> to_rows([[1, 0.5], ["1/2", 0]])
    [{0: 1, 1: 1/2}, {0: 1/2}]
    """
    return symmetric(square_rows(matrix), symmetrize=symmetrize)


def square_rows(matrix: Any) -> Rows:
    """The rows of a square matrix, symmetric or not."""
    if isinstance(matrix, OwnMatrix):
        return matrix._exact_rows()
    order, entries = _entries(matrix)
    rows: Rows = [{} for _ in range(order)]
    for i, j, value in entries:
        try:
            add_entry(rows, i, j, to_number(value))
        except InputError as error:
            raise InputError(f"row {i + 1}, column {j + 1}: {error}") from None
    return rows


def check_band(
    rows: Sequence[Mapping[int, Any]], bandwidth: int, written: Sequence[Sequence[Any]] = ()
) -> None:
    """Refuse a matrix that has an entry outside the band, naming it as ``written`` if given."""
    if (actual := bandwidth_of(rows)) > bandwidth:
        i, j = next((i, i + actual) for i, row in enumerate(rows) if i + actual in row)
        raise InputError(
            f"the matrix has bandwidth {actual}, not {bandwidth} or less: entry "
            f"({i + 1}, {j + 1}) is {written[i][j] if written else describe(rows[i][j])}"
        )


def bandwidth_of(rows: Sequence[Mapping[int, object]]) -> int:
    """The number of diagonals above the main one, up to the last that is not zero.

    >>> bandwidth_of(to_rows([[1, 2, 0], [2, 1, 2], [0, 2, 1]]))
    1
    """
    return max(0, max((max(row) - i for i, row in enumerate(rows) if row), default=0))


def check_shape(height: int, width: int) -> None:
    """Refuse a matrix that is empty, not square or too large."""
    limits.check("the order", max(height, width), limits.MAX_ORDER)
    if height != width:
        raise InputError(f"the matrix is not square: it is {height} x {width}")
    if height == 0:
        raise InputError("the matrix is empty")


def add_entry(rows: Rows, i: int, j: int, value: Number) -> None:
    """Add ``value`` to entry (i, j), storing no zero."""
    row = rows[i]
    if j in row:
        value = row.pop(j) + value
    if value != 0:
        row[j] = value


def symmetric(rows: Rows, *, symmetrize: bool) -> Rows:
    """The rows if they are symmetric; otherwise their average with the transpose, or an error."""
    unequal = {
        (min(i, j), max(i, j))
        for i, row in enumerate(rows)
        for j, value in row.items()
        if (mirror := rows[j].get(i)) is None or (i < j and mirror != value)
    }
    if not unequal:
        return rows
    if not symmetrize:
        raise _asymmetry(rows, sorted(unequal))
    rows = [dict(row) for row in rows]
    for i, j in unequal:
        mean = (rows[i].pop(j, _ZERO) + rows[j].pop(i, _ZERO)) / 2
        if mean != 0:
            rows[i][j] = rows[j][i] = mean
    return rows


def _asymmetry(rows: Rows, pairs: list[tuple[int, int]]) -> InputError:
    def gap(pair: tuple[int, int]) -> Number:
        difference = rows[pair[0]].get(pair[1], _ZERO) - rows[pair[1]].get(pair[0], _ZERO)
        return difference * sign(difference)

    i, j = max(pairs, key=gap)
    sides = {j > i for i, row in enumerate(rows) for j in row if j != i}
    return InputError(
        f"the matrix is not symmetric: entry ({i + 1}, {j + 1}) is "
        f"{describe(rows[i].get(j, _ZERO))} but entry ({j + 1}, {i + 1}) is "
        f"{describe(rows[j].get(i, _ZERO))}, a difference of {describe(gap((i, j)))}"
        + (f" (the worst of {len(pairs)} pairs)" if len(pairs) > 1 else "")
        + (
            ". If one triangle is meant, leave out the zeros of the other"
            if len(sides) == 1
            else ""
        )
        + ". To average it with its transpose, pass --symmetrize (read_matrix: symmetrize=True)."
    )


def _entries(matrix: Any) -> tuple[int, _Entries]:
    """The order, and (row, column, value) for at least the entries that are not zero."""
    if hasattr(matrix, "tocoo"):  # SciPy sparse; repeated positions add up
        order = _order(matrix.shape)
        sparse = matrix.tocoo()
        return order, zip(sparse.row.tolist(), sparse.col.tolist(), _scalars(sparse.data))
    if is_graph(matrix):
        return _order((len(matrix), len(matrix))), adjacency(matrix)
    if is_from(matrix, "sympy", "MatrixBase"):
        return _order(matrix.shape), ((i, j, x) for (i, j), x in matrix.todok().items())
    if hasattr(matrix, "__array__") and "numpy" in sys.modules:
        numpy = sys.modules["numpy"]
        if numpy.ma.is_masked(matrix):
            raise InputError("the matrix has masked entries")
        if hasattr(matrix, "columns") and hasattr(matrix, "index"):  # pandas
            down, across = list(matrix.index), list(matrix.columns)
            if down != across and set(down) == set(across):
                raise InputError("the columns are labelled in another order than the rows")
        array = numpy.asarray(matrix)
        order = _order(array.shape)
        numeric = array.dtype.kind in "biufc"
        i, j = numpy.nonzero(array if numeric else numpy.ones(array.shape, bool))
        return order, zip(i.tolist(), j.tolist(), _scalars(array[i, j]))
    if hasattr(matrix, "tolist"):  # mpmath, FLINT
        matrix = matrix.tolist()
    if not is_sequence(matrix):
        hint = "; read_matrix reads a file" if isinstance(matrix, str) else ""
        raise InputError(f"expected a matrix, found a value of type {type(matrix).__name__}{hint}")
    lines = list(matrix)
    return _order((len(lines), len(lines))), _listed(lines)


def _order(shape: tuple[int, ...]) -> int:
    if len(shape) != 2:
        raise InputError(f"a matrix has 2 dimensions, but this array has {len(shape)}")
    check_shape(*shape)
    return shape[0]


def _scalars(array: Any) -> Any:
    """The items of a NumPy vector. A short float keeps its type, which fixes its decimal."""
    if array.dtype.kind == "b":
        array = array.astype("int64")
    return array.tolist() if array.dtype.kind in "iu" or array.dtype == float else array


def _listed(lines: list[Any]) -> Iterator[tuple[int, int, Any]]:
    order = len(lines)
    for i, line in enumerate(lines):
        if isinstance(line, dict):
            if not all(type(j) is int and 0 <= j < order for j in line):
                raise InputError(f"row {i + 1}: its keys must be columns from 0 to {order - 1}")
            yield from ((i, j, value) for j, value in line.items())
        elif not is_sequence(line):
            raise InputError(f"row {i + 1} is not a list of numbers")
        elif len(cells := line if isinstance(line, list) else list(line)) != order:
            raise InputError(
                f"the matrix is not square: it has {order} rows, but row {i + 1} has {len(cells)} "
                + ("entry" if len(cells) == 1 else "entries")
            )
        else:
            yield from ((i, j, cells[j]) for j in filled_places(cells, i))

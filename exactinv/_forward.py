"""From a matrix to spectral data that exactly one matrix fits."""

from typing import Any

from exactinv import _limits, _progress
from exactinv._data import SpectralData
from exactinv._errors import InputError, Undecided
from exactinv._fields import Direction, to_bandwidth, to_count
from exactinv._matrix.entries import Staged
from exactinv._matrix.exact import ExactMatrix
from exactinv._numbers.convert import is_symbolic
from exactinv._numbers.linear import Vector, leading_sign
from exactinv._numbers.printing import describe
from exactinv._numbers.rows import Rows, bandwidth_of, to_rows
from exactinv._spectrum import Spectrum
from exactinv._steps.band import band_columns
from exactinv._steps.block import columns_of
from exactinv._steps.interlacing import known_levels
from exactinv._steps.signs import direction_of
from exactinv._steps.stage import Stage
from exactinv._steps.step import IGNORED, Step


def spectral_data(
    matrix: Any, *, bandwidth: int | None = None, window: int | None = None
) -> SpectralData:
    """The spectra of a symmetric matrix's nested blocks or windows, with the signs that fix it.

    With a ``bandwidth``, a step past the first block gets only its column sign wherever the
    spectra are proved to fix the column up to sign.

    >>> data = spectral_data([[1, 1, -1], [1, 3, 1], [-1, 1, 3]])
    >>> data.spectra, data.signs
    ([[1], [2 - sqrt(2), sqrt(2) + 2], [0, 3, 4]], ('+', '++'))
    """
    if is_symbolic(matrix):
        raise InputError("the matrix has symbols; its signs are decided only for numbers")
    entries = matrix._entries if isinstance(matrix, ExactMatrix) else None
    is_dense = bandwidth is None and window is None
    if is_dense and isinstance(entries, Staged) and (data := _defining_data(entries)):
        return data
    rows = to_rows(matrix)
    order = len(rows)
    window = order if window is None else min(order, to_count(window, "the window", 1))
    width = to_bandwidth(bandwidth, order, window)
    _limits.check("the order of a block (a smaller window avoids this)", window, _limits.MAX_DEGREE)
    check_band(rows, width)

    stage = Stage(window - 1, width)
    spectra, column_signs = [], []
    signs: list[str | None] = []
    directions: list[Direction | None] = []
    for column in columns_of(rows, width):
        _progress.report("computing spectra", stage.order, order)
        known = stage.known()
        assert known is not None and known.block is not None
        spectra.append(Spectrum.from_polynomial(known.block.next_polynomial(column)))
        step = Step(stage, spectra[-1], _known=known)
        is_fixed = not step.is_dense and is_fixed_up_to_sign(step)
        signs.append(None if is_fixed else step.signs_of(column.above))
        directions.append(_direction(step, column.above) if IGNORED in (signs[-1] or "") else None)
        column_signs.append("-" if leading_sign(column.above) < 0 else "+")
        stage = stage.child(*column, spectra[-1])
    return SpectralData(
        spectra,
        signs=[text and text.replace(IGNORED, "+") for text in signs[1:]],
        bandwidth=width,
        column_signs="".join(column_signs[1:]) if width < window - 1 else None,
        directions=directions[1:],
    )


def _defining_data(entries: Staged) -> SpectralData | None:
    """For a matrix without closed form that is defined by nested data: those data."""
    if not entries.stage.is_nested or entries.exact:
        return None
    stages = list(entries.stage.ancestry())[::-1]
    signs, directions = [], []
    for stage in stages[1:]:
        sides = list(zip(stage.move.signs, known_levels(stage.move.levels)))
        if any(side < 0 and level.is_sphere for side, level in sides):
            return None  # against the default direction, which no vector of the data may express
        signs.append("".join("+-"[side < 0] * level.before for side, level in sides))
        direction = stage.move.direction
        if stage.above is not None:
            direction = _direction(Step(stage.parent, stage.spectrum), stage.above)
        directions.append(direction)
    return SpectralData([stage.spectrum for stage in stages], signs=signs, directions=directions)


def check_band(rows: Rows, bandwidth: int) -> None:
    """Refuse a matrix that has an entry outside the band."""
    if (actual := bandwidth_of(rows)) > bandwidth:
        i = next(i for i, row in enumerate(rows) if i + actual in row)
        raise InputError(
            f"the matrix has bandwidth {actual}, not {bandwidth} or less: entry "
            f"({i + 1}, {i + actual + 1}) is {describe(rows[i][i + actual])}"
        )


def is_fixed_up_to_sign(step: Step) -> bool:
    """Whether it is proved that only a column and its negative fit this band step."""
    try:
        columns = band_columns(step, at_most=2)
    except Undecided:
        return False
    return len(columns) <= 2 and not any(found.freedom for found in columns)


def _direction(step: Step, column: Vector) -> Direction | None:
    return direction_of(step.block, column, step.spheres) if step.spheres.degree else None

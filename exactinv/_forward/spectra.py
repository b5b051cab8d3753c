"""From a matrix to spectral data that exactly one matrix fits."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, count, zip_longest
from typing import Any

from flint import fmpq

from exactinv._base import limits, progress
from exactinv._base.errors import Undecided
from exactinv._base.second_core import has_second_core
from exactinv._data.fields import Direction, to_bandwidth, to_window
from exactinv._data.problem import StepData
from exactinv._data.rows import check_band, to_rows
from exactinv._data.spectral_data import SpectralData
from exactinv._data.spectrum import Spectrum
from exactinv._matrix.entries import ImplicitEntries
from exactinv._matrix.exact import ExactMatrix, entries_in
from exactinv._numbers.algebraic import ZERO, dot
from exactinv._numbers.linear import Vector, all_rational, leading_sign, unit_vector
from exactinv._numbers.polynomial import Polynomial
from exactinv._steps.ahead import LEAST_ORDER, polynomials_ahead
from exactinv._steps.block import NARROW, Block, Column, columns_of
from exactinv._steps.check import IGNORED, signs_of
from exactinv._steps.derived import block_of, implicit_of, last_rows_of, spectrum_of
from exactinv._steps.exactness import CLOSED_FORM, PROOF, made_exact
from exactinv._steps.interlacing import known_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers.band import band_points, is_worth_solving
from exactinv._steps.proposers.hyperplanes import columns_at_most
from exactinv._steps.signs import direction_of
from exactinv._steps.step import Step, steps_of
from exactinv._steps.window import Window, can_slide


def data_of(
    matrix: Any, bandwidth: int | None, window: int | None, jobs: int | None
) -> SpectralData:
    """The spectra of a matrix of numbers, with signs that are proved to leave only that matrix."""
    entries = entries_in(matrix) if isinstance(matrix, ExactMatrix) else None
    is_dense = bandwidth is None and window is None
    if is_dense and isinstance(entries, ImplicitEntries) and (data := _defining_data(entries)):
        return data
    rows = to_rows(matrix)
    order = len(rows)
    window = to_window(window, order)
    width = to_bandwidth(bandwidth, order, window)
    limits.check("the order of a block (a smaller window avoids this)", window, limits.MAX_DEGREE)
    check_band(rows, width)

    columns = columns_of(rows, width)
    del rows  # of a long band, they take as much memory as the result
    steps: list[StepData] = []
    with _known_polynomials(columns[:window], width, jobs) as known:
        nested = steps_of(columns[:window], window - 1, width, known=known)
        found = (_data_of_step(step, partial.column) for step, partial in nested)
        for step_data in chain(found, _sliding_data(columns, window, width)):
            steps.append(step_data)
            progress.report("computing spectra", len(steps), order)
    column_signs = ("-" if leading_sign(column.above) < 0 else "+" for column in columns[1:])
    return SpectralData(
        [step.spectrum for step in steps],
        signs=[step.signs for step in steps[1:]],
        bandwidth=width,
        column_signs="".join(column_signs) if width < window - 1 else None,
        directions=[step.direction for step in steps[1:]],
    )


@contextmanager
def _known_polynomials(
    columns: Sequence[Column], bandwidth: int, jobs: int | None
) -> Iterator[Callable[[int], Polynomial | None]]:
    """The polynomials that a second core gives. Until it has caught up, it is not waited for."""
    is_large = len(columns) >= LEAST_ORDER and bandwidth > NARROW
    if not (is_large and has_second_core(jobs) and Block(columns, bandwidth).is_rational):
        yield lambda _: None
        return
    with polynomials_ahead() as other:
        for column in columns:
            other.send(column)
        yield lambda order: other.polynomial(order) if 0 < order - 1 <= other.order else None


def _data_of_step(step: Step, column: Column) -> StepData:
    """The step's spectrum, with signs and a direction unless it fixes the column up to sign."""
    if not step.is_dense and is_fixed_up_to_sign(step, column.above):
        return StepData(step.spectrum)
    signs = signs_of(step, column.above)
    direction = _direction(step, column.above) if IGNORED in signs else None
    return StepData(step.spectrum, signs.replace(IGNORED, "+"), direction)


def _sliding_data(columns: Sequence[Column], size: int, bandwidth: int) -> Iterator[StepData]:
    """The data of each window of this size after the first."""
    window = None
    for n, column in enumerate(columns[size:], size):
        corner = columns[n - size + 1 : n]
        entries = all_rational((*column.above, column.diagonal))
        if entries is None or not can_slide(size - 1, bandwidth):
            window = None
        elif window := window or Window.after(corner, bandwidth):
            is_fixed = window.fixes_column()
            polynomial = window.slide(entries[:-1], entries[-1])
            if is_fixed:
                yield StepData(Spectrum(Polynomial(polynomial)))
                continue
        block = Block(corner, bandwidth)
        spectrum = Spectrum.from_polynomial(block.next_polynomial(column))
        partial = PartialMatrix.of(block.columns, bandwidth)
        yield _data_of_step(Step(partial, StepData(spectrum), block=block), column)


def _defining_data(entries: ImplicitEntries) -> SpectralData | None:
    """The nested data that define a matrix without closed form, with all their signs."""
    if not entries.partial.is_nested or entries.exact:
        return None
    partials = entries.partial.chain()
    return SpectralData(
        [spectrum_of(partial) for partial in partials],
        signs=[implicit_of(partial).text for partial in partials[1:]],
        directions=[defining_direction(partial) for partial in partials[1:]],
    )


def defining_direction(partial: PartialMatrix) -> Direction | None:
    """One vector whose projections point along the last column's parts on all its spheres."""
    if exact := made_exact(partial, CLOSED_FORM):
        return _direction(Step(exact.parent, StepData(spectrum_of(exact))), exact.column.above)
    implicit, size = implicit_of(partial), partial.parent.size
    spaces = zip(
        known_levels(implicit.levels), implicit.signs, last_rows_of(partial.parent), count()
    )
    spheres = [(rows, side, k) for level, side, rows, k in spaces if level.is_sphere]
    if not spheres:
        return None
    last, leading_side = max((rows[-1], side) for rows, side, _ in spheres)
    if implicit.direction is not None:
        return tuple(x * leading_side for x in implicit.direction)
    # By default a part is the projection of the axis at which its eigenspace ends.
    vector = [x * leading_side for x in unit_vector(size, last)]
    for rows, side, k in spheres:
        if (rows[-1], side) != (last, leading_side):
            part = _projected_axis(partial.parent, k, rows)
            weight = side - leading_side if rows[-1] == last else side
            vector = [x + y * weight for x, y in zip_longest(vector, part, fillvalue=ZERO)]
    return tuple(vector)


def _projected_axis(partial: PartialMatrix, position: int, rows: Sequence[int]) -> Vector:
    """The projection of the last row's axis on an eigenspace whose vectors end at these rows."""
    value = spectrum_of(partial).roots[position][0]
    leading = made_exact(partial.chain()[rows[-1]], PROOF)
    if leading and (block := block_of(leading)) and len(block.eigenspace(value)) == len(rows):
        parts = [(p // block.repeated)(value) for p in block.adjugate_times((fmpq(1),))]
        scale = parts[0] / dot(parts, parts)
        return [x * scale for x in reversed(parts)]
    raise Undecided(
        f"step {partial.order} needs a direction in several eigenspaces at once, and their "
        "eigenvectors have no closed form in which to write it"
    )


def is_fixed_up_to_sign(step: Step, column: Vector) -> bool:
    """Whether it is proved that only a column and its negative fit this band step."""
    if step.support > NARROW and step.eigenpairs:
        bound = columns_at_most(step, column)
        if bound is not None or not is_worth_solving(step, bound):
            return bound == 2
    try:
        points = band_points(step, at_most=2)
    except Undecided:
        return False
    return len(points) <= 2 and not any(point.dimension for point in points)


def _direction(step: Step, column: Vector) -> Direction | None:
    if not step.has_sphere:
        return None
    return direction_of(step.block, column, step.lost, step.spheres)

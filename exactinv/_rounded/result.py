"""From a proposal to a result: its decimals, its column signs, its distance and uncertainty."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from exactinv._data.rows import Rows
from exactinv._data.spectral_data import SpectralData
from exactinv._matrix.entries import Entries
from exactinv._matrix.exact import ExactMatrix, result_of
from exactinv._numbers.algebraic import Number, sign
from exactinv._numbers.balls import midpoint
from exactinv._rounded.entries import Decimals, UncertainEntries
from exactinv._rounded.problem import RoundedProblem, column_sign
from exactinv._rounded.sensitivity import gains
from exactinv._rounded.uncertainty import uncertainties, warn_of_loose_entries
from exactinv._steps.block import Column, columns_of, rows_of
from exactinv._text.printing import decimal_exponent

_EXTRA_PLACES = (0, 1, 2, 4, 8, 16, 32, 64)


class Fit(NamedTuple):
    """A matrix whose spectra are proved to lie within ``distance`` of those of the problem."""

    problem: RoundedProblem
    columns: Sequence[Column]
    distance: fmpq
    is_simple: bool  # whether the entries were recognised, or are mere decimals
    is_cut_short: bool = False  # whether the search for simple entries was


def matrix_of(fit: Fit, tolerance: fmpq) -> ExactMatrix:
    """The result, with its uncertainty at the user's tolerance, and a warning if that is large."""
    rows, distance = rows_of(fit.columns), Fraction(int(fit.distance.p), int(fit.distance.q))
    found = gains(fit.problem, fit.columns, is_simple=fit.is_simple)
    warn_of_loose_entries(found, tolerance, is_simple=fit.is_simple)
    sizes = uncertainties(found, tolerance)
    if fit.is_simple:
        return result_of(UncertainEntries(rows, sizes, False), (None, ()), distance)
    note = "no simple matrix was found within the tolerance, so the entries are decimals"
    if fit.is_cut_short:
        note += "; the search for one was not complete, and more signs or a higher budget may help"
    return result_of(Decimals(rows, sizes), (None, (note,)), distance)


def _units(problem: RoundedProblem) -> Iterator[fmpq]:
    return (fmpq(10) ** (decimal_exponent(problem.tolerance) - 1 - k) for k in _EXTRA_PLACES)


def _rounded(columns: Sequence[Column], unit: fmpq) -> list[Column]:
    def rounded(value: Number) -> fmpq:
        assert isinstance(value, fmpq)
        return (value / unit + fmpq(1, 2)).floor() * unit

    return [Column(tuple(map(rounded, above)), rounded(diagonal)) for above, diagonal in columns]


def roundings(
    problem: RoundedProblem, source: Sequence[Column] | Entries
) -> Iterator[list[Column]]:
    """The matrix to ever more decimal places, from one more than the tolerance has."""
    for extra, unit in zip(_EXTRA_PLACES, _units(problem)):
        if isinstance(source, Entries):
            balls = source.precise(problem.bits + 4 * extra)
            rows: Rows = [{j: midpoint(x) for j, x in row.items()} for row in balls]
            yield _rounded(columns_of(rows, problem.bandwidth), unit)
        else:
            yield _rounded(source, unit)


def with_column_signs(data: SpectralData, columns: Sequence[Column]) -> list[Column]:
    """The equivalent matrix with the data's column signs.

    Elsewhere a row is negated along with the one before it, which keeps that step's signs.
    """
    flips, flipped = [1], [columns[0]]
    for n, (above, diagonal) in enumerate(columns[1:], 1):
        entries = [x * flip for x, flip in zip(above, flips[n - len(above) :])]
        top = next(filter(None, map(sign, entries)), 0)
        flips.append(top * column_sign(data, n) or flips[-1])
        flipped.append(Column(tuple(x * flips[-1] for x in entries), diagonal))
    return flipped

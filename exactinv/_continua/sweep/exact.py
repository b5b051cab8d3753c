"""From a guess to exact columns: an isolated matrix, or a family with its proved dimension."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from flint import arb, fmpq

from exactinv._algebra.real_points import BOUNDED, plain_locus
from exactinv._algebra.ring import enclosed
from exactinv._base.errors import Undecided
from exactinv._continua.equations import ColumnEquations
from exactinv._continua.following import RealFamily
from exactinv._continua.sweep.batches import Doubles
from exactinv._continua.sweep.chart import Chart
from exactinv._continua.sweep.guesses import Guess, polished
from exactinv._numbers.algebraic import Number, ball
from exactinv._numbers.balls import Imprecise, may_vanish, simplest_between, working_precision
from exactinv._steps import check
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers.recognition import guess_columns, guess_numbers, guess_surds
from exactinv._steps.step import Step

Columns = list[list[arb]]
_ROUNDS = ((256, 4), (1024, 16), (4096, 32))  # bits, and the largest field to look in


def _bands(chart: Chart, guess: Guess, bits: int) -> Columns:
    """The columns within the band. Rows are negated so that each top entry is positive."""
    sides: list[int] = []
    columns = []
    for column in polished(chart, guess, bits):
        with working_precision(bits + 64):
            entries = [x * side for x, side in zip(column, sides)][-chart.bandwidth :]
            sides.append(next((1 if x > 0 else -1 for x in entries if not may_vanish(x)), 1))
            columns.append([x * sides[-1] for x in entries])
    return columns


def _block(chart: Chart, columns: Columns, dimension: int) -> PartialMatrix:
    """The exact matrix that seems to have these columns, proved to have its spectra."""
    partial = PartialMatrix(chart.problem.reach, chart.bandwidth)
    for n, balls in enumerate(columns):
        step = Step(partial, chart.problem.step_data(n))
        guesses = guess_columns(step.block, step.right_side, balls, dimension) if n else [[]]
        if (column := next((c for c in guesses if check.has_spectrum(step, c)), None)) is None:
            raise Imprecise
        partial = step.child(column)
    return partial


def exact_matrix(chart: Chart, guess: Guess) -> PartialMatrix:
    """A band matrix with the spectra, which seems to be the guess but for the signs of rows."""
    for bits, dimension in _ROUNDS:
        with suppress(Imprecise):
            columns = _bands(chart, guess, bits)
            with working_precision(bits + 64):
                return _block(chart, columns, dimension)
    raise Undecided("a matrix seems to fit, but its entries were not recognised")


def exact_family(
    chart: Chart, guess: Guess, is_moving: Doubles
) -> tuple[PartialMatrix, RealFamily] | None:
    """A block, and a family of ways to complete it, that seems to hold the guess.

    The entries that seem not to move get their values, which leaves little algebra. A wrong value
    can lose the family, but cannot make one.
    """
    first = next(n for n in range(chart.order) if is_moving[:n, n].any())
    for bits, dimension in _ROUNDS[:2]:
        with suppress(Imprecise):
            columns = _bands(chart, guess, bits)
            with working_precision(bits + 64):
                block = _block(chart, columns[:first], dimension)
                fixed = _fixed_entries(columns, first, is_moving, dimension)
            start = ColumnEquations.before(chart.problem, Step(block, chart.problem.step_data(first)))
            found = next(_families(start, columns, fixed), None)
            return None if found is None else (block, found)
    return None


def _fixed_entries(
    columns: Columns, first: int, is_moving: Doubles, dimension: int
) -> dict[int, dict[int, Number]]:
    """The values that are recognised, by column and row."""
    balls = {
        (i, n): x
        for n, column in enumerate(columns[first:], first)
        for i, x in enumerate(column, n - len(column))
        if not is_moving[i, n]
    }
    values = list(balls.values())
    numbers = guess_surds(values) or guess_numbers(values, [], dimension) if values else []
    if numbers is None:
        raise Imprecise
    fixed: dict[int, dict[int, Number]] = {n: {} for n in range(first, len(columns))}
    for (i, n), number in zip(balls, numbers):
        fixed[n][i] = number
    return fixed


def _families(
    equations: ColumnEquations, columns: Columns, fixed: dict[int, dict[int, Number]]
) -> Iterator[RealFamily]:
    """The families among the components that pass through the balls."""
    names = zip(equations.columns, columns[equations.first :])
    point = {name: x for own, column in names for name, x in zip(own, column)}
    if not _may_hold(equations, point):
        return
    if equations.order < len(columns):
        for child in equations.extended(fixed[equations.order]):
            yield from _families(child, columns, fixed)
        return
    locus = plain_locus(equations.ring, equations.ideal, BOUNDED, _fractions_near(point))
    if locus is not None and locus.sheets is not None:
        yield RealFamily(equations, locus.dimension, locus.points[0].values, locus.sheets)


def _may_hold(equations: ColumnEquations, point: dict[str, arb]) -> bool:
    with working_precision(128):
        balls = point | {name: ball(x) for name, x in equations.ring.constants.items()}
        return all(may_vanish(enclosed(f, balls)) for f in equations.ideal.basis)


def _fractions_near(point: dict[str, arb]) -> Sequence[dict[str, fmpq]]:
    centres = {name: fmpq(round(float(x) * 2**20), 2**20) for name, x in point.items()}
    return [
        {name: simplest_between(x - gap, x + gap) for name, x in centres.items()}
        for gap in (fmpq(1, 8), fmpq(1, 32), fmpq(1, 256))
    ]

"""From a guess to exact columns, which the checker proves."""

from flint import arb

from exactinv._base.errors import Undecided
from exactinv._continua.sweep.chart import Chart
from exactinv._continua.sweep.guesses import Guess, polished
from exactinv._numbers.balls import may_vanish, working_precision
from exactinv._steps import check
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers.recognition import guess_columns
from exactinv._steps.step import Step

Columns = list[list[arb]]
ROUNDS = ((256, 4), (1024, 16), (4096, 32))  # bits, and the largest field to look in
GUARD = 64


def band_columns(chart: Chart, guess: Guess, bits: int) -> Columns:
    """The columns within the band. Rows are negated so that each top entry is positive."""
    sides: list[int] = []
    columns = []
    for column in polished(chart, guess, bits):
        entries = [x * side for x, side in zip(column, sides)][-chart.bandwidth :]
        sides.append(next((1 if x > 0 else -1 for x in entries if not may_vanish(x)), 1))
        columns.append([x * sides[-1] for x in entries])
    return columns


def recognised(chart: Chart, block: PartialMatrix, columns: Columns, field: int) -> PartialMatrix:
    """The block with as many more of these columns as are recognised and pass the checker."""
    for n in range(block.order, len(columns)):
        step = Step(block, chart.problem.step_data(n))
        guesses = guess_columns(step.block, step.right_side, columns[n], field) if n else [[]]
        if (column := next((c for c in guesses if check.has_spectrum(step, c)), None)) is None:
            break
        block = step.child(column)
    return block


def exact_matrix(chart: Chart, guess: Guess) -> PartialMatrix:
    """A band matrix with the spectra, which seems to be the guess but for the signs of rows."""
    block = PartialMatrix(chart.problem.reach, chart.bandwidth)
    for bits, field in ROUNDS:
        with working_precision(bits + GUARD):
            block = recognised(chart, block, band_columns(chart, guess, bits), field)
        if block.order == chart.order:
            return block
    raise Undecided("a matrix seems to fit, but its entries were not recognised")

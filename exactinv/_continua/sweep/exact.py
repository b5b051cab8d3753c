"""From a guess to exact matrices that are proved to have the spectra."""

from collections.abc import Mapping

from flint import arb

from exactinv._continua.equations import Place
from exactinv._continua.sweep.chart import Chart
from exactinv._continua.sweep.fields import guess_field_matrix
from exactinv._continua.sweep.guesses import Guess, polished
from exactinv._numbers.algebraic import ZERO, Number
from exactinv._numbers.balls import may_vanish, working_precision
from exactinv._steps import check
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.proposers.recognition import guess_columns
from exactinv._steps.step import Step

Entries = dict[Place, arb]
GUARD = 64  # bits
_FEW_BITS, _MANY_BITS = 512, (2048, 4096, 9216)
_SMALL_FIELD = 4  # in which entries are recognised one by one, and so get their shortest forms


def band_entries(chart: Chart, guess: Guess, bits: int) -> Entries:
    """The entries above the diagonal. Rows are negated so that each top entry is positive."""
    sides: list[int] = []
    entries: Entries = {}
    for n, column in enumerate(polished(chart, guess, bits)):
        own = {place: column[place[0]] * sides[place[0]] for place in _places(chart, n)}
        sides.append(next((1 if x > 0 else -1 for x in own.values() if not may_vanish(x)), 1))
        entries |= {place: x * sides[n] for place, x in own.items()}
    return entries


def _places(chart: Chart, n: int) -> list[Place]:
    return [(row, n) for row in range(max(0, n - chart.bandwidth), n)]


def recognised(chart: Chart, entries: Entries, order: int) -> PartialMatrix:
    """The longest block, up to this order, whose columns are recognised and pass the checker."""
    block = PartialMatrix(chart.problem.reach, chart.bandwidth)
    for n in range(order):
        step = Step(block, chart.problem.step_data(n))
        balls = [entries[place] for place in _places(chart, n)]
        guesses = guess_columns(step.block, step.right_side, balls, _SMALL_FIELD) if n else [[]]
        if (column := next((c for c in guesses if check.has_spectrum(step, c)), None)) is None:
            break
        block = step.child(column)
    return block


def exact_matrices(chart: Chart, guess: Guess) -> list[PartialMatrix]:
    """Band matrices with the spectra. One may be the guess, but for the signs of rows."""
    with working_precision(_FEW_BITS + GUARD):
        block = recognised(chart, band_entries(chart, guess, _FEW_BITS), chart.order)
    if block.order == chart.order:
        return [block]
    for bits in _MANY_BITS:
        with working_precision(bits + GUARD):
            matrix = guess_field_matrix(band_entries(chart, guess, bits), chart.order)
        if matrix is not None and matrix.has_spectra(chart.problem.spectra):
            return [_with_entries(chart, entries) for entries in matrix.conjugates()]
    return []


def _with_entries(chart: Chart, entries: Mapping[Place, Number]) -> PartialMatrix:
    block = PartialMatrix(chart.problem.reach, chart.bandwidth)
    trace: Number = ZERO
    for n, spectrum in enumerate(chart.problem.spectra):
        column = [entries.get(place, ZERO) for place in _places(chart, n)]
        block, trace = block.child(column, spectrum.trace - trace, spectrum), spectrum.trace
    return block

"""Proofs that no matrix lies within the tolerance. Each raises NoSolution, or proves nothing."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from flint import arb

from exactinv import formulas
from exactinv._base.errors import InputError, NoSolution
from exactinv._data.spectral_data import SpectralData, places_of
from exactinv._numbers.algebraic import Number, ball, compare
from exactinv._numbers.balls import Imprecise, may_vanish, working_precision
from exactinv._rounded.envelope import Envelope, Witness
from exactinv._rounded.problem import RoundedProblem
from exactinv._steps.enclosures import simple_eigenbasis
from exactinv._steps.interlacing import strict_levels
from exactinv._steps.recursion import BALLS, Eigenbasis, Eigenspace, ImplicitColumn, Telescope
from exactinv._text.printing import describe

_LARGEST_BLOCK = 10  # beyond it, the balls have nearly always grown too wide
_MOST_COLUMNS = 10_000  # tried at one step
Balls = list[list[arb]]


class _Branch(NamedTuple):
    block: Balls
    frame: Eigenbasis


def _refused(
    problem: RoundedProblem, n: int, cause: str, places: Sequence[str] | None = None
) -> NoSolution:
    step = problem.windows[n].stop - 1
    place = f"{places[n]}: " if places else ""
    return NoSolution(f"{place}step {step}: {cause}", step)


def check_interlacing(
    problem: RoundedProblem,
    envelope: Envelope,
    places: Sequence[str] | None = None,
    *,
    strict: bool = False,
) -> None:
    def value(witness: Witness) -> Number:
        return problem.windows[witness[1]].spectrum.values[witness[2]]

    def text(witness: Witness) -> str:
        return f"eigenvalue {witness[2] + 1} of {problem.windows[witness[1]].name}"

    excess, lower, upper = envelope.conflict
    side = compare(value(lower) - value(upper), 2 * problem.tolerance)
    if side > 0 or (strict and side == 0):
        need = "exceed" if strict else "be at least"
        raise _refused(
            problem,
            max(lower[1], upper[1]),
            f"the spectra do not interlace within the tolerance: {text(lower)} is "
            f"{describe(value(lower))}, above {text(upper)}, which is {describe(value(upper))}; "
            f"the tolerance would have to {need} {describe(excess / 2, 3)}",
            places,
        )


def check_band(problem: RoundedProblem, data: SpectralData) -> None:
    with working_precision(problem.bits + 64):
        blur = arb(0, 1) * problem.tolerance
        spectra = [[ball(x) + blur for x in w.spectrum.values] for w in problem.windows]
        failures = [_by_traces(spectra[: data.window], data.bandwidth)]
        with suppress(Imprecise, InputError):  # the formulas refuse equal balls
            failures.append(_by_hyperplanes(spectra, data))
    if steps := [n for n in failures if n is not None]:
        n = min(steps)
        given = " and has the given signs" if any(data.signs[:n]) else ""
        raise _refused(
            problem,
            n,
            f"no matrix of bandwidth {data.bandwidth} has spectra within "
            f"{describe(problem.tolerance)} of the data up to {problem.windows[n].name}{given}",
            places_of(data),
        )


def _by_traces(spectra: Balls, bandwidth: int) -> int | None:
    """The first step at which nested spectra cannot be those of a tridiagonal or diagonal matrix.

    With h on the diagonal, g before it and b between, the traces of A, A^2 and A^3 grow by h,
    h^2 + 2 b^2 and h^3 + 3 b^2 (g + h).
    """
    before, last = [arb(0)] * 3, arb(0)
    for n, spectrum in enumerate(spectra if bandwidth <= 1 else ()):
        powers = [spectrum, [x * x for x in spectrum], [x * x * x for x in spectrum]]
        traces = [sum(terms, arb(0)) for terms in powers]
        h, second, third = (x - y for x, y in zip(traces, before))
        square = (second - h * h) / 2
        if not may_vanish(third - h * h * h - 3 * square * (last + h) if bandwidth else square):
            return n
        before, last = traces, h
    return None


def _by_hyperplanes(spectra: Balls, data: SpectralData) -> int | None:
    """The step at which the paper's Algorithm 1, run on balls, has no branch left."""
    branches = [_Branch([spectra[0]], [Eigenspace(spectra[0][0], [[arb(1)]])])]
    for n, outer in enumerate(spectra[1:], 1):
        if not 1 < len(outer) <= _LARGEST_BLOCK or len(branches) << len(outer) > _MOST_COLUMNS:
            break
        signs = data.signs[n - 1]
        branches = [b for old in branches for b in _extended(old, outer, signs, data.bandwidth)]
        if not branches:
            return n
    return None


def _extended(
    branch: _Branch, outer: list[arb], signs: str | None, bandwidth: int
) -> Iterator[_Branch]:
    """Enclosures of every next block, up to the sign of its last row.

    That sign changes nothing later but the next step's signs, all at once.
    """
    size, (block, frame) = len(outer) - 1, branch
    if len(block) > size:
        block = [row[1:] for row in block[1:]]
        frame = simple_eigenbasis(block)
    if any(x < 0 for x in formulas.xi_squared([space.value for space in frame], outer)):
        return
    sides = [(1, -1)] * size if signs is None else [(int(f"{s}1"),) for s in signs]
    diagonal = sum(outer, arb(0)) - sum((row[i] for i, row in enumerate(block)), arb(0))
    outside = max(0, size - bandwidth)
    for pattern in product(sides[0][:1], *sides[1:]):
        telescope = Telescope(frame, ImplicitColumn(strict_levels(size), pattern), outer, BALLS)
        column = telescope.column()
        if all(map(may_vanish, column[:outside])):
            column[:outside] = [arb(0)] * outside
            rows = [*([*row, x] for row, x in zip(block, column)), [*column, diagonal]]
            yield _Branch(rows, telescope.next_eigenbasis())

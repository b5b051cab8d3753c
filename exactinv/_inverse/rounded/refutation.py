"""Proofs that no matrix lies within the tolerance. Each raises NoSolution, or proves nothing."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import product

from flint import arb, arb_mat

from exactinv import formulas
from exactinv._data import SpectralData
from exactinv._errors import InputError, NoSolution
from exactinv._inverse.rounded.envelope import Envelope, Witness
from exactinv._inverse.rounded.problem import Problem
from exactinv._numbers.algebraic import Number, ball
from exactinv._numbers.balls import Imprecise, may_vanish, working_precision
from exactinv._numbers.printing import describe
from exactinv._steps.enclosures import simple_frame

_LARGEST_BLOCK = 10  # beyond it, the balls have nearly always grown too wide
_MOST_BRANCHES = 256
Balls = list[list[arb]]


def _refused(
    problem: Problem, n: int, cause: str, places: Sequence[str] | None = None
) -> NoSolution:
    step = problem.windows[n].stop - 1
    place = f"{places[n]}: " if places else ""
    return NoSolution(f"{place}step {step}: {cause}", step)


def check_interlacing(
    problem: Problem, envelope: Envelope, places: Sequence[str] | None = None
) -> None:
    def value(witness: Witness) -> Number:
        return problem.windows[witness[1]].spectrum.values[witness[2]]

    def text(witness: Witness) -> str:
        return f"eigenvalue {witness[2] + 1} of {problem.windows[witness[1]].name}"

    excess, lower, upper = envelope.conflict
    if value(lower) - value(upper) > 2 * problem.tolerance:
        raise _refused(
            problem,
            max(lower[1], upper[1]),
            f"the spectra do not interlace within the tolerance: {text(lower)} is "
            f"{describe(value(lower))}, above {text(upper)}, which is {describe(value(upper))}; "
            f"the tolerance would have to be at least {describe(excess / 2, 3)}",
            places,
        )


def check_band(problem: Problem, data: SpectralData) -> None:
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
            data._places,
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
    blocks = [[[spectra[0][0]]]]
    for n, outer in enumerate(spectra[1:], 1):
        size = len(outer) - 1
        if not 0 < size <= _LARGEST_BLOCK or len(blocks) > _MOST_BRANCHES:
            break
        corners = ([row[-size:] for row in block[-size:]] for block in blocks)
        signs = data.signs[n - 1]
        blocks = [
            b for corner in corners for b in _extensions(corner, outer, signs, data.bandwidth)
        ]
        if not blocks:
            return n
    return None


def _extensions(block: Balls, outer: list[arb], signs: str | None, bandwidth: int) -> list[Balls]:
    """Enclosures of every next block, up to the sign of its last row if the signs are open.

    That sign changes nothing later but for the next step's signs, all at once.
    """
    frame, outside = simple_frame(block), max(0, len(block) - bandwidth)
    squares = formulas.xi_squared([space.value for space in frame], outer)
    if not all(x.is_finite() for x in squares):
        raise Imprecise
    if any(x < 0 for x in squares):
        return []
    lengths = [x.sqrt() if x > 0 else x.abs_upper().sqrt().union(arb(0)) for x in squares]
    sides = [(1, -1)] * len(block) if signs is None else [(int(f"{s}1"),) for s in signs]
    overlaps = [[x * s for x, s in zip(lengths, row)] for row in product(sides[0][:1], *sides[1:])]
    columns = (arb_mat(overlaps) * arb_mat([space.basis[0] for space in frame])).tolist()
    diagonal = sum(outer, arb(0)) - sum((row[i] for i, row in enumerate(block)), arb(0))
    kept = ([arb(0)] * outside + c[outside:] for c in columns if all(map(may_vanish, c[:outside])))
    return [[*([*row, x] for row, x in zip(block, c)), [*c, diagonal]] for c in kept]

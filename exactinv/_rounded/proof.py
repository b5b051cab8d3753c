"""The proofs that a proposed matrix lies within the tolerance and has the given signs."""

from collections.abc import Iterator, Sequence

from flint import arb, arb_poly, fmpq

from exactinv._base import progress
from exactinv._data.problem import StepData
from exactinv._data.spectral_data import SpectralData, problem_of
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import ZERO, Number, absolute, accurate_ball, ball
from exactinv._numbers.balls import midpoint, working_precision
from exactinv._numbers.isolation import ascending, polish
from exactinv._numbers.linear import Vector
from exactinv._numbers.polynomial import Polynomial
from exactinv._rounded.problem import RoundedProblem
from exactinv._steps import check
from exactinv._steps.block import Block, Column
from exactinv._steps.derived import ZeroProjection
from exactinv._steps.step import Step, steps_of
from exactinv._text.printing import decimal_exponent


def _polynomials(problem: RoundedProblem, columns: Sequence[Column]) -> Iterator[Polynomial]:
    """The characteristic polynomial of each window."""
    block, start = Block((), problem.bandwidth), 0
    polynomial = block.polynomial
    for window in problem.windows:
        if window.start > start:
            block, start = Block((), problem.bandwidth), window.start
        for column in columns[start + block.order : window.stop]:
            polynomial = block.next_polynomial(column.clipped(block.order))
            block = block.extended(column, polynomial)
        yield polynomial


def _enclosed_roots(
    polynomial: Polynomial, starts: Sequence[fmpq], problem: RoundedProblem
) -> list[arb]:
    """Ascending disjoint balls with a root in each, one near each start; or none at all."""
    # Roots are polished to a relative precision, so they are first moved away from zero.
    shift = arb(2) ** (problem.exponent + 1)
    shifted = polynomial.enclose()(arb_poly([-shift, 1]))
    slope = shifted.derivative()
    roots = []
    for start in starts:
        if (root := polish(shifted, slope, shift + start, problem.bits)) is None:
            return []
        roots.append(root - shift)
    return roots if ascending(roots) else []


def _distance(polynomial: Polynomial, n: int, problem: RoundedProblem) -> fmpq | None:
    """A bound, within the tolerance, on how far the roots lie from spectrum n; None if none is."""
    given, tolerance = problem.windows[n].spectrum, problem.tolerance
    if isinstance(given.given, Polynomial) and given.given == polynomial:
        return ZERO
    with working_precision(problem.bits + 64 + 8 * given.size):
        roots = _enclosed_roots(polynomial, problem.values[n], problem)
        errors = [abs(root - ball(value)) for root, value in zip(roots, given.values)]
        if any(error > tolerance for error in errors):
            return None
        if all(error < tolerance for error in errors) and any(error > 0 for error in errors):
            return min(tolerance, max(midpoint(error.abs_upper()) for error in errors))
    # Close or repeated roots, and errors of exactly nothing or the tolerance, need exact numbers.
    exact = [absolute(x - y) for x, y in zip(Spectrum(polynomial).values, given.values)]
    if any(error > tolerance for error in exact):
        return None
    return min(tolerance, max(map(_at_least, exact)))


def _at_least(value: Number) -> fmpq:
    if isinstance(value, fmpq):
        return value
    with working_precision(64):
        return midpoint(accurate_ball(value, 32).abs_upper())


def proved_distance(problem: RoundedProblem, columns: Sequence[Column]) -> fmpq | None:
    """A short bound on the distance of every eigenvalue from the data, if within the tolerance."""
    bound = ZERO
    for n, polynomial in enumerate(_polynomials(problem, columns)):
        progress.report("proving the distance", n, len(problem.windows))
        if (distance := _distance(polynomial, n, problem)) is None:
            return None
        bound = max(bound, distance)
    return shortened(bound, problem.tolerance)


def shortened(bound: fmpq, tolerance: fmpq) -> fmpq:
    """A bound rounded up to two digits, or to as many as keep it within the tolerance.

    >>> shortened(fmpq(1, 3), fmpq(1)), shortened(fmpq(1, 3), fmpq(335, 1000))
    (17/50, 167/500)
    """
    if bound == 0:
        return bound
    units = (fmpq(10) ** (decimal_exponent(bound) - places) for places in range(1, 30))
    rounded = ((bound / unit).ceil() * unit for unit in units)
    return next((x for x in rounded if x <= tolerance), tolerance)


def has_signs(data: SpectralData, columns: Sequence[Column], blur: fmpq = ZERO) -> bool:
    """Whether the matrix has the data's signs and directions, decided exactly.

    With ``blur``, directions are idle, and signs are taken as ``nearly_has_signs`` takes them.
    """
    question = problem_of(data)
    last = max(question.last_signed, question.last_directed)

    def step_data(n: int, spectrum: Spectrum) -> StepData:
        return question.step_data(n)._replace(spectrum=spectrum)

    for step, partial in steps_of(columns[: last + 1], data.window - 1, data.bandwidth, step_data):
        progress.report("proving the signs", partial.order, last + 1)
        column = partial.column.above
        if not (nearly_has_signs(step, column, blur) if blur else _admits(step, column)):
            return False
    return True


def _admits(step: Step, column: Vector) -> bool:
    try:
        return check.has_signs(step, column) and check.has_direction(step, column)
    except ZeroProjection:
        return False


def nearly_has_signs(step: Step, column: Vector, blur: fmpq) -> bool:
    """A sign is excused if its eigenvalue lies within ``blur`` of one of the next block or of the
    known block's corner, as the data then do not tell that the sign means anything.
    """
    if step.signs is None or check.agree(found := check.signs_of(step, column), step.signs):
        return True
    corner = Block(step.block.columns[:-1], step.block.bandwidth).polynomial
    neighbours = [*step.spectrum.values, *Spectrum(corner).values]
    return all(
        check.agree(own, wanted) or any(absolute(value - other) <= blur for other in neighbours)
        for own, wanted, value in zip(found, step.signs, step.inner.values)
    )

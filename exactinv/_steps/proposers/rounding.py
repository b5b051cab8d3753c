"""A proposer: the paper's sum of xi_r v_r in doubles, refined if need be, and rounded."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial

import numpy
from flint import arb, arb_mat, arb_poly, fmpq, fmpq_mat, fmpz, fmpz_mat

from exactinv._base.errors import Undecided
from exactinv._numbers.balls import Imprecise, working_precision
from exactinv._numbers.limbs import Doubles
from exactinv._numbers.linear import all_rational
from exactinv._steps.floats import BITS, Eigenpairs, last_true
from exactinv._steps.integral import moments_from
from exactinv._steps.proposers.hyperplanes import Hyperplane, points_on
from exactinv._steps.step import Step

_NOISE = 2.0**-40  # relative to a unit vector, or to |a|^2
_GAIN = 32  # bits, at least, from one pass in doubles
_MAX_PASSES = 8  # of Newton's method; longer entries are left to balls


def rounded_columns(step: Step, pairs: Eigenpairs) -> Iterator[list[fmpq]]:
    """Rational columns near the one that the signs and the direction of a rational step define."""
    norm = step.right_side[step.size - 1]  # |a|^2, which is quick to test
    assert isinstance(norm, fmpq)
    if norm <= 0:
        yield [fmpq(0)] * step.size
        return
    if not numpy.diff(pairs.values[pairs.starts]).all():
        return
    (lengths, exponent), axes = _lengths(step, pairs), _axes(step, pairs)
    guess = (axes.T * lengths).sum(axis=1)
    for column in _near(guess, exponent, step.block.integral.denominator):
        if _squared(column) == norm:
            yield column
    if len(lengths) < step.size or not lengths.all() or not pairs.are_parted:
        return
    # Newton's method on (1), whose derivative is diagonal in the eigenvectors.
    denominator, sum_ = _likely_denominator(step, norm), _exact(guess, exponent)
    for _ in range(min(_MAX_PASSES, 1 + (exponent + denominator.bit_length()) // _GAIN)):
        misses, power = _residues(pairs, partial(_miss, step, sum_), 4)
        sum_ += _exact((axes.T * (misses / lengths)).sum(axis=1), power - exponent - 1)
        column = [fmpq((x * denominator + fmpq(1, 2)).floor(), denominator) for x in sum_.entries()]
        if _squared(column) == norm:
            yield column


def rounded_band_columns(step: Step, pairs: Eigenpairs) -> Iterator[list[fmpq]]:
    """Rational columns near the points where the hyperplanes of a rational band step meet."""
    if not step.right_side or not numpy.diff(pairs.values[pairs.starts]).all():
        return
    lengths, exponent = _lengths(step, pairs)
    tails = pairs.rows[pairs.starts, -step.support :].tolist()
    points = []
    with working_precision(64), suppress(Imprecise, Undecided):
        planes = [
            Hyperplane([arb(x, _NOISE) for x in tail], arb(length, 16 * _NOISE / length), True)
            for tail, length, size in zip(tails, lengths.tolist(), pairs.sizes)
            if size == 1 and length > _NOISE**0.4
        ]
        points = points_on(planes, step.support) if planes else []
    for point in points:
        guess = numpy.array([float(x.mid()) for x in point], float)
        near = _near(guess, exponent, step.block.integral.denominator)
        yield from (column for column in near if _squared(column) == step.right_side[step.size - 1])


def _lengths(step: Step, pairs: Eigenpairs) -> tuple[Doubles, int]:
    """The length of the column's part in each eigenspace, as doubles times a power of two."""
    is_simple = len(pairs.starts) == step.size  # then the gcd is spared
    numerator = step.right_side if is_simple else step.right_side // step.block.repeated
    squares, exponent = _residues(pairs, numerator.enclose, 1.25)
    squares = numpy.abs(squares)
    if squares.min() < _NOISE:
        squares[squares.argsort()[: len(squares) - step.lost.degree]] = 0
    return numpy.sqrt(squares), exponent // 2


def _residues(
    pairs: Eigenpairs, enclose: Callable[[], arb_poly], bits_per_row: float
) -> tuple[Doubles, int]:
    """f(y) / prod(y - z) over the distinct eigenvalues, as doubles times an even power of two."""
    values = pairs.values[pairs.starts]
    unit = fmpq(2) ** -pairs.exponent / pairs.block.integral.denominator
    tops: list[arb] = [arb(0)] * len(values)
    pending = list(range(len(values)))
    # Only f needs more than doubles. Logarithms keep the products within range.
    for more in (1, 3, 12):
        with working_precision(64 + int(more * bits_per_row * len(values))):
            scale = arb(unit)
            points = [scale * y for y in values[pending].tolist()]
            for k, top in zip(pending, enclose().evaluate(points, algorithm="iter")):
                tops[k] = top
        if not (pending := [k for k in pending if tops[k].rel_accuracy_bits() < _GAIN + 8]):
            break
    with working_precision(53):
        parts = [(+top).mid().man_exp() for top in tops]
        whole, shift = (arb(unit) * 2**BITS).__pow__(1 - len(values)).mid().man_exp()
    mantissas = numpy.array([int(x) for x, _ in parts], float) * int(whole)
    gaps = numpy.abs(values[:, None] - values) * 2.0**-BITS
    numpy.fill_diagonal(gaps, 1.0)
    logarithms = numpy.log2(gaps).sum(axis=1)
    mantissas, powers = numpy.frexp(mantissas * numpy.exp2(-(logarithms % 1)))
    shifts = numpy.array([int(e + shift) for _, e in parts], numpy.int64)
    powers = powers + shifts - (logarithms // 1).astype(numpy.int64)
    mantissas[-2::-2] *= -1
    exponent = int(powers[mantissas != 0].max()) // 2 * 2 if mantissas.any() else 0
    # On Windows, ldexp of NumPy 1 takes no 64-bit exponents.
    return numpy.ldexp(mantissas, (powers - exponent).clip(-1000, 2).astype(numpy.intc)), exponent


def _axes(step: Step, pairs: Eigenpairs) -> Doubles:
    """The unit vector in each eigenspace along which the column's part would lie."""
    axes = pairs.rows[pairs.starts]
    ends = axes[range(len(axes)), last_true(numpy.abs(axes) > _NOISE)]
    is_minus = numpy.array([side == "-" for side in step.signs or ""], bool)[pairs.starts]
    axes *= numpy.where((ends < 0) != is_minus, -1.0, 1.0)[:, None]
    if direction := all_rational(step.direction or ()):
        size = max(map(abs, direction))
        along = numpy.array([float(x / size) for x in direction], float)
        overlaps = (pairs.rows * along).sum(axis=1)
        parts = numpy.add.reduceat(pairs.rows * overlaps[:, None], pairs.starts)
        norms = numpy.sqrt((parts * parts).sum(axis=1, keepdims=True))
        numpy.divide(parts, norms, out=axes, where=(pairs.sizes > 1)[:, None] & (norms > 0))
    return axes


def _near(guess: Doubles, exponent: int, denominator: int) -> Iterator[list[fmpq]]:
    if not -BITS < exponent < BITS:
        return
    column = (guess * 2.0**exponent).tolist()
    yield [fmpq(round(x)) for x in column]
    if denominator.bit_length() + exponent < BITS:
        yield [fmpq(round(x * denominator), denominator) for x in column]
        for bound in (100, 10_000):
            if len(fractions := [*_fractions(column, bound)]) == len(column):
                yield fractions


def _fractions(column: list[float], bound: int) -> Iterator[fmpq]:
    """The nearest fractions within the bound, up to the first that is no nearer than by chance."""
    for x in column:
        p, q = Fraction(x).limit_denominator(bound).as_integer_ratio()
        if abs(x - p / q) * q * bound > 0.1:
            return
        yield fmpq(p, q)


def _squared(column: list[fmpq]) -> fmpq:
    row = fmpq_mat(1, len(column), column)
    return (row * row.transpose())[0, 0]


def _exact(vector: Doubles, exponent: int) -> fmpq_mat:
    entries = [fmpq(*x.as_integer_ratio()) for x in vector.tolist()]
    return fmpq_mat(len(entries), 1, entries) * fmpq(2) ** exponent


def _likely_denominator(step: Step, norm: fmpq) -> int:
    """The block's denominator, with what the new diagonal entry and |a|^2 add to it."""
    assert isinstance(step.diagonal, fmpq)
    known = math.lcm(step.block.integral.denominator, int(step.diagonal.q))
    rest = fmpz((norm * known**2).q)
    # A sum of squares can have lost a small factor of its denominator.
    lost = next((k for k in (1, 2, 5, 10, 3, 6) if (rest * k).is_square()), rest)
    return 20 * known * int((rest * lost).isqrt())


def _miss(step: Step, column: fmpq_mat) -> arb_poly:
    """The right side of (1) less its left side, at the working precision."""
    integral, powers = step.block.integral, [arb_mat(column)]
    matrix, shrink = arb_mat(fmpz_mat(integral.rows)), 1 / arb(integral.denominator)
    while 2 * len(powers) <= step.size:
        powers.append(matrix * powers[-1] * shrink)
    moments = moments_from(powers, step.size)[::-1]
    form = (step.block.polynomial.enclose() * arb_poly(moments)).right_shift(step.size)
    return step.right_side.enclose() - form

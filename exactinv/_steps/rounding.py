"""A proposer: the paper's sum of xi_r v_r in doubles, rounded to fractions."""

from collections.abc import Iterator
from fractions import Fraction

import numpy
from flint import arb, fmpq

from exactinv._numbers.balls import working_precision
from exactinv._numbers.polynomial import Polynomial
from exactinv._steps.floats import BITS, Eigenpairs


def rounded_columns(pairs: Eigenpairs, target: Polynomial, signs: str) -> Iterator[list[fmpq]]:
    """Rational columns near the one with these signs, for the right side ``target`` of (1)."""
    order, denominator = pairs.block.order, pairs.block.integral.denominator
    gaps = numpy.abs(pairs.values[:, None] - pairs.values)
    numpy.fill_diagonal(gaps, 2.0**BITS)
    if not gaps.all():
        return
    # Only the target needs more than doubles. Logarithms keep the products within range.
    for bits_per_row in (1.25, 4, 16):
        with working_precision(64 + int(bits_per_row * order)):
            unit = arb(2) ** -pairs.exponent / denominator
            points = [unit * x for x in pairs.values.tolist()]
            scale = (unit * 2**BITS) ** (1 - order)
            tops = target.enclose().evaluate(points, algorithm="iter")
        if all(x.rel_accuracy_bits() >= 32 for x in tops):
            break
    with working_precision(64):
        logarithms = numpy.array([float(abs(x.mid() * scale).log()) for x in tops])
    logarithms -= numpy.log(numpy.ldexp(gaps, -BITS)).sum(axis=1)
    if not (logarithms < BITS).all():
        return
    overlaps = numpy.exp(logarithms / 2) * [-1 if s == "-" else 1 for s in signs]
    for guess in _near((pairs.rows.T * overlaps).sum(axis=1).tolist(), denominator):
        if sum(x * x for x in guess) == target[order - 1]:  # |a|^2, which is quick to test
            yield guess


def _near(column: list[float], denominator: int) -> Iterator[list[fmpq]]:
    yield [fmpq(round(x)) for x in column]
    yield [fmpq(round(Fraction(x) * denominator), denominator) for x in column]
    for bound in (100, 10_000):
        yield [fmpq(*Fraction(x).limit_denominator(bound).as_integer_ratio()) for x in column]

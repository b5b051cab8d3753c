"""A proposer: the paper's sum of xi_r v_r in balls, where doubles cannot part the eigenvalues.

Let p be the block's polynomial, m that of the block less its last row, and e the last unit vector.
If p and m are coprime, then adj(y_r I - A) e = p'(y_r) v_rn v_r is not zero, and v_rn^2 is
m(y_r) / p'(y_r). So one vector of exact polynomials gives every eigenvector.
"""

from collections.abc import Iterator, Sequence
from operator import mul

from flint import arb, arb_mat, fmpq, fmpz_mat

from exactinv._numbers.balls import guess_rational, magnitude, precisions, working_precision
from exactinv._steps.step import Step

_SPARE = 40  # bits beyond those that tell two fractions of the expected length apart


def cyclic_columns(step: Step) -> Iterator[list[fmpq]]:
    """The rational column that the signs of a rational step seem to define, if one is found."""
    block, norm = step.block, step.right_side[step.size - 1]
    assert isinstance(norm, fmpq)
    if block.polynomial.gcd(block.last_cofactor).degree > 0:
        return
    integral, coefficients = block.integral, block.adjugate_last_column()
    length = max(integral.largest, integral.denominator).bit_length()
    enough = _SPARE + 2 * max(length, norm.height_bits())
    for bits in precisions(128 + 4 * step.size):
        with working_precision(bits):
            if (balls := _column(step, coefficients)) is None:
                return
            column = [*_fractions(balls)]
            is_sharp = all(x.is_finite() and magnitude(x.rad()) < -enough for x in balls)
        if len(column) == step.size and sum(x * x for x in column) == norm:
            yield column
            return
        if is_sharp:
            return


def _column(step: Step, coefficients: Sequence[fmpz_mat]) -> list[arb] | None:
    """The column in balls. None if it is not real."""
    block, roots = step.block, step.inner.balls()
    polynomials = step.right_side, block.last_cofactor, block.polynomial.derivative()
    values = (f.enclose().evaluate(roots, algorithm="iter") for f in polynomials)
    scale, terms = arb(block.integral.denominator), []
    for side, right_side, cofactor, slope in zip(step.signs or "", *values):
        if (square := right_side / cofactor) < 0:
            return None
        terms.append(square.nonnegative_part().sqrt() / (-slope if side == "-" else slope))
    points, total = [y * scale for y in roots], arb_mat(coefficients[0] * 0)
    for coefficient in coefficients:
        total += arb_mat(coefficient) * sum(terms, arb(0))
        terms = list(map(mul, terms, points))
    entries: list[arb] = (total * scale ** (1 - step.size)).entries()
    return entries[: step.size]


def _fractions(balls: Sequence[arb]) -> Iterator[fmpq]:
    """The fractions in the balls, up to the first that has none."""
    for ball in balls:
        if (whole := ball.unique_fmpz()) is not None and magnitude(ball.rad()) < -_SPARE:
            yield fmpq(whole)
        elif (fraction := guess_rational(ball)) is not None:
            yield fraction
        else:
            return

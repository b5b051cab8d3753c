"""A proposer: all rational columns of a rational block, without signs and without eigenvalues.

The part of a rational column that belongs to an irreducible factor f of the characteristic
polynomial is g(A) w, for a vector w that spans it, and g is fixed up to sign as a square root
modulo f. So either no rational column fits, or they are the sums of these parts with any signs.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat

from exactinv._base.errors import Undecided
from exactinv._numbers.algebraic import rational_sqrt
from exactinv._numbers.balls import MAX_BITS
from exactinv._numbers.linear import Vector, all_rational
from exactinv._numbers.modular import SquareRoot, fractions, in_ring
from exactinv._numbers.polynomial import Polynomial, in_flint
from exactinv._steps.block import Block
from exactinv._steps.integral import over_denominator
from exactinv._steps.signs import projections


def rational_part(
    block: Block, right_side: Polynomial, factor: Polynomial, along: Vector
) -> list[fmpq] | None:
    """The part in the kernel of factor(A), along the projection of ``along``, up to sign.

    It is that of a column with a' adj(xI - A) a = ``right_side``. None proves it irrational.
    """
    distinct = block.polynomial // block.repeated
    others = distinct // factor
    start = block.apply(others, along) if others.degree else block.padded(along)
    # At a root y of the factor, these are |P a|^2 and |P start|^2 times one common number.
    wanted = in_flint(right_side // block.repeated % factor)
    weight = in_flint(projections(block, start) % factor)
    for candidate in _candidates(block, start, wanted, weight, in_flint(factor)):
        form = projections(block, candidate)
        if not form % others and in_flint(form % factor) == wanted:
            return candidate
    return None


def _candidates(
    block: Block, start: Vector, wanted: fmpq_poly, weight: fmpq_poly, factor: fmpq_poly
) -> Iterator[list[fmpq]]:
    """Guesses at sqrt(wanted / weight)(A) start, among them the right one if it is rational."""
    vector, denominator = over_denominator(all_rational(start) or ())
    scale, degree = fmpz(block.integral.denominator), factor.degree()
    if degree == 1:
        if ratio := rational_sqrt(wanted[0] / weight[0]):
            yield [ratio * x / denominator for x in vector]
        return
    root = SquareRoot([wanted, weight], factor, scale * denominator)
    if root.refuted:
        return
    krylov = fmpz_mat(block.integral.powers(vector, degree))
    for modulus, pieces in root.inverse_roots():
        ring = modulus.context()
        size = ring.modulus()
        if size.bit_length() > MAX_BITS:
            raise Undecided(f"no rational column has entries of under {MAX_BITS // 2:,} bits")
        numerator = in_ring(wanted / denominator, ring)
        unscale = ring([0, ring(scale)[0].inverse()])
        rows = [piece.mul_mod(numerator, modulus).compose(unscale) for piece in pieces]
        images = fmpz_mat([[int(row[k]) for k in range(degree)] for row in rows]) * krylov
        entries = images.transpose().tolist()
        for signs in product((1, -1), repeat=len(pieces) - 1):
            if (guess := fractions(_signed(entries, (1, *signs)), size)) is not None:
                yield guess


def _signed(entries: Sequence[Sequence[fmpz]], signs: Sequence[int]) -> Iterator[fmpz]:
    return (sum((x * s for x, s in zip(entry, signs)), fmpz(0)) for entry in entries)

"""Guesses at the roots of a real-rooted polynomial, by squaring them until they lie far apart.

This is Graeffe's method. Its cost does not depend on the range of the roots' sizes, which defeats
doubles. It fails where two roots have nearly the same size.
"""

from itertools import pairwise

from flint import arb, arb_poly

_MOST_SQUARINGS = 28  # they part sizes that differ in the sixth digit
_BEFORE_A_LOOK = 4  # looking at the ratios costs as much as a squaring


def _squared(coefficients: list[arb]) -> list[arb]:
    """The polynomial whose roots are the squares of this one's."""
    even, odd = arb_poly(coefficients[::2]), arb_poly(coefficients[1::2])
    return (even * even - (odd * odd).left_shift(1)).coeffs()


def guessed_roots(polynomial: arb_poly, bits: int) -> list[arb]:
    """The roots, ascending, to about ``bits`` bits if the working precision allows; or none."""
    coefficients, apart = polynomial.coeffs(), arb(2) ** bits
    for squarings in range(_BEFORE_A_LOOK, _MOST_SQUARINGS + 1, _BEFORE_A_LOOK):
        for _ in range(_BEFORE_A_LOOK):
            coefficients = _squared(coefficients)
        coefficients = [c.mid() for c in coefficients]
        # Where the roots are far apart, each is the ratio of two neighbouring coefficients.
        powers = [-low / high for low, high in pairwise(coefficients)]
        if len(powers) < polynomial.degree() or not all(x > 0 for x in powers):
            return []
        if all(high > low * apart for low, high in pairwise(powers)):
            sizes = [(x.log() / 2**squarings).exp().mid() for x in powers]
            return sorted(_nearer_root(polynomial, size) for size in sizes)
    return []


def _nearer_root(polynomial: arb_poly, size: arb) -> arb:
    return size if abs(polynomial(size).mid()) < abs(polynomial(-size).mid()) else -size

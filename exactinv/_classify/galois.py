"""A proof that a wide band step has only the columns a and -a, without trying 2^d signs.

Any other column is a - 2 a_S, where a_S is the part of a in the eigenspaces of a proper subset S of
the lost eigenvalues. An entry of a_S sums the values on S of one rational function f, and it must
vanish outside the band. If the Galois group of these eigenvalues is doubly transitive, the
conjugates of that relation make f constant; and as f sums to zero over all of them, f is zero.
"""

from itertools import count, islice

from flint import fmpq_poly, fmpz, nmod_poly

from exactinv._numbers.linear import Vector, all_rational
from exactinv._steps.step import Step

# One prime in n has the pattern sought, so a generic polynomial fails once in e^20 times.
_PRIMES_PER_DEGREE = 20


def has_no_second_column(step: Step, column: Vector) -> bool:
    """Whether only this column and its negative fit a band step. False proves nothing."""
    if not step.is_rational or all_rational(column) is None or step.spheres.degree:
        return False
    block, lost = step.block, step.lost
    if lost.rational is None or not _is_doubly_transitive(lost.rational):
        return False
    outside = islice(block.adjugate_times(column), step.support, None)
    return any(entry % lost for entry in outside)


def _is_doubly_transitive(polynomial: fmpq_poly) -> bool:
    """Whether the Galois group is proved doubly transitive.

    It is so if the polynomial is irreducible, and modulo a prime has factors of degrees 1 and n -
    1.
    """
    degree = polynomial.degree()
    if degree < 2 or [power for _, power in polynomial.factor()[1]] != [1]:
        return False
    coefficients = polynomial.numer().coeffs()
    primes = (p for p in count(3, 2) if fmpz(p).is_prime() and coefficients[-1] % p)
    for prime in islice(primes, _PRIMES_PER_DEGREE * degree):
        pieces = nmod_poly([int(c % prime) for c in coefficients], prime).factor()[1]
        if sorted(piece.degree() for piece, _ in pieces) == [1, degree - 1]:
            return True
    return False

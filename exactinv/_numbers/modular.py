"""Square roots in a number field Q[x]/(f), by lifting from a prime."""

from collections.abc import Iterator, Sequence
from itertools import count, islice, product

from flint import (
    fmpq,
    fmpq_poly,
    fmpz,
    fmpz_mod_poly,
    fmpz_mod_poly_ctx,
    fq_default_ctx,
    nmod_poly,
)

from exactinv._base.errors import Undecided
from exactinv._numbers.algebraic import rational_sqrt
from exactinv._numbers.balls import MAX_BITS

_MAX_PIECES = 17  # factors modulo the best prime; each doubles the choices of signs for a root


def _reduce(polynomial: fmpq_poly, prime: int) -> nmod_poly:
    return nmod_poly(polynomial.numer(), prime) * pow(int(polynomial.denom() % prime), -1, prime)


def in_ring(polynomial: fmpq_poly, ring: fmpz_mod_poly_ctx) -> fmpz_mod_poly:
    return ring(polynomial.numer()) * ring(polynomial.denom())[0].inverse()


class SquareRoot:
    """The square root of a product of ``factors`` modulo a monic irreducible polynomial.

    Primes that divide ``avoid`` are not used.
    """

    def __init__(self, factors: Sequence[fmpq_poly], modulus: fmpq_poly, avoid: fmpz) -> None:
        self.factors, self.modulus, self.avoid = factors, modulus, avoid
        self.refuted = False
        self._splittings = self._good_primes()
        found = []
        for splitting in islice(self._splittings, 24):
            found.append(splitting)
            if 2 ** (min(len(pieces) for _, pieces in found) - 1) <= 2 * len(found):
                break
        if self.refuted:
            return
        self.prime, self.pieces = min(found, key=lambda splitting: len(splitting[1]))
        if len(self.pieces) > _MAX_PIECES:
            raise Undecided(
                f"a factor of degree {modulus.degree()} splits too finely modulo every prime "
                "to search it for a rational column"
            )

    def _good_primes(self) -> Iterator[tuple[int, list[nmod_poly]]]:
        """Primes with the modulus's factors. They end at a non-residue, which refutes a root."""
        for prime in filter(lambda odd: fmpz(odd).is_prime(), count(1009, 2)):
            denominators = [self.avoid, *(f.denom() for f in (self.modulus, *self.factors))]
            if any(denominator % prime == 0 for denominator in denominators):
                continue
            modulus = _reduce(self.modulus, prime)
            square = nmod_poly([1], prime)
            for factor in self.factors:
                square = square * _reduce(factor, prime) % modulus
            if (square * modulus.derivative()).gcd(modulus).degree() > 0:
                continue
            pieces = [piece for piece, _ in modulus.factor()[1]]
            # In a finite field, the squares are the elements whose norm is a square.
            if any(fmpz(int(piece.resultant(square))).jacobi(prime) < 0 for piece in pieces):
                self.refuted = True
                return
            yield prime, pieces

    def inverse_roots(self) -> Iterator[tuple[fmpz_mod_poly, list[fmpz_mod_poly]]]:
        """Modulo ever higher powers of the prime: the modulus, and 1 / root in pieces.

        If there is a root, its inverse is a sum of the pieces with some signs. If there is none,
        this ends.
        """
        if self.refuted:
            return
        ring = fmpz_mod_poly_ctx(self.prime)
        modulus, square = self._in(ring)
        pieces = []
        for factor in self.pieces:
            piece = ring([int(c) for c in factor.coeffs()])
            field = fq_default_ctx(modulus=piece, check_modulus=False, fq_type="FQ_NMOD")
            root = ring([*field(square % piece).sqrt().to_list()])
            others = modulus.exact_division(piece)
            pieces.append(others * (others * root).inverse_mod(piece) % modulus)
        for doublings in count(1):
            ring = fmpz_mod_poly_ctx(ring.modulus() ** 2)
            modulus, square = self._in(ring)
            for k, old in enumerate(pieces):
                # With s r^2 near an idempotent, this step converges on both of its parts.
                r = ring([int(c) for c in old.coeffs()])
                near = square.mul_mod(r.mul_mod(r, modulus), modulus)
                pieces[k] = r.mul_mod(near.mul_mod(5 - 3 * near, modulus), modulus) / 2
            if doublings >= 3:
                yield modulus, pieces
                if len(list(islice(self._splittings, doublings))) < doublings:
                    return

    def _in(self, ring: fmpz_mod_poly_ctx) -> tuple[fmpz_mod_poly, fmpz_mod_poly]:
        modulus, square = in_ring(self.modulus, ring), ring(1)
        for factor in self.factors:
            square = square * in_ring(factor, ring) % modulus
        return modulus, square


def square_root(square: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly | None:
    """Modulo a monic irreducible polynomial that does not divide it. None proves there is none."""
    if modulus.degree() == 1:
        return fmpq_poly([value]) if (value := rational_sqrt(square[0])) else None
    for reduced, pieces in SquareRoot([square], modulus, fmpz(1)).inverse_roots():
        size = reduced.context().modulus()
        if size.bit_length() > MAX_BITS:
            raise Undecided(f"no square root has coefficients of under {MAX_BITS // 2:,} bits")
        parts = [piece.mul_mod(in_ring(square, reduced.context()), reduced) for piece in pieces]
        columns = [[fmpz(int(part[k])) for part in parts] for k in range(modulus.degree())]
        for signs in product((1, -1), repeat=len(parts) - 1):
            guess = fractions(signed_sums(columns[::-1], (1, *signs)), size)
            if guess is not None and (root := fmpq_poly(guess[::-1])) ** 2 % modulus == square:
                return root
    return None


def signed_sums(entries: Sequence[Sequence[fmpz]], signs: Sequence[int]) -> Iterator[fmpz]:
    return (sum((x * s for x, s in zip(entry, signs)), fmpz(0)) for entry in entries)


def _fraction(residue: fmpz, modulus: fmpz) -> fmpq | None:
    """The fraction with this residue that is far smaller than chance would give."""
    a, b, last, denominator = modulus, residue % modulus, fmpz(0), fmpz(1)
    while b and (quotient := a // b).bit_length() <= 24:
        a, b, last, denominator = b, a - quotient * b, denominator, last - quotient * denominator
    return fmpq(b, denominator) if b or not residue % modulus else None


def fractions(residues: Iterator[fmpz], modulus: fmpz) -> list[fmpq] | None:
    """A guess at fractions from their residues. One denominator often serves them all."""
    found, denominator = [], fmpz(1)
    for residue in residues:
        if (fraction := _fraction(residue * denominator, modulus)) is None:
            return None
        found.append(fraction / denominator)
        denominator *= fraction.q
        if denominator > modulus:
            return None
    return found

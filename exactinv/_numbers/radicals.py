"""Square roots, rational powers and cosines of exact numbers."""

import math
from functools import cache

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from exactinv._numbers.algebraic import (
    ZERO,
    Algebraic,
    Number,
    absolute,
    as_rational,
    ball,
    from_terms,
    rational_sqrt,
    sign,
    terms_of,
)
from exactinv._numbers.balls import working_precision
from exactinv._numbers.lattice import guess_polynomial, independent
from exactinv._numbers.terms import Monomial, Relation, power_of, span

_DENESTING_DIMENSION = 12  # denesting only tidies, so it must stay cheap
_DENESTING_TERMS = 32


def adjoin(coefficients: list[Number], index: int) -> Number:
    """Real root number ``index`` of the monic square-free polynomial with these lower terms."""
    return Algebraic(power_of(Relation.of(map(terms_of, coefficients)).root(index), 1))


@cache
def _small_primes() -> fmpz:
    return fmpz.primorial_ui(fmpz(1 << 12))


def remove_factor(whole: fmpz, factor: fmpz) -> tuple[fmpz, int]:
    """The number without this factor, and how often it occurred. Squaring keeps it fast."""
    if whole % factor:
        return whole, 0
    rest, pairs = remove_factor(whole, factor * factor)
    return (rest, 2 * pairs) if rest % factor else (rest // factor, 2 * pairs + 1)


def easy_factors(whole: fmpz, degree: int) -> list[tuple[fmpz, int]]:
    """Coprime factors of a positive integer, with their exponents.

    All are prime, except perhaps one long rest, which is only tried as a power of this degree.
    """
    pieces = []
    if whole.bit_length() > 64:
        for prime, _ in whole.gcd(_small_primes()).factor():
            whole, count = remove_factor(whole, prime)
            pieces.append((prime, count))
    if whole.bit_length() <= 64:
        pieces += whole.factor()
    elif (root := whole.root(degree)) ** degree == whole:
        pieces.append((root, degree))
    else:
        pieces.append((whole, 1))
    return pieces


def _extract(whole: fmpz, degree: int) -> tuple[fmpz, fmpz]:
    """(a, b) with whole = a^degree b. Only a repeated factor that is hard to find stays in b."""
    outside, inside = fmpz(1), fmpz(1)
    for base, count in easy_factors(whole, degree):
        outside *= base ** (count // degree)
        inside *= base ** (count % degree)
    return outside, inside


def _rational_root(value: fmpq, degree: int) -> Number:
    """The positive root of a positive fraction."""
    top, top_rest = _extract(value.p, degree)
    bottom, bottom_rest = _extract(value.q, degree)
    radicand = top_rest * bottom_rest ** (degree - 1)
    factor = fmpq(top, bottom * bottom_rest)
    if radicand == 1 or degree == 2:
        return from_terms({Monomial(int(radicand)): factor})
    # x^n - a is irreducible unless a is a p-th power for a prime p that divides n.
    for prime, _ in fmpz(degree).factor():
        if (root := radicand.root(int(prime))) ** prime == radicand:
            return _root(fmpq(root), degree // int(prime)) * factor
    return adjoin([fmpq(-radicand), *[ZERO] * (degree - 1)], 1 - degree % 2) * factor


def _denest(value: Number, depth: int = 0) -> Number | None:
    """The square root as a sum of square roots of integers, if this finds one.

    With value = a + b, where b changes sign with one radical, (u + v)^2 = value for
    2 u^2 = a + sqrt(a^2 - b^2) and 2 v^2 = a - sqrt(a^2 - b^2), both free of that radical.
    """
    if sign(value) <= 0:
        return None if value else ZERO
    if isinstance(value, fmpq):
        return _rational_root(value, 2)
    if depth > 5 or len(value.terms) > _DENESTING_TERMS:
        return None
    radical = max(monomial.radicand for monomial in value.terms)
    for monomial in value.terms:
        if (common := math.gcd(radical, monomial.radicand)) > 1:
            radical = common
    odd = from_terms({m: c for m, c in value.terms.items() if m.radicand % radical == 0})
    even = value - odd
    norm = _denest(even * even - odd * odd, depth + 1)
    if norm is None or any(m.radicand % radical == 0 for m in terms_of(norm)):
        return None
    larger = _denest((even + norm) / 2, depth + 1)
    return larger + odd / (larger * 2) if larger else None


def _root_in_span(value: Algebraic) -> Number | None:
    """The square root as a sum of the monomials that the value generates, if this finds one."""
    basis = span(value.terms, _DENESTING_DIMENSION)
    if basis is None:
        return None
    height = max(c.height_bits() for c in value.terms.values())
    with working_precision(min(4096, (len(basis) + 1) * (height + 24) + 64)):
        guess = guess_polynomial(ball(value).sqrt(), 1, independent(basis))
    return absolute(guess[0]) if guess and guess[0] * guess[0] == value else None


def _root(value: Number, degree: int) -> Number:
    """The positive root of a positive number."""
    if degree == 1:
        return value
    if (rational := as_rational(value)) is not None:
        return _rational_root(rational, degree)
    assert isinstance(value, Algebraic)
    if degree == 2:
        simpler = _denest(value) if value.is_surd else _root_in_span(value)
        if simpler is not None:
            return simpler
    # With the rational content outside, radicands that differ by a factor share one generator.
    content = ZERO
    for c in value.terms.values():
        content = content.gcd(c)
    inside = adjoin([-value / content, *[ZERO] * (degree - 1)], 1 - degree % 2)
    return inside * _rational_root(content, degree)


def power(base: Number, exponent: fmpq) -> Number:
    """A rational power. Odd roots of negative numbers are real; even ones raise ValueError."""
    degree, side = int(exponent.q), sign(base)
    if side < 0 and degree % 2 == 0:
        raise ValueError("an even root of a negative number is not real")
    root = _root(base * side, degree) * side if side else ZERO
    return root ** int(exponent.p)


def sqrt(value: Number) -> Number:
    return rational_sqrt(value) or power(value, fmpq(1, 2))


def quadratic_roots(constant: Number, linear: Number) -> list[Number]:
    """The distinct real roots, ascending, of x^2 + linear x + constant."""
    centre = -linear / 2
    discriminant = centre * centre - constant
    if sign(discriminant) <= 0:
        return [] if discriminant else [centre]
    offset = sqrt(discriminant)
    return [centre - offset, centre + offset]


def cosine_numerators(denominator: int) -> list[int]:
    """The k for which 2 cos(2 pi k / denominator) are the conjugates, in ascending order."""
    return [k for k in range(denominator // 2, -1, -1) if math.gcd(k, denominator) == 1]


def cos_pi(multiple: fmpq) -> Number:
    """cos(pi * multiple)."""
    turn = multiple / 2
    n = int(turn.q)
    k = int(turn.p % n)
    index = cosine_numerators(n).index(min(k, n - k))
    *lower, _ = fmpq_poly(fmpz_poly.cos_minpoly(n)).coeffs()
    if len(lower) == 1:
        return -lower[0] / 2
    if len(lower) == 2:
        return quadratic_roots(*lower)[index] / 2
    return adjoin(list(lower), index) / 2

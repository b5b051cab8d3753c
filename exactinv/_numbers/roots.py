"""The real roots of polynomials, as exact numbers."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cmp_to_key, reduce

from flint import fmpq, fmpq_poly

from exactinv._base.errors import Undecided
from exactinv._numbers.algebraic import (
    Algebraic,
    Number,
    as_rational,
    ball,
    compare,
    minimal_polynomial,
    sign,
    terms_of,
)
from exactinv._numbers.balls import ball_sign, precisions, working_precision
from exactinv._numbers.polynomial import Polynomial, product
from exactinv._numbers.radicals import adjoin, quadratic_roots, sqrt
from exactinv._numbers.terms import ONE, Relation, power_of

Root = tuple[Number, int]
_ORDER = cmp_to_key(compare)


def real_roots(polynomial: Polynomial) -> list[Root]:
    """The distinct real roots of a non-zero polynomial, ascending, with their multiplicities."""
    roots = [(root, count) for factor, count in factors(polynomial) for root in _roots(factor)]
    return sorted(roots, key=lambda root: _ORDER(root[0]))


def factors(polynomial: Polynomial) -> Iterator[tuple[Polynomial, int]]:
    """Monic, square-free, coprime factors; the rational ones are irreducible."""
    for factor, count in polynomial.squarefree_factors():
        factor = with_rationals_visible(factor)
        common = reduce(fmpq_poly.gcd, factor.parts.values())
        for piece, _ in common.factor()[1]:
            yield Polynomial(piece).monic(), count
        if common.degree() < factor.degree:
            yield (factor // Polynomial(common)).monic(), count


def rationalised(value: Number) -> Number:
    """The same number, as a fraction if it is proved to be one."""
    with suppress(Undecided):
        if (rational := as_rational(value)) is not None:
            return rational
    return value


def with_rationals_visible(polynomial: Polynomial) -> Polynomial:
    if polynomial.rational is not None:
        return polynomial
    return Polynomial(map(rationalised, polynomial.coefficients()))


def _roots(factor: Polynomial) -> list[Number]:
    *lower, _ = factor.coefficients()
    if len(lower) == 1:
        return [-lower[0]]
    if len(lower) == 2:
        return quadratic_roots(*lower)
    if not lower[0]:
        return [fmpq(0), *_roots(Polynomial([*lower[1:], 1]))]
    if len(lower) == 4 and not lower[1] and not lower[3]:
        squares = [x for x in quadratic_roots(lower[0], lower[2]) if x > 0]
        return [root * side for root in map(sqrt, squares) for side in (-1, 1)]
    relation = Relation.of(map(terms_of, lower))
    return [Algebraic(power_of(relation.root(k), 1)) for k in range(len(relation.roots))]


def grouped(values: Iterable[Number]) -> list[Root]:
    """The distinct values, ascending, each with the number of times that it occurs."""
    listed = list(values)
    rational = all(isinstance(value, fmpq) for value in listed)
    roots: list[Root] = []
    for value in sorted(listed, key=None if rational else _ORDER):
        if roots and roots[-1][0] == value:
            roots[-1] = roots[-1][0], roots[-1][1] + 1
        else:
            roots.append((value, 1))
    return roots


def polynomial_with(roots: Sequence[Root]) -> Polynomial:
    """The monic polynomial with these roots.

    Multiplying out conjugates that are separate generators would hide that their product is
    rational, and take exponential time, so full sets of conjugates are replaced first.
    """
    pieces = []
    conjugates: dict[tuple[fmpq, ...], list[Root]] = {}
    for value, count in roots:
        if isinstance(value, Algebraic):
            conjugates.setdefault(tuple(_own_polynomial(value).coeffs()), []).append((value, count))
        else:
            pieces.append(Polynomial([-value, 1]) ** count)
    for coefficients, family in conjugates.items():
        full = min(count for _, count in family) if len(family) == len(coefficients) - 1 else 0
        pieces.append(Polynomial(coefficients) ** full)
        pieces += [Polynomial([-value, 1]) ** (count - full) for value, count in family]
    return with_rationals_visible(product(pieces))


def _own_polynomial(value: Algebraic) -> fmpq_poly:
    """The minimal polynomial; read off, where the value is p + q * (a root of a rational one)."""
    varying = [(m, c) for m, c in value.terms.items() if m.powers or m.radicand > 1]
    (monomial, scale), *others = varying
    if not others and monomial.radicand == 1 and len(monomial.powers) == 1:
        ((generator, exponent),) = monomial.powers
        shift = value - Algebraic({monomial: scale})
        if exponent == 1 and generator.relation.rational is not None and isinstance(shift, fmpq):
            moved = generator.relation.rational(fmpq_poly([-shift / scale, 1 / scale]))
            return moved / moved.leading_coefficient()
    return minimal_polynomial(value)


def signs_at(polynomial: Polynomial, points: Sequence[Number]) -> list[int]:
    """The sign of the polynomial at each point. Balls decide what they can; algebra the rest."""
    signs: dict[int, int] = {}
    pending = dict(enumerate(points))
    for rounds, bits in enumerate(precisions(64 + 4 * max(polynomial.degree, 0)), 1):
        with working_precision(bits):
            enclosure = polynomial.enclose()
            signs |= {k: s for k, x in pending.items() if (s := ball_sign(enclosure(ball(x))))}
        for k, x in pending.items() if rounds == 2 else ():
            if k not in signs and (known := _sign_if_zero_or_hard(polynomial, x)) is not None:
                signs[k] = known
        if not (pending := {k: x for k, x in pending.items() if k not in signs}):
            break
    return [signs[k] for k in range(len(points))]


def _sign_if_zero_or_hard(polynomial: Polynomial, point: Number) -> int | None:
    """The sign at the point; or None if a gcd proves it not zero, so that balls will tell."""
    is_plain = sum(monomial != ONE for monomial in terms_of(point)) == 1
    if isinstance(point, Algebraic) and is_plain and (rational := polynomial.rational):
        own = _own_polynomial(point)
        if (shared := own.gcd(rational).degree()) in (0, own.degree()):
            return 0 if shared else None
    return sign(polynomial(point))


def isolated_forms(value: Number) -> Iterator[Number]:
    """The value as a root of its own minimal polynomial, and as the square root of such a root.

    One of these is often far shorter to write than its form in a field that it shares with others.
    """
    yield _isolated(value)
    yield adjoin([-_isolated(value * value), fmpq(0)], 1) * sign(value)


def _isolated(value: Number) -> Number:
    roots = real_roots(Polynomial(minimal_polynomial(value)))
    return next(root for root, _ in roots if root == value)

"""Guessing linear relations with rational coefficients, by lattice reduction."""

from collections.abc import Iterable, Sequence

from flint import arb, fmpq, fmpz, fmpz_mat

from exactinv._numbers.algebraic import Number, ball, from_terms, terms_of
from exactinv._numbers.balls import dot, magnitude, may_vanish, midpoint, working_precision
from exactinv._numbers.terms import Monomial, enclose_monomial, span, spend

_SIMPLIFIED_DIMENSION = 32  # lattice reduction in a larger field costs more than it saves


def guess_relation(values: Sequence[arb]) -> list[fmpq] | None:
    """Integers c, far smaller than chance allows, such that sum(c * value) may be zero."""
    if not all(value.is_finite() for value in values):
        return None
    top = max(magnitude(value) for value in values)
    noise = max((magnitude(v.rad()) for v in values if not v.is_exact()), default=top - 256)
    bits = top - noise
    if bits < 16 * len(values):
        return None
    spend(len(values) ** 3 * bits // 512)
    scale = fmpq(2) ** -noise
    size = len(values)
    rows = [
        [*(fmpz(int(i == k)) for i in range(size)), (midpoint(value) * scale).floor()]
        for k, value in enumerate(values)
    ]
    shortest = fmpz_mat(rows).lll().tolist()[0][:size]
    height = max(c.bit_length() for c in shortest)
    # A value far below the largest has fewer bits to testify with.
    smallest = min(magnitude(value) for value, c in zip(values, shortest) if c)
    if (height + 2) * size + 24 > smallest - noise:
        return None
    return [fmpq(c) for c in shortest] if may_vanish(dot(map(arb, shortest), values)) else None


def independent(basis: Sequence[Monomial]) -> list[Monomial]:
    """The basis without the monomials that seem to depend on others of no higher degree."""
    kept = sorted(basis, key=lambda monomial: sum(exponent for _, exponent in monomial.powers))
    while any(monomial.powers for monomial in kept):
        relation = guess_relation([enclose_monomial(monomial) for monomial in kept])
        if relation is None:
            break
        del kept[max(k for k, c in enumerate(relation) if c)]
    return kept


def guess_polynomial(value: arb, degree: int, basis: Sequence[Monomial]) -> list[Number] | None:
    """The lower coefficients, in the span of ``basis``, of a monic polynomial with this root."""
    units = [enclose_monomial(monomial) for monomial in basis]
    powers = [value**k * unit for k in range(degree) for unit in units]
    relation = guess_relation([*powers, value**degree])
    if relation is None or not relation[-1]:
        return None
    rows = (relation[k * len(basis) : (k + 1) * len(basis)] for k in range(degree))
    return [from_terms({m: c / relation[-1] for m, c in zip(basis, row) if c}) for row in rows]


def simplified(value: Number, within: Iterable[Monomial] | None = None) -> Number:
    """The same number without monomials that depend on others, as related cosines do.

    With ``within``, it is written in the field of those monomials, if it is found to lie there.
    """
    if isinstance(value, fmpq):
        return value
    terms = terms_of(value)
    if not any(monomial.powers for monomial in terms) or (within is None and len(terms) < 3):
        return value
    if (basis := span(terms if within is None else within, _SIMPLIFIED_DIMENSION)) is None:
        return value
    with working_precision(64 * len(basis)):
        if len(kept := independent(basis)) == len(basis) and within is None:
            return value
    height = max(c.height_bits() for c in terms.values())
    with working_precision(min(8192, (len(kept) + 1) * (height + 64) + 64)):
        guess = guess_polynomial(ball(value), 1, kept)
    return -guess[0] if guess and -guess[0] == value else value

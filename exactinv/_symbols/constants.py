"""The number field of a family's coefficients, as polynomials in one of its elements."""

from collections.abc import Iterable

from flint import arb, fmpq, fmpq_mat, fmpq_poly

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._numbers.algebraic import (
    ZERO,
    Number,
    ball,
    from_terms,
    minimal_polynomial,
    rational_sqrt,
    terms_of,
)
from exactinv._numbers.balls import guess_rational, working_precision
from exactinv._numbers.lattice import guess_relation
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.terms import ONE, Monomial, span


class NumberField:
    """Q(theta), with the minimal polynomial ``modulus``. Each element has one form in it.

    >>> from exactinv._text.parse import parse_number
    >>> field = NumberField([parse_number("sqrt(2)"), parse_number("sqrt(3)")])
    >>> field.modulus, field.written(parse_number("sqrt(6)"))
    (x^4 + (-10)*x^2 + 1, 1/2*x^2 + (-5/2))
    """

    def __init__(self, numbers: Iterable[Number]) -> None:
        monomials = list(dict.fromkeys(m for x in numbers for m in terms_of(x) if m != ONE))
        self.theta, self._forms = _primitive(monomials) if monomials else (ZERO, {})
        self.modulus = minimal_polynomial(self.theta)
        self.degree: int = self.modulus.degree()
        limits.check("the degree of the coefficients' field", self.degree, limits.MAX_FIELD_DEGREE)
        self._forms[ONE] = fmpq_poly([1])

    def written(self, number: Number) -> fmpq_poly:
        """The number as a polynomial in theta. It must be made of those that gave the field."""
        parts = (self._forms[monomial] * c for monomial, c in terms_of(number).items())
        return sum(parts, fmpq_poly()) % self.modulus

    def value(self, form: fmpq_poly) -> Number:
        return Polynomial(form)(self.theta)

    def guess(self, value: arb) -> fmpq_poly | None:
        """The element in the ball that is far simpler than chance would put there."""
        if self.degree == 1 or value.contains(0):
            rational = guess_rational(value)
            return None if rational is None else fmpq_poly([rational])
        relation = guess_relation([*(ball(self.theta) ** k for k in range(self.degree)), value])
        return fmpq_poly(relation[:-1]) / -relation[-1] if relation and relation[-1] else None

    def sqrt(self, number: Number) -> fmpq_poly | None:
        """The root of a positive element, if it is found to lie in the field."""
        if (rational := rational_sqrt(number)) is not None:
            return fmpq_poly([rational])
        if self.degree == 1:
            return None
        form = self.written(number)
        height = sum(p.numer().height_bits() + p.denom().bit_length() for p in (form, self.modulus))
        with working_precision((self.degree + 1) * (4 * height + 64)):
            root = self.guess(ball(number).sqrt())
        return root if root is not None and root * root % self.modulus == form else None


def _primitive(monomials: list[Monomial]) -> tuple[Number, dict[Monomial, fmpq_poly]]:
    """A sum of the monomials, and each product of them as a polynomial in it."""
    basis = span(monomials, 4 * limits.MAX_FIELD_DEGREE) or []
    for spread in range(8 if basis else 0):
        theta = from_terms({m: fmpq(1 + spread * k * k) for k, m in enumerate(monomials)})
        powers = [terms_of(1)]
        while len(powers) < len(basis):
            powers.append(terms_of(from_terms(powers[-1]) * theta))
        matrix = fmpq_mat([[power.get(m, ZERO) for m in basis] for power in powers])
        if all(power.keys() <= set(basis) for power in powers) and matrix.rank() == len(basis):
            return theta, dict(zip(basis, map(fmpq_poly, matrix.inv().tolist())))
    raise InputError(
        "the coefficients hold too many different irrational numbers: the degree of their field "
        f"has a limit of {limits.MAX_FIELD_DEGREE}"
    )

"""Polynomials in unknowns whose coefficients are exact numbers, written over the rationals.

Each root in a coefficient becomes a variable, a *constant*, with its relation as an equation. A
system then also has the conjugate solutions, which drop out when the constants get their values.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from exactinv._base.cached import cached_property
from exactinv._numbers.algebraic import ZERO, Algebraic, Number, terms_of
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.terms import Generator, Monomial, Terms, power_of

Atom = int | Generator  # an integer stands for its square root


def _atoms(monomial: Monomial) -> list[tuple[Atom, int]]:
    """The roots that a monomial is made of, with their powers. Radicands are split into primes."""
    radicand = fmpz(monomial.radicand)
    primes = radicand.factor() if radicand.bit_length() <= 64 else [(radicand, 1)]
    roots = sorted(monomial.powers, key=lambda item: (item[0].relation.length, item[0].index))
    return [*((int(prime), power) for prime, power in primes), *roots]


@dataclass(frozen=True)
class Ring:
    """The polynomials in x, the unknowns and the constants, in that lexicographic order."""

    unknowns: tuple[str, ...] = ()
    atoms: tuple[Atom, ...] = ()

    @cached_property
    def constants(self) -> dict[str, Number]:
        """The value of each constant, by its name, the latest first."""
        return {
            f"c{k}": Algebraic({Monomial(a): fmpq(1)} if isinstance(a, int) else power_of(a, 1))
            for k, a in reversed(list(enumerate(self.atoms)))
        }

    @cached_property
    def context(self) -> fmpq_mpoly_ctx:
        return fmpq_mpoly_ctx.get(("x", *self.unknowns, *self.constants), "lex")

    def extended(self, unknowns: Iterable[str], monomials: Iterable[Monomial]) -> Ring:
        """The ring with more unknowns and these monomials' constants. The old keep their order."""
        atoms = dict.fromkeys(self.atoms)

        def adjoin(monomials: Iterable[Monomial]) -> None:
            for atom, _ in (pair for monomial in monomials for pair in _atoms(monomial)):
                if atom not in atoms and isinstance(atom, Generator):
                    adjoin(m for terms in atom.relation.coefficients for m in terms)
                atoms[atom] = None

        adjoin(monomials)
        return Ring((*unknowns, *self.unknowns), tuple(atoms))

    def variable(self, name: str) -> fmpq_mpoly:
        return self.context.gen(self.context.variable_to_index(name))

    def name_of(self, atom: Atom) -> str:
        """The name of the constant that stands for a root."""
        return f"c{self.atoms.index(atom)}"

    def relations(self, start: int = 0) -> list[fmpq_mpoly]:
        """The equations of the constants, from number ``start`` on."""
        equations = []
        for k, atom in enumerate(self.atoms[start:], start):
            root = self.variable(f"c{k}")
            if isinstance(atom, int):
                equations.append(root * root - atom)
            else:
                lower = (self._sum(c) * root**j for j, c in enumerate(atom.relation.coefficients))
                equations.append(sum(lower, root**atom.relation.degree))
        return equations

    def number(self, value: Number) -> fmpq_mpoly:
        """The number as a polynomial in the constants."""
        return self._sum(terms_of(value))

    def polynomial(self, polynomial: Polynomial) -> fmpq_mpoly:
        """The polynomial as an element of the ring, in the variable x."""
        context, rest = self.context, (0,) * (self.context.nvars() - 1)
        total = context.constant(0)
        for monomial, part in polynomial.parts.items():
            terms = {(k, *rest): c for k, c in enumerate(part.coeffs()) if c}
            total += context.from_dict(terms) * self._monomial(monomial)
        return total

    def _sum(self, terms: Terms) -> fmpq_mpoly:
        return sum((self._monomial(m) * c for m, c in terms.items()), self.context.constant(0))

    def _monomial(self, monomial: Monomial) -> fmpq_mpoly:
        product = self.context.constant(1)
        for atom, power in _atoms(monomial):
            product *= self.variable(self.name_of(atom)) ** power
        return product


def variables_of(polynomial: fmpq_mpoly) -> list[str]:
    """The variables that occur in the polynomial, in the order of its context."""
    return [v for v, power in zip(polynomial.context().names(), polynomial.degrees()) if power > 0]


def coefficients(polynomial: fmpq_mpoly, name: str) -> list[fmpq_mpoly]:
    """The coefficients of the powers of one variable, the constant term first."""
    context = polynomial.context()
    variable, found = context.gen(context.variable_to_index(name)), []
    while not polynomial.is_zero():
        polynomial, rest = divmod(polynomial, variable)
        found.append(rest)
    return found


def evaluated(polynomial: fmpq_mpoly, values: Mapping[str, Number]) -> Number:
    """The exact value of the polynomial. Each variable that occurs must have a value."""
    names = variables_of(polynomial)
    fractions: dict[str | int, fmpq] = {v: x for v in names if isinstance(x := values[v], fmpq)}
    if fractions:
        polynomial = polynomial.subs(fractions)
    total: Number = ZERO
    for exponents, coefficient in polynomial.terms():
        term: Number = coefficient
        for name, power in zip(polynomial.context().names(), exponents):
            if power:
                term = term * values[name] ** int(power)
        total = total + term
    return total


def enclosed(polynomial: fmpq_mpoly, balls: Mapping[str, arb]) -> arb:
    """A ball around the value of the polynomial, at the working precision."""
    names, total = polynomial.context().names(), arb(0)
    for exponents, coefficient in polynomial.terms():
        powers = (balls[name] for name, k in zip(names, exponents) for _ in range(k))
        total += math.prod(powers, start=arb(coefficient))
    return total

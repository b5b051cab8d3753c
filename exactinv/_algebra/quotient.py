"""Polynomials modulo an ideal with finitely many complex zeros, as vectors and matrices.

By Stickelberger's theorem, the eigenvalues of multiplication by a polynomial u are the values of
u at the zeros, with their multiplicities. So the trace of u is the sum of those values.
"""

from collections.abc import Sequence
from itertools import count

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_poly

from exactinv._algebra.ideals import Exponents, Ideal
from exactinv._algebra.metering import pay
from exactinv._algebra.ring import Ring
from exactinv._base.cached import cached_property
from exactinv._base.errors import Undecided

MAX_ZEROS = 1_000  # the order of the matrices, which are dense


class Quotient:
    """The quotient ring. Its basis is the ``monomials`` that no leading monomial divides, 1 first.

    ``generators`` are the variables among them. A row vector stands for a linear functional.
    """

    def __init__(self, ring: Ring, ideal: Ideal) -> None:
        self.ring, self._ideal = ring, ideal
        self.monomials = [ring.context.constant(1)]
        self._places: dict[Exponents, int] = {self.monomials[0].monomial(0): 0}
        self._origins: list[tuple[int, str]] = []  # each later monomial is an earlier one times v
        leads = [lead for lead in ideal.leads if sum(lead) > 1]
        names = ideal.context.names()
        self.generators = [v for k, v in enumerate(names) if any(lead[k] for lead in leads)]
        divisors = [self._from_lead(lead) for lead in leads]
        for parent, known in enumerate(self.monomials):
            pay(len(self.generators) * (2 + len(leads)) // 2)
            for name in self.generators:
                monomial = known * ring.variable(name)
                is_new = monomial.monomial(0) not in self._places
                if is_new and all((monomial // divisor).is_zero() for divisor in divisors):
                    self._places[monomial.monomial(0)] = len(self.monomials)
                    self.monomials.append(monomial)
                    self._origins.append((parent, name))
            if len(self.monomials) > MAX_ZEROS:
                raise Undecided(f"its equations have over {MAX_ZEROS:,} complex solutions")
        self.size = len(self.monomials)  # the number of complex zeros, with multiplicities
        self._words = 1  # of the longest coefficient met, which prices the products

    def _from_lead(self, lead: Exponents) -> fmpq_mpoly:
        powers = zip(self._ideal.context.names(), lead)
        monomial = self.ring.context.constant(1)
        for name, power in powers:
            if power:
                monomial *= self.ring.variable(name) ** power
        return monomial

    def _coordinates(self, polynomial: fmpq_mpoly) -> list[fmpq | int]:
        if len(polynomial) > 1 or (polynomial and polynomial.monomial(0) not in self._places):
            polynomial = self._ideal.reduce(polynomial)
        pay(1 + len(polynomial) + self.size // 8)
        coordinates: list[fmpq | int] = [0] * self.size
        for exponents, c in polynomial.terms():
            coordinates[self._places[exponents]] = c
        if polynomial:
            self._words = max(self._words, 1 + polynomial.leading_coefficient().height_bits() // 64)
        return coordinates

    def vector(self, polynomial: fmpq_mpoly) -> fmpq_mat:
        """The column of the coefficients of the polynomial's normal form."""
        return fmpq_mat(self.size, 1, self._coordinates(polynomial))

    @cached_property
    def _matrices(self) -> dict[str, fmpq_mat]:
        """Multiplication by each generator."""
        matrices = {}
        for name in self.generators:
            variable = self.ring.variable(name)
            columns = [self._coordinates(variable * monomial) for monomial in self.monomials]
            matrices[name] = fmpq_mat(columns).transpose()
        return matrices

    def _product(self, left: fmpq_mat, right: fmpq_mat) -> fmpq_mat:
        """The product of a matrix and a vector, in either order."""
        pay(2 + self.size**2 * (1 + self._words) // 16)
        return left * right

    def multiplication(self, polynomial: fmpq_mpoly) -> fmpq_mat:
        """The matrix of multiplication by the polynomial."""
        matrices, first = self._matrices, self.vector(polynomial)
        linear = len(self.generators) + 1
        if matrices and not any(first.entries()[linear:]):
            total = fmpq_mat(self.size, self.size)
            for k in range(self.size):
                total[k, k] = first[0, 0]
            for name, weight in zip(self.generators, first.entries()[1:]):
                if weight:
                    total += matrices[name] * weight
            return total
        columns = [first]
        for parent, name in self._origins:
            columns.append(self._product(matrices[name], columns[parent]))
        return fmpq_mat([column.entries() for column in columns]).transpose()

    @cached_property
    def _trace(self) -> fmpq_mat:
        """The trace of u: the sum, over the monomials m, of the coefficient of m in m u.

        Horner's rule along the origins of the monomials takes one product for each.
        """
        size = self.size
        rows = [fmpq_mat(1, size) for _ in range(size)]
        for k, row in enumerate(rows):
            row[0, k] = 1
        for k, (parent, name) in reversed(list(enumerate(self._origins, 1))):
            rows[parent] += self._product(rows[k], self._matrices[name])
        return rows[0]

    @cached_property
    def distinct_zeros(self) -> int:
        """The number of distinct complex zeros: the rank of Hermite's form, trace(u v)."""
        rows = [self._trace]
        for parent, name in self._origins:
            rows.append(self._product(rows[parent], self._matrices[name]))
        pay(self.size**3 * self._words // 64)
        return int(fmpq_mat([row.entries() for row in rows]).rank())

    def weighted_traces(self, polynomial: fmpq_mpoly) -> list[fmpq_mat]:
        """The functionals u -> trace(u t^k) of the polynomial t, for k = 0, ..., ``size``."""
        matrix, rows = self.multiplication(polynomial), [self._trace]
        for _ in range(self.size):
            rows.append(self._product(rows[-1], matrix))
        return rows

    def separating_form(self) -> tuple[fmpq_poly, fmpq_mat]:
        """A linear form t with another value at each complex zero, given by two things.

        They are the monic polynomial that has each value once, and the matrix whose row k is
        u -> trace(u t^k). Two zeros agree in sum(b^j v_j) for only a few b, so the search ends.
        """
        variables = [self.ring.variable(name) for name in reversed(self.generators)]
        for base in count(3):
            terms = (variable * base**j for j, variable in enumerate(variables))
            rows = self.weighted_traces(sum(terms, self.ring.context.constant(0)))
            values = distinct_values(rows)
            if values.degree() == self.size or values.degree() == self.distinct_zeros:
                break
        return values, fmpq_mat([row.entries() for row in rows[: values.degree()]])


def distinct_values(weighted_traces: Sequence[fmpq_mat]) -> fmpq_poly:
    """The monic polynomial that has each value of t once, from Newton's identities."""
    sums = [row[0, 0] for row in weighted_traces[1:]]
    pay(len(sums) ** 2 * (1 + sums[-1].height_bits() // 512) // 2)
    coefficients = [fmpq(1)]
    for k in range(1, len(sums) + 1):
        coefficients.append(-sum((c * s for c, s in zip(reversed(coefficients), sums)), fmpq()) / k)
    polynomial = fmpq_poly(coefficients[::-1])
    return polynomial // polynomial.gcd(polynomial.derivative())

"""The eigenvalues of one block, known as a list, as a polynomial, or as both."""

from __future__ import annotations

from collections.abc import Iterable

from flint import arb, fmpq, fmpq_poly

from exactinv._base.cached import cached_property
from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv._numbers.algebraic import ZERO, Number, ball
from exactinv._numbers.isolation import RealRoots
from exactinv._numbers.polynomial import Polynomial, in_flint
from exactinv._numbers.roots import (
    Root,
    grouped,
    polynomial_with,
    real_roots,
    with_rationals_visible,
)
from exactinv._numbers.terms import allowance

_PRODUCTS = 200_000  # each unrelated radical doubles the terms of a polynomial


class Spectrum:
    """The eigenvalues of one block, ``given`` as a list or as their polynomial.

    Either form is found from the other only when asked for, as each way can be costly.
    """

    def __init__(self, given: Polynomial | tuple[Number, ...]) -> None:
        self.given = given
        self.size = given.degree if isinstance(given, Polynomial) else len(given)

    @classmethod
    def from_values(cls, values: Iterable[Number]) -> Spectrum:
        if not (listed := tuple(values)):
            raise InputError("the spectrum is empty")
        return cls(listed)

    @classmethod
    def from_polynomial(cls, polynomial: Polynomial) -> Spectrum:
        if polynomial.degree < 1:
            raise InputError("a characteristic polynomial must have degree 1 or more")
        return cls(with_rationals_visible(polynomial.monic()))

    def __reduce__(self) -> tuple[object, ...]:
        return Spectrum, (self.given,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Spectrum):
            return NotImplemented
        if self.tractable is None or other.tractable is None:
            return self.size == other.size and self.values == other.values
        return self.tractable == other.tractable

    @cached_property
    def tractable(self) -> Polynomial | None:
        """The polynomial; None if unrelated radicals give it too many terms to work with."""
        if isinstance(self.given, Polynomial):
            return self.given
        try:
            with allowance(_PRODUCTS + 20 * self.size**2):
                return polynomial_with(self.roots)
        except Undecided:
            return None

    @property
    def polynomial(self) -> Polynomial:
        """The monic characteristic polynomial."""
        if self.tractable is None:
            raise Undecided(
                f"the polynomial of a spectrum of {self.size} unrelated irrational numbers "
                "has too many terms to compute with"
            )
        return self.tractable

    @property
    def rational_polynomial(self) -> fmpq_poly | None:
        """FLINT's form of the polynomial, if it is rational."""
        polynomial = self.given if isinstance(self.given, Polynomial) else self.tractable
        return None if polynomial is None else polynomial.rational

    @cached_property
    def roots(self) -> list[Root]:
        """The distinct eigenvalues, ascending, with their multiplicities."""
        if not isinstance(self.given, Polynomial):
            return grouped(self.given)
        roots = real_roots(self.given)
        if (real := sum(count for _, count in roots)) < self.size:
            raise NoSolution(
                f"only {real} of the {self.size} roots of the polynomial are real, "
                "but a real symmetric matrix has only real eigenvalues"
            )
        return roots

    def balls(self) -> list[arb]:
        """Balls around the real roots of a rational, square-free polynomial, ascending.

        They are about as precise as the working precision. Unlike ``roots``, they need no factors.
        """
        if self.size == 1:
            return [ball(self.trace)]
        balls = self._nonzero_roots.enclose()
        return balls if self.polynomial[0] else sorted([*balls, arb(0)])

    @cached_property
    def _nonzero_roots(self) -> RealRoots:
        polynomial = in_flint(self.polynomial)
        return RealRoots(polynomial if polynomial[0] else polynomial.right_shift(1))

    @property
    def values(self) -> list[Number]:
        return [value for value, count in self.roots for _ in range(count)]

    @property
    def has_rational_values(self) -> bool:
        return all(isinstance(value, fmpq) for value, _ in self.roots)

    @property
    def trace(self) -> Number:
        if isinstance(self.given, Polynomial):
            return -self.given[self.size - 1]
        total: Number = ZERO
        for value in self.given:
            total += value
        if isinstance(total, fmpq) or self.tractable is None:
            return total
        return -self.tractable[self.size - 1]

"""Linear relations over the rationals between polynomials."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

from flint import fmpq, fmpq_mat, fmpq_mpoly

from exactinv._algebra.ideals import Ideal
from exactinv._algebra.metering import pay
from exactinv._numbers.polynomial import Polynomial

Key = TypeVar("Key", bound=Hashable)


def first_dependence(tables: Sequence[Mapping[Key, fmpq]]) -> list[fmpq] | None:
    """The weights that make the first dependent table from those before it; None if none is."""
    monomials = {monomial for table in tables for monomial in table}
    words = 1 + max(c.height_bits() for table in tables for c in table.values()) // 64
    pay(len(tables) * len(monomials) * (2 + len(tables) * words // 16))
    echelon, rank = fmpq_mat([[t.get(m, 0) for t in tables] for m in monomials]).rref()
    first = next((k for k in range(rank) if not echelon[k, k]), rank)
    if first == len(tables):
        return None
    return [echelon[row, first] for row in range(first)]


def annihilator(ideal: Ideal, element: fmpq_mpoly, degree: int) -> Polynomial | None:
    """The least m with m(element) in the ideal; None proves that its degree is above this one."""
    powers = [element**0]
    while len(powers) <= degree:
        for _ in range(min(len(powers), degree + 1 - len(powers))):
            powers.append(ideal.reduce(powers[-1] * element))
        if (weights := first_dependence([power.to_dict() for power in powers])) is not None:
            return Polynomial([*(-weight for weight in weights), 1])
    return None

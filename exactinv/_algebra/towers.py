"""The coordinates of a zero as numbers of one field, built up from its constants and unknowns.

Each coordinate is a root of its least polynomial over the earlier ones. So a quadratic step gives
a square root, and a coordinate that adds nothing to the field gives no new root.
"""

from collections.abc import Sequence
from functools import partial

from flint import fmpq, fmpq_poly

from exactinv._algebra.dependence import first_dependence
from exactinv._algebra.metering import pay
from exactinv._algebra.univariate import Orbit, position_among
from exactinv._base.cached import cached_property
from exactinv._numbers.algebraic import Number, dot
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import rationalised, real_roots


class Tower:
    """The least polynomials of an orbit's coordinates, which all its zeros share.

    The constants come first, and then the ``unknowns`` in their order.
    """

    def __init__(self, orbit: Orbit, unknowns: Sequence[str]) -> None:
        self._orbit, self._ring = orbit, orbit.representation.ring
        self._names = [*reversed(self._ring.constants), *unknowns]

    @cached_property
    def _inverse(self) -> fmpq_poly:
        """1 / g_1, modulo the modulus."""
        orbit = self._orbit
        pay(orbit.degree**3 * (1 + orbit.denominator.numer().height_bits() // 64) // 16)
        inverse: fmpq_poly = orbit.denominator.xgcd(orbit.modulus)[1]
        return inverse

    @cached_property
    def _relations(self) -> dict[str, list[fmpq]]:
        """For each name v, the weights that make its least dependent power from the basis so far.

        That basis is the previous one times 1, v, v^2, ... It is held as numerators g_u, which are
        far shorter than the elements themselves.
        """
        orbit, ring = self._orbit, self._ring
        basis, relations = [orbit.denominator], {}
        for name in self._names:
            numerator, layer = orbit.numerator(ring.variable(name)), len(basis)
            top = numerator
            while (weights := _weights([*basis, top])) is None:
                element = numerator * self._inverse % orbit.modulus
                pay(layer * orbit.degree * (1 + element.numer().height_bits() // 64))
                basis += [u * element % orbit.modulus for u in basis[-layer:]]
                top = top * element % orbit.modulus
            relations[name] = weights
        return relations

    def values(self, index: int) -> dict[str, Number]:
        """The coordinates of one real zero, whose constants must have their own values."""
        ring, values = self._ring, {}
        basis: list[Number] = [fmpq(1)]
        for name, weights in self._relations.items():
            pay(20 + len(weights))
            layer = len(basis)
            lower = [dot(weights[k : k + layer], basis) for k in range(0, len(weights), layer)]
            if name in ring.constants:
                value = ring.constants[name]
            elif len(lower) == 1:
                value = rationalised(lower[0])
            else:
                pay(100)
                roots = [root for root, _ in real_roots(Polynomial([*(-c for c in lower), 1]))]
                enclose = partial(self._orbit.enclose, ring.variable(name), index)
                value = rationalised(roots[position_among(enclose, roots)])
            values[name] = value
            while len(basis) < len(weights):
                basis.append(basis[-layer] * value)
        return values


def _weights(elements: list[fmpq_poly]) -> list[fmpq] | None:
    """The weights that make the last element from the others, which are independent."""
    return first_dependence([dict(enumerate(element.coeffs())) for element in elements])

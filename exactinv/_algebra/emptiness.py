"""Proofs that equations with infinitely many complex zeros have no real one, without the walls.

If a closed set has a point, it has one nearest to any centre. There the gradients of the equations
and of the distance are linearly dependent (Fritz John's condition), which leaves few zeros.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from flint import fmpq_mpoly

from exactinv._algebra.metering import charge, times
from exactinv._algebra.real_points import Domain, constants_ideal, free_unknowns, real_locus
from exactinv._algebra.ring import Ring


def proves_empty(ring: Ring, equations: Sequence[fmpq_mpoly], domain: Domain) -> bool:
    """True proves that the equations have no real zero in the domain, nor on its boundary."""
    whole = constants_ideal(ring)
    sides = {v: (1 in signs) - (-1 in signs) for v, signs in domain.signs.items()}
    sides = {name: side for name, side in sides.items() if side}
    # With each unknown of one sign written as a square, more equations are sums of squares.
    if sides and not whole.components(_in_squares(ring, equations, sides)):
        return True
    if len(equations) >= len(ring.unknowns):
        return False
    closure = Domain({name: (0, side) for name, side in sides.items()}, domain.is_bounded)
    parts = whole.components([*equations, *_critical(ring, equations, sides)])
    # A part as large as the zeros themselves is no gain.
    if any(len(free_unknowns(ring, part)) >= len(ring.unknowns) - len(equations) for part in parts):
        return False
    return not any(real_locus(ring, part, closure).points for part in parts)


def _in_squares(
    ring: Ring, equations: Sequence[fmpq_mpoly], sides: dict[str, int]
) -> Iterator[fmpq_mpoly]:
    images = [
        sides[name] * variable**2 if name in sides else variable
        for name, variable in zip(ring.context.names(), ring.context.gens())
    ]
    for equation in equations:
        charge(equation, 4)
        yield equation.compose(*images)


def _critical(
    ring: Ring, equations: Sequence[fmpq_mpoly], sides: dict[str, int]
) -> Iterator[fmpq_mpoly]:
    """The largest minors of the gradients of a distance and of the equations.

    An unknown v of one sign is that sign times t^2, and adds t^2 to the distance. Its column of
    derivatives by t is a multiple of t, so it may be written as v times the derivatives by v.
    """
    columns = []
    for k, name in enumerate(ring.unknowns):
        variable, slopes = ring.variable(name), [f.derivative(name) for f in equations]
        if name in sides:
            columns.append([variable * sides[name] * (k + 1), *(variable * s for s in slopes)])
        else:
            columns.append([variable - (k + 1) ** 2, *slopes])

    @cache
    def minor(chosen: tuple[int, ...]) -> fmpq_mpoly:
        """The determinant of these columns in the first rows, expanded along the last of them."""
        if not chosen:
            return ring.context.constant(1)
        total = ring.context.constant(0)
        for place, k in enumerate(chosen):
            others = minor(chosen[:place] + chosen[place + 1 :])
            total = times(columns[k][len(chosen) - 1], others) - total
        return total

    return map(minor, combinations(range(len(columns)), len(equations) + 1))

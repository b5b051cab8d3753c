"""Whether strict inequalities in the parameters have a solution: an open cylindrical decomposition.

The polynomials are projected along one parameter after another, to their leading coefficients,
discriminants and resultants. Over a connected set where none of these vanishes, their real roots
neither meet nor end. So a point between each two roots, level by level, reaches every open cell.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations, islice, pairwise, product
from random import Random
from typing import Any

from flint import fmpq, fmpq_mpoly

from exactinv._algebra.ring import coefficients
from exactinv._numbers.algebraic import Number, ball, sign
from exactinv._numbers.balls import Imprecise, midpoint, refined, simplest_between
from exactinv._numbers.roots import grouped, real_roots
from exactinv._numbers.terms import spend
from exactinv._symbols import work
from exactinv._symbols.functions import Field, RationalFunction

_QUICK_SAMPLES = 30  # tried before the space is cut into cells
_SHARE = 0.1  # of the budget, for one question


def allows_sign(symbol: Any, side: int) -> bool:
    """Whether the symbol's assumptions leave it this sign."""
    return (symbol.is_negative, symbol.is_zero, symbol.is_positive)[side + 1] is not False


def sample_points(symbols: Sequence[Any]) -> Iterator[list[fmpq]]:
    """Values that the symbols allow: first ascending positive ones, then others of every size."""
    draw = Random(0)

    def points() -> Iterator[list[fmpq]]:
        yield [fmpq(2 * k + 1) ** 2 / 7 for k in range(1, len(symbols) + 1)]
        for size, _ in product((3, 30, 1000), range(40)):
            scales = (draw.choice((-1, 1, 1)) * fmpq(draw.randint(1, size), 1) for _ in symbols)
            yield [scale / draw.randint(1, size) for scale in scales]

    for point in points():
        yield [x if allows_sign(symbol, sign(x)) else -x for symbol, x in zip(symbols, point)]


def between(cuts: Sequence[Number]) -> list[fmpq]:
    """A simple fraction in each open interval into which ascending numbers cut the real line."""

    def attempt() -> list[fmpq]:
        ends = [(midpoint(ball(x).lower()), midpoint(ball(x).upper())) for x in cuts]
        first, last = ends[0][0], ends[-1][1]
        far = 4 + 2 * max(abs(first), abs(last))
        gaps = [(a, b) for (_, a), (b, _) in pairwise([(-far, -far), *ends, (far, far)])]
        if not all(low < high for low, high in gaps):
            raise Imprecise
        return [simplest_between(a + (b - a) / 8, b - (b - a) / 8) for a, b in gaps]

    return refined(attempt) if cuts else [fmpq(0)]


def is_never_positive(values: Sequence[RationalFunction]) -> bool:
    """Whether it is proved that at no values which the symbols allow are all these above zero."""
    if not values:
        return False
    field = values[0].field
    with work.attempt(_SHARE):
        for point in islice(sample_points(field.symbols), _QUICK_SAMPLES):
            with suppress(ZeroDivisionError):
                if all(value.value(point) > 0 for value in values):
                    return False
        # One of them often suffices, and is far quicker than all together.
        groups = [[value] for value in sorted(values, key=lambda value: len(value.top))]
        return any(next(cells(field, group), None) is None for group in (*groups, values))
    return False


def cells(
    field: Field, positive: Sequence[RationalFunction], walls: Iterable[RationalFunction] = ()
) -> Iterator[list[fmpq]]:
    """A rational point in each connected set where all ``positive`` are so, and no wall is zero.

    The symbols' signs are kept. The functions have no square roots, and no x.
    """
    if not all(positive):
        return
    wanted = [value.numerator * value.denominator for value in positive]
    for symbol, t in zip(field.symbols, field.parameters):
        wanted += [t * -side for side in (1, -1) if not allows_sign(symbol, side)]
    parts = [part for x in (*wanted, *walls) if x for part in (field.norm(x.top), x.bottom)]
    levels = []
    factors = _irreducible(parts)
    for k in range(len(field.symbols), 0, -1):
        own = [factor for factor in factors if factor.degrees()[k] > 0]
        bounds = [value for value in wanted if value.top.degrees()[k] > 0]
        levels.append((own, bounds))
        wanted = [value for value in wanted if value not in bounds]
        for value in _consequences(bounds, k):
            if value not in wanted:
                wanted.append(value)
        others = [factor for factor in factors if factor.degrees()[k] <= 0]
        if k > 1:
            factors = _irreducible(_projected(own, k), others)
    if all(value.number() > 0 for value in wanted):
        yield from _lifted(field, levels[::-1], [])


def _irreducible(
    polynomials: Iterable[fmpq_mpoly], known: Sequence[fmpq_mpoly] = ()
) -> list[fmpq_mpoly]:
    found = {str(factor): factor for factor in known}
    for polynomial in polynomials:
        if not polynomial.is_constant():
            found |= {str(factor): factor for factor, _ in work.irreducible_factors(polynomial)}
    return list(found.values())


def _projected(factors: Sequence[fmpq_mpoly], k: int) -> Iterator[fmpq_mpoly]:
    """Where the roots in variable k of these irreducible polynomials can end or meet."""
    for factor in factors:
        yield coefficients(factor, factor.context().names()[k])[-1]
        yield work.resultant(factor, factor.derivative(k), k)
    for first, second in combinations(factors, 2):
        yield work.resultant(first, second, k)


def _consequences(bounds: Sequence[RationalFunction], k: int) -> Iterator[RationalFunction]:
    """Fourier and Motzkin's: a lower bound on variable k lies below an upper one.

    They only prune. With them, linear inequalities need no backtracking.
    """
    slopes = ((value, value.field.fraction(value.top.derivative(k))) for value in bounds)
    linear = [(value, slope.number()) for value, slope in slopes if slope.is_constant]
    for (lower, rise), (upper, fall) in product(linear, repeat=2):
        if rise > 0 > fall:
            yield lower / rise - upper / fall


def _lifted(
    field: Field,
    levels: Sequence[tuple[list[fmpq_mpoly], list[RationalFunction]]],
    point: list[fmpq],
) -> Iterator[list[fmpq]]:
    """The cells above a point in the first parameters."""
    if len(point) == len(levels):
        yield point
        return
    walls, bounds = levels[len(point)]
    lines = [field.fraction(wall).at(point).in_variable(len(point) + 1) for wall in walls]
    for line in lines:
        spend(100 + 20 * line.degree**2)
    cuts = grouped(root for line in lines for root, _ in real_roots(line))
    for x in between([root for root, _ in cuts]):
        if all(value.at([*point, x]).number() > 0 for value in bounds):
            yield from _lifted(field, levels, [*point, x])

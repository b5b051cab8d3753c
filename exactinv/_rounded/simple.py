"""Simple numbers near an estimate, and simple points in an ellipsoid of estimates.

The complexity of a number is how many that are as simple lie in a unit interval near it. Times
the width of the estimate, that is the chance of meeting so simple a number by accident.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from flint import fmpq

from exactinv._numbers.algebraic import Number
from exactinv._numbers.balls import simplest_between
from exactinv._numbers.radicals import sqrt
from exactinv._rounded.floating import Array, Doubles, LeastSquares
from exactinv._rounded.problem import approximation, binary_size
from exactinv._text.printing import decimal_exponent

# In widths of the estimate. A width bounds each error, but errors can add up.
_REACHES = (fmpq(1, 2), fmpq(3, 2), fmpq(4))
# Logarithms. Denominators up to ten, and roots of small integers, are always simple.
_PLAIN = math.log(31)
LONG_SHOT = 3.0
_LEAST_RATIO = 0.3
_WEIGHT = 1.5  # of simplicity, against nearness


class Guess(NamedTuple):
    """A simple number near a float. ``doubt`` is positive if that may well be an accident."""

    value: Number
    cost: float
    doubt: float = 0.0


NumberKind = Callable[[fmpq, fmpq], list[Guess]]


def _log(value: fmpq) -> float:
    return math.log(int(value.p)) - math.log(int(value.q))


def _roundest(centre: fmpq, reach: fmpq) -> tuple[fmpq, fmpq]:
    """The multiple within reach of the largest power of ten, and that power."""
    unit = fmpq(10) ** decimal_exponent(reach)
    while unit <= abs(centre) and abs(_nearest(centre, 10 * unit) - centre) <= reach:
        unit *= 10
    return _nearest(centre, unit), unit


def _nearest(value: fmpq, unit: fmpq) -> fmpq:
    return (value / unit + fmpq(1, 2)).floor() * unit


def integers(centre: fmpq, width: fmpq) -> list[Guess]:
    """The integers near an estimate, likeliest first.

    >>> [guess.value for guess in integers(fmpq(29, 10), fmpq(1, 10))]
    [3]
    """
    nearest = _nearest(centre, fmpq(1))
    values = (nearest + k * side for k in range(min(int(4 * width) + 2, 12)) for side in (1, -1))
    near = [x for x in dict.fromkeys(values) if abs(x - centre) <= _REACHES[-1] * width]
    guesses = [Guess(x, float(((x - centre) / width) ** 2)) for x in near]
    if width > 10 and abs(centre) > 1000 * width:
        roundest, unit = _roundest(centre, 2 * width)
        guesses += [Guess(roundest, -1.0)] if unit > 100 * width else []
    elif width > 10 and abs(centre) < width and 0 not in near:
        guesses.append(Guess(fmpq(0), -1.0))
    return sorted(guesses, key=lambda guess: guess.cost)


def _simplest(centre: fmpq, reach: fmpq, with_roots: bool) -> Iterator[tuple[fmpq, float]]:
    """Numbers x, as x |x|, with the logarithms of their complexities."""
    low, high = centre - reach, centre + reach
    fraction = simplest_between(low, high)
    yield fraction * abs(fraction), _fraction_complexity(fraction)
    if fraction:
        decimal, unit = _roundest(centre, reach)
        yield decimal * abs(decimal), math.log(2) - _log(unit)
    if fraction and with_roots:
        square = simplest_between(low * abs(low), high * abs(high))
        yield square, _fraction_complexity(square) + max(_log(2 * abs(centre)), 0) + math.log(2)


def _fraction_complexity(value: fmpq) -> float:
    return _log(1 + fmpq(3, 10) * (value.q**2 - 1))


def fractions(centre: fmpq, width: fmpq) -> list[Guess]:
    """The simple fractions near an estimate, likeliest first."""
    return surds(centre, width, with_roots=False)


def surds(centre: fmpq, width: fmpq, with_roots: bool = True) -> list[Guess]:
    """The simple fractions and square roots of fractions near an estimate, likeliest first.

    >>> [guess.value ** 2 for guess in surds(fmpq(51639778, 10**8), fmpq(1, 10**8))]
    [4/15]
    """
    found: dict[fmpq, float] = {}
    for reach in _REACHES:
        for square, complexity in _simplest(centre, reach * width, with_roots):
            found[square] = min(complexity, found.get(square, math.inf))
    guesses = []
    for square, complexity in found.items():
        # The longer a number is, the less of an accident it has to be.
        length = max(0, complexity + min(0, _log(abs(square)) / 2)) if square else 0
        doubt = complexity + length / 4 + _log(2 * width) - math.log(_LEAST_RATIO)
        if complexity <= _PLAIN or doubt <= LONG_SHOT:
            value = sqrt(abs(square)) * (1 if square > 0 else -1)
            offset = approximation(value, 16 + binary_size(1 + abs(centre) / width)) - centre
            cost = _WEIGHT * complexity + float((offset / width) ** 2)
            guesses.append(Guess(value, cost, doubt if complexity > _PLAIN else 0.0))
    return sorted(guesses, key=lambda guess: guess.cost)


# Each is searched to the end before the next: a root that fits one step may spoil a simple matrix.
FAMILIES: tuple[NumberKind, ...] = (integers, fractions, surds)


def is_beyond_doubt(guess: Guess, width: fmpq) -> bool:
    """Whether nothing else that is about as simple can be expected near the estimate."""
    return guess.doubt <= 0 and guess.cost / _WEIGHT + _log(width) < math.log(0.01)


class Point(NamedTuple):
    values: list[Number]
    floats: Array
    doubt: float


def points(
    mean: Array, fit: LeastSquares, family: NumberKind, using: Doubles, room: float, doubt: float
) -> Iterator[Point | None]:
    """Points x of the family with |R (x - mean)|^2 <= ``room``, roughly the likeliest first.

    Coordinates are chosen one by one, and each choice narrows the estimates of the others. None
    stands for a try that led nowhere, so that the caller can keep count of the work.
    """
    triangle, centres, size = fit.triangle, mean[fit.order], len(mean)
    serial = count()
    pending: list[tuple[float, int, tuple[Guess, ...]]] = [(0.0, next(serial), ())]
    while pending:
        regret, _, chosen = heapq.heappop(pending)
        floats, left, total = centres.copy(), room, doubt
        for depth, k in enumerate(reversed(range(size))):
            pull = triangle[k, k:] @ (floats[k:] - centres[k:])
            centre, width = centres[k] - pull / triangle[k, k], 1 / triangle[k, k]
            if depth == len(chosen):
                if not (guesses := family(using.exact(centre), using.exact(width))):
                    break
                for other in guesses[1:]:
                    extra = other.cost - guesses[0].cost
                    heapq.heappush(pending, (regret + extra, next(serial), (*chosen, other)))
                chosen = (*chosen, guesses[0])
            floats[k] = using.scalar(chosen[depth].value)
            left -= float(((floats[k] - centre) / width) ** 2)
            total += chosen[depth].doubt
            if left < 0 or total > LONG_SHOT:
                break
        else:
            places = [size - 1 - fit.order.index(k) for k in range(size)]
            yield Point([chosen[k].value for k in places], floats[::-1][places], total)
            continue
        yield None

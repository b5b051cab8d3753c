"""Fractions near real solutions, by Newton's method in doubles. They only say where to look."""

import math
from collections.abc import Iterator
from typing import Any

import numpy
from flint import fmpq, fmpq_mpoly

from exactinv._algebra.metering import pay
from exactinv._algebra.ring import enclosed
from exactinv._completion.system import System
from exactinv._numbers.algebraic import ball
from exactinv._numbers.balls import midpoint, simplest_between, working_precision
from exactinv._numbers.limbs import single_threaded

_STARTS, _STEPS = 24, 120  # of Newton's method, which only proposes
_CLOSENESS = [fmpq(1, 8), fmpq(1, 200), fmpq(1, 10**5)]  # of the fractions, relatively
_LONGEST = 1000  # bits of a coefficient that still fits a double


def guesses(system: System) -> Iterator[dict[str, fmpq]]:
    """Values for all unknowns, each near a zero in the domain, as far as doubles can tell."""
    if any(c.height_bits() > _LONGEST for f in system.equations for c in f.coeffs()):
        return
    newton, draw = _Newton(system), numpy.random.default_rng(0)
    for attempt in range(_STARTS):
        size = newton.scale ** (attempt % 3 / 2)
        with numpy.errstate(all="ignore"), single_threaded():
            zero = newton.zero_from(size * draw.normal(size=len(system.ring.unknowns)))
        if zero is not None:
            values = [fmpq(*value.as_integer_ratio()) for value in zero]
            for closeness in _CLOSENESS:
                yield dict(zip(system.ring.unknowns, (_near(x, closeness) for x in values)))


def free_values(system: System, guess: dict[str, fmpq]) -> dict[str, fmpq] | None:
    """The part of a guess that seems to fix the rest, with one unknown left for each equation."""
    ring, equations = system.ring, system.equations
    pay(10 * len(guess) * sum(map(len, equations)))
    with working_precision(128):
        balls = {name: ball(value) for name, value in (guess | ring.constants).items()}
        rows = [[enclosed(f.derivative(name), balls) for name in guess] for f in equations]
        scales = [max(map(abs, (x.mid() for x in row))) for row in rows]
        slopes = numpy.array([[float(x / k) for x in row] for row, k in zip(rows, scales)], float)
    if not numpy.isfinite(slopes).all():
        return None
    bound: list[int] = []
    for k in range(len(guess) if equations else 0):
        if numpy.linalg.matrix_rank(slopes[:, [*bound, k]]) > len(bound):
            bound.append(k)
    if len(bound) < len(equations):
        return None
    return {name: value for k, (name, value) in enumerate(guess.items()) if k not in bound}


def _near(value: fmpq, closeness: fmpq) -> fmpq:
    margin = abs(value) * closeness
    return simplest_between(value - margin, value + margin)


class _Newton:
    """The equations in doubles. An unknown of one sign is that sign times a square."""

    def __init__(self, system: System) -> None:
        ring, equations = system.ring, system.equations
        count = len(ring.unknowns)
        allowed = [system.domain.signs.get(name, (-1, 1)) for name in ring.unknowns]
        self._sides = numpy.array([(1 in signs) - (-1 in signs) for signs in allowed], float)
        with working_precision(64):
            constants = [float(midpoint(ball(value))) for value in ring.constants.values()]
        monomials = [monomial for equation in equations for monomial in equation.monoms()]
        powers = numpy.array(monomials, float).reshape(-1, ring.context.nvars())
        self._powers = powers[:, 1 : count + 1] * (1 + abs(self._sides))
        self._weights = numpy.zeros((len(equations), len(monomials)))
        start = 0
        for row, equation in zip(self._weights, equations):
            row[start : start + len(equation)] = [float(c) for c in equation.coeffs()]
            start += len(equation)
        bases = numpy.array([1, *numpy.where(self._sides < 0, -1, 1), *constants], float)
        self._weights *= numpy.prod(bases**powers, axis=1)
        self.scale = max([1.0, *map(_size_of_zeros, equations)])

    def zero_from(self, point: Any) -> list[float] | None:
        """The zero that damped steps of least length lead to, if they lead to one."""
        for _ in range(_STEPS):
            pay(20 + self._powers.size // 100)
            terms = self._weights * numpy.prod(point**self._powers, axis=1)
            sizes = abs(terms).sum(axis=1) + 1e-30
            errors = terms.sum(axis=1) / sizes
            slopes = terms @ self._powers / point / sizes[:, None]
            if not (numpy.isfinite(errors).all() and numpy.isfinite(slopes).all()):
                return None
            if abs(errors).max(initial=0) < 1e-13:
                return list(map(float, numpy.where(self._sides, self._sides * point**2, point)))
            step = numpy.linalg.lstsq(slopes, errors, rcond=1e-12)[0]
            reach = (1 + numpy.linalg.norm(point)) / 2
            point = point - step / max(1, numpy.linalg.norm(step) / reach)
        return None


def _size_of_zeros(equation: fmpq_mpoly) -> float:
    """How large the unknowns must be for the highest terms to balance the constant one."""
    degree = int(equation.total_degree())
    by_degree = [(sum(monomial), abs(float(c))) for monomial, c in equation.terms()]
    highest = max(size for power, size in by_degree if power == degree)
    constant = sum(size for power, size in by_degree if not power)
    return math.pow(constant / highest, 1 / max(degree, 1))

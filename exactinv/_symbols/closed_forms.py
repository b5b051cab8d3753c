"""The roots of one factor of a characteristic polynomial with parameters, in a visibly real form.

No form passes through complex numbers, as Cardano's does. Each holds wherever the factor's
coefficients are defined and its roots are real.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from typing import Any, NamedTuple

import sympy
from flint import fmpq, fmpq_mpoly

from exactinv._numbers.roots import real_roots
from exactinv._numbers.terms import spend
from exactinv._symbols import work
from exactinv._symbols.factoring import (
    expression,
    factored,
    factors,
    root_of_product,
    square_root,
)
from exactinv._symbols.functions import RationalFunction
from exactinv._symbols.real_root import RealRoot
from exactinv._text.printing import to_sympy

_SHARE = 0.1  # of the budget, for a form that few factors have


class Roots(NamedTuple):
    """The roots of a monic, square-free ``factor``: the polynomial ``image`` at each of ``points``.

    The points are SymPy expressions, and are the roots of the monic polynomial ``base``.
    """

    factor: RationalFunction
    image: RationalFunction
    base: RationalFunction
    points: list[Any]

    def values(self) -> list[Any]:
        coefficients = [*map(expression, self.image.coefficients())]
        return [sympy.Add(*(c * x**k for k, c in enumerate(coefficients))) for x in self.points]


def closed_roots(factor: RationalFunction) -> Roots | None:
    """The roots in closed form, if one is found."""
    field, middle = factor.field, _mean(factor)
    if factor.degree == 1:
        return Roots(factor, middle, field.x, [sympy.S.Zero])
    centred = composed(factor, field.x + middle)
    if factor.degree == 2:
        root = factored(square_root(-centred[0]))
        return Roots(factor, field.x + middle, centred, [-root, root])
    return _scaled(factor, centred) or _even(factor, centred) or _affine(factor)


def indexed_roots(factor: RationalFunction) -> Roots:
    """The roots as RealRoots, plus the terms in parameters that only shift them."""
    field, middle = factor.field, _mean(factor)
    shift = field.zero
    if middle.bottom.is_one() and len(field.symbols) > 1:
        with work.attempt(_SHARE):
            degrees = composed(factor, field.x + middle).top.degrees()
            absent: Any = {k: 0 for k in range(1, len(field.symbols) + 1) if degrees[k] <= 0}
            shift = middle - field.fraction(middle.top.subs(absent))
    base = composed(factor, field.x + shift) if shift else factor
    coefficients = [*map(expression, base.coefficients()[-2::-1])]
    spend(10 * base.degree * len(base.top))
    points = [RealRoot(k, *coefficients) for k in range(base.degree)]
    return Roots(factor, field.x + shift, base, points)


def composed(
    polynomial: RationalFunction, image: RationalFunction, modulus: RationalFunction | None = None
) -> RationalFunction:
    """polynomial(image), or its remainder by a monic ``modulus``."""
    total = polynomial.field.zero
    for c in reversed(polynomial.coefficients()):
        total = total * image + c
        if modulus is not None:
            total %= modulus
    return total


def inverse_modulo(value: RationalFunction, modulus: RationalFunction) -> RationalFunction:
    """The inverse modulo a monic polynomial. ZeroDivisionError if the two share a root."""
    before, now = (modulus, value.field.zero), (value % modulus, value.field.one)
    while now[0].degree > 0:
        lead = now[0][now[0].degree]
        divisor, cofactor = now[0] / lead, now[1] / lead
        quotient, rest = divmod(before[0], divisor)
        before, now = (divisor, cofactor), (rest, before[1] - quotient * cofactor)
    return now[1] / now[0]


def is_numeric(polynomial: RationalFunction) -> bool:
    """Whether a polynomial in x is free of the parameters."""
    return polynomial.bottom.is_one() and max(polynomial.top.degrees()[1:-1]) <= 0


def _mean(factor: RationalFunction) -> RationalFunction:
    return -factor[factor.degree - 1] / factor.degree


def _over_numbers(
    factor: RationalFunction, image: RationalFunction, base: RationalFunction
) -> Roots | None:
    """The roots for a base without parameters, if its own are all real."""
    spend(100 + 20 * base.degree**2)
    points = [to_sympy(root) for root, _ in real_roots(base.in_variable(0))]
    return Roots(factor, image, base, points) if len(points) == base.degree else None


def _scaled(factor: RationalFunction, centred: RationalFunction) -> Roots | None:
    """The roots as m + s r, for functions m and s and real algebraic numbers r."""
    field, degree = factor.field, factor.degree
    if not (spread := centred[degree - 2]):  # it is s^2 times a number
        return None
    powers = factors(spread).powers
    if any(count % 2 for _, count in powers):
        return None
    scale = reduce(RationalFunction.__mul__, (f ** (k // 2) for f, k in powers), field.one)
    base = composed(centred, scale * field.x) / scale**degree
    if not is_numeric(base):
        return None
    # The mean may hold a multiple of s, which reads better as a part of r.
    middle = _mean(factor)
    top, bottom = (middle / scale).top, (middle / scale).bottom
    offset = field.fraction(work.divided(top, bottom)[0]).at([fmpq(0)] * len(field.symbols))
    if len((middle - offset * scale).top) >= len(middle.top):
        offset = field.zero
    image = middle + scale * (field.x - offset)
    return _over_numbers(factor, image, composed(base, field.x - offset))


def _even(factor: RationalFunction, centred: RationalFunction) -> Roots | None:
    """The roots as m +- sqrt(z), if the centred factor is one in x^2 with closed roots z."""
    field, coefficients = factor.field, centred.coefficients()
    if any(coefficients[1::2]):
        return None
    halved = sum((c * field.x**k for k, c in enumerate(coefficients[::2])), field.zero)
    if (squares := closed_roots(halved)) is None:
        return None
    sizes = [*map(root_of_product, squares.values())]
    points = [*(-size for size in reversed(sizes)), *sizes]
    return Roots(factor, field.x + _mean(factor), centred, points)


def _affine(factor: RationalFunction) -> Roots | None:
    """The roots as linear functions of the parameters, as for matrices that commute.

    Each is then its own tangent plane, at a point where the roots are distinct.
    """
    field = factor.field
    if not factor.bottom.is_one() or any(sum(m[:-2]) > factor.degree for m in factor.top.monoms()):
        return None
    with work.attempt(_SHARE):
        for point in _simple_points(len(field.symbols)):
            if _is_curved(factor, point):
                return None
            with suppress(ZeroDivisionError):
                base, image = factor.at(point), field.x
                inverse = inverse_modulo(base.derivative(), base)
                for k, (t, value) in enumerate(zip(field.parameters, point), 1):
                    rate = field.fraction(factor.top.derivative(k)).at(point)
                    image -= (t - value) * (rate * inverse % base)
                if composed(factor, image, base):
                    return None
                return _over_numbers(factor, image, base)
    return None


def _is_curved(factor: RationalFunction, point: list[fmpq]) -> bool:
    """Whether a root has a second derivative at the point: a quick proof that it is not linear."""

    def derived(*variables: int) -> RationalFunction:
        return factor.field.fraction(reduce(fmpq_mpoly.derivative, variables, factor.top)).at(point)

    slope, bend = derived(0), derived(0, 0)
    for k in range(1, len(point) + 1):
        rate = derived(k)
        curvature = derived(k, k) * slope**2 - 2 * derived(0, k) * rate * slope + bend * rate**2
        if curvature % derived():
            return True
    return False


def _simple_points(count: int) -> Iterator[list[fmpq]]:
    for one in range(-1, count):
        yield [fmpq(int(k == one)) for k in range(count)]
    yield [fmpq(3**k + 1) for k in range(count)]

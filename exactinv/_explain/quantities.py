"""The paper's xi^2 and squared last entries for any step, each in its simplest form."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from itertools import compress
from typing import Any

from flint import arb

from exactinv._base.errors import Undecided
from exactinv._matrix.entries import BallRows, Entries
from exactinv._numbers.algebraic import ZERO, Algebraic, Number, ball
from exactinv._numbers.lattice import simplified
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import factors, rationalised, signs_at
from exactinv._numbers.terms import allowance
from exactinv._steps.derived import eigenbasis_of
from exactinv._steps.exactness import CLOSED_FORM
from exactinv._steps.interlacing import Level, known_levels
from exactinv._steps.recursion import BALLS
from exactinv._steps.signs import inverse_modulo
from exactinv._steps.step import Step

# A Number; or, without a closed form, a SymPy number that has proved digits.
Value = Any
Formula = Callable[[Sequence[Any], Sequence[Any]], list[Any]]


class _Enclosed(Entries):
    """Numbers that are known only as balls, as the first row of a matrix."""

    def __init__(self, balls: Callable[[], list[arb]]) -> None:
        self.balls = balls

    order = bandwidth = 1

    def enclose(self) -> BallRows:
        return [dict(enumerate(self.balls()))]

    def find_exact(self) -> None:
        return None


def _enclosed(balls: Callable[[], list[arb]], count: int) -> list[Value]:
    from exactinv._matrix.entry_symbol import Entry

    entries = _Enclosed(balls)
    return [Entry(entries, (0, k)) for k in range(count)]


def _is_known(step: Step) -> bool:
    return step.partial.is_nested or step.known is not None


def _inner_balls(step: Step) -> list[arb]:
    if _is_known(step):
        return [ball(value) for value, _ in step.roots]
    return [space.value for space in eigenbasis_of(step.partial, BALLS)]


def inner_values(step: Step) -> list[Value]:
    if _is_known(step):
        return [value for value, count in step.roots for _ in range(count)]
    return _enclosed(lambda: _inner_balls(step), step.size)


def squares(step: Step, formula: Formula, *, of_outer: bool) -> list[Value]:
    """The formula's value for each eigenvalue of the known block, or of the next one.

    Cancelling the shared eigenvalues leaves a regular step, to which the formula applies. It gives
    the sum over an eigenspace, which goes to the first copy; every other item is zero.
    """
    inner, outer = known_levels(step.levels), [level for level in step.levels if level.after]
    is_lost, is_gained = [x.is_lost for x in inner], [x.is_gained for x in outer]
    gained = list(compress((value for value, _ in step.spectrum.roots), is_gained))

    def balls() -> list[arb]:
        return formula(list(compress(_inner_balls(step), is_lost)), [*map(ball, gained)])

    values: list[Value] | None = None
    if _is_known(step):
        lost = list(compress((value for value, _ in step.roots), is_lost))
        with suppress(Undecided), allowance(CLOSED_FORM.products):
            if step.size and _has_long_roots(step, [*lost, *gained]):
                values = _residues(step, gained if of_outer else lost, of_outer)
            else:
                values = [simplified(rationalised(x + ZERO)) for x in formula(lost, gained)]
    count = len(gained) if of_outer else len(gained) - 1
    found = iter(_enclosed(balls, count) if values is None else values)

    def copies(level: Level) -> list[Value]:
        has_value, count = (
            (level.is_gained, level.after) if of_outer else (level.is_lost, level.before)
        )
        return [next(found) if has_value else ZERO, *[ZERO] * (count - 1)]

    return [value for level in (outer if of_outer else inner) for value in copies(level)]


def _has_long_roots(step: Step, values: Sequence[Number]) -> bool:
    """Whether multiplying out the eigenvalues would hide that the polynomials are simple."""
    is_long = any(isinstance(x, Algebraic) and not x.is_surd for x in values)
    return is_long and step.inner.tractable is not None and step.spectrum.tractable is not None


def _residues(step: Step, points: Sequence[Number], of_outer: bool) -> list[Number]:
    """xi^2 as -q(y) / p'(y), or the squared last entries as p(x) / q'(x).

    Each is reduced modulo the factor that has its eigenvalue as a root, so it is a polynomial in
    that eigenvalue alone, and a fraction if it is rational.
    """
    common = step.inner.polynomial.gcd(step.spectrum.polynomial)
    p, q = step.inner.polynomial // common, step.spectrum.polynomial // common
    top, bottom = (p, q) if of_outer else (-q, p)
    pieces = [factor for factor, _ in factors(bottom)]

    @cache
    def reduced(k: int) -> Polynomial:
        return top * inverse_modulo(bottom.derivative(), pieces[k]) % pieces[k]

    def at(point: Number) -> Number:
        others = (k for k, piece in enumerate(pieces[:-1]) if not signs_at(piece, [point])[0])
        return rationalised(reduced(next(others, len(pieces) - 1))(point))

    return [at(point) for point in points]

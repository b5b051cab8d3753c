"""Ball arithmetic: precision that is ours alone, and the ways out of a ball into exact numbers."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from flint import arb, ctx, fmpq, fmpz

from exactinv._base.errors import Undecided
from exactinv._base.turns import turn

MAX_BITS = 1 << 21  # ends the raising of precision where balls can never decide, as at a zero
Result = TypeVar("Result")


class Imprecise(Exception):
    """A ball is too wide to decide something that more precision may decide."""


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Compute balls with ``bits`` bits, and leave the caller's precision as found."""
    with turn():
        before = ctx.prec
        ctx.prec = bits
        try:
            yield
        finally:
            ctx.prec = before


def precisions(start: int = 64) -> Iterator[int]:
    """Doubling precisions for a loop that stops once its balls decide."""
    bits = start
    while True:
        yield bits
        bits *= 2
        if bits > MAX_BITS:
            raise Undecided(f"not decided with {bits // 2:,} bits of precision, which is the limit")


def refined(attempt: Callable[[], Result], start: int = 64) -> Result:
    """The result of ``attempt`` at the first precision at which it does not raise Imprecise."""
    bits = precisions(start)
    while True:
        with working_precision(next(bits)), suppress(Imprecise):
            return attempt()


def ball_sign(value: arb) -> int | None:
    """The sign that every point of the ball has, or None if they differ."""
    if value > 0:
        return 1
    if value < 0:
        return -1
    return 0 if value.is_zero() else None


def may_vanish(value: arb) -> bool:
    """Whether the ball holds zero. False proves that the enclosed number is not zero."""
    return not (value > 0 or value < 0)


def dot(left: Iterable[arb], right: Iterable[arb]) -> arb:
    return sum((x * y for x, y in zip(left, right)), arb(0))


def midpoint(value: arb) -> fmpq:
    mantissa, exponent = value.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def magnitude(value: arb) -> int:
    """An exponent e with |x| < 2^e for every x of the ball, which must be finite."""
    mantissa, exponent = value.abs_upper().mid().man_exp()
    return int(exponent) + mantissa.bit_length()


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The fraction of least denominator, and then of least size, in [low, high]."""
    if low <= 0 <= high:
        return fmpq(0)
    if high < 0:
        return -simplest_between(-high, -low)
    p, q, last_p, last_q = fmpz(1), fmpz(0), fmpz(0), fmpz(1)
    a, b, c, d = low.p, low.q, high.p, high.q
    while True:
        whole, rest = divmod(a, b)
        if rest == 0 or (whole + 1) * d <= c:
            whole += int(rest != 0)
            return fmpq(whole * p + last_p, whole * q + last_q)
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        a, b, c, d = d, c - whole * d, b, rest


def guess_rational(value: arb) -> fmpq | None:
    """The fraction in the ball that is far simpler than chance would put there, if there is one."""
    if not value.is_finite():
        return None
    centre, radius = midpoint(value), midpoint(value.rad())
    guess = simplest_between(centre - radius, centre + radius)
    return guess if radius * guess.q**2 * 2**20 < 1 else None

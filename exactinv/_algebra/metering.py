"""What the algebra may cost. All its work is charged beforehand to the current ``allowance``."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from flint import fmpq_mpoly, fmpz_mpoly

from exactinv._base.errors import Undecided
from exactinv._numbers.terms import spend

MAX_TERMS, MAX_COEFFICIENT_BITS = 3_000, 8_000  # of one polynomial
_FLINT_SPEED = 8  # products of terms that FLINT makes in the time of a unit of charge


class _Meter(NamedTuple):
    widening: int
    on_payment: Callable[[], None]


_meter: ContextVar[_Meter | None] = ContextVar("meter", default=None)


class TooWide(Undecided):
    """A polynomial is too long to hand to FLINT, which cannot be interrupted."""

    def __init__(self, *_: object) -> None:
        terms, bits = _limits()
        super().__init__(f"its equations grow past {terms:,} terms or {bits:,} bits")


@contextmanager
def metered(widening: int, on_payment: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Let polynomials be ``widening`` times as long inside, and call back after each payment."""
    token = _meter.set(_Meter(widening, on_payment))
    try:
        yield
    finally:
        _meter.reset(token)


def narrowed() -> AbstractContextManager[None]:
    """Take back any widening inside."""
    meter = _meter.get()
    return metered(1) if meter is None else metered(1, meter.on_payment)


def _limits() -> tuple[int, int]:
    meter = _meter.get()
    widening = 1 if meter is None else meter.widening
    return widening * MAX_TERMS, widening * MAX_COEFFICIENT_BITS


def pay(products: int) -> None:
    """Charge work that takes about as long as this many products of terms."""
    spend(products)
    if (meter := _meter.get()) is not None:
        meter.on_payment()


def times(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    """The product, paid for beforehand."""
    if left and right:
        charge(left, 1 + len(right) // _FLINT_SPEED)
        charge(right)
    return left * right


def remainder(polynomial: fmpq_mpoly, divisor: fmpq_mpoly) -> fmpq_mpoly:
    """The remainder by a divisor that is monic in the first variable, one paid step at a time.

    Taken at once, it could swell without bound where the divisor holds other variables.
    """
    variable, degree = polynomial.context().gen(0), int(divisor.degrees()[0])
    while (top := int(polynomial.degrees()[0])) >= degree:
        lead = polynomial // variable**top
        polynomial -= times(lead * variable ** (top - degree), divisor)
    return polynomial


def charge(polynomial: fmpq_mpoly | fmpz_mpoly, times: int = 1) -> None:
    """Pay for work on this polynomial, and stop before any is done on too long a one."""
    bits = 0 if polynomial.is_zero() else polynomial.leading_coefficient().height_bits()
    if len(polynomial) > MAX_TERMS or bits > MAX_COEFFICIENT_BITS:
        most_terms, most_bits = _limits()
        if len(polynomial) > most_terms or bits > most_bits:
            raise TooWide
    pay(4 + times * len(polynomial) * (1 + bits // 64) // 4)

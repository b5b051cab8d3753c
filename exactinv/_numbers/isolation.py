"""Disjoint balls around the real roots of a square-free polynomial."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from flint import acb_poly, arb, arb_poly, ctx, fmpq_poly

from exactinv._numbers.balls import magnitude, precisions, working_precision
from exactinv._numbers.graeffe import guessed_roots
from exactinv._numbers.tridiagonal import approximate_eigenvalues, continued_fraction


def changes_sign(polynomial: arb_poly, around: arb) -> bool:
    """Whether the signs at the ends of the ball differ, which proves a root in it."""
    centre, radius = around.mid(), around.rad()
    low, high = centre - radius, centre + radius
    return low.is_exact() and high.is_exact() and polynomial(low) * polynomial(high) < 0


def polish(polynomial: arb_poly, slope: arb_poly, start: arb, bits: int) -> arb | None:
    """A ball of ``bits`` good bits that holds a root, by Newton's method from ``start``."""
    x = start.mid()
    for _ in range(bits.bit_length() + 8):
        change = polynomial(x).mid() / slope(x).mid()
        if not change.is_finite():
            return None
        x = (x - change).mid()
        radius = arb(2) ** (magnitude(x) - bits)
        if abs(change) < radius:
            with working_precision(bits + 16):
                x = (+x).mid()
            found = arb(x, radius)
            return found if changes_sign(polynomial, found) else None
    return None


def ascending(balls: Sequence[arb]) -> bool:
    return all(low < high for low, high in pairwise(balls))


class RealRoots:
    """The real roots of one square-free polynomial without the root 0, refined on demand.

    ``polynomial`` is rational, or a function that encloses it at the working precision.
    """

    def __init__(self, polynomial: fmpq_poly | Callable[[], arb_poly]) -> None:
        self._polynomial = polynomial
        self._bits = 0
        self._balls: list[arb] = []

    def __len__(self) -> int:
        with working_precision(32):
            return len(self.enclose())

    def enclose(self) -> list[arb]:
        """The roots in ascending order, about as precise as the working precision."""
        bits = ctx.prec
        if bits > self._bits:
            self._balls = (self._bits and self._refine(bits)) or self._isolate(bits)
            self._bits = bits
        return self._balls

    def _enclosure(self) -> arb_poly:
        if isinstance(self._polynomial, fmpq_poly):
            return arb_poly(self._polynomial)
        return self._polynomial()

    def _refine(self, bits: int) -> list[arb]:
        """Better balls, or none if Newton's method strays."""
        for guard in (64 + 4 * len(self._balls), 2 * bits + 64 * len(self._balls)):
            with working_precision(bits + guard):
                if found := _polish_all(self._enclosure(), self._balls, bits):
                    return found
        return []

    def _isolate(self, bits: int) -> list[arb]:
        rational = self._polynomial if isinstance(self._polynomial, fmpq_poly) else None
        patience = 16 * (rational.numer().height_bits() if rational else 256) + 256
        degree = self._enclosure().degree()
        with working_precision(bits + 64 + 3 * degree):
            polynomial = self._enclosure()
            starts = guessed_roots(polynomial, bits + 8)
            if found := _bracketed(polynomial, starts, bits) or _polish_all(
                polynomial, starts, bits
            ):
                return found
        for attempt in precisions():
            with working_precision(bits + 3 * attempt + 10 * degree):
                polynomial = self._enclosure()
                rows = _tridiagonal_form(polynomial)
                if len(rows) == degree:
                    starts, count = approximate_eigenvalues(rows, attempt), degree
                elif rows[-1][1] < 0 or attempt > patience:
                    starts, count = _real_among_complex(polynomial)
                else:
                    continue
                found = _polish_all(polynomial, starts, max(bits, attempt))
                if len(found) == count:
                    break
        return found


def _polish_all(polynomial: arb_poly, starts: Sequence[arb], bits: int) -> list[arb]:
    """Ascending disjoint balls with a root in each, one for each start; or none at all."""
    slope = polynomial.derivative()
    found = [root for x in starts if (root := polish(polynomial, slope, x, bits)) is not None]
    return found if len(found) == len(starts) and ascending(found) else []


def _bracketed(polynomial: arb_poly, guesses: Sequence[arb], bits: int) -> list[arb]:
    """Ascending disjoint balls with a root in each, if all guesses are that good already."""
    unit = arb(2) ** -bits
    with working_precision(bits + 16):
        centres = [(+x).mid() for x in guesses]
    found = [arb(x, x * unit) for x in centres]
    return found if ascending(found) and all(changes_sign(polynomial, x) for x in found) else []


def _tridiagonal_form(polynomial: arb_poly) -> list[tuple[arb, arb]]:
    """The rows, cut short at the first coupling that may not be positive."""
    degree = polynomial.degree()
    monic = polynomial * (1 / polynomial[degree])
    rows = []
    for row in continued_fraction(
        monic, monic.derivative() * (1 / arb(degree)), arb_poly([0, 1]), degree
    ):
        rows.append(row)
        if not row[1] > 0:
            break
    return rows


def _real_among_complex(polynomial: arb_poly) -> tuple[list[arb], int]:
    """Starts for the roots that may be real, and their number (-1 if isolation fails)."""
    try:
        boxes = acb_poly(polynomial).roots(maxprec=ctx.prec, tol=arb(2) ** (-ctx.prec // 8))
    except ValueError:
        return [], -1
    starts = sorted(box.real.mid() for box in boxes if box.imag.contains(0))
    return starts, len(starts)

"""The real line of one parameter: where a condition holds, and its pieces as SymPy sets."""

from collections.abc import Iterable
from typing import Any

import sympy
from flint import fmpq

from exactinv._base.errors import InputError
from exactinv._numbers.algebraic import Number, sign
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import factors, grouped, real_roots, signs_at
from exactinv._symbols.cells import allows_sign
from exactinv._symbols.expressions import Reader
from exactinv._text.printing import to_sympy


class Region:
    """The values of t that meet its assumptions and a condition of rational functions.

    Only at a root of one of the ``walls`` can that change.
    """

    def __init__(self, condition: Any, t: Any) -> None:
        self._condition = condition
        self._sides = [side for side in (-1, 0, 1) if allows_sign(t, side)]
        self._gaps = {
            part: _fraction(part.lhs - part.rhs, t) for part in condition.atoms(sympy.Rel)
        }
        if condition.xreplace(dict.fromkeys(self._gaps, sympy.true)) not in (True, False):
            raise InputError("the condition must be made of polynomial equations and inequalities")
        self.walls = [p for pair in self._gaps.values() for p in pair]
        if len(self._sides) < 3:
            self.walls.append(Polynomial([0, 1]))

    def __contains__(self, value: Number) -> bool:
        truths = {}
        for relation, pair in self._gaps.items():
            top, bottom = (signs_at(p, [value])[0] if p else 0 for p in pair)
            truths[relation] = relation.func(top * bottom, 0) if bottom else sympy.false
        return sign(value) in self._sides and bool(self._condition.xreplace(truths))


def _fraction(gap: Any, t: Any) -> tuple[Polynomial, Polynomial]:
    reader = Reader()
    try:
        reader.see(gap)
    except InputError:
        raise InputError(
            f"the condition is not polynomial in {t}: name the part that is not by a new symbol"
        ) from None
    reader.see(t)
    reader.finish()
    return reader.read(gap).in_lowest_terms()


def roots_of(polynomials: Iterable[Polynomial]) -> list[Number]:
    """The real roots of any that is not zero, ascending, once each."""
    pieces: list[Polynomial] = []
    for polynomial in polynomials:
        for piece, _ in factors(polynomial) if polynomial.degree > 0 else ():
            for known in pieces:  # a root is then met in one form only
                piece //= piece.gcd(known)
            if piece.degree > 0:
                pieces.append(piece)
    return [root for root, _ in grouped(y for p in pieces for y, _ in real_roots(p))]


def open_interval(low: Number | None, high: Number | None) -> Any:
    """SymPy's interval, where None is infinity. SymPy would be slow to compare the ends."""
    start = -sympy.oo if low is None else to_sympy(low)
    end = sympy.oo if high is None else to_sympy(high)
    if isinstance(low, fmpq | None) and isinstance(high, fmpq | None):
        return sympy.Interval.open(start, end)
    return sympy.Basic.__new__(sympy.Interval, start, end, sympy.true, sympy.true)

"""A SymPy number for an entry that has no readable closed form."""

from __future__ import annotations

from typing import Any

import sympy
from flint import arb, fmpq

from exactinv._matrix.entries import Entries
from exactinv._numbers.balls import may_vanish, midpoint
from exactinv._text.printing import to_decimal


class Entry(sympy.AtomicExpr):  # type: ignore[misc]
    """A real algebraic number whose ``evalf`` gives proved digits.

    One that stays indistinguishable from zero, at many times the precision asked, evaluates to 0.
    """

    is_number = is_commutative = is_real = is_algebraic = True
    __slots__ = ("entries", "position")

    def __new__(cls, entries: Entries, position: tuple[int, int]) -> Any:
        entry = super().__new__(cls)
        entry.entries, entry.position = entries, position
        return entry

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return Entry, (self.entries, self.position)

    def _hashable_content(self) -> tuple[object, ...]:
        return id(self.entries), self.position

    def _enclose(self, bits: int) -> arb:
        i, j = self.position
        for extra in (32, bits + 256, 8 * bits + 4096):
            value = self.entries.precise(bits + extra)[i].get(j, arb(0))
            if value.is_exact() or value.rel_accuracy_bits() > bits:
                break
        return arb(0) if may_vanish(value) else value

    def near(self, bits: int) -> fmpq:
        return midpoint(self._enclose(bits))

    def _eval_evalf(self, prec: int) -> Any:
        value = self.near(prec + 8)
        return sympy.Rational(int(value.p), int(value.q))._eval_evalf(prec)

    def _digits(self) -> tuple[str, str, str]:
        return to_decimal(self.near(64), 15).partition("e")

    def _sympystr(self, printer: object) -> str:
        mantissa, mark, exponent = self._digits()
        return f"{mantissa}...{mark}{exponent}"

    def _latex(self, printer: object) -> str:
        mantissa, mark, exponent = self._digits()
        return rf"{mantissa}\ldots" + (rf" \cdot 10^{{{exponent}}}" if mark else "")


def enclosed_entry(entries: Entries, i: int, j: int) -> Any:
    """The symbol for one entry. In a symmetric matrix, its mirror image gets the same."""
    return Entry(entries, (j, i) if entries.is_symmetric and j < i else (i, j))

"""SymPy expressions as text and LaTeX. SymPy's own printers refuse integers of 4300 digits."""

from typing import Any

import sympy
from flint import fmpz

_LONG_BITS = 10_000


def _printable(value: Any) -> Any:
    """The expression with each long integer as a symbol that is named by its digits."""

    def named(whole: int) -> Any:
        if whole.bit_length() < _LONG_BITS:
            return sympy.Integer(whole)
        return sympy.Symbol(str(fmpz(abs(whole)))) * (1 if whole > 0 else -1)

    if not hasattr(value, "atoms"):
        return value
    long = (x for x in value.atoms(sympy.Rational) if max(abs(x.p), x.q).bit_length() >= _LONG_BITS)
    return value.xreplace({x: named(x.p) / named(x.q) for x in long})


def sympy_text(value: Any) -> str:
    """What ``str`` gives."""
    return str(_printable(value))


def shown(value: Any) -> str:
    """The expression for people, with ^ for a power."""
    return sympy_text(value).replace("**", "^")


def latex(value: Any, **settings: Any) -> str:
    return str(sympy.latex(_printable(value), **settings))

"""SymPy expressions as text and LaTeX. SymPy's own printers refuse integers of 4300 digits."""

from typing import Any

from flint import fmpq, fmpz
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

_LONG_BITS = 10_000


class _Text(StrPrinter):  # type: ignore[misc]
    def _print_Rational(self, value: Any) -> str:
        return str(fmpq(int(value.p), int(value.q)))

    _print_Integer = _print_Rational


class _Latex(LatexPrinter):  # type: ignore[misc]
    def _print_Rational(self, value: Any) -> Any:
        top, bottom = fmpz(int(value.p)), fmpz(int(value.q))
        if max(top.bit_length(), bottom.bit_length()) < _LONG_BITS:
            return super()._print_Rational(value)
        if bottom == 1:
            return str(top)
        return rf"{'- ' if top < 0 else ''}\frac{{{abs(top)}}}{{{bottom}}}"


def sympy_text(value: Any) -> str:
    """What ``str`` gives."""
    return str(_Text().doprint(value))


def shown(value: Any) -> str:
    """The expression for people, with ^ for a power."""
    return sympy_text(value).replace("**", "^")


def latex(value: Any, **settings: Any) -> str:
    return str(_Latex(settings).doprint(value))

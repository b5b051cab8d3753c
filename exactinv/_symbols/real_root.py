"""RealRoot: the k-th real root of a polynomial whose coefficients hold symbols."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import mpmath
import sympy
from flint import fmpq, fmpq_poly

from exactinv._base.errors import InputError
from exactinv._numbers.algebraic import Number
from exactinv._numbers.balls import midpoint, working_precision
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import real_roots
from exactinv._text.convert import to_number
from exactinv._text.printing import to_sympy

_GUARD_BITS = 32
_DOUBLE_BITS = 53


class RealRoot(sympy.Function):  # type: ignore[misc]
    """``RealRoot(f, k)``: real root k of a polynomial in x, ascending from 0, with multiplicity.

    At algebraic values it becomes an exact number, and ``nan`` if there is no such root. It has
    ``evalf``, ``diff`` and ``lambdify``. ``RealRoot(f, y, k)`` names another variable.

    >>> from sympy.abc import t, x
    >>> root = RealRoot(x**3 - 3 * x - t, 1)
    >>> root, root.subs(t, 2), root.subs(t, sympy.pi / 2).evalf(10)
    (RealRoot(x**3 - 3*x - t, 1), -1, -0.5927015364)
    >>> root.diff(t).subs(t, 0)
    -1/3
    """

    __module__ = "exactinv"

    def __new__(cls, *arguments: Any, **options: Any) -> Any:
        # SymPy rebuilds it from its ``args``: k, and the coefficients after the leading 1. They
        # hold no bound variable, so no substitution can capture one.
        if len(arguments) < 2 or not isinstance(arguments[0], int | sympy.Integer):
            arguments = _from_polynomial(arguments)
        return super().__new__(cls, *arguments, **options)

    @classmethod
    def eval(cls, index: Any, *coefficients: Any) -> Any:
        if any(c.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) for c in coefficients):
            return sympy.nan
        if any(c.free_symbols for c in coefficients):
            return None
        if floats := sympy.Tuple(*coefficients).atoms(sympy.Float):
            root = cls(index, *coefficients, evaluate=False)
            return root._eval_evalf(min(x._prec for x in floats))
        with suppress(InputError):  # with a coefficient such as pi it stays as it is
            roots = _exact_roots(coefficients)
            return to_sympy(roots[index]) if index < len(roots) else sympy.nan
        return None

    @property
    def index(self) -> int:
        return int(self.args[0])

    def polynomial(self, x: Any) -> Any:
        """The monic polynomial, as an expression in x."""
        return sympy.Add(*descending_terms([sympy.S.One, *self.args[1:]], x))

    def fdiff(self, argindex: int = 1) -> Any:
        """The derivative by a coefficient. It has a pole where this root meets another."""
        degree = len(self.args) - 1
        slope = [c * (degree - k) for k, c in enumerate([sympy.S.One, *self.args[1:-1]])]
        return -(self ** (degree + 1 - argindex)) / sympy.Add(*descending_terms(slope, self))

    def _eval_is_real(self) -> bool | None:
        return True if all(c.is_real for c in self.args) else None

    def _eval_subs(self, old: Any, new: Any) -> Any:
        """A float goes in exactly: rounded coefficients would lose digits where roots are close."""
        if not (new.is_Float and old in self.free_symbols):
            return None
        arguments = [c.subs(old, to_sympy(to_number(new))) for c in self.args]
        if any(c.free_symbols or not c.is_finite for c in arguments):
            return RealRoot(*arguments)
        return RealRoot(*arguments, evaluate=False)._eval_evalf(new._prec)

    def _eval_evalf(self, prec: int) -> Any:
        if self.free_symbols:
            return None
        # An error e in the coefficients moves an n-fold root by the n-th root of e.
        bits = (prec + _GUARD_BITS) * (len(self.args) - 1)
        digits = mpmath.libmp.prec_to_dps(bits) + 1
        values = [c if c.is_Rational else c.evalf(digits) for c in self.args[1:]]
        if not all(c.is_Rational or c.is_Float for c in values):
            return sympy.nan
        known = min([bits, *(x._prec for x in self.atoms(sympy.Float))])
        root = _near_root(self.index, values, prec, known)
        return sympy.nan if root is None else root._eval_evalf(prec)

    @staticmethod
    def _imp_(index: int, *coefficients: Any) -> Any:
        """What ``lambdify`` calls, with floats, arrays or mpmath's numbers."""
        if any(isinstance(c, mpmath.mpf) for c in coefficients):
            return _rounded_root(mpmath.mp.prec, index, *coefficients)
        import numpy

        rounded = numpy.vectorize(_rounded_root, otypes=[float])
        return rounded(_DOUBLE_BITS, index, *coefficients)[()]

    def _parts(self) -> tuple[Any, Any]:
        """The polynomial with its terms in order, and its variable."""
        x = variable_beside(self.free_symbols)
        return descending_sum([sympy.S.One, *self.args[1:]], x), x

    def _sympystr(self, printer: Any) -> str:
        polynomial, x = self._parts()
        named = "" if x.name == "x" else f"{x}, "
        return f"RealRoot({printer._print_Add(polynomial, order='none')}, {named}{self.index})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        polynomial, x = self._parts()
        named = "" if x.name == "x" else f"{printer._print(x)}, "
        inside = f"{printer._print_Add(polynomial, order='none')}, {named}{self.index}"
        text = rf"\operatorname{{RealRoot}}\left({inside}\right)"
        return text if exp is None else f"{text}^{{{exp}}}"

    def _pretty(self, printer: Any) -> Any:
        x = variable_beside(self.free_symbols)
        return printer._print(sympy.Function("RealRoot")(self.polynomial(x), x, self.index))


def variable_beside(symbols: Any) -> Any:
    """The symbol x, or another if one of these has that name."""
    taken = {str(symbol) for symbol in symbols}
    names = ["x", "y", "z", *(f"x{k}" for k in range(len(taken)))]
    return sympy.Symbol(next(name for name in names if name not in taken))


def descending_terms(coefficients: Sequence[Any], x: Any) -> list[Any]:
    """The terms of the polynomial with these coefficients, which start with the highest."""
    *upper, constant = coefficients
    terms = []
    for k, c in enumerate(upper):
        power = x ** (len(upper) - k)
        if c.is_Add and c.as_ordered_terms()[0].could_extract_minus_sign():
            terms.append(sympy.Mul(-1, -c, power))
        else:
            terms.append(c * power)
    return [term for term in (*terms, *constant.as_ordered_terms()) if term != 0]


def descending_sum(coefficients: Sequence[Any], x: Any) -> Any:
    """The polynomial as a sum that is only for printing, with ``order="none"``."""
    return sympy.Add(*descending_terms(coefficients, x), evaluate=False)


def _from_polynomial(arguments: Sequence[Any]) -> tuple[Any, ...]:
    usage = "RealRoot takes a polynomial in x and an index, or a polynomial, a symbol and an index"
    if len(arguments) not in (2, 3) or not isinstance(arguments[0], sympy.Expr | sympy.Poly):
        raise InputError(usage)
    given, *variables, index = arguments
    if not variables and isinstance(given, sympy.Poly):
        variables = [given.gens[0]]
    variables = variables or [symbol for symbol in given.free_symbols if str(symbol) == "x"]
    if len(variables) != 1 or not isinstance(variables[0], sympy.Symbol):
        raise InputError(usage)
    if (polynomial := given.as_expr().as_poly(*variables)) is None:
        raise InputError(f"{given} is not a polynomial in {variables[0]}")
    lead, *others = polynomial.all_coeffs()
    if not isinstance(index, int | sympy.Integer) or not 0 <= index < len(others):
        raise InputError(f"the index must be an integer from 0, below the degree {len(others)}")
    return index, *(c / lead for c in others)


@lru_cache(maxsize=64)
def _exact_roots(coefficients: tuple[Any, ...]) -> list[Number]:
    polynomial = Polynomial([*map(to_number, reversed(coefficients)), fmpq(1)])
    return [root for root, count in real_roots(polynomial) for _ in range(count)]


def _near_root(index: int, coefficients: Sequence[Any], bits: int, known: int) -> Any:
    """The root as a fraction, or None. The coefficients are right to ``known`` bits.

    Their error can push a repeated root off the real line, so one that lies as near counts as real.
    """
    fractions = (fmpq(int(c.p), int(c.q)) for c in map(sympy.Rational, reversed(coefficients)))
    with working_precision(bits + _GUARD_BITS):
        roots: Any = fmpq_poly([*fractions, 1]).complex_roots()
        size = max(midpoint(abs(root)) for root, _ in roots)
    margin = 8 * size / 2 ** (known // len(coefficients))
    real = sorted(
        midpoint(root.real)
        for root, count in roots
        for _ in range(count)
        if abs(midpoint(root.imag)) <= margin
    )
    return to_sympy(real[index]) if index < len(real) else None


def _rounded_root(bits: int, index: int, *coefficients: Any) -> Any:
    with mpmath.workprec(bits):
        values = [mpmath.mpmathify(c) for c in coefficients]
        if not all(map(mpmath.isfinite, values)):
            return mpmath.nan
        root = _near_root(int(index), [sympy.Float(c, precision=bits) for c in values], bits, bits)
        return mpmath.nan if root is None else mpmath.mpf(root.p) / root.q

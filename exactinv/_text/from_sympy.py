"""SymPy's numbers and polynomials as our own. Imported only when the caller has passed one."""

from typing import Any

import sympy
from flint import acb, acb_poly, fmpq, fmpq_poly
from mpmath import libmp

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided
from exactinv._numbers.algebraic import Number, ball, sign
from exactinv._numbers.balls import precisions, working_precision
from exactinv._numbers.polynomial import Polynomial, product
from exactinv._numbers.radicals import power
from exactinv._numbers.roots import real_roots
from exactinv._text.numerals import quoted
from exactinv._text.parse import cosine, parse_number, real_root
from exactinv._text.towers import vanishing_polynomial


class _Unfamiliar(Exception):
    """The expression is not built from real algebraic parts alone."""


def sympy_number(value: Any) -> Number:
    """The value of a real algebraic SymPy expression.

    >>> sympy_number(sympy.GoldenRatio) == parse_number("(1 + sqrt(5))/2")
    True
    """
    if value.is_Rational:
        return fmpq(int(value.p), int(value.q))
    if not isinstance(value, sympy.Expr):
        raise InputError(f"expected a number, found a SymPy {type(value).__name__}")
    if value.free_symbols:
        raise InputError(f"expected a number, found the symbolic expression {_shown(value)}")
    try:
        return _by_parts(value)
    except _Unfamiliar:
        return _by_minimal_polynomial(value)
    except ZeroDivisionError:
        raise InputError(f"{_shown(value)} divides by zero") from None


def sympy_polynomial(value: Any) -> Polynomial:
    """A SymPy ``Poly``, or an expression that is a polynomial in its one symbol."""
    if not (isinstance(value, sympy.Poly) and value.is_univariate):
        symbols = value.free_symbols
        if len(symbols) != 1 or not isinstance(value, sympy.Expr) or not value.is_polynomial():
            raise InputError(f"{_shown(value)} is not a polynomial in one symbol")
        for part in value.atoms(sympy.Pow):
            if part.free_symbols:
                limits.check("the degree", int(part.exp), limits.MAX_DEGREE)
        # Expanding would round the products of floats.
        exact = {x: sympy.Rational(int(r.p), int(r.q)) for x, r in _floats(value).items()}
        value = sympy.Poly(value.xreplace(exact), *symbols)
    return Polynomial([sympy_number(c) for c in reversed(value.all_coeffs())])


def _shown(value: Any) -> str:
    try:
        return quoted(str(value))
    except ValueError:  # Python does not print very long integers
        return "the expression"


def _floats(value: Any) -> dict[Any, fmpq]:
    return {x: _decimal(x) for x in value.atoms(sympy.Float)}


def _decimal(value: Any) -> fmpq:
    """A Float as the shortest decimal that gives it back, like a Python float."""
    for digits in range(libmp.prec_to_dps(value._prec), libmp.repr_dps(value._prec) + 1):
        number = parse_number(libmp.to_str(value._mpf_, digits))
        assert isinstance(number, fmpq)
        if libmp.from_rational(int(number.p), int(number.q), value._prec, "n") == value._mpf_:
            break
    return number  # type: ignore[return-value]


def _by_parts(value: Any) -> Number:
    if value.is_Rational:
        return fmpq(int(value.p), int(value.q))
    if value.is_Float:
        return _decimal(value)
    if value.is_Add or value.is_Mul:
        total, *parts = map(_by_parts, value.args)
        for part in parts:
            total = total + part if value.is_Add else total * part
        return total
    if value.is_Pow and value.exp.is_Rational:
        base, exponent = _by_parts(value.base), fmpq(int(value.exp.p), int(value.exp.q))
        limits.check("the exponent", abs(int(exponent.p)), limits.MAX_EXPONENT)
        limits.check("the degree of the root", int(exponent.q), limits.MAX_DEGREE)
        if exponent.q == 1 or sign(base) >= 0:  # in SymPy every root of a negative is complex
            return power(base, exponent)
    elif isinstance(value, sympy.cos | sympy.sin | sympy.tan):
        if (multiple := value.args[0] / sympy.pi).is_Rational:
            turns = fmpq(int(multiple.p), int(multiple.q))
            if isinstance(value, sympy.cos):
                return cosine(turns)
            sine = cosine(fmpq(1, 2) - turns)
            return sine if isinstance(value, sympy.sin) else sine / cosine(turns)
    elif isinstance(value, sympy.CRootOf):
        return real_root(sympy_polynomial(value.poly), int(value.index))
    elif isinstance(value, sympy.Abs):
        inside = _by_parts(value.args[0])
        return inside * sign(inside)
    elif isinstance(value, sympy.AlgebraicNumber):
        return _by_parts(value.as_expr())
    elif value is sympy.GoldenRatio:
        return parse_number("(1 + sqrt(5))/2")
    raise _Unfamiliar


def _by_minimal_polynomial(value: Any) -> Number:
    """A number whose radicals pass through complex ones, as SymPy writes the roots of a cubic."""
    refusal = InputError(f"{_shown(value)} is not a real algebraic number")
    try:
        with working_precision(64):
            if not _enclose(value).imag.contains(0):
                raise refusal
        if (vanishing := vanishing_polynomial(value)) is None:
            polynomial = sympy_polynomial(sympy.minimal_polynomial(value, polys=True))
        else:
            polynomial = _factors_near(vanishing, value)
    except (_Unfamiliar, sympy.polys.polyerrors.BasePolynomialError, NotImplementedError):
        raise refusal from None
    roots = [root for root, _ in real_roots(polynomial)]
    slope = polynomial.derivative()
    for bits in precisions():
        with working_precision(bits):
            box = _enclose(value)
            near = [root for root in roots if box.overlaps(acb(ball(root)))]
            if not near:
                raise refusal
            # A convex set on which the slope keeps clear of zero holds at most one root.
            hull, rate = box.union(acb(ball(near[0]))), acb(0)
            for coefficient in reversed(slope.coefficients()):
                rate = rate * hull + ball(coefficient)
            if not rate.contains(0):
                return near[0]
    raise Undecided(f"could not tell which root of its polynomial {_shown(value)} is")


def _factors_near(vanishing: fmpq_poly, value: Any) -> Polynomial:
    """The factors, each once, that balls do not show to be non-zero at the value."""
    with working_precision(256):
        box = _enclose(value)
        factors = (f for f, _ in vanishing.factor()[1] if acb_poly(f)(box).contains(0))
        return product(map(Polynomial, factors))


def _enclose(value: Any) -> acb:
    if value.is_Rational:
        return acb(fmpq(int(value.p), int(value.q)))
    if value is sympy.I:
        return acb(0, 1)
    if value.is_Add or value.is_Mul:
        total, *parts = map(_enclose, value.args)
        for part in parts:
            total = total + part if value.is_Add else total * part
        return total
    if value.is_Pow and value.exp.is_Rational:
        return _enclose(value.base) ** _enclose(value.exp)
    raise _Unfamiliar

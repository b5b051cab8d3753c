"""The rational functions u and w of a Cauchy sum, read from text or from SymPy."""

import re
from typing import Any, NamedTuple

import sympy

from exactinv._base import limits
from exactinv._base.errors import InputError, Undecided, located
from exactinv._identities.results import Expr
from exactinv._text import syntax
from exactinv._text.convert import to_number
from exactinv._text.numerals import quoted
from exactinv._text.parse import tree_number
from exactinv._text.printing import to_sympy

# Not the plain symbol t: SymPy would take a coefficient CRootOf(t**3 - 2, 0) to depend on that.
T = sympy.Symbol("t", complex=True)

_TAKEN = re.compile(r"[xynpq]|(d|g|h|alpha)_\d+")  # by the nodes and the closed form
_KNOWN = {"t": T, "I": sympy.I, "i": sympy.I, "pi": sympy.pi}
_NOT_FINITE = {"nan", "inf", "infinity", "oo", "zoo"}
_NOT_RATIONAL = "it is not a rational function of t"


class Weight(NamedTuple):
    """A rational function in lowest terms: two ``Poly`` in t, the second monic."""

    top: Any
    bottom: Any

    def expression(self) -> Expr:
        quotient = sympy.factor(self.top.as_expr() / self.bottom.as_expr())
        return quotient.xreplace({T: sympy.Symbol("t")})


def read_weights(u: Any, w: Any) -> tuple[Weight, Weight]:
    """Both functions, over one field of coefficients."""
    parts = [*_fraction("u", u), *_fraction("w", w)]
    polynomials, _ = sympy.parallel_poly_from_expr(parts, T, extension=True, field=True)
    if polynomials[0].domain.is_EX:  # in which SymPy cannot decide what is zero
        raise InputError(
            "the coefficients of u and w mix roots with parameters or other constants: "
            "write the roots as parameters too"
        )
    return _lowest_terms("u", *polynomials[:2]), _lowest_terms("w", *polynomials[2:])


def _lowest_terms(name: str, top: Any, bottom: Any) -> Weight:
    if bottom.is_zero:
        raise InputError(f"{name}: it divides by zero")
    _, top, bottom = top.cofactors(bottom)
    return Weight(top.quo_ground(bottom.LC()), bottom.monic())


def _fraction(name: str, value: Any) -> tuple[Expr, Expr]:
    with located(f"{name} = {quoted(value)}" if isinstance(value, str) else name):
        try:
            with limits.one_input():
                expression = _expression(value)
        except ZeroDivisionError:
            raise InputError("it divides by zero") from None
        except Undecided as error:
            raise InputError(str(error)) from None
        if expression.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
            raise InputError("it divides by zero, or is not finite")
        for symbol in sorted(expression.free_symbols - {T}, key=str):
            if _TAKEN.fullmatch(symbol.name) or not expression.has(T):
                raise InputError(f"write it as a function of t, not of {symbol}")
        expression = sympy.together(expression)  # which multiplies nothing out
        _check_size(expression)
    top, bottom = sympy.fraction(expression)
    return top, bottom


def _expression(value: Any) -> Expr:
    if isinstance(value, str):
        return _from_tree(syntax.parse(value))
    if isinstance(value, sympy.Poly):
        value = value.as_expr()
    if not isinstance(value, sympy.Expr) or value.is_Matrix:
        return to_sympy(to_number(value))
    ours = {symbol: T for symbol in value.free_symbols if str(symbol) == "t"}
    ours |= {root: root for root in value.atoms(sympy.CRootOf)}  # whose own t stays
    return value.xreplace(ours | {f: to_sympy(to_number(f)) for f in value.atoms(sympy.Float)})


def _from_tree(node: syntax.Node) -> Expr:
    match node:
        case syntax.Name(name) if name.lower() in _NOT_FINITE:
            raise InputError(f"{name} is not a finite number")
        case syntax.Name(name):
            return _KNOWN.get(name, sympy.Symbol(name))
        case syntax.Sum(added, subtracted):
            return sympy.Add(*map(_from_tree, added)) - sympy.Add(*map(_from_tree, subtracted))
        case syntax.Product(factors, divisors):
            below = sympy.Mul(*map(_from_tree, divisors))
            if below == 0:
                raise ZeroDivisionError
            return sympy.Mul(*map(_from_tree, factors)) / below
        case syntax.Power(base, exponent) if _has_name(base):
            value, power = _from_tree(base), _constant(exponent)
            if not power.is_Integer:
                raise InputError(_NOT_RATIONAL)
            _check_size(sympy.Pow(sympy.together(value), power, evaluate=False))
            return value**power
        case _:
            return _constant(node)


def _has_name(node: syntax.Node, only: str | None = None) -> bool:
    match node:
        case syntax.Name(name):
            return only in (None, name)
        case syntax.Sum(first, second) | syntax.Product(first, second):
            return any(_has_name(part, only) for part in first + second)
        case syntax.Power(base, exponent):
            return _has_name(base, only) or _has_name(exponent, only)
        case syntax.Call("cos" | "sin", (angle,)):
            return _has_name(angle, "t")
        case _:
            return False


def _constant(node: syntax.Node) -> Expr:
    if _has_name(node, "t"):
        raise InputError(_NOT_RATIONAL)
    return to_sympy(tree_number(node))


def _check_size(expression: Expr) -> None:
    above, below, bits = _size(expression)
    limits.check("the degree", max(above, below), limits.MAX_WEIGHT_DEGREE)
    limits.check("the number of digits", limits.digits_of(bits), limits.MAX_WEIGHT_DIGITS)


def _size(expression: Expr) -> tuple[int, int, int]:
    """Bounds on the degrees of numerator and denominator, and about how long the numbers get."""
    if expression.is_Rational:
        return 0, 0, max(expression.p.bit_length(), expression.q.bit_length())
    if expression.is_Pow and expression.exp.is_Integer:
        above, below, bits = (abs(int(expression.exp)) * size for size in _size(expression.base))
        return (above, below, bits) if expression.exp > 0 else (below, above, bits)
    if expression.is_Add or expression.is_Mul:
        above, below, bits = map(sum, zip(*(sizes := [_size(part) for part in expression.args])))
        if expression.is_Add:
            above = below + max(top - bottom for top, bottom, _ in sizes)
        return above, below, bits
    if expression != T and expression.has(T):
        raise InputError(_NOT_RATIONAL)
    return int(bool(expression.free_symbols)), 0, 1

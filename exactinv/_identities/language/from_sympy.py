"""A SymPy equation or expression, as text in the language."""

import re
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from exactinv._base import limits
from exactinv._base.errors import InputError

_LIMITS = "a sum or product runs from 1 to n, from 1 to an index, or from an index to n"


def as_text(claim: Any) -> str:
    """
    >>> x, (j, n) = sympy.IndexedBase("x"), sympy.symbols("j n")
    >>> as_text(sympy.Eq(sympy.Sum(2 / x[j], (j, 1, n)), n))
    'sum(j, 2/x[j]) = n'
    """
    if claim is sympy.true or claim is sympy.false or isinstance(claim, bool):
        raise InputError(
            f"the equation has been evaluated to {claim} already: "
            "write sympy.Eq(left, right, evaluate=False), not == or a plain Eq"
        )
    if not isinstance(claim, sympy.Eq | sympy.Expr):
        raise InputError(
            "an identity is text, such as 'sum(j, 1) = n', or a SymPy equation, "
            f"not {type(claim).__name__}"
        )
    try:
        symbols = claim.atoms(sympy.Symbol) - {
            base.label for base in claim.atoms(sympy.IndexedBase)
        }
        if len({symbol.name for symbol in symbols}) < len(symbols):
            raise InputError("two different symbols have the same name")
        return " = ".join(map(_text, claim.args if isinstance(claim, sympy.Eq) else [claim]))
    except RecursionError:
        raise InputError("the equation is nested too deeply") from None


def _name(symbol: Any) -> str:
    name = str(symbol.name)
    if not re.fullmatch(r"[^\W\d_]\w*", name):
        raise InputError(f"the name {name!r} is not one word: rename that symbol")
    return name


def _text(value: Any) -> str:
    if value.is_Rational:
        digits = limits.digits_of(max(value.p.bit_length(), value.q.bit_length()))
        limits.check("the length of a number", digits, limits.MAX_WEIGHT_DIGITS)
        return str(value)
    if value.is_Symbol and not isinstance(value, sympy.Indexed):
        return _name(value)
    if value.is_Add:
        return " + ".join(map(_text, value.args)).replace("+ -", "- ")
    if value.is_Mul or (value.is_Pow and value.exp.is_Integer and value.exp < 0):
        return _product(value)
    if value.is_Pow:
        return f"{_unit(value.base)}^{_unit(value.exp)}"
    if isinstance(value, sympy.Sum | sympy.Product):
        return _loop(value)
    return _word(value)


def _unit(value: Any) -> str:
    is_open = value.is_Add or value.is_Mul or value.is_Pow
    is_open = is_open or (value.is_Rational and (value < 0 or value.q > 1))
    return f"({_text(value)})" if is_open else _text(value)


def _product(value: Any) -> str:
    above, below, sign = [], [], ""
    for factor in sympy.Mul.make_args(value):
        if factor == -1 and not sign:
            sign = "-"
        elif factor.is_Pow and factor.exp.is_Integer and factor.exp < 0:
            power = "" if factor.exp == -1 else f"^{-factor.exp}"
            below.append(_unit(factor.base) + power)
        else:
            above.append(_text(factor) if factor.is_Pow else _unit(factor))
    return sign + "/".join(["*".join(above) or "1", *below])


def _word(value: Any) -> str:
    if isinstance(value, sympy.Indexed):
        return f"{_name(value.base)}[{','.join(map(_text, value.indices))}]"
    if isinstance(value, sympy.Idx):
        return _name(value.label)
    if isinstance(value, sympy.KroneckerDelta):
        return f"delta[{_text(value.args[0])},{_text(value.args[1])}]"
    if isinstance(value, AppliedUndef) and re.fullmatch(r"[pq]'*|[eh]sym", value.name):
        arguments = (_name(a) if isinstance(a, sympy.IndexedBase) else _text(a) for a in value.args)
        return f"{value.name}({', '.join(arguments)})"
    if isinstance(value, sympy.Piecewise) and len(value.args) == 2 and value.args[1].cond == True:  # noqa: E712
        (first, condition), (second, _) = value.args
        if isinstance(condition, sympy.Eq | sympy.Ne):
            equal, other = (first, second) if isinstance(condition, sympy.Eq) else (second, first)
            delta = f"delta[{_text(condition.lhs)},{_text(condition.rhs)}]"
            return f"({delta}*{_unit(equal)} + (1 - {delta})*{_unit(other)})"
    if value.is_Float:
        raise InputError(f"{value} is rounded: write it as a sympy.Rational")
    raise InputError(f"{str(value)[:60]} is not in the language of prove, which is rational")


def _loop(value: Any) -> str:
    text = _text(value.function)
    for index, lower, upper in value.limits:
        operation = "sum" if isinstance(value, sympy.Sum) else "prod"
        text = f"{operation}({_text(index)}{_limit(index, lower, upper)}, {text})"
    return text


def _limit(index: Any, lower: Any, upper: Any) -> str:
    def is_index(value: Any) -> bool:
        return isinstance(value, sympy.Symbol | sympy.Idx) and value.name != "n"

    if lower == 1 and str(upper) == "n":
        return ""
    if lower == 1 and str(upper + 1) == "n":
        return " < n"
    if lower == 2 and str(upper) == "n":
        return " > 1"
    if lower == 1:
        for end, relation in ((upper, "<="), (upper + 1, "<")):
            if is_index(end):
                return f" {relation} {_text(end)}"
    if str(upper) == "n":
        for end, relation in ((lower, ">="), (lower - 1, ">")):
            if is_index(end):
                return f" {relation} {_text(end)}"
    raise InputError(f"{index} runs from {lower} to {upper}, but {_LIMITS}")

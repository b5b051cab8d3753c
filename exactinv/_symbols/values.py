"""Giving parameters values."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from exactinv._base.errors import InputError, located
from exactinv._numbers.algebraic import sign
from exactinv._symbols.conditions import allows, assumed, relations, specialised
from exactinv._symbols.expressions import Reader, definedness, exact
from exactinv._symbols.printers import shown
from exactinv._symbols.room import is_impossible
from exactinv._symbols.text import condition_text
from exactinv._text.convert import is_from, is_sequence, to_number


def assignment(arguments: Sequence[Any], symbols: Sequence[Any]) -> dict[Any, Any]:
    """A value for some of the symbols, which go by name, from the arguments of ``subs``."""
    pairs: Any = [arguments] if len(arguments) == 2 else arguments[0] if arguments else None
    pairs = list(pairs.items()) if isinstance(pairs, Mapping) else pairs
    if not is_sequence(pairs) or not all(
        isinstance(x, list | tuple) and len(x) == 2 for x in pairs
    ):
        raise InputError("give the values of the parameters in a dict, such as {t: 2}")
    known, found = {str(symbol): symbol for symbol in symbols}, {}
    for name, value in pairs:
        # A result may have lost a parameter of its data, so a stray symbol is no error.
        if (symbol := name if name in symbols else known.get(str(name))) is not None:
            with located(f"the value of {name}"):
                found[symbol] = _value(symbol, value)
        elif not is_from(name, "sympy", "Symbol"):
            raise InputError(f"{name!r} is no parameter; the parameters are: {', '.join(known)}")
    return found


def _value(symbol: Any, given: Any) -> Any:
    value = exact(given)
    if value.free_symbols:
        Reader(opaque=True).see(value)  # refuses what is not real
        return value.xreplace({x: exact(x) for x in value.atoms(sympy.Float)})
    if not allows(symbol, value):
        raise InputError(f"{shown(value)} contradicts the symbol's assumptions")
    return value


def remaining(condition: Any, given: Mapping[Any, Any]) -> Any:
    """What the condition still asks of the symbols that are left. InputError if it fails.

    What a symbol assumed of its sign is asked of the expression that replaces it, and so is that
    this be defined.
    """
    replaced = [symbol for symbol, value in given.items() if value.free_symbols]
    needed = [*relations(condition), *(part for symbol in replaced for part in assumed(symbol))]
    left = specialised(needed, given)
    if left is not None:
        left = sympy.And(left, *(part for x in replaced for part in definedness(given[x])))
    if left is None or is_impossible(left):
        place = ", ".join(f"{symbol} = {shown(value)}" for symbol, value in given.items())
        whole = " and ".join(map(condition_text, needed)) or "that it be real"
        raise InputError(f"{place} is excluded by the condition {whole}")
    return left


def substituted(entry: Any, given: Mapping[Any, Any]) -> Any:
    """An entry at values that its conditions allow.

    These may put a negative number under a root, beside a factor that is zero or a second such
    root. SymPy does not see that of irrational numbers.
    """
    factors = sympy.Mul.make_args(entry)
    roots = [x for x in factors if x.is_Pow and x.exp.is_Rational and x.exp.q == 2]
    roots = [x for x in roots if x.free_symbols]
    if not roots or any(given.get(x, x).free_symbols for x in entry.free_symbols):
        return entry.xreplace(given)
    try:
        negative = [x for x in roots if sign(to_number(x.base.xreplace(given))) < 0]
        others = sympy.Mul(*(x.xreplace(given) for x in factors if x not in negative))
        if negative and not to_number(others):
            return sympy.S.Zero
    except InputError:
        return entry.xreplace(given)
    turned = (sympy.I**x.exp.p * (-x.base.xreplace(given)) ** x.exp for x in negative)
    return sympy.Mul(others, *turned)

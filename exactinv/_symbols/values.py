"""Giving parameters values."""

from collections.abc import Mapping, Sequence
from typing import Any

from exactinv._errors import InputError, located
from exactinv._numbers.convert import is_from, is_sequence
from exactinv._symbols.conditions import allows, specialised
from exactinv._symbols.expressions import exact
from exactinv._symbols.text import condition_text


def assignment(arguments: Sequence[Any], symbols: Sequence[Any]) -> dict[Any, Any]:
    """From the arguments of ``subs``: a value for some of the symbols, which go by name."""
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
                found[symbol] = exact(value)
                if not (found[symbol].free_symbols or allows(symbol, found[symbol])):
                    raise InputError(f"{found[symbol]} contradicts the symbol's assumptions")
        elif not is_from(name, "sympy", "Symbol"):
            raise InputError(f"{name!r} is no parameter; the parameters are: {', '.join(known)}")
    return found


def remaining(condition: Any, given: Mapping[Any, Any]) -> Any:
    """What the condition still asks of the other parameters. InputError if it fails."""
    if (left := specialised(condition, given)) is None:
        place = ", ".join(f"{symbol} = {value}" for symbol, value in given.items())
        raise InputError(f"{place} is excluded by the condition {condition_text(condition)}")
    return left

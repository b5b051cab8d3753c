"""Results hold exact numbers of the kernel. Users get them as SymPy numbers, or as text."""

from collections.abc import Callable
from typing import Any, TypeVar

from flint import fmpq

from exactinv._numbers.algebraic import Algebraic, Number
from exactinv._text.printing import to_sympy, to_text

Result = TypeVar("Result")


def in_sympy(result: Result) -> Result:
    converted: Result = _mapped(result, to_sympy, lambda record, fields: record._make(fields))
    return converted


def in_json(result: Any) -> Any:
    return _mapped(result, to_text, lambda record, fields: dict(zip(record._fields, fields)))


def _mapped(
    value: Any, number: Callable[[Number], Any], record: Callable[[Any, list[Any]], Any]
) -> Any:
    if isinstance(value, fmpq | Algebraic):
        return number(value)
    if not isinstance(value, list | tuple):
        return value
    items = [_mapped(item, number, record) for item in value]
    if hasattr(value, "_fields"):
        return record(value, items)
    return items if isinstance(value, list) or number is to_text else tuple(items)

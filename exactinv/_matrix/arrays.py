"""NumPy's functions on exact entries. Imported only when NumPy asks for an array."""

from contextlib import suppress
from typing import Any

import numpy

from exactinv._data.rows import OwnMatrix


class ExactArray(numpy.ndarray[Any, Any]):
    """An array of SymPy numbers, for the functions that convert their arguments themselves."""

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        return applied(function, args, kwargs)

    def __array_ufunc__(self, ufunc: Any, method: str, *args: Any, **kwargs: Any) -> Any:
        return applied(getattr(ufunc, method), args, kwargs)

    def __reduce__(self) -> Any:
        return numpy.asarray(self).__reduce__()

    def __repr__(self) -> str:
        return repr(numpy.asarray(self))


def applied(function: Any, args: Any, kwargs: dict[str, Any]) -> Any:
    """The function on exact entries, or on doubles if it needs them or is given others."""

    def call(kind: type) -> Any:
        options = {key: _plain(x, object if key == "out" else kind) for key, x in kwargs.items()}
        return function(*_plain(args, kind), **options)

    name = f"{getattr(function, '__module__', '')}.{function.__name__}"
    is_numerical = name.startswith("numpy.linalg") and not name.endswith("matrix_power")
    is_in_place = isinstance(out := kwargs.get("out"), tuple) and isinstance(out[0], ExactArray)
    if not is_numerical and (is_in_place or not _holds_floats(args)):
        with suppress(TypeError, AttributeError):
            result = call(object)
            is_exact = type(result) is numpy.ndarray and result.dtype == object
            return result.view(ExactArray) if is_exact else result
    result = call(float)
    return call(object) if result is None else result  # it works in place, and changed a copy


def _plain(value: Any, kind: type) -> Any:
    if type(value) in (list, tuple):
        return type(value)(_plain(item, kind) for item in value)
    is_ours = isinstance(value, ExactArray | OwnMatrix)
    return numpy.asarray(value, kind) if is_ours else value


def _holds_floats(value: Any) -> bool:
    if type(value) in (list, tuple):
        return any(map(_holds_floats, value))
    return isinstance(value, numpy.ndarray) and value.dtype.kind in "fc"

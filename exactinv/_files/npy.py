"""NumPy's .npy files, with the header checked before any memory is set aside."""

import io
import math
import warnings
from typing import Any

from exactinv import _limits
from exactinv._errors import InputError


def is_npy(content: bytes) -> bool:
    return content.startswith(b"\x93NUMPY")


def read_npy(content: bytes) -> Any:
    """The array of numbers, or of numbers written as text. Pickles are never loaded."""
    import numpy
    from numpy.lib import format as npy

    file = io.BytesIO(content)
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy.read_magic(file) == (1, 0)
            read_header = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
            shape, by_columns, dtype = read_header(file)
    except Exception:  # the header is Python syntax, and its parser fails in many ways
        raise InputError("the header of this .npy file is damaged or cut short") from None
    if dtype.hasobject:
        raise InputError("it holds pickled objects, which could run code. Save numbers or strings.")
    if dtype.kind not in "biufcU" or dtype.itemsize == 0:
        raise InputError(f"it holds {dtype} values, not numbers")
    if not 1 <= len(shape) <= 2 or min(shape) < 1 or bool in map(type, shape):
        raise InputError(f"an array of shape {shape} is neither a matrix nor a spectrum")
    _limits.check("the order", max(shape), _limits.MAX_ORDER)
    expected, found = math.prod(shape) * dtype.itemsize, len(content) - file.tell()
    if found != expected:
        cause = "it is cut short" if found < expected else "it holds more than one array"
        raise InputError(
            f"an array of shape {shape} takes {expected:,} bytes, not {found:,}: {cause}"
        )
    if dtype.kind == "U":
        points = numpy.frombuffer(content, f"{dtype.byteorder}u4", offset=file.tell())
        if points.max() > 0x10FFFF:
            raise InputError("the text in this .npy file is damaged")
    array = numpy.frombuffer(content, dtype, offset=file.tell())
    return array.reshape(shape, order="F" if by_columns else "C")

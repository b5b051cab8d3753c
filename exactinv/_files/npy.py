"""Arrays, and NumPy's .npy files, whose header is checked before any memory is set aside."""

import io
import math
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._files.table import Line, Table
from exactinv._text.numerals import quoted


class Arrays(NamedTuple):
    """The arrays of a binary file, read on demand. A MATLAB cell array is a list of arrays."""

    names: list[str]
    read: Callable[[str], Any]
    notes: tuple[str, ...] = ()  # what was assumed in choosing them

    def matrix(self) -> Any:
        if len(self.names) > 1:
            raise several(self.names, "arrays")
        if isinstance(array := self.read(self.names[0]), list):
            raise InputError("it holds a cell array, but a matrix is needed here")
        return array

    def is_a_matrix(self) -> bool:
        array = self.read(self.names[0]) if len(self.names) == 1 else []
        if isinstance(array, list) or array.ndim != 2 or array.shape[0] != array.shape[1]:
            return False
        return hasattr(array, "tocoo") or bool((array == array).all())  # NaN pads spectra

    def table(self) -> Table:
        """The rows of one array, or else a line for each vector, shortest first."""
        try:
            first, *others = arrays = [*map(self.read, self.names)]
        except InputError:
            if len(self.names) == 1:
                raise
            raise several(self.names, "arrays") from None
        notes = []
        if others:
            notes.append(f"{', '.join(map(quoted, self.names))} are read as spectra")
            sizes = sorted(array.size if _is_vector(array) else -1 for array in arrays)
            if sizes != [*range(sizes[0], sizes[0] + len(sizes))]:
                raise several(self.names, "arrays")
            rows = sorted(arrays, key=lambda array: array.size)
        elif hasattr(first, "tocoo"):
            raise InputError("it holds a sparse matrix, but spectra are needed here")
        else:
            rows = [first] if _is_vector(first) else list(first)
        if not all(map(_is_vector, rows)):
            raise InputError("a spectrum must be a vector of numbers, and not empty")
        return Table([Line(k, _texts(row)) for k, row in enumerate(rows, 1)], notes=notes)


def several(names: list[str], noun: str) -> InputError:
    return InputError(
        f"it holds several {noun}: {', '.join(map(quoted, names))}. "
        f"Choose by adding a name to the file's, as in FILE:{names[0]}"
    )


def _is_vector(array: Any) -> bool:
    is_plain = hasattr(array, "flat") and array.dtype.kind in "iufcU"
    return is_plain and 0 < array.size == max(array.shape)


def _texts(vector: Any) -> list[str]:
    limits.check("the size of a spectrum", vector.size, limits.MAX_ORDER)
    is_real = vector.dtype.kind == "c" and not vector.imag.any()
    return [*map(str, (vector.real if is_real else vector).flat)]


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
    limits.check("the order", max(shape), limits.MAX_ORDER)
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

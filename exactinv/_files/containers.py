"""Workbooks, MAT-files and .npz archives, through the libraries that know them.

Each may hold several sheets or arrays, and may unpack to far more than its size.
"""

import io
import math
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from exactinv._base import limits
from exactinv._base.errors import InputError, located, missing_extra
from exactinv._data.rows import check_shape
from exactinv._files.delimited import is_comment
from exactinv._files.npy import Arrays, read_npy, several
from exactinv._files.source import check_size, decode
from exactinv._files.table import Line, Table
from exactinv._files.words import is_word
from exactinv._text.numerals import quoted

_ZIP, _MAT = b"PK\x03\x04", b"MATLAB 5"
_SPARSE_MEMBERS = {"format", "shape", "data"}  # of scipy.sparse.save_npz
_MAT_NUMBERS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}  # types of elements, text included
_MAT_ARRAY, _MAT_PACKED = 14, 15
_MAT_CELL, _MAT_OPAQUE = 1, 17  # families of arrays. A string, table or datetime is opaque
_MAT_OTHERS = {2: "struct", 3: "object", 4: "char", 16: "function", _MAT_OPAQUE: "object"}
# With these, a program that cannot calculate asks Excel to do so. Excel drops the first on saving.
_UNCALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)|calcOnSave=["'](?:0|false)""")


def is_container(content: bytes) -> bool:
    return content.startswith((_ZIP, _MAT))


def read_container(content: bytes, part: str | None) -> Table | Arrays:
    """The sheet or arrays that ``part`` names; without it, whatever the file holds."""
    is_mat = content.startswith(_MAT)
    guard = _guard("MAT-file" if is_mat else ".xlsx or .npz file")
    found = guard(_mat if is_mat else _zip)(content, part)
    return found if isinstance(found, Table) else found._replace(read=cache(guard(found.read)))


@contextmanager
def _guard(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except ImportError as error:
        raise missing_extra((error.name or "scipy").partition(".")[0], "formats") from None
    except Exception:  # the libraries fail in many ways
        raise InputError(f"this {kind} is damaged or cut short") from None


def _chosen(names: list[str], part: str | None) -> list[str]:
    chosen = names if part is None else [part] if part in names else part.split(",")
    if not names:
        raise InputError("the file has no numbers")
    if not set(chosen) <= set(names):
        raise InputError(f"it has no {quoted(part or '')}, only {', '.join(map(quoted, names))}")
    return chosen


def _zip(content: bytes, part: str | None) -> Table | Arrays:
    archive = zipfile.ZipFile(io.BytesIO(content))
    check_size(sum(member.file_size for member in archive.infolist()))  # zipfile holds them to it
    if "xl/workbook.xml" in archive.namelist():
        is_calculated = not _UNCALCULATED.search(archive.read("xl/workbook.xml"))
        return _workbook(content, part, is_calculated)
    names = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
    if not names:
        raise InputError("this zip archive is neither .xlsx nor .npz; save the table as CSV")
    if set(names) >= _SPARSE_MEMBERS and part is None:
        from scipy.sparse import load_npz  # which loads no pickles

        return Arrays(["matrix"], lambda _: _sparse(load_npz(io.BytesIO(content))))

    def array(name: str) -> Any:
        with archive.open(info := archive.getinfo(f"{name}.npy")) as member:
            content = member.read(info.file_size)
        with located(quoted(name)):
            return read_npy(content)

    return Arrays(_chosen(names, part), array)


def _sparse(matrix: Any) -> Any:
    check_shape(*matrix.shape)
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # SciPy's compiled code trusts the indices
    return matrix.tocoo()


def _mat(content: bytes, part: str | None) -> Arrays:
    from scipy.io import loadmat

    order = "<" if content[126:128] == b"IM" else ">"
    # SciPy's own list of the variables fails on an opaque one.
    variables = _walk_elements(memoryview(content)[128:], order, [0], 0)
    families = {name: family for name, family in variables if name[:1] not in ("", "_")}

    def array(name: str) -> Any:
        if not _is_numeric(family := families[name]):
            kind = _MAT_OTHERS.get(family, "value of an unknown kind")
            raise InputError(f"{quoted(name)} is a MATLAB {kind}; save an array of numbers")
        value = loadmat(io.BytesIO(content), variable_names=[name])[name]
        if family == _MAT_CELL:
            return [*value.flat]
        return _sparse(value) if hasattr(value, "tocoo") else value

    names = _chosen([*families], part)
    numeric = [name for name in names if _is_numeric(families[name])]
    if part is not None or len(numeric) in (0, len(names)):
        return Arrays(names, array)
    others = ", ".join(quoted(name) for name in names if name not in numeric)
    return Arrays(numeric, array, (f"what is not an array of numbers is left out: {others}",))


def _is_numeric(family: int) -> bool:
    return family == _MAT_CELL or 5 <= family <= 15


def _walk_elements(
    data: memoryview, order: str, total: list[int], depth: int
) -> list[tuple[str, int]]:
    """Check a MAT-file's elements, and give the name and family of each outermost array.

    SciPy bounds no size, and crashes on a type that is unknown.
    """
    limits.check("the nesting of cells", depth, limits.MAX_NESTING)
    position, parts, arrays = 0, [], []
    while position < len(data):
        kind, size = struct.unpack_from(order + "II", data, position)
        kind, size, start = (kind % 2**16, kind >> 16, 4) if kind >> 16 else (kind, size, 8)
        body = data[position + start : position + start + size]
        position += start + size + (0 if kind == _MAT_PACKED else -(start + size) % 8)
        parts.append((kind, body))
        if kind == _MAT_PACKED and depth == 0:
            arrays += _walk_elements(memoryview(_inflated(body, total)), order, total, 0)
        elif kind == _MAT_ARRAY and len(body) == size:
            arrays += _walk_elements(body, order, total, depth + 1)
        elif kind not in _MAT_NUMBERS or len(body) < size:
            raise ValueError
    return [_checked_array(parts, order, len(data))] if depth and parts else arrays


def _checked_array(parts: list[tuple[int, memoryview]], order: str, size: int) -> tuple[str, int]:
    """The name and family of the array that has these elements, in ``size`` bytes."""
    (flags,) = struct.unpack_from(order + "I", parts[0][1])
    family, is_complex = flags % 256, flags >> 11 & 1
    if family == _MAT_OPAQUE:  # which alone has no shape before its name
        return bytes(parts[1][1]).decode("latin1"), family
    shape = struct.unpack(f"{order}{len(parts[1][1]) // 4}i", parts[1][1])
    if 4 <= family <= 15:  # text, a sparse array with its two lists of indices, or a full one
        count = (6 if family == 5 else 4) + (1 if is_complex else 0)
        if sum(kind in _MAT_NUMBERS for kind, _ in parts[:count]) < count:
            raise ValueError
    if family in (1, 2, 3, 4) and math.prod(shape) > size:
        raise ValueError
    return bytes(parts[2][1]).decode("latin1"), family


def _inflated(packed: memoryview, total: list[int]) -> bytearray:
    stream, content = zlib.decompressobj(), bytearray()
    for start in range(0, len(packed), 2**12):
        total[0] += len(chunk := stream.decompress(packed[start : start + 2**12]))
        check_size(total[0])
        content += chunk
    return content


def _workbook(content: bytes, part: str | None, is_calculated: bool) -> Table:
    from openpyxl import load_workbook

    # Only the second shows a formula whose value was never saved.
    values, formulas = (
        load_workbook(io.BytesIO(content), read_only=True, data_only=computed, keep_links=False)
        for computed in (True, False)
    )
    names = [sheet.title for sheet in formulas.worksheets if any(map(_is_used, _rows(sheet)))]
    chosen, notes = _chosen(names, part), []
    if len(chosen) > 1:
        tables = [name for name in chosen if any(map(_has_a_number, _rows(formulas[name])))]
        if len(tables) != 1 or part is not None:
            raise several(chosen, "sheets")
        chosen, notes = tables, [f"the sheet {quoted(tables[0])} is read, as no other has numbers"]
    name, lines, empty_lines = chosen[0], [], set()
    results: dict[tuple[int, int], Any] = {}  # of the formulas, by line and entry
    for number, (row, typed) in enumerate(zip(_rows(values[name]), _rows(formulas[name])), 1):
        with located(f"line {number}"):
            cells = [_cell(*pair, k) for k, pair in enumerate(zip(row, typed), 1)]
        if not is_comment("\t".join(cells).strip()):
            results |= {(number, k): x for k, (x, y) in enumerate(zip(row, typed), 1) if x != y}
            if any(cells):
                lines.append(Line(number, cells))
            else:
                empty_lines.add(number)
    if not is_calculated:
        notes += _doubts_on_formulas(results)
    width = max((line.size for line in lines), default=0)
    lines = [Line(n, (cells + [""] * width)[:width]) for n, cells, _ in lines]
    return Table(lines, "\t", notes=notes, empty_lines=empty_lines, is_sheet=True)


def _doubts_on_formulas(results: dict[tuple[int, int], Any]) -> list[str]:
    """Notes on formulas. Where a workbook was never calculated, 0 or nothing stands for each.

    A program may also supply the results. If it did for some, a 0 may be true.
    """
    if (place := next((place for place, x in results.items() if not x), None)) is None:
        return []
    formula = f"line {place[0]}: the formula in entry {place[1]}"
    if not any(results.values()):
        raise InputError(f"{formula} was never calculated. Open the file in Excel, and save it")
    read_as = "0" if results[place] == 0 else "empty"
    return [f"{formula} is read as {read_as}, but may not have been calculated. Save it in Excel"]


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs save wrong ones
    width = 0
    for count, row in enumerate(sheet.iter_rows(values_only=True), 1):
        limits.check("the number of lines", count, limits.MAX_ORDER)
        check_size(8 * count * (width := max(width, len(row))))
        yield row


def _is_used(row: tuple[Any, ...]) -> bool:
    return row.count(None) < len(row)


def _has_a_number(row: tuple[Any, ...]) -> bool:
    cells = (str(value).strip() for value in row if value is not None)
    return any(cell.startswith("=") or (cell and not is_word(cell)) for cell in cells)


def _cell(value: Any, typed: Any, entry: int) -> str:
    if value is None and typed is not None and '""' not in str(typed):
        raise InputError(f"the formula in entry {entry} has no value. Save the file in Excel")
    if hasattr(value, "year"):
        return f"{value:%Y-%m-%d}"  # a title may hold one; among the numbers it is refused
    if isinstance(value, str):
        return decode(value.encode()).strip()
    return "" if value is None else str(value)

"""From a file to its text, whichever program saved it."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from typing import IO

from exactinv._base import limits
from exactinv._base.errors import InputError
from exactinv._text.tokens import INVISIBLE, MINUS_SIGNS

Path = str | os.PathLike[str]

_MARKS = [  # UTF-32 first: its little-endian mark begins like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    b"MATLAB 7": "a MAT-file of version 7.3; save it with -v7",
    b"%PDF": "a PDF document",
    b"{\\rtf": "rich text; save it as plain text",
}
_CHARACTERS = str.maketrans(
    dict.fromkeys(MINUS_SIGNS, "-")
    | dict.fromkeys(INVISIBLE, "")
    | dict.fromkeys("\x85\u2028\u2029", "\n")
    | dict.fromkeys("\u201c\u201d\u201e", '"')
    | {"\uff0c": ",", "\uff1b": ";"}
)
# Markdown's code fences, an empty prompt and a terminal's colours come along with what is copied.
_DECORATION = re.compile(
    r"^[ \t]*+(?:```[\w+-]*+|>{1,3}|julia>)[ \t]*+$|\x1b\[[0-9;]*+m", re.MULTILINE
)
_CHUNK = 2**20


def name_of(path: Path) -> str:
    """What messages call the file."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, found a {type(path).__name__}")
    if "\0" in (name := os.fsdecode(path)):
        raise InputError("the path of a file cannot hold a null character")
    return "standard input" if path == "-" else name


def split_part(path: Path) -> tuple[Path, str | None]:
    """FILE:NAME is a sheet or an array in FILE, unless a file has that whole name."""
    file, _, part = os.fsdecode(path).rpartition(":")
    is_split = part and not os.path.lexists(path) and (file == "-" or os.path.isfile(file))
    return (file, part) if is_split else (path, None)


def read_bytes(path: Path) -> bytes:
    """The content of a file, or of standard input for "-", unpacked if it is gzipped."""
    try:
        if path == "-":
            content = _bounded(sys.stdin.buffer) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                check_size(os.fstat(file.fileno()).st_size)
                content = _bounded(file)
        if content.startswith(b"\x1f\x8b"):
            content = _bounded(gzip.GzipFile(fileobj=io.BytesIO(content)))
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError("the gzip file is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from None
    return content


def decode(content: bytes) -> str:
    r"""The text, with plain line ends and minus signs.

    >>> decode("1 \N{MINUS SIGN}2\r\n".encode("utf-16")), decode(b"\x96 3\r")
    ('1 -2\n', '- 3\n')
    """
    for magic, kind in _FOREIGN.items():
        if content.startswith(magic):
            raise InputError(f"this is {kind}")
    text = _characters(content).rstrip("\x1a")  # DOS ended files with Ctrl-Z
    if "\0" in text:
        raise InputError("this is a binary file, and not .npy, .npz, .xlsx or .mat")
    if not text.isascii():
        text = text.translate(_CHARACTERS)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return _DECORATION.sub("", text) if any(mark in text for mark in "`>\x1b") else text


def _characters(content: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and content[:2].count(0) == 1:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding is not None:
            raise InputError(f"the file is cut short, or is not {encoding.upper()} text") from None
    # Windows code pages agree on digits, dashes and spaces. They differ in titles and labels.
    return content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def _bounded(file: IO[bytes] | gzip.GzipFile) -> bytes:
    content = io.BytesIO()
    while chunk := file.read(_CHUNK):
        check_size(content.tell() + len(chunk))
        content.write(chunk)
    return content.getvalue()


def check_size(size: int) -> None:
    limits.check("the size in bytes", size, limits.MAX_FILE_BYTES)

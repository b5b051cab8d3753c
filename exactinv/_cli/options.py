"""The arguments and options that several commands share."""

import os
from enum import StrEnum
from typing import Annotated

import typer

from exactinv._base import limits
from exactinv._base.errors import InputError


class Report(StrEnum):
    TEXT = "text"
    JSON = "json"


class Typeset(StrEnum):
    TEXT = "text"
    JSON = "json"
    LATEX = "latex"


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"
    CSV = "csv"
    LATEX = "latex"
    MTX = "mtx"


class Content(StrEnum):
    MATRIX = "matrix"
    SPECTRA = "spectra"


def check_output(path: str | None) -> str | None:
    """Refuse a hopeless destination before the work, rather than after it."""
    if path is not None and path != "-":
        if not path or os.path.isdir(path):
            raise InputError(f"cannot write {path or '.'}: it is a folder")
        if not os.path.isdir(folder := os.path.dirname(path) or "."):
            raise InputError(f"cannot write {path}: there is no folder {folder}")
    return path


Output = Annotated[
    str | None,
    typer.Option(
        "-o", "--output", metavar="FILE", callback=check_output, help="Write the result to FILE."
    ),
]
ReportFormat = Annotated[
    Report, typer.Option("--format", case_sensitive=False, help="Form of the result.")
]
MatrixFormat = Annotated[
    Format, typer.Option("--format", case_sensitive=False, help="Form of the result.")
]
ReadAs = Annotated[
    Content | None,
    typer.Option(
        "--as",
        case_sensitive=False,
        help="What FILE holds. By default a square table is a matrix and a triangle is spectra.",
    ),
]
Symmetrize = Annotated[
    bool, typer.Option("--symmetrize", help="Average the matrix with its transpose.")
]
Bandwidth = Annotated[
    int | None,
    typer.Option(
        min=0, metavar="d", help="Diagonals above the main one: tridiagonal 1, pentadiagonal 2."
    ),
]
TypesetFormat = Annotated[
    Typeset, typer.Option("--format", case_sensitive=False, help="Form of the result.")
]
Budget = Annotated[
    int | None,
    typer.Option(min=1, metavar="B", help="How far the work may go before it is undecided."),
]
Parameters = Annotated[
    str | None,
    typer.Option(metavar="t,s", help="Names in the file that stand for real parameters."),
]
At = Annotated[
    str | None, typer.Option(metavar="t=2,s=1/3", help="Values for some or all of the parameters.")
]
Digits = Annotated[
    int | None,
    typer.Option(
        min=1,
        max=limits.MAX_DECIMALS,
        metavar="K",
        help="Write decimals, proved within 10^-K times the largest |eigenvalue|.",
    ),
]
Jobs = Annotated[
    int | None,
    typer.Option(min=1, metavar="J", help="With 1, large dense work does not use a second core."),
]

"""The command that finds unknown entries from a spectrum."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperCommand

from exactinv._base.errors import InputError, NoSolution, Undecided, located
from exactinv._base.limits import MAX_DECIMALS, to_count
from exactinv._cli import options
from exactinv._cli.output import emit, emit_json, note

if TYPE_CHECKING:
    from exactinv._completion.completions import Completions
    from exactinv._data.spectrum import Spectrum
    from exactinv._numbers.algebraic import Number

_SHOWN_DIGITS = 15  # of a value whose formula is too long to read
_ONE_SPECTRUM = "it must hold one spectrum, as a line or a column; give others with --block N FILE"
_PARAMETER_HINT = re.compile(r"\nIf \S+ is a parameter, declare it: .*")


class Command(TyperCommand):
    """Typer cannot repeat an option of two words, so the second gets a --block of its own."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words = []
        for k, word in enumerate(args):
            follows_order = k >= 2 and args[k - 2] == "--block"
            follows_joined = k >= 1 and args[k - 1].startswith("--block=")
            if (follows_order or follows_joined) and not word.startswith("--"):
                words.append("--block")
            words.append(word)
        return super().parse_args(ctx, words)


def complete(
    matrix: Annotated[
        str,
        typer.Argument(
            metavar="MATRIX", help="A table whose entries may hold unknowns; - is standard input."
        ),
    ],
    unknowns: Annotated[
        list[str], typer.Option(metavar="a,b", help="The names in MATRIX to solve for.")
    ],
    spectrum: Annotated[
        str | None,
        typer.Argument(
            metavar="SPECTRUM",
            help="A file with all or some of the eigenvalues. With --block it may be left out.",
        ),
    ] = None,
    positive: Annotated[
        list[str] | None, typer.Option(metavar="a,b", help="Unknowns that must be positive.")
    ] = None,
    block: Annotated[
        list[str] | None,
        typer.Option(
            metavar="N FILE",
            help="Eigenvalues of the leading block of order N. It may be repeated.",
        ),
    ] = None,
    limit: Annotated[
        int, typer.Option(min=0, metavar="K", help="List at most K solutions; all are counted.")
    ] = 1000,
    digits: Annotated[
        int | None,
        typer.Option(
            min=1, max=MAX_DECIMALS, metavar="K", help="Write K proved significant digits."
        ),
    ] = None,
    symmetrize: options.Symmetrize = False,
    budget: options.Budget = None,
    form: options.TypesetFormat = options.Typeset.TEXT,
    output: options.Output = None,
) -> None:
    """Find the unknown entries that give a matrix its spectrum."""
    from exactinv._completion import completions
    from exactinv._files import read_matrix

    words = block or []
    if len(words) % 2:
        raise InputError("--block takes an order and a file, as in --block 3 minor.txt")
    pairs = list(zip(words[::2], words[1::2]))
    if spectrum is None and not pairs:
        raise InputError("give a SPECTRUM file, or --block N FILE")
    if [matrix, spectrum, *(path for _, path in pairs)].count("-") > 1:
        raise InputError("only one of the files can be standard input")
    symbols = _symbols(",".join(unknowns), ",".join(positive or ()))
    try:
        given = read_matrix(matrix, symmetrize=symmetrize, parameters=symbols)
    except InputError as error:
        raise InputError(str(error).replace("the parameters are", "the unknowns are")) from None
    spectra = {} if spectrum is None else {given.order: _spectrum(spectrum)}
    for text, path in pairs:
        with located("--block"):
            if (order := to_count(text, "the order N", 1)) in spectra:
                raise InputError(f"the spectrum of A({order}) is given twice")
        spectra[order] = _spectrum(path)
    found = completions.complete(given, spectra, unknowns=symbols, budget=budget)
    _deliver(found, limit, form, digits, output)


def _symbols(unknowns: str, positive: str) -> list[Any]:
    """A SymPy symbol for each name, which assumes that it is positive or only real."""
    import sympy

    from exactinv._symbols.text import to_names

    with located("--unknowns"):
        if not (symbols := to_names(unknowns)):
            raise InputError("give at least one name")
    with located("--positive"):
        for name in to_names(positive):
            if name not in symbols:
                raise InputError(f"{name} is not among the unknowns: {', '.join(symbols)}")
            symbols[name] = sympy.Symbol(name, positive=True)
    return list(symbols.values())


def _spectrum(path: str) -> Spectrum:
    """The one spectrum of a file. The reader is that of `jacobi`, whose advice does not apply."""
    from exactinv._cli.inputs import load_jacobi_spectra
    from exactinv._data.spectra import NumericSpectra

    try:
        spectra = load_jacobi_spectra(path, None)
    except InputError as error:
        cause = _PARAMETER_HINT.sub("", str(error))
        if re.search(r"A\(N\)|jacobi takes", cause):
            cause = f"{path}: {_ONE_SPECTRUM}"
        elif re.search(r"unknown (name 'x'|key 'polynomial')", cause):
            cause += '. A polynomial is written as ["x^2 - 2"]'
        raise InputError(cause) from None
    if not isinstance(spectra, NumericSpectra):
        raise InputError(f"{path}: the eigenvalues must be numbers, without parameters")
    if len(spectra.items) > 1:
        raise InputError(f"{path}: {_ONE_SPECTRUM}")
    return spectra.items[0]


def _deliver(
    found: Completions, limit: int, form: options.Typeset, digits: int | None, output: str | None
) -> None:
    """Write what is known in any case, then end as the count says."""
    from exactinv._completion.completions import exact_values

    listed: list[list[Number]] = []
    count = dimension = doubt = None
    with suppress(Undecided):  # the count tells why
        listed.extend(islice(exact_values(found), min(limit, 2**31)))
    try:
        count = found.count
        dimension = found.dimension
    except Undecided as undecided:
        doubt = undecided
    names = [str(symbol) for symbol in found.unknowns]
    texts = [[_written(value, form, digits) for value in row] for row in listed]
    if form is options.Typeset.JSON:
        total = "infinite" if count == math.inf else count
        values = [dict(zip(names, row)) for row in texts]
        emit_json({"count": total, "dimension": dimension, "values": values}, output)
    else:
        headline = _headline(count, dimension, len(listed))
        emit(_lines(headline, found.unknowns, texts, form), output)
        if any("..." in text or r"\ldots" in text for row in texts for text in row):
            note("a value with dots has a long formula; --format json writes it exactly")
    if doubt is not None and count is None:
        raise doubt
    if doubt is not None:
        note(f"the dimension is undecided: {doubt}")
    if count == 0:
        raise NoSolution(found.reason or "no values fit")


def _written(value: Number, form: options.Typeset, digits: int | None) -> str:
    from exactinv._completion.entries import is_short
    from exactinv._text import printing

    if digits is not None:
        text = printing.to_decimal(value, digits)
    elif form is options.Typeset.JSON or is_short(value):
        is_latex = form is options.Typeset.LATEX
        return printing.to_latex(value) if is_latex else printing.to_text(value)
    else:
        text = printing.describe(value, _SHOWN_DIGITS)
    if form is options.Typeset.LATEX:
        return re.sub(r"e(.*)", r" \\cdot 10^{\1}", text).replace("...", r"\ldots")
    return text


def _headline(count: float | None, dimension: int | None, listed: int) -> str:
    if count is None:
        return f"The count is undecided; {listed} listed."
    if count == 0:
        return "No solution."
    if count == math.inf:
        size = "" if dimension is None else f", of dimension {dimension}"
        return f"Infinitely many solutions{size}; {listed} listed."
    claim = "1 solution" if count == 1 else f"{count} solutions"
    return f"{claim}." if count == listed else f"{claim}; {listed} listed."


def _lines(headline: str, symbols: list[Any], texts: list[list[str]], form: options.Typeset) -> str:
    """The headline, then a solution a line."""
    from exactinv._symbols.printers import latex

    if form is options.Typeset.TEXT:
        rows = (", ".join(f"{name} = {text}" for name, text in zip(symbols, row)) for row in texts)
        return "\n".join([headline, *rows])
    table = [" & ".join(row) for row in ([*map(latex, symbols)], *texts)]
    body = " \\\\\n".join(table)
    return f"% {headline}\n\\begin{{array}}{{{'c' * len(symbols)}}}\n{body}\n\\end{{array}}"

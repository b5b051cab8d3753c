"""The commands that show the working, and that check a matrix against data."""

from typing import Annotated

import typer

from exactinv._base.errors import InputError
from exactinv._cli import options
from exactinv._cli.degeneracy import File, Window
from exactinv._cli.output import emit, emit_json


def explain(
    file: File,
    step: Annotated[int | None, typer.Option(min=1, metavar="n", help="Only step n.")] = None,
    bandwidth: options.Bandwidth = None,
    window: Window = None,
    digits: Annotated[
        int | None,
        typer.Option(min=1, max=10_000, metavar="K", help="Write decimals, to K proved digits."),
    ] = None,
    read_as: options.ReadAs = None,
    symmetrize: options.Symmetrize = False,
    parameters: options.Parameters = None,
    at: options.At = None,
    budget: options.Budget = None,
    form: options.TypesetFormat = options.Typeset.TEXT,
    output: options.Output = None,
) -> None:
    """Show h, xi^2 and the column of each step, as in the paper."""
    from exactinv._api.explain import explain
    from exactinv._cli.inputs import load_matrix_or_spectra
    from exactinv._explain.explanation import working_of

    given = load_matrix_or_spectra(
        file, read_as, symmetrize, bandwidth, window, parameters=parameters, at=at
    )
    working = working_of(explain(given, bandwidth=bandwidth, window=window, budget=budget))
    if form is options.Typeset.JSON:
        emit_json(working.document(step, digits), output)
    else:
        write = working.text if form is options.Typeset.TEXT else working.latex
        emit(write(step, digits), output)


def check(
    matrix: Annotated[str, typer.Argument(metavar="MATRIX", help="A matrix; - is standard input.")],
    data: Annotated[
        str, typer.Argument(metavar="DATA", help="A data file, or a table of spectra.")
    ],
    tolerance: Annotated[
        str | None,
        typer.Option(metavar="T", help="The eigenvalues are rounded, each by at most T."),
    ] = None,
    bandwidth: options.Bandwidth = None,
    symmetrize: options.Symmetrize = False,
    parameters: options.Parameters = None,
    budget: options.Budget = None,
    form: options.ReportFormat = options.Report.TEXT,
    output: options.Output = None,
) -> None:
    """Prove that a matrix fits spectral data, or say where it fails."""
    from exactinv._api.forward import misfit_of
    from exactinv._cli.inputs import load_matrix, load_spectra

    if matrix == data == "-":
        raise InputError("only one of MATRIX and DATA can be standard input")
    spectra = load_spectra(data, bandwidth=bandwidth, parameters=parameters)
    rows = load_matrix(
        matrix, symmetrize, parameters or ",".join(map(str, spectra.parameters)) or None
    )
    misfit = misfit_of(rows, spectra, tolerance, budget)
    step, reason = misfit or (None, None)
    if form is options.Report.JSON:
        emit_json({"fits": misfit is None, "step": step, "reason": reason}, output)
    elif misfit is None:
        emit(f"The matrix fits the data{f' within {tolerance}' if tolerance else ''}.", output)
    else:
        emit(f"The matrix does not fit. Step {step}: {reason}.", output)
    if misfit is not None:
        raise typer.Exit(1)

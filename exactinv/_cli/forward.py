"""The command that goes from a matrix to its spectra."""

from typing import Annotated

import typer

from exactinv._cli import options
from exactinv._cli.output import emit


def spectra(
    matrix: Annotated[
        str,
        typer.Argument(
            metavar="MATRIX",
            help="A table, .mtx, .g6, .json, .npy, .npz, .xlsx or .mat file; - is standard input.",
        ),
    ],
    bandwidth: options.Bandwidth = None,
    window: Annotated[
        int | None,
        typer.Option(min=1, metavar="W", help="Take sliding blocks of order W, not nested ones."),
    ] = None,
    symmetrize: options.Symmetrize = False,
    parameters: options.Parameters = None,
    budget: options.Budget = None,
    jobs: options.Jobs = None,
    form: Annotated[
        options.Report,
        typer.Option(
            "--format", case_sensitive=False, help="Both forms are the data file, which is JSON."
        ),
    ] = options.Report.JSON,
    output: options.Output = None,
) -> None:
    """Write the spectra and signs that fix a symmetric matrix."""
    from exactinv._api.forward import spectral_data
    from exactinv._cli.inputs import load_matrix
    from exactinv._data.spectral_data import file_text

    rows = load_matrix(matrix, symmetrize, parameters)
    data = spectral_data(rows, bandwidth=bandwidth, window=window, budget=budget, jobs=jobs)
    emit(file_text(data), output)

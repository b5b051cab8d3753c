"""The commands that go from spectra to matrices."""

from enum import StrEnum
from typing import Annotated

import typer

from exactinv._cli import options

_Data = Annotated[
    str,
    typer.Argument(
        metavar="DATA", help="A data file, or a table with a spectrum a line; - is standard input."
    ),
]
_Tolerance = Annotated[
    str | None,
    typer.Option(metavar="T", help="The eigenvalues are rounded, each by at most T."),
]
_Entries = Annotated[
    str | None,
    typer.Option(
        metavar="SET", help="The entries off the diagonal: integer, or a set such as 0,1 or -2..2."
    ),
]


def reconstruct(
    data: _Data,
    signs: Annotated[
        str | None,
        typer.Option(
            metavar='"+ +-"',
            help="Signs in place of the data's: a group for each step, ? for a step left open.",
        ),
    ] = None,
    bandwidth: options.Bandwidth = None,
    digits: options.Digits = None,
    tolerance: _Tolerance = None,
    entries: _Entries = None,
    budget: options.Budget = None,
    jobs: options.Jobs = None,
    parameters: options.Parameters = None,
    at: options.At = None,
    form: options.MatrixFormat = options.Format.TEXT,
    output: options.Output = None,
) -> None:
    """Find one matrix that fits the spectra."""
    from exactinv._api import inverse
    from exactinv._cli.inputs import load_spectra
    from exactinv._cli.results import deliver_matrix

    spectra = load_spectra(data, bandwidth=bandwidth, signs=signs, parameters=parameters, at=at)
    matrix = inverse.reconstruct(
        spectra, tolerance=tolerance, budget=budget, entries=entries, jobs=jobs
    )
    deliver_matrix(matrix, form, digits, output)


def solve(
    data: _Data,
    bandwidth: options.Bandwidth = None,
    rational: Annotated[
        bool, typer.Option("--rational", help="Only matrices with rational entries.")
    ] = False,
    entries: _Entries = None,
    ignore_signs: Annotated[
        bool, typer.Option("--ignore-signs", help="Drop the data's signs and directions.")
    ] = False,
    formula: Annotated[
        bool, typer.Option("--formula", help="Write a continuum as matrices with parameters.")
    ] = False,
    limit: Annotated[
        int, typer.Option(min=0, metavar="K", help="List at most K matrices; all are counted.")
    ] = 20,
    digits: options.Digits = None,
    budget: options.Budget = None,
    jobs: options.Jobs = None,
    parameters: options.Parameters = None,
    at: options.At = None,
    form: options.MatrixFormat = options.Format.TEXT,
    output: options.Output = None,
) -> None:
    """Count and list all matrices that fit, up to equivalence."""
    from exactinv._api import inverse
    from exactinv._cli.inputs import load_spectra
    from exactinv._cli.results import deliver_solutions

    spectra = load_spectra(
        data, bandwidth=bandwidth, ignore_signs=ignore_signs, parameters=parameters, at=at
    )
    found = inverse.solve(spectra, rational=rational, budget=budget, entries=entries, jobs=jobs)
    deliver_solutions(found, limit, form, digits, output, formula=formula)


class _Kind(StrEnum):
    SPECTRA = "spectra"
    WEIGHTS = "weights"
    MOMENTS = "moments"


def jacobi(
    data: Annotated[
        str,
        typer.Argument(
            metavar="DATA",
            help="The spectra of A(N-1) and A(N), or of A(N) alone; - is standard input.",
        ),
    ],
    read_as: Annotated[
        _Kind,
        typer.Option(
            "--as",
            case_sensitive=False,
            help="What DATA holds: spectra; nodes, then weights, as two lines or two columns; "
            "or the moments m_0, m_1, ...",
        ),
    ] = _Kind.SPECTRA,
    digits: options.Digits = None,
    tolerance: _Tolerance = None,
    budget: options.Budget = None,
    parameters: options.Parameters = None,
    form: options.MatrixFormat = options.Format.TEXT,
    output: options.Output = None,
) -> None:
    """Find a Jacobi matrix from spectra, weights or moments.

    It is tridiagonal. From a single spectrum, it is the mirror-symmetric one.
    """
    from exactinv._api.jacobi import jacobi
    from exactinv._api.methods import method_for
    from exactinv._cli.inputs import load_jacobi_spectra, load_moments, load_weights
    from exactinv._cli.results import deliver_matrix

    condition = None
    if read_as is _Kind.WEIGHTS:
        (nodes, weights), condition = load_weights(data, parameters)
        matrix = jacobi(nodes, weights=weights, tolerance=tolerance, budget=budget)
    elif read_as is _Kind.MOMENTS:
        (moments,), condition = load_moments(data, parameters)
        matrix = jacobi(moments=moments, tolerance=tolerance, budget=budget)
    else:
        spectra = load_jacobi_spectra(data, parameters)
        matrix = method_for(spectra, tolerance=tolerance, budget=budget).jacobi(spectra)
    if condition is not None:
        from exactinv._parameters.symbolic import restricted

        matrix = restricted(matrix, condition)
    deliver_matrix(matrix, form, digits, output)


def band(
    data: _Data,
    signs: Annotated[
        str | None,
        typer.Option(
            metavar='"? +-+"', help="A group for each of the last d steps, ? for a step left open."
        ),
    ] = None,
    bandwidth: Annotated[
        int | None, typer.Option(min=0, metavar="d", help="Use only the last d+1 spectra.")
    ] = None,
    digits: options.Digits = None,
    budget: options.Budget = None,
    form: options.MatrixFormat = options.Format.TEXT,
    output: options.Output = None,
) -> None:
    """Find a matrix of bandwidth d from its last d+1 spectra.

    They are those of A(N-d), ..., A(N), in either order. A rational matrix is preferred.
    """
    from exactinv._cli.inputs import load_band_spectra
    from exactinv._cli.results import deliver_matrix
    from exactinv._direct.band.construction import band

    spectra, given = load_band_spectra(data, bandwidth)
    matrix = band(spectra, signs=given if signs is None else signs, budget=budget)
    deliver_matrix(matrix, form, digits, output)

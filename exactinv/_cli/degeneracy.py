"""The commands on degenerate cases: classify, census and plot."""

from typing import Annotated

import typer

from exactinv._cli import options
from exactinv._cli.output import emit, emit_json, require_extra

File = Annotated[
    str, typer.Argument(metavar="FILE", help="A matrix or spectral data; - is standard input.")
]
Window = Annotated[
    int | None,
    typer.Option(min=1, metavar="W", help="Of a matrix, take sliding blocks of order W."),
]


def classify(
    file: File,
    bandwidth: options.Bandwidth = None,
    window: Window = None,
    step: Annotated[
        int | None,
        typer.Option(min=1, metavar="n", help="Show step n in full, with the conic method."),
    ] = None,
    budget: Annotated[
        int | None,
        typer.Option(min=1, metavar="B", help="Partial matrices to try in the search for others."),
    ] = None,
    read_as: options.ReadAs = None,
    symmetrize: options.Symmetrize = False,
    parameters: options.Parameters = None,
    at: options.At = None,
    form: options.TypesetFormat = options.Typeset.TEXT,
    output: options.Output = None,
) -> None:
    """Report degenerate steps, and if the spectra fix the matrix.

    With parameters, report the values at which each step degenerates.
    """
    from exactinv._api.methods import as_matrix_or_data, method_for
    from exactinv._cli.inputs import load_matrix_or_spectra

    loaded = load_matrix_or_spectra(
        file, read_as, symmetrize, bandwidth, window, parameters=parameters, at=at
    )
    given = as_matrix_or_data(loaded, bandwidth, window)
    analysis = method_for(given, budget=budget).analysis(given, bandwidth, window)
    if form is options.Typeset.JSON:
        emit_json(analysis.document(step), output)
    elif form is options.Typeset.LATEX:
        emit(analysis.latex(step), output)
    else:
        emit(analysis.text(step), output)


def census(
    order: Annotated[int, typer.Option(min=1, metavar="N", help="The order of the matrices.")],
    bandwidth: Annotated[
        int, typer.Option(min=0, metavar="d", help="Their bandwidth: pentadiagonal is 2.")
    ],
    entries: Annotated[
        str, typer.Option(metavar="LO..HI", help="The integers within the band, ends included.")
    ],
    samples: Annotated[
        int | None, typer.Option(min=1, metavar="K", help="Draw K matrices rather than take all.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(min=0, metavar="S", help="Fixes the samples. Default 0.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="J", help="Local processes. Default: all cores.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")
    ] = None,
    verdicts: Annotated[
        bool, typer.Option("--verdicts", help="Also count the regular matrices that are not fixed.")
    ] = False,
    form: options.ReportFormat = options.Report.TEXT,
    output: options.Output = None,
) -> None:
    """Count degenerate cases among integer band matrices."""
    import logging

    from exactinv._classify.census import census as count

    logging.disable()  # Dask logs tracebacks for what is reported here in a line
    try:
        found = count(
            order=order,
            bandwidth=bandwidth,
            entries=entries,
            samples=samples,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            verdicts=verdicts,
        )
    finally:
        logging.disable(logging.NOTSET)
    if form is options.Report.JSON:
        emit_json(found.to_dict(), output)
    else:
        emit(str(found), output)


def plot(
    file: File,
    output: Annotated[
        str,
        typer.Option(
            "-o",
            "--output",
            metavar="PICTURE",
            callback=options.check_output,
            help="The picture to write: .png, .svg, .pdf, .eps or .jpg.",
        ),
    ],
    bandwidth: options.Bandwidth = None,
    window: Window = None,
    step: Annotated[
        int | None,
        typer.Option(min=1, metavar="n", help="Draw step n's circle or sphere instead."),
    ] = None,
    read_as: options.ReadAs = None,
    symmetrize: options.Symmetrize = False,
    parameters: options.Parameters = None,
    at: options.At = None,
    interval: Annotated[
        str | None, typer.Option(metavar="LO..HI", help="The values of the parameter to draw.")
    ] = None,
) -> None:
    """Draw the interlacing diagram, or a step of bandwidth 2 or 3.

    With a parameter, draw the eigenvalues of the two blocks of a step against it. With two, draw
    the exceptional curves; --interval then also takes LO..HI,LO..HI.
    """
    require_extra("matplotlib", "plot")
    from exactinv import _plots
    from exactinv._cli.inputs import load_matrix_or_spectra

    kind = _plots.format_of(output)
    given = load_matrix_or_spectra(
        file, read_as, symmetrize, bandwidth, window, parameters=parameters, at=at
    )
    figure = _plots.plot(given, bandwidth=bandwidth, window=window, step=step, interval=interval)
    emit(_plots.rendered(figure, kind), output)

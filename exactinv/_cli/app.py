"""The list of commands, and how each way of ending becomes an exit status.

Command modules are imported on every run, so they import their algorithms inside the command.
"""

import os
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from exactinv._base.errors import InputError, NoSolution, Undecided
from exactinv._base.version import __version__
from exactinv._cli import completion, degeneracy, forward, identities, inverse, working
from exactinv._cli.output import emit, reporting, say
from exactinv._cli.progress import progress_bar

_INTERNAL_ERROR = 70
_INTERRUPTED = 130


def _example(command: str) -> str:
    return f"\b\nExample:\n  {command}"  # \b keeps the lines from being rewrapped


app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=_example("exactinv spectra examples/matrix.csv | exactinv reconstruct -"),
)


def _add(command: Callable[..., None], example: str) -> None:
    app.command(epilog=_example(example))(command)


_add(forward.spectra, "exactinv spectra examples/beam.csv --bandwidth 2 -o beam.json")
_add(inverse.reconstruct, 'exactinv reconstruct examples/pattern.txt --signs "+ +-"')
_add(inverse.solve, "exactinv solve examples/spectra.json --ignore-signs")
_add(inverse.jacobi, 'echo "-3 -1 1 3" | exactinv jacobi -')
_add(inverse.band, "exactinv band examples/last-spectra.json")
app.command(
    epilog=_example('echo "1 2 4" | exactinv complete examples/toeplitz.csv - --unknowns a,b,c'),
    cls=completion.Command,
)(completion.complete)
_add(working.explain, "exactinv explain examples/matrix.csv --step 2")
_add(working.check, "exactinv check examples/matrix.csv examples/spectra.json")
_add(degeneracy.classify, "exactinv classify examples/beam.csv")
_add(degeneracy.census, "exactinv census --order 4 --bandwidth 2 --entries=-1..1")
_add(degeneracy.plot, "exactinv plot examples/beam.csv --step 4 -o step.png")
_add(identities.verify, "exactinv verify xi-product --steps")
app.command(
    epilog=_example('exactinv prove "sum(i, sum(j, Cinv[i,j])) = sum(j, x[j] - y[j])"'),
    context_settings={"ignore_unknown_options": True},  # so that the text may start with a minus
)(identities.prove)
app.command(
    epilog=_example('exactinv cauchy-sum "t^2" "1/(t^2 + 1)" --x "1, 3" --y "2, 5"'),
    context_settings={"ignore_unknown_options": True},  # so that -1/t is a weight
)(identities.cauchy_sum)


def _print_version(wanted: bool) -> None:
    if wanted:
        emit(f"exactinv {__version__}", None)
        raise typer.Exit


@app.callback()
def _exactinv(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Rebuild a real symmetric matrix from the spectra of its nested blocks, exactly.

    Exit status: 0 done, 1 the proved answer is no, 2 bad input, 3 undecided.
    """


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    try:
        with reporting(), progress_bar():
            typer.main.get_command(app).main(list(arguments), prog_name="exactinv")
    except SystemExit as end:
        return int(end.code or 0)
    except NoSolution as error:
        return _fail(1, f"no solution: {error}")
    except InputError as error:
        return _fail(2, f"error: {error}")
    except MemoryError:
        return _fail(2, "error: the input needs more memory than there is")
    except Undecided as error:
        return _fail(3, f"undecided: {error}")
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception as error:
        if os.environ.get("EXACTINV_TRACEBACK"):
            raise
        # Python would exit with 1, which here means a proved no.
        return _fail(
            _INTERNAL_ERROR,
            f"internal error: {type(error).__name__}: {error}\n"
            "This is a fault in exactinv. Set EXACTINV_TRACEBACK=1 to see where.",
        )
    return 0


def _fail(status: int, message: str) -> int:
    say(message)
    return status

"""The ``exactinv`` command. It deals with people, and holds no mathematics."""

import gc
import os
import signal
import sys


def main() -> None:
    """Run the command as a process of its own."""
    # Python's handler would wait for a FLINT call to return, which can take minutes.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Numbers hold no cycles, and collecting after every 700 objects slows imports and big inputs.
    gc.set_threshold(200_000, 20, 50)
    # Typer checks options with pydantic, which would search every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")

    from exactinv._cli.app import run

    status = run(sys.argv[1:])
    gc.freeze()  # spares the interpreter a last walk over every object
    sys.exit(status)

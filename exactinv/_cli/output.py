"""Results go to standard output or a file; everything else goes to standard error."""

import errno
import json
import os
import re
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from typing import Any

import typer

from exactinv._base.atomic import write_atomically
from exactinv._base.errors import ExactinvWarning, InputError, RoundingWarning, missing_extra
from exactinv._cli.progress import clear_bar

_CLOSED_PIPE = 141  # as a shell reports a program that SIGPIPE ended
_LIKE_A_DATE = re.compile(r"(?<![^,\n])[0-9]{1,2}/[0-9]{1,4}(?![^,\n])")
_BINARY = (".xlsx", ".xls", ".ods", ".mat", ".npy", ".npz", ".docx", ".pdf", ".png", ".gz", ".zip")


def emit(result: str | bytes, output: str | None) -> None:
    """Deliver a whole result to the file ``output``, or for None and "-" to standard output."""
    clear_bar()
    is_misnamed = isinstance(result, str) and (output or "").lower().endswith(_BINARY)
    if isinstance(result, str):
        result = (result if result.endswith("\n") else result + "\n").encode()
    try:
        if output is None or output in ("-", "/dev/stdout"):
            _to_standard_output(result)
        else:
            with _tidy_interrupts():
                write_atomically(output, result)
    except BrokenPipeError:
        raise typer.Exit(_CLOSED_PIPE) from None
    if is_misnamed:
        note(
            f"{output} holds plain text, whatever its name says. Other programs read "
            "--format csv or json, under a name that ends so"
        )


def emit_json(document: dict[str, Any], output: str | None) -> None:
    """Deliver a document, with a line for each row of a matrix and each item of a list."""
    emit(_layout(document, ""), output)


def emit_csv(table: str, output: str | None) -> None:
    """Deliver a table, with a word of warning if it is saved where a spreadsheet may open it."""
    emit(table, output)
    is_saved = os.path.isfile("/dev/stdout" if output in (None, "-") else str(output))
    if is_saved and (cell := _LIKE_A_DATE.search(table)):
        note(f"spreadsheets turn a fraction like {cell[0]} into a date; --digits K writes decimals")


def note(text: str) -> None:
    say(f"note: {text}")


def say(text: str) -> None:
    clear_bar()
    if sys.stderr is not None:
        with suppress(OSError):  # losing a note must not lose the result
            print(text, file=sys.stderr, flush=True)


@contextmanager
def reporting() -> Iterator[None]:
    """Around a command: each warning is a note, once, and a closed pipe has its own status.

    Advice on rounding follows the result, which would scroll it away. A refusal has its own.
    """
    seen: set[str] = set()
    advice: list[str] = []

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if not issubclass(category, ExactinvWarning):
            show_others(message, category, *place, **more)
        elif str(message) not in seen:
            seen.add(str(message))
            (advice.append if category is RoundingWarning else note)(str(message))

    with warnings.catch_warnings(action="always", category=ExactinvWarning):
        show_others, warnings.showwarning = warnings.showwarning, show
        try:
            yield
        except (SystemExit, OSError) as end:
            if isinstance(end, SystemExit) and not end.code:
                for text in advice:
                    note(text)
            # Typer prints help itself, and answers a closed pipe with 1, our proved no.
            if not _is_closed_pipe(end if isinstance(end, OSError) else end.__context__):
                raise
            raise SystemExit(_CLOSED_PIPE) from None


def _is_closed_pipe(error: BaseException | None) -> bool:
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or (is_invalid and sys.platform == "win32")


def require_extra(module: str, extra: str) -> None:
    """Say how to install ``extra`` if its top-level ``module`` is missing."""
    if find_spec(module) is None:
        raise missing_extra(module, extra)


def _layout(value: Any, indent: str) -> str:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    nested = any(isinstance(item, list | dict) and item for item in items)
    if not nested:
        return json.dumps(value)
    inner = indent + "  "
    keys = [f"{json.dumps(key)}: " for key in value] if isinstance(value, dict) else None
    lines = [_layout(item, inner) for item in items]
    body = f",\n{inner}".join(map(str.__add__, keys, lines) if keys else lines)
    opener, closer = "{}" if keys else "[]"
    return f"{opener}\n{inner}{body}\n{indent}{closer}"


def _to_standard_output(content: bytes) -> None:
    if sys.stdout is None:
        raise BrokenPipeError
    try:
        rest = memoryview(content)
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python flushes once more as it exits, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if _is_closed_pipe(error):
            raise BrokenPipeError from None
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


@contextmanager
def _tidy_interrupts() -> Iterator[None]:
    """Let a fatal signal raise KeyboardInterrupt, so that the temporary file is removed."""
    fatal = [
        number
        for number in (signal.SIGINT, signal.SIGTERM)
        if signal.getsignal(number) == signal.SIG_DFL
        and threading.current_thread() is threading.main_thread()
    ]
    for number in fatal:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)

"""A progress bar on standard error, for long runs in a terminal."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING

from exactinv._base.progress import listening

if TYPE_CHECKING:
    from rich.progress import Progress

_PATIENCE = 1.0  # seconds before the bar appears
_PAUSE = 0.1  # and between two drawings


class _Bar:
    """Drawn by the computing thread: FLINT holds the interpreter lock, so no other could."""

    def __init__(self) -> None:
        self.due = 0.0
        self._display: Progress | None = None

    def update(self, task: str, done: int, total: int) -> None:
        if time.monotonic() < self.due:
            return
        display = self._display = self._display or _open_display()
        display.update(display.task_ids[0], description=task, completed=done, total=total)
        display.refresh()
        self.due = time.monotonic() + _PAUSE

    def clear(self) -> None:
        if self._display is not None:
            self._display.stop()
            self._display = None


def _open_display() -> Progress:
    from rich import console, progress

    display = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    display.start()
    display.console.show_cursor(True)  # Ctrl-C ends the process with no chance to restore it
    display.add_task("", total=None)
    return display


_bar = _Bar()
clear_bar = _bar.clear


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show the progress that is reported inside, once it has taken a while."""
    _bar.due = time.monotonic() + _PATIENCE
    try:
        with listening(_bar.update) if sys.stderr and sys.stderr.isatty() else nullcontext():
            yield
    finally:
        _bar.clear()

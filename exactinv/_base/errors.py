"""The three ways in which a call can end without an answer, and the warning on doubtful input."""

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

Item = TypeVar("Item")
RAISE_BUDGET = "Raise it with --budget (in Python, budget=)"


class ExactinvError(Exception):
    """Base of every error that exactinv raises on purpose."""

    __module__ = "exactinv"


class InputError(ExactinvError, ValueError):
    """The input is malformed, or beyond a stated limit."""

    __module__ = "exactinv"


class NoSolution(ExactinvError):
    """It is proved that no matrix fits the data.

    ``step`` is the step n (from A(n) to A(n+1)) that fails, or None if no single step does.
    """

    __module__ = "exactinv"

    def __init__(self, message: str, step: int | None = None) -> None:
        super().__init__(message)
        self.step = step


class Undecided(ExactinvError):
    """Neither yes nor no was proved within the budget."""

    __module__ = "exactinv"


class ExactinvWarning(UserWarning):
    """The input could be meant otherwise. The message says how it was taken."""

    __module__ = "exactinv"


class RoundingWarning(ExactinvWarning):
    """Rounding, stated or suspected, makes the result less firm than it looks."""


def warn(text: str, kind: type[ExactinvWarning] = ExactinvWarning) -> None:
    """Issue an ExactinvWarning, at the line that called into the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("exactinv."):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, kind, stacklevel=level)


def missing_extra(module: str, extra: str) -> InputError:
    return InputError(
        f'this needs {module}, which is not installed. Run: pip install "exactinv[{extra}]"'
    )


def each(convert: Callable[[Any], Item], values: Iterable[Any], noun: str) -> list[Item]:
    """The converted values. An InputError is told which of them, counted from 1, it is about."""
    items: list[Item] = []
    try:
        for value in values:
            items.append(convert(value))
    except InputError as error:
        raise InputError(f"{noun} {len(items) + 1}: {error}") from None
    return items


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put ``place`` in front of the message of an InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None

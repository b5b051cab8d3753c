"""Checking and converting the fields of spectral data, as users and data files give them."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq

from exactinv._base import limits
from exactinv._base.errors import InputError, each, located
from exactinv._base.limits import to_count
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import Number, as_rational
from exactinv._text.convert import (
    is_from,
    is_polynomial,
    is_sequence,
    items_of,
    to_number,
    to_polynomial,
)
from exactinv._text.printing import describe

Direction = tuple[Number, ...]
_SIGNS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}", "--", " \t")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def to_tolerance(value: Any) -> fmpq | None:
    if value is None:
        return None
    with located("the tolerance"):
        number = to_number(value)
    if number < 0:
        raise InputError(f"the tolerance is {describe(number)}, but it cannot be negative")
    if (tolerance := as_rational(number)) is None:
        raise InputError("the tolerance must be a decimal or a fraction, such as 1e-8")
    return tolerance


def listed(value: Any, what: str) -> list[Any]:
    if not is_sequence(value):
        raise InputError(f"{what} must be a list, not a value of type {type(value).__name__}")
    if hasattr(value, "columns"):  # a data frame, which iterates over its labels
        raise InputError(
            f"{what} must be a list, not a data frame, whose rows or columns could be meant. "
            "For the columns, pass [table[name].dropna() for name in table]"
        )
    return list(value)


def listed_eigenvalues(item: Any) -> list[Any] | None:
    """The eigenvalues that an item lists, or None if it gives a polynomial."""
    if isinstance(item, Mapping):
        if all(isinstance(key, str) for key in item):
            return None
        counts = [to_count(count, "a multiplicity", 1) for count in item.values()]
        limits.check("the size of a spectrum", sum(counts), limits.MAX_DEGREE)
        return [value for value, count in zip(item, counts) for _ in range(count)]  # eigenvals()
    return None if is_polynomial(item) else items_of(item)


def to_spectrum(item: Any) -> Spectrum:
    """Eigenvalues in any order, a polynomial, or a mapping with the key ``polynomial``."""
    if isinstance(item, Spectrum):
        return item
    if (values := listed_eigenvalues(item)) is not None:
        limits.check("the size of a spectrum", len(values), limits.MAX_DEGREE)
        return Spectrum.from_values(each(to_number, values, "eigenvalue"))
    if isinstance(item, Mapping):
        if list(item) != ["polynomial"]:
            found = ", ".join(repr(key[:40]) for key in item if key != "polynomial")
            problem = f"unknown key {found}" if found else "no key"
            raise InputError(f"{problem}; the only key of a spectrum is 'polynomial'")
        item = item["polynomial"]
    elif isinstance(item, int | float) or (is_from(item, "sympy", "Basic") and item.is_number):
        raise InputError("expected a list of eigenvalues or a polynomial, found a single number")
    return Spectrum.from_polynomial(to_polynomial(item))


def window_of(sizes: Sequence[int], given: Any = None) -> int:
    """The window W, given that the sizes must be 1, 2, ..., W, W, ..., W."""
    if not sizes:
        raise InputError("there are no spectra")
    if given is not None:
        window = to_count(given, "the window", 1)
        for k, size in enumerate(sizes, 1):
            if size != min(k, window):
                raise InputError(
                    f"spectrum {k} has {counted(size, 'eigenvalue')}, "
                    f"but should have {min(k, window)} with a window of {window}"
                )
    window = next((k for k, size in enumerate(sizes) if size != k + 1), len(sizes))
    for k, size in enumerate(sizes[window:], window + 1):
        if size != window:
            expected = "1" if k == 1 else f"{window}" if k > window + 1 else f"{k} (or {window})"
            raise InputError(
                f"spectrum {k} has {counted(size, 'eigenvalue')}, but should have {expected}: "
                "the sizes must be 1, 2, ..., N, or 1, 2, ..., W, W, ..., W with a window W"
            )
    return window


def window_doubt(order: int, window: int) -> str | None:
    """Sizes 1, 2, ..., W, W are also those of nested spectra that have lost an eigenvalue."""
    if order != window + 1:
        return None
    return (
        f"the largest spectrum has {counted(window, 'eigenvalue')}, like the one before it, so the "
        f"spectra are read as sliding windows of order {window}. Is an eigenvalue missing? If not, "
        "give the window or the bandwidth"
    )


def to_window(value: Any, order: int) -> int:
    """The window W, at most and by default the order."""
    return order if value is None else min(order, to_count(value, "the window", 1))


def to_bandwidth(value: Any, order: int, window: int) -> int:
    """The bandwidth d, at most and by default the W - 1 that a window can see."""
    width = window - 1 if value is None else to_count(value, "the bandwidth", 0)
    if window <= width and window < order:
        raise InputError(f"bandwidth {width} needs a window of {width + 1} or more, not {window}")
    return min(width, window - 1)


def to_sign_text(value: Any, length: int, because: str) -> str:
    """A string of + and -, from text or from a list of signs."""
    if not isinstance(value, str):
        names = {"+": "+", "-": "-", "1": "+", "-1": "-", "1.0": "+", "-1.0": "-"}
        value = "".join(names.get(str(x), "?") for x in listed(value, "text of + and -"))
    text: str = value.translate(_SIGNS)
    if wrong := re.search(r"[^+-]", text):
        raise InputError(f"character {wrong.start() + 1} is {wrong[0]!r}, not + or -")
    if len(text) != length:
        raise InputError(f"found {counted(len(text), 'sign')}, but {because}")
    return text


def _per_step(value: Any, name: str, steps: int) -> list[Any]:
    if value is None:
        return [None] * steps
    if len(items := listed(value, name)) != steps:
        raise InputError(
            f"{name} has {counted(len(items), 'item')}, but a matrix of order {steps + 1:,} "
            f"has {counted(steps, 'step')}, and each needs one (null leaves a step open)"
        )
    return items


def sign_groups(value: Any) -> Any:
    """Text such as "+ ? +-+" as an item for each step. Anything else stays as it is."""
    if isinstance(value, str):
        return [None if word in ("?", "null") else word for word in re.findall(r"[^\s,]+", value)]
    return value


def to_signs(value: Any, order: int, window: int) -> tuple[str | None, ...]:
    signs = _per_step(sign_groups(value), "signs", order - 1)
    for n, item in enumerate(signs, 1):
        if item is not None:
            size = min(n, window - 1)
            with located(f"signs, step {n}"):
                because = f"the known block has {counted(size, 'eigenvalue')}"
                signs[n - 1] = to_sign_text(item, size, because)
    return tuple(signs)


def to_directions(value: Any, order: int, window: int) -> tuple[Direction | None, ...]:
    directions = _per_step(value, "directions", order - 1)
    for n, item in enumerate(directions, 1):
        if item is not None:
            with located(f"directions, step {n}"):
                vector = tuple(each(to_number, listed(item, "a direction"), "entry"))
                if len(vector) != (size := min(n, window - 1)):
                    raise InputError(
                        f"the vector has length {len(vector)}, but the known block has order {size}"
                    )
                directions[n - 1] = vector
    return tuple(directions)


def check_step(n: int, order: int) -> int:
    """The number of a step, if a matrix of this order has it."""
    if (n := to_count(n, "the step", 1)) >= order:
        steps = f"steps 1 to {order - 1}" if order > 1 else "no steps"
        raise InputError(f"there is no step {n}: a matrix of order {order} has {steps}")
    return n

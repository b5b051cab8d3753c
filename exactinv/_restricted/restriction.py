"""What ``entries=`` allows: the integers, or a finite set of exact numbers."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from flint import fmpq, fmpz

from exactinv._base.errors import InputError, each, located
from exactinv._numbers.algebraic import Number, accurate_ball
from exactinv._numbers.balls import magnitude, midpoint
from exactinv._numbers.roots import grouped, rationalised
from exactinv._text.convert import to_number
from exactinv._text.printing import to_text

_INTEGER_NAMES = ("int", "integer", "integers")
_MAX_VALUES = 100_000  # each is sorted exactly; for more there is int
_NAMED = 6  # values in a message


class Restriction:
    """The allowed entries. ``values`` ascend, and are None for all integers."""

    def __init__(self, values: Iterable[Number] | None) -> None:
        self.values = None if values is None else [x for x, _ in grouped(map(rationalised, values))]
        own = self.values or ()
        self.is_rational = all(isinstance(x, fmpq) for x in own)
        paired = [self.allows(-x) for x in own if x]
        # If no value has its negative, a class has at most one allowed matrix.
        self.is_rigid = self.values is not None and not any(paired)
        self.is_symmetric = all(paired)
        self.tried = self.values
        if self.values is not None and not self.is_rigid:
            self.tried = [x for x, _ in grouped([*own, *(-x for x in own)])]

    def allows(self, value: Number) -> bool:
        return _is_among(value, self.values)

    def is_tried(self, value: Number) -> bool:
        """Whether the search takes this entry. Unless the set is rigid, its sign is set later."""
        return _is_among(value, self.tried)

    def tried_near(self, centre: Number, square: Number) -> Iterator[Number]:
        """The values that are tried within the root of ``square`` of the centre, and a few more."""
        if self.tried is not None and len(self.tried) <= _NAMED:
            return iter(self.tried)
        reach = _ceiling(square).isqrt() + 2
        middle = _ceiling(centre)
        low, high = middle - reach, middle + reach
        if self.tried is None:
            return map(fmpq, range(int(low), int(high) + 1))
        return iter(self.tried[bisect_left(self.tried, low) : bisect_right(self.tried, high)])

    def __str__(self) -> str:
        if self.values is None:
            return "integer entries"
        names = [*map(to_text, self.values)]
        if len(names) > _NAMED:
            names[2:-1] = ["..."]
        return f"entries in {{{', '.join(names)}}}"


def _is_among(value: Number, values: Sequence[Number] | None) -> bool:
    if values is None:
        value = rationalised(value)
        return isinstance(value, fmpq) and value.q == 1
    k = bisect_left(values, value)
    return k < len(values) and values[k] == value


def _ceiling(value: Number) -> fmpz:
    """An integer within 1 of the value's ceiling."""
    if isinstance(value, fmpq):
        return value.ceil()
    rough = accurate_ball(value, 32)
    return midpoint(accurate_ball(value, 32 + max(0, magnitude(rough)))).ceil()


def to_restriction(entries: Any, *, rational: bool = False) -> Restriction:
    """From ``int``, a collection of numbers, or text such as "integer", "0,1" or "-2..2"."""
    if entries is int or (isinstance(entries, str) and entries.strip().lower() in _INTEGER_NAMES):
        return Restriction(None)
    with located("entries"):
        values = each(to_number, _items(entries), "value")
        if not values and not rational:
            raise InputError("the set is empty")
    if rational:
        values = [x for x in values if isinstance(rationalised(x), fmpq)]
    return Restriction(values)


def _items(entries: Any) -> list[Any]:
    if isinstance(entries, str):
        parts = re.split(r",(?![^()]*\))", entries.strip().strip("{}[]"))
        return [value for part in parts if part.strip() for value in _expanded(part)]
    if not isinstance(entries, Iterable) or isinstance(entries, type | Mapping):
        raise InputError(
            f"expected int, or a collection of numbers such as (0, 1), not {entries!r:.40}"
        )
    items = list(islice(entries, _MAX_VALUES + 1))
    if len(items) > _MAX_VALUES:
        raise InputError(f"there are over {_MAX_VALUES:,} values; for all integers, pass int")
    return items


def _expanded(part: str) -> list[Any]:
    """One value, or the integers of a range LO..HI."""
    if ".." not in part:
        return [part]
    ends = [to_number(end) for end in part.split("..", 1)]
    low, high = (int(x.p) if isinstance(x, fmpq) and x.q == 1 else None for x in ends)
    if low is None or high is None or low > high:
        raise InputError(f"{part.strip()[:40]!r} must be two ascending integers, as in -2..2")
    return _items(range(low, high + 1))

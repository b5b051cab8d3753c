"""The integer points that obey some linear inequalities, and bounds on a linear form there.

Every bound is proved, by Fourier-Motzkin elimination. It need not be attained.
"""

from collections.abc import Hashable, Iterable, Mapping
from functools import lru_cache
from math import gcd, inf
from typing import NamedTuple

Form = Mapping[Hashable, int]  # the multiple of each variable; "" has the constant
_Row = tuple[frozenset[tuple[Hashable, int]], int]  # multiples and constant of a form that is >= 0
_VALUE = ("value",)  # a variable that no form has
_MOST_ROWS = 400  # Dropping the others only weakens a bound.


def combined(*terms: tuple[int, Form]) -> dict[Hashable, int]:
    """The sum of these multiples of forms."""
    total: dict[Hashable, int] = {}
    for scale, form in terms:
        for name, times in form.items():
            total[name] = total.get(name, 0) + scale * times
    return {name: times for name, times in total.items() if times}


def negation(form: Form) -> Form:
    """The form that is >= 0 exactly where this one is not."""
    return combined((-1, form), (-1, {"": 1}))


class Region(NamedTuple):
    """Where each of some forms is >= 0.

    >>> region = Region().given({"r": 1}, {"n": 1, "r": -1, "": -2})
    >>> region.least({"n": 1}), region.largest({"r": 1, "n": -1}), region.largest({"r": 1})
    (2, -2, inf)
    """

    rows: tuple[_Row, ...] = ()

    def given(self, *forms: Form) -> "Region":
        return Region(tuple(dict.fromkeys([*self.rows, *map(_row, forms)])))

    def fixing(self, name: str, value: int) -> "Region":
        return self.given({name: 1, "": -value}, {name: -1, "": value})

    @property
    def forms(self) -> list[Form]:
        return [_form(row) for row in self.rows]

    def largest(self, form: Form) -> float:
        """An upper bound: an integer, inf if there is none, and -inf if no point exists."""
        return _largest(self.given(combined((1, form), (-1, {_VALUE: 1}))).rows)

    def least(self, form: Form) -> float:
        return -self.largest(combined((-1, form)))

    @property
    def is_empty(self) -> bool:
        """True is proved; False is not."""
        return self.largest({}) == -inf


def _row(form: Form) -> _Row:
    multiples = {name: times for name, times in form.items() if name != "" and times}
    common = gcd(*multiples.values()) or 1
    scaled = frozenset((name, times // common) for name, times in multiples.items())
    return scaled, form.get("", 0) // common  # Rounding down loses no integer point.


def _form(row: _Row) -> Form:
    return {**dict(row[0]), "": row[1]}


def _strongest(rows: Iterable[_Row]) -> list[Form]:
    constants: dict[frozenset[tuple[Hashable, int]], int] = {}
    for multiples, constant in rows:
        constants[multiples] = min(constant, constants.get(multiples, constant))
    return [_form(row) for row in constants.items()][:_MOST_ROWS]


@lru_cache(maxsize=4096)
def _largest(rows: tuple[_Row, ...]) -> float:
    forms = _strongest(rows)
    for name in sorted({name for form in forms for name in form} - {"", _VALUE}, key=str):
        lower = [form for form in forms if form.get(name, 0) > 0]
        upper = [form for form in forms if form.get(name, 0) < 0]
        kept = [form for form in forms if name not in form]
        kept += [combined((-b[name], a), (a[name], b)) for a in lower for b in upper]
        forms = _strongest(map(_row, kept))
    if any(form[""] < 0 for form in forms if _VALUE not in form):
        return -inf
    return min((form[""] for form in forms if form.get(_VALUE) == -1), default=inf)

"""Whether a SymPy condition leaves the parameters any room."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

import sympy

from exactinv._base.errors import InputError
from exactinv._symbols import work
from exactinv._symbols.cells import cells, is_never_positive, sample_points
from exactinv._symbols.conditions import holds, relations
from exactinv._symbols.expressions import read_opaquely
from exactinv._text.printing import to_sympy

_SAMPLES, _SHARE = 40, 0.1
_STRICT = (sympy.Gt, sympy.Lt)
_WEAK = (sympy.Ge, sympy.Le)


def positive_sides(condition: Any, *, on_open_sets: bool) -> list[Any]:
    """Expressions that are positive wherever a conjunction holds.

    With ``on_open_sets``, only wherever it holds all around a point, but for a set without
    interior. A weak inequality of rational functions then counts too.
    """
    found = []
    for part in relations(condition):
        if not isinstance(part, _STRICT + _WEAK):
            continue
        gap = part.gts - part.lts
        if isinstance(part, _STRICT) or (on_open_sets and _is_proper(gap)):
            found.append(gap)
    return found


def _is_proper(gap: Any) -> bool:
    """Whether it is a rational function other than zero, and so is zero on no open set."""
    if not gap.is_rational_function():
        return False
    ((value,), _) = read_opaquely([gap])
    return bool(value) and all(symbol.is_Symbol for symbol in value.field.symbols)


def is_impossible(condition: Any, *, on_open_sets: bool = False) -> bool:
    """Whether a conjunction is proved to hold for no values, or ``on_open_sets`` on none."""
    if condition is sympy.false:
        return True
    with work.attempt(_SHARE), suppress(InputError):
        gaps, bounds = read_opaquely(positive_sides(condition, on_open_sets=on_open_sets))
        # Strict inequalities that hold at a point hold beside it too, where no bound is reached.
        return bool(gaps) and is_never_positive([*gaps, *bounds])
    return False


def allowed_values(condition: Any, symbols: Sequence[Any]) -> Iterator[dict[Any, Any]]:
    """Some rational values of the symbols at which a conjunction holds."""
    points = list(islice(sample_points(symbols), _SAMPLES))
    choices = [dict(zip(symbols, map(to_sympy, point))) for point in points]
    yield from (values for values in choices if holds(condition, values))
    found = []
    with work.attempt(_SHARE), suppress(InputError):
        sides = positive_sides(condition, on_open_sets=True)
        gaps = read_opaquely([*sides, *symbols])[0]
        if gaps and set(gaps[0].field.symbols) == set(symbols):
            field = gaps[0].field
            for point in islice(cells(field, gaps[: len(sides)]), _SAMPLES):
                found.append(dict(zip(field.symbols, map(to_sympy, point))))
    yield from (values for values in found if holds(condition, values))

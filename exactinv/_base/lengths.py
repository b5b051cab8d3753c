"""``len`` of a collection whose count may be infinite, or undecided."""

import math
import sys
from collections.abc import Callable

from exactinv._base.errors import Undecided


class _NoLength(Undecided, TypeError):
    """An undecided length. As a TypeError it lets ``list`` go on, which first asks for one."""


def length_from(count: Callable[[], int | float], what: str) -> int:
    """The count as a length. ``what`` names the items, as in "infinitely many solutions"."""
    try:
        found = count()
    except Undecided as undecided:
        raise _NoLength(*undecided.args) from None
    if found > sys.maxsize:
        size = "infinitely many" if found == math.inf else "too many"
        raise TypeError(f"{size} {what} for len(); use .count")
    return int(found)

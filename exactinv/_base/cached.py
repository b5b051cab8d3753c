"""A cached property that is computed under the package's lock.

On Python 3.11, ``functools.cached_property`` has a lock of its own, which deadlocks against ours.
Later it has none, and two threads could then work on the same block or search at once.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from exactinv._base.turns import turn

__all__ = ["cached_property"]

if TYPE_CHECKING:  # mypy knows only this one as a property, which may override or be overridden
    from functools import cached_property
else:

    class cached_property:
        """An attribute that is computed on first use, and then kept in ``vars(instance)``."""

        def __init__(self, compute: Callable[[Any], Any]) -> None:
            self._compute = compute
            self.__doc__ = compute.__doc__
            self.__module__ = compute.__module__

        def __set_name__(self, owner: type, name: str) -> None:
            self._name = name

        def __get__(self, instance: object, owner: type | None = None) -> Any:
            if instance is None:
                return self
            known = vars(instance)
            with turn():
                if self._name not in known:
                    known[self._name] = self._compute(instance)
                return known[self._name]

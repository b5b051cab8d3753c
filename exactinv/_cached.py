"""A cached property that takes no lock.

On Python 3.11, that of functools holds one lock for all instances while it computes. A thread that
has it and waits for ``working_precision`` then deadlocks with one that came the other way.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

__all__ = ["cached_property"]

if TYPE_CHECKING:  # mypy knows only this one as a property, which may override or be overridden
    from functools import cached_property
else:

    class cached_property:
        """An attribute that is computed on first use, and then kept in ``vars(instance)``.

        Two threads may both compute it. Both get the value that was stored first.
        """

        def __init__(self, compute: Callable[[Any], Any]) -> None:
            self._compute = compute
            self.__doc__ = compute.__doc__
            self.__module__ = compute.__module__

        def __set_name__(self, owner: type, name: str) -> None:
            self._name = name

        def __get__(self, instance: object, owner: type | None = None) -> Any:
            if instance is None:
                return self
            return vars(instance).setdefault(self._name, self._compute(instance))

"""The package's only lock: two could be taken in both orders, and deadlock.

Threads take turns with FLINT's precision and the threads of BLAS, which are global to the process,
and with whatever an object computes on first use.
"""

import os
import threading
from contextlib import AbstractContextManager

_lock = threading.RLock()


def turn() -> AbstractContextManager[bool]:
    """Keep other threads waiting. Turns may nest. Never yield during one, or take one on import."""
    return _lock


def _renew_lock() -> None:
    """A forked process lacks the other threads, so one that held the lock would never free it."""
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)

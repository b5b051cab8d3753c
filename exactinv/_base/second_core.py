"""A second process that works on a stream of items while this one goes on.

It is a fresh interpreter. A fork is unsafe beside threads, and multiprocessing's other ways import
the user's script again, which would then need a guard. Whoever uses it must be able to do without.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

Work = Callable[[Iterator[Any]], Iterator[Any]]  # a function of a module, with a result per item
_START = "import sys; sys.path[:] = sys.argv[1:]; import exactinv._base.second_core as m; m.serve()"
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1")


def cores() -> int:
    """The number of cores on which this process may run."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def has_second_core(jobs: int | None) -> bool:
    # The executable of a frozen application is the application itself.
    return (jobs or cores()) > 1 and bool(sys.executable) and not hasattr(sys, "frozen")


class Stream:
    """The items for the other process, and the ``results`` that it has given so far."""

    def __init__(self) -> None:
        self.results: list[Any] = []
        self._items: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._changed, self._has_ended = threading.Condition(), False

    def send(self, item: Any) -> None:
        self._items.put(item)

    def wait_for(self, count: int) -> None:
        """Return once there are so many results, or the other process has ended."""
        with self._changed:
            self._changed.wait_for(lambda: self._has_ended or len(self.results) >= count)

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            for item in iter(self._items.get, None):
                pickle.dump(item, pipe)
                if self._items.empty():
                    pipe.flush()

    def _read(self, pipe: IO[bytes]) -> None:
        try:
            with pipe:
                for result in _unpickled(pipe):
                    with self._changed:
                        self.results.append(result)
                        self._changed.notify()
        finally:
            self._end()

    def _end(self) -> None:
        with self._changed:
            self._has_ended = True
            self._changed.notify()


def _unpickled(pipe: IO[bytes]) -> Iterator[Any]:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            yield pickle.load(pipe)


@contextmanager
def second_core(work: Work) -> Iterator[Stream]:
    """A stream to a process that ends with this block. If none starts, it gives no results."""
    stream = Stream()
    try:
        process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_THREAD,
        )
    except OSError:
        process = None
    if process is None:
        stream._end()
        yield stream
        return
    threads = []
    try:
        stream.send(work)
        for target, pipe in ((stream._write, process.stdin), (stream._read, process.stdout)):
            threads.append(threading.Thread(target=target, args=(pipe,), daemon=True))
            threads[-1].start()
        yield stream
    finally:
        process.kill()
        stream.send(None)
        process.wait()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join()


def serve() -> None:
    """The other process. It ends when its input or output closes, however the parent dies."""
    items = _unpickled(sys.stdin.buffer)
    for result in next(items)(items):
        pickle.dump(result, sys.stdout.buffer)
        sys.stdout.buffer.flush()

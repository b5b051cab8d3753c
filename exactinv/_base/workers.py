"""Running numbered tasks on local processes or on a Dask cluster, with results in their order."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeVar

from exactinv._base.errors import InputError, Undecided, missing_extra
from exactinv._base.second_core import cores

Result = TypeVar("Result")

_ATTEMPTS = 4  # at a task whose workers are lost: it may be what kills them
_CONNECT_SECONDS = 5  # to reach a scheduler, so that a wrong address fails soon
_WORKER_SECONDS = 30  # until it has a worker; an empty cluster would wait for ever
_WINDOWS_JOBS = 61  # a process pool there takes no more


class _Pool(NamedTuple):
    submit: Callable[..., Any]
    workers: int
    loss: type[Exception]  # what a result raises once its worker has died


def results(
    task: Callable[[int], Result], count: int, jobs: int | None, scheduler: str | None
) -> Iterator[Result]:
    """task(0), task(1), ..., task(count - 1). Only a few are under way at a time."""
    if scheduler is not None:
        return _in_order(task, count, partial(_cluster, scheduler))
    jobs = min(jobs or cores(), count)
    if sys.platform == "win32":
        jobs = min(jobs, _WINDOWS_JOBS)
    return _in_order(task, count, partial(_local, jobs)) if jobs > 1 else map(task, range(count))


def _in_order(
    task: Callable[[int], Result], count: int, start: Callable[[], AbstractContextManager[_Pool]]
) -> Iterator[Result]:
    done = failures = 0
    while done < count:
        if failures == _ATTEMPTS:
            raise Undecided(
                f"the workers were lost {failures} times over the same part of the work"
            )
        with start() as pool:
            pending: deque[Any] = deque()
            try:
                while done < count:
                    while len(pending) < min(4 * pool.workers, count - done):
                        pending.append(pool.submit(task, done + len(pending)))
                    yield pending.popleft().result()
                    done, failures = done + 1, 0
            except pool.loss:
                failures += 1


@contextmanager
def _local(jobs: int) -> Iterator[_Pool]:
    executor = ProcessPoolExecutor(jobs, initializer=_follow_parent)
    try:
        yield _Pool(executor.submit, jobs, BrokenProcessPool)
    finally:
        executor.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, however it dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[_Pool]:
    try:
        import distributed
    except ImportError:
        raise missing_extra("Dask", "cluster") from None
    dask: Any = distributed
    # A client that fails to connect must be closed too, or it holds up the interpreter's exit.
    client = dask.Client.__new__(dask.Client)
    try:
        client.__init__(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        client.close()
        cause = str(error.__cause__ or error).rpartition("] ")[2]  # what follows "[Errno 111]"
        raise InputError(
            f"cannot reach a Dask scheduler at {address}: {cause}. Start one "
            "with `dask scheduler`, and its workers with `dask worker ADDRESS`"
        ) from None
    try:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                f"the scheduler at {address} has no workers; run `dask worker {address}`"
            ) from None
        threads = sum(client.nthreads().values())
        yield _Pool(partial(client.submit, pure=False), max(threads, 8), dask.KilledWorker)
    except ImportError as error:
        raise InputError(f"install exactinv on the scheduler and every worker: {error}") from None
    except (OSError, CancelledError):
        raise InputError(f"the connection to the scheduler at {address} was lost") from None
    finally:
        client.close()

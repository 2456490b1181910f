"""A pool on a Dask cluster. Each Dask worker runs its tasks in a local pool, which can end them."""

from concurrent.futures import CancelledError
from contextlib import suppress
from functools import cache
from threading import Event
from time import monotonic
from typing import Any

import distributed

from psverify._version import __version__
from psverify.parallel.local import MOST_JOBS, LocalPool
from psverify.parallel.pool import Pool
from psverify_proofs.errors import InputError, LimitReached

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.2


@cache
def _pool_here() -> LocalPool:
    return LocalPool(MOST_JOBS)  # a process starts only when Dask runs one more task at once


def _is_still_wanted() -> bool:
    worker = distributed.get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return task is not None and task.state != "cancelled"


def _run_there(payload: bytes, seconds: float, version: str) -> Any:
    if version != __version__:
        raise InputError(f"a worker has psverify {__version__}, and this is {version}")
    deadline = monotonic() + seconds
    task = _pool_here().submit(payload, deadline)
    while not task.wait(_POLL_SECONDS):
        if monotonic() > deadline or not _is_still_wanted():
            task.abandon()
            raise LimitReached("the time limit was reached")
    return task.result()


class _Remote:
    def __init__(self, future: Any) -> None:
        self._future = future
        self._done = Event()
        future.add_done_callback(lambda _: self._done.set())

    def wait(self, seconds: float) -> bool:
        return self._done.wait(seconds) or self._future.done()

    def result(self) -> Any:
        try:
            return self._future.result()
        except (distributed.KilledWorker, CancelledError, OSError) as error:
            raise LimitReached(f"the cluster lost a task ({type(error).__name__})") from None

    def abandon(self) -> None:
        with suppress(OSError, RuntimeError):
            self._future.release()


class ClusterPool(Pool):
    def __init__(self, address: str) -> None:
        if not address.strip():
            raise InputError("the scheduler's address is empty")
        try:
            self._client: Any = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            cause = str(error).splitlines()[0]
            raise InputError(f"cannot use the scheduler at {address}: {cause}") from None
        try:
            self._client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            self.close()
            raise InputError(f"the scheduler at {address} has no workers") from None
        super().__init__(sum(self._client.nthreads().values()))

    def submit(self, payload: bytes, deadline: float) -> _Remote:
        arguments = payload, deadline - monotonic(), __version__
        try:
            return _Remote(self._client.submit(_run_there, *arguments, pure=False))
        except (OSError, RuntimeError):
            raise LimitReached("the scheduler was lost") from None

    def close(self) -> None:
        self._client.close()

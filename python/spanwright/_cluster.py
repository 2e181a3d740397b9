"""The solver's tasks on a Dask cluster.

The solver decides what to send and books what comes back. Dask schedules the tasks, and runs them
again if their worker is lost. Whatever may wait for the network runs on a thread of its own here,
so that limits and Ctrl-C hold even if the scheduler is gone.
"""

import contextlib
import importlib.util
import logging
import queue
import sys
import threading
import uuid
import warnings
from typing import Any

from spanwright import _worker
from spanwright._errors import ClusterError

_LOOPBACK = "127.0.0.1"
# How often the workers are counted. They come and go over seconds or hours.
_CENSUS_SECONDS = 0.5
# How long a scheduler that may be gone gets to hear that the tasks are cancelled.
_FAREWELL_SECONDS = 2.0


class Cluster:
    """A connection for one search or batch. `target` is a client, a cluster object, an address, or
    None for a local cluster of `workers` processes."""

    def __init__(self, target: Any, workers: int) -> None:
        if importlib.util.find_spec("distributed") is None:
            raise ClusterError("a cluster needs Dask; run `pip install 'dask[distributed]'`")
        self._name = f"spanwright-{uuid.uuid4().hex}"
        self._client: Any = None
        self._common: Any = None
        self._address = ""
        self._placeholder: Any = None
        self._slots = 0
        self._failure: str | None = None
        self._out: dict[int, Any] = {}
        self._ended: queue.SimpleQueue[tuple[int, bytes | str]] = queue.SimpleQueue()
        self._interrupted, self._closed = threading.Event(), threading.Event()
        self._is_local = target is None
        self._keeper = threading.Thread(target=self._keep, args=(target, workers), daemon=True)
        self._keeper.start()

    def slots(self) -> int:
        """How many tasks can run at once."""
        if self._is_cut_off():
            raise ClusterError(self._lost_scheduler())
        if self._failure is not None:
            raise ClusterError(self._failure)
        return self._slots

    def share(self, common: bytes) -> None:
        """Sends what all tasks need."""
        # Unlike scattered data, a task's result can be made again when its workers are lost.
        self._common = self._send(f"problem-{self._name}", bytes, common)

    def submit(self, ticket: int, task: bytes) -> None:
        """Sends a task, without waiting."""
        future = self._send((self._name, ticket), _worker.perform, self._name, self._common, task)
        self._out[ticket] = future
        threading.Thread(target=self._await, args=(ticket, future), daemon=True).start()

    def collect(self, seconds: float) -> tuple[int, bytes | str] | None:
        """A ticket, with its task's result or the reason why there is none."""
        try:
            ticket, result = self._ended.get(timeout=seconds)
        except queue.Empty:
            return None
        del self._out[ticket]
        return ticket, result

    def interrupt(self) -> None:
        """Asks the tasks that are out to return what they have."""
        self._interrupted.set()

    def close(self) -> None:
        """Ends the tasks, and whatever was started for them. A caller's client stays open."""
        self._closed.set()
        self._interrupted.set()
        self._keeper.join(None if self._is_local else _FAREWELL_SECONDS)

    def _send(self, key: object, *call: object) -> Any:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            try:
                return self._client.submit(*call, key=key)
            except Exception as cause:
                raise ClusterError(self._explained(cause)) from cause

    def _await(self, ticket: int, future: Any) -> None:
        try:
            result = future.result()
        except BaseException as cause:  # A cancelled future raises what is no Exception.
            result = self._explained(cause)
            # The client may connect again, but the scheduler has then forgotten the common data.
            if result == self._lost_scheduler():
                self._failure = result
        self._ended.put((ticket, result))

    def _keep(self, target: Any, workers: int) -> None:
        """Connects, counts the workers until the tasks are interrupted, and cleans up."""
        try:
            with contextlib.ExitStack() as opened:
                client = _connect(target, workers, opened)
                self._address, self._client = client.scheduler.address, client
                while not self._interrupted.is_set():
                    self._count_workers()
                    self._interrupted.wait(_CENSUS_SECONDS)
                if self._out:
                    client.run(_worker.interrupt, self._name, on_error="ignore")
                self._closed.wait()
                held = filter(None, [self._common, self._placeholder])
                client.cancel([*self._out.values(), *held])
        except Exception as cause:
            is_lost = self._client is not None and isinstance(cause, OSError)
            self._failure = self._lost_scheduler() if is_lost else self._explained(cause)

    def _count_workers(self) -> None:
        """The solver sends tasks only to idle workers, and an adaptive cluster starts a worker only
        for a waiting task. So while there is no worker, an empty task waits."""
        self._slots = sum(self._client.nthreads().values())
        if self._slots == 0 and (self._placeholder is None or self._placeholder.done()):
            self._placeholder = self._client.submit(bytes, pure=False)

    def _is_cut_off(self) -> bool:
        return self._client is not None and self._client.status != "running"

    def _lost_scheduler(self) -> str:
        return f"the connection to the scheduler at {self._address} was lost"

    def _explained(self, cause: BaseException) -> str:
        if self._is_cut_off() or getattr(cause, "reason", None) == "scheduler-connection-lost":
            return self._lost_scheduler()
        return _described(cause)


def _connect(target: Any, workers: int, opened: contextlib.ExitStack) -> Any:
    distributed: Any = importlib.import_module("distributed")

    if isinstance(target, distributed.Client):
        if target.asynchronous or target.status != "running":
            raise ClusterError("the client must be running, and not asynchronous")
        return target
    if target is None:
        target = opened.enter_context(_local_cluster(distributed, workers))
    return opened.enter_context(distributed.Client(target, set_as_default=False))


def _local_cluster(distributed: Any, workers: int) -> Any:
    try:
        return distributed.LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host=_LOOPBACK,
            # Without an address, the scheduler's status pages would take the dashboard's port.
            dashboard_address=f"{_LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
            memory_limit=None,
            silence_logs=logging.CRITICAL,
            preload=[_worker.__name__],
        )
    except RuntimeError as cause:
        script = getattr(sys.modules["__main__"], "__file__", None)
        if script is None:
            raise
        raise ClusterError(
            f"the local cluster did not start ({_described(cause)}); each of its workers imports "
            f'{script} again, so keep that script\'s work under `if __name__ == "__main__":`'
        ) from cause


def _described(cause: BaseException) -> str:
    return str(cause) if isinstance(cause, ClusterError) else f"{type(cause).__name__}: {cause}"

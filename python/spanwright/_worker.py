"""What runs on a Dask worker."""

import signal
import sys

from spanwright import _native

# With -P, nothing in the working folder can pass for this package.
PROGRAM = [sys.executable, "-P", "-m", "spanwright"]

_interrupted: set[str] = set()


def perform(name: str, common: bytes, task: bytes) -> bytes:
    """Does a task of the search or batch with this name."""
    return _native.perform(common, task, PROGRAM, lambda: name in _interrupted)


def interrupt(name: str) -> None:
    """Cancels that search's or batch's tasks on this worker, also those that are yet to start."""
    _interrupted.add(name)


def dask_setup(worker: object) -> None:
    """Lets a local cluster's worker outlive a terminal's Ctrl-C, to hand in what it has found."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

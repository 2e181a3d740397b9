"""The keyword arguments that all problems share. They are the command line's options."""

import json
import math
import numbers
import os
import threading
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict

if TYPE_CHECKING:
    from spanwright._result import Result

Path = str | os.PathLike[str]


class Reading(TypedDict, total=False):
    """How a network is read."""

    weight: str | None
    """The attribute or column that holds the weights. By default it is the one called weight,
    length, distance, dist or cost."""
    distance: Literal["euclidean", "rounded", "floor", "great-circle", "hops"] | None
    """Weighs the edges by the coordinates, or all by 1."""
    format: str | None
    """A file's format. For a table, array or list: "edges", "matrix" or "points"."""
    instance: int | None
    """Which point set of an OR-Library file to read, from 1."""
    largest_component: bool
    """Keeps only the component with the most vertices."""
    fill_coordinates: bool
    """Puts each vertex without coordinates at the mean of its neighbours."""


class Options(Reading, total=False):
    """How a network is read, and how the search is run."""

    time_limit: float | None
    """Stops after these many seconds."""
    node_limit: int | None
    """Stops after bounding these many nodes."""
    gap: float | None
    """Stops at this relative gap, such as 0.05."""
    memory_limit: str | int | None
    """Stops when the process holds this much, such as "4GB". A number is megabytes."""
    threads: int | None
    """The number of workers. By default there is one for each core."""
    seed: int | None
    """The seed of every random choice."""
    deterministic: bool
    """Gives the same search and solution on every run, with several threads too."""
    node_order: str | None
    """Which open node is next."""
    method: str | None
    """One of the problem's methods. By default the fastest runs."""
    start: "Result | Path | Iterable[Any] | None"
    """A solution to start from: a result or its JSON file, a tree's edges, or facilities."""
    checkpoint: Path | None
    """The file that the search is saved to, at intervals and when it stops."""
    checkpoint_interval: float | None
    """The seconds between two checkpoints."""
    resume: Path | None
    """The checkpoint to go on from."""
    on_incumbent: "Callable[[Result], object] | None"
    """Is called on the calling thread with each better solution. Returning True stops."""
    cancel: threading.Event | None
    """Stops the search when it is set."""
    cluster: Any
    """A `dask.distributed.Client`, a scheduler's address, or True for a local cluster."""
    workers: int | None
    """The number of processes in the local cluster. By default there is one for each core."""


_SWITCHES = {"largest_component", "fill_coordinates", "deterministic", "vertex_only"}


def check_names(function: str, given: Iterable[str], known: Iterable[str]) -> None:
    """Refuses a keyword as Python would, had the function listed them all."""
    if unknown := sorted(set(given).difference(known)):
        raise TypeError(f"{function}() got an unexpected keyword argument {unknown[0]!r}")


def as_json(options: Mapping[str, object]) -> str:
    """The options as a request's JSON has them. None leaves one at its default."""
    return json.dumps(
        {name: bool(value) if name in _SWITCHES else _plain(value) for name, value in options.items()}
    )


def _plain(value: object) -> object:
    """A value in JSON's types. What has none goes as text, for the solver to parse or refuse."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0:
        return [_plain(item) for item in value]
    return str(value)

"""The keyword arguments that all problems share. They are the command line's options."""

import inspect
import json
import math
import numbers
import os
import textwrap
import threading
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypedDict, TypeVar

if TYPE_CHECKING:
    from spanwright._native import Progress
    from spanwright._point import Node, Point, Standing
    from spanwright._result import Result

Path = str | os.PathLike[str]
AtPoint = Callable[["Point"], object]
AtNode = Callable[["Node"], object]
Cuts = str | AtPoint | Iterable[str | AtPoint]
"""Names of built-in cuts, and functions from a fractional `Point` to rows that every solution
meets. Functions alone are added to the default cuts."""
Branching = str | AtNode | Iterable[str | AtNode]
"""A built-in rule's name, and functions from a `Node` to a variable, to a list of children that are
each a list of rows, or to None, which leaves the node to the next."""
Documented = TypeVar("Documented")


class Reading(TypedDict, total=False):
    """How a network is read. `help(spanwright.read)` says what each keyword means."""

    weight: Annotated[
        str | None,
        "The attribute or column that holds the weights. None, unlike in NetworkX, finds it by "
        "its name.",
    ]
    distance: Annotated[
        Literal["euclidean", "rounded", "floor", "great-circle", "hops"] | None,
        "Weighs the edges by the coordinates, or all by 1.",
    ]
    format: Annotated[
        str | None,
        'A file\'s format. For a table, array or list: "edges", "matrix", "adjacency", "points" '
        'or "costs".',
    ]
    direction: Annotated[
        Literal["to-facility", "from-facility"] | None,
        "Keeps the arcs for a location problem, and says which way the trips go.",
    ]
    columns: Annotated[
        Sequence[Hashable] | None,
        "The two columns that hold an edge's ends, by their headings or their numbers from 1.",
    ]
    id: Annotated[str | None, "The vertex attribute or column that gives the ids."]
    sheet: Annotated[str | None, "The sheet of a workbook."]
    demand_column: Annotated[str | None, "The vertex attribute or column that holds the demands."]
    instance: Annotated[int | None, "Which point set of an OR-Library file to read, from 1."]
    largest_component: Annotated[bool, "Keeps only the component with the most vertices."]
    fill_coordinates: Annotated[
        bool, "Puts each vertex without coordinates at the mean of its neighbours."
    ]


class Search(TypedDict, total=False):
    """How the search is run, and the caller's plug-ins. `help(spanwright.milp)` lists these."""

    walk_cost: Annotated[
        float | None,
        "What the walk from a place off the network counts for each unit of the coordinates, or "
        "each metre. By default it follows from the edges' lengths.",
    ]
    time_limit: Annotated[float | None, "Stops after these many seconds."]
    node_limit: Annotated[int | None, "Stops after bounding these many nodes."]
    gap: Annotated[float | None, "Stops at this relative gap, such as 0.05."]
    memory_limit: Annotated[
        str | int | None,
        'Stops when the process holds this much, such as "4GB". A number is megabytes.',
    ]
    threads: Annotated[int | None, "The number of workers. By default there is one for each core."]
    seed: Annotated[int | None, "The seed of every random choice."]
    shuffle: Annotated[
        int | None, "Reorders the input by this seed, which changes the search and not the optimum."
    ]
    deterministic: Annotated[
        bool, "Gives the same search and solution on every run, with several threads too."
    ]
    node_order: Annotated[
        "str | Callable[[Standing], float] | None",
        "Which open node is next: a name, or a function from a `Standing` to a priority, of which "
        "the least comes first.",
    ]
    lazy: Annotated[
        "AtPoint | Iterable[AtPoint] | None",
        "A function from a `Point`, whole or fractional, to rows that every solution must meet.",
    ]
    heuristic: Annotated[
        "AtPoint | Iterable[AtPoint] | None", "A function from a `Point` to a solution or None."
    ]
    bound: Annotated[
        "AtNode | Iterable[AtNode] | None",
        "A function from a `Node` to a bound on its solutions, or None.",
    ]
    known_optimum: Annotated[
        Any, "An optimal solution or its result. A plug-in that removes it raises `PluginError`."
    ]
    start: Annotated[
        "Result | Path | Iterable[Any] | None",
        "A solution to start from: a result or its JSON file, a tree's edges, facilities, or "
        "the values of a model's columns.",
    ]
    checkpoint: Annotated[
        Path | None, "The file that the search is saved to, at intervals and when it stops."
    ]
    checkpoint_interval: Annotated[float | None, "The seconds between two checkpoints."]
    resume: Annotated[Path | None, "The checkpoint to go on from."]
    on_incumbent: Annotated[
        "Callable[[Result], object] | None",
        "Is called on the calling thread with each better solution. Returning True stops.",
    ]
    progress: Annotated[
        "bool | Callable[[Progress], object] | None",
        "True shows how the search goes on standard error. A function is called with a `Progress` "
        "some twenty times a second, and returning True stops.",
    ]
    trace: Annotated[Path | None, "A .jsonl file for the search's events."]
    cancel: Annotated[threading.Event | None, "Stops the search when it is set."]
    raise_on_interrupt: Annotated[
        bool,
        "Makes Ctrl-C raise `SolveInterrupted`, which holds the result, in place of returning it.",
    ]


class Options(Reading, Search, total=False):
    """How a network is read, and how the search is run. Each problem's `help` lists these."""

    method: Annotated[str | None, "One of the problem's methods. By default the fastest runs."]
    cluster: Annotated[
        Any, "A `dask.distributed.Client`, a scheduler's address, or True for a local cluster."
    ]
    workers: Annotated[
        int | None,
        "The number of processes in the local cluster. By default there is one for each core.",
    ]


_SWITCHES = {"largest_component", "fill_coordinates", "deterministic", "vertex_only"}


def lists_keywords(keywords: type) -> Callable[[Documented], Documented]:
    """Adds the keywords of `Options` or `Reading` to a docstring, where `help` shows them."""
    entries = (f"{name}: {kind.__metadata__[0]}" for name, kind in keywords.__annotations__.items())
    indents: dict[str, Any] = {"initial_indent": " " * 4, "subsequent_indent": " " * 8}
    section = "\n".join(textwrap.fill(entry, 92, **indents) for entry in entries)

    def add(function: Documented) -> Documented:
        function.__doc__ = f"{inspect.getdoc(function) or ''}\n\nKeyword arguments:\n{section}"
        return function

    return add


def check_names(function: str, given: Iterable[str], known: Iterable[str]) -> None:
    """Refuses a keyword as Python would, had the function listed them all."""
    if unknown := sorted(set(given).difference(known)):
        raise TypeError(f"{function}() got an unexpected keyword argument {unknown[0]!r}")


def as_json(options: Mapping[str, object]) -> str:
    """The options as a request's JSON has them. None leaves one at its default."""
    return json.dumps(
        {
            name: bool(value) if name in _SWITCHES else _plain(value)
            for name, value in options.items()
        }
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

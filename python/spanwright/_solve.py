"""One call of the solver: keyword arguments as a request, with the network from memory."""

import dataclasses
import math
import numbers
import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from functools import partial
from typing import Any

from spanwright import _native
from spanwright._cluster import Cluster
from spanwright._errors import InputError
from spanwright._ids import OwnIds
from spanwright._maps import is_table, side_table
from spanwright._network import listed, log
from spanwright._network_variables import Edges, Sites
from spanwright._options import Options, Path, Reading, as_json, check_names
from spanwright._plugins import Adapted, Plugins
from spanwright._result import EdgePoint, Result
from spanwright._watch import Watcher

VertexValues = Mapping[Any, float] | Iterable[float] | Path
"""A number for each vertex: a mapping or a pandas series by id, a sequence if the ids are 0 to
n - 1, a table, or a file's path. With a network from memory, a `str` is the name of a vertex
attribute. A table or a file with coordinates may list places off the network."""


class Call:
    """Gathers a problem's arguments in the solver's terms."""

    places_facilities = False
    """Whether a solution is a list of facilities, and not a tree."""

    keywords: type = Options
    """The keyword arguments that the problem has in common with others."""

    def __init__(self, problem: str, network: object, options: Options) -> None:
        check_names(problem.replace("-", "_"), options, self.keywords.__annotations__)
        self._problem, self._options = problem, dict[str, Any](options)
        reading = {name: self._options.pop(name, None) for name in Reading.__annotations__}
        self._listing, reading = listed(network, reading)
        self._options.update(reading)
        self.ids = self._listing.ids

    def expect_places(self, *side_data: object) -> None:
        """Lets ids name places, if some of the side data could list any."""
        if any(isinstance(own, str | os.PathLike) or is_table(own) for own in side_data):
            self.ids = self.ids.with_places()

    def give_values(self, name: str, values: VertexValues | None) -> None:
        """Takes a number for each vertex."""
        if isinstance(values, str) and isinstance(self.ids, OwnIds):
            if values not in self._listing.vertex_data:
                raise InputError(
                    f"`{name}` names the attribute {values!r}, which no vertex has; "
                    "for a file, pass a pathlib.Path"
                )
            column = zip(self.ids.all, self._listing.vertex_data[values], strict=True)
            self._give_numbers(name, [pair for pair in column if pair[1] is not None])
            if values.lower() not in ("x", "y"):
                source = self._listing.source.without_attribute(values)
                self._listing = dataclasses.replace(self._listing, source=source)
        elif isinstance(values, str | os.PathLike):
            self._give_file(name, values)
        elif is_table(values):
            self._options[name] = side_table(name, values)
        elif values is not None:
            self._give_numbers(name, self._pairs(name, values))

    def give_vertices(self, name: str, vertices: Iterable[Hashable] | Path | None) -> None:
        """Takes a set of vertices."""
        if isinstance(vertices, str | os.PathLike):
            self._give_file(name, vertices)
        elif is_table(vertices):
            self._options[name] = side_table(name, vertices)
        elif vertices is not None:
            texts = (self.ids.text(own, name) for own in self._vertices(name, vertices))
            self._options[name] = [*dict.fromkeys(texts)]

    def solve(self, **own: object) -> Result:
        """Runs the solver. `own` are the problem's own options."""
        options, ids = self._options, self.ids
        options.update(own)
        plugins = Plugins(options)
        watcher = Watcher(options, has_plugins=bool(plugins.keywords))
        if options.get("shuffle") is not None:
            ids = ids.reordered()
        options["start"] = self._start(options.get("start"))
        cluster = _cluster(options.pop("cluster", None), options.pop("workers", None))
        keywords = {"problem": self._problem} | options
        if cluster is not None and plugins.keywords:
            raise InputError(
                f"`{plugins.keywords[0]}` works only in this process, and cannot be sent to a "
                "cluster; use `threads` in the place of `cluster` and `workers`"
            )
        layout = self.places_facilities if plugins.need_variables else None
        adapt = (partial(self._adapted, plugins), layout) if plugins.keywords else None
        source, files = self._listing.source, _used_files(keywords)
        result = watcher.run(
            lambda watch: _native.solve(as_json(keywords), source, watch, adapt, cluster),
            lambda answer: Result(answer, source, ids, files),
        )
        log.info("%s", result.reading)
        return result

    def _adapted(self, plugins: Plugins, layout: tuple[list[str], Any] | None) -> Adapted:
        """The plug-ins for the network as it was read."""
        if layout is None:
            return plugins.adapted(None)
        if self.places_facilities:
            return plugins.adapted(Sites(self.ids, *layout))
        return plugins.adapted(Edges(self.ids, *layout, self._listing.edge_keys))

    def _vertices(self, name: str, vertices: Iterable[Hashable]) -> list[Hashable]:
        """Refuses masks, whose keys, or whose True and False or 1 and 0, would pass for ids."""
        given = list(vertices)
        if isinstance(vertices, dict) or self._is_mask(given):
            raise InputError(f"`{name}` is a mask or a mapping; list the ids of the vertices")
        return given

    def _is_mask(self, given: list[Hashable]) -> bool:
        ids = self.ids.all if isinstance(self.ids, OwnIds) else []
        if any(map(_is_boolean, given)):
            return not any(map(_is_boolean, ids))
        if not all(isinstance(item, numbers.Real) and item in (0, 1) for item in given):
            return False
        # As ids, they would name a vertex twice.
        sizes = [len(own) for own in self._listing.sets or [ids]]
        return len(set(given)) < len(given) and (len(given) > 2 or 2 in sizes)

    def _pairs(self, name: str, values: Any) -> list[tuple[Hashable, object]]:
        if hasattr(values, "items"):
            return list(values.items())
        if isinstance(values, AbstractSet):
            raise InputError(f"`{name}` is a set; give a mapping from ids to numbers")
        pairs: list[tuple[Hashable, object]] = list(enumerate(values))
        ids = self.ids.all if isinstance(self.ids, OwnIds) else None
        if self._listing.sets:
            is_turned = self._options.get("direction") == "from-facility"
            ids = self._listing.sets[(name == "demands") == is_turned]
        if ids is None or set(ids) != set(range(len(pairs))):
            raise InputError(
                f"`{name}` lists {len(pairs)} numbers, but the ids are not 0 to {len(pairs) - 1}; "
                "give a mapping from ids to numbers"
            )
        return pairs

    def _give_numbers(self, name: str, pairs: Iterable[tuple[Hashable, Any]]) -> None:
        by_id: dict[str, float] = {}
        for own, value in pairs:
            text = self.ids.text(own, name)
            if text in by_id:
                raise InputError(f"`{name}` has the vertex {own!r} twice; give it once")
            try:
                by_id[text] = float(value)
            except (TypeError, ValueError):
                by_id[text] = math.nan
            if not math.isfinite(by_id[text]):
                raise InputError(f"`{name}` has {value!r} for {own!r}; give a finite number")
        self._options[name] = by_id

    def _give_file(self, name: str, path: Path) -> None:
        os.stat(path)
        self._options[name] = path

    def _start(self, start: Any) -> object:
        """The solution as a JSON result has it, unless it is in a file."""
        if start is None:
            return None
        if isinstance(start, str | os.PathLike):
            os.stat(start)
            return start
        is_location = self.places_facilities
        if isinstance(start, Result):
            start = start.facilities if is_location else start.tree
            if start is None:
                raise InputError(f"`start` has no {'facilities' if is_location else 'tree'}")
        if is_location:
            places = self._vertices("start", start)
            return {"facilities": [self._place(place) for place in places]}
        edges = start.edges() if hasattr(start, "edges") else start
        return {"tree": [self._link(*edge) for edge in edges]}

    def _place(self, place: Hashable) -> dict[str, object]:
        if isinstance(place, EdgePoint):
            return self._link(place.u, place.v) | {"offset": place.offset}
        return {"vertex": self.ids.text(place, "start")}

    def _link(self, u: Hashable, v: Hashable, weight: Any = None) -> dict[str, object]:
        weight = None if weight is None or isinstance(weight, Mapping) else float(weight)
        return {"u": self.ids.text(u, "start"), "v": self.ids.text(v, "start"), "weight": weight}


def _used_files(keywords: Mapping[str, object]) -> list[str]:
    """The side files and checkpoints of a run."""
    names = ("vertex_costs", "demands", "sites", "coefficients", "checkpoint", "resume")
    more = ("fixed", "opening_costs", "require", "forbid", "degree_limits")
    paths = (keywords.get(name) for name in (*names, *more))
    return [os.path.realpath(path) for path in paths if isinstance(path, str | os.PathLike)]


def _cluster(
    target: Any, workers: object
) -> tuple[str, Callable[[str | None, int], Cluster]] | None:
    """The cluster's options, and the way to connect to it, if one is wanted."""
    is_local = target is None or isinstance(target, bool)
    if workers is None and (target is None or target is False):
        return None
    if workers is not None and not is_local:
        raise InputError("`workers` is the size of a local cluster; leave it out")
    options = as_json({"workers": workers})
    return options, lambda _, size: Cluster(None if is_local else target, size)


def _is_boolean(value: object) -> bool:
    return isinstance(value, bool) or str(getattr(value, "dtype", "")) == "bool"

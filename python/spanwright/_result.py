"""A result in the caller's own ids. Its lists are made when they are first asked for."""

import json
import os
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from spanwright import _native
from spanwright._errors import InputError, SpanwrightError
from spanwright._ids import Ids

if TYPE_CHECKING:
    import networkx
    from numpy.typing import NDArray

    Arrays = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]

_OUTLINE = ("problem", "method", "status", "stopped_by", "gap", "notes", "stats", "reading")
_TREE_LISTS = ("branch_vertices", "leaves", "centre", "longest_path")
_VERTEX_LISTS = (*_TREE_LISTS, "facilities", "components", "clients", "alternatives", "conflict")
_READ_ELSEWHERE = ["schema", "parameters", "objective", "bound", "tree", "assignments", *_OUTLINE]
_OF_EDGES = ("input_indices", "edge_attributes")


class Edge(NamedTuple):
    """An undirected edge."""

    u: Any
    v: Any
    weight: float


@dataclass(frozen=True)
class EdgePoint:
    """A place inside the edge from `u` to `v`, at the distance `offset` from `u`."""

    u: Any
    v: Any
    offset: float


class Assignment(NamedTuple):
    """The facility that serves a vertex, as an index into `facilities`, and how far away it is."""

    facility: int
    distance: float


@dataclass(frozen=True)
class Alternative:
    """One of the best trees after the first."""

    objective: float
    tree: list[Edge]
    proven: bool
    """Whether no tree is better but those before it. Only a stopped run has others."""
    input_indices: list[int] | None
    """Where the input lists each edge, from 0."""


class Result:
    """What a run has found and proven. An attribute that the problem or run lacks is None.

    Attributes:
        problem, method: Their names.
        status: "optimal", "feasible" (a solution without a proof), "infeasible" (proven) or
            "unknown".
        stopped_by: The limit that ended the search, or "cancelled".
        objective: The value of the solution.
        bound: No solution has a lower value.
        gap: The distance from bound to objective, relative to the larger of them.
        reading: One line on what was read, which weights were used, and what was left out.
        notes: Remarks on the run.
        stats: What the run cost: `seconds`, `nodes` and more.
    """

    problem: str
    method: str
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    stopped_by: Literal["time-limit", "node-limit", "gap", "memory-limit", "cancelled"] | None
    objective: float | None
    bound: float | None
    gap: float | None
    reading: str | None
    notes: list[str]
    stats: dict[str, Any]

    # A result that version 0.1.0 has pickled has no source, but all its lists and its graph.
    _source: _native.Source | None = None
    _graph: str | None = None

    def __init__(
        self, answer: _native.Answer, source: _native.Source, ids: Ids, files: Sequence[str]
    ) -> None:
        """`files` are those that the run has used, which `save` must not replace."""
        self._answer: _native.Answer | None = answer
        self._source, self._ids, self._files, self._text = source, ids, files, answer.text()
        outline = json.loads(answer.outline())
        for name in _OUTLINE:
            setattr(self, name, outline[name])
        for name in "objective", "bound":
            setattr(self, name, None if outline[name] is None else _plain(outline[name]))

    @cached_property
    def tree(self) -> list[Edge] | None:
        """The edges of the spanning tree."""
        if (table := self._live().tree()) is None:
            return None
        ids = self._vertices
        return [Edge(ids[u], ids[v], _plain(weight)) for u, v, weight in _rows(table)]

    @cached_property
    def assignments(self) -> dict[Any, Assignment] | None:
        """For each vertex, the facility that serves it."""
        if (table := self._live().assignments()) is None:
            return None
        ids = self._vertices
        return {ids[vertex]: Assignment(to, _plain(far)) for vertex, to, far in _rows(table)}

    @cached_property
    def branch_vertices(self) -> list[Any] | None:
        """The vertices whose degree in the tree is above the threshold."""
        return self._listed("branch_vertices", self._ids.own)

    @cached_property
    def leaves(self) -> list[Any] | None:
        """The vertices of degree 1 in the tree."""
        return self._listed("leaves", self._ids.own)

    @cached_property
    def centre(self) -> list[Any] | None:
        """The middle of a tree of bounded diameter: one vertex, or the two ends of an edge."""
        return self._listed("centre", self._ids.own)

    @cached_property
    def longest_path(self) -> list[Any] | None:
        """The vertices along a path of the tree with the most edges."""
        return self._listed("longest_path", self._ids.own)

    @cached_property
    def facilities(self) -> list[Any] | None:
        """Each is a vertex or an `EdgePoint`."""
        return self._listed("facilities", self._facility)

    @cached_property
    def components(self) -> list[list[Any]] | None:
        """The components that make the problem infeasible."""
        return self._listed("components", lambda texts: list(map(self._ids.own, texts)))

    @cached_property
    def clients(self) -> list[Any] | None:
        """The clients that make the problem infeasible, such as those that no site covers."""
        return self._listed("clients", self._ids.own)

    @cached_property
    def alternatives(self) -> list[Alternative] | None:
        """The next best trees in order, if `best` has asked for them."""
        return self._listed("alternatives", self._alternative)

    @cached_property
    def conflict(self) -> list[dict[str, Any]] | None:
        """Side constraints that already leave no tree. Each has its keyword under `constraint`."""
        return self._listed("conflict", self._constraint)

    @property
    def input_indices(self) -> list[int] | None:
        """Where the input lists each edge of `tree`, from 0: `table.iloc` takes these."""
        return self._listed("input_indices", int)

    @property
    def edge_attributes(self) -> dict[str, list[Any]]:
        """The other attributes of the edges of `tree`, each as a list in step with it."""
        return dict(self._fields.get("edge_attributes", {}))

    @cached_property
    def details(self) -> dict[str, Any]:
        """What else the problem adds to the JSON result, such as `exact_radius`."""
        own = (*_VERTEX_LISTS, *_OF_EDGES)
        return {name: value for name, value in self._fields.items() if name not in own}

    def tree_arrays(self) -> "Arrays | None":
        """`tree` as three NumPy arrays: one end, the other end and the weight of each edge."""
        if (table := self._live().tree()) is None:
            return None
        u, v, weights = _arrays(table)
        return self._id_array[u], self._id_array[v], weights

    def assignment_arrays(self) -> "Arrays | None":
        """`assignments` as three NumPy arrays: each vertex, its facility and its distance."""
        if (table := self._live().assignments()) is None:
            return None
        vertices, facilities, distances = _arrays(table)
        return self._id_array[vertices], facilities, distances

    def to_json(self) -> str:
        """The result as `spanwright solve --json` prints it, with the ids as strings."""
        return self._json

    def to_networkx(self) -> "networkx.Graph[Any]":
        """Every vertex and the solution's edges, with the attributes of the GraphML file.

        The nodes of a table of costs are `("client", id)` and `("site", id)`.
        """
        import networkx

        # A graph that version 0.1.0 has pickled lacks the last item.
        summary, vertices, edges, *is_table = json.loads(self._graph or self._live().graph())
        own = self._table_node if any(is_table) else self._ids.own
        graph: networkx.Graph[Any] = networkx.Graph()
        graph.graph.update(summary)
        graph.add_nodes_from((own(text), dict(data)) for text, data in vertices)
        for u, v, pairs in edges:
            data = {name: own(value) if name == "offset_from" else value for name, value in pairs}
            graph.add_edges_from([(own(u), own(v), data)])
        return graph

    def to_svg(self) -> str:
        """A picture of the solution on the network."""
        return self._live().svg()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a whole .json, .csv, .graphml, .gml, .dot, .geojson or .svg file."""
        answer, name = self._live(), os.fsdecode(path)
        # The solver checks this too, but a pickled result's answer knows only the network's file.
        if os.path.realpath(name) in self._files:
            raise InputError(f"cannot write {name}: the run has used it; choose another name")
        answer.save(name)

    def _live(self) -> _native.Answer:
        if self._answer is None:
            if self._source is None:
                raise SpanwrightError("this result was pickled without its network; solve again")
            self._answer = _native.Answer(self._json, self._source)
        return self._answer

    @cached_property
    def _json(self) -> str:
        return self._live().json()

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return dict(json.loads(self._live().json_without(_READ_ELSEWHERE)))

    @cached_property
    def _vertices(self) -> Sequence[Hashable]:
        return self._ids.kept(self._live().vertex_count(), self._live().ids)

    @cached_property
    def _id_array(self) -> Any:
        import numpy

        ids = self._vertices
        if isinstance(ids, range):
            return numpy.arange(ids.start, ids.stop, ids.step)
        are_integers = all(type(own) is int and abs(own) < 2**63 for own in ids)
        return numpy.fromiter(ids, numpy.int64 if are_integers else object, len(ids))

    def _listed(self, name: str, item: Callable[[Any], Any]) -> list[Any] | None:
        items = self._fields.get(name)
        return None if items is None else list(map(item, items))

    def _alternative(self, fields: dict[str, Any]) -> Alternative:
        own = self._ids.own
        tree = [Edge(own(edge["u"]), own(edge["v"]), edge["weight"]) for edge in fields["tree"]]
        return Alternative(fields["objective"], tree, fields["proven"], fields.get("input_indices"))

    def _constraint(self, fields: dict[str, Any]) -> dict[str, Any]:
        ids = fields.keys() & {"u", "v", "vertex"}
        return fields | {name: self._ids.own(fields[name]) for name in ids}

    def _table_node(self, text: str) -> Hashable:
        role, _, own = text.partition(":")
        return role, self._ids.own(own)

    def _facility(self, place: dict[str, Any]) -> Hashable:
        if "vertex" in place:
            return self._ids.own(place["vertex"])
        return EdgePoint(self._ids.own(place["u"]), self._ids.own(place["v"]), place["offset"])

    def _repr_svg_(self) -> str | None:
        """The picture for a notebook, which shows the text instead if there is none."""
        try:
            return self.to_svg()
        except SpanwrightError:
            return None

    def __str__(self) -> str:
        lines = [self._text.rstrip()]
        return "\n  input            ".join([*lines, self.reading] if self.reading else lines)

    def __repr__(self) -> str:
        return f"<Result {self._text.splitlines()[0]}>"

    def __getstate__(self) -> dict[str, Any]:
        """The JSON result and the network's source stand in for the compiled answer."""
        state = vars(self) | {"_json": self._json, "_answer": None}
        # The run ended while reading, so the source may be unreadable, and there are no lists.
        if self.reading is None:
            state |= {"tree": None, "assignments": None, "_fields": {}}
        return {name: state[name] for name in state.keys() - {"_vertices", "_id_array"}}


def _plain(number: float) -> float:
    """A whole number as an `int`, as the JSON result has it."""
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def _rows(table: tuple[bytes, bytes, bytes]) -> "zip[tuple[int, int, float]]":
    first, second, third = (memoryview(column) for column in table)
    return zip(first.cast("q"), second.cast("q"), third.cast("d"), strict=True)


def _arrays(table: tuple[bytes, bytes, bytes]) -> "Arrays":
    import numpy

    first, second, third = map(bytearray, table)
    return numpy.frombuffer(first, "q"), numpy.frombuffer(second, "q"), numpy.frombuffer(third)

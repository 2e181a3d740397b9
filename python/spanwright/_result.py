"""The solver's JSON result, in the caller's own ids."""

import json
import os
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from spanwright import _native
from spanwright._errors import SpanwrightError
from spanwright._ids import Ids
from spanwright._options import Path

if TYPE_CHECKING:
    import networkx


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


class Result:
    """What a run has found and proven. A field that the problem or run lacks is None."""

    problem: str
    method: str
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    """"feasible" is a solution without a proof, and "infeasible" is proven."""
    stopped_by: Literal["time-limit", "node-limit", "gap", "memory-limit", "cancelled"] | None
    objective: float | None
    bound: float | None
    """No solution is worth less."""
    gap: float | None
    tree: list[Edge] | None
    branch_vertices: list[Any] | None
    leaves: list[Any] | None
    centre: list[Any] | None
    """The middle of a tree of bounded diameter: one vertex, or the two ends of an edge."""
    longest_path: list[Any] | None
    facilities: list[Any] | None
    """Each is a vertex or an `EdgePoint`."""
    assignments: dict[Any, Assignment] | None
    components: list[list[Any]] | None
    """The components that make the problem infeasible."""
    details: dict[str, Any]
    """What else the problem adds to the JSON result, such as `exact_radius`."""
    reading: str | None
    """One line on what was read, which weights were used, and what was merged or dropped."""
    notes: list[str]
    stats: dict[str, Any]
    """What the run cost: `seconds`, `nodes` and more."""

    def __init__(self, answer: _native.Answer, ids: Ids) -> None:
        self._answer: _native.Answer | None = answer
        self._ids, self._json, self._text = ids, answer.json(), answer.text()
        self._graph: str | None = None
        self.reading = answer.reading()
        fields, own = json.loads(self._json), ids.own
        del fields["schema"], fields["parameters"]
        for name in ("problem", "method", "status", "stopped_by", "objective", "bound", "gap"):
            setattr(self, name, fields.pop(name))
        self.notes, self.stats = fields.pop("notes") + answer.write_errors(), fields.pop("stats")
        lists: dict[str, Callable[[Any], object]] = {
            "tree": lambda edge: Edge(own(edge["u"]), own(edge["v"]), edge["weight"]),
            "facilities": self._facility,
            "components": lambda component: [own(text) for text in component],
            **dict.fromkeys(("branch_vertices", "leaves", "centre", "longest_path"), own),
        }
        for name, item in lists.items():
            items = fields.pop(name, None)
            setattr(self, name, None if items is None else list(map(item, items)))
        rows = fields.pop("assignments", None)
        self.assignments = rows and {
            own(row["vertex"]): Assignment(row["facility"], row["distance"]) for row in rows
        }
        self.details = fields

    def _facility(self, place: dict[str, Any]) -> Hashable:
        if "vertex" in place:
            return self._ids.own(place["vertex"])
        return EdgePoint(self._ids.own(place["u"]), self._ids.own(place["v"]), place["offset"])

    def to_json(self) -> str:
        """The result as `spanwright solve --json` prints it, with the ids as strings."""
        return self._json

    def to_networkx(self) -> "networkx.Graph[Any]":
        """Every vertex and the solution's edges, with the attributes of the GraphML file."""
        import networkx

        summary, vertices, edges = json.loads(self._graph or self._live().graph())
        own = self._ids.own
        graph: networkx.Graph[Any] = networkx.Graph()
        graph.graph.update(summary)
        graph.add_nodes_from((own(text), dict(data)) for text, data in vertices)
        for u, v, pairs in edges:
            data = {name: own(value) if name == "offset_from" else value for name, value in pairs}
            graph.add_edge(own(u), own(v), **data)
        return graph

    def to_svg(self) -> str:
        """A picture of the solution on the network."""
        return self._live().svg()

    def save(self, path: Path) -> None:
        """Writes a whole .json, .csv, .graphml, .gml, .dot, .geojson or .svg file."""
        self._live().save(os.fsdecode(path))

    def _live(self) -> _native.Answer:
        if self._answer is None:
            raise SpanwrightError("a pickled result has lost its network; draw or save it before")
        return self._answer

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
        graph = self._answer.graph() if self._answer and self.reading else self._graph
        return vars(self) | {"_answer": None, "_graph": graph}

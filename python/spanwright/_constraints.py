"""Side constraints on a tree, from keyword arguments to the solver's terms."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Annotated, Any

from spanwright._errors import InputError
from spanwright._options import Options, Path
from spanwright._result import Result
from spanwright._solve import Call, VertexValues

EdgeSet = Iterable[Any] | Path
"""Pairs `(u, v)`, a NetworkX graph, a table with `source` and `target`, a result, or a path."""


class TreeOptions(Options, total=False):
    """The options of every problem, and the side constraints of every tree problem."""

    require: Annotated[
        "EdgeSet | Result | None",
        "The tree holds these edges: pairs, a graph, a table of source and target, or its path.",
    ]
    forbid: Annotated["EdgeSet | Result | None", "The tree avoids these edges."]
    degree_limit: Annotated[int | None, "The most edges of the tree at any vertex."]
    degree_limits: Annotated[
        VertexValues | None, "The same for single vertices. It wins over `degree_limit`."
    ]
    budget: Annotated[
        Mapping[str, float] | None, "The tree's greatest total in each of some edge attributes."
    ]
    max_branch_vertices: Annotated[int | None, "The most vertices of degree above 2."]
    best: Annotated[
        int | None, "How many of the best trees to find. All but the first are `alternatives`."
    ]


class TreeCall(Call):
    """Gathers the arguments of a tree problem."""

    keywords = TreeOptions

    def __init__(self, problem: str, network: object, options: TreeOptions) -> None:
        super().__init__(problem, network, options)
        for name in "require", "forbid":
            self._give_edges(name, self._options.pop(name, None))
        self.give_values("degree_limits", self._options.pop("degree_limits", None))
        if (budget := self._options.get("budget")) is not None and hasattr(budget, "items"):
            self._options["budget"] = dict(budget.items())

    def _give_edges(self, name: str, edges: Any) -> None:
        if isinstance(edges, str | os.PathLike):
            self._give_file(name, edges)
        elif edges is not None:
            pairs = (_ends(name, edge) for edge in _rows(name, edges))
            self._options[name] = [[self.ids.text(end, name) for end in ends] for ends in pairs]


def _rows(name: str, edges: Any) -> Iterable[Any]:
    if isinstance(edges, Result):
        if edges.tree is None:
            raise InputError(f"`{name}` is a result with no tree")
        return edges.tree
    if hasattr(edges, "columns"):
        ends = ["source", "target"] if {"source", "target"} <= {*edges.columns} else edges.columns
        if len(ends) != 2:
            raise InputError(f"`{name}` is a table; call two of its columns source and target")
        return zip(edges[ends[0]].tolist(), edges[ends[1]].tolist(), strict=True)
    if isinstance(edges, dict):
        raise InputError(f"`{name}` is a mapping; list the edges as pairs (u, v)")
    rows: Iterable[Any] = edges.edges() if hasattr(edges, "edges") else edges
    return rows


def _ends(name: str, edge: Any) -> tuple[Hashable, Hashable]:
    """A weight or attributes may follow the ends."""
    if isinstance(edge, str) or not hasattr(edge, "__len__") or len(edge) not in (2, 3):
        raise InputError(f"`{name}` has {edge!r}; give a list of edges, each a pair (u, v)")
    u, v, *_ = edge
    return u, v

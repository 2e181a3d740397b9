"""A network that is read once, to be looked at and solved many times."""

import logging
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Unpack

from spanwright._convert import convert
from spanwright._errors import InputError
from spanwright._ids import OwnIds
from spanwright._listing import Listing
from spanwright._options import Reading, as_json, check_names, lists_keywords
from spanwright._result import Edge

if TYPE_CHECKING:
    import networkx

log = logging.getLogger("spanwright")


class Network:
    """What `read` returns. It keeps parallel edges, since each problem has its rule for them."""

    summary: str
    """One line on what was read, which weights were used, and what was merged or dropped."""

    def __init__(self, listing: Listing, reading: Mapping[str, object]) -> None:
        self._listing, self._reading = listing, dict(reading)
        self._input = listing.source.read(as_json(self._reading))
        self.summary = self._input.summary()
        log.info("%s", self.summary)

    @property
    def vertices(self) -> list[Hashable]:
        """The ids: in a table of costs the clients', then the sites'. A file's ids are strings."""
        return [self._listing.ids.own(text) for text, _, _ in self._input.vertices()]

    @property
    def edges(self) -> list[Edge]:
        """Every edge, which for points and matrices is every pair."""
        ids = self.vertices
        return [Edge(ids[u], ids[v], weight) for u, v, weight in self._input.edges()]

    def to_networkx(self) -> "networkx.Graph[Any]":
        """The network with its weights, labels and coordinates; a multigraph if it must be."""
        import networkx

        if self._input.is_one_way():
            raise InputError("a table of costs or a directed network is no undirected graph")
        edges = self.edges
        is_simple = len({frozenset(edge[:2]) for edge in edges}) == len(edges)
        graph: networkx.Graph[Any] = networkx.Graph() if is_simple else networkx.MultiGraph()
        axes = ("longitude", "latitude") if self._input.is_geographic() else ("x", "y")
        for text, label, place in self._input.vertices():
            data: dict[str, object] = dict(zip(axes, place or (), strict=False))
            if label is not None:
                data["label"] = label
            graph.add_node(self._listing.ids.own(text), **data)
        graph.add_weighted_edges_from(edges)
        return graph

    def __reduce__(self) -> tuple[type["Network"], tuple[Listing, Mapping[str, object]]]:
        return type(self), (self._listing, self._reading)

    def __repr__(self) -> str:
        return f"<Network {self.summary}>"


@lists_keywords(Reading)
def read(source: object, /, **reading: Unpack[Reading]) -> Network:
    """Reads a file in any format, or converts whatever else the problems take as a network."""
    check_names("read", reading, Reading.__annotations__)
    return Network(*listed(source, reading))


def listed(source: object, reading: Mapping[str, Any]) -> tuple[Listing, dict[str, Any]]:
    """The listing of any network, and the options that the solver is to read it with."""
    reading = {name: value for name, value in reading.items() if value is not None}
    if isinstance(source, Network):
        listing, earlier = source._listing, dict(source._reading)
        if reading.keys() & {"weight", "distance"}:
            earlier.update(weight=None, distance=None)
        late = reading.keys() & {"columns", "id"}
        if (layout := reading.get("format")) in ("adjacency", "costs") and layout != earlier.get(
            "format"
        ):
            late.add("format")
        if late and isinstance(listing.ids, OwnIds):
            raise InputError(f"this network is converted already; give `{min(late)}` to `read`")
        reading = earlier | reading
    else:
        listing = convert(source, *map(reading.get, ("format", "columns", "id")))
    if isinstance(listing.ids, OwnIds):
        if "sheet" in reading:
            raise InputError("`sheet` is for a workbook's file; leave it out")
        # The conversion has used these.
        reading = {name: reading[name] for name in reading.keys() - {"columns", "id"}}
    elif isinstance(ends := reading.get("columns"), Iterable) and not isinstance(ends, str):
        reading["columns"] = list(map(str, ends))
    return listing, reading

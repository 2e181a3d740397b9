"""A weighted graph, and the three plain file layouts that the harness reads by itself."""

import itertools
import math
from dataclasses import dataclass

Edge = tuple[int, int, float]


class BenchError(Exception):
    """A fault that is told to the user in one line."""


@dataclass(frozen=True)
class Network:
    """Vertices are numbered from 0, and `ids` has their names in the file."""

    ids: tuple[str, ...]
    edges: tuple[Edge, ...]
    is_point_set: bool = False

    @property
    def size(self) -> int:
        """The number of vertices."""
        return len(self.ids)

    def arcs(self) -> list[Edge]:
        """Each edge in both directions."""
        return [arc for u, v, weight in self.edges for arc in ((u, v, weight), (v, u, weight))]


def parse(text: str) -> Network:
    """Reads `source,target,weight`, `id,x,y`, or numbered edges under a header `n m [x]`."""
    rows = [line.replace(",", " ").split() for line in text.splitlines() if line.strip()]
    try:
        header, *body = rows
        if header == ["id", "x", "y"]:
            return _points(body)
        if header == ["source", "target", "weight"]:
            return _edges(body, last_counts=False)
        # A third number marks an OR-Library file, in which an edge's last length counts.
        last_counts = len(header) > 2 and int(header[2]) > 0
        network = _edges(body[: int(header[1])], last_counts=last_counts)
        if network.size != int(header[0]):
            raise BenchError(f"its edges touch {network.size} of {header[0]} vertices")
    except (ValueError, IndexError) as error:
        layouts = "`source,target,weight`, `id,x,y` or edges under `n m`"
        raise BenchError(f"it is not a table of {layouts}") from error
    return network


def _points(rows: list[list[str]]) -> Network:
    places = [(float(x), float(y)) for _, x, y in rows]
    pairs = itertools.combinations(range(len(places)), 2)
    edges = tuple((u, v, math.dist(places[u], places[v])) for u, v in pairs)
    return Network(tuple(row[0] for row in rows), edges, is_point_set=True)


def _edges(rows: list[list[str]], *, last_counts: bool) -> Network:
    numbers: dict[str, int] = {}
    weights: dict[tuple[int, int], float] = {}
    for row in rows:
        u, v = sorted(numbers.setdefault(name, len(numbers)) for name in row[:2])
        weight = float(row[2]) if len(row) > 2 else 1.0
        if u != v:
            weights[u, v] = weight if last_counts else min(weight, weights.get((u, v), weight))
    return Network(tuple(numbers), tuple((u, v, weight) for (u, v), weight in weights.items()))

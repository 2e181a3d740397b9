"""The variables of the built-in problems: a tree's edges, and a placement's sites."""

import contextlib
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any

from spanwright._errors import InputError
from spanwright._ids import Ids
from spanwright._result import Edge, EdgePoint, Result
from spanwright._variables import UnknownVariable, Variables

_EdgeTable = tuple[list[int], list[int], bytearray, list[int]]


def _as_read(ids: Ids, vertex: Any) -> Hashable:
    """A file's ids are strings, for which a number will do."""
    with contextlib.suppress(InputError, TypeError):
        return ids.own(ids.text(vertex, ""))
    return None


class Sites(Variables):
    """A variable for each vertex. In a table of costs, only those of the sites have names."""

    def __init__(self, ids: Ids, texts: list[str], sites: tuple[int, int]) -> None:
        self._ids, self._texts = ids, texts[slice(*sites)]
        self.count, self.first = len(texts), sites[0]

    def _list_names(self) -> Sequence[Any]:
        return list(map(self._ids.own, self._texts))

    def _search(self, name: Any) -> Sequence[int]:
        if isinstance(name, EdgePoint):
            raise UnknownVariable(f"{name!r} is no vertex; pass `vertex_only=True`")
        if (number := self.plain.get(_as_read(self._ids, name))) is None:
            raise UnknownVariable(f"{name!r} is no site; use an id such as {self.names[0]!r}")
        return (number,)

    def solution(self, given: Any) -> Any:
        if isinstance(given, Result):
            if given.facilities is None:
                raise InputError("the result has no facilities")
            given = given.facilities
        return super().solution(given)


class Edges(Variables):
    """A variable for each edge. It is `(u, v)`, or `(u, v, key)` in a multigraph and wherever edges
    are parallel. Without the keys of a multigraph, those count from 0 in the input's order."""

    def __init__(
        self, ids: Ids, texts: list[str], edges: _EdgeTable, keys: Sequence[Hashable] | None
    ) -> None:
        """`keys` has that of each edge of the input, if it is a multigraph."""
        self._ids, self._vertices, self._keys = ids, list(map(ids.own, texts)), keys
        self._tails, self._heads, weights, self._places = edges
        self._weights, self.count = memoryview(weights).cast("d"), len(self._tails)

    @cached_property
    def _pairs(self) -> list[tuple[Hashable, Hashable]]:
        vertex = self._vertices.__getitem__
        return list(zip(map(vertex, self._tails), map(vertex, self._heads), strict=True))

    @cached_property
    def _by_ends(self) -> tuple[dict[Any, int], dict[Any, list[int]]]:
        """For the ends in either order, the single edge, or else the parallel ones."""
        single: dict[Any, int] = {}
        parallel: dict[Any, list[int]] = {}
        for number, (u, v) in enumerate(self._pairs):
            first = single[v, u] = single.setdefault((u, v), number)
            if first != number:
                parallel[v, u] = parallel.setdefault((u, v), [first])
                parallel[u, v].append(number)
        for ends, numbers in parallel.items():
            del single[ends]
            numbers.sort(key=self._places.__getitem__)
        return single, parallel

    def _index_names(self) -> Mapping[Any, int]:
        return self._by_ends[0]

    def _list_names(self) -> Sequence[Any]:
        parallel = self._by_ends[1]
        if self._keys is None and not parallel:
            return self._pairs
        return [
            (*ends, self._key(number)) if self._keys or ends in parallel else ends
            for number, ends in enumerate(self._pairs)
        ]

    def _key(self, number: int) -> Hashable:
        if self._keys is not None:
            return self._keys[self._places[number]]
        return self._by_ends[1].get(self._pairs[number], [number]).index(number)

    def _between(self, name: Any) -> Sequence[int]:
        """The edges that join the two vertices with which `name` begins. A loop is in no tree."""
        if isinstance(name, str) or not hasattr(name, "__len__") or len(name) not in (2, 3):
            raise UnknownVariable(f"{name!r} is no edge; an edge is (u, v) or (u, v, key)")
        u, v = (_as_read(self._ids, end) for end in list(name)[:2])
        single, parallel = self._by_ends
        if (u, v) in single:
            return (single[u, v],)
        if (u, v) in parallel or (u == v and u is not None):
            return parallel.get((u, v), ())
        raise UnknownVariable(f"the network has no edge {name!r}")

    def _search(self, name: Any) -> Sequence[int]:
        numbers = self._between(name)
        if len(name) == 2 or not numbers:
            return numbers
        if isinstance(name, Edge):
            return (min(numbers, key=lambda own: abs(self._weights[own] - name.weight)),)
        keyed = [number for number in numbers if self._key(number) == name[2]]
        if not keyed:
            keys = [self._key(number) for number in numbers]
            raise UnknownVariable(f"the network has no edge {name!r}; its keys there are {keys}")
        # Opposite arcs of a directed multigraph may have the same key.
        return [own for own in keyed if self._pairs[own] == tuple(name[:2])] or keyed

    def _chosen(self, name: Any) -> int:
        """Of parallel edges without a key, the lightest. A single edge may come with any data."""
        numbers = self._between(name)
        if len(numbers) > 1 and len(name) == 3:
            numbers = self._search(name)
        if not numbers:
            raise UnknownVariable(f"{name!r} is a loop, which no tree has")
        return min(numbers, key=self._weights.__getitem__)

    def solution(self, given: Any) -> Any:
        if isinstance(given, Result):
            if given.tree is None:
                raise InputError("the result has no tree")
            given = given.tree
        given = getattr(given, "edges", given)
        # A NetworkX view of edges is a mapping too, but to their attributes.
        is_view = type(given).__module__.startswith("networkx")
        return super().solution(list(given) if is_view else given)

"""Graphs, tables, matrices and lists of edges as listings.

No library is imported to recognise its objects: a caller who has one has imported it already.
"""

import dataclasses
import numbers
import os
import sys
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sized
from typing import Any

from spanwright import _native
from spanwright._columns import columns_of
from spanwright._errors import InputError
from spanwright._ids import OwnIds
from spanwright._listing import Edges, Listing, ambiguous, ids_from, listing, numbered
from spanwright._matrices import check_square, of_costs, of_dense, of_sparse, of_sparse_costs
from spanwright._tables import of_table

_LAYOUTS = (None, "edges", "matrix", "adjacency", "points", "costs")


def convert(network: Any, layout: str | None, ends: Any, key: str | None) -> Listing:
    """The arguments are the keywords `format`, `columns` and `id`. For a file, they are the
    reader's affair."""
    if isinstance(network, str | os.PathLike):
        os.stat(network)
        return Listing(_native.Source.file(os.fsdecode(network)))
    if layout not in _LAYOUTS:
        raise InputError(f"`format` is one of {_LAYOUTS[1:]} here, not {layout!r}")
    if _is(network, "pandas", "DataFrame"):
        return of_table(network, layout, ends, key)
    if ends is not None:
        raise InputError("`columns` is for a table or a file; leave it out")
    is_graph = _is(network, "networkx", "Graph")
    if key is not None and not is_graph:
        raise InputError("`id` is for a graph, a table of points or a file; leave it out")
    if _is(network, "numpy", "ndarray"):
        return _array(network, layout)
    if is_graph or _is(network, "scipy.sparse", "sparray", "spmatrix"):
        if layout == "costs" and not is_graph:
            return of_sparse_costs(network)
        if layout not in (None, "edges") and (is_graph or layout != "adjacency"):
            raise InputError("a graph or a sparse matrix lists edges; leave out `format`")
        return _graph(network, key) if is_graph else of_sparse(network, layout == "adjacency")
    if isinstance(network, Iterable) and not isinstance(network, Mapping | bytes):
        return _rows("list", list(network), layout)
    raise TypeError(
        "a network is a NetworkX graph, a pandas table, a SciPy or NumPy matrix, a list of edges "
        f"or a path, not {type(network).__name__}"
    )


def _is(value: object, module: str, *classes: str) -> bool:
    loaded = sys.modules.get(module)
    return any(isinstance(value, getattr(loaded, name, ())) for name in classes)


def _graph(graph: Any, key: str | None) -> Listing:
    name, ids, edges = type(graph).__name__, OwnIds(graph), list(graph.edges(data=True))
    positions = ids.positions
    ends = array("I", [positions[end] for edge in edges for end in edge[:2]])
    joins = Edges(ends, columns_of([edge[2] for edge in edges]), graph.is_directed())
    data = columns_of(list(graph.nodes.values()))
    # As in a file, `id="id"` confirms the graph's own ids.
    if key is not None and (key != "id" or key in data):
        ids, key = ids_from(name, key, data)
        del data[key]
    listed = listing(name, ids, joins, vertex_data=data, crs=graph.graph.get("crs"))
    keys = [edge[2] for edge in graph.edges(keys=True)] if graph.is_multigraph() else None
    return dataclasses.replace(listed, edge_keys=keys)


def _array(cells: Any, layout: str | None) -> Listing:
    if cells.ndim != 2:
        raise InputError(f"array: a network needs 2 dimensions, not {cells.ndim}")
    if layout in ("edges", "points"):
        return _array_rows(cells, layout)
    if layout is None and cells.shape[1] in (2, 3):
        is_square = cells.shape[0] == cells.shape[1]
        if not is_square or not (cells.dtype == bool or _are_distances(cells.tolist())):
            raise ambiguous("array")
    if layout == "costs" or (layout is None and cells.shape[0] != cells.shape[1]):
        return of_costs("array", cells)
    return of_dense("array", range(len(cells)), cells)


def _array_rows(cells: Any, layout: str) -> Listing:
    import numpy

    is_plain = type(cells) is numpy.ndarray and cells.dtype.kind in "iuf"
    if not is_plain or cells.shape[1] not in (2, 3):
        return _rows("array", cells.tolist(), layout)
    if layout == "points":
        axes = dict(zip("xyz", cells.T.copy(), strict=False))
        return listing("array", OwnIds(range(len(cells))), None, vertex_data=axes)
    ids, ends = numbered("array", ((_id(u), _id(v)) for u, v in cells[:, :2].tolist()))
    data = {"weight": cells[:, 2]} if cells.shape[1] == 3 else {}
    return listing("array", ids, Edges(ends, data))


def _rows(name: str, rows: list[Any], layout: str | None) -> Listing:
    if layout == "costs":
        import numpy

        widths = {len(row) if isinstance(row, Sized) else 0 for row in rows}
        if len(widths) != 1 or 0 in widths:
            raise InputError(f"{name}: give each client a row with a cost for each site")
        return of_costs(name, numpy.array(rows))
    if layout in ("matrix", "adjacency"):
        import numpy

        check_square(name, (len(rows), *{len(row) for row in rows}))
        return of_dense(name, range(len(rows)), numpy.array(rows))
    for position, row in enumerate(rows):
        if isinstance(row, str | Mapping) or not hasattr(row, "__len__") or len(row) not in (2, 3):
            raise InputError(
                f"{name}: row {position} is {row!r}; an edge is (u, v), (u, v, weight) or "
                '(u, v, attributes), and rows of distances need `format="matrix"`'
            )
    if layout == "points":
        axes = columns_of([dict(zip("xyz", row, strict=False)) for row in rows])
        return listing(name, OwnIds(range(len(rows))), None, vertex_data=axes)
    if layout is None and _may_be_no_edges(rows):
        raise ambiguous(name)
    extras: list[Any] = [row[2] if len(row) == 3 else {} for row in rows]
    data = [extra if isinstance(extra, Mapping) else {"weight": extra} for extra in extras]
    ids, ends = numbered(name, ((_id(row[0]), _id(row[1])) for row in rows))
    return listing(name, ids, Edges(ends, columns_of(data)))


def _may_be_no_edges(rows: list[Any]) -> bool:
    """Whether the ids are fractions, as coordinates are, or the rows make a matrix of distances."""
    ends = (end for row in rows for end in (row[0], row[1]))
    fractions = (isinstance(end, numbers.Real) and float(end) % 1 > 0 for end in ends)
    return any(fractions) or _are_distances(rows)


def _are_distances(rows: list[Any]) -> bool:
    """Whether the rows make a symmetric matrix with zeros on its diagonal."""
    return (
        all(len(row) == len(rows) for row in rows)
        and all(row[v] == rows[v][u] for u, row in enumerate(rows) for v in range(u))
        and all(row[u] == 0 for u, row in enumerate(rows))
        and bool(rows)
    )


def _id(end: Hashable) -> Hashable:
    """Whole ids become floats in an array beside weights. They are still equal as integers."""
    return int(end) if isinstance(end, float) and end.is_integer() else end

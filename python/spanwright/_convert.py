"""Graphs, tables, matrices and lists of edges as listings.

No library is imported to recognise its objects: a caller who has one has imported it already.
"""

import numbers
import os
import sys
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from spanwright import _native
from spanwright._errors import InputError
from spanwright._listing import Listing, columns_of, of_edges, of_matrix, of_points

_LAYOUTS = (None, "edges", "matrix", "points")
_PACKAGE = os.path.dirname(__file__)


def convert(network: Any, layout: str | None) -> Listing:
    """`layout` says what a table, array or list holds. A file's format is the reader's affair."""
    if isinstance(network, str | os.PathLike):
        os.stat(network)
        return Listing(_native.Source.file(os.fsdecode(network)))
    if layout not in _LAYOUTS:
        raise InputError(f'`format` is "edges", "matrix" or "points" here, not {layout!r}')
    if _is(network, "pandas", "DataFrame"):
        return _table(network, layout)
    if _is(network, "numpy", "ndarray"):
        return _array(network, layout)
    is_graph = _is(network, "networkx", "Graph")
    if is_graph or _is(network, "scipy.sparse", "sparray", "spmatrix"):
        if layout not in (None, "edges"):
            raise InputError("a graph or a sparse matrix lists edges; leave out `format`")
        return _graph(network) if is_graph else _sparse(network)
    if isinstance(network, Iterable) and not isinstance(network, Mapping | bytes):
        return _rows("list", list(network), layout)
    raise TypeError(
        "a network is a NetworkX graph, a pandas table, a SciPy or NumPy matrix, a list of edges "
        f"or a path, not {type(network).__name__}"
    )


def _is(value: object, module: str, *classes: str) -> bool:
    loaded = sys.modules.get(module)
    return any(isinstance(value, getattr(loaded, name, ())) for name in classes)


def _graph(graph: Any) -> Listing:
    edges = list(graph.edges(data=True))
    return of_edges(
        type(graph).__name__,
        [(u, v) for u, v, _ in edges],
        columns_of([data for _, _, data in edges]),
        vertices=graph,
        vertex_data=columns_of(list(graph.nodes.values())),
        directed=graph.is_directed(),
        crs=str(graph.graph.get("crs", "")),
    )


def _sparse(matrix: Any) -> Listing:
    name, notes = "sparse matrix", []
    _check_square(name, matrix.shape)
    entries = matrix.tocoo(copy=True)
    stored = entries.nnz
    entries.sum_duplicates()
    if entries.nnz < stored:
        notes.append("added up repeated entries, as SciPy does")
    # Blocks and diagonals are padded with zeros, which nobody meant as edges.
    if matrix.dtype == bool or matrix.format in ("bsr", "dia"):
        entries.eliminate_zeros()
        notes.append(f"a {matrix.dtype.type(0)} is no edge")
    ends = list(zip(entries.row.tolist(), entries.col.tolist(), strict=True))
    data = {} if matrix.dtype == bool else {"weight": entries.data.tolist()}
    vertices = range(matrix.shape[0])
    return of_edges(name, ends, data, vertices=vertices, directed=True, notes=notes)


def _table(table: Any, layout: str | None) -> Listing:
    name = type(table).__name__
    is_matrix = len(table) == len(table.columns) and set(table.index) == set(table.columns)
    if layout == "matrix" or (layout is None and is_matrix and len(table) > 0):
        if not is_matrix or not table.index.is_unique:
            raise InputError(f"{name}: give the rows and the columns of a matrix the same ids")
        if layout is None and _is_default_square(table):
            raise _ambiguous(name)
        return _matrix(name, table.index.tolist(), table[table.index].to_numpy())
    # OSMnx keeps the ends of an edge in the index.
    if _native.key_columns([str(level) for level in table.index.names])[0]:
        table = table.reset_index(allow_duplicates=True)
    headings = [str(heading) for heading in table.columns]
    if repeated := [heading for heading in headings if headings.count(heading) > 1]:
        raise InputError(f"{name}: two columns are called {repeated[0]!r}; rename one")
    data = {
        heading: column.astype(object).where(column.notna(), None).tolist()
        for heading, (_, column) in zip(headings, table.items(), strict=True)
    }
    ends, key = _native.key_columns(headings)
    if layout == "edges" and not ends and len(headings) >= 2:
        ends = (0, 1)
    if ends and layout != "points":
        sources, targets = (data.pop(headings[end]) for end in ends)
        return of_edges(name, list(zip(sources, targets, strict=True)), data)
    if layout != "edges" and {"x", "lat", "latitude"} & {heading.lower() for heading in headings}:
        return of_points(name, table.index.tolist() if key is None else data[headings[key]], data)
    raise InputError(
        f"{name}: the columns {headings} are not understood; call them source and target for "
        'edges, x and y or latitude and longitude for points, or pass `format="edges"` to take '
        "the first two as an edge's ends"
    )


def _is_default_square(table: Any) -> bool:
    """Whether a small table has no names at all, and so may as well hold edges or points."""
    return len(table) in (2, 3) and table.columns.tolist() == list(range(len(table)))


def _array(array: Any, layout: str | None) -> Listing:
    if array.ndim != 2:
        raise InputError(f"array: a network needs 2 dimensions, not {array.ndim}")
    if layout in ("edges", "points"):
        return _rows("array", array.tolist(), layout)
    if layout is None and array.shape[1] in (2, 3):
        is_square = array.shape[0] == array.shape[1]
        if not is_square or not (array.dtype == bool or _are_distances(array.tolist())):
            raise _ambiguous("array")
    return _matrix("array", range(len(array)), array)


def _matrix(name: str, vertices: Sequence[Hashable], cells: Any) -> Listing:
    import numpy

    _check_square(name, cells.shape)
    if cells.dtype == bool:
        pairs = numpy.argwhere(numpy.ma.filled(cells, False)).tolist()
        ends = [(vertices[u], vertices[v]) for u, v in pairs]
        notes = ["a False is no edge"]
        return of_edges(name, ends, {}, vertices=vertices, directed=True, notes=notes)
    if cells.dtype.kind not in "iufOU":
        raise InputError(f"{name}: distances are real numbers, not {cells.dtype}")
    try:
        cells = numpy.asarray(numpy.ma.filled(cells.astype(float), numpy.nan))
    except (TypeError, ValueError) as cause:
        raise InputError(f"{name}: distances are real numbers: {cause}") from None
    notes = []
    zeros = numpy.count_nonzero(cells == 0) - numpy.count_nonzero(cells.diagonal() == 0)
    # Points that coincide are few, and the gaps of an adjacency matrix or of a triangle many.
    if zeros and (zeros >= len(cells) or numpy.isin(cells, (0, 1)).all()):
        notes.append("a 0 in the matrix is a distance, not a missing edge")
        _warn(f"{notes[0]}; pass a sparse or Boolean matrix if it lists edges")
    return of_matrix(name, vertices, cells.tobytes(), notes)


def _rows(name: str, rows: list[Any], layout: str | None) -> Listing:
    if layout == "matrix":
        import numpy

        _check_square(name, (len(rows), *{len(row) for row in rows}))
        return _matrix(name, range(len(rows)), numpy.array(rows))
    for position, row in enumerate(rows):
        if isinstance(row, str | Mapping) or not hasattr(row, "__len__") or len(row) not in (2, 3):
            raise InputError(
                f"{name}: row {position} is {row!r}; an edge is (u, v), (u, v, weight) or "
                '(u, v, attributes), and rows of distances need `format="matrix"`'
            )
    if layout == "points":
        axes = columns_of([dict(zip("xyz", row, strict=False)) for row in rows])
        return of_points(name, range(len(rows)), axes)
    if layout is None and _may_be_no_edges(rows):
        raise _ambiguous(name)
    extras: list[Any] = [row[2] if len(row) == 3 else {} for row in rows]
    data = [extra if isinstance(extra, Mapping) else {"weight": extra} for extra in extras]
    return of_edges(name, [(_id(row[0]), _id(row[1])) for row in rows], columns_of(data))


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


def _check_square(name: str, shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"{name}: a matrix needs a row and a column for each vertex, not {shape}")


def _ambiguous(name: str) -> InputError:
    return InputError(f'{name}: say what it holds, with `format` "edges", "points" or "matrix"')


def _warn(message: str) -> None:
    """Warns at the line that called into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == _PACKAGE:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)

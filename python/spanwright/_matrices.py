"""NumPy's and SciPy's matrices as listings."""

from array import array
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from spanwright._errors import InputError
from spanwright._ids import OwnIds
from spanwright._listing import Edges, Listing, listing


def of_sparse(matrix: Any, is_adjacency: bool) -> Listing:
    """An arc for each stored entry, except for the zeros of an adjacency matrix."""
    name, notes = "sparse matrix", []
    check_square(name, matrix.shape)
    _check_real(name, matrix.dtype, "biuf")
    stored = matrix.tocoo()
    # This adds up repeated entries in linear time, which `sum_duplicates` does by sorting.
    rows = stored.tocsr()
    rows.sum_duplicates()
    if rows.nnz < stored.nnz:
        notes.append("added up repeated entries, as SciPy does")
    # Blocks and diagonals are padded with zeros, which nobody meant as edges.
    if is_adjacency or matrix.dtype == bool or matrix.format in ("bsr", "dia"):
        rows.eliminate_zeros()
        notes.append(f"a {matrix.dtype.type(0)} is no edge")
    entries = rows.tocoo(copy=False)
    data = {} if matrix.dtype == bool else {"weight": entries.data}
    arcs = Edges(_interleaved(entries.row, entries.col), data, directed=True)
    return listing(name, OwnIds(range(matrix.shape[0])), arcs, notes=notes)


def of_dense(name: str, vertices: Iterable[Hashable], cells: Any) -> Listing:
    """Numbers, which the reader takes for distances or for edges, or an arc for each True."""
    import numpy

    check_square(name, cells.shape)
    if cells.dtype == bool:
        ends = _interleaved(*numpy.nonzero(numpy.ma.filled(cells, False)))
        arcs = Edges(ends, {}, directed=True)
        return listing(name, OwnIds(vertices), arcs, notes=["a False is no edge"])
    return listing(name, OwnIds(vertices), _doubles(name, cells))


def of_costs(name: str, cells: Any, sets: Sequence[Sequence[Hashable]] = ()) -> Listing:
    """A row for each client and a column for each site, whose ids are `sets` or their numbers."""
    if cells.dtype == bool:
        raise InputError(f"{name}: costs are real numbers, not bool")
    return _table(name, sets or [range(size) for size in cells.shape], None, _doubles(name, cells))


def of_sparse_costs(matrix: Any) -> Listing:
    """A pair for each stored entry. Blocks and diagonals would add zeros that nobody meant."""
    name = "sparse matrix"
    _check_real(name, matrix.dtype, "iuf")
    if matrix.ndim != 2 or matrix.format in ("bsr", "dia"):
        raise InputError(f"{name}: give the costs as a matrix in the format coo, csr or csc")
    entries = matrix.tocoo()
    places, costs = _interleaved(entries.row, entries.col), _doubles(name, entries.data)
    return _table(name, [range(size) for size in matrix.shape], places, costs)


def _table(name: str, sets: Sequence[Sequence[Hashable]], places: Any, costs: Any) -> Listing:
    clients, sites = sets
    if not (clients and sites):
        raise InputError(f"{name}: a table of costs needs at least one client and one site")
    if all(own == range(len(own)) for own in sets):
        ids = OwnIds(range(max(len(clients), len(sites))))
        positions = [array("I", range(len(own))) for own in sets]
    else:
        ids = OwnIds(dict.fromkeys([*clients, *sites]))
        positions = [array("I", map(ids.positions.__getitem__, own)) for own in sets]
    return replace(listing(name, ids, (positions, places, costs)), sets=(clients, sites))


def _doubles(name: str, cells: Any) -> Any:
    """The cells as a buffer, with NaN for those that are masked."""
    import numpy

    _check_real(name, cells.dtype, "iufOU")
    try:
        doubles = numpy.ma.filled(cells.astype(float, copy=False), numpy.nan)
    except (TypeError, ValueError) as cause:
        raise InputError(f"{name}: distances are real numbers: {cause}") from None
    return numpy.require(doubles, requirements=["C", "ALIGNED", "ENSUREARRAY"])


def check_square(name: str, shape: tuple[int, ...]) -> None:
    """Refuses any other shape."""
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"{name}: a matrix needs a row and a column for each vertex, not {shape}")


def _check_real(name: str, dtype: Any, kinds: str) -> None:
    if dtype.kind not in kinds:
        raise InputError(f"{name}: distances are real numbers, not {dtype}")


def _interleaved(sources: Any, targets: Any) -> Any:
    import numpy

    return numpy.stack((sources, targets), axis=1, dtype=numpy.uint32, casting="unsafe")

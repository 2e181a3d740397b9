"""NumPy's and SciPy's matrices as listings."""

import os
import sys
import warnings
from collections.abc import Hashable, Iterable
from typing import Any

from spanwright._errors import InputError
from spanwright._ids import OwnIds
from spanwright._listing import Edges, Listing, listing

_PACKAGE = os.path.dirname(__file__)


def of_sparse(matrix: Any) -> Listing:
    """An arc for each stored entry."""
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
    if matrix.dtype == bool or matrix.format in ("bsr", "dia"):
        rows.eliminate_zeros()
        notes.append(f"a {matrix.dtype.type(0)} is no edge")
    entries = rows.tocoo(copy=False)
    data = {} if matrix.dtype == bool else {"weight": entries.data}
    arcs = Edges(_interleaved(entries.row, entries.col), data, directed=True)
    return listing(name, OwnIds(range(matrix.shape[0])), arcs, notes=notes)


def of_dense(name: str, vertices: Iterable[Hashable], cells: Any) -> Listing:
    """The distances between all pairs, or an arc for each True."""
    import numpy

    check_square(name, cells.shape)
    if cells.dtype == bool:
        ends = _interleaved(*numpy.nonzero(numpy.ma.filled(cells, False)))
        arcs = Edges(ends, {}, directed=True)
        return listing(name, OwnIds(vertices), arcs, notes=["a False is no edge"])
    _check_real(name, cells.dtype, "iufOU")
    try:
        doubles = numpy.ma.filled(cells.astype(float, copy=False), numpy.nan)
    except (TypeError, ValueError) as cause:
        raise InputError(f"{name}: distances are real numbers: {cause}") from None
    cells = numpy.require(doubles, requirements=["C", "ALIGNED", "ENSUREARRAY"])
    notes = []
    zeros = numpy.count_nonzero(cells == 0) - numpy.count_nonzero(cells.diagonal() == 0)
    # Points that coincide are few, and the gaps of an adjacency matrix or of a triangle many.
    if zeros and (zeros >= len(cells) or numpy.isin(cells, (0, 1)).all()):
        notes.append("a 0 in the matrix is a distance, not a missing edge")
        _warn(f"{notes[0]}; pass a sparse or Boolean matrix if it lists edges")
    return listing(name, OwnIds(vertices), cells, notes=notes)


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


def _warn(message: str) -> None:
    """Warns at the line that called into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == _PACKAGE:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)

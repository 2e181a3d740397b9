"""pandas tables as listings: of edges, of points, or of the distances between all pairs."""

from collections.abc import Hashable
from typing import Any

from spanwright import _native
from spanwright._errors import InputError
from spanwright._ids import OwnIds
from spanwright._listing import Edges, Listing, ambiguous, listing, of_pairs
from spanwright._matrices import of_dense


def of_table(table: Any, layout: str | None) -> Listing:
    """`layout` says what the table holds, if the caller has said so."""
    name = type(table).__name__
    if layout in (None, "matrix") and (matrix := _as_matrix(table)) is not None:
        if layout is None and _is_default_square(table):
            raise ambiguous(name)
        return of_dense(name, *matrix)
    if layout == "matrix":
        raise InputError(f"{name}: give the rows and the columns of a matrix the same ids")
    # OSMnx keeps the ends of an edge in the index.
    if _native.key_columns([str(level) for level in table.index.names])[0]:
        table = table.reset_index(allow_duplicates=True)
    headings = [str(heading) for heading in table.columns]
    if repeated := [heading for heading in headings if headings.count(heading) > 1]:
        raise InputError(f"{name}: two columns are called {repeated[0]!r}; rename one")
    columns = dict(zip(headings, (column for _, column in table.items()), strict=True))
    ends, key = _native.key_columns(headings)
    if layout == "edges" and not ends and len(headings) >= 2:
        ends = (0, 1)
    if ends and layout != "points":
        sources, targets = (columns.pop(headings[end]) for end in ends)
        return _edges(name, sources, targets, columns)
    if layout != "edges" and {"x", "lat", "latitude"} & {heading.lower() for heading in headings}:
        data = {heading: _objects(column) for heading, column in columns.items()}
        ids = OwnIds(table.index.tolist() if key is None else data[headings[key]])
        return listing(name, ids, None, vertex_data=data, crs=_crs(table))
    raise InputError(
        f"{name}: the columns {headings} are not understood; call them source and target for "
        'edges, x and y or latitude and longitude for points, or pass `format="edges"` to take '
        "the first two as an edge's ends"
    )


def _as_matrix(table: Any) -> tuple[list[Hashable], Any] | None:
    """The ids and the cells, if the rows and the columns have the same ids.

    `read_csv` leaves headings as text but makes numbers of the rows' ids, and without `index_col`
    it puts those in the first column.
    """
    if len(table.columns) == len(table) + 1 and len(table) > 1:
        ids, cells = table.iloc[:, 0].tolist(), table.iloc[:, 1:]
    elif len(table.columns) == len(table) > 0:
        ids, cells = table.index.tolist(), table
    else:
        return None
    for key in (lambda own: own), _as_number:
        try:
            columns = {key(heading): at for at, heading in enumerate(cells.columns)}
            order = [columns[key(own)] for own in ids]
        except (KeyError, TypeError):
            continue
        if len(set(order)) == len(ids):
            return ids, _cells(cells.iloc[:, order])
    return None


def _as_number(own: Any) -> object:
    """The number that an id spells, such as 7 for "007", or else its text."""
    for kind in int, float:
        try:
            return kind(str(own))
        except ValueError:
            continue
    return str(own).strip()


def _cells(table: Any) -> Any:
    if all(kind.kind in "iuf" for kind in table.dtypes):
        return table.to_numpy(dtype=float, na_value=float("nan"))
    return table.to_numpy()


def _is_default_square(table: Any) -> bool:
    """Whether a small table has no names at all, and so may as well hold edges or points."""
    return table.columns.tolist() in ([0, 1], [0, 1, 2])


def _edges(name: str, sources: Any, targets: Any, columns: dict[str, Any]) -> Listing:
    import numpy

    data = {heading: _values(column) for heading, column in columns.items()}
    is_whole = sources.dtype == targets.dtype and sources.dtype.kind in "iu"
    if not is_whole or sources.hasnans or targets.hasnans:
        return of_pairs(name, zip(_objects(sources), _objects(targets), strict=True), data)
    ends = numpy.stack((sources.to_numpy(), targets.to_numpy()), axis=1).ravel()
    positions, ids = type(sources)(ends).factorize()
    return listing(name, OwnIds(ids.tolist()), Edges(positions.astype(numpy.uint32), data))


def _values(column: Any) -> Any:
    if column.dtype.kind in "iuf":
        return column.to_numpy(dtype=float, na_value=float("nan"))
    return _objects(column)


def _objects(column: Any) -> list[Any]:
    """The values as Python's own objects, with None where one is missing."""
    if column.hasnans:
        column = column.astype(object).where(column.notna(), None)
    return list(column.tolist())


def _crs(table: Any) -> object:
    """A GeoDataFrame has one, and another table may have it in a column or in its `attrs`."""
    crs = getattr(table, "crs", None)
    if hasattr(crs, "unique"):
        found = crs.dropna().unique()  # type: ignore[union-attr]
        crs = found[0] if len(found) == 1 else None
    return table.attrs.get("crs") if crs is None else crs

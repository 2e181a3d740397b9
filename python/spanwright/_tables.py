"""pandas tables as listings: of edges, of points, of costs, or of all distances."""

from collections.abc import Hashable
from typing import Any

from spanwright import _native
from spanwright._errors import InputError
from spanwright._ids import OwnIds
from spanwright._listing import Edges, Listing, ambiguous, find, ids_from, listing, numbered
from spanwright._maps import geometry_of, has_lines, lines_as_source, with_axes
from spanwright._matrices import of_costs, of_dense

_CRS_HEADINGS = ("crs", "srid", "epsg")
_CLIENT_HEADINGS = ("unnamed: 0", "client", "customer", "origin")
_WEIGHT_HEADINGS = ("weight", "length", "distance", "dist", "cost")


def of_table(table: Any, layout: str | None, ends: Any, key: str | None) -> Listing:
    """The arguments are the keywords `format`, `columns` and `id`."""
    name = type(table).__name__
    if ends is not None:
        if layout not in (None, "edges", "costs"):
            raise InputError("`columns` names the ends of edges; leave out `format`")
        ends, layout = ends.split(",") if isinstance(ends, str) else list(ends), "edges"
    if layout not in ("edges", "points", "costs") and (matrix := _as_matrix(table)) is not None:
        if layout is None and _is_default_square(table):
            raise ambiguous(name)
        _refuse_key(name, key)
        return of_dense(name, *matrix)
    if layout in ("matrix", "adjacency"):
        raise InputError(f"{name}: give the rows and the columns of a matrix the same ids")
    # OSMnx keeps the ends of an edge in the index.
    levels = [str(level) for level in table.index.names if level is not None]
    if _native.key_columns(levels)[0] or any(find(end, levels) for end in ends or ()):
        table = table.reset_index(allow_duplicates=True)
    if ends is None and geometry_of(table) is not None:
        has_ends = _native.key_columns(list(map(str, table.columns)))[0] is not None
        if has_lines(table) and not has_ends:
            return Listing(lines_as_source(name, table))
        table = table if has_ends and layout != "points" else with_axes(name, table)
    headings = [str(heading) for heading in table.columns]
    if repeated := [heading for heading in headings if headings.count(heading) > 1]:
        raise InputError(f"{name}: two columns are called {repeated[0]!r}; rename one")
    columns = dict(zip(headings, (column for _, column in table.items()), strict=True))
    found, axes, id_column, first = _native.key_columns(headings)
    if ends is not None:
        found = _chosen_ends(name, ends, headings), False
    elif layout == "edges" and not found and len(headings) >= 2:
        found = [first, first + 1], True
    if found and layout != "points":
        _refuse_key(name, key)
        return _edges(name, columns, [headings[end] for end in found[0]], found[1], _crs(table))
    if layout == "costs" or (layout is None and not axes and _is_wide(table)):
        _refuse_key(name, key)
        return _costs(name, table)
    if axes and layout != "edges":
        if key is None and id_column is not None:
            key = headings[id_column]
        return _points(name, table, columns, [headings[axis] for axis in axes[0]], axes[1], key)
    raise InputError(
        f"{name}: the columns {headings} are not understood; for edges, call the ends source and "
        "target or pass their headings to `columns`; for points, call the coordinates x and y or "
        "latitude and longitude; for a matrix, give the rows and the columns the same ids; for "
        'the costs from clients to sites, pass `format="costs"`'
    )


def _is_wide(table: Any) -> bool:
    """Whether it is numbers by client and site, and can hardly be a list of edges or points."""
    if _has_id_column(table):
        table = table.set_index(table.columns[0])
    are_numbers = all(kind.kind in "iuf" for kind in table.dtypes)
    is_narrow_list = table.index.dtype.kind in "iu" and len(table.columns) <= 3
    has_weights = any(find(name, map(str, table.columns)) for name in _WEIGHT_HEADINGS)
    return are_numbers and len(table.columns) > 1 and not is_narrow_list and not has_weights


def _has_id_column(table: Any) -> bool:
    """Whether the first column is the clients' ids, as `read_csv` leaves it without `index_col`."""
    return len(table.columns) > 1 and str(table.columns[0]).lower() in _CLIENT_HEADINGS


def _costs(name: str, table: Any) -> Listing:
    has_names = len(table.columns) > 1 and all(isinstance(own, str) for own in table.iloc[:, 0])
    if has_names or _has_id_column(table):
        table = table.set_index(table.columns[0])
    return of_costs(name, _cells(table), [table.index.tolist(), table.columns.tolist()])


def _refuse_key(name: str, key: str | None) -> None:
    if key is not None:
        raise InputError(f"{name}: its edges or rows give the ids; leave out `id`")


def _chosen_ends(name: str, ends: list[Any], headings: list[str]) -> list[int]:
    """The two columns that the caller names, by their headings or else their numbers from 1."""
    numbers = [str(number + 1) for number in range(len(headings))]
    for names in headings, numbers:
        found = [names.index(own) for end in ends if (own := find(end, names)) is not None]
        if len(ends) == len(set(found)) == 2:
            return found
    raise InputError(
        f"{name}: there are no two columns {ends}; give `columns` two of {headings}, or their "
        "numbers from 1"
    )


def _points(
    name: str,
    table: Any,
    columns: dict[str, Any],
    axes: list[str],
    in_degrees: bool,
    key: str | None,
) -> Listing:
    crs = _crs(table)
    data = {heading: _objects(column) for heading, column in columns.items()}
    if key is None or (find(key, data) is None and find(key, ["index", str(table.index.name)])):
        ids = OwnIds(table.index.tolist())
    else:
        ids, key = ids_from(name, key, data)
        del data[key]
    for heading in [heading for heading in data if heading.lower() in _CRS_HEADINGS]:
        crs = data.pop(heading)[0]
    crs = _crs(table) or crs
    standard = ("longitude", "latitude") if in_degrees else ("x", "y")
    for heading, axis in zip(axes, standard, strict=True):
        if heading.lower() != axis or heading not in data:
            data.pop(heading, None)
            data[axis] = _objects(columns[heading])
    return listing(name, ids, None, vertex_data=data, crs=crs)


def _crs(table: Any) -> Any:
    """A GeoDataFrame has its reference system as a property."""
    own = getattr(table, "crs", None) if hasattr(type(table), "crs") else None
    return own or table.attrs.get("crs")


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


def _edges(
    name: str, columns: dict[str, Any], headings: list[str], are_guessed: bool, crs: Any
) -> Listing:
    import numpy

    sources, targets = map(columns.pop, headings)
    data = {heading: _values(column) for heading, column in columns.items()}
    is_whole = sources.dtype == targets.dtype and sources.dtype.kind in "iu"
    if is_whole and not (sources.hasnans or targets.hasnans):
        both = numpy.stack((sources.to_numpy(), targets.to_numpy()), axis=1).ravel()
        positions, vertices = type(sources)(both).factorize()
        ids, ends = OwnIds(vertices.tolist()), positions.astype(numpy.uint32)
    else:
        ids, ends = numbered(name, zip(_objects(sources), _objects(targets), strict=True))
    return listing(name, ids, Edges(ends, data, headings=(headings, are_guessed)), crs=crs)


def _values(column: Any) -> Any:
    if column.dtype.kind in "iuf":
        return column.to_numpy(dtype=float, na_value=float("nan"))
    return _objects(column)


def _objects(column: Any) -> list[Any]:
    """The values as Python's own objects, with None where one is missing."""
    if column.hasnans:
        column = column.astype(object).where(column.notna(), None)
    return list(column.tolist())

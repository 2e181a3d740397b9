"""GeoPandas tables, and the tables that say where clients and sites are.

Both reach the solver as the text of a CSV file, so the rules are those of a file.
"""

from typing import Any

from spanwright import _native
from spanwright._errors import InputError

_LINES = {"LineString", "MultiLineString"}
_SETS = ("sites", "fixed")


def is_table(value: object) -> bool:
    """Whether it is a pandas table or a GeoPandas series."""
    return hasattr(value, "to_csv") and (hasattr(value, "columns") or hasattr(value, "geom_type"))


def crs_text(crs: Any) -> str:
    """A coordinate reference system as the reader knows it."""
    if crs is None:
        return ""
    return "longlat" if getattr(crs, "is_geographic", False) else str(crs)


def geometry_of(table: Any) -> Any:
    """The active geometry of a GeoDataFrame, or None."""
    return getattr(table, "geometry", None) if hasattr(type(table), "geom_type") else None


def has_lines(table: Any) -> bool:
    """Whether it is a GeoDataFrame with lines."""
    geometry = geometry_of(table)
    return geometry is not None and not _LINES.isdisjoint(geometry.geom_type)


def lines_as_source(name: str, table: Any) -> _native.Source:
    """Lines that are to be joined where they share a point."""
    geometry = table.geometry
    _check_kinds(name, geometry, _LINES, "a line")
    plain = _without_geometry(table).assign(wkt=geometry.to_wkt(rounding_precision=-1).to_numpy())
    plain = plain.assign(crs=crs_text(table.crs)) if table.crs is not None else plain
    return _native.Source.text(name, plain.to_csv(index=False))


def with_axes(name: str, table: Any) -> Any:
    """A GeoDataFrame of points as a plain table, with columns for its coordinates."""
    geometry = table.geometry
    _check_kinds(name, geometry, {"Point"}, "a point; of areas, take the centroids")
    plain = _without_geometry(table)
    # The geometry wins over columns that may date from before it was projected.
    while axes := _native.key_columns(list(map(str, plain.columns)))[1]:
        plain = plain.drop(columns=plain.columns[axes[0]])
    plain = plain.assign(x=geometry.x.to_numpy(), y=geometry.y.to_numpy())
    plain.attrs["crs"] = table.crs
    return plain


def side_table(name: str, table: Any) -> dict[str, str]:
    """The value of a keyword that is given a table of places or of vertices."""
    if not hasattr(table, "columns"):
        table = table.to_frame("geometry").set_geometry("geometry")
    if geometry_of(table) is not None:
        table = with_axes(f"`{name}`", table)
    headings = [str(heading) for heading in table.columns]
    _, axes, id_column, _ = _native.key_columns(headings)
    names = [at for at, heading in enumerate(headings) if heading.lower() in ("name", "place")]
    has_ids = id_column is not None or any(table.iloc[:, at].is_unique for at in names)
    is_default_index = table.index.name is None and table.index.dtype.kind in "iu"
    if axes and (crs := crs_text(table.attrs.get("crs"))):
        table = table.assign(crs=[crs, *[""] * (len(table) - 1)][: len(table)])
    # Beside a column of values alone, the index can only be the vertices.
    if has_ids or (is_default_index and not axes and len(headings) != int(name not in _SETS)):
        return {"csv": table.to_csv(index=False)}
    index = table.index.to_flat_index().map(str)
    heading = str(table.index.name)
    if _native.key_columns([heading])[2] is None:
        heading = "place" if axes else "vertex"
    return {"csv": table.set_axis(index).to_csv(index_label=heading)}


def _check_kinds(name: str, geometry: Any, kinds: set[str], wanted: str) -> None:
    faulty = geometry[~geometry.geom_type.isin(kinds) | geometry.is_empty]
    if len(faulty):
        raise InputError(f"{name}: the geometry of row {faulty.index[0]!r} is not {wanted}")


def _without_geometry(table: Any) -> Any:
    import pandas

    kept = [str(kind) != "geometry" for kind in table.dtypes]
    return pandas.DataFrame(table.loc[:, kept])

"""A network that was built in Python, in the form that the solver's reader takes.

Attributes go over as text, as a file has them. The reader then chooses the weights and deals with
loops, repeats and directions, by the same rules as for a file.
"""

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from spanwright import _native
from spanwright._errors import InputError
from spanwright._ids import Ids, OwnIds

Columns = Mapping[str, Sequence[object]]


@dataclass(frozen=True)
class Listing:
    """What the solver reads, and what is needed to speak of it in the caller's terms."""

    source: _native.Source
    ids: Ids = field(default_factory=Ids)
    vertex_data: Columns = field(default_factory=dict)


def of_edges(
    name: str,
    ends: Sequence[tuple[Hashable, Hashable]],
    data: Columns,
    *,
    vertices: Iterable[Hashable] | None = None,
    vertex_data: Columns | None = None,
    directed: bool = False,
    crs: str = "",
    notes: Sequence[str] = (),
) -> Listing:
    """Without `vertices`, they are the ends, in the order that they first appear."""
    if vertices is None:
        vertices = dict.fromkeys(end for pair in ends for end in pair)
        if any(_is_missing(vertex) for vertex in vertices):
            row = next(row for row, pair in enumerate(ends) if any(map(_is_missing, pair)))
            raise InputError(f"{name}: row {row} does not name both ends of an edge")
    ids, vertex_data = OwnIds(vertices), vertex_data or {}
    place = {own: position for position, own in enumerate(ids.all)}
    edges = ([(place[u], place[v]) for u, v in ends], directed, _texts(data))
    source = _native.Source.listing(name, ids.texts, _texts(vertex_data), crs, list(notes), edges)
    return Listing(source, ids, vertex_data)


def of_points(name: str, vertices: Iterable[Hashable], data: Columns) -> Listing:
    """The complete network on points whose coordinates are among `data`."""
    ids = OwnIds(vertices)
    return Listing(_native.Source.listing(name, ids.texts, _texts(data), "", [], None), ids, data)


def of_matrix(name: str, vertices: Iterable[Hashable], cells: bytes, notes: list[str]) -> Listing:
    """The complete network with these distances: native doubles, row after row."""
    ids = OwnIds(vertices)
    return Listing(_native.Source.listing(name, ids.texts, [], "", notes, cells), ids)


def columns_of(rows: Sequence[Mapping[Any, object]]) -> Columns:
    """The attributes of some vertices or edges by name, with None where one lacks it."""
    names = dict.fromkeys(name for row in rows for name in row)
    return {str(name): [row.get(name) for row in rows] for name in names}


def _is_missing(vertex: Hashable) -> bool:
    return vertex is None or (isinstance(vertex, float) and vertex != vertex)


def _texts(data: Columns) -> list[tuple[str, list[str]]]:
    return [(name, [_text(value) for value in values]) for name, values in data.items()]


def _text(value: Any) -> str:
    if type(value) in (float, int):
        return repr(value)
    if value is None:
        return ""
    if isinstance(value, str):
        return value.encode(errors="backslashreplace").decode()
    if hasattr(value, "dtype") and value.size <= 3 and value.dtype.kind in "biuf":
        value = value.tolist()
    if isinstance(value, bool | Decimal):
        return str(value)
    if isinstance(value, numbers.Real) and not hasattr(value, "dtype"):
        return str(int(value) if isinstance(value, numbers.Integral) else float(value))
    if isinstance(value, tuple | list) and len(value) <= 3:
        return f"[{','.join(map(_text, value))}]"
    # It is no weight and no position, and spelling out a road's geometry would take long.
    return f"<{type(value).__name__}>"

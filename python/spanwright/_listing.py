"""A network that was built in Python, on its way to the solver's reader.

The reader chooses the weights and deals with loops, repeats and directions, as it does for a file.
"""

from array import array
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from spanwright import _native
from spanwright._columns import Columns, packed_for_edges, packed_for_vertices
from spanwright._errors import InputError
from spanwright._ids import Ids, OwnIds


@dataclass(frozen=True)
class Listing:
    """What the solver reads, and what is needed to speak of it in the caller's terms."""

    source: _native.Source
    ids: Ids = field(default_factory=Ids)
    vertex_data: Columns = field(default_factory=dict)


@dataclass(frozen=True)
class Edges:
    """The edges of a listing."""

    ends: Any
    """A buffer of 32-bit positions among the ids, with the two ends of one edge after another."""
    data: Columns
    directed: bool = False


def listing(
    name: str,
    ids: OwnIds,
    joins: Any,
    *,
    vertex_data: Columns | None = None,
    crs: object = None,
    notes: Sequence[str] = (),
) -> Listing:
    """`joins` are `Edges`, a square NumPy array of doubles, or None for a set of points."""
    if isinstance(joins, Edges):
        joins = (joins.ends, joins.directed, packed_for_edges(joins.data))
    source = _native.Source.listing(
        name,
        len(ids.all) if ids.are_positions else ids.texts,
        packed_for_vertices(vertex_data or {}),
        _crs_text(crs),
        list(notes),
        joins,
    )
    return Listing(source, ids, vertex_data or {})


def of_pairs(name: str, pairs: Iterable[tuple[Hashable, Hashable]], data: Columns) -> Listing:
    """Edges whose vertices are their ends, in the order that they first appear."""
    positions: dict[Hashable, int] = {}
    ends = array("I", [positions.setdefault(end, len(positions)) for pair in pairs for end in pair])
    for own, position in positions.items():
        if own is None or (isinstance(own, float) and own != own):
            raise InputError(
                f"{name}: row {ends.index(position) // 2} does not name both ends of an edge"
            )
    return listing(name, OwnIds(positions), Edges(ends, data))


def ambiguous(name: str) -> InputError:
    """The refusal of rows that could be read in several ways."""
    return InputError(f'{name}: say what it holds, with `format` "edges", "points" or "matrix"')


def _crs_text(crs: object) -> str:
    """GeoPandas and OSMnx also take a bare EPSG code."""
    text = "" if crs is None else str(crs)
    return f"EPSG:{text}" if text.isdigit() else text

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
from spanwright._maps import crs_text


@dataclass(frozen=True)
class Listing:
    """What the solver reads, and what is needed to speak of it in the caller's terms."""

    source: _native.Source
    ids: Ids = field(default_factory=Ids)
    vertex_data: Columns = field(default_factory=dict)
    sets: tuple[Sequence[Hashable], Sequence[Hashable]] | None = None
    """The ids of the rows and of the columns, if this is a wide table of costs."""
    edge_keys: Sequence[Hashable] | None = None
    """The key of each edge, if this is a multigraph."""


@dataclass(frozen=True)
class Edges:
    """The edges of a listing."""

    ends: Any
    """A buffer of 32-bit positions among the ids, with the two ends of one edge after another."""
    data: Columns
    directed: bool | None = None
    """None for plain rows, which are arcs if the caller gives a direction."""
    headings: tuple[list[str], bool] | None = None
    """In a table, the headings of the ends, and whether those were guessed."""


def listing(
    name: str,
    ids: OwnIds,
    joins: Any,
    *,
    vertex_data: Columns | None = None,
    crs: object = None,
    notes: Sequence[str] = (),
) -> Listing:
    """`joins` are `Edges`, a square NumPy array of doubles, the buffers of a table of costs, or
    None for a set of points."""
    if isinstance(joins, Edges):
        joins = (joins.ends, joins.directed, packed_for_edges(joins.data), joins.headings)
    source = _native.Source.listing(
        name,
        len(ids.all) if ids.are_positions else ids.texts,
        packed_for_vertices(vertex_data or {}),
        crs_text(crs),
        list(notes),
        joins,
    )
    return Listing(source, ids, vertex_data or {})


def numbered(name: str, pairs: Iterable[tuple[Hashable, Hashable]]) -> tuple[OwnIds, Any]:
    """The vertices in the order that they first appear, and the pairs as `Edges.ends`."""
    positions: dict[Hashable, int] = {}
    ends = array("I", [positions.setdefault(end, len(positions)) for pair in pairs for end in pair])
    for own, position in positions.items():
        if own is None or (isinstance(own, float) and own != own):
            raise InputError(
                f"{name}: row {ends.index(position) // 2} does not name both ends of an edge"
            )
    return OwnIds(positions), ends


def find(name: object, names: Iterable[str]) -> str | None:
    """The column or attribute that an option names. An exact match wins over one in any case."""
    names, wanted = list(names), str(name)
    alike = (other for other in names if other.strip().lower() == wanted.strip().lower())
    return wanted if wanted in names else next(alike, None)


def ids_from(name: str, key: str, data: Columns) -> tuple[OwnIds, str]:
    """The ids in the vertex attribute `key`, and that attribute's exact name."""
    if (found := find(key, data)) is None:
        remedy = f"choose from {list(data)}" if data else "leave it out"
        raise InputError(f"{name}: `id` names {key!r}, which no vertex has; {remedy}")
    if not all(isinstance(own, Hashable) and own is not None for own in data[found]):
        raise InputError(f"{name}: a vertex has no {found!r} that can be an id; give each its own")
    return OwnIds(data[found]), found


def ambiguous(name: str) -> InputError:
    """The refusal of rows that could be read in several ways."""
    layouts = '"edges", "points", "matrix", "adjacency" or "costs"'
    return InputError(f"{name}: say what it holds, with `format` {layouts}")

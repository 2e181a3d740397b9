"""The attributes of vertices and edges, in the form that the solver's reader takes.

Numbers cross as a buffer of doubles, and all else as text. Which attribute is the weight, a
coordinate or a label is left to the reader, so the rules are those of a file.
"""

import contextlib
import math
import numbers
from array import array
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

Columns = Mapping[str, Any]
"""The values of each attribute: a list with None where one is missing, or a NumPy array."""

Packed = tuple[str, Any, list[str]]
"""A name, a buffer with NaN where there is no number, and the texts if there are any."""

# Attributes that are shown to people, so a number in one keeps the caller's spelling.
_LABELS = ("label", "name")


def columns_of(rows: Sequence[Mapping[Any, object]]) -> dict[str, list[Any]]:
    """The attributes of some vertices or edges by name."""
    names = dict.fromkeys(name for row in rows for name in row)
    return {str(name): [row.get(name) for row in rows] for name in names}


def packed_for_edges(data: Columns) -> list[Packed]:
    """The attributes of the edges."""
    return [_packed(name, values) for name, values in data.items()]


def packed_for_vertices(data: Columns) -> list[Packed]:
    """The attributes of the vertices."""
    return [column for name, values in data.items() for column in _vertex_columns(name, values)]


def _vertex_columns(name: str, values: Any) -> Iterator[Packed]:
    if name.lower() in _LABELS:
        yield name, array("d"), [_label(value) for value in values]
    elif name.lower() == "pos":
        # NetworkX's layouts give a sequence of coordinates, and Graphviz gives a text.
        yield _packed(name, [value if isinstance(value, str) else None for value in values])
        points = [list(value) if _is_point(value) else [] for value in values]
        for axis, letter in enumerate("xyz"):
            yield _packed(letter, [point[axis] if axis < len(point) else None for point in points])
    else:
        yield _packed(name, values)


def _is_point(value: object) -> bool:
    is_sequence = isinstance(value, tuple | list) or getattr(value, "ndim", None) == 1
    return is_sequence and len(value) <= 3  # type: ignore[arg-type]


def _packed(name: str, values: Any) -> Packed:
    if hasattr(values, "dtype"):
        return name, values.astype(float, order="C"), []
    if set(map(type, values)) <= {float, int}:
        with contextlib.suppress(OverflowError):
            return name, array("d", values), []
    cells = [_cell(value) for value in values]
    texts = [cell if isinstance(cell, str) else "" for cell in cells]
    doubles = array("d", [math.nan if isinstance(cell, str) else cell for cell in cells])
    return name, doubles, texts if any(texts) else []


def _cell(value: Any) -> float | str:
    if value is None:
        return math.nan
    if isinstance(value, str):
        return value.encode(errors="backslashreplace").decode()
    if getattr(value, "ndim", None) == 0 and value.dtype.kind in "biuf":
        value = value.item()
    if isinstance(value, bool):
        return str(value)
    # NumPy counts a time span as an integer, but it is a number only once it has a unit.
    if isinstance(value, int | float | Decimal | numbers.Real) and not _is_time(value):
        try:
            return float(value)
        except OverflowError:
            return math.inf
        except ValueError:
            return math.nan
    if getattr(value, "geom_type", None) in ("LineString", "MultiLineString"):
        return str(value.wkt)
    # It is no weight and no position.
    return f"<{type(value).__name__}>"


def _is_time(value: Any) -> bool:
    return hasattr(value, "dtype") and value.dtype.kind == "m"


def _label(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, tuple | list) and len(value) <= 3:
        return f"[{','.join(map(_label, value))}]"
    cell = _cell(value)
    return cell if isinstance(cell, str) else str(value)

"""Help for separators: the maximum flow that the built-in cuts use."""

from collections.abc import Iterable

from spanwright import _native
from spanwright._buffers import doubles, integers
from spanwright._errors import InputError


def minimum_cuts(
    vertex_count: int,
    tails: Iterable[int],
    heads: Iterable[int],
    capacities: Iterable[float],
    *,
    below: float,
    root: int = 0,
    terminals: Iterable[int] | None = None,
    directed: bool = False,
) -> list[list[int]]:
    """Sets of vertices that hold a terminal and not the root, and that less than `below` enters.

    The vertices are numbered from 0, and by default all are terminals. Each terminal in turn is
    the sink of a maximum flow, and then joins the root. So there is at most one set a terminal,
    and the list is empty only if no such set exists. A capacity of 0 or less is no edge.
    """
    arcs = [integers(tails, "`tails`"), integers(heads, "`heads`")]
    arcs.append(doubles(capacities, "`capacities`"))
    if len({len(own) for own in arcs}) > 1:
        raise InputError("`tails`, `heads` and `capacities` must have the same length")
    sinks = list(range(vertex_count) if terminals is None else terminals)
    if min(vertex_count, root, *sinks) < 0:
        raise InputError("vertices are numbered from 0")
    return _native.minimum_cuts(vertex_count, arcs, directed, root, sinks, below)

"""The center, by bisection over the possible radii with a set cover for each.

This is far faster for a general solver than any single model. A cover's columns are the vertices
and, on the edges, the points at which a client is just in reach, less those that are dominated.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..case import Case
from ..network import BenchError
from ..program import Minimise, Program, each
from .location import Matrix, distances

# Far above the rounding error of a weighted distance, and far below the gap between two radii.
SLACK = 1e-11

# The possible radii that are nearest to a number, on both sides of it.
Near = Callable[[float], list[float]]


def least_radius(case: Case, minimise: Minimise) -> float:
    """The optimum of the absolute or the vertex center."""
    matrix, demands = distances(case.network), np.array(case.weights_or_ones())
    weighted = demands[:, None] * matrix
    on_edges = not (case.vertex_only or case.network.is_point_set)
    near = _meeting_radii(case) if on_edges else _vertex_radii(weighted)
    too_small, enough = -SLACK, _greedy_radius(weighted, case.limit)
    while True:
        middle = (too_small + enough) / 2
        between = [r for r in near(middle) if too_small * (1 + SLACK) < r < enough * (1 - SLACK)]
        if not between:
            return enough
        radius = min(between, key=lambda r: abs(r - middle))
        columns = (weighted <= radius * (1 + SLACK)).T
        if on_edges:
            columns = np.vstack([columns, *_edge_columns(case, matrix, radius / demands)])
        if math.isfinite(minimise(_cover(columns, case.limit))):
            enough = radius
        else:
            too_small = radius


def _vertex_radii(weighted: Matrix) -> Near:
    radii = np.unique(weighted)

    def near(radius: float) -> list[float]:
        place = int(np.searchsorted(radii, radius))
        return [float(r) for r in radii[max(0, place - 1) : place + 1]]

    return near


def _meeting_radii(case: Case) -> Near:
    """Clients of demands `a` and `b` meet on a route of length `l` at radius `a b l / (a + b)`."""
    if any(length != int(length) for _, _, length in case.network.edges):
        raise BenchError("the peers' absolute center needs whole lengths")
    demands = set(case.weights_or_ones())
    steps = {a * b / (a + b) for a in demands for b in demands}
    return lambda radius: [step * (radius // step + up) for step in steps for up in (0, 1)]


def _greedy_radius(weighted: Matrix, count: int) -> float:
    """Starts from the best single site, and gives each further facility to the worst client."""
    costs = weighted[:, weighted.max(axis=0).argmin()]
    for _ in range(count - 1):
        costs = np.minimum(costs, weighted[:, costs.argmax()])
    return float(costs.max())


def _edge_columns(case: Case, matrix: Matrix, reaches: Matrix) -> list[NDArray[np.bool_]]:
    """The clients in reach of each point that is as far along an edge as some client allows."""
    columns, slack = [], SLACK * reaches.max()
    for u, v, length in case.network.edges:
        last, first = reaches - matrix[u], length - (reaches - matrix[v])
        offsets = np.unique(last[(last > 0) & (last < length)])[:, None]
        columns.append((offsets <= last + slack) | (offsets >= first - slack))
    return columns


def _cover(columns: NDArray[np.bool_], budget: int) -> Program:
    """Whether `budget` of the columns hold every client."""
    packed = {int.from_bytes(np.packbits(c).tobytes()): c for c in columns}
    kept: list[int] = []
    for bits in sorted(packed, key=int.bit_count, reverse=True):
        if all(bits & other != bits for other in kept):
            kept.append(bits)
    program = Program(any_solution=True)
    program.at_most(each(program.column(1) for _ in kept), budget)
    for row in np.array([packed[bits] for bits in kept]).T:
        program.at_least(each(np.flatnonzero(row).tolist()), 1)
    return program

"""Distances, and Elloumi's model of the median.

A client has a column for each distinct distance, which is 1 if no facility is that near. Each row
ties it to the one before, so that a site stands once for each client and the matrix is sparse.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from ..case import Case
from ..network import BenchError, Network
from ..program import Program, each

Matrix = NDArray[np.float64]


def distances(network: Network) -> Matrix:
    """The length of a shortest path between each two vertices."""
    lengths = np.full((network.size, network.size), np.inf)
    for u, v, length in network.arcs():
        lengths[u, v] = length
    matrix: Matrix = shortest_path(csgraph_from_dense(lengths, null_value=np.inf))
    if not np.isfinite(matrix).all():
        raise BenchError("the peers' location models need a connected network")
    return matrix


def median(case: Case) -> Program:
    """The model of the median."""
    program, size = Program(), case.network.size
    sites = np.array([program.column() for _ in range(size)])
    program.at_most(each(sites.tolist()), case.limit)
    for demand, row in zip(case.weights_or_ones(), distances(case.network), strict=True):
        # With all p facilities placed, one of them is among any n - p + 1 sites.
        rings = np.unique(np.sort(row)[: max(1, size - case.limit + 1)]).tolist()
        nearer = None
        for ring, following in zip(rings, [*rings[1:], None], strict=True):
            terms = each(sites[row == ring].tolist())
            unserved = None
            if following is not None:
                unserved = program.column(demand * (following - ring), integer=False)
                terms.append((unserved, 1))
            if nearer is None:
                program.at_least(terms, 1)
            else:
                program.at_least([*terms, (nearer, -1)], 0)
            nearer = unserved
    return program

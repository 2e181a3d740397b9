"""The Steiner tree in the directed cut model, with flow-balance rows (Koch and Martin, 1998).

The tree is directed away from one terminal. An arc enters each set of vertices that holds another
terminal and not that root, and maximum flows separate those rows.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy.sparse

import spanwright

from .model import VIOLATION, Cut, Indices, Model, Numbers

# The creep flow: a capacity that is shared out over all arcs, and too small to hide a whole cut.
CREEP = 0.01


@dataclass(frozen=True)
class DirectedCuts:
    """Separates the cuts between the first terminal and the others."""

    size: int
    tails: Indices
    heads: Indices
    terminals: Indices

    def __call__(self, x: Numbers) -> Iterator[Cut]:
        """Of a terminal's minimum cuts, one with few arcs, which takes far fewer rounds."""
        support = (self.tails, self.heads, x + CREEP / len(x))
        root, *others = self.terminals.tolist()
        for vertices in spanwright.minimum_cuts(
            self.size, *support, below=1 - VIOLATION, root=root, terminals=others, directed=True
        ):
            inside = np.zeros(self.size, bool)
            inside[vertices] = True
            yield Cut(np.flatnonzero(inside[self.heads] & ~inside[self.tails]), 1, math.inf)


def generated(size: int, edges: int, terminal_count: int, seed: int) -> Model:
    """A random connected graph with incidence weights, which reductions and LPs find hard.

    An edge weighs about 100, and 100 more for each of its ends that is a terminal.
    """
    rng = np.random.default_rng([size, edges, terminal_count, seed])
    later = np.arange(1, size)
    pairs = dict.fromkeys(zip(rng.integers(later).tolist(), later.tolist(), strict=True))
    while len(pairs) < edges:
        first, second = sorted(rng.choice(size, 2, replace=False).tolist())
        pairs[first, second] = None
    u, v = np.array(list(pairs)).T
    terminals = rng.choice(size, terminal_count, replace=False)
    means = 100 * (1 + np.isin(u, terminals).astype(int) + np.isin(v, terminals))
    weights = rng.normal(means, 5).round()
    name = f"{size} vertices, {edges} edges, {terminal_count} terminals, seed {seed}"
    tails, heads = np.concatenate((u, v)), np.concatenate((v, u))
    return _model(name, DirectedCuts(size, tails, heads, terminals), np.tile(weights, 2))


def _model(name: str, graph: DirectedCuts, costs: Numbers) -> Model:
    """One arc enters a terminal, and none the root. Another vertex has at most one, and no fewer
    leave it than enter it."""
    arcs, shape = np.arange(len(costs)), (graph.size, len(costs))
    entering, leaving = (
        scipy.sparse.csr_array((np.ones(len(arcs)), (ends, arcs)), shape)
        for ends in (graph.heads, graph.tails)
    )
    least, most = np.zeros(graph.size), np.ones(graph.size)
    least[graph.terminals[1:]] = 1
    most[graph.terminals[0]] = 0
    others = np.setdiff1d(np.arange(graph.size), graph.terminals)
    matrix = scipy.sparse.vstack((entering, (leaving - entering)[others]), format="csr")
    lower = np.concatenate((least, np.zeros(len(others))))
    upper = np.concatenate((most, np.full(len(others), math.inf)))
    return Model(name, costs, matrix, lower, upper, graph)

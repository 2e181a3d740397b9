"""Ordered trees, by a covering-style ordering.

For each distinct weight, a binary for each `i` says that at least `i` edges of the tree are that
light. Where it is on, the `i`-th weight is spared the step up to the next weight. Such a count lies
between those of a maximum and a minimum spanning tree, which fixes many of the binaries.
"""

import itertools

from networkx.utils import UnionFind

from ..case import Case
from ..network import BenchError, Edge
from ..program import Program, each
from . import arborescence


def covering(case: Case, *, by_flow: bool) -> Program:
    """The model for any coefficients."""
    if not case.coefficients:
        raise BenchError("ordered needs an --objective")
    edges, size = case.network.edges, len(case.coefficients)
    weights = sorted({weight for _, _, weight in edges})
    program = Program(constant=weights[-1] * sum(case.coefficients))
    tree = arborescence.add(program, case.network, 0, by_flow=by_flow)
    lighter: dict[int, int] = {}
    for weight, following in itertools.pairwise(weights):
        light = [edge for edge in edges if edge[2] <= weight]
        least, most = size - _rank([edge for edge in edges if edge[2] > weight]), _rank(light)
        step = following - weight
        program.constant -= step * sum(case.coefficients[:least])
        reaches = {i: program.column(-step * case.coefficients[i]) for i in range(least, most)}
        chosen = each(column for u, v, _ in light for column in tree.edge(u, v))
        program.equal(chosen + each(reaches.values(), -1), least)
        for i, column in reaches.items():
            if i + 1 in reaches:
                program.at_least([(column, 1), (reaches[i + 1], -1)], 0)
            if i in lighter:
                program.at_least([(column, 1), (lighter[i], -1)], 0)
        # The edges of this weight alone raise the count by their own rank at most.
        gain = _rank([edge for edge in light if edge[2] == weight])
        for i, column in lighter.items():
            if i + gain in reaches:
                program.at_least([(column, 1), (reaches[i + gain], -1)], 0)
        lighter = reaches
    return program


def _rank(edges: list[Edge]) -> int:
    """The size of a largest forest among the edges."""
    sets, rank = UnionFind(), 0
    for u, v, _ in edges:
        rank += sets[u] != sets[v]
        sets.union(u, v)
    return rank

"""Branch vertices, their degree sum, and leaves.

A vertex with a switch `y` has `x(S) <= r + (|S| - r) y` for each set `S` of its edges, where `r` is
2, and for each set of its leaving arcs, where `r` is 1. All of these together say that the sum of
`max(0, x - y)` is at most `r (1 - y)`, which takes one more column for each edge or arc. Bridges
are fixed, and so is the switch of a vertex in three blocks.
"""

import itertools
from collections import Counter

import networkx as nx

from ..case import Case
from ..program import Program, each
from . import arborescence

# Up to this degree the subsets are fewer than the rows and columns that would replace them.
MAX_LISTED_DEGREE = 4


def degrees(case: Case, *, by_flow: bool) -> Program:
    """The model of any of the three problems."""
    graph = nx.Graph([(u, v) for u, v, _ in case.network.edges])
    blocks = Counter(v for block in nx.biconnected_components(graph) for v in block)
    root = max(graph, key=lambda v: (blocks[v], graph.degree[v]))
    program = Program()
    tree = arborescence.add(program, case.network, root, by_flow=by_flow)
    for u, v in nx.bridges(graph):
        program.equal(each(tree.edge(u, v)), 1)
    for v, cost in enumerate(case.weights_or_ones()):
        edges = [tree.edge(v, u) for u in tree.neighbours[v]]
        degree = each(itertools.chain(*edges))
        if case.problem == "leaves":
            program.at_least([*degree, (program.column(1), 1)], 2)
        elif len(edges) > 2:
            switch = program.column(cost if case.problem == "branch-vertices" else 0)
            if blocks[v] > 2:
                program.equal([(switch, 1)], 1)
            else:
                _limit(program, edges, 2, switch)
                if v != root:
                    _limit(program, [[leaving] for leaving, _ in edges], 1, switch)
            if case.problem == "degree-sum":
                paid = program.column(cost, len(edges))
                program.at_most([*degree, (switch, 2), (paid, -1)], 2)
                program.at_most([(switch, 3), (paid, -1)], 0)
    return program


def _limit(program: Program, links: list[list[int]], room: int, switch: int) -> None:
    """No more than `room` of the links are used, unless the switch is on."""
    if len(links) <= MAX_LISTED_DEGREE:
        for size in range(room + 1, len(links) + 1):
            for subset in itertools.combinations(links, size):
                program.at_most([*each(itertools.chain(*subset)), (switch, room - size)], room)
        return
    surpluses = [program.column(integer=False) for _ in links]
    for link, surplus in zip(links, surpluses, strict=True):
        program.at_most(each(link) + each([switch, surplus], -1), 0)
    program.at_most([*each(surpluses), (switch, room)], room)

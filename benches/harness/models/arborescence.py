"""A spanning tree, directed away from a root."""

from dataclasses import dataclass

from ..network import Network
from ..program import Program, each


@dataclass(frozen=True)
class Arborescence:
    """The arcs' columns: by their ends, and for each vertex its neighbours."""

    arcs: dict[tuple[int, int], int]
    neighbours: list[list[int]]

    def edge(self, u: int, v: int) -> list[int]:
        """The two columns whose sum says whether an edge is in the tree."""
        return [self.arcs[u, v], self.arcs[v, u]]


def add(program: Program, network: Network, root: int, *, by_flow: bool) -> Arborescence:
    """One arc enters each vertex but the root, and a flow or the depths rule out cycles."""
    arcs = {(u, v): program.column(upper=int(v != root)) for u, v, _ in network.arcs()}
    tree = Arborescence(arcs, [[] for _ in network.ids])
    for u, v in arcs:
        tree.neighbours[u].append(v)
    for v, neighbours in enumerate(tree.neighbours):
        program.equal(each(arcs[u, v] for u in neighbours), int(v != root))
    for u, v, _ in network.edges:
        program.at_most(each(tree.edge(u, v)), 1)
    (_add_flow if by_flow else _add_depths)(program, tree, root)
    return tree


def _add_flow(program: Program, tree: Arborescence, root: int) -> None:
    """The root sends one unit to each other vertex, along chosen arcs."""
    most = len(tree.neighbours) - 1
    flows = {arc: program.column(upper=most, integer=False) for arc in tree.arcs}
    for arc, chosen in tree.arcs.items():
        program.at_most([(flows[arc], 1), (chosen, -most)], 0)
    for v, neighbours in enumerate(tree.neighbours):
        if v != root:
            entering = each(flows[u, v] for u in neighbours)
            program.equal(entering + each((flows[v, u] for u in neighbours), -1), 1)


def _add_depths(program: Program, tree: Arborescence, root: int) -> None:
    """Miller, Tucker and Zemlin's rows, lifted: a child is exactly one deeper than its parent."""
    size = len(tree.neighbours)
    depths = [program.column(upper=(size - 1) * (v != root), integer=False) for v in range(size)]
    for (u, v), chosen in tree.arcs.items():
        terms = [(depths[u], 1.0), (depths[v], -1), (chosen, size), (tree.arcs[v, u], size - 2)]
        program.at_most(terms, size - 1)

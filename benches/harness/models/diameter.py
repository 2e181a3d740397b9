"""Bounded diameter and hops, by arcs that are indexed by depth.

The vertices at depth 0 are the root, one centre, or the ends of one central edge. An arc into a
depth needs its tail one level up, and reached by another arc than its own reverse.
"""

from ..case import Case
from ..program import Program, each


def layered(case: Case) -> Program:
    """The model of either problem."""
    program, network = Program(), case.network
    depth = min(case.limit if case.problem == "hops" else case.limit // 2, network.size - 1)
    at = [[program.column() for _ in range(depth + 1)] for _ in network.ids]
    for levels in at:
        program.equal(each(levels), 1)
    # The column of the arc by which a vertex was reached on the level above.
    previous = _add_centre(program, case, [levels[0] for levels in at])
    for level in range(1, depth + 1):
        arcs = {(u, v): program.column(weight) for u, v, weight in network.arcs()}
        entering: list[list[int]] = [[] for _ in network.ids]
        for (u, v), column in arcs.items():
            entering[v].append(column)
            reverse = [previous[v, u]] if previous else []
            program.at_most([*each([column, *reverse]), (at[u][level - 1], -1)], 0)
        for v, columns in enumerate(entering):
            program.equal([*each(columns), (at[v][level], -1)], 0)
        previous = arcs
    return program


def _add_centre(program: Program, case: Case, is_central: list[int]) -> dict[tuple[int, int], int]:
    """Chooses depth 0. Returns the central edges' columns by both their arcs, if there are any."""
    if case.problem == "hops":
        program.equal([(is_central[case.root], 1)], 1)
    if case.problem == "hops" or case.limit % 2 == 0:
        program.equal(each(is_central), 1)
        return {}
    edges: dict[tuple[int, int], int] = {}
    touching: list[list[int]] = [[] for _ in is_central]
    for u, v, weight in case.network.edges:
        edges[u, v] = edges[v, u] = program.column(weight)
        touching[u].append(edges[u, v])
        touching[v].append(edges[u, v])
    program.equal(each(is_central), 2)
    for columns, central in zip(touching, is_central, strict=True):
        program.equal([*each(columns), (central, -1)], 0)
    return edges

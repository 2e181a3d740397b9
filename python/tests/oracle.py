"""Small seeded instances of every problem, with their optima by brute force."""

import random
from itertools import combinations

import networkx as nx

import spanwright


def random_graph(seed):
    rng = random.Random(seed)
    ids = [("v", number) for number in range(rng.randint(4, 6))]
    ends = [(vertex, rng.choice(ids[:at])) for at, vertex in enumerate(ids) if at]
    ends += [tuple(rng.sample(ids, 2)) for _ in range(4)]
    return nx.Graph([(u, v, {"weight": rng.randint(0, 9)}) for u, v in ends])


def spanning_trees(graph):
    subsets = combinations(graph.edges(data=True), len(graph) - 1)
    trees = (nx.Graph(list(edges)) for edges in subsets)
    return [tree for tree in trees if len(tree) == len(graph) and nx.is_tree(tree)]


def cases(seed):
    """For each problem, its function, graph and arguments, and its optimum or None."""
    graph, root = random_graph(seed), ("v", 1)
    trees = spanning_trees(graph)
    far = dict(nx.all_pairs_dijkstra_path_length(graph))
    served = [[min(far[v][a], far[v][b]) for v in graph] for a, b in combinations(graph, 2)]

    def best(value, allows=lambda tree: True):
        return min((value(tree) for tree in trees if allows(tree)), default=None)

    def weights(tree):
        return [weight for _, _, weight in tree.edges(data="weight")]

    def total(tree):
        return sum(weights(tree))

    expected = [
        (spanwright.branch_vertices, {}, best(lambda t: sum(d > 2 for _, d in t.degree))),
        (spanwright.degree_sum, {}, best(lambda t: sum(d for _, d in t.degree if d > 2))),
        (spanwright.leaves, {}, best(lambda t: sum(d == 1 for _, d in t.degree))),
        (spanwright.diameter, {"max_diameter": 3}, best(total, lambda t: nx.diameter(t) <= 3)),
        (
            spanwright.hops,
            {"root": root, "max_hops": 2},
            best(total, lambda t: nx.eccentricity(t, root) <= 2),
        ),
        (
            spanwright.ordered,
            {"objective": "range"},
            best(lambda t: max(weights(t)) - min(weights(t))),
        ),
        (spanwright.center, {"p": 2, "vertex_only": True}, min(map(max, served))),
        (spanwright.median, {"p": 2}, min(map(sum, served))),
    ]
    return [(solve, graph, arguments, optimum) for solve, arguments, optimum in expected]

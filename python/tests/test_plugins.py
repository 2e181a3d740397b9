"""Plug-ins on the built-in problems, in the caller's own edges and sites."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import pairs

import spanwright
from spanwright import PluginError, Row

TREE_PROBLEMS = {
    "tree": {},
    "branch_vertices": {},
    "degree_sum": {},
    "leaves": {},
    "diameter": {"max_diameter": 4},
    "hops": {"root": ("v", 0), "max_hops": 3},
    "ordered": {"objective": "range"},
}


def priced_graph(seed, kind=nx.Graph):
    """Light edges are dear."""
    rng, graph = random.Random(seed), kind()
    ids = [("v", number) for number in range(8)]
    ends = [(vertex, rng.choice(ids[:at])) for at, vertex in enumerate(ids) if at]
    for number, (u, v) in enumerate(ends + [rng.sample(ids, 2) for _ in range(10)]):
        weight = rng.randint(1, 20)
        key = {"key": f"e{number}"} if graph.is_multigraph() else {}
        graph.add_edge(u, v, weight=weight, price=25 - weight + rng.randint(0, 9), **key)
    return graph


def within_budget(prices, budget):
    def lazy(point):
        spent = sum(price * point.values[edge] for edge, price in prices.items())
        if spent > budget + point.tolerance:
            yield Row(prices, upper=budget)

    return lazy


@pytest.mark.parametrize("problem", TREE_PROBLEMS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_a_budget_as_a_lazy_function_gives_the_keyword_s_optimum(problem, kind):
    solve, binding = getattr(spanwright, problem), 0
    for seed in range(8):
        graph = priced_graph(seed, kind)
        prices = nx.get_edge_attributes(graph, "price")
        least = nx.minimum_spanning_tree(graph, "price").size("price")
        budget = least + (-1, 3, 8, 15)[seed % 4]
        options = TREE_PROBLEMS[problem] | {"weight": "weight", "threads": 1 + seed % 2}
        expected = solve(graph, budget={"price": budget}, **options)
        result = solve(graph, lazy=within_budget(prices, budget), shuffle=seed or None, **options)
        assert (result.status, result.objective) == (expected.status, expected.objective), seed
        binding += expected.objective not in (None, solve(graph, **options).objective)
    assert binding


@pytest.mark.parametrize("problem", ["median", "center", "max_cover", "cover"])
def test_sites_that_exclude_each_other_equal_brute_force(problem):
    binding = 0
    for seed in range(8):
        graph = priced_graph(seed)
        far = dict(nx.all_pairs_dijkstra_path_length(graph))
        arguments, value = {
            "median": ({"p": 2}, lambda sites, near: sum(near)),
            "center": ({"p": 2, "vertex_only": True}, lambda sites, near: max(near)),
            "max_cover": ({"p": 2, "radius": 14}, lambda sites, near: sum(d > 14 for d in near)),
            "cover": (
                {"radius": 15, "vertex_only": True},
                lambda sites, near: len(sites) if max(near) <= 15 else None,
            ),
        }[problem]
        options = arguments | {"weight": "weight", "threads": 1 + seed % 2}
        free = getattr(spanwright, problem)(graph, **options)
        rivals = [*free.facilities, ("v", seed)]
        row = Row.of(set(rivals), upper=seed % 2 * (len(free.facilities) - 1))
        sizes = range(1, 9) if problem == "cover" else [1, 2]
        values = [
            value(sites, [min(far[site][client] for site in sites) for client in graph])
            for size in sizes
            for sites in combinations(graph, size)
            if len(set(sites) & set(rivals)) <= row.upper
        ]
        result = getattr(spanwright, problem)(graph, lazy=lambda _, row=row: row, **options)
        assert result.objective == min((own for own in values if own is not None), default=None)
        binding += result.objective != free.objective
    assert binding


def test_the_variables_of_a_table_of_costs_are_its_sites():
    costs = pd.DataFrame([[1, 4, 9], [2, 3, 1]], index=["b", "c"], columns=["a", "b", "x"])

    def not_at_a(point):
        assert list(point.variables) == list(point.values) == ["a", "b", "x"]
        assert point.values.array.tolist() == [point.values[site] for site in "abx"]
        yield Row({"a": 1}, upper=0)

    assert spanwright.median(costs, 1, lazy=not_at_a).facilities == ["b"]


def test_an_edge_goes_by_its_ends_in_either_order_and_a_parallel_one_by_its_rank():
    edges = [("a", "b", 1), ("b", "c", 1), ("b", "a", 2), ("a", "b", 4), ("c", "c", 1)]

    def neither_light_one(point):
        values = point.values
        assert values["a", "b"] == values["b", "a"] == pytest.approx(1)
        assert values["a", "b"] == pytest.approx(sum(values["a", "b", key] for key in range(3)))
        assert (values["c", "b"], values["c", "c"], len(values)) == (1, 0, 4)
        assert ("a", "c") not in values
        assert np.asarray(values).tolist() == [values[edge] for edge in point.variables]
        with pytest.raises(KeyError, match="3 variables; name one of"):
            point.reduced_costs["a", "b"]
        return Row.of([("b", "a", 0), ("a", "b", 1)], upper=0)

    assert spanwright.tree(edges, lazy=neither_light_one).objective == 5


def test_a_number_names_a_vertex_of_a_file():
    free = spanwright.tree("plane-30.tsp")
    u, v, _ = free.tree[0]
    result = spanwright.tree("plane-30.tsp", lazy=lambda _: Row({(int(u), int(v)): 1}, upper=0))
    assert pairs(free) - pairs(result) == {frozenset((u, v))}
    with pytest.raises(PluginError, match=r"the network has no edge \(1, 31\)"):
        spanwright.tree("plane-30.tsp", lazy=lambda _: Row({(1, 31): 1}, upper=0))


@pytest.mark.parametrize("problem", TREE_PROBLEMS)
def test_every_kind_of_plug_in_keeps_the_optimum_of_a_tree_problem(problem):
    solve, called = getattr(spanwright, problem), set()
    for seed in range(6):
        graph = priced_graph(seed)
        prices = nx.get_edge_attributes(graph, "price")
        budget = nx.minimum_spanning_tree(graph, "price").size("price") + 6
        options = TREE_PROBLEMS[problem] | {"weight": "weight", "threads": 1}
        best = solve(graph, budget={"price": budget}, **options)

        def star(point, graph=graph):
            yield Row.of(graph.edges(("v", 0)), lower=1)

        def rounded(point):
            support = nx.Graph([(u, v, {"x": x}) for (u, v), x in point.support.items()])
            return nx.maximum_spanning_tree(support, "x")

        def last(node):
            return node.candidates[-1]

        result = solve(
            graph,
            lazy=within_budget(prices, budget),
            cuts=star,
            heuristic=rounded,
            branching=last,
            bound=lambda node, best=best: None if best.objective is None else best.objective - 1,
            node_order=lambda node: -node.depth,
            known_optimum=best if best.tree else None,
            **options,
        )
        assert result.objective == best.objective, seed
        called |= {own["name"] for own in result.stats["plugins"] if own["calls"]}
    assert called >= {"star", "rounded"}
    # The other problems may close each of these small instances at its root.
    assert problem != "tree" or called >= {"last", "bound", "node_order"}

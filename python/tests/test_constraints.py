"""Side constraints, the next best trees and conflicts, in the caller's own ids."""

import itertools
import pickle

import networkx as nx
import pandas as pd
import pytest

import spanwright

CABLES = pd.DataFrame(
    {
        "source": [1, 2, 2, 3, 1, 2],
        "target": [2, 3, 1, 4, 4, 4],
        "weight": [1, 1, 1, 1, 4, 2],
        "delay": [9.5, 1, 0.5, 7, 1, 2.5],
        "owner": ["north", "west", "south", "west", "east", "east"],
    }
)


def pairs(tree):
    return {frozenset(edge[:2]) for edge in tree}


def test_a_tree_joins_back_to_its_table():
    result = spanwright.tree(CABLES, budget={"delay": 4})
    for own in result, pickle.loads(pickle.dumps(result)):
        rows = CABLES.iloc[own.input_indices]
        assert (own.objective, rows.delay.sum(), sorted(rows.index)) == (4, 4, [1, 2, 5])
        assert own.edge_attributes["owner"] == list(rows.owner)
        assert own.to_networkx().edges[1, 2]["owner"] == "south"
        assert own.details["budget_totals"] == {"delay": 4}


@pytest.mark.parametrize(
    "edges",
    [[(4, 1)], [(1, 4, 4.0)], nx.Graph([(1, 4)]), pd.DataFrame({"target": [1], "source": [4]})],
)
def test_edges_are_given_in_any_form(edges):
    assert frozenset((1, 4)) in pairs(spanwright.tree(CABLES, require=edges).tree)
    assert spanwright.leaves(CABLES, forbid=edges, degree_limits={2: 2}).objective == 2


def test_the_best_trees_are_those_that_networkx_lists():
    graph = nx.grid_2d_graph(3, 4)
    for number, (u, v) in enumerate(graph.edges):
        graph.edges[u, v]["weight"] = number * 7 % 10
    listed = itertools.islice(nx.SpanningTreeIterator(graph), 40)
    result = spanwright.tree(graph, best=40)
    trees = [result, *result.alternatives]
    assert [own.objective for own in trees] == [own.size("weight") for own in listed]
    assert len({frozenset(pairs(own.tree)) for own in trees}) == 40
    assert all(nx.is_tree(nx.Graph(edge[:2] for edge in own.tree)) for own in trees)


def test_a_conflict_is_in_the_callers_ids():
    result = spanwright.tree(CABLES, require=[(2, 1), (2, 3), (3, 4)], degree_limits={3: 1, 1: 1})
    assert (result.status, result.tree) == ("infeasible", None)
    assert result.conflict == [
        {"constraint": "require", "u": 2, "v": 3},
        {"constraint": "require", "u": 3, "v": 4},
        {"constraint": "degree_limit", "vertex": 3, "limit": 1},
    ]


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"require": [(1, 9)]}, "`require` names 9"),
        ({"require": (1, 2)}, "each a pair"),
        ({"forbid": [(1, 3)]}, '`forbid` names the edge "1"-"3"'),
        ({"budget": {"risk": 1}}, '"risk", which `budget` names'),
        ({"budget": {"owner": 1}}, '"north"'),
        ({"degree_limit": 1.5}, "`degree_limit`"),
    ],
)
def test_a_faulty_constraint_is_named(keywords, cause):
    with pytest.raises(spanwright.InputError, match=cause):
        spanwright.tree(CABLES, **keywords)


def test_a_cluster_knows_the_budgets_and_lists_the_same_trees():
    keywords = {"budget": {"delay": 11}, "best": 5}
    alone, shared = (spanwright.tree(CABLES, workers=size, **keywords) for size in (None, 2))
    assert shared.status == "optimal"
    values = [[own.objective for own in run.alternatives] for run in (alone, shared)]
    assert values[0] == values[1]
    assert len(values[0]) == 4

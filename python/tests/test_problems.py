"""The functions of the problems, and their own arguments."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import command, weighted
from oracle import cases

import spanwright
from spanwright import EdgePoint, InputError

PATH = weighted(("a", "b", 2), ("b", "c", 4), ("c", "d", 1))


@pytest.mark.parametrize("seed", range(12))
def test_every_problem_agrees_with_brute_force(seed):
    for solve, graph, arguments, optimum in cases(seed):
        result = solve(graph, **arguments)
        status = "infeasible" if optimum is None else "optimal"
        assert (result.status, result.objective) == (status, optimum), solve.__name__
        assert all(graph[u][v]["weight"] == weight for u, v, weight in result.tree or [])


def test_a_call_gives_the_json_of_the_command():
    own = spanwright.median("town.csv", 4, demands="town-demands.csv", fixed=["A1"], threads=1)
    words = "solve median town.csv -p 4 --demands town-demands.csv --fixed A1 --threads 1 --json"
    theirs = json.loads(command(*words.split()).stdout)
    assert json.loads(own.to_json()) | {"stats": None} == theirs | {"stats": None}
    assert own.objective == 19430


def test_a_center_may_lie_inside_an_edge():
    result = spanwright.center(PATH, p=1)
    assert (result.objective, result.facilities) == (3.5, [EdgePoint("b", "c", 1.5)])
    assert result.assignments["a"] == (0, 3.5)
    assert result.details["exact_radius"] == "7/2"


def test_a_cover_lies_on_the_edges_or_names_the_clients_that_no_site_covers():
    result = spanwright.cover(PATH, 3.5)
    assert (result.objective, result.facilities) == (1, [EdgePoint("b", "c", 1.5)])
    assert spanwright.cover(PATH, 3.5, vertex_only=True, start=["a", "b", "c"]).objective == 2
    cheapest = spanwright.cover(PATH, 4, opening_costs={"a": 1, "b": 5, "c": 3, "d": 1.5})
    assert (cheapest.objective, cheapest.facilities) == (2.5, ["a", "d"])
    stranded = spanwright.cover(nx.convert_node_labels_to_integers(PATH), radius=2, sites=[0])
    assert (stranded.status, stranded.clients) == ("infeasible", [2, 3])
    with pytest.raises(InputError, match="`radius` is -1"):
        spanwright.cover(PATH, -1)


def test_a_maximal_cover_gives_what_it_covers():
    result = spanwright.max_cover(PATH, radius=2, p=1, demands={"a": 1, "c": 1, "d": 2})
    assert (result.objective, result.details) == (1, {"covered_demand": 3, "covered_share": 0.75})


def test_demands_come_as_mapping_series_attribute_sequence_or_file(tmp_path):
    graph = nx.convert_node_labels_to_integers(PATH)
    demands = {3: 10, 0: 1}
    nx.set_node_attributes(graph, demands, "people")
    (tmp_path / "demands.csv").write_text("vertex,demand\n3,10\n0,1\n")
    forms = demands, pd.Series(demands), "people", np.array([1, 0, 0, 10]), tmp_path / "demands.csv"
    for form in forms:
        result = spanwright.median(graph, 1, demands=form)
        assert (result.objective, result.facilities) == (7, [3])
    assert "no demand for 2 of the vertices" in spanwright.median(graph, 1, demands=demands).reading


def test_opening_costs_decide_the_number_of_facilities():
    graph = nx.path_graph(5)
    result = spanwright.median(graph, opening_costs={0: 1, 3: 0.5})
    assert (result.objective, result.facilities) == (4.5, [0, 3])
    assert (result.details["opening_cost"], result.details["service_cost"]) == (1.5, 3)
    assert spanwright.median(graph, 1, opening_costs={0: 1, 3: 0.5}).objective == 7.5
    assert spanwright.median(graph, 3, opening_costs=[9] * 5).facilities == [2]
    with pytest.raises(InputError, match="not negative"):
        spanwright.median(graph, opening_costs={0: -1})


def test_fixed_facilities_and_sites_take_any_id():
    graph = nx.relabel_nodes(PATH, {"a": "a, b", "d": (1, 2)})
    result = spanwright.median(graph, 2, fixed=["a, b"], sites={(1, 2)})
    assert (result.objective, result.facilities) == (3, ["a, b", (1, 2)])


def test_vertex_costs_and_the_threshold_change_the_objective():
    star = nx.star_graph(3)
    assert spanwright.branch_vertices(star, vertex_costs={0: 2.5}).objective == 2.5
    assert spanwright.branch_vertices(star, max_degree=3).objective == 0
    assert spanwright.degree_sum(
        star, cuts=[], reductions=["blocks", "forced-vertices"]
    ).branch_vertices == [0]


def test_coefficients_come_as_numbers_or_as_a_file(tmp_path):
    coefficients = [2, -3, 0, 4, -1, -2, 3]
    (tmp_path / "list.txt").write_text(" ".join(map(str, coefficients)))
    for form in coefficients, np.array(coefficients), tmp_path / "list.txt":
        assert spanwright.ordered("cables.csv", coefficients=form).objective == 34


def test_a_files_ids_may_be_named_by_number():
    assert spanwright.hops(Path("plane-30.tsp"), root=1, max_hops=3).objective == 4777


def test_a_disconnected_network_is_a_result_and_no_exception():
    graph = weighted((1, 2, 1), (2, 3, 1), (8, 9, 1))
    result = spanwright.leaves(graph)
    assert (result.status, result.tree, result.components) == (
        "infeasible",
        None,
        [[1, 2, 3], [8, 9]],
    )
    assert "`largest_component`" in str(result)
    kept = spanwright.median(graph, 1, demands=dict.fromkeys(graph, 1), largest_component=True)
    assert kept.facilities == [2]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"p": 0}, InputError, "at least"),
        ({"p": 1.5}, InputError, "'1.5' for `p`"),
        ({"p": None}, InputError, "facilities with `p`"),
        ({"time_limit": -1}, InputError, "`time_limit`"),
        ({"threads": 0}, InputError, "threads"),
        ({"method": "covr"}, InputError, "possible values.*cover"),
        ({"timelimit": 1}, TypeError, r"center\(\) got an unexpected keyword argument 'timelimit'"),
        ({"demands": {"z": 1}}, InputError, "`demands` names 'z'"),
        ({"demands": {"a": float("nan")}}, InputError, "nan for 'a'"),
        ({"demands": {"a": -1}}, InputError, "not negative"),
        ({"demands": [1, 2, 3, 4]}, InputError, "give a mapping"),
        ({"demands": "people"}, InputError, "no vertex has"),
        ({"demands": Path("nowhere.csv")}, FileNotFoundError, "nowhere.csv"),
        ({"fixed": "a"}, TypeError, "list of vertices"),
        ({"weight": "weight", "distance": "hops"}, InputError, "`weight` and `distance`"),
        ({"cluster": True, "deterministic": True}, InputError, "`deterministic`"),
    ],
)
def test_a_wrong_argument_raises_and_is_named(arguments, error, message):
    with pytest.raises(error, match=message):
        spanwright.center(PATH, **{"p": 1} | arguments)


def test_ordered_needs_exactly_one_objective():
    for arguments in {}, {"objective": "range", "coefficients": [1, 1, 1]}:
        with pytest.raises(TypeError, match="either"):
            spanwright.ordered(PATH, **arguments)

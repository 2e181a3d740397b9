"""Every number is used or named, and what reads two ways is refused: in memory as in a file."""

import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sparse

import spanwright
from spanwright import InputError

# A ring whose lightest tree weighs 12. With its zeros as distances, that would be 3.
RING = np.array([[0, 3, 0, 9], [3, 0, 4, 0], [0, 4, 0, 5], [9, 0, 5, 0]])
TOWNS = pd.DataFrame(
    {"code": [11, 12, 13], "x": [0, 300, 1000], "y": [0, 0, 0], "people": [1, 1, 9]}
)


def lightest(network, **options):
    return spanwright.ordered(network, "sum", **options)


@pytest.mark.parametrize("matrix", [RING, pd.DataFrame(RING, list("abcd"), list("abcd"))])
def test_a_weighted_adjacency_matrix_is_refused_with_both_remedies(matrix):
    with pytest.raises(InputError, match=r'`format="adjacency"`.*`format="matrix"`'):
        lightest(matrix)
    assert lightest(matrix, format="adjacency").objective == 12
    assert lightest(matrix, format="matrix").objective == 3


def test_zeros_are_no_edges_in_any_matrix_that_is_called_an_adjacency_matrix():
    stored_zeros = sparse.coo_array((RING.ravel(), np.divmod(np.arange(16), 4)))
    assert lightest(stored_zeros).objective == 3
    for matrix in stored_zeros, RING.tolist(), np.where(RING, RING, np.inf):
        assert lightest(matrix, format="adjacency").objective == 12
    with pytest.raises(InputError, match="give `format` to `read`"):
        lightest(spanwright.read(stored_zeros), format="adjacency")
    star = nx.to_numpy_array(nx.star_graph(3))
    with pytest.raises(InputError, match="adjacency"):
        spanwright.leaves(star)
    assert spanwright.leaves(star, format="adjacency").objective == 3


def test_one_triangle_of_a_matrix_is_enough():
    text = ",10,20,30,40\n10,,,,\n20,3,,,\n30,7,4,,\n40,9,8,5,\n"
    table = pd.read_csv(io.StringIO(text), index_col=0)
    for matrix in table, table.fillna(0):
        assert {edge.weight for edge in lightest(matrix).tree} == {3, 4, 5}
    assert spanwright.median(table, 1, fixed=[30]).objective == 16


def test_a_length_by_another_name_wins_over_coordinates_and_other_numbers_are_named():
    graph = nx.Graph([(0, 1, {"length_m": 70.5, "lanes": 2})])
    nx.set_node_attributes(graph, {0: {"x": 0, "y": 0, "people": 5}, 1: {"x": 3, "y": 4}})
    result = lightest(graph)
    assert result.objective == 70.5
    assert 'numbers under "lanes" are unused' in result.reading
    assert 'numbers under "people" are unused' in result.reading
    with pytest.raises(InputError, match='"minutes"'):
        lightest(pd.DataFrame({"u": [0], "v": [1], "minutes": [3.5]}))


def test_an_attribute_that_gives_demands_or_costs_is_not_named_as_unused():
    points = TOWNS.drop(columns="code")
    assert "`demand_column`" in spanwright.median(points, 1).reading
    for option in "demands", "demand_column":
        result = spanwright.median(points, 1, **{option: "people"})
        assert (result.objective, result.facilities) == (1700, [2])
        assert "unused" not in result.reading
    assert "unused" not in spanwright.degree_sum(points, vertex_costs="people").reading
    with pytest.raises(InputError, match='"-1"'):
        spanwright.median(points.assign(people=-1), 1, demand_column="people")


def test_id_keys_a_table_or_graph_by_the_values_of_an_attribute():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, TOWNS.to_dict("index"))
    for network in TOWNS, graph:
        result = spanwright.median(network, 1, id="Code", demands={13: 1})
        assert (result.facilities, '"code"' in result.reading) == ([13], False)
        with pytest.raises(InputError, match="choose from"):
            spanwright.read(network, id="postcode")
        with pytest.raises(InputError, match="two vertices"):
            spanwright.read(network, id="people")
    with pytest.raises(InputError, match="give `id` to `read`"):
        lightest(spanwright.read(TOWNS), id="code")
    padded = pd.read_csv(io.StringIO("x, y, id\n0, 0, 7\n300, 0, 8\n"))
    assert spanwright.read(padded).vertices == [7, 8]


def test_columns_names_the_ends_in_a_table_as_in_its_file(tmp_path):
    table = pd.DataFrame({"km": [4, 2.5], "here": ["a", "b"], "there": ["b", "c"]})
    table.to_csv(tmp_path / "roads.csv", index=False)
    for network in table, tmp_path / "roads.csv":
        with pytest.raises(InputError, match="`columns"):
            lightest(network)
        for columns in ("here", "there"), "Here,There", [2, 3]:
            assert lightest(network, columns=columns).objective == 6.5
        with pytest.raises(InputError, match="numbers from 1"):
            lightest(network, columns=["here", "elsewhere"])
    assert lightest(table.set_index(["here", "there"]), columns="here,there").objective == 6.5


def test_headings_are_understood_as_those_of_a_file():
    lines = pd.DataFrame({"line": [7, 8], "from_bus": [0, 1], "to_bus": [1, 2], "km": [3, 5]})
    assert lightest(lines).objective == 8
    assert 'ends from "from_bus" and "to_bus"' in lightest(lines).reading
    assert lightest(pd.DataFrame({"POINT_X": [0, 300], "POINT_Y": [0, 400]})).objective == 500
    costs = pd.DataFrame({"origin": list("aabb"), "destination": list("stst"), "cost": range(4)})
    assert "look like costs" in lightest(costs).reading
    assert "look like costs" not in lightest(costs, format="edges").reading


def test_geojson_is_a_format_and_a_sheet_needs_a_workbook(tmp_path):
    line = {"type": "LineString", "coordinates": [[0, 0], [0, 1]]}
    feature = {"type": "Feature", "geometry": line, "properties": {"length": 7}}
    path = tmp_path / "roads.txt"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    assert lightest(path, format="geojson").objective == 7
    for network in path, TOWNS:
        with pytest.raises(InputError, match="workbook"):
            lightest(network, sheet="Roads")

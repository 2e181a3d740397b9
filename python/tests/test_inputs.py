"""What may be a network, and the rules for weights, repeats and directions."""

import copy
import io
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sparse
from conftest import pairs, weighted

import spanwright
from spanwright import InputError

EDGES = [(0, 1, 0.0), (1, 2, 2.5), (0, 2, 4.0), (2, 3, 1.0), (0, 3, 9.0), (1, 3, 7.0)]
GRAPH = weighted(*EDGES)
MATRIX = nx.to_numpy_array(GRAPH)
TABLE = pd.DataFrame(EDGES, columns=["From", "To", "Length"])


def lightest(network, **options):
    return spanwright.ordered(network, "sum", **options)


@pytest.mark.parametrize(
    ("network", "layout"),
    [
        (GRAPH, None),
        (GRAPH.to_directed(), None),
        (nx.MultiDiGraph(GRAPH), None),
        (EDGES, None),
        (GRAPH.edges(data=True), None),
        (np.array(EDGES), "edges"),
        (TABLE, None),
        (TABLE.convert_dtypes(), None),
        (TABLE.astype({"Length": str}), None),
        (TABLE.set_axis(["u", "v", "length"], axis=1).set_index(["u", "v"]), None),
        (TABLE.set_axis(["a", "b", "cost"], axis=1), "edges"),
        (MATRIX, "matrix"),
        (np.asfortranarray(MATRIX.astype(np.float32)), "matrix"),
        (MATRIX.tolist(), "matrix"),
        (pd.DataFrame(MATRIX).iloc[:, ::-1], "matrix"),
        (pd.DataFrame(MATRIX).convert_dtypes(), "matrix"),
        (pd.read_csv(io.StringIO(pd.DataFrame(MATRIX).to_csv()), index_col=0), "matrix"),
        (pd.read_csv(io.StringIO(pd.DataFrame(MATRIX).to_csv())), "matrix"),
        (MATRIX.astype(">f8"), "matrix"),
        (np.array(EDGES, dtype=">f4"), "edges"),
        (nx.to_scipy_sparse_array(GRAPH, format="csc"), None),
        (nx.to_scipy_sparse_array(GRAPH), None),
        (sparse.coo_matrix(sparse.triu(nx.to_scipy_sparse_array(GRAPH))), None),
        (spanwright.read(GRAPH), None),
    ],
)
def test_every_form_gives_the_same_tree_and_zero_is_a_weight(network, layout):
    result = lightest(network, format=layout)
    assert result.objective == 3.5
    assert pairs(result) == {frozenset(pair) for pair in [(0, 1), (1, 2), (2, 3)]}


@pytest.mark.parametrize(
    "ids",
    [
        [1, "1", (1,), 1.5],
        ["", " ", "\n", "\ud800"],
        [2**70, -1, frozenset([1]), b"x"],
        [object() for _ in range(4)],
        [type("Twin", (), {"__repr__": lambda _: "twin"})() for _ in range(4)],
        ["--json", "-p", "a=b", '"<&>'],
    ],
)
def test_any_hashable_id_comes_back_as_it_was(ids):
    graph = nx.path_graph(ids)
    result = spanwright.hops(graph, root=ids[0], max_hops=3)
    assert pairs(result) == set(map(frozenset, graph.edges))
    assert set(result.to_networkx()) == set(ids)
    assert spanwright.median(graph, 1, demands={ids[2]: 1}).facilities == [ids[2]]


def test_a_street_graph_is_read_by_its_shorter_directions():
    graph = nx.MultiDiGraph(crs="epsg:4326")
    a, b, c = 10**10, 10**10 + 1, 10**10 + 2
    for offset, vertex in enumerate((a, b, c)):
        graph.add_node(vertex, x=13.4 + offset / 1000, y=52.5, street_count=2)
    extras = {"osmid": [1, 2], "oneway": False, "geometry": object(), "name": ["A", "B"]}
    for u, v, length in [(a, b, 80), (a, b, 70), (b, a, 75), (c, b, np.float64(90)), (c, c, 5)]:
        graph.add_edge(u, v, length=length, **extras)
    result = spanwright.median(graph, 1)
    assert (result.objective, result.facilities) == (160, [b])
    assert 'weights from "length"' in result.reading
    assert "dropped 1 self-loop" in result.reading
    assert "shorter direction" in result.reading
    assert result.to_networkx().nodes[a]["longitude"] == 13.4
    by_air = spanwright.median(graph, 1, distance="great-circle")
    assert by_air.objective == pytest.approx(0.1354, abs=1e-4)


def test_only_ordered_keeps_parallel_edges():
    graph = nx.MultiGraph([(0, 1, {"weight": 1}), (0, 1, {"weight": 5}), (1, 2, {"weight": 5})])
    for network in graph, spanwright.read(graph):
        assert spanwright.ordered(network, "range").objective == 0
        assert spanwright.diameter(network, 2).objective == 6


def test_weights_are_never_guessed():
    two = nx.Graph([(0, 1, {"length": 1, "cost": 2})])
    with pytest.raises(InputError, match="choose one with `weight`"):
        lightest(two)
    assert lightest(two, weight="cost").objective == 2
    other = nx.Graph([(0, 1, {"minutes": 3})])
    with pytest.raises(InputError, match=r'"minutes".*`distance="hops"`'):
        lightest(other)
    assert "every edge counts 1" in lightest(nx.path_graph(3)).reading


@pytest.mark.parametrize("weight", [float("nan"), float("inf"), None, "far", [3], True])
def test_a_faulty_weight_names_its_edge_unless_weights_are_not_needed(weight):
    graph = weighted(("a", "b", 1), ("b", "c", weight))
    for network in graph, list(graph.edges(data="weight")), nx.to_pandas_edgelist(graph):
        with pytest.raises(InputError, match='"b"-"c"'):
            lightest(network)
        assert spanwright.leaves(network).objective == 2


def test_numbers_of_any_type_keep_every_digit():
    for weight in 0.1 + 0.2, np.float32(0.1), np.int8(3), Decimal("1.25"), Fraction(1, 3), -1e-300:
        assert lightest([("a", "b", weight)]).tree == [("a", "b", float(weight))]


def test_points_come_from_tables_arrays_and_positions():
    points = [[0.0, 0.0], [3.0, 4.0], [3.0, 5.5]]
    table = pd.DataFrame(points, columns=["X", "Y"], index=list("abc"))
    assert spanwright.median(table, 1).facilities == ["b"]
    assert spanwright.median(table.assign(id=[7, 8, 9]), 1).facilities == [8]
    assert lightest(np.array(points), format="points").objective == 6.5
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, dict(enumerate(np.array(points))), "pos")
    assert lightest(graph).objective == 6.5
    globe = pd.DataFrame({"lat": [0, 1], "lon": [0, 0]})
    assert lightest(globe).objective == pytest.approx(111.195, abs=1e-3)


def test_a_table_or_graph_whose_crs_is_epsg_4326_is_in_degrees():
    table = pd.DataFrame({"x": [0, 0], "y": [0, 1]})
    marked = table.copy()
    marked.attrs["crs"] = "EPSG:4326"
    graph = nx.Graph([(0, 1)], crs=4326)
    nx.set_node_attributes(graph, table.to_dict("index"))
    for network in table.assign(crs="epsg:4326"), marked, graph:
        assert lightest(network).objective == pytest.approx(111.195, abs=1e-3)
    assert lightest(table.assign(crs="EPSG:3857")).objective == 1


def test_decimal_weights_sum_as_they_do_in_a_file(tmp_path):
    table = pd.DataFrame({"u": range(10), "v": range(1, 11), "weight": [0.1] * 9 + [1e-7]})
    table.to_csv(tmp_path / "path.csv", index=False)
    matrix = sparse.coo_array((table.weight, (table.u, table.v)), shape=(11, 11))
    graph = nx.from_pandas_edgelist(table, "u", "v", "weight")
    for solve in lightest, lambda network: spanwright.center(network, 1):
        expected = solve(tmp_path / "path.csv")
        for result in map(solve, (table, matrix, graph)):
            assert (result.objective, result.details) == (expected.objective, expected.details)


def test_a_network_does_not_change_with_the_array_that_it_came_from():
    cells = MATRIX.copy()
    network = spanwright.read(cells, format="matrix")
    cells *= 2
    assert lightest(network).objective == 3.5


@pytest.mark.parametrize("source", [GRAPH, MATRIX, TABLE, nx.to_scipy_sparse_array(GRAPH), None])
def test_a_network_can_be_pickled_and_copied_even_if_its_file_is_gone(source, tmp_path):
    path = tmp_path / "roads.csv"
    TABLE.to_csv(path, index=False)
    layout = "matrix" if source is MATRIX else None
    network = spanwright.read(path if source is None else source, format=layout)
    path.unlink()
    for twin in pickle.loads(pickle.dumps(network)), copy.deepcopy(network):
        assert (twin.vertices, twin.edges) == (network.vertices, network.edges)
        assert (twin.summary, lightest(twin).objective) == (network.summary, 3.5)


def test_a_weight_of_none_is_the_default_and_not_one_for_each_edge():
    assert lightest(GRAPH, weight=None).objective == 3.5
    assert lightest(GRAPH, distance="hops").objective == 3


def test_a_boolean_matrix_lists_edges():
    adjacency = nx.to_numpy_array(nx.star_graph(3))
    assert spanwright.leaves(adjacency.astype(bool)).objective == 3
    assert spanwright.leaves(sparse.csr_array(adjacency.astype(bool))).objective == 3


def test_a_sparse_matrix_means_what_it_means_to_scipy():
    repeated = sparse.coo_array(([1.0, 2.0], ([0, 0], [1, 1])), shape=(2, 2))
    result = lightest(repeated)
    assert result.objective == lightest(repeated.tocsr()).objective == 3
    assert "added up repeated entries" in result.reading
    blocks = sparse.bsr_array(nx.to_numpy_array(nx.path_graph(4)), blocksize=(2, 2))
    assert lightest(blocks).objective == 3


@pytest.mark.parametrize(
    ("network", "error", "message"),
    [
        (42, TypeError, "not int"),
        ({0: [1]}, TypeError, "not dict"),
        ("nowhere.gml", FileNotFoundError, "nowhere.gml"),
        ("README.md", InputError, "README.md"),
        ([], InputError, "no vertices"),
        (nx.Graph(), InputError, "no vertices"),
        (["ab", "bc"], InputError, "row 0"),
        ([(0, None)], InputError, "row 0 does not name both ends"),
        ([(0.5, 1.5), (2.5, 1.0)], InputError, "say what it holds"),
        ([[0, 1, 2], [1, 0, 3], [2, 3, 0]], InputError, "say what it holds"),
        (np.ones((5, 2)), InputError, "say what it holds"),
        (np.ones((4, 5)), InputError, "a table of costs"),
        (np.ones(4), InputError, "2 dimensions"),
        (np.array([[0, 1, 5], [1, 2, 7], [0, 2, 9]]), InputError, "say what it holds"),
        (list(np.float32([[0.5, 1], [2, 3], [4, 5]])), InputError, "say what it holds"),
        (np.where(np.eye(4, k=1), np.inf, 1), InputError, 'from "0" to "1" is inf'),
        (np.ma.masked_equal(1 + np.eye(4, k=1) + np.eye(4, k=-1), 2), InputError, "is NaN"),
        (np.ones((4, 4), dtype=complex), InputError, "real numbers"),
        (sparse.csr_array((2, 3)), InputError, "a row and a column"),
        (pd.DataFrame({"a": [1], "b": [2]}), InputError, "not understood"),
        (pd.DataFrame({"u": [1, 2], "v": [2, np.nan]}), InputError, "row 1"),
        (pd.DataFrame({"id": [1, 1], "x": [0, 1], "y": [0, 1]}), InputError, "two vertices"),
        (pd.DataFrame({"x": [0, np.nan], "y": [0, 1]}), InputError, "missing for 1 vertex"),
    ],
)
def test_a_faulty_network_is_refused_with_the_cause(network, error, message):
    with pytest.raises(error, match=message):
        lightest(network)


@pytest.mark.parametrize("name", ["sites", "fixed", "start"])
@pytest.mark.parametrize(
    "mask",
    [
        [False, True, True, True],
        np.arange(4) > 0,
        pd.Series(range(4)) > 0,
        {0: False, 2: True},
        [0, 1, 1, 0],
        np.array([0.0, 0, 1, 1]),
        pd.Series([0, 0, 0, 1]),
    ],
)
def test_a_mask_is_not_taken_for_ids(name, mask):
    with pytest.raises(InputError, match="list the ids"):
        spanwright.median(GRAPH, 2, **{name: mask})


def test_zero_and_one_are_ids_where_they_are_no_mask_and_demands_are_never_ids():
    assert sorted(spanwright.median(GRAPH, 2, fixed=[1, 0]).facilities) == [0, 1]
    assert spanwright.median(GRAPH, 1, demands=[0, 0, 0, 1]).facilities == [3]
    with pytest.raises(InputError, match="is a set"):
        spanwright.median(GRAPH, 1, demands={0, 1, 2, 3})


@pytest.mark.parametrize("coefficients", [{0: 5, 1: 1, 2: 3}, {5, 1, 3}])
def test_coefficients_without_an_order_are_refused(coefficients):
    with pytest.raises(TypeError, match="give a sequence"):
        spanwright.ordered(GRAPH, coefficients=coefficients)


def test_a_file_is_read_once_and_converts_to_networkx(tmp_path):
    path = tmp_path / "roads.csv"
    path.write_text("from;to;Length;Cost\nA;B;2,5;1\nB;C;1;1\n")
    network = spanwright.read(path, weight="length")
    path.unlink()
    assert (network.vertices, network.edges[0]) == (["A", "B", "C"], ("A", "B", 2.5))
    assert lightest(network).objective == lightest(network.to_networkx()).objective == 3.5
    assert lightest(network, weight="cost").objective == 2


def test_a_solve_imports_no_optional_package():
    optional = {"numpy", "pandas", "scipy", "networkx", "dask", "distributed"}
    script = (
        "import sys, spanwright; print(spanwright.leaves([(0, 1), (1, 2)]).objective);"
        f"print(sorted({optional} & sys.modules.keys()))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "2\n[]\n"

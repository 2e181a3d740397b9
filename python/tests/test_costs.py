"""Tables of costs and directed networks, in the caller's own ids."""

import pickle

import networkx
import numpy
import pandas
import pytest
import scipy.sparse

import spanwright

COSTS = numpy.array([[9, 3, 8, 9], [2, 5, 8, 9], [4, 6, 8, 1]], dtype=float)


def test_an_array_has_rows_of_clients_and_columns_of_sites() -> None:
    result = spanwright.median(COSTS, 1)
    assert (result.objective, result.facilities, result.tree) == (14, [1], None)
    assert result.assignments == {0: (0, 3), 1: (0, 5), 2: (0, 6)}
    assert spanwright.median(COSTS, 1, demands=[0, 1, 9]).facilities == [3]
    assert spanwright.center(COSTS, 2, fixed=[3]).objective == 5
    sent = spanwright.median(COSTS.T, 1, format="costs", direction="from-facility")
    assert (sent.objective, sent.facilities) == (14, [1])
    assert spanwright.median(COSTS[:, :2].tolist(), 1, format="costs").objective == 14
    assert spanwright.median(COSTS, opening_costs=[1, 1, 0, 2]).objective == 10
    restored = pickle.loads(pickle.dumps(result))
    assert restored.to_networkx().edges[("client", 1), ("site", 1)]["weight"] == 5


def test_a_cluster_gets_the_table() -> None:
    apart = numpy.where(COSTS < 6, COSTS, numpy.inf)
    assert spanwright.median(apart, 2, workers=1).objective == 9
    assert spanwright.center(apart, 1, workers=1).status == "infeasible"


def test_wide_and_long_tables_agree() -> None:
    wide = pandas.DataFrame(COSTS, index=["x", "y", 7], columns=[7, "b", "c", "d"])
    long = wide.rename_axis(index="origin", columns="destination").stack().rename("cost")
    for table in wide, long.reset_index():
        result = spanwright.median(table, 2, sites=[7, "b"], demands={"x": 1, "y": 1, 7: 2})
        assert (result.objective, result.facilities) == (13, [7, "b"])
        assert result.assignments == {"x": (1, 3), "y": (0, 2), 7: (0, 4)}
        with pytest.raises(spanwright.InputError, match="no such site"):
            spanwright.median(table, 1, fixed=["x"])


def test_a_long_table_keeps_its_ids_in_order() -> None:
    pairs = [("c", "s", 4), ("d", "t", 1), ("d", "s", 2), ("c", "t", None)]
    result = spanwright.median(pandas.DataFrame(pairs, columns=["client", "site", "time"]), 1)
    assert result.assignments == {"c": (0, 4), "d": (0, 2)}


def test_a_sparse_table_has_only_its_stored_pairs() -> None:
    table = scipy.sparse.coo_array(([0.0, 4.0, 2.0], ([0, 1, 1], [0, 0, 1])), shape=(3, 2))
    assert spanwright.median(table, 2, format="costs").clients == [2]
    assert spanwright.median(table, 1, format="costs", demands=[1, 1, 0]).objective == 4


def test_a_table_is_no_network() -> None:
    with pytest.raises(spanwright.InputError, match="no spanning tree"):
        spanwright.diameter(COSTS, 4)
    with pytest.raises(spanwright.InputError, match="mask"):
        spanwright.median(COSTS, 1, sites=[1, 0, 1, 1])


def test_arcs_are_kept_with_a_direction() -> None:
    ring = networkx.DiGraph()
    ring.add_weighted_edges_from([("a", "b", 1), ("b", "c", 2), ("c", "a", 7)])
    assert spanwright.median(ring, 1, direction="to-facility").facilities == ["c"]
    assert spanwright.median(ring, 1, direction="from-facility").facilities == ["a"]
    with pytest.raises(spanwright.InputError, match="no arcs"):
        spanwright.median(ring.to_undirected(), 1, direction="to-facility")

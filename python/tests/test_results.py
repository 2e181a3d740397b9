"""What a result turns into."""

import copy
import pickle
import pydoc
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from conftest import command, weighted

import spanwright

GRAPH = weighted(((0, 0), (0, 1), 2), ((0, 1), (1, 1), 4), ((1, 1), (0, 0), 9))


def test_the_graph_has_the_tree_and_what_the_problem_adds():
    graph = spanwright.center(GRAPH, p=1).to_networkx()
    assert nx.is_tree(graph)
    assert graph.graph == {"problem": "center", "status": "optimal", "objective": 3, "bound": 3}
    assert graph.nodes[0, 0]["distance"] == 3
    inside = {"weight": 4, "facility": 0, "offset": 1, "offset_from": (0, 1)}
    assert graph.edges[(0, 1), (1, 1)] == inside


def test_a_saved_result_passes_verify_and_other_programs_read_it(tmp_path):
    result = spanwright.center("lakeside.gml", p=4)
    for extension in "json", "csv", "graphml", "gml", "dot", "geojson", "svg":
        result.save(tmp_path / f"center.{extension}")
    assert command("verify", "lakeside.gml", tmp_path / "center.json").stdout.startswith("valid")
    assert nx.utils.graphs_equal(
        nx.Graph(nx.read_graphml(tmp_path / "center.graphml").edges()),
        nx.Graph(result.to_networkx().edges()),
    )
    assert (tmp_path / "center.svg").read_text() == result.to_svg()


def test_saving_refuses_a_wrong_name_and_spares_the_input(tmp_path):
    path = tmp_path / "net.csv"
    path.write_text("u,v\n1,2\n")
    result = spanwright.leaves(path)
    for name, cause in (
        ("net.csv", "it is the input"),
        ("a.txt", "must end in"),
        ("no/a.gml", "folder"),
    ):
        with pytest.raises(spanwright.InputError, match=cause):
            result.save(tmp_path / name)
    assert path.read_text() == "u,v\n1,2\n"


def test_a_notebook_gets_a_picture_in_which_ids_stay_text():
    picture = ElementTree.fromstring(spanwright.leaves([("<b>", "&")])._repr_svg_())
    assert {"<b>", "&"} <= {text.strip() for text in picture.itertext()}


def test_the_text_says_what_was_proven_and_read():
    result = spanwright.diameter(GRAPH, 2)
    assert repr(result) == "<Result diameter: 6, proven optimal>"
    assert 'weights from "weight"' in str(result)
    assert "--" not in str(result)


def pickled(result):
    return pickle.loads(pickle.dumps(result))


@pytest.mark.parametrize("duplicate", [pickled, copy.copy, copy.deepcopy])
@pytest.mark.parametrize(
    "solve",
    [
        lambda: spanwright.center(GRAPH, p=1),
        lambda: spanwright.median("town.csv", 4, demands="town-demands.csv"),
        lambda: spanwright.hops(GRAPH, (0, 0), 2),
        lambda: spanwright.ordered([(0, 1, 1), (0, 1, 5), (1, 2, 5)], "range"),
        lambda: spanwright.leaves([(0, 1), (2, 3)]),
        lambda: spanwright.leaves([(8, 9), (0, 1), (1, 2)], largest_component=True),
    ],
)
def test_a_pickled_or_copied_result_can_still_be_read_drawn_and_saved(solve, duplicate, tmp_path):
    result = solve()
    twin = duplicate(duplicate(result))
    for name in [
        "objective",
        "tree",
        "facilities",
        "assignments",
        "centre",
        "components",
        "details",
        "stats",
    ]:
        assert getattr(twin, name) == getattr(result, name), name
    assert nx.utils.graphs_equal(twin.to_networkx(), result.to_networkx())
    assert str(twin) == str(result)
    for extension in "json", "csv", "graphml", "svg":
        first, second = tmp_path / f"first.{extension}", tmp_path / f"second.{extension}"
        result.save(first)
        twin.save(second)
        assert first.read_text() == second.read_text(), extension


def test_a_pickled_result_needs_none_of_its_files_and_replaces_none(tmp_path):
    network, demands = tmp_path / "net.csv", tmp_path / "demands.csv"
    network.write_text("u,v\n1,2\n")
    demands.write_text("vertex,demand\n2,5\n")
    stored = pickle.dumps(spanwright.median(network, 1, demands=demands))
    for path in network, demands:
        with pytest.raises(spanwright.InputError, match="choose another name"):
            pickle.loads(stored).save(path)
        path.unlink()
    assert "<svg" in pickle.loads(stored).to_svg()


@pytest.mark.parametrize(
    ("network", "kind"),
    [
        (GRAPH, "O"),
        ("town.csv", "O"),
        (np.array([[0, 2, 9], [2, 0, 3.5], [9, 3.5, 0]]), "i"),
        ([(70, 80, 1), (30, 10, 2), (10, 20, 0.5)], "i"),
    ],
)
def test_the_arrays_hold_what_the_lists_do(network, kind):
    result = spanwright.median(network, 1, largest_component=True)
    u, v, weights = result.tree_arrays()
    assert list(zip(u, v, weights, strict=True)) == result.tree
    vertices, *served = result.assignment_arrays()
    assert dict(zip(vertices, zip(*served, strict=True), strict=True)) == result.assignments
    assert [array.dtype.kind for array in (u, vertices, weights)] == [kind, kind, "f"]


def test_a_result_without_a_solution_has_no_arrays():
    result = spanwright.median([(0, 1), (2, 3)], 1)
    assert (result.tree_arrays(), result.assignment_arrays()) == (None, None)


def test_help_shows_the_keywords_and_the_attributes():
    for name in [
        "branch_vertices",
        "degree_sum",
        "leaves",
        "diameter",
        "hops",
        "ordered",
        "center",
        "median",
    ]:
        text = pydoc.render_doc(getattr(spanwright, name))
        assert "time_limit: Stops after" in text
        assert all(f"{keyword}: " in text for keyword in spanwright.Options.__annotations__)
    assert "weight: " in pydoc.render_doc(spanwright.read)
    text = pydoc.render_doc(spanwright.Result)
    assert "objective: The value of the solution" in text
    assert "The edges of the spanning tree" in text

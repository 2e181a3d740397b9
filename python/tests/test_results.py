"""What a result turns into."""

import pickle
from xml.etree import ElementTree

import networkx as nx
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


def test_a_pickled_result_keeps_all_but_its_picture():
    result = spanwright.center(GRAPH, p=1)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.facilities, copy.tree, str(copy)) == (result.facilities, result.tree, str(result))
    assert nx.utils.graphs_equal(copy.to_networkx(), result.to_networkx())
    assert copy._repr_svg_() is None
    with pytest.raises(spanwright.SpanwrightError, match="pickled"):
        copy.to_svg()

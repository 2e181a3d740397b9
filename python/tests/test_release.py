"""What programs written against release 0.1.0 rely on: its names, signatures and attributes.

`release-0.1.0.json` holds what `signatures`, `members` and `attributes` gave with that release. It
is never recorded again: a failure here is a break for its users.
"""

import inspect
import json
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sparse

import spanwright

RELEASED = json.loads(Path(__file__).with_name("release-0.1.0.json").read_text())

EDGES = [("a", 1, 2), (1, (2, 3), 4.5), (1, "c", 1.25), ("c", "d", 7), ("a", "d", 20)]
FORK = EDGES[:-1]
ISLANDS = [(0, 1, 1), (2, 3, 2.5)]
MATRIX = np.array([[0, 2, 9, 4.5], [2, 0, 3, 8], [9, 3, 0, 7], [4.5, 8, 7, 0]])
POINTS = pd.DataFrame({"id": [7, 8, 9], "x": [0, 3, 3], "y": [0, 4, 5.5], "people": [1, 1, 5]})
TABLE = pd.DataFrame({"from": [10, 20], "to": [20, 30], "length": [1, 2]})
# Each has a single optimum.
CALLS = {
    "branch_vertices": lambda: spanwright.branch_vertices(FORK, vertex_costs={1: 2.5}),
    "degree_sum": lambda: spanwright.degree_sum(FORK, max_degree=1),
    "leaves": lambda: spanwright.leaves(nx.star_graph(3)),
    "diameter": lambda: spanwright.diameter(TABLE, 2),
    "hops": lambda: spanwright.hops(TABLE, 10, 2),
    "ordered": lambda: spanwright.ordered(sparse.csr_array(MATRIX), "sum"),
    "center": lambda: spanwright.center(FORK, 1),
    "median": lambda: spanwright.median(POINTS, 1, demands="people"),
    "median of a matrix": lambda: spanwright.median(MATRIX, 1),
    "disconnected": lambda: spanwright.leaves(ISLANDS),
    "too shallow": lambda: spanwright.diameter(EDGES, 1),
    "too few facilities": lambda: spanwright.center(ISLANDS, 1),
    "no spanning tree": lambda: spanwright.median(ISLANDS, 2, sites=[0, 2]),
}
FIELDS = "problem method status stopped_by objective bound gap branch_vertices leaves centre"
FIELDS += " facilities assignments components"


def public(name):
    """The object behind a dotted name, such as `Result.save`."""
    found = spanwright
    for part in name.split("."):
        found = getattr(found, part)
    return found


def signatures(name):
    """Each parameter's kind and default, in order."""
    parameters = inspect.signature(public(name)).parameters.values()
    return [[p.name, p.kind.name, repr(p.default)] for p in parameters]


def members(name):
    """A class's bases, and its public attributes or keys."""
    kind = public(name)
    names = {*dir(kind), *(key for base in kind.__mro__ for key in inspect.get_annotations(base))}
    bases = [f"is a {base.__name__}" for base in kind.__mro__]
    return sorted(name for name in names if not name.startswith("_")) + bases


def undirected(edges):
    """Each edge with its data, in a form that leaves order and direction out."""
    return sorted(f"{sorted(map(repr, (u, v)))} {data!r}" for u, v, data in edges)


def attributes(result):
    """The `repr` of each attribute, which tells 2 from 2.0 and a list from an array."""
    shown = {name: repr(getattr(result, name)) for name in FIELDS.split()}
    shown |= {f"details {name}": repr(value) for name, value in result.details.items()}
    shown |= {f"stats {name}": type(value).__name__ for name, value in result.stats.items()}
    for name in "tree", "longest_path", "details", "notes", "reading", "stats":
        shown[f"type of {name}"] = type(getattr(result, name)).__name__
    shown["longest_path"] = sorted(map(repr, result.longest_path or ()))
    shown["tree"] = undirected(result.tree or ())
    shown["type of edges"] = sorted({type(edge).__name__ for edge in result.tree or ()})
    graph = result.to_networkx()
    shown |= {f"graph {name}": repr(value) for name, value in graph.graph.items()}
    for vertex, data in graph.nodes.items():
        shown |= {f"vertex {vertex!r} {name}": repr(value) for name, value in data.items()}
    shown["graph edges"] = undirected(graph.edges(data="weight"))
    return shown


def test_every_released_name_is_exported():
    assert set(RELEASED["names"]) <= set(spanwright.__all__)
    assert all(hasattr(spanwright, name) for name in spanwright.__all__)


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_a_released_call_still_binds(name):
    old, new = RELEASED["signatures"][name], signatures(name)
    positional = [entry for entry in old if entry[1].startswith("POSITIONAL")]
    assert new[: len(positional)] == positional
    assert all(entry in new for entry in old if entry[1] == "KEYWORD_ONLY")
    required = [entry for entry in new if "empty" in entry[2] and entry[1] != "VAR_KEYWORD"]
    assert all(entry in old for entry in required)


@pytest.mark.parametrize("name", RELEASED["members"])
def test_a_released_class_keeps_its_bases_and_members(name):
    assert set(RELEASED["members"][name]) <= set(members(name))


@pytest.mark.parametrize("name", ["Options", "Reading"])
def test_every_released_keyword_takes_none(name):
    keywords = dict.fromkeys(RELEASED["keywords"][name])
    if name == "Reading":
        assert len(spanwright.read(FORK, **keywords).edges) == 4
    else:
        assert spanwright.leaves(FORK, **keywords).objective == 3


@pytest.mark.parametrize("call", CALLS)
def test_a_result_keeps_the_type_and_value_of_every_attribute(call):
    old, new = RELEASED["attributes"][call], attributes(CALLS[call]())
    assert {name: new.get(name) for name in old} == old


def test_a_result_that_the_release_has_pickled_opens_with_all_that_it_had():
    result = pickle.loads(Path(__file__).with_name("release-0.1.0.pickle").read_bytes())
    assert attributes(result) == RELEASED["attributes"]["center"]
    assert json.loads(result.to_json())["objective"] == result.objective
    assert spanwright.center(FORK, 1, start=result).objective == result.objective
    with pytest.raises(spanwright.SpanwrightError, match="pickled without its network"):
        result.to_svg()


def test_a_network_keeps_the_type_and_value_of_its_attributes():
    network = spanwright.read(EDGES)
    assert [repr(network.vertices), repr(network.edges)] == RELEASED["network"]

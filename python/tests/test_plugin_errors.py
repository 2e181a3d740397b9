"""Exceptions in plug-ins, Ctrl-C, and what a plug-in must not do."""

import signal
import threading

import pytest
from conftest import weighted
from programs import knapsacks

import spanwright
from spanwright import PluginError, Row

KEYWORDS = ["lazy", "cuts", "branching", "heuristic", "bound", "node_order"]
PATH = weighted(("a", "b", 1), ("b", "c", 1), ("c", "d", 1), ("b", "d", 2), ("a", "c", 5))


def test_a_node_order_works_without_an_lp_and_its_exception_is_raised():
    seen = []

    def deepest(node):
        seen.append(node)
        return -node.depth

    options = {"method": "lagrangian", "node_limit": 20, "threads": 2}
    result = spanwright.degree_sum("sparse-400.txt", node_order=deepest, **options)
    assert result.bound <= 237 <= result.objective
    assert max(node.depth for node in seen) > 1
    with pytest.raises(ZeroDivisionError):
        spanwright.degree_sum("sparse-400.txt", node_order=lambda node: 1 / 0, **options)


@pytest.mark.parametrize("keyword", KEYWORDS)
def test_a_cluster_refuses_each_plug_in_before_it_starts(keyword):
    with pytest.raises(spanwright.InputError, match=f"`{keyword}` works only in this process"):
        spanwright.diameter(PATH, 2, workers=1, **{keyword: lambda _: None})


def test_a_keyword_that_takes_only_functions_refuses_a_name():
    with pytest.raises(TypeError, match="`lazy` is a function or a list of functions"):
        spanwright.diameter(PATH, 2, lazy="subtours")


def test_a_known_optimum_must_name_edges_of_the_network():
    with pytest.raises(spanwright.InputError, match=r"no edge \('a', 'd'\)"):
        spanwright.diameter(PATH, 2, known_optimum=[("a", "d")])
    assert spanwright.diameter(PATH, 2, known_optimum=spanwright.diameter(PATH, 2)).objective == 4


@pytest.mark.parametrize("keyword", KEYWORDS)
@pytest.mark.parametrize("kind", [KeyError, KeyboardInterrupt, spanwright.InputError])
def test_an_exception_stops_the_search_and_is_raised_as_itself(keyword, kind):
    error, threads = kind("mine"), []

    def fail(_):
        threads.append(threading.current_thread())
        raise error

    with pytest.raises(kind) as caught:
        knapsacks(1).solve(threads=2, **{"cuts": "none", keyword: fail})
    assert caught.value is error
    assert threads == [threading.current_thread()]


@pytest.mark.parametrize(
    ("keyword", "given", "cause"),
    [
        ("lazy", True, "lazy gave True in the place of a spanwright.Row"),
        ("lazy", [{0: 1}], "in the place of a spanwright.Row"),
        ("lazy", Row({12: 1}, upper=0), "no column 12"),
        ("lazy", Row.of([-1], upper=0), "no column -1"),
        ("lazy", Row({0: float("nan")}, upper=0), "NaN"),
        ("lazy", Row({0: 1}, upper=0, local=True), "only a cut"),
        ("cuts", Row({"a": 1}, upper=0), "no column 'a'"),
        ("branching", 0.5, "no column 0.5"),
        ("heuristic", [1, 0], "2 values for 12 columns"),
        ("bound", "high", "in the place of a number"),
        ("node_order", None, "in the place of a number"),
    ],
)
def test_what_a_plug_in_cannot_return_is_named(keyword, given, cause):
    with pytest.raises(PluginError, match=cause):
        knapsacks(1).solve(**{"cuts": "none", keyword: lambda _: given})


@pytest.fixture
def ctrl_c():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda: signal.raise_signal(signal.SIGINT)
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def test_ctrl_c_within_a_plug_in_keeps_the_result(ctrl_c):
    program = knapsacks(1)
    result = program.solve(cuts="none", branching=lambda node: None if node.depth else ctrl_c())
    assert result.stopped_by == "cancelled"
    assert result.bound >= program.optimum()


def test_a_second_ctrl_c_ends_a_plug_in_that_hangs(ctrl_c):
    with pytest.raises(KeyboardInterrupt):
        knapsacks(1).solve(cuts="none", branching=lambda node: [ctrl_c(), ctrl_c()])


def test_a_plug_in_may_solve_a_problem_of_its_own():
    program = knapsacks(2)
    result = program.solve(cuts="none", bound=lambda node: program.solve().objective, node_limit=2)
    assert result.bound == program.optimum()

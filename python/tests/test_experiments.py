"""Progress, traces, shuffled inputs and comparisons."""

import json
import pickle
import threading

import pandas as pd
import pytest
from conftest import ENDLESS, command, weighted
from oracle import random_graph

import spanwright

PATH = weighted((0, 1, 1), (1, 2, 1), (2, 3, 1), (1, 3, 2))


def test_a_progress_function_sees_the_search_and_can_stop_it():
    seen = []

    def until_some_nodes(progress):
        seen.append((progress, threading.current_thread()))
        return progress.nodes >= 2

    result = spanwright.degree_sum("sparse-400.txt", progress=until_some_nodes, **ENDLESS)
    last = seen[-1][0]
    assert result.stopped_by == "cancelled"
    assert last.bound <= 237 <= last.objective
    assert last.gap == pytest.approx(1 - last.bound / last.objective)
    assert {thread for _, thread in seen} == {threading.current_thread()}


def test_the_line_of_progress_ends_with_the_result(capsys):
    result = spanwright.diameter("plane-30.tsp", 4, progress=True)
    last = capsys.readouterr().err.splitlines()[-1]
    assert f"best {result.objective}  bound {result.objective}  gap 0.00%" in last


def test_a_trace_ends_with_the_result_and_can_be_drawn(tmp_path):
    trace, picture = tmp_path / "run.jsonl", tmp_path / "bounds.svg"
    result = spanwright.diameter(PATH, 2, trace=trace)
    first, *_, last = map(json.loads, trace.read_text().splitlines())
    assert (first["problem"], last["objective"], result.objective) == ("diameter", 4, 4)
    assert command("trace", trace, "--bounds", picture).returncode == 0


@pytest.mark.parametrize("seed", range(1, 5))
def test_a_shuffled_input_gives_a_tree_in_the_same_ids(seed):
    graph = random_graph(seed)
    result = spanwright.ordered(graph, "sum", shuffle=seed)
    assert result.objective == spanwright.ordered(graph, "sum").objective
    for own in pickle.loads(pickle.dumps(result)), result:
        assert all(graph[u][v]["weight"] == weight for u, v, weight in own.tree)


def test_a_comparison_has_a_run_for_each_instance_setting_and_seed(tmp_path):
    settings = {"default": {}, "made": lambda graph: {"node_limit": 100 * len(graph)}}
    graphs = [random_graph(seed) for seed in range(3)]
    comparison = spanwright.compare(spanwright.diameter, graphs, settings, seeds=2, max_diameter=5)
    runs = pd.DataFrame(comparison.runs)
    assert len(runs.groupby(["instance", "setting", "seed"])) == len(runs) == 12
    assert runs.groupby("instance").objective.nunique().tolist() == [1, 1, 1]
    assert "| made    |       6/6 |      0 |" in str(comparison)
    assert comparison.disagreements == []
    comparison.save(tmp_path / "profile.svg")
    assert ">made<" in (tmp_path / "profile.svg").read_text()


def test_a_comparison_names_disagreements_and_outlives_a_refused_run():
    settings = {
        "two": {"max_diameter": 2},
        "three": {"max_diameter": 3},
        "faulty": {"max_diameter": 3, "method": "none such"},
    }
    comparison = spanwright.compare(spanwright.diameter, {"path": PATH}, settings)
    assert [run.status for run in comparison.runs] == ["optimal", "optimal", "failed"]
    assert "on path: three (seed 0) found a solution worth 3" in comparison.disagreements[0]


def test_an_interrupted_comparison_keeps_its_finished_rounds():
    calls = []

    def solve(graph, **options):
        calls.append(graph)
        if len(calls) == 4:
            raise KeyboardInterrupt
        return spanwright.leaves(graph, **options)

    comparison = spanwright.compare(solve, [PATH] * 3, {"a": {}, "b": {}})
    assert [(run.instance, run.setting) for run in comparison.runs] == [
        ("instance 0", "a"),
        ("instance 0", "b"),
    ]

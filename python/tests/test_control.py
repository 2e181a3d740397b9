"""Limits, Ctrl-C, callbacks, starts, checkpoints and threads."""

import gc
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest
from conftest import ENDLESS, weighted
from oracle import cases

import spanwright

OPTIMUM = 237


def endless(**options):
    return spanwright.degree_sum("sparse-400.txt", **ENDLESS | options)


def assert_stopped(result, reason):
    assert (result.status, result.stopped_by, len(result.tree)) == ("feasible", reason, 399)
    assert result.bound is None or result.bound <= OPTIMUM
    assert result.objective >= OPTIMUM


def test_limits_end_the_search_with_a_true_bound():
    assert_stopped(endless(node_limit=3), "node-limit")
    assert_stopped(endless(gap=0.5), "gap")
    assert endless(time_limit=0).stopped_by == "time-limit"


def once_solved(action):
    """A callback that has another Python thread act, which it can only if the GIL is free."""
    timer = threading.Timer(0.1, action)
    return lambda _: None if timer.ident else timer.start()


def test_ctrl_c_returns_the_best_solution():
    interrupt = once_solved(lambda: os.kill(os.getpid(), signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert_stopped(endless(on_incumbent=interrupt), "cancelled")
    finally:
        signal.signal(signal.SIGINT, before)


def test_ctrl_c_can_end_a_loop_of_solves_and_keeps_the_best_solution():
    interrupt = once_solved(lambda: os.kill(os.getpid(), signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            endless(on_incumbent=interrupt, raise_on_interrupt=True)
    finally:
        signal.signal(signal.SIGINT, before)
    assert caught.type is spanwright.SolveInterrupted
    assert_stopped(caught.value.result, "cancelled")


def test_no_other_stop_raises_as_ctrl_c_does():
    assert_stopped(endless(on_incumbent=lambda _: True, raise_on_interrupt=True), "cancelled")


def test_another_thread_can_cancel():
    cancel = threading.Event()
    assert_stopped(endless(cancel=cancel, on_incumbent=once_solved(cancel.set)), "cancelled")


def test_the_callback_sees_better_and_better_solutions_on_the_calling_thread():
    seen = []

    def note(incumbent):
        assert threading.current_thread() is threading.main_thread()
        assert sum(d for _, d in incumbent.to_networkx().degree if d > 2) == incumbent.objective
        seen.append(incumbent.objective)

    result = spanwright.degree_sum("sparse-400.txt", on_incumbent=note)
    assert seen == sorted(set(seen), reverse=True)
    assert seen[-1] == result.objective == OPTIMUM


def test_the_callback_can_stop_the_search_or_raise():
    assert_stopped(endless(on_incumbent=lambda _: True), "cancelled")
    with pytest.raises(ZeroDivisionError):
        endless(on_incumbent=lambda _: 1 / 0)


def test_a_start_is_a_result_a_file_a_graph_or_a_list(tmp_path):
    best = spanwright.degree_sum("sparse-400.txt")
    best.save(tmp_path / "best.json")
    ends = [edge[:2] for edge in best.tree]
    for start in best, tmp_path / "best.json", best.to_networkx(), best.tree, ends:
        assert endless(start=start, node_limit=1).objective == OPTIMUM


def test_facilities_are_the_first_incumbent():
    graph, seen = weighted(("a", "b", 2), ("b", "c", 4), ("c", "d", 1)), []
    for start in ["a"], [spanwright.EdgePoint("c", "d", 0.5)]:
        seen.append([])
        spanwright.center(
            graph, 1, start=start, on_incumbent=lambda r: seen[-1].append(r.objective)
        )
    # A facility inside an edge first slides to the best point of that edge.
    assert [(values[0], values[-1]) for values in seen] == [(7, 3.5), (6, 3.5)]


def test_a_start_that_is_no_solution_is_refused():
    with pytest.raises(spanwright.InputError, match="starting solution is not valid"):
        spanwright.leaves(nx.cycle_graph(4), start=[(0, 1), (1, 2)])


def test_a_search_goes_on_from_its_checkpoint(tmp_path):
    path = tmp_path / "search.checkpoint"
    first = endless(node_limit=20, checkpoint=path)
    second = endless(node_limit=20, checkpoint=path, resume=path, threads=2)
    assert second.objective <= first.objective
    assert first.bound <= second.bound <= OPTIMUM
    saved = path.read_bytes()
    with pytest.raises(spanwright.InputError, match="another network"):
        spanwright.degree_sum(nx.petersen_graph(), resume=path, checkpoint=path, **ENDLESS)
    assert path.read_bytes() == saved


def resident_megabytes():
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the memory from /proc")
def test_a_thousand_solves_from_eight_threads_are_right_and_memory_stays_flat():
    work = [case for seed in range(25) for case in cases(seed)] * 5
    assert len(work) == 1000

    def is_right(case):
        solve, graph, arguments, optimum = case
        return solve(graph, **arguments).objective == optimum

    sizes = []
    with ThreadPoolExecutor(8) as pool:
        for _ in range(3):
            assert all(pool.map(is_right, work))
            sizes.append(resident_megabytes())
    # The first thousand fills the allocator's arenas. A leak of 3 kB a solve would show after it.
    assert sizes[-1] - sizes[0] < 6, sizes

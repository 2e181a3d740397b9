"""Searches and batches on Dask, with every process on this machine."""

import contextlib
import csv
import functools
import json
import os
import random
import re
import signal
import socket
import subprocess
import sys
import time

import dask
import distributed
import networkx as nx
import pytest
from conftest import ENDLESS, ENDLESS_WORDS, command, start
from oracle import cases

import spanwright
from spanwright._cluster import Cluster

OPTIMUM = 237
PEOPLE = {"demands": "town-demands.csv", "fixed": ["A1"]}
HAS_NODES = re.compile(r'"nodes":[1-9]')
# Enough for a search of a dozen units.
POINTS = 19


def local_cluster(workers):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """Two workers, in a folder where none of the caller's relative paths leads anywhere."""
    with (
        contextlib.chdir(tmp_path_factory.mktemp("workers")),
        local_cluster(2) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def units(result):
    return int(re.search(r"ran (\d+) unit", result.notes[-1])[1])


def test_every_problem_is_solved_by_workers_that_have_none_of_the_files(client):
    for result, optimum in [
        (spanwright.branch_vertices("sparse-400.txt", cluster=client), 54),
        (spanwright.degree_sum("sparse-400.txt", cluster=client), OPTIMUM),
        (spanwright.leaves("campus.csv", cluster=client.scheduler.address), 6),
        (spanwright.diameter("plane-30.tsp", 5, cluster=client.cluster), 5126),
        (spanwright.hops("plane-30.tsp", 1, 3, cluster=client), 4777),
        (spanwright.ordered("cables.csv", "median-deviation", cluster=client), 15),
        (spanwright.center("town.csv", 4, demands="town-demands.csv", cluster=client), 1387.5),
        (spanwright.median("town.csv", 4, **PEOPLE, cluster=client), 19430),
    ]:
        assert (result.status, result.objective) == ("optimal", optimum), result.problem
        assert units(result) > 0, result.problem


def test_workers_know_the_opening_costs_and_the_places_off_the_network(client):
    files = {"demands": "riverside-homes.csv"}
    sites = {"sites": "riverside-sites.csv"}
    costs = dict.fromkeys(["Mill", "Chapel", "Market", "Tannery", "School", "Orchard"], 20000)
    costs |= {"Brewery": 35000, "Depot": 5000}
    few = dict.fromkeys(costs, 2) | {"Depot": 3}
    for solve, arguments in [
        (spanwright.center, {"p": 7}),
        (spanwright.cover, {"radius": 300}),
        (spanwright.max_cover, {"radius": 300, "p": 5}),
        (spanwright.median, {"opening_costs": costs, **sites}),
        (spanwright.cover, {"radius": 900, "opening_costs": few, **sites}),
    ]:
        alone = solve("riverside-streets.geojson", **files, **arguments)
        result = solve("riverside-streets.geojson", **files, **arguments, cluster=client)
        assert (result.status, result.objective) == ("optimal", pytest.approx(alone.objective))
        assert units(result) > 0, result.problem


def test_small_and_infeasible_cases_agree_with_brute_force(client):
    for solve, graph, arguments, optimum in cases(1) + cases(2):
        result = solve(graph, cluster=client, **arguments)
        assert (result.objective, result.stopped_by) == (optimum, None), solve.__name__
    assert spanwright.diameter(nx.cycle_graph(9), 4, cluster=client).status == "infeasible"


@pytest.fixture(scope="module")
def search():
    """A search that starts from its optimum, so that its nodes are the same in any order."""
    rng = random.Random(1)
    points = [(rng.randrange(1000), rng.randrange(1000)) for _ in range(POINTS)]
    solve = functools.partial(spanwright.diameter, points, 4, format="points", distance="rounded")
    solve = functools.partial(solve, method="kruskal", start=solve())
    return solve, solve(threads=1)


def proof(result):
    return result.status, result.objective, result.stats["nodes"]


def test_a_worker_that_is_killed_in_mid_search_loses_no_open_node(client, search, tmp_path):
    solve, alone = search
    mark = tmp_path / "killed"

    class Killer(distributed.WorkerPlugin):
        """Kills the first worker that starts its third unit."""

        started = 0

        def transition(self, key, start, finish, **_):
            self.started += finish == "executing" and isinstance(key, tuple)
            if self.started == 3 and not mark.exists():
                mark.touch(exist_ok=False)
                os.kill(os.getpid(), signal.SIGKILL)

    client.register_plugin(Killer(), name="killer")
    result = solve(cluster=client)
    client.unregister_worker_plugin("killer")
    assert mark.exists()
    assert proof(result) == proof(alone)


def lose_units(monkeypatch, is_lost, outcome="it is gone"):
    """Makes it seem that Dask has given up on the units with some tickets."""
    collect = Cluster.collect

    def losing(cluster, seconds):
        ended = collect(cluster, seconds)
        return (ended[0], outcome) if ended and is_lost(ended[0]) else ended

    monkeypatch.setattr(Cluster, "collect", losing)


@pytest.mark.parametrize("outcome", ["it is gone", b"no result"])
def test_the_nodes_of_a_lost_or_failed_unit_are_dealt_again(client, search, monkeypatch, outcome):
    solve, alone = search
    lose_units(monkeypatch, lambda ticket: ticket in (1, 3), outcome)
    result = solve(cluster=client)
    assert proof(result) == proof(alone)
    assert "2 failed" in result.notes[-1]


def test_a_cluster_that_fails_leaves_a_checkpoint_with_every_open_node(
    client, search, monkeypatch, tmp_path
):
    solve, alone = search
    lose_units(monkeypatch, lambda ticket: ticket > 1)
    first = solve(cluster=client, checkpoint=tmp_path / "saved")
    assert (first.status, first.notes[0]) == ("feasible", "the cluster failed: it is gone")
    monkeypatch.undo()
    second = solve(cluster=client, resume=tmp_path / "saved")
    assert (second.status, second.objective) == ("optimal", alone.objective)
    assert first.stats["nodes"] + second.stats["nodes"] == alone.stats["nodes"]


def test_limits_hold_over_all_units_and_the_bound_is_true(client):
    def run(**limit):
        result = spanwright.degree_sum("sparse-400.txt", cluster=client, **ENDLESS, **limit)
        assert result.bound <= OPTIMUM <= result.objective
        return result

    counted = run(node_limit=300)
    assert (counted.stopped_by, counted.stats["nodes"]) == ("node-limit", 300)
    assert run(gap=0.5).stopped_by == "gap"
    assert run(on_incumbent=lambda best: best.bound is not None).stopped_by == "cancelled"


def test_a_stopped_search_reports_what_its_checkpoint_holds(client, tmp_path):
    saved = tmp_path / "run.ckpt"
    options = {"cluster": client, "checkpoint": saved, "node_limit": 300, **ENDLESS}
    stopped = spanwright.degree_sum("sparse-400.txt", **options)
    kept = spanwright.degree_sum("sparse-400.txt", resume=saved, time_limit=0, **ENDLESS)
    assert stopped.bound < stopped.objective
    assert (stopped.bound, stopped.objective) == (kept.bound, kept.objective)


def test_a_scheduler_that_refuses_is_an_error():
    with socket.socket() as closed, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(spanwright.ClusterError, match=address):
            spanwright.degree_sum("sparse-400.txt", cluster=address)


def test_an_adaptive_cluster_that_starts_with_no_worker_gets_work():
    with local_cluster(0) as cluster:
        cluster.adapt(minimum=0, maximum=1, interval="100ms", wait_count=100)
        # The limit only keeps a failure from waiting for ever.
        result = spanwright.leaves("campus.csv", cluster=cluster, time_limit=120)
    assert (result.status, result.objective) == ("optimal", 6)


@contextlib.contextmanager
def dask_process(*words):
    quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    line = [sys.executable, "-m", "dask", *map(str, words), *quiet]
    with subprocess.Popen(line, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def test_a_lost_scheduler_is_named_and_the_best_solution_is_kept(tmp_path, monkeypatch):
    contact, collect = tmp_path / "scheduler.json", Cluster.collect
    with (
        dask_process("scheduler", "--port", 0, "--scheduler-file", contact) as scheduler,
        dask_process("worker", "--no-nanny", "--nthreads", 1, "--scheduler-file", contact),
    ):
        while scheduler.poll() is None and not (contact.exists() and contact.read_text()):
            time.sleep(0.01)
        address = json.loads(contact.read_text())["address"]

        def kill_after_a_unit(cluster, seconds):
            if ended := collect(cluster, seconds):
                scheduler.kill()
            return ended

        monkeypatch.setattr(Cluster, "collect", kill_after_a_unit)
        result = spanwright.degree_sum("sparse-400.txt", cluster=address, **ENDLESS)
    assert f"the connection to the scheduler at {address} was lost" in result.notes[0]
    assert result.bound <= OPTIMUM <= result.objective


def test_a_script_without_a_main_guard_is_told_so(tmp_path):
    script = tmp_path / "unguarded.py"
    script.write_text("import spanwright\nspanwright.leaves('campus.csv', workers=1)\n")
    run = subprocess.run([sys.executable, script], capture_output=True, text=True)
    errors = [line for line in run.stderr.splitlines() if "ClusterError: " in line]
    assert run.returncode == 1
    assert f"{script} again" in errors[-1]
    assert 'if __name__ == "__main__"' in errors[-1]


def test_a_batch_takes_its_files_to_the_workers(client, tmp_path):
    words = ["batch", "--problem", "median", "--files", "town.csv", "README.md", "--options=-p 4"]
    words += ["--setting", "plain=", "--setting", "people=--demands town-demands.csv --fixed A1"]
    words += ["--results", tmp_path / "runs.csv", "--cluster", client.scheduler.address]
    assert command(*words).returncode == 0
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))
    values = {row["setting"]: row["objective"] for row in rows if row["file"] == "town.csv"}
    assert values == {"plain": "8820.0", "people": "19430.0"}
    assert [row["error"][:9] for row in rows if row["status"] == "failed"] == ["README.md"] * 2
    refused = command(*words, "--setting", "drawn=--plot a.svg")
    assert (refused.returncode, "cannot take --plot" in refused.stderr) == (2, True)


def test_ctrl_c_on_a_local_cluster_keeps_the_solution_and_a_checkpoint(tmp_path):
    trace, saved = tmp_path / "trace.jsonl", tmp_path / "saved"
    words = [*ENDLESS_WORDS, "--workers", 1, "--trace", trace, "--checkpoint", saved]
    child = start(*words, start_new_session=True)
    while child.poll() is None and not (trace.exists() and HAS_NODES.search(trace.read_text())):
        time.sleep(0.01)
    # A terminal sends it to the workers too.
    os.killpg(child.pid, signal.SIGINT)
    out, notes = child.communicate()
    result = json.loads(out)
    assert (child.returncode, result["stopped_by"]) == (0, "cancelled")
    assert len(notes.splitlines()) == 1, notes
    resumed = spanwright.degree_sum("sparse-400.txt", resume=saved, node_limit=1, **ENDLESS)
    assert result["bound"] <= resumed.bound <= OPTIMUM <= resumed.objective <= result["objective"]


@pytest.mark.skipif("SPANWRIGHT" not in os.environ, reason="it needs the program that Cargo builds")
def test_the_program_hands_over_to_the_package_or_says_how_to_get_it(client, tmp_path):
    def run(python):
        words = ["solve", "leaves", "campus.csv", "--cluster", client.scheduler.address]
        environment = os.environ | {"SPANWRIGHT_PYTHON": str(python)}
        program = os.environ["SPANWRIGHT"]
        return subprocess.run([program, *words], env=environment, capture_output=True, text=True)

    assert "leaves: 6, proven optimal" in run(sys.executable).stdout
    refused = run(tmp_path / "no-python")
    assert (refused.returncode, "pip install" in refused.stderr) == (2, True)

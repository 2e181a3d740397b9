import ipaddress
import socket
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

INSTANCES = Path(__file__).parents[2] / "instances"
COMMAND = [sys.executable, "-m", "spanwright"]
# A search that only a limit will end.
ENDLESS = {"method": "lagrangian", "threads": 1}
ENDLESS_WORDS = ["solve", "degree-sum", "sparse-400.txt", "--method", "lagrangian", "--json"]


def stay_on_loopback(event, arguments):
    if event in ("socket.connect", "socket.bind") and arguments[0].family != socket.AF_UNIX:
        assert ipaddress.ip_address(arguments[1][0]).is_loopback, f"{event} to {arguments[1]}"


sys.addaudithook(stay_on_loopback)


@pytest.fixture(autouse=True)
def _in_instances(monkeypatch):
    monkeypatch.chdir(INSTANCES)


def command(*words, **options):
    return subprocess.run([*COMMAND, *map(str, words)], capture_output=True, text=True, **options)


def start(*words, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*COMMAND, *map(str, words)], **pipes, **options)


def weighted(*edges):
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    return graph


def pairs(result):
    return {frozenset(edge[:2]) for edge in result.tree}

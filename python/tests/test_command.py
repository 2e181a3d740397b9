"""The `spanwright` command that the package installs."""

import csv
import json
import signal

import pytest
from conftest import ENDLESS_WORDS, command, start

import spanwright


def test_it_exits_as_the_program_does():
    assert command("--version").stdout == f"spanwright {spanwright.__version__}\n"
    assert command("solve", "leaves", "campus.csv").returncode == 0
    assert command("solve", "leaves", "nowhere.csv").returncode == 2
    assert command("solve", "diameter", "campus.csv", "--max-diameter", 1).returncode == 3


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_keeps_the_best_solution(number):
    child = start(*ENDLESS_WORDS)
    # The line on what was read says that the search is about to start.
    child.stderr.readline()
    child.send_signal(number)
    out, notes = child.communicate()
    assert (child.returncode, json.loads(out)["stopped_by"], notes) == (0, "cancelled", "")


def test_a_batch_starts_the_package_and_not_bare_python(tmp_path):
    words = ["batch", "--problem", "leaves", "--files", "campus.csv", "--seeds", 2]
    assert command(*words, "--results", tmp_path / "runs.csv").returncode == 0
    rows = csv.DictReader((tmp_path / "runs.csv").read_text().splitlines())
    assert [(row["status"], row["objective"]) for row in rows] == [("optimal", "6.0")] * 2

"""Runs the `spanwright` program that the variable SPANWRIGHT names."""

import json
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .network import BenchError

# A diameter search may start with a short trial of Kruskal's bound, which branches whether or not
# the method that gives the proof has to.
TRIAL_RULE = "fewest-children"
# Often enough to time a run of some milliseconds, and to see nearly all of its memory.
POLL_SECONDS = 0.001
# The exit statuses with a solution and without one.
FINISHED = (0, 3)


@dataclass(frozen=True)
class Run:
    """A finished `spanwright solve`. `seconds` are those of the whole process."""

    status: str
    objective: float | None
    gap: float | None
    seconds: float
    nodes: int
    has_branched: bool
    megabytes: float

    @property
    def is_proven(self) -> bool:
        """Whether the run ended with a proof."""
        return self.status in ("optimal", "infeasible")


def median(runs: Sequence[Run]) -> Run:
    """The run of median time. One without a proof counts as slower than any with one."""
    return sorted(runs, key=lambda run: (not run.is_proven, run.seconds))[len(runs) // 2]


def generate(family: str) -> str:
    """What `spanwright generate` prints."""
    command = [os.environ["SPANWRIGHT"], "generate", *family.split()]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise BenchError(done.stderr.strip())
    return done.stdout


def solve(words: Sequence[str], seconds: float, threads: int = 1, *, watch: bool = False) -> Run:
    """Solves within a time limit. With `watch`, the peak memory is measured too."""
    limits = ["--time-limit", str(seconds), "--threads", str(threads)]
    command = [os.environ["SPANWRIGHT"], "solve", *words, *limits, "--json", "--quiet"]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=output, stderr=errors) as process:
            megabytes = _peak_megabytes(process) if watch else 0.0
        elapsed = time.perf_counter() - start
        if process.returncode not in FINISHED:
            errors.seek(0)
            raise BenchError(
                f"spanwright exits with {process.returncode}: {errors.read().decode().strip()}"
            )
        output.seek(0)
        result = json.load(output)
    rules = {p["name"] for p in result["stats"]["plugins"] if p["role"] == "branching"}
    if result["method"] != "kruskal":
        rules.discard(TRIAL_RULE)
    return Run(
        status=result["status"],
        objective=result["objective"],
        gap=result["gap"],
        seconds=elapsed,
        nodes=result["stats"]["nodes"],
        has_branched=bool(rules),
        megabytes=megabytes,
    )


def _peak_megabytes(process: "subprocess.Popen[bytes]") -> float:
    """Waits for the process. `getrusage` would not do: a child inherits its parent's peak."""
    status, kibibytes = Path(f"/proc/{process.pid}/status"), 0
    if not status.exists():
        raise BenchError("memory is measured through /proc, which only Linux has")
    while process.poll() is None:
        if peak := re.search(r"VmHWM:\s*(\d+)", status.read_text()):
            kibibytes = int(peak[1])
        time.sleep(POLL_SECONDS)
    return kibibytes * 1024 / 1e6

"""How much faster several threads are than one."""

import shlex
import statistics
import tempfile
from pathlib import Path

from . import product
from .network import BenchError
from .peers import agree
from .table import Table, figure


def run(listing: Path, threads: int, seconds: float, least_seconds: float) -> bool:
    """Times each line of the list twice, and returns whether the optima agree."""
    lines = [line.strip() for line in listing.read_text().splitlines()]
    lines = [line for line in lines if line and not line.startswith("#")]
    if not lines:
        raise BenchError(f"{listing} lists no run")
    headings = ("1 thread", "Nodes", f"{threads} threads", "Nodes", "Speed-up")
    table = Table(max(map(len, lines)) + 1, "Run", *headings)
    speedups, faults = [], []
    with tempfile.TemporaryDirectory() as folder:
        for line in lines:
            words = _words(line, Path(folder, "network.csv"))
            one, many = (product.solve(words, seconds, count) for count in (1, threads))
            if one.is_proven and many.is_proven and not agree(one.objective, many.objective):
                faults.append(
                    f"{line}: {one.objective} on 1 thread, and {many.objective} on {threads}"
                )
            counts = one.seconds >= least_seconds and (one.is_proven or many.is_proven)
            if counts:
                speedups.append(one.seconds / many.seconds)
            cells = [("" if r.is_proven else ">") + figure(r.seconds) for r in (one, many)]
            speedup = figure(speedups[-1]) if counts else "-"
            table.row(line.replace("|", "on"), cells[0], one.nodes, cells[1], many.nodes, speedup)
    mean = figure(statistics.geometric_mean(speedups)) if speedups else "none"
    print(
        f"\nGeometric mean: {mean}, over the {len(speedups)} runs that take {least_seconds:g} s"
        f" or more on one thread.\nA time-out counts as its {seconds:g} s, and a run with two is"
        " left out."
    )
    print(*faults or ["No disagreement."], sep="\n")
    return not faults


def _words(line: str, path: Path) -> list[str]:
    """What follows `solve`. Anything after a `|` is for `generate`, which then makes the file."""
    problem, _, family = line.partition("|")
    if not family:
        return shlex.split(problem)
    path.write_text(product.generate(family))
    return [*shlex.split(problem), str(path)]

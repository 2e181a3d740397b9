"""How much faster several threads are than one."""

import shlex
import statistics
import tempfile
from collections.abc import Sequence
from pathlib import Path

from . import product
from .network import BenchError
from .peers import agree
from .table import Table, figure


def run(
    listing: Path, threads: int, seeds: Sequence[int], seconds: float, least_seconds: float
) -> bool:
    """Times each line of the list with each seed, and returns whether the optima agree."""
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
            one, many = (
                [product.solve([*words, f"--seed={seed}"], seconds, count) for seed in seeds]
                for count in (1, threads)
            )
            optima = [each.objective for each in one + many if each.is_proven]
            if not all(agree(optima[0], other) for other in optima):
                faults.append(f"{line}: the optima {optima} differ")
            speedup = "-"
            if optima and _seconds(one) >= least_seconds:
                speedups.append(_seconds(one) / _seconds(many))
                speedup = figure(speedups[-1])
            table.row(line.replace("|", "on"), *_cells(one), *_cells(many), speedup)
    mean = figure(statistics.geometric_mean(speedups)) if speedups else "none"
    print(
        f"\nGeometric mean: {mean}, over the {len(speedups)} runs that take {least_seconds:g} s"
        " or more on one thread.\nEach cell is a geometric mean over the seeds. A time-out counts"
        f" as its {seconds:g} s, and a run\nwith no proof at all is left out."
    )
    print(*faults or ["No disagreement."], sep="\n")
    return not faults


def _seconds(runs: Sequence[product.Run]) -> float:
    return statistics.geometric_mean(each.seconds for each in runs)


def _cells(runs: Sequence[product.Run]) -> tuple[str, int]:
    mark = "" if all(each.is_proven for each in runs) else ">"
    nodes = statistics.geometric_mean(max(each.nodes, 1) for each in runs)
    return mark + figure(_seconds(runs)), round(nodes)


def _words(line: str, path: Path) -> list[str]:
    """What follows `solve`. Anything after a `|` is for `generate`, which then makes the file."""
    problem, _, family = line.partition("|")
    if not family:
        return shlex.split(problem)
    path.write_text(product.generate(family))
    return [*shlex.split(problem), str(path)]

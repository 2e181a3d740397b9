"""Times Spanwright beside spopt's four location models, on the same tables of costs."""

import statistics
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from . import product
from .peers import agree
from .solvers import pysal
from .table import Table, figure

# Spanwright's process takes so little time that one run of it says little.
REPEATS = 3


@dataclass(frozen=True)
class Setting:
    """A problem, and the size of its table."""

    problem: str
    clients: int
    sites: int
    p: int | None = None
    radius: int | None = None

    def words(self) -> list[str]:
        """The problem's options on the command line."""
        given = {"-p": self.p, "--radius": self.radius}
        return [word for name, value in given.items() if value for word in (name, str(value))]


FULL = [
    Setting("median", 600, 100, p=10),
    Setting("median", 1500, 60, p=5),
    Setting("center", 120, 40, p=5),
    Setting("center", 200, 30, p=8),
    Setting("cover", 1000, 400, radius=170),
    Setting("cover", 3000, 200, radius=250),
    Setting("max-cover", 1000, 300, p=15, radius=170),
    Setting("max-cover", 3000, 150, p=10, radius=220),
]
QUICK = [
    Setting("median", 120, 30, p=5),
    Setting("center", 50, 15, p=4),
    Setting("cover", 200, 80, radius=300),
    Setting("max-cover", 200, 60, p=5, radius=250),
]


def travel_times(setting: Setting, seed: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Demands, and whole costs between random points of a square with a side of 1,000. Each trip
    has a detour of its own, of up to 30%."""
    random = np.random.default_rng([seed, setting.clients, setting.sites])
    clients, sites = (random.uniform(0, 1000, (n, 2)) for n in (setting.clients, setting.sites))
    straight = np.linalg.norm(clients[:, None] - sites[None], axis=2)
    costs = np.ceil(straight * random.uniform(1, 1.3, straight.shape)).astype(np.int64)
    demands = random.integers(1, 100, setting.clients)
    # spopt's center has no demands.
    return (np.ones_like(demands) if setting.problem == "center" else demands), costs


def run(settings: Sequence[Setting], seeds: Sequence[int], seconds: float) -> bool:
    """Prints a row for each table, and returns whether all optima agree."""
    headings = ("Optimum", "Spanwright", "spopt", "Ratio", "Its HiGHS alone", "Ratio")
    table, ratios, faults, unchecked = Table(42, "Instance", *headings), [], [], 0
    for setting in settings:
        for seed in seeds:
            demands, costs = travel_times(setting, seed)
            ours = _solve(setting, demands, costs, seconds)
            theirs = pysal.solve(
                setting.problem, costs, demands, (setting.p, setting.radius), seconds
            )
            size = f"{setting.clients}x{setting.sites}"
            name = " ".join([setting.problem, size, *setting.words()])
            name += f", seed {seed}" if len(seeds) > 1 else ""
            unchecked += theirs.optimum is None
            if not ours.is_proven:
                faults.append(f"{name}: Spanwright has no proof")
            elif theirs.optimum is not None and not agree(ours.objective, theirs.optimum):
                faults.append(f"{name}: Spanwright proves {ours.objective}, spopt {theirs.optimum}")
            times = (theirs.whole_seconds, theirs.solver_seconds)
            ratios.append([time / ours.seconds for time in times])
            mark = ">" if theirs.optimum is None else ""
            cells = [mark + figure(x) for time in times for x in (time, time / ours.seconds)]
            optimum = ours.status if ours.objective is None else f"{ours.objective:.10g}"
            table.row(name, optimum, figure(ours.seconds), *cells)
    for name, summary in (("Geometric mean", statistics.geometric_mean), ("Least", min)):
        whole, alone = (figure(summary(column)) for column in zip(*ratios, strict=True))
        table.row(name, "", "", "", whole, "", alone)
    print(f"\nTimes are in seconds. spopt has no proof for {unchecked} of {len(ratios)} tables.")
    print(*faults or ["No disagreement."], sep="\n")
    return not faults


def _solve(
    setting: Setting, demands: NDArray[np.int64], costs: NDArray[np.int64], seconds: float
) -> product.Run:
    """The run of the median time, from a CSV file."""
    header = ",".join(["client", "demand", *(f"s{site}" for site in range(setting.sites))])
    rows = np.column_stack([np.arange(setting.clients), demands, costs])
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "costs.csv")
        np.savetxt(file, rows, "%d", ",", header=header, comments="")
        words = [setting.problem, str(file), "--demand-column", "demand", *setting.words()]
        runs = [product.solve(words, seconds) for _ in range(REPEATS)]
    return sorted(runs, key=lambda run: run.seconds)[REPEATS // 2]

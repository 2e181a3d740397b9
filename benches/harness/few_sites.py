"""How time and memory grow with the clients while the sites stay the same."""

import math
import random
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from . import product
from .table import Table, figure

SITES = 15
CLIENTS = (10_000, 100_000, 1_000_000)
# A table's clients and sites lie in a square of this side.
TABLE_WIDTH = 10_000
# About what a shortest path takes to pass one block of the street grid.
BLOCK_LENGTH = 32
# The radii are parts of the width, so that each size poses about the same problem.
PROBLEMS = (
    ("median", "-p 5", None),
    ("center", "-p 5", None),
    ("cover", "", 0.7),
    ("max-cover", "-p 5", 0.25),
)

Point = tuple[float, float]
# The words that name an instance, and its width.
Instance = tuple[list[str], float]


def _table(folder: Path, clients: int, sites: list[Point], seed: int) -> Instance:
    draw, path = random.Random(-seed - 1).random, folder / "costs.csv"
    with path.open("w") as file:
        file.write(",".join(["client", *(f"s{index}" for index in range(SITES))]) + "\n")
        for index in range(clients):
            home = (draw(), draw())
            costs = (str(round(TABLE_WIDTH * math.dist(home, site))) for site in sites)
            file.write(",".join([f"c{index}", *costs]) + "\n")
    return [str(path)], TABLE_WIDTH


def _streets(folder: Path, clients: int, sites: list[Point], seed: int) -> Instance:
    side, network, listed = round(clients**0.5), folder / "streets.csv", folder / "sites.txt"
    network.write_text(product.generate(f"streets --side {side} --max-weight 100 --seed {seed}"))
    crossings = {int(x * side) * side + int(y * side) + 1 for x, y in sites}
    listed.write_text("".join(f"{vertex}\n" for vertex in sorted(crossings)))
    return [str(network), "--sites", str(listed)], BLOCK_LENGTH * side


KINDS: dict[str, Callable[[Path, int, list[Point], int], Instance]] = {
    "table": _table,
    "streets": _streets,
}


def run(seeds: Sequence[int], seconds: float) -> None:
    """Prints a row for each kind of input, problem and size, with its growth from the last size."""
    table = Table(18, "Problem", "Clients", "Proven", "Seconds", "Growth", "Peak MB", "Growth")
    for kind, write in KINDS.items():
        runs: dict[tuple[str, int], list[product.Run]] = {}
        for clients in CLIENTS:
            for seed in seeds:
                for name, result in _solve_all(write, clients, seed, seconds).items():
                    runs.setdefault((name, clients), []).append(result)
        for name, _, _ in PROBLEMS:
            last = None
            for clients in CLIENTS:
                own = runs[name, clients]
                middle = product.median(own)
                table.row(
                    f"{name}, {kind}",
                    f"{clients:,}",
                    f"{sum(each.is_proven for each in own)}/{len(own)}",
                    figure(middle.seconds),
                    f"{middle.seconds / last.seconds:.1f}" if last else "-",
                    f"{middle.megabytes:.0f}",
                    f"{middle.megabytes / last.megabytes:.1f}" if last and last.megabytes else "-",
                )
                last = middle
    print("\nEach row is the run of median time, on one thread, with reading and the JSON result.")


def _solve_all(
    write: Callable[[Path, int, list[Point], int], Instance],
    clients: int,
    seed: int,
    seconds: float,
) -> dict[str, product.Run]:
    draw = random.Random(seed).random
    sites = [(draw(), draw()) for _ in range(SITES)]
    runs = {}
    with tempfile.TemporaryDirectory() as folder:
        words, width = write(Path(folder), clients, sites, seed)
        for name, options, part in PROBLEMS:
            radius = [] if part is None else ["--radius", str(round(part * width))]
            command = [name, *words, *options.split(), *radius]
            runs[name] = product.solve(command, seconds, watch=True)
    return runs

"""Times Spanwright beside the other solvers, one thread each and one after the other."""

import statistics
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import network, product
from .case import Case, pose
from .network import BenchError
from .peers import Answer, Peers, agree, can_solve
from .recipe import Recipe
from .table import Table, figure

# Sizes at which the fastest peer needs about a second or some seconds.
RECIPES = {
    "branch": (
        Recipe("branch-vertices", "carrabs -n 600 --level 5"),
        Recipe("degree-sum", "carrabs -n 400 --level 5"),
    ),
    "diameter": (
        Recipe("diameter --max-diameter 6", "sparse -n 30 -m 435 --max-weight 100"),
        Recipe("diameter --max-diameter 5", "points -n 25"),
    ),
    "ordered": (
        Recipe("ordered --objective absolute-deviation", "sparse -n 30 -m 90 --max-weight 20"),
        Recipe("ordered", "sparse -n 30 -m 70 --max-weight 20"),
    ),
    "center": (
        Recipe("center -p 10", "sparse -n 200 -m 800 --max-weight 100"),
        Recipe("center -p 10 --vertex-only", "sparse -n 400 -m 3200 --max-weight 100"),
    ),
    "median": (
        Recipe("median -p 10", "sparse -n 200 -m 800 --max-weight 100"),
        Recipe("median -p 20", "points -n 200", 10),
    ),
}


@dataclass(frozen=True)
class Entry:
    """A row of the comparison. Spanwright reads `source` itself, if there is one."""

    name: str
    group: str
    case: Case
    source: Path | None = None


def generated(families: Sequence[str], seeds: Sequence[int]) -> list[Entry]:
    """Each recipe of these families, with each seed."""
    return [
        Entry(f"{recipe}, seed {seed}", family, recipe.draw(seed))
        for family in families
        for recipe in RECIPES[family]
        for seed in seeds
    ]


def in_folder(folder: Path, problem: str) -> list[Entry]:
    """One problem on each file of a folder."""
    entries = []
    for path in sorted(path for path in folder.iterdir() if path.is_file()):
        try:
            case = pose(problem.split(), network.parse(path.read_text(errors="replace")))
        except BenchError as error:
            raise BenchError(f"{path}: {error}") from error
        entries.append(Entry(path.name, case.problem, case, path))
    if not entries:
        raise BenchError(f"{folder} has no file")
    return entries


def run(entries: Sequence[Entry], names: Sequence[str], seconds: float) -> bool:
    """Prints the times and the ratios, and returns whether all answers agree."""
    width = max(len(entry.name) for entry in entries)
    table = Table(width, "Instance", "Objective", "Spanwright", *names, "Ratio")
    ratios: dict[str, list[float]] = defaultdict(list)
    faults, unproven, unchecked = [], 0, 0
    with Peers() as peers, tempfile.TemporaryDirectory() as folder:
        for entry in entries:
            ours = product.solve(entry.case.write(Path(folder), entry.source), seconds)
            able = [name for name in names if can_solve(name, entry.case)]
            answers = {name: peers.solve(name, entry.case, seconds) for name in able}
            faults += [
                f"{entry.name}: {ours.status} {ours.objective}, and {name} has {a.optimum}"
                for name, a in answers.items()
                if _contradicts(ours, a)
            ]
            unproven += not ours.is_proven
            unchecked += all(answer.optimum is None for answer in answers.values())
            times = [seconds if a.optimum is None else a.seconds for a in answers.values()]
            ratio = "-"
            # A center whose first radius is the least possible has left the peers nothing to time.
            if times and min(times) > 0:
                ratios[entry.group].append(
                    min(times) / (ours.seconds if ours.is_proven else seconds)
                )
                ratio = figure(ratios[entry.group][-1])
            cells = [_cell(answers.get(name), seconds) for name in names]
            objective = ours.status if ours.objective is None else f"{ours.objective:.7g}"
            own = figure(ours.seconds) if ours.is_proven else f">{seconds:g}"
            table.row(entry.name, objective, own, *cells, ratio)
    _summarise(ratios)
    print(
        f"\nTimes are in seconds, and a ratio is the fastest peer's time over Spanwright's. A run"
        f"\nwithout a proof counts as {seconds:g} s. Of {len(entries)} instances, Spanwright left"
        f" {unproven} unproven, and the peers {unchecked}."
    )
    print(*faults or ["No disagreement."], sep="\n")
    return not faults


def _contradicts(ours: product.Run, answer: Answer) -> bool:
    if answer.optimum is None or agree(ours.objective, answer.optimum):
        return False
    return ours.is_proven or (ours.objective is not None and ours.objective < answer.optimum)


def _cell(answer: Answer | None, seconds: float) -> str:
    if answer is None:
        return "-"
    return f">{seconds:g}" if answer.optimum is None else figure(answer.seconds)


def _summarise(ratios: dict[str, list[float]]) -> None:
    print()
    width = max(map(len, ratios), default=0)
    table = Table(width, "Problem", "Instances", "Ratio, geometric mean", "Least ratio")
    if len(ratios) > 1:
        ratios = {**ratios, "All": [ratio for group in ratios.values() for ratio in group]}
    for name, group in ratios.items():
        table.row(name, len(group), figure(statistics.geometric_mean(group)), figure(min(group)))

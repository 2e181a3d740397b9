"""Times `spanwright.milp` beside PySCIPOpt, one thread each and one after the other."""

import hashlib
import json
import os
import platform
import statistics
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..peers import agree
from ..table import Table, figure
from . import steiner, tour, with_scip, with_spanwright
from .model import Model, Outcome

# Sizes at which SCIP needs about a second or some seconds.
CITIES = (60, 90, 120, 150)
STEINER_SIZES = ((80, 350, 16), (160, 320, 24), (160, 800, 12), (320, 640, 34), (640, 1280, 25))
NAME_WIDTH = 46


def models(
    kind: str, folder: Path | None, names: list[str], seeds: Sequence[int]
) -> Iterator[Model]:
    """The instances of the model "tour" or "steiner". Each is built when its turn comes."""
    if kind == "steiner":
        return (steiner.generated(*size, seed) for size in STEINER_SIZES for seed in seeds)
    if folder is None:
        return (tour.generated(size, seed) for size in CITIES for seed in seeds)
    return map(tour.read, tour.files(folder, names))


def run(instances: Iterable[Model], seconds: float, *, reuse: bool) -> bool:
    """Prints the times and the ratios, and returns whether all answers agree."""
    headings = ("Spanwright", "In Python", "Nodes", "PySCIPOpt", "In Python", "Nodes", "Ratio")
    table = Table(NAME_WIDTH, "Instance", "Objective", *headings)
    ratios, faults, unproven = [], [], 0
    for model in instances:
        ours, peer = with_spanwright.solve(model, seconds), _peer(model, seconds, reuse)
        if _contradicts(ours, peer) or _contradicts(peer, ours):
            faults.append(f"{model.name}: Spanwright has {ours}, and PySCIPOpt {peer}")
        ratio = "-"
        if ours.is_proven or peer.is_proven:
            own, other = (each.seconds if each.is_proven else seconds for each in (ours, peer))
            ratios.append(other / own)
            ratio = figure(ratios[-1])
        else:
            unproven += 1
        objective = "none" if ours.objective is None else f"{ours.objective:.8g}"
        table.row(model.name, objective, *_cells(ours, seconds), *_cells(peer, seconds), ratio)
    mean = figure(statistics.geometric_mean(ratios)) if ratios else "none"
    print(
        f"\nGeometric mean of the ratios: {mean}, over the {len(ratios)} instances that either has"
        f" proven; {unproven} are left out.\nTimes are in seconds, and a run without a proof counts"
        f" as {seconds:g} s."
    )
    print(*faults or ["No disagreement."], "", sep="\n")
    return not faults


def _peer(model: Model, seconds: float, reuse: bool) -> Outcome:
    """SCIP's outcome is kept under all that decides it: the data, the code and the machine."""
    key = hashlib.sha256(f"{model.name} {seconds:g} {with_scip.VERSION} {platform.node()}".encode())
    key.update(model.costs.tobytes())
    for name in "model", "steiner", "tour", "with_scip":
        key.update(Path(__file__).with_name(f"{name}.py").read_bytes())
    path = Path(os.environ["SPANWRIGHT_BENCH_CACHE"], "lazy", f"{key.hexdigest()}.json")
    if reuse and path.exists():
        return Outcome(*json.loads(path.read_text()))
    outcome = with_scip.solve(model, seconds)
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(outcome))
    return outcome


def _contradicts(prover: Outcome, other: Outcome) -> bool:
    if not prover.is_proven or other.objective is None or agree(prover.objective, other.objective):
        return False
    return prover.objective is None or other.objective < prover.objective


def _cells(outcome: Outcome, seconds: float) -> tuple[str, str, int]:
    total = figure(outcome.seconds) if outcome.is_proven else f">{seconds:g}"
    return total, figure(outcome.callback_seconds), outcome.nodes

"""Holds Spanwright's proofs against a peer's, on instances that are beyond brute force.

Most small instances close at the root, so seeds are screened for those on which Spanwright
branches. The chosen seeds and the peer's optima are kept, so another build is checked on the same
instances and with no work for the peer.
"""

import hashlib
import json
import math
import os
import shlex
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from . import product
from .case import Case
from .network import BenchError
from .peers import Peers, agree
from .recipe import Recipe
from .table import Table

# A family's instances are split evenly over its recipes. Few distinct weights mean many ties, which
# make the bounds fractional.
FAMILIES = {
    "branch": (
        Recipe("branch-vertices", "sparse -n 100 -m 146"),
        Recipe("degree-sum", "streets --side 8 --keep 45", 5),
        Recipe("degree-sum", "streets --side 8 --keep 45"),
        Recipe("degree-sum", "sparse -n 70 -m 103"),
        Recipe("leaves", "streets --side 8 --keep 60"),
    ),
    "diameter": (
        Recipe("diameter --max-diameter 4", "sparse -n 25 -m 120 --max-weight 20"),
        Recipe("diameter --max-diameter 5", "sparse -n 22 -m 66 --max-weight 20"),
        Recipe("diameter --max-diameter 6", "sparse -n 25 -m 60 --max-weight 100"),
        Recipe("hops --root 1 --max-hops 3", "sparse -n 40 -m 200 --max-weight 20"),
    ),
    "ordered": (
        Recipe("ordered", "sparse -n 18 -m 34 --max-weight 12"),
        Recipe("ordered", "sparse -n 24 -m 40 --max-weight 8"),
    ),
    "center": (
        Recipe("center -p 6", "sparse -n 50 -m 150 --max-weight 8"),
        Recipe("center -p 7", "sparse -n 70 -m 175"),
        Recipe("center -p 12 --vertex-only", "sparse -n 100 -m 400"),
        Recipe("center -p 12 --vertex-only", "sparse -n 110 -m 440", 2),
    ),
    "median": (
        Recipe("median -p 5", "sparse -n 50 -m 150", 9),
        Recipe("median -p 8", "sparse -n 50 -m 125 --max-weight 2", 3),
    ),
}
# The last is no decimal of ordinary length, so no bound can be rounded up to a common unit.
FACTORS = {"1e-6": Decimal("1e-6"), "1e9": Decimal("1e9"), "pi": Decimal(math.pi)}
# With all its cuts, branch-and-cut seldom branches on a graph that a peer can solve.
WEAK = ["--cuts", "edge-subset", "--reductions", "none"]
# The first to finish counts. On these sizes that is nearly always the first.
PEERS = ("CP-SAT", "HiGHS", "SCIP")
# Screening gives up after these many seeds for each instance, and takes some that do not branch.
SEEDS_PER_INSTANCE = 40
# No instance should come near this, for either side.
SECONDS = 120.0


@dataclass(frozen=True)
class Tally:
    """Whether each run on one instance has branched, the plain one first, and what went wrong."""

    branched: list[bool]
    faults: list[str]


def run(families: Sequence[str], count: int, threads: int) -> bool:
    """Checks `count` instances of each family, and returns whether all agree."""
    recipes = [(r, -(-count // len(FAMILIES[f]))) for f in families for r in FAMILIES[f]]
    width = max(len(str(recipe)) for recipe, _ in recipes)
    table = Table(width, "Instances", "Count", "Branched", "Runs", "Runs branched", "Faults")
    tallies: list[Tally] = []
    jobs = max(1, (os.cpu_count() or 1) // threads)
    with Peers() as peers, ThreadPoolExecutor(jobs) as pool:
        for recipe, share in recipes:
            seeds = _screen(recipe, share)
            cases = list(pool.map(recipe.draw, seeds))
            optima = [_optimum(case, peers) for case in cases]
            new = list(pool.map(_check, cases, optima, seeds, [threads] * share))
            table.row(recipe, *_totals(new))
            tallies += new
    table.row("All", *_totals(tallies))
    faults = [fault for tally in tallies for fault in tally.faults]
    print("", *faults or ["No disagreement."], sep="\n")
    return not faults


def _totals(tallies: list[Tally]) -> list[int]:
    return [
        len(tallies),
        sum(tally.branched[0] for tally in tallies),
        sum(len(tally.branched) for tally in tallies),
        sum(sum(tally.branched) for tally in tallies),
        sum(len(tally.faults) for tally in tallies),
    ]


def _cached(kind: str, name: str) -> Path:
    folder = Path(os.environ["SPANWRIGHT_BENCH_CACHE"], kind)
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name


def _store(path: Path, value: object) -> None:
    draft = path.with_suffix(f".{os.getpid()}")
    draft.write_text(json.dumps(value))
    draft.replace(path)


def _screen(recipe: Recipe, count: int) -> list[int]:
    """The first seeds on which Spanwright branches, or as they were found before."""
    path = _cached("seeds", hashlib.sha256(f"{recipe!r} {count}".encode()).hexdigest()[:32])
    if not path.exists():
        branching: list[int] = []
        others: list[int] = []
        with tempfile.TemporaryDirectory() as folder:
            while len(branching) < count and len(branching + others) < count * SEEDS_PER_INSTANCE:
                seed = len(branching + others)
                result = product.solve(recipe.draw(seed).write(Path(folder)), SECONDS)
                (branching if result.has_branched else others).append(seed)
        _store(path, (branching + others)[:count])
    return [int(seed) for seed in json.loads(path.read_text())]


def _optimum(case: Case, peers: Peers) -> float:
    path = _cached("optima", case.fingerprint())
    if not path.exists():
        answers = (peers.solve(peer, case, SECONDS).optimum for peer in PEERS)
        optimum = next((answer for answer in answers if answer is not None), None)
        if optimum is None:
            raise BenchError(f"no peer solves a {case.problem} instance in {SECONDS:g} s")
        _store(path, optimum)
    return float(json.loads(path.read_text()))


def _variants(case: Case, seed: int) -> Iterator[tuple[str, Case, float, list[str]]]:
    """Each form of a case, with the factor on its optimum and further options."""
    yield "plain", case, 1.0, []
    yield "permuted", case.permuted(seed), 1.0, []
    if case.problem in ("branch-vertices", "degree-sum", "leaves"):
        yield "weak", case, 1.0, WEAK
    for name, factor in FACTORS.items():
        yield (
            f"times-{name}",
            case.scaled(factor),
            1.0 if case.problem == "leaves" else float(factor),
            [],
        )


def _check(case: Case, optimum: float, seed: int, threads: int) -> Tally:
    """Solves each variant. The files of one that fails are kept, and the fault has its command."""
    tally = Tally([], [])
    for name, variant, factor, options in _variants(case, seed):
        try:
            with tempfile.TemporaryDirectory() as folder:
                result = product.solve(variant.write(Path(folder)) + options, SECONDS, threads)
            objective = None if result.objective is None else result.objective / factor
            is_right = result.is_proven and agree(objective, optimum)
            fault = None if is_right else f"{result.status} {result.objective}"
            tally.branched.append(result.has_branched)
        except BenchError as error:
            fault = str(error)
            tally.branched.append(False)
        if fault:
            kept = _cached("faults", f"{case.fingerprint()}-{name}")
            kept.mkdir(exist_ok=True)
            command = shlex.join(["spanwright", "solve", *variant.write(kept), *options])
            tally.faults.append(f"{command}\n  {fault}, and the peer has {optimum * factor}")
    return tally

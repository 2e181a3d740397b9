"""A problem on a network: what both Spanwright and its peers are asked to solve."""

import argparse
import hashlib
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from .network import BenchError, Network

# The option that gives each problem its one number, if it has one.
LIMIT_OPTIONS = {
    "branch-vertices": None,
    "degree-sum": None,
    "leaves": None,
    "diameter": "--max-diameter",
    "hops": "--max-hops",
    "ordered": None,
    "center": "-p",
    "median": "-p",
}
OBJECTIVES = ("range", "median-deviation", "absolute-deviation")


@dataclass(frozen=True)
class Case:
    """`limit` is the diameter, the hops or `p`, and `vertex_weights` are costs or demands."""

    problem: str
    network: Network
    limit: int = 0
    root: int = 0
    vertex_only: bool = False
    coefficients: tuple[float, ...] = ()
    vertex_weights: tuple[float, ...] = ()

    @property
    def is_location(self) -> bool:
        """Whether it places facilities, and so has demands and not costs."""
        return self.problem in ("center", "median")

    def weights_or_ones(self) -> tuple[float, ...]:
        """The cost or demand of each vertex."""
        return self.vertex_weights or (1.0,) * self.network.size

    def fingerprint(self) -> str:
        """A name that depends on the content alone."""
        return hashlib.sha256(repr(self).encode()).hexdigest()[:32]

    def scaled(self, factor: Decimal) -> "Case":
        """The same case with `factor` times the optimum, except that leaves are only counted."""

        def scale(weight: float) -> float:
            return float(Decimal(weight) * factor)

        if self.problem in ("branch-vertices", "degree-sum"):
            return replace(self, vertex_weights=tuple(map(scale, self.weights_or_ones())))
        edges = tuple((u, v, scale(weight)) for u, v, weight in self.network.edges)
        return replace(self, network=replace(self.network, edges=edges))

    def permuted(self, seed: int) -> "Case":
        """The same case with other ids, and with its edges and their ends in another order."""
        draw = random.Random(seed)
        ids = draw.sample(self.network.ids, self.network.size)
        edges = [(u, v, w) if draw.random() < 0.5 else (v, u, w) for u, v, w in self.network.edges]
        draw.shuffle(edges)
        return replace(self, network=replace(self.network, ids=tuple(ids), edges=tuple(edges)))

    def write(self, folder: Path, source: Path | None = None) -> list[str]:
        """Writes its files, but no network if there is a `source`. Returns what follows `solve`."""
        ids = self.network.ids
        if source is None:
            source = folder / "network.csv"
            rows = [f"{ids[u]},{ids[v]},{weight!r}\n" for u, v, weight in self.network.edges]
            source.write_text("source,target,weight\n" + "".join(rows))
        words = [self.problem, str(source)]
        if option := LIMIT_OPTIONS[self.problem]:
            words += [option, str(self.limit)]
        if self.problem == "hops":
            words += ["--root", ids[self.root]]
        if self.vertex_only:
            words.append("--vertex-only")
        if self.coefficients:
            words.append("--coefficients=" + ",".join(map(repr, self.coefficients)))
        if self.vertex_weights:
            table = folder / "vertices.csv"
            option, column = (
                ("--demands", "demand") if self.is_location else ("--vertex-costs", "cost")
            )
            rows = [f"{name},{w!r}\n" for name, w in zip(ids, self.vertex_weights, strict=True)]
            table.write_text(f"vertex,{column}\n" + "".join(rows))
            words += [option, str(table)]
        return words


def pose(words: Sequence[str], network: Network) -> Case:
    """The case that `spanwright solve` would take these words for."""
    parser = argparse.ArgumentParser(prog="--problem", add_help=False)
    parser.add_argument("problem", choices=LIMIT_OPTIONS)
    parser.add_argument("-p", "--max-diameter", "--max-hops", dest="limit", type=int, default=0)
    parser.add_argument("--root", default=network.ids[0])
    parser.add_argument("--vertex-only", action="store_true")
    parser.add_argument("--objective", choices=OBJECTIVES)
    options = parser.parse_args(words)
    if (option := LIMIT_OPTIONS[options.problem]) and options.limit < 1:
        raise BenchError(f"{options.problem} needs a positive {option}")
    if options.root not in network.ids:
        raise BenchError(f"there is no vertex {options.root}")
    coefficients = _coefficients(options.objective, network.size - 1)
    root = network.ids.index(options.root)
    return Case(options.problem, network, options.limit, root, options.vertex_only, coefficients)


def _coefficients(objective: str | None, count: int) -> tuple[float, ...]:
    if objective is None:
        return ()
    if objective == "absolute-deviation":
        return tuple(float(2 * place + 1 - count) for place in range(count))
    outer = count // 2 if objective == "median-deviation" else min(1, count // 2)
    return (-1.0,) * outer + (0.0,) * (count - 2 * outer) + (1.0,) * outer

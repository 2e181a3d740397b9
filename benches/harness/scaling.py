"""How time and memory grow with size, up to where proofs stop."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from . import plot, product
from .recipe import mixed_coefficients
from .table import Table, figure


@dataclass(frozen=True)
class Ladder:
    """A problem, the words for `generate` at each number of vertices, and those numbers."""

    name: str
    problem: str
    family: Callable[[int], str]
    sizes: tuple[int, ...]


def _sparse(edges_per_vertex: float, max_weight: int) -> Callable[[int], str]:
    return lambda n: f"sparse -n {n} -m {round(edges_per_vertex * n)} --max-weight {max_weight}"


def _streets(n: int) -> str:
    return f"streets --side {round(n**0.5)} --max-weight 100"


def _doubling(first: int, count: int) -> tuple[int, ...]:
    return tuple(first << step for step in range(count))


SQUARES = tuple(side * side for side in (10, 14, 20, 28, 40, 56, 80, 113, 160, 226, 320))
LADDERS = {
    "branch": (
        Ladder(
            "branch-vertices, Carrabs' sizes",
            "mbv",
            "carrabs -n {} --level 5".format,
            _doubling(250, 11),
        ),
        Ladder("branch-vertices, 1.5 n edges", "mbv", _sparse(1.5, 1), _doubling(100, 8)),
    ),
    "diameter": (
        Ladder(
            "diameter 6, points",
            "diameter --max-diameter 6",
            "points -n {}".format,
            (20, 30, 40, 60, 80, 120, 160, 240, 320),
        ),
    ),
    "ordered": (
        Ladder(
            "ordered, absolute deviation",
            "ordered --objective absolute-deviation",
            _sparse(3, 1000),
            _doubling(100, 7),
        ),
        Ladder(
            "ordered, mixed signs",
            "ordered",
            _sparse(3, 50),
            (20, 30, 40, 60, 80, 120, 160, 240, 320),
        ),
    ),
    "center": (Ladder("center, p = 20, streets", "center -p 20", _streets, SQUARES),),
    "median": (Ladder("median, p = 20, streets", "median -p 20", _streets, SQUARES),),
}


def run(families: Sequence[str], seeds: Sequence[int], seconds: float, picture: Path) -> None:
    """Prints a row for each size, and draws them all."""
    ladders = [ladder for family in families for ladder in LADDERS[family]]
    width = max(len(ladder.name) for ladder in ladders)
    table = Table(width, "Problem", "Vertices", "Proven", "Seconds", "Nodes", "Gap", "Peak MB")
    curves: dict[str, list[tuple[int, product.Run]]] = {}
    for ladder in ladders:
        for size, runs in _climb(ladder, seeds, seconds):
            middle = product.median(runs)
            curves.setdefault(ladder.name, []).append((size, middle))
            table.row(
                ladder.name,
                f"{size:,}",
                f"{sum(run.is_proven for run in runs)}/{len(runs)}",
                figure(middle.seconds) if middle.is_proven else f">{seconds:g}",
                f"{middle.nodes:,}",
                "-" if middle.is_proven or middle.gap is None else f"{middle.gap:.2%}",
                f"{middle.megabytes:.0f}",
            )
    print("\nEach row is the run of median time, on one thread.")
    plot.draw(curves, seconds, picture)


def _climb(
    ladder: Ladder, seeds: Sequence[int], seconds: float
) -> Iterator[tuple[int, list[product.Run]]]:
    """The runs of each size. It ends as soon as the median of a size can have no proof."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "network.csv")
        for size in ladder.sizes:
            runs: list[product.Run] = []
            for seed in seeds:
                path.write_text(product.generate(f"{ladder.family(size)} --seed {seed}"))
                words = [*ladder.problem.split(), str(path)]
                if ladder.problem == "ordered":
                    coefficients = mixed_coefficients(size - 1, seed)
                    words.append("--coefficients=" + ",".join(map(repr, coefficients)))
                runs.append(product.solve(words, seconds, watch=True))
                if 2 * sum(not run.is_proven for run in runs) >= len(seeds):
                    yield size, runs
                    return
            yield size, runs

"""The command line of `benches/run`."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from . import compare, crosscheck, few_sites, scaling, speedup
from .network import BenchError
from .peers import MODULES

FAMILIES = list(compare.RECIPES)
LAZY_MODELS = ["tour", "steiner"]
LONG_SEARCHES = Path(__file__).parent.parent / "long-searches.txt"


def _positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not (value := kind(text)) > 0:
            raise argparse.ArgumentTypeError(f"{text} is not positive")
        return value

    return number


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="benches/run", description="See benches/README.md.")
    commands = parser.add_subparsers(dest="command", required=True)
    whole, real = _positive(int), _positive(float)

    def command(name: str, purpose: str, seconds: float | None) -> argparse.ArgumentParser:
        new = commands.add_parser(name, help=purpose, description=purpose)
        if seconds:
            new.add_argument(
                "--seconds", type=real, default=seconds, help=f"for each run: {seconds}"
            )
        return new

    peers = command("compare", "Time Spanwright beside other solvers.", 10)
    peers.add_argument("--peers", nargs="+", choices=MODULES, default=list(MODULES))
    peers.add_argument("--folder", type=Path, help="solve its files, not generated instances")
    peers.add_argument("--problem", help='for --folder, as "median -p 5"')

    costs = command("cost-tables", "Time Spanwright beside spopt on tables of costs.", 30)
    costs.add_argument("--quick", action="store_true", help="one small table for each problem")

    check = command("cross-check", "Hold Spanwright's proofs against a peer's.", None)
    check.add_argument("--count", type=whole, default=200, help="instances of each family: 200")
    check.add_argument("--threads", type=whole, default=1, help="for Spanwright: 1")

    sizes = command("scaling", "Measure time and memory on growing instances.", 8)
    sizes.add_argument("--plot", type=Path, default=Path("scaling.svg"), help="scaling.svg")
    sizes.add_argument("--few-sites", action="store_true", help="15 sites and growing clients")

    threads = command("speed-up", "Time several threads against one.", 60)
    threads.add_argument("list", nargs="?", type=Path, default=LONG_SEARCHES, help="a run a line")
    threads.add_argument("--threads", type=whole, default=2, help="2")
    threads.add_argument("--least-seconds", type=float, default=5, help="for a run to count: 5")

    lazy = command("lazy", "Time models with lazy rows in Python beside PySCIPOpt.", 30)
    lazy.add_argument("--models", nargs="+", choices=LAZY_MODELS, default=LAZY_MODELS)
    lazy.add_argument("--folder", type=Path, help="of TSPLIB files, in place of generated cities")
    lazy.add_argument("--only", nargs="+", default=[], metavar="NAME", help="these of its files")
    lazy.add_argument("--reuse", action="store_true", help="take SCIP's times from the last run")

    for each in (peers, check, sizes):
        each.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES)
    for each in (peers, costs, lazy, sizes, threads):
        seeds = [1, 2, 3] if each in (sizes, threads) else [1]
        each.add_argument("--seeds", nargs="+", type=int, default=seeds, help=str(seeds)[1:-1])
    return parser


def _run(options: argparse.Namespace) -> bool:
    match options.command:
        case "compare":
            if (options.folder is None) != (options.problem is None):
                raise BenchError("--folder and --problem go together")
            if options.folder:
                entries = compare.in_folder(options.folder, options.problem)
            else:
                entries = compare.generated(options.families, options.seeds)
            return compare.run(entries, options.peers, options.seconds)
        case "cost-tables":
            # Importing spopt takes seconds.
            from . import tables

            settings = tables.QUICK if options.quick else tables.FULL
            return tables.run(settings, options.seeds, options.seconds)
        case "cross-check":
            return crosscheck.run(options.families, options.count, options.threads)
        case "lazy":
            return _run_lazy(options)
        case "scaling" if options.few_sites:
            few_sites.run(options.seeds, options.seconds)
            return True
        case "scaling":
            if not options.plot.parent.is_dir():
                raise BenchError(f"there is no folder {options.plot.parent}")
            scaling.run(options.families, options.seeds, options.seconds, options.plot)
            return True
        case _:
            return speedup.run(
                options.list, options.threads, options.seeds, options.seconds, options.least_seconds
            )


def _run_lazy(options: argparse.Namespace) -> bool:
    # Only this command needs the Python package.
    from .lazy import race

    if options.only and options.folder is None:
        raise BenchError("--only needs --folder")
    chosen = [
        race.models(own, options.folder, options.only, options.seeds) for own in options.models
    ]
    agreements = [race.run(models, options.seconds, reuse=options.reuse) for models in chosen]
    return all(agreements)


def main() -> int:
    """Exits with 1 on a disagreement, and with 2 if it cannot do its work."""
    try:
        return 0 if _run(_parser().parse_args()) else 1
    except (BenchError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())

"""Times `ordered(matrix, "sum")` on a SciPy matrix beside the command on the same edges as CSV.

It needs the package, NumPy and SciPy, and exits with 1 if the two optima differ.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy
import scipy.sparse

import spanwright


def random_matrix(vertices: int, edges: int) -> Any:
    """The upper triangle of a connected graph, with weights of three decimals."""
    rng = numpy.random.default_rng(1)
    later = numpy.arange(1, vertices)
    tree = numpy.stack((rng.integers(later), later), axis=1)
    pairs = numpy.concatenate((tree, numpy.sort(rng.integers(vertices, size=(2 * edges, 2)))))
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    _, firsts = numpy.unique(pairs, axis=0, return_index=True)
    pairs = pairs[numpy.sort(firsts)[:edges]]
    weights = rng.integers(1, 1_000_000, len(pairs)) / 1000
    return scipy.sparse.csr_array((weights, tuple(pairs.T)), shape=(vertices, vertices))


def seconds(work: Callable[[], object]) -> float:
    """The time of one call."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> int:
    """Prints the median times and their ratio."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="such as target/release/spanwright")
    parser.add_argument("--vertices", type=int, default=100_000, help="100,000")
    parser.add_argument("--edges", type=int, default=500_000, help="500,000")
    parser.add_argument("--repeats", type=int, default=5, help="5")
    options = parser.parse_args()
    matrix = random_matrix(options.vertices, options.edges)
    with tempfile.TemporaryDirectory() as folder:
        path, entries = Path(folder, "edges.csv"), matrix.tocoo()
        rows = numpy.column_stack((entries.row, entries.col, entries.data))
        numpy.savetxt(path, rows, "%d,%d,%.3f", header="source,target,weight", comments="")
        words = [options.program, "solve", "ordered", str(path), "--objective", "sum", "--quiet"]
        runs: dict[str, Callable[[], Any]] = {
            "the command": lambda: subprocess.check_output(words, text=True),
            "Python": lambda: spanwright.ordered(matrix, "sum"),
            "Python, with `tree` as a list": lambda: spanwright.ordered(matrix, "sum").tree,
        }
        proofs = {str(runs[name]()).splitlines()[0] for name in ("the command", "Python")}
        rounds = [[seconds(run) for run in runs.values()] for _ in range(options.repeats)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    print(f"{options.vertices} vertices, {matrix.nnz} edges;", " against ".join(proofs))
    for name, median in zip(runs, medians, strict=True):
        print(f"{name}: {median:.3f} s, {median / medians[0]:.2f} times the command's")
    return 0 if len(proofs) == 1 else 1


if __name__ == "__main__":
    sys.exit(main())

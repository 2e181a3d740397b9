"""The symmetric travelling salesman in the model of Dantzig, Fulkerson and Johnson.

Each city has two edges, and each proper subset S of the cities has x(E(S)) <= |S| - 1. Given the
degrees, that row is violated exactly if less than 2 leaves S, so minimum cuts separate it.
"""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import scipy.sparse

import spanwright

from ..network import BenchError
from .model import VIOLATION, ZERO, Cut, Indices, Model, Numbers

SIZES = range(50, 451)


class Subtours:
    """Separates the subtour elimination constraints of the edges from `u` to `v`."""

    def __init__(self, size: int, u: Indices, v: Indices) -> None:
        """The graph is complete."""
        self._size, self._u, self._v = size, u, v
        self._column = np.full((size, size), -1)
        self._column[u, v] = np.arange(len(u))

    def __call__(self, x: Numbers) -> Iterator[Cut]:
        """Each set's row is written for its smaller side, which has fewer terms."""
        used = np.flatnonzero(x > ZERO)
        support = (self._u[used], self._v[used], x[used])
        for cities in spanwright.minimum_cuts(self._size, *support, below=2 - VIOLATION):
            side = np.array(cities)
            if 2 * len(side) > self._size:
                side = np.setdiff1d(np.arange(self._size), side)
            columns = self._column[np.ix_(side, side)]
            yield Cut(columns[columns >= 0], -math.inf, len(side) - 1)


def model(name: str, u: Indices, v: Indices, lengths: Numbers) -> Model:
    """The model of a complete graph."""
    size, edges = int(max(u.max(), v.max())) + 1, np.arange(len(u))
    entries = (np.concatenate((u, v)), np.concatenate((edges, edges)))
    degrees = scipy.sparse.csr_array((np.ones(2 * len(u)), entries))
    two = np.full(size, 2.0)
    return Model(name, lengths, degrees, two, two, Subtours(size, u, v))


def generated(size: int, seed: int) -> Model:
    """Cities drawn uniformly from a square, with rounded distances."""
    places = np.random.default_rng([size, seed]).uniform(0, 10_000, (size, 2))
    u, v = np.triu_indices(size, 1)
    lengths = np.linalg.norm(places[u] - places[v], axis=1).round()
    return model(f"{size} cities, seed {seed}", u, v, lengths)


def files(folder: Path, names: list[str]) -> list[Path]:
    """These TSPLIB files, or else all of 50 to 450 cities, from the smallest up."""
    if names:
        return [folder / f"{name.removesuffix('.tsp')}.tsp" for name in names]
    sized = sorted((_dimension(path), path) for path in folder.glob("*.tsp"))
    if not (chosen := [path for size, path in sized if size in SIZES]):
        raise BenchError(f"{folder} has no .tsp file of {SIZES[0]} to {SIZES[-1]} cities")
    return chosen


def read(path: Path) -> Model:
    """The model of a TSPLIB file."""
    try:
        network = spanwright.read(path)
    except spanwright.InputError as error:
        raise BenchError(str(error)) from error
    number = {city: place for place, city in enumerate(network.vertices)}
    edges = network.edges
    u, v = np.array([(number[edge.u], number[edge.v]) for edge in edges]).T
    return model(path.stem, u, v, np.array([edge.weight for edge in edges]))


def _dimension(path: Path) -> int:
    found = re.search(r"DIMENSION\s*:?\s*(\d+)", path.read_text(errors="replace"))
    return int(found[1]) if found else 0

"""Small seeded integer programs, with their optima by brute force."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import LinearConstraint

import spanwright


@dataclass
class Program:
    c: np.ndarray
    matrix: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    bounds: tuple
    maximize: bool

    def points(self):
        """Every feasible point."""
        ranges = [range(low, high + 1) for low, high in zip(*self.bounds, strict=True)]
        points = np.array(list(product(*ranges)))
        sums = points @ self.matrix.T
        return points[((self.lower <= sums) & (sums <= self.upper)).all(axis=1)]

    def optimum(self):
        return (max if self.maximize else min)(self.points() @ self.c, default=None)

    def solve(self, given=None, **options):
        """With only the first `given` rows in the model, and the others as lazy ones."""
        rows = slice(given)
        if given is not None:
            options["lazy"] = self.violated
        return spanwright.milp(
            self.c,
            constraints=LinearConstraint(self.matrix[rows], self.lower[rows], self.upper[rows]),
            integrality=1,
            bounds=self.bounds,
            maximize=self.maximize,
            **{"threads": 1} | options,
        )

    def violated(self, point):
        for row, lower, upper in zip(self.matrix, self.lower, self.upper, strict=True):
            if not lower - point.tolerance <= row @ point.values <= upper + point.tolerance:
                yield spanwright.Row.of(np.arange(len(row)), row, lower=lower, upper=upper)


def random_program(seed):
    rng = np.random.default_rng(seed)
    columns, rows = rng.integers(2, 7), rng.integers(1, 6)
    least = rng.integers(-2, 1, columns)
    matrix = rng.integers(-6, 7, (rows, columns))
    middle = matrix @ (least + 1) + rng.integers(-4, 5, rows)
    lower = np.where(rng.random(rows) < 0.4, middle - rng.integers(0, 4, rows), -np.inf)
    bounds = (least, least + rng.integers(1, 4, columns))
    return Program(
        rng.integers(-9, 10, columns), matrix, lower, middle + 0.0, bounds, seed % 2 == 1
    )


def knapsacks(seed, maximize=True):
    """Three knapsack rows on twelve items, which take some branching."""
    rng = np.random.default_rng(seed)
    weights = rng.integers(20, 60, (3, 12))
    profits = weights.sum(axis=0) + rng.integers(0, 20, 12)
    sides = np.full(3, -np.inf), weights.sum(axis=1) // 2 + 0.0
    bounds = (np.zeros(12, int), np.ones(12, int))
    return Program(profits if maximize else -profits, weights, *sides, bounds, maximize)

"""A model in `spanwright.milp`, on one thread and with the default settings."""

import time

from scipy.optimize import LinearConstraint

import spanwright

from .model import Model, Outcome


def solve(model: Model, seconds: float) -> Outcome:
    """The time includes handing the model over."""
    callback_seconds = 0.0

    def lazy(point: spanwright.Point) -> list[spanwright.Row]:
        nonlocal callback_seconds
        start = time.perf_counter()
        cuts = model.separate(point.values)
        rows = [spanwright.Row.of(cut.columns, lower=cut.lower, upper=cut.upper) for cut in cuts]
        callback_seconds += time.perf_counter() - start
        return rows

    start = time.perf_counter()
    result = spanwright.milp(
        model.costs,
        constraints=LinearConstraint(model.matrix, model.lower, model.upper),
        integrality=1,
        bounds=(0, 1),
        lazy=lazy,
        threads=1,
        time_limit=seconds,
    )
    elapsed = time.perf_counter() - start
    is_proven = result.status in ("optimal", "infeasible")
    return Outcome(result.objective, is_proven, elapsed, callback_seconds, result.stats["nodes"])

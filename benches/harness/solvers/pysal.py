"""PySAL's spopt, which builds its own location models and solves them with HiGHS."""

import math
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
import pulp
from numpy.typing import NDArray
from spopt.locate import LSCP, MCLP, PCenter, PMedian

from ..case import Case
from ..models.location import distances


@dataclass(frozen=True)
class Outcome:
    """`optimum` is None without a proof, and infinite if there is no solution."""

    optimum: float | None
    whole_seconds: float
    solver_seconds: float


def locate(case: Case, seconds: float) -> tuple[float | None, float]:
    """The optimum if it is proven, and the time of HiGHS alone."""
    demands, costs = np.array(case.weights_or_ones()), distances(case.network)
    outcome = solve(case.problem, costs, demands, (case.limit, None), seconds)
    return outcome.optimum, outcome.solver_seconds


def solve(
    problem: str,
    costs: NDArray[Any],
    demands: NDArray[Any],
    limits: tuple[int | None, int | None],
    seconds: float,
) -> Outcome:
    """`limits` are p and the radius. The optimum is Spanwright's objective at spopt's sites."""
    (p, radius), start = limits, time.perf_counter()
    match problem:
        case "median":
            model = PMedian.from_cost_matrix(costs, demands, p_facilities=p)
        case "center":
            model = PCenter.from_cost_matrix(demands[:, None] * costs, p_facilities=p)
        case "cover":
            model = LSCP.from_cost_matrix(costs, radius)
        case _:
            model = MCLP.from_cost_matrix(costs, demands, radius, p_facilities=p)
    model.problem.solve(pulp.HiGHS(msg=False, threads=1, gapRel=0.0, timeLimit=seconds))
    times = time.perf_counter() - start, model.problem.solverModel.getRunTime()
    if model.problem.sol_status != pulp.LpSolutionOptimal:
        return Outcome(
            math.inf if model.problem.status == pulp.LpStatusInfeasible else None, *times
        )
    chosen = [(site.value() or 0) > 0.5 for site in model.fac_vars]
    nearest = costs[:, chosen].min(axis=1)
    match problem:
        case "median":
            optimum = (demands * nearest).sum()
        case "center":
            optimum = (demands * nearest).max()
        case "cover":
            optimum = sum(chosen)
        case _:
            optimum = demands[nearest > radius].sum()
    return Outcome(float(optimum), *times)

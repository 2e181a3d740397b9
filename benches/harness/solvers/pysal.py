"""PySAL's spopt, which builds its own models of the median and the vertex center, on HiGHS."""

import numpy as np
import pulp
from spopt.locate import PCenter, PMedian

from ..case import Case
from ..models.location import distances


def locate(case: Case, seconds: float) -> tuple[float | None, float]:
    """The optimum if it is proven, and the time of HiGHS alone."""
    demands, matrix = np.array(case.weights_or_ones()), distances(case.network)
    if case.problem == "median":
        model = PMedian.from_cost_matrix(matrix, demands, p_facilities=case.limit)
    else:
        model = PCenter.from_cost_matrix(demands[:, None] * matrix, p_facilities=case.limit)
    model.problem.solve(pulp.HiGHS(msg=False, threads=1, gapRel=0.0, timeLimit=seconds))
    elapsed: float = model.problem.solverModel.getRunTime()
    if model.problem.sol_status != pulp.LpSolutionOptimal:
        return None, elapsed
    chosen = [site.value() > 0.5 for site in model.fac_vars]
    costs = demands * matrix[:, chosen].min(axis=1)
    return float(costs.sum() if case.problem == "median" else costs.max()), elapsed

"""CP-SAT, of OR-Tools."""

import math
import time

from ortools.sat.python import cp_model

from ..program import Program

# All rows go into the LP. With one worker the default leaves most out, and is far slower here.
FULL_LINEARISATION = 2


def solve(program: Program, seconds: float) -> tuple[float | None, float]:
    """The optimum if it is proven, and the time taken."""
    model = cp_model.CpModel()
    columns = [model.new_int_var(0, upper, "") for upper in program.uppers]
    for terms, lower, upper in program.rows:
        model.add_linear_constraint(
            cp_model.LinearExpr.weighted_sum(
                [columns[c] for c, _ in terms], [int(a) for _, a in terms]
            ),
            int(lower) if math.isfinite(lower) else cp_model.INT_MIN,
            int(upper) if math.isfinite(upper) else cp_model.INT_MAX,
        )
    is_whole = all(cost == int(cost) for cost in program.costs)
    costs = [int(cost) for cost in program.costs] if is_whole else program.costs
    model.minimize(cp_model.LinearExpr.weighted_sum(columns, costs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.absolute_gap_limit = 0.0
    solver.parameters.linearization_level = FULL_LINEARISATION
    solver.parameters.stop_after_first_solution = program.any_solution
    start = time.perf_counter()
    status = solver.solve(model)
    elapsed = time.perf_counter() - start
    if status == cp_model.OPTIMAL or (program.any_solution and status == cp_model.FEASIBLE):
        return program.value([solver.value(column) for column in columns]), elapsed
    return (math.inf if status == cp_model.INFEASIBLE else None), elapsed

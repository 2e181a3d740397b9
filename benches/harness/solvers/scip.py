"""SCIP."""

import math
import time

import pyscipopt

from ..program import Program


def solve(program: Program, seconds: float) -> tuple[float | None, float]:
    """The optimum if it is proven, and the time taken."""
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("limits/time", seconds)
    if program.any_solution:
        model.setParam("limits/solutions", 1)
    columns = [
        model.addVar(vtype=("B" if upper == 1 else "I") if integer else "C", ub=upper, obj=cost)
        for cost, upper, integer in zip(
            program.costs, program.uppers, program.is_integer, strict=True
        )
    ]
    for terms, lower, upper in program.rows:
        total = pyscipopt.quicksum(coefficient * columns[column] for column, coefficient in terms)
        sides = [side if math.isfinite(side) else None for side in (lower, upper)]
        model.addCons(pyscipopt.ExprCons(total, *sides))
    start = time.perf_counter()
    model.optimize()
    elapsed = time.perf_counter() - start
    if model.getStatus() in ("optimal", "sollimit"):
        return program.value([model.getVal(column) for column in columns]), elapsed
    return (math.inf if model.getStatus() == "infeasible" else None), elapsed

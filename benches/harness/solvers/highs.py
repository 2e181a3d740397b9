"""HiGHS's own MIP solver."""

import math
import time

import highspy
import numpy

from ..program import Program


def solve(program: Program, seconds: float) -> tuple[float | None, float]:
    """The optimum if it is proven, and the time taken."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {"output_flag": False, "threads": 1, "time_limit": seconds, "mip_rel_gap": 0.0}
    options["mip_abs_gap"] = math.inf if program.any_solution else 0.0
    for name, value in options.items():
        highs.setOptionValue(name, value)
    count = len(program.costs)
    columns = list(range(count))
    highs.addVars(count, [0.0] * count, [float(upper) for upper in program.uppers])
    highs.changeColsCost(count, columns, program.costs)
    highs.changeColsIntegrality(count, columns, numpy.array(program.is_integer, dtype=numpy.uint8))
    for terms, lower, upper in program.rows:
        highs.addRow(lower, upper, len(terms), [c for c, _ in terms], [a for _, a in terms])
    start = time.perf_counter()
    highs.run()
    elapsed = time.perf_counter() - start
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kOptimal:
        return program.value(highs.getSolution().col_value), elapsed
    return (math.inf if status == highspy.HighsModelStatus.kInfeasible else None), elapsed

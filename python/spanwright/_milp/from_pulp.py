"""A PuLP problem as a program, and the result written back to it."""

import math
import sys
from array import array
from typing import Any

from spanwright import _native
from spanwright._errors import InputError
from spanwright._milp.columns import PulpVariables
from spanwright._milp.result import MilpResult


def is_problem(given: object) -> bool:
    """A caller who has a PuLP problem has imported PuLP."""
    return isinstance(given, getattr(sys.modules.get("pulp"), "LpProblem", ()))


def program(problem: Any, *, maximize: bool | None) -> tuple[_native.Program, PulpVariables]:
    """`maximize` overrides the problem's own sense."""
    import pulp

    if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
        raise InputError("the problem has special ordered sets; state them with binary variables")
    own = list(problem.variables())
    variables = PulpVariables(own)
    objective = problem.objective
    objective = pulp.lpSum([]) if objective is None else pulp.lpSum([objective])
    costs = array("d", [0.0]) * len(own)
    for variable, cost in objective.items():
        costs[variables.number(variable)] = cost
    columns = [
        costs,
        array("q", [variable.cat != pulp.LpContinuous for variable in own]),
        array("d", [_side(variable.lowBound, -math.inf) for variable in own]),
        array("d", [_side(variable.upBound, math.inf) for variable in own]),
    ]
    maximize = problem.sense == pulp.LpMaximize if maximize is None else maximize
    rows = _rows(problem.constraints, variables)
    return _native.Program(maximize, objective.constant, columns, rows), variables


def _rows(constraints: Any, variables: PulpVariables) -> list[Any]:
    starts, columns = array("q", [0]), array("q")
    values, lower, upper = array("d"), array("d"), array("d")
    # Before PuLP 3.3 they are a plain mapping.
    for constraint in constraints() if callable(constraints) else constraints.values():
        for variable, value in constraint.items():
            columns.append(variables.plain[variable])
            values.append(value)
        starts.append(len(columns))
        lower.append(_side(constraint.getLb(), -math.inf))
        upper.append(_side(constraint.getUb(), math.inf))
    return [starts, columns, values, lower, upper]


def _side(given: float | None, default: float) -> float:
    return default if given is None else given


def write_back(problem: Any, result: MilpResult) -> None:
    """Only a proof gives the status Optimal. An unproven solution shows in `sol_status`."""
    import pulp

    for variable in problem.variables():
        variable.varValue = None if result.values is None else result.values.get(variable)
    statuses = {
        "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
        "feasible": (pulp.LpStatusNotSolved, pulp.LpSolutionIntegerFeasible),
        "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
        "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
        "unknown": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
    }
    problem.assignStatus(*statuses[result.status])

"""A model in PySCIPOpt, with a constraint handler that separates at every node.

The cuts are rows of the LP and of the global pool, which SCIP ages out and finds again, as in the
travelling salesman among its own examples. All other settings are its defaults.
"""

import importlib.metadata
import math
import time
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt.scip import PY_SCIP_RESULT as SCIP_RESULT

from .model import Cut, Model, Numbers, Outcome

VERSION = importlib.metadata.version("PySCIPOpt")


class Handler(pyscipopt.Conshdlr):
    """Stands for all rows that the model's function finds."""

    def __init__(self, lazy: Model, variables: list[Any]) -> None:
        """`variables` are those of the original problem."""
        self._separate, self._original = lazy.separate, variables
        self._transformed: list[Any] = []
        self.seconds = 0.0

    def consinitsol(self, constraints: Any) -> None:
        """Looks the variables up once for each restart, and not at each call."""
        self._transformed = [self.model.getTransformedVar(own) for own in self._original]

    def conssepalp(self, constraints: Any, nusefulconss: Any) -> Any:
        """Separates a fractional point."""
        return {"result": self._cut_off(force=False) or SCIP_RESULT.DIDNOTFIND}

    def consenfolp(self, constraints: Any, nusefulconss: Any, solinfeasible: Any) -> Any:
        """Separates a whole point."""
        return {"result": self._cut_off(force=True) or SCIP_RESULT.FEASIBLE}

    def consenfops(self, *arguments: Any) -> Any:
        """Judges a point without an LP."""
        return self._verdict(None)

    def conscheck(self, constraints: Any, solution: Any, *flags: Any) -> Any:
        """Judges a heuristic's solution. SCIP's own constraints have passed it by now."""
        return self._verdict(solution)

    def conslock(self, constraint: Any, locktype: Any, nlockspos: int, nlocksneg: int) -> None:
        """Rounding a variable either way may violate a row."""
        locks = nlockspos + nlocksneg
        for variable in self._original:
            own = self.model.getTransformedVar(variable)
            self.model.addVarLocksType(own, locktype, locks, locks)

    def _verdict(self, solution: Any) -> Any:
        start = time.perf_counter()
        value = self.model.getSolVal
        point = np.array([value(solution, variable) for variable in self._original])
        is_violated = any(True for _ in self._separate(point))
        self.seconds += time.perf_counter() - start
        return {"result": SCIP_RESULT.INFEASIBLE if is_violated else SCIP_RESULT.FEASIBLE}

    def _cut_off(self, *, force: bool) -> Any:
        start, result = time.perf_counter(), None
        for cut in self._separate(self._lp_point()):
            result = SCIP_RESULT.SEPARATED
            if self._add(cut, force):
                result = SCIP_RESULT.CUTOFF
                break
        self.seconds += time.perf_counter() - start
        return result

    def _lp_point(self) -> Numbers:
        """This is several times as fast as `getSolVal`."""
        values = map(pyscipopt.Variable.getLPSol, self._transformed)
        return np.fromiter(values, float, len(self._transformed))

    def _add(self, cut: Cut, force: bool) -> bool:
        """Returns whether the row makes the node infeasible."""
        model, (lower, upper) = self.model, _sides(cut.lower, cut.upper)
        row = model.createEmptyRowUnspec("lazy", lower, upper, local=False, removable=True)
        model.cacheRowExtensions(row)
        for column in cut.columns.tolist():
            model.addVarToRow(row, self._transformed[column], 1.0)
        model.flushRowExtensions(row)
        is_infeasible = bool(model.addCut(row, forcecut=force))
        if not is_infeasible:
            model.addPoolCut(row)
        model.releaseRow(row)
        return is_infeasible


def solve(lazy: Model, seconds: float) -> Outcome:
    """Building the model is not timed."""
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("limits/time", seconds)
    # SCIP sees only some of the rows, so what it would take for symmetry may be none.
    model.setParam("misc/usesymmetry", 0)
    variables = [model.addVar(vtype="B", obj=cost) for cost in lazy.costs.tolist()]
    matrix = lazy.matrix.tolil()
    for columns, coefficients, lower, upper in zip(
        matrix.rows, matrix.data, lazy.lower, lazy.upper, strict=True
    ):
        terms = zip(columns, coefficients, strict=True)
        total = pyscipopt.quicksum(value * variables[column] for column, value in terms)
        model.addCons(pyscipopt.ExprCons(total, *_sides(lower, upper)))
    handler = Handler(lazy, variables)
    model.includeConshdlr(
        handler,
        "lazy",
        "the model's own rows",
        sepapriority=1_000_000,
        enfopriority=-2_000_000,
        chckpriority=-2_000_000,
        sepafreq=1,
        needscons=False,
    )
    start = time.perf_counter()
    model.optimize()
    elapsed = time.perf_counter() - start
    objective = model.getObjVal() if model.getNSols() else None
    is_proven = model.getStatus() in ("optimal", "infeasible")
    return Outcome(objective, is_proven, elapsed, handler.seconds, model.getNTotalNodes())


def _sides(lower: float, upper: float) -> list[Any]:
    return [side if math.isfinite(side) else None for side in (lower, upper)]

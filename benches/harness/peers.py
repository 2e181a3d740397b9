"""The other solvers, each in a process of its own.

HiGHS and OR-Tools bring clashing copies of one library, and a solver that overruns its limit can
only be stopped from outside.
"""

import importlib
import math
import multiprocessing
from dataclasses import dataclass
from multiprocessing.pool import Pool
from types import TracebackType
from typing import Self

from . import models
from .case import Case
from .program import Program, UnfinishedError

MODULES = {"HiGHS": "highs", "SCIP": "scip", "CP-SAT": "cpsat", "spopt": "pysal"}
# The time allowed for imports and for building models in Python, which is not counted.
GRACE_SECONDS = 120
# Spanwright promises a relative 1e-8.
TOLERANCE = 1e-8


@dataclass(frozen=True)
class Answer:
    """`optimum` is None without a proof, and infinite if there is no solution."""

    optimum: float | None
    seconds: float


def agree(first: float | None, second: float | None) -> bool:
    """Whether two proven optima are the same. None and infinity both mean no solution."""
    first, second = (math.inf if value is None else value for value in (first, second))
    return math.isclose(first, second, rel_tol=TOLERANCE, abs_tol=TOLERANCE)


def can_solve(peer: str, case: Case) -> bool:
    """All can solve everything, except that spopt only puts facilities on vertices."""
    on_vertices = case.problem == "median" or case.vertex_only or case.network.is_point_set
    return peer != "spopt" or (case.is_location and on_vertices)


class Peers:
    """Starts each solver's process when it is first needed, and ends them all on leaving."""

    def __init__(self) -> None:
        """Starts nothing yet."""
        self._pools: dict[str, Pool] = {}

    def __enter__(self) -> Self:
        """Itself."""
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        """Ends the processes."""
        for pool in self._pools.values():
            pool.terminate()

    def solve(self, peer: str, case: Case, seconds: float) -> Answer:
        """Gives one solver this much time, not counting the building of its models."""
        if peer not in self._pools:
            self._pools[peer] = multiprocessing.get_context("spawn").Pool(1)
        pending = self._pools[peer].apply_async(_solve, (peer, case, seconds))
        try:
            return pending.get(seconds + GRACE_SECONDS)
        except multiprocessing.TimeoutError:
            self._pools.pop(peer).terminate()
            return Answer(None, seconds)


def _solve(peer: str, case: Case, seconds: float) -> Answer:
    solver = importlib.import_module(f"{__package__}.solvers.{MODULES[peer]}")
    if peer == "spopt":
        return Answer(*solver.locate(case, seconds))
    spent = 0.0

    def minimise(program: Program) -> float:
        nonlocal spent
        optimum: float | None = None
        if spent < seconds:
            optimum, elapsed = solver.solve(program, seconds - spent)
            spent += elapsed
        if optimum is None:
            raise UnfinishedError
        return optimum

    try:
        # CP-SAT propagates depths well, and has no continuous columns for a flow.
        return Answer(models.optimum(case, minimise, by_flow=peer != "CP-SAT"), spent)
    except UnfinishedError:
        return Answer(None, seconds)

"""The result of a caller's own program."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True, eq=False, repr=False)
class MilpResult:
    """What `milp` has found and proven. Its numbers have the sign of the caller's objective.

    Attributes:
        status: "optimal", "feasible" (a solution without a proof), "infeasible" or "unbounded"
            (both proven), or "unknown".
        stopped_by: The limit that ended the search, "cancelled" or "numerical-trouble".
        objective: The value of the solution.
        bound: No solution is better than this.
        gap: The distance from bound to objective, relative to the larger of them.
        values: The solution as a NumPy array, or for PuLP as a dict by variable. If the program is
            unbounded, it is some feasible point.
        names: The columns' names, if the program was read from a file.
        maximize: Whether the objective was maximised.
        method: Its name.
        notes: Remarks on the file and the run.
        stats: What the run cost: `seconds`, `nodes` and more.
    """

    status: Literal["optimal", "feasible", "infeasible", "unbounded", "unknown"]
    stopped_by: str | None
    objective: float | None
    bound: float | None
    gap: float | None
    values: Any
    names: Sequence[str | None] | None
    maximize: bool
    method: str
    notes: list[str]
    stats: dict[str, Any]

    @property
    def x(self) -> Any:
        """SciPy's name for `values`."""
        return self.values

    @property
    def fun(self) -> float | None:
        """SciPy's name for `objective`."""
        return self.objective

    @property
    def success(self) -> bool:
        """As in SciPy: whether the solution is proven optimal."""
        return self.status == "optimal"

    def _verdict(self) -> str:
        stop = f" ({self.stopped_by})" if self.stopped_by else ""
        if self.status == "optimal":
            return f"milp: {self.objective:.12g}, proven optimal"
        if self.status == "feasible":
            return f"milp: {self.objective:.12g}, not proven{stop}"
        return (
            f"milp: no solution found{stop}" if self.status == "unknown" else f"milp: {self.status}"
        )

    def __str__(self) -> str:
        lines = [("note", note) for note in self.notes]
        if self.bound is not None and self.status != "optimal":
            gap = "" if self.gap is None else f" (gap {self.gap:.2%})"
            side = "upper" if self.maximize else "lower"
            lines.insert(0, (f"{side} bound", f"{self.bound:.12g}{gap}"))
        nodes, seconds = self.stats["nodes"], self.stats["seconds"]
        lines.append(("search", f"{nodes} node{'s' * (nodes != 1)} in {seconds:.3f} s"))
        return "\n".join([self._verdict(), *(f"  {label:<16} {text}" for label, text in lines)])

    def __repr__(self) -> str:
        return f"<MilpResult {self._verdict()}>"

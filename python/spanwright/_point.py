"""What a plug-in is called with. When a model is maximised, its objective has the caller's sign."""

from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from spanwright._lp import LP, Lent
from spanwright._proposals import packed_rows
from spanwright._row import Row

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Enough for the dual simplex to show most of a child's rise, and a small part of a node's work.
_ITERATIONS = 50


class Point(Lent):
    """A value for each variable: an optimal point of a node's LP, or a solution that is held
    against the lazy rows, which has no `lp`. It is valid until the callback returns.

    `values`, `bounds`, `reduced_costs` and `incumbent` are NumPy arrays for a model from arrays or
    a file. Else they are `Values`, which map each variable to its number and also have an `array`.
    """

    @cached_property
    def values(self) -> Any:
        """The value of each variable. The ends of parallel edges give the sum of theirs."""
        return self._variables.wrap(self._view.values(), adds=True)

    @cached_property
    def support(self) -> dict[Any, float]:
        """The variables that are not 0, with their values. Most often these are few."""
        name = self._variables.name
        return {name(number): value for number, value in self._view.support(1e-9)}

    @property
    def variables(self) -> Sequence[Any]:
        """Every variable, in the order of the arrays. It is the same at each call of a solve."""
        return self._variables.names

    @property
    def is_whole(self) -> bool:
        """Whether every integer variable has a whole value. Those values are then exact."""
        return self._view.is_whole

    @property
    def tolerance(self) -> float:
        """A row that is violated by no more than this need not be returned."""
        return self._view.tolerance

    @property
    def depth(self) -> int:
        """The depth of the node: 0 at the root, and without an LP."""
        return self._view.depth

    @property
    def bound(self) -> float:
        """The LP's proven bound on the node. It is infinite without an LP."""
        return self._variables.sign * self._view.bound

    @property
    def cutoff(self) -> float:
        """A node whose bound reaches this holds no better solution. It may be infinite."""
        return self._variables.sign * self._view.cutoff

    @property
    def incumbent_value(self) -> float | None:
        """The objective of the best solution. None if there is none yet, and without an LP."""
        value = self._view.incumbent_value
        return None if value is None else self._variables.sign * value

    @cached_property
    def incumbent(self) -> Any:
        """The values of the best solution. None if there is none yet, and without an LP."""
        values = self._view.incumbent()
        return None if values is None else self._variables.wrap(values, adds=True)

    @cached_property
    def bounds(self) -> tuple[Any, Any]:
        """The variables' lower and upper bounds at the node. Without an LP all are fixed."""
        lower, upper = self._view.ranges()
        return self._variables.wrap(lower, adds=True), self._variables.wrap(upper, adds=True)

    @cached_property
    def reduced_costs(self) -> Any:
        """Each variable's reduced cost. For a sum of columns, it is that of the best free one."""
        costs = self._view.reduced_costs()
        if self._variables.sign < 0:
            costs = bytearray(array("d", [0.0 - cost for cost in array("d", costs)]))
        return self._variables.wrap(costs)

    @cached_property
    def candidates(self) -> list[Any]:
        """The integer variables whose values are fractional."""
        return list(map(self._variables.name, self._view.candidates()))

    @cached_property
    def branching_rows(self) -> list[Row]:
        """The rows on which plug-ins have branched on the way to the node. One that bounds a single
        variable may show in `bounds` alone."""
        return [
            Row.of(map(self._variables.name, numbers), values, lower=lower, upper=upper)
            for numbers, values, lower, upper in self._view.branching_rows()
        ]

    @cached_property
    def lp(self) -> LP | None:
        """The LP in its own columns, with its rows, basis and tableau."""
        return LP(self._view, self._variables) if self._view.has_lp else None

    @property
    def duals(self) -> "NDArray[Any] | None":
        """The dual value of each of `lp.rows`. None without an LP."""
        return None if self.lp is None else self.lp.duals

    def should_stop(self) -> bool:
        """Whether a slow plug-in should return now. A lazy one must still judge a whole point."""
        return self._view.should_stop()

    def __repr__(self) -> str:
        if self._lent is None:
            return f"<{type(self).__name__} whose callback has returned>"
        kind = "whole" if self.is_whole else "fractional"
        return f"<{type(self).__name__}: {kind}, depth {self.depth}, bound {self.bound:g}>"


class Node(Point):
    """A node whose LP has been solved and has left it open. It shows all that a `Point` does."""

    def pseudo_costs(self, variable: Any) -> tuple[float, float]:
        """The bound's mean change for each unit by which branching has moved a variable down, and
        up. Neither is negative. A variable that has not been moved has the mean of the others."""
        down, up = self._view.pseudo_costs(self._variables.number(variable))
        return down, up

    def strong_branch(self, variable: Any, iterations: int = _ITERATIONS) -> tuple[float, float]:
        """Proven bounds on the children below and above a variable's value, each by at most these
        many simplex iterations. An empty child's is infinite. The pseudo-costs learn from them."""
        down, up = self._view.strong_branch(self._variables.number(variable), iterations)
        return self._variables.sign * down, self._variables.sign * up

    def probe(self, rows: Row | Iterable[Row], iterations: int = _ITERATIONS) -> float:
        """A proven bound on the child with these rows. The node's LP is then as it was."""
        child = packed_rows(rows, self._variables, "probe")
        return self._variables.sign * self._view.probe(child, iterations)


class Standing(NamedTuple):
    """What a node order knows of an open node. `estimate` is a guess at its best solution."""

    bound: float
    estimate: float
    depth: int

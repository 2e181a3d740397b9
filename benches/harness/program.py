"""An integer program in a form that any of the solvers can take."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

Terms = list[tuple[int, float]]


@dataclass
class Program:
    """Minimise a constant plus the columns' costs. Columns run from 0 to their upper bounds.

    A column that is not marked as an integer is whole in some optimum all the same, and in every
    optimum if it has a cost. So CP-SAT, which has only integers, solves the same problem.
    """

    constant: float = 0.0
    costs: list[float] = field(default_factory=list)
    uppers: list[int] = field(default_factory=list)
    is_integer: list[bool] = field(default_factory=list)
    rows: list[tuple[Terms, float, float]] = field(default_factory=list)
    # The question is only whether there is a solution, and the costs just guide the search.
    any_solution: bool = False

    def column(self, cost: float = 0.0, upper: int = 1, *, integer: bool = True) -> int:
        """Adds a column, and returns its index."""
        self.costs.append(cost)
        self.uppers.append(upper)
        self.is_integer.append(integer)
        return len(self.costs) - 1

    def at_most(self, terms: Terms, upper: float) -> None:
        """Adds a row. Coefficients and sides are whole, and a column stands in a row once."""
        self.rows.append((terms, -math.inf, upper))

    def at_least(self, terms: Terms, lower: float) -> None:
        """Adds a row, like `at_most`."""
        self.rows.append((terms, lower, math.inf))

    def equal(self, terms: Terms, value: float) -> None:
        """Adds an equation, like `at_most`."""
        self.rows.append((terms, value, value))

    def value(self, point: Sequence[float]) -> float:
        """The cost of a solution, without the solver's rounding errors."""
        return self.constant + math.fsum(
            c * round(x) for c, x in zip(self.costs, point, strict=True)
        )


def each(columns: Iterable[int], coefficient: float = 1.0) -> Terms:
    """The same coefficient on all these columns."""
    return [(column, coefficient) for column in columns]


class UnfinishedError(Exception):
    """A solver has stopped without a proof."""


# Returns the optimum, which is infinite if there is no solution, or raises `UnfinishedError`.
Minimise = Callable[[Program], float]

"""A binary program whose rows are in part found by a function, as both solvers get it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
Indices = NDArray[np.intp]

# A value below this is no part of the support graph.
ZERO = 1e-7
# A row that a point violates by less is not worth a round. Both solvers get the same rows.
VIOLATION = 1e-3


class Cut(NamedTuple):
    """The sum of these columns lies between `lower` and `upper`."""

    columns: Indices
    lower: float
    upper: float


@dataclass(frozen=True)
class Model:
    """Minimises `costs @ x` over binary x with `lower <= matrix @ x <= upper` and no cut."""

    name: str
    costs: Numbers
    matrix: Any
    lower: Numbers
    upper: Numbers
    separate: Callable[[Numbers], Iterable[Cut]]
    """Violated rows of a point, whole or fractional. It can be pickled."""


class Outcome(NamedTuple):
    """`seconds` are those of the solve call alone, and include the `callback_seconds`."""

    objective: float | None
    is_proven: bool
    seconds: float
    callback_seconds: float
    nodes: int

"""A linear constraint in the caller's own variables."""

import math
import numbers
from array import array
from collections.abc import Iterable, Mapping
from typing import Any, Self, TypeAlias

from spanwright._buffers import doubles

Packed: TypeAlias = tuple[Any, Any, float, float, bool, bool]
"""A row for the solver: buffers of the variables' numbers and of the coefficients, the two sides,
and `local` and `in_columns`."""


class Row:
    """The constraint `lower <= sum of coefficient * variable <= upper`.

        Row({("a", "b"): 1, ("b", "c"): 2}, upper=2)

    A variable is an edge `(u, v)`, a site's id, a column's number or a PuLP variable. The terms
    may also be a PuLP expression. One side may be left out.

    Two switches are for cuts alone. A `local` cut need hold only for those solutions of the current
    node that are better than the incumbent. One `in_columns` is written in the numbers of the
    columns of `point.lp`, and not in the problem's variables.
    """

    __slots__ = ("coefficients", "in_columns", "local", "lower", "upper", "variables")

    variables: Any
    coefficients: Any

    def __init__(
        self,
        terms: Mapping[Any, float],
        lower: float | None = None,
        upper: float | None = None,
        *,
        local: bool = False,
        in_columns: bool = False,
    ) -> None:
        if not hasattr(terms, "items"):
            raise TypeError(
                "a row's terms are a mapping from variables to coefficients; for a list or an "
                "array of variables, use Row.of"
            )
        if lower is None and upper is None:
            raise TypeError("a row needs `lower` or `upper`")
        constant = terms.constant if hasattr(type(terms), "addterm") else 0.0  # type: ignore[attr-defined]
        pairs = list(terms.items())
        self.variables = [variable for variable, _ in pairs]
        self.coefficients = doubles([value for _, value in pairs], "a row's coefficients")
        self.lower = -math.inf if lower is None else float(lower) - constant
        self.upper = math.inf if upper is None else float(upper) - constant
        self.local, self.in_columns = bool(local), bool(in_columns)

    @classmethod
    def of(
        cls,
        variables: Iterable[Any],
        coefficients: Iterable[float] | float = 1.0,
        *,
        lower: float | None = None,
        upper: float | None = None,
        local: bool = False,
        in_columns: bool = False,
    ) -> Self:
        """A row from a list or an array of variables, with one coefficient for all or one each.

        With NumPy arrays of columns and coefficients, no step is taken in Python for each term.
        """
        if isinstance(variables, Mapping):
            raise TypeError("Row.of takes a list of variables; for a mapping, use Row")
        row = cls({}, lower, upper, local=local, in_columns=in_columns)
        # An array is copied, since a function that yields rows may fill it anew for the next.
        is_array = getattr(variables, "ndim", None) == 1
        row.variables = variables.copy() if is_array else list(variables)  # type: ignore[attr-defined]
        if isinstance(coefficients, numbers.Real):
            row.coefficients = array("d", [float(coefficients)]) * len(row.variables)
        else:
            row.coefficients = doubles(coefficients, "a row's coefficients")  # type: ignore[arg-type]
        if len(row.coefficients) != len(row.variables):
            raise ValueError(
                f"a row has {len(row.coefficients)} coefficients for {len(row.variables)} variables"
            )
        return row

    @property
    def terms(self) -> dict[Any, float]:
        """The coefficient of each variable."""
        terms: dict[Any, float] = {}
        for variable, coefficient in zip(self.variables, self.coefficients.tolist(), strict=True):
            terms[variable] = terms.get(variable, 0.0) + coefficient
        return terms

    def violation(self, values: Any) -> float:
        """How far `point.values` lie beyond the nearer side: negative where the row has slack."""
        terms = zip(self.variables, self.coefficients.tolist(), strict=True)
        activity = math.fsum(coefficient * values[variable] for variable, coefficient in terms)
        return max(self.lower - activity, activity - self.upper)

    def __repr__(self) -> str:
        sides = {"lower": self.lower, "upper": self.upper}
        words = [f"{name}={side!r}" for name, side in sides.items() if not math.isinf(side)]
        words += [f"{name}=True" for name in ("local", "in_columns") if getattr(self, name)]
        return f"Row({', '.join([repr(self.terms), *words])})"


def rows_in(given: Any) -> list[Row] | None:
    """The rows of a `Row`, a PuLP constraint or a SciPy `LinearConstraint`. None for all else."""
    if isinstance(given, Row):
        return [given]
    if getattr(given, "sense", None) is not None and hasattr(given, "getLb"):
        return [Row(dict(given.items()), given.getLb(), given.getUb())]
    if all(hasattr(given, name) for name in ("A", "lb", "ub")):
        import scipy.sparse

        matrix = scipy.sparse.csr_array(given.A)
        spans = map(slice, matrix.indptr[:-1], matrix.indptr[1:])
        return [
            Row.of(matrix.indices[span], matrix.data[span], lower=lower, upper=upper)
            for span, lower, upper in zip(spans, given.lb, given.ub, strict=True)
        ]
    return None

"""The LP behind a point, in its own columns."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from spanwright import _native
from spanwright._errors import PluginError
from spanwright._row import Row
from spanwright._variables import Variables

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Basic(NamedTuple):
    """A member of the basis: a column, or the activity of the row at this place of `LP.rows`."""

    kind: Literal["column", "row"]
    number: int


class TableauRow(NamedTuple):
    """The equation `columns @ x + rows @ activities == 0`, which holds for every `x`.

    One member of the basis has the coefficient 1 in it, and the others have 0.
    """

    columns: "NDArray[Any]"
    rows: "NDArray[Any]"


class Lent:
    """What the solver lends to one call of a plug-in. A part is fetched when it is first read."""

    def __init__(self, view: _native.View, variables: Variables) -> None:
        self._lent: _native.View | None = view
        self._variables = variables

    @property
    def _view(self) -> _native.View:
        if self._lent is None:
            raise PluginError(
                f"this {type(self).__name__} was valid only until its callback returned; keep "
                "what you read from it, such as `point.values`, in its place"
            )
        return self._lent

    def _close(self) -> None:
        if (lp := vars(self).get("lp")) is not None:
            lp._close()
        self.__dict__ = {"_lent": None, "_variables": self._variables}


class LP(Lent):
    """A node's LP. Its columns are the method's own, such as the arcs at each depth, and its
    numbers come as NumPy arrays."""

    @cached_property
    def values(self) -> "NDArray[Any]":
        """The value of each column."""
        return _array(self._view.lp_values())

    @cached_property
    def costs(self) -> "NDArray[Any]":
        """The coefficient of each column in the objective."""
        return self._signed(self._view.lp_costs())

    @cached_property
    def is_integer(self) -> "NDArray[Any]":
        """Whether each column takes only whole values."""
        return _array(bytearray(self._view.lp_integers()), bool)

    @cached_property
    def bounds(self) -> "tuple[NDArray[Any], NDArray[Any]]":
        """The columns' lower and upper bounds at this node."""
        lower, upper = self._view.lp_ranges()
        return _array(lower), _array(upper)

    @cached_property
    def global_bounds(self) -> "tuple[NDArray[Any], NDArray[Any]]":
        """The columns' lower and upper bounds that hold at every node."""
        lower, upper = self._view.lp_root_ranges()
        return _array(lower), _array(upper)

    @cached_property
    def reduced_costs(self) -> "NDArray[Any]":
        """Each column's cost, less its coefficients times the `duals`."""
        return self._signed(self._view.lp_reduced_costs())

    @cached_property
    def rows(self) -> list[Row]:
        """The model's rows, and then the cuts and branching rows that the LP holds now."""
        return [
            Row.of(columns, values, lower=lower, upper=upper, local=local, in_columns=True)
            for (columns, values, lower, upper), local in self._view.lp_rows()
        ]

    @cached_property
    def duals(self) -> "NDArray[Any]":
        """For each of the `rows`, the objective's change for a unit by which its side rises."""
        return self._signed(self._view.lp_duals())

    @cached_property
    def basis(self) -> list[Basic] | None:
        """The members of the optimal basis. None at a point of the first-order method."""
        members = self._view.lp_basis()
        return None if members is None else [Basic(*member) for member in members]

    def tableau_row(self, place: int) -> TableauRow | None:
        """The row of the member at this place of the `basis`. None if the basis gives none."""
        row = self._view.tableau_row(place)
        return None if row is None else TableauRow(*map(_array, row))

    def columns_of(self, variable: Any) -> tuple[float, list[int]]:
        """One of the problem's variables as a constant, plus the sum of some columns."""
        return self._view.columns_of(self._variables.number(variable))

    def _signed(self, values: bytearray) -> "NDArray[Any]":
        return _array(values) if self._variables.sign > 0 else 0.0 - _array(values)


def _array(values: bytearray, kind: type = float) -> "NDArray[Any]":
    import numpy

    return numpy.frombuffer(values, kind)

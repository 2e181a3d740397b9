"""The variables of a program: columns by their numbers, or PuLP's own variables."""

import numbers
from collections.abc import Mapping, Sequence
from typing import Any

from spanwright._buffers import doubles, integers
from spanwright._errors import InputError
from spanwright._row import Row
from spanwright._variables import UnknownVariable, Variables


class Columns(Variables):
    """Columns that are numbered from 0, and whose values come as NumPy arrays."""

    are_numbered = True

    def __init__(
        self, count: int, labels: Sequence[str | None] = (), switched: Sequence[int] = ()
    ) -> None:
        """`labels` are a file's names. Each of the `switched` columns is semi-continuous, and has
        a binary column among the last, which is 1 if it is not 0."""
        self.count, self.labels, self._switched = count, labels, switched

    @property
    def own_count(self) -> int:
        """The number of columns that the caller has given."""
        return self.count - len(self._switched)

    def _list_names(self) -> Sequence[Any]:
        return range(self.count)

    def _index_names(self) -> Mapping[Any, int]:
        return {label: column for column, label in enumerate(self.labels) if label is not None}

    def _search(self, name: Any) -> Sequence[int]:
        is_number = isinstance(name, numbers.Integral) and not isinstance(name, bool)
        if is_number and 0 <= int(name) < self.count:
            return (int(name),)
        raise UnknownVariable(f"there is no column {name!r}; they are 0 to {self.count - 1}")

    def _terms(self, row: Row) -> tuple[Any, Any]:
        if len(row.variables) and isinstance(row.variables[0], bool):
            raise InputError("a row takes the numbers of its columns, and not a mask")
        try:
            columns = integers(row.variables, "its columns")
        except InputError:
            if not isinstance(row.variables, list):
                raise
            return super()._terms(row)
        if len(columns):
            ends = (columns.min(), columns.max()) if hasattr(columns, "min") else sorted(columns)
            for column in ends[0], ends[-1]:
                self._search(int(column))
        return columns, row.coefficients

    def wrap(self, values: bytearray, *, adds: bool = False) -> Any:
        import numpy

        return numpy.frombuffer(values)

    def solution(self, given: Any) -> Any:
        """From each column's value in order, or from a mapping of those that are not 0."""
        if hasattr(given, "items"):
            values = super().solution(given)
        else:
            values = doubles(given, "it")
            if len(values) not in (self.count, self.own_count):
                raise InputError(f"it has {len(values)} values for {self.own_count} columns")
        if not self._switched:
            return values
        own = list(values[: self.own_count])
        return doubles(own + [own[column] != 0 for column in self._switched], "it")


class PulpVariables(Variables):
    """The variables of a PuLP problem."""

    def __init__(self, variables: Sequence[Any]) -> None:
        self.count, self._variables = len(variables), variables

    def _list_names(self) -> Sequence[Any]:
        return self._variables

    def _search(self, name: Any) -> Sequence[int]:
        if hasattr(name, "lowBound"):
            raise UnknownVariable(
                f"the variable {name} is in neither the problem's objective nor its constraints; "
                f"add a constraint that has it, such as its own bound"
            )
        raise UnknownVariable(f"{name!r} is no PuLP variable")

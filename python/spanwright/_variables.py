"""A problem's variables as the caller names them, and the numbers that the solver knows them by."""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from spanwright._errors import InputError
from spanwright._row import Packed, Row

if TYPE_CHECKING:
    from numpy.typing import NDArray


class UnknownVariable(KeyError):
    """A name that stands for no variable, or for several where one is needed."""

    def __str__(self) -> str:
        return str(self.args[0])


class Variables(ABC):
    """The solver has `count` variables, and those from `first` on have the names in `names`."""

    count: int
    first = 0
    are_numbered = False
    sign = 1.0
    """What turns the objective that the solver minimises into the caller's, and back."""

    @cached_property
    def names(self) -> Sequence[Any]:
        """The name of each variable. It is made when it is first needed."""
        return self._list_names()

    @cached_property
    def plain(self) -> Mapping[Any, int]:
        """The names that need no more than a look-up, with their numbers."""
        return self._index_names()

    @abstractmethod
    def _list_names(self) -> Sequence[Any]: ...

    def _index_names(self) -> Mapping[Any, int]:
        return {name: number for number, name in enumerate(self.names, self.first)}

    @abstractmethod
    def _search(self, name: Any) -> Sequence[int]:
        """The numbers behind a name that is not `plain`. It raises `UnknownVariable`."""

    def numbers(self, name: Any) -> Sequence[int]:
        """The variables whose sum a name stands for."""
        number = self.plain.get(name) if isinstance(name, Hashable) else None
        return self._search(name) if number is None else (number,)

    def number(self, name: Any) -> int:
        """The one variable that a name stands for."""
        if len(numbers := self.numbers(name)) != 1:
            choices = ", ".join(repr(self.name(number)) for number in numbers)
            remedy = f"; name one of {choices}" if numbers else ""
            raise UnknownVariable(f"{name!r} stands for {len(numbers)} variables{remedy}")
        return numbers[0]

    def name(self, number: int) -> Any:
        """The name of one of the solver's variables."""
        return self.names[number - self.first]

    def label(self, number: int) -> str:
        """A variable as a term of a row in a message."""
        is_named = 0 <= number - self.first < len(self.names)
        return f"x[{self.name(number)!r}]" if is_named else f"x{number}"

    def wrap(self, values: bytearray, *, adds: bool = False) -> Any:
        """A number for each variable, for the caller. `adds` says whether they can be summed."""
        return Values(self, values, adds=adds)

    def packed(self, row: Row) -> Packed:
        """A row in the solver's numbers."""
        return *self._terms(row), row.lower, row.upper, row.local, row.in_columns

    def _terms(self, row: Row) -> tuple[Any, Any]:
        try:
            return array("q", map(self.plain.__getitem__, row.variables)), row.coefficients
        except (KeyError, TypeError):
            pairs = zip(row.variables, row.coefficients, strict=True)
            terms = [(number, value) for name, value in pairs for number in self.numbers(name)]
            return array("q", [term[0] for term in terms]), array("d", [term[1] for term in terms])

    def solution(self, given: Any) -> Any:
        """A buffer with each variable's value, from a mapping or from those that are 1."""
        values = array("d", [0.0]) * self.count
        if isinstance(given, str) or not hasattr(given, "__iter__"):
            raise InputError(f"a solution is a list or a mapping of variables, not {given!r}")
        pairs = given.items() if hasattr(given, "items") else ((name, 1) for name in given)
        for name, value in pairs:
            if value:
                values[self._chosen(name)] = float(value)
        return values

    def _chosen(self, name: Any) -> int:
        """The variable that a name stands for in a solution."""
        return self.number(name)


class Values(Mapping[Any, float]):
    """A number for each variable, by its name. An edge's ends may come in either order.

    It is a copy, which stays valid after the callback that it was given to.
    """

    def __init__(self, variables: Variables, values: bytearray, *, adds: bool) -> None:
        self._variables, self._adds = variables, adds
        self._values = array("d", values)

    @cached_property
    def array(self) -> "NDArray[Any]":
        """The numbers as a NumPy array, in the order of the keys, which is `point.variables`."""
        import numpy

        first = self._variables.first
        return numpy.array(self._values)[first : first + len(self)]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> "NDArray[Any]":
        return self.array.astype(dtype or float, copy=bool(copy))

    def __getitem__(self, name: Any) -> float:
        try:
            return self._values[self._variables.plain[name]]
        except (KeyError, TypeError):
            pass
        if self._adds:
            return sum((self._values[number] for number in self._variables.numbers(name)), 0.0)
        return self._values[self._variables.number(name)]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._variables.names)

    def __len__(self) -> int:
        return len(self._variables.names)

    def __repr__(self) -> str:
        return f"<Values {dict(pair for pair in self.items() if pair[1])!r}, and 0 for the rest>"

"""What plug-ins return, in the solver's terms. A fault is an error that names its plug-in."""

import contextlib
import numbers
import reprlib
from collections.abc import Iterable, Iterator
from typing import Any

from spanwright._buffers import integers
from spanwright._errors import InputError, PluginError
from spanwright._row import Packed, Row, rows_in
from spanwright._variables import UnknownVariable, Variables


@contextlib.contextmanager
def _blaming(plugin: str, what: str) -> Iterator[None]:
    """None of the plug-in's own code may run within, as its exceptions are to be raised whole."""
    try:
        yield
    except (UnknownVariable, InputError) as fault:
        raise PluginError(f"{plugin} gave {what} that cannot be used: {fault}") from None


def _items(given: Any) -> list[Any] | None:
    """Runs a generator. None for what is no collection."""
    is_collection = isinstance(given, Iterable) and not isinstance(given, str | dict)
    return list(given) if is_collection else None


def _refusal(plugin: str, given: object, wanted: str) -> PluginError:
    return PluginError(f"{plugin} gave {reprlib.repr(given)} in the place of {wanted}")


def packed_rows(
    given: Any, variables: Variables, plugin: str, *, are_cuts: bool = False
) -> list[Packed]:
    """From None, a row, or any number of rows."""
    rows: list[Row] | None = [] if given is None else rows_in(given)
    if rows is None:
        items, rows = _items(given), []
        for item in [given] if items is None else items:
            if (own := rows_in(item)) is None:
                raise _refusal(plugin, item, "a spanwright.Row")
            rows += own
    if not are_cuts and any(row.local or row.in_columns for row in rows):
        raise PluginError(f"{plugin} gave a row that is `local` or `in_columns`; only a cut can be")
    with _blaming(plugin, "a row"):
        return [_in_columns(row) if row.in_columns else variables.packed(row) for row in rows]


def _in_columns(row: Row) -> Packed:
    columns = integers(row.variables, "its columns")
    return columns, row.coefficients, row.lower, row.upper, row.local, True


def branch(given: Any, variables: Variables, plugin: str) -> int | list[list[Packed]] | None:
    """From None, a variable, or a list of children that are each a row or a list of rows."""
    if given is None:
        return None
    children = _items(given)
    # An edge is a tuple, and an id may be one.
    is_tuple = isinstance(given, tuple | frozenset)
    if children is None or (is_tuple and not any(isinstance(own, Row | list) for own in children)):
        with _blaming(plugin, "a variable"):
            return variables.number(given)
    return [packed_rows(child, variables, plugin) for child in children]


def solution(given: Any, variables: Variables, plugin: str) -> Any:
    """From None, or a solution in any form that the problem's variables take."""
    if given is None:
        return None
    given = list(given) if isinstance(given, Iterator) else given
    with _blaming(plugin, "a solution"):
        return variables.solution(given)


def number(given: Any, plugin: str) -> float:
    """From a number of any type."""
    if not isinstance(given, numbers.Real):
        raise _refusal(plugin, given, "a number")
    return float(given)

"""The keywords that hold the caller's functions, and those functions in the solver's terms."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from spanwright import _native, _proposals
from spanwright._errors import InputError
from spanwright._point import Node, Point, Standing
from spanwright._variables import UnknownVariable, Variables

Function = Callable[[Any], Any]
Seen = TypeVar("Seen", bound=Point)

_FUNCTIONS_ONLY = ("lazy", "heuristic", "bound")
_WITH_NAMES = ("cuts", "branching", "node_order")


@dataclass(frozen=True)
class Adapted:
    """For each keyword, the functions that the compiled module calls, with their names."""

    lazy: list[tuple[str, Callable[..., Any]]]
    cuts: list[tuple[str, Callable[..., Any]]]
    branching: list[tuple[str, Callable[..., Any]]]
    heuristic: list[tuple[str, Callable[..., Any]]]
    bound: list[tuple[str, Callable[..., Any]]]
    node_order: list[tuple[str, Callable[..., Any]]]
    known_optimum: Any
    label: Callable[[int], str] | None


class Plugins:
    """Takes the plug-ins out of a solve's keywords, and leaves the names of built-in ones."""

    def __init__(self, keywords: dict[str, Any]) -> None:
        self._functions = {name: _take(keywords, name) for name in _FUNCTIONS_ONLY + _WITH_NAMES}
        self._known = keywords.pop("known_optimum", None)
        self.keywords = [name for name, functions in self._functions.items() if functions]
        """Those that were given."""
        if self._known is not None:
            self.keywords.append("known_optimum")

    @property
    def need_variables(self) -> bool:
        """Whether any of them sees or names a variable."""
        return bool(set(self.keywords) - {"node_order"})

    def adapted(self, variables: Variables | None) -> Adapted:
        """`variables` may be None unless they `need_variables`."""
        calls: dict[str, Callable[..., Any]] = {
            "lazy": _lazy,
            "cuts": _cuts,
            "branching": _branching,
            "heuristic": _heuristic,
            "bound": _bound,
            "node_order": _node_order,
        }
        adapted: dict[str, Any] = {
            keyword: [
                (name, partial(calls[keyword], function, name, variables))
                for name, function in _named(keyword, functions)
            ]
            for keyword, functions in self._functions.items()
        }
        known = None
        if variables is not None and self._known is not None:
            known = solution_of("known_optimum", self._known, variables)
        label = None if variables is None or variables.are_numbered else variables.label
        return Adapted(**adapted, known_optimum=known, label=label)


def solution_of(keyword: str, given: Any, variables: Variables) -> Any:
    """The buffer of a solution that an argument holds."""
    try:
        return variables.solution(given)
    except (UnknownVariable, InputError) as fault:
        raise InputError(f"`{keyword}` is not valid: {fault}") from None


def _take(keywords: dict[str, Any], keyword: str) -> list[Function]:
    given = keywords.pop(keyword, None)
    is_list = isinstance(given, Iterable) and not isinstance(given, str) and not callable(given)
    items = list(given) if is_list else [] if given is None else [given]
    functions, names = list(filter(callable, items)), [own for own in items if not callable(own)]
    if names and keyword in _FUNCTIONS_ONLY:
        raise TypeError(f"`{keyword}` is a function or a list of functions, not {names[0]!r}")
    if keyword == "node_order" and functions and len(items) > 1:
        raise TypeError("`node_order` is one name or one function")
    if not functions and keyword in _WITH_NAMES:
        keywords[keyword] = items if is_list else given
    elif names:
        keywords[keyword] = names[0] if len(names) == 1 else names
    return functions


def _named(keyword: str, functions: list[Function]) -> Iterable[tuple[str, Function]]:
    """The statistics know a plug-in by its name, so each gets one of its own."""
    taken = set()
    for place, function in enumerate(functions, 1):
        inner = function.func if isinstance(function, partial) else function
        name = str(getattr(inner, "__name__", type(inner).__name__)).replace("<lambda>", keyword)
        name = f"{name} {place}" if name in taken else name
        taken.add(name)
        yield name, function


def _show(point: Seen, function: Function, read: Callable[[Any], Any]) -> Any:
    """A generator runs only when it is read, so the point stays open until then."""
    try:
        return read(function(point))
    finally:
        point._close()


def _lazy(function: Function, name: str, variables: Variables, view: _native.View) -> Any:
    read = partial(_proposals.packed_rows, variables=variables, plugin=name)
    return _show(Point(view, variables), function, read)


def _cuts(function: Function, name: str, variables: Variables, view: _native.View) -> Any:
    read = partial(_proposals.packed_rows, variables=variables, plugin=name, are_cuts=True)
    return _show(Point(view, variables), function, read)


def _branching(function: Function, name: str, variables: Variables, view: _native.View) -> Any:
    read = partial(_proposals.branch, variables=variables, plugin=name)
    return _show(Node(view, variables), function, read)


def _heuristic(function: Function, name: str, variables: Variables, view: _native.View) -> Any:
    read = partial(_proposals.solution, variables=variables, plugin=name)
    return _show(Point(view, variables), function, read)


def _bound(function: Function, name: str, variables: Variables, view: _native.View) -> Any:
    bound = _show(Node(view, variables), function, lambda given: given)
    return None if bound is None else variables.sign * _proposals.number(bound, name)


def _node_order(
    function: Function,
    name: str,
    variables: Variables | None,
    bound: float,
    estimate: float,
    depth: int,
) -> float:
    sign = 1.0 if variables is None else variables.sign
    return _proposals.number(function(Standing(sign * bound, sign * estimate, depth)), name)

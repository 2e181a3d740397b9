"""`spanwright.milp`."""

import json
import os
from collections.abc import Mapping
from functools import partial
from typing import Any, Unpack

from spanwright import _native
from spanwright._errors import InputError
from spanwright._milp import from_pulp, from_scipy
from spanwright._milp.columns import Columns
from spanwright._milp.result import MilpResult
from spanwright._options import Branching, Cuts, Search, as_json, check_names, lists_keywords
from spanwright._plugins import Plugins, solution_of
from spanwright._variables import Variables
from spanwright._watch import Watcher


@lists_keywords(Search)
def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
    maximize: bool | None = None,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    **search: Unpack[Search],
) -> MilpResult:
    """Solves a mixed-integer linear program by branch-and-cut, with the caller's plug-ins.

    The first five arguments are those of `scipy.optimize.milp`. In the place of them all, `c` may
    be a PuLP problem, which gets its values and status written back, or the path of an LP or MPS
    file. `maximize` overrides the sense of either. A model without plug-ins is most often solved
    faster by HiGHS, which SciPy's function calls.
    """
    keywords: dict[str, Any] = {**search, "branching": branching, "cuts": cuts}
    if any(keywords.pop(name, None) not in (None, False) for name in ("cluster", "workers")):
        raise InputError("`milp` cannot run on a cluster; use `threads`")
    check_names("milp", keywords, [*Search.__annotations__, "branching", "cuts"])
    for name, value in from_scipy.keywords(options or {}).items():
        if keywords.get(name) is None:
            keywords[name] = value
    arrays = {"integrality": integrality, "bounds": bounds, "constraints": constraints}
    program, variables = _program(c, arrays, None if maximize is None else bool(maximize))
    variables.sign = -1.0 if program.maximizes() else 1.0

    keywords["known_optimum"] = _values(keywords, "known_optimum")
    start = _values(keywords, "start")
    start = None if start is None else solution_of("start", start, variables)
    plugins = Plugins(keywords)
    watcher = Watcher(keywords, has_plugins=bool(plugins.keywords))
    result = watcher.run(
        lambda watch: program.solve(
            as_json(keywords), start, watch, lambda _: plugins.adapted(variables)
        ),
        partial(_result, variables),
    )
    if from_pulp.is_problem(c):
        from_pulp.write_back(c, result)
    return result


def _program(
    model: Any, arrays: dict[str, Any], maximize: bool | None
) -> tuple[_native.Program, Variables]:
    is_file = isinstance(model, str | os.PathLike)
    if not is_file and not from_pulp.is_problem(model):
        return from_scipy.program(model, **arrays, maximize=bool(maximize))
    if given := [name for name, value in arrays.items() if value is not None]:
        raise InputError(f"`{given[0]}` is for a model from arrays; leave it out")
    if not is_file:
        return from_pulp.program(model, maximize=maximize)
    os.stat(model)
    program = _native.Program.read(os.fsdecode(model), maximize)
    names = program.names()
    return program, Columns(len(names), names)


def _values(keywords: dict[str, Any], name: str) -> Any:
    """Takes a keyword out that holds a solution or a result."""
    given = keywords.pop(name, None)
    if isinstance(given, MilpResult) and (given := given.values) is None:
        raise InputError(f"`{name}` is a result without a solution")
    return given


def _result(variables: Variables, report: tuple[str, bytearray | None]) -> MilpResult:
    fields, packed = report
    values, names = None if packed is None else variables.wrap(packed), None
    if isinstance(variables, Columns):
        values = None if values is None else values[: variables.own_count]
        names = variables.labels or None
    elif values is not None:
        values = dict(values)
    return MilpResult(**json.loads(fields), values=values, names=names, maximize=variables.sign < 0)

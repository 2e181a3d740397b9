"""The arguments of `scipy.optimize.milp` as a program."""

import math
from collections.abc import Mapping
from typing import Any

from spanwright import _native
from spanwright._buffers import doubles, integers
from spanwright._errors import InputError
from spanwright._milp.columns import Columns

_OPTIONS = {"disp": "progress", "mip_rel_gap": "gap", "node_limit": None, "time_limit": None}
_INTEGER, _SEMI = 1, 2


def keywords(options: Mapping[str, Any]) -> dict[str, Any]:
    """SciPy's `options` under this package's names. Its `presolve` has no counterpart."""
    if unknown := sorted(options.keys() - {*_OPTIONS, "presolve"}):
        raise InputError(f"`options` has {unknown[0]!r}; it takes {', '.join(_OPTIONS)}, presolve")
    return {own or name: options[name] for name, own in _OPTIONS.items() if name in options}


def program(
    c: Any, integrality: Any, bounds: Any, constraints: Any, *, maximize: bool
) -> tuple[_native.Program, Columns]:
    """A semi-continuous column `x` in `[l, u]` gets a binary `z`, with `l z <= x <= u z`."""
    import numpy
    import scipy.sparse

    costs = numpy.atleast_1d(_numbers(c, "`c`", math.nan))
    if costs.ndim != 1 or not costs.size:
        raise InputError("`c` must have one dimension, with a cost for each column")
    count = len(costs)
    kinds = _spread(integrality, count, "`integrality`", 0)
    if not numpy.isin(kinds, range(4)).all():
        raise InputError("`integrality` must be 0, 1, 2 or 3 for each column")
    kinds = kinds.astype(int)
    lower, upper = _bounds(bounds, count)
    blocks = [_block(own, count) for own in _constraints(constraints)]
    blocks = blocks or [(scipy.sparse.csr_array((0, count)), numpy.empty(0), numpy.empty(0))]

    semi = numpy.flatnonzero(kinds & _SEMI)
    if semi.size:
        for matrix, _, _ in blocks:
            matrix.resize(matrix.shape[0], count + semi.size)
        blocks += _switch_rows(semi, lower, upper)
        lower[semi], upper[semi] = numpy.minimum(lower[semi], 0), numpy.maximum(upper[semi], 0)
        costs, kinds, lower, upper = (
            numpy.pad(own, (0, semi.size), constant_values=value)
            for own, value in ((costs, 0), (kinds, _INTEGER), (lower, 0), (upper, 1))
        )
    matrices, *sides = zip(*blocks, strict=True)
    matrix = scipy.sparse.vstack(matrices, format="csr")
    rows = [integers(own, "the matrix") for own in (matrix.indptr, matrix.indices)]
    rows += [doubles(own, "the rows") for own in (matrix.data, *map(numpy.concatenate, sides))]
    columns = [costs, integers(kinds & _INTEGER, "`integrality`"), lower, upper]
    return _native.Program(maximize, 0, columns, rows), Columns(len(costs), switched=semi.tolist())


def _numbers(given: Any, name: str, default: float) -> Any:
    """A new array of doubles, with `default` for each None."""
    import numpy

    try:
        cells = numpy.asarray(given)
        if cells.dtype == object:
            cells = numpy.where(numpy.equal(cells, numpy.array(None)), default, cells)
        return cells.astype(float, casting="unsafe" if cells.dtype == object else "same_kind")
    except (TypeError, ValueError) as cause:
        raise InputError(f"{name} must be a dense array of real numbers") from cause


def _spread(given: Any, count: int, name: str, default: float) -> Any:
    """One number for all, or one each."""
    import numpy

    cells = _numbers(given, name, default)
    if cells.ndim > 1 or cells.size not in (1, count):
        raise InputError(f"{name} has the shape {cells.shape}; give one number, or {count}")
    return numpy.broadcast_to(cells, count).copy()


def _bounds(bounds: Any, count: int) -> tuple[Any, Any]:
    if bounds is None:
        bounds = (0, None)
    elif hasattr(bounds, "lb"):
        bounds = (bounds.lb, bounds.ub)
    if not hasattr(bounds, "__len__") or len(bounds) not in (1, 2):
        raise InputError("`bounds` is a scipy.optimize.Bounds, or a pair (lower, upper)")
    lower, upper = [*bounds, None][:2]
    return (
        _spread(lower, count, "the lower of the `bounds`", -math.inf),
        _spread(upper, count, "the upper of the `bounds`", math.inf),
    )


def _constraints(constraints: Any) -> list[Any]:
    """SciPy takes three items for `(A, lb, ub)` if they can be that, and else for a list."""
    if constraints is None or hasattr(constraints, "lb"):
        return [] if constraints is None else [constraints]
    if not hasattr(constraints, "__iter__") or hasattr(constraints, "shape"):
        raise InputError("`constraints` is a LinearConstraint, (A, lb, ub), or a list of those")
    items = list(constraints)
    return [items] if len(items) == 3 and _is_one_constraint(*items) else items


def _is_one_constraint(matrix: Any, *sides: Any) -> bool:
    import scipy.sparse

    try:
        is_matrix = scipy.sparse.issparse(matrix) or _numbers(matrix, "", math.nan).ndim <= 2
        return is_matrix and all(_numbers(side, "", 0).ndim <= 1 for side in sides)
    except InputError:
        return False


def _block(constraint: Any, count: int) -> tuple[Any, Any, Any]:
    """A constraint's matrix and sides."""
    import numpy
    import scipy.sparse

    if hasattr(constraint, "lb"):
        constraint = (constraint.A, constraint.lb, constraint.ub)
    if not isinstance(constraint, tuple | list) or not 1 <= len(constraint) <= 3:
        raise InputError("each of the `constraints` is a LinearConstraint or (A, lb, ub)")
    matrix, (lower, upper) = constraint[0], [*constraint[1:], None, None][:2]
    if not scipy.sparse.issparse(matrix):
        matrix = numpy.atleast_2d(_numbers(matrix, "a constraint's matrix", math.nan))
    elif matrix.ndim == 1:
        matrix = matrix.reshape(1, -1)
    if matrix.ndim != 2 or matrix.shape[1] != count:
        raise InputError(f"a constraint's matrix has the shape {matrix.shape}, for {count} columns")
    return (
        scipy.sparse.csr_array(matrix, copy=True),
        _spread(lower, matrix.shape[0], "a constraint's lower side", -math.inf),
        _spread(upper, matrix.shape[0], "a constraint's upper side", math.inf),
    )


def _switch_rows(semi: Any, lower: Any, upper: Any) -> list[tuple[Any, Any, Any]]:
    """The rows `x - l z >= 0` and `x - u z <= 0` of the semi-continuous columns."""
    import numpy
    import scipy.sparse

    if not numpy.isfinite([lower[semi], upper[semi]]).all():
        raise InputError("a semi-continuous or semi-integer column needs two finite `bounds`")
    own = scipy.sparse.eye_array(len(lower), format="csr")[semi]
    zero, free = numpy.zeros(semi.size), numpy.full(semi.size, math.inf)
    return [
        (scipy.sparse.hstack([own, scipy.sparse.diags_array(-ends[semi])]), least, most)
        for ends, least, most in ((lower, zero, free), (upper, -free, zero))
    ]

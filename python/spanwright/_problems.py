"""One function a problem.

A network is a NetworkX graph, a pandas table, a SciPy or NumPy matrix, a list of edges, a path, or
what `read` returns. `Options` lists the keyword arguments that all problems take.
"""

import os
from collections.abc import Hashable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Literal, Unpack

from spanwright._constraints import TreeCall, TreeOptions
from spanwright._options import Branching, Cuts, Options, Path, lists_keywords
from spanwright._result import Result
from spanwright._solve import Call, VertexValues

__all__ = [
    "branch_vertices",
    "center",
    "cover",
    "degree_sum",
    "diameter",
    "hops",
    "leaves",
    "max_cover",
    "median",
    "ordered",
    "tree",
]

Names = str | Iterable[str]


@lists_keywords(TreeOptions)
def tree(
    network: object,
    /,
    *,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    **options: Unpack[TreeOptions],
) -> Result:
    """A lightest spanning tree under degree limits, budgets and the other side constraints."""
    return TreeCall("tree", network, options).solve(branching=branching, cuts=cuts)


@lists_keywords(TreeOptions)
def branch_vertices(
    network: object,
    /,
    *,
    max_degree: int = 2,
    vertex_costs: VertexValues | None = None,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    reductions: Names | None = None,
    **options: Unpack[TreeOptions],
) -> Result:
    """A spanning tree with the fewest vertices of degree above `max_degree`.

    With `vertex_costs` their costs are added up, and a vertex that is left out costs 1.
    """
    call = TreeCall("branch-vertices", network, options)
    call.give_values("vertex_costs", vertex_costs)
    return call.solve(max_degree=max_degree, branching=branching, cuts=cuts, reductions=reductions)


@lists_keywords(TreeOptions)
def degree_sum(
    network: object,
    /,
    *,
    max_degree: int = 2,
    vertex_costs: VertexValues | None = None,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    reductions: Names | None = None,
    **options: Unpack[TreeOptions],
) -> Result:
    """A spanning tree with the least sum of the degrees above `max_degree`.

    With `vertex_costs` each degree is multiplied by its vertex's cost.
    """
    call = TreeCall("degree-sum", network, options)
    call.give_values("vertex_costs", vertex_costs)
    return call.solve(max_degree=max_degree, branching=branching, cuts=cuts, reductions=reductions)


@lists_keywords(TreeOptions)
def leaves(
    network: object,
    /,
    *,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    reductions: Names | None = None,
    **options: Unpack[TreeOptions],
) -> Result:
    """A spanning tree with the fewest leaves."""
    call = TreeCall("leaves", network, options)
    return call.solve(branching=branching, cuts=cuts, reductions=reductions)


@lists_keywords(TreeOptions)
def diameter(
    network: object,
    /,
    max_diameter: int,
    *,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    **options: Unpack[TreeOptions],
) -> Result:
    """A lightest spanning tree with at most `max_diameter` edges on any path."""
    call = TreeCall("diameter", network, options)
    return call.solve(max_diameter=max_diameter, branching=branching, cuts=cuts)


@lists_keywords(TreeOptions)
def hops(
    network: object,
    /,
    root: Hashable,
    max_hops: int,
    *,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    **options: Unpack[TreeOptions],
) -> Result:
    """A lightest spanning tree with at most `max_hops` edges from `root` to any vertex."""
    call = TreeCall("hops", network, options)
    text = call.ids.text(root, "root")
    return call.solve(root=text, max_hops=max_hops, branching=branching, cuts=cuts)


@lists_keywords(TreeOptions)
def ordered(
    network: object,
    /,
    objective: str | None = None,
    *,
    coefficients: Iterable[float] | Path | None = None,
    transform: Literal["square", "sqrt", "log"] | None = None,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    **options: Unpack[TreeOptions],
) -> Result:
    """A spanning tree whose weights, sorted upward and multiplied by `coefficients`, sum least.

    In place of the coefficients, `objective` may be "sum", "max", "centrum:K", "range",
    "interquartile-range", "median-deviation" or "absolute-deviation".
    """
    if (objective is None) == (coefficients is None):
        raise TypeError("ordered() takes either an objective or coefficients")
    if isinstance(coefficients, Mapping | AbstractSet):
        raise TypeError("`coefficients` are in the order of the sorted weights; give a sequence")
    if coefficients is not None and not isinstance(coefficients, str | os.PathLike):
        coefficients = [float(coefficient) for coefficient in coefficients]
    return TreeCall("ordered", network, options).solve(
        objective=objective,
        coefficients=coefficients,
        transform=transform,
        branching=branching,
        cuts=cuts,
    )


@lists_keywords(Options)
def center(
    network: object,
    /,
    p: int | None = None,
    *,
    vertex_only: bool = False,
    demands: VertexValues | None = None,
    fixed: Iterable[Hashable] | Path = (),
    sites: Iterable[Hashable] | Path | None = None,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    **options: Unpack[Options],
) -> Result:
    """`p` facilities, anywhere on the edges, with the least largest demand-weighted distance.

    `p` counts the `fixed` facilities too, and only an OR-Library file has a default for it. A
    vertex that `demands` leaves out has none. `sites` are the only vertices that may get one.
    Each of the three may be a table of places with coordinates, which join the nearest edge.
    """
    call = _location("center", network, demands, fixed, sites, options)
    return call.solve(p=p, vertex_only=vertex_only, branching=branching, cuts=cuts)


@lists_keywords(Options)
def median(
    network: object,
    /,
    p: int | None = None,
    *,
    demands: VertexValues | None = None,
    fixed: Iterable[Hashable] | Path = (),
    sites: Iterable[Hashable] | Path | None = None,
    opening_costs: VertexValues | None = None,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    **options: Unpack[Options],
) -> Result:
    """`p` facilities with the least sum of demand-weighted distances; see `center`.

    With `opening_costs`, each facility adds its site's cost, and `p` is an optional upper limit.
    A vertex that they leave out is no site. A fixed facility pays its cost if it has one.
    """
    call = _location("median", network, demands, fixed, sites, options, opening_costs)
    return call.solve(p=p, branching=branching, cuts=cuts)


@lists_keywords(Options)
def cover(
    network: object,
    /,
    radius: float,
    *,
    vertex_only: bool = False,
    demands: VertexValues | None = None,
    fixed: Iterable[Hashable] | Path = (),
    sites: Iterable[Hashable] | Path | None = None,
    opening_costs: VertexValues | None = None,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    **options: Unpack[Options],
) -> Result:
    """The fewest facilities, anywhere on the edges, with every client within `radius`.

    The radius is a plain distance, and a client is a vertex with demand. The `fixed` facilities
    count too. If no site can cover some clients, the result's `clients` lists them. With
    `opening_costs`, the objective is the facilities' total cost, and they lie at vertices.
    """
    call = _location("cover", network, demands, fixed, sites, options, opening_costs)
    return call.solve(radius=radius, vertex_only=vertex_only, branching=branching, cuts=cuts)


@lists_keywords(Options)
def max_cover(
    network: object,
    /,
    radius: float,
    p: int | None = None,
    *,
    demands: VertexValues | None = None,
    fixed: Iterable[Hashable] | Path = (),
    sites: Iterable[Hashable] | Path | None = None,
    branching: Branching | None = None,
    cuts: Cuts | None = None,
    **options: Unpack[Options],
) -> Result:
    """`p` facilities at vertices with the least demand beyond `radius`, a plain distance.

    The result's `details` have `covered_demand` and `covered_share`. See `center` for the rest.
    """
    call = _location("max-cover", network, demands, fixed, sites, options)
    return call.solve(radius=radius, p=p, branching=branching, cuts=cuts)


def _location(
    problem: str,
    network: object,
    demands: VertexValues | None,
    fixed: Iterable[Hashable] | Path,
    sites: Iterable[Hashable] | Path | None,
    options: Options,
    opening_costs: VertexValues | None = None,
) -> Call:
    if isinstance(fixed, str):
        raise TypeError(f"`fixed` is a list of vertices, such as [{fixed!r}]")
    call = Call(problem, network, options)
    call.places_facilities = True
    call.expect_places(demands, fixed, sites, opening_costs)
    call.give_values("demands", demands)
    call.give_values("opening_costs", opening_costs)
    call.give_vertices("fixed", fixed)
    call.give_vertices("sites", sites)
    return call

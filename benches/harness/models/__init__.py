"""The strong compact models that the general solvers get. None rests on Spanwright's code."""

from ..case import Case
from ..program import Minimise
from . import branch, center, diameter, location, ordered


def optimum(case: Case, minimise: Minimise, *, by_flow: bool) -> float:
    """Solves a case through `minimise`. `by_flow` picks the rows that connect a tree."""
    match case.problem:
        case "diameter" | "hops":
            return minimise(diameter.layered(case))
        case "ordered":
            return minimise(ordered.covering(case, by_flow=by_flow))
        case "center":
            return center.least_radius(case, minimise)
        case "median":
            return minimise(location.median(case))
        case _:
            return minimise(branch.degrees(case, by_flow=by_flow))

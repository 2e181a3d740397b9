"""An exact solver for spanning-tree and network-location problems.

There is one function a problem. Each takes a NetworkX graph, a pandas table, a SciPy or NumPy
matrix, a list of edges or a path, and returns a `Result` in the caller's own ids:

    result = spanwright.center(graph, p=5, weight="length", time_limit=60)
    result.objective, result.facilities, result.tree
"""

from spanwright import _problems
from spanwright._compare import Comparison, Run, compare
from spanwright._constraints import TreeOptions
from spanwright._errors import (
    ClusterError,
    InputError,
    PluginError,
    SolveInterrupted,
    SolverError,
    SpanwrightError,
)
from spanwright._lp import LP, Basic, TableauRow
from spanwright._milp import MilpResult, milp
from spanwright._native import Progress, __version__
from spanwright._network import Network, read
from spanwright._options import Options, Reading, Search
from spanwright._point import Node, Point, Standing
from spanwright._problems import *  # noqa: F403
from spanwright._result import Alternative, Assignment, Edge, EdgePoint, Result
from spanwright._row import Row
from spanwright._separation import minimum_cuts
from spanwright._variables import Values

__all__ = [
    "LP",
    "Alternative",
    "Assignment",
    "Basic",
    "ClusterError",
    "Comparison",
    "Edge",
    "EdgePoint",
    "InputError",
    "MilpResult",
    "Network",
    "Node",
    "Options",
    "PluginError",
    "Point",
    "Progress",
    "Reading",
    "Result",
    "Row",
    "Run",
    "Search",
    "SolveInterrupted",
    "SolverError",
    "SpanwrightError",
    "Standing",
    "TableauRow",
    "TreeOptions",
    "Values",
    "__version__",
    "compare",
    "milp",
    "minimum_cuts",
    "read",
]
__all__ += _problems.__all__

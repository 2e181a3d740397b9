"""The caller's own mixed-integer programs."""

from spanwright._milp.result import MilpResult
from spanwright._milp.solve import milp

__all__ = ["MilpResult", "milp"]

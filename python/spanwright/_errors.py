"""The exceptions."""

from typing import Any


class SpanwrightError(Exception):
    """The base of this package's exceptions. A limit or an infeasible problem raises none."""


class InputError(SpanwrightError, ValueError):
    """A network, file or argument is not valid."""


class SolverError(SpanwrightError, RuntimeError):
    """The solver failed, through no fault of the input."""


class PluginError(SolverError):
    """A plug-in has returned what cannot be used, or has removed the known optimum."""


class ClusterError(SpanwrightError, RuntimeError):
    """The cluster could not be reached, or could not do its work."""


class SolveInterrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a solve that was called with `raise_on_interrupt=True`.

    Attributes:
        result: What the solve would have returned: the best solution and the bound.
    """

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

"""The exceptions."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spanwright._result import Result


class SpanwrightError(Exception):
    """The base of this package's exceptions. A limit or an infeasible problem raises none."""


class InputError(SpanwrightError, ValueError):
    """A network, file or argument is not valid."""


class SolverError(SpanwrightError, RuntimeError):
    """The solver failed, through no fault of the input."""


class ClusterError(SpanwrightError, RuntimeError):
    """The cluster could not be reached, or could not do its work."""


class SolveInterrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a solve that was called with `raise_on_interrupt=True`.

    Attributes:
        result: What the solve would have returned: the best solution and the bound.
    """

    def __init__(self, result: "Result") -> None:
        super().__init__(result)
        self.result = result

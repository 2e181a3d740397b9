"""The exceptions."""


class SpanwrightError(Exception):
    """The base of this package's exceptions. A limit or an infeasible problem raises none."""


class InputError(SpanwrightError, ValueError):
    """A network, file or argument is not valid."""


class SolverError(SpanwrightError, RuntimeError):
    """The solver failed, through no fault of the input."""


class ClusterError(SpanwrightError, RuntimeError):
    """The cluster could not be reached, or could not do its work."""

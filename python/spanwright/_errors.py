"""The exceptions, and the solver's messages in Python's terms."""

import re


class SpanwrightError(Exception):
    """The base of this package's exceptions. A limit or an infeasible problem raises none."""


class InputError(SpanwrightError, ValueError):
    """A network, file or argument is not valid."""


class SolverError(SpanwrightError, RuntimeError):
    """The solver failed, through no fault of the input."""


class ClusterError(SpanwrightError, RuntimeError):
    """The cluster could not be reached, or could not do its work."""


_FLAG = re.compile(
    r"""
    "(?:[^"\\]|\\.)*"  # The user's own text, which stays.
    | (?P<aside>\ \(--json\ [a-z -]*lists\ them\))
    | '?(?<![\w/.-])(?:--(?P<long>[a-z]+(?:-[a-z]+)*)|-(?P<short>p)\b)(?:\ <[^>]+>)?'?
    """,
    re.VERBOSE,
)
_WITH_VALUE = re.compile(r"`(distance|method|format)` (hops|kruskal|mtz|edges|points)\b")


def reworded(message: str) -> str:
    """Names keyword arguments where a message names the command line's flags."""

    def argument(found: re.Match[str]) -> str:
        if name := found["long"] or found["short"]:
            return f"`{name.replace('-', '_')}`"
        return "" if found["aside"] else found[0]

    return _WITH_VALUE.sub(r'`\1="\2"`', _FLAG.sub(argument, message))


def refusal(message: str) -> InputError:
    """The exception for a refusal by the compiled module, which calls this."""
    return InputError(reworded(message))

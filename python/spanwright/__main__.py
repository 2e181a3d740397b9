"""The `spanwright` command."""

import signal
import sys

from spanwright import _native
from spanwright._cluster import Cluster
from spanwright._worker import PROGRAM


def main() -> None:
    """Runs the command line, and exits with its status."""
    # Python would act on Ctrl-C only when the command is over. A search sets a handler of its own.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.main(["spanwright", *sys.argv[1:]], PROGRAM, Cluster))


if __name__ == "__main__":
    main()

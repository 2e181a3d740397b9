"""What a caller sees of a running solve, and its ways to stop one."""

import contextlib
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from spanwright._errors import SolveInterrupted
from spanwright._native import Progress

Outcome = TypeVar("Outcome")

# A line that is drawn more often cannot be read, and slows a notebook.
_REDRAW_SECONDS = 0.2
_LOG_SECONDS = 5.0


@dataclass(frozen=True)
class Watch:
    """The functions that the compiled module calls while it works."""

    on_incumbent: Callable[[Any], object] | None
    on_progress: Callable[[Progress], object] | None
    is_cancelled: Callable[[], bool]


class Watcher:
    """Takes the keywords for watching and stopping out of `options`, and acts on them."""

    def __init__(self, options: dict[str, Any], *, has_plugins: bool) -> None:
        self._has_plugins, self._was_interrupted = has_plugins, False
        self._show, self._cancel = options.pop("on_incumbent", None), options.pop("cancel", None)
        self._raises = options.pop("raise_on_interrupt", False)
        progress = options.pop("progress", None)
        self._line = ProgressLine() if progress and not callable(progress) else None
        self._progress = progress if callable(progress) else self._line

    def run(
        self, solve: Callable[[Watch], tuple[Any, bool]], result: Callable[[Any], Outcome]
    ) -> Outcome:
        """`solve` gives an answer and whether Ctrl-C was pressed, and `result` wraps an answer."""
        watch = Watch(
            None if self._show is None else lambda answer: self._show(result(answer)),
            self._progress,
            self._is_cancelled,
        )
        try:
            with self._deferred_interrupt():
                answer, was_interrupted = solve(watch)
        finally:
            if self._line is not None:
                self._line.close()
        if (was_interrupted or self._was_interrupted) and self._raises:
            raise SolveInterrupted(result(answer))
        return result(answer)

    def _is_cancelled(self) -> bool:
        return self._was_interrupted or (self._cancel is not None and self._cancel.is_set())

    @contextlib.contextmanager
    def _deferred_interrupt(self) -> Iterator[None]:
        """Ctrl-C would most often strike within a plug-in, whose exception costs the result. So
        the first only cancels the search, and a second is raised, to end a plug-in that hangs."""
        is_main = threading.current_thread() is threading.main_thread()
        usual = signal.default_int_handler
        if not (self._has_plugins and is_main and signal.getsignal(signal.SIGINT) is usual):
            yield
            return
        signal.signal(signal.SIGINT, self._interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, usual)

    def _interrupt(self, *_: object) -> None:
        if self._was_interrupted:
            raise KeyboardInterrupt
        self._was_interrupted = True


class ProgressLine:
    """A live line on a terminal or in a notebook, and elsewhere a line every few seconds."""

    def __init__(self) -> None:
        self._is_live = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._due, self._width = 0.0, 0
        self._latest: Progress | None = None

    def __call__(self, progress: Progress) -> None:
        self._latest = progress
        if progress.seconds >= self._due:
            self._due = progress.seconds + (_REDRAW_SECONDS if self._is_live else _LOG_SECONDS)
            self._draw()

    def close(self) -> None:
        """Leaves the last state standing."""
        self._draw()
        if self._is_live and self._width:
            print(file=sys.stderr, flush=True)

    def _draw(self) -> None:
        if self._latest is None:
            return
        text, self._latest = str(self._latest), None
        line = "\r" + text.ljust(self._width) if self._is_live else text + "\n"
        self._width = len(text)
        print(line, end="", file=sys.stderr, flush=True)

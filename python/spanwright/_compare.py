"""Instances times settings times seeds, as `spanwright batch` has them, within this process."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from spanwright import _native
from spanwright._errors import InputError, SpanwrightError
from spanwright._network import log

Setting = Mapping[str, Any] | Callable[[Any], Mapping[str, Any]]


class Run(NamedTuple):
    """One solve of a comparison. If its `status` is "failed", `error` says why."""

    instance: str
    setting: str
    seed: int
    status: str
    stopped_by: str | None = None
    objective: float | None = None
    bound: float | None = None
    gap: float | None = None
    seconds: float | None = None
    nodes: int | None = None
    error: str | None = None
    maximize: bool = False


class Comparison:
    """Settings side by side. As text it is a table of proofs and shifted geometric means.

    Attributes:
        runs: Every solve, in a form that `pandas.DataFrame` takes.
        disagreements: A warning for each instance on which one run's bound excludes another's
            solution. One of the two is wrong, or the settings change the problem.
    """

    def __init__(self, runs: Iterable[Run]) -> None:
        self.runs = list(runs)
        listed = json.dumps([run._asdict() for run in self.runs])
        self._table, self._picture, self.disagreements = _native.compare(listed)

    def to_svg(self) -> str:
        """The performance profile: the share of the runs proven within a factor of the fastest."""
        return self._picture

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the performance profile to an .svg file."""
        if not os.fsdecode(path).lower().endswith(".svg"):
            raise InputError(f"cannot write {os.fsdecode(path)}: its name must end in .svg")
        with open(path, "w", encoding="utf-8") as file:
            file.write(self._picture)

    def _repr_markdown_(self) -> str:
        return "\n\n".join([self._table.rstrip(), *self.disagreements])

    def __repr__(self) -> str:
        return "\n".join([self._table.rstrip(), *self.disagreements])


def compare(
    problem: Callable[..., Any],
    instances: Mapping[Any, Any] | Iterable[Any],
    settings: Mapping[str, Setting],
    *,
    seeds: int = 1,
    progress: bool = False,
    **options: Any,
) -> Comparison:
    """Solves each instance with each setting and seed, as `problem(instance, **keywords)`.

    `instances` is a list, or a mapping that names them. A setting is a mapping of keywords, which
    may hold plug-ins, or a function that makes one from the instance for each run. `options` are
    keywords for every run. Each seed but 0 also shuffles the input. `progress` prints each run on
    standard error.

    A run that the solver refuses costs only its row, and an exception in a plug-in is raised.
    Ctrl-C ends the comparison, which then has the rounds that all settings have finished.
    """
    named = _named(instances)
    if not named or not settings or seeds < 1:
        raise InputError("a comparison needs an instance, a setting and a seed")
    if any("seed" in own for own in [options, *settings.values()] if isinstance(own, Mapping)):
        raise InputError("a comparison sets `seed` itself; give their number as `seeds`")
    runs: list[Run] = []
    # The settings take turns, so that a drift of the machine affects all alike.
    rounds = (
        (seed, name, setting) for seed in range(seeds) for name in named for setting in settings
    )
    for seed, name, setting in rounds:
        own = settings[setting]
        keywords = {"seed": seed, "shuffle": seed or None} | options
        keywords |= own(named[name]) if callable(own) else own
        run = _measure(Run(name, str(setting), seed, "failed"), problem, named[name], keywords)
        if run.stopped_by == "cancelled":
            del runs[len(runs) - len(runs) % len(settings) :]
            break
        runs.append(run)
        if progress:
            print(f"{name}, {setting}, seed {seed}: {_outline(run)}", file=sys.stderr, flush=True)
    comparison = Comparison(runs)
    for warning in comparison.disagreements:
        log.warning("%s", warning)
    return comparison


def _named(instances: Mapping[Any, Any] | Iterable[Any]) -> dict[str, Any]:
    """A file goes by its path, and anything else in a list by its place there."""
    if isinstance(instances, Mapping):
        return {str(name): instance for name, instance in instances.items()}
    is_one = isinstance(instances, str | os.PathLike) or hasattr(instances, "edges")
    if is_one or hasattr(instances, "shape"):
        raise TypeError("`instances` is a list or a mapping; put a single instance into a list")
    return {
        os.fsdecode(own) if isinstance(own, str | os.PathLike) else f"instance {place}": own
        for place, own in enumerate(instances)
    }


def _measure(run: Run, problem: Callable[..., Any], instance: Any, keywords: dict[str, Any]) -> Run:
    try:
        result = problem(instance, **keywords)
    except KeyboardInterrupt:
        return run._replace(stopped_by="cancelled")
    except SpanwrightError as error:
        log.warning("%s failed on %s: %s", run.setting, run.instance, error)
        return run._replace(error=str(error))
    names = ("status", "stopped_by", "objective", "bound", "gap")
    return run._replace(
        **{name: getattr(result, name) for name in names},
        seconds=result.stats["seconds"],
        nodes=result.stats["nodes"],
        maximize=getattr(result, "maximize", False),
    )


def _outline(run: Run) -> str:
    return run.error or f"{run.status} {run.objective}, {run.seconds:.2f} s, {run.nodes} nodes"

"""The picture of the scaling run: time and memory against size."""

from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from .product import Run

# Okabe and Ito's colours, as in the program's own pictures, and a shape to go with each.
COLOURS = ("#0072b2", "#56b4e9", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#000000")
MARKERS = "osD^vPX"


def draw(curves: dict[str, list[tuple[int, Run]]], seconds: float, path: Path) -> None:
    """Writes an SVG file. A hollow mark is a run without a proof."""
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    times, memory = figure.subplots(1, 2)
    for (name, points), colour, marker in zip(curves.items(), COLOURS, MARKERS, strict=False):
        sizes, runs = zip(*points, strict=True)
        for axes, values in (
            (times, [r.seconds for r in runs]),
            (memory, [r.megabytes for r in runs]),
        ):
            axes.loglog(sizes, values, color=colour, marker=marker, markersize=5, label=name)
            if not runs[-1].is_proven:
                axes.plot(
                    sizes[-1], values[-1], color=colour, marker=marker, markersize=7, mfc="white"
                )
    times.axhline(seconds, color="grey", linestyle=":", linewidth=1)
    times.set_title(f"Seconds to a proof (hollow: none in {seconds:g} s)")
    memory.set_title("Peak memory, MB")
    for axes in (times, memory):
        axes.set_xlabel("Vertices")
        axes.grid(color="#e8e8e8")
        axes.minorticks_off()
        axes.spines[["top", "right"]].set_visible(False)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    figure.legend(
        *times.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False
    )
    # Text stays text, and the same figures give the same file.
    with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": "spanwright"}):
        figure.savefig(path, format="svg", metadata={"Date": None, "Creator": None})

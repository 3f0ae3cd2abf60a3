"""Draws the speed-up of every workload that has been timed."""

import json
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from timing.tables import times

TITLES = {"dbscan": "DBSCAN, ", "hdbscan": "HDBSCAN, ", "hdbscan-high": "HDBSCAN, ", "rest": ""}
COLOURS = ["#3b6fb6", "#2e9470", "#2e9470", "#c9792b"]


def draw(output: str) -> None:
    bars = [
        (title + name.replace("`", "").partition(";")[0], ratio, colour)
        for (race, title), colour in zip(TITLES.items(), COLOURS, strict=True)
        if Path(f"{race}.json").exists()
        for name, ratio in json.loads(Path(f"{race}.json").read_text()).items()
    ]
    names, ratios, colours = zip(*bars, strict=True)
    figure = Figure((9, 1 + 0.27 * len(bars)), layout="constrained")
    axes = figure.subplots()
    drawn = axes.barh(names, [ratio - 1 for ratio in ratios], left=1, color=colours)
    axes.bar_label(drawn, [times(ratio) for ratio in ratios], padding=3)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set(xscale="log", xlabel="the fastest peer's time over ours")
    axes.set(xlim=(min(1, *ratios) / 3, max(ratios) * 3), ylim=(len(bars) - 0.4, -0.6))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda ratio, _: f"{ratio:g}"))
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(output, dpi=100, metadata={"Software": None})

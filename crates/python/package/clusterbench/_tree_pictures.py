"""Pictures of HDBSCAN's hierarchies. Their layouts use no recursion, as the trees can be deep."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._pictures import axis_or_current, colours, lines
from ._types import Floats

# isort: split
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm
from matplotlib.patches import Rectangle

_MOST_STEPS = 50


class Box(NamedTuple):
    """The room that a cluster's icicle takes."""

    centre: float
    width: float
    birth: float
    death: float


def icicles(
    table: NDArray[Any], axis: Axes | None, cmap: str, colorbar: bool, log_size: bool
) -> tuple[Axes, dict[int, Box]]:
    """Draws a condensed tree, whose rows are in order of parent and then of density."""
    table, axis = table.copy(), axis_or_current(axis)
    density = table["lambda_val"]
    # Duplicates leave at an infinite density, which is drawn a little below all the others.
    density[np.isinf(density)] = 1.1 * density[np.isfinite(density)].max(initial=0.0) or 1.0
    nodes, starts = np.unique(table["parent"], return_index=True)
    exits = dict(zip(nodes.tolist(), np.split(table, starts[1:]), strict=True))
    width_of = np.log1p if log_size else np.positive
    boxes = _lay_out(exits, width_of)

    steps, sizes, forks = [], [], []
    for node, (centre, _, birth, death) in boxes.items():
        levels = np.linspace(birth, death, _MOST_STEPS + 1)
        staying = np.r_[exits[node]["child_size"][::-1].cumsum()[::-1], 0]
        staying = staying[np.searchsorted(exits[node]["lambda_val"], levels[:-1], "right")]
        for top, bottom, half in zip(levels, levels[1:], width_of(staying) / 2, strict=False):
            left, right = centre - half, centre + half
            steps.append([(left, top), (right, top), (right, bottom), (left, bottom)])
        sizes.extend(staying)
        children = filter(boxes.__contains__, exits[node]["child"].tolist())
        forks += [[(centre, death), (boxes[child].centre, death)] for child in children]

    bars = PolyCollection(steps, array=sizes, cmap=cmap, linewidths=0, antialiased=False)
    axis.add_collection(bars)
    lines(axis, forks, colors="black", linewidths=0.8)
    axis.set(xticks=[], ylabel="λ")
    axis.yaxis.set_inverted(True)
    if colorbar:
        axis.figure.colorbar(bars, ax=axis, label="points")
    return axis, boxes


def _lay_out(exits: dict[int, NDArray[Any]], width_of: np.ufunc) -> dict[int, Box]:
    children = {
        node: rows["child"][rows["child_size"] > 1].tolist() for node, rows in exits.items()
    }
    widths = {node: float(width_of(rows["child_size"].sum())) for node, rows in exits.items()}
    room: dict[int, float] = {}
    for node in reversed(exits):
        room[node] = max(1.3 * widths[node], sum(room[child] for child in children[node]))

    boxes, starts = {}, {next(iter(exits)): (0.0, 0.0)}
    for node, rows in exits.items():
        (centre, birth), death = starts[node], float(rows["lambda_val"][-1])
        boxes[node] = Box(centre, widths[node], birth, death)
        left = centre - sum(room[child] for child in children[node]) / 2
        for child in children[node]:
            starts[child] = (left + room[child] / 2, death)
            left += room[child]
    return boxes


def frame(axis: Axes, boxes: list[Box], palette: Sequence[Any] | None, numbered: bool) -> None:
    """Frames the selected clusters, which come in the order of their labels."""
    for label, (centre, width, birth, death) in enumerate(boxes):
        colour = colours(label).tolist() if palette is None else palette[label % len(palette)]
        corner, size = (centre - 0.55 * width, birth), (1.1 * width, death - birth)
        axis.add_patch(Rectangle(corner, *size, fill=False, edgecolor=colour, linewidth=2))
        if numbered:
            plate = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": colour}
            axis.text(centre, death, str(label), ha="center", va="top", bbox=plate)


def dendrogram(linkage: Floats, axis: Axes | None, cmap: str, colorbar: bool) -> Axes:
    rows, axis = len(linkage) + 1, axis_or_current(axis)
    children = linkage[:, :2].astype(np.intp)
    sizes, heights = np.r_[np.ones(rows), linkage[:, 3]], np.r_[np.zeros(rows), linkage[:, 2]]
    heights[np.isinf(heights)] = 1.1 * heights[np.isfinite(heights)].max()
    lefts = np.zeros(len(sizes))
    for node, (first, second) in reversed(list(enumerate(children, rows))):
        lefts[first], lefts[second] = lefts[node], lefts[node] + sizes[first]

    places = np.column_stack([lefts + sizes / 2, heights])
    below, above = places[children.ravel()], places[rows:].repeat(2, axis=0)
    paths = np.stack([below, np.column_stack([below[:, 0], above[:, 1]]), above], axis=1)
    branches = lines(axis, paths, array=sizes[children.ravel()], cmap=cmap, norm=LogNorm(1, rows))
    axis.set(xticks=[], ylabel="distance")
    if colorbar:
        axis.figure.colorbar(branches, ax=axis, label="points")
    return axis

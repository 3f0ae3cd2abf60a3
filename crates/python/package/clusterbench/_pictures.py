"""Pictures of points. Importing this needs Matplotlib, so it is done only when one is asked for."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import issparse

from ._types import Floats, Indices

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.collections import EllipseCollection, LineCollection, PathCollection
    from matplotlib.patches import Patch
    from matplotlib.widgets import RangeSlider, Slider
except ImportError as error:
    raise ImportError("pictures need Matplotlib: pip install matplotlib") from error

_GREY = (0.75, 0.75, 0.75, 1.0)
# The strong hues of tab20 and then the pale ones, without its greys, which would pass for noise.
_PALETTE = pyplot.colormaps["tab20"](np.r_[0:14:2, 16:20:2, 1:14:2, 17:20:2])


def colours(labels: ArrayLike) -> Floats:
    """A colour for each label. Noise is grey, and connections count back from the last colour."""
    numbers = np.asarray(labels, np.intp)
    chosen = _PALETTE[np.where(numbers < -1, numbers + 1, numbers) % len(_PALETTE)]
    return np.where(numbers[..., None] == -1, _GREY, chosen)


def axis_or_current(axis: Axes | None) -> Axes:
    return pyplot.gca() if axis is None else axis


def plane(data: Any) -> Floats:
    """The points in two dimensions: on their first two principal axes if they have more."""
    if data is None:
        raise ValueError("a picture needs points, but this fit had precomputed distances")
    points = np.asarray(data.toarray() if issparse(data) else data, np.float64)
    if points.shape[1] <= 2:
        return np.pad(points, [(0, 0), (0, 2 - points.shape[1])])
    finite = points[np.isfinite(points).all(axis=1)]
    mean = finite.mean(axis=0)
    axes = np.linalg.svd(finite - mean, full_matrices=False)[2][:2]
    with np.errstate(invalid="ignore"):
        return plane((points - mean) @ axes.T)


def lines(axis: Axes, paths: Any, **style: Any) -> LineCollection:
    collection = LineCollection(paths, **style)
    axis.add_collection(collection)
    axis.autoscale_view()
    return collection


def forest(axis: Axes, points: Floats, ends: Indices, labels: ArrayLike) -> PathCollection:
    """Labelled points, over the edges between them."""
    lines(axis, points[ends], colors=[_GREY], linewidths=0.6)
    size = float(np.clip(20_000 / len(points), 2, 40))
    dots = axis.scatter(points[:, 0], points[:, 1], s=size, linewidths=0, zorder=3)
    _recolour(dots, labels)
    return dots


def add_sliders(
    axis: Axes,
    dots: PathCollection,
    sizes: tuple[int, int],
    weights: Floats,
    relabel: Callable[[tuple[float, float], int], Indices],
) -> None:
    """Puts sliders under `axis` for the range of sizes and for the heaviest edge of a cluster."""
    figure, box = axis.figure, axis.get_position()
    axis.set_position((box.x0, box.y0 + 0.2 * box.height, box.width, 0.8 * box.height))

    def strip(height: float) -> Axes:
        left, bottom = box.x0 + 0.15 * box.width, box.y0 + height * box.height
        return figure.add_axes((left, bottom, 0.7 * box.width, 0.05 * box.height))

    rows, order = len(np.asarray(dots.get_offsets())), np.argsort(weights, kind="stable")
    size = RangeSlider(strip(0.05), "size", 2, rows, valinit=sizes, valstep=1)
    edge = Slider(strip(-0.02), "edges", 1, len(order), valinit=len(order), valstep=1)

    def update(_: object) -> None:
        low, high = size.val
        _recolour(dots, relabel((float(low), float(high)), int(order[int(edge.val) - 1])))
        figure.canvas.draw_idle()

    size.on_changed(update)
    edge.on_changed(update)
    # A canvas holds its widgets only weakly, but this function for as long as it lives.
    figure.canvas.mpl_connect("close_event", lambda _: (size, edge))


def _recolour(dots: PathCollection, labels: ArrayLike) -> None:
    numbers = np.asarray(labels)
    ranks = np.searchsorted(np.unique(numbers[numbers >= 0]), numbers)
    dots.set_facecolor(colours(np.where(numbers < 0, -1, ranks)).tolist())


def show_skeleton(
    dims: tuple[int, int],
    cores: Mapping[int, Floats],
    radii: Mapping[int, float] | None,
    data: Floats | None,
    *,
    centres: bool,
    legend: bool,
    title: str,
) -> None:
    """Shows two coordinates of a generator's cores, and of points whose last column is a label."""
    (x, y), axis = dims, pyplot.figure(figsize=(8, 8), layout="constrained").add_subplot()
    if data is not None:
        axis.scatter(data[:, x], data[:, y], s=8, c=colours(data[:, -1]), linewidths=0)
    for label, places in cores.items():
        places, colour = places[:, [x, y]], colours([label])
        if radii is not None:
            width, where = 2 * radii[label], {"offsets": places, "offset_transform": axis.transData}
            discs = EllipseCollection(width, width, 0, units="xy", alpha=0.2, **where)
            discs.set_facecolor(colour.tolist())
            axis.add_collection(discs)
            axis.update_datalim(np.vstack([places - width / 2, places + width / 2]))
        if centres:
            axis.scatter(places[:, 0], places[:, 1], s=12, c=colour if data is None else "black")
    if legend:
        axis.legend(handles=[Patch(color=colours(key).tolist(), label=str(key)) for key in cores])
    axis.set(xlabel=f"x{x}", ylabel=f"x{y}", title=title, aspect="equal")
    axis.autoscale_view()
    pyplot.show()

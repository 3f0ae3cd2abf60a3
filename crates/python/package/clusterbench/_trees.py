"""HDBSCAN's trees, in the layouts of the package `hdbscan`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _native
from ._rows import Rows
from ._types import Floats, Indices

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_CONDENSED = np.dtype(
    [("parent", np.intp), ("child", np.intp), ("lambda_val", np.float64), ("child_size", np.intp)]
)


class _Tree(ABC):
    _table: NDArray[Any]

    def to_numpy(self) -> NDArray[Any]:
        """A copy of the table."""
        return self._table.copy()

    def to_pandas(self) -> DataFrame:
        """The table as a data frame."""
        from pandas import DataFrame

        return DataFrame(self._columns())

    @abstractmethod
    def _columns(self) -> dict[str, NDArray[Any]]: ...


class CondensedTree(_Tree):
    """A row for each point or cluster that leaves a cluster. The root's number is that of rows."""

    def __init__(self, clustering: _native.Clustering, rows: Rows, unit: float) -> None:
        parent, child, density, size = clustering.condensed().reshape(-1, 4).T
        table = np.empty(len(parent), _CONDENSED)
        table["parent"], table["child"] = rows.renumber(parent), rows.renumber(child)
        table["lambda_val"], table["child_size"] = density * unit, size
        left_out = np.array([(rows.count, row, 0.0, 1) for row in rows.skipped], _CONDENSED)
        self._table = np.concatenate([left_out, table])
        self._selected = clustering.selected() + rows.count

    def plot(
        self,
        *,
        cmap: str = "viridis",
        select_clusters: bool = False,
        label_clusters: bool = False,
        selection_palette: Sequence[Any] | None = None,
        axis: Axes | None = None,
        colorbar: bool = True,
        log_size: bool = False,
    ) -> Axes:
        """Draws each cluster as an icicle, as wide as the points that it still has."""
        from . import _tree_pictures

        axis, boxes = _tree_pictures.icicles(self._table, axis, cmap, colorbar, log_size)
        if select_clusters:
            selected = [boxes[node] for node in self._selected]
            _tree_pictures.frame(axis, selected, selection_palette, label_clusters)
        return axis

    def _columns(self) -> dict[str, NDArray[Any]]:
        return {name: self._table[name] for name in _CONDENSED.names or ()}


class SingleLinkageTree(_Tree):
    """SciPy's linkage matrix. Whatever is not connected joins at infinity."""

    def __init__(self, clustering: _native.Clustering, rows: Rows, unit: float) -> None:
        merges = clustering.linkage().reshape(-1, 4)
        merges[:, :2], merges[:, 2] = rows.renumber(merges[:, :2]), merges[:, 2] / unit
        # Each row that was left out joins the tree so far.
        turns = len(merges) + np.arange(len(rows.skipped))
        tops = np.where(turns == 0, rows.kept[0], rows.count + turns - 1)
        rest = np.column_stack([rows.skipped, tops, np.full(len(turns), np.inf), turns + 2])
        self._table = np.vstack([merges, rest])
        self._clustering, self._rows, self._unit = clustering, rows, unit

    def get_clusters(self, cut_distance: float, min_cluster_size: int = 5) -> Indices:
        """The labels of DBSCAN* just below `cut_distance`."""
        distance = _arguments.distance("cut_distance", cut_distance) * self._unit
        size = _arguments.count("min_cluster_size", min_cluster_size, 2)
        return self._rows.spread(self._clustering.cut(distance, size).labels().astype(np.intp), -1)

    def plot(
        self, axis: Axes | None = None, *, cmap: str = "viridis", colorbar: bool = True
    ) -> Axes:
        """Draws the dendrogram, coloured by the size of each branch."""
        from . import _tree_pictures

        return _tree_pictures.dendrogram(self._table, axis, cmap, colorbar)

    def _columns(self) -> dict[str, NDArray[Any]]:
        parents = len(self._table) + 1 + np.arange(len(self._table))
        names = ["left_child", "right_child", "distance", "size"]
        return {"parent": parents, **dict(zip(names, self._table.T, strict=True))}


class MinimumSpanningTree(_Tree):
    """A row for each edge, lightest first: its two ends and its weight."""

    def __init__(self, clustering: _native.Clustering, rows: Rows, unit: float, data: Any) -> None:
        ends, weights = clustering.edges()
        self._ends: Indices = rows.renumber(ends).reshape(-1, 2)
        self._weights: Floats = weights / unit
        self._table = np.column_stack([self._ends, self._weights])
        self._data = data

    def plot(
        self,
        axis: Axes | None = None,
        node_size: float = 40,
        node_color: Any = "k",
        node_alpha: float = 0.8,
        edge_alpha: float = 0.5,
        edge_cmap: str = "viridis_r",
        edge_linewidth: float = 2,
        *,
        colorbar: bool = True,
    ) -> Axes:
        """Draws the points and the edges, which are coloured by weight."""
        from . import _pictures

        x, y = (plane := _pictures.plane(self._data)).T
        axis = _pictures.axis_or_current(axis)
        style = {"cmap": edge_cmap, "alpha": edge_alpha, "linewidths": edge_linewidth}
        lines = _pictures.lines(axis, plane[self._ends], array=self._weights, **style)
        axis.scatter(x, y, s=node_size, c=node_color, alpha=node_alpha, linewidths=0, zorder=3)
        if colorbar:
            axis.figure.colorbar(lines, ax=axis, label="mutual reachability distance")
        return axis

    def _columns(self) -> dict[str, NDArray[Any]]:
        return {"from": self._ends[:, 0], "to": self._ends[:, 1], "distance": self._weights}

    def _validity(self, labels: Indices) -> float:
        """DBCV, with each cluster's sparseness and separation read off this tree's edges."""
        sizes = np.bincount(labels[labels >= 0])
        ends, weights = labels[self._ends], self._weights
        clustered_ends = (ends >= 0).sum(axis=1)
        is_inner = (clustered_ends == 2) & (ends[:, 0] == ends[:, 1])
        is_bridge = (clustered_ends == 2) & ~is_inner

        sparseness, separation = np.zeros(len(sizes)), np.full(len(sizes), np.inf)
        np.maximum.at(sparseness, ends[is_inner, 0], weights[is_inner])
        np.minimum.at(separation, ends[is_bridge].ravel(), weights[is_bridge].repeat(2))
        # With no bridge, `hdbscan` takes twice the longest edge; for a lone cluster, twice the
        # shortest to noise.
        stand_in = weights.max(initial=0.0)
        if len(sizes) == 1:
            stand_in = weights[clustered_ends == 1].min(initial=stand_in)
        separation[np.isinf(separation)] = 2 * stand_in

        larger = np.maximum(separation, sparseness).clip(min=np.finfo(float).tiny)
        return float(sizes @ ((separation - sparseness) / larger) / len(labels))

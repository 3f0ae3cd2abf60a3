"""DRUHG's trees and labels against those of the `druhg` package, on data without ties."""

import io
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
from druhg import DRUHG
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

Run = Callable[..., str]
Table = NDArray[np.float64]


def blobs(dim: int, rows: int = 1200) -> Table:
    """The widest blob makes one tree of them all, as the package's output needs."""
    rng = np.random.default_rng(dim)
    blob = rng.integers(0, 5, rows)
    spread = np.array([0.3, 0.5, 0.7, 1.0, 3.0])[blob, None]
    centres = rng.uniform(-6, 6, (5, dim)) / np.sqrt(dim)
    return centres[blob] + spread * rng.normal(size=(rows, dim))


@pytest.fixture
def assert_same(clusterbench: Run, tmp_path: Path) -> Callable[..., NDArray[np.int64]]:
    def compare(table: Table, flags: str, **settings: object) -> NDArray[np.int64]:
        np.save(tmp_path / "in.npy", table)
        command = f"cluster druhg in.npy --nodes --spanning-tree tree.npy {flags}"
        output = io.StringIO(clusterbench(*command.split()))
        nodes = np.loadtxt(output, delimiter=",", skiprows=1, dtype=int)[:, 1]
        tree = np.load(tmp_path / "tree.npy")
        assert len(tree) == len(table) - 1, "the case is a forest"

        peer = DRUHG(do_edges=True, **settings).fit(table)
        np.testing.assert_array_equal(tree[:, :2], np.reshape(peer.mst_, (-1, 2))[: len(tree)])
        np.testing.assert_array_equal(tree[:, 2], peer.values_[: len(tree)])
        np.testing.assert_array_equal(nodes, peer.labels_)
        assert nodes.max() >= 0, "the case has no cluster"
        return nodes

    return compare


@pytest.mark.parametrize("dim", [2, 3, 7, 40])
@pytest.mark.parametrize("ranking", [24, 60])
def test_every_dimension(assert_same, dim: int, ranking: int) -> None:
    flags = f"--max-ranking {ranking} --size-range 3,0.6"
    assert_same(blobs(dim), flags, max_ranking=ranking, limitL=3, limitH=0.6)


@pytest.mark.parametrize("metric", ["manhattan", "chebyshev"])
def test_metrics(assert_same, metric: str) -> None:
    assert_same(blobs(2), f"--metric {metric}", metric=metric)


def test_precomputed(assert_same) -> None:
    points = blobs(2, 400)
    assert_same(cdist(points, points), "--metric precomputed", metric="precomputed")


def test_exclude_and_fix_outliers(assert_same) -> None:
    points = blobs(2)
    node = int(assert_same(points, "").max())
    assert node not in assert_same(points, f"--exclude {node}", exclude=[node])
    assert assert_same(points, "--fix-outliers", fix_outliers=1).min() >= 0

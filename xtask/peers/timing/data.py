"""The kinds of data that are timed."""

import subprocess
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from timing import real
from timing.process import ours

Table = NDArray[np.floating]

RANDOM = np.random.default_rng(2024)


def make(path: str, kind: str, dim: int, rows: int, twist: str) -> None:
    points = (globals().get(kind) or getattr(real, kind))(dim, rows)
    np.save("draft.npy", globals()[twist](points) if twist else points)
    Path("draft.npy").replace(path)


def spreader(dim: int, rows: int, *flags: str) -> Table:
    command = ours("generate", "seed-spreader", "-n", rows, "--dim", dim, *flags, "-o", "draft.npy")
    subprocess.run([str(word) for word in command], check=True)
    points: Table = np.load("draft.npy")[RANDOM.permutation(rows), :-1]
    return np.ascontiguousarray(points)


def varied(dim: int, rows: int) -> Table:
    return spreader(dim, rows, "--var-density")


def uniform(dim: int, rows: int) -> Table:
    """One point per unit volume."""
    return RANDOM.uniform(0, rows ** (1 / dim), (rows, dim))


def blobs(dim: int, rows: int) -> Table:
    """Twenty unit Gaussians. The label of each row is kept for the silhouette."""
    labels = RANDOM.integers(0, 20, rows)
    np.save(f"blobs-{dim}-{rows}.labels.npy", labels.astype(np.int32))
    return RANDOM.uniform(-10, 10, (20, dim))[labels] + RANDOM.normal(size=(rows, dim))


def embeddings(dim: int, rows: int) -> Table:
    centres = RANDOM.normal(size=(50, dim))[RANDOM.integers(0, 50, rows)]
    points = centres + RANDOM.normal(size=(rows, dim))
    unit: Table = points / np.linalg.norm(points, axis=1, keepdims=True)
    return unit.astype(np.float32)


def duplicated(points: Table) -> Table:
    """A hundred distinct points."""
    return points[RANDOM.integers(0, 100, len(points))]


def rounded(points: Table) -> Table:
    return points.round(1)


def ordered(points: Table) -> Table:
    return points[points[:, 0].argsort()]


def outlier(points: Table) -> Table:
    points[0] = 1e15
    return points

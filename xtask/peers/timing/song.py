"""A bird's whole grid, as a loop over `umap-learn` and `hdbscan` runs it."""

import csv
import shutil
import subprocess
from pathlib import Path

import numpy as np

from timing.clock import timed
from timing.data import Table
from timing.process import ours

RUN = Path("birds/robin/default")
N_NEIGHBORS = (5, 10, 20, 50, 100)
MIN_DIST = (0.01, 0.05, 0.1, 0.3, 0.5)
CLUSTERINGS = [(size, samples) for size in (5, 20, 60) for samples in (5, 15)]


def new_bird() -> None:
    """Of the size of a Bengalese finch's 20 songs, and with nothing yet that could be reused."""
    shutil.rmtree("birds", ignore_errors=True)
    size = ("--songs", 20, "--syllables", 60, "--frequency-bins", 48, "--time-bins", 32)
    subprocess.run([str(word) for word in ours("song", "example", "birds", *size)], check=True)


def read(pattern: str, node: str) -> Table:
    """One node of the run's matching files, joined."""
    import tables

    parts = []
    for path in sorted(RUN.glob(pattern)):
        with tables.open_file(str(path)) as file:
            parts.append(file.get_node(f"/{node}").read())
    return np.concatenate(parts)


def features() -> Table:
    spectrograms = read("stages/01_specs/*.h5", "spectrograms")
    return spectrograms.reshape(len(spectrograms), -1).astype(np.float32)


def embed_and_label(points: Table, n_neighbors: int, min_dist: float) -> Table:
    from hdbscan import HDBSCAN
    from sklearn.metrics import davies_bouldin_score, silhouette_score
    from umap import UMAP

    embedding: Table = UMAP(n_neighbors, min_dist=min_dist, random_state=42).fit_transform(points)
    for size, samples in CLUSTERINGS:
        labels = HDBSCAN(size, samples).fit_predict(embedding)
        if len(set(labels)) > 1:
            silhouette_score(embedding, labels)
            davies_bouldin_score(embedding, labels)
    return embedding


def peer() -> None:
    """Runs the diagonal of the grid, a fifth of it. Unlike ours, it is not timed on any file or
    picture."""
    points = features()
    embed_and_label(points[:200].copy(), 10, 0.1)
    with timed():
        diagonal = zip(N_NEIGHBORS, MIN_DIST, strict=True)
        embeddings = [embed_and_label(points, *setting) for setting in diagonal]
    np.save("peer.npy", embeddings)


def check() -> None:
    """All the work was done, and our embeddings are as faithful as the peer's."""
    from sklearn.manifold import trustworthiness

    with (RUN / "results/master_summary.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(N_NEIGHBORS) * len(MIN_DIST) * len(CLUSTERINGS)
    assert all(Path(row[column]).is_file() for row in rows for column in ("png_path", "label_path"))
    assert rows[0]["n_syls"] == "5"

    points = features()
    for count, distance, theirs in zip(N_NEIGHBORS, MIN_DIST, np.load("peer.npy"), strict=True):
        own = read(f"stages/03_embeddings/*_{count}neighbors_{distance}dist_*.h5", "embeddings")
        trust = [trustworthiness(points, embedding, n_neighbors=15) for embedding in (own, theirs)]
        assert trust[0] > trust[1] - 0.005, (count, distance, trust)

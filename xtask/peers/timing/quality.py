"""How good the results in the folder are, ours and then the peer's. Each function prints that."""

import subprocess
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.metrics import adjusted_mutual_info_score
from sklearn.neighbors import NearestNeighbors

from timing import checks
from timing.process import ours

RESULTS = ["ours.npy", "peer.npy"]
QUERIES = 1000
TREE_ROWS = 3000


def exact_tree(path: str, samples: int) -> None:
    """No peer finds the whole set's exact tree in reasonable time, so a part of it is checked."""
    np.save("part.npy", np.load(path, mmap_mode="r")[:TREE_ROWS])
    command = [*ours("cluster", "hdbscan", "part.npy", "--min-samples", samples, "-o", "ours.npy")]
    subprocess.run([str(word) for word in command], check=True)
    checks.hdbscan("part.npy", samples, command)


def recall(path: str) -> None:
    """The share of the listed neighbours that are no further than the exact list's last."""
    points = np.load(path).astype(float)
    queries = np.random.default_rng(0).choice(len(points), QUERIES, replace=False)

    def share(lists: NDArray[np.integer]) -> float:
        # Each row is its own nearest point, which no list has.
        search = NearestNeighbors(n_neighbors=lists.shape[1] + 1).fit(points)
        radii = search.kneighbors(points[queries])[0][:, -1:]
        found = np.linalg.norm(points[lists[queries]] - points[queries, None], axis=2)
        return float((found <= radii * (1 + 1e-6)).mean())

    print("recall", " and ".join(f"{share(np.load(name).astype(int)):.3f}" for name in RESULTS))


def ami(path: str) -> None:
    """Over all rows, with noise as one label."""
    classes = Path(path).with_suffix(".labels.npy")
    if classes.exists():
        scores = (adjusted_mutual_info_score(np.load(classes), np.load(name)) for name in RESULTS)
        print("AMI", " and ".join(f"{score:.3f}" for score in scores))

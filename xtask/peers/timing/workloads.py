"""What is timed beside the peers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from timing.process import Command, job, ours, rust_example
from timing.shapes import Shape

CLUSTER_SIZE = 50
SAMPLES = 10


@dataclass(frozen=True)
class Workload:
    name: str
    ours: Command
    # The one that is expected to be fastest comes first.
    peers: dict[str, Command]
    check: Command
    data: Shape | None = None
    # Runs before each of our runs, untimed.
    prepare: Command | None = None
    # The peers do one part in this many of the work, and their time is multiplied by it.
    peer_sampling: float = 1


def our_dbscan(shape: Shape, eps: float, samples: int) -> Command:
    flags = ("--eps", eps, "--min-samples", samples, "-o", "ours.npy")
    return ours("cluster", "dbscan", shape.path, *flags)


def our_hdbscan(shape: Shape, samples: int = SAMPLES) -> Command:
    flags = ("--min-cluster-size", CLUSTER_SIZE, "--min-samples", samples, "-o", "ours.npy")
    return ours("cluster", "hdbscan", shape.path, *flags)


def dbscan() -> Iterator[Workload]:
    for shape, eps, samples in [
        (Shape("spreader", 2, 2_000_000), 100, 100),
        (Shape("varied", 3, 2_000_000), 500, 50),
        (Shape("spreader", 5, 2_000_000), 500, 100),
        (Shape("varied", 7, 1_000_000), 1000, 10),
        (Shape("uniform", 2, 2_000_000), 1.4, 6),
        (Shape("uniform", 3, 1_000_000), 1.2, 8),
        (Shape("blobs", 10, 100_000), 2, 10),
        (Shape("blobs", 50, 50_000), 7.5, 10),
    ]:
        setting = (shape.path, eps, samples)
        peers = {
            "`dbscan`": job("peers.wang", *setting),
            "scikit-learn": job("peers.sklearn_dbscan", *setting),
            "`rstar`": rust_example("baselines", "rstar", *setting),
            "`linfa`": rust_example("baselines", "linfa", *setting),
        }
        name, check = f"{shape}; {eps}, {samples}", job("checks.dbscan", *setting)
        yield Workload(name, our_dbscan(shape, eps, samples), peers, check, shape)


def hdbscan_workload(shape: Shape, peers: dict[str, str]) -> Workload:
    command, setting = our_hdbscan(shape), (shape.path, CLUSTER_SIZE, SAMPLES)
    commands = {name: job(f"peers.{function}", *setting) for name, function in peers.items()}
    check = job("checks.hdbscan", shape.path, SAMPLES, command)
    return Workload(str(shape), command, commands, check, shape)


TREE_ONLY = {"`quitefastmst`, tree only": "quitefastmst"}
WHOLE_FITS = {"`hdbscan-rs`": "hdbscan_rs", "`fast_hdbscan`": "fast_hdbscan"}


def hdbscan() -> Iterator[Workload]:
    for shape in [
        Shape("spreader", 2, 1_000_000),
        Shape("blobs", 2, 1_000_000),
        Shape("varied", 5, 500_000),
        Shape("blobs", 5, 250_000),
        Shape("blobs", 10, 100_000),
    ]:
        yield hdbscan_workload(shape, TREE_ONLY | WHOLE_FITS | {"`hdbscan`": "hdbscan"})


def hdbscan_high() -> Iterator[Workload]:
    approximate = {"`fast_hdbscan`, approximate": "fast_hdbscan"}
    products = {"NumPy, f32 products only": "all_products"}
    yield hdbscan_workload(Shape("blobs", 50, 30_000), TREE_ONLY | approximate | products)
    yield hdbscan_workload(Shape("embeddings", 384, 20_000), products | approximate | TREE_ONLY)


def rest() -> Iterator[Workload]:
    # It shares no factor with the length of any axis, so the sample covers them all.
    stride = 17
    flags = ("--datasets", "high_data", "--algorithms", "dbscan,hdbscan", "-o", "results")
    yield Workload(
        "the paper's grids: scikit-learn and `hdbscan`",
        ours("bench", "paper", *flags, "--no-store", "--no-report"),
        {"peer": job("grids.peer", stride)},
        job("grids.check", stride),
        peer_sampling=stride,
    )

    shape = Shape("blobs", 2, 100_000)
    command = ours("cluster", "druhg", shape.path, "-o", "ours.npy")
    peers = {"peer": job("peers.druhg", shape.path)}
    yield Workload(f"DRUHG, {shape}: `druhg`", command, peers, job("checks.same_partition"), shape)

    for shape in [Shape("blobs", 2, 50_000), Shape("blobs", 50, 50_000)]:
        labels = shape.path.with_suffix(".labels.npy")
        command = ours("score", shape.path, "--labels", labels, "--metrics", "silhouette", "--json")
        peers = {"peer": job("peers.silhouette", shape.path, labels)}
        check = job("checks.same_silhouette", command)
        yield Workload(f"silhouette, {shape}: scikit-learn", command, peers, check, shape)

    common, check = ("-n", 200_000, "--seed", 1, "-o", "ours.npy"), job("checks.same_table")
    # The package's time grows with the skeleton. These are its default one and the paper's size.
    for clusters, cores in [(2, 10), (10, 200)]:
        skeleton = ("--dim", 10, "--clunum", clusters, "--core-num", cores)
        command = ours("generate", "densired", *skeleton, "--ratio-noise", 0.1, *common)
        peers = {"peer": job("peers.densired", 200_000, 10, clusters, cores, 0.1, 1)}
        yield Workload(f"DENSIRED 10-D, 200,000, {cores} cores: `densired`", command, peers, check)

    command = ours("generate", "seed-spreader", "--dim", 5, *common)
    peers = {"peer": job("peers.seed_spreader", 200_000, 5, 1)}
    yield Workload("Seed Spreader 5-D, 200,000: `densired`", command, peers, check)

    yield Workload(
        "a bird of 1,200 syllables, 25 settings: `umap-learn` and `hdbscan`",
        ours("song", "run", "birds"),
        {"peer": job("song.peer")},
        job("song.check"),
        prepare=job("song.new_bird"),
        peer_sampling=5,
    )


RACES: dict[str, Callable[[], Iterator[Workload]]] = {
    "dbscan": dbscan,
    "hdbscan": hdbscan,
    "hdbscan-high": hdbscan_high,
    "rest": rest,
}

"""Real embeddings: our time and quality beside the peers'."""

from collections.abc import Iterator
from pathlib import Path

from timing.process import Command, Run, job, ours, rust_example
from timing.race import race
from timing.shapes import Shape
from timing.tables import heading, of_result
from timing.workloads import CLUSTER_SIZE, SAMPLES, Workload, our_hdbscan

NEIGHBOURS = 15
REAL = [Shape("images", 784, 70_000), Shape("texts", 384, 82_115)]
MIXED = [Shape("mixed", 384, 100_000), Shape("mixed", 384, 1_000_000)]


def topics(shape: Shape) -> Command:
    umap = ("--umap", 5, "--umap-min-dist", 0, "--approximate")
    flags = ("--min-cluster-size", CLUSTER_SIZE, "--min-samples", SAMPLES, "-o", "ours.npy")
    return ours("cluster", "hdbscan", shape.path, *umap, *flags)


def workloads() -> Iterator[Workload]:
    for shape in REAL:
        peer = {"NumPy's products": job("peers.all_products", shape.path, CLUSTER_SIZE, SAMPLES)}
        check = job("quality.exact_tree", shape.path, SAMPLES)
        yield Workload(f"exact HDBSCAN, {shape}", our_hdbscan(shape), peer, check, shape)
    for shape in REAL:
        peer = {"`pynndescent`": job("peers.pynndescent", shape.path, NEIGHBOURS)}
        command = rust_example("neighbours", shape.path, NEIGHBOURS, "ours.npy")
        check = job("quality.recall", shape.path)
        yield Workload(f"{NEIGHBOURS} neighbours, {shape}", command, peer, check, shape)
    for shape in REAL + MIXED:
        peer, check = {"`evoc`": job("peers.evoc", shape.path)}, job("quality.ami", shape.path)
        yield Workload(f"UMAP and HDBSCAN, {shape}", topics(shape), peer, check, shape)


def table(rounds: int, match: str) -> Iterator[str]:
    yield heading("workload", "ours", "peer's time", "peer", "quality, ours and the peer's")
    for workload in (workload for workload in workloads() if match in workload.name):
        result = race(workload, rounds, min_limit=0)
        ((name, peer),) = result.peers.items()
        assert isinstance(peer, Run)
        # The check has printed it.
        quality = Path("scratch/stdout.txt").read_text().strip()
        yield f"{of_result(result, [name])} {name} | {quality} |"

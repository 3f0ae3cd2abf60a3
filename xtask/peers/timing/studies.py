"""How our own time varies: with size, with threads, and on awkward input."""

import statistics
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

from timing.process import Command, Run, median, run
from timing.race import empty_folder
from timing.shapes import Shape
from timing.tables import cost, heading, row, seconds, times
from timing.workloads import SAMPLES, our_dbscan, our_hdbscan


def measure(shape: Shape, command: Command, rounds: int) -> Run:
    shape.make()
    runs = [run(command, empty_folder())]
    while len(runs) < rounds and runs[0].seconds < 2:
        runs.append(run(command, empty_folder()))
    return median(runs)


def growth(rounds: int) -> Iterator[str]:
    yield heading("points in 2-D", "DBSCAN, spreader", "DBSCAN, uniform", "HDBSCAN, uniform")
    for rows in [100_000, 200_000, 1_000_000, 2_000_000, 10_000_000, 20_000_000]:
        spreader, uniform = Shape("spreader", 2, rows), Shape("uniform", 2, rows)
        runs = [
            measure(spreader, our_dbscan(spreader, 100, 100), rounds),
            measure(uniform, our_dbscan(uniform, 1.4, 6), rounds),
            measure(uniform, our_hdbscan(uniform), rounds),
        ]
        yield row([f"{rows:,}", *map(cost, runs)])


def threads(rounds: int) -> Iterator[str]:
    """Two one-thread runs at once show the most that the machine's second core can give."""
    yield heading("workload", "1 thread", "2 threads", "gain", "gain of two processes", "serial")
    workloads: list[tuple[str, Shape, Callable[[Shape], Command]]] = [
        ("DBSCAN", Shape("spreader", 2, 2_000_000), lambda shape: our_dbscan(shape, 100, 100)),
        ("DBSCAN", Shape("uniform", 3, 1_000_000), lambda shape: our_dbscan(shape, 1.2, 8)),
        ("DBSCAN", Shape("blobs", 50, 50_000), lambda shape: our_dbscan(shape, 7.5, 10)),
        ("HDBSCAN", Shape("blobs", 2, 1_000_000), our_hdbscan),
        ("HDBSCAN", Shape("blobs", 10, 100_000), our_hdbscan),
    ]
    for algorithm, shape, command in workloads:
        shape.make()
        samples = [thread_times(command(shape)) for _ in range(2 * rounds + 1)]
        one, two, pair = (statistics.median(column) for column in zip(*samples, strict=True))
        # Amdahl's law, given that two busy cores each run at one / pair of their speed.
        serial = max(0, (two - pair / 2) / (one - pair / 2))
        gains = [times(one / two), times(2 * one / pair), f"{serial:.0%}"]
        yield row([f"{algorithm}, {shape}", seconds(one), seconds(two), *gains])


def thread_times(command: Command) -> tuple[float, float, float]:
    """On one thread, on two, and on one while another copy runs."""
    folder = empty_folder()

    def on(threads: int) -> float:
        return run([*command, "--threads", threads], folder).seconds

    with ThreadPoolExecutor() as pool:
        return on(1), on(2), statistics.mean(pool.map(on, [1, 1]))


def cliffs(rounds: int) -> Iterator[str]:
    rows = 200_000

    def case(name: str, shape: Shape, eps: float = 0.3, samples: int = SAMPLES) -> str:
        commands = our_dbscan(shape, eps, samples), our_hdbscan(shape, samples)
        return row([name, *(seconds(measure(shape, one, rounds).seconds) for one in commands)])

    plain = Shape("blobs", 3, rows)
    yield heading(f"{rows:,} blob points", "DBSCAN", "HDBSCAN")
    yield case("3-D, eps 0.3, `min_samples` 10", plain)
    for eps in [1e-9, 3, 1e9]:
        dbscan = measure(plain, our_dbscan(plain, eps, SAMPLES), rounds)
        yield row([f"eps {eps:g}", seconds(dbscan.seconds), ""])
    for samples in [1, 100, 1000]:
        yield case(f"`min_samples` {samples:,}", plain, samples=samples)
    for name, twist in [
        ("copies of 100 points", "duplicated"),
        ("rounded to 0.1", "rounded"),
        ("sorted", "ordered"),
        ("one outlier at 1e15", "outlier"),
    ]:
        yield case(name, Shape("blobs", 3, rows, twist))
    # Each eps makes most of the points core, and leaves some noise.
    for dim, eps in {1: 0.001, 2: 0.07, 4: 0.55, 8: 1.6, 16: 3.2, 32: 5.5, 64: 8.8}.items():
        yield case(f"{dim}-D, eps {eps}", Shape("blobs", dim, rows), eps)


STUDIES: dict[str, Callable[[int], Iterator[str]]] = {
    "growth": growth,
    "threads": threads,
    "cliffs": cliffs,
}

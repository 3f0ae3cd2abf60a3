"""Markdown for the results."""

import statistics
from collections.abc import Iterable, Sequence

from timing.process import Run
from timing.race import Result


def seconds(value: float) -> str:
    return f"{value:.{3 if value < 0.1 else 2 if value < 1 else 1 if value < 100 else 0}f} s"


def times(ratio: float) -> str:
    return f"{ratio:.{2 if ratio < 2 else 1 if ratio < 10 else 0}f}\N{MULTIPLICATION SIGN}"


def cost(run: Run) -> str:
    return f"{seconds(run.seconds)}, {run.megabytes:,.0f} MB"


def row(cells: Iterable[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def heading(*titles: str) -> str:
    return f"{row(titles)}\n|{'---|' * len(titles)}"


def of_result(result: Result, peers: Sequence[str]) -> str:
    def cell(peer: Run | str) -> str:
        if isinstance(peer, str):
            return peer
        return f"{cost(peer)} (**{times(peer.seconds / result.ours.seconds)}**)"

    cells = (cell(result.peers[name]) for name in peers)
    return row([result.workload.name, cost(result.ours), *cells])


def summary(results: Sequence[Result]) -> str:
    ratios = [result.speed_up() for result in results]
    mean = times(statistics.geometric_mean(ratios))
    return f"Over the fastest peer of each row: geometric mean {mean}, least {times(min(ratios))}."

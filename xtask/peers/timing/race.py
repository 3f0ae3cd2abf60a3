"""Runs a workload's contenders in turn."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from timing.process import FailedError, Run, TooSlowError, median, run
from timing.workloads import Workload

# A peer is stopped when it has taken this many times as long as the fastest.
PATIENCE = 4

# A peer that takes more seconds than this runs once.
MAX_REPEATED = 5


@dataclass(frozen=True)
class Result:
    workload: Workload
    ours: Run
    # Text says why there is no time.
    peers: dict[str, Run | str]

    def speed_up(self) -> float:
        """Over the fastest peer."""
        times = [peer.seconds for peer in self.peers.values() if isinstance(peer, Run)]
        return min(times) / self.ours.seconds


def empty_folder() -> Path:
    folder = Path("scratch").resolve()
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    return folder


def race(workload: Workload, rounds: int, min_limit: float) -> Result:
    """Raises an error, and so counts no time, unless our result is right."""
    folder = empty_folder()
    if workload.data:
        workload.data.make()
    ours: list[Run] = []
    runs: dict[str, list[Run]] = {name: [] for name in workload.peers}
    excuses: dict[str, str] = {}
    for _ in range(rounds):
        if workload.prepare:
            run(workload.prepare, folder)
        (folder / "ours.npy").unlink(missing_ok=True)
        ours.append(run(workload.ours, folder))
        for name, command in workload.peers.items():
            if name in excuses or any(one.seconds > MAX_REPEATED for one in runs[name]):
                continue
            fastest = min((one.seconds for each in runs.values() for one in each), default=3600)
            limit = round(max(min_limit, PATIENCE * fastest))
            try:
                runs[name].append(run(command, folder, limit))
            except TooSlowError:
                excuses[name] = f"over {limit} s"
            except FailedError:
                if len(workload.peers) == 1:
                    raise
                excuses[name] = "fails"
    run(workload.check, folder)

    def verdict(name: str) -> Run | str:
        if not runs[name]:
            return excuses[name]
        typical = median(runs[name])
        return Run(typical.seconds * workload.peer_sampling, typical.megabytes)

    return Result(workload, median(ours), {name: verdict(name) for name in workload.peers})

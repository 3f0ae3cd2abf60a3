"""Runs commands, and measures their time and peak memory."""

import json
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from timing import clock

Command = Sequence[object]

# These pin OpenBLAS to an old kernel on some machines, which would slow the peers.
HANDICAPS = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float


class TooSlowError(Exception):
    """The timed part of a peer went on past its limit."""


class FailedError(Exception):
    """A command ended badly."""


def job(function: str, *arguments: object) -> Command:
    return [sys.executable, "-m", "timing.job", function, json.dumps(arguments, default=str)]


def ours(*arguments: object) -> Command:
    return [os.environ["CLUSTERBENCH"], *arguments, "--quiet"]


def rust_example(name: str, *arguments: object) -> Command:
    return [Path(os.environ["CLUSTERBENCH_EXAMPLES"], name), *arguments]


@contextmanager
def process_group(
    words: list[str], folder: Path, errors: IO[str]
) -> Iterator[subprocess.Popen[str]]:
    """A peer's workers hold its output open, so they must be stopped along with it."""
    environment = {name: value for name, value in os.environ.items() if name not in HANDICAPS}
    child = subprocess.Popen(
        words,
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=errors,
        text=True,
        process_group=0,
    )
    try:
        yield child
    finally:
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)


def run(command: Command, folder: Path, limit: float = threading.TIMEOUT_MAX) -> Run:
    """Times the part that the command marks with `clock.timed`, or else the whole process."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as errors, (folder / "stdout.txt").open("w") as output:
        start, stop = time.perf_counter(), None
        with process_group(words, folder, errors) as child:
            alarm = threading.Timer(limit, os.killpg, (child.pid, signal.SIGALRM))
            alarm.daemon = True
            for line in child.stdout or ():
                if line.strip() == clock.START:
                    start = time.perf_counter()
                    alarm.start()
                elif line.strip() == clock.STOP:
                    stop = time.perf_counter()
                    alarm.cancel()
                else:
                    output.write(line)
            alarm.cancel()
            _, status, usage = os.wait4(child.pid, 0)
            seconds = (stop or time.perf_counter()) - start
            child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode == -signal.SIGALRM:
            raise TooSlowError
        if child.returncode != 0:
            errors.seek(0)
            raise FailedError(f"{' '.join(words)}\n{errors.read()}")
    return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def median(runs: Sequence[Run]) -> Run:
    return Run(statistics.median(one.seconds for one in runs), max(one.megabytes for one in runs))

"""Runs a suite on a Dask cluster, whose workers need this package but no shared disk."""

from __future__ import annotations

import io
import uuid
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from os import PathLike
from typing import TYPE_CHECKING, TypeAlias

from . import _arguments, _native

if TYPE_CHECKING:
    from distributed import Client, Future
    from pandas import DataFrame

__all__ = ["Leaderboard", "run"]

# The position of its data set, and its message.
_Unit: TypeAlias = tuple[int, bytes]


@dataclass(frozen=True, repr=False, kw_only=True)
class Leaderboard:
    """The results of a suite. It prints as the summary of `clusterbench bench`."""

    summary: str
    results_csv: str
    """The text of `results.csv`: a row for each data set and setting."""
    ranking_csv: str
    """The text of `ranking.csv`: each data set's settings, from the best down."""

    def __repr__(self) -> str:
        return self.summary

    def to_pandas(self) -> DataFrame:
        """`results_csv` as a data frame."""
        from pandas import read_csv

        return read_csv(io.StringIO(self.results_csv))


def run(
    suite: str | PathLike[str],
    client: Client,
    *,
    algorithms: str | Iterable[str] = (),
    datasets: str | Iterable[str] = (),
    output: str | PathLike[str] | None = None,
    threads: int = 1,
) -> Leaderboard:
    """Makes the data here, has the cluster fit and score it, and ranks the results.

    A task is one unit of the sweep: the settings that share an index or a tree. The table is that
    of `clusterbench bench`, also if workers are lost on the way. A unit that kills its worker
    each time gives failed rows.

    Parameters
    ----------
    suite
        A TOML file, or a built-in name: "quick", "paper" or "scaling".
    algorithms, datasets
        Runs only these.
    output
        A folder on this machine for the tables, the best labels and the report. Finished units are
        kept there as they arrive, so another run goes on from where this one stopped.
    threads
        The threads of each task. Dask itself runs one task on each of a worker's threads.
    """
    threads = _arguments.count("threads", threads)
    names = _arguments.names(algorithms), _arguments.names(datasets)
    dispatch = _native.Dispatch(suite, *names, output)

    # Dask blames a lost worker on every task that it held, even those that only waited there. So
    # the blamed units run again, a few at a time and then alone, which shows the one at fault.
    attempt = partial(_attempt, client, dispatch, dispatch.data(), threads)
    units = dispatch.units()
    blamed = attempt(units, at_once=len(units))
    if len(blamed) > 1 and (workers := len(client.nthreads())) > 1:  # type: ignore[no-untyped-call]
        blamed = attempt(blamed, at_once=workers)
    for at, unit in blamed:
        if attempt([(at, unit)], at_once=1):
            dispatch.give_up(unit, "its worker died each time, perhaps for lack of memory")

    summary, results, ranking = dispatch.finish()
    return Leaderboard(summary=summary, results_csv=results, ranking_csv=ranking)


def _attempt(
    client: Client,
    dispatch: _native.Dispatch,
    messages: list[bytes],
    threads: int,
    units: list[_Unit],
    *,
    at_once: int,
) -> list[_Unit]:
    """Runs the units, which come longest first, and returns those that Dask gave up on."""
    from distributed import KilledWorker, as_completed

    # New keys, since Dask counts the lost workers of each key.
    attempt_id = uuid.uuid4().hex
    data: dict[int, Future[bytes]] = {}
    pending: dict[Future[bytes], int] = {}

    def submit(n: int) -> Future[bytes]:
        at, unit = units[n]
        if at not in data:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                # As a task, and not scattered: the scheduler can then replace a lost worker's copy.
                data[at] = client.submit(bytes, messages[at], key=f"data-{attempt_id}-{at}")
        key = f"unit-{attempt_id}-{n}"
        future = client.submit(_run_unit, data[at], unit, threads, key=key, priority=-n)
        pending[future] = n
        return future

    blamed, waiting = [], iter(range(len(units)))
    try:
        first = [submit(n) for n in islice(waiting, at_once)]
        finished = as_completed(first, loop=client.loop)  # type: ignore[no-untyped-call]
        for future in finished:
            try:
                dispatch.accept(future.result())
            except KilledWorker:
                blamed.append(pending[future])
            del pending[future]
            future.release()
            if (n := next(waiting, None)) is not None:
                finished.add(submit(n))  # type: ignore[no-untyped-call]
    finally:
        client.cancel([*pending, *data.values()])  # type: ignore[no-untyped-call]
    return [units[n] for n in sorted(blamed)]


def _run_unit(data: bytes, unit: bytes, threads: int) -> bytes:
    return _native.run_unit(data, unit, threads)

"""Runs a suite on a Dask cluster, whose workers need this package but no shared disk."""

from __future__ import annotations

import io
import uuid
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING

from . import _arguments, _native

if TYPE_CHECKING:
    from distributed import Client
    from pandas import DataFrame

__all__ = ["Leaderboard", "run"]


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
    of `clusterbench bench`, also if workers are lost on the way.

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
    from distributed import as_completed

    threads = _arguments.count("threads", threads)
    names = _arguments.names(algorithms), _arguments.names(datasets)
    dispatch = _native.Dispatch(suite, *names, output)
    units, run_id = dispatch.units(), uuid.uuid4().hex

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        # As tasks, and not scattered: the scheduler can then replace a lost worker's copy.
        needed = {at for at, _ in units}
        data = {
            at: client.submit(bytes, message, key=f"data-{run_id}-{at}")
            for at, message in enumerate(dispatch.data())
            if at in needed
        }
    # The units come longest first.
    pending = {
        client.submit(_run_unit, data[at], unit, threads, key=f"unit-{run_id}-{n}", priority=-n)
        for n, (at, unit) in enumerate(units)
    }
    try:
        for future in as_completed(pending, loop=client.loop):  # type: ignore[no-untyped-call]
            dispatch.accept(future.result())
            pending.remove(future)
            future.release()
    finally:
        client.cancel([*pending, *data.values()])  # type: ignore[no-untyped-call]

    summary, results, ranking = dispatch.finish()
    return Leaderboard(summary=summary, results_csv=results, ranking_csv=ranking)


def _run_unit(data: bytes, unit: bytes, threads: int) -> bytes:
    return _native.run_unit(data, unit, threads)

"""Prints a table for each part, and keeps it in the current folder."""

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path

from timing import embeddings, tables
from timing.process import FailedError, job, run
from timing.race import race
from timing.studies import STUDIES
from timing.workloads import RACES


def race_table(part: str, options: argparse.Namespace) -> Iterator[str]:
    workloads = [workload for workload in RACES[part]() if options.match in workload.name]
    if not workloads:
        return
    peers, results = list(workloads[0].peers), []
    yield tables.heading("workload", "ours", *peers)
    for workload in workloads:
        results.append(race(workload, options.rounds, options.limit))
        yield tables.of_result(results[-1], peers)
    yield f"\n{tables.summary(results)}"
    speed_ups = {result.workload.name: result.speed_up() for result in results}
    Path(f"{part}.json").write_text(json.dumps(speed_ups))
    run(job("picture.draw", "speed.png"), Path.cwd())


def main() -> None:
    parts = [*RACES, "embeddings", *STUDIES]
    parser = argparse.ArgumentParser(prog="cargo xtask bench-peers")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}")
    parser.add_argument("--match", default="", help="only workloads with this in their name")
    parser.add_argument("--rounds", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--limit", type=float, default=10, help="the least seconds a peer is given")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}; choose from {', '.join(parts)}")

    for part in options.parts or parts:
        print(f"\n## {part}\n")
        if part in RACES:
            lines = race_table(part, options)
        elif part in STUDIES:
            lines = STUDIES[part](options.rounds)
        else:
            lines = embeddings.table(options.rounds, options.match)
        with Path(f"{part}.md").open("w") as kept:
            for line in lines:
                print(line, flush=True)
                print(line, file=kept)
    print(f"\nThe tables and speed.png are in {Path.cwd()}")


if __name__ == "__main__":
    try:
        main()
    except FailedError as error:
        sys.exit(f"this failed: {error}")

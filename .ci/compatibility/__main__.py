"""Runs the parts, and weighs their findings against the list of corrections."""

import sys
import time
from collections.abc import Callable

from . import c, command, golden, python, rust
from .interface import Findings
from .trees import COMMIT, Broken, listed

PARTS: dict[str, Callable[[], Findings]] = {
    "golden": golden.check,
    "rust": rust.check,
    "c": c.check,
    "command": command.check,
    "python": python.check,
}


def problems(part: str) -> list[str]:
    try:
        found = {f"{part} {name}": what for name, what in PARTS[part]().items()}
    except Broken as error:
        return [f"{part}: {error}"]
    corrected = [name for name in listed("corrected") if name.split()[0] == part]
    breaks = [f"{name}: {what}" for name, what in found.items() if name not in corrected]
    needless = "is listed in .ci/corrected, but passes or is not in the release"
    return breaks + [f"{name}: {needless}" for name in corrected if name not in found]


def main(parts: list[str]) -> None:
    for part in [*parts, *(name.split()[0] for name in listed("corrected"))]:
        if part not in PARTS:
            sys.exit(f"`{part}` is not a part; there are {', '.join(PARTS)}")
    failures = []
    for part in parts:
        start = time.monotonic()
        failures += problems(part)
        print(f"compat: {part} took {time.monotonic() - start:.0f} s", flush=True)
    if failures:
        sys.exit("\n  ".join([f"Release {COMMIT[:7]} is broken:", *failures]))
    print(f"release {COMMIT[:7]} is whole: {', '.join(parts)}")


main(sys.argv[1:] or list(PARTS))

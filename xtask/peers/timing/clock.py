"""How a peer tells the process that started it which part of its run counts."""

from collections.abc import Iterator
from contextlib import contextmanager

START = "clock: start"
STOP = "clock: stop"


@contextmanager
def timed() -> Iterator[None]:
    print(f"\n{START}", flush=True)
    yield
    print(f"\n{STOP}", flush=True)

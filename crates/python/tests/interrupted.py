"""Starts very long work, and interrupts it from a thread, which can run only without the GIL."""

import os
import signal
import sys
import threading
import time
import traceback

import clusterbench
import numpy as np


def interrupt_when_in_rust():
    sightings = 0
    while sightings < 5:
        time.sleep(0.02)
        frame = sys._current_frames()[threading.main_thread().ident]
        sightings += "_native." in traceback.extract_stack(frame)[-1].line
    signal.raise_signal(signal.SIGINT)


os.environ["RAYON_NUM_THREADS"] = "1"
signal.signal(signal.SIGINT, signal.default_int_handler)
X = np.random.default_rng(0).random((500_000, 32), np.float32)
slow = {"metric": "manhattan"}
for name, work in {
    "dbscan": lambda: clusterbench.DBSCAN(4.5, **slow).fit(X),
    "hdbscan": lambda: clusterbench.HDBSCAN(**slow).fit(X),
    "druhg": lambda: clusterbench.DRUHG(**slow).fit(X),
    "score": lambda: clusterbench.score(np.arange(len(X)) % 2, X, metrics="silhouette", **slow),
}.items():
    threading.Thread(target=interrupt_when_in_rust, daemon=True).start()
    try:
        work()
    except KeyboardInterrupt:
        print(name)

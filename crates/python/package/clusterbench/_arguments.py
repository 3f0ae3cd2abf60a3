"""Checks and conversions of arguments, whose errors name the argument."""

import math
import os
import sys
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

# With fewer values than this, starting more threads costs more than it saves.
_SMALL = 4096


def count(name: str, value: Any, least: int = 1) -> int:
    if not (isinstance(value, Integral) and least <= int(value) <= sys.maxsize):
        raise ValueError(f"{name} is {value!r}; it must be a whole number, {least} or more")
    return int(value)


def number(name: str, value: Any) -> float:
    if not isinstance(value, Real):
        raise ValueError(f"{name} is {value!r}; it must be a number")
    return float(value)


def distance(name: str, value: Any) -> float:
    """Checked here, as the crates would name a haversine distance in metres."""
    if not number(name, value) >= 0:
        raise ValueError(f"{name} is {value!r}, but a distance cannot be negative or NaN")
    return float(value)


def choice(name: str, value: Any, *known: str | None) -> None:
    if value not in known:
        raise ValueError(f"{name} is {value!r}; use {' or '.join(map(repr, known))}")


def names(value: str | Iterable[str]) -> list[str]:
    return [value] if isinstance(value, str) else list(value)


def threads(n_jobs: int | None, shape: tuple[int, ...]) -> int:
    """The threads for input of this shape. As in joblib, -2 is every core but one. 0 is all."""
    if n_jobs is not None and (n_jobs == 0 or not isinstance(n_jobs, Integral)):
        raise ValueError(f"the number of jobs is {n_jobs!r}; give None or a whole number but 0")
    if math.prod(shape) < _SMALL:
        return 1
    if n_jobs is None or n_jobs == -1:
        return 0
    cores = os.cpu_count() or 1
    return int(min(n_jobs, cores) if n_jobs > 0 else max(cores + 1 + n_jobs, 1))


def column(name: str, values: ArrayLike, rows: int | None = None) -> NDArray[Any]:
    """One value for each row."""
    array = np.asarray(values)
    if array.ndim != 1 or rows not in (None, len(array)):
        expected = "one dimension" if rows is None else f"shape ({rows},)"
        raise ValueError(f"{name} has shape {array.shape}; it must have {expected}")
    return array


def codes(name: str, values: ArrayLike, rows: int | None = None) -> NDArray[np.int32]:
    """Labels of any type as numbers in the same order. -1 stays -1."""
    array = column(name, values, rows)
    if np.any(array != array) or (array.dtype == object and None in array):
        raise ValueError(f"{name} holds NaN or None; use -1 for noise and for what is unknown")
    # In a list with names, NumPy makes text of -1 too.
    is_known = array != ("-1" if array.dtype.kind == "U" else -1)
    numbered = np.full(len(array), -1, np.int32)
    numbered[is_known] = np.unique(array[is_known], return_inverse=True)[1]
    return numbered

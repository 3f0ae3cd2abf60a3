"""Checks and conversions of arguments, whose errors name the argument."""

import math
import os
import re
import sys
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

# With fewer values than this, starting more threads costs more than it saves.
_SMALL = 4096

_NOISE = re.compile(r"\s*-1(\.0*)?\s*")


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


class Approximation(NamedTuple):
    recall: float | None
    seed: int


def approximation(approximate: bool, recall: float | None, seed: int) -> Approximation | None:
    if approximate:
        recall = None if recall is None else number("recall", recall)
        return Approximation(recall, count("approximate_seed", seed, 0))
    if recall is not None:
        raise ValueError("recall has a meaning only with approximate=True")
    return None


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
    """Labels of any type as numbers in the same order. -1 stays -1, also if it is text."""
    array = column(name, values, rows)
    if isinstance(values, list | tuple) and array.dtype.kind in "fSU":
        # In a mixed list, NumPy makes text of NaN, and floats of large whole numbers.
        array = np.array(values, object)
    are_objects = array.dtype.kind in "OT"
    if any(map(_is_missing, set(array.tolist()))) if are_objects else np.any(array != array):
        raise ValueError(f"{name} holds NaN or None; use -1 for noise and for what is unknown")
    if are_objects and any(isinstance(label, str | bytes) for label in array):
        array = np.array([_text(label) for label in array], object)

    distinct, positions = np.unique(array, return_inverse=True)
    if array.dtype.kind in "OSU":
        is_known = np.array([not _is_noise(label) for label in distinct], bool)
    else:
        is_known = distinct != -1
    return np.where(is_known, is_known.cumsum() - 1, -1).astype(np.int32)[positions]


def _is_missing(label: Any) -> bool:
    try:
        return label is None or bool(label != label)
    except TypeError:
        # pandas' NA is neither equal nor unequal to itself.
        return True


def _text(label: Any) -> str:
    return label.decode(errors="surrogateescape") if isinstance(label, bytes) else str(label)


def _is_noise(label: Any) -> bool:
    """A column of floats that became text has "-1.0"."""
    if isinstance(label, str | bytes):
        return _NOISE.fullmatch(_text(label)) is not None
    return bool(label == -1)
